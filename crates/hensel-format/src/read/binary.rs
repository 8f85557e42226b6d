//! The records of a binary input, and the code of each.

use std::sync::Arc;

use hensel_code::keys::Lengths;

use super::json::{error_record, stated};
use super::record::{Body, Record};
use crate::binary::frames::{Frame, Frames};
use crate::code::setting::Setting;
use crate::code::settings::Settings;
use crate::error::{Error, Place};
use crate::json::scan::{Object, Scanner, Span};

pub(super) struct BinaryRecords<'a> {
    frames: Frames<'a>,
    /// What the last setting record gave.
    setting: Option<Result<Arc<Setting>, String>>,
}

impl<'a> BinaryRecords<'a> {
    pub fn new(frames: Frames<'a>) -> Self {
        let setting = None;
        Self { frames, setting }
    }

    pub fn is_ready(&self) -> bool {
        self.frames.is_ready()
    }

    pub fn next(&mut self, settings: &mut Settings) -> Result<Option<Record>, Error> {
        while let Some(frame) = self.frames.next()? {
            match frame {
                Frame::Start => self.setting = None,
                Frame::Setting(text) => {
                    let members = &self.members(&text)?;
                    let subject = settings.options.subject;
                    let keys = stated(
                        Object {
                            text: &text,
                            members,
                        },
                        subject,
                    )
                    .and_then(|keys| {
                        keys.ok_or_else(|| format!("the document has no `{}`", subject.key()))
                    });
                    let number = self.frames.count + 1;
                    let resolve =
                        |keys: &str| settings.resolve(Some(keys), Lengths::default(), number);
                    self.setting = Some(keys.as_deref().map_err(String::clone).and_then(resolve));
                }
                Frame::Failure(text) => {
                    let members = &self.members(&text)?;
                    return Err(error_record(Object {
                        text: &text,
                        members,
                    })
                    .unwrap_or_else(|| {
                        self.frames
                            .damage("the record is damaged: it is not an error record")
                    }));
                }
                Frame::Document(payload) => {
                    let place = Place::Record(self.frames.count);
                    let setting = self.setting.clone().ok_or_else(|| {
                        let cause =
                            "the binary input is damaged: no code comes before its documents";
                        self.frames.damage(cause)
                    })?;
                    let setting = setting.map_err(|cause| Error::at(place, cause))?;
                    let body = Body::Binary(payload);
                    return Ok(Some(Record::unread(
                        body,
                        setting,
                        place,
                        &settings.options,
                    )));
                }
            }
        }
        Ok(None)
    }

    fn members(&self, json: &str) -> Result<Vec<Span>, Error> {
        Scanner::new(json).only_members().map_err(|fault| {
            self.frames
                .damage(format_args!("the record is damaged: {}", fault.cause))
        })
    }
}

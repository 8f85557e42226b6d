//! Shares that lie in several files.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use bytes::Bytes;
use hensel_code::ShareLayout;
use hensel_code::keys::{CodeKey, Keys};

use super::record::Record;
use super::records::Records;
use crate::code::given::Given;
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::error::Error;
use crate::input::source::Source;
use crate::limits::too_long;
use crate::options::{Input, ReadOptions};
use crate::shares::found::{Findings, Found};
use crate::shares::tools::{gfshare, mp_spdz};
use crate::subject::Subject;

/// Reads the shares of several files as one document.
///
/// A file may hold one share or several, in any form that a [`Reader`](crate::Reader) takes. Under
/// the presets `gfshare` and `mp-spdz` it is one share, whose x is in the file's name. A file that
/// cannot be read is [left out](Document::left_out) like any other bad share.
///
/// ```
/// use hensel_format::{ReadOptions, ShareFiles, Subject};
///
/// let options = ReadOptions::new(Subject::Shares).code_key("ring", "GF(101)")?.code_key("k", "2")?;
/// let mut files = ShareFiles::new(options);
/// files.add("ann.txt", &b"1 12"[..])?;
/// files.add("bob.txt", &b"2 17"[..])?;
/// assert_eq!(files.read()?.shares()?[1].label(), Some("bob.txt"));
/// # Ok::<(), hensel_format::Error>(())
/// ```
pub struct ShareFiles {
    options: ReadOptions,
    files: Vec<(String, Bytes)>,
    held: usize,
    notes: Vec<String>,
}

/// The setting of a file, and its shares.
type Content = (Arc<Setting>, Findings);

impl ShareFiles {
    /// Starts with no file. The subject of `options` does not matter.
    pub fn new(mut options: ReadOptions) -> Self {
        options.subject = Subject::Shares;
        options.is_partial = true;
        Self {
            options,
            files: Vec::new(),
            held: 0,
            notes: Vec::new(),
        }
    }

    /// Takes in a whole file.
    ///
    /// # Errors
    /// If the system cannot read it, or the files together pass the limit for one document.
    pub fn add(&mut self, name: &str, input: impl Read + Send) -> Result<(), Error> {
        let limit = self.options.document_limit();
        let mut source = Source::new(input, Subject::Shares.privacy());
        if source.fill((limit - self.held).saturating_add(1))? {
            return Err(Error::unplaced(too_long("input", limit)));
        }
        // The source's buffer is far larger than most files.
        let mut bytes = crate::buffer::Buffer::new(source.privacy);
        bytes.extend(source.unread());
        self.held += bytes.len();
        self.files.push((name.into(), bytes.freeze()));
        Ok(())
    }

    /// The remarks that [`read`](Self::read) has made since the last call.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// The document with the shares of all the files.
    ///
    /// # Errors
    /// If the files differ in their codes, or bad shares leave fewer than k + 1 others.
    pub fn read(&mut self) -> Result<Document, Error> {
        let preset = Given::of_flags(&self.options)
            .preset()
            .map_err(Error::unplaced)?;
        let (setting, findings) = match preset.and_then(|preset| preset.share_layout()) {
            Some(ShareLayout::Gfshare) => {
                self.one_in_each(setting_of(&self.options)?, gfshare::read)
            }
            Some(ShareLayout::MpSpdz) => self.of_mp_spdz()?,
            _ => self.of_texts()?,
        };
        let mut document = Document::empty(setting, None);
        document.is_plain = true;
        document.set_findings(findings, false)?;
        Ok(document)
    }

    fn one_in_each(
        &self,
        setting: Arc<Setting>,
        read: impl Fn(&str, &Bytes) -> Result<(hensel_ring::Natural, Bytes), String>,
    ) -> Content {
        let found = |(name, bytes): &(String, Bytes)| Found {
            label: name.clone(),
            line: None,
            content: read(name, bytes),
        };
        let all = self.files.iter().map(found).collect();
        (
            setting,
            Findings {
                all,
                ..Findings::default()
            },
        )
    }

    /// The field is that of the flags, or else of most headers.
    fn of_mp_spdz(&self) -> Result<Content, Error> {
        let mut options = self.options.clone();
        if options.flags[CodeKey::Ring as usize].is_none() {
            let mut votes = BTreeMap::<_, usize>::new();
            let mut fault = "there is no file".to_owned();
            for (name, bytes) in self.files.iter().rev() {
                match mp_spdz::File::open(bytes) {
                    Ok(file) => *votes.entry(file.prime).or_default() += 1,
                    Err(cause) => fault = format!("{name}{cause}"),
                }
            }
            let commonest = votes.into_iter().max_by_key(|&(_, count)| count);
            let (prime, _) = commonest.ok_or_else(|| Error::unplaced(fault))?;
            options = options.code_key("ring", &format!("GR({prime}^1,1)"))?;
        }
        let setting = setting_of(&options)?;
        let field = setting.ring.clone();
        mp_spdz::check_field(&field).map_err(Error::unplaced)?;
        Ok(self.one_in_each(setting, |name, bytes| {
            mp_spdz::File::open(bytes)?.share(name, &field)
        }))
    }

    fn of_texts(&mut self) -> Result<Content, Error> {
        let options = self.options.clone();
        let mut contents =
            Vec::from_iter((0..self.files.len()).map(|index| self.text(index, &options)));
        self.settle_hex(&mut contents);
        let first = contents.iter().position(Result::is_ok).unwrap_or(0);
        let (setting, style) = match contents
            .get(first)
            .ok_or_else(|| Error::unplaced("there is no file"))?
        {
            Ok((setting, findings)) => (setting.clone(), findings.style.clone()),
            Err(error) => {
                return Err(Error::unplaced(format_args!(
                    "{}: {error}",
                    self.files[0].0
                )));
            }
        };
        let mut all = Vec::new();
        for ((name, _), content) in self.files.iter().zip(contents) {
            let (own, findings) = match content {
                Ok(content) => content,
                Err(error) => {
                    let (label, content) =
                        (name.clone(), Err(format!(" cannot be read ({error})")));
                    all.push(Found {
                        label,
                        line: None,
                        content,
                    });
                    continue;
                }
            };
            if own.json(false) != setting.json(false) {
                let first = &self.files[first].0;
                return Err(Error::unplaced(format_args!(
                    "{first} and {name} have different codes"
                )));
            }
            let is_alone = findings.all.len() == 1;
            all.extend(findings.all.into_iter().map(|found| Found {
                label: if is_alone {
                    name.clone()
                } else {
                    format!("{name}, {}", found.label)
                },
                line: None,
                content: found.content,
            }));
        }
        Ok((setting, Findings { all, style }))
    }

    /// One short value may be hex with no letter in it, or decimal with a typo. So where the files
    /// disagree, each is read as most of them are.
    fn settle_hex(&mut self, contents: &mut [Result<Content, Error>]) {
        let is_bytes = |content: &Result<Content, Error>| {
            let findings = &content.as_ref().ok()?.1;
            let is_text = findings
                .all
                .iter()
                .any(|found| found.line.is_some() && found.content.is_ok());
            is_text.then(|| findings.style.is_bytes())
        };
        let count = |wanted| {
            contents
                .iter()
                .filter(|one| is_bytes(one) == Some(wanted))
                .count()
        };
        let (in_hex, in_decimal) = (count(true), count(false));
        let as_hex = self.options.clone().input(Input::Hex);
        for (index, content) in contents.iter_mut().enumerate() {
            let is_hex = is_bytes(content);
            if in_hex > in_decimal && is_hex != Some(true) {
                let again = self.text(index, &as_hex);
                if is_bytes(&again) == Some(true) {
                    let name = &self.files[index].0;
                    self.notes
                        .push(format!("{name} was read as hex, like most of the files"));
                    *content = again;
                }
            } else if in_hex <= in_decimal && is_hex == Some(true) {
                *content = Err(Error::unplaced(
                    "it is in hex, unlike most files; if all are, give --input hex",
                ));
            }
        }
    }

    /// The shares of every document in one file.
    fn text(&mut self, index: usize, options: &ReadOptions) -> Result<Content, Error> {
        let (name, bytes) = &self.files[index];
        let mut records = Records::new(&bytes[..], options.clone());
        let mut content: Option<Content> = None;
        for record in records.by_ref() {
            let mut document = record.parse()?;
            let findings = document.take_findings();
            match &mut content {
                None => content = Some((document.setting, findings)),
                Some((setting, known)) if setting.json(false) == document.setting.json(false) => {
                    known.all.extend(findings.all);
                }
                Some(_) => {
                    return Err(document.error("the document has another code than the first"));
                }
            }
        }
        for note in records.take_notes() {
            let note = format!("{name}: {note}");
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        content.ok_or_else(|| Error::unplaced("it is empty"))
    }
}

fn setting_of(options: &ReadOptions) -> Result<Arc<Setting>, Error> {
    Ok(Record::from_options(options).parse()?.setting)
}

impl fmt::Debug for ShareFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.files.iter().map(|(name, _)| name));
        f.debug_struct("ShareFiles")
            .field("names", &names)
            .finish_non_exhaustive()
    }
}

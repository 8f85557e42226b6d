//! The documents of a plain input, whose code the flags give.

use std::collections::VecDeque;
use std::sync::Arc;

use hensel_code::keys::{Keys, Lengths, Sizes};
use hensel_plain::{Batch, Wanted, forms};
use hensel_ring::GaloisRing;

use super::flags::lengths;
use super::record::{Body, Record, fill};
use super::shares;
use crate::buffer::Buffer;
use crate::code::given::{Given, flags_for};
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::document::members::check_rows;
use crate::error::{Error, Place};
use crate::input::lines::{Line, Lines};
use crate::input::source::Source;
use crate::limits::too_long;
use crate::notes::Notes;
use crate::options::{Input, ReadOptions};
use crate::subject::Subject;
use crate::value::fault::word_length_mismatch;
use crate::value::layout::Layout;
use crate::value::packed::{Packed, Packer};

type PlainLines<'a> = hensel_plain::Input<Lines<'a>>;

pub(super) enum PlainRecords<'a> {
    /// A table with a word or a message in each row.
    Rows(Box<PlainLines<'a>>, Batch, Arc<Setting>),
    /// The vectors of an input that was read whole, each with its place.
    Read(VecDeque<(Option<Place>, Packed)>, Arc<Setting>),
    Shares(Option<Box<Document>>),
}

impl<'a> PlainRecords<'a> {
    pub fn of_text(
        mut lines: Lines<'a>,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        if !options.names_ring() {
            return Err(needs_flags(
                lines.next_filled().transpose()?,
                options.subject,
            ));
        }
        let flags = Flags::new(options, notes)?;
        let mut wanted = flags.wanted()?;
        let limit = lines.limit;
        let mut lines = PlainLines::new(lines, flags.layout.privacy);
        if options.subject == Subject::Shares {
            let setting = flags.setting(None)?;
            let document = shares::of_text(lines.gather(limit)?.text(), setting, options, notes)?;
            return Ok(Self::Shares(Some(Box::new(document))));
        }
        wanted.is_by_name = lines.pick_named_columns(&wanted)?;
        if flags.subject.is_repeatable()
            && let Some(batch) = notes.taking(|notes| Batch::detect(&mut lines, &wanted, notes))
        {
            let setting = flags.setting(Some(batch.length))?;
            return Ok(Self::Rows(Box::new(lines), batch, setting));
        }
        let text = lines.gather(limit)?;
        let found = notes.taking(|notes| forms::read(text.text(), &wanted, notes));
        let is_bytes = || wanted.is_hex || is_bytes(text.text());
        let found = flags.minding_order(is_bytes, found.map_err(Error::from), notes)?;
        let is_batch = found.len() > 1;
        let placed = found
            .into_iter()
            .map(|found| (is_batch.then_some(Place::Line(found.line)), found.packed));
        flags.of_vectors(placed.collect())
    }

    /// All of `source` as the bytes of one vector.
    pub fn of_bytes(
        mut source: Source,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        if options.subject == Subject::Shares {
            return Err(Error::unplaced(
                "raw bytes do not show where a share ends; give a share a row, in hex",
            ));
        }
        let flags = Flags::new(options, notes)?;
        let limit = options.document_limit();
        if source.fill(limit.saturating_add(1))? {
            return Err(Error::unplaced(too_long("input", limit)));
        } else if source.unread().is_empty() {
            return Err(Error::stream("the input is empty"));
        }
        let mut bytes = Buffer::new(source.privacy);
        bytes.extend(source.unread());
        let packed = Packer::of_size(1, bytes).into_elements("the input", &flags.layout);
        let packed = flags.minding_order(|| true, packed.map_err(Error::unplaced), notes)?;
        flags.of_vectors([(None, packed)].into())
    }

    pub fn is_ready(&self) -> bool {
        match self {
            Self::Rows(lines, ..) => lines.is_ready(),
            Self::Read(vectors, _) => !vectors.is_empty(),
            Self::Shares(document) => document.is_some(),
        }
    }

    pub fn next(&mut self, options: &ReadOptions) -> Result<Option<Record>, Error> {
        let joint = options.joint.filter(|_| options.subject.is_repeatable());
        match self {
            Self::Rows(lines, batch, setting) => {
                let mut rows = lines.filter(|line| line.as_ref().map_or(true, Batch::is_row));
                let Some(first) = rows.next() else {
                    return Ok(None);
                };
                let place = Place::Line(first.as_ref().map_or(0, |line| line.number));
                let body = match joint {
                    Some(count) => Body::Rows(
                        group([first].into_iter().chain(rows).take(count), options)?,
                        *batch,
                    ),
                    None => Body::Row(first?, *batch),
                };
                Ok(Some(Record::unread(body, setting.clone(), place, options)))
            }
            Self::Read(vectors, setting) => {
                let Some(&(place, _)) = vectors.front() else {
                    return Ok(None);
                };
                let mut document = Document::empty(setting.clone(), place);
                document.is_joint = joint.is_some();
                let taken = vectors.drain(..joint.unwrap_or(1).min(vectors.len()));
                let packed = joined(
                    taken.map(|(_, packed)| packed).collect(),
                    setting,
                    options.subject,
                );
                let packed = packed.map_err(|cause| document.error(cause))?;
                fill(&mut document, options.subject, packed)?;
                Ok(Some(Record::of(Ok(document))))
            }
            Self::Shares(document) => Ok(document.take().map(|document| Record::of(Ok(*document)))),
        }
    }
}

/// The rows of one joint document. All are taken even if one is bad, so that the next starts right.
fn group(
    rows: impl Iterator<Item = Result<Line, Error>>,
    options: &ReadOptions,
) -> Result<Vec<Line>, Error> {
    let limit = options.document_limit();
    let mut group = Ok(Vec::new());
    let mut bytes = 0usize;
    for row in rows {
        let Ok(lines) = &mut group else { continue };
        let added = row.and_then(|line| {
            bytes = bytes.saturating_add(line.bytes().len());
            let fits = match bytes <= limit {
                true => check_rows("the joint document", lines.len() + 1, options.memory()),
                false => Err(too_long("document", limit)),
            };
            fits.map_err(|cause| Error::on_line(line.number, cause))?;
            lines.push(line.detached());
            Ok(())
        });
        if let Err(error) = added {
            group = Err(error);
        }
    }
    group
}

/// One vector after another, each checked against the code and padded if it is a message.
fn joined(mut vectors: Vec<Packed>, setting: &Setting, subject: Subject) -> Result<Packed, String> {
    for packed in &mut vectors {
        match subject {
            Subject::Message => {
                *packed = setting
                    .padded_message("message", std::mem::take(packed))?
                    .into()
            }
            Subject::Word | Subject::Code => {
                setting.check_word_length(packed.bytes.len() / setting.layout.size)?
            }
            _ => {}
        }
    }
    if let [only] = &mut vectors[..] {
        return Ok(std::mem::take(only));
    }
    let mut packer = Packer::new(&setting.layout);
    vectors
        .iter()
        .for_each(|packed| packer.append(&packed.bytes, &packed.erasures));
    Ok(packer.finish())
}

/// Whether scalars seem to be written as hex or as Python's bytes, and not as integers.
fn is_bytes(text: &str) -> bool {
    let is_hex = |word: &str| {
        word.bytes().all(|byte| byte.is_ascii_hexdigit())
            && word.contains(char::is_alphabetic)
            && word.len().is_multiple_of(2)
    };
    text.contains("\\x") || text.split(|c: char| !c.is_ascii_alphanumeric()).any(is_hex)
}

fn needs_flags(first: Option<Line>, subject: Subject) -> Error {
    let start = first.as_ref().map_or("", |line| line.text().trim());
    let what = if subject == Subject::Polynomial {
        "ring"
    } else {
        "code"
    };
    let cause = format!(
        "`{}` does not start a JSON document; for a plain list or table, give its {what} as {}",
        subject.privacy().excerpt(start),
        flags_for(subject)
    );
    Error::on_line(first.map_or(1, |line| line.number), cause)
}

/// The flags, with the ring that they name.
struct Flags<'a> {
    given: Given<'a>,
    ring: GaloisRing,
    layout: Layout,
    /// What the input stands for. One that is read for its code is a word.
    subject: Subject,
}

impl<'a> Flags<'a> {
    fn new(options: &'a ReadOptions, notes: &mut Notes) -> Result<Self, Error> {
        let given = Given::of_flags(options);
        let ring = given.ring().map_err(Error::unplaced)?;
        given
            .remark()
            .into_iter()
            .for_each(|remark| notes.push(remark));
        let mut layout = Layout::new(&ring, options.subject.privacy());
        if options.subject == Subject::Secrets
            && let Some(is_big) = given.is_big_endian().map_err(Error::unplaced)?
        {
            layout = layout.in_order(is_big);
        }
        Ok(Self {
            given,
            layout,
            ring,
            subject: match options.subject {
                Subject::Code => Subject::Word,
                subject => subject,
            },
        })
    }

    /// Adds the advice on byte order, where secrets need it, to the error or else to the notes.
    fn minding_order<T>(
        &self,
        is_bytes: impl FnOnce() -> bool,
        read: Result<T, Error>,
        notes: &mut Notes,
    ) -> Result<T, Error> {
        let setting = (self.subject == Subject::Secrets).then(|| self.setting(None).ok());
        match setting
            .flatten()
            .and_then(|setting| setting.byte_order_advice())
            .filter(|_| is_bytes())
        {
            Some(advice) => read
                .inspect(|_| notes.push(advice.into()))
                .map_err(|error| error.advising(advice)),
            None => read,
        }
    }

    fn wanted(&self) -> Result<Wanted<'_>, Error> {
        let options = self.given.options;
        let length = match self.subject {
            Subject::Word => Sizes::given(&self.given).map(|sizes| sizes.n),
            Subject::Message => {
                Sizes::resolve(&self.given, Lengths::default()).map(|sizes| sizes.k)
            }
            _ => Ok(None),
        };
        let full = Sizes::resolve(&self.given, Lengths::default()).ok();
        Ok(Wanted {
            full_length: full
                .and_then(|sizes| sizes.n)
                .filter(|_| self.subject == Subject::Word),
            length: length.map_err(Error::unplaced)?,
            is_hex: options.input == Some(Input::Hex),
            ..Wanted::new(self.subject.content(), &self.layout, options.memory())
        })
    }

    /// The setting for vectors of `length` elements.
    fn setting(&self, length: Option<usize>) -> Result<Arc<Setting>, Error> {
        let setting = self
            .given
            .setting(&self.ring, lengths(self.subject, length));
        setting.map(Arc::new).map_err(Error::unplaced)
    }

    fn of_vectors<'b>(
        &self,
        vectors: VecDeque<(Option<Place>, Packed)>,
    ) -> Result<PlainRecords<'b>, Error> {
        let wanted = self.wanted()?;
        let count = vectors.front().map_or(0, |(_, first)| wanted.count(first));
        // A long code takes time to build, which a word of another length does not deserve.
        match wanted
            .length
            .filter(|&n| self.subject == Subject::Word && n != count)
        {
            Some(n) if vectors.len() == 1 => Err(Error::unplaced(word_length_mismatch(count, n))),
            _ => Ok(PlainRecords::Read(vectors, self.setting(Some(count))?)),
        }
    }
}

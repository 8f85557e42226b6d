//! Plain files: one word, message or polynomial as a printed list or a table.

pub(crate) mod expression;
pub(crate) mod list;
mod row;
mod skipped;
mod table;

use std::sync::Arc;

use crate::code_keys::{CodeKey, CodeKeys, word_length_mismatch};
use crate::document::Document;
use crate::error::{Error, Fault, Place};
use crate::layout::{Layout, Packed};
use crate::options::{ReadOptions, Subject};
use crate::text::excerpt;
use crate::text::lines::{Lines, too_long};

/// Reads all of `lines` as one document, whose code the flags give. Remarks are added to `notes`.
pub(crate) fn read(
    lines: &mut Lines,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Document, Error> {
    if options.flags[CodeKey::Ring as usize].is_none() {
        let first = lines.next_filled().transpose()?;
        let (line, start) = first.map_or((1, String::new()), |line| {
            (line.number, excerpt(line.text().trim()))
        });
        let flags = if options.subject == Subject::Polynomial {
            "its ring as --ring"
        } else {
            "its code as --ring, -n and -k"
        };
        let cause = format!(
            "`{start}` does not start a JSON document; for a plain list or table, give {flags}"
        );
        return Err(Error::at(Place::Line(line), cause));
    }
    let keys = CodeKeys::new("{}", options).map_err(Error::unplaced)?;
    let ring = keys.ring().map_err(Error::unplaced)?;
    let n = keys.length().map_err(Error::unplaced)?;
    let layout = Layout::new(&ring);
    let subject = if options.subject == Subject::Code {
        Subject::Word
    } else {
        options.subject
    };
    let setting = |word_length| {
        keys.setting(&ring, word_length)
            .map(Arc::new)
            .map_err(Error::unplaced)
    };
    let known = if subject == Subject::Word {
        None
    } else {
        Some(setting(None)?)
    };
    let k = known
        .as_ref()
        .and_then(|setting| setting.code.as_ref())
        .map(|code| code.dimension());

    let text = gather(lines, options.document_limit())?;
    let wanted = table::Wanted {
        subject,
        layout: &layout,
        memory: options.memory(),
        n,
        k,
    };
    let packed = elements(&text, &wanted, notes)?;
    let count = packed.bytes.len() / layout.size;
    if let (Subject::Word, Some(n)) = (subject, n)
        && n != count
    {
        return Err(Error::unplaced(word_length_mismatch(count, n)));
    }
    let setting = known.map_or_else(|| setting(Some(count)), Ok)?;
    let mut document = Document::empty(setting.clone(), None);
    match subject {
        Subject::Message => {
            document.message = Some(
                setting
                    .padded_message("message", packed)
                    .map_err(Error::unplaced)?,
            )
        }
        Subject::Polynomial => {
            document.polynomial = Some(packed.whole("polynomial").map_err(Error::unplaced)?)
        }
        Subject::Word | Subject::Code => document.word = Some(packed),
    }
    Ok(document)
}

/// The whole input, each line where its number says, with look-alike characters made ASCII.
fn gather(lines: &mut Lines, limit: usize) -> Result<String, Error> {
    let mut text = String::new();
    let mut number = 1;
    for line in lines {
        let line = line?;
        let place = Place::Line(line.number);
        let gap = (line.number - number) as usize;
        if text.len() + gap + line.bytes().len() > limit {
            return Err(Error::at(place, too_long("input", limit)));
        }
        if line.bytes().contains(&0) {
            return Err(Error::at(
                place,
                "the input holds NUL bytes, so it is neither text nor hensel's binary format",
            ));
        }
        text.try_reserve(gap + line.bytes().len())
            .map_err(|error| Error::io(error.into()))?;
        text.extend(std::iter::repeat_n('\n', gap));
        number = line.number;
        if line.bytes().is_ascii() {
            text.push_str(line.text());
        } else {
            text.extend(line.text().chars().map(|c| match c {
                '\u{2212}' => '-',
                '\u{3000}' => ' ',
                '\u{85}' | '\u{2028}' => '\n',
                '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
                _ => c,
            }));
        }
    }
    Ok(text)
}

fn elements(text: &str, wanted: &table::Wanted, notes: &mut Vec<String>) -> Result<Packed, Error> {
    let start = expression::Parser::new(text).start_of_content();
    let content = &text[start..];
    if content.starts_with('{') || content.starts_with("//") {
        let place = Place::Line(1 + text[..start].matches('\n').count() as u64);
        return Err(Error::at(
            place,
            "JSON cannot start with a comment or a Markdown code fence; remove it",
        ));
    }
    if let Some(start) = start_of_list(text) {
        let read = list::read(
            wanted.subject.key(),
            &text[start..],
            wanted.layout,
            wanted.memory,
        );
        return read.map_err(|fault| {
            Fault {
                at: start + fault.at,
                ..fault
            }
            .locate(text, 1)
        });
    }
    let table = table::read(text, wanted, notes);
    if wanted.subject == Subject::Polynomial
        && table.is_err()
        && expression::looks_like_polynomial(content)
    {
        let bytes = expression::polynomial(text, wanted.layout, wanted.memory)
            .map_err(|fault| fault.locate(text, 1))?;
        return Ok(Packed {
            bytes,
            erasures: Vec::new(),
        });
    }
    table
}

/// The offset of the line that opens a list, if only comments and titles come before it.
fn start_of_list(text: &str) -> Option<usize> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if let Some(row) = row::Row::new(0, line) {
            if list::starts_list(&text[start..]) {
                return Some(start);
            } else if !row.has_text() || row.text.contains(['[', ']']) {
                return None;
            }
        }
        start += line.len();
    }
    None
}

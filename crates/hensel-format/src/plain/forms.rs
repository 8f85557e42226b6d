//! The forms of a plain word, message, polynomial or list of secrets. A new one is a row of
//! [`FORMS`].

use super::expression::looks_like_polynomial;
use super::parser::start_of_content;
use super::text::joined;
use super::wanted::{Reading, Wanted, line_at, single};
use super::{hex, list, literal, polynomial, table};
use crate::error::Error;
use crate::notes::Notes;
use crate::subject::Subject;

/// Reads a whole input, or gives `None` if it is not in this form.
type Form = fn(&str, &Wanted, &mut Notes) -> Option<Reading>;

/// The first that knows the input reads it. A table takes what is left.
const FORMS: [Form; 3] = [literal::read, list::read, hex::form::read];

/// Reads the vectors of `text`.
pub(crate) fn read(text: &str, wanted: &Wanted, notes: &mut Notes) -> Reading {
    refuse_json(text)?;
    // The text beside a dump may hold brackets, and may end in a backslash.
    if let Some(reading) = hex::form::read_evident(text, wanted, notes) {
        return reading;
    }
    let joined = joined(text, wanted.layout.privacy);
    let text = joined.as_ref().map_or(text, |joined| joined.text());
    let known = FORMS.iter().find_map(|form| form(text, wanted, notes));
    let reading = known.unwrap_or_else(|| table::read(text, wanted, notes));
    if reading.is_err() && wanted.subject == Subject::Polynomial && is_written_out(text) {
        let read = polynomial::read(text, wanted.layout, wanted.memory);
        return read
            .map(|bytes| single(bytes.into()))
            .map_err(|fault| fault.locate(text, 1));
    }
    reading
}

fn is_written_out(text: &str) -> bool {
    let content = &text[start_of_content(text)..];
    let is_list = content.contains('[') || (content.contains(',') && !content.contains("Mod"));
    !is_list && looks_like_polynomial(content)
}

/// Refuses a JSON document that something before it made look like a plain file.
pub(super) fn refuse_json(text: &str) -> Result<(), Error> {
    let start = start_of_content(text);
    let Some(inside) = text[start..].strip_prefix('{').map(str::trim_start) else {
        return Ok(());
    };
    if !inside.starts_with('"') || inside[1..].starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(());
    }
    let line = line_at(text, start);
    let cause = "JSON cannot start with a comment or a Markdown code fence; remove it";
    Err(Error::on_line(line, cause))
}

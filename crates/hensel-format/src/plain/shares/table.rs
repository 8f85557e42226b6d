//! From a plain text to a table of shares.

use hensel_code::ShareLayout;

use super::values::{self, Spelling};
use super::written::{Written, bare, offset};
use super::{printed, rows, vault};
use crate::buffer::Buffer;
use crate::error::{Error, Fault};
use crate::json::scan::Scanner;
use crate::notes::Notes;
use crate::plain::cells::{ends_in_quotes, without_comment};
use crate::plain::forms::refuse_json;
use crate::plain::parser::start_of_content;
use crate::plain::suspicions::{check_precision, leading_zeros};
use crate::plain::text::joined;
use crate::plain::wanted::{Wanted, line_at};
use crate::value::packed::{SharePacker, ShareTable};

/// Reads the shares of `text`. `layout` is that of the preset, if it has one.
pub(crate) fn read(
    text: &str,
    wanted: &Wanted,
    layout: Option<ShareLayout>,
    notes: &mut Notes,
) -> Result<ShareTable, Error> {
    refuse_json(text)?;
    if let Some(table) = json_array(text, wanted) {
        return table;
    }
    let joined = joined(text, wanted.layout.privacy);
    let text = joined.as_ref().map_or(text, |joined| joined.text());
    let stripped = without_comments(text, wanted);
    let text = stripped.as_ref().map_or(text, |stripped| stripped.text());
    let wanted = &Wanted {
        is_hex: wanted.is_hex || layout.is_some(),
        ..*wanted
    };
    let is_trailing = layout == Some(ShareLayout::TrailingByte);
    let keys = is_trailing.then(|| vault::keys(text)).flatten();
    let shares = match (keys, printed::start(text, wanted.layout)) {
        (Some(keys), _) => Ok(keys),
        (None, Some(start)) => printed::find_all(text, start, wanted.layout),
        (None, None) => rows::find_all(text, wanted.layout, is_trailing, notes),
    };
    let shares = shares.map_err(|fault| place(text, fault))?;
    if shares.is_empty() {
        return Err(Error::unplaced(
            "the input has no share; each row needs an x and then its values",
        ));
    }
    // A lone bracket is one element if it can be, and otherwise a list of them.
    let unwrapped: Option<Vec<_>> = shares.iter().map(Written::unwrapped).collect();
    let is_list = |share: &Written| {
        wanted.layout.degree == 1
            || share
                .cells()
                .any(|cell| cell.contains(['[', '(', '\'', '"']))
    };
    let mut table = |shares: &[Written]| table(text, shares, is_trailing, wanted, notes);
    match unwrapped {
        Some(unwrapped) if unwrapped.iter().any(is_list) => table(&unwrapped),
        Some(unwrapped) => table(&shares).or_else(|error| table(&unwrapped).map_err(|_| error)),
        None => table(&shares),
    }
}

/// Reads `[{"x": 1, "y": [17]}, …]`, the `shares` of a document alone.
fn json_array(text: &str, wanted: &Wanted) -> Option<Result<ShareTable, Error>> {
    let start = start_of_content(text);
    text[start..]
        .strip_prefix('[')?
        .trim_start()
        .strip_prefix('{')?;
    let mut scanner = Scanner::with_privacy(text, wanted.layout.privacy);
    scanner.at = start;
    let value = scanner
        .token()
        .and_then(|value| scanner.end().map(|()| value));
    Some(
        value
            .map_err(|fault| fault.locate(text, 1))
            .and_then(|value| {
                crate::json::values::shares(value, wanted.layout, wanted.memory)
                    .map_err(Error::unplaced)
            }),
    )
}

fn without_comments(text: &str, wanted: &Wanted) -> Option<Buffer> {
    memchr::memchr2(b'#', b'`', text.as_bytes())?;
    let mut stripped = Buffer::new(wanted.layout.privacy);
    for line in text.split('\n') {
        let content = without_comment(line);
        let is_in_cell =
            ends_in_quotes(content) && !ends_in_quotes(line) && content.contains([',', ';', '\t']);
        stripped.extend(if is_in_cell { line } else { content }.as_bytes());
        stripped.extend(b"\n");
    }
    Some(stripped)
}

fn place(text: &str, fault: Fault) -> Error {
    Error::on_line(line_at(text, fault.at), fault.cause)
}

fn table(
    text: &str,
    shares: &[Written],
    is_trailing: bool,
    wanted: &Wanted,
    notes: &mut Notes,
) -> Result<ShareTable, Error> {
    let spelling = Spelling::of(shares, wanted);
    let base64_length = is_trailing.then(|| vault::base64_length(shares)).flatten();
    let mut table = SharePacker::new(wanted.layout);
    for (index, share) in shares.iter().enumerate() {
        let at = offset(text, share.text);
        let name = |other: bool| match (share.is_printed, other) {
            (true, _) => format!("share number {}", index + 1),
            (false, true) => format!("the share on line {}", line_at(text, at)),
            (false, false) => "the share".into(),
        };
        let out = &mut table.values;
        let x = match share.x {
            Some(x) => values::read(share, spelling, wanted, out).map(|()| x),
            None if is_trailing => vault::read(share, base64_length, spelling, wanted, out),
            None => Err(" must be a party's number x and then its values".into()),
        };
        if !table.values.erasures.is_empty() {
            notes.push(format!(
                "{} is marked as erased, and was left out",
                name(true)
            ));
        }
        let closed = x.and_then(|x| table.close(x, || name(true)));
        closed.map_err(|cause| place(text, Fault::new(at, cause).of(name(false))))?;
    }
    if !spelling.is_hex && !shares[0].is_printed {
        let cells = || shares.iter().flat_map(|share| share.cells().map(bare));
        check_precision(cells().map(|cell| (cell, cell)), wanted.layout, |cell| {
            line_at(text, offset(text, cell))
        })?;
        leading_zeros(cells())
            .into_iter()
            .for_each(|note| notes.push(note));
    }
    Ok(table.finish())
}

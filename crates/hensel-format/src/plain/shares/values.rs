//! The elements of one share: numbers, bracketed elements, hex or Python's bytes.

use super::written::{Values, Written, bare, inside};
use crate::buffer::Buffer;
use crate::plain::cells::Cells;
use crate::plain::element;
use crate::plain::literal::{self, is_bytes};
use crate::plain::parser::Parser;
use crate::plain::row::{cell_integer, is_text};
use crate::plain::wanted::{Wanted, is_erasure_mark};
use crate::value::packed::Packer;

/// Among this many bytes, chance does not leave only hex digits.
const TELLING_BYTES: usize = 16;

/// How the values of a table are spelled.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    /// Whether digits are hex.
    pub is_hex: bool,
    /// Whether Python's bytes hold hex digits, as `binascii.hexlify` makes them.
    is_hexlified: bool,
}

impl Spelling {
    pub fn of(shares: &[Written], wanted: &Wanted) -> Self {
        let cells = || {
            shares
                .iter()
                .flat_map(Written::cells)
                .map(bare)
                .filter(|cell| !is_erasure_mark(cell))
        };
        let is_digits = |text: &str| {
            text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
        };
        let hexlified = |cell: &str| {
            hexlified(cell)
                .filter(|digits| is_digits(digits))
                .map(str::len)
        };
        let length = cells().next().map_or(0, str::len);
        let has_letter = |text: &str| {
            text.bytes()
                .fold(false, |any, byte| any | byte.is_ascii_alphabetic())
        };
        let is_hex = || {
            shares.iter().any(|share| has_letter(share.text))
                && cells().all(|cell| cell.len() == length && is_digits(cell))
                && cells().any(has_letter)
        };
        let total = cells().try_fold(0, |total, cell| Some(total + hexlified(cell)?));
        Self {
            is_hex: wanted.is_hex || is_hex(),
            is_hexlified: total.is_some_and(|total| total >= 2 * TELLING_BYTES),
        }
    }
}

fn hexlified(cell: &str) -> Option<&str> {
    cell.strip_prefix("b'")?.strip_suffix('\'')
}

/// Appends the bytes of a cell that is Python's bytes. An error follows the cell's name.
pub(super) fn python_bytes(
    cell: &str,
    spelling: Spelling,
    wanted: &Wanted,
    out: &mut Buffer,
) -> Result<(), String> {
    if let Some(digits) = hexlified(cell).filter(|_| spelling.is_hexlified) {
        return hex_bytes(digits, 0, out);
    }
    let mut parser = Parser::new(cell, wanted.layout);
    let read = literal::bytes(&mut parser, out).and_then(|()| parser.expect_end("its end"));
    read.map_err(|fault| fault.cause)
}

/// Appends the bytes of hex digits, with zeros before them to make at least `least` bytes.
pub(super) fn hex_bytes(digits: &str, least: usize, out: &mut Buffer) -> Result<(), String> {
    let digits = digits.as_bytes();
    if digits.len() % 2 == 1 && digits.len() > 2 * least {
        return Err(" has an odd number of hex digits".into());
    }
    let (odd, pairs) = digits.split_at(digits.len() % 2);
    let bytes = out.grow(least.max(pairs.len() / 2));
    let (high, low) = bytes.split_at_mut(bytes.len() - pairs.len() / 2);
    let first = match (odd, high) {
        ([digit], [.., last]) => hex::decode_to_slice([b'0', *digit], std::slice::from_mut(last)),
        _ => Ok(()),
    };
    first
        .and(hex::decode_to_slice(pairs, low))
        .map_err(|_| " is not hex".into())
}

/// Appends the elements that `bytes` spell. An error follows the name of what held them.
pub(super) fn append_bytes(bytes: Buffer, wanted: &Wanted, out: &mut Packer) -> Result<(), String> {
    let packed = Packer::of_size(1, bytes).into_elements("", wanted.layout)?;
    out.append(&packed.bytes, &[]);
    Ok(())
}

/// Appends the elements of a share. An error is worded to follow the share's name.
pub(super) fn read(
    share: &Written,
    spelling: Spelling,
    wanted: &Wanted,
    out: &mut Packer,
) -> Result<(), String> {
    let layout = wanted.layout;
    let is_prefixed = |cell: &str| cell.starts_with("0x") || cell.starts_with("0X");
    // A dump of single bytes spells wider elements.
    let is_dump = spelling.is_hex
        && share.cells().all(|cell| bare(cell).len() == 2)
        && share.cells().count().is_multiple_of(layout.size);
    let least = if layout.is_one_number() && !is_dump {
        layout.size
    } else {
        0
    };
    let mut bytes = Buffer::new(layout.privacy);
    let mut share = share.clone();
    let taken = match &mut share.values {
        Values::Split(cells) if !spelling.is_hex => plain_numbers(cells, wanted, out),
        _ => 0,
    };
    // The coefficients that the last element has so far, where it takes several cells.
    let mut filled = taken % cells_in_element(wanted);
    for (index, cell) in (taken..).zip(share.cells().map(bare)) {
        let fits = layout.check_memory("", out.count() + 1, wanted.memory);
        let is_integer =
            is_prefixed(cell) && (cell.len() <= 2 + 2 * layout.size || !spelling.is_hex);
        let read = fits.and_then(|()| {
            if is_erasure_mark(cell) {
                out.erase();
                Ok(())
            } else if is_bytes(cell) {
                python_bytes(cell, spelling, wanted, &mut bytes)
            } else if spelling.is_hex && !is_integer && !cell.is_empty() && inside(cell).is_none() {
                hex_bytes(
                    &cell[if is_prefixed(cell) { 2 } else { 0 }..],
                    least,
                    &mut bytes,
                )?;
                layout.check_whole("", if least > 0 { bytes.len() } else { 0 })
            } else if !bytes.is_empty() {
                Err(" is a number after bytes; write all the values one way".into())
            } else {
                number(cell, share.is_printed, wanted, &mut filled, out)
            }
        });
        read.map_err(|cause| format!(": value {}{cause}", index + 1))?;
    }
    if filled > 0 && out.erasures.is_empty() {
        let cells = taken + share.cells().count();
        return Err(format!(
            " has {cells} values, but {} make one element",
            layout.degree
        ));
    }
    match bytes.is_empty() || !out.erasures.is_empty() {
        true => Ok(()),
        false => append_bytes(bytes, wanted, out),
    }
}

fn cells_in_element(wanted: &Wanted) -> usize {
    if wanted.layout.is_field() {
        1
    } else {
        wanted.layout.degree
    }
}

/// The quick way through the cells that are only digits and in range. Returns how many it took.
fn plain_numbers(cells: &mut Cells, wanted: &Wanted, out: &mut Packer) -> usize {
    let layout = wanted.layout;
    let each = cells_in_element(wanted);
    let most = usize::try_from(wanted.memory / 2).unwrap_or(usize::MAX);
    let mut taken = 0;
    let mut index = 0;
    let mut store = |digits: &str| {
        let before = out.bytes.len();
        if index == 0 {
            out.slot();
        }
        let end = out.bytes.len();
        let slot = &mut out.bytes[end - layout.size..];
        let is_stored = end <= most
            && match each {
                1 => layout.put_bare_digits(slot, digits),
                _ => layout.put_digits(slot, index, digits),
            };
        if !is_stored {
            out.bytes.truncate(before);
        }
        index = if index + 1 == each { 0 } else { index + 1 };
        is_stored
    };
    while cells.take_digits(&mut store) {
        taken += 1;
    }
    taken
}

/// Stores a cell that is an element, or over a ring that is no field one coefficient.
#[inline]
fn number(
    cell: &str,
    is_printed: bool,
    wanted: &Wanted,
    filled: &mut usize,
    out: &mut Packer,
) -> Result<(), String> {
    let layout = wanted.layout;
    let is_element = cells_in_element(wanted) == 1;
    let index = *filled;
    let start = out.bytes.len() - if index > 0 { layout.size } else { 0 };
    if index == 0 {
        out.slot();
    }
    let slot = &mut out.bytes[start..];
    *filled = if is_element {
        0
    } else {
        (index + 1) % layout.degree
    };
    let is_stored = match is_element {
        true => layout.put_bare_digits(slot, cell),
        false => layout.put_digits(slot, index, cell),
    };
    if is_stored {
        return Ok(());
    }
    let is_expression = inside(cell).is_some()
        || (is_printed && is_text(cell) && cell.contains(['(', '+', '*', '^']));
    if is_expression && index == 0 {
        *filled = 0;
        return element::read(cell, layout, slot).map_err(|fault| fault.cause);
    }
    let stored = cell_integer(cell).and_then(|integer| match is_element {
        true => layout.put_bare(slot, &integer),
        false => layout.put_coefficient(slot, index, &integer),
    });
    stored.map_err(|reason| {
        let is_hex = is_text(cell) && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
        let hint = if is_hex {
            "; hex values must all have the same even length, or give --input hex"
        } else {
            ""
        };
        layout
            .privacy
            .bad_value("", cell, format_args!("{reason}{hint}"))
    })
}

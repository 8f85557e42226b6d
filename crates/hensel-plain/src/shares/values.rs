//! The elements of one share: numbers, bracketed elements, hex or Python's bytes.

use hensel_value::buffer::Buffer;
use hensel_value::packed::Packer;

use super::written::{Written, bare, inside, is_hex_digits, majority};
use crate::notation::bytes::{self, is_bytes};
use crate::notation::element;
use crate::notation::parser::Parser;
use crate::numbers::{Decimals, Letters, are_binary, is_text, may_have_letter, parse_cell};
use crate::tokens::is_erasure_mark;
use crate::wanted::Wanted;

/// How the values of all the shares are spelled.
#[derive(Default)]
pub(super) struct Spelling {
    /// Whether digits are hex.
    is_hex: bool,
    /// The length that most values have, if they may be hex.
    usual_length: Option<usize>,
    /// Whether Python's bytes hold hex digits, as `binascii.hexlify` makes them.
    is_hexlified: bool,
    /// Whether some value has been read as bytes.
    pub has_read_bytes: bool,
    /// The first line on which hex was shorter than usual, and was padded.
    pub padded_line: Option<u64>,
}

impl Spelling {
    /// Values are hex if the user or the preset says so, or if most are hex digits of one even length
    /// and some have letters.
    pub fn of(shares: &[Written], wanted: &Wanted, notes: &mut Vec<String>) -> Self {
        let has_letter = |share: &Written| share.values.rest.is_some_and(may_have_letter);
        if !wanted.is_hex && !shares.iter().any(has_letter) {
            return Self::default();
        }
        let all = shares
            .iter()
            .flat_map(|share| share.cells().map(move |cell| (share.line, bare(cell))));
        let all = all.filter(|(_, cell)| !is_erasure_mark(cell));
        let cells = all.clone().map(|(_, cell)| cell);
        let is_whole_bytes = |cell: &str| cell.len().is_multiple_of(2) && is_hex_digits(cell);
        let hex_length = |cell: &str| if is_whole_bytes(cell) { cell.len() } else { 0 };
        let usual_length = majority(cells.clone().map(hex_length)).filter(|&length| length > 0);
        let mut letters = Letters::default();
        for (line, cell) in all.take_while(|_| !wanted.is_hex && usual_length.is_some()) {
            if letters.is_settled() {
                break;
            } else if Some(hex_length(cell)) == usual_length {
                letters.add(line, cell);
            }
        }
        let shows_hex = letters.count > 0 && !letters.is_typo() && !are_binary(cells.clone());
        notes.extend(letters.note().filter(|_| shows_hex));
        // Sixteen random bytes are never all hex digits.
        let inner = cells.filter_map(hexlified);
        let digits = inner.clone().map(str::len).sum::<usize>();
        let hex = inner.clone().filter(|cell| is_hex_digits(cell)).count();
        Self {
            is_hex: wanted.is_hex || shows_hex,
            usual_length,
            is_hexlified: digits >= 32 && 2 * hex > inner.count(),
            ..Self::default()
        }
    }

    /// Appends the elements of a share. An error is worded to follow the share's name.
    pub fn read(
        &mut self,
        share: &Written,
        wanted: &Wanted,
        seen: &mut Decimals,
        out: &mut Packer,
    ) -> Result<(), String> {
        let layout = wanted.layout;
        // In a dump of single bytes, several cells make one element. Other hex is padded to one.
        let is_dump = self.is_hex
            && share.cells().all(|cell| bare(cell).len() == 2)
            && share.cells().count().is_multiple_of(layout.size);
        let least = if layout.is_one_number() && !is_dump {
            layout.size
        } else {
            0
        };
        let mut bytes = Buffer::new(layout.privacy);
        // The number of coefficients that the last element has so far, where each takes a cell.
        let mut filled = 0;
        let is_field = layout.is_field();
        for (index, cell) in share.cells().enumerate() {
            layout.check_memory("", out.count(), wanted.memory)?;
            let is_decimal = !self.is_hex && cell.starts_with(|c: char| c.is_ascii_digit());
            let cell = if is_decimal { cell } else { bare(cell) };
            let digits = cell.strip_prefix("0x").or_else(|| cell.strip_prefix("0X"));
            let is_integer = digits.is_some_and(|digits| digits.len() <= 2 * layout.size);
            let read = if !is_decimal && is_erasure_mark(cell) {
                out.erase();
                Ok(())
            } else if !is_decimal && is_bytes(cell) {
                self.python_bytes(cell, wanted, &mut bytes)
            } else if self.is_hex && !is_integer && !cell.is_empty() && inside(cell).is_none() {
                self.hex_value(
                    digits.unwrap_or(cell),
                    least,
                    share.line,
                    wanted,
                    &mut bytes,
                )
            } else if !bytes.is_empty() {
                Err(" is a number after bytes; write all the values one way".into())
            } else {
                if !share.is_printed {
                    seen.add(share.line, cell);
                }
                number(cell, share.is_printed, is_field, wanted, &mut filled, out)
            };
            read.map_err(|cause| format!(": value {}{cause}", index + 1))?;
        }
        if !out.erasures.is_empty() {
            return Ok(());
        } else if filled > 0 {
            let (count, degree) = (share.cells().count(), layout.degree);
            return Err(format!(
                " has {count} values, but {degree} make one element"
            ));
        }
        self.has_read_bytes |= !bytes.is_empty();
        append_bytes(bytes, wanted, out)
    }

    /// Appends the bytes of a hex value, with zeros before them to make at least `least` bytes.
    fn hex_value(
        &mut self,
        digits: &str,
        least: usize,
        line: u64,
        wanted: &Wanted,
        out: &mut Buffer,
    ) -> Result<(), String> {
        // A program may drop a few leading zeros. A value that lacks more has been cut short.
        let (length, usual) = (digits.len(), self.usual_length.unwrap_or(digits.len()));
        if !wanted.is_hex && length != usual {
            return Err(format!(
                " has {length} hex digits, but most have {usual}; if it has lost only leading \
                 zeros, give --input hex"
            ));
        } else if length + 4 < usual && usual == 2 * least {
            return Err(format!(" has {length} hex digits, but most have {usual}"));
        } else if length < usual && usual == 2 * least {
            self.padded_line.get_or_insert(line);
        }
        hex_bytes(digits, least, out)?;
        (wanted.layout).check_whole("", if least > 0 { out.len() } else { 0 })
    }

    /// Appends the bytes of a cell that is Python's bytes. An error follows the cell's name.
    pub fn python_bytes(
        &self,
        cell: &str,
        wanted: &Wanted,
        out: &mut Buffer,
    ) -> Result<(), String> {
        if let Some(digits) = hexlified(cell).filter(|_| self.is_hexlified) {
            return hex_bytes(digits, 0, out);
        }
        let mut parser = Parser::new(cell, wanted.layout);
        let read = bytes::read(&mut parser, out).and_then(|()| parser.expect_end("its end"));
        read.map_err(|fault| fault.cause)
    }
}

fn hexlified(cell: &str) -> Option<&str> {
    cell.strip_prefix("b'")?.strip_suffix('\'')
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
    let decoded = first.and(hex::decode_to_slice(pairs, low));
    decoded.map_err(|_| " is not hex".into())
}

/// Appends the elements that `bytes` spell. An error follows the name of what held them.
pub(super) fn append_bytes(bytes: Buffer, wanted: &Wanted, out: &mut Packer) -> Result<(), String> {
    if !bytes.is_empty() {
        let packed = Packer::of_size(1, bytes).into_elements("", wanted.layout)?;
        out.append(&packed.bytes, &[]);
    }
    Ok(())
}

/// Stores a cell that is an element of a field, or else coefficient number `filled` of an element.
#[inline]
fn number(
    cell: &str,
    is_printed: bool,
    is_field: bool,
    wanted: &Wanted,
    filled: &mut usize,
    out: &mut Packer,
) -> Result<(), String> {
    let (layout, index) = (wanted.layout, *filled);
    if index == 0 {
        out.slot();
    }
    let start = out.bytes.len() - layout.size;
    let slot = &mut out.bytes[start..];
    *filled = if is_field || index + 1 == layout.degree {
        0
    } else {
        index + 1
    };
    let is_stored = match is_field {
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
    let stored = parse_cell(cell).and_then(|integer| match is_field {
        true => layout.put_bare(slot, &integer),
        false => layout.put_coefficient(slot, index, &integer),
    });
    stored.map_err(|reason| {
        let hint = match is_text(cell) && is_hex_digits(cell) {
            true => "; if the values are hex, give --input hex",
            false => "",
        };
        (layout.privacy).bad_value("", cell, format_args!("{reason}{hint}"))
    })
}

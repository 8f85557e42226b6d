//! The strings of secrets.js: the bits of its field as one digit in base 36, then x and the values in
//! hex. Only its default of 8 bits is read, where x has two digits.

use super::{Row, is_like_share};
use crate::json::print::Printer;
use crate::shares::style::Style;

/// The digits of the shortest share: the field, x and one byte.
const MIN_DIGITS: usize = 5;

/// Reads `[label] 8xxhex`.
pub(super) fn read_row<'a>(row: &'a str, _: &mut Style) -> Option<Row<'a>> {
    let (label, share) = row
        .rsplit_once(':')
        .or(row.rsplit_once(' '))
        .unwrap_or(("", row));
    let share = share.trim_matches([' ', '\t', '"', '\'']);
    let is_hex = share.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_short_share = is_hex && share.starts_with('8') && share.len() >= MIN_DIGITS;
    if !is_short_share && !is_like_share(share) {
        return None;
    }
    let x = share.get(1..3).and_then(|x| u8::from_str_radix(x, 16).ok());
    let content = match (share.starts_with('8'), x) {
        (false, _) => {
            Err(" does not start with 8, as a share over the default field of secrets.js does")
        }
        (true, None | Some(0)) => Err(" has no x from 01 to ff after its 8"),
        (true, Some(x)) => Ok((u64::from(x).into(), &share[3..])),
    };
    Some((label, content.map_err(String::from)))
}

pub(crate) fn write(printer: &mut Printer, x: u8, values: &[u8]) {
    printer.text(&format!("8{x:02x}"));
    printer.hex_string(values);
}

//! The rows of `ssss-split`: an optional token and a hyphen, x in decimal, a hyphen, and hex digits.

use hensel_ring::Natural;

use super::Row;
use crate::json::print::Printer;
use crate::shares::style::Style;

/// The longest token that ssss takes.
pub(crate) const MAX_TOKEN: usize = 128;

/// Reads `[label:] [token-]x-hex`, and notes the token and the width of x of the first such row.
pub(super) fn read_row<'a>(row: &'a str, style: &mut Style) -> Option<Row<'a>> {
    let (head, digits) = row.rsplit_once('-')?;
    let before = head.trim_end_matches(|c: char| c.is_ascii_digit());
    let x: Natural = head[before.len()..].parse().ok()?;
    if !before.is_empty() && !before.ends_with(['-', ' ', '\t', ':']) {
        return None;
    }
    let (label, token) = match (before.rsplit_once(':'), before.ends_with('-')) {
        (Some(parts), true) => parts,
        (None, true) => ("", before),
        (_, false) => (before, ""),
    };
    let token = token.trim_start().strip_suffix('-');
    // A date, such as 2024-05-01, looks like a token and a share of one byte.
    let is_year = |token: &str| {
        token
            .rsplit(' ')
            .next()
            .is_some_and(|last| last.len() == 4 && last.parse::<u16>().is_ok())
    };
    if token.is_some_and(is_year) && digits.split(' ').next().is_some_and(|day| day.len() == 2) {
        return None;
    }
    if style.x_digits == 0 {
        style.x_digits = (head.len() - before.len()).min(MAX_TOKEN);
        style.token = token
            .filter(|token| token.len() <= MAX_TOKEN)
            .map(String::from);
    }
    Some((label, Ok((x, digits.trim()))))
}

pub(crate) fn write(
    printer: &mut Printer,
    x: &Natural,
    x_digits: usize,
    values: &[u8],
    style: &Style,
) {
    if let Some(token) = &style.token {
        printer.text(&format!("{token}-"));
    }
    printer.text(&format!("{:0>x_digits$}-", x.to_string()));
    printer.hex_string(values);
}

//! Signs that a table is not what it seems: rounded, in hex, or made of shares.

use super::row::Row;
use crate::error::Error;
use crate::value::layout::Layout;

/// The digits that a spreadsheet keeps.
const KEPT: usize = 15;

/// Refuses cells whose long numbers all stop at the digits that a spreadsheet keeps. Each cell
/// comes with what `line` turns into its line.
pub(super) fn check_precision<'a, P>(
    cells: impl Iterator<Item = (P, &'a str)>,
    layout: &Layout,
    line: impl FnOnce(P) -> u64,
) -> Result<(), Error> {
    /// Chance ends this many digits in zero once in 10^12 tables.
    const TELLING: usize = 12;
    /// No number below 2^49 has more than the kept digits.
    const SHORT_BITS: u64 = 49;
    if layout.base.bits() * layout.degree as u64 <= SHORT_BITS {
        return Ok(());
    }
    let mut zeros = 0;
    let mut example = None;
    for (place, cell) in cells {
        let digits = cell.trim_start_matches(['-', '0']);
        let significant = digits.trim_end_matches('0').len();
        if digits.len() <= KEPT {
            continue;
        } else if significant > KEPT || digits.starts_with(['x', 'X']) {
            return Ok(());
        } else if significant + 1 >= KEPT {
            zeros += digits.len() - KEPT;
            example.get_or_insert((place, digits));
        }
    }
    match example {
        Some((place, digits)) if zeros >= TELLING => Err(Error::on_line(
            line(place),
            format_args!(
                "{} and every other long number has only zeros after {KEPT} digits, so a \
                 spreadsheet has rounded them; keep such cells as text, or give exact values as a \
                 bracketed list",
                layout.privacy.excerpt(digits)
            ),
        )),
        _ => Ok(()),
    }
}

/// [`check_precision`] for whole rows.
pub(super) fn check_rows<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    layout: &Layout,
) -> Result<(), Error> {
    let cells = rows.flat_map(|row| row.cells().map(move |cell| (row.line, cell)));
    check_precision(cells, layout, |line| line)
}

/// The note for cells that are read as decimal, though they are padded as hex is.
pub(super) fn leading_zeros<'a>(cells: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut is_padded = false;
    for cell in cells.filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit())) {
        if !cell.len().is_multiple_of(2) || !cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        is_padded |= cell.starts_with('0');
    }
    is_padded.then(|| {
        "the numbers have leading zeros but no hex letter, so they were read as decimal; if they \
         are hex, give --input hex"
            .into()
    })
}

/// The remark for rows that start with the numbers of parties: 1, 2, 3, …, or distinct small
/// numbers beside large ones.
pub(super) fn counted_parties<'a>(rows: impl Iterator<Item = Row<'a>>) -> Option<&'static str> {
    const ROWS_SEEN: usize = 64;
    const SMALL: u64 = 256;
    const LARGE_DIGITS: usize = 6;
    let mut parties = Vec::new();
    let mut are_large = true;
    for row in rows.filter(|row| !row.is_erased()).take(ROWS_SEEN) {
        let mut cells = row.cells();
        let party = cells.next()?.parse::<u64>().ok()?;
        are_large &= cells.next()?.len() >= LARGE_DIGITS;
        if party == 0 || party > SMALL || parties.contains(&party) {
            return None;
        }
        parties.push(party);
    }
    let is_count = parties.iter().copied().eq(1..=parties.len() as u64);
    (parties.len() > 1 && (is_count || are_large)).then_some(
        "the first column counts parties, so if the rows are shares, `hensel recover` may be meant",
    )
}

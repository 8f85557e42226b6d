//! Recognising a dump by the offsets that start its lines.

use super::groups::{Group, groups};

/// The most lines above a dump with offsets.
pub(crate) const HEAD_LINES: usize = 16;
/// The fewest digits in an offset.
const SHORTEST: usize = 4;
/// The columns that a ruler numbers.
const RULER: usize = 16;
/// The digits of an offset as `od` and plain `hexdump` write it. Both print words little-endian.
const OD_DIGITS: std::ops::RangeInclusive<usize> = 6..=7;

/// How a dump with offsets is laid out.
#[derive(Clone, Copy)]
pub(crate) struct Offsets {
    /// The index of its first line among those that were searched.
    pub start: usize,
    /// The radixes that the tools with this layout count in. Others are tried if none fits.
    pub(super) radixes: &'static [u32],
    pub(super) is_little_endian: bool,
    /// Whether no table of numbers could look like this.
    pub is_certain: bool,
}

impl Offsets {
    /// Looks for the first line with an offset. Titles and rulers may come before it.
    pub fn find<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Self> {
        let filled = lines
            .enumerate()
            .filter(|(_, line)| groups(line).next().is_some());
        for (start, line) in filled.take(HEAD_LINES) {
            let found = Self::of(line, start);
            if found.is_some() || starts_with_data(line) {
                return found;
            }
        }
        None
    }

    fn of(line: &str, start: usize) -> Option<Self> {
        let mut groups = groups(line);
        let offset = groups.next()?.digits;
        u64::from_str_radix(offset, 16)
            .ok()
            .filter(|_| offset.len() >= SHORTEST)?;
        let first = groups.next().filter(Group::is_hex)?;
        let second = groups.next();
        let has_colon =
            offset.starts_with('0') && first.gap.starts_with(':') && first.gap.len() > 1;
        if !has_colon && !stands_out(offset, &first, second.as_ref()) {
            return None;
        }
        let is_od = !has_colon && OD_DIGITS.contains(&offset.len());
        let has_letter = line.contains(|c: char| c.is_ascii_alphabetic());
        Some(Self {
            start,
            radixes: match (
                is_od && offset.len() == *OD_DIGITS.end(),
                first.digits.len(),
            ) {
                // `od -x` counts in octal and `hexdump` in hex, and they look alike.
                (true, 4) => &[8, 16],
                (true, _) => &[8],
                (false, _) => &[16],
            },
            is_little_endian: is_od && first.digits.len() > 2,
            is_certain: has_colon || is_zero(offset) || has_letter,
        })
    }
}

fn is_zero(digits: &str) -> bool {
    digits.bytes().all(|digit| digit == b'0')
}

/// Whether digits with no colon after them are an offset rather than the first group of a row.
fn stands_out(offset: &str, first: &Group, second: Option<&Group>) -> bool {
    let is_no_group = offset.len() > first.digits.len() || offset.len() % 2 == 1;
    // `od -tu1` pads decimal numbers with spaces.
    let is_padded = first.digits.len() == 2 && second.is_some_and(|second| second.gap == "  ");
    let is_long = offset.len() >= *OD_DIGITS.start();
    let has_row = second.is_some_and(|second| second.is_hex() || second.is_mark());
    let signs = [is_zero(offset), is_long, has_row];
    is_no_group
        && !is_padded
        && offset.starts_with("00")
        && first.gap.trim().is_empty()
        && signs.into_iter().filter(|&sign| sign).count() >= 2
}

/// Whether a line starts with bytes, and is no date and no ruler `00 01 02 …` above a dump.
fn starts_with_data(line: &str) -> bool {
    let is_ruler = groups(line)
        .take(RULER)
        .map(|group| u8::from_str_radix(group.digits, 16).ok());
    let is_ruler = is_ruler.eq((0..RULER as u8).map(Some));
    let is_byte = |group: Group| group.is_hex() && !group.gap.ends_with('-');
    !is_ruler && groups(line).take(2).all(is_byte)
}

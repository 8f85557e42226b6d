//! Recognising a dump by the offsets that start its lines.

use super::groups::{Group, groups, split_label};

/// The most lines that are searched for the first offset.
pub const HEAD_LINES: usize = 16;

/// How a dump with offsets is laid out.
#[derive(Clone, Copy)]
pub(crate) struct Offsets {
    /// The index of its first line among those that were searched.
    pub start: usize,
    /// Whether its first offset is 0, so that no line can be missing above it.
    pub is_from_zero: bool,
    /// The radixes that the tools with this layout count in. Others are tried if none fits.
    pub radixes: &'static [u32],
    pub is_little_endian: bool,
    /// Whether no table of numbers could look like this.
    pub is_certain: bool,
    /// Whether no common tool writes such offsets, so that they could be labels or data.
    pub is_doubtful: bool,
}

impl Offsets {
    /// Looks for the first line with an offset. Titles and rulers may come before it.
    pub fn find(lines: &[&str]) -> Option<Self> {
        for (start, line) in lines.iter().enumerate() {
            let found = Self::of(line, &lines[start + 1..]);
            if found.is_some() || starts_with_data(line) {
                return found.map(|found| Self { start, ..found });
            }
        }
        None
    }

    fn of(line: &str, later: &[&str]) -> Option<Self> {
        let mut groups = groups(line);
        let offset = groups.next()?.digits;
        let is_from_zero = u64::from_str_radix(offset, 16).ok()? == 0;
        let first = groups.next().filter(Group::is_hex)?;
        let has_colon = split_label(line).is_some_and(|(label, _)| is_offset(label));
        let is_usual = offset.len() >= 4
            && match has_colon {
                true => offset.starts_with('0'),
                false => stands_out(offset, first, groups.next()),
            };
        if !(is_usual || has_colon || (is_from_zero && counts_bytes(line, later))) {
            return None;
        }
        // `od` and plain `hexdump` write 6 or 7 digits, and print words little-endian.
        let is_od = !has_colon && matches!(offset.len(), 6 | 7);
        let has_letter = line.contains(|c: char| c.is_ascii_alphabetic());
        Some(Self {
            start: 0,
            is_from_zero,
            radixes: match (is_od && offset.len() == 7, first.digits.len()) {
                // `od -x` counts in octal and `hexdump` in hex, and they look alike.
                (true, 4) => &[8, 16],
                (true, _) => &[8],
                (false, _) => &[16],
            },
            is_little_endian: is_usual && is_od && first.digits.len() > 2,
            is_certain: is_usual && (has_colon || is_from_zero || has_letter),
            is_doubtful: !is_usual,
        })
    }
}

/// Whether a label is a hex number. `EC` is not, since it has no decimal digit.
pub(super) fn is_offset(label: &str) -> bool {
    let digits = label.strip_prefix("0x").unwrap_or(label);
    u64::from_str_radix(digits, 16).is_ok() && digits.contains(|c: char| c.is_ascii_digit())
}

/// Whether digits with no colon after them look like an offset, and unlike the groups that follow.
fn stands_out(offset: &str, first: Group, second: Option<Group>) -> bool {
    let is_no_group = offset.len() > first.digits.len() || offset.len() % 2 == 1;
    // `od -tu1` pads decimal numbers with spaces.
    let is_padded = first.digits.len() == 2 && second.is_some_and(|second| second.gap == "  ");
    let signs = [
        offset.bytes().all(|digit| digit == b'0'),
        offset.len() >= 6,
        second.is_some_and(|second| second.is_hex() || second.is_mark()),
    ];
    is_no_group
        && !is_padded
        && offset.starts_with("00")
        && first.gap.trim().is_empty()
        && signs.into_iter().filter(|&sign| sign).count() >= 2
}

/// Whether the lines after the first start with multiples of the number of bytes in it.
fn counts_bytes(first: &str, later: &[&str]) -> bool {
    let bytes = groups(first).skip(1).take_while(Group::is_hex);
    let length = bytes.map(|group| group.digits.len() as u64).sum::<u64>() / 2;
    let starts = later.iter().filter_map(|line| groups(line).next());
    let mut offsets = starts.map(|group| u64::from_str_radix(group.digits, 16).ok());
    // One match alone may be chance, so the rows must then have a usual length.
    offsets.next() == Some(Some(length))
        && length >= 4
        && (length.is_multiple_of(8) || offsets.next() == Some(Some(2 * length)))
}

/// Whether a line starts with bytes, and is no date and no ruler `00 01 02 … 0f` above a dump.
fn starts_with_data(line: &str) -> bool {
    let values = groups(line).map(|group| u8::from_str_radix(group.digits, 16).ok());
    let is_ruler = values.take(16).eq((0..16).map(Some));
    let is_byte = |group: Group| group.is_hex() && !group.gap.ends_with('-');
    !is_ruler && groups(line).next().is_some() && groups(line).take(2).all(is_byte)
}

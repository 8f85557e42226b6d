//! Hex dumps, a line at a time: bare digits, and the output of `xxd`, `hexdump` and `od`.

use super::cells::{starts_comment, without_comment};
use super::wanted::is_erasure_mark;
use crate::buffer::Buffer;
use crate::quoting::Privacy;
use crate::value::packed::Packer;

/// The most lines above a dump with offsets.
pub(crate) const HEAD_LINES: usize = 16;
/// Offsets in octal, decimal and hex.
const RADIXES: [u32; 3] = [8, 10, 16];
/// The digits of an offset as `od` and plain `hexdump` write it. Both print words little-endian.
const OD_DIGITS: std::ops::RangeInclusive<usize> = 6..=7;

/// Whether a character may stand between groups of digits.
pub(crate) fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:-\"'\\{}[]()".contains(c)
}

/// One group of digits, or an erasure mark.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    /// The separators before it.
    pub gap: &'a str,
    /// Without `0x` or `\x`.
    pub digits: &'a str,
    pub is_prefixed: bool,
    /// The text from its start on.
    from: &'a str,
}

impl Group<'_> {
    pub fn is_mark(&self) -> bool {
        !self.is_prefixed && self.digits != "??" && is_erasure_mark(self.digits)
    }

    /// Whether it is whole bytes, some of which may be `??`.
    pub fn is_hex(&self) -> bool {
        let is_pair = |pair: &[u8]| pair == b"??" || pair.iter().all(u8::is_ascii_hexdigit);
        let is_whole = self.digits.len().is_multiple_of(2) || self.is_prefixed;
        !self.digits.is_empty() && is_whole && self.digits.as_bytes().rchunks(2).all(is_pair)
    }
}

/// The groups of a line, up to its comment.
pub(super) fn groups(line: &str) -> impl Iterator<Item = Group<'_>> + Clone {
    let mut rest = line;
    std::iter::from_fn(move || {
        let from = rest.trim_start_matches(is_separator);
        let gap = &rest[..rest.len() - from.len()];
        let run = from.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let end = from[run..]
            .find(is_separator)
            .map_or(from.len(), |end| run + end);
        rest = &from[end..];
        let token = &from[..end];
        let prefixes: &[&str] = if gap.ends_with('\\') {
            &["x"]
        } else {
            &["0x", "0X"]
        };
        let digits = prefixes
            .iter()
            .find_map(|prefix| token.strip_prefix(prefix));
        let is_comment = starts_comment(from) || from.starts_with("//") || from.starts_with("```");
        (!token.is_empty() && !is_comment).then_some(Group {
            gap,
            digits: digits.unwrap_or(token),
            is_prefixed: digits.is_some(),
            from,
        })
    })
}

/// How a dump with offsets is laid out.
#[derive(Clone, Copy)]
pub(crate) struct Offsets {
    /// The index of its first line among those that were searched.
    pub start: usize,
    /// The radix to assume where `*` leaves several possible.
    radix: u32,
    is_little_endian: bool,
    /// Whether no table of numbers could look like this.
    pub is_certain: bool,
}

impl Offsets {
    /// Looks for the first line with an offset. Titles and rulers may come before it.
    pub fn find<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut follows_data = false;
        let filled = lines
            .enumerate()
            .filter(|(_, line)| groups(line).next().is_some());
        for (start, line) in filled.take(HEAD_LINES) {
            let is_zero = || {
                groups(line)
                    .take(1)
                    .all(|group| group.digits.bytes().all(|b| b == b'0'))
            };
            if let Some(offsets) = Self::of(line, start).filter(|_| !follows_data || is_zero()) {
                return Some(offsets);
            }
            follows_data |= groups(line).all(|group| group.is_hex());
        }
        None
    }

    fn of(line: &str, start: usize) -> Option<Self> {
        let mut groups = groups(line);
        let offset = groups.next()?.digits;
        let first = groups.next().filter(Group::is_hex)?;
        let second = groups.next();
        u64::from_str_radix(offset, 16).ok()?;
        let has_colon =
            offset.starts_with('0') && first.gap.starts_with(':') && first.gap.len() > 1;
        let is_zero = offset.bytes().all(|digit| digit == b'0');
        let is_od = OD_DIGITS.contains(&offset.len());
        let is_longer = offset.len() > first.digits.len() || (is_od && offset.len() % 2 == 1);
        // `od -tu1` pads decimal numbers with spaces.
        let is_padded = first.digits.len() == 2 && second.is_some_and(|second| second.gap == "  ");
        let is_offset = has_colon
            || (is_longer && !is_padded && first.gap.trim().is_empty() && offset.starts_with("00"))
                && (is_zero || (offset.len() >= *OD_DIGITS.start() && second.is_some()))
                && (second.is_some() || offset.len() >= *OD_DIGITS.start());
        let is_words = !has_colon && is_od && first.digits.len() > 2;
        (is_offset && offset.len() >= 4).then_some(Self {
            start,
            radix: if offset.len() == 7 && !has_colon && first.digits.len() != 4 {
                8
            } else {
                16
            },
            is_little_endian: is_words,
            is_certain: has_colon || is_zero || line.contains(|c: char| c.is_ascii_alphabetic()),
        })
    }
}

/// The state of a dump between its lines.
pub(crate) struct Dump {
    offsets: Option<Offsets>,
    /// The offset of `held` in each radix that has fitted every line so far.
    positions: Option<[Option<u64>; RADIXES.len()]>,
    /// The last line. It waits for the next offset, which may repeat it or cut it short.
    held: Packer,
    /// Whether `*` has followed `held`.
    is_repeated: bool,
    /// The bytes that the last call made ready.
    pub ready: Packer,
    /// The bytes in a group, which is what an erasure mark stands for.
    group: usize,
    privacy: Privacy,
}

impl Dump {
    pub fn new(offsets: Option<Offsets>, privacy: Privacy) -> Self {
        let bytes = || Packer::of_size(1, Buffer::new(privacy));
        Self {
            offsets,
            positions: None,
            held: bytes(),
            is_repeated: false,
            ready: bytes(),
            group: 1,
            privacy,
        }
    }

    /// Reads a line, and returns how many times [`Self::ready`] comes next in the data.
    pub fn line(&mut self, line: &str) -> Result<u64, String> {
        self.ready.truncate(0);
        let Some(offsets) = self.offsets else {
            return self.bytes(line, false).map(|()| 1);
        };
        if without_comment(line).trim() == "*" {
            self.is_repeated = true;
            return Ok(0);
        }
        let Some(offset) = groups(line).next() else {
            return Ok(0);
        };
        let rest = offset.from.trim_start_matches(|c| !is_separator(c));
        self.bytes(rest, offsets.is_little_endian)?;
        std::mem::swap(&mut self.held, &mut self.ready);
        self.advance(offset.digits, offsets)
    }

    /// The same for the end of the input.
    pub fn finish(&mut self) -> Result<u64, String> {
        if self.is_repeated {
            return Err("the dump ends with `*`, so its length is unknown".into());
        }
        self.ready.truncate(0);
        std::mem::swap(&mut self.held, &mut self.ready);
        Ok(1)
    }

    /// Checks an offset against the bytes of the line before it, which are in `ready`.
    fn advance(&mut self, offset: &str, offsets: Offsets) -> Result<u64, String> {
        let now = RADIXES.map(|radix| u64::from_str_radix(offset, radix).ok());
        let Some(before) = self.positions.replace(now) else {
            return Ok(0);
        };
        let length = self.ready.count() as u64;
        let is_repeated = std::mem::take(&mut self.is_repeated);
        // The last word is padded with zeros.
        let is_last_word = offsets.is_little_endian && self.held.count() == 0;
        let padding = if is_last_word {
            self.group as u64 - 1
        } else {
            0
        };
        let step = |index: usize| {
            now[index]?
                .checked_sub(before[index]?)
                .filter(|&step| match is_repeated {
                    true => step > length && step.is_multiple_of(length),
                    false => step <= length && step + padding >= length,
                })
        };
        let fitting = || (0..RADIXES.len()).filter_map(|index| Some((index, step(index)?)));
        let is_assumed = |&(index, _): &(usize, u64)| RADIXES[index] == offsets.radix;
        let (_, chosen) = fitting().find(is_assumed).or(fitting().next()).ok_or(
            "the offset does not follow from the line before, so bytes are missing or the dump is \
             not in hex; `xxd` or `od -An -v -tx1` makes one that is",
        )?;
        let kept = std::array::from_fn(|index| now[index].filter(|_| step(index) == Some(chosen)));
        self.positions = Some(kept);
        if is_repeated {
            return Ok(chosen / length);
        }
        self.ready.truncate(chosen as usize);
        Ok(1)
    }

    /// Puts the bytes of a line in `ready`, without the text that may follow them.
    fn bytes(&mut self, text: &str, is_little_endian: bool) -> Result<(), String> {
        if let Some(first) = groups(text).next().filter(Group::is_hex) {
            self.group = first.digits.len().div_ceil(2);
        }
        for (index, group) in groups(text).enumerate() {
            if index > 0 && group.gap.len() > 1 && self.is_gutter(group, is_little_endian)? {
                break;
            }
            if index > 0
                && group.gap.matches([',', ';', '\t']).count() > 1
                && !group.gap.contains('}')
            {
                return Err("a cell is empty; write ?? for an erased byte".into());
            }
            let start = self.ready.count();
            if group.is_mark() {
                (0..self.group).for_each(|_| self.ready.erase());
            } else if group.is_hex() {
                self.push(group.digits.as_bytes());
            } else {
                let reason = match group.digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                    true => "which has an odd number of hex digits",
                    false => "which is not hex",
                };
                return Err(self.privacy.bad_value(
                    format_args!("group {}", index + 1),
                    group.digits,
                    reason,
                ));
            }
            if is_little_endian {
                self.reverse_from(start);
            }
        }
        Ok(())
    }

    fn push(&mut self, digits: &[u8]) {
        let start = self.ready.count();
        if hex::decode_to_slice(digits, self.ready.bytes.grow(digits.len() / 2)).is_ok() {
            return;
        }
        self.ready.bytes.truncate(start);
        for pair in digits.rchunks(2).rev() {
            let digit =
                |high: u8, &digit: &u8| Some(high << 4 | char::from(digit).to_digit(16)? as u8);
            match pair.iter().try_fold(0, digit) {
                Some(byte) => self.ready.bytes.extend(&[byte]),
                None => self.ready.erase(),
            }
        }
    }

    fn reverse_from(&mut self, start: usize) {
        let end = self.ready.count();
        self.ready.bytes[start..].reverse();
        let erased = self.ready.erasures.iter_mut().filter(|at| **at >= start);
        erased.for_each(|at| *at = start + end - 1 - *at);
        self.ready.erasures.sort_unstable();
    }

    /// Whether the line goes on from `group` with the bytes so far as text.
    fn is_gutter(&self, group: Group, is_little_endian: bool) -> Result<bool, String> {
        let Some((_, opening)) = group.gap.split_once("  ") else {
            return Ok(false);
        };
        let bytes = &self.ready.bytes[..];
        let opening = opening.trim_start();
        let rest = group.from.trim_end();
        let is_between =
            |open, close| rest.len() > 1 && rest.starts_with(open) && rest.ends_with(close);
        let is_delimited = opening.is_empty() && (is_between('|', '|') || is_between('>', '<'));
        let length = opening.len() + rest.len();
        if length > bytes.len() + 2 {
            return Ok(false);
        }
        let inner = if is_delimited {
            &rest[1..rest.len() - 1]
        } else {
            rest
        };
        let shown = || {
            opening
                .bytes()
                .chain(inner.bytes())
                .filter(|&byte| byte != b' ')
        };
        let shows = |bytes: &mut dyn Iterator<Item = &u8>| {
            let printed = bytes.filter(|&&byte| byte != b' ');
            printed
                .map(|&byte| if byte.is_ascii_graphic() { byte } else { b'.' })
                .eq(shown())
        };
        if shows(&mut bytes.iter()) || (rest.starts_with('|') && is_delimited && self.group == 1) {
            return Ok(true);
        }
        if shows(&mut bytes.chunks(self.group).flat_map(|word| word.iter().rev())) {
            let order = if is_little_endian { "big" } else { "little" };
            return Err(format!(
                "the text beside the groups shows that they are {order}-endian; make the dump \
                 with plain `xxd`"
            ));
        }
        // Someone may have changed the digits and not the text.
        let is_text = !groups(rest).all(|group| group.is_hex() || group.is_mark());
        let fits = length <= bytes.len() && 2 * length > bytes.len();
        Ok(is_delimited || (self.offsets.is_some() && is_text && fits))
    }
}

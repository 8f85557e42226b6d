//! The bytes of a dump, a line at a time.

use super::groups::{Group, groups, is_separator};
use super::offsets::Offsets;
use crate::buffer::Buffer;
use crate::plain::cells::without_comment;
use crate::quoting::Privacy;
use crate::value::packed::Packer;

/// Offsets in octal, decimal and hex.
const RADIXES: [u32; 3] = [8, 10, 16];
/// Fewer bytes may be spelled by the next cell of a table by chance, as in `37  7`.
const TELLING_GUTTER: usize = 4;
const NOT_HEX: &str = "the dump is not in hex; `xxd` or `od -An -v -tx1` makes one that is";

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
    /// Whether some line has had text beside its digits.
    pub has_gutter: bool,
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
            has_gutter: false,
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
        let steps = |is_usual| {
            let is_asked =
                move |&index: &usize| offsets.radixes.contains(&RADIXES[index]) == is_usual;
            (0..RADIXES.len()).filter(is_asked).filter_map(step)
        };
        let chosen = steps(true).chain(steps(false)).next().ok_or_else(|| {
            format!(
                "the offset does not follow from the line before, so bytes are missing or {NOT_HEX}"
            )
        })?;
        if is_repeated && steps(true).any(|step| step != chosen) {
            return Err("the offset after `*` could be octal or hex; make the dump with -v".into());
        }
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
        if let Some(first) = groups(text)
            .find(|group| !group.is_mark())
            .filter(Group::is_hex)
        {
            self.group = first.digits.len().div_ceil(2);
        }
        if is_little_endian && !self.group.is_power_of_two() {
            return Err(NOT_HEX.into());
        }
        for (index, group) in groups(text).enumerate() {
            if index > 0 && group.gap.len() > 1 && self.is_gutter(group, is_little_endian)? {
                self.has_gutter = true;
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
        let opening = group.gap.trim_start();
        if group.gap.chars().take_while(|c| c.is_whitespace()).count() < 2 {
            return Ok(false);
        }
        let bytes = &self.ready.bytes[..];
        let rest = group.from.trim_end();
        let is_between =
            |open, close| rest.len() > 1 && rest.starts_with(open) && rest.ends_with(close);
        let is_delimited = opening.is_empty() && (is_between('|', '|') || is_between('>', '<'));
        let length = opening.len() + rest.len();
        let is_expected =
            self.offsets.is_some() || self.has_gutter || bytes.len() >= TELLING_GUTTER;
        if length > bytes.len() + 2 || !(is_delimited || is_expected) {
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

//! The bytes of a dump, read a line at a time.

use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::packed::{Packed, Packer};
use hensel_value::quoting::Privacy;

use super::groups::{Group, digits, groups, split_label};
use super::offsets::{Offsets, is_offset};
use crate::numbers::are_binary;
use crate::titles::comment_note;
use crate::tokens::{is_punctuation, without_comment};
use crate::wanted::Wanted;

/// The radixes that offsets may be in.
const RADIXES: [u32; 3] = [8, 10, 16];
pub(crate) const SKIPPED_LABEL: &str = "the label before the bytes of a row was skipped";
const NOT_HEX: &str = "the dump is not in hex; `xxd` or `od -An -v -tx1` makes one that is";

/// Bytes, of which some bits may be unknown.
pub struct Octets {
    /// The bytes. An unknown bit is 0.
    pub bytes: Buffer,
    /// The index of each byte that has unknown bits, ascending, with the mask of those bits.
    pub unknown: Vec<(usize, u8)>,
}

impl Octets {
    pub(crate) fn new(privacy: Privacy) -> Self {
        let (bytes, unknown) = (Buffer::new(privacy), Vec::new());
        Self { bytes, unknown }
    }

    /// Appends the bytes that `digits` spell. With an odd number, the first byte has one digit.
    fn push_hex(&mut self, digits: &[u8]) {
        let start = self.bytes.len();
        if hex::decode_to_slice(digits, self.bytes.grow(digits.len() / 2)).is_ok() {
            return;
        }
        self.bytes.truncate(start);
        for pair in digits.rchunks(2).rev() {
            let add = |(byte, mask): (u8, u8), &digit| match char::from(digit).to_digit(16) {
                Some(value) => (byte << 4 | value as u8, mask << 4),
                None => (byte << 4, mask << 4 | 0xf),
            };
            let (byte, mask) = pair.iter().fold((0, 0), add);
            self.unknown
                .extend((mask != 0).then_some((self.bytes.len(), mask)));
            self.bytes.extend(&[byte]);
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let start = self.bytes.len();
        (self.unknown).extend(other.unknown.iter().map(|&(at, mask)| (start + at, mask)));
        self.bytes.extend(&other.bytes);
    }

    fn truncate(&mut self, length: usize) {
        self.bytes.truncate(length);
        self.unknown.retain(|&(at, _)| at < length);
    }

    fn reverse_from(&mut self, start: usize) {
        let end = self.bytes.len();
        self.bytes[start..].reverse();
        let moved = self.unknown.iter_mut().filter(|(at, _)| *at >= start);
        moved.for_each(|(at, _)| *at = start + end - 1 - *at);
        self.unknown.sort_unstable();
    }

    /// The elements that the bytes spell. An element with any unknown bit is erased.
    pub(crate) fn into_elements(self, wanted: &Wanted) -> Result<Packed, String> {
        let mut packer = Packer::of_size(1, self.bytes);
        packer.erasures = self.unknown.iter().map(|&(at, _)| at).collect();
        packer.into_elements(wanted.key(), wanted.layout)
    }
}

/// Whether a line has bytes and then the same bytes as text, which is called its gutter.
pub(crate) fn has_gutter(line: &str, privacy: Privacy) -> bool {
    let mut dump = Dump::new(None, privacy);
    // No tool makes the rows of a dump longer than this.
    line.len() <= 1024 && dump.line(1, line).is_ok() && dump.has_gutter
}

/// The state of a dump between its lines.
pub struct Dump {
    /// The bytes that the last call made ready.
    pub ready: Octets,
    /// Remarks on what was skipped, for the caller to take.
    pub notes: Vec<String>,
    /// The first label that may mean that its row is no data, since other rows do not have it.
    pub odd_label: Option<Problem>,
    /// The line of the last row, and the letters in the label of the first row if it has one.
    last_row: Option<(u64, Option<String>)>,
    offsets: Option<Offsets>,
    /// With offsets, the last line. It waits for the next offset, which may repeat it or cut it short.
    held: Octets,
    /// The offset of `held`, in each of [`RADIXES`] that has fitted every line so far.
    positions: Option<[Option<u64>; RADIXES.len()]>,
    /// Whether `*` has followed `held`.
    is_repeated: bool,
    /// The number of bytes in a group, which is what an erasure mark stands for.
    group: usize,
    has_gutter: bool,
    has_noted_comment: bool,
}

impl Dump {
    pub(crate) fn new(offsets: Option<Offsets>, privacy: Privacy) -> Self {
        let doubtful = "the first number of each row was read as an offset, not as data";
        let late = "the first offset is not 0, so the dump may have lost its first lines";
        let notes =
            offsets.map(|found| [(found.is_doubtful, doubtful), (!found.is_from_zero, late)]);
        let notes = notes.into_iter().flatten().filter(|&(applies, _)| applies);
        Self {
            ready: Octets::new(privacy),
            notes: notes.map(|(_, note)| note.into()).collect(),
            odd_label: None,
            last_row: None,
            offsets,
            held: Octets::new(privacy),
            positions: None,
            is_repeated: false,
            group: 1,
            has_gutter: false,
            has_noted_comment: false,
        }
    }

    /// Starts on a stream whose first lines are `head`. Also gives the number of those to skip:
    /// titles above the first offset, or the declaration of a C array.
    pub fn of_stream(head: &[&str], privacy: Privacy) -> (Self, usize) {
        let offsets = Offsets::find(head);
        let mut dump = Self::new(offsets, privacy);
        if are_binary(head.iter().copied().flat_map(digits)) {
            (dump.notes).push("the groups look like binary literals, but were read as hex".into());
        }
        let declares = |line: &&&str| line.contains('=') && line.trim_end().ends_with(['{', '=']);
        let declaration = head.iter().take_while(declares).count();
        (dump, offsets.map_or(declaration, |offsets| offsets.start))
    }

    /// Reads line `number`, or its next part if it is long. Returns how many times [`Self::ready`]
    /// comes next in the data.
    pub fn line(&mut self, number: u64, line: &str) -> Result<u64, String> {
        self.ready.truncate(0);
        let Some(offsets) = self.offsets else {
            // `xxd -i` ends by declaring the length.
            if groups_start(line) && !line.starts_with("unsigned int ") {
                let rest = self.without_label(number, line);
                self.read_groups(rest, false)?;
            }
            if !self.has_gutter && !self.has_noted_comment {
                let note = comment_note(number, line);
                self.has_noted_comment = note.is_some();
                self.notes.extend(note);
            }
            return Ok(1);
        };
        if without_comment(line).trim() == "*" {
            self.is_repeated = true;
            return Ok(0);
        }
        let Some(offset) = groups(line).next() else {
            return Ok(0);
        };
        let rest = offset.from.trim_start_matches(|c| !is_punctuation(c));
        self.read_groups(rest, offsets.is_little_endian)?;
        std::mem::swap(&mut self.held, &mut self.ready);
        self.check_offset(offset.digits, offsets)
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

    /// Takes the label off a row. Labels are harmless if every row has the same but for its digits,
    /// as in a log. Any other may mark a checksum or a length, or be an offset that is wrong.
    fn without_label<'a>(&mut self, number: u64, line: &'a str) -> &'a str {
        if self.last_row.as_ref().is_some_and(|row| row.0 == number) {
            return line;
        }
        let split = split_label(line);
        let letters = split.map(|(label, _)| label.matches(char::is_alphabetic).collect());
        if self.last_row.is_none() && split.is_some() {
            self.notes.push(SKIPPED_LABEL.into());
        }
        let (last, first) = self
            .last_row
            .get_or_insert_with(|| (number, letters.clone()));
        if letters != *first || split.is_some_and(|(label, _)| is_offset(label)) {
            let line = if split.is_some() { number } else { *last };
            let cause = "the row has a label that other rows do not have, so its bytes may be no \
                data; remove the label if they are, or else the row";
            self.odd_label
                .get_or_insert_with(|| Problem::on_line(line, cause));
        }
        *last = number;
        split.map_or(line, |(_, rest)| rest)
    }

    /// Checks an offset against the bytes of the line before it, which are in `ready`. Returns how
    /// many times those come.
    fn check_offset(&mut self, offset: &str, offsets: Offsets) -> Result<u64, String> {
        let now = RADIXES.map(|radix| u64::from_str_radix(offset, radix).ok());
        let Some(before) = self.positions.replace(now) else {
            return Ok(0);
        };
        let length = self.ready.bytes.len() as u64;
        let is_repeated = std::mem::take(&mut self.is_repeated);
        // `hexdump` pads the last word with zeros, and the final offset says how much of it is data.
        let is_last_word = offsets.is_little_endian && self.held.bytes.is_empty();
        let padding = if is_last_word {
            self.group as u64 - 1
        } else {
            0
        };
        let fits = |&step: &u64| match is_repeated {
            true => step > length && step.is_multiple_of(length),
            false => step <= length && step + padding >= length,
        };
        let step = |index: usize| now[index]?.checked_sub(before[index]?).filter(fits);
        let steps = |is_usual| {
            let is_asked = move |&at: &usize| offsets.radixes.contains(&RADIXES[at]) == is_usual;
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

    /// Puts the bytes of a line in `ready`, and stops at its gutter.
    fn read_groups(&mut self, text: &str, is_little_endian: bool) -> Result<(), String> {
        let first = groups(text).find(|group| !group.is_mark());
        if let Some(first) = first.filter(Group::is_hex) {
            self.group = first.digits.len().div_ceil(2);
        }
        if is_little_endian && !self.group.is_power_of_two() {
            return Err(NOT_HEX.into());
        }
        let mut follows_label = false;
        for (index, group) in groups(text).enumerate() {
            if index > 0 && group.gap.len() > 1 {
                if self.is_gutter(group, is_little_endian)? {
                    self.has_gutter = true;
                    break;
                }
                let separators = group.gap.matches([',', ';', '\t', '\x0b']).count();
                if separators > 1 && !group.gap.contains('}') {
                    return Err("a cell is empty; write ?? for an erased byte".into());
                }
                follows_label |= group.gap.starts_with(": ");
            } else if follows_label {
                return Err("the row has a label or an offset among its bytes; remove it".into());
            }
            let start = self.ready.bytes.len();
            if group.is_mark() {
                (0..self.group).for_each(|_| self.ready.push_hex(b"??"));
            } else if group.is_hex() {
                self.ready.push_hex(group.digits.as_bytes());
            } else {
                let reason = match group.strays() {
                    0 => "which has an odd number of hex digits",
                    _ => "which is not hex",
                };
                let name = format!("group {}", index + 1);
                return Err((self.ready.bytes.privacy).bad_value(name, group.digits, reason));
            }
            if is_little_endian {
                self.ready.reverse_from(start);
            }
        }
        Ok(())
    }

    /// Whether the rest of the line, from `group` on, shows the bytes before it as text.
    fn is_gutter(&self, group: Group, is_little_endian: bool) -> Result<bool, String> {
        if group.gap.chars().take_while(|c| c.is_whitespace()).count() < 2 {
            return Ok(false);
        }
        // The gutter may start with punctuation, which the tokenizer has put into the gap.
        let (opening, rest) = (group.gap.trim_start(), group.from.trim_end());
        let (bytes, length) = (&self.ready.bytes[..], opening.len() + rest.len());
        let between = |open, close| rest.strip_prefix(open)?.strip_suffix(close);
        let framed = between('|', '|').or(between('>', '<'));
        let framed = framed.filter(|_| opening.is_empty());
        // The next cell of a table may spell a few bytes by chance, as in `37  7`.
        let is_expected = self.offsets.is_some() || self.has_gutter || bytes.len() >= 4;
        if length > bytes.len() + 2 || !(framed.is_some() || is_expected) {
            return Ok(false);
        }
        let shows = |bytes: &mut dyn Iterator<Item = &u8>| {
            let shown = opening.bytes().chain(framed.unwrap_or(rest).bytes());
            let printed = |&byte: &u8| if byte.is_ascii_graphic() { byte } else { b'.' };
            let bytes = bytes.filter(|&&byte| byte != b' ').map(printed);
            bytes.eq(shown.filter(|&byte| byte != b' '))
        };
        if shows(&mut bytes.iter()) || (framed.is_some() && self.group == 1) {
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
        Ok(framed.is_some() || (self.offsets.is_some() && is_text && fits))
    }
}

/// Whether a line has any group. The usual case is seen from its first byte.
#[inline]
fn groups_start(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_alphanumeric()) || groups(line).next().is_some()
}

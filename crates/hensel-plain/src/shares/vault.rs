//! The keys of HashiCorp Vault: bytes in hex or base64, of which the last is x.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use hensel_ring::Natural;
use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::packed::Packer;

use super::values::{Spelling, append_bytes, hex_bytes};
use super::written::{
    self, LONGER_THAN_WORDS, Written, as_label, bare, is_base64, is_hex_digits, majority,
};
use crate::notation::bytes::is_bytes;
use crate::text::numbered;
use crate::titles::Skipped;
use crate::tokens::{Split, Tokens, is_erasure_mark, offset, without_comment};
use crate::wanted::Wanted;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);
/// The number of bytes in the key that Vault splits.
const ROOT_KEY: usize = 32;

/// The keys of a text in which some have a label, as `Unseal Key 1: …`, `Key 1: …` or `Alice: …`.
/// Vault prints them among prose, a root token and a nonce, which are skipped.
pub(super) fn labelled_keys<'a>(
    text: &'a str,
    notes: &mut Vec<String>,
) -> Option<Vec<Written<'a>>> {
    // Each line that may hold a key: its number, its label, its value, and whether the label says so.
    let mut found = Vec::new();
    let (mut has_label, mut skipped) = (false, Skipped::default());
    let is_long = |word: &str| word.len() >= LONGER_THAN_WORDS && !word.contains("://");
    for (number, line) in numbered(text) {
        let line = without_comment(line);
        let value = Tokens::new(line, Split::At(b':')).last().unwrap_or(line);
        let label = line[..offset(line, value)]
            .trim()
            .trim_end_matches([':', ' ']);
        let value = bare(value.trim_end_matches([',', ';']));
        let lower = as_label(label).unwrap_or_default().to_ascii_lowercase();
        let stem = lower.trim_end_matches(|c: char| c.is_ascii_digit() || " #".contains(c));
        let is_key = (stem.ends_with("key") && stem.len() < lower.len())
            || ["unseal key", "recovery key"].contains(&stem);
        let is_other = ["token", "nonce"].iter().any(|word| lower.contains(word));
        if is_key || (value.len() >= 16 && (is_base64(value) || is_bytes(value)) && !is_other) {
            // In `1: …` and `Share 1: …` the number may be x.
            has_label |= is_key || !(label.is_empty() || written::numbered(line).is_some());
            found.push((number, label, value, is_key));
        } else if !is_other && line.split_whitespace().any(is_long) {
            skipped.add(number..number + 1);
        }
    }
    has_label.then_some(())?;
    let usual = majority(found.iter().map(|&(_, _, value, _)| value.len()));
    let key = |(line, label, value, is_key): (u64, &'a str, &'a str, bool)| {
        // A checksum looks like a key, but has another length.
        if !is_key && !label.is_empty() && usual.is_some_and(|usual| usual != value.len()) {
            skipped.add(line..line + 1);
            return None;
        }
        let label = as_label(label);
        let share = Written::new(line, Tokens::one(value));
        Some(Written { label, ..share })
    };
    let keys = found.into_iter().filter_map(key).collect();
    notes.extend(skipped.describe().map(|rows| rows + " as unlike the keys"));
    Some(keys)
}

/// How the keys of one input are written.
pub(super) struct Keys {
    /// If most keys are base64, the length of one. A key of that length is base64 even if it has
    /// only hex digits.
    base64_length: Option<usize>,
    /// Whether the input is one key that was never split.
    is_single: bool,
}

impl Keys {
    /// Looks at all the shares. If they have numbers that only count them, it takes those off.
    pub fn survey(
        shares: &mut [Written],
        wanted: &Wanted,
        notes: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let cells = shares.iter().filter_map(Written::only_cell).map(bare);
        let is_other =
            |cell: &&str| !is_hex_digits(cell) && is_base64(cell) && !cell.starts_with("0x");
        let mut others = cells.filter(is_other);
        let is_base64 = 2 * others.clone().count() >= shares.len();
        let mut keys = Self {
            base64_length: others.next().filter(|_| is_base64).map(str::len),
            is_single: false,
        };
        if keys.numbers_are_labels(shares, wanted, notes)? {
            shares.iter_mut().for_each(|share| share.x = None);
        }
        // With a threshold of 1, Vault does not split its root key, and gives it with no x.
        if let ([only @ Written { x: None, .. }], Some(1)) = (&*shares, wanted.length) {
            let bytes = keys.bytes(only, &Spelling::default(), wanted);
            keys.is_single = bytes.is_ok_and(|bytes| bytes.len() == ROOT_KEY);
            notes.push(String::from(match keys.is_single {
                true => "a single key of 32 bytes has no x, so all of it is the secret",
                false => {
                    "the key does not have the 32 bytes of a single key, so its last byte is x"
                }
            }));
        }
        Ok(keys)
    }

    /// Decides between the two readings of `1: 0d08…`: a row number and a whole key, or x and the
    /// rest of a key.
    fn numbers_are_labels(
        &self,
        shares: &[Written],
        wanted: &Wanted,
        notes: &mut Vec<String>,
    ) -> Result<bool, Problem> {
        // The number, the length and the last byte of each numbered key.
        let parts = |share: &Written| {
            let number = share.x.filter(|_| !share.is_x_named)?.to_u64()?;
            share
                .only_cell()
                .filter(|cell| !cell.contains(' ') || is_bytes(bare(cell)))?;
            let bytes = self.bytes(share, &Spelling::default(), wanted).ok()?;
            Some((number, bytes.len(), u64::from(*bytes.last()?)))
        };
        let keys: Vec<_> = shares.iter().filter_map(parts).collect();
        if keys.is_empty() {
            return Ok(false);
        }
        let mut ends: Vec<_> = keys.iter().map(|&(_, _, last)| last).collect();
        ends.sort_unstable();
        ends.dedup();
        let are_labels = match majority(keys.iter().map(|&(_, length, _)| length)) {
            _ if self.base64_length.is_some() => true,
            // The sizes of keys, and those with one more byte.
            Some(16 | 24 | 32 | 64) => false,
            Some(17 | 25 | 33 | 65) => true,
            _ if keys.iter().all(|&(number, _, last)| number == last) => true,
            _ if ends.len() < keys.len() || ends[0] == 0 => false,
            _ if keys.iter().any(|key| key.0 > 2 * shares.len() as u64 + 16) => false,
            _ => {
                let cause = "the number before a key may be its x, or may only count the keys; \
                    write `Key 1: ...` for a count, or put the rows under the header `x,y`";
                return Err(Problem::on_line(shares[0].line, cause));
            }
        };
        notes.push(String::from(match are_labels {
            true => "the number before each key was read as a label, and its last byte as x",
            false => "the number before each key was read as its x, and its last byte as a value",
        }));
        Ok(are_labels)
    }

    /// Appends the elements of a key, and returns its x. An error is worded to follow its name.
    pub fn read(
        &self,
        share: &Written,
        spelling: &Spelling,
        wanted: &Wanted,
        out: &mut Packer,
    ) -> Result<Natural, String> {
        if share.only_cell().map(bare).is_some_and(is_erasure_mark) {
            out.erase();
            return Ok(0u64.into());
        }
        let mut bytes = self.bytes(share, spelling, wanted)?;
        let mut x = 1;
        if !self.is_single {
            x = *bytes.last().ok_or(" is empty")?;
            bytes.truncate(bytes.len() - 1);
        }
        append_bytes(bytes, wanted, out).map(|()| u64::from(x).into())
    }

    fn bytes(
        &self,
        share: &Written,
        spelling: &Spelling,
        wanted: &Wanted,
    ) -> Result<Buffer, String> {
        let cell = bare(
            share
                .only_cell()
                .ok_or(" must be one word of hex or base64")?,
        );
        let mut bytes = Buffer::new(wanted.layout.privacy);
        if is_bytes(cell) {
            return spelling
                .python_bytes(cell, wanted, &mut bytes)
                .map(|()| bytes);
        }
        // A key that was typed from paper may be in groups.
        let mut word = Buffer::new(wanted.layout.privacy);
        (cell.split_whitespace()).for_each(|group| word.extend(group.as_bytes()));
        let word = word.text();
        let digits = word.strip_prefix("0x").unwrap_or(word);
        if is_hex_digits(digits) && self.base64_length != Some(word.len()) {
            return hex_bytes(digits, 0, &mut bytes).map(|()| bytes);
        }
        let room = bytes.grow(base64::decoded_len_estimate(word.len()));
        let decoded = BASE64.decode_slice(word, room);
        bytes.truncate(decoded.map_err(|_| " is neither hex nor base64")?);
        Ok(bytes)
    }
}

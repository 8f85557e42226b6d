//! Shares whose last byte is x, in hex or base64, as HashiCorp Vault writes them.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use hensel_ring::Natural;

use super::values::{Spelling, append_bytes, hex_bytes, python_bytes};
use super::written::{Values, Written, bare};
use crate::buffer::Buffer;
use crate::plain::literal::is_bytes;
use crate::plain::wanted::Wanted;
use crate::value::packed::Packer;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// The shares in what `vault operator init` prints, as `Unseal Key 1: …`, if the text is that.
pub(super) fn keys(text: &str) -> Option<Vec<Written<'_>>> {
    fn key(line: &str) -> Option<Written<'_>> {
        let (label, value) = line.split_once(':')?;
        let label = label
            .trim()
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
        let is_key = ["unseal key", "recovery key"]
            .iter()
            .any(|name| label.eq_ignore_ascii_case(name));
        is_key.then(|| Written {
            text: line,
            x: None,
            values: Values::Picked(vec![value.trim()]),
            is_printed: false,
        })
    }
    Some(text.split('\n').filter_map(key).collect()).filter(|keys: &Vec<_>| !keys.is_empty())
}

fn is_hex(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The length of the shares that are base64 though they look like hex, as a short one may.
pub(super) fn base64_length(shares: &[Written]) -> Option<usize> {
    let cells = || shares.iter().flat_map(Written::cells).map(bare);
    let others = || cells().filter(|cell| !is_hex(cell));
    others()
        .next()
        .filter(|_| 2 * others().count() >= shares.len())
        .map(str::len)
}

/// Appends the elements of a share, and returns its x. An error is worded to follow its name.
pub(super) fn read(
    share: &Written,
    base64_length: Option<usize>,
    spelling: Spelling,
    wanted: &Wanted,
    out: &mut Packer,
) -> Result<Natural, String> {
    let mut cells = share.cells().map(bare).filter(|cell| !cell.is_empty());
    let cell = cells
        .next()
        .filter(|_| cells.next().is_none())
        .ok_or(" must be one word of hex or base64")?;
    let mut bytes = Buffer::new(wanted.layout.privacy);
    if is_bytes(cell) {
        python_bytes(cell, spelling, wanted, &mut bytes)?;
    } else if is_hex(cell) && base64_length != Some(cell.len()) {
        hex_bytes(cell, 0, &mut bytes)?;
    } else {
        let room = bytes.grow(base64::decoded_len_estimate(cell.len()));
        let length = BASE64
            .decode_slice(cell, room)
            .map_err(|_| " is neither hex nor base64")?;
        bytes.truncate(length);
    }
    let x = *bytes.last().ok_or(" is empty")?;
    bytes.truncate(bytes.len() - 1);
    append_bytes(bytes, wanted, out).map(|()| u64::from(x).into())
}

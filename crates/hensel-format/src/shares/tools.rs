//! The shares of other software, one file for each.
//!
//! To add a tool, give it a preset with a [`ShareLayout`], and name it in this file.

pub(crate) mod gfshare;
pub(crate) mod mp_spdz;
pub(crate) mod secrets_js;
pub(crate) mod ssss;
pub(crate) mod vault;

use bytes::Bytes;
use hensel_code::ShareLayout;
use hensel_ring::Natural;

use super::found::{Findings, Found};
use super::style::{Spelling, Style};
use crate::buffer::Buffer;
use crate::value::layout::Layout;
use crate::value::packed::Packer;

/// A word with this many hex digits is taken for a share, however mistyped, and not for prose.
const TELLING_DIGITS: usize = 12;

/// A share that a line holds: the text before it, and then its x and hex digits or its fault.
pub(super) type Row<'a> = (&'a str, Result<(Natural, &'a str), String>);

/// The shares of `text`, if `tool` has rows that only its own file can read.
///
/// Lines that hold nothing like a share are skipped, since the tools print prompts and titles.
pub(crate) fn read_rows(text: &str, tool: ShareLayout, layout: &Layout) -> Option<Findings> {
    let read_row = match tool {
        ShareLayout::Ssss => ssss::read_row,
        ShareLayout::SecretsJs => secrets_js::read_row,
        _ => return None,
    };
    let mut findings = Findings::default();
    findings.style.spelling = Spelling::Hex;
    for (number, line) in (1..).zip(text.lines()) {
        let line = line.trim();
        let is_list = line.contains(['"', '\'']) && line.contains(',');
        let items = line
            .split(|c| is_list && c == ',')
            .filter(|_| !line.starts_with('#'));
        let items = items.map(|item| item.trim_matches([' ', '"', '\'', '[', ']', ',']));
        let rows =
            Vec::from_iter(items.filter_map(|item| row_in(item, read_row, &mut findings.style)));
        let count = rows.len();
        for (before, content) in rows {
            let label = match before.trim().trim_end_matches(':').trim_end() {
                _ if count > 1 => format!("share number {}", findings.all.len() + 1),
                label if label.is_empty() || is_like_share(label) => format!("line {number}"),
                label => label.to_owned(),
            };
            let content = content.and_then(|(x, digits)| Ok((x, elements(digits, layout)?)));
            let line = Some(number);
            findings.all.push(Found {
                label,
                line,
                content,
            });
        }
    }
    Some(findings)
}

fn row_in<'a>(
    item: &'a str,
    read_row: fn(&'a str, &mut Style) -> Option<Row<'a>>,
    style: &mut Style,
) -> Option<Row<'a>> {
    let unreadable = || ("", Err(" is not in the layout of the preset".into()));
    read_row(item, style).or_else(|| is_like_share(item).then(unreadable))
}

fn is_like_share(text: &str) -> bool {
    let digits = |word: &str| word.bytes().filter(u8::is_ascii_hexdigit).count();
    let has_number = |word: &&str| word.contains(|c: char| c.is_ascii_digit());
    (text.split_whitespace().filter(has_number)).any(|word| digits(word) >= TELLING_DIGITS)
}

/// The packed elements that hex digits spell. Spaces between the digits do not count.
fn elements(digits: &str, layout: &Layout) -> Result<Bytes, String> {
    let mut joined = Buffer::new(layout.privacy);
    digits
        .split(' ')
        .for_each(|group| joined.extend(group.as_bytes()));
    let mut bytes = Buffer::zeroed(joined.len() / 2, layout.privacy);
    hex::decode_to_slice(&*joined, &mut bytes).map_err(|error| match error {
        hex::FromHexError::InvalidHexCharacter { index, .. } => {
            format!(" has no hex digit at place {} of its value", index + 1)
        }
        _ => " has an odd number of hex digits".into(),
    })?;
    Ok(Packer::of_size(1, bytes).into_elements("", layout)?.bytes)
}

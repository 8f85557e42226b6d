//! Shares in plain text: the rows of a tool, or any spelling that `hensel-plain` reads.

use hensel_code::ShareLayout;
use hensel_plain::{Content, Wanted, shares};

use super::found::{Findings, Found};
use super::style::{Spelling, Style};
use super::tools;
use crate::code::setting::Setting;
use crate::error::Error;

/// Every share of `text`. With `is_hex`, digits are hex even if no letter is among them.
pub(crate) fn read(
    text: &str,
    setting: &Setting,
    (is_hex, memory): (bool, u64),
    notes: &mut Vec<String>,
) -> Result<Findings, Error> {
    let (scheme, layout) = (setting.scheme().map_err(Error::unplaced)?, &setting.layout);
    let is_readable = |findings: &Findings| findings.all.iter().any(|found| found.content.is_ok());
    let own = scheme
        .layout
        .and_then(|tool| tools::read_rows(text, tool, layout));
    let own = match own.filter(|findings| !findings.all.is_empty()) {
        Some(findings) if is_readable(&findings) => return Ok(findings),
        unreadable => unreadable,
    };
    let wanted = Wanted {
        length: Some(scheme.rules.threshold()),
        is_hex,
        ..Wanted::new(Content::Shares, layout, memory)
    };
    let read = shares::read(text, &wanted, scheme.layout, notes);
    match (read.map(|read| findings(read, text, scheme.layout)), own) {
        (Ok(findings), _) if is_readable(&findings) => Ok(findings),
        (_, Some(unreadable)) => Ok(unreadable),
        (read, None) => Ok(read?),
    }
}

fn findings(read: shares::Shares, text: &str, tool: Option<ShareLayout>) -> Findings {
    let is_vault = tool == Some(ShareLayout::TrailingByte);
    let found = |share: shares::ReadShare| Found {
        label: share.label,
        line: Some(share.line),
        content: match share.content {
            Ok((x, _)) if is_vault && x == 0 => {
                Err(" ends in the byte 0, which is no key's x".into())
            }
            content => content,
        },
    };
    let all = Vec::from_iter(read.all.into_iter().map(found));
    let first = all.iter().find(|found| found.content.is_ok());
    let row = first.and_then(|found| text.lines().nth((found.line? as usize).checked_sub(1)?));
    let mut style = Style::of_row(row.unwrap_or_default(), read.is_bytes);
    if is_vault && row.is_some_and(has_base64) {
        style.spelling = Spelling::Base64;
    }
    Findings { all, style }
}

/// Whether the longest word of a row, which is its key, is base64 and not hex.
fn has_base64(row: &str) -> bool {
    let words = row.split(|c: char| !c.is_ascii_alphanumeric() && !"+/=".contains(c));
    let key = words.max_by_key(|word| word.len()).unwrap_or_default();
    !key.trim_start_matches("0x")
        .bytes()
        .all(|byte| byte.is_ascii_hexdigit())
}

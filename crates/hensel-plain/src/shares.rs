//! Shares in plain text.
//!
//! Reading takes two steps. `rows`, `printed` or `vault` finds the shares in the text, each with its
//! label, its x and its values still as text. Then `values` or `vault` turns those into elements. A
//! share that cannot be read costs no other, and the caller decides what to do about it.

mod header;
mod printed;
mod rows;
mod values;
mod vault;
mod written;

use bytes::Bytes;
use hensel_code::ShareLayout;
use hensel_ring::Natural;
use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::packed::Packer;

use crate::numbers::{Decimals, LEADING_ZEROS};
use crate::text::{joined, refuse_json};
use crate::wanted::Wanted;
use values::Spelling;
use written::Written;

/// One share of an input.
pub struct ReadShare {
    /// What the input calls it, such as `Unseal Key 3`, or else `line 3` or `share number 3`.
    pub label: String,
    /// The line on which it starts.
    pub line: u64,
    /// Its x and its packed elements, or why they cannot be read. That cause is worded to follow a
    /// name for the share, as " is not hex" is.
    pub content: Result<(Natural, Bytes), String>,
}

/// The shares of an input.
#[derive(Default)]
pub struct Shares {
    /// The shares in the order of the input, without those that are marked as erased.
    pub all: Vec<ReadShare>,
    /// Whether values were written as bytes, so that their byte order matters.
    pub is_bytes: bool,
}

/// Reads the shares of `text`. `layout` is that of the preset, if it has one.
///
/// # Errors
/// If the text as a whole is bad, or has no share.
pub fn read(
    text: &str,
    wanted: &Wanted,
    layout: Option<ShareLayout>,
    notes: &mut Vec<String>,
) -> Result<Shares, Problem> {
    refuse_json(text)?;
    let joined = joined(text, wanted.layout.privacy);
    let text = joined.as_ref().map_or(text, |joined| joined.text());
    let is_hex = wanted.is_hex || layout.is_some();
    let wanted = &Wanted { is_hex, ..*wanted };
    let is_vault = layout == Some(ShareLayout::TrailingByte);

    // The text of the shares, where it had to be rewritten.
    let mut copy = Buffer::new(wanted.layout.privacy);
    let keys = is_vault.then(|| vault::labelled_keys(text, notes));
    let mut shares = match (keys.flatten(), printed::start(text, wanted.layout)) {
        (Some(keys), _) => keys,
        (None, Some(start)) => printed::find_all(text, start, wanted.layout, &mut copy, notes)?,
        (None, None) => rows::find_all(text, wanted.layout, is_vault, &mut copy, notes)?,
    };
    if shares.is_empty() {
        let cause = "the input has no share; each row needs an x and then its values";
        return Err(Problem::new(cause));
    }
    let vault = match is_vault {
        true => Some(vault::Keys::survey(&mut shares, wanted, notes)?),
        false => None,
    };

    // A lone bracket is one element if it can be, and otherwise a list of elements.
    let convert = |shares: &[Written]| convert(shares, vault.as_ref(), wanted);
    let faults = |read: &Shares| read.all.iter().filter(|one| one.content.is_err()).count();
    let is_list = |share: &Written| {
        wanted.layout.degree == 1
            || share
                .cells()
                .any(|cell| cell.contains(['[', '(', '\'', '"']))
    };
    let has_brackets = shares.iter().any(|share| share.unwrapped().is_some());
    let unwrap = |share: &Written<'_>| share.unwrapped().is_some_and(|inner| is_list(&inner));
    let mut best = None;
    if !has_brackets || !shares.iter().any(unwrap) {
        best = Some(convert(&shares)?);
    }
    if has_brackets && best.as_ref().is_none_or(|(read, _)| faults(read) > 0) {
        for share in &mut shares {
            *share = share.unwrapped().unwrap_or_else(|| share.clone());
        }
        let other = convert(&shares)?;
        best = best
            .filter(|(read, _)| faults(read) <= faults(&other.0))
            .or(Some(other));
    }
    let (read, remarks) = best.unwrap_or_default();
    notes.extend(remarks);
    Ok(read)
}

/// Turns the values of each share into elements. Also gives the notes on that reading.
fn convert(
    shares: &[Written],
    vault: Option<&vault::Keys>,
    wanted: &Wanted,
) -> Result<(Shares, Vec<String>), Problem> {
    let (mut read, mut notes) = (Shares::default(), Vec::new());
    let mut spelling = Spelling::of(shares, wanted, &mut notes);
    let (mut total, mut seen) = (0, Decimals::default());
    for (index, share) in shares.iter().enumerate() {
        let label = match share.label {
            Some(label) => label.into(),
            None if share.is_printed => format!("share number {}", index + 1),
            None => format!("line {}", share.line),
        };
        let mut out = Packer::new(wanted.layout);
        let x = match (share.x, vault) {
            _ if share.fault.is_some() => Err(share.fault.unwrap_or_default().into()),
            (Some(x), _) => spelling
                .read(share, wanted, &mut seen, &mut out)
                .map(|()| x),
            (None, Some(keys)) => keys.read(share, &spelling, wanted, &mut out),
            (None, None) => Err(" must be a party's number x and then its values".into()),
        };
        total += out.count();
        let fits = wanted.layout.check_memory("shares", total, wanted.memory);
        fits.map_err(|cause| Problem::on_line(share.line, cause))?;
        if x.is_ok() && !out.erasures.is_empty() {
            notes.push(format!(
                "a share is marked as erased, and was left out: {label}"
            ));
            continue;
        }
        let content = match x {
            Ok(_) if out.count() == 0 => {
                Err(" has no value; leave out a missing share, or write ? for it".into())
            }
            x => x.map(|x| (x, out.finish().bytes)),
        };
        let line = share.line;
        read.all.push(ReadShare {
            label,
            line,
            content,
        });
    }
    seen.check()?;
    notes.extend(seen.has_leading_zero.then(|| LEADING_ZEROS.into()));
    notes.extend(spelling.padded_line.map(|line| {
        format!(
            "the hex on line {line} is shorter than that of the others, so it was padded with zeros"
        )
    }));
    read.is_bytes = spelling.has_read_bytes || vault.is_some();
    Ok((read, notes))
}

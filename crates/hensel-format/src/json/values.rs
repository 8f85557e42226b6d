//! The values of the known keys, from JSON whose syntax has been checked.

use bytes::Bytes;
use hensel_code::Radius;

use super::scan::{Scanner, unquote};
use crate::integer::{Integer, NOT_A_NUMBER, leading_decimal, parse_count};
use crate::layout::{Layout, Packed, bad_number};
use crate::listing::Listed;
use crate::text::excerpt;

/// Reads an array of `count` elements, in which `null` is an erasure.
pub(crate) fn vector(
    key: &str,
    json: &str,
    count: Option<usize>,
    layout: &Layout,
    memory: u64,
) -> Result<Packed, String> {
    let count =
        count.ok_or_else(|| bad_number(key, json, "but it must be an array of elements"))?;
    layout.check_count(key, count, memory)?;
    let mut bytes = vec![0; count * layout.size];
    let mut erasures = Vec::new();
    let mut scanner = Scanner::new(json);
    scanner.eat(b'[');
    for (index, slot) in bytes.chunks_exact_mut(layout.size).enumerate() {
        scanner.next_item();
        if scanner.rest().starts_with(b"null") {
            scanner.at += 4;
            erasures.push(index);
        } else {
            element(&mut scanner, layout, slot)
                .map_err(|cause| format!("{key}[{index}]{cause}"))?;
        }
    }
    Ok(Packed {
        bytes: bytes.into(),
        erasures,
    })
}

/// Reads one element into zeroed bytes. An error is worded to follow the element's name.
#[inline]
pub(crate) fn element(
    scanner: &mut Scanner,
    layout: &Layout,
    slot: &mut [u8],
) -> Result<(), String> {
    if !scanner.eat(b'[') {
        if let Some((value, length)) = plain_number(scanner)
            && layout.put_small(slot, value)
        {
            scanner.at += length;
            return Ok(());
        }
        return any_number(scanner, |integer| layout.put_bare(slot, integer));
    }
    let mut index = 0;
    while scanner.next_item() {
        if index == layout.degree {
            return Err(format!(" {}", layout.too_many_coefficients()));
        }
        match plain_number(scanner) {
            Some((value, length)) if value <= layout.max => {
                layout.put(slot, index, value);
                scanner.at += length;
            }
            _ => any_number(scanner, |integer| {
                layout.put_coefficient(slot, index, integer)
            })
            .map_err(|cause| format!("[{index}]{cause}"))?,
        }
        index += 1;
    }
    Ok(())
}

/// The usual case: digits alone that fit 128 bits.
#[inline]
fn plain_number(scanner: &Scanner) -> Option<(u128, usize)> {
    let rest = scanner.rest();
    leading_decimal(rest)
        .filter(|&(_, length)| !matches!(rest.get(length), Some(b'.' | b'e' | b'E')))
}

fn any_number(
    scanner: &mut Scanner,
    store: impl FnOnce(&Integer) -> Result<(), String>,
) -> Result<(), String> {
    let token = scanner.token().map_err(|fault| fault.cause)?;
    let stored = match Integer::parse(unquote(token).trim()) {
        Ok(integer) => store(&integer),
        Err(NOT_A_NUMBER) if token == "null" => {
            Err("but only a whole element can be erased".into())
        }
        Err(reason) => Err(reason.into()),
    };
    stored.map_err(|reason| bad_number("", token, reason))
}

/// The number of items, if `json` is an array.
pub(crate) fn item_count(json: &str) -> Option<usize> {
    let mut scanner = Scanner::new(json);
    scanner
        .eat(b'[')
        .then(|| std::iter::from_fn(|| scanner.next_item().then(|| scanner.token().ok())?).count())
}

pub(crate) fn count(key: &str, json: &str) -> Result<usize, String> {
    parse_count(unquote(json).trim()).map_err(|reason| bad_number(key, json, reason))
}

pub(crate) fn radius(json: &str) -> Result<Radius, String> {
    match unquote(json).trim().to_ascii_lowercase().as_str() {
        "unique" => Ok(Radius::Unique),
        "default" => Ok(Radius::Default),
        "max" => Ok(Radius::Max),
        _ => count("radius", json)
            .map(Radius::Errors)
            .map_err(|cause| cause + "; give a count, unique or max"),
    }
}

/// Reads `list`. `message` reads and pads one entry's message, given its name and its JSON.
pub(crate) fn list(
    json: &str,
    message: impl Fn(&str, &str, Option<usize>) -> Result<Bytes, String>,
) -> Result<Vec<Listed>, String> {
    let mut scanner = Scanner::new(json);
    if !scanner.eat(b'[') {
        return Err(format!(
            "list is {}, but it must be an array of entries",
            excerpt(json)
        ));
    }
    let mut entries = Vec::new();
    while scanner.next_item() {
        let name = format!("list[{}]", entries.len());
        let members = scanner
            .members()
            .map_err(|_| format!("{name} must be an object with a message and errors"))?;
        let member = |key: &str| {
            let mut found = members
                .iter()
                .filter(|span| unquote(&json[span.key.clone()]).eq_ignore_ascii_case(key));
            match (found.next(), found.next()) {
                (Some(span), None) => Ok((&json[span.value.clone()], span.items)),
                (None, _) => Err(format!("{name} has no `{key}`")),
                _ => Err(format!("{name} has `{key}` twice")),
            }
        };
        let (elements, items) = member("message")?;
        entries.push(Listed {
            message: message(&format!("{name}.message"), elements, items)?,
            errors: positions(&format!("{name}.errors"), member("errors")?.0)?,
        });
    }
    Ok(entries)
}

fn positions(key: &str, json: &str) -> Result<Vec<usize>, String> {
    let mut scanner = Scanner::new(json);
    if !scanner.eat(b'[') {
        return Err(bad_number(
            key,
            json,
            "but it must be an array of positions",
        ));
    }
    let mut positions = Vec::new();
    while scanner.next_item() {
        let token = scanner.token().map_err(|fault| fault.cause)?;
        positions
            .push(count("", token).map_err(|cause| format!("{key}[{}]{cause}", positions.len()))?);
    }
    Ok(positions)
}

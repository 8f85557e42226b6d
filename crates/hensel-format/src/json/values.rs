//! The values of the known keys, from JSON whose syntax has been checked.

use hensel_code::Radius;
use hensel_ring::Natural;

use super::scan::{Object, Scanner, Value, unquote, unquote_secret};
use crate::buffer::Buffer;
use crate::quoting::Privacy;
use crate::value::integer::{Integer, NOT_A_NUMBER, leading_decimal, parse_count};
use crate::value::layout::Layout;
use crate::value::packed::{Packed, Packer, SharePacker, ShareTable};

/// Reads an array of elements, in which `null` is an erasure.
pub(crate) fn vector(
    key: &str,
    value: Value,
    layout: &Layout,
    memory: u64,
) -> Result<Packed, String> {
    let count = items(key, value, "elements", layout.privacy)?;
    layout.check_count(key, count, memory)?;
    let mut bytes = Buffer::zeroed(count * layout.size, layout.privacy);
    let mut erasures = Vec::new();
    let mut scanner = Scanner::new(value.json);
    scanner.eat(b'[');
    for (index, slot) in bytes.chunks_exact_mut(layout.size).enumerate() {
        scanner.next_item();
        if is_erased(&mut scanner) {
            erasures.push(index);
        } else {
            element(&mut scanner, layout, slot)
                .map_err(|cause| format!("{key}[{index}]{cause}"))?;
        }
    }
    let bytes = bytes.freeze();
    Ok(Packed { bytes, erasures })
}

/// Reads an array of vectors into one, each padded to `length` elements. `check` judges the number
/// of elements that each has.
pub(crate) fn rows(
    key: &str,
    value: Value,
    layout: &Layout,
    length: usize,
    memory: u64,
    check: impl Fn(usize) -> Result<(), String>,
) -> Result<Packed, String> {
    let count = items(key, value, "arrays of elements", layout.privacy)?;
    if count == 0 {
        return Err(format!("{key} is empty"));
    }
    layout.check_memory(key, count.saturating_mul(length), memory)?;
    let mut bytes = Buffer::zeroed(count * length * layout.size, layout.privacy);
    let mut erasures = Vec::new();
    let mut scanner = Scanner::new(value.json);
    scanner.eat(b'[');
    for (row, slots) in bytes.chunks_exact_mut(length * layout.size).enumerate() {
        scanner.next_item();
        if !scanner.eat(b'[') {
            return Err(format!("{key}[{row}] must be an array of elements"));
        }
        let mut slots = slots.chunks_exact_mut(layout.size);
        let mut index = 0;
        while scanner.next_item() {
            match slots.next() {
                None => drop(scanner.token()),
                Some(_) if is_erased(&mut scanner) => erasures.push(row * length + index),
                Some(slot) => element(&mut scanner, layout, slot)
                    .map_err(|cause| format!("{key}[{row}][{index}]{cause}"))?,
            }
            index += 1;
        }
        check(index).map_err(|cause| format!("{key}[{row}]: {cause}"))?;
    }
    let bytes = bytes.freeze();
    Ok(Packed { bytes, erasures })
}

/// The number of items in the first item of an array of arrays.
pub(crate) fn first_row_length(value: Value) -> Option<usize> {
    let mut scanner = Scanner::new(value.json);
    scanner.eat(b'[').then(|| scanner.token().ok()?.items)?
}

fn items(key: &str, value: Value, of: &str, privacy: Privacy) -> Result<usize, String> {
    value.items.ok_or_else(|| {
        privacy.bad_value(
            key,
            value.json,
            format_args!("but it must be an array of {of}"),
        )
    })
}

#[inline]
fn is_erased(scanner: &mut Scanner) -> bool {
    let found = scanner.rest().starts_with(b"null");
    scanner.at += 4 * usize::from(found);
    found
}

/// Reads one element into zeroed bytes. An error is worded to follow the element's name.
#[inline(always)]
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
        return any_number(scanner, layout, slot, None);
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
            _ => any_number(scanner, layout, slot, Some(index))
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

/// Stores the next value as the coefficient at `index`, or else as a bare integer.
fn any_number(
    scanner: &mut Scanner,
    layout: &Layout,
    slot: &mut [u8],
    index: Option<usize>,
) -> Result<(), String> {
    let token = scanner.token().map_err(|fault| fault.cause)?.json;
    let text = unquote_secret(token);
    if layout.is_wide() && layout.put_digits(slot, index.unwrap_or(0), &text) {
        return Ok(());
    }
    let stored = match (Integer::parse(text.trim()), index) {
        (Ok(integer), Some(index)) => layout.put_coefficient(slot, index, &integer),
        (Ok(integer), None) => layout.put_bare(slot, &integer),
        (Err(NOT_A_NUMBER), _) if token == "null" => {
            Err("but only a whole element can be erased".into())
        }
        (Err(reason), _) => Err(reason.into()),
    };
    stored.map_err(|reason| layout.privacy.bad_value("", token, reason))
}

pub(crate) fn count(key: &str, json: &str) -> Result<usize, String> {
    parse_count(unquote(json).trim()).map_err(|reason| Privacy::Open.bad_value(key, json, reason))
}

/// Reads the x of a share. A share that lost its x has a value there, so it is never quoted.
pub(crate) fn party(key: &str, json: &str) -> Result<Natural, String> {
    let integer = Integer::parse(unquote(json).trim()).ok();
    integer
        .and_then(|integer| integer.to_natural())
        .ok_or_else(|| format!("{key} must be a party's number: a positive integer"))
}

pub(crate) fn radius(json: &str) -> Result<Radius, String> {
    match unquote(json).trim().to_ascii_lowercase().as_str() {
        "unique" => Ok(Radius::Unique),
        "default" => Ok(Radius::Default),
        "max" => Ok(Radius::Max),
        "nearest" => Ok(Radius::Nearest),
        _ => count("radius", json)
            .map(Radius::Errors)
            .map_err(|cause| cause + "; give a count, unique, max or nearest"),
    }
}

/// An object in an array, with the name that errors give it.
pub(crate) struct Item<'a> {
    pub name: String,
    object: Object<'a>,
}

impl<'a> Item<'a> {
    /// The name and the value of a member, if the object has it.
    pub fn get(&self, key: &str) -> Result<Option<(String, Value<'a>)>, String> {
        let name = &self.name;
        let value = self
            .object
            .get(key)
            .map_err(|cause| format!("{name}{cause}"))?;
        Ok(value.map(|value| (format!("{name}.{key}"), value)))
    }

    pub fn require(&self, key: &str) -> Result<(String, Value<'a>), String> {
        self.get(key)?
            .ok_or_else(|| format!("{} has no `{key}`", self.name))
    }

    /// A member that is an array of numbers, each read by `read`.
    pub fn numbers<T>(
        &self,
        key: &str,
        read: impl Fn(&str, &str) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let (name, value) = self.require(key)?;
        let count = items(&name, value, "numbers", Privacy::Open)?;
        let mut scanner = Scanner::new(value.json);
        scanner.eat(b'[');
        let number = |index| {
            scanner.next_item();
            let token = scanner.token().map_err(|fault| fault.cause)?;
            read("", token.json).map_err(|cause| format!("{name}[{index}]{cause}"))
        };
        (0..count).map(number).collect()
    }
}

/// Reads an array of objects, each of which has `what`.
pub(crate) fn objects<T>(
    key: &str,
    value: Value,
    what: &str,
    privacy: Privacy,
    mut read: impl FnMut(Item) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let count = items(key, value, "objects", privacy)?;
    let mut scanner = Scanner::new(value.json);
    scanner.eat(b'[');
    let object = |index| {
        scanner.next_item();
        let name = format!("{key}[{index}]");
        let members = scanner
            .members()
            .map_err(|_| format!("{name} must be an object with {what}"))?;
        let object = Object {
            text: value.json,
            members: &members,
        };
        read(Item { name, object })
    };
    (0..count).map(object).collect()
}

/// Reads `[{"x": 1, "y": [17, 4]}, …]`. A `y` that is no array is one element.
pub(crate) fn shares(value: Value, layout: &Layout, memory: u64) -> Result<ShareTable, String> {
    let mut table = SharePacker::new(layout);
    objects("shares", value, "x and y", layout.privacy, |share| {
        let count = share.get("y")?.and_then(|(_, y)| y.items);
        layout.check_memory("shares", table.values.count() + count.unwrap_or(1), memory)?;
        let x = self::share(&share, layout, &mut table.values)?;
        let closed = table.close(x, || share.name.clone());
        closed.map_err(|cause| format!("{}{cause}", share.name))
    })?;
    Ok(table.finish())
}

/// Appends the elements of one such object, and returns its x.
pub(crate) fn share(item: &Item, layout: &Layout, out: &mut Packer) -> Result<Natural, String> {
    let (name, x) = item.require("x")?;
    let x = party(&name, x.json)?;
    let (name, y) = item.require("y")?;
    append(&name, y, layout, out).map(|()| x)
}

fn append(key: &str, value: Value, layout: &Layout, out: &mut Packer) -> Result<(), String> {
    let mut scanner = Scanner::new(value.json);
    scanner.eat(b'[');
    let count = value.items.unwrap_or(1);
    out.bytes.with_room(count * layout.size);
    for index in 0..count {
        scanner.next_item();
        if is_erased(&mut scanner) {
            out.erase();
        } else {
            element(&mut scanner, layout, out.slot())
                .map_err(|cause| format!("{key}[{index}]{cause}"))?;
        }
    }
    Ok(())
}

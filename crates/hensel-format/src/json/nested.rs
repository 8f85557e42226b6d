//! Arrays of arrays whose lengths vary, and arrays of real numbers.

use super::scan::{Scanner, Value, unquote};
use crate::quoting::Privacy;

/// Calls `read` with each item of an array, and returns their number.
///
/// An error, here and from `read`, is worded to follow the array's name: `[3] is null, but …`.
pub(crate) fn for_each_item<'a>(
    array: Value<'a>,
    content: &str,
    mut read: impl FnMut(Value<'a>) -> Result<(), String>,
) -> Result<usize, String> {
    let count = array.items.ok_or_else(|| {
        let reason = format_args!("but it must be an array of {content}");
        Privacy::Open.bad_value("", array.json, reason)
    })?;
    let mut scanner = Scanner::new(array.json);
    scanner.eat(b'[');
    for index in 0..count {
        scanner.next_item();
        let item = scanner.token().map_err(|fault| fault.cause)?;
        read(item).map_err(|cause| format!("[{index}]{cause}"))?;
    }
    Ok(count)
}

/// Appends the finite numbers of an array to `out`, and returns their count.
pub(crate) fn append_reals(array: Value, out: &mut Vec<f64>) -> Result<usize, String> {
    for_each_item(array, "numbers", |item| {
        out.push(real(item.json)?);
        Ok(())
    })
}

/// Reads a finite number, which may be in quotes.
pub(crate) fn real(json: &str) -> Result<f64, String> {
    let number = unquote(json).trim().parse::<f64>().ok();
    (number.filter(|number| number.is_finite()))
        .ok_or_else(|| Privacy::Open.bad_value("", json, "but it must be a finite number"))
}

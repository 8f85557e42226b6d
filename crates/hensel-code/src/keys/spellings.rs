//! Values of keys that are written as text in every front end.

use crate::Error;
use crate::options::{MAX_LENGTH, Points, invalid};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, GaloisRing, Vector};

/// The element that `x^11` or `x**11` stands for, reduced by the modulus. Elements in data are never
/// reduced, but γ is often written this way.
pub fn power_of_x(text: &str, ring: &GaloisRing) -> Option<Element> {
    let rest = text.trim().strip_prefix(['x', 'X'])?.trim_start();
    let exponent = rest.strip_prefix('^').or(rest.strip_prefix("**"))?;
    Some((ring.element(&[0, 1]).ok()?).pow(exponent.trim().parse().ok()?))
}

/// The points that a name or a range of numbers stands for, or `None` if `text` is neither.
///
/// `a..=b` includes b. Languages differ on `a..b`, so `length` decides whether it does.
pub fn spelled_points(
    text: &str,
    ring: &GaloisRing,
    length: Option<usize>,
) -> Result<Option<Points>, Error> {
    let text = text.trim().to_ascii_lowercase();
    let inner = text.trim_matches(['[', ']']);
    let (start, end) = match (text.as_str(), inner.split_once("..")) {
        ("powers" | "default", _) => return Ok(Some(Points::Powers)),
        ("subgroup", _) => return Ok(Some(Points::Subgroup)),
        ("parties", _) => return Ok(Some(Points::Parties)),
        (_, Some(range)) => range,
        _ => return Ok(None),
    };
    let number = |text: &str| text.trim().parse::<u64>().ok().map(u128::from);
    let (Some(first), Some(last)) = (number(start), number(end.trim_start_matches('='))) else {
        return Ok(None);
    };
    let count = match length.map(|n| n as u128) {
        _ if end.starts_with('=') => (last + 1).saturating_sub(first),
        Some(n) if first + n == last || first + n == last + 1 => n,
        Some(n) => return invalid(format!("the range {inner} does not have n = {n} points")),
        None => {
            return invalid(format!(
                "the range {inner} may or may not include {last}; give n, or write {first}..={last}"
            ));
        }
    };
    let ops = arithmetic(ring);
    let largest = u128::try_from(ops.group_order()).unwrap_or(u128::MAX);
    if count == 0 || count > MAX_LENGTH as u128 || first + count - 1 > largest {
        return invalid(format!(
            "points must be from 1 to 2^24 numbers of at most {largest} in {ring:#}, unlike {inner}"
        ));
    }
    let points = ops.from_digits(first..first + count);
    Ok(Some(Points::Explicit(Vector::wrap(ring, points))))
}

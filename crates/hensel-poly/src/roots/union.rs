//! The maximal cosets in a union of cosets that may overlap.

use hensel_arith::{Arithmetic, Buf};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Disjoint cosets with the same union, no q of which make up a larger one. Each is a center, whose
/// coefficients are then below p^precision, and a precision.
pub(super) fn maximal(ops: &Arithmetic, cosets: Vec<(Buf, u32)>) -> Vec<(Buf, u32)> {
    let order = usize::try_from(ops.field().group_order() + 1u8).unwrap_or(usize::MAX);
    let mut levels: BTreeMap<u32, HashSet<Buf>> = BTreeMap::new();
    for (center, precision) in cosets {
        let center = truncated(ops, &center, precision);
        levels.entry(precision).or_default().insert(center);
    }
    // From the smallest cosets up, each complete family adds its parent.
    for precision in (1..=ops.size().precision()).rev() {
        let mut families: HashMap<Buf, usize> = HashMap::new();
        for center in levels.get(&precision).into_iter().flatten() {
            *families
                .entry(truncated(ops, center, precision - 1))
                .or_default() += 1;
        }
        for (parent, _) in families.into_iter().filter(|&(_, size)| size == order) {
            levels.entry(precision - 1).or_default().insert(parent);
        }
    }
    let is_maximal = |&(center, precision): &(&Buf, u32)| {
        let mut larger = levels.range(..precision);
        !larger.any(|(&level, centers)| centers.contains(&truncated(ops, center, level)))
    };
    let all = (levels.iter())
        .flat_map(|(&precision, centers)| centers.iter().map(move |center| (center, precision)));
    let kept = all.filter(is_maximal);
    Vec::from_iter(kept.map(|(center, precision)| (center.clone(), precision)))
}

/// The element with its coefficients reduced modulo p^precision.
fn truncated(ops: &Arithmetic, element: &Buf, precision: u32) -> Buf {
    match precision {
        0 => ops.zero(),
        _ if precision == ops.size().precision() => element.clone(),
        _ => {
            let high = ops.shift_down(element, precision);
            ops.sub(element, &ops.mul(&ops.prime_power(precision), &high))
        }
    }
}

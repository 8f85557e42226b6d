//! Bounds on the size of a list. Each is `None` where its hypotheses fail.
//!
//! A radius is inclusive. The code has N surviving blocks of m symbols, dimension k and distance d, and
//! t is N − radius. The folded bounds hold within the radius ρ_b·N of [`folded_radius`].
//!
//! ```
//! use hensel_verify::{Reach, bounds};
//!
//! let reach = Reach::new(255, 1, 64)?;
//! assert_eq!(bounds::johnson(&reach, 115), Some(5));
//! assert_eq!(bounds::johnson(&reach, 129), None);
//! # Ok::<(), hensel_verify::Error>(())
//! ```

use crate::Fraction;
use crate::fraction::exact;
use hensel_code::Reach;
use num_rational::BigRational;

/// The Johnson bound: if t² > N(N − d), at most N(t − N + d)/(t² − N(N − d)), and at most N.
pub fn johnson(reach: &Reach, radius: usize) -> Option<usize> {
    let blocks = reach.blocks() as u128;
    let overlap = blocks - reach.distance() as u128;
    let agreement = blocks.checked_sub(radius as u128)?;
    let margin = agreement.pow(2).checked_sub(blocks * overlap)?;
    // Only a positive margin gives a bound, and then the agreement exceeds the overlap.
    let bound = (blocks * agreement.saturating_sub(overlap)).checked_div(margin)?;
    Some(bound.min(blocks) as usize)
}

/// The bound for codewords on one line: the least b with radius < bd/(b + 1). The inequality must be strict.
pub fn line(reach: &Reach, radius: usize) -> Option<usize> {
    let distance = reach.distance();
    distance.checked_div(distance.checked_sub(radius)?)
}

/// The radius ρ_b·N = b/(b + 1)·(N − k/(m − b + 1)), for a window 1 ≤ b ≤ m. It may be negative.
pub fn folded_radius(reach: &Reach, window: usize) -> Option<Fraction> {
    (1..=reach.fold()).contains(&window).then(|| {
        let slack = exact(reach.blocks()) - exact(reach.dimension()) / shifts(reach, window);
        Fraction(slack * exact(window) / exact(window + 1))
    })
}

/// The bound for codewords in an affine free module of rank s: (b − 1)s + 1, for the least b > s with
/// radius ≤ ρ_b·N.
pub fn module(reach: &Reach, radius: usize, rank: usize) -> Option<usize> {
    let window = least_window(reach, radius, rank.checked_add(1)?)?;
    (window - 1).checked_mul(rank)?.checked_add(1)
}

/// The bound (b − 1)² + 1, for the least b with radius ≤ ρ_b·N.
pub fn quadratic(reach: &Reach, radius: usize) -> Option<usize> {
    module(reach, radius, folded(reach, radius)? - 1)
}

/// The bound L, for the least L with radius ≤ ρ_L·N.
pub fn folded(reach: &Reach, radius: usize) -> Option<usize> {
    least_window(reach, radius, 1)
}

/// The least of the bounds that hold for every list at this radius.
pub fn list_bound(reach: &Reach, radius: usize) -> Option<usize> {
    let unique = (radius <= reach.unique()).then_some(1);
    [unique, johnson(reach, radius), folded(reach, radius)]
        .into_iter()
        .flatten()
        .min()
}

/// m − b + 1, the number of places for a window in a block.
pub(crate) fn shifts(reach: &Reach, window: usize) -> BigRational {
    exact(reach.fold() - window + 1)
}

/// The least b from `start` on with radius ≤ ρ_b·N.
fn least_window(reach: &Reach, radius: usize, start: usize) -> Option<usize> {
    let at = |window| folded_radius(reach, window);
    // ρ_b is concave in b, so it rises up to its maximum, and bisection works on both steps.
    let peak = least(start, reach.fold(), |window| at(window + 1) <= at(window))?;
    least(start, peak, |window| at(window) >= Some(radius.into()))
}

/// The least number in `low..=high` that passes `test`, which must be monotone from false to true.
pub(crate) fn least(low: usize, high: usize, test: impl Fn(usize) -> bool) -> Option<usize> {
    (low <= high && test(high)).then(|| hensel_code::plan::least(low, high, test))
}

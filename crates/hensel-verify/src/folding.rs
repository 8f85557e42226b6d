//! The parameters that bring a folded code within a given gap of capacity.

use crate::Fraction;
use crate::bounds::least;
use crate::fraction::exact;
use hensel_code::{Error, Reach};
use hensel_ring::RingSize;

/// The largest fold: the longest code as a single block.
const MAX_FOLD: usize = hensel_code::plan::MAX_LENGTH;

/// A fold m and a window s whose radius ρ_s = s/(s + 1)·(1 − mR/(m − s + 1)) is at least 1 − R − ε.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folding {
    fold: usize,
    window: usize,
    radius: Fraction,
    johnson_suffices: bool,
}

impl Folding {
    /// The least fold for a rate R and a gap ε, with the least window for that fold.
    ///
    /// Both must be positive, with R + ε < 1. A gap that needs a fold beyond the longest code is
    /// refused.
    pub fn least(rate: &Fraction, gap: &Fraction) -> Result<Self, Error> {
        let refuse = |message| Err(Error::InvalidInput(message));
        let (Fraction(rate), Fraction(gap), one) = (rate, gap, &exact(1));
        if *rate <= exact(0) || rate >= one {
            return refuse(format!("the rate is {rate}, but must be between 0 and 1"));
        }
        let capacity = one - rate;
        if *gap <= exact(0) || *gap >= capacity {
            return refuse(format!(
                "the gap is {gap}, but must be between 0 and 1 − rate = {capacity}"
            ));
        }

        // 1 − R − ρ_s = (1 − R)/(s + 1) + sR(s − 1)/((s + 1)(m − s + 1)). This must be at most ε, so
        // the first term must be below ε, and `room` is the difference times s + 1. The least fold
        // that makes the second term fit is convex in s, so bisection finds its minimum.
        let room = |window: usize| gap * exact(window + 1) - &capacity;
        let fold_for = |window: usize| match window {
            1 => exact(1),
            _ => exact(window - 1) * (one + rate * exact(window) / room(window)),
        };
        let has_room = |window| room(window) > exact(0) || (window == 1 && room(1) == exact(0));
        let found = least(1, MAX_FOLD, has_room).and_then(|first| {
            let best = least(first, MAX_FOLD, |s| fold_for(s + 1) >= fold_for(s))?;
            let fold = least(1, MAX_FOLD, |fold| exact(fold) >= fold_for(best))?;
            Some((fold, least(first, best, |s| fold_for(s) <= exact(fold))?))
        });
        let Some((fold, window)) = found else {
            return refuse(format!(
                "the gap is too small: its fold would exceed {MAX_FOLD}, the longest code"
            ));
        };
        let slack = one - rate * exact(fold) / exact(fold - window + 1);
        Ok(Self {
            fold,
            window,
            radius: Fraction(slack * exact(window) / exact(window + 1)),
            johnson_suffices: (rate + gap).pow(2) > *rate,
        })
    }

    /// The fold m.
    pub fn fold(&self) -> usize {
        self.fold
    }

    /// The window s.
    pub fn window(&self) -> usize {
        self.window
    }

    /// The radius ρ_s, as a fraction of the blocks.
    pub fn radius(&self) -> &Fraction {
        &self.radius
    }

    /// The most codewords within that radius of any word.
    pub fn list_bound(&self) -> usize {
        self.window
    }

    /// Whether 1 − R − ε is below the Johnson radius 1 − √R, so that an unfolded code reaches it.
    pub fn johnson_suffices(&self) -> bool {
        self.johnson_suffices
    }
}

/// The least degree ℓ at which GR(prime^a, ℓ) has `length` powers of γ: prime^ℓ > length.
pub fn least_degree(prime: u64, length: usize) -> Result<usize, Error> {
    RingSize::new(prime, 1, 1)?;
    Reach::new(length, 1, 1)?;
    Ok((length as u64).ilog(prime) as usize + 1)
}

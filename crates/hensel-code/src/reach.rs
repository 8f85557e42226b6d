//! The radii that each decoder reaches, in exact integers.

use crate::Error;
use crate::options::check_shape;
use std::fmt;
use std::str::FromStr;

/// The effort that the default radius may take.
const DEFAULT_MULTIPLICITY: usize = 4;
const DEFAULT_Y_DEGREE: usize = 32;
const DEFAULT_WINDOW: usize = 16;

/// How many wrong blocks to allow among those that are not erased, inclusive.
///
/// The named radii are worked out for each word, since erasures change them. It parses from a
/// number, `unique`, `default`, `max` or `nearest`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Radius {
    /// This many.
    Errors(usize),
    /// [`Reach::unique`].
    Unique,
    /// [`Reach::default_radius`].
    #[default]
    Default,
    /// [`Reach::max`].
    Max,
    /// The entries with the fewest errors. The search goes to [`Reach::unique`], and on through each
    /// larger radius whose [`Reach::chance`] is at most 10^−6, for 10 estimated seconds or the
    /// limit on work if one was given.
    ///
    /// Past the unique radius, errors that an adversary chose can make another message the nearest.
    /// A fixed radius lists both.
    Nearest,
}

impl Radius {
    /// The most [`Reach::chance`] of a radius that `Nearest` searches past the unique one.
    pub const NEAREST_CHANCE: f64 = 1e-6;
}

impl From<usize> for Radius {
    fn from(errors: usize) -> Self {
        Self::Errors(errors)
    }
}

impl FromStr for Radius {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "unique" => Ok(Self::Unique),
            "default" => Ok(Self::Default),
            "max" => Ok(Self::Max),
            "nearest" => Ok(Self::Nearest),
            number => number.parse().map(Self::Errors).map_err(|_| {
                let shown: String = text.chars().take(40).collect();
                Error::InvalidInput(format!(
                    "radius {shown:?} is not a number of errors, unique, default, max or nearest"
                ))
            }),
        }
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Errors(errors) => errors.fmt(f),
            Self::Unique => f.pad("unique"),
            Self::Default => f.pad("default"),
            Self::Max => f.pad("max"),
            Self::Nearest => f.pad("nearest"),
        }
    }
}

/// The least effort that reaches a radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// At most one codeword is close.
    Unique,
    /// Messages are constants, so the symbols are counted.
    Vote,
    /// Guruswami–Sudan, on the unfolded code.
    GuruswamiSudan {
        /// The order to which Q(X, Y) vanishes at each symbol.
        multiplicity: usize,
        /// The degree of Q in Y, which bounds the list over the residue field.
        y_degree: usize,
    },
    /// Wu's rational interpolation, on the unfolded code.
    Wu {
        /// The order to which Q(X, Y) vanishes at each point.
        multiplicity: usize,
        /// The degree of Q in Y, which bounds the list over the residue field.
        y_degree: usize,
    },
    /// The search for error locators.
    Locator {
        /// That of the space of locators. The search is exponential in it.
        dimension: usize,
    },
    /// The linear-algebraic decoder of a folded code.
    Folded {
        /// Neighbouring symbols in each constraint.
        window: usize,
        /// The least degree D of the coefficients of the equation that is sure to suffice.
        degree: usize,
    },
}

/// The radii of a code with a given number of surviving blocks. They do not depend on the ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reach {
    blocks: usize,
    fold: usize,
    dimension: usize,
}

/// The least value in `low..end` that passes a monotone test, or `end`.
pub fn least(mut low: usize, mut end: usize, passes: impl Fn(usize) -> bool) -> usize {
    while low < end {
        let middle = low + (end - low) / 2;
        if passes(middle) {
            end = middle
        } else {
            low = middle + 1
        }
    }
    low
}

impl Reach {
    /// For `blocks` blocks of `fold` symbols, and messages of `dimension` coefficients.
    pub fn new(blocks: usize, fold: usize, dimension: usize) -> Result<Self, Error> {
        check_shape(blocks.saturating_mul(fold.max(1)), dimension, fold)?;
        Ok(Self {
            blocks,
            fold,
            dimension,
        })
    }

    /// N.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// m.
    pub fn fold(&self) -> usize {
        self.fold
    }

    /// k.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The minimum distance in blocks, N − ⌈k/m⌉ + 1.
    pub fn distance(&self) -> usize {
        self.capacity() + 1
    }

    /// N − ⌈k/m⌉, the largest radius at which the agreeing symbols still fix a message.
    pub fn capacity(&self) -> usize {
        self.blocks - self.dimension.div_ceil(self.fold)
    }

    /// Refuses a radius beyond [`capacity`](Self::capacity), where no decoder can list the messages.
    pub fn check_capacity(&self, radius: usize) -> Result<(), Error> {
        let (blocks, max) = (self.blocks, self.capacity());
        if radius <= max {
            return Ok(());
        }
        let message = format!(
            "radius {radius} leaves fewer than k right symbols in {blocks} blocks; the largest is {max}"
        );
        Err(Error::radius_too_large(message, max))
    }

    /// The largest radius for words with common errors: N − k, or `max` for a folded code.
    #[doc(hidden)]
    pub fn largest_joint(&self) -> usize {
        match self.fold {
            1 => self.capacity(),
            _ => self.max(),
        }
    }

    /// The largest radius below half the distance.
    pub fn unique(&self) -> usize {
        self.capacity() / 2
    }

    /// The largest radius at which T agreeing symbols satisfy T² > n(k − 1).
    pub fn johnson(&self) -> usize {
        let symbols = (self.length() as u64 * (self.dimension as u64 - 1)).isqrt() as usize + 1;
        self.blocks - symbols.div_ceil(self.fold)
    }

    /// The largest radius that multiplicity ≤ 4 and Y-degree ≤ 32, or window ≤ 16, reach; for
    /// k = 1, [`max`](Self::max).
    pub fn default_radius(&self) -> usize {
        let radii =
            (1..=DEFAULT_MULTIPLICITY).filter_map(|r| self.counted_radius(r, DEFAULT_Y_DEGREE));
        radii.fold(self.window_radius_up_to(DEFAULT_WINDOW), usize::max)
    }

    /// The largest radius that the theory guarantees. It is often too costly to use.
    pub fn max(&self) -> usize {
        self.johnson().max(self.window_radius_up_to(self.fold))
    }

    /// The radius as a number. A given number is returned as it is, even beyond `max`. `Nearest`
    /// depends on the word, and gives the radius that its search always reaches.
    pub fn resolve(&self, radius: Radius) -> usize {
        match radius {
            Radius::Errors(errors) => errors,
            Radius::Unique | Radius::Nearest => self.unique(),
            Radius::Default => self.default_radius(),
            Radius::Max => self.max(),
        }
    }

    /// The largest radius that Guruswami–Sudan reaches with this multiplicity, if it is positive.
    pub fn radius_at_multiplicity(&self, multiplicity: usize) -> Option<usize> {
        // Beyond n·k every multiplicity reaches the Johnson radius.
        let multiplicity = multiplicity.min(self.length().saturating_mul(self.dimension));
        self.counted_radius(multiplicity, usize::MAX)
            .filter(|_| multiplicity > 0)
    }

    /// The largest radius that this window reaches, if it reaches any.
    pub fn radius_at_window(&self, window: usize) -> Option<usize> {
        let degree = self.window_degree(window)?;
        self.blocks
            .checked_sub((degree + self.dimension - 1) / (self.fold - window + 1) + 1)
    }

    /// The least effort that reaches a radius, or `None` beyond [`max`](Self::max).
    pub fn method(&self, radius: usize) -> Option<Method> {
        if radius <= self.unique() {
            return Some(Method::Unique);
        }
        let window = self.least_window(radius, self.fold);
        match window.filter(|_| self.dimension > 1) {
            Some(window) => Some(Method::Folded {
                window,
                degree: self.window_degree(window)?,
            }),
            None => self.unfolded_method(radius),
        }
    }

    /// A vote, or Guruswami–Sudan with the least multiplicity and then the least Y-degree.
    pub fn unfolded_method(&self, radius: usize) -> Option<Method> {
        if radius > self.johnson() {
            return None;
        }
        if self.dimension == 1 {
            return Some(Method::Vote);
        }
        let symbols = (self.blocks - radius) * self.fold;
        let multiplicity = self.least_multiplicity(symbols);
        let y_degree = least(0, usize::MAX, |y_degree| {
            self.has_surplus(symbols, multiplicity, y_degree)
        });
        Some(Method::GuruswamiSudan {
            multiplicity,
            y_degree,
        })
    }

    fn length(&self) -> usize {
        self.blocks * self.fold
    }

    fn window_degree(&self, window: usize) -> Option<usize> {
        let constraints = self.blocks * (self.fold.checked_sub(window)? + 1);
        Some((constraints + 1).checked_sub(self.dimension)? / (window + 1)).filter(|_| window > 0)
    }

    /// The least window from 2 to `limit` that reaches a radius. The agreeing blocks must hold k
    /// windows, which ends the search within O(√n) steps whatever the fold.
    pub fn least_window(&self, radius: usize, limit: usize) -> Option<usize> {
        let agreement = self.blocks.checked_sub(radius)?;
        let mut windows = (2..=limit.min(self.fold))
            .take_while(|window| agreement * (self.fold - window + 1) >= self.dimension);
        windows.find(|&window| self.radius_at_window(window) >= Some(radius))
    }

    fn window_radius_up_to(&self, limit: usize) -> usize {
        least(self.unique() + 1, self.distance(), |radius| {
            self.least_window(radius, limit).is_none()
        }) - 1
    }

    fn counted_radius(&self, multiplicity: usize, y_degree: usize) -> Option<usize> {
        let first = self.blocks - self.johnson();
        let suffices = |agreement| {
            self.dimension == 1 || self.has_surplus(agreement * self.fold, multiplicity, y_degree)
        };
        self.blocks
            .checked_sub(least(first, self.blocks + 1, suffices))
    }

    /// Whether the monomials of weighted degree below r·T outnumber the n·r(r + 1)/2 constraints.
    fn has_surplus(&self, symbols: usize, multiplicity: usize, y_degree: usize) -> bool {
        let [n, weight, r] =
            [self.length(), self.dimension - 1, multiplicity].map(|value| value as u128);
        let degree = r * symbols as u128;
        let top = (degree.saturating_sub(1) / weight).min(y_degree as u128);
        (top + 1) * (2 * degree - top * weight) > n * r * (r + 1)
    }

    /// With w = k − 1 and ρ = rT mod w, the surplus is (r²(T² − nw) − rw(n − T) + ρ(w − ρ))/2w. The
    /// last term makes it ragged, so bisection only skips the r that its largest value cannot save.
    fn least_multiplicity(&self, symbols: usize) -> usize {
        let [n, weight, t] =
            [self.length(), self.dimension - 1, symbols].map(|value| value as i128);
        let (square, linear) = (t * t - n * weight, weight * (n - t));
        let hopeful =
            |r: usize| r as i128 * (r as i128 * square - linear) + weight * weight / 4 > 0;
        let enough = usize::try_from(linear / square + 1).unwrap_or(usize::MAX);
        let mut multiplicity = 1;
        while multiplicity < enough && !self.has_surplus(symbols, multiplicity, usize::MAX) {
            multiplicity += 1;
            if !hopeful(multiplicity) {
                multiplicity = least(multiplicity, enough, hopeful);
            }
        }
        multiplicity
    }
}

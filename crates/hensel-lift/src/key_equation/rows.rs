//! The space of locators: the polynomials that annihilate every row of syndromes over a field.
//!
//! For d syndromes in a row and a radius τ, it is the set of Λ of degree at most τ with
//! Σ Λ_j·S[u + j] = 0 for each row S and each u < d − τ. Some τ positions cover the errors exactly
//! when it holds their locator ∏(X − x_i).

use hensel_arith::{Arithmetic, Buf, overhead};
use hensel_runtime::checkpoint;

/// A generator Λ. The space of radius τ holds X^i·Λ for each i ≤ τ − `least_radius`.
pub struct Generator {
    /// Λ, constant term first.
    pub polynomial: Buf,
    /// The least radius whose space holds it.
    pub least_radius: usize,
}

/// The spaces of all radii at once. The multiples of the generators are a basis of each.
pub struct LocatorSpace {
    /// The first is monic, and its degree is its least radius. The others have lower degrees than
    /// their least radii.
    generators: Vec<Generator>,
}

/// A former recurrence, kept to cancel the discrepancies of one row.
struct Failed {
    polynomial: Buf,
    /// −1 over its first discrepancy, which is in this row.
    factor: Buf,
    /// The windows up to that discrepancy, inclusive.
    windows: usize,
}

impl LocatorSpace {
    /// Berlekamp–Massey on all rows in turn, as Feng and Tzeng do. The recurrences that it sets
    /// aside complete the last one to a reduced basis. `None` if no recurrence is as short as
    /// `longest`.
    pub fn new(field: &Arithmetic, rows: &[Buf], longest: usize) -> Option<Self> {
        let len = rows.first().map_or(0, Buf::len);
        let mut shortest = field.one();
        let mut failed = Vec::from_iter(rows.iter().map(|_| Failed {
            polynomial: field.zeros(0),
            factor: field.zero(),
            windows: 0,
        }));
        for end in 1..=len {
            checkpoint();
            for (row, failed) in rows.iter().zip(&mut failed) {
                let Some(start) = end.checked_sub(shortest.len()) else {
                    break;
                };
                let discrepancy = field.dot(&shortest, row.slice(start..end));
                if !discrepancy.is_zero() {
                    failed.mend(field, &mut shortest, &discrepancy, start + 1);
                }
            }
            if shortest.len() > longest + 1 {
                return None;
            }
        }
        let first = Generator {
            least_radius: shortest.len() - 1,
            polynomial: shortest,
        };
        let others = failed.into_iter().map(|failed| Generator {
            polynomial: failed.polynomial,
            least_radius: len + 1 - failed.windows,
        });
        let generators = [first].into_iter().chain(others).collect();
        Some(Self { generators })
    }

    /// The time of [`new`](Self::new) for `rows` rows of `len` syndromes.
    pub fn nanos(field: &Arithmetic, rows: usize, len: usize, longest: usize) -> f64 {
        let costs = field.costs();
        let terms = longest.min(len) as f64 / 2.0;
        (rows * len) as f64
            * (overhead::LOCATOR_STEP + terms * (costs.pointwise + 2.0 * costs.scaled))
    }

    /// No fewer positions than this cover the errors.
    pub fn least_degree(&self) -> usize {
        self.generators[0].least_radius
    }

    /// The generators that reach into the space of this radius.
    pub fn generators(&self, radius: usize) -> impl Iterator<Item = &Generator> {
        let reaches = move |generator: &&Generator| generator.least_radius <= radius;
        self.generators.iter().filter(reaches)
    }

    /// The dimension at this radius.
    pub fn dimension(&self, radius: usize) -> usize {
        let multiples = |generator: &Generator| radius + 1 - generator.least_radius;
        self.generators(radius).map(multiples).sum()
    }
}

impl Failed {
    /// Cancels the discrepancy that the recurrence has in the last of its `windows`. If it got
    /// further than this one did, it must grow, and takes this one's place.
    fn mend(
        &mut self,
        field: &Arithmetic,
        recurrence: &mut Buf,
        discrepancy: &Buf,
        windows: usize,
    ) {
        let multiple = field.mul(discrepancy, &self.factor);
        let terms = self.polynomial.len();
        if let Some(shift) = self.windows.checked_sub(windows) {
            let target = recurrence.slice_mut(shift..shift + terms);
            return field.add_scaled(target, &multiple, &self.polynomial);
        }
        let shift = windows - self.windows;
        let mut longer = field.zeros(recurrence.len() + shift);
        longer.set(shift, &*recurrence);
        field.add_scaled(longer.slice_mut(..terms), &multiple, &self.polynomial);
        *self = Self {
            polynomial: std::mem::replace(recurrence, longer),
            factor: field.neg(&field.inverse(discrepancy).expect("it is not zero")),
            windows,
        };
    }
}

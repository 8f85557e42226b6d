//! Points whose coefficients are all 0 or 1, as those of the parties in secret sharing over Z/2^a.
//!
//! If the coefficients of the modulus are 0 and ±1 too, multiplying by such a point takes only
//! additions. This module recognises that case, and gives the loop for each layout of the data:
//!
//! | the data | the loop |
//! |---|---|
//! | one polynomial, at many points | [`BitPoints`], with a point in each lane |
//! | words that each have their own points | [`BitNewton`] |
//! | a column of many words, and one factor | [`Additions`] |

use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_kernel::{BitNewton, BitPoints};

/// A factor whose matrix has a larger entry than this is not worth applying by additions.
const MAX_ENTRY: u64 = 4;

/// Such points, in a ring with coefficients of 4, 8 or 16 bytes.
pub struct PartyPoints {
    /// The ring.
    pub(crate) kernel: BitPoints,
    /// Bit j of each is the point's coefficient of x^j.
    pub(crate) bits: Vec<u32>,
}

impl PartyPoints {
    /// `None` if the ring or some point is of another kind.
    pub fn new(ops: &Arithmetic, points: Span<'_>) -> Option<Self> {
        let size = ops.size();
        let word = ops.coefficient_bytes()?;
        if !size.is_even() || size.is_wide() || word < 4 || size.degree() == 1 {
            return None;
        }
        let bits = |point: Span<'_>| {
            let mut coefficients = point.regroup(word).trimmed().iter().rev();
            coefficients.try_fold(0u32, |higher, coefficient| {
                let (&bit, rest) = coefficient.bytes().split_first()?;
                let is_bit = bit < 2 && rest.iter().all(|&byte| byte == 0);
                Some(higher.checked_mul(2).filter(|_| is_bit)? + u32::from(bit))
            })
        };
        let bits = points.iter().map(bits).collect::<Option<_>>()?;
        // The terms of the modulus can be read only if its growth is finite.
        ops.reduction_growth().is_finite().then_some(())?;
        let mut reduction = [Vec::new(), Vec::new()];
        for (power, coefficient) in ops.reduction_terms() {
            (coefficient.abs() == 1).then_some(())?;
            reduction[usize::from(coefficient < 0)].push(power);
        }
        let kernel = BitPoints {
            isa: ops.isa(),
            precision: size.precision(),
            degree: size.degree(),
            reduction,
        };
        Some(Self { kernel, bits })
    }

    /// The same, but only for coefficients of 128 bits. Their products are slow enough for
    /// additions to pay when words are interpolated.
    pub fn with_long_coefficients(ops: &Arithmetic, points: Span<'_>) -> Option<Self> {
        (ops.size().precision() > u64::BITS).then(|| Self::new(ops, points))?
    }

    /// The kernel that finishes Newton's interpolation, if it takes this degree and modulus.
    pub fn newton(&self) -> Option<BitNewton> {
        let BitPoints {
            isa,
            precision,
            degree,
            reduction: [added, subtracted],
        } = &self.kernel;
        (*degree <= BitNewton::MAX_DEGREE && added.is_empty()).then(|| {
            let modulus = subtracted.iter().map(|power| 1 << power).sum();
            let points = self.bits.iter().map(|&bits| bits as u16).collect();
            BitNewton::new(*isa, *precision, *degree, modulus, points)
        })
    }

    /// Multiplication by point `plus` minus point `minus`, where no `plus` stands for zero. `None` if
    /// that takes too many additions.
    pub fn difference(&self, plus: Option<usize>, minus: usize) -> Option<Additions> {
        let degree = self.kernel.degree;
        let bit = |point: usize, power: usize| {
            i64::from(self.bits[point].checked_shr(power as u32).unwrap_or(0) & 1)
        };
        let coefficient = |power| plus.map_or(0, |plus| bit(plus, power)) - bit(minus, power);
        // Column `from` of the matrix is the factor times x^from.
        let mut column = Vec::from_iter((0..degree).map(coefficient));
        let mut terms = [Vec::new(), Vec::new()];
        for from in 0..degree {
            for (to, &entry) in column.iter().enumerate() {
                let count = Some(entry.unsigned_abs()).filter(|&count| count <= MAX_ENTRY)?;
                terms[usize::from(entry < 0)].extend((0..count).map(|_| (to, from)));
            }
            column.rotate_right(1);
            let top = std::mem::take(&mut column[0]);
            for (powers, sign) in self.kernel.reduction.iter().zip([1, -1]) {
                powers.iter().for_each(|&power| column[power] += sign * top);
            }
        }
        Some(Additions {
            terms,
            degree,
            mask: u128::MAX >> (u128::BITS - self.kernel.precision),
        })
    }
}

/// Multiplication by a fixed element, as a list of additions between coefficients of 128 bits.
pub struct Additions {
    /// Pairs of a coefficient of the product and one of the operand: those to add, and those to subtract.
    terms: [Vec<(usize, usize)>; 2],
    degree: usize,
    /// 2^a − 1.
    mask: u128,
}

impl Additions {
    /// The additions and subtractions for one element.
    pub fn count(&self) -> usize {
        self.terms[0].len() + self.terms[1].len()
    }

    /// Adds the factor times each of `elements` to `sums`.
    pub fn add_product(&self, sums: &mut Buf, elements: &Buf) {
        let sums: &mut [u128] = cast_slice_mut(sums.bytes_mut());
        let elements: &[u128] = cast_slice(elements.span().bytes());
        self.apply(sums, elements, &self.terms[0], u128::wrapping_add);
        self.apply(sums, elements, &self.terms[1], u128::wrapping_sub);
        if self.mask != u128::MAX {
            sums.iter_mut().for_each(|sum| *sum &= self.mask);
        }
    }

    fn apply(
        &self,
        sums: &mut [u128],
        elements: &[u128],
        terms: &[(usize, usize)],
        step: impl Fn(u128, u128) -> u128,
    ) {
        for &(to, from) in terms {
            let pairs = sums
                .chunks_exact_mut(self.degree)
                .zip(elements.chunks_exact(self.degree));
            pairs.for_each(|(sum, element)| sum[to] = step(sum[to], element[from]));
        }
    }
}

//! The modulus of C[x]/(h), whose elements are ℓ neighbouring words of a coefficient ring C: reduction
//! by it, and the matrix of a constant.

use crate::lanes::Lanes;
use crate::sums::{Block, Sums};
use crate::{Isa, Kernels, Word, loops};
use bytemuck::Zeroable;

/// A monic h of degree ℓ, held as x^ℓ mod h.
#[derive(Clone, Debug)]
pub struct Modulus<W> {
    dense: Vec<W>,
    /// The non-zero terms as exponent and coefficient, which is `None` for the usual −1.
    sparse: Vec<(usize, Option<W>)>,
    /// For a small degree, each x^e mod h with e < 2ℓ, and then some zeros.
    powers: Vec<W>,
}

impl<W: Word> Modulus<W> {
    /// From the ℓ coefficients of x^ℓ mod h in a ring with this `one`.
    pub fn new(ring: &impl Kernels<Word = W>, dense: Vec<W>, one: W) -> Self {
        let (degree, minus_one) = (dense.len(), ring.sub(W::zeroed(), one));
        let terms = dense
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, c)| c != W::zeroed());
        let sparse = terms
            .map(|(exponent, c)| (exponent, (c != minus_one).then_some(c)))
            .collect();
        let mut powers = Vec::new();
        if degree <= MAX_TABLED_DEGREE {
            powers.resize(2 * degree * degree + 64 * BLOCK, W::zeroed());
            powers[0] = one;
            for start in (1..2 * degree).map(|exponent| exponent * degree) {
                let top = powers[start - 1];
                powers.copy_within(start - degree..start - 1, start + 1);
                ring.add_scaled(&mut powers[start..start + degree], top, &dense);
            }
        }
        Self {
            dense,
            sparse,
            powers,
        }
    }

    /// ℓ.
    pub fn degree(&self) -> usize {
        self.dense.len()
    }

    /// Whether single products have unrolled code. Secret sharing uses these two rings, on few
    /// elements at a time.
    pub(crate) fn is_unrolled(&self) -> bool {
        size_of::<W>() == 16 && matches!(self.degree(), 4 | 8)
    }

    /// Whether `count` elements are multiplied by a constant faster as pointwise products than
    /// through its matrix, whose short rows would leave lanes of 128-bit words unused.
    pub fn scales_pointwise(&self, isa: Isa, count: usize) -> bool {
        let short_rows =
            size_of::<W>() == 16 && isa.register_bytes() == 32 && (5..12).contains(&self.degree());
        self.is_unrolled() || (short_rows && count >= POINTWISE_FROM)
    }

    /// The coefficients of x^ℓ mod h.
    pub fn dense(&self) -> &[W] {
        &self.dense
    }
}

/// What a ring Z/m offers to its extensions (Z/m)\[x\]/(h) of degree ℓ.
pub trait CoefficientKernels: Kernels {
    /// `dst[i] += a[i]·b[i]` for elements of ℓ words. `a` may be one element for all i.
    fn add_extension_products(
        &self,
        modulus: &Modulus<Self::Word>,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
    );
    /// Writes the ℓ × ℓ matrix whose row j is x^j·c.
    fn multiplication_matrix(
        &self,
        modulus: &Modulus<Self::Word>,
        matrix: &mut [Self::Word],
        c: &[Self::Word],
    );
}

/// Vectors that are summed at a time.
const BLOCK: usize = 4;
/// Fewer elements leave too many lanes of their last vector unused.
const POINTWISE_FROM: usize = 16;
const MAX_TABLED_DEGREE: usize = 16;

/// Transposes the square of words in the first half of `square`, by perfect shuffles.
#[inline(always)]
pub(crate) fn transpose<L: Lanes>(lanes: L, square: &mut [L::Vector]) -> &[L::Vector] {
    let (mut from, mut to) = square[..2 * L::COUNT].split_at_mut(L::COUNT);
    for _ in 0..L::COUNT.ilog2() {
        for i in 0..L::COUNT / 2 {
            (to[2 * i], to[2 * i + 1]) = lanes.zip(from[i], from[i + L::COUNT / 2]);
        }
        std::mem::swap(&mut from, &mut to);
    }
    from
}

/// Leaves a product mod h in its first ℓ planes.
#[inline(always)]
pub(crate) fn reduce<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    product: &mut [L::Vector],
    degree: usize,
) {
    // Planes this close together do not fall on each other, so each term is one independent pass.
    let run = degree - modulus.sparse.last().map_or(0, |&(exponent, _)| exponent);
    let mut end = 2 * degree - 1;
    while end > degree {
        let start = (end - run).max(degree);
        let (lower, tops) = product[..end].split_at_mut(start);
        for &(exponent, coefficient) in &modulus.sparse {
            let pairs = lower[start - degree + exponent..].iter_mut().zip(&*tops);
            if let Some(coefficient) = coefficient {
                let factor = lanes.factor(coefficient);
                for (target, &top) in pairs {
                    *target = lanes.add(*target, lanes.scale(factor, top));
                }
            } else {
                for (target, &top) in pairs {
                    *target = lanes.sub(*target, top);
                }
            }
        }
        end = start;
    }
}

/// Fills the ℓ × ℓ `matrix` with c, x·c, x²·c, … mod h.
#[inline(always)]
pub(crate) fn multiplication_matrix<L: Sums>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    matrix: &mut [L::Word],
    c: &[L::Word],
) {
    let degree = modulus.degree();
    let cheap_products = const { L::COUNT > 1 && (size_of::<L::Word>() < 16 || L::COUNT > 4) };
    if cheap_products && degree <= MAX_TABLED_DEGREE && degree * degree <= 32 * L::COUNT {
        // Row j is Σ c_i·x^(i+j). That is more products, but none waits for the row before.
        for (index, block) in matrix[..degree * degree]
            .chunks_mut(BLOCK * L::COUNT)
            .enumerate()
        {
            let mut sums = Block::<L, BLOCK>::new(lanes);
            for (i, &coefficient) in c.iter().enumerate() {
                let constant = lanes.constant(coefficient);
                let source =
                    &modulus.powers[i * degree + index * BLOCK * L::COUNT..][..BLOCK * L::COUNT];
                sums.grow(
                    #[inline(always)]
                    |j, sum| {
                        lanes.add_multiple(
                            sum,
                            constant,
                            lanes.operand(lanes.load(&source[j * L::COUNT..])),
                        )
                    },
                );
            }
            for (words, sum) in block.chunks_mut(L::COUNT).zip(sums.totals()) {
                lanes.store(words, sum);
            }
        }
        return;
    }
    // Only the low terms of a sparse modulus take part, in whole vectors.
    let used = modulus
        .sparse
        .last()
        .map_or(0, |&(exponent, _)| exponent + 1);
    let used = used.next_multiple_of(L::COUNT).min(degree);
    matrix[..degree].copy_from_slice(c);
    for row in 1..degree {
        let (before, next) = matrix[(row - 1) * degree..].split_at_mut(degree);
        let next = &mut next[..degree];
        next[0] = L::Word::zeroed();
        next[1..].copy_from_slice(&before[..degree - 1]);
        loops::add_scaled(
            lanes,
            &mut next[..used],
            before[degree - 1],
            &modulus.dense()[..used],
        );
    }
}

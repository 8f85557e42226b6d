//! Products in C[x]/(h), whose elements are ℓ neighbouring words of a coefficient ring C.

use crate::lanes::Lanes;
use crate::{Kernels, Word, loops};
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
    pub fn is_unrolled(&self) -> bool {
        size_of::<W>() == 16 && matches!(self.degree(), 4 | 8)
    }

    /// The coefficients of x^ℓ mod h.
    pub fn dense(&self) -> &[W] {
        &self.dense
    }
}

/// Vectors that are summed at a time.
const BLOCK: usize = 4;
const MAX_TABLED_DEGREE: usize = 16;

#[inline(always)]
pub(crate) fn add_products<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    let shared = modulus.is_unrolled() && a.len() == modulus.degree();
    assert!((a.len() == dst.len() || shared) && b.len() == dst.len());
    match modulus.degree() {
        4 if modulus.is_unrolled() => lanes.add_unrolled_products::<4>(modulus, dst, a, b),
        8 if modulus.is_unrolled() => lanes.add_unrolled_products::<8>(modulus, dst, a, b),
        _ => in_planes(lanes, modulus, dst, a, b),
    }
}

/// For lanes of one word, unrolled and without an allocation.
#[inline(always)]
pub(crate) fn one_by_one<L: Lanes, const DEGREE: usize>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    let operands = a
        .as_chunks::<DEGREE>()
        .0
        .iter()
        .cycle()
        .zip(b.as_chunks::<DEGREE>().0);
    for (dst, (a, b)) in dst.as_chunks_mut::<DEGREE>().0.iter_mut().zip(operands) {
        let mut halves = [[lanes.zero(); DEGREE]; 2];
        let product = halves.as_flattened_mut();
        for i in 0..DEGREE {
            for j in 0..DEGREE {
                product[i + j] = lanes.add(
                    product[i + j],
                    lanes.mul(lanes.load(&a[i..]), lanes.load(&b[j..])),
                );
            }
        }
        reduce(lanes, modulus, product, DEGREE);
        for i in 0..DEGREE {
            let sum = lanes.add(lanes.load(&dst[i..]), product[i]);
            lanes.store(&mut dst[i..], sum);
        }
    }
}

/// Multiplies a vector's worth of elements at a time, with one element in each lane.
#[inline(always)]
fn in_planes<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    let (degree, count) = (modulus.degree(), L::COUNT);
    let (tile, wide) = (degree * count, (2 * degree).next_multiple_of(BLOCK));
    // The planes of b have zeros on both sides, so that a block may run over their ends.
    let mut vectors = vec![lanes.zero(); 2 * count + 2 * degree + 2 * BLOCK + wide];
    let (square, rest) = vectors.split_at_mut(2 * count);
    let (factors, product) = rest.split_at_mut(2 * degree + 2 * BLOCK);
    for (dst, (a, b)) in dst.chunks_mut(tile).zip(a.chunks(tile).zip(b.chunks(tile))) {
        for (elements, first) in [(a, 0), (b, degree + BLOCK)] {
            for column in (0..degree).step_by(count) {
                for (row, vector) in square[..count].iter_mut().enumerate() {
                    *vector = lanes.load(elements.get(row * degree + column..).unwrap_or(&[]));
                }
                let planes = &mut factors[first + column..first + degree];
                planes
                    .iter_mut()
                    .zip(transpose(lanes, square))
                    .for_each(|(plane, row)| *plane = *row);
            }
        }
        let (a, b) = factors.split_at(degree);
        for (sums, start) in product
            .as_chunks_mut::<BLOCK>()
            .0
            .iter_mut()
            .zip((0..).step_by(BLOCK))
        {
            let (first, end) = (
                (start + 1usize).saturating_sub(degree),
                degree.min(start + BLOCK),
            );
            let mut block = [lanes.zero(); BLOCK];
            for (&term, window) in a[first..end]
                .iter()
                .rev()
                .zip(b[BLOCK + start + 1 - end..].windows(BLOCK))
            {
                for i in 0..BLOCK {
                    block[i] = lanes.add(block[i], lanes.mul(term, window[i]));
                }
            }
            *sums = block;
        }
        reduce(lanes, modulus, product, degree);
        for column in (0..degree).step_by(count) {
            square
                .iter_mut()
                .zip(&product[column..degree])
                .take(count)
                .for_each(|(row, plane)| *row = *plane);
            for (element, &row) in dst.chunks_mut(degree).zip(transpose(lanes, square)) {
                let words = &mut element[column..];
                lanes.store(words, lanes.add(lanes.load(words), row));
            }
        }
    }
}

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
pub(crate) fn multiplication_matrix<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    matrix: &mut [L::Word],
    c: &[L::Word],
) {
    let degree = modulus.degree();
    if degree <= MAX_TABLED_DEGREE && degree * degree <= 32 * L::COUNT && L::COUNT > 1 {
        // Row j is Σ c_i·x^(i+j). That is more products, but none waits for the row before.
        for (index, block) in matrix[..degree * degree]
            .chunks_mut(BLOCK * L::COUNT)
            .enumerate()
        {
            let mut sums = [lanes.zero(); BLOCK];
            for (i, &coefficient) in c.iter().enumerate() {
                let (factor, source) = (
                    lanes.factor(coefficient),
                    &modulus.powers[i * degree + index * BLOCK * L::COUNT..][..BLOCK * L::COUNT],
                );
                for (j, sum) in sums.iter_mut().enumerate() {
                    *sum = lanes.add(
                        *sum,
                        lanes.scale(factor, lanes.load(&source[j * L::COUNT..])),
                    );
                }
            }
            for (words, sum) in block.chunks_mut(L::COUNT).zip(sums) {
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

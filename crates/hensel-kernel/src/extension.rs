//! Products in C[x]/(h), whose elements are ℓ neighbouring words of a coefficient ring C.

use crate::lanes::Lanes;
use crate::{Word, loops};
use bytemuck::Zeroable;

/// A monic h of degree ℓ, held as x^ℓ mod h.
#[derive(Clone, Debug)]
pub struct Modulus<W> {
    dense: Vec<W>,
    sparse: Vec<(usize, W)>,
}

impl<W: Word> Modulus<W> {
    /// From the ℓ coefficients of x^ℓ mod h.
    pub fn new(dense: Vec<W>) -> Self {
        let terms = dense.iter().copied().enumerate();
        let sparse = terms.filter(|&(_, c)| c != W::zeroed()).collect();
        Self { dense, sparse }
    }

    /// ℓ.
    pub fn degree(&self) -> usize {
        self.dense.len()
    }

    /// The coefficients of x^ℓ mod h.
    pub fn dense(&self) -> &[W] {
        &self.dense
    }

    /// The non-zero terms of x^ℓ mod h, as exponent and coefficient.
    pub fn terms(&self) -> &[(usize, W)] {
        &self.sparse
    }
}

/// Multiplies a vector's worth of elements at a time, with one element in each lane.
#[inline(always)]
pub(crate) fn add_products<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    assert!(a.len() == dst.len() && b.len() == dst.len());
    let degree = modulus.degree();
    let tile = degree * L::COUNT;
    let mut planes = vec![L::Word::zeroed(); 2 * tile];
    let mut vectors = vec![lanes.zero(); 4 * degree];
    let (factors, product) = vectors.split_at_mut(2 * degree);
    let operands = a.chunks(tile).zip(b.chunks(tile));
    for (dst, (a, b)) in dst.chunks_mut(tile).zip(operands) {
        to_planes::<L>(&mut planes[..tile], a, degree);
        to_planes::<L>(&mut planes[tile..], b, degree);
        for (vector, plane) in factors.iter_mut().zip(planes.chunks_exact(L::COUNT)) {
            *vector = lanes.load(plane);
        }
        let (a, b) = factors.split_at(degree);
        multiply_planes(lanes, modulus, product, a, b);
        for (&vector, plane) in product[..degree]
            .iter()
            .zip(planes.chunks_exact_mut(L::COUNT))
        {
            lanes.store(plane, vector);
        }
        let (planes, elements) = planes.split_at_mut(tile);
        for (lane, element) in elements.chunks_exact_mut(degree).enumerate() {
            for (word, plane) in element.iter_mut().zip(planes.chunks_exact(L::COUNT)) {
                *word = plane[lane % L::COUNT];
            }
        }
        loops::add_assign(lanes, dst, &elements[..dst.len()]);
    }
}

#[inline(always)]
fn to_planes<L: Lanes>(planes: &mut [L::Word], elements: &[L::Word], degree: usize) {
    for (lane, element) in elements.chunks(degree).enumerate() {
        for (&word, plane) in element.iter().zip(planes.chunks_exact_mut(L::COUNT)) {
            plane[lane % L::COUNT] = word;
        }
    }
}

/// Leaves a·b mod h in the first ℓ of the 2ℓ vectors of `product`.
#[inline(always)]
fn multiply_planes<L: Lanes>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    product: &mut [L::Vector],
    a: &[L::Vector],
    b: &[L::Vector],
) {
    let degree = a.len();
    let (low, high) = product.split_at_mut(degree);
    // Coefficients e and e + ℓ have ℓ terms between them, so every pass is equally long.
    for (e, (low, high)) in low.iter_mut().zip(high).enumerate() {
        *low = reversed_dot(lanes, &a[..=e], &b[..=e]);
        *high = reversed_dot(lanes, &a[e + 1..], &b[e + 1..]);
    }
    for high in (0..degree - 1).rev() {
        let top = product[degree + high];
        for &(exponent, coefficient) in modulus.terms() {
            let target = &mut product[high + exponent];
            *target = lanes.add(*target, lanes.scale(lanes.factor(coefficient), top));
        }
    }
}

#[inline(always)]
fn reversed_dot<L: Lanes>(lanes: L, a: &[L::Vector], b: &[L::Vector]) -> L::Vector {
    let mut sum = lanes.zero();
    for (&a, &b) in a.iter().zip(b.iter().rev()) {
        sum = lanes.add(sum, lanes.mul(a, b));
    }
    sum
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
    // Only the low terms of a sparse modulus take part, in whole vectors.
    let used = modulus
        .terms()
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

//! Pointwise products in C[x]/(h), with one element in each lane.

use crate::extension::{Modulus, reduce, transpose};
use crate::lanes::Lanes;
use crate::sums::{Block, Sums};

/// How lanes take elements apart into planes. Plane i has coefficient i of one element in each lane.
pub(crate) trait Planar: Sums {
    /// The planes that are read or added at a time.
    const SIDE: usize = Self::COUNT;
    /// Whether the usual degrees of the extensions of Z/2^64 have loops of their own.
    const UNROLLS: bool = false;

    /// Fills the first of `planes` from `column` on, for up to a vector of elements.
    #[inline(always)]
    fn read_planes(
        self,
        elements: &[Self::Word],
        degree: usize,
        column: usize,
        planes: &mut [Self::Operand],
    ) {
        self.transposed(
            #[inline(always)]
            |row| self.load(elements.get(row * degree + column..).unwrap_or(&[])),
            #[inline(always)]
            |index, vector| {
                if let Some(plane) = planes.get_mut(index) {
                    *plane = self.operand(vector);
                }
            },
        );
    }

    /// Adds the first of `planes` to the coefficients from `column` on.
    #[inline(always)]
    fn add_planes(
        self,
        elements: &mut [Self::Word],
        degree: usize,
        column: usize,
        planes: &[Self::Vector],
    ) {
        self.transposed(
            #[inline(always)]
            |index| planes.get(index).copied().unwrap_or(self.zero()),
            #[inline(always)]
            |row, vector| {
                if let Some(words) = elements.get_mut(row * degree + column..(row + 1) * degree) {
                    self.store(words, self.add(self.load(words), vector));
                }
            },
        );
    }

    /// Takes the rows of a square of words by their index, and gives out its columns.
    #[inline(always)]
    fn transposed(
        self,
        row: impl Fn(usize) -> Self::Vector,
        column: impl FnMut(usize, Self::Vector),
    ) {
        if const { Self::COUNT <= 8 } {
            by_shuffles::<Self, 16>(self, row, column);
        } else if const { Self::COUNT == 16 } {
            by_shuffles::<Self, 32>(self, row, column);
        } else if const { Self::COUNT == 32 } {
            by_shuffles::<Self, 64>(self, row, column);
        } else {
            by_shuffles::<Self, 128>(self, row, column);
        }
    }

    /// Too few products to fill a quarter of the lanes, for a modulus that `is_unrolled`.
    #[inline(always)]
    fn add_few_products<const DEGREE: usize>(
        self,
        modulus: &Modulus<Self::Word>,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
    ) {
        one_by_one::<Self, DEGREE>(self, modulus, dst, a, b);
    }
}

/// `Planar::transposed`, in an array of `N` vectors that holds the square twice.
#[inline(always)]
fn by_shuffles<L: Lanes, const N: usize>(
    lanes: L,
    row: impl Fn(usize) -> L::Vector,
    mut column: impl FnMut(usize, L::Vector),
) {
    let mut square = [lanes.zero(); N];
    for (index, vector) in square[..L::COUNT].iter_mut().enumerate() {
        *vector = row(index);
    }
    for (index, &vector) in transpose(lanes, &mut square).iter().enumerate() {
        column(index, vector);
    }
}

#[inline(always)]
pub(crate) fn add_products<L: Planar>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    let degree = modulus.degree();
    assert!((a.len() == dst.len() || a.len() == degree) && b.len() == dst.len());
    if const { size_of::<L::Word>() == 16 } && modulus.is_unrolled() {
        return match degree {
            4 => unrolled::<L, 4>(lanes, modulus, dst, a, b),
            _ => unrolled::<L, 8>(lanes, modulus, dst, a, b),
        };
    }
    if const { L::UNROLLS } && a.len() == dst.len() {
        match degree {
            4 => return in_fixed_planes::<L, 4>(lanes, modulus, dst, [a, b]),
            8 => return in_fixed_planes::<L, 8>(lanes, modulus, dst, [a, b]),
            16 => return in_fixed_planes::<L, 16>(lanes, modulus, dst, [a, b]),
            _ => {}
        }
    }
    let mut operands = vec![lanes.operand(lanes.zero()); 2 * degree + 2 * margin::<L>()];
    let mut product = vec![lanes.zero(); 2 * degree + margin::<L>()];
    in_planes::<L, false>(lanes, modulus, dst, [a, b], &mut operands, &mut product);
    if a.len() == degree {
        // Shares are multiplied by constants, and no copy of one may stay on the heap.
        operands.fill(lanes.operand(lanes.zero()));
        product.fill(lanes.zero());
        std::hint::black_box((&operands, &product));
    }
}

/// For a constant degree, without an allocation.
#[inline(always)]
fn unrolled<L: Planar, const DEGREE: usize>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
) {
    let left_over = dst.len() % (DEGREE * L::COUNT);
    let few = match L::COUNT {
        1 => dst.len(),
        _ if 4 * left_over <= DEGREE * L::COUNT => left_over,
        _ => 0,
    };
    let (many, rest) = dst.split_at_mut(dst.len() - few);
    let (a_many, a_rest) = if a.len() == DEGREE {
        (a, a)
    } else {
        a.split_at(many.len())
    };
    let (b_many, b_rest) = b.split_at(many.len());
    lanes.add_few_products::<DEGREE>(modulus, rest, a_rest, b_rest);
    if const { L::COUNT > 1 } && !many.is_empty() {
        in_fixed_planes::<L, DEGREE>(lanes, modulus, many, [a_many, b_many]);
    }
}

#[inline(always)]
fn in_fixed_planes<L: Planar, const DEGREE: usize>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    factors: [&[L::Word]; 2],
) {
    let mut operands = [[lanes.operand(lanes.zero()); DEGREE]; 3];
    let operands = &mut operands.as_flattened_mut()[..2 * DEGREE + 2 * margin::<L>()];
    let mut product = [[lanes.zero(); DEGREE]; 3];
    let product = &mut product.as_flattened_mut()[..2 * DEGREE + margin::<L>()];
    in_planes::<L, true>(lanes, modulus, dst, factors, operands, product);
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

/// One less than the planes that are summed at a time. Many would mostly multiply zeros at a small
/// degree, so only the short words take four.
const fn margin<L: Sums>() -> usize {
    match (L::TOGETHER, size_of::<L::Word>()) {
        (1, _) => 0,
        (_, ..=2) => 3,
        _ => 1,
    }
}

/// Multiplies a vector's worth of elements at a time, with one element in each lane. The scratch
/// is 2ℓ zero operands and two margins, and 2ℓ vectors and one margin.
#[inline(always)]
fn in_planes<L: Planar, const FIXED: bool>(
    lanes: L,
    modulus: &Modulus<L::Word>,
    dst: &mut [L::Word],
    [a, b]: [&[L::Word]; 2],
    operands: &mut [L::Operand],
    product: &mut [L::Vector],
) {
    let margin = margin::<L>();
    let degree = (product.len() - margin) / 2;
    let tile = degree * L::COUNT;
    // The planes of b have a margin of zeros on each side, so that a block of sums may run over their ends.
    let (left, right) = operands.split_at_mut(degree);
    let shared = a.len() < b.len();
    for (index, dst) in dst.chunks_mut(tile).enumerate() {
        for column in (0..degree.div_ceil(L::SIDE)).map(|square| square * L::SIDE) {
            if !shared || index == 0 {
                let stride = if shared { 0 } else { degree };
                lanes.read_planes(&a[index * tile..], stride, column, &mut left[column..]);
            }
            lanes.read_planes(
                &b[index * tile..],
                degree,
                column,
                &mut right[margin + column..margin + degree],
            );
        }
        let planes = &mut product[..2 * degree - 1 + margin];
        if const { FIXED && L::UNROLLS } {
            // Each block then has constant bounds.
            macro_rules! blocks {
                ($($index:literal)*) => {$(
                    if let Some(block) = planes.as_chunks_mut::<2>().0.get_mut($index) {
                        *block = block_of_planes(lanes, 2 * $index, left, right);
                    }
                )*};
            }
            blocks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        } else if const { self::margin::<L>() == 0 } {
            multiply_planes::<L, 1>(lanes, planes, left, right);
        } else if const { self::margin::<L>() == 1 } {
            multiply_planes::<L, 2>(lanes, planes, left, right);
        } else {
            multiply_planes::<L, 4>(lanes, planes, left, right);
        }
        reduce(lanes, modulus, product, degree);
        for column in (0..degree.div_ceil(L::SIDE)).map(|square| square * L::SIDE) {
            lanes.add_planes(dst, degree, column, &product[column..degree]);
        }
    }
}

/// The planes of a·b, `N` at a time. Those of `b` have N − 1 zeros on each side.
#[inline(always)]
fn multiply_planes<L: Sums, const N: usize>(
    lanes: L,
    product: &mut [L::Vector],
    a: &[L::Operand],
    b: &[L::Operand],
) {
    for (index, planes) in product.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        *planes = block_of_planes(lanes, index * N, a, b);
    }
}

/// Those from `start` on.
#[inline(always)]
fn block_of_planes<L: Sums, const N: usize>(
    lanes: L,
    start: usize,
    a: &[L::Operand],
    b: &[L::Operand],
) -> [L::Vector; N] {
    let first = (start + 1).saturating_sub(a.len());
    let end = a.len().min(start + N);
    let mut block = Block::<L, N>::new(lanes);
    for (&term, window) in a[first..end]
        .iter()
        .rev()
        .zip(b[start + N - end..].windows(N))
    {
        block.grow(
            #[inline(always)]
            |i, sum| lanes.add_product(sum, term, window[i]),
        );
    }
    block.totals()
}

//! Sums of products that are reduced once, and the loops that are made of them.

use crate::lanes::{Lanes, inline_methods};
use crate::{Kernels, Pivot, elimination};
use bytemuck::Zeroable;

/// How lanes add up many products, and the kernels that some lanes do in a way of their own.
pub(crate) trait Sums: Lanes {
    /// A vector, prepared for several products.
    type Operand: Copy;
    /// A word, prepared for several products.
    type Constant: Copy;
    /// A sum that is not yet reduced.
    type Sum: Copy;
    /// The sums that the registers hold at a time: 1, 2 or 4.
    const TOGETHER: usize = 4;

    fn operand(self, vector: Self::Vector) -> Self::Operand;
    fn constant(self, word: Self::Word) -> Self::Constant;
    fn empty(self) -> Self::Sum;
    /// The first operand should be the one that more products share.
    fn add_product(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum;
    fn add_multiple(self, sum: Self::Sum, c: Self::Constant, a: Self::Operand) -> Self::Sum;
    fn total(self, sum: Self::Sum) -> Self::Vector;

    /// `add_multiple`, where more products share the operand than the constant.
    #[inline(always)]
    fn add_shared(self, sum: Self::Sum, a: Self::Operand, c: Self::Constant) -> Self::Sum {
        self.add_multiple(sum, c, a)
    }

    /// How many products a sum takes before it must be settled, if there is a limit.
    #[inline(always)]
    fn room(self) -> Option<usize> {
        None
    }

    /// The same sum, with all its room again.
    #[inline(always)]
    fn settle(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    /// `Rows::eliminate`.
    #[inline(always)]
    fn eliminate(
        self,
        field: &impl Kernels<Word = Self::Word>,
        rows: &mut [Self::Word],
        pivot: &Pivot,
    ) {
        elimination::by_inverse(elimination::Scaling(self), field, rows, pivot);
    }

    /// `Kernels::add_matrix_product`.
    #[inline(always)]
    fn add_matrix_product(
        self,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
        shape: [usize; 3],
    ) {
        add_matrix_product(self, dst, a, b, shape);
    }
}

/// Lanes that gain nothing by waiting, and so reduce every product.
pub(crate) trait Eager: Lanes {}

impl<L: Eager> Sums for L {
    type Operand = L::Vector;
    type Constant = L::Factor;
    type Sum = L::Vector;

    inline_methods! {
        fn operand(self, vector: L::Vector) -> L::Vector = vector;
        fn constant(self, word: L::Word) -> L::Factor = self.factor(word);
        fn empty(self) -> L::Vector = self.zero();
        fn add_product(self, sum: L::Vector, a: L::Vector, b: L::Vector) -> L::Vector = self.add(sum, self.mul(a, b));
        fn add_multiple(self, sum: L::Vector, c: L::Factor, a: L::Vector) -> L::Vector = self.add(sum, self.scale(c, a));
        fn total(self, sum: L::Vector) -> L::Vector = sum;
    }
}

/// The part of `Sums` for lanes whose constants are operands. `$splat` puts a word in every lane.
macro_rules! constants_as_operands {
    (|$this:ident, $word:ident| $splat:expr) => {
        type Constant = Self::Operand;

        #[inline(always)]
        fn constant($this, $word: Self::Word) -> Self::Operand {
            $this.operand($splat)
        }

        #[inline(always)]
        fn add_multiple(self, sum: Self::Sum, c: Self::Operand, a: Self::Operand) -> Self::Sum {
            self.add_product(sum, c, a)
        }

        #[inline(always)]
        fn add_shared(self, sum: Self::Sum, a: Self::Operand, c: Self::Operand) -> Self::Sum {
            self.add_product(sum, a, c)
        }
    };
}
pub(crate) use constants_as_operands;

/// `N` sums that grow in step, and are settled when they have to be.
pub(crate) struct Block<L: Sums, const N: usize> {
    lanes: L,
    sums: [L::Sum; N],
    room: usize,
}

impl<L: Sums, const N: usize> Block<L, N> {
    #[inline(always)]
    pub(crate) fn new(lanes: L) -> Self {
        Self {
            lanes,
            sums: [lanes.empty(); N],
            room: lanes.room().unwrap_or(0),
        }
    }

    /// Replaces sum number i by `grown(i, sum)`, which has one more product.
    #[inline(always)]
    pub(crate) fn grow(&mut self, grown: impl Fn(usize, L::Sum) -> L::Sum) {
        if let Some(room) = self.lanes.room() {
            if self.room == 0 {
                self.room = room;
                for sum in &mut self.sums {
                    *sum = self.lanes.settle(*sum);
                }
            }
            self.room -= 1;
        }
        for (i, sum) in self.sums.iter_mut().enumerate() {
            *sum = grown(i, *sum);
        }
    }

    #[inline(always)]
    pub(crate) fn totals(self) -> [L::Vector; N] {
        let mut totals = [self.lanes.zero(); N];
        for (total, sum) in totals.iter_mut().zip(self.sums) {
            *total = self.lanes.total(sum);
        }
        totals
    }
}

#[inline(always)]
pub(crate) fn convolve<L: Sums>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    offset: usize,
) {
    // Zeros on both sides let a block run over the ends of `b`.
    let step = L::TOGETHER * L::COUNT;
    let mut padded = Vec::new();
    let (b_len, padding) = (b.len(), step - 1);
    if padding > 0 {
        padded.reserve_exact(b_len + 2 * padding);
        padded.resize(padding, L::Word::zeroed());
        padded.extend_from_slice(b);
        padded.resize(b_len + 2 * padding, L::Word::zeroed());
    }
    let padded = if padding > 0 { &padded } else { b };

    for (index, block) in dst.chunks_mut(step).enumerate() {
        let start = offset + index * step;
        let first = (start + 1).saturating_sub(b_len);
        let end = a.len().min(start + block.len());
        if first < end {
            let (terms, window) = (&a[first..end], &padded[padding + start + 1 - end..]);
            let vectors = block.len().div_ceil(L::COUNT);
            if const { L::TOGETHER == 1 } || vectors == 1 {
                convolve_block::<L, 1>(lanes, block, terms, window);
            } else if const { L::TOGETHER == 2 } || vectors == 2 {
                convolve_block::<L, 2>(lanes, block, terms, window);
            } else {
                convolve_block::<L, 4>(lanes, block, terms, window);
            }
        }
    }
}

/// `dst[i] += Σ terms[last − j]·window[i + j]`, for at most `N` vectors of `dst`.
#[inline(always)]
fn convolve_block<L: Sums, const N: usize>(
    lanes: L,
    dst: &mut [L::Word],
    terms: &[L::Word],
    window: &[L::Word],
) {
    let mut block = Block::<L, N>::new(lanes);
    for (&term, source) in terms.iter().rev().zip(window.windows(N * L::COUNT)) {
        let constant = lanes.constant(term);
        block.grow(
            #[inline(always)]
            |i, sum| {
                lanes.add_multiple(
                    sum,
                    constant,
                    lanes.operand(lanes.load(&source[i * L::COUNT..])),
                )
            },
        );
    }
    for (d, sum) in dst.chunks_mut(L::COUNT).zip(block.totals()) {
        lanes.store(d, lanes.add(lanes.load(d), sum));
    }
}

#[inline(always)]
pub(crate) fn add_matrix_product<L: Sums>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    [rows, depth, width]: [usize; 3],
) {
    assert!(dst.len() == rows * width && a.len() == rows * depth);
    // Square matrices of one or two whole vectors are the common rings, so they are unrolled.
    if const { L::COUNT > 1 && L::COUNT <= 8 && size_of::<L::Word>() <= 8 } && depth == width {
        if width == L::COUNT {
            return matrix_product(lanes, dst, a, b, [rows, L::COUNT, L::COUNT]);
        } else if width == 2 * L::COUNT {
            return matrix_product(lanes, dst, a, b, [rows, 2 * L::COUNT, 2 * L::COUNT]);
        }
    }
    matrix_product(lanes, dst, a, b, [rows, depth, width]);
}

#[inline(always)]
fn matrix_product<L: Sums>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    [rows, depth, width]: [usize; 3],
) {
    let b = &b[..depth * width + L::COUNT - 1];
    let mut row = 0;
    while row < rows {
        let (dst, a) = (&mut dst[row * width..], &a[row * depth..]);
        row += if const { L::TOGETHER == 4 } && rows - row >= 4 {
            matrix_rows::<L, 4>(lanes, dst, a, b, depth, width)
        } else if const { L::TOGETHER == 2 } && rows - row >= 2 {
            matrix_rows::<L, 2>(lanes, dst, a, b, depth, width)
        } else {
            matrix_rows::<L, 1>(lanes, dst, a, b, depth, width)
        };
    }
}

/// The first `N` rows of a matrix product, which share each load of `b`. Returns `N`.
#[inline(always)]
fn matrix_rows<L: Sums, const N: usize>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    depth: usize,
    width: usize,
) -> usize {
    let mut rows = [&a[..depth]; N];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &a[i * depth..][..depth];
    }
    for column in (0..width.div_ceil(L::COUNT)).map(|vector| vector * L::COUNT) {
        let mut block = Block::<L, N>::new(lanes);
        for d in 0..depth {
            // Lanes past the end of a row of `b` hold the next row; they are never stored.
            let source = lanes.operand(lanes.load(&b[d * width + column..][..L::COUNT]));
            block.grow(
                #[inline(always)]
                |i, sum| lanes.add_shared(sum, source, lanes.constant(rows[i][d])),
            );
        }
        for (i, sum) in block.totals().into_iter().enumerate() {
            let d = &mut dst[i * width + column..(i + 1) * width];
            lanes.store(d, lanes.add(lanes.load(d), sum));
        }
    }
    N
}

/// `Transform::sum_of_products`. No product has as many terms as would fill a sum.
#[inline(always)]
pub(crate) fn pointwise_sums<L: Sums>(lanes: L, out: &mut [L::Word], pairs: &[[&[L::Word]; 2]]) {
    assert!(lanes.room().is_none_or(|room| pairs.len() <= room));
    for (out, at) in out.chunks_exact_mut(L::COUNT).zip((0..).step_by(L::COUNT)) {
        let mut sum = lanes.empty();
        for [a, b] in pairs {
            let a = lanes.operand(lanes.load(&a[at..at + L::COUNT]));
            sum = lanes.add_product(sum, a, lanes.operand(lanes.load(&b[at..at + L::COUNT])));
        }
        lanes.store(out, lanes.total(sum));
    }
}

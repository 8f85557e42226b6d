//! The slice loops, written once for all lanes.

use crate::lanes::Lanes;
use bytemuck::Zeroable;

/// Replaces each vector `d` of `dst` by `combine(d, a, b)`.
#[inline(always)]
pub(crate) fn update<L: Lanes>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    combine: impl Fn(L::Vector, L::Vector, L::Vector) -> L::Vector,
) {
    assert!(a.len() == dst.len() && b.len() == dst.len());
    let whole = dst.len() - dst.len() % L::COUNT;
    let (body, tail) = dst.split_at_mut(whole);
    let operands = a.chunks_exact(L::COUNT).zip(b.chunks_exact(L::COUNT));
    for (d, (a, b)) in body.chunks_exact_mut(L::COUNT).zip(operands) {
        lanes.store(d, combine(lanes.load(d), lanes.load(a), lanes.load(b)));
    }
    if !tail.is_empty() {
        let (a, b) = (lanes.load(&a[whole..]), lanes.load(&b[whole..]));
        lanes.store(tail, combine(lanes.load(tail), a, b));
    }
}

#[inline(always)]
pub(crate) fn add_assign<L: Lanes>(lanes: L, dst: &mut [L::Word], src: &[L::Word]) {
    update(
        lanes,
        dst,
        src,
        src,
        #[inline(always)]
        |d, s, _| lanes.add(d, s),
    );
}

#[inline(always)]
pub(crate) fn add_scaled<L: Lanes>(lanes: L, dst: &mut [L::Word], c: L::Word, src: &[L::Word]) {
    let factor = lanes.factor(c);
    update(
        lanes,
        dst,
        src,
        src,
        #[inline(always)]
        |d, s, _| lanes.add(d, lanes.scale(factor, s)),
    );
}

#[inline(always)]
pub(crate) fn scale<L: Lanes>(lanes: L, dst: &mut [L::Word], c: L::Word) {
    let factor = lanes.factor(c);
    let mut vectors = dst.chunks_exact_mut(L::COUNT);
    for d in &mut vectors {
        lanes.store(d, lanes.scale(factor, lanes.load(d)));
    }
    let tail = vectors.into_remainder();
    lanes.store(tail, lanes.scale(factor, lanes.load(tail)));
}

/// Vectors that a blocked loop keeps in registers.
const BLOCK: usize = 4;

#[inline(always)]
pub(crate) fn convolve<L: Lanes>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    offset: usize,
) {
    // Zeros on both sides let a block run over the ends of `b`.
    let padding = BLOCK * L::COUNT;
    let mut padded = Vec::with_capacity(b.len() + 2 * padding);
    padded.resize(padding, L::Word::zeroed());
    padded.extend_from_slice(b);
    padded.resize(b.len() + 2 * padding, L::Word::zeroed());

    for (index, block) in dst.chunks_mut(padding).enumerate() {
        let start = offset + index * padding;
        let first = (start + 1).saturating_sub(b.len());
        let end = a.len().min(start + block.len());
        if first < end {
            let (terms, window) = (&a[first..end], &padded[padding + start + 1 - end..]);
            match block.len().div_ceil(L::COUNT) {
                1 => convolve_block::<L, 1>(lanes, block, terms, window),
                2 => convolve_block::<L, 2>(lanes, block, terms, window),
                _ => convolve_block::<L, BLOCK>(lanes, block, terms, window),
            }
        }
    }
}

/// `dst[i] += Σ terms[last − j]·window[i + j]`, for at most `N` vectors of `dst`.
#[inline(always)]
fn convolve_block<L: Lanes, const N: usize>(
    lanes: L,
    dst: &mut [L::Word],
    terms: &[L::Word],
    window: &[L::Word],
) {
    let mut sums = [lanes.zero(); N];
    for (&term, source) in terms.iter().rev().zip(window.windows(N * L::COUNT)) {
        let factor = lanes.factor(term);
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = lanes.add(
                *sum,
                lanes.scale(factor, lanes.load(&source[i * L::COUNT..])),
            );
        }
    }
    for (d, sum) in dst.chunks_mut(L::COUNT).zip(sums) {
        lanes.store(d, lanes.add(lanes.load(d), sum));
    }
}

#[inline(always)]
pub(crate) fn add_matrix_product<L: Lanes>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    [rows, depth, width]: [usize; 3],
) {
    assert!(dst.len() == rows * width && a.len() == rows * depth);
    // Square matrices of one or two whole vectors are the common rings, so they are unrolled.
    let unrolled = L::COUNT > 1 && L::COUNT <= 8 && size_of::<L::Word>() <= 8 && depth == width;
    if unrolled && width == L::COUNT {
        matrix_product(lanes, dst, a, b, [rows, L::COUNT, L::COUNT]);
    } else if unrolled && width == 2 * L::COUNT {
        matrix_product(lanes, dst, a, b, [rows, 2 * L::COUNT, 2 * L::COUNT]);
    } else {
        matrix_product(lanes, dst, a, b, [rows, depth, width]);
    }
}

#[inline(always)]
fn matrix_product<L: Lanes>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    [rows, depth, width]: [usize; 3],
) {
    let (b, whole) = (&b[..depth * width + L::COUNT - 1], rows - rows % BLOCK);
    let (dst, last_dst) = dst.split_at_mut(whole * width);
    let (a, last_a) = a.split_at(whole * depth);
    for (dst, a) in dst
        .chunks_exact_mut(BLOCK * width)
        .zip(a.chunks_exact(BLOCK * depth))
    {
        matrix_rows::<L, BLOCK>(lanes, dst, a, b, depth, width);
    }
    for (dst, a) in last_dst
        .chunks_exact_mut(width)
        .zip(last_a.chunks_exact(depth))
    {
        matrix_rows::<L, 1>(lanes, dst, a, b, depth, width);
    }
}

/// `N` rows of a matrix product, which share each load of `b`.
#[inline(always)]
fn matrix_rows<L: Lanes, const N: usize>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    depth: usize,
    width: usize,
) {
    let mut rows = [&a[..depth]; N];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &a[i * depth..][..depth];
    }
    for column in (0..width.div_ceil(L::COUNT)).map(|vector| vector * L::COUNT) {
        let mut sums = [lanes.zero(); N];
        for d in 0..depth {
            // Lanes past the end of a row of `b` hold the next row; they are never stored.
            let source = lanes.load(&b[d * width + column..][..L::COUNT]);
            for (sum, row) in sums.iter_mut().zip(rows) {
                *sum = lanes.add(*sum, lanes.scale(lanes.factor(row[d]), source));
            }
        }
        for (i, sum) in sums.into_iter().enumerate() {
            let d = &mut dst[i * width + column..(i + 1) * width];
            lanes.store(d, lanes.add(lanes.load(d), sum));
        }
    }
}

//! The butterfly network that all transforms share.
//!
//! Block j of any level splits with twiddle j into blocks 2j and 2j + 1 of the next, so one table
//! serves every length.

use super::{MIN_TRANSFORM, Part};
use crate::Kernels;
use crate::lanes::Lanes;

/// The vectors of the lanes of `B`.
pub(super) type Vector<B> = <<B as Butterflies>::Lanes as Lanes>::Vector;
pub(super) type Pair<B> = (Vector<B>, Vector<B>);
type Word<B> = <<B as Butterflies>::Lanes as Lanes>::Word;

pub(super) trait Butterflies: Copy {
    type Lanes: Lanes;
    type Twiddle: Copy;

    fn lanes(self) -> Self::Lanes;
    /// Twiddles `first..first + count`, repeated to fill a vector.
    fn twiddles(self, first: usize, count: usize) -> Self::Twiddle;
    fn split(self, pair: Pair<Self>, twiddle: Self::Twiddle) -> Pair<Self>;
    fn merge(self, pair: Pair<Self>, twiddle: Self::Twiddle) -> Pair<Self>;

    /// Both of those for the first block, which takes no product. This is for a twiddle of 1.
    #[inline(always)]
    fn first(self, (a, b): Pair<Self>) -> Pair<Self> {
        (self.lanes().add(a, b), self.lanes().sub(a, b))
    }
}

/// Bytes that are taken through all their levels at once, since they fit the first-level cache.
const LEAF_BYTES: usize = 16384;

/// Runs one part of the network down, on the first `used` words.
#[inline(always)]
pub(super) fn forward<B: Butterflies>(network: B, data: &mut [Word<B>], used: usize, part: Part) {
    let (top, base) = (replicate(data, used), part.start(data.len()));
    let (leaf, last) = (
        top.min(LEAF_BYTES / size_of::<Word<B>>()),
        2 * B::Lanes::COUNT,
    );
    for start in (0..data.len()).step_by(leaf) {
        // Depth first: the large blocks that begin here, then the levels of the leaf.
        let mut size = top;
        while size > last {
            let double = (size / last).ilog2().is_multiple_of(2);
            if start & (size - 1) == 0 {
                levels::<B, true>(
                    network,
                    &mut data[start..start + size.max(leaf)],
                    base + start,
                    size,
                    double,
                );
            }
            size >>= 1 + usize::from(double);
        }
        shuffled_levels::<B, true>(network, &mut data[start..start + leaf], base + start);
    }
}

/// Runs one part of the network up through every level.
#[inline(always)]
pub(super) fn backward<B: Butterflies>(network: B, data: &mut [Word<B>], part: Part) {
    let base = part.start(data.len());
    let leaf = data.len().min(LEAF_BYTES / size_of::<Word<B>>());
    for end in (leaf..=data.len()).step_by(leaf) {
        shuffled_levels::<B, false>(network, &mut data[end - leaf..end], base + end - leaf);
        let mut size = 2 * B::Lanes::COUNT;
        while size < data.len() {
            let double = 4 * size <= data.len();
            size <<= 1 + usize::from(double);
            if end & (size - 1) != 0 {
                break;
            }
            let start = end - size.max(leaf);
            levels::<B, false>(network, &mut data[start..end], base + start, size, double);
        }
    }
}

/// `Transform::wrap` for roots of unity. The halves are the remainders mod X^(N/2) − 1 and X^(N/2) + 1.
pub(super) fn wrap<K: Kernels>(field: &K, lower: &mut [K::Word], upper: &[K::Word], half: Part) {
    match half {
        Part::High => field.sub_assign(lower, upper),
        _ => field.add_assign(lower, upper),
    }
}

/// `Transform::backward` for roots of unity. The transposed network is the inverse, but for the sign
/// of each index.
#[inline(always)]
pub(super) fn transposed<B: Butterflies>(network: B, data: &mut [Word<B>], part: Part) {
    backward(network, data, part);
    if part == Part::Whole {
        data[1..].reverse();
    }
}

/// `Transform::unite` for roots of unity.
#[inline(always)]
pub(super) fn unite<L: Lanes>(lanes: L, data: &mut [L::Word]) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (low, high) in low
        .chunks_exact_mut(L::COUNT)
        .zip(high.chunks_exact_mut(L::COUNT))
    {
        let (a, b) = (lanes.load(low), lanes.load(high));
        lanes.store(low, lanes.add(a, b));
        lanes.store(high, lanes.sub(a, b));
    }
    data[1..].reverse();
}

#[inline(always)]
fn butterfly<B: Butterflies, const FORWARD: bool, const FIRST: bool>(
    network: B,
    pair: Pair<B>,
    twiddle: B::Twiddle,
) -> Pair<B> {
    match FORWARD {
        _ if FIRST => network.first(pair),
        true => network.split(pair, twiddle),
        false => network.merge(pair, twiddle),
    }
}

/// The level of the blocks of `size` words in `data`, which begins at word `start`; and, if
/// `double`, the level below it in the same pass.
#[inline(always)]
fn levels<B: Butterflies, const FORWARD: bool>(
    network: B,
    data: &mut [Word<B>],
    start: usize,
    size: usize,
    double: bool,
) {
    for (block, index) in data.chunks_exact_mut(size).zip(start >> size.ilog2()..) {
        match index {
            0 => block_levels::<B, FORWARD, true>(network, block, index, double),
            _ => block_levels::<B, FORWARD, false>(network, block, index, double),
        }
    }
}

/// `levels` for one block.
#[inline(always)]
fn block_levels<B: Butterflies, const FORWARD: bool, const FIRST: bool>(
    network: B,
    block: &mut [Word<B>],
    index: usize,
    double: bool,
) {
    let (lanes, count, size) = (network.lanes(), B::Lanes::COUNT, block.len());
    let (outer, left, right) = (
        network.twiddles(index, 1),
        network.twiddles(2 * index, 1),
        network.twiddles(2 * index + 1, 1),
    );
    let (low, high) = block.split_at_mut(size / 2);
    let ((w, x), (y, z)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
    let low = w.chunks_exact_mut(count).zip(x.chunks_exact_mut(count));
    for ((w, x), (y, z)) in low.zip(y.chunks_exact_mut(count).zip(z.chunks_exact_mut(count))) {
        let (mut a, mut b, mut c, mut d) =
            (lanes.load(w), lanes.load(x), lanes.load(y), lanes.load(z));
        if double && !FORWARD {
            (a, b) = butterfly::<B, FORWARD, FIRST>(network, (a, b), left);
            (c, d) = network.merge((c, d), right);
        }
        (a, c) = butterfly::<B, FORWARD, FIRST>(network, (a, c), outer);
        (b, d) = butterfly::<B, FORWARD, FIRST>(network, (b, d), outer);
        if double && FORWARD {
            (a, b) = butterfly::<B, FORWARD, FIRST>(network, (a, b), left);
            (c, d) = network.split((c, d), right);
        }
        lanes.store(w, a);
        lanes.store(x, b);
        lanes.store(y, c);
        lanes.store(z, d);
    }
}

/// The levels inside two vectors. After each perfect shuffle the partners again sit in equal
/// lanes, and the blocks of the level take turns along the vector.
///
/// Each level is a pass of its own, since a chain of them would leave the processor waiting.
#[inline(always)]
fn shuffled_levels<B: Butterflies, const FORWARD: bool>(
    network: B,
    data: &mut [Word<B>],
    start: usize,
) {
    macro_rules! passes {
        ($($level:literal)*) => {{$(
            if 1 << $level <= B::Lanes::COUNT {
                shuffled_level::<B, FORWARD, $level>(network, data, start);
            }
        )*}};
    }
    match FORWARD {
        true => passes!(0 1 2 3 4 5),
        false => passes!(5 4 3 2 1 0),
    }
}

#[inline(always)]
fn shuffled_level<B: Butterflies, const FORWARD: bool, const LEVEL: usize>(
    network: B,
    data: &mut [Word<B>],
    start: usize,
) {
    let (lanes, count) = (network.lanes(), B::Lanes::COUNT);
    let shuffles = 2 << LEVEL <= count;
    for (block, index) in data.chunks_exact_mut(2 * count).zip(start / (2 * count)..) {
        let mut pair = (lanes.load(block), lanes.load(&block[count..]));
        if shuffles && !FORWARD {
            pair = lanes.unzip(pair.0, pair.1);
        }
        pair = butterfly::<B, FORWARD, false>(
            network,
            pair,
            network.twiddles(index << LEVEL, 1 << LEVEL),
        );
        if shuffles && FORWARD {
            pair = lanes.zip(pair.0, pair.1);
        }
        lanes.store(block, pair.0);
        lanes.store(&mut block[count..], pair.1);
    }
}

/// Skips the levels whose upper halves are all zero, which only copy. Returns the size of the
/// blocks that remain to be split.
#[inline(always)]
fn replicate<W: crate::Word>(data: &mut [W], used: usize) -> usize {
    assert!(data.len().is_power_of_two() && data.len() >= MIN_TRANSFORM);
    let top = used.next_power_of_two().max(MIN_TRANSFORM);
    bytemuck::fill_zeroes(&mut data[used..top]);
    for start in (top..data.len()).step_by(top) {
        data.copy_within(..top, start);
    }
    top
}

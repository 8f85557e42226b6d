//! The butterfly network that both transforms share.
//!
//! Block j of any level splits with twiddle j into blocks 2j and 2j + 1 of the next, so one table
//! serves every length.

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

    /// The perfect shuffle, which vectors of one word never need.
    #[inline(always)]
    fn zip(self, pair: Pair<Self>) -> Pair<Self> {
        pair
    }

    #[inline(always)]
    fn unzip(self, pair: Pair<Self>) -> Pair<Self> {
        pair
    }
}

/// Bytes that are taken through all their levels at once, since they fit the first-level cache.
const LEAF_BYTES: usize = 16384;

/// Runs the network down from the level whose blocks have `top` words.
#[inline(always)]
pub(super) fn forward<B: Butterflies>(network: B, data: &mut [Word<B>], top: usize) {
    let leaf = top.min(LEAF_BYTES / size_of::<Word<B>>());
    for start in (0..data.len()).step_by(leaf) {
        // Depth first: the large blocks that begin here, then the levels of the leaf.
        let mut size = top;
        while size > 2 * B::Lanes::COUNT {
            if start & (size - 1) == 0 {
                level::<B, true>(
                    network,
                    &mut data[start..start + size.max(leaf)],
                    start,
                    size,
                );
            }
            size /= 2;
        }
        in_registers::<B, true>(network, &mut data[start..start + leaf], start);
    }
}

/// Runs the network up through every level.
#[inline(always)]
pub(super) fn backward<B: Butterflies>(network: B, data: &mut [Word<B>]) {
    let leaf = data.len().min(LEAF_BYTES / size_of::<Word<B>>());
    for end in (leaf..=data.len()).step_by(leaf) {
        in_registers::<B, false>(network, &mut data[end - leaf..end], end - leaf);
        let mut size = 4 * B::Lanes::COUNT;
        while end & (size - 1) == 0 {
            let start = end - size.max(leaf);
            level::<B, false>(network, &mut data[start..end], start, size);
            size *= 2;
        }
    }
}

/// One level on the blocks of `size` words in `data`, which begins at word `start`.
#[inline(always)]
fn level<B: Butterflies, const FORWARD: bool>(
    network: B,
    data: &mut [Word<B>],
    start: usize,
    size: usize,
) {
    let (lanes, count) = (network.lanes(), B::Lanes::COUNT);
    for (block, index) in data.chunks_exact_mut(size).zip(start >> size.ilog2()..) {
        let twiddle = network.twiddles(index, 1);
        let (low, high) = block.split_at_mut(size / 2);
        for (low, high) in low
            .chunks_exact_mut(count)
            .zip(high.chunks_exact_mut(count))
        {
            let pair = (lanes.load(low), lanes.load(high));
            let pair = match FORWARD {
                true => network.split(pair, twiddle),
                false => network.merge(pair, twiddle),
            };
            lanes.store(low, pair.0);
            lanes.store(high, pair.1);
        }
    }
}

/// The levels inside two vectors. After each perfect shuffle the partners again sit in equal
/// lanes, and the blocks of the level take turns along the vector.
#[inline(always)]
fn in_registers<B: Butterflies, const FORWARD: bool>(
    network: B,
    data: &mut [Word<B>],
    start: usize,
) {
    let (lanes, count) = (network.lanes(), B::Lanes::COUNT);
    let depth = count.ilog2();
    for (block, index) in data.chunks_exact_mut(2 * count).zip(start / (2 * count)..) {
        let mut pair = (lanes.load(block), lanes.load(&block[count..]));
        // Spelled out, so that each level has a constant count of twiddles.
        macro_rules! levels {
            ($($level:literal)*) => {$(
                if $level <= depth && FORWARD {
                    pair = network.split(network.zip(pair), network.twiddles(index << $level, 1 << $level));
                } else if $level <= depth {
                    pair = network.unzip(network.merge(pair, network.twiddles(index << $level, 1 << $level)));
                }
            )*};
        }
        if FORWARD {
            pair = network.split(pair, network.twiddles(index, 1));
            levels!(1 2 3 4);
        } else {
            levels!(4 3 2 1);
            pair = network.merge(pair, network.twiddles(index, 1));
        }
        lanes.store(block, pair.0);
        lanes.store(&mut block[count..], pair.1);
    }
}

/// Skips the levels whose upper halves are all zero, which only copy. Returns the size of the
/// blocks that remain to be split.
#[inline(always)]
pub(super) fn replicate<W: Copy>(data: &mut [W], used: usize) -> usize {
    assert!(data.len().is_power_of_two() && data.len() >= super::MIN_TRANSFORM);
    let top = used.next_power_of_two().max(super::MIN_TRANSFORM);
    for start in (top..data.len()).step_by(top) {
        data.copy_within(..top, start);
    }
    top
}

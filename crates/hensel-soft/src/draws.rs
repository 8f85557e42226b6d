//! Weighted random choices from a fixed seed, fast enough to make one every few cycles.

/// The slots of an urn are numbered with this many bits.
const SLOT_BITS: u32 = 12;
const SLOTS: usize = 1 << SLOT_BITS;
/// Draws that one random word supplies.
const BATCH: usize = (u64::BITS / SLOT_BITS) as usize;
/// When `count` items are wanted, none weighs more than this many times the `count`-th heaviest.
/// Otherwise nearly every draw would repeat an item that is already taken.
const MAX_SKEW: f64 = 8.0;

/// Draws sets of items in proportion to their weights, with at most one item from each group.
pub(crate) struct Urn {
    /// An item and its group. Each item fills a share of the slots, and at least one.
    slots: Box<[(u16, u16); SLOTS]>,
    /// The last set in which each group was drawn.
    taken: Vec<u64>,
    sets: u64,
    count: usize,
    drawn: Vec<u16>,
    state: u64,
}

impl Urn {
    /// For sets of `count` items. Item i has `weights[i]` and is in group `group(i)`, which is at most
    /// i. There must be at least `count` groups, and far fewer items than slots.
    pub(crate) fn new(weights: &[f64], group: impl Fn(usize) -> usize, count: usize) -> Self {
        let mut sorted = weights.to_vec();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let cap = MAX_SKEW * sorted[count.saturating_sub(1)].max(1e-290);
        let capped = |weight: f64| weight.clamp(cap * 1e-9, cap) / cap;
        let total: f64 = weights.iter().map(|&weight| capped(weight)).sum();
        let spare = (SLOTS - weights.len()) as f64;
        let (mut slots, mut sum) = (Box::new([(0, 0); SLOTS]), 0.0);
        let mut start = 0;
        for (item, &weight) in weights.iter().enumerate() {
            sum += capped(weight);
            let end = item + 1 + (spare * (sum / total)) as usize;
            slots[start..end].fill((item as u16, group(item) as u16));
            start = end;
        }
        Self {
            slots,
            taken: vec![0; weights.len()],
            sets: 0,
            count,
            drawn: vec![0; count + BATCH],
            state: 0,
        }
    }

    /// The next set, in the order in which it was drawn.
    #[inline(always)]
    pub(crate) fn draw(&mut self) -> &[u16] {
        self.sets += 1;
        let mut len = 0;
        while len < self.count {
            let mut bits = self.random_word();
            // A repeat is overwritten by the next draw. A branch here could not be predicted.
            for _ in 0..BATCH {
                let (item, group) = self.slots[bits as usize % SLOTS];
                self.drawn[len] = item;
                let before = std::mem::replace(&mut self.taken[usize::from(group)], self.sets);
                len += usize::from(before != self.sets);
                bits >>= SLOT_BITS;
            }
        }
        &self.drawn[..self.count]
    }

    /// Steele, Lea and Flood's SplitMix64.
    #[inline(always)]
    fn random_word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ word >> 31
    }
}

/// The least count that a Poisson variable of this `mean` reaches with probability at most `rate`.
pub(crate) fn unlikely_count(mean: f64, rate: f64) -> u32 {
    let mut term = crate::elementary::exp(-mean);
    let (mut count, mut tail) = (0, 1.0);
    while tail > rate && count < 1000 {
        (count, tail) = (count + 1, tail - term);
        term *= mean / f64::from(count);
    }
    count
}

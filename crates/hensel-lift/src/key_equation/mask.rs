//! Positions of a short word, as bits.

use hensel_code::plan::Positions;

const LIMBS: usize = 4;

/// A set of positions below 256, which needs no allocation.
#[derive(Clone, Copy, Default)]
pub struct Mask([u64; LIMBS]);

impl Mask {
    pub(crate) const CAPACITY: usize = 64 * LIMBS;

    pub(crate) fn new(positions: &[usize]) -> Self {
        let mut mask = Self::default();
        positions.iter().for_each(|&at| mask.insert_if(at, true));
        mask
    }

    /// Takes no branch, since the condition is unpredictable.
    #[inline]
    pub(crate) fn insert_if(&mut self, position: usize, condition: bool) {
        self.0[position / 64 % LIMBS] |= u64::from(condition) << (position % 64);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        let used = self.0.iter().filter(|&&limb| limb != 0);
        used.map(|limb| limb.count_ones() as usize).sum()
    }

    #[inline]
    pub(crate) fn without(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|limb| self.0[limb] & !other.0[limb]))
    }

    /// The `count` lowest members, ascending. There must be as many.
    #[inline]
    pub(crate) fn first(mut self, count: usize) -> impl ExactSizeIterator<Item = usize> {
        let mut limb = 0;
        (0..count).map(move |_| {
            while self.0[limb] == 0 {
                limb += 1;
            }
            let lowest = self.0[limb].trailing_zeros() as usize;
            self.0[limb] &= self.0[limb] - 1;
            64 * limb + lowest
        })
    }

    /// The members, ascending.
    #[inline]
    pub fn positions(self) -> Positions {
        self.first(self.len()).collect()
    }
}

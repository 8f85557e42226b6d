//! Tables for GF(2^ℓ) with ℓ ≤ 16.

use crate::Word;
use crate::lanes::{Lanes, inline_methods, scalar_memory};
use crate::masks::{MaskLanes, Masks, PortableMasks};
use std::ops::BitXor;

/// Logarithms and powers of a generator.
pub(super) struct Logarithms<W> {
    /// Zero has the logarithm 2(q − 1), which leads every product with it into the zeros that end
    /// `powers`, without a branch.
    logarithms: Vec<u32>,
    powers: Vec<W>,
}

/// The product by shifts and sums, for building tables. `modulus` includes its leading bit.
pub(crate) fn slow_product(mut a: u32, mut b: u32, modulus: u32) -> u32 {
    let mut product = 0;
    while b != 0 {
        product ^= a * (b & 1);
        a = (a << 1).min(a << 1 ^ modulus);
        b >>= 1;
    }
    product
}

impl<W: Word + Into<u32> + TryFrom<u32>> Logarithms<W> {
    /// For an irreducible `modulus`, with its leading bit.
    pub(super) fn new(modulus: u32) -> Self {
        let order = (1 << modulus.ilog2()) - 1;
        let cycle = |generator| {
            let next =
                |&power: &u32| Some(slow_product(power, generator, modulus)).filter(|&p| p != 1);
            std::iter::successors(Some(1), next)
                .take(order + 1)
                .collect::<Vec<_>>()
        };
        let mut cycles = (1..=order as u32).map(cycle);
        let cycle = cycles
            .find(|cycle| cycle.len() == order)
            .expect("the modulus is irreducible");

        let mut logarithms = vec![2 * order as u32; order + 1];
        let mut powers = vec![W::zeroed(); 4 * order + 1];
        for (exponent, &power) in cycle.iter().enumerate() {
            logarithms[power as usize] = exponent as u32;
            powers[exponent] = W::try_from(power).unwrap_or(W::zeroed());
            powers[exponent + order] = powers[exponent];
        }
        Self { logarithms, powers }
    }

    #[inline]
    pub(super) fn invert(&self, a: W) -> Option<W> {
        let order = self.logarithms.len() - 1;
        let exponent = order.checked_sub(self.logarithms[a.into() as usize] as usize)?;
        Some(self.powers[exponent])
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> Lookup<'_, W> {
        Lookup {
            logarithms: &self.logarithms,
            powers: &self.powers,
        }
    }
}

/// The portable lanes of a small binary field.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a, W> {
    logarithms: &'a [u32],
    powers: &'a [W],
}

impl<W: Word + Into<u32>> Lookup<'_, W> {
    /// a/b, for b ≠ 0. The sum of a's logarithm and that of 1/b is in range, as in a product.
    #[inline(always)]
    pub(crate) fn divide(self, a: W, b: W) -> W {
        let logarithm = |word: W| self.logarithms[word.into() as usize] as usize;
        self.powers[logarithm(a) + self.logarithms.len() - 1 - logarithm(b)]
    }
}

impl<W: Word + Into<u32> + BitXor<Output = W>> crate::sums::Eager for Lookup<'_, W> {}

impl<W: Word + Into<u32> + BitXor<Output = W>> MaskLanes for Lookup<'_, W> {
    #[inline(always)]
    fn masks(self) -> impl Masks {
        PortableMasks
    }
}

impl<W: Word + Into<u32> + BitXor<Output = W>> Lanes for Lookup<'_, W> {
    scalar_memory!(W);
    type Factor = u32;

    inline_methods! {
        fn add(self, a: W, b: W) -> W = a ^ b;
        fn sub(self, a: W, b: W) -> W = a ^ b;
        fn mul(self, a: W, b: W) -> W = self.scale(self.factor(a), b);
        fn factor(self, word: W) -> u32 = self.logarithms[word.into() as usize];
        fn scale(self, factor: u32, a: W) -> W = self.powers[(factor + self.factor(a)) as usize];
    }
}

/// The table of a GF(2)-linear function of `N` inputs, from its values on single bits.
#[cfg(target_arch = "x86_64")]
pub(super) fn linear_table<T: Word, const N: usize>(on_bit: impl Fn(u32) -> T) -> Box<[T; N]> {
    let mut table = Box::new([T::zeroed(); N]);
    for index in 1..N {
        let rest = index & (index - 1);
        if rest == 0 {
            table[index] = on_bit(index as u32);
        } else {
            let (mut entry, lowest) = (table[rest], table[index - rest]);
            let bytes = bytemuck::bytes_of_mut(&mut entry).iter_mut();
            bytes
                .zip(bytemuck::bytes_of(&lowest))
                .for_each(|(a, b)| *a ^= b);
            table[index] = entry;
        }
    }
    table
}

/// The GFNI matrix of a linear map of bytes.
#[cfg(target_arch = "x86_64")]
pub(crate) fn bit_matrix(map: impl Fn(u32) -> u32) -> u64 {
    let column = |input: u32| {
        let image = u64::from(map(1 << input));
        (0..8)
            .map(|output| (image >> output & 1) << (8 * (7 - output) + input))
            .sum::<u64>()
    };
    (0..8).map(column).sum()
}

/// The byte-shuffle table of a map from four bits to a byte.
#[cfg(target_arch = "x86_64")]
pub(super) fn nibble_table(map: impl Fn(u32) -> u32) -> [u8; 16] {
    std::array::from_fn(|nibble| map(nibble as u32) as u8)
}

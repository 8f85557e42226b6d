//! The symbols of a block, and how they are read as elements.

use crate::Word;
use std::ops::BitXor;

/// How a symbol of two bytes is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The low byte first.
    Little,
    /// The high byte first.
    Big,
}

/// One or two bytes.
pub(super) trait Symbol: Word + Into<u32> + BitXor<Output = Self> {
    fn wrap(value: u32) -> Self;
    /// From the machine's order to this one, or back.
    fn ordered(self, order: ByteOrder) -> Self;
}

impl Symbol for u8 {
    #[inline(always)]
    fn wrap(value: u32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn ordered(self, _: ByteOrder) -> Self {
        self
    }
}

impl Symbol for u16 {
    #[inline(always)]
    fn wrap(value: u32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn ordered(self, order: ByteOrder) -> Self {
        match order {
            ByteOrder::Little => self.to_le(),
            ByteOrder::Big => self.to_be(),
        }
    }
}

/// Symbols in the user's own bytes.
#[derive(Clone, Copy)]
pub(super) struct Symbols<'a, W> {
    pub(super) bytes: &'a [u8],
    pub(super) order: ByteOrder,
    /// The element of every value of `W`, unless it is itself.
    pub(super) basis: Option<&'a [W]>,
}

impl<'a, W: Symbol> Symbols<'a, W> {
    /// Elements that stand for themselves.
    #[inline(always)]
    pub(super) fn plain(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            order: ByteOrder::Little,
            basis: None,
        }
    }

    /// Whether each has at most `degree` bits.
    #[inline(always)]
    pub(super) fn fit(self, degree: u32) -> bool {
        degree == 8 * size_of::<W>() as u32
            || self.numbers().fold(0, |bits, word| bits | word.into()) >> degree == 0u32
    }

    /// Visits each element with the next of `items`, for as long as there are both.
    #[inline(always)]
    pub(super) fn for_each_beside<T>(
        self,
        items: impl Iterator<Item = T>,
        mut visit: impl FnMut(W, T),
    ) {
        let pairs = self.numbers().zip(items);
        let Some(basis) = self.basis else {
            for (element, item) in pairs {
                visit(element, item);
            }
            return;
        };
        let basis = &basis[..1 << (8 * size_of::<W>())];
        for (symbol, item) in pairs {
            visit(basis[symbol.into() as usize], item);
        }
    }

    /// The same for two elements at a time. An odd element at the end is paired with zero.
    #[inline(always)]
    pub(super) fn for_each_pair_beside<T>(
        self,
        mut items: impl Iterator<Item = T> + Clone,
        mut visit: impl FnMut([W; 2], T),
    ) {
        let pairs = self.bytes.chunks_exact(size_of::<[W; 2]>());
        let (count, bytes) = (pairs.len(), pairs.remainder());
        let read =
            |pair| bytemuck::pod_read_unaligned::<[W; 2]>(pair).map(|w| w.ordered(self.order));
        let pairs = pairs.map(read).zip(items.clone());
        if let Some(basis) = self.basis {
            let basis = &basis[..1 << (8 * size_of::<W>())];
            for (pair, item) in pairs {
                visit(pair.map(|symbol| basis[symbol.into() as usize]), item);
            }
        } else {
            for (pair, item) in pairs {
                visit(pair, item);
            }
        }
        Self { bytes, ..self }.for_each_beside(
            items.nth(count).into_iter(),
            #[inline(always)]
            |last, item| visit([last, W::zeroed()], item),
        );
    }

    #[inline(always)]
    fn numbers(self) -> impl Iterator<Item = W> {
        self.bytes.chunks_exact(size_of::<W>()).map(
            #[inline(always)]
            move |bytes| bytemuck::pod_read_unaligned::<W>(bytes).ordered(self.order),
        )
    }
}

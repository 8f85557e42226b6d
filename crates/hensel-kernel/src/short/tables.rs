//! What is worked out once for a short code, and the types that its users pass.

use crate::Word;
use crate::lanes::Lanes;
use crate::words::logarithms::Lookup;
use std::ops::BitXor;

/// The most parity symbols of a short code.
pub const MAX_PARITY: usize = 128;
/// The most symbols in a register. Tables end in so many zeros, so that any load is whole.
pub(super) const MAX_LANES: usize = 64;

/// A short code. Elements are packed bits.
pub struct ShortShape<'a> {
    /// Irreducible, with its leading bit.
    pub modulus: u32,
    /// k.
    pub dimension: usize,
    /// The n points x_i, which are distinct.
    pub points: &'a [u16],
    /// The u_i ≠ 0 for which codewords satisfy Σ c_i·u_i·x_i^e = 0 for each e < n − k.
    pub weights: &'a [u16],
    /// The element that each symbol stands for, under a linear bijection, unless it is itself.
    pub elements: Option<&'a [u16]>,
}

/// How a symbol of two bytes is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The low byte first.
    Little,
    /// The high byte first.
    Big,
}

/// How a search for errors ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The corrections give a codeword.
    Found,
    /// No codeword is that close.
    TooFar,
    /// The block holds a number that is no element of the field.
    OutOfRange,
}

/// What to add to which symbols, by ascending position. Every erasure is among them.
pub struct Corrections {
    pub(super) len: usize,
    pub(super) positions: [u16; MAX_PARITY],
    pub(super) changes: [u16; MAX_PARITY],
}

impl Default for Corrections {
    #[inline]
    fn default() -> Self {
        Self {
            len: 0,
            positions: [0; MAX_PARITY],
            changes: [0; MAX_PARITY],
        }
    }
}

impl Corrections {
    /// The positions.
    #[inline]
    pub fn positions(&self) -> impl ExactSizeIterator<Item = usize> {
        self.positions[..self.len].iter().map(|&at| at.into())
    }

    /// Corrects the first symbols of a word, which have `width` bytes each.
    #[inline]
    pub fn apply(&self, symbols: &mut [u8], width: usize, order: ByteOrder) {
        for (position, &change) in self.positions().zip(&self.changes) {
            let [low, high] = change.to_le_bytes();
            match (
                symbols.get_mut(position * width..(position + 1) * width),
                order,
            ) {
                (Some([byte]), _) => *byte ^= low,
                (Some([a, b]), ByteOrder::Little) | (Some([b, a]), ByteOrder::Big) => {
                    *a ^= low;
                    *b ^= high;
                }
                _ => {}
            }
        }
    }
}

/// One or two bytes.
pub(super) trait Symbol: Word + Into<u32> + BitXor<Output = Self> {
    fn wrap(value: u32) -> Self;
    fn swapped(self) -> Self;
}

impl Symbol for u8 {
    #[inline(always)]
    fn wrap(value: u32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn swapped(self) -> Self {
        self
    }
}

impl Symbol for u16 {
    #[inline(always)]
    fn wrap(value: u32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn swapped(self) -> Self {
        self.swap_bytes()
    }
}

pub(super) struct Tables<W> {
    pub(super) degree: u32,
    pub(super) dimension: usize,
    pub(super) parity: usize,
    pub(super) points: Vec<W>,
    pub(super) weights: Vec<W>,
    /// u_i·x_i^e, in a row of n − k for each i.
    pub(super) checks: Vec<W>,
    /// The parity of each unit message, in a row of n − k.
    pub(super) generator: Vec<W>,
    /// x_i^e, in a row of n for each e ≤ n − k.
    pub(super) powers: Vec<W>,
    /// The element of each symbol, and the symbol of each element, for every value of `W`.
    pub(super) basis: Option<[Vec<W>; 2]>,
}

impl<W: Symbol> Tables<W> {
    pub(super) fn new(field: Lookup<'_, W>, shape: &ShortShape<'_>) -> Self {
        let narrow = |values: &[u16]| Vec::from_iter(values.iter().map(|&v| W::wrap(v.into())));
        let (points, weights) = (narrow(shape.points), narrow(shape.weights));
        let parity = points.len() - shape.dimension;
        assert!((1..=MAX_PARITY).contains(&parity));
        let checks = points.iter().zip(&weights).flat_map(|(&point, &weight)| {
            std::iter::successors(Some(weight), move |&term| Some(field.mul(term, point)))
                .take(parity)
        });
        let mut powers = vec![W::wrap(1); points.len()];
        for at in 0..parity * points.len() {
            powers.push(field.mul(powers[at], points[at % points.len()]));
        }
        Self {
            degree: shape.modulus.ilog2(),
            dimension: shape.dimension,
            parity,
            checks: padded(checks.collect()),
            generator: padded(generator(field, &points, &weights, shape.dimension)),
            powers: padded(powers),
            basis: shape.elements.map(|elements| both_ways(narrow(elements))),
            points,
            weights,
        }
    }

    #[inline(always)]
    pub(super) fn symbol_of(&self, element: W) -> W {
        match &self.basis {
            Some([_, symbols]) => symbols[element.into() as usize],
            None => element,
        }
    }
}

fn padded<W: Symbol>(mut table: Vec<W>) -> Vec<W> {
    table.resize(table.len() + MAX_LANES, W::zeroed());
    table
}

fn both_ways<W: Symbol>(mut elements: Vec<W>) -> [Vec<W>; 2] {
    let mut symbols = vec![W::zeroed(); 1 << (8 * size_of::<W>())];
    for (symbol, &element) in (0..).zip(&elements) {
        symbols[element.into() as usize] = W::wrap(symbol);
    }
    elements.resize(symbols.len(), W::zeroed());
    [elements, symbols]
}

/// The checks hold for every polynomial of degree below n − k in place of X^e. The Lagrange
/// polynomial L_j of the parity points leaves one parity symbol: c_j·u_j = Σ c_i·u_i·L_j(x_i).
fn generator<W: Symbol>(field: Lookup<'_, W>, points: &[W], weights: &[W], k: usize) -> Vec<W> {
    // u·∏(x − x_j) over the parity points other than x.
    let scale = |(&point, &weight): (&W, &W)| {
        let others = points[k..].iter().filter(|&&other| other != point);
        others.fold(weight, |product, &other| field.mul(product, point ^ other))
    };
    let scales = Vec::from_iter(points.iter().zip(weights).map(scale));
    let entry =
        |i: usize, j: usize| field.divide(scales[i], field.mul(scales[j], points[i] ^ points[j]));
    let rows = (0..k).flat_map(|i| (k..points.len()).map(move |j| entry(i, j)));
    rows.collect()
}

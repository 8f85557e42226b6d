//! What is worked out once for a short code.

use super::matrix::{Matrix, lanes};
use super::strips::Strips;
use super::symbols::{ByteOrder, Symbol, Symbols};
use crate::Isa;
use crate::lanes::Lanes;
use crate::sums::Sums;
use crate::words::logarithms::Lookup;
use std::sync::OnceLock;

/// The most parity symbols of a short code, which admits every code on bytes.
pub const MAX_PARITY: usize = 256;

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

pub(super) struct Tables<W> {
    pub(super) isa: Isa,
    modulus: u32,
    pub(super) dimension: usize,
    pub(super) parity: usize,
    pub(super) points: Vec<W>,
    pub(super) weights: Vec<W>,
    /// u_i·x_i^e, in a row of n − k for each i.
    pub(super) checks: Matrix<W>,
    /// The parity of each unit message, in a row of n − k.
    pub(super) generator: Matrix<W>,
    /// x_i^e, in a row of n for each e ≤ n − k.
    pub(super) powers: Strips<W>,
    /// The element of each symbol, and the symbol of each element, for every value of `W`.
    basis: Option<[Vec<W>; 2]>,
    lagrange: OnceLock<Matrix<W>>,
}

impl<W: Symbol> Tables<W> {
    pub(super) fn new(isa: Isa, field: Lookup<'_, W>, shape: &ShortShape<'_>) -> Self {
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
        let matrix = |entries: Vec<W>| Matrix::new(isa, shape.modulus, &entries, parity);
        Self {
            isa,
            modulus: shape.modulus,
            dimension: shape.dimension,
            parity,
            checks: matrix(checks.collect()),
            generator: matrix(generator(field, &points, &weights, shape.dimension)),
            powers: Strips::new(lanes::<W>(isa), &powers, points.len()),
            basis: shape.elements.map(|elements| both_ways(narrow(elements))),
            lagrange: OnceLock::new(),
            points,
            weights,
        }
    }

    /// The symbols in these bytes, unless one of them is not in the field.
    #[inline(always)]
    pub(super) fn symbols<'a>(
        &'a self,
        bytes: &'a [u8],
        order: ByteOrder,
    ) -> Option<Symbols<'a, W>> {
        let symbols = Symbols {
            bytes,
            order,
            basis: self.basis.as_ref().map(|[elements, _]| &elements[..]),
        };
        symbols.fit(self.modulus.ilog2()).then_some(symbols)
    }

    /// Writes the n − k syndromes of a block. It returns whether they are all zero, or `None` if
    /// a symbol is not in the field.
    #[inline(always)]
    pub(super) fn syndromes<L: Sums<Word = W>>(
        &self,
        lanes: L,
        block: &[u8],
        order: ByteOrder,
        syndromes: &mut [W; MAX_PARITY],
    ) -> Option<bool> {
        (self.checks).product(lanes, self.symbols(block, order)?, syndromes);
        let terms = syndromes[..self.parity].iter();
        Some(terms.fold(0u32, |bits, &term| bits | term.into()) == 0)
    }

    #[inline(always)]
    pub(super) fn symbol_of(&self, element: W) -> W {
        match &self.basis {
            Some([_, symbols]) => symbols[element.into() as usize],
            None => element,
        }
    }

    #[inline(always)]
    pub(super) fn to_symbols(&self, elements: &mut [W]) {
        if self.basis.is_some() {
            (elements.iter_mut()).for_each(|element| *element = self.symbol_of(*element));
        }
    }

    /// The Lagrange polynomials of the first k points, which a systematic code never needs.
    pub(super) fn lagrange(&self, field: Lookup<'_, W>) -> &Matrix<W> {
        // It is built outside the cell, so that a `fork` meanwhile leaves no lock held.
        self.lagrange.get().unwrap_or_else(|| {
            let entries = lagrange(field, &self.points[..self.dimension]);
            let matrix = Matrix::new(self.isa, self.modulus, &entries, self.dimension);
            self.lagrange.get_or_init(|| matrix)
        })
    }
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

/// The coefficients of each ∏(X − x_j)/(x_i − x_j) over j ≠ i.
fn lagrange<W: Symbol>(field: Lookup<'_, W>, points: &[W]) -> Vec<W> {
    let k = points.len();
    // ∏(X − x_j), from the leading term down.
    let mut vanishing = vec![W::zeroed(); k + 1];
    vanishing[0] = W::wrap(1);
    for (known, &point) in points.iter().enumerate() {
        for at in (0..=known).rev() {
            vanishing[at + 1] = vanishing[at + 1] ^ field.mul(point, vanishing[at]);
        }
    }
    // All the points divide it in step, so that no product waits for the one before.
    let mut entries = vec![W::zeroed(); k * k];
    let (mut terms, mut values) = (vec![W::zeroed(); k], vec![W::zeroed(); k]);
    for (power, &coefficient) in (0..k).rev().zip(&vanishing) {
        for (row, &point) in points.iter().enumerate() {
            terms[row] = field.mul(point, terms[row]) ^ coefficient;
            values[row] = field.mul(point, values[row]) ^ terms[row];
            entries[row * k + power] = terms[row];
        }
    }
    for (row, &value) in entries.chunks_mut(k).zip(&values) {
        row.iter_mut()
            .for_each(|entry| *entry = field.divide(*entry, value));
    }
    entries
}

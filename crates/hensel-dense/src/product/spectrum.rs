//! Polynomials in the transform domain, one share at a time.
//!
//! A share is one modulus, or half of the points of the only modulus. From the coefficients of the
//! factors to those of the product, shares have nothing in common. So a thread keeps its spectra in
//! its own cache, and the next share uses the same memory.

use super::encoding::{Encoding, Factor, Word};
use super::planes::{Planes, runs};
use bytemuck::Zeroable;
use hensel_kernel::{MIN_TRANSFORM, Part, Transform};
use hensel_runtime::{is_worth_sharing, share};
use std::any::Any;

/// The rough size in bytes of one tile: the pieces of all spectra that are multiplied at a time.
const TILE_BYTES: usize = 1 << 17;
const MIN_TILE: usize = 2 * MIN_TRANSFORM;
const MAX_TILE: usize = 2048;
/// Coefficients that are folded onto a half at a time.
const WRAP_RUN: usize = 512;

/// Transformed factors.
pub(super) struct Spectra<W> {
    /// Whether each factor has no terms.
    empty: Vec<bool>,
    /// The planes of each in turn. Those of an empty factor are not written.
    planes: Planes<W>,
}

/// The scaled spectra of one side of a product, for every share.
#[derive(Default)]
pub(super) struct Kept(Option<(Layout, Box<dyn Any + Send>)>);

/// What decides the spectra of a side, in one ring.
pub(super) struct Layout {
    pub(super) size: usize,
    pub(super) moduli: usize,
    /// Shares for each modulus.
    pub(super) parts: usize,
}

impl Kept {
    /// The length of the transforms, if there are any.
    pub(super) fn size(&self) -> Option<usize> {
        self.0.as_ref().map(|(layout, _)| layout.size)
    }

    /// The spectra and their shares for each modulus, if they have this size and these moduli.
    pub(super) fn take<W: 'static>(
        &mut self,
        size: usize,
        moduli: usize,
    ) -> Option<(usize, Vec<Spectra<W>>)> {
        let (layout, spectra) = self.0.take()?;
        let spectra = spectra.downcast().ok()?;
        ((layout.size, layout.moduli) == (size, moduli)).then_some((layout.parts, *spectra))
    }

    pub(super) fn put<W: Send + 'static>(&mut self, layout: Layout, spectra: Vec<Spectra<W>>) {
        self.0 = Some((layout, Box::new(spectra)));
    }
}

pub(super) struct Share<'a, E> {
    pub(super) encoding: &'a E,
    pub(super) modulus: usize,
    pub(super) part: Part,
    /// Points in the part.
    pub(super) size: usize,
    /// The time of one transform of the part.
    pub(super) nanos: f64,
}

impl<E: Encoding> Share<'_, E> {
    fn transform(&self) -> &E::Transform {
        &self.encoding.transforms()[self.modulus]
    }

    /// One side of a product must be `scaled`.
    pub(super) fn forward(&self, factors: &[Factor<'_, E>], scaled: bool) -> Spectra<Word<E>> {
        let planes = self.encoding.planes();
        let limbs = self.encoding.limbs();
        let mut spectra = Planes::new(factors.len() * planes, self.size);
        let all = spectra.all().enumerate();
        share(self.nanos * all.len() as f64, all, |(i, spectrum)| {
            let factor = &factors[i / planes];
            let first = i % planes * limbs;
            let len = factor.len();
            let transform = self.transform();
            let load = |residues: &mut [Word<E>], from: usize| {
                self.encoding
                    .reduce(self.modulus, residues, factor.limbs(first, from), scaled);
            };
            if len == 0 {
                return;
            }
            load(&mut spectrum[..len.min(self.size)], 0);
            for from in (self.size..len).step_by(WRAP_RUN) {
                let upper = &mut [Word::<E>::zeroed(); WRAP_RUN][..WRAP_RUN.min(len - from)];
                load(upper, from);
                transform.wrap(
                    &mut spectrum[from - self.size..][..upper.len()],
                    upper,
                    self.part,
                );
            }
            transform.forward(spectrum, len.min(self.size), self.part);
        });
        Spectra {
            empty: factors.iter().map(|factor| factor.len() == 0).collect(),
            planes: spectra,
        }
    }

    /// For each list of pairs of factors, one from each side, fills the next planes of `products` with
    /// the sum of their products, transformed back.
    pub(super) fn multiply(
        &self,
        spectra: [&Spectra<Word<E>>; 2],
        sums: &[&[[usize; 2]]],
        mut products: Vec<&mut [Word<E>]>,
    ) {
        let planes = spectra[0].planes.count() + spectra[1].planes.count();
        let tile = (TILE_BYTES / size_of::<Word<E>>() / planes).next_power_of_two();
        // Tiles pay where a piece is read again: by another sum, or for another power of x.
        let is_reread = sums.len() > 1 || !E::STREAMS;
        let tile = tile.clamp(MIN_TILE, MAX_TILE).min(self.size);
        let nanos = self.nanos * products.len() as f64;
        let run = if is_worth_sharing(nanos) {
            tile.max(self.size / 4)
        } else {
            self.size
        };
        let all = products.iter_mut().map(|plane| &mut **plane);
        let runs = runs(all, 0, self.size, run).into_iter().enumerate();
        share(nanos, runs, |(i, mut products)| {
            self.multiply_run(
                spectra,
                sums,
                &mut products,
                i * run,
                if is_reread { tile } else { run },
            )
        });
        share(nanos, products, |plane| {
            self.transform().backward(plane, self.part)
        });
    }

    /// The products in the short variable, at the points from `start` on.
    fn multiply_run(
        &self,
        spectra: [&Spectra<Word<E>>; 2],
        sums: &[&[[usize; 2]]],
        products: &mut [&mut [Word<E>]],
        start: usize,
        tile: usize,
    ) {
        let planes = self.encoding.planes();
        let wide = self.encoding.product_planes();
        let len = products[0].len();
        let transform = self.transform();
        let mut pieces = spectra.map(|side| Vec::with_capacity(side.planes.count()));
        let mut terms = Vec::with_capacity(sums[0].len());
        for at in (0..len).step_by(tile) {
            for (pieces, spectra) in pieces.iter_mut().zip(spectra) {
                pieces.clear();
                for (index, &is_empty) in spectra.empty.iter().enumerate() {
                    let len = if is_empty { 0 } else { tile };
                    let own = index * planes..(index + 1) * planes;
                    pieces
                        .extend(own.map(|plane| &spectra.planes.plane(plane)[start + at..][..len]));
                }
            }
            let [a, b] = &pieces;
            for (pairs, products) in sums.iter().zip(products.chunks_mut(wide)) {
                let pairs = pairs
                    .iter()
                    .filter(|&&[i, j]| !a[i * planes].is_empty() && !b[j * planes].is_empty());
                if let [product] = products {
                    terms.clear();
                    terms.extend(pairs.map(|&[i, j]| [a[i], b[j]]));
                    transform.sum_of_products(&mut product[at..at + tile], &terms);
                } else {
                    let pairs = pairs
                        .map(|&[i, j]| [&a[i * planes..][..planes], &b[j * planes..][..planes]]);
                    let mut pieces =
                        Vec::from_iter(products.iter_mut().map(|plane| &mut plane[at..at + tile]));
                    self.encoding
                        .multiply(self.modulus, &mut pieces, &Vec::from_iter(pairs));
                }
            }
        }
    }
}

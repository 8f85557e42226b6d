//! Polynomials in the transform domain.
//!
//! An element is itself a short polynomial, so a polynomial over the ring has two variables. It is
//! transformed in the long one only, one plane for each coefficient of the short one, and for each
//! modulus. That takes half the transforms of a Kronecker substitution, and each fits in cache.

use super::planes::Planes;
use crate::sharing::share;
use hensel_kernel::{MIN_TRANSFORM, Transform, prefetch};
use hensel_ring::internal::{Span, SpanMut};
use std::sync::{Arc, Mutex, PoisonError};

/// Elements that are converted at a time, and words that are multiplied at a time.
const TILE: usize = 256;
/// Tiles in one thread's share.
const TILES_IN_SHARE: usize = 16;

pub(super) type Word<E> = <<E as Encoding>::Transform as Transform>::Word;

/// A way to write elements as words of transforms. Planes are listed modulus by modulus.
pub(super) trait Encoding: Sync {
    type Transform: Transform;

    fn size(&self) -> usize;
    /// One for each modulus.
    fn transforms(&self) -> &[Arc<Self::Transform>];
    /// Planes of a factor for each modulus.
    fn planes(&self) -> usize;
    /// Planes of a product for each modulus: twice as many less one, unless `fold` reduces them.
    fn product_planes(&self) -> usize {
        2 * self.planes() - 1
    }
    /// Leaves all planes of a product, each of `len` words, in the first `product_planes`.
    fn fold(&self, _modulus: usize, _planes: &mut [Word<Self>], _len: usize) {}
    /// Writes elements into zeroed planes of the same length.
    fn split(&self, elements: Span<'_>, planes: &mut [&mut [Word<Self>]]);
    /// Adds the elements that the planes of a product stand for, and may spoil the planes.
    fn join(&self, dst: SpanMut<'_>, planes: &mut [&mut [Word<Self>]]);
}

/// Elements in a run: few enough that all their planes stay in cache.
fn run_length(planes: usize) -> usize {
    (TILE * 64 / planes).next_power_of_two().clamp(TILE, 4096)
}

/// A transformed polynomial, or nothing for an empty one.
pub(super) struct Spectrum<E: Encoding>(Option<Planes<Word<E>>>);

impl<E: Encoding> Spectrum<E> {
    /// `nanos` is the time that this and its siblings take, here and below.
    pub(super) fn new(encoding: &E, polynomial: Span<'_>, nanos: f64) -> Self {
        if polynomial.is_empty() {
            return Self(None);
        }
        let count = encoding.transforms().len() * encoding.planes();
        let (mut planes, run) = (Planes::new(count, encoding.size()), run_length(count));
        let nanos = if count > 1 { nanos } else { 0.0 };
        let runs = planes
            .runs(0, polynomial.len(), run)
            .into_iter()
            .enumerate();
        share(nanos, runs.collect(), |(i, mut planes)| {
            planes
                .iter_mut()
                .for_each(|plane| bytemuck::fill_zeroes(plane));
            encoding.split(polynomial.clip(i * run..(i + 1) * run), &mut planes);
        });
        share(
            nanos,
            planes.all().into_iter().enumerate().collect(),
            |(i, plane)| {
                bytemuck::fill_zeroes(
                    &mut plane
                        [polynomial.len()..polynomial.len().next_power_of_two().max(MIN_TRANSFORM)],
                );
                encoding.transforms()[i / encoding.planes()].forward(plane, polynomial.len());
            },
        );
        Self(Some(planes))
    }
}

/// Adds the coefficients of Σ a·b, from that of X^first on, to `dst`.
pub(super) fn add_products<'a, E: Encoding + 'a>(
    encoding: &E,
    dst: SpanMut<'_>,
    pairs: impl Iterator<Item = [&'a Spectrum<E>; 2]>,
    first: usize,
    nanos: f64,
) {
    let pairs: Vec<_> = pairs
        .filter_map(|[a, b]| Some([a.0.as_ref()?, b.0.as_ref()?]))
        .collect();
    if pairs.is_empty() || dst.is_empty() {
        return;
    }
    let (size, wide) = (encoding.size(), encoding.product_planes());
    let count = encoding.transforms().len() * wide;
    let nanos = if count > 1 { nanos } else { 0.0 };
    let mut product = Planes::new(count, size);
    let run = if count > 1 {
        (size / 8).clamp(TILE, TILE * TILES_IN_SHARE)
    } else {
        size
    };
    share(
        nanos,
        product.runs(0, size, run).into_iter().enumerate().collect(),
        |(i, mut planes)| {
            for (modulus, planes) in planes.chunks_mut(wide).enumerate() {
                multiply_planes(encoding, modulus, planes, &pairs, i * run);
            }
        },
    );
    share(
        nanos,
        product.all().into_iter().enumerate().collect(),
        |(i, plane)| {
            encoding.transforms()[i / wide].backward(plane);
        },
    );
    let run = run_length(count);
    let runs = product
        .runs(first, dst.len(), run)
        .into_iter()
        .zip(dst.chunks(run));
    share(nanos, runs.collect(), |(mut planes, dst)| {
        encoding.join(dst, &mut planes)
    });
}

/// The products in the short variable, at the points from `start` on, for one modulus.
fn multiply_planes<'a, E: Encoding>(
    encoding: &E,
    modulus: usize,
    out: &mut [&mut [Word<E>]],
    pairs: &[[&'a Planes<Word<E>>; 2]],
    start: usize,
) {
    let (planes, len, transform) = (
        encoding.planes(),
        out[0].len(),
        &encoding.transforms()[modulus],
    );
    let piece = |pair: &[&'a Planes<Word<E>>; 2], plane: usize, at: usize, len: usize| {
        pair.map(|factor| &factor.plane(modulus * planes + plane)[start + at..][..len])
    };
    if planes == 1 {
        return transform.sum_of_products(
            out[0],
            &Vec::from_iter(pairs.iter().map(|pair| piece(pair, 0, 0, len))),
        );
    }
    let tile = TILE.min(len);
    let (mut factors, mut terms, mut sums) = (
        Vec::new(),
        Vec::new(),
        Planes::new(1, (2 * planes - 1) * tile),
    );
    let sums = &mut *sums.all().remove(0);
    for at in (0..len).step_by(tile) {
        factors.clear();
        factors.extend(
            pairs
                .iter()
                .flat_map(|pair| (0..planes).map(move |plane| piece(pair, plane, at, tile))),
        );
        for (power, sum) in sums.chunks_exact_mut(tile).enumerate() {
            // There are too many planes for the processor to see where the next tile is.
            if at + tile < len {
                pairs
                    .iter()
                    .for_each(|pair| prefetch(piece(pair, power / 2, at + tile, tile)[power % 2]));
            }
            out.get(power)
                .inspect(|plane| prefetch(&plane[at..at + tile]));
            terms.clear();
            for pair in factors.chunks_exact(planes) {
                let indices = (power + 1).saturating_sub(planes)..planes.min(power + 1);
                terms.extend(indices.map(|i| [pair[i][0], pair[power - i][1]]));
            }
            transform.sum_of_products(sum, &terms);
        }
        encoding.fold(modulus, sums, tile);
        out.iter_mut()
            .zip(sums.chunks_exact(tile))
            .for_each(|(plane, sum)| plane[at..at + tile].copy_from_slice(sum));
    }
}

/// The twiddle tables that were used last, which all rings share.
pub(super) struct Tables<K, T>(Mutex<Vec<(K, Arc<T>)>>);

impl<K: PartialEq, T: Transform> Tables<K, T> {
    const KEPT: usize = 48;

    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub(super) fn get(&self, key: K, size: usize, build: impl FnOnce() -> T) -> Arc<T> {
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, table)) = tables
            .iter()
            .find(|(known, table)| *known == key && table.capacity() >= size)
        {
            return Arc::clone(table);
        }
        tables.retain(|(known, _)| *known != key);
        tables.truncate(Self::KEPT - 1);
        tables.insert(0, (key, Arc::new(build())));
        Arc::clone(&tables[0].1)
    }
}

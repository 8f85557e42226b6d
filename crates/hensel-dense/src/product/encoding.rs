//! Elements as words of transforms.
//!
//! An element is itself a short polynomial, so a polynomial over the ring has two variables. It is
//! transformed in the long one only, one plane for each coefficient of the short one, and for each
//! modulus. That takes half the transforms of a Kronecker substitution, and each fits in cache.

use super::planes::{Planes, runs};
use hensel_arith::{Span, SpanMut};
use hensel_kernel::{MIN_TRANSFORM, Transform};
use hensel_runtime::share;
use std::sync::Arc;

/// Words of all planes that are converted at a time.
const RUN_WORDS: usize = 1 << 14;
const MIN_RUN: usize = 256;
const MAX_RUN: usize = 4096;

pub(super) type Word<E> = <<E as Encoding>::Transform as Transform>::Word;

/// The limbs of a run of coefficients, in planes that begin `stride` words apart.
pub(super) struct LimbPlanes<'a, W> {
    pub(super) words: &'a [W],
    pub(super) stride: usize,
}

/// A way to write elements as words of transforms.
pub(super) trait Encoding: Sync {
    type Transform: Transform;
    /// Whether `multiply` reads each word only once.
    const STREAMS: bool = false;

    /// One for each modulus.
    fn transforms(&self) -> &[Arc<Self::Transform>];
    /// Planes of a factor for each modulus.
    fn planes(&self) -> usize;
    /// Words of one coefficient before it is reduced. With one modulus it is one reduced word.
    fn limbs(&self) -> usize {
        1
    }
    /// Planes of a product for each modulus: twice as many less one, unless `multiply` reduces them.
    fn product_planes(&self) -> usize {
        2 * self.planes() - 1
    }
    /// Overwrites pieces of the planes of a product with the sum of the products of pairs of factors,
    /// each given by the same pieces of its planes.
    fn multiply(
        &self,
        modulus: usize,
        product: &mut [&mut [Word<Self>]],
        pairs: &[[&[&[Word<Self>]]; 2]],
    ) {
        by_powers(&*self.transforms()[modulus], product, pairs);
    }
    /// The elements, if they are the words of the only plane as they stand.
    fn as_words<'a>(&self, _elements: Span<'a>) -> Option<&'a [Word<Self>]> {
        None
    }
    /// Writes each limb of each coefficient of the elements to a plane of the same length.
    fn split(&self, elements: Span<'_>, limbs: &mut [&mut [Word<Self>]]);
    /// Writes the residues of coefficients, which are given by their limbs. Those of one factor of
    /// each product are `scaled` by whatever constant `join` needs.
    fn reduce(
        &self,
        _modulus: usize,
        residues: &mut [Word<Self>],
        limbs: LimbPlanes<'_, Word<Self>>,
        _scaled: bool,
    ) {
        residues.copy_from_slice(&limbs.words[..residues.len()]);
    }
    /// Adds the elements that the planes of a product stand for, from the word `from` on. They are
    /// listed modulus by modulus.
    fn join(&self, dst: SpanMut<'_>, planes: &[&mut [Word<Self>]], from: usize);
}

/// Overwrites each plane of a product with one sum over all the pairs of factors.
pub(super) fn by_powers<T: Transform>(
    transform: &T,
    product: &mut [&mut [T::Word]],
    pairs: &[[&[&[T::Word]]; 2]],
) {
    let mut terms = Vec::new();
    for (power, sum) in product.iter_mut().enumerate() {
        terms.clear();
        for [a, b] in pairs {
            let powers = (power + 1).saturating_sub(b.len())..a.len().min(power + 1);
            terms.extend(powers.map(|i| [a[i], b[power - i]]));
        }
        transform.sum_of_products(sum, &terms);
    }
}

/// Elements that are converted at a time: few enough that all their planes stay in cache.
pub(super) fn run_length(planes: usize) -> usize {
    (RUN_WORDS / planes)
        .next_power_of_two()
        .clamp(MIN_RUN, MAX_RUN)
}

/// A polynomial as planes of limbs, which serve every modulus.
pub(super) enum Factor<'a, E: Encoding> {
    Borrowed(&'a [Word<E>]),
    Split { limbs: Planes<Word<E>>, len: usize },
}

impl<'a, E: Encoding> Factor<'a, E> {
    /// `nanos` is the time that this takes.
    pub(super) fn new(encoding: &E, polynomial: Span<'a>, nanos: f64) -> Self {
        if polynomial.is_empty() {
            return Self::Borrowed(&[]);
        }
        if let Some(words) = encoding.as_words(polynomial) {
            return Self::Borrowed(words);
        }
        let len = polynomial.len();
        let count = encoding.planes() * encoding.limbs();
        let mut limbs = Planes::new(count, len.next_power_of_two().max(MIN_TRANSFORM));
        let run = run_length(count);
        let runs = runs(limbs.all(), 0, len, run).into_iter();
        share(nanos, runs.enumerate(), |(i, mut limbs)| {
            encoding.split(polynomial.clip(i * run..(i + 1) * run), &mut limbs)
        });
        for plane in limbs.all() {
            encoding.transforms()[0].prepare(plane, len);
        }
        Self::Split { limbs, len }
    }

    /// The number of terms.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Borrowed(words) => words.len(),
            Self::Split { len, .. } => *len,
        }
    }

    /// The planes from `first` on, each from its word `from` on.
    pub(super) fn limbs(&self, first: usize, from: usize) -> LimbPlanes<'_, Word<E>> {
        let (words, stride) = match self {
            Self::Borrowed(words) => (*words, 0),
            Self::Split { limbs, .. } => limbs.strided(),
        };
        LimbPlanes {
            words: &words[first * stride + from..],
            stride,
        }
    }
}

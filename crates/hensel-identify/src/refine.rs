//! From roots that fit one word to the most specific code that fits the sample.
//!
//! A first hit is often only related to the true code. It may have some of its roots, take two
//! words for one, or take a marker for a part of the word. So its neighbours are tried, and the one
//! with the most evidence for each symbol replaces it, until none has more.

use crate::cyclic::Cyclic;
use crate::evidence::{Evidence, joint_bits, weigh, word_bits};
use crate::guesses::MAX_DEPTH;
use crate::probe::{Hit, MAX_WORDS};
use crate::roots::Roots;
use crate::shape::{Cutter, Shape};
use crate::work::Work;
use crate::zeros::Zeros;

/// The evidence that even a preset needs, beside what its shape costs.
const LEAST_BITS: f64 = 26.0;
/// The most plausible shapes are neighbours of any other.
const PLAUSIBLE_SHAPES: usize = 1000;
/// The words of a shape that decide whether it is worth decoding in full.
const GLANCE: usize = 3;
/// The neighbouring shapes that are decoded in full.
const BEST_SHAPES: usize = 4;
/// Densities that are closer than this share are equal.
const TIE: f64 = 1e-3;

/// A cyclic code and a shape that fit the sample.
pub struct Fit<'a> {
    pub roots: Roots<'a>,
    pub shape: &'a Shape,
    evidence: Evidence,
}

/// What became of a hit.
pub enum Verdict<'a> {
    /// It was an accident.
    Accident,
    /// The word has structure that no code explains, so it would give one hit after another.
    Regular,
    /// These fit equally well.
    Found(Vec<Fit<'a>>),
}

pub struct Refiner<'a> {
    pub cutter: &'a Cutter<'a>,
    pub work: &'a Work<'a>,
}

fn is_enough(bits: f64, shape: &Shape) -> bool {
    bits + shape.prior.log2() >= LEAST_BITS
}

impl<'a> Refiner<'a> {
    /// `words` are the first [`MAX_WORDS`] of `shape`.
    pub fn follow(&self, hit: &Hit<'a>, shape: &'a Shape, words: &[Vec<u16>]) -> Verdict<'a> {
        let bits = Vec::from_iter(self.bits(hit.roots, words).into_iter().flatten());
        let is_promising = is_enough(joint_bits(bits, words.len()), shape);
        if !is_promising && !hit.is_certain {
            return Verdict::Accident;
        }
        let own = is_promising.then(|| self.fit(hit.roots, shape)).flatten();
        let Some(first) = own.or_else(|| self.best(self.other_shapes(hit.roots, shape))) else {
            return Verdict::Regular;
        };
        // A mask or an inversion may itself be a codeword. Then the words fit with it and without.
        let best = self.climb(first);
        let is_twin = |other: &&Shape| {
            let geometry = |shape: &Shape| (shape.length, shape.depth, shape.layout.is_some());
            geometry(other) == geometry(best.shape)
                && other.starts_like(best.shape)
                && !std::ptr::eq(*other, best.shape)
        };
        let twins = self.cutter.shapes.iter().filter(is_twin);
        let twins = twins.filter_map(|twin| self.fit(best.roots, twin));
        let mut fits = Vec::from_iter(twins.map(|twin| self.climb(twin)));
        fits.push(best);
        let density = fits
            .iter()
            .map(|fit| fit.evidence.density)
            .fold(0.0, f64::max);
        fits.retain(|fit| fit.evidence.density * (1.0 + TIE) >= density);
        fits.sort_by(|a, b| b.shape.prior.total_cmp(&a.shape.prior));
        Verdict::Found(fits)
    }

    /// The evidence of each word that decodes.
    fn bits(&self, roots: Roots<'_>, words: &[Vec<u16>]) -> Vec<Option<f64>> {
        let errors = words.iter().zip(roots.errors(words, self.work));
        Vec::from_iter(errors.map(|(word, errors)| {
            let errors = errors.filter(|_| word.len() > roots.count)?;
            Some(word_bits(
                roots.field.order + 1,
                word.len(),
                roots.count,
                errors,
            ))
        }))
    }

    /// Decodes the words of a shape, and gives the fit if there is enough evidence for it.
    fn fit(&self, roots: Roots<'a>, shape: &'a Shape) -> Option<Fit<'a>> {
        if !(roots.count + 2..=roots.period()).contains(&shape.length) || roots.count < 2 {
            return None;
        }
        let words = Vec::from_iter(self.cutter.words(shape).take(MAX_WORDS));
        let flags = Cyclic::of_roots(roots).flags();
        let is_regular = |codeword: &[u16]| {
            let zeros = Zeros::of(roots.field, &[codeword], self.work);
            zeros.are_too_many(roots.count, shape.length, self.work)
        };
        let evidence = weigh(&flags, roots.field.order + 1, &words, is_regular, self.work);
        is_enough(evidence.bits, shape).then_some(Fit {
            roots,
            shape,
            evidence,
        })
    }

    fn best(&self, trials: Vec<(Roots<'a>, &'a Shape)>) -> Option<Fit<'a>> {
        let fits = trials
            .into_iter()
            .filter_map(|(roots, shape)| self.fit(roots, shape));
        fits.reduce(|best, fit| if fit.beats(&best) { fit } else { best })
    }

    fn climb(&self, mut fit: Fit<'a>) -> Fit<'a> {
        loop {
            let with_shape = |roots| (roots, fit.shape);
            let mut neighbours = Vec::from_iter(self.other_roots(&fit).into_iter().map(with_shape));
            neighbours.extend(self.other_shapes(fit.roots, fit.shape));
            neighbours.extend(self.deeper_shapes(&fit));
            match self.best(neighbours).filter(|best| best.beats(&fit)) {
                Some(better) => fit = better,
                None => return fit,
            }
        }
    }

    /// All the roots that the best codewords have, and the same roots less one at either end, which
    /// a single word may have had by chance.
    fn other_roots(&self, fit: &Fit<'a>) -> Vec<Roots<'a>> {
        let Fit { roots, shape, .. } = *fit;
        let mut others = Vec::from([0, 1].map(|dropped| Roots {
            first: roots.first + dropped,
            count: roots.count - 1,
            ..roots
        }));
        let best = &fit.evidence.codewords[..fit.evidence.codewords.len().min(3)];
        for codewords in [best].into_iter().chain(best.chunks(1)) {
            let zeros = Zeros::of(roots.field, codewords, self.work);
            let run = zeros.longest_run(shape.length, self.work);
            let is_new = |run: &Roots<'_>| others.iter().all(|other| other.count != run.count);
            others.extend(run.filter(|run| run.count > roots.count && is_new(run)));
        }
        others
    }

    /// The shapes near `shape` whose first words fit the roots best.
    fn other_shapes(&self, roots: Roots<'a>, shape: &'a Shape) -> Vec<(Roots<'a>, &'a Shape)> {
        let is_near = |&(rank, other): &(usize, &Shape)| {
            let is_similar = other.starts_like(shape) || other.length.abs_diff(shape.length) <= 8;
            (roots.count + 2..=roots.period()).contains(&other.length)
                && (rank < PLAUSIBLE_SHAPES || (other.depth == shape.depth && is_similar))
                && !std::ptr::eq(other, shape)
        };
        let near = Vec::from_iter(self.cutter.shapes.iter().enumerate().filter(is_near));
        let mut scored = Vec::new();
        for batch in near.chunks(MAX_WORDS) {
            let glance = |&(_, other): &(usize, &'a Shape)| self.cutter.words(other).take(GLANCE);
            let words = Vec::from_iter(batch.iter().flat_map(glance));
            let mut bits = self.bits(roots, &words).into_iter();
            for entry @ &(_, other) in batch {
                let count = glance(entry).len();
                let sum: f64 = bits.by_ref().take(count).flatten().sum();
                scored.extend((sum > 0.0).then_some((sum / (count * other.length) as f64, other)));
            }
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        Vec::from_iter(
            scored
                .iter()
                .take(BEST_SHAPES)
                .map(|&(_, other)| (roots, other)),
        )
    }

    /// If j short words with the generator γ^j are interleaved, they are together one word with the
    /// generator γ. These are the ways in which the fit's words could be made so.
    fn deeper_shapes(&self, fit: &Fit<'a>) -> Vec<(Roots<'a>, &'a Shape)> {
        let Fit { roots, shape, .. } = *fit;
        let deeper = |other: &'a Shape| {
            let times = other.depth / shape.depth;
            let is_same_frame = other.length * other.depth == shape.length * shape.depth
                && other.depth == times * shape.depth
                && other.is_masked == shape.is_masked
                && (other.starts_like(shape) || !shape.is_stream());
            let stride = roots.stride * times % roots.field.order;
            (is_same_frame && (2..=MAX_DEPTH).contains(&times))
                .then_some((Roots { stride, ..roots }, other))
        };
        Vec::from_iter(self.cutter.shapes.iter().filter_map(deeper))
    }
}

impl Fit<'_> {
    fn beats(&self, other: &Self) -> bool {
        self.evidence.density > other.evidence.density * (1.0 + TIE)
    }
}

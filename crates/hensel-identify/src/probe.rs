//! Looks at one or a few words for the roots of a cyclic code.
//!
//! The values of a word at the consecutive powers of γ that are the code's roots are its syndromes.
//! With e errors they satisfy a recurrence of length e, whose polynomial has e roots among the
//! positions. Both methods here look for such a stretch of values, for every γ of a list.

use crate::evidence::word_bits;
use crate::field::{Field, ZERO};
use crate::roots::Roots;
use crate::wall::Wall;
use crate::work::Work;
use hensel_arith::overhead;
use std::ops::ControlFlow;

/// The most words that one test of a code uses.
pub const MAX_WORDS: usize = 128;
/// A stretch with this much evidence is no accident, even if the word was cut out wrongly.
const CERTAIN_BITS: usize = 36;
/// The sieve goes on until noise would pass with a probability of 2 to the minus this.
const SIEVE_BITS: f64 = 20.0;
/// More survivors than this for one γ mean that the words are regular, and not that they have a code.
const MAX_SURVIVORS: usize = 16;

/// How to look.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// The number wall finds any parity at once. It needs a word with more than `beyond` and at
    /// most `errors` errors, and at least one error fewer than the code corrects.
    Wall { beyond: usize, errors: usize },
    /// Decoding at every first root, for one parity, also finds words with as many errors as the
    /// code corrects. It takes much longer.
    Sieve { parity: usize },
}

/// Roots that fit the words that were looked at.
pub struct Hit<'a> {
    pub roots: Roots<'a>,
    /// Whether the roots are right even if the words were not cut out quite right.
    pub is_certain: bool,
}

impl Method {
    /// Whether it can find anything in `words` words of `length` symbols, over a field of `order` elements.
    pub fn applies(self, order: usize, length: usize, words: usize) -> bool {
        match self {
            Self::Wall { beyond, .. } => beyond == 0 || 2 * beyond + 6 <= length,
            Self::Sieve { parity } if parity + 2 > length => false,
            Self::Sieve { parity } => {
                let bits = word_bits(order, length, parity, parity / 2);
                bits * words.min(MAX_WORDS) as f64 >= SIEVE_BITS
            }
        }
    }

    /// The time for one γ whose order is that of the field.
    pub fn nanos(self, field: &Field, length: usize) -> f64 {
        match self {
            Self::Wall { errors, .. } => wall_nanos(field.order, wall_rows(errors, length)),
            Self::Sieve { parity } => Roots::solving_nanos(field, parity, field.order, length),
        }
    }
}

/// The last row of the wall that can show a code with a dimension of 2 or more.
fn wall_rows(errors: usize, length: usize) -> usize {
    errors.min(length.saturating_sub(4) / 2)
}

fn wall_nanos(period: usize, rows: usize) -> f64 {
    (rows + 1) as f64 * (overhead::WALL_ROW + period as f64 * overhead::WALL_ENTRY)
}

/// The words that one probe looks at, over one field.
pub struct Probe<'a, 'w> {
    field: &'a Field,
    word: &'w dyn Fn(usize) -> Option<Vec<u16>>,
    /// The length and the spectrum of each word that has been needed.
    spectra: Vec<(usize, Vec<u16>)>,
    work: &'w Work<'w>,
}

/// Takes a hit, and says whether to stop.
pub type Visit<'a, 'v> = &'v mut dyn FnMut(Hit<'a>) -> ControlFlow<()>;

impl<'a, 'w> Probe<'a, 'w> {
    /// `word` gives word number 0, 1, …, as long as there are any.
    pub fn new(
        field: &'a Field,
        word: &'w dyn Fn(usize) -> Option<Vec<u16>>,
        work: &'w Work<'w>,
    ) -> Self {
        Self {
            field,
            word,
            spectra: Vec::new(),
            work,
        }
    }

    /// The length of word number `index`, and the logarithms of its values at the powers of γ.
    fn sequence(&mut self, index: usize, stride: usize) -> Option<(usize, Vec<u16>)> {
        if index == self.spectra.len() {
            let word = (self.word)(index)?;
            self.work.spend(self.field.spectrum_nanos(word.len()));
            self.spectra.push((word.len(), self.field.spectrum(&word)));
        }
        let (length, spectrum) = &self.spectra[index];
        let exponents = (self.field.multiples(stride)).take(self.field.order_of(stride));
        Some((*length, Vec::from_iter(exponents.map(|e| spectrum[e]))))
    }

    /// Looks with γ = g^stride. It breaks if `visit` does, or if the words are too regular to tell.
    pub fn look(
        &mut self,
        method: Method,
        stride: usize,
        wall: &mut Wall,
        visit: Visit<'a, '_>,
    ) -> ControlFlow<()> {
        match method {
            Method::Wall { beyond, errors } => self.by_wall(stride, beyond, errors, wall, visit),
            Method::Sieve { parity } => self.by_sieve(stride, parity, visit),
        }
    }

    fn by_wall(
        &mut self,
        stride: usize,
        beyond: usize,
        errors: usize,
        wall: &mut Wall,
        visit: Visit<'a, '_>,
    ) -> ControlFlow<()> {
        let field = self.field;
        let Some((length, sequence)) = self.sequence(0, stride) else {
            return ControlFlow::Break(());
        };
        let rows = wall_rows(errors, length);
        self.work.spend(wall_nanos(sequence.len(), rows));
        for stretch in wall.stretches(field, &sequence, rows) {
            let spare = stretch.count - 2 * stretch.order;
            let is_certain = spare * field.modulus.ilog2() as usize >= CERTAIN_BITS;
            if stretch.count + 2 > length && is_certain {
                // The word is nearly constant, or nearly geometric.
                return ControlFlow::Break(());
            } else if stretch.count + 2 > length || (beyond > 0 && stretch.order <= beyond) {
                continue;
            }
            let roots = Roots {
                field,
                stride,
                first: stretch.first,
                count: stretch.count,
            };
            let terms = 2 * stretch.order;
            let has_errors_in_place = || {
                !(self.decodable(stride, &sequence, length, vec![stretch.first], terms)).is_empty()
            };
            if is_certain || terms == 0 || has_errors_in_place() {
                visit(Hit { roots, is_certain })?;
            }
        }
        ControlFlow::Continue(())
    }

    fn by_sieve(&mut self, stride: usize, parity: usize, visit: Visit<'a, '_>) -> ControlFlow<()> {
        let field = self.field;
        let mut firsts = Vec::from_iter(0..field.order_of(stride));
        let mut bits = 0.0;
        for index in 0..MAX_WORDS {
            let sequence = self.sequence(index, stride);
            let Some((length, sequence)) = sequence.filter(|(length, _)| *length > parity) else {
                break;
            };
            firsts = self.decodable(stride, &sequence, length, firsts, parity);
            bits += word_bits(field.order + 1, length, parity, parity / 2);
            if firsts.is_empty() || bits >= SIEVE_BITS {
                break;
            }
        }
        if firsts.len() > MAX_SURVIVORS {
            return ControlFlow::Break(());
        }
        firsts.into_iter().try_for_each(|first| {
            let roots = Roots {
                field,
                stride,
                first,
                count: parity,
            };
            let is_certain = false;
            visit(Hit { roots, is_certain })
        })
    }

    /// Those of the `firsts` from which `count` terms of a sequence are the syndromes of a word of
    /// `length` symbols that decodes.
    fn decodable(
        &self,
        stride: usize,
        sequence: &[u16],
        length: usize,
        mut firsts: Vec<usize>,
        count: usize,
    ) -> Vec<usize> {
        let element = |&logarithm: &u16| match logarithm {
            ZERO => 0,
            _ => self.field.power(logarithm.into()),
        };
        let (Some(&least), Some(&greatest)) = (firsts.first(), firsts.last()) else {
            return firsts;
        };
        let terms = sequence[least..].iter().chain(sequence.iter().cycle());
        let terms = Vec::from_iter(terms.take(greatest - least + count).map(element));
        let mut syndromes = Vec::with_capacity(count * firsts.len());
        for row in 0..count {
            syndromes.extend(firsts.iter().map(|first| terms[first - least + row]));
        }
        let (syndromes, lengths) = (self.field.pack(&syndromes), vec![length; firsts.len()]);
        let errors =
            Roots::errors_from_syndromes(self.field, stride, &syndromes, &lengths, self.work);
        let mut errors = errors.into_iter();
        firsts.retain(|_| errors.next().flatten().is_some());
        firsts
    }
}

//! What the syndromes of several words say about their common errors.
//!
//! A clean word says nothing about where another word is wrong, and neither does a word that
//! repeats another's error. So the chance of a joint answer counts the syndromes, not the words.

use crate::chance::ideal_bits;
use crate::code::Code;
use crate::echelon::Echelon;
use crate::reach::Reach;
use hensel_arith::Buf;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// With more words than this in a tile, those that add nothing to the module are found all at once.
const FEW_WORDS: usize = 16;

/// The module that some syndromes span, and how many different ones there are.
///
/// Any invertible linear image of the syndromes gives the same counts. Adding a word twice changes
/// nothing, and after the first syndrome that is not zero, more words never raise the chance.
#[derive(Debug)]
pub struct Evidence<'a> {
    code: &'a Code,
    module: Echelon,
    /// A hash of each different syndrome but zero. A collision could only understate the evidence.
    different: HashSet<u64>,
    /// With this many different syndromes, every chance below 1 is too small for an `f64`.
    enough: usize,
}

impl<'a> Evidence<'a> {
    /// The evidence of no words.
    pub fn new(code: &'a Code) -> Self {
        let ring = code.ring();
        let bits = (code.blocks() + 64) as f64 - f64::from(f64::MIN_EXP);
        Self {
            code,
            module: Echelon::default(),
            different: HashSet::new(),
            enough: (bits / ideal_bits(ring, ring.precision() - 1)).ceil() as usize,
        }
    }

    /// Adds the syndromes of some words.
    pub fn add(&mut self, syndromes: Vec<Buf>) {
        syndromes.iter().for_each(|syndrome| self.count(syndrome));
        self.module.extend(self.code.ops(), syndromes);
    }

    /// The same for a `tile` that holds syndrome 0 of each of `words` words, then syndrome 1, and so on.
    pub fn add_tile(&mut self, mut tile: Buf, words: usize) {
        let of_word = |tile: &Buf, word| tile.span().gather((word..tile.len()).step_by(words));
        let mut wrong = wrong_words(&tile, words);
        for &word in &wrong {
            if self.different.len() < self.enough {
                self.count(&of_word(&tile, word));
            }
        }
        if wrong.len() > FEW_WORDS {
            self.module.reduce(self.code.ops(), &mut tile, words);
            wrong = wrong_words(&tile, words);
        }
        let rows = wrong.into_iter().map(|word| of_word(&tile, word));
        self.module.extend(self.code.ops(), rows.collect());
    }

    fn count(&mut self, syndrome: &Buf) {
        if self.different.len() < self.enough && !syndrome.is_zero() {
            let mut hasher = DefaultHasher::new();
            syndrome.hash(&mut hasher);
            self.different.insert(hasher.finish());
        }
    }

    /// Generators of the module.
    pub fn module(&self) -> &Echelon {
        &self.module
    }

    /// Whether every syndrome was zero.
    pub fn is_empty(&self) -> bool {
        self.module.rows().is_empty()
    }

    /// log₂ |I|^c, where I is the smallest ideal that holds the c different syndromes.
    fn different_bits(&self) -> f64 {
        let least = self.module.valuations().first();
        let bits = least.map_or(0.0, |&least| ideal_bits(self.code.ring(), least));
        bits * self.different.len() as f64
    }

    /// A bound on the probability that noise with this much evidence gives an entry within
    /// `radius`. It is the formula of [`Reach::chance`] with another Q. `words` counts only if all
    /// syndromes are zero.
    pub fn chance(&self, reach: &Reach, words: usize, radius: usize) -> f64 {
        let ring = self.code.ring();
        let valuations = self.module.valuations();
        let module_bits: f64 = valuations.iter().map(|&v| ideal_bits(ring, v)).sum();
        let symbol_bits = match valuations.len() {
            0 => return reach.chance(ring, words, radius),
            _ if reach.fold() > 1 => self.different_bits(),
            // Errors that depend on each other need only one coincidence for each generator.
            rank if rank < radius => module_bits,
            _ => module_bits.max(self.different_bits()),
        };
        reach.chance_with(symbol_bits, radius)
    }

    /// The chance of one of `errors` wrong blocks on its own, if this is the evidence that is left
    /// when the others are erased: (N − e + 1)·|I|^(−c·(N − k − e)), and at most 1.
    pub fn own_chance(&self, reach: &Reach, errors: usize) -> f64 {
        let choices = (reach.blocks() - errors + 1) as f64;
        let bits = choices.log2() - self.different_bits() * reach.spare_symbols(errors);
        bits.exp2().clamp(f64::MIN_POSITIVE, 1.0)
    }
}

/// The words of a tile whose syndromes are not all zero.
fn wrong_words(tile: &Buf, words: usize) -> Vec<usize> {
    if tile.is_zero() {
        return Vec::new();
    }
    let mut is_wrong = vec![false; words];
    for start in (0..tile.len()).step_by(words) {
        let row = tile.slice(start..start + words);
        row.for_each_zero(|word, is_zero| is_wrong[word] |= !is_zero);
    }
    (0..words).filter(|&word| is_wrong[word]).collect()
}

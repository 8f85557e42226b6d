//! The lifting as the algorithm of a decoder.

use crate::cost::{Payoffs, lift_estimate};
use crate::field::FieldDecoder;
use crate::fit::{Close, Fitter};
use crate::lift::close_polynomials;
use crate::shortcuts::alone::is_alone;
use crate::shortcuts::repeats::Repeats;
use crate::shortcuts::tables;
use crate::side_by_side::{self, Group};
use crate::task::{Layer, Task};
use hensel_code::plan::{Estimate, Progress, Received, Strategy};
use hensel_code::{Code, Error, List, Reach};
use hensel_runtime::cached;
use std::sync::OnceLock;

/// A decoder over the residue field, made a [`Strategy`] over the ring.
///
/// It is exact at any radius up to [`Reach::capacity`] at which the field decoder is.
pub struct Lift<F> {
    code: Code,
    field_decoder: F,
    fitter: Fitter,
    repeats: Repeats,
    payoffs: OnceLock<Payoffs>,
}

impl<F: FieldDecoder> Lift<F> {
    /// For a decoder of the code mod p.
    pub fn new(code: &Code, field_decoder: F) -> Self {
        Self {
            code: code.clone(),
            field_decoder,
            fitter: Fitter::new(code),
            repeats: Repeats::new(),
            payoffs: OnceLock::new(),
        }
    }

    fn payoffs(&self) -> Payoffs {
        *cached(&self.payoffs, || Payoffs::new(&self.code))
    }

    fn list(
        &self,
        word: &Received<'_>,
        radius: usize,
        found: impl IntoIterator<Item = Close>,
    ) -> List {
        let entry = |close: Close| close.into_entry(&self.code, word.alive());
        List::new(radius, found.into_iter().map(entry).collect())
    }

    /// The list, if the blocks on which the last word was right prove it.
    fn repeated(&self, word: &Received<'_>, radius: usize) -> Option<List> {
        let agreement = word.alive().len() - radius;
        let trusted = self.repeats.trusted(word.alive())?;
        let through = self.fitter.interpolate_again(word.symbols(), &trusted);
        let fit = (self.fitter).likely_fit(word.symbols(), word.alive(), through)?;
        is_alone(&self.code, &fit.misses, agreement)
            .then(|| self.list(word, radius, fit.into_close(agreement)))
    }

    fn lifted(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let task = Task {
            code: &self.code,
            agreement: word.alive().len() - radius,
            field_decoder: &self.field_decoder,
            fitter: &self.fitter,
            progress,
        };
        let whole = Layer {
            values: word.symbols(),
            alive: word.alive(),
            place: 0,
        };
        if let Some(entries) = tables::entries(&task, &whole, word.is_past_tables()) {
            return Ok(List::new(radius, entries?));
        }
        Ok(self.list(word, radius, close_polynomials(&task, &whole)?))
    }
}

impl<F: FieldDecoder> Strategy for Lift<F> {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        lift_estimate(&self.code, &self.field_decoder, reach, radius)
    }

    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        if !self.payoffs().repeats {
            return self.lifted(word, radius, progress);
        }
        if let Some(list) = self.repeated(word, radius) {
            return Ok(list);
        }
        let list = self.lifted(word, radius, progress)?;
        self.repeats.remember(&self.code, word.alive(), &list);
        Ok(list)
    }

    fn group_size(&self) -> usize {
        match self.payoffs().side_by_side {
            true => side_by_side::group_size(&self.code),
            false => 1,
        }
    }

    fn decode_group(&self, words: &[Received<'_>], radius: usize) -> Vec<Option<List>> {
        let watches_repeats = self.payoffs().repeats_in_groups;
        // While the errors stay in place, the words are faster one by one.
        let is_group = words.len() >= side_by_side::MIN_WORDS
            && self.group_size() > 1
            && !(watches_repeats && self.repeats.trusted(words[0].alive()).is_some());
        let Some(newton) = is_group.then(|| self.fitter.table(words.len())).flatten() else {
            return vec![None; words.len()];
        };
        let lists = Group::lists(&self.code, newton, words, radius);
        if watches_repeats {
            for list in lists[lists.len() - 2..].iter().flatten() {
                self.repeats.remember(&self.code, words[0].alive(), list);
            }
        }
        lists
    }
}

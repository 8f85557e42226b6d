//! The lifting as the algorithm of a decoder.

use crate::candidates::CandidateTask;
use crate::cost::{Payoffs, TablePayoff, lift_estimate, recovery_estimate};
use crate::field::FieldDecoder;
use crate::fit::{Close, Fitter};
use crate::key_equation::Tables;
use crate::lift::close_polynomials;
use crate::shortcuts::alone::is_alone;
use crate::shortcuts::repeats::Repeats;
use crate::shortcuts::side_by_side::{self, Group};
use crate::shortcuts::tables::{self, ShortTask};
use crate::task::{Layer, Task};
use crate::ways::Ways;
use hensel_arith::Buf;
use hensel_code::plan::{
    Block, Choices, Corrected, Estimate, Job, ListRecovery, Positions, Progress, Received,
    Strategy, WordView,
};
use hensel_code::{CandidateReach, Code, Error, List, Reach, Word};
use hensel_ring::internal::span;
use hensel_runtime::cached;
use std::sync::OnceLock;

/// A decoder over the residue field, made a [`Strategy`] over the ring.
///
/// It is exact at any radius up to [`Reach::capacity`] at which the field decoder is.
pub struct Lift<F> {
    pub(crate) code: Code,
    pub(crate) field_decoder: F,
    pub(crate) fitter: Fitter,
    repeats: Repeats,
    payoffs: OnceLock<Payoffs>,
    /// Whether a short binary code goes through its tables. Only tests turn this off.
    uses_tables: bool,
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
            uses_tables: true,
        }
    }

    /// For tests: this lifting with some ways forced, whatever they cost. A way that the code does
    /// not admit is left out.
    #[doc(hidden)]
    #[must_use]
    pub fn forcing(self, ways: Ways) -> Self {
        let table = (ways.newton && self.code.fold() == 1).then_some(TablePayoff {
            break_even: 0,
            compares: ways.newton_compares,
        });
        let payoffs = Payoffs {
            side_by_side: ways.side_by_side,
            repeats: ways.repeats,
            repeats_in_groups: ways.repeats,
        };
        Self {
            fitter: Fitter::forced(&self.code, table),
            payoffs: payoffs.into(),
            uses_tables: ways.tables,
            ..self
        }
    }

    #[inline]
    fn tables(&self) -> Option<Tables<'_>> {
        self.uses_tables.then(|| Tables::of(&self.code))?
    }

    fn payoffs(&self) -> Payoffs {
        *cached(&self.payoffs, || Payoffs::new(&self.code))
    }

    #[inline]
    fn task<'a>(&'a self, agreement: usize, progress: Progress<'a>) -> Task<'a> {
        Task {
            code: &self.code,
            agreement,
            field_decoder: &self.field_decoder,
            fitter: &self.fitter,
            uses_tables: self.uses_tables,
            progress,
        }
    }

    /// The job on the tables of a short binary code, if this is one.
    #[inline]
    fn short<'a>(&'a self, job: &Job<'a>) -> Option<ShortTask<'a>> {
        Some(ShortTask {
            tables: self.tables()?,
            task: self.task(job.reach.blocks() - job.admitted.radius, job.progress),
            radius: job.admitted.radius,
            nanos: job.admitted.estimate.nanos,
        })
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
        let through = self.fitter.interpolate_again(word.symbols().0, &trusted);
        let fit = (self.fitter).likely_fit(word.symbols().0, word.alive(), through)?;
        is_alone(&self.code, &fit.misses, agreement)
            .then(|| self.list(word, radius, fit.into_close(agreement)))
    }

    fn lifted(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let task = self.task(word.alive().len() - radius, progress);
        let whole = Layer {
            values: word.symbols().0,
            alive: word.alive(),
            place: 0,
        };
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
        if let Some(tables) = self.tables() {
            let short = ShortTask {
                tables,
                task: self.task(word.alive().len() - radius, progress),
                radius,
                nanos: 0.0,
            };
            let symbols = self.code.symbols_of(word.symbols().to_buf());
            return short.list(symbols.span(), &word.alive().complement(self.code.length()));
        }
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
        match self.tables() {
            Some(_) => tables::GROUP_SIZE,
            None if self.payoffs().side_by_side => side_by_side::group_size(&self.code),
            None => 1,
        }
    }

    fn decode_group(&self, words: &[Received<'_>], radius: usize) -> Vec<Option<List>> {
        let watches_repeats = self.payoffs().repeats_in_groups;
        // While the errors stay in place, the words are faster one by one.
        let is_group = words.len() >= side_by_side::MIN_WORDS
            && self.tables().is_none()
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

    fn recovery(&self) -> Option<&dyn ListRecovery> {
        Some(self)
    }

    fn decode_word(&self, job: &Job<'_>, word: WordView<'_>) -> Result<List, Error> {
        match self.short(job) {
            Some(short) => short.list(span(word.symbols), word.erasures),
            None => job.decode_word(self, word),
        }
    }

    fn decode_words(&self, job: &Job<'_>, words: &[Word]) -> Vec<Option<List>> {
        match self.short(job) {
            Some(short) => short.lists(words),
            None => job.decode_words(self, words),
        }
    }

    fn correct_block(&self, job: &Job<'_>, block: &mut Block<'_>) -> Result<usize, Error> {
        match self.short(job) {
            Some(short) => short.correct(block),
            None => job.correct_block(self, block),
        }
    }

    fn correct_blocks(&self, job: &Job<'_>, blocks: &mut [u8], results: &mut [Corrected]) {
        match self.short(job) {
            Some(short) => short.correct_all(blocks, results),
            None => job.correct_blocks(self, blocks, results),
        }
    }
}

impl<F: FieldDecoder> ListRecovery for Lift<F> {
    fn recovery_cost(&self, reach: &CandidateReach, score: usize) -> Estimate {
        recovery_estimate(&self.code, &self.field_decoder, reach, score)
    }

    fn recover(
        &self,
        choices: &Choices,
        reach: &CandidateReach,
        score: usize,
        progress: Progress<'_>,
    ) -> Result<Vec<Buf>, Error> {
        let task = CandidateTask {
            task: self.task(score, progress),
            choices,
            reach,
        };
        let whole = Layer {
            values: choices.values.span(),
            alive: &Positions::all(choices.slots.len()),
            place: 0,
        };
        let found = close_polynomials(&task, &whole)?.into_iter();
        Ok(found.map(|close| close.polynomial).collect())
    }
}

//! The whole decode of a short binary code, on its [`Tables`].
//!
//! Over a field there is nothing to lift, so the steps are those of any residue word: unique
//! decoding, and then the list decoder if that leaves the list open. The word is read once, where
//! the user holds it. Its syndromes then serve the unique decoder, the list decoder, and Forney's
//! formula for the values of each entry's errors.

use crate::key_equation::Tables;
use crate::key_equation::tables::{errors, write_errors};
use crate::residue_list::list_decoded;
use crate::task::{Class, Layer, Task};
use hensel_arith::{Buf, Span};
use hensel_code::plan::{Block, Coefficients, Corrected, Positions};
use hensel_code::{Entry, Error, List, Word};
use hensel_kernel::{Batch, ByteOrder, Corrections, Outcome};
use hensel_ring::internal::Wraps;
use hensel_runtime::as_team;

/// The number of words that a thread takes from a batch at a time.
pub(crate) const GROUP_SIZE: usize = 128;

/// The decode of one word, or of several that have the same erasures.
pub(crate) struct ShortTask<'a> {
    pub(crate) task: Task<'a>,
    pub(crate) tables: Tables<'a>,
    pub(crate) radius: usize,
    /// The estimated time of the list decoder, which decides whether it wakes other threads.
    pub(crate) nanos: f64,
}

impl ShortTask<'_> {
    /// The list of n symbols.
    #[inline]
    pub(crate) fn list(&self, symbols: Span<'_>, erasures: &[usize]) -> Result<List, Error> {
        let (kernel, mut found) = (self.tables.kernel, Corrections::default());
        let most = self.most_for_list(erasures);
        let outcome = kernel.locate(
            symbols.bytes(),
            ByteOrder::Little,
            erasures,
            most,
            &mut found,
        );
        self.finish_list(symbols, erasures, outcome, &mut found)
    }

    /// The lists of words that have the same erasures. A word that is refused gets `None`.
    pub(crate) fn lists(&self, words: &[Word]) -> Vec<Option<List>> {
        if !words[0].erasures().is_empty() {
            let list = |word: &Word| self.list(word.symbols().buf().span(), word.erasures());
            return words.iter().map(|word| list(word).ok()).collect();
        }
        let mut batch = Lists {
            task: self,
            words,
            lists: vec![None; words.len()],
        };
        (self.tables.kernel).locate_batch(&mut batch, ByteOrder::Little, self.most_for_list(&[]));
        batch.lists
    }

    /// Overwrites a block with its nearest codeword, and returns the number of errors. Within the
    /// unique radius it allocates nothing.
    #[inline]
    pub(crate) fn correct(&self, block: &mut Block<'_>) -> Corrected {
        let (kernel, mut found) = (self.tables.kernel, Corrections::default());
        let most = self.most_for_nearest(&block.erasures);
        let outcome = kernel.locate(
            block.bytes,
            ByteOrder::Big,
            &block.erasures,
            most,
            &mut found,
        );
        self.finish_block(block, outcome, &mut found)
    }

    /// The same for blocks without erasures, end to end, with one of the `results` for each.
    pub(crate) fn correct_all(&self, bytes: &mut [u8], results: &mut [Corrected]) {
        let mut batch = Blocks {
            task: self,
            length: self.task.code.length() * self.task.code.ops().width(),
            bytes,
            results,
        };
        (self.tables.kernel).locate_batch(&mut batch, ByteOrder::Big, self.most_for_nearest(&[]));
    }

    /// A codeword with e errors is the only close one if e + radius is below the distance.
    #[inline]
    fn most_for_list(&self, erasures: &[usize]) -> usize {
        (self.radius).min(self.task.code.parity() - erasures.len() - self.radius)
    }

    /// A codeword with e errors is the nearest if 2e is below the distance.
    #[inline]
    fn most_for_nearest(&self, erasures: &[usize]) -> usize {
        (self.radius).min((self.task.code.parity() - erasures.len()) / 2)
    }

    /// The list, from the outcome of unique decoding.
    #[inline]
    fn finish_list(
        &self,
        symbols: Span<'_>,
        erasures: &[usize],
        outcome: Outcome,
        found: &mut Corrections,
    ) -> Result<List, Error> {
        let entry = |found: &Corrections| {
            Entry::new(self.tables.message(symbols, found), errors(found, erasures))
        };
        let entries = match outcome {
            Outcome::Found => vec![entry(found)],
            _ if self.most_for_list(erasures) == self.radius => Vec::new(),
            _ => {
                let (code, alive) = (self.task.code, self.alive(erasures));
                let classes = self.list_decode(symbols, &alive, found)?.into_iter();
                Vec::from_iter(classes.map(|class| match class.residue {
                    Some(polynomial) => {
                        code.entry(Coefficients(polynomial), alive.difference(&class.blocks))
                    }
                    None => {
                        self.fill(&class, found);
                        entry(found)
                    }
                }))
            }
        };
        Ok(List::new(self.radius, entries))
    }

    /// Corrects a block, given the outcome of unique decoding.
    #[inline]
    fn finish_block(
        &self,
        block: &mut Block<'_>,
        outcome: Outcome,
        found: &mut Corrections,
    ) -> Corrected {
        match outcome {
            Outcome::Found => {}
            Outcome::TooFar if self.most_for_nearest(&block.erasures) == self.radius => {
                return Err(Error::undecodable(self.radius, 0));
            }
            Outcome::TooFar => self.nearest_past_unique(block, found)?,
            // The copy clears the erased symbols, and refuses any other that is not in the field.
            Outcome::OutOfRange => return self.correct_copy(block),
        }
        found.apply(block.bytes, self.task.code.ops().width(), ByteOrder::Big);
        if let Some(errors) = &mut block.errors {
            write_errors(found, &block.erasures, errors);
        }
        Ok(found.positions().len() - block.erasures.len())
    }

    #[cold]
    fn correct_copy(&self, block: &mut Block<'_>) -> Result<usize, Error> {
        block.correct_by(self.task.code, |word| {
            self.list(word.symbols().buf().span(), word.erasures())
        })
    }

    /// Leaves in `found` the corrections for the nearest codeword, unless there is none or a tie.
    #[cold]
    fn nearest_past_unique(&self, block: &Block<'_>, found: &mut Corrections) -> Result<(), Error> {
        let word = block.to_word(self.task.code)?;
        let symbols = word.symbols().buf().span();
        let mut classes = self.list_decode(symbols, &self.alive(&block.erasures), found)?;
        (self.task.progress)(1.0);
        let agreement = classes.iter().map(|class| class.blocks.len()).max();
        classes.retain(|class| Some(class.blocks.len()) == agreement);
        let [nearest] = &classes[..] else {
            return Err(Error::undecodable(self.radius, classes.len()));
        };
        self.fill(nearest, found);
        Ok(())
    }

    fn alive(&self, erasures: &[usize]) -> Positions {
        Positions::from(erasures.to_vec()).complement(self.task.code.length())
    }

    /// The close codewords of a word for which unique decoding has left its syndromes in `found`.
    fn list_decode(
        &self,
        symbols: Span<'_>,
        alive: &Positions,
        found: &Corrections,
    ) -> Result<Vec<Class>, Error> {
        let syndromes = self.tables.syndromes(found, alive);
        let values = self.task.code.values_of(symbols);
        let word = Layer {
            values: values.as_ref().map_or(symbols, Buf::span),
            alive,
            place: 0,
        };
        as_team(self.nanos, || {
            list_decoded(&self.task, &word, word.values, Some(&syndromes))
        })
    }

    /// Leaves in `found` the corrections that give the codeword of this class.
    fn fill(&self, class: &Class, found: &mut Corrections) {
        let wrong = class.blocks.complement(self.task.code.length());
        let outcome = self.tables.kernel.fill(&wrong, found);
        assert_eq!(outcome, Outcome::Found, "the other symbols fit a codeword");
    }
}

/// Words whose lists are wanted, as the kernel takes them.
struct Lists<'a> {
    task: &'a ShortTask<'a>,
    words: &'a [Word],
    lists: Vec<Option<List>>,
}

impl Batch for Lists<'_> {
    fn count(&self) -> usize {
        self.words.len()
    }

    fn block(&self, index: usize) -> &[u8] {
        self.words[index].symbols().buf().span().bytes()
    }

    fn settle(&mut self, index: usize, outcome: Outcome, found: &mut Corrections) {
        let symbols = self.words[index].symbols().buf().span();
        self.lists[index] = self.task.finish_list(symbols, &[], outcome, found).ok();
    }
}

/// Blocks of `length` bytes to correct in place, as the kernel takes them.
struct Blocks<'a> {
    task: &'a ShortTask<'a>,
    length: usize,
    bytes: &'a mut [u8],
    results: &'a mut [Corrected],
}

impl Batch for Blocks<'_> {
    fn count(&self) -> usize {
        self.results.len()
    }

    fn block(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.length..][..self.length]
    }

    fn settle(&mut self, index: usize, outcome: Outcome, found: &mut Corrections) {
        let mut block = Block::whole(&mut self.bytes[index * self.length..][..self.length]);
        self.results[index] = self.task.finish_block(&mut block, outcome, found);
    }
}

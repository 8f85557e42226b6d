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
use hensel_code::plan::{Block, Positions};
use hensel_code::{Entry, Error, List};
use hensel_kernel::{ByteOrder, Corrections, Outcome};
use hensel_ring::internal::Wraps;
use hensel_runtime::as_team;

/// The number of words that a thread takes from a batch at a time.
pub(crate) const GROUP_SIZE: usize = 128;

/// The decode of one word.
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
        let (code, radius) = (self.task.code, self.radius);
        // A codeword with e errors is the only close one if e + radius is below the distance.
        let most = radius.min(code.parity() - erasures.len() - radius);
        let (kernel, mut found) = (self.tables.kernel, Corrections::default());
        let entry = |found: &Corrections| {
            Entry::new(self.tables.message(symbols, found), errors(found, erasures))
        };
        let bytes = symbols.bytes();
        let entries = match kernel.locate(bytes, ByteOrder::Little, erasures, most, &mut found) {
            Outcome::Found => vec![entry(&found)],
            _ if most == radius => Vec::new(),
            _ => {
                let alive = self.alive(erasures);
                let classes = self.list_decode(symbols, &alive, &found)?.into_iter();
                Vec::from_iter(classes.map(|class| match class.residue {
                    Some(polynomial) => code.entry(polynomial, alive.difference(&class.blocks)),
                    None => {
                        self.fill(&class, &mut found);
                        entry(&found)
                    }
                }))
            }
        };
        Ok(List::new(radius, entries))
    }

    /// Overwrites a block with its nearest codeword, and returns the number of errors. Within the
    /// unique radius it allocates nothing.
    #[inline]
    pub(crate) fn correct(&self, block: &mut Block<'_>) -> Result<usize, Error> {
        let (code, erasures) = (self.task.code, &*block.erasures);
        // A codeword with e errors is the nearest if 2e is below the distance.
        let most = self.radius.min((code.parity() - erasures.len()) / 2);
        let (kernel, mut found) = (self.tables.kernel, Corrections::default());
        match kernel.locate(block.bytes, ByteOrder::Big, erasures, most, &mut found) {
            Outcome::Found => {}
            Outcome::TooFar if most == self.radius => return Err(Error::undecodable(most, 0)),
            Outcome::TooFar => self.nearest_past_unique(block, &mut found)?,
            // The copy clears the erased symbols, and refuses any other that is not in the field.
            Outcome::OutOfRange => return self.correct_copy(block),
        }
        found.apply(block.bytes, code.ops().width(), ByteOrder::Big);
        if let Some(errors) = &mut block.errors {
            write_errors(&found, erasures, errors);
        }
        Ok(found.positions().len() - erasures.len())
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

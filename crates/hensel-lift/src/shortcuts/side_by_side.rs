//! Many words of a short code side by side, as a secret-sharing system sends them.
//!
//! These are the first steps of the lifting, which settle nearly every word: locate the errors mod p,
//! fit the other positions over the ring, and see that the fit is alone. A word that they leave open
//! goes the usual way.

use crate::fit::Newton;
use crate::key_equation::Mask;
use crate::key_equation::lanes::locate;
use crate::shortcuts::alone::is_alone;
use crate::shortcuts::unique::decisive_errors;
use hensel_arith::{Buf, prefetch};
use hensel_code::plan::{Coefficients, Positions, Received};
use hensel_code::{Code, List};
use hensel_runtime::checkpoint;

/// Fewer words do not repay the tables of a group.
pub(crate) const MIN_WORDS: usize = 12;
/// The words of a group stay in the second-level cache, and those of one fit in the first.
const GROUP_BYTES: usize = 1 << 18;
const FIT_BYTES: usize = 1 << 14;
/// A group fills whole registers of bytes, and a fit whole registers of machine words.
const GROUP_LANES: usize = 64;
const FIT_LANES: usize = 8;
const MAX_GROUP: usize = 256;
/// A short word takes longer to fetch than to reduce, so it is asked for this many words early.
const PREFETCH_DISTANCE: usize = 3;

/// The number of words that is best taken together. It is 1 unless the code is short and not folded.
pub(crate) fn group_size(code: &Code) -> usize {
    if code.fold() > 1 || code.length() > Mask::CAPACITY {
        return 1;
    }
    let fitting = GROUP_BYTES / (code.length() * code.ops().width());
    fitting.clamp(GROUP_LANES, MAX_GROUP) / GROUP_LANES * GROUP_LANES
}

/// Words that have the same erasures, and the lists of those that are settled.
pub(crate) struct Group<'a> {
    code: &'a Code,
    newton: &'a Newton,
    words: &'a [Received<'a>],
    radius: usize,
    alive: Mask,
    lists: Vec<Option<List>>,
}

/// A word that is not settled.
#[derive(Clone, Copy)]
struct Open {
    index: usize,
    /// Positions that are wrong for every close polynomial.
    wrong: Mask,
}

/// The positions that a fit goes through.
#[derive(Clone, Copy)]
enum Through {
    First,
    Last,
}

impl<'a> Group<'a> {
    /// The list of each word that these steps settle.
    pub(crate) fn lists(
        code: &'a Code,
        newton: &'a Newton,
        words: &'a [Received<'a>],
        radius: usize,
    ) -> Vec<Option<List>> {
        let mut group = Self {
            code,
            newton,
            words,
            radius,
            alive: Mask::new(words[0].alive()),
            lists: vec![None; words.len()],
        };
        let mut open = group.locate();
        open.sort_by_cached_key(|word| word.wrong.len());
        // An error that is a multiple of p may hide among the first k positions.
        for through in [Through::First, Through::Last] {
            for equals in open.chunk_by(|a, b| a.wrong.len() == b.wrong.len()) {
                group.settle(equals, through);
            }
            open.retain(|word| group.lists[word.index].is_none());
        }
        group.lists
    }

    fn alive(&self) -> &'a Positions {
        self.words[0].alive()
    }

    /// The words that unique decoding mod p settles, with their errors there.
    fn locate(&mut self) -> Vec<Open> {
        let alive = self.alive();
        let syndromes = alive.len() - self.code.dimension();
        let most = decisive_errors(self.code, syndromes, alive.len(), alive.len() - self.radius);
        let mut located = Vec::with_capacity(self.words.len());
        let errors = locate(
            self.code.residue_code(),
            self.residues().span(),
            alive,
            most,
        );
        for (index, wrong) in errors.into_iter().enumerate() {
            match wrong {
                Some(wrong) => located.push(Open { index, wrong }),
                None if most == self.radius => {
                    self.lists[index] = Some(List::new(self.radius, Vec::new()))
                }
                None => {}
            }
        }
        located
    }

    /// The symbols mod p, in a row for each position that is not erased.
    fn residues(&self) -> Buf {
        let ops = self.code.ops();
        let alive = self.alive();
        let mut rows = ops.field().zeros(alive.len() * self.words.len());
        for (lane, word) in self.words.iter().enumerate() {
            if let Some(later) = self.words.get(lane + PREFETCH_DISTANCE) {
                prefetch(later.symbols().bytes());
            }
            let mut residues = ops.residue(word.symbols().0);
            if alive.len() < self.code.length() {
                residues = residues.span().gather(alive.iter().copied());
            }
            rows.span_mut()
                .scatter((lane..).step_by(self.words.len()), residues.span());
        }
        rows
    }

    /// Fits words that have equally many wrong positions, and settles those whose fit is alone.
    fn settle(&mut self, open: &[Open], through: Through) {
        let code = self.code;
        let agreement = self.alive().len() - self.radius;
        let count = match through {
            // Over a field, the other positions are already known to agree.
            Through::First if code.ring().is_field() => code.dimension(),
            _ => self.alive().len() - open[0].wrong.len(),
        };
        let together = (FIT_BYTES / (count * code.ops().width())).max(FIT_LANES);
        for open in open.chunks(together / FIT_LANES * FIT_LANES) {
            checkpoint();
            let symbols =
                Vec::from_iter(open.iter().map(|word| self.words[word.index].symbols().0));
            let fitted = self
                .newton
                .fit_all(code, &symbols, &self.positions(open, through, count));
            for (word, (polynomial, misses)) in open.iter().zip(fitted) {
                if is_alone(code, &misses, agreement) {
                    let mut wrong = word.wrong;
                    misses
                        .iter()
                        .for_each(|miss| wrong.insert_if(miss.block, true));
                    let close = (wrong.len() <= self.radius)
                        .then(|| code.entry(Coefficients(polynomial), wrong.positions()));
                    self.lists[word.index] =
                        Some(List::new(self.radius, close.into_iter().collect()));
                }
            }
        }
    }

    /// `count` positions for each word, in rows that have one for each.
    fn positions(&self, open: &[Open], through: Through, count: usize) -> Vec<usize> {
        let mut positions = vec![0; count * open.len()];
        for (lane, word) in open.iter().enumerate() {
            for (row, position) in self.alive.without(&word.wrong).first(count).enumerate() {
                let row = match through {
                    Through::Last => count - 1 - row,
                    Through::First => row,
                };
                positions[row * open.len() + lane] = position;
            }
        }
        positions
    }
}

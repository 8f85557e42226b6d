//! What is wrong with some shards, and how to put it right.

use super::examine::Examined;
use super::shards::Shards;
use hensel_code::plan::Positions;
use hensel_code::{Code, Error, Vector};
use hensel_ring::internal::span_mut;
use std::ops::Range;

/// The result of checking shards. Word j is symbol j of every shard.
#[derive(Clone, Debug)]
pub struct Damage {
    pub(super) code: Code,
    /// The number of words in the shards.
    pub(super) words: usize,
    pub(super) missing: Positions,
    /// Ranges of words, each with the blocks that are right there once the corrections are made.
    pub(super) segments: Vec<(Range<usize>, Positions)>,
    pub(super) errors: Examined,
    pub(super) unsettled: Vec<Range<usize>>,
    /// The radius of the joint decode of all the words, and its number of entries.
    pub(super) joint: (usize, usize),
    pub(super) next_radius: Option<usize>,
}

impl Damage {
    /// The shards that have a wrong symbol, ascending. Missing ones are not among them. For a folded
    /// code they are blocks of shards.
    pub fn damaged(&self) -> Vec<usize> {
        self.errors.wrong_blocks(&self.code).into_vec()
    }

    /// The number of wrong symbols in each shard, outside the unsettled words.
    pub fn wrong_symbols(&self) -> &[usize] {
        &self.errors.wrong
    }

    /// Ranges that hold every word which could not be decoded. The first few words are pinned down
    /// exactly; after that, a range may also hold words that could have been.
    pub fn unsettled(&self) -> &[Range<usize>] {
        &self.unsettled
    }

    /// The largest chance that the repair of any word rests on. It bounds the probability that a
    /// word with more damage than the code can settle would look as that word does.
    pub fn chance(&self) -> f64 {
        self.errors.chance
    }

    /// If words are unsettled: the radius to ask for next, as in [`List::next_radius`](crate::List::next_radius).
    pub fn next_radius(&self) -> Option<usize> {
        self.next_radius.filter(|_| !self.unsettled.is_empty())
    }

    /// Whether a fixed radius has several entries. The repair is that of the nearest.
    pub fn has_rivals(&self) -> bool {
        self.joint.1 > 1
    }

    /// Rewrites the wrong symbols and the missing shards. These must be the shards that were checked.
    /// If any word is unsettled, it writes nothing and returns [`Error::Undecodable`].
    pub fn repair(&self, shards: &mut [&mut [u8]]) -> Result<(), Error> {
        let code = &self.code;
        let views = Vec::from_iter(shards.iter().map(|shard| &**shard));
        Shards::new(code, &views, &self.missing)?;
        let size = code.ring().element_bytes();
        if shards[0].len() != self.words * size {
            return Err(Error::InvalidInput(format!(
                "the shards have {} bytes, but those that were checked had {}",
                shards[0].len(),
                self.words * size
            )));
        }
        hensel_runtime::shielded(|| self.write(shards))
    }

    /// [`repair`](Self::repair) for shards that are known to be those that were checked.
    pub(crate) fn write(&self, shards: &mut [&mut [u8]]) -> Result<(), Error> {
        let code = &self.code;
        if !self.unsettled.is_empty() {
            return Err(Error::undecodable(self.joint.0, self.joint.1));
        }
        let size = code.ring().element_bytes();
        for (word, position, error) in self.errors.corrections.iter(code.ops()) {
            let bytes = &mut shards[position][word * size..][..size];
            let mut symbol = Vector::from_bytes(code.ring(), bytes)?;
            code.ops().sub_assign(span_mut(&mut symbol), &error);
            bytes.copy_from_slice(&symbol.to_bytes());
        }
        for (words, good) in &self.segments {
            let good = good.symbols(code.fold());
            let (mut sources, mut outputs) = (Vec::new(), Vec::new());
            for (position, shard) in shards.iter_mut().enumerate() {
                let part = &mut shard[words.start * size..words.end * size];
                match good.contains(position) {
                    true => sources.push(&*part),
                    false => outputs.push(part),
                }
            }
            let (base, targets) = (good.first(code.dimension()), good.complement(code.length()));
            code.extend_shards(&base, &sources[..base.len()], &targets, outputs);
        }
        Ok(())
    }
}

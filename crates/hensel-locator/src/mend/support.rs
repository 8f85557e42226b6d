//! How well the words support each wrong position on its own.

use crate::words::{Columns, Residuals, split};
use hensel_code::plan::{Evidence, Positions};
use hensel_code::{Code, Radius, Reach};
use std::ops::Range;

/// The words that are read first. Each further tile is twice as long, up to `LONGEST_TILE`.
const FIRST_TILE: usize = 8;
const LONGEST_TILE: usize = 1024;

/// Blocks that are thought to be wrong.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Suspects {
    pub(super) blocks: Positions,
    /// Those whose own chance is at most 10^−6. They may be treated as erasures.
    pub(super) supported: Positions,
    /// The largest chance that the supported blocks rest on.
    pub(super) chance: f64,
    /// The largest own chance of the others.
    pub(super) weak_chance: f64,
}

impl Suspects {
    /// Blocks that need no further support.
    pub(super) fn certain(blocks: Positions, chance: f64) -> Self {
        Self {
            supported: blocks.clone(),
            blocks,
            chance,
            weak_chance: 0.0,
        }
    }

    /// The wrong `blocks` of the nearest entry of some words, whose joint chance is `chance`.
    ///
    /// Past the unique radius, each block is weighed by the different errors that it has. With the
    /// other wrong blocks erased, those are its syndromes up to a factor.
    pub(super) fn weighed(
        code: &Code,
        columns: &(impl Columns + ?Sized),
        words: Range<usize>,
        (alive, reach): (&Positions, &Reach),
        blocks: Positions,
        chance: f64,
    ) -> Self {
        if blocks.len() <= reach.unique() {
            return Self::certain(blocks, chance);
        }
        let (base, _) = split(code, &alive.difference(&blocks));
        let targets = blocks.symbols(code.fold());
        let errors = Residuals::new(code, columns, &base, &targets);
        let mut evidence = Vec::from_iter(blocks.iter().map(|_| Evidence::new(code)));
        let own_chance = |evidence: &Evidence<'_>| evidence.own_chance(reach, blocks.len());
        let is_open = |evidence: &Evidence<'_>| own_chance(evidence) > f64::MIN_POSITIVE;
        let (mut start, mut len) = (words.start, FIRST_TILE);
        while start < words.end && evidence.iter().any(is_open) {
            let tile = start..words.end.min(start + len);
            let (rows, step) = (errors.of(&tile), code.fold() * tile.len());
            for (evidence, at) in evidence.iter_mut().zip((0..).step_by(step)) {
                if is_open(evidence) {
                    evidence.add_tile(rows.slice(at..at + step).to_buf(), tile.len());
                }
            }
            (start, len) = (tile.end, LONGEST_TILE.min(2 * len));
        }
        let (supported, weak): (Vec<_>, Vec<_>) = (blocks.iter().copied())
            .zip(evidence.iter().map(own_chance))
            .partition(|&(_, own)| own <= Radius::NEAREST_CHANCE);
        Self {
            supported: supported.iter().map(|&(block, _)| block).collect(),
            chance: supported.iter().fold(chance, |most, own| most.max(own.1)),
            weak_chance: weak.iter().fold(0.0, |most, own| own.1.max(most)),
            blocks,
        }
    }

    /// Whether every block is supported.
    pub(super) fn are_supported(&self) -> bool {
        self.supported.len() == self.blocks.len()
    }

    /// Without the blocks that are not supported.
    pub(super) fn only_supported(self) -> Self {
        Self::certain(self.supported, self.chance)
    }
}

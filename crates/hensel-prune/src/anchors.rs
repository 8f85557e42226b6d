//! Anchors: points that the search has already met, and that agree with the word on many blocks.
//!
//! Two different codewords agree on at most ⌊(k − 1)/m⌋ blocks. So any other point can use only that
//! many of an anchor's blocks, which often shows that a subspace holds no further close point.

use hensel_arith::Buf;

/// The number of anchors that are kept. Checking more would take longer than it saves.
const KEPT: usize = 16;

/// A point that needs no more searching: it is already in the answer, or it is not close.
pub(crate) struct Anchor {
    point: Buf,
    agreement: usize,
    agrees: Vec<bool>,
}

impl Anchor {
    /// The number of `blocks` on which the anchor is known to agree with the word.
    pub(crate) fn shared(&self, blocks: &[usize]) -> usize {
        blocks.iter().filter(|&&block| self.agrees[block]).count()
    }
}

/// The points that agree on the most blocks, among those that the search has met.
pub(crate) struct Anchors {
    best: Vec<Anchor>,
    blocks: usize,
    /// The most blocks on which two different codewords agree.
    overlap: usize,
}

impl Anchors {
    pub(crate) fn new(blocks: usize, overlap: usize) -> Self {
        Self {
            best: Vec::new(),
            blocks,
            overlap,
        }
    }

    /// Whether a point that agrees on `agreement` blocks would be kept.
    pub(crate) fn wants(&self, agreement: usize) -> bool {
        agreement
            > self
                .best
                .get(KEPT - 1)
                .map_or(self.overlap, |weakest| weakest.agreement)
    }

    /// Keeps `point`, which agrees on `blocks`, if it is new and among the best.
    pub(crate) fn offer(&mut self, point: &Buf, blocks: &[usize]) {
        if !self.wants(blocks.len()) || self.best.iter().any(|anchor| anchor.point == *point) {
            return;
        }
        let agreement = blocks.len();
        let mut agrees = vec![false; self.blocks];
        blocks.iter().for_each(|&block| agrees[block] = true);
        let place = self
            .best
            .partition_point(|anchor| anchor.agreement >= agreement);
        self.best.insert(
            place,
            Anchor {
                point: point.clone(),
                agreement,
                agrees,
            },
        );
        self.best.truncate(KEPT);
    }

    /// The anchor that rules out the most of `blocks` for every other point, and the number that it
    /// rules out.
    pub(crate) fn strongest(&self, blocks: &[usize]) -> Option<(&Anchor, usize)> {
        let excess = |anchor: &Anchor| anchor.shared(blocks).saturating_sub(self.overlap);
        let ranked = self.best.iter().map(|anchor| (anchor, excess(anchor)));
        ranked
            .filter(|&(_, excess)| excess > 0)
            .max_by_key(|&(_, excess)| excess)
    }
}

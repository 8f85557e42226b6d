//! Points that agree with the word on many blocks, and so leave few of those to any other point.

use hensel_arith::Buf;

/// More anchors than this cost more to consult than they save.
const KEPT: usize = 16;

/// A point that has been dealt with: it is in the answer already, or it is not close.
pub(crate) struct Anchor {
    point: Buf,
    agreement: usize,
    agrees: Vec<bool>,
}

impl Anchor {
    /// On how many of `blocks` it is known to agree.
    pub(crate) fn shared(&self, blocks: &[usize]) -> usize {
        blocks.iter().filter(|&&block| self.agrees[block]).count()
    }
}

/// The points of greatest agreement so far.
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

    /// Whether a point with this agreement would be kept.
    pub(crate) fn wants(&self, agreement: usize) -> bool {
        agreement
            > self
                .best
                .get(KEPT - 1)
                .map_or(self.overlap, |weakest| weakest.agreement)
    }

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

    /// The anchor that rules out most of `blocks` for every other point, and how many.
    pub(crate) fn strongest(&self, blocks: &[usize]) -> Option<(&Anchor, usize)> {
        let excess = |anchor: &Anchor| anchor.shared(blocks).saturating_sub(self.overlap);
        let ranked = self.best.iter().map(|anchor| (anchor, excess(anchor)));
        ranked
            .filter(|&(_, excess)| excess > 0)
            .max_by_key(|&(_, excess)| excess)
    }
}

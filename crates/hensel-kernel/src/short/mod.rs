//! Short generalized Reed–Solomon codes with little redundancy over GF(2^ℓ), ℓ ≤ 16.
//!
//! Encoding, syndromes and interpolation are each one product of the block with a table, and the rest
//! of unique decoding works on a few registers. Nothing is allocated after the tables.

mod aligned;
mod buckets;
mod corrections;
mod decode;
mod encode;
mod forney;
mod matrix;
mod side_by_side;
mod strips;
mod symbols;
mod tables;

pub use corrections::{Corrections, Outcome};
pub use side_by_side::Batch;
pub use symbols::ByteOrder;
pub use tables::{MAX_PARITY, ShortShape};

use crate::{Binary8, Binary16, Isa, Kernels};
use symbols::Symbols;
use tables::Tables;

/// The tables of one code.
pub struct ShortCode(Width);

enum Width {
    Byte(Binary8, Tables<u8>),
    Pair(Binary16, Tables<u16>),
}

/// Runs `$body` with the tables, the vector lanes and the scalar lanes of a code.
macro_rules! with_lanes {
    ($code:expr, |$tables:ident, $lanes:ident, $scalar:ident| $body:expr) => {
        match &$code.0 {
            Width::Byte(field, $tables) => {
                let $scalar = field.portable();
                dispatch!(field, |$lanes| $body)
            }
            Width::Pair(field, $tables) => {
                let $scalar = field.portable();
                dispatch!(field, |$lanes| $body)
            }
        }
    };
}

impl ShortCode {
    /// For a shape with from 1 to `MAX_PARITY` parity symbols.
    pub fn new(isa: Isa, shape: &ShortShape<'_>) -> Self {
        Self(match shape.modulus.ilog2() {
            ..=8 => {
                let field = Binary8::new(isa, shape.modulus);
                let tables = Tables::new(isa, field.portable(), shape);
                Width::Byte(field, tables)
            }
            _ => {
                let field = Binary16::new(isa, shape.modulus);
                let tables = Tables::new(isa, field.portable(), shape);
                Width::Pair(field, tables)
            }
        })
    }

    /// Fills in the last n − k symbols of a block. It changes nothing, and returns false, if one of
    /// the first k is not in the field.
    pub fn encode(&self, block: &mut [u8], order: ByteOrder) -> bool {
        with_lanes!(self, |tables, lanes, _scalar| encode::parity(
            lanes, tables, block, order
        ))
    }

    /// Overwrites k aligned elements with the polynomial that has these values at the first k points.
    /// The first call builds a table of k² entries.
    pub fn interpolate(&self, polynomial: &mut [u8], values: &[u8]) {
        with_lanes!(self, |tables, lanes, scalar| tables
            .lagrange(scalar)
            .product(
                lanes,
                Symbols::plain(values),
                bytemuck::cast_slice_mut(polynomial)
            ))
    }

    /// Looks for a codeword that differs from the block at the `erasures`, which are distinct, and
    /// in at most `most` other places. Twice `most` plus the erasures is at most n − k.
    #[inline]
    pub fn locate(
        &self,
        block: &[u8],
        order: ByteOrder,
        erasures: &[usize],
        most: usize,
        found: &mut Corrections,
    ) -> Outcome {
        let word = decode::Damaged {
            block: Some((block, order)),
            erasures,
            most,
        };
        self.search(word, found)
    }

    /// After [`locate`](Self::locate) gave [`Outcome::TooFar`], finds the values of errors whose
    /// `positions` are known, from the syndromes in `found`. The block is not read again.
    pub fn fill(&self, positions: &[usize], found: &mut Corrections) -> Outcome {
        let word = decode::Damaged {
            block: None,
            erasures: positions,
            most: 0,
        };
        self.search(word, found)
    }

    /// [`locate`](Self::locate) for each block of a batch. Many blocks are faster here than one by one.
    pub fn locate_batch(&self, batch: &mut dyn Batch, order: ByteOrder, most: usize) {
        let from_syndromes = decode::Damaged {
            block: None,
            erasures: &[],
            most,
        };
        if let Width::Byte(field, tables) = &self.0 {
            let alone = &|found: &mut Corrections| self.search(from_syndromes, found);
            let (scalar, search) = (
                field.portable(),
                side_by_side::Search { batch, most, alone },
            );
            if dispatch!(field, |lanes| side_by_side::locate(
                lanes, scalar, tables, search
            )) {
                return;
            }
        }
        let mut found = Corrections::default();
        for index in 0..batch.count() {
            let outcome = self.locate(batch.block(index), order, &[], most, &mut found);
            batch.settle(index, outcome, &mut found);
        }
    }

    fn search(&self, word: decode::Damaged<'_>, found: &mut Corrections) -> Outcome {
        with_lanes!(self, |tables, lanes, scalar| decode::locate(
            lanes, scalar, tables, word, found
        ))
    }
}

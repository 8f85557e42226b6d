//! Short generalized Reed–Solomon codes with little redundancy over GF(2^ℓ), ℓ ≤ 16.
//!
//! Encoding and syndromes are one product of the block with a table, and the rest of unique
//! decoding works on a few registers. Nothing is allocated after the tables.

mod decode;
mod encode;
mod rows;
mod tables;

pub use tables::{ByteOrder, Corrections, MAX_PARITY, Outcome, ShortShape};

use crate::{Binary8, Binary16, Isa, Kernels};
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
                let tables = Tables::new(field.portable(), shape);
                Width::Byte(field, tables)
            }
            _ => {
                let field = Binary16::new(isa, shape.modulus);
                let tables = Tables::new(field.portable(), shape);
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

    /// Looks for a codeword that differs from the block at the `erasures`, which are distinct, and
    /// in at most `most` other places. Twice `most` plus the erasures is at most n − k.
    pub fn locate(
        &self,
        block: &[u8],
        order: ByteOrder,
        erasures: &[usize],
        most: usize,
        found: &mut Corrections,
    ) -> Outcome {
        let word = decode::Damaged {
            block,
            order,
            erasures,
            most,
        };
        with_lanes!(self, |tables, lanes, scalar| decode::locate(
            lanes, scalar, tables, word, found
        ))
    }
}

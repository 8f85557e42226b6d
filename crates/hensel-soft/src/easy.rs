//! The short way for bits whose hard decisions decode beyond reasonable doubt.
//!
//! On a working link nearly every word ends here. It costs one hard decoding and two passes over the
//! values, and allocates nothing.

use crate::numbers::{Number, Numbers, with_slice};
use crate::plan::Plan;
use hensel_code::Error;
use std::cell::Cell;

thread_local! {
    static POSITIONS: Cell<Vec<usize>> = const { Cell::new(Vec::new()) };
}

/// Overwrites `block` with the hard decisions of checked values, and corrects them. Returns the number
/// of errors if that settles the word. Otherwise the block may hold anything.
///
/// The word is settled if a random word would hardly decode with so few errors, and if too few bits
/// are much weaker than the corrected ones to lead to another codeword.
#[inline]
pub(crate) fn settle(
    plan: &Plan,
    llr: Numbers<'_>,
    bits: usize,
    block: &mut [u8],
) -> Result<Option<usize>, Error> {
    llr.decide(plan.code.ops().isa(), plan.alphabet, bits, block);
    let mut positions = POSITIONS.take();
    let outcome = match plan.hard.correct_with_positions(block, &[], &mut positions) {
        Ok(_) if Some(positions.len()) <= plan.safe_errors => {
            let weak = with_slice!(llr, |llr| weak_bits(plan, llr, bits, block, &positions));
            Ok((weak + positions.len() <= plan.code.parity()).then_some(positions.len()))
        }
        Ok(_) | Err(Error::Undecodable { .. }) => Ok(None),
        Err(error) => Err(error),
    };
    POSITIONS.set(positions);
    outcome
}

/// Counts the bits with at most half the mean magnitude of those that were corrected.
#[inline]
fn weak_bits<N: Number>(
    plan: &Plan,
    llr: &[N],
    bits: usize,
    codeword: &[u8],
    errors: &[usize],
) -> usize {
    let (width, mut sum, mut count) = (plan.alphabet.width, 0.0, 0);
    for &position in errors {
        let (symbol, mut cost) = (&codeword[position * width..][..width], 0.0);
        for (at, &value) in (8 * width - bits..).zip(&llr[position * bits..][..bits]) {
            let is_wrong = symbol[at / 8] << (at % 8) >> 7 ^ u8::from(value < N::default());
            cost += f64::from(is_wrong) * value.into().abs();
            count += u32::from(is_wrong);
        }
        sum += cost;
    }
    // The margin keeps rounding from deciding about a bit that has exactly half.
    let is_weak = N::within(sum / f64::from(count.max(1)) * 0.500_001);
    plan.code.ops().isa().vectorize(
        #[inline(always)]
        || {
            let mut weak = 0;
            for run in llr.chunks(64 * 255) {
                let (rows, rest) = run.as_chunks::<64>();
                let mut counts = [0u8; 64];
                for row in rows {
                    for (count, &value) in counts.iter_mut().zip(row) {
                        *count = count.wrapping_add(u8::from(is_weak(value)));
                    }
                }
                weak += counts.iter().map(|&count| u32::from(count)).sum::<u32>();
                let rest = rest.iter().map(|&value| u8::from(is_weak(value)));
                weak += u32::from(rest.sum::<u8>());
            }
            weak as usize
        },
    )
}

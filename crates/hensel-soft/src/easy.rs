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
    let isa = plan.code.ops().isa();
    llr.decide(isa, plan.alphabet, bits, block);
    let mut positions = POSITIONS.take();
    let outcome = match plan.hard.correct_with_positions(block, &[], &mut positions) {
        Ok(_) if Some(positions.len()) <= plan.safe_errors => {
            let weak = with_slice!(llr, |llr| isa.vectorize(
                #[inline(always)]
                || match bits {
                    // The compiler unrolls the loop over the bits of a byte.
                    8 => weak_bits(llr, 8, block, &positions),
                    _ => weak_bits(llr, bits, block, &positions),
                }
            ));
            Ok((weak + positions.len() <= plan.code.parity()).then_some(positions.len()))
        }
        Ok(_) | Err(Error::Undecodable { .. }) => Ok(None),
        Err(error) => Err(error),
    };
    POSITIONS.set(positions);
    outcome
}

/// Counts the bits with at most half the mean magnitude of those that were corrected.
#[inline(always)]
fn weak_bits<N: Number>(llr: &[N], bits: usize, codeword: &[u8], errors: &[usize]) -> usize {
    let (width, mut sum, mut count) = (bits.div_ceil(8), 0.0, 0);
    for &position in errors {
        let (symbol, mut cost) = (&codeword[position * width..][..width], 0.0);
        let values = &llr[position * bits..][..bits];
        for (index, &value) in values.iter().enumerate() {
            let at = 8 * width - bits + index;
            let is_wrong = symbol[at / 8] << (at % 8) >> 7 ^ u8::from(value < N::default());
            cost += f64::from(is_wrong) * value.into().abs();
            count += u32::from(is_wrong);
        }
        sum += cost;
    }
    // The margin keeps rounding from deciding about a bit that has exactly half.
    let is_weak = N::within(sum / f64::from(count.max(1)) * 0.500_001);
    let mut weak = 0;
    // Narrow counters fill a vector register with many values.
    for run in llr.chunks(1 << 15) {
        let mut counter = 0u16;
        for &value in run {
            counter = counter.wrapping_add(u16::from(is_weak(value)));
        }
        weak += usize::from(counter);
    }
    weak
}

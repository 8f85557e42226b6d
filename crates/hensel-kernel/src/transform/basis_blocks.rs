//! The last divisions in the change of basis, for 16-bit words.
//!
//! They move words by less than a register. In memory, each would load what the one before has just
//! stored at another alignment, and stall. So they run on blocks that are held in registers.

use super::novel_basis::{Division, SIXTEEN};
use crate::simd::{Avx2, Simd};
use std::arch::x86_64::__m256i;

/// Words in a block, and in a register.
pub(super) const BLOCK: usize = 256;
const LANES: usize = 16;

type Block = [__m256i; BLOCK / LANES];

/// Runs the divisions that lie inside blocks, or undoes them.
pub(super) fn convert<const FORWARD: bool>(simd: Avx2, data: &mut [u16]) {
    simd.enable(
        #[inline(always)]
        || match data.len() {
            64 => convert_each::<FORWARD, 64>(simd, data),
            128 => convert_each::<FORWARD, 128>(simd, data),
            _ => convert_each::<FORWARD, BLOCK>(simd, data),
        },
    );
}

/// Runs `$body` for each register. A loop might stay one, and leave the block in memory.
macro_rules! each_register {
    ($count:expr, |$index:ident| $body:expr) => {
        each_register!(@ $count, $index, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    (@ $count:expr, $index:ident, $body:expr, $($constant:literal)*) => {$(
        if $constant < $count {
            let $index: usize = $constant;
            $body;
        }
    )*};
}

/// The divisions inside blocks of `LEN` words.
#[inline(always)]
fn convert_each<const FORWARD: bool, const LEN: usize>(simd: Avx2, data: &mut [u16]) {
    for block in data.as_chunks_mut::<LEN>().0 {
        let mut registers = [simd.splat8(0); BLOCK / LANES];
        each_register!(LEN / LANES, |i| registers[i] =
            simd.load(&block[i * LANES..]));
        macro_rules! steps {
            ($($step:literal)*) => {$({
                let (division, masks) = &const { step(if FORWARD { $step } else { 11 - $step }) };
                if division.half < LEN {
                    divide::<FORWARD, LEN>(simd, &mut registers, *division, masks);
                }
            })*};
        }
        steps!(0 1 2 3 4 5 6 7 8 9 10 11);
        each_register!(LEN / LANES, |i| simd
            .store(&mut block[i * LANES..], registers[i]));
    }
}

/// One of the divisions that convert a block, with the words that it adds a later one to, and those
/// that it adds two to.
const fn step(index: usize) -> (Division, [[u16; BLOCK]; 2]) {
    // What `novel_basis::divisions` gives for a block.
    const HALVES: [usize; 8] = [128, 64, 32, 16, 128, 64, 128, 32];
    const LOWS: [usize; 8] = [8, 4, 2, 1, 32, 16, 64, 16];
    let (half, low) = match index.checked_sub(HALVES.len()) {
        None => (HALVES[index], LOWS[index]),
        Some(last) => (SIXTEEN[last].half, SIXTEEN[last].low),
    };
    let (mut masks, mut i) = ([[0; BLOCK]; 2], 0);
    while i < BLOCK {
        let place = i % (2 * half);
        if place >= low && place < half + low {
            masks[0][i] = u16::MAX;
        }
        if place >= low && place < 2 * low {
            masks[1][i] = u16::MAX;
        }
        i += 1;
    }
    (Division { half, low }, masks)
}

#[inline(always)]
fn divide<const FORWARD: bool, const LEN: usize>(
    simd: Avx2,
    registers: &mut Block,
    division: Division,
    masks: &[[u16; BLOCK]; 2],
) {
    let (shift, before) = (division.half - division.low, *registers);
    each_register!(LEN / LANES, |i| {
        let at = i * LANES;
        let term = masked_window(simd, &before, at + shift, &masks[0][at..]);
        registers[i] = simd.xor(registers[i], term);
        if FORWARD {
            let term = masked_window(simd, &before, at + 2 * shift, &masks[1][at..]);
            registers[i] = simd.xor(registers[i], term);
        }
    });
}

/// The words from `start` on. The mask clears those that lie past the block.
#[inline(always)]
fn masked_window(simd: Avx2, registers: &Block, start: usize, mask: &[u16]) -> __m256i {
    let (low, high) = (start % BLOCK / LANES, (start + LANES) % BLOCK / LANES);
    let words = simd.window16(registers[low], registers[high], start % LANES);
    simd.and(words, simd.load(mask))
}

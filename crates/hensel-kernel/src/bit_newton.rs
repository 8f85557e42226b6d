//! The second half of Newton's scheme over coefficients of 128 bits, where those of the points and of
//! h are 0 and 1.
//!
//! Expanding a polynomial and evaluating it multiply by points, which is shifting and adding. Each word
//! takes its own points here, so the work follows their set bits.

use crate::adder::{Adder, MAX_GROWTH, Plain};
use crate::isa::{Isa, Level};
use std::hint::black_box;

const MAX_DEGREE: usize = 16;
/// Up to this degree, adding zeros for the clear bits of a point costs less than guessing them wrong.
const MAX_MASKED_DEGREE: usize = 4;

/// Such a ring and its points.
pub struct BitNewton {
    isa: Isa,
    /// Bit j of each is its coefficient of x^j.
    points: Vec<u16>,
    /// The powers of x in h, below ℓ.
    modulus: Vec<usize>,
    degree: usize,
    /// 2^a − 1.
    mask: u128,
    /// The steps of Horner's rule that fresh numbers can take before they must carry.
    steps: usize,
}

impl BitNewton {
    /// The largest ℓ.
    pub const MAX_DEGREE: usize = MAX_DEGREE;

    /// Bit j of `modulus` and of each point is the coefficient of x^j, for j below ℓ.
    pub fn new(isa: Isa, precision: u32, degree: usize, modulus: u16, points: Vec<u16>) -> Self {
        let modulus = Vec::from_iter((0..degree).filter(|power| modulus >> power & 1 == 1));
        let growths = points.iter().map(|&point| growth(degree, &modulus, point));
        Self {
            isa,
            steps: MAX_GROWTH.ilog(growths.fold(2, u64::max)) as usize,
            points,
            modulus,
            degree,
            mask: u128::MAX >> (u128::BITS - precision),
        }
    }

    /// `rows` and `positions` are matrices with `words` columns, one for each word. The first k rows
    /// are divided differences, and become the polynomials. The others lose the values of those.
    pub fn finish(&self, rows: &mut [u128], positions: &[usize], words: usize, k: usize) {
        let batch = Batch {
            rows,
            positions,
            words,
            k,
        };
        match self.isa.0 {
            Level::Portable => self.finish_by(Plain, batch),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => simd.enable(
                #[inline(always)]
                || self.finish_by(simd, batch),
            ),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => simd.enable(
                #[inline(always)]
                || self.finish_by(simd.narrow(), batch),
            ),
        }
    }

    #[inline(always)]
    fn finish_by(&self, adder: impl Adder, batch: Batch<'_>) {
        // With the default moduli of the usual degrees known, the loops are unrolled.
        match (self.degree, &self.modulus[..]) {
            (4, [0, 1]) => self.finish_for(adder, 4, &[0, 1], batch),
            (8, [0, 2, 3, 4]) => self.finish_for(adder, 8, &[0, 2, 3, 4], batch),
            (degree, modulus) => self.finish_for(adder, degree, modulus, batch),
        }
    }

    #[inline(always)]
    fn finish_for<A: Adder>(&self, adder: A, degree: usize, modulus: &[usize], batch: Batch<'_>) {
        let Batch {
            rows,
            positions,
            words,
            k,
        } = batch;
        let zero = adder.fresh(0);
        let mut terms = vec![zero; k * degree];
        let (mut room, mut value) = ([zero; 2 * MAX_DEGREE], [zero; MAX_DEGREE]);
        let (room, value) = (&mut room[..2 * degree], &mut value[..degree]);
        for word in 0..words {
            let place = |row: usize| (row * words + word) * degree;
            let point = |row: usize| Factor::new(self.points[positions[row * words + word]]);
            for (row, term) in terms.chunks_exact_mut(degree).enumerate() {
                for (number, &coefficient) in term.iter_mut().zip(&rows[place(row)..][..degree]) {
                    *number = adder.fresh(coefficient);
                }
            }

            // Horner's rule in Newton's basis.
            let mut left = self.steps;
            for round in (0..k - 1).rev() {
                self.count_step(adder, &mut left, &mut terms[(round + 1) * degree..]);
                let pivot = point(round);
                for term in round..k - 1 {
                    let (lower, higher) = terms[term * degree..][..2 * degree].split_at_mut(degree);
                    let product = pivot.times(adder, modulus, room, higher);
                    for at in 0..degree {
                        lower[at] = adder.minus(lower[at], product[at]);
                    }
                }
            }
            for (row, term) in terms.chunks_exact_mut(degree).enumerate() {
                for (number, coefficient) in term.iter_mut().zip(&mut rows[place(row)..][..degree])
                {
                    *coefficient = adder.value(*number) & self.mask;
                }
            }
            if left < k - 1 {
                carry(adder, &mut terms);
                left = self.steps;
            }

            let (lower, leading) = terms.split_at((k - 1) * degree);
            for row in k..positions.len() / words {
                let (point, mut left) = (point(row), left);
                value.copy_from_slice(&leading[..degree]);
                for term in lower.rchunks_exact(degree) {
                    self.count_step(adder, &mut left, value);
                    let product = point.times(adder, modulus, room, value);
                    for at in 0..degree {
                        value[at] = adder.plus(product[at], term[at]);
                    }
                }
                for (symbol, &number) in rows[place(row)..][..degree].iter_mut().zip(&*value) {
                    *symbol = symbol.wrapping_sub(adder.value(number)) & self.mask;
                }
            }
        }
    }

    /// Makes room for one more step on these numbers, which have room for `left`.
    #[inline(always)]
    fn count_step<A: Adder>(&self, adder: A, left: &mut usize, numbers: &mut [A::Number]) {
        if *left == 0 {
            carry(adder, numbers);
            *left = self.steps;
        }
        *left -= 1;
    }
}

/// The arguments of [`BitNewton::finish`].
struct Batch<'a> {
    rows: &'a mut [u128],
    positions: &'a [usize],
    words: usize,
    k: usize,
}

#[inline(always)]
fn carry<A: Adder>(adder: A, numbers: &mut [A::Number]) {
    for number in numbers {
        *number = adder.fresh(adder.value(*number));
    }
}

/// The most that one step of Horner's rule at a point enlarges coefficients, as integers. Reducing
/// at most doubles them for each power, so this is below 2^24.
fn growth(degree: usize, modulus: &[usize], point: u16) -> u64 {
    let mut sums = [1; MAX_DEGREE];
    let mut room = [0; 2 * MAX_DEGREE];
    for power in 0..degree {
        let mut element = [0; MAX_DEGREE];
        element[power] = 1;
        let product = Factor::new(point).times(Plain, modulus, &mut room, &element[..degree]);
        for (sum, &entry) in sums.iter_mut().zip(product) {
            *sum += (entry as i64).unsigned_abs();
        }
    }
    sums.into_iter().fold(1, u64::max)
}

/// A point, to multiply by.
struct Factor {
    bits: u16,
    masks: [u64; MAX_MASKED_DEGREE],
}

impl Factor {
    #[inline(always)]
    fn new(bits: u16) -> Self {
        let masks = std::array::from_fn(|power| u64::from(bits >> power & 1).wrapping_neg());
        // Hidden from the optimiser, which would turn masks into branches.
        Self {
            bits,
            masks: black_box(masks),
        }
    }

    /// Its product with an element, in the first half of `room`.
    #[inline(always)]
    fn times<'a, A: Adder>(
        &self,
        adder: A,
        modulus: &[usize],
        room: &'a mut [A::Number],
        element: &[A::Number],
    ) -> &'a [A::Number] {
        let degree = element.len();
        room.fill(adder.fresh(0));
        let mut reach = degree - 1;
        if degree <= MAX_MASKED_DEGREE {
            for shift in 0..degree {
                for (sum, &term) in room[shift..][..degree].iter_mut().zip(element) {
                    *sum = adder.plus(*sum, adder.masked(term, self.masks[shift]));
                }
            }
        } else {
            reach = self.bits.checked_ilog2().unwrap_or(0) as usize;
            let mut left = self.bits;
            while left != 0 {
                let shifted = &mut room[left.trailing_zeros() as usize..][..degree];
                for (sum, &term) in shifted.iter_mut().zip(element) {
                    *sum = adder.plus(*sum, term);
                }
                left &= left - 1;
            }
        }
        for excess in (0..reach).rev() {
            let top = room[degree + excess];
            for &power in modulus {
                room[excess + power] = adder.minus(room[excess + power], top);
            }
        }
        &room[..degree]
    }
}

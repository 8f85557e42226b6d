//! Sums of products, written once for every ring of coefficients and every degree.

use super::limbs::{MAX_LIMBS, with_scratch};
use crate::Isa;

/// Z/m on limbs. Each slice is one coefficient.
pub(super) trait Integers: Send + Sync + 'static {
    /// A sum of products that is not yet reduced.
    type Sum;
    /// Whether the number of limbs is a constant.
    const TUNED: bool;

    fn limbs(&self) -> usize;
    fn add(&self, dst: &mut [u64], src: &[u64]);
    fn sub(&self, dst: &mut [u64], src: &[u64]);
    fn start(&self, first: &[u64]) -> Self::Sum;
    fn add_product(&self, sum: &mut Self::Sum, a: &[u64], b: &[u64]);
    fn add_multiple(&self, sum: &mut Self::Sum, factor: u64, a: &[u64]);
    fn reduce(&self, dst: &mut [u64], sum: Self::Sum);

    /// `Loops::add_long_combination` on whole slices of coefficients.
    fn add_long_combination(
        &self,
        _: Isa,
        _dst: &mut [u64],
        _weights: &[u64],
        _rows: &[u64],
    ) -> bool {
        false
    }
}

/// Where one factor of each product is. Places and steps count limbs.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    limbs: &'a [u64],
    at: usize,
    next_sum: usize,
    next_term: isize,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    pub(super) fn new(limbs: &'a [u64], at: usize, next_sum: usize, next_term: isize) -> Self {
        Self {
            limbs,
            at,
            next_sum,
            next_term,
        }
    }

    /// The factor of `len` limbs in this term of the current sum.
    #[inline(always)]
    fn term(&self, term: usize, len: usize) -> &'a [u64] {
        let offset = self.next_term.wrapping_mul(term as isize);
        &self.limbs[self.at.wrapping_add_signed(offset)..][..len]
    }
}

/// The few loops from which every operation of a wide ring is made.
pub(super) trait Loops: Send + Sync {
    fn add_assign(&self, dst: &mut [u64], src: &[u64]);
    fn sub_assign(&self, dst: &mut [u64], src: &[u64]);
    /// Adds to each element of `dst` its sum of `terms` products.
    fn add_sums(&self, dst: &mut [u64], terms: usize, a: Walk<'_>, b: Walk<'_>);
    /// `Wide::add_combination`, if the rows are so long that it pays to prepare the weights.
    /// Otherwise it returns false.
    fn add_long_combination(&self, dst: &mut [u64], weights: &[u64], rows: &[u64]) -> bool;
}

/// A non-zero term of h below the leading one.
struct Term {
    exponent: usize,
    /// Without the zero limbs at the top, if that leaves one.
    coefficient: Vec<u64>,
}

pub(super) struct Engine<Z> {
    isa: Isa,
    integers: Z,
    degree: usize,
    modulus: Vec<Term>,
}

impl<Z: Integers> Engine<Z> {
    pub(super) fn boxed(isa: Isa, integers: Z, lower_terms: &[u64]) -> Box<dyn Loops> {
        let term = |(exponent, limbs): (usize, &[u64])| {
            let coefficient = match limbs.iter().rposition(|&limb| limb != 0)? {
                0 => limbs[..1].to_vec(),
                _ => limbs.to_vec(),
            };
            Some(Term {
                exponent,
                coefficient,
            })
        };
        let terms = lower_terms.chunks(integers.limbs());
        Box::new(Self {
            isa,
            degree: terms.len(),
            modulus: terms.enumerate().filter_map(term).collect(),
            integers,
        })
    }

    #[inline(always)]
    fn add_integer_sums(&self, dst: &mut [u64], terms: usize, mut a: Walk<'_>, mut b: Walk<'_>) {
        let integers = &self.integers;
        let limbs = integers.limbs();
        for dst in dst.chunks_exact_mut(limbs) {
            let mut sum = integers.start(dst);
            for term in 0..terms {
                integers.add_product(&mut sum, a.term(term, limbs), b.term(term, limbs));
            }
            integers.reduce(dst, sum);
            a.at += a.next_sum;
            b.at += b.next_sum;
        }
    }

    /// Finds the 2ℓ − 1 coefficients of a sum from the top down. Each takes in what the higher ones
    /// leave mod h before it is reduced. `highs` holds the negatives of those from x^ℓ on.
    #[inline(always)]
    fn add_extension_sum(
        &self,
        dst: &mut [u64],
        terms: usize,
        [a, b]: [&Walk<'_>; 2],
        highs: &mut [u64],
    ) {
        let integers = &self.integers;
        let limbs = integers.limbs();
        let degree = self.degree;
        for power in (0..2 * degree - 1).rev() {
            let own = dst.get(power * limbs..(power + 1) * limbs);
            let mut sum = integers.start(own.unwrap_or(&[0; MAX_LIMBS][..limbs]));
            let shared = (power + 1).saturating_sub(degree) * limbs..degree.min(power + 1) * limbs;
            for term in 0..terms {
                let rising = a.term(term, dst.len())[shared.clone()].chunks_exact(limbs);
                let falling = b.term(term, dst.len())[shared.clone()].rchunks_exact(limbs);
                for (a, b) in rising.zip(falling) {
                    integers.add_product(&mut sum, a, b);
                }
            }
            for term in &self.modulus {
                let Some(high) = power.checked_sub(term.exponent) else {
                    break;
                };
                match (
                    highs.get(high * limbs..(high + 1) * limbs),
                    &term.coefficient[..],
                ) {
                    (None, _) => {}
                    (Some(high), &[small]) => integers.add_multiple(&mut sum, small, high),
                    (Some(high), large) => integers.add_product(&mut sum, high, large),
                }
            }
            let mut reduced = [0; MAX_LIMBS];
            let reduced = &mut reduced[..limbs];
            integers.reduce(reduced, sum);
            if power < degree {
                dst[power * limbs..][..limbs].copy_from_slice(reduced);
            } else {
                let high = &mut highs[(power - degree) * limbs..][..limbs];
                high.fill(0);
                integers.sub(high, reduced);
            }
        }
    }

    /// Runs `work` with the processor's best multiplication, where that is worth a second copy.
    #[inline(always)]
    fn run(&self, work: impl FnOnce()) {
        match Z::TUNED {
            true => self.isa.with_scalar_features(work),
            false => work(),
        }
    }

    #[inline(never)]
    fn add_extension_sums(&self, dst: &mut [u64], terms: usize, mut a: Walk<'_>, mut b: Walk<'_>) {
        let limbs = self.integers.limbs();
        with_scratch((self.degree - 1) * limbs, |highs| {
            self.run(
                #[inline(always)]
                || {
                    for dst in dst.chunks_exact_mut(self.degree * limbs) {
                        self.add_extension_sum(dst, terms, [&a, &b], highs);
                        a.at += a.next_sum;
                        b.at += b.next_sum;
                    }
                },
            );
        });
    }
}

impl<Z: Integers> Loops for Engine<Z> {
    fn add_assign(&self, dst: &mut [u64], src: &[u64]) {
        assert_eq!(dst.len(), src.len());
        let limbs = self.integers.limbs();
        for (dst, src) in dst.chunks_exact_mut(limbs).zip(src.chunks_exact(limbs)) {
            self.integers.add(dst, src);
        }
    }

    fn sub_assign(&self, dst: &mut [u64], src: &[u64]) {
        assert_eq!(dst.len(), src.len());
        let limbs = self.integers.limbs();
        for (dst, src) in dst.chunks_exact_mut(limbs).zip(src.chunks_exact(limbs)) {
            self.integers.sub(dst, src);
        }
    }

    fn add_sums(&self, dst: &mut [u64], terms: usize, a: Walk<'_>, b: Walk<'_>) {
        if self.degree > 1 {
            return self.add_extension_sums(dst, terms, a, b);
        }
        self.run(
            #[inline(always)]
            || self.add_integer_sums(dst, terms, a, b),
        );
    }

    fn add_long_combination(&self, dst: &mut [u64], weights: &[u64], rows: &[u64]) -> bool {
        self.degree == 1
            && self
                .integers
                .add_long_combination(self.isa, dst, weights, rows)
    }
}

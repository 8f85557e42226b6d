//! How likely noise alone is to give an entry.

use crate::reach::Reach;
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;

impl Reach {
    /// A bound on the probability that `words` uniform words lie within `radius` common errors of
    /// as many codewords: Σ_{i ≤ radius} C(N, i)·(Q − 1)^i / Q^(N − k/m) with Q = |R|^(words·m), and
    /// at most 1. It says nothing about errors that an adversary chose.
    ///
    /// A bound below the least normal `f64` is rounded up to that.
    ///
    /// Joint words have their own [chance](crate::JointList::chance), since those that are clean or
    /// repeat an error are no evidence.
    pub fn chance(&self, ring: &GaloisRing, words: usize, radius: usize) -> f64 {
        self.chance_with(words as f64 * ideal_bits(ring, 0), radius)
    }

    /// The joint chance of a single word whose syndromes have this least valuation.
    #[doc(hidden)]
    pub fn chance_at_valuation(&self, ring: &GaloisRing, valuation: u32, radius: usize) -> f64 {
        // Syndromes that are all zero have the valuation a, and count as the whole ring.
        self.chance_with(ideal_bits(ring, valuation % ring.precision()), radius)
    }

    /// The symbols that agree beyond the k that fix a message, if `errors` blocks are wrong.
    #[doc(hidden)]
    pub fn spare_symbols(&self, errors: usize) -> f64 {
        (self.blocks().saturating_sub(errors) * self.fold()) as f64 - self.dimension() as f64
    }

    /// The formula of [`chance`](Self::chance) for Q = 2^(`symbol_bits`·m).
    pub(crate) fn chance_with(&self, symbol_bits: f64, radius: usize) -> f64 {
        let blocks = self.blocks();
        if symbol_bits == 0.0 || radius >= blocks {
            return 1.0;
        }
        let block_bits = symbol_bits * self.fold() as f64;
        // The sum is taken relative to its last term, C(N, radius)·(Q − 1)^radius.
        let last_bits = binomial_bits(blocks, radius)
            + radius as f64 * (-(-block_bits).exp2()).ln_1p() / std::f64::consts::LN_2
            - self.spare_symbols(radius) * symbol_bits;
        let errors_in_block = block_bits.exp2() - 1.0;
        let (mut sum, mut term) = (1.0, 1.0);
        for errors in (1..=radius).rev() {
            term *= errors as f64 / ((blocks - errors + 1) as f64 * errors_in_block);
            sum += term;
            if term < sum * f64::EPSILON {
                break;
            }
        }
        (last_bits + f64::log2(sum))
            .exp2()
            .clamp(f64::MIN_POSITIVE, 1.0)
    }
}

/// log₂ of the number of elements in the ideal of p^`valuation`.
pub(crate) fn ideal_bits(ring: &GaloisRing, valuation: u32) -> f64 {
    let digits = f64::from(ring.precision() - valuation) * ring.degree() as f64;
    arithmetic(ring).size().log2_prime() * digits
}

/// log₂ C(n, count), with a logarithm only when the running product grows large.
fn binomial_bits(n: usize, count: usize) -> f64 {
    const LARGE: f64 = 1e250;
    let (mut bits, mut product) = (0.0, 1.0);
    for taken in 0..count.min(n - count) {
        product *= (n - taken) as f64 / (taken + 1) as f64;
        if product > LARGE {
            bits += f64::log2(product);
            product = 1.0;
        }
    }
    bits + f64::log2(product)
}

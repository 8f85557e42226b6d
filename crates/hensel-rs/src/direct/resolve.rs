//! From the cosets of roots of Q to the messages that are close.

use super::bivariate::root_cosets;
use super::constraints::{Monomials, Samples};
use hensel_code::internal::{Estimate, Progress, Received, Strategy, list_within};
use hensel_code::{Code, Error, List, Reach};
use hensel_poly::internal::{Domain, product_cost};
use hensel_ring::internal::{Buf, arithmetic};
use std::collections::HashMap;

/// Decodes any code as if it were not folded, up to its Johnson radius, over the ring itself.
pub struct Direct(Code);

impl Direct {
    /// For a code of any fold.
    pub fn new(code: &Code) -> Self {
        Self(code.clone())
    }
}

impl Strategy for Direct {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        let (ops, k) = (arithmetic(self.0.ring()), reach.dimension());
        let Some(monomials) = Monomials::new(reach, radius) else {
            return Estimate::ENDLESS;
        };
        let (symbols, roots) = (reach.blocks() * reach.fold(), monomials.y_degree as f64);
        let word = (self.0.length() * (ops.width() + 8)) as f64;
        let listing = Estimate {
            nanos: roots * (word + product_cost(ops, k, self.0.length())),
            bytes: 4.0 * word + roots * 8.0 * reach.blocks() as f64,
        };
        if k == 1 {
            return listing;
        }
        // A multiple root is known to only a share of the digits, and the rest is decoded again.
        let (digits, once) = (
            f64::from(ops.size().precision()),
            monomials.estimate(ops, symbols),
        );
        let longest = monomials.weighted_degree.min(1 << 30);
        let substitutions = roots * (roots * roots + 8.0 * digits) * product_cost(ops, k, longest);
        let nanos = (1.0 + digits.log2()) * once.nanos + substitutions;
        listing + Estimate { nanos, ..once }
    }

    fn decode(&self, word: &Received<'_>, radius: usize, _: Progress<'_>) -> Result<List, Error> {
        let (code, agreement) = (&self.0, (word.alive.len() - radius) * self.0.fold());
        let samples = Samples::new(code, word);
        let candidates = match code.dimension() {
            1 => frequent_symbols(&samples, agreement),
            dimension => candidates(&samples, dimension, agreement)?,
        };
        Ok(list_within(code, word, radius, candidates))
    }
}

/// Messages among which are all that agree with `agreement` of the samples.
fn candidates(samples: &Samples, dimension: usize, agreement: usize) -> Result<Vec<Buf>, Error> {
    let (ops, count) = (arithmetic(&samples.ring), samples.points.len());
    let monomials = Monomials::new(&Reach::new(count, 1, dimension)?, count - agreement)
        .expect("dropping samples keeps an agreement within the Johnson bound");
    let (domain, mut found) = (
        Domain::listed(&samples.ring, samples.points.clone()),
        Vec::new(),
    );
    // Q is not a multiple of p, so each precision is positive.
    for (center, precision) in root_cosets(ops, monomials.interpolate(samples), dimension) {
        let residual = ops.sub(&samples.symbols, &domain.evaluate(center.span(), count));
        let congruent = |&at: &usize| ops.valuation(residual.at(at)) >= precision;
        let kept: Vec<usize> = (0..count).filter(congruent).collect();
        if kept.len() >= agreement {
            let [points, symbols] = [&samples.points, &samples.symbols]
                .map(|all| all.span().gather(kept.iter().copied()));
            let kept = Samples {
                ring: samples.ring.clone(),
                points,
                symbols,
            };
            found.extend(resolve(&kept, dimension, agreement)?);
        }
    }
    Ok(found)
}

/// The `candidates` in a coset f + p^j·g of roots, given the samples where f agrees mod p^j.
///
/// The coset is too large to try, but g is close to (word − f)/p^j, which has fewer digits. Here f
/// is the member through the first k samples, and j as large as the samples allow: a multiple root
/// would otherwise give up only a share of the digits for each new Q.
fn resolve(samples: &Samples, dimension: usize, agreement: usize) -> Result<Vec<Buf>, Error> {
    let (ring, ops) = (&samples.ring, arithmetic(&samples.ring));
    let domain = Domain::listed(ring, samples.points.clone());
    let first = domain
        .subset((0..dimension).collect())
        .expect("points are distinct mod p");
    let center = domain.interpolate(&first, samples.symbols.slice(..dimension));
    let residual = ops.sub(
        &samples.symbols,
        &domain.evaluate(center.span(), domain.len()),
    );
    if residual.is_zero() {
        return Ok(vec![center]);
    }
    let precision = ops.valuation(&residual);
    let smaller = ring.quotient(ring.precision() - precision)?;
    let [points, symbols] = [&samples.points, &ops.shift_down(&residual, precision)]
        .map(|all| ops.convert(arithmetic(&smaller), all));
    let rest = Samples {
        ring: smaller,
        points,
        symbols,
    };
    let complete = |high: Buf| {
        let high = arithmetic(&rest.ring).convert(ops, &high);
        ops.add(&center, &ops.mul(&ops.prime_power(precision), &high))
    };
    Ok(candidates(&rest, dimension, agreement)?
        .into_iter()
        .map(complete)
        .collect())
}

/// For k = 1 the messages are constants, so counting the symbols finds them.
fn frequent_symbols(samples: &Samples, agreement: usize) -> Vec<Buf> {
    let mut counts = HashMap::new();
    let reaches = |symbol: &Buf| {
        let count = counts.entry(symbol.clone()).or_insert(0);
        *count += 1;
        *count == agreement
    };
    let symbols = samples.symbols.span().iter().map(|symbol| symbol.to_buf());
    symbols.filter(reaches).collect()
}

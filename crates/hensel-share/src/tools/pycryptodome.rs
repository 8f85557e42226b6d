//! Telling apart the two readings of a PyCryptodome share of 32 bytes.
//!
//! PyCryptodome takes it as one element of GF(2^256). The second release of hensel wrote two elements
//! of GF(2^128) under the same preset. Party numbers are small, so shares often fit both fields.

use crate::recovered::{Candidate, Recovered};
use crate::share::Share;
use hensel_code::Error;
use hensel_ring::Vector;
use zeroize::Zeroizing;

/// The reading with fewer liars. A tie is refused, unless both readings give the same bytes.
pub(crate) fn likelier(whole: Recovered, halves: Recovered) -> Result<Recovered, Error> {
    let liars = |found: &Recovered| {
        let nearest = found.candidates().first();
        nearest.map_or(usize::MAX, |nearest| nearest.liars().len())
    };
    if liars(&halves) < liars(&whole) {
        return Ok(halves);
    }
    if liars(&whole) < liars(&halves) || all_bytes(&whole) == all_bytes(&halves) {
        return Ok(whole);
    }
    Err(Error::InvalidInput(
        "these shares of 32 bytes fit two fields equally well, with different results; give \
         --ring 'GF(2^256)' if PyCryptodome made them, or --ring 'GF(2^128)' if an earlier hensel \
         did (in Python, ring=)"
            .into(),
    ))
}

/// The secrets and the reissued shares of every candidate.
fn all_bytes(found: &Recovered) -> Vec<Zeroizing<Vec<u8>>> {
    fn vectors(candidate: &Candidate) -> impl Iterator<Item = &Vector> {
        let shares = candidate.shares().iter().map(Share::values);
        shares.chain([candidate.secrets()])
    }
    let vectors = found.candidates().iter().flat_map(vectors);
    Vec::from_iter(vectors.map(|vector| Zeroizing::new(vector.to_bytes())))
}

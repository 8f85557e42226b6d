//! Dealing secrets out.

use crate::recovered::Candidate;
use crate::recovery::Recovery;
use crate::secret::Secret;
use crate::share::Share;
use hensel_arith::{Span, overhead};
use hensel_code::plan::Estimate;
use hensel_code::{Code, Error, Limits, Points};
use hensel_ring::internal::Wraps;
use hensel_ring::{GaloisRing, RandomStream, Vector};
use hensel_runtime::checkpoint;
use zeroize::Zeroizing;

/// Bytes of secrets that are dealt at a time, so that their coefficients stay in cache.
const CHUNK_BYTES: usize = 1 << 13;
/// The memory of a share beside its values.
const SHARE_BYTES: usize = size_of::<Share>();

/// Shamir's scheme for the parties 1, …, n, of whom any k recover the secrets, and fewer learn nothing.
#[derive(Clone, Debug)]
pub struct Sharing {
    code: Code,
    limits: Limits,
}

impl Sharing {
    /// For `parties` parties with threshold k. The residue field must have more elements than parties.
    pub fn new(ring: &GaloisRing, parties: usize, threshold: usize) -> Result<Self, Error> {
        let code = Code::builder(ring, parties, threshold).points(Points::Parties);
        Ok(Self {
            code: code.build()?,
            limits: Limits::default(),
        })
    }

    /// Sets the limits for each call.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The code whose words the shares are.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// One share for each party. The polynomials come from ChaCha20, under a fresh key from the
    /// operating system. Costs n·k products for each secret.
    pub fn share(&self, secrets: &Vector) -> Result<Vec<Share>, Error> {
        self.share_with_key(secrets, &*fresh_key()?)
    }

    /// The same with the caller's key, for a platform with no randomness of its own. Whoever knows
    /// the key needs only one share, so it must be uniform, secret, and never used again.
    pub fn share_with_key(&self, secrets: &Vector, key: &[u8; 32]) -> Result<Vec<Share>, Error> {
        let ring = self.code.ring();
        ring.require(secrets.ring())?;
        if secrets.is_empty() {
            return Err(Error::InvalidInput("there is no secret to share".into()));
        }
        self.limits.admit("sharing", self.cost(secrets.len()))?;
        let mut columns = vec![Secret::zeros(ring, secrets.len()); self.code.length()];
        let stream = &mut RandomStream::from_key(*key);
        match secrets.len() >= columns.len() {
            true => self.deal_by_party(secrets.buf().span(), &mut columns, stream),
            false => self.deal_by_secret(secrets.buf().span(), &mut columns, stream),
        }
        let share = |(x, values): (u128, Secret)| Share::hidden(x.into(), values);
        Ok((1..).zip(columns).map(share).collect())
    }

    /// The secrets with the fewest liars, as [`Radius::Nearest`](crate::Radius::Nearest) finds them,
    /// or [`Error::Undecodable`] if there are none or several. [`Recovery`] has the details.
    ///
    /// Past the unique radius, liars who collude can forge the answer.
    pub fn recover(&self, shares: &[Share]) -> Result<Candidate, Error> {
        let recovery = Recovery::new(self.code.ring(), self.code.dimension());
        recovery.limits(self.limits).recover(shares)?.into_only()
    }

    fn cost(&self, secrets: usize) -> Estimate {
        let ops = self.code.ops();
        let (n, k) = (self.code.length() as f64, self.code.dimension() as f64);
        let count = secrets as f64;
        Estimate {
            nanos: k * (n * count * ops.costs().pointwise + n.min(count) * overhead::SHARE_CALL),
            bytes: n * (count * ops.width() as f64 + SHARE_BYTES as f64),
        }
    }

    /// Adds one term of many polynomials at a time to each party's values.
    fn deal_by_party(&self, secrets: Span<'_>, columns: &mut [Secret], stream: &mut RandomStream) {
        let (ops, points) = (self.code.ops(), self.code.domain().points());
        let chunk = CHUNK_BYTES.div_ceil(ops.width());
        for start in (0..secrets.len()).step_by(chunk) {
            let range = start..secrets.len().min(start + chunk);
            let values = columns.iter_mut().map(Secret::span_mut);
            let mut values = Vec::from_iter(values.map(|all| all.into_slice(range.clone())));
            for values in &mut values {
                values.copy_from(secrets.slice(range.clone()));
            }
            let mut powers = points.to_buf();
            for _ in 1..self.code.dimension() {
                checkpoint();
                let coefficients = self.random(range.len(), stream);
                ops.add_combinations(&mut values, powers.span(), &[coefficients.span()]);
                powers = ops.mul(&powers, points);
            }
        }
    }

    /// Adds one term of one polynomial at a time to all parties' values.
    fn deal_by_secret(&self, secrets: Span<'_>, columns: &mut [Secret], stream: &mut RandomStream) {
        let (ops, points) = (self.code.ops(), self.code.domain().points());
        let ring = self.code.ring();
        let repeated = |secret| Secret::new(ring, ops.repeat(secret, points.len()));
        let mut words = Vec::from_iter(secrets.iter().map(repeated));
        let mut powers = points.to_buf();
        for _ in 1..self.code.dimension() {
            checkpoint();
            let coefficients = self.random(words.len(), stream);
            for (word, coefficient) in words.iter_mut().zip(coefficients.span().iter()) {
                ops.add_scaled(word.span_mut(), coefficient, &powers);
            }
            powers = ops.mul(&powers, points);
        }
        for (party, column) in columns.iter_mut().enumerate() {
            let values = words.iter().map(|word| (word.span(), party));
            column.span_mut().pick_from(values);
        }
    }

    fn random(&self, len: usize, stream: &mut RandomStream) -> Secret {
        Secret(Vector::random(self.code.ring(), len, stream))
    }
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn fresh_key() -> Result<Zeroizing<[u8; 32]>, Error> {
    let mut key = Zeroizing::new([0; 32]);
    getrandom::fill(&mut *key).map_err(|error| Error::NoRandomness(error.to_string()))?;
    Ok(key)
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn fresh_key() -> Result<Zeroizing<[u8; 32]>, Error> {
    Err(Error::NoRandomness(
        "there is none; call share_with_key".into(),
    ))
}

//! A scheme that is planned once for n parties.

use crate::dealer::{Dealer, fresh_key};
use crate::online::Online;
use crate::recovered::Candidate;
use crate::recovery::Recovery;
use crate::scheme::Scheme;
use crate::secret::Secret;
use crate::share::Share;
use crate::transfer::{MAX_WIPED_PARTIES, Transfer};
use hensel_arith::Span;
use hensel_code::plan::Estimate;
use hensel_code::{Code, Error, Limits, Points};
use hensel_ring::internal::Wraps;
use hensel_ring::{GaloisRing, Natural, Vector};
use hensel_runtime::cached;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The memory of a share beside its values.
const SHARE_BYTES: usize = size_of::<Share>() + size_of::<Vector>();
/// A preset that chooses its field by the length of the secret is planned for this many bytes.
const USUAL_SECRET_BYTES: usize = 16;

/// Shamir's scheme for the parties 1, …, n, of whom any k recover the secrets, and fewer learn nothing.
///
/// Its tables are built on first use and kept, so make one and use it for every secret.
#[derive(Clone)]
pub struct Sharing {
    /// As it was given, and over the ring of the code.
    scheme: Scheme,
    planned: Scheme,
    code: Code,
    parties: Arc<[u128]>,
    limits: Limits,
    dealer: Arc<OnceLock<Result<Dealer, Error>>>,
    recovery: Recovery,
}

impl Sharing {
    /// For `parties` parties with threshold k. The residue field must have more elements than parties.
    pub fn new(ring: &GaloisRing, parties: usize, threshold: usize) -> Result<Self, Error> {
        Self::of(&Scheme::new(ring, threshold), parties)
    }

    /// For `parties` parties under any scheme. A number whose point holds a secret is skipped.
    pub fn of(scheme: &Scheme, parties: usize) -> Result<Self, Error> {
        let given = scheme.clone();
        let scheme = given.fitted(USUAL_SECRET_BYTES)?;
        let builder = Code::builder(scheme.ring(), parties, scheme.threshold());
        let mut code = builder.clone().points(Points::Parties).build()?;
        given.check()?;
        let numbers = scheme.first_parties(parties)?;
        if scheme.x_offset != 0 || !numbers.iter().copied().eq(1..=parties as u128) {
            let numbers = Vec::from_iter(numbers.iter().map(|&x| x.into()));
            let points = scheme.party_points(&numbers, &|at| format!("party {}", numbers[at]))?;
            let points = Points::Explicit(Vector::wrap(scheme.ring(), points));
            code = builder.points(points).build()?;
        }
        scheme.secret_points()?;
        Ok(Self {
            recovery: Recovery::of(&given),
            scheme: given,
            planned: scheme,
            code,
            parties: numbers.into(),
            limits: Limits::default(),
            dealer: Arc::default(),
        })
    }

    /// Sets the limits for each call.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self {
            limits,
            recovery: self.recovery.limits(limits),
            ..self
        }
    }

    /// The code whose words the shares are.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The scheme.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The x of each party, ascending.
    pub fn parties(&self) -> &[u128] {
        &self.parties
    }

    /// One share for each party. The polynomials come from ChaCha20, under a fresh key from the
    /// operating system. Costs at most (n − k + 1)·k products for each secret.
    pub fn share(&self, secrets: &Vector) -> Result<Vec<Share>, Error> {
        self.share_with_key(secrets, &*fresh_key()?)
    }

    /// The same with the caller's key, for a platform with no randomness of its own. Whoever knows
    /// the key needs only one share, so it must be uniform, secret, and never used again.
    pub fn share_with_key(&self, secrets: &Vector, key: &[u8; 32]) -> Result<Vec<Share>, Error> {
        self.scheme.admit(secrets.ring())?;
        if secrets.is_empty() {
            return Err(Error::InvalidInput("there is no secret to share".into()));
        }
        if self.scheme.open_preset().is_some() {
            let fitted = (self.scheme).fitted(secrets.len() * secrets.ring().element_bytes())?;
            let secrets = Secret::regrouped(secrets, fitted.ring())?;
            let sharing = Self::of(&fitted, self.parties.len())?.limits(self.limits);
            return sharing.share_with_key(secrets.vector(), key);
        }
        let (len, packed) = (secrets.len(), self.planned.packed);
        if !len.is_multiple_of(packed) {
            return Err(Error::InvalidInput(format!(
                "the number of secrets is {len}, but it must be a multiple of packed, which is {packed}"
            )));
        }
        self.limits.admit("sharing", self.cost(len / packed))?;
        let plan = || Dealer::new(&self.planned, self.code.domain().points());
        let dealer = cached(&self.dealer, plan).as_ref().map_err(Error::clone)?;
        let prepared = self.planned.tool().prepare(secrets);
        let hidden = prepared.as_ref().map_or(secrets, Secret::vector);
        let columns = dealer.deal(hidden.buf().span(), key);
        let share = |(&x, values): (&u128, Secret)| Share::hidden(x.into(), values);
        Ok(self.parties.iter().zip(columns).map(share).collect())
    }

    /// The secrets with the fewest liars, as [`Radius::Nearest`](crate::Radius::Nearest) finds them,
    /// or [`Error::Undecodable`] if there are none or several. [`Recovery`] has the details.
    ///
    /// Past the unique radius, liars who collude can forge the answer.
    pub fn recover(&self, shares: &[Share]) -> Result<Candidate, Error> {
        self.recovery.recover(shares)?.into_only()
    }

    /// The [`Recovery`] behind [`recover`](Self::recover). Clone it to choose another radius.
    pub fn recovery(&self) -> &Recovery {
        &self.recovery
    }

    /// The right share of party `x`, from `shares` of which some may be wrong. It fails as
    /// [`recover`](Self::recover) does.
    pub fn repair(&self, shares: &[Share], x: impl Into<Natural>) -> Result<Share, Error> {
        let recovery = self.recovery.clone().reissue(&[x.into()]);
        Ok(recovery.recover(shares)?.into_only()?.shares.remove(0))
    }

    /// Starts to collect shares one at a time, of which at most `liars` may be wrong.
    pub fn online(&self, liars: usize) -> Result<Online, Error> {
        Online::new(&self.scheme, self.parties.clone(), liars, self.limits)
    }

    /// The coefficients c with secret = Σ c\[i\]·(the share of `parties[i]`).
    ///
    /// They hold for every polynomial with no more terms than there are parties, such as a product of
    /// two sharings. For packed secrets, those of each secret of a polynomial follow one another.
    pub fn lagrange(&self, parties: &[Natural]) -> Result<Vector, Error> {
        let sources = self.points_of(parties, parties.len())?;
        self.coefficients(sources.buf().span(), self.planned.secret_points()?.span())
    }

    /// The coefficients that give the share of party `x`, which is not among `parties`. With them,
    /// parties can repair a share without learning the secret.
    pub fn lagrange_at(&self, parties: &[Natural], x: impl Into<Natural>) -> Result<Vector, Error> {
        let points = self.points_of(&[parties, &[x.into()]].concat(), parties.len())?;
        let points = points.buf();
        self.coefficients(points.slice(..parties.len()), points.slice(parties.len()..))
    }

    /// The points of different parties, of which the first `sources` are to be combined.
    fn points_of(&self, parties: &[Natural], sources: usize) -> Result<Vector, Error> {
        let k = self.planned.threshold();
        let mut sorted = parties.to_vec();
        sorted.sort_unstable();
        let fault = match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => format!("party {} is named twice", pair[0]),
            None if sources < k => format!("too few parties: there are {sources}, but k is {k}"),
            None if !self.planned.is_linear() => {
                "under this preset, a secret is no linear combination of its shares".into()
            }
            None => {
                let name = |at: usize| format!("party {}", parties[at]);
                let points = self.planned.party_points(parties, &name)?;
                return Ok(Vector::wrap(self.code.ring(), points));
            }
        };
        Err(Error::InvalidInput(fault))
    }

    fn coefficients(&self, sources: Span<'_>, targets: Span<'_>) -> Result<Vector, Error> {
        let (ring, ops) = (self.code.ring(), self.code.ops());
        let entries = sources.len() as f64 * targets.len() as f64;
        let cost = Estimate {
            nanos: Transfer::matrix_nanos(ops, entries, 0),
            bytes: Transfer::BUILDING_COPIES * entries * ops.width() as f64,
        };
        self.limits.admit("the Lagrange coefficients", cost)?;
        let transfer = Transfer::new(ring, sources, targets, sources.len());
        Ok(Vector::wrap(ring, transfer.rows(0..targets.len())))
    }

    fn cost(&self, polynomials: usize) -> Estimate {
        let ops = self.code.ops();
        let (n, k) = (self.code.length(), self.code.dimension());
        let entries = k as f64 * (n - k + self.planned.packed) as f64;
        let mut nanos = Transfer::matrix_nanos(ops, entries, polynomials);
        if n > MAX_WIPED_PARTIES {
            nanos = nanos.min(Transfer::transform_nanos(
                self.code.domain(),
                k,
                polynomials,
            ));
        }
        Estimate {
            nanos,
            bytes: n as f64 * (polynomials as f64 * ops.width() as f64 + SHARE_BYTES as f64),
        }
    }
}

impl fmt::Debug for Sharing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sharing")
            .field("code", &self.code)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

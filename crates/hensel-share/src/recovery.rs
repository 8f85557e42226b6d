//! Finding the liars, and then the secrets.
//!
//! The liars are found from syndromes, which depend on their errors alone. The secrets are then one
//! combination of k honest shares, so no polynomial is ever built.

use crate::points::points;
use crate::recovered::{Candidate, Recovered};
use crate::secret::Secret;
use crate::share::Share;
use hensel_code::plan::{Estimate, Plan, Positions, Settings};
use hensel_code::{Cancel, Code, Error, Limits, Points, Radius};
use hensel_locator::Joint;
use hensel_ring::internal::Wraps;
use hensel_ring::{GaloisRing, Natural, Vector};
use hensel_runtime::checkpoint;
use std::fmt;
use std::sync::Arc;

/// Recovers secrets from the shares of any parties, in any order.
///
/// A party that lies about any secret counts once. The time depends on the lies.
#[derive(Clone)]
#[must_use]
pub struct Recovery {
    ring: GaloisRing,
    threshold: usize,
    radius: Radius,
    limits: Limits,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    cancel: Option<Cancel>,
}

impl Recovery {
    /// For secrets that any `threshold` shares determine.
    pub fn new(ring: &GaloisRing, threshold: usize) -> Self {
        Self {
            ring: ring.clone(),
            threshold,
            radius: Radius::Nearest,
            limits: Limits::default(),
            progress: None,
            cancel: None,
        }
    }

    /// Chooses the most liars: any number up to the spare shares. The default is
    /// [`Radius::Nearest`], which goes past the unique radius, where liars who collude can forge
    /// the answer. [`Radius::Unique`] does not, and a fixed radius lists the forgery and the truth.
    pub fn radius(self, radius: impl Into<Radius>) -> Self {
        let radius = radius.into();
        Self { radius, ..self }
    }

    /// Sets the limits for each call.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Calls `progress`, from any thread, with the fraction of the search that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(progress));
        self
    }

    /// Lets another thread stop the work, which then ends in [`Error::Cancelled`].
    pub fn cancel(mut self, token: &Cancel) -> Self {
        self.cancel = Some(token.clone());
        self
    }

    /// Every way to explain the shares within the radius.
    ///
    /// A repeated share counts once, and a party with two different ones is left out. Fewer than k
    /// shares are refused, and so are shares of unequal length.
    pub fn recover(&self, shares: &[Share]) -> Result<Recovered, Error> {
        self.check(shares)?;
        let (shares, conflicts) = one_for_each_party(shares);
        if shares.len() < self.threshold {
            return Err(too_few(shares.len(), self.threshold, &conflicts));
        }
        let parties = Vec::from_iter(shares.iter().map(|share| share.x()));
        let columns = Vec::from_iter(shares.iter().map(|share| share.values()));
        let plan = self.plan(&parties)?;
        let located = Joint::new(&plan).locate(&columns, self.radius)?;
        let liar_sets = located.error_sets();
        let cost = self.cost(plan.code(), liar_sets.len(), columns[0].len());
        self.limits.admit("listing the candidates", cost)?;
        let candidate = |liars: &Positions| Candidate {
            secrets: secrets(plan.code(), &columns, liars),
            liars: liars.iter().map(|&index| parties[index]).collect(),
        };
        let all = || Ok(Vec::from_iter(liar_sets.iter().map(candidate)));
        let mut candidates = plan.settings().cancellable(all)?;
        candidates.sort_by(|a, b| {
            let by_secrets = || (plan.code().ops()).compare(a.secrets.span(), b.secrets.span());
            a.liars.len().cmp(&b.liars.len()).then_with(by_secrets)
        });
        Ok(Recovered {
            candidates,
            radius: located.radius(),
            chance: located.chance(),
            shares: shares.len(),
            threshold: self.threshold,
            conflicts,
        })
    }

    fn check(&self, shares: &[Share]) -> Result<(), Error> {
        if self.threshold == 0 {
            return Err(Error::InvalidCode(
                "k is 0, but it must be at least 1".into(),
            ));
        }
        let mut lengths = Vec::from_iter(shares.iter().map(|share| share.values().len()));
        lengths.sort_unstable();
        let commonest = lengths.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        for share in shares {
            self.ring.require(share.values().ring())?;
            let (x, len) = (share.x(), share.values().len());
            let fault = match commonest.map(|run| run[0]) {
                _ if len == 0 => format!("the share of party {x} has no element"),
                Some(usual) if len != usual => {
                    format!("the share of party {x} has length {len}, but others have {usual}")
                }
                _ => continue,
            };
            return Err(Error::InvalidInput(fault));
        }
        Ok(())
    }

    fn plan(&self, parties: &[Natural]) -> Result<Plan, Error> {
        let points = Points::Explicit(points(&self.ring, parties)?);
        let code = Code::builder(&self.ring, parties.len(), self.threshold).points(points);
        let mut settings = Settings::new(&code.limits(self.limits).build()?);
        settings.limits = self.limits;
        settings.progress = self.progress.clone();
        settings.cancel = self.cancel.clone();
        let strategy = hensel_rs::strategy(&settings)?;
        Ok(Plan::unchecked(settings, strategy))
    }

    fn cost(&self, code: &Code, candidates: usize, secrets: usize) -> Estimate {
        let ops = code.ops();
        let (count, secrets) = (candidates as f64, secrets as f64);
        let each = secrets * ops.width() as f64 + (code.parity() * size_of::<Natural>()) as f64;
        Estimate {
            nanos: count * secrets * self.threshold as f64 * ops.costs().scaled,
            bytes: count * each,
        }
    }
}

impl fmt::Debug for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery")
            .field("ring", &self.ring)
            .field("threshold", &self.threshold)
            .field("radius", &self.radius)
            .finish_non_exhaustive()
    }
}

/// The share of each party that has only one, and the other parties, both ascending.
fn one_for_each_party(shares: &[Share]) -> (Vec<&Share>, Vec<Natural>) {
    let mut sorted = Vec::from_iter(shares);
    sorted.sort_by_key(|share| share.x());
    let (mut kept, mut conflicts) = (Vec::new(), Vec::new());
    for copies in sorted.chunk_by(|a, b| a.x() == b.x()) {
        match copies[1..].iter().all(|copy| *copy == copies[0]) {
            true => kept.push(copies[0]),
            false => conflicts.push(copies[0].x()),
        }
    }
    (kept, conflicts)
}

fn too_few(shares: usize, threshold: usize, conflicts: &[Natural]) -> Error {
    let mut message = format!("too few shares: there are {shares}, but k is {threshold}");
    if let Some(x) = conflicts.first() {
        message += &format!("; a party with two different shares, such as {x}, does not count");
    }
    Error::InvalidInput(message)
}

/// The values at 0 of the polynomials through the first k honest shares.
fn secrets(code: &Code, columns: &[&Vector], liars: &Positions) -> Secret {
    checkpoint();
    let (ops, domain) = (code.ops(), code.domain());
    let honest = liars.complement(code.length()).first(code.dimension());
    let subset = domain.subset(honest.to_vec()).expect("the points differ");
    // With M = ∏(X − x_i), the Lagrange polynomial of x_i is M(0)/(M′(x_i)·(0 − x_i)) at 0.
    let points = domain.points().gather(honest.iter().copied());
    let inverses = ops.inverse(&ops.neg(&points)).expect("points are units");
    let weights = ops.mul(subset.vanishing.at(0), &ops.mul(&subset.weights, &inverses));
    let shares = Vec::from_iter(honest.iter().map(|&index| columns[index].buf().span()));
    let mut secrets = Secret::zeros(code.ring(), columns[0].len());
    ops.add_combinations(&mut [secrets.span_mut()], weights.span(), &shares);
    secrets
}

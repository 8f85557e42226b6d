//! Finding the liars, and then the secrets.
//!
//! The liars are found from syndromes, which depend on their errors alone. The secrets are then one
//! combination of k honest shares.

use crate::attendance::Attendance;
use crate::conflicts::Conflicts;
use crate::explanation::Explainer;
use crate::recovered::{Found, Manner, Recovered};
use crate::roster::{Roster, plan};
use crate::scheme::Scheme;
use crate::secret::Secret;
use crate::share::Share;
use crate::tools::{add_offset, pycryptodome};
use crate::transfer::MAX_WIPED_PARTIES;
use hensel_code::plan::{Estimate, Settings};
use hensel_code::{Cancel, Error, Limits, Preset, Radius};
use hensel_locator::Joint;
use hensel_ring::{GaloisRing, Natural, Vector};
use hensel_runtime::Cache;
use std::fmt;
use std::sync::Arc;

type Rosters = Cache<(Scheme, Vec<Natural>), Arc<Roster>>;

/// The short lists of parties that were seen last. Planning for one takes far longer than using it.
static SHORT_ROSTERS: Rosters = Cache::new(16);

/// Recovers secrets from the shares of any parties, in any order.
///
/// A party that lies about any secret counts once. The time depends on the lies.
#[derive(Clone)]
#[must_use]
pub struct Recovery {
    scheme: Scheme,
    radius: Radius,
    /// Ascending.
    reissue: Vec<Natural>,
    limits: Limits,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    cancel: Option<Cancel>,
    /// If not, a recovery that needs a search ends as if it were cancelled.
    may_search: bool,
    /// The last long list of parties. Its tables are large, so they go when this is dropped.
    long_roster: Arc<Rosters>,
}

impl Recovery {
    /// For secrets that any `threshold` shares determine.
    pub fn new(ring: &GaloisRing, threshold: usize) -> Self {
        Self::of(&Scheme::new(ring, threshold))
    }

    /// For the shares of any scheme.
    pub fn of(scheme: &Scheme) -> Self {
        Self {
            scheme: scheme.clone(),
            radius: Radius::Nearest,
            reissue: Vec::new(),
            limits: Limits::default(),
            progress: None,
            cancel: None,
            may_search: true,
            long_roster: Arc::new(Cache::new(1)),
        }
    }

    /// Chooses the most liars: any number up to the spare shares. The default is
    /// [`Radius::Nearest`], which goes past the unique radius, where liars who collude can forge
    /// the answer. [`Radius::Unique`] does not, and a fixed radius lists the forgery and the truth.
    pub fn radius(self, radius: impl Into<Radius>) -> Self {
        let radius = radius.into();
        Self { radius, ..self }
    }

    /// Also makes the right [shares](crate::Candidate::shares) of these parties, in ascending order. A
    /// party may have lost its share, have a wrong one, or be new.
    pub fn reissue(self, parties: &[Natural]) -> Self {
        let mut reissue = parties.to_vec();
        reissue.sort_unstable();
        reissue.dedup();
        Self { reissue, ..self }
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
    /// A repeated share counts once, and a party with two different ones is left out. So is a share
    /// that has another length than most, if k + 1 others remain; otherwise it is refused. Fewer
    /// than k shares are refused.
    ///
    /// If the parties with two different shares leave fewer than k others, or too few for a nearest
    /// answer, their shares are [tried](Recovered::has_tried_conflicts) as candidates.
    pub fn recover(&self, shares: &[Share]) -> Result<Recovered, Error> {
        self.scheme.check()?;
        for share in shares {
            self.scheme.admit(share.values().ring())?;
            shares[0].values().ring().require(share.values().ring())?;
        }
        let attendance = Attendance::of(shares, self.scheme.threshold())?;
        let Some(preset) = self.scheme.open_preset() else {
            return self.recover_under(&self.scheme, attendance);
        };
        let given = attendance.all().next().expect("k is at least 1").1.values();
        let bytes = given.len() * given.ring().element_bytes();
        let fitted = self.scheme.fitted(bytes)?;
        let found = self.recover_regrouped(&fitted, &attendance)?;
        if preset != Preset::PYCRYPTODOME
            || [self.scheme.ring(), given.ring()].contains(&fitted.ring())
        {
            return Ok(found);
        }
        let halves = self.scheme.over(self.scheme.ring());
        pycryptodome::likelier(found, self.recover_regrouped(&halves, &attendance)?)
    }

    /// The answer of [`recover`](Self::recover) if the tables that are kept give it, which takes
    /// little time.
    #[doc(hidden)]
    pub fn recover_without_search(&self, shares: &[Share]) -> Result<Option<Recovered>, Error> {
        let quick = Self {
            may_search: false,
            ..self.clone()
        };
        match (shares.len() <= MAX_WIPED_PARTIES).then(|| quick.recover(shares)) {
            Some(Err(Error::Cancelled)) => Ok(None),
            outcome => outcome.transpose(),
        }
    }

    /// Recovers from the same bytes, read as elements of the ring of `scheme`.
    fn recover_regrouped(&self, scheme: &Scheme, given: &Attendance) -> Result<Recovered, Error> {
        let regrouped = |(_, share): (usize, &Share)| {
            Ok(share.with_values(Secret::regrouped(share.values(), scheme.ring())?))
        };
        let shares = given
            .all()
            .map(regrouped)
            .collect::<Result<Vec<_>, Error>>()?;
        let numbered = given.all().map(|(index, _)| index).zip(&shares);
        let attendance = Attendance::sorted(numbered.collect(), given.left_out.clone());
        self.recover_under(scheme, attendance)
    }

    fn recover_under(&self, scheme: &Scheme, attendance: Attendance) -> Result<Recovered, Error> {
        let (k, present) = (scheme.threshold(), &attendance.present);
        let usual = (present.len() >= k).then(|| self.explain(scheme, present));
        let (usual, manner) = usual.transpose()?.unzip();
        let is_nearest = matches!(self.radius, Radius::Nearest | Radius::Default);
        let are_too_few = (usual.as_ref()).is_none_or(|found| found.0.is_empty() && is_nearest);
        let tried = match are_too_few && !attendance.conflicts.is_empty() {
            true => self.try_conflicts(scheme, &attendance)?,
            false => None,
        };
        let has_tried_conflicts = tried.is_some();
        let (candidates, radius, chance) = tried.or(usual).ok_or_else(|| attendance.too_few(k))?;
        let conflicts = Vec::from_iter(attendance.conflicts.iter().map(|copies| copies[0].1.x()));
        Ok(Recovered {
            ring: scheme.ring().clone(),
            candidates,
            radius,
            chance,
            shares: present.len() + usize::from(has_tried_conflicts) * conflicts.len(),
            threshold: k,
            conflicts,
            has_tried_conflicts,
            manner: manner.filter(|_| !has_tried_conflicts).unwrap_or_default(),
            left_out: attendance.left_out,
        })
    }

    fn try_conflicts(
        &self,
        scheme: &Scheme,
        attendance: &Attendance,
    ) -> Result<Option<Found>, Error> {
        let given = attendance.by_party();
        let roster = self.roster(
            scheme,
            &Vec::from_iter(given.iter().map(|copies| copies[0])),
        )?;
        let quiet = Self {
            progress: None,
            cancel: None,
            ..self.clone()
        };
        let recover = |selection: &[(usize, &Share)], liars: usize| {
            Ok(quiet.clone().radius(liars).explain(scheme, selection)?.0)
        };
        let search = || Conflicts::new(&roster, &given, self.limits, &recover)?.search(self.radius);
        let mut settings = Settings::new(&roster.code);
        settings.cancel = self.cancel.clone();
        settings.cancellable(search)
    }

    /// The ways to explain one share of each party.
    fn explain(
        &self,
        scheme: &Scheme,
        shares: &[(usize, &Share)],
    ) -> Result<(Found, Manner), Error> {
        let roster = self.roster(scheme, shares)?;
        let without_offsets = roster.offsets.as_ref().map(|offsets| {
            let plain = |(&(_, share), offset): (&(usize, &Share), _)| {
                let mut values = Secret::copy_of(scheme.ring(), share.span());
                add_offset(&mut values, offset);
                values
            };
            Vec::from_iter(shares.iter().zip(offsets.span().iter()).map(plain))
        });
        let columns = match &without_offsets {
            Some(columns) => Vec::from_iter(columns.iter().map(Secret::vector)),
            None => Vec::from_iter(shares.iter().map(|(_, share)| share.values())),
        };
        let explainer = Explainer::new(&roster, shares, &columns, &self.reissue)?;
        match self.settle_quickly(&roster, &columns, &explainer) {
            Some(found) => Ok((found, Manner::default())),
            None if self.may_search => self.search(&roster, &columns, &explainer),
            None => Err(Error::Cancelled),
        }
    }

    fn roster(&self, scheme: &Scheme, shares: &[(usize, &Share)]) -> Result<Arc<Roster>, Error> {
        let cache = match shares.len() <= MAX_WIPED_PARTIES {
            true => &SHORT_ROSTERS,
            false => &*self.long_roster,
        };
        let parties = || shares.iter().map(|(_, share)| share.party());
        let serves = |(own, known): &(Scheme, Vec<_>), _: &_| own == scheme && parties().eq(known);
        if let Some(roster) = cache.find(serves) {
            return Ok(roster);
        }
        let name = |at: usize| shares[at].1.name(shares[at].0);
        let roster = Arc::new(Roster::new(
            scheme,
            parties().copied().collect(),
            self.limits,
            &name,
        )?);
        Ok(cache.insert((scheme.clone(), roster.parties.clone()), roster))
    }

    /// The answer of [`Roster::settle_quickly`], if that gives all that was asked for.
    fn settle_quickly(
        &self,
        roster: &Roster,
        columns: &[&Vector],
        explainer: &Explainer,
    ) -> Option<Found> {
        let reach = roster.code.reach_on(columns.len()).ok()?;
        let fixed = match self.radius {
            Radius::Nearest | Radius::Default => None,
            radius => Some(reach.resolve(radius)),
        };
        let most = fixed.unwrap_or(reach.unique());
        if most > reach.unique() || !self.reissue.is_empty() || self.cancel.is_some() {
            return None;
        }
        let settled = roster.settle_quickly(columns, most)?;
        let radius = fixed.unwrap_or(settled.liars.len());
        let chance = match columns[0].len() {
            1 => reach.chance_at_valuation(roster.code.ring(), settled.valuation, radius),
            words => reach.chance(roster.code.ring(), words, radius),
        };
        self.progress.iter().for_each(|progress| progress(1.0));
        let candidate = explainer.candidate(&settled.places, &settled.liars);
        Some((Vec::from_iter(candidate), radius, chance))
    }

    fn search(
        &self,
        roster: &Roster,
        columns: &[&Vector],
        explainer: &Explainer,
    ) -> Result<(Found, Manner), Error> {
        let mut settings = Settings::new(&roster.code);
        settings.limits = self.limits;
        settings.progress = self.progress.clone();
        settings.cancel = self.cancel.clone();
        let plan = plan(settings)?;
        let located = Joint::new(&plan).settle(columns, self.radius)?;
        let liar_sets = located.error_sets();
        let cost = self.cost(roster, liar_sets.len(), columns[0].len());
        self.limits.admit("listing the candidates", cost)?;
        let explain = |entry| explainer.explain(&located, entry);
        let all = || Ok(Vec::from_iter((0..liar_sets.len()).filter_map(explain)));
        let mut candidates = plan.settings().cancellable(all)?;
        candidates.sort_by(|a, b| {
            let by_secrets = || a.secrets.compare(&b.secrets);
            a.liars.len().cmp(&b.liars.len()).then_with(by_secrets)
        });
        let manner = Manner {
            is_separate: located.is_separate(),
            next_radius: located.next_radius(),
        };
        Ok(((candidates, located.radius(), located.chance()), manner))
    }

    fn cost(&self, roster: &Roster, candidates: usize, polynomials: usize) -> Estimate {
        let (code, ops) = (&roster.code, roster.code.ops());
        let values = polynomials as f64 * (roster.scheme.packed + self.reissue.len()) as f64;
        let each = values * ops.width() as f64 + (code.parity() * size_of::<Natural>()) as f64;
        Estimate {
            nanos: candidates as f64 * values * code.dimension() as f64 * ops.costs().scaled,
            bytes: candidates as f64 * each,
        }
    }
}

impl fmt::Debug for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery")
            .field("ring", self.scheme.ring())
            .field("threshold", &self.scheme.threshold())
            .field("radius", &self.radius)
            .finish_non_exhaustive()
    }
}

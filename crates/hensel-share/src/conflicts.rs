//! Recovery when the parties that have two different shares leave too few others.
//!
//! The shares of such a party are its candidates, and it is a liar only if none of them is right. A
//! *selection* has one share for each party. The search narrows the candidates down to selections,
//! and each of those is an ordinary recovery. It narrows them by list recovery on one secret, or
//! else by trying each share of one party, whichever is cheaper.

use crate::attendance::Numbered;
use crate::recovered::{Candidate, Found};
use crate::roster::{Roster, plan};
use crate::secret::Secret;
use crate::share::Share;
use crate::tools::add_offset;
use hensel_code::plan::{Estimate, Plan, Positions, Settings};
use hensel_code::{Candidates, Error, Limits, Radius};
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;

/// Up to this many selections are all tried, without an estimate for list recovery.
const FEW_SELECTIONS: f64 = 16.0;

/// For each party, the shares that may still be right.
type Choices<'a> = Vec<Numbered<'a>>;

/// The ordinary recovery of a selection, at a fixed radius.
type Recover<'a> = &'a dyn Fn(&[(usize, &Share)], usize) -> Result<Found, Error>;

pub(crate) struct Conflicts<'a> {
    /// For all parties, of which there are more than k.
    roster: &'a Roster,
    given: &'a [Numbered<'a>],
    plan: Plan,
    recover: Recover<'a>,
}

impl<'a> Conflicts<'a> {
    /// `given` has the different shares of each party of the roster.
    pub(crate) fn new(
        roster: &'a Roster,
        given: &'a [Numbered<'a>],
        limits: Limits,
        recover: Recover<'a>,
    ) -> Result<Self, Error> {
        let mut settings = Settings::new(&roster.code);
        settings.limits = limits;
        Ok(Self {
            roster,
            given,
            plan: plan(settings)?,
            recover,
        })
    }

    /// The ways to explain the shares within the radius, or `None` if there are none.
    pub(crate) fn search(&self, radius: Radius) -> Result<Option<Found>, Error> {
        let (code, limits) = (&self.roster.code, self.plan.settings().limits);
        let reach = code.reach_on(self.given.len())?;
        let (first, last) = match radius {
            Radius::Nearest | Radius::Default => (0, reach.capacity() - 1),
            fixed => (reach.resolve(fixed), reach.resolve(fixed)),
        };
        reach.check_capacity(first)?;
        let (mut spent, polynomials) = (0.0, self.given[0][0].1.values().len());
        for liars in first..=last {
            let is_optional = liars > first;
            let is_noise = |chance: f64| {
                is_optional && liars > reach.unique() && chance > Radius::NEAREST_CHANCE
            };
            let (nanos, _) = self.cheapest_way(self.given.to_vec(), liars);
            spent += nanos;
            if is_noise(reach.chance(code.ring(), polynomials, liars) * selections(self.given))
                || is_optional && spent > limits.nearest_work() * 1e9
            {
                break;
            }
            let job = "trying the different shares of each party";
            limits.admit(job, Estimate { nanos, bytes: 0.0 })?;
            let mut found = (Vec::new(), liars, 0.0);
            self.narrow(self.given.to_vec(), &mut found)?;
            // Noise has one chance with each selection.
            found.2 = (found.2 * selections(self.given)).min(1.0);
            if !found.0.is_empty() {
                found.0 = without_repeats(found.0);
                return Ok((!is_noise(found.2)).then_some(found));
            }
        }
        Ok(None)
    }

    /// Adds to `found` every explanation within its radius whose right shares are among `choices`.
    fn narrow(&self, choices: Choices<'a>, found: &mut Found) -> Result<(), Error> {
        checkpoint();
        let Some(party) = choices.iter().position(|shares| shares.len() > 1) else {
            let chosen = choices.iter().zip(self.given);
            let selection = chosen.map(|(left, all)| *left.first().unwrap_or(&all[0]));
            let (candidates, _, chance) = (self.recover)(&Vec::from_iter(selection), found.1)?;
            if !candidates.is_empty() {
                found.2 = found.2.max(chance);
                found.0.extend(candidates);
            }
            return Ok(());
        };
        let narrower = match self.cheapest_way(choices.clone(), found.1).1 {
            true => self.by_list_recovery(&choices, party, found.1)?,
            false => Vec::from_iter(choices[party].iter().map(|&share| {
                let mut narrower = choices.clone();
                narrower[party] = vec![share];
                narrower
            })),
        };
        (narrower.into_iter()).try_for_each(|choices| self.narrow(choices, found))
    }

    /// The estimated nanoseconds of [`narrow`](Self::narrow), and whether it starts with list recovery.
    fn cheapest_way(&self, mut choices: Choices<'a>, liars: usize) -> (f64, bool) {
        let code = &self.roster.code;
        let products = self.given[0][0].1.values().len() * code.length() * code.dimension();
        let each = hensel_arith::overhead::RECOVERY + products as f64 * code.ops().costs().scaled;
        let (mut least, mut branches) = ((selections(&choices) * each, false), 1.0);
        while selections(&choices) > FEW_SELECTIONS && branches * each < least.0 {
            if let Some(nanos) = self.recovery_nanos(&choices, liars)
                && branches * (nanos + each) < least.0
            {
                least = (branches * (nanos + each), branches == 1.0);
            }
            for shares in choices.iter_mut().filter(|shares| shares.len() > 1).take(1) {
                branches *= shares.len() as f64;
                shares.truncate(1);
            }
        }
        least
    }

    /// The time of list recovery on these choices, if it reaches the radius within the limits.
    fn recovery_nanos(&self, choices: &Choices<'a>, liars: usize) -> Option<f64> {
        let counts = Vec::from_iter(choices.iter().map(Vec::len));
        let reach = self.roster.code.candidate_reach_by_counts(&counts).ok()?;
        let admitted = (self.plan).admit_candidates(&reach, spare_liars(choices, liars).into());
        Some(admitted.ok()?.estimate.nanos)
    }

    /// For each close polynomial of one secret, the shares that lie on it. That secret tells two
    /// shares of `party` apart, so each answer has fewer choices.
    fn by_list_recovery(
        &self,
        choices: &Choices<'a>,
        party: usize,
        liars: usize,
    ) -> Result<Vec<Choices<'a>>, Error> {
        let code = &self.roster.code;
        let [one, other] = [0, 1].map(|copy| choices[party][copy].1.span());
        let secret = one.iter().zip(other.iter()).position(|(a, b)| a != b);
        let residuals = self.residuals(choices, secret.expect("the shares differ"));
        let distinct = |residuals: &Vec<Secret>| {
            let is_first = |&(at, own): &(usize, &Secret)| !residuals[..at].contains(own);
            let firsts = residuals.iter().enumerate().filter(is_first);
            Vector::wrap(
                code.ring(),
                code.ops().concat(firsts.map(|(_, own)| own.span())),
            )
        };
        let candidates = Candidates::new(code, &Vec::from_iter(residuals.iter().map(distinct)))?;
        let list = (self.plan).recover_list(&candidates, spare_liars(choices, liars).into())?;
        let mut narrower = Vec::new();
        for entry in &list {
            let codeword = entry.codeword(code)?.into_symbols().into_buf();
            let on_codeword = |party: usize| {
                let shares = choices[party].iter().zip(&residuals[party]);
                let right = shares.filter(|(_, own)| own.span() == codeword.at(party));
                Vec::from_iter(right.map(|(&share, _)| share))
            };
            narrower.push((0..choices.len()).map(on_codeword).collect());
        }
        Ok(narrower)
    }

    /// Each share's value for one secret, minus the polynomial through the first shares of the
    /// first k parties. These depend on the lies alone, so the decoder sees no secret.
    fn residuals(&self, choices: &Choices<'a>, secret: usize) -> Vec<Vec<Secret>> {
        let (code, k) = (&self.roster.code, self.roster.code.dimension());
        let value = |party: usize, share: &Share| {
            let mut value = Secret::copy_of(code.ring(), share.span().at(secret));
            if let Some(offsets) = &self.roster.offsets {
                add_offset(&mut value, offsets.at(party));
            }
            value
        };
        let base = Vec::from_iter((0..k).map(|party| value(party, self.given[party][0].1)));
        let base = Vec::from_iter(base.iter().map(Secret::span));
        let others = code.domain().points().slice(k..);
        let others = self.roster.values_at(others, &base, &Positions::all(k));
        let residuals = |(party, shares): (usize, &Numbered<'a>)| {
            let expected =
                (base.get(party).copied()).unwrap_or_else(|| others.span().at(party - k));
            Vec::from_iter(shares.iter().map(|(_, share)| {
                let mut residual = value(party, share);
                code.ops().sub_assign(residual.span_mut(), expected);
                residual
            }))
        };
        choices.iter().enumerate().map(residuals).collect()
    }
}

fn selections(choices: &[Numbered<'_>]) -> f64 {
    let counts = choices.iter().map(|shares| shares.len().max(1) as f64);
    counts.product::<f64>().min(f64::MAX)
}

/// The liars that are allowed beyond the parties that have no share left.
fn spare_liars(choices: &Choices<'_>, liars: usize) -> usize {
    liars - choices.iter().filter(|shares| shares.is_empty()).count()
}

/// In the order of a [`Recovered`](crate::Recovered). An explanation also turns up in selections
/// that have a wrong share of a party with a right one, there with that party as one more liar.
fn without_repeats(mut all: Vec<Candidate>) -> Vec<Candidate> {
    all.sort_by(|a, b| (a.secrets.compare(&b.secrets)).then(a.liars.len().cmp(&b.liars.len())));
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in all {
        let is_repeat = (kept.iter().rev())
            .take_while(|known| known.secrets == candidate.secrets)
            .any(|known| known.liars.iter().all(|x| candidate.liars.contains(x)));
        kept.extend((!is_repeat).then_some(candidate));
    }
    kept.sort_by_key(|candidate| candidate.liars.len());
    kept
}

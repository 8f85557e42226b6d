//! The parties that are present, with what is planned for them.

use crate::scheme::Scheme;
use crate::secret::Secret;
use crate::transfer::{MAX_WIPED_PARTIES, Transfer};
use hensel_arith::{Buf, Span};
use hensel_code::plan::{Plan, Positions, Settings};
use hensel_code::{Code, Error, Limits, Points, Radius};
use hensel_dense::evaluate_at;
use hensel_ring::internal::Wraps;
use hensel_ring::{Natural, Vector};
use hensel_runtime::{cached, checkpoint};
use std::sync::OnceLock;

/// The most polynomials that [`Roster::settle_quickly`] takes. More repay the joint decoder's planning.
const MAX_QUICK_POLYNOMIALS: usize = 64;

/// A scheme for one list of parties. It holds nothing secret.
pub(crate) struct Roster {
    pub(crate) scheme: Scheme,
    /// Ascending.
    pub(crate) parties: Vec<Natural>,
    /// The code whose position i is party i.
    pub(crate) code: Code,
    pub(crate) secret_points: Buf,
    /// What the scheme adds to the values of each party, if anything.
    pub(crate) offsets: Option<Buf>,
    /// From the first k parties to the others and then the secrets.
    from_first: OnceLock<Transfer>,
    decoder: OnceLock<Result<Plan, Error>>,
}

/// The only answer within the unique radius.
pub(crate) struct Quick {
    /// For each place in a polynomial, the value there of every polynomial.
    pub(crate) places: Secret,
    pub(crate) liars: Positions,
    /// The least valuation of the lies.
    pub(crate) valuation: u32,
}

impl Roster {
    /// An error calls party i `name(i)`.
    pub(crate) fn new(
        scheme: &Scheme,
        parties: Vec<Natural>,
        limits: Limits,
        name: &dyn Fn(usize) -> String,
    ) -> Result<Self, Error> {
        let (ring, k) = (scheme.ring(), scheme.threshold());
        let points = Vector::wrap(ring, scheme.party_points(&parties, name)?);
        let builder = Code::builder(ring, parties.len(), k).limits(limits);
        let code = builder.points(Points::Explicit(points)).build()?;
        Ok(Self {
            scheme: scheme.clone(),
            parties,
            secret_points: scheme.secret_points()?,
            offsets: (scheme.tool()).offsets(code.ops(), code.domain().points(), k),
            code,
            from_first: OnceLock::new(),
            decoder: OnceLock::new(),
        })
    }

    /// Settles the common small jobs with tables that are kept: a few polynomials without a lie, or
    /// one with at most `radius` liars, which must not pass the unique radius.
    ///
    /// Let P be the polynomial through the first k shares, and f the true one. The residuals P(x) − y
    /// depend on the lies alone, and as a word they decode to P − f. So the decoder sees no secret.
    pub(crate) fn settle_quickly(&self, columns: &[&Vector], radius: usize) -> Option<Quick> {
        let (ring, ops) = (self.code.ring(), self.code.ops());
        let (n, k, count) = (self.parties.len(), self.code.dimension(), columns[0].len());
        if n > MAX_WIPED_PARTIES || count > MAX_QUICK_POLYNOMIALS {
            return None;
        }
        let transfer = cached(&self.from_first, || {
            let points = self.code.domain().points();
            let targets = ops.concat([points.slice(k..), self.secret_points.span()]);
            Transfer::new(ring, points.slice(..k), targets.span(), n)
        });
        let columns = Vec::from_iter(columns.iter().map(|column| column.buf().span()));
        let mut values = Secret::zeros(ring, (n + self.scheme.packed) * count);
        let mut targets = Vec::from_iter(values.span_mut().into_slice(k * count..).chunks(count));
        transfer.add(&mut targets, &columns[..k]);
        for (target, &column) in targets.iter_mut().zip(&columns[k..]) {
            ops.sub_assign(target.slice_mut(..), column);
        }
        let residuals = values.span().slice(..n * count);
        let mut settled = Quick {
            places: Secret::copy_of(ring, values.span().slice(n * count..)),
            liars: Positions::default(),
            valuation: ops.valuation(residuals),
        };
        if residuals.is_zero() {
            return Some(settled);
        } else if count > 1 {
            return None;
        }
        let word = Vector::wrap(ring, residuals.to_buf()).into();
        let list = self.decoder()?.decode_step(&word, Radius::Unique).ok()?;
        let entry = list
            .first()
            .filter(|entry| entry.errors().len() <= radius)?;
        let excess = entry.message().buf();
        let places = settled.places.span_mut().chunks(1);
        for (value, point) in places.zip(self.secret_points.span().iter()) {
            match point.is_zero() {
                true => ops.sub_assign(value, excess.at(0)),
                false => ops.sub_assign(value, &evaluate_at(ops, excess, point)),
            }
        }
        settled.liars = entry.errors().to_vec().into();
        Some(settled)
    }

    fn decoder(&self) -> Option<&Plan> {
        let build = || plan(Settings::new(&self.code));
        cached(&self.decoder, build).as_ref().ok()
    }

    /// For each of the `targets`, the value there of every polynomial through the first k `honest`
    /// columns. The targets must differ mod p from the points of those parties.
    pub(crate) fn values_at(
        &self,
        targets: Span<'_>,
        columns: &[Span<'_>],
        honest: &Positions,
    ) -> Secret {
        checkpoint();
        let (ring, count) = (self.code.ring(), columns[0].len());
        let base = &honest[..self.code.dimension()];
        let points = self.code.domain().points().gather(base.iter().copied());
        let transfer = Transfer::new(ring, points.span(), targets, self.parties.len());
        let mut values = Secret::zeros(ring, targets.len() * count);
        let sources = Vec::from_iter(base.iter().map(|&party| columns[party]));
        transfer.add(
            &mut Vec::from_iter(values.span_mut().chunks(count)),
            &sources,
        );
        values
    }
}

/// The decoder for these settings.
pub(crate) fn plan(settings: Settings) -> Result<Plan, Error> {
    let strategy = hensel_rs::strategy(&settings)?;
    Ok(Plan::unchecked(settings, strategy))
}

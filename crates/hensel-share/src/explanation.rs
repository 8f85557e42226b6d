//! From a set of liars to the secrets, and to the shares that are issued again.

use crate::recovered::Candidate;
use crate::roster::Roster;
use crate::secret::Secret;
use crate::share::Share;
use crate::tools::add_offset;
use hensel_arith::{Buf, Span};
use hensel_code::Error;
use hensel_code::plan::Positions;
use hensel_locator::Settled;
use hensel_ring::internal::Wraps;
use hensel_ring::{Natural, Vector};

/// Makes the candidates of one recovery.
pub(crate) struct Explainer<'a> {
    roster: &'a Roster,
    shares: &'a [(usize, &'a Share)],
    /// The values of each party, without what the scheme has added to them.
    columns: &'a [&'a Vector],
    reissue: &'a [Natural],
    reissue_points: Buf,
}

impl<'a> Explainer<'a> {
    /// `reissue` must be ascending, without repeats.
    pub(crate) fn new(
        roster: &'a Roster,
        shares: &'a [(usize, &'a Share)],
        columns: &'a [&'a Vector],
        reissue: &'a [Natural],
    ) -> Result<Self, Error> {
        let mut reissue_points = roster.code.ops().zeros(0);
        if !reissue.is_empty() {
            // The parties that are only present come along, so that a clash mod p is found.
            let is_other =
                |(_, share): &&(usize, &Share)| reissue.binary_search(share.party()).is_err();
            let others = Vec::from_iter(shares.iter().filter(is_other));
            let parties = reissue
                .iter()
                .chain(others.iter().map(|(_, share)| share.party()));
            let name = |at: usize| match at.checked_sub(reissue.len()) {
                Some(other) => others[other].1.name(others[other].0),
                None => format!("the party {} to reissue", reissue[at]),
            };
            reissue_points =
                (roster.scheme).party_points(&Vec::from_iter(parties.copied()), &name)?;
            reissue_points.truncate(reissue.len());
        }
        Ok(Self {
            roster,
            shares,
            columns,
            reissue,
            reissue_points,
        })
    }

    /// The candidate of one entry of `settled`, unless the scheme has no secret with its values.
    pub(crate) fn explain(&self, settled: &Settled, entry: usize) -> Option<Candidate> {
        let honest = settled.trusted(entry);
        let mend = |&party: &usize| {
            Some((
                party,
                Secret::new(settled.corrected(party, self.columns[party])?),
            ))
        };
        let mended = Vec::from_iter(honest.iter().filter_map(mend));
        let mut columns = Vec::from_iter(self.columns.iter().map(|column| column.buf().span()));
        for (party, column) in &mended {
            columns[*party] = column.span();
        }
        self.candidate(
            &self.values(&columns, &honest),
            &settled.error_sets()[entry],
        )
    }

    /// The values of the polynomials at each place of a secret, and then at each party to reissue.
    fn values(&self, columns: &[Span<'_>], honest: &Positions) -> Secret {
        let Self { roster, .. } = self;
        let (ops, count) = (roster.code.ops(), columns[0].len());
        // An honest party's share is right already, and may be one that the others are made from.
        let own = |x| (roster.parties.binary_search(x).ok()).filter(|&at| honest.contains(at));
        let known = (0..roster.scheme.packed)
            .map(|_| None)
            .chain(self.reissue.iter().map(own));
        let known = Vec::from_iter(known);
        let wanted = Vec::from_iter((0..known.len()).filter(|&at| known[at].is_none()));
        let points = ops.concat([roster.secret_points.span(), self.reissue_points.span()]);
        let targets = points.span().gather(wanted.iter().copied());
        let computed = roster.values_at(targets.span(), columns, honest);
        if wanted.len() == known.len() {
            return computed;
        }
        let mut values = Secret::zeros(roster.code.ring(), known.len() * count);
        let mut rows = (0..).map(|row| computed.span().slice(row * count..(row + 1) * count));
        for (mut row, known) in values.span_mut().chunks(count).zip(known) {
            let source = known.map(|party| columns[party]).or_else(|| rows.next());
            row.copy_from(source.expect("the rows never end"));
        }
        values
    }

    /// The candidate with these [`values`](Self::values).
    pub(crate) fn candidate(&self, values: &Secret, liars: &Positions) -> Option<Candidate> {
        let (scheme, ring) = (&self.roster.scheme, self.roster.code.ring());
        let (packed, count) = (scheme.packed, self.columns[0].len());
        let mut hidden = Secret::zeros(ring, packed * count);
        match packed {
            1 => hidden.span_mut().copy_from(values.span().slice(..count)),
            _ => {
                let order = (0..packed * count).map(|at| at % packed * count + at / packed);
                hidden.span_mut().pick(values.span(), order);
            }
        }
        let (secrets, remark) = scheme.tool().open(hidden)?;
        let ops = self.roster.code.ops();
        let offsets = (scheme.tool()).offsets(ops, self.reissue_points.span(), scheme.threshold());
        let reissued = |(index, &x): (usize, &Natural)| {
            let start = (packed + index) * count;
            let mut share = Secret::copy_of(ring, values.span().slice(start..start + count));
            if let Some(offsets) = &offsets {
                add_offset(&mut share, offsets.at(index));
            }
            Share::hidden(x, share)
        };
        let has_labels = self.shares.iter().any(|(_, share)| share.label().is_some());
        let label = |&at: &usize| self.shares[at].1.name(self.shares[at].0);
        Some(Candidate {
            secrets,
            liars: liars.iter().map(|&at| self.roster.parties[at]).collect(),
            labels: liars.iter().filter(|_| has_labels).map(label).collect(),
            shares: self.reissue.iter().enumerate().map(reissued).collect(),
            remark,
        })
    }
}

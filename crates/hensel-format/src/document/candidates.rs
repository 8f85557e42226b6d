//! Documents that have `candidates` in place of a word.

use hensel_code::{Candidates, CostList};
use hensel_ring::Vector;

use super::content::Document;
use super::evidence::Evidence;
use super::listing::{Listed, Listing};
use crate::binary::payload::{Cost, EvidenceKind, Weights};
use crate::error::Error;

impl Document {
    /// Whether it has `candidates` in place of a word.
    pub fn has_candidates(&self) -> bool {
        self.evidence_kind() == Some(EvidenceKind::Candidates)
    }

    /// The candidates, with their weights.
    ///
    /// # Errors
    /// If they are missing or bad, or the weights have another shape.
    pub fn candidates(&self) -> Result<Candidates, Error> {
        let evidence = self.evidence.as_deref();
        let Some(Evidence {
            candidates: Some((counts, symbols)),
            weights,
            ..
        }) = evidence
        else {
            return Err(self.lacks("candidates"));
        };
        let candidates = Candidates::from_counts(self.code()?, self.unpack(symbols)?, counts);
        let weighted = match weights {
            Some(weights) => candidates.and_then(|candidates| {
                candidates.with_weights_by_counts(&weights.values, &weights.counts)
            }),
            None if self.get("weights").is_some() => return Err(self.lacks("weights")),
            None => candidates,
        };
        weighted.map_err(|error| self.error(error))
    }

    /// Sets `candidates` in place of the word, and `weights` unless all are 1. It drops any list.
    ///
    /// # Errors
    /// If they are not candidates for this code.
    pub fn set_candidates(&mut self, candidates: &Candidates) -> Result<(), Error> {
        let fits = self.code()?.choices(candidates);
        fits.map_err(|error| self.error(error))?;
        let (counts, values) = (candidates.counts(), candidates.weights());
        let mut evidence = Evidence::empty(EvidenceKind::Candidates);
        evidence.candidates = Some((counts.clone(), candidates.symbols().to_le_bytes().into()));
        evidence.weights =
            (values.iter().any(|&weight| weight > 1)).then_some(Weights { counts, values });
        self.set_evidence(evidence);
        Ok(())
    }

    /// Each message of the list with its errors and its cost, as stated: nothing is verified.
    ///
    /// # Errors
    /// If the list is missing or bad, or an entry has no `cost`.
    pub fn cost_list(&self) -> Result<Vec<(Vector, Vec<usize>, usize)>, Error> {
        let costs = self.list.iter().flat_map(Listing::entries);
        let entries = self.list()?.into_iter().zip(costs).enumerate();
        entries
            .map(|(index, ((message, errors), entry))| match entry.cost {
                Some(Cost::Candidates(cost)) => Ok((message, errors, cost)),
                _ => Err(self.error(format_args!("list[{index}] has no `cost`"))),
            })
            .collect()
    }

    /// Sets `list` and `radius` from the answer of list recovery.
    ///
    /// # Errors
    /// If the messages are not those of this code.
    pub fn set_cost_list(&mut self, list: &CostList) -> Result<(), Error> {
        let entries = list.iter().map(|entry| {
            self.check_listed(entry.message())?;
            Ok(Listed::with_cost(entry, Cost::Candidates(entry.cost())))
        });
        let entries = entries.collect::<Result<_, Error>>()?;
        self.set_joint(false);
        self.set_outcome(list.radius(), None);
        self.list = Some(Listing::Stated(entries));
        Ok(())
    }
}

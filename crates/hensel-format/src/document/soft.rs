//! Documents that have soft values in place of a word.

use hensel_code::{Entry, Word};

use super::content::Document;
use super::evidence::{Evidence, check_reals};
use super::listing::{Listed, Listing};
use crate::binary::payload::{Cost, EvidenceKind};
use crate::error::Error;

/// What a demodulator says about a word of n symbols. All numbers are finite.
#[derive(Clone, Debug, PartialEq)]
pub enum SoftValues {
    /// A log-likelihood ratio for each bit of each symbol of GF(2^ℓ), highest bit first.
    Llr(Vec<f64>),
    /// For each position in turn, a score for each element of the field.
    Scores(Vec<f64>),
    /// Hard decisions, and how sure each is.
    Reliability {
        /// The likeliest symbol at each position.
        hard: Word,
        /// n numbers, none of them negative.
        reliability: Vec<f64>,
    },
}

impl Document {
    /// Whether it has `llr`, `scores`, or `hard` with `reliability`, in place of a word.
    pub fn has_soft_values(&self) -> bool {
        (self.evidence_kind()).is_some_and(|kind| kind != EvidenceKind::Candidates)
    }

    /// The soft values.
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn soft_values(&self) -> Result<SoftValues, Error> {
        let evidence = self.evidence.as_deref().filter(|_| self.has_soft_values());
        let evidence = evidence.ok_or_else(|| self.lacks("llr"))?;
        self.require_evidence(evidence)?;
        let reals = evidence.reals.clone().unwrap_or_default();
        Ok(match (&evidence.hard, evidence.kind) {
            (Some(hard), _) => SoftValues::Reliability {
                hard: self.unpack_word(&hard.bytes, &hard.erasures)?,
                reliability: reals,
            },
            (None, EvidenceKind::Scores) => SoftValues::Scores(reals),
            (None, _) => SoftValues::Llr(reals),
        })
    }

    /// Sets soft values in place of the word, and drops any list.
    ///
    /// # Errors
    /// If their count does not fit the code, or one is out of range.
    pub fn set_soft_values(&mut self, values: &SoftValues) -> Result<(), Error> {
        let (kind, reals, hard) = match values {
            SoftValues::Llr(llr) => (EvidenceKind::Llr, llr, None),
            SoftValues::Scores(scores) => (EvidenceKind::Scores, scores, None),
            SoftValues::Reliability { hard, reliability } => {
                let hard = self.pack_word(hard)?;
                (EvidenceKind::Reliability, reliability, Some(hard))
            }
        };
        check_reals(kind, reals, &self.setting).map_err(|cause| self.error(cause))?;
        let mut evidence = Evidence::empty(kind);
        (evidence.reals, evidence.hard) = (Some(reals.clone()), hard);
        self.set_evidence(evidence);
        Ok(())
    }

    /// Sets `list` and `chance` from a soft search. `found` is its entry, if it has one, with that
    /// entry's `cost` and whether it is `proved`.
    ///
    /// # Errors
    /// If the message is not one of this code, or the cost is not finite.
    pub fn set_soft_list(
        &mut self,
        found: Option<(&Entry, f64, bool)>,
        chance: f64,
    ) -> Result<(), Error> {
        let mut entries = Vec::new();
        if let Some((entry, cost, proved)) = found {
            self.check_listed(entry.message())?;
            if !cost.is_finite() {
                return Err(self.error("the cost is not finite; scale the soft values down"));
            }
            entries.push(Listed::with_cost(entry, Cost::Soft { cost, proved }));
        }
        self.set_joint(false);
        self.remove("list");
        self.set_chance(chance);
        self.list = Some(Listing::Stated(entries));
        Ok(())
    }
}

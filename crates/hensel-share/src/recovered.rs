//! What recovery finds.

use crate::secret::Secret;
use crate::share::Share;
use crate::sift::LeftOut;
use hensel_code::Error;
use hensel_ring::{GaloisRing, Natural, Vector};

/// One way to explain the shares. Its secrets are wiped when it is dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) secrets: Secret,
    pub(crate) liars: Vec<Natural>,
    pub(crate) labels: Vec<String>,
    pub(crate) shares: Vec<Share>,
    pub(crate) remark: Option<&'static str>,
}

impl Candidate {
    /// The secrets.
    pub fn secrets(&self) -> &Vector {
        self.secrets.vector()
    }

    /// The parties whose share of any secret is then wrong, ascending.
    pub fn liars(&self) -> &[Natural] {
        &self.liars
    }

    /// The [label](Share::labelled) of each liar's share. It is empty if no share has a label.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The right shares of the parties that were given to [`Recovery::reissue`](crate::Recovery::reissue).
    pub fn shares(&self) -> &[Share] {
        &self.shares
    }

    /// What a reader of the secrets should know about their form, if anything.
    pub fn remark(&self) -> Option<&str> {
        self.remark
    }
}

/// The candidates, their radius and its chance.
pub(crate) type Found = (Vec<Candidate>, usize, f64);

/// Exactly the ways to explain the shares with at most [`radius`](Self::radius) liars.
#[derive(Clone, Debug, PartialEq)]
pub struct Recovered {
    pub(crate) ring: GaloisRing,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) radius: usize,
    pub(crate) chance: f64,
    pub(crate) shares: usize,
    pub(crate) threshold: usize,
    pub(crate) conflicts: Vec<Natural>,
    pub(crate) has_tried_conflicts: bool,
    pub(crate) left_out: Vec<LeftOut>,
    pub(crate) manner: Manner,
}

/// How a search for the nearest answer ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Manner {
    pub(crate) is_separate: bool,
    pub(crate) next_radius: Option<usize>,
}

impl Recovered {
    /// The candidates, by their number of liars and then by their secrets. The secrets are known
    /// only if there is exactly one.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The one candidate, or [`Error::Undecodable`] if there are none or several.
    pub fn into_only(mut self) -> Result<Candidate, Error> {
        match self.candidates.len() {
            1 => Ok(self.candidates.remove(0)),
            count => Err(Error::undecodable(self.radius, count)),
        }
    }

    /// The ring of the secrets. It is the scheme's, unless a preset chose it by their length.
    pub fn ring(&self) -> &GaloisRing {
        &self.ring
    }

    /// The most liars that were allowed. For [`Radius::Nearest`](crate::Radius::Nearest) it is the
    /// candidates' number of liars, or the last number tried if there are none.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The most liars who cannot forge a candidate, whatever they do: half the spare shares.
    pub fn unique_radius(&self) -> usize {
        (self.shares - self.threshold) / 2
    }

    /// A bound on the probability that noise alone gives a candidate at this radius. It says
    /// nothing about liars who collude.
    pub fn chance(&self) -> f64 {
        self.chance
    }

    /// Whether no answer fits with the same liars for all the secrets, so that each was decoded
    /// alone, to its unique radius. The liars are then the parties that are wrong in any secret, and
    /// the radius and the chance are those of one. Only [`Radius::Nearest`](crate::Radius::Nearest)
    /// does this.
    pub fn is_separate(&self) -> bool {
        self.manner.is_separate
    }

    /// The radius to try next, if there is no candidate and only the chance of a false one stopped
    /// the search.
    pub fn next_radius(&self) -> Option<usize> {
        self.manner.next_radius
    }

    /// The number of shares that were used: one for each party that was not left out.
    pub fn shares(&self) -> usize {
        self.shares
    }

    /// Whether there were more than k shares. With exactly k, any values give some secret.
    pub fn is_checked(&self) -> bool {
        self.shares > self.threshold
    }

    /// The parties that have two different shares, ascending. They were left out, unless
    /// [`has_tried_conflicts`](Self::has_tried_conflicts).
    pub fn conflicts(&self) -> &[Natural] {
        &self.conflicts
    }

    /// Whether the other parties were too few, so that the shares of the
    /// [`conflicts`](Self::conflicts) were tried. Such a party is a liar only if none is right.
    pub fn has_tried_conflicts(&self) -> bool {
        self.has_tried_conflicts
    }

    /// The shares that were left out for having another length than most.
    pub fn left_out(&self) -> &[LeftOut] {
        &self.left_out
    }
}

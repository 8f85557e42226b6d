//! Online error correction: an answer as soon as enough of the shares that have arrived agree.

use crate::recovered::Recovered;
use crate::recovery::Recovery;
use crate::scheme::Scheme;
use crate::share::Share;
use hensel_code::{Error, Limits, Natural, Radius};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Takes shares one at a time, and answers once k + t of them lie on the same polynomials.
///
/// If at most t parties lie, then k of those shares are honest. So the answer is right even if the
/// liars collude, and it comes at the latest when k + t honest shares have arrived. The caller must
/// make sure that a share comes from the party that it names.
///
/// ```
/// use hensel_share::{Share, Sharing, Vector};
///
/// let ring = "GF(2^61-1)".parse()?;
/// let sharing = Sharing::new(&ring, 4, 2)?;
/// let secret = Vector::from_u64s(&ring, &[42])?;
/// let shares = sharing.share(&secret)?;
/// let mut online = sharing.online(1)?;
/// assert!(online.add(Share::new(1, Vector::zeros(&ring, 1)))?.is_none());
/// assert!(online.add(shares[1].clone())?.is_none());
/// assert!(online.add(shares[2].clone())?.is_none());
/// let found = online.add(shares[3].clone())?.expect("three shares agree");
/// assert_eq!(*found.candidates()[0].secrets(), secret);
/// # Ok::<(), hensel_share::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Online {
    scheme: Scheme,
    limits: Limits,
    /// The x of every party, ascending.
    parties: Arc<[u128]>,
    /// k + t.
    needed: usize,
    heard: HashSet<u128>,
    /// Shares can agree only if they have the same length, and a liar may choose any.
    by_length: HashMap<(usize, usize), Vec<Share>>,
    answer: Option<Recovered>,
}

impl Online {
    pub(crate) fn new(
        scheme: &Scheme,
        parties: Arc<[u128]>,
        liars: usize,
        limits: Limits,
    ) -> Result<Self, Error> {
        let (n, k) = (parties.len(), scheme.threshold());
        if liars > n - k {
            return Err(Error::InvalidInput(format!(
                "liars is {liars}, but k + liars shares can agree only if it is at most n - k = {}",
                n - k
            )));
        }
        Ok(Self {
            scheme: scheme.clone(),
            limits: limits.max_work(limits.nearest_work()),
            parties,
            needed: k + liars,
            heard: HashSet::new(),
            by_length: HashMap::new(),
            answer: None,
        })
    }

    /// Takes a share, and returns the answer if there is one by now. That has exactly one candidate,
    /// whose liars are the parties that disagreed when it was found. It has no labels.
    ///
    /// Only a party's first share counts, and shares after the answer change nothing. An unknown
    /// party or another ring is an error, after which other shares may still be added.
    pub fn add(&mut self, share: Share) -> Result<Option<&Recovered>, Error> {
        self.scheme.admit(share.values().ring())?;
        let x = (share.x().to_u128()).filter(|x| self.parties.binary_search(x).is_ok());
        let x = x.ok_or_else(|| {
            let (first, last) = (self.parties[0], self.parties[self.parties.len() - 1]);
            Error::InvalidInput(format!(
                "the share's x is not that of a party; they go from {first} to {last}"
            ))
        })?;
        if self.answer.is_none() && self.heard.insert(x) && !share.values().is_empty() {
            let length = (share.values().len(), share.values().ring().element_bytes());
            self.by_length.entry(length).or_default().push(share);
            let alike = &self.by_length[&length];
            if let Some(mut found) = self.agreement(alike)? {
                let compared = HashSet::<_>::from_iter(alike.iter().map(Share::party));
                let heard = self.heard.iter().map(|&x| Natural::from(x));
                let only = &mut found.candidates[0];
                only.liars.extend(heard.filter(|x| !compared.contains(x)));
                only.liars.sort_unstable();
                only.labels.clear();
                self.answer = Some(found);
                self.by_length.clear();
            }
        }
        Ok(self.answer())
    }

    /// The answer, if enough shares have agreed.
    pub fn answer(&self) -> Option<&Recovered> {
        self.answer.as_ref()
    }

    /// The answer on which k + t of `shares` agree, if there is exactly one.
    fn agreement(&self, shares: &[Share]) -> Result<Option<Recovered>, Error> {
        let Some(radius) = shares.len().checked_sub(self.needed) else {
            return Ok(None);
        };
        let within = |radius| {
            let recovery = Recovery::of(&self.scheme).limits(self.limits);
            recovery.radius(radius).recover(shares)
        };
        // With at most t liars, the answer comes before the radius passes the unique one. Past that,
        // a search that is too costly is left out.
        let found = match within(Radius::Errors(radius)) {
            Err(Error::TooCostly { .. }) if 2 * radius > shares.len() - self.scheme.threshold() => {
                within(Radius::Unique)?
            }
            found => found?,
        };
        Ok((found.candidates().len() == 1).then_some(found))
    }
}

//! What every decoder is told, and what it does before and around its algorithm.

use crate::limits::Estimate;
use crate::{Code, Error, Limits, List, Radius, Reach, Word};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Is told the fraction of a job that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The options of a decoder.
#[derive(Default)]
pub struct Settings {
    /// The radius, unless a call gives another.
    pub radius: Radius,
    /// The limits for one word.
    pub limits: Limits,
    /// The user's callback.
    pub progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    /// Estimates take longer than a short word, so they are kept: the first without a lock.
    first: OnceLock<Admitted>,
    others: Mutex<Vec<Admitted>>,
}

type Admitted = ((Reach, Radius), usize);

impl Settings {
    const KEPT: usize = 64;

    /// Tells the user's callback, if there is one.
    pub fn report(&self, fraction: f64) {
        self.progress.iter().for_each(|progress| progress(fraction));
    }

    /// Refuses a number beyond `max` even before any word has erasures.
    pub fn check(
        &self,
        code: &Code,
        cost: &dyn Fn(&Reach, usize) -> Estimate,
    ) -> Result<(), Error> {
        match self.radius {
            Radius::Errors(radius) => self.check_max(&code.reach_on(code.blocks())?, radius, cost),
            _ => Ok(()),
        }
    }

    /// The radius as a number, if it is at most `max` and within the limits.
    pub fn admit(
        &self,
        reach: &Reach,
        radius: Radius,
        cost: &dyn Fn(&Reach, usize) -> Estimate,
    ) -> Result<usize, Error> {
        let key = (*reach, radius);
        let find = |known: &Admitted| (known.0 == key).then_some(known.1);
        let others = || self.others.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(radius) = self
            .first
            .get()
            .and_then(find)
            .or_else(|| others().iter().find_map(find))
        {
            return Ok(radius);
        }
        let radius = reach.resolve(radius);
        self.check_max(reach, radius, cost)?;
        self.limits
            .admit_radius(radius, &|radius| cost(reach, radius))?;
        if let Err(admitted) = self.first.set((key, radius)) {
            let mut others = others();
            others.truncate(Self::KEPT - 1);
            others.insert(0, admitted);
        }
        Ok(radius)
    }

    fn check_max(
        &self,
        reach: &Reach,
        radius: usize,
        cost: &dyn Fn(&Reach, usize) -> Estimate,
    ) -> Result<(), Error> {
        let max = reach.max();
        if radius <= max {
            return Ok(());
        }
        let bound = if reach.fold() == 1 {
            "the Johnson bound"
        } else {
            "the reach of every window"
        };
        let blocks = reach.blocks();
        let mut message = format!(
            "radius {radius} is beyond {bound} on {blocks} surviving blocks; the largest is {max}"
        );
        match self.limits.affordable(max, &|radius| cost(reach, radius)) {
            Some(radius) if radius < max => {
                message += &format!(", or {radius} within the limits on work and memory")
            }
            _ => {}
        }
        Err(Error::radius_too_large(message, max))
    }

    /// Decodes words on the current rayon pool, and reports the fraction of them that is done.
    pub fn batch(
        &self,
        words: &[Word],
        decode: impl Fn(&Word) -> Result<List, Error> + Sync,
    ) -> Vec<Result<List, Error>> {
        let done = AtomicUsize::new(0);
        let one = |word| {
            let list = decode(word);
            if let Some(progress) = &self.progress {
                progress((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / words.len() as f64);
            }
            list
        };
        match rayon::current_num_threads() {
            1 => words.iter().map(one).collect(),
            _ => words.par_iter().map(one).collect(),
        }
    }
}

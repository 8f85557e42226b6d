//! What every decoder does before and around its algorithm.

use crate::limits::Estimate;
use crate::word::Received;
use crate::{Algorithm, Code, Error, Limits, List, Radius, Reach, Word};
use hensel_ring::internal::as_team;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The most estimated time in one group of a batch.
const GROUP_NANOS: f64 = 2e7;

/// Is told the fraction of a job that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// An algorithm, planned for one code. It is only asked about radii up to `max`.
pub trait Strategy: Send + Sync {
    /// The cost of one word, which should grow with the radius.
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate;
    /// Exactly the messages within the radius.
    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error>;
    /// The number of words that `decode_group` is best given.
    fn group_size(&self) -> usize {
        1
    }
    /// The lists of those words that it can decode side by side. All have the same erasures.
    fn decode_group(&self, words: &[Received<'_>], _radius: usize) -> Vec<Option<List>> {
        vec![None; words.len()]
    }
}

/// The options of a decoder.
#[derive(Clone)]
pub struct Settings {
    /// The code.
    pub code: Code,
    /// The radius, unless a call gives another.
    pub radius: Radius,
    /// The algorithm.
    pub algorithm: Algorithm,
    /// The limits for one word.
    pub limits: Limits,
    /// The user's callback.
    pub progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Settings {
    /// The defaults.
    pub fn new(code: &Code) -> Self {
        let (radius, algorithm, limits, progress) = Default::default();
        Self {
            code: code.clone(),
            radius,
            algorithm,
            limits,
            progress,
        }
    }
}

/// A decoder.
pub struct Plan {
    /// Its options.
    pub settings: Settings,
    strategy: Box<dyn Strategy>,
    /// An estimate takes longer than a short word, so they are kept: the first without a lock.
    first: OnceLock<Admitted>,
    others: Mutex<Vec<Admitted>>,
}

/// A request, with its radius as a number and its estimated nanoseconds.
type Admitted = ((Reach, Radius), (usize, f64));

impl Plan {
    const KEPT: usize = 64;

    /// Refuses a radius that is beyond `max` even without erasures.
    pub fn new(settings: Settings, strategy: Box<dyn Strategy>) -> Result<Self, Error> {
        let plan = Self {
            settings,
            strategy,
            first: OnceLock::new(),
            others: Mutex::default(),
        };
        if let Settings {
            code,
            radius: Radius::Errors(radius),
            ..
        } = &plan.settings
        {
            plan.check_max(&code.reach_on(code.blocks())?, *radius)?;
        }
        Ok(plan)
    }

    /// Decodes one word, and reports its progress.
    pub fn decode(&self, word: &Word, radius: Radius) -> Result<List, Error> {
        let Some(progress) = &self.settings.progress else {
            return self.run(word, radius, &|_| {});
        };
        self.run(word, radius, &**progress)
            .inspect(|_| progress(1.0))
    }

    /// Decodes words on the current rayon pool, and reports the fraction of them that is done.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        let (done, threads) = (AtomicUsize::new(0), rayon::current_num_threads());
        let size = self.group_size().min(words.len().div_ceil(threads)).max(1);
        let group = |group: &[Word]| {
            let mut lists = Vec::with_capacity(group.len());
            group
                .chunk_by(Word::is_like)
                .for_each(|alike| self.run_alike(alike, &mut lists));
            if let Some(progress) = &self.settings.progress {
                let done = done.fetch_add(group.len(), Ordering::Relaxed) + group.len();
                progress(done as f64 / words.len() as f64);
            }
            lists
        };
        let groups: Vec<_> = match threads {
            1 => words.chunks(size).map(group).collect(),
            _ => words.par_chunks(size).map(group).collect(),
        };
        let mut lists = Vec::with_capacity(words.len());
        groups.into_iter().for_each(|group| lists.extend(group));
        lists
    }

    /// Words that may each take long are not grouped, so that threads share them evenly.
    fn group_size(&self) -> usize {
        let Settings { code, radius, .. } = &self.settings;
        let admitted = code
            .reach_on(code.blocks())
            .and_then(|reach| self.admit(&reach, *radius));
        let affordable = admitted.map_or(1, |(_, nanos)| (GROUP_NANOS / nanos) as usize);
        self.strategy.group_size().min(affordable)
    }

    /// Appends the answers for words that have the same ring, length and erasures.
    fn run_alike(&self, words: &[Word], lists: &mut Vec<Result<List, Error>>) {
        let Settings { code, radius, .. } = &self.settings;
        let alone = |word| self.run(word, *radius, &|_| {});
        if words.len() > 1
            && let Ok(first) = Received::new(code, &words[0])
            && let Ok((radius, _)) = self.admit(&first.reach, *radius)
        {
            let received = Vec::from_iter(words.iter().map(|word| first.sibling(code, word)));
            let answers = self
                .strategy
                .decode_group(&received, radius)
                .into_iter()
                .zip(words);
            lists.extend(answers.map(|(list, word)| list.map_or_else(|| alone(word), Ok)));
        } else {
            lists.extend(words.iter().map(alone));
        }
    }

    /// The estimated seconds of one core for a word that is within the limits.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        let reach = self.settings.code.reach(word)?;
        Ok(self.admit(&reach, self.settings.radius)?.1 / 1e9)
    }

    fn run(&self, word: &Word, radius: Radius, progress: Progress<'_>) -> Result<List, Error> {
        let word = Received::new(&self.settings.code, word)?;
        let (radius, nanos) = self.admit(&word.reach, radius)?;
        as_team(nanos, || self.strategy.decode(&word, radius, progress))
    }

    /// The radius as a number and its nanoseconds, if it is at most `max` and within the limits.
    fn admit(&self, reach: &Reach, radius: Radius) -> Result<(usize, f64), Error> {
        let key = (*reach, radius);
        let find = |known: &Admitted| (known.0 == key).then_some(known.1);
        let others = || self.others.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = self
            .first
            .get()
            .and_then(find)
            .or_else(|| others().iter().find_map(find))
        {
            return Ok(found);
        }
        let radius = reach.resolve(radius);
        self.check_max(reach, radius)?;
        self.settings
            .limits
            .admit_radius(radius, &|radius| self.strategy.estimate(reach, radius))?;
        let found = (radius, self.strategy.estimate(reach, radius).nanos);
        if let Err(admitted) = self.first.set((key, found)) {
            let mut others = others();
            others.truncate(Self::KEPT - 1);
            others.insert(0, admitted);
        }
        Ok(found)
    }

    fn check_max(&self, reach: &Reach, radius: usize) -> Result<(), Error> {
        let max = reach.max();
        if radius <= max {
            return Ok(());
        }
        let bound = if reach.fold() == 1 {
            "the Johnson bound"
        } else {
            "the reach of every window"
        };
        let mut message =
            format!("radius {radius} is beyond {bound} of this code; the largest is {max}");
        if reach.blocks() < self.settings.code.blocks() {
            message += " with these erasures";
        }
        match self
            .settings
            .limits
            .affordable(max, &|radius| self.strategy.estimate(reach, radius))
        {
            Some(radius) if radius < max => {
                message += &format!(", or {radius} within the limits on work and memory")
            }
            _ => {}
        }
        Err(Error::radius_too_large(message, max))
    }
}

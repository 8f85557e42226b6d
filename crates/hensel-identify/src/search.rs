//! The search from a sample to its matches.

use crate::flags::{Flags, invalid};
use crate::guesses::Clues;
use crate::report::{Report, differences, doubt};
use crate::sample::Sample;
use crate::schedule::{Job, Schedule};
use crate::space::{Space, spaces};
use crate::trial::Trial;
use crate::wall::Wall;
use crate::work::Work;
use hensel_arith::overhead;
use hensel_code::Error;
use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;
use std::time::Instant;

/// A search for the code of a [`Sample`], with what is already known about it.
#[derive(Clone)]
#[must_use]
pub struct Search {
    pub(crate) given: Flags,
    seconds: f64,
    deadline: Option<Instant>,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Default for Search {
    fn default() -> Self {
        Self::new()
    }
}

impl Search {
    /// The default of [`max_work`](Self::max_work).
    pub const DEFAULT_SECONDS: f64 = 4.0;

    /// A search that knows nothing of the code.
    pub fn new() -> Self {
        Self {
            given: Flags::default(),
            seconds: Self::DEFAULT_SECONDS,
            deadline: None,
            progress: None,
        }
    }

    /// Narrows the search by one key of the code or of its frames, such as `("ring", "GF(2^6)")`,
    /// `("first_root", "1")` or `("interleave", "4")`. Values are spelled as on the command line.
    ///
    /// # Errors
    /// If there is no such key. The value is checked by [`run`](Self::run).
    pub fn key(mut self, name: &str, value: &str) -> Result<Self, Error> {
        self.given.set_named(name, value)?;
        Ok(self)
    }

    /// Sets the estimated seconds of one core after which the search gives up.
    pub fn max_work(mut self, seconds: f64) -> Self {
        self.seconds = seconds;
        self
    }

    /// Also gives up at this time. On a slow machine the search may then miss a match.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Sets a callback that is told the fraction of that time which has been used.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(progress));
        self
    }

    /// Searches until a code fits or the time is used. The same sample gives the same report.
    ///
    /// # Errors
    /// If the sample is empty, or the keys are bad or name a field that cannot be searched.
    pub fn run(&self, sample: &Sample) -> Result<Report, Error> {
        if sample.bytes.is_empty() && sample.rows.is_empty() {
            return Err(invalid("the input is empty"));
        }
        let given = &self.given;
        given
            .get("preset")
            .map(str::parse::<hensel_code::Preset>)
            .transpose()?;
        let known_parity = given
            .length()?
            .map_or(given.count("parity")?, |n| given.parity(n));
        let clues = Clues::new(sample, given)?;
        let work = Work::new(self.seconds, self.deadline, self.progress.as_deref());
        let spaces = spaces(sample, &clues, given)?;
        let mut tried = Vec::from_iter(spaces.iter().map(|_| Tried::default()));
        let mut wall = Wall::default();
        let mut notes = sample.notes.clone();
        let schedule = Schedule::new(&spaces, known_parity);
        for (place, job, rank) in schedule.take_while(|_| !work.is_spent()) {
            let space = &spaces[place];
            let shape = &space.cutter.shapes[rank];
            work.spend(overhead::TRIAL + shape.length as f64);
            let trial = Trial {
                space,
                shape,
                given,
                work: &work,
            };
            let mut matches = trial.run(job, &mut wall);
            if !matches.is_empty() {
                // The plain order comes first, unless a preset says otherwise, and then the shortest flags.
                matches.sort_by_key(|found| {
                    (
                        found.flags.has_any(&["reversed"]),
                        found.flags.pairs().count(),
                    )
                });
                let mut seen = BTreeSet::new();
                matches.retain(|found| seen.insert(found.flags()));
                notes.extend(differences(&matches));
                notes.extend(doubt(&matches[0]));
                return Ok(Report { matches, notes });
            }
            tried[place].count(job, rank);
        }
        notes.extend(
            spaces
                .iter()
                .zip(&tried)
                .map(|(space, tried)| tried.describe(space)),
        );
        notes.push(markers(&clues));
        if work.is_spent() {
            notes.push(
                "the time ran out; give what you know, such as -n, --interleave or --ring, or raise --max-work"
                    .into(),
            );
        }
        let matches = Vec::new();
        Ok(Report { matches, notes })
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("given", &self.given.arguments())
            .field("seconds", &self.seconds)
            .finish_non_exhaustive()
    }
}

/// How many of a space's shapes were tried with the likeliest generators, with the others, and with
/// the families.
#[derive(Default)]
struct Tried([usize; 3]);

impl Tried {
    fn count(&mut self, job: Job, rank: usize) {
        let kind = match job {
            Job::Cyclic { tier, .. } => tier.min(1),
            Job::Family(_) => 2,
        };
        self.0[kind] = self.0[kind].max(rank + 1);
    }

    fn describe(&self, space: &Space<'_>) -> String {
        let [likely, others, families] = self.0;
        let (ring, shapes) = (&space.ring, space.cutter.shapes.len());
        if shapes == 0 {
            return format!(
                "over {ring}, the input holds no whole word that agrees with the flags"
            );
        }
        let moduli = BTreeSet::from_iter(space.fields.iter().map(|field| field.modulus)).len();
        let names = space
            .families
            .iter()
            .map(|family| family.get("preset").unwrap_or("your points"));
        let names = Vec::from_iter(names).join(", ");
        let parts = [
            (
                likely,
                format!("cyclic codes with the likeliest gamma, for {moduli} moduli,"),
            ),
            (others, "other gammas".into()),
            (families, names),
        ];
        let parts = parts.iter().filter(|(count, _)| *count > 0);
        let parts = Vec::from_iter(parts.map(|(count, what)| format!("{what} on {count}")));
        format!(
            "over {ring} there are {shapes} ways to cut the input into words; tried {}",
            if parts.is_empty() {
                "none".into()
            } else {
                parts.join("; ")
            }
        )
    }
}

fn markers(clues: &Clues) -> String {
    match clues.markings.first() {
        Some(marking) => format!(
            "the likeliest marker was {}, at {} places",
            crate::flags::hex(&marking.marker),
            marking.starts.len()
        ),
        None => "no marker was found, so a stream must begin with the first byte of a word".into(),
    }
}

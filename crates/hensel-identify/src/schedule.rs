//! Decides what to try next: always the trial with the best odds for its time.

use crate::probe::Method;
use crate::shape::Shape;
use crate::space::Space;
use hensel_arith::overhead;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// The words of a shape that are probed, one after another, in case the first are too damaged.
const PROBED_WORDS: usize = 8;
/// Each of them is worth this much of the one before.
const NEXT_WORD: f64 = 0.3;
/// The errors that each depth of the number wall reaches, and the share of samples that need it.
const WALLS: [(usize, f64); 4] = [(4, 0.4), (16, 0.3), (48, 0.08), (127, 0.02)];
/// The greatest parity for which words with the most errors are searched.
const MAX_SIEVED_PARITY: usize = 64;
/// The share of samples whose code is of one given family.
const FAMILY_SHARE: f64 = 0.02;

/// What is done with a shape.
#[derive(Clone, Copy)]
pub enum Job {
    /// Looks for a cyclic code of one tier, from word number `word` on.
    Cyclic {
        tier: usize,
        method: Method,
        word: usize,
    },
    /// Tries each parity of one family.
    Family(usize),
}

/// One job, on the shapes of one space in turn.
struct Queue {
    space: usize,
    job: Job,
    share: f64,
    /// The rank of the next shape, and the odds for each nanosecond that it has.
    shape: usize,
    priority: f64,
}

impl Ord for Queue {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority.total_cmp(&other.priority)
    }
}

impl PartialOrd for Queue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queue {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queue {}

/// Gives the place of a space, a job and the rank of a shape, until all have been given.
pub struct Schedule<'a> {
    spaces: &'a [Space<'a>],
    queues: BinaryHeap<Queue>,
}

/// The methods for a code whose parity may be known, each with the share of samples that need it.
fn methods(parity: Option<usize>) -> Vec<(Method, f64)> {
    let mut methods = Vec::new();
    let mut beyond = 0;
    for (errors, share) in WALLS {
        if beyond == 0 || parity.is_none_or(|parity| 2 * beyond < parity) {
            methods.push((Method::Wall { beyond, errors }, share));
        }
        beyond = errors;
    }
    let known = parity
        .map(|parity| (parity - parity % 2, 0.2))
        .filter(|&(even, _)| even > 0);
    let guessed = (2..=MAX_SIEVED_PARITY)
        .step_by(2)
        .map(|parity| match parity {
            16 | 32 => (parity, 0.08),
            4 | 8 | 10 => (parity, 0.04),
            ..32 => (parity, 0.03),
            _ => (parity, 0.001),
        });
    let sieves = known
        .into_iter()
        .chain(guessed.filter(|_| parity.is_none()));
    methods.extend(sieves.map(|(parity, share)| (Method::Sieve { parity }, share)));
    methods
}

impl<'a> Schedule<'a> {
    pub fn new(spaces: &'a [Space<'a>], parity: Option<usize>) -> Self {
        let mut schedule = Self {
            spaces,
            queues: BinaryHeap::new(),
        };
        for (place, space) in spaces.iter().enumerate() {
            let families =
                (0..space.families.len()).map(|family| (Job::Family(family), FAMILY_SHARE));
            let mut jobs = Vec::from_iter(families);
            for (tier, members) in space.tiers.iter().enumerate() {
                for (method, share) in methods(parity) {
                    // If a word had too many errors for the sieve, others are likely to suit the wall.
                    let next = match method {
                        Method::Wall { .. } => NEXT_WORD,
                        Method::Sieve { .. } => NEXT_WORD * NEXT_WORD,
                    };
                    for word in 0..PROBED_WORDS {
                        let share = members.share * share * next.powi(word as i32);
                        jobs.push((Job::Cyclic { tier, method, word }, share));
                    }
                }
            }
            for (job, share) in jobs {
                schedule.push(Queue {
                    space: place,
                    job,
                    share: share * space.share,
                    shape: 0,
                    priority: 0.0,
                });
            }
        }
        schedule
    }

    /// Moves a queue on to the next shape that its job applies to, or drops it if there is none.
    fn push(&mut self, mut queue: Queue) {
        let space = &self.spaces[queue.space];
        let mut shapes = space.cutter.shapes.iter().enumerate().skip(queue.shape);
        if let Some((rank, shape)) = shapes.find(|(_, shape)| queue.job.applies(space, shape)) {
            queue.shape = rank;
            queue.priority = queue.share * shape.prior / queue.job.nanos(space, shape);
            self.queues.push(queue);
        }
    }
}

impl Iterator for Schedule<'_> {
    type Item = (usize, Job, usize);

    fn next(&mut self) -> Option<Self::Item> {
        let mut queue = self.queues.pop()?;
        let next = (queue.space, queue.job, queue.shape);
        queue.shape += 1;
        self.push(queue);
        Some(next)
    }
}

impl Job {
    fn applies(self, space: &Space<'_>, shape: &Shape) -> bool {
        match self {
            Self::Family(_) => true,
            Self::Cyclic { method, word, .. } => {
                let words = space.cutter.count(shape).saturating_sub(word);
                words > 0
                    && shape.length < space.order
                    && method.applies(space.order, shape.length, words)
            }
        }
    }

    fn nanos(self, space: &Space<'_>, shape: &Shape) -> f64 {
        let length = shape.length as f64;
        match self {
            Self::Family(_) => {
                length * (overhead::TRIAL_DECODER + length * length * overhead::TRIAL_DECODER_ENTRY)
            }
            Self::Cyclic { tier, method, .. } => {
                let members = &space.tiers[tier].members;
                let (field, strides) = (&space.fields[members[0].0], members[0].1.len() as f64);
                // About half of the generators have the order of the field, and the rest far less.
                let generators = (strides / 2.0).max(1.0);
                let each = field.spectrum_nanos(shape.length)
                    + generators * method.nanos(field, shape.length);
                members.len() as f64 * each
            }
        }
    }
}

//! Runs one job on one shape, and turns what it finds into matches.

use crate::evidence::{Evidence, weigh};
use crate::flags::Flags;
use crate::naming::{name, shortened};
use crate::probe::{Hit, MAX_WORDS, Method, Probe};
use crate::refine::{Fit, Refiner, Verdict};
use crate::report::Match;
use crate::schedule::Job;
use crate::shape::Shape;
use crate::space::Space;
use crate::wall::Wall;
use crate::work::Work;
use crate::zeros::Zeros;
use hensel_code::Radius;
use hensel_frame::Stream;
use std::cell::LazyCell;
use std::ops::ControlFlow;

/// A match is given if noise would give one so good with at most this probability.
pub const MAX_CHANCE: f64 = 1e-6;
/// The words that decide whether a code of a family is worth more.
const GLANCE: usize = 4;
/// The bytes of a stream, or the symbols of a table, that are decoded for the counts of a match.
const COUNTED: usize = 1 << 20;

pub struct Trial<'a> {
    pub space: &'a Space<'a>,
    pub shape: &'a Shape,
    pub given: &'a Flags,
    pub work: &'a Work<'a>,
}

impl<'a> Trial<'a> {
    pub fn run(&self, job: Job, wall: &mut Wall) -> Vec<Match> {
        match job {
            Job::Cyclic { tier, method, word } => self.cyclic(tier, method, word, wall),
            Job::Family(family) => Vec::from_iter(self.family(&self.space.families[family])),
        }
    }

    fn words(&self, shape: &Shape) -> Vec<Vec<u16>> {
        Vec::from_iter(self.space.cutter.words(shape).take(MAX_WORDS))
    }

    fn cyclic(&self, tier: usize, method: Method, first: usize, wall: &mut Wall) -> Vec<Match> {
        let Self {
            space, shape, work, ..
        } = *self;
        let cutter = &space.cutter;
        let probed = cutter.word(shape, first);
        let word = |index: usize| match index {
            0 => Some(probed.clone()),
            _ => (first + index < cutter.count(shape)).then(|| cutter.word(shape, first + index)),
        };
        let words = LazyCell::new(|| self.words(shape));
        let refiner = Refiner { cutter, work };
        let mut matches = Vec::new();
        let mut visit = |hit: Hit<'a>| match refiner.follow(&hit, shape, &words) {
            Verdict::Accident => ControlFlow::Continue(()),
            Verdict::Regular => ControlFlow::Break(()),
            Verdict::Found(fits) => {
                matches.extend(fits.iter().flat_map(|fit| self.matches_of(fit)));
                ControlFlow::Break(())
            }
        };
        let _ = space.tiers[tier]
            .members
            .iter()
            .try_for_each(|(field, strides)| {
                let field = &space.fields[*field];
                let mut probe = Probe::new(field, &word, work);
                let mut strides = strides
                    .iter()
                    .filter(|&&stride| field.order_of(stride) >= shape.length);
                strides.try_for_each(|&stride| match work.is_spent() {
                    true => ControlFlow::Break(()),
                    false => probe.look(method, stride, wall, &mut visit),
                })
            });
        matches
    }

    fn matches_of(&self, fit: &Fit<'_>) -> Vec<Match> {
        let Fit { roots, shape, .. } = *fit;
        let is_regular = |codeword: &[u16]| {
            let zeros = Zeros::of(roots.field, &[codeword], self.work);
            zeros.are_too_many(roots.count, shape.length, self.work)
        };
        let words = self.words(shape);
        let named = name(
            roots,
            &self.space.cutter.flags(shape),
            shape.length,
            self.given,
        );
        let weighed = Vec::from_iter(named.into_iter().map(|flags| {
            let evidence = weigh(&flags, self.space.order, &words, is_regular, self.work);
            (flags, evidence)
        }));
        // Both orders have the same codewords, so a preset for one speaks for the other too.
        let is_preset = weighed.iter().any(|(flags, _)| flags.has_any(&["preset"]));
        let accept = |(flags, evidence)| self.accept(flags, shape, &evidence, is_preset);
        Vec::from_iter(weighed.into_iter().filter_map(accept))
    }

    /// Finds the least parity that fits, and then takes more for as long as that fits better.
    fn family(&self, family: &Flags) -> Option<Match> {
        let Self {
            space, shape, work, ..
        } = *self;
        let flags = |parity: usize| {
            family
                .clone()
                .with("parity", parity)
                .or(&space.cutter.flags(shape))
        };
        let evidence =
            |parity, words: &[Vec<u16>]| weigh(&flags(parity), space.order, words, |_| false, work);
        let words = LazyCell::new(|| self.words(shape));
        let glance = Vec::from_iter(space.cutter.words(shape).take(GLANCE));
        let known = self.given.parity(shape.length);
        let parities =
            (2..shape.length - 1).filter(|&parity| known.is_none_or(|known| known == parity));
        let needed = space.choice_bits(shape.length, true) - (MAX_CHANCE * shape.prior).log2();
        let mut best: Option<(usize, Evidence)> = None;
        for parity in parities.take_while(|_| !work.is_spent()) {
            if best.is_none() && evidence(parity, &glance).decoded == 0 {
                continue;
            }
            let found = evidence(parity, &words);
            match &best {
                Some((_, best)) if found.density <= best.density => break,
                _ if found.bits >= needed => best = Some((parity, found)),
                _ => {}
            }
        }
        // The time may have run out on the way up, and a code with too few checks must not be given.
        let (parity, found) = best.filter(|_| !work.is_spent())?;
        self.accept(shortened(flags(parity))?, shape, &found, true)
    }

    fn accept(
        &self,
        flags: Flags,
        shape: &Shape,
        evidence: &Evidence,
        is_preset: bool,
    ) -> Option<Match> {
        let choices = self.space.choice_bits(shape.length, is_preset) - shape.prior.log2();
        let chance = (choices - evidence.bits).exp2().max(f64::MIN_POSITIVE);
        if chance > MAX_CHANCE {
            return None;
        }
        let code = flags.code(shape.length).ok()?;
        let framing = flags.framing().ok()?;
        let (words, decoded) = if shape.is_stream() {
            let stream = Stream::builder(&code)
                .framing(framing.clone())
                .radius(Radius::Unique);
            let stats = stream
                .build()
                .ok()?
                .decode(self.counted_bytes(shape))
                .ok()?
                .stats;
            (stats.words as usize, (stats.words - stats.lost) as usize)
        } else {
            let rows = &self.space.cutter.sample.rows;
            let rows = &rows[..rows.len().min(COUNTED / shape.length)];
            let all = weigh(&flags, self.space.order, rows, |_| true, self.work);
            (rows.len(), all.decoded)
        };
        Some(Match {
            flags,
            code,
            framing,
            words,
            decoded,
            chance,
        })
    }

    /// The part of a stream that is decoded for the counts: whole frames, from the first on.
    fn counted_bytes(&self, shape: &Shape) -> &'a [u8] {
        let cutter = &self.space.cutter;
        let (bytes, frame) = (&cutter.sample.bytes[..], cutter.frame_bytes(shape));
        match shape.marking() {
            Some(marking) => {
                let start = (marking.starts[0].bit / 8).saturating_sub(COUNTED / 2);
                &bytes[start..bytes.len().min(start + COUNTED + frame)]
            }
            None => &bytes[..bytes.len().min(COUNTED + frame) / frame * frame],
        }
    }
}

//! The steps of the lifting for list recovery.
//!
//! Each candidate is one block of a [`Layer`], so the alive blocks are the surviving candidates,
//! and a polynomial's agreement is the total weight of those that it matches.

use crate::field::CandidateInstance;
use crate::fit::{Close, Fit, Miss};
use crate::residue_list::{FIRST_DIGIT_SHARE, residue_list};
use crate::shortcuts::unique::judge_word;
use crate::task::{Class, Layer, Problem, Task};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::plan::{Choices, Positions};
use hensel_code::{CandidateReach, Code, Error};
use hensel_runtime::checkpoint;
use std::cmp::Reverse;

/// To find the polynomials whose matching candidates weigh at least `task.agreement`.
pub(crate) struct CandidateTask<'a> {
    pub(crate) task: Task<'a>,
    /// All candidates. A layer has its own values for them.
    pub(crate) choices: &'a Choices,
    pub(crate) reach: &'a CandidateReach,
}

impl Problem for CandidateTask<'_> {
    fn ops(&self) -> &Arithmetic {
        self.task.code.ops()
    }

    fn residue_list(&self, layer: &Layer<'_>) -> Result<Vec<Class>, Error> {
        checkpoint();
        let code = self.task.code.residue_code();
        let alive = self.choices.select_with(layer.values, layer.alive);
        let digits = Choices {
            values: self.ops().digit(&alive.values, layer.place),
            ..alive
        };
        let polynomials = self.field_list(&digits.merged(), layer.place)?;
        let class = |polynomial: Buf| {
            let matches = digits.matches(code, polynomial.span()).into_iter();
            Class {
                blocks: matches.map(|index| layer.alive[index]).collect(),
                residue: Some(polynomial),
            }
        };
        let mut classes = Vec::from_iter(polynomials.into_iter().map(class));
        classes.retain(|class| self.is_enough(&class.blocks));
        // The candidates of a close class hold k symbols, so they tell repeats apart.
        classes.sort_by(|a, b| a.blocks.cmp(&b.blocks));
        classes.dedup_by(|a, b| a.blocks == b.blocks);
        Ok(classes)
    }

    fn fit(&self, layer: &Layer<'_>, class: Class) -> Option<Fit> {
        let Task { code, fitter, .. } = self.task;
        let Class { blocks, residue } = class;
        if let Some(polynomial) = residue.filter(|_| code.ring().is_field()) {
            return Some(Fit::exact(polynomial, blocks));
        }
        let own = self.choices.select_with(layer.values, &blocks);
        let polynomial =
            (fitter.interpolate(own.word(code).span(), &likeliest(code, &own))).polynomial;
        let gaps = own.gaps(code, polynomial.span());
        let miss = |(index, &block): (usize, &usize)| {
            let gap = gaps.slice(index * own.fold..(index + 1) * own.fold);
            (!gap.is_zero()).then(|| Miss {
                block,
                valuation: code.ops().valuation(gap),
            })
        };
        Some(Fit {
            misses: blocks.iter().enumerate().filter_map(miss).collect(),
            polynomial,
            blocks,
        })
    }

    /// The argument of [`alone`](crate::shortcuts::alone), with weights: another polynomial matches
    /// only misses of one valuation, at most one in each block, and k − 1 more symbols.
    fn is_alone(&self, fit: &Fit) -> bool {
        let mut misses = Vec::from_iter(fit.misses.iter().map(|miss| {
            let slot = self.choices.slots[miss.block];
            (miss.valuation, slot.block, Reverse(slot.weight))
        }));
        misses.sort_unstable();
        misses.dedup_by_key(|miss| (miss.0, miss.1));
        misses.chunk_by(|a, b| a.0 == b.0).all(|equal| {
            let weights = equal.iter().map(|&(_, _, Reverse(weight))| weight as usize);
            self.leaves_no_room(weights.sum())
        })
    }

    fn close(&self, fit: Fit) -> Option<Close> {
        (fit.into_close(0)).filter(|close| self.is_enough(&close.blocks))
    }

    fn gap(&self, layer: &Layer<'_>, fit: &Fit) -> Buf {
        let values = self.choices.evaluate(self.task.code, fit.polynomial.span());
        self.ops().sub(layer.values, &values)
    }
}

impl CandidateTask<'_> {
    fn is_enough(&self, candidates: &Positions) -> bool {
        self.choices.score(candidates.iter().copied()) >= self.task.agreement
    }

    /// Whether a second polynomial cannot be close, given the most weight that it can collect at
    /// the positions where it differs from the first.
    fn leaves_no_room(&self, weight: usize) -> bool {
        weight + self.reach.shared_weight() < self.task.agreement
    }

    /// Polynomials over the residue field, among which is every close one.
    fn field_list(&self, digits: &Choices, place: u32) -> Result<Vec<Buf>, Error> {
        let (code, score) = (self.task.code.residue_code(), self.task.agreement);
        if digits.best_score() < score {
            return Ok(Vec::new());
        }
        let (word, blocks) = (digits.word(code), digits.blocks());
        if digits.is_word() {
            return self.word_list(word.span(), &blocks);
        }
        if let Some(only) = self.decisive(digits, word.span(), &blocks) {
            return Ok(vec![only]);
        }
        let progress = |fraction: f64| {
            if place == 0 {
                (self.task.progress)(FIRST_DIGIT_SHARE * fraction);
            }
        };
        self.task.field_decoder.recover(&CandidateInstance {
            code,
            choices: digits,
            reach: self.reach,
            score,
            progress: &progress,
        })
    }

    /// The list of candidates that are a plain word mod p, by the decoders for words.
    fn word_list(&self, word: Span<'_>, blocks: &Positions) -> Result<Vec<Buf>, Error> {
        let code = self.task.code.residue_code();
        let task = Task {
            code,
            progress: &|_| {},
            ..self.task
        };
        let layer = Layer {
            values: word,
            alive: blocks,
            place: 0,
        };
        let polynomial =
            |class: Class| (class.residue).unwrap_or_else(|| through(code, word, &class.blocks));
        Ok(Vec::from_iter(
            residue_list(&task, &layer)?.into_iter().map(polynomial),
        ))
    }

    /// The result of unique decoding on the heaviest candidates, which are `word`, if the other
    /// candidates leave no room for a second polynomial.
    fn decisive(&self, digits: &Choices, word: Span<'_>, blocks: &Positions) -> Option<Buf> {
        let code = self.task.code.residue_code();
        let rivals = |matched: &[usize]| {
            let others = Positions::from(matched.to_vec()).complement(digits.slots.len());
            digits.select(&others).best_score()
        };
        // No polynomial leaves lighter rivals than one that matches all the heaviest.
        if !self.leaves_no_room(rivals(&Vec::from_iter(digits.heaviest()))) {
            return None;
        }
        let agreement = blocks.len() - code.reach_on(blocks.len()).ok()?.unique();
        let errors = judge_word(&self.task, word, blocks, agreement).ok()??;
        let polynomial = through(code, word, &blocks.difference(&errors));
        let matched = digits.matches(code, polynomial.span());
        self.leaves_no_room(rivals(&matched)).then_some(polynomial)
    }
}

/// Just enough blocks to interpolate through. Those with few candidates are likeliest to be right.
fn likeliest(code: &Code, choices: &Choices) -> Positions {
    let mut groups = Vec::from_iter(choices.groups());
    groups.sort_by_key(ExactSizeIterator::len);
    let blocks = groups.iter().map(|group| choices.slots[group.start].block);
    blocks
        .take(code.dimension().div_ceil(code.fold()))
        .collect()
}

/// The polynomial through the first k symbols of these blocks.
fn through(code: &Code, word: Span<'_>, blocks: &Positions) -> Buf {
    let positions = blocks.symbols(code.fold()).first(code.dimension());
    let values = word.gather(positions.iter().copied());
    let points = code.domain().subset(positions.into_vec());
    (code.domain()).interpolate(&points.expect("points are distinct"), values.span())
}

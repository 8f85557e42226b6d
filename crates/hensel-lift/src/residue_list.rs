//! The list of a layer's lowest digit, over the residue field.

use crate::field::{Candidate, Instance};
use crate::shortcuts::unique::judge_word;
use crate::task::{Class, Layer, Task};
use hensel_arith::Span;
use hensel_code::Error;
use hensel_code::plan::{Coefficients, Positions, Syndromes, Values};
use hensel_runtime::checkpoint;

/// The share of a word's progress that the list decoding of its first digit stands for.
pub(crate) const FIRST_DIGIT_SHARE: f64 = 0.9;

/// Each close class, once.
pub(crate) fn residue_list(task: &Task<'_>, layer: &Layer<'_>) -> Result<Vec<Class>, Error> {
    checkpoint();
    let digits = task.code.ops().digit(layer.values, layer.place);
    match judge_word(task, digits.span(), layer.alive, task.agreement) {
        Ok(None) => Ok(Vec::new()),
        Ok(Some(errors)) => Ok(vec![Class::without(layer.alive, &errors)]),
        Err(syndromes) => list_decoded(task, layer, digits.span(), Some(&syndromes)),
    }
}

/// `residue_list` for the digits of a layer that unique decoding has not settled.
pub(crate) fn list_decoded(
    task: &Task<'_>,
    layer: &Layer<'_>,
    digits: Span<'_>,
    syndromes: Option<&Syndromes>,
) -> Result<Vec<Class>, Error> {
    let code = task.code.residue_code();
    let progress = |fraction: f64| {
        if layer.place == 0 {
            (task.progress)(FIRST_DIGIT_SHARE * fraction);
        }
    };
    let instance = Instance {
        code,
        alive: layer.alive,
        reach: code.reach_on(layer.alive.len())?,
        radius: layer.alive.len() - task.agreement,
        progress: &progress,
        symbols: Values(digits),
        syndromes,
    };
    let candidates = task.field_decoder.candidates(&instance)?.into_iter();
    let mut classes = Vec::from_iter(candidates.map(|found| Class::new(&instance, found)));
    classes.retain(|class| class.blocks.len() >= task.agreement);
    // The blocks hold k symbols, so they tell repeats apart.
    classes.sort_by(|a, b| a.blocks.cmp(&b.blocks));
    classes.dedup_by(|a, b| a.blocks == b.blocks);
    Ok(classes)
}

impl Class {
    fn new(instance: &Instance<'_>, candidate: Candidate) -> Self {
        checkpoint();
        let Instance { code, alive, .. } = instance;
        match candidate {
            Candidate::Errors(errors) => Self::without(alive, &errors),
            Candidate::Polynomial(Coefficients(polynomial)) => {
                let values = code.domain().evaluate(polynomial.span(), code.length());
                Self {
                    blocks: alive
                        .intersection(&code.agreeing_blocks(values.span(), instance.symbols.0)),
                    residue: Some(polynomial),
                }
            }
        }
    }

    fn without(alive: &Positions, errors: &Positions) -> Self {
        Self {
            blocks: alive.difference(errors),
            residue: None,
        }
    }
}

//! The decoders that a code has planned, so that a call does not plan again.

use std::sync::{Arc, Mutex, PoisonError};

use hensel::{Algorithm, Code, Decoder, Limits, Radius, SoftDecoder, Vector, Word};
use pyo3::prelude::*;

use crate::error::OrRefuse;
use crate::work::{self, Progress};

const KEPT: usize = 8;

pub(crate) type Choice = (Radius, Algorithm);

pub(crate) struct Planned {
    pub(crate) decoder: Decoder,
    /// The estimate for a word without erasures, if it is the same for all of them.
    usual_seconds: f64,
}

impl Planned {
    pub(crate) fn seconds(&self, word: &Word) -> f64 {
        if word.erasures().is_empty() || self.usual_seconds == work::UNKNOWN {
            return self.usual_seconds;
        }
        self.decoder
            .estimated_seconds(word)
            .unwrap_or(work::UNKNOWN)
    }
}

/// Its lock is taken only under the interpreter's, so a `fork` never finds it held.
#[derive(Default)]
pub(crate) struct Planner(Mutex<Vec<(Choice, Arc<Planned>)>>);

impl Planner {
    /// A decoder that reports progress is for one call, and is not kept.
    pub(crate) fn get(
        &self,
        py: Python,
        code: &Code,
        limits: Limits,
        choice: Choice,
        progress: Option<&Progress>,
    ) -> PyResult<Arc<Planned>> {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if progress.is_none()
            && let Some((_, planned)) = kept().iter().find(|known| known.0 == choice)
        {
            return Ok(Arc::clone(planned));
        }
        let (radius, algorithm) = choice;
        let mut builder = Decoder::builder(code)
            .radius(radius)
            .algorithm(algorithm)
            .limits(limits);
        if let Some(progress) = progress {
            builder = builder.progress(progress.callback());
        }
        let seconds = work::linear(code.ring(), code.length());
        let planned = Arc::new(work::run(py, seconds, move || {
            let decoder = builder.build().or_refuse()?;
            let learns_cost = radius == Radius::Nearest || algorithm == Algorithm::Locator;
            let zeros = Word::new(Vector::zeros(
                decoder.code().ring(),
                decoder.code().length(),
            ));
            let estimate = (!learns_cost).then(|| decoder.estimated_seconds(&zeros).ok());
            let usual_seconds = estimate.flatten().unwrap_or(work::UNKNOWN);
            Ok(Planned {
                decoder,
                usual_seconds,
            })
        })?);
        if progress.is_none() {
            let mut kept = kept();
            kept.insert(0, (choice, Arc::clone(&planned)));
            kept.truncate(KEPT);
        }
        Ok(planned)
    }
}

type SoftOptions = (Option<u64>, Option<f64>);

/// The last decoder of a code, with its `trials` and `chance`.
#[derive(Default)]
pub(crate) struct LastSoftDecoder(Mutex<Option<(SoftOptions, SoftDecoder)>>);

impl LastSoftDecoder {
    pub(crate) fn get(
        &self,
        code: &Code,
        limits: Limits,
        options: SoftOptions,
    ) -> PyResult<SoftDecoder> {
        let mut last = (self.0.lock()).unwrap_or_else(PoisonError::into_inner);
        if let Some((_, decoder)) = last.as_ref().filter(|(known, _)| *known == options) {
            return Ok(decoder.clone());
        }
        let mut builder = SoftDecoder::builder(code).limits(limits);
        if let Some(trials) = options.0 {
            builder = builder.trials(trials);
        }
        if let Some(chance) = options.1 {
            builder = builder.chance(chance);
        }
        Ok(last
            .insert((options, builder.build().or_refuse()?))
            .1
            .clone())
    }
}

//! The trials that `_simulate.py` hands out.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use hensel::code::Valuation;
use hensel::simulate;
use pyo3::intern;
use pyo3::prelude::*;

use crate::arguments::{self, Given, optional_count};
use crate::code::Code;
use crate::error::OrRefuse;
use crate::package::record;
use crate::planner::Planned;
use crate::work::{self, Progress};

/// Random trials, each of which depends only on the settings, its errors and its number.
#[pyclass(module = "hensel_codes._native", frozen)]
#[derive(Clone)]
pub(crate) struct Experiment {
    planned: Arc<Planned>,
    seed: u64,
    erasures: usize,
    valuation: Valuation,
    planted: Option<usize>,
    joint: Option<usize>,
}

impl Experiment {
    fn inner(&self) -> simulate::Experiment<'_> {
        let plain = simulate::Experiment::new(&self.planned.decoder, self.seed);
        let damaged = plain.erasures(self.erasures).valuation(self.valuation);
        let planted = self.planted.map_or(damaged, |count| damaged.planted(count));
        self.joint.map_or(planted, |words| planted.joint(words))
    }
}

#[pymethods]
impl Experiment {
    #[new]
    #[pyo3(signature = (code, seed, radius, algorithm, erasures, valuation, planted, joint))]
    fn new(
        code: &Bound<Code>,
        seed: &Bound<PyAny>,
        radius: Given,
        algorithm: Given,
        erasures: Given,
        valuation: Given,
        planted: Given,
        joint: Given,
    ) -> PyResult<Self> {
        Ok(Self {
            planned: code.get().plan(code.py(), radius, algorithm, None)?,
            seed: arguments::count("seed", seed)?,
            erasures: optional_count("erasures", erasures)?.unwrap_or(0),
            valuation: arguments::valuation(valuation)?,
            planted: optional_count("planted", planted)?,
            joint: optional_count("joint", joint)?,
        })
    }

    /// The numbers of errors that the command line tries.
    fn error_counts(&self, py: Python) -> PyResult<Vec<usize>> {
        let experiment = self.clone();
        work::run(py, work::UNKNOWN, move || {
            experiment.inner().error_counts().or_refuse()
        })
    }

    /// Runs the trials whose numbers are from `start` to before `stop`.
    #[pyo3(signature = (errors, start, stop, progress=None))]
    fn run<'py>(
        &self,
        errors: &Bound<'py, PyAny>,
        start: u32,
        stop: u32,
        progress: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = errors.py();
        let errors: usize = arguments::count("errors", errors)?;
        let progress = Progress::of(progress)?;
        let report = progress.as_ref().map(Progress::callback);
        let experiment = self.clone();
        let tally = work::run_with(py, work::UNKNOWN, progress.as_ref(), move || {
            // A radius that is past the limits is refused, and not counted as refused trials.
            experiment.inner().estimated_seconds(errors).or_refuse()?;
            let done = AtomicU32::new(1);
            let after_each = || {
                let fraction =
                    f64::from(done.fetch_add(1, Ordering::Relaxed)) / f64::from(stop - start);
                report.iter().for_each(|report| report(fraction));
            };
            experiment
                .inner()
                .run_with(errors, start..stop, after_each)
                .or_refuse()
        })?;
        let fields = (
            errors,
            tally.trials(),
            tally.recovered(),
            tally.alone(),
            tally.refused(),
            tally.list_sizes(),
            tally.seconds(),
        );
        record(intern!(py, "Tally"), fields)
    }
}

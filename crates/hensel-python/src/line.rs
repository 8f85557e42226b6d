//! `Code.line` and `Code.sample_line`.

use hensel::{LineSample, Word};
use pyo3::intern;
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::OrRefuse;
use crate::package::record;
use crate::polynomial::coset_record;
use crate::work::{self, Progress};

impl Code {
    fn pair(&self, u: &Bound<PyAny>, v: &Bound<PyAny>, erasures: Given) -> PyResult<[Word; 2]> {
        let mut words = [
            self.reader().word(&"u", u)?.0,
            self.reader().word(&"v", v)?.0,
        ];
        self.erase(&mut words, erasures)?;
        Ok(words)
    }
}

#[pymethods]
impl Code {
    /// Exactly the challenges r for which u + r*v is within the radius of some codeword.
    ///
    /// It decodes one word for each element of the residue field, so the limits refuse a large
    /// field: see `sample_line`. A position that is erased in one word is erased in both.
    ///
    /// >>> line = hc.Code("Z/7^2", n=5, k=2).line([7, 14, 0, 0, 0], [7, 7, 0, 0, 0], radius=1)
    /// >>> line.challenges
    /// [Coset(center=5, precision=1, size=7), Coset(center=6, precision=1, size=7)]
    /// >>> line.count, line.correlated
    /// (14, False)
    #[pyo3(signature = (u, v, radius=None, *, algorithm=None, erasures=None, progress=None))]
    fn line<'py>(
        &self,
        u: &Bound<'py, PyAny>,
        v: &Bound<PyAny>,
        radius: Given,
        algorithm: Given,
        erasures: Given,
        progress: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, [u, v]) = (u.py(), self.pair(u, v, erasures)?);
        let progress = Progress::of(progress)?;
        let planned = self.plan(py, radius, algorithm, progress.as_ref())?;
        let job = move || planned.decoder.line(&u, &v).or_refuse();
        let line = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;
        let cosets = line
            .challenges()
            .iter()
            .map(|coset| coset_record(py, coset));
        let cosets = cosets.collect::<PyResult<Vec<_>>>()?;
        let count: num_bigint::BigUint = line.count().parse().or_refuse()?;
        let fields = (
            cosets,
            count,
            line.share(),
            line.is_correlated(),
            line.radius(),
        );
        record(intern!(py, "Line"), fields)
    }

    /// Estimates the share of the close challenges of a line from `samples` uniform ones.
    ///
    /// >>> code = hc.Code("GF(2^61-1)", n=5, k=2)
    /// >>> sample = code.sample_line([7, 14, 0, 0, 0], [7, 7, 0, 0, 0], radius=1, samples=100)
    /// >>> sample.close, round(sample.interval[1], 3)
    /// (0, 0.036)
    #[pyo3(signature = (
        u, v, radius=None, *, samples, seed=None, algorithm=None, erasures=None, progress=None
    ))]
    fn sample_line<'py>(
        &self,
        u: &Bound<'py, PyAny>,
        v: &Bound<PyAny>,
        radius: Given,
        samples: &Bound<PyAny>,
        seed: Given,
        algorithm: Given,
        erasures: Given,
        progress: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, [u, v]) = (u.py(), self.pair(u, v, erasures)?);
        let samples = arguments::count("samples", samples)?;
        let mut stream = arguments::stream(py, "line", seed)?;
        let progress = Progress::of(progress)?;
        let planned = self.plan(py, radius, algorithm, progress.as_ref())?;
        let job = move || (planned.decoder.sample_line(&u, &v, samples, &mut stream)).or_refuse();
        let sample = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;
        let fields = (
            sample.samples(),
            sample.close(),
            sample.share(),
            sample.interval(),
            LineSample::CONFIDENCE,
            sample.is_correlated(),
            sample.radius(),
        );
        record(intern!(py, "LineSample"), fields)
    }
}

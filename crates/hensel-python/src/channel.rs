//! The error channel.

use hensel::Channel;
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::OrRefuse;

fn channel(errors: &Bound<PyAny>, erasures: Given, valuation: Given) -> PyResult<Channel> {
    let erasures = arguments::optional_count("erasures", erasures)?.unwrap_or(0);
    let channel = Channel::new(arguments::count("errors", errors)?).erasures(erasures);
    Ok(channel.valuation(arguments::valuation(valuation)?))
}

#[pymethods]
impl Code {
    /// The word with so many blocks made wrong, and so many others erased.
    ///
    /// The errors are uniform, or have exactly the given `valuation`, or with "layered" every
    /// valuation in turn. Erasures come back as `None` or as a mask, so bytes with erasures become
    /// a list. A seed gives the same word as on the command line.
    ///
    /// >>> code = hc.Code("GF(13)", n=12, k=3)
    /// >>> word = code.corrupt([0] * 12, errors=4, erasures=2)
    /// >>> word.count(None), word.count(0)
    /// (2, 6)
    #[pyo3(signature = (word, errors, *, erasures=None, valuation=None, seed=None))]
    fn corrupt<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        errors: &Bound<PyAny>,
        erasures: Given,
        valuation: Given,
        seed: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = word.py();
        let channel = channel(errors, erasures, valuation)?;
        let mut stream = arguments::stream(py, "corrupt", seed)?;
        let (word, form) = self.reader().word(&"word", word)?;
        let job = move |code: &_| channel.corrupt(code, &word, &mut stream).or_refuse();
        form.word(py, &self.compute(py, 1, job)?)
    }

    /// Like `corrupt`, for the same blocks of each of several words.
    #[pyo3(signature = (words, errors, *, erasures=None, valuation=None, seed=None))]
    fn corrupt_joint<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        errors: &Bound<PyAny>,
        erasures: Given,
        valuation: Given,
        seed: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = words.py();
        let channel = channel(errors, erasures, valuation)?;
        let mut stream = arguments::stream(py, "corrupt", seed)?;
        let (words, form) = self.reader().table(&"words", words)?;
        let count = words.len();
        let job = move |code: &_| channel.corrupt_joint(code, &words, &mut stream).or_refuse();
        form.table(py, &self.compute(py, count, job)?, self.inner.length())
    }
}

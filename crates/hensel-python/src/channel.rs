//! The error channel.

use hensel::Channel;
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::OrRefuse;

fn channel(
    errors: &Bound<PyAny>,
    erasures: Given,
    valuation: Given,
    planted: Given,
) -> PyResult<Channel> {
    let erasures = arguments::optional_count("erasures", erasures)?.unwrap_or(0);
    let channel = Channel::new(arguments::count("errors", errors)?).erasures(erasures);
    let planted = arguments::optional_count("planted", planted)?.unwrap_or(1);
    Ok(channel
        .valuation(arguments::valuation(valuation)?)
        .planted(planted))
}

#[pymethods]
impl Code {
    /// The word with `errors` blocks made wrong, and `erasures` others erased.
    ///
    /// The errors are uniform, or have exactly the given `valuation`, or with "layered" every
    /// valuation in turn. With `planted`, they are chosen so that this number of codewords, the given
    /// one among them, are equally close. Erasures come back as `None` or as a mask, so bytes or an
    /// `Array` with erasures become a list. A seed gives the same word as on the command line.
    ///
    /// >>> code = hc.Code("GF(13)", n=12, k=3)
    /// >>> word = code.corrupt([0] * 12, errors=4, erasures=2)
    /// >>> word.count(None), word.count(0)
    /// (2, 6)
    #[pyo3(signature = (word, errors, *, erasures=None, valuation=None, planted=None, seed=None))]
    fn corrupt<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        errors: &Bound<PyAny>,
        erasures: Given,
        valuation: Given,
        planted: Given,
        seed: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = word.py();
        let channel = channel(errors, erasures, valuation, planted)?;
        let mut stream = arguments::stream(py, "corrupt", seed)?;
        let (word, form) = self.reader().word(&"word", word)?;
        let job = move |code: &_| channel.corrupt(code, &word, &mut stream).or_refuse();
        form.word(py, &self.compute(py, 1, job)?)
    }

    /// A word that is made of blocks of these codewords, and is near all of them.
    ///
    /// A greedy choice makes the largest distance small. It is the least possible for two codewords,
    /// and for any number that share no block. With a `radius`, it raises unless all are within that.
    ///
    /// >>> code = hc.Code("GF(13)", n=12, k=2)
    /// >>> word = code.plant(code.encode_batch([[1, 1], [5, 1]]))
    /// >>> [entry.message for entry in code.decode(word, 6)]
    /// [[1, 1], [5, 1]]
    #[pyo3(signature = (codewords, radius=None))]
    fn plant<'py>(
        &self,
        codewords: &Bound<'py, PyAny>,
        radius: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = codewords.py();
        let (codewords, form) = self.reader().table(&"codewords", codewords)?;
        let reach = self.reach(None)?;
        let radius = radius
            .map(|_| arguments::fixed_radius(&reach, radius))
            .transpose()?;
        let count = codewords.len();
        let job = move |code: &hensel::Code| code.plant(&codewords, radius).or_refuse();
        form.word(py, &self.compute(py, count, job)?)
    }

    /// Like `corrupt`, for the same blocks of each of several words.
    #[pyo3(signature = (words, errors, *, erasures=None, valuation=None, planted=None, seed=None))]
    fn corrupt_joint<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        errors: &Bound<PyAny>,
        erasures: Given,
        valuation: Given,
        planted: Given,
        seed: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = words.py();
        let channel = channel(errors, erasures, valuation, planted)?;
        let mut stream = arguments::stream(py, "corrupt", seed)?;
        let (words, form) = self.reader().table(&"words", words)?;
        let count = words.len();
        let job = move |code: &_| channel.corrupt_joint(code, &words, &mut stream).or_refuse();
        form.table(py, &self.compute(py, count, job)?, self.inner.length())
    }
}

//! The decoders of a `Code`.

use std::sync::Arc;

use hensel::Word;
use pyo3::intern;
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::entries::{Entries, Origin};
use crate::error::OrRefuse;
use crate::form::Form;
use crate::package::record;
use crate::planner::Planned;
use crate::read::Item;
use crate::work::{self, Progress};

impl Code {
    pub(crate) fn plan(
        &self,
        py: Python,
        radius: Given,
        algorithm: Given,
        progress: Option<&Progress>,
    ) -> PyResult<Arc<Planned>> {
        let algorithm = arguments::named("algorithm", algorithm)?.unwrap_or_default();
        let choice = (arguments::radius(radius)?, algorithm);
        self.planner
            .get(py, &self.inner, self.limits, choice, progress)
    }
}

fn origin(code: &Bound<Code>, form: Form) -> Arc<Origin> {
    let code = code.clone().into_any().unbind();
    Arc::new(Origin { code, form })
}

#[pymethods]
impl Code {
    /// Exactly the messages within the radius of a word, which may be none.
    ///
    /// `radius` is a number of wrong blocks, or "unique", "default", "max" or "nearest". Past the
    /// unique radius, errors that an adversary chose can make another message the nearest; a number
    /// lists both. `algorithm` is "lift", "direct", "exhaustive" or "locator", and never changes the
    /// list. `erasures` lists positions or is a Boolean mask, and adds to the symbols that are `None`
    /// or masked. `progress` is a function of the fraction that is done, or a tqdm bar.
    ///
    /// >>> code = hc.Code("GR(2^64,8)", n=255, k=64)
    /// >>> message = code.random_message()
    /// >>> [entry] = code.decode(code.corrupt(code.encode(message), errors=115), radius=115)
    /// >>> entry.message == message, len(entry.errors)
    /// (True, 115)
    #[pyo3(signature = (word, radius=None, *, algorithm=None, erasures=None, progress=None))]
    fn decode(
        slf: &Bound<Self>,
        word: &Bound<PyAny>,
        radius: Given,
        algorithm: Given,
        erasures: Given,
        progress: Given,
    ) -> PyResult<Entries> {
        let code = slf.get();
        let (word, form) = code.word(word, erasures)?;
        let progress = Progress::of(progress)?;
        let planned = code.plan(slf.py(), radius, algorithm, progress.as_ref())?;
        let seconds = planned.seconds(&word);
        let job = move || planned.decoder.decode(&word).or_refuse();
        let list = work::run_with(slf.py(), seconds, progress.as_ref(), job)?;
        Ok(Entries::of(list, origin(slf, form)))
    }

    /// Like `decode`, on all cores, for each word of a list or each row of an array.
    ///
    /// The messages are held as the first word is. `erasures` may be a table with a mask for each word.
    ///
    /// >>> hc.Code("GF(5)", n=4, k=2).decode_batch([[1, 1, 1, 0], [1, 2, 4, 3]])
    /// [[Entry(message=[1, 0], errors=[3])], [Entry(message=[0, 1], errors=[])]]
    #[pyo3(signature = (words, radius=None, *, algorithm=None, erasures=None, progress=None))]
    fn decode_batch(
        slf: &Bound<Self>,
        words: &Bound<PyAny>,
        radius: Given,
        algorithm: Given,
        erasures: Given,
        progress: Given,
    ) -> PyResult<Vec<Entries>> {
        let code = slf.get();
        let (mut words, form) = code.reader().table(&"words", words)?;
        code.erase(&mut words, erasures)?;
        let progress = Progress::of(progress)?;
        let planned = code.plan(slf.py(), radius, algorithm, progress.as_ref())?;
        let seconds = words.iter().map(|word| planned.seconds(word)).sum();
        let job = move || Ok(planned.decoder.decode_batch(&words));
        let lists = work::run_with(slf.py(), seconds, progress.as_ref(), job)?;
        let origin = origin(slf, form);
        let convert = |(index, list): (usize, Result<_, _>)| {
            Ok(Entries::of(
                list.or_refuse_at(Item(&"words", index))?,
                Arc::clone(&origin),
            ))
        };
        lists.into_iter().enumerate().map(convert).collect()
    }

    /// Like `decode`, for words whose errors are at the same positions.
    ///
    /// The radius bounds the positions at which any word is wrong. It may be up to n - k, and is
    /// "nearest" by default. A position that is erased in one word is erased in all.
    ///
    /// >>> code = hc.Code("GF(2^61-1)", n=13, k=5, points="parties")
    /// >>> messages = [code.random_message() for _ in range(20)]
    /// >>> [entry] = code.decode_joint(code.corrupt_joint(code.encode_batch(messages), errors=7))
    /// >>> entry.messages == messages, len(entry.errors)
    /// (True, 7)
    #[pyo3(signature = (words, radius=None, *, algorithm=None, erasures=None, progress=None))]
    fn decode_joint(
        slf: &Bound<Self>,
        words: &Bound<PyAny>,
        radius: Given,
        algorithm: Given,
        erasures: Given,
        progress: Given,
    ) -> PyResult<Entries> {
        let py = slf.py();
        let code = slf.get();
        let (mut words, form) = code.reader().table(&"words", words)?;
        code.erase(&mut words, erasures)?;
        let progress = Progress::of(progress)?;
        let planned = code.plan(py, radius, algorithm, progress.as_ref())?;
        let job = move || planned.decoder.decode_joint(&words).or_refuse();
        let list = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;
        let radius = list.radius();
        let chance = list.chance();
        let mut items = Vec::new();
        for entry in list {
            let errors = entry.errors().to_vec();
            let messages = Vec::from_iter(entry.into_messages().into_iter().map(Word::new));
            let messages = form.table(py, &messages, code.inner.dimension())?;
            items.push(record(intern!(py, "JointEntry"), (messages, errors, slf))?);
        }
        Entries::new(py, items, radius, Some(chance))
    }
}

//! `Code.decode_soft`. `_soft.py` turns the user's numbers into raw memory.

use hensel::soft::Numbers;
use hensel::{SoftList, SoftWord, Word};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use pyo3::{IntoPyObjectExt, intern};

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::{OrRefuse, refuse};
use crate::form::{Form, Spelling};
use crate::package::{record, soft};
use crate::read::Item;
use crate::work;

/// The seconds of a trial in a field of bytes.
const TRIAL_SECONDS: f64 = 4e-8;

/// The soft values of all the words, end to end.
enum Values {
    I8(Vec<i8>),
    F32(Vec<f32>),
    F64(Vec<f64>),
}

impl Values {
    fn new(bytes: &[u8], item_bytes: usize) -> Self {
        match item_bytes {
            1 => Self::I8(bytes.iter().map(|byte| byte.cast_signed()).collect()),
            4 => Self::F32(Vec::from_iter(
                (bytes.as_chunks().0.iter()).map(|&item| f32::from_ne_bytes(item)),
            )),
            _ => Self::F64(Vec::from_iter(
                (bytes.as_chunks().0.iter()).map(|&item| f64::from_ne_bytes(item)),
            )),
        }
    }

    /// Those of word `index` of `count`.
    fn of_word(&self, index: usize, count: usize) -> Numbers<'_> {
        fn part<T>(all: &[T], index: usize, count: usize) -> &[T] {
            &all[index * (all.len() / count)..][..all.len() / count]
        }
        match self {
            Self::I8(all) => part(all, index, count).into(),
            Self::F32(all) => part(all, index, count).into(),
            Self::F64(all) => part(all, index, count).into(),
        }
    }
}

#[pymethods]
impl Code {
    /// Search for the likeliest codeword, given a demodulator's soft values. Give one of
    ///
    /// - `llr`: a number for each bit of each symbol, highest bit first. Positive means 0, and zero
    ///   is an unknown bit. The shape is `(n * l,)` or `(n, l)`, for a code over GF(2^l).
    /// - `scores`: of shape `(n, q)`, larger for a likelier symbol.
    /// - `word`, the hard decisions, with `reliability`: n numbers, larger for a surer symbol.
    ///
    /// The answer is a list of one `SoftEntry` or none, which also has a `chance`. With one more axis
    /// the input is a batch, which is decoded in parallel and gives a list of such answers.
    ///
    /// This is a search, and can miss a codeword. `trials` sets its effort. It accepts a codeword if
    /// noise alone gives one as cheap with probability at most `chance`.
    ///
    /// >>> code = hc.Code(preset="qr", n=26, k=16)
    /// >>> sent = code.encode(b"sixteen bytes...")
    /// >>> llr = [1 - 2 * (byte >> bit & 1) for byte in sent for bit in range(7, -1, -1)]
    /// >>> llr[:64:8] = [-0.25 * value for value in llr[:64:8]]
    /// >>> [entry] = code.decode_soft(llr=llr)
    /// >>> bytes(entry.message), len(entry.errors), entry.cost
    /// (b'sixteen bytes...', 8, 2.0)
    #[pyo3(signature = (
        llr=None, *, scores=None, word=None, reliability=None, trials=None, chance=None
    ))]
    fn decode_soft<'py>(
        this: &Bound<'py, Self>,
        llr: Given<'_, 'py>,
        scores: Given<'_, 'py>,
        word: Given<'_, 'py>,
        reliability: Given<'_, 'py>,
        trials: Given<'_, 'py>,
        chance: Given<'_, 'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, code) = (this.py(), this.get());
        let (name, values) = match (llr, scores, word, reliability) {
            (Some(values), None, None, None) => ("llr", values),
            (None, Some(values), None, None) => ("scores", values),
            (None, None, Some(_), Some(values)) => ("reliability", values),
            _ => return refuse("give llr, or scores, or word together with reliability"),
        };
        let options = soft(intern!(py, "options"), (trials, chance))?;
        let (trials, chance): (Option<Bound<PyAny>>, _) = options.extract()?;
        let trials = arguments::optional_count("trials", trials.as_ref())?;
        let decoder = code.soft.get(&code.inner, code.limits, (trials, chance))?;
        // The number of words, or none for a single one; and an array to model the messages on.
        let (bytes, item_bytes, batch, model): (
            Bound<PyBytes>,
            _,
            Option<usize>,
            Option<Bound<PyAny>>,
        ) = soft(intern!(py, "numbers"), (this, name, values))?.extract()?;
        let values = Values::new(bytes.as_bytes(), item_bytes);
        let (reader, count) = (code.reader(), batch.unwrap_or(1));
        let (hard, form): (Vec<Word>, _) = match (word, batch, model) {
            (Some(words), Some(_), _) => reader.table(&"word", words)?,
            (Some(word), None, _) => reader
                .word(&"word", word)
                .map(|(word, form)| (vec![word], form))?,
            (None, _, Some(model)) => (Vec::new(), reader.word(&name, &model)?.1),
            (None, _, None) => (Vec::new(), Form::List(Spelling::usual(code.inner.ring()))),
        };
        if word.is_some() && hard.len() != count {
            let words = hard.len();
            return refuse(format!(
                "word has {words} rows, but reliability has {count}"
            ));
        }

        let seconds = match code.inner.ring().element_bytes() {
            1 if code.inner.ring().prime() == 2 => TRIAL_SECONDS * decoder.trials() as f64,
            _ => work::UNKNOWN,
        };
        let lists = work::run(py, seconds * count.max(1) as f64, move || {
            let word = |index| match (name, values.of_word(index, count)) {
                ("llr", values) => SoftWord::llr(values),
                ("scores", values) => SoftWord::scores(values),
                (_, values) => SoftWord::reliability(&hard[index], values),
            };
            Ok(decoder.decode_batch(&Vec::from_iter((0..count).map(word))))
        })?;
        let answers = PyList::empty(py);
        for (index, list) in lists.into_iter().enumerate() {
            let list = match batch {
                Some(_) => list.or_refuse_at(Item(&name, index))?,
                None => return answer(this, &form, &list.or_refuse()?),
            };
            answers.append(answer(this, &form, &list)?)?;
        }
        answers.into_bound_py_any(py)
    }
}

fn answer<'py>(
    code: &Bound<'py, Code>,
    form: &Form,
    list: &SoftList,
) -> PyResult<Bound<'py, PyAny>> {
    let py = code.py();
    let entry = list.entry().map(|entry| {
        let (message, errors) = (form.vector(py, entry.message())?, entry.errors());
        let fields = (
            message,
            errors,
            code,
            entry.cost(),
            entry.is_proved(),
            list.chance(),
        );
        record(intern!(py, "SoftEntry"), fields)
    });
    record(
        intern!(py, "SoftList"),
        (Vec::from_iter(entry.transpose()?),),
    )
}

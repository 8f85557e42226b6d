//! `Code`: its keys, its radii and its encoder. Other files add the channel and the decoders.

use std::hash::{DefaultHasher, Hash, Hasher};

use hensel::code::keys::CodeKey;
use hensel::{Limits, Points, Reach, Vector, Word};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::arguments::{self, Given};
use crate::classes::GaloisRing;
use crate::error::{OrRefuse, refuse};
use crate::form::Form;
use crate::keys::Keywords;
use crate::package::record;
use crate::planner::{LastSoftDecoder, Planner};
use crate::read::{self, Item, Reader};
use crate::{form, numbers, ring, work};

/// A longer list shows in a `repr` as its length.
const LONGEST_SHOWN: usize = 16;

/// A Reed-Solomon or folded Reed-Solomon code over a Galois ring.
///
/// The keywords are the keys of a code in a document. It needs a `ring` or a `preset`, and two of
/// `n`, `k` and `parity` unless the preset or the `points` have them. `max_work`, in estimated
/// seconds, and `max_memory`, in bytes, bound each job; they are 600 and 4 GiB by default.
///
/// >>> code = hc.Code("GF(13)", n=12, k=3)
/// >>> code.encode([5, 0, 1])
/// [6, 9, 8, 4, 1, 2, 6, 9, 8, 4, 1, 2]
/// >>> hc.Code(preset="qr", n=7, k=3).encode(b"abc")[:3]
/// b'abc'
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Code {
    pub(crate) inner: hensel::Code,
    pub(crate) limits: Limits,
    pub(crate) planner: Planner,
    pub(crate) soft: LastSoftDecoder,
}

impl Code {
    pub(crate) fn of(inner: hensel::Code, limits: Limits) -> Self {
        let planner = Planner::default();
        Self {
            inner,
            limits,
            planner,
            soft: LastSoftDecoder::default(),
        }
    }

    pub(crate) fn reader(&self) -> Reader<'_> {
        Reader(self.inner.ring())
    }

    /// An argument `word`, with the positions of an argument `erasures` erased too.
    pub(crate) fn word(&self, word: &Bound<PyAny>, erasures: Given) -> PyResult<(Word, Form)> {
        let (mut word, form) = self.reader().word(&"word", word)?;
        self.erase(std::slice::from_mut(&mut word), erasures)?;
        Ok((word, form))
    }

    /// Adds the positions of an argument `erasures` to each word's own.
    pub(crate) fn erase(&self, words: &mut [Word], erasures: Given) -> PyResult<()> {
        let sets = arguments::position_sets("erasures", erasures, words.len(), self.n())?;
        for (word, positions) in words.iter_mut().zip(sets.iter().cycle()) {
            if !positions.is_empty() {
                *word = read::erase(word.clone(), positions)?;
            }
        }
        Ok(())
    }

    /// The radii, for an argument `erasures` that counts erased blocks.
    pub(crate) fn reach(&self, erasures: Given) -> PyResult<Reach> {
        let code = &self.inner;
        let erasures = arguments::optional_count("erasures", erasures)?.unwrap_or(0);
        let Some(blocks) = code.blocks().checked_sub(erasures) else {
            return refuse(format!(
                "erasures is {erasures}, but there are {} blocks",
                code.blocks()
            ));
        };
        Reach::new(blocks, code.fold(), code.dimension()).or_refuse()
    }

    /// The coefficients of a message that is a polynomial object, and any other message as it is.
    fn listed<'py>(&self, message: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        match read::polynomial_coefficients(message)? {
            Some(_) if self.systematic() || self.inner.basis().is_some() => refuse(
                "a message of this code is a list of symbols, not a polynomial; pass the symbols in \
                 their order, or code.message(polynomial) for the polynomial that is evaluated",
            ),
            coefficients => Ok(coefficients.unwrap_or_else(|| message.clone())),
        }
    }

    /// Runs a job that costs about as much as encoding `words` words.
    pub(crate) fn compute<T: Send + 'static>(
        &self,
        py: Python,
        words: usize,
        job: impl FnOnce(&hensel::Code) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let code = self.inner.clone();
        let symbols = words.saturating_mul(code.length());
        numbers::room(code.ring(), symbols)?;
        work::run(py, work::linear(code.ring(), symbols), move || job(&code))
    }

    /// The keywords that build it again, with no default that could change.
    fn keywords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let code = self.inner.unreversed();
        let keys = PyDict::new(py);
        keys.set_item("ring", code.ring().to_string())?;
        keys.set_item("n", code.length())?;
        keys.set_item("k", code.dimension())?;
        if code.fold() > 1 {
            keys.set_item("fold", code.fold())?;
        }
        if let Some(modulus) = ring::own_modulus(code.ring()) {
            keys.set_item("modulus", modulus)?;
        }
        if let Some(gamma) = self.gamma(py)? {
            keys.set_item("gamma", gamma)?;
        }
        if let Some(first_root) = code.first_root() {
            keys.set_item("first_root", first_root)?;
        } else {
            match code.point_kind() {
                Points::Powers => {}
                Points::Parties => keys.set_item("points", "parties")?,
                Points::Subgroup => keys.set_item("points", "subgroup")?,
                _ => keys.set_item("points", form::list(py, code.points())?)?,
            }
            if let Some(multipliers) = code.multipliers() {
                keys.set_item("multipliers", form::list(py, multipliers)?)?;
            }
            if code.is_systematic() {
                keys.set_item("systematic", true)?;
            }
        }
        if self.inner.is_reversed() {
            keys.set_item("reversed", true)?;
        }
        if let Some(basis) = self.basis(py)? {
            keys.set_item("basis", basis)?;
        }
        if let Some(seconds) = self.limits.given_work() {
            keys.set_item("max_work", seconds)?;
        }
        if self.limits.memory() != Limits::default().memory() {
            keys.set_item("max_memory", self.limits.memory())?;
        }
        Ok(keys)
    }
}

#[pymethods]
impl Code {
    #[new]
    #[pyo3(signature = (
        ring=None, n=None, k=None, *, parity=None, preset=None, modulus=None, fold=None, gamma=None,
        points=None, multipliers=None, systematic=None, first_root=None, reversed=None, basis=None,
        max_work=None, max_memory=None,
    ))]
    fn new<'py>(
        py: Python<'py>,
        ring: Given<'_, 'py>,
        n: Given<'_, 'py>,
        k: Given<'_, 'py>,
        parity: Given<'_, 'py>,
        preset: Given<'_, 'py>,
        modulus: Given<'_, 'py>,
        fold: Given<'_, 'py>,
        gamma: Given<'_, 'py>,
        points: Given<'_, 'py>,
        multipliers: Given<'_, 'py>,
        systematic: Given<'_, 'py>,
        first_root: Given<'_, 'py>,
        reversed: Given<'_, 'py>,
        basis: Given<'_, 'py>,
        max_work: Given,
        max_memory: Given,
    ) -> PyResult<Self> {
        let limits = arguments::limits(max_work, max_memory)?;
        let given = &[
            (CodeKey::Ring, ring),
            (CodeKey::N, n),
            (CodeKey::K, k),
            (CodeKey::Parity, parity),
            (CodeKey::Preset, preset),
            (CodeKey::Modulus, modulus),
            (CodeKey::Fold, fold),
            (CodeKey::Gamma, gamma),
            (CodeKey::Points, points),
            (CodeKey::Multipliers, multipliers),
            (CodeKey::Systematic, systematic),
            (CodeKey::FirstRoot, first_root),
            (CodeKey::Reversed, reversed),
            (CodeKey::Basis, basis),
        ];
        Ok(Self::of(Keywords { given, limits }.code(py)?, limits))
    }

    /// The ring of the symbols.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.inner.ring().clone())
    }

    /// The symbols in a word.
    #[getter]
    fn n(&self) -> usize {
        self.inner.length()
    }

    /// The elements in a message.
    #[getter]
    fn k(&self) -> usize {
        self.inner.dimension()
    }

    /// n - k.
    #[getter]
    fn parity(&self) -> usize {
        self.inner.parity()
    }

    /// The symbols in a block. Errors, erasures and radii count blocks.
    #[getter]
    fn fold(&self) -> usize {
        self.inner.fold()
    }

    /// The least number of blocks in which two codewords differ.
    #[getter]
    fn distance(&self) -> usize {
        self.inner.distance()
    }

    /// Whether a message is the first k symbols of its codeword, or the last k if `reversed`.
    #[getter]
    fn systematic(&self) -> bool {
        self.inner.is_systematic()
    }

    /// Whether words are turned back to front, so that the lowest coefficient comes first.
    #[getter]
    fn reversed(&self) -> bool {
        self.inner.is_reversed()
    }

    /// b, if this is the cyclic code whose words vanish at gamma^b and the next powers.
    #[getter]
    fn first_root(&self) -> Option<u64> {
        self.inner.first_root()
    }

    /// The element whose powers give the points, if there is one.
    #[getter]
    fn gamma<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.inner
            .gamma()
            .map(|gamma| form::single(py, gamma))
            .transpose()
    }

    /// The n points.
    #[getter]
    fn points<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        form::list(py, &self.compute(py, 1, |code| Ok(code.points().clone()))?)
    }

    /// The multipliers of a generalized code: those given, or those that a first root implies.
    #[getter]
    fn multipliers<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.inner
            .multipliers()
            .map(|all| form::list(py, all))
            .transpose()
    }

    /// The elements that the bits of a symbol stand for, unless they are the powers of x.
    #[getter]
    fn basis<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.inner
            .basis()
            .map(|all| form::list(py, all))
            .transpose()
    }

    /// The named radii, for a word with `erasures` erased blocks.
    ///
    /// >>> hc.Code("GR(2^64,8)", n=255, k=64).radii()
    /// Radii(unique=95, default=121, max=128, capacity=191)
    #[pyo3(signature = (erasures=None))]
    fn radii<'py>(&self, py: Python<'py>, erasures: Given) -> PyResult<Bound<'py, PyAny>> {
        let reach = self.reach(erasures)?;
        let radii = (
            reach.unique(),
            reach.default_radius(),
            reach.max(),
            reach.capacity(),
        );
        record(intern!(py, "Radii"), radii)
    }

    /// The cyclic code with the same roots and a smaller length, as for the last block of a stream.
    ///
    /// >>> hc.Code(preset="ccsds").shortened(100).k
    /// 68
    fn shortened(&self, n: &Bound<PyAny>) -> PyResult<Self> {
        let length = arguments::count("n", n)?;
        let shorter = self.compute(n.py(), 1, move |code| code.shortened(length).or_refuse())?;
        Ok(Self::of(shorter, self.limits))
    }

    /// The codeword of a message, held as the message is.
    ///
    /// A message has at most k coefficients, constant term first, or exactly k symbols if the code
    /// is systematic. In the first case it may be a `Polynomial`, or one of galois or SageMath.
    fn encode<'py>(&self, message: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = message.py();
        let (message, form) = self.reader().vector(&"message", &self.listed(message)?)?;
        form.word(
            py,
            &self.compute(py, 1, move |code| code.encode(&message).or_refuse())?,
        )
    }

    /// The codewords of a list of messages, or of the rows of an array.
    ///
    /// >>> hc.Code("GF(5)", n=4, k=2).encode_batch([[1, 0], [0, 1]])
    /// [[1, 1, 1, 1], [1, 2, 4, 3]]
    fn encode_batch<'py>(&self, messages: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = messages.py();
        let mut messages = messages.clone();
        if messages.is_instance_of::<PyList>() || messages.is_instance_of::<PyTuple>() {
            let listed = messages.try_iter()?.map(|message| self.listed(&message?));
            messages = PyList::new(py, listed.collect::<PyResult<Vec<_>>>()?)?.into_any();
        }
        let (rows, form) = self.reader().table(&"messages", &messages)?;
        let messages = read::whole_rows(&"messages", rows)?;
        let words: Vec<Word> = self.compute(py, messages.len(), move |code| {
            let encode =
                |(index, message)| code.encode(message).or_refuse_at(Item(&"messages", index));
            messages.iter().enumerate().map(encode).collect()
        })?;
        form.table(py, &words, self.n())
    }

    /// A uniform message, as a list. A seed gives the same one as on the command line.
    #[pyo3(signature = (seed=None))]
    fn random_message<'py>(&self, py: Python<'py>, seed: Given) -> PyResult<Bound<'py, PyAny>> {
        let mut stream = arguments::stream(py, "encode", seed)?;
        let draw = move |code: &hensel::Code| {
            Ok(Vector::random(code.ring(), code.dimension(), &mut stream))
        };
        form::list(py, &self.compute(py, 1, draw)?)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.inner == other.inner
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.inner.hash(&mut hasher);
        hasher.finish()
    }

    fn __str__(&self) -> String {
        self.inner.to_string()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let mut parts = Vec::new();
        for (key, value) in self.keywords(py)? {
            parts.push(match value.cast::<PyList>() {
                Ok(list) if list.len() > LONGEST_SHOWN => format!("{key}=<{} items>", list.len()),
                _ => format!("{key}={}", value.repr()?),
            });
        }
        Ok(format!("Code({})", parts.join(", ")))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let partial = py.import("functools")?.getattr("partial")?;
        Ok((
            partial.call((py.get_type::<Self>(),), Some(&self.keywords(py)?))?,
            PyTuple::empty(py),
        ))
    }
}

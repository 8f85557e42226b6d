//! `Code.verify` and `Code.verify_joint`.

use hensel::verify::{Check, Claim, Fraction, Node, Report, verify, verify_joint};
use num_bigint::BigInt;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::package::{fractions, record};
use crate::read::{self, Item};
use crate::work;

/// The most entries that are read, so that an endless iterator is refused.
pub(crate) const MAX_ENTRIES: usize = 1 << 24;

impl Code {
    /// Each entry is an object with `key` and `errors`, or a pair of them.
    pub(crate) fn claims<C>(
        &self,
        entries: &Bound<PyAny>,
        key: &str,
        claim: impl Fn(&str, &Bound<PyAny>, Vec<usize>) -> PyResult<C>,
    ) -> PyResult<Vec<C>> {
        let items = arguments::first_items("entries", entries, MAX_ENTRIES + 1, false)?;
        if items.len() > MAX_ENTRIES {
            return refuse(format!("there are more than {MAX_ENTRIES} entries"));
        }
        let mut claims = Vec::new();
        for (index, entry) in items.into_iter().enumerate() {
            let place = Item(&"entries", index);
            let attributes = || Ok([entry.getattr(key)?, entry.getattr("errors")?]);
            let parts: PyResult<[Bound<PyAny>; 2]> =
                attributes().or_else(|_: PyErr| entry.extract());
            let Ok([message, errors]) = parts else {
                return wrong_type(
                    place,
                    &entry,
                    &format!("an entry, or a pair of its {key} and errors"),
                );
            };
            let errors = arguments::positions(
                &format!("{place}.errors"),
                Some(&errors),
                self.inner.blocks(),
            )?;
            claims.push(claim(&format!("{place}.{key}"), &message, errors)?);
        }
        Ok(claims)
    }
}

/// The given radius, or else the one that the entries were decoded at.
pub(crate) fn claimed_radius(entries: &Bound<PyAny>, radius: Given) -> PyResult<usize> {
    match radius.cloned().or_else(|| entries.getattr("radius").ok()) {
        Some(radius) => arguments::count("radius", &radius),
        None => refuse("give the radius that the entries claim to be within"),
    }
}

/// A `Fraction` of Python's.
pub(crate) fn fraction<'py>(py: Python<'py>, value: &Fraction) -> PyResult<Bound<'py, PyAny>> {
    let text = value.to_string();
    let parts: Result<Vec<BigInt>, _> = text.split('/').map(str::parse).collect();
    fractions(
        intern!(py, "Fraction"),
        PyTuple::new(py, parts.or_refuse()?)?,
    )
}

pub(crate) fn check<'py>(py: Python<'py>, check: &Check) -> PyResult<Bound<'py, PyAny>> {
    let (left, right) = (fraction(py, check.left())?, fraction(py, check.right())?);
    let fields = (check.name(), check.holds(), left, check.relation(), right);
    record(intern!(py, "Check"), fields)
}

pub(crate) fn convert<'py>(py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyAny>> {
    let checks = report.checks().iter().map(|one| check(py, one));
    let checks = checks.collect::<PyResult<Vec<_>>>()?;
    let tree = report.tree().map(|root| node(py, root)).transpose()?;
    record(intern!(py, "Report"), (report.is_valid(), checks, tree))
}

fn node<'py>(py: Python<'py>, class: &Node) -> PyResult<Bound<'py, PyAny>> {
    let children: PyResult<Vec<_>> = class
        .children()
        .iter()
        .map(|child| node(py, child))
        .collect();
    record(
        intern!(py, "Node"),
        (class.level(), class.members(), class.weight(), children?),
    )
}

#[pymethods]
impl Code {
    /// Checks a list against its word and the list-size theorems, without decoding.
    ///
    /// The entries come from `decode`, or are pairs of a message and its error positions, and then
    /// need a `radius`. No check can show that a list is complete.
    ///
    /// >>> code, word = hc.Code("GF(5)", n=4, k=2), [1, 1, 1, 0]
    /// >>> code.verify(word, code.decode(word)).valid
    /// True
    /// >>> code.verify(word, [([1, 0], [2])], radius=1).valid
    /// False
    #[pyo3(signature = (word, entries, radius=None, *, erasures=None))]
    fn verify<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        entries: &Bound<PyAny>,
        radius: Given,
        erasures: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = word.py();
        let (word, _) = self.word(word, erasures)?;
        let radius = claimed_radius(entries, radius)?;
        let claims = self.claims(entries, "message", |place, message, errors| {
            Ok(Claim::new(self.reader().vector(&place, message)?.0, errors))
        })?;
        let code = self.inner.clone();
        let limits = self.limits;
        let job = move || verify(&code, &word, radius, &claims, limits).or_refuse();
        convert(py, &work::run(py, work::UNKNOWN, job)?)
    }

    /// Like `verify`, for the entries of `decode_joint`.
    #[pyo3(signature = (words, entries, radius=None, *, erasures=None))]
    fn verify_joint<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        entries: &Bound<PyAny>,
        radius: Given,
        erasures: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = words.py();
        let (mut words, _) = self.reader().table(&"words", words)?;
        self.erase(&mut words, erasures)?;
        let radius = claimed_radius(entries, radius)?;
        let claims = self.claims(entries, "messages", |place, messages, errors| {
            let (rows, _) = self.reader().table(&place, messages)?;
            Ok(Claim::joint(read::whole_rows(&place, rows)?, errors))
        })?;
        let code = self.inner.clone();
        let limits = self.limits;
        let job = move || verify_joint(&code, &words, radius, &claims, limits).or_refuse();
        convert(py, &work::run(py, work::UNKNOWN, job)?)
    }
}

//! `Code.recover_list`, and the calls that go with it.

use hensel::verify::{Claim, verify_candidates};
use hensel::{Candidates, Vector};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyList, PySet};

use crate::arguments::{self, Given, items};
use crate::code::Code;
use crate::entries::Entries;
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::form::{Form, Spelling};
use crate::package::record;
use crate::read::{self, Item};
use crate::work::{self, Progress};
use crate::{numbers, verify};

impl Code {
    /// The candidates, and the form of the first list that has any.
    fn candidates(&self, lists: &Bound<PyAny>, weights: Given) -> PyResult<(Candidates, Form)> {
        let (code, ring) = (&self.inner, self.inner.ring());
        let (mut vectors, mut first, mut elements) = (Vec::new(), None, 0);
        for (block, list) in items("candidates", lists, code.blocks())?
            .iter()
            .enumerate()
        {
            let is_set = list.is_instance_of::<PySet>() || list.is_instance_of::<PyFrozenSet>();
            if is_set && weights.is_some() {
                return refuse(format!(
                    "candidates[{block}] is a set, which has no order to match its weights; give a list"
                ));
            }
            let (vector, form) = match list {
                _ if list.is_none() => (Vector::zeros(ring, 0), None),
                _ if is_set => self.list(
                    block,
                    PyList::new(list.py(), list.try_iter()?.collect::<PyResult<Vec<_>>>()?)?
                        .as_any(),
                )?,
                _ => self.list(block, list)?,
            };
            elements += vector.len();
            numbers::room(ring, elements)?;
            first = first.or(form.filter(|_| !vector.is_empty()));
            vectors.push(vector);
        }
        let mut candidates = Candidates::new(code, &vectors).or_refuse()?;
        if let Some(weights) = weights {
            let (mut counts, mut values) = (Vec::new(), Vec::new());
            for (block, list) in items("weights", weights, code.blocks())?.iter().enumerate() {
                let place = Item(&"weights", block);
                let own = if list.is_none() {
                    Vec::new()
                } else {
                    items(&place.to_string(), list, elements)?
                };
                counts.push(own.len());
                for (index, weight) in own.iter().enumerate() {
                    values.push(arguments::count(Item(&place, index), weight)?);
                }
            }
            candidates = candidates
                .with_weights_by_counts(&values, &counts)
                .or_refuse()?;
        }
        Ok((
            candidates,
            first.unwrap_or(Form::List(Spelling::usual(ring))),
        ))
    }

    /// The candidates of one block, one after another.
    fn list(&self, block: usize, list: &Bound<PyAny>) -> PyResult<(Vector, Option<Form>)> {
        let (place, fold) = (Item(&"candidates", block), self.inner.fold());
        if fold == 1 {
            let (vector, form) = self.reader().vector(&place, list)?;
            return Ok((vector, Some(form)));
        }
        let (rows, form) = self.reader().table(&place, list)?;
        let rows = read::whole_rows(&place, rows)?;
        if let Some(index) = rows.iter().position(|row| row.len() != fold) {
            let (place, given) = (Item(&place, index), rows[index].len());
            return refuse(format!(
                "{place} has {given} symbols, but the fold is {fold}"
            ));
        }
        let symbols = Vec::from_iter(rows.iter().flat_map(Vector::iter));
        let vector = Vector::from_elements(self.inner.ring(), &symbols).or_refuse()?;
        Ok((vector, Some(form)))
    }
}

#[pymethods]
impl Code {
    /// List recovery: exactly the messages whose cost is at most `radius`, the cheapest first.
    ///
    /// `candidates` has a list of different elements for each position, and an empty one is an
    /// erasure. For a folded code it has a list for each block, and a candidate is a block.
    /// `weights` has the same shape, and holds positive integers; the default is 1. A codeword's
    /// cost adds up each position's largest weight minus the weight of its own symbol, which is 0
    /// if that is no candidate. `radius` is a number, "default" or "max", and `algorithm` is "lift"
    /// or "exhaustive".
    ///
    /// >>> code = hc.Code("GF(101)", n=5, k=2, points="parties")
    /// >>> code.recover_list([[11, 50], [12, 40], [13, 30], [14, 20], [99, 10]], radius=1)
    /// [CostEntry(message=[60, 91], errors=[], cost=0), CostEntry(message=[10, 1], errors=[4], cost=1)]
    #[pyo3(signature = (candidates, radius=None, weights=None, *, algorithm=None, progress=None))]
    fn recover_list(
        slf: &Bound<Self>,
        candidates: &Bound<PyAny>,
        radius: Given,
        weights: Given,
        algorithm: Given,
        progress: Given,
    ) -> PyResult<Entries> {
        let (py, code) = (slf.py(), slf.get());
        let (candidates, form) = code.candidates(candidates, weights)?;
        let progress = Progress::of(progress)?;
        let planned = code.plan(py, radius, algorithm, progress.as_ref())?;
        let job = move || planned.decoder.recover_list(&candidates).or_refuse();
        let list = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;
        let mut entries = Vec::new();
        for entry in &list {
            let fields = (
                form.vector(py, entry.message())?,
                entry.errors(),
                slf,
                entry.cost(),
            );
            entries.push(record(intern!(py, "CostEntry"), fields)?);
        }
        Entries::new(py, entries, list.radius(), None)
    }

    /// The radii that `recover_list` reaches for these candidates.
    ///
    /// >>> hc.Code("GF(2^8)", n=255, k=16).candidate_radii([[0, 1, 2, 3]] * 255).max
    /// 131
    #[pyo3(signature = (candidates, weights=None))]
    fn candidate_radii<'py>(
        &self,
        candidates: &Bound<'py, PyAny>,
        weights: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, given) = (candidates.py(), self.candidates(candidates, weights)?.0);
        let reach = self.inner.candidate_reach(&given).or_refuse()?;
        let radii = (reach.default_radius(), reach.max(), reach.capacity());
        record(intern!(py, "CandidateRadii"), radii)
    }

    /// Like `verify`, for the entries of `recover_list`.
    #[pyo3(signature = (candidates, entries, radius=None, weights=None))]
    fn verify_candidates<'py>(
        &self,
        candidates: &Bound<'py, PyAny>,
        entries: &Bound<PyAny>,
        radius: Given,
        weights: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, given) = (candidates.py(), self.candidates(candidates, weights)?.0);
        let radius = verify::claimed_radius(entries, radius)?;
        let entries = items("entries", entries, verify::MAX_ENTRIES)?;
        let listed = PyList::new(py, &entries)?;
        let claims = self.claims(&listed, "message", |place, message, errors| {
            Ok(Claim::new(self.reader().vector(&place, message)?.0, errors))
        })?;
        let mut costed = Vec::new();
        for (index, (claim, entry)) in claims.into_iter().zip(&entries).enumerate() {
            let place = Item(&"entries", index);
            let cost =
                (entry.getattr("cost")).or_else(|_| wrong_type(place, entry, "a CostEntry"))?;
            costed.push(claim.with_cost(arguments::count(format_args!("{place}.cost"), &cost)?));
        }
        let (code, limits) = (self.inner.clone(), self.limits);
        let job = move || verify_candidates(&code, &given, radius, &costed, limits).or_refuse();
        verify::convert(py, &work::run(py, work::UNKNOWN, job)?)
    }
}

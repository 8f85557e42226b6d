//! Running a recovery, and turning what it found into `Recovered` records and warnings.

use std::borrow::Cow;

use hensel::Radius;
use hensel::share::{LeftOut, Recovered, Recovery, Share};
use pyo3::exceptions::PyUserWarning;
use pyo3::types::PyList;
use pyo3::{intern, prelude::*};

use super::held::{Handed, Held, number, parties};
use super::scheme::Setup;
use crate::arguments::{self, Given};
use crate::error::{OrRefuse, refuse};
use crate::exit::guarded;
use crate::package::record;
use crate::work::{self, Progress};

/// Shares of at most this many bytes in all are first tried without a thread of their own.
const SMALL_BYTES: usize = 1 << 14;

/// The options of one recovery.
#[derive(Default)]
pub(super) struct Request<'a, 'py> {
    pub radius: Given<'a, 'py>,
    pub reissue: Given<'a, 'py>,
    pub progress: Given<'a, 'py>,
}

impl Setup {
    /// A record for each answer.
    pub fn recover<'py>(
        &self,
        planned: &Recovery,
        shares: &Bound<'py, PyAny>,
        request: Request<'_, 'py>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let py = shares.py();
        let Handed {
            shares,
            left_out,
            notes,
            held,
        } = self.shares(shares)?;
        let mut recovery = Cow::Borrowed(planned);
        if let Held::Written(document, _) = &held {
            let scheme = document.sharing_scheme().or_refuse()?.clone();
            recovery =
                Cow::Owned(Recovery::of(&scheme.packed(self.scheme.packing())).limits(self.limits));
        }
        if request.radius.is_some() {
            recovery = Cow::Owned(
                recovery
                    .into_owned()
                    .radius(arguments::radius(request.radius)?),
            );
        }
        if let Some(reissue) = request.reissue {
            recovery = Cow::Owned(recovery.into_owned().reissue(&parties("reissue", reissue)?));
        }
        let found = run(py, &recovery, shares, request.progress)?;
        notes.into_iter().try_for_each(|note| warn(py, note))?;
        records(py, &found, &held, &left_out)
    }
}

/// Starting a thread, which lets Ctrl-C be heard, takes far longer than a small recovery.
fn run<'py>(
    py: Python<'py>,
    recovery: &Recovery,
    shares: Vec<Share>,
    progress: Given<'_, 'py>,
) -> PyResult<Recovered> {
    let bytes = |share: &Share| {
        size_of::<u64>() + share.values().len() * share.values().ring().element_bytes()
    };
    if progress.is_none()
        && shares.iter().map(bytes).sum::<usize>() <= SMALL_BYTES
        && let Some(found) = recovery.recover_without_search(&shares).or_refuse()?
    {
        return Ok(found);
    }
    let progress = Progress::of(progress)?;
    let recovery = match &progress {
        Some(progress) => recovery.clone().progress(progress.callback()),
        None => recovery.clone(),
    };
    let job = move || recovery.recover(&shares).or_refuse();
    work::run_with(py, work::UNKNOWN, progress.as_ref(), job)
}

/// Warns of what the caller should know, and makes a record of each candidate.
pub(super) fn records<'py>(
    py: Python<'py>,
    found: &Recovered,
    held: &Held,
    unreadable: &[LeftOut],
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let left_out = || unreadable.iter().chain(found.left_out());
    left_out().try_for_each(|share| warn(py, format!("{}, so it was left out", share.cause())))?;
    if !found.conflicts().is_empty() {
        let parties = found.conflicts();
        let fate = if found.has_tried_conflicts() {
            "tried as candidates"
        } else {
            "left out"
        };
        warn(
            py,
            format!("the parties {parties:?} have two different shares each, which were {fate}"),
        )?;
    }
    if !found.is_checked() {
        warn(
            py,
            "with exactly k shares, a wrong one cannot be noticed".into(),
        )?;
    } else if found.chance() > Radius::NEAREST_CHANCE
        && found.radius() > found.unique_radius()
        && found.candidates().len() == 1
    {
        warn(
            py,
            format!(
                "wrong shares could fit as well by a chance of up to {:.1e}",
                found.chance()
            ),
        )?;
    }
    let mut answers = Vec::new();
    for candidate in found.candidates() {
        candidate
            .remark()
            .map(|remark| warn(py, remark.into()))
            .transpose()?;
        let liars = candidate.liars().iter().map(|x| number(py, x));
        let reissued = Some(candidate.shares()).filter(|shares| !shares.is_empty());
        let fields = (
            held.secrets(py, candidate.secrets())?,
            liars.collect::<PyResult<Vec<_>>>()?,
            found.radius(),
            found.unique_radius(),
            found.chance(),
            PyList::new(py, candidate.labels())?,
            Vec::from_iter(left_out().map(LeftOut::label)),
            found.is_separate(),
            reissued.map(|shares| held.shares(py, shares)).transpose()?,
        );
        answers.push(record(intern!(py, "Recovered"), fields)?);
    }
    Ok(answers)
}

/// The one answer, or an error.
pub(super) fn only<T>(mut found: Vec<T>) -> PyResult<T> {
    match found.len() {
        1 => Ok(found.remove(0)),
        0 => refuse("no secrets fit these shares: too many are wrong, or k or the ring is"),
        count => refuse(format!(
            "{count} different answers fit these shares; recover_all lists them"
        )),
    }
}

fn warn(py: Python, text: String) -> PyResult<()> {
    let arguments = (text, py.get_type::<PyUserWarning>());
    guarded(py, || {
        py.import("warnings")?
            .call_method1("warn", arguments)
            .map(drop)
    })
}

//! `share`, `recover` and `recover_all`.

use hensel::code::keys::{CodeKey, Keys};
use hensel::share::{Recovery, Share, Sharing};
use hensel::{GaloisRing, Limits, Natural};
use num_bigint::BigUint;
use pyo3::exceptions::PyUserWarning;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyMapping};

use crate::arguments::{self, Given};
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::form::Form;
use crate::keys::Keywords;
use crate::numbers::{self, big};
use crate::package::{foreign, record};
use crate::read::{Item, Reader};
use crate::work::{self, Progress};

/// No code is longer.
const MAX_PARTIES: usize = 1 << 24;

fn ring_of<'py>(
    py: Python<'py>,
    ring: Given<'_, 'py>,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    limits: Limits,
) -> PyResult<GaloisRing> {
    let given = &[
        (CodeKey::Ring, ring),
        (CodeKey::Preset, preset),
        (CodeKey::Modulus, modulus),
    ];
    let keys = Keywords { given, limits };
    keys.share_preset()?;
    keys.ring(py)
}

/// Shamir shares of the secrets for the parties 1 to n, of whom any k can recover them.
///
/// The answer maps each party's x to its values, which are held as the secrets are. Randomness
/// comes from the operating system. Python cannot wipe its own copies of the secrets.
///
/// >>> shares = hc.share([1234], n=9, k=3, ring="GF(2^127-1)")
/// >>> list(shares)
/// [1, 2, 3, 4, 5, 6, 7, 8, 9]
#[pyfunction]
#[pyo3(signature = (secrets, n, k, ring=None, *, preset=None, modulus=None))]
pub(crate) fn share<'py>(
    secrets: &Bound<'py, PyAny>,
    n: &Bound<PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let py = secrets.py();
    let ring = ring_of(py, ring, preset, modulus, Limits::default())?;
    let parties: usize = arguments::count("n", n)?;
    let threshold = arguments::count("k", k)?;
    let (mut secrets, form) = Reader(&ring).vector(&"secrets", &in_a_list(secrets)?)?;
    numbers::room(&ring, parties.saturating_mul(secrets.len()))?;
    let shares = work::run(py, work::UNKNOWN, move || {
        let shares =
            Sharing::new(&ring, parties, threshold).and_then(|sharing| sharing.share(&secrets));
        secrets.wipe();
        shares.or_refuse()
    })?;
    let all = PyDict::new(py);
    for share in &shares {
        all.set_item(big(&share.x()), form.vector(py, share.values())?)?;
    }
    Ok(all)
}

/// The secrets and the liars, from shares in any order. It raises unless one answer fits.
///
/// `shares` maps each x to its values, or lists such pairs. By default it finds the fewest liars,
/// past the unique radius too. There, liars who collude can make another secret the nearest; a
/// number as `radius` then raises, and `recover_all` lists both. The time depends on the data.
///
/// >>> shares = hc.share([1234], n=9, k=3, ring="GF(2^127-1)")
/// >>> shares[4] = [99]
/// >>> found = hc.recover(shares, k=3, ring="GF(2^127-1)")
/// >>> found.secrets, found.liars
/// ([1234], [4])
#[pyfunction]
#[pyo3(signature = (shares, k, ring=None, *, radius=None, preset=None, modulus=None, max_work=None, max_memory=None, progress=None))]
pub(crate) fn recover<'py>(
    shares: &Bound<'py, PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    radius: Given,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    max_work: Given,
    max_memory: Given,
    progress: Given,
) -> PyResult<Bound<'py, PyAny>> {
    let mut found = recover_all(
        shares, k, ring, radius, preset, modulus, max_work, max_memory, progress,
    )?;
    match found.len() {
        1 => Ok(found.remove(0)),
        0 => refuse("no secrets fit these shares: too many are wrong, or k or the ring is"),
        count => refuse(format!(
            "{count} different answers fit these shares; recover_all lists them"
        )),
    }
}

/// Like `recover`, but lists every answer within the radius, the fewest liars first.
///
/// >>> found = hc.recover_all({1: 5, 2: 5, 3: 6, 4: 6}, k=1, ring="GF(7)", radius=2)
/// >>> [(one.secrets, one.liars) for one in found]
/// [([5], [3, 4]), ([6], [1, 2])]
#[pyfunction]
#[pyo3(signature = (shares, k, ring=None, *, radius=None, preset=None, modulus=None, max_work=None, max_memory=None, progress=None))]
pub(crate) fn recover_all<'py>(
    shares: &Bound<'py, PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    radius: Given,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    max_work: Given,
    max_memory: Given,
    progress: Given,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let py = shares.py();
    let limits = arguments::limits(max_work, max_memory)?;
    let ring = ring_of(py, ring, preset, modulus, limits)?;
    let (shares, form) = read_shares(&ring, shares)?;
    let mut recovery = Recovery::new(&ring, arguments::count("k", k)?).limits(limits);
    if radius.is_some() {
        recovery = recovery.radius(arguments::radius(radius)?);
    }
    let progress = Progress::of(progress)?;
    if let Some(progress) = &progress {
        recovery = recovery.progress(progress.callback());
    }
    let job = move || recovery.recover(&shares).or_refuse();
    let found = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;

    let warn = |text: String| {
        py.import("warnings")?
            .call_method1("warn", (text, py.get_type::<PyUserWarning>()))
    };
    if !found.conflicts().is_empty() {
        warn(format!(
            "the parties {:?} have two different shares each, which were {}",
            found.conflicts(),
            if found.has_tried_conflicts() {
                "tried as candidates"
            } else {
                "left out"
            }
        ))?;
    }
    if !found.is_checked() {
        warn("with exactly k shares, a wrong one cannot be noticed".into())?;
    }
    let mut answers = Vec::new();
    for candidate in found.candidates() {
        let secrets = form.vector(py, candidate.secrets())?;
        let liars = Vec::from_iter(candidate.liars().iter().map(big));
        let fields = (
            secrets,
            liars,
            found.radius(),
            found.unique_radius(),
            found.chance(),
        );
        answers.push(record(intern!(py, "Recovered"), fields)?);
    }
    Ok(answers)
}

/// The shares that are not `None`, and the form of the first.
fn read_shares(ring: &GaloisRing, shares: &Bound<PyAny>) -> PyResult<(Vec<Share>, Form)> {
    let py = shares.py();
    let wanted = "a dict from x to values, or a list of such pairs";
    let pairs = match shares.cast::<PyMapping>() {
        Ok(mapping) => mapping.items()?.try_iter()?,
        Err(_) => shares
            .try_iter()
            .or_else(|_| wrong_type("shares", shares, wanted))?,
    };
    let mut all = Vec::new();
    let mut first = None;
    let mut elements = 0;
    for (index, pair) in pairs.take(MAX_PARTIES + 1).enumerate() {
        let pair = pair?;
        let Ok([x, values]) = pair.extract::<[Bound<PyAny>; 2]>() else {
            return refuse(format!(
                "item {index} of shares must be a pair of x and its values"
            ));
        };
        let number = x.extract::<BigUint>().ok();
        let Some(x) = number.and_then(|x| Natural::from_le_bytes(&x.to_bytes_le()).ok()) else {
            return refuse(format!(
                "the x of item {index} of shares must be an integer from 1 to 2^1024 - 1"
            ));
        };
        if !values.is_none() {
            let (values, form) = Reader(ring).vector(&Item(&"shares", x), &in_a_list(&values)?)?;
            elements += values.len();
            numbers::room(ring, elements)?;
            all.push(Share::wide(x, values));
            first.get_or_insert(form);
        }
        py.check_signals()?;
    }
    first.map_or_else(|| refuse("there are no shares"), |form| Ok((all, form)))
}

/// One element stands for a list of it.
fn in_a_list<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = value.py();
    match foreign(intern!(py, "is_single"), (value,))?.is_truthy()? {
        true => Ok(PyList::new(py, [value])?.into_any()),
        false => Ok(value.clone()),
    }
}

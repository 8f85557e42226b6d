//! `share`, `recover` and `recover_all`, and the classes `Sharing` and `Online`.

mod answers;
mod dealing;
mod held;
mod scheme;
mod sharing;

use hensel::code::keys::CodeKey;
use hensel::share::Recovery;
use hensel::{Limits, Sharing as Planned};
use pyo3::prelude::*;

pub(crate) use sharing::{Online, Sharing};

use crate::arguments::{self, Given};
use crate::error::OrRefuse;
use crate::work;
use answers::{Request, only};
use scheme::Setup;

/// Shamir shares of the secrets for the parties 1 to n, of whom any k can recover them.
///
/// The answer maps each party's x to its values, which are held as the secrets are. With
/// `formatted=True` it is what the preset's software reads: a list of strings, or for gfshare and
/// mp-spdz a dict from file names to bytes. Randomness comes from the operating system. Python cannot
/// wipe its own copies of the secrets. `Sharing` describes the other options.
///
/// >>> shares = hc.share([1234], n=9, k=3, ring="GF(2^127-1)")
/// >>> list(shares)
/// [1, 2, 3, 4, 5, 6, 7, 8, 9]
/// >>> hc.share(b"hi", n=2, k=1, preset="vault", formatted=True)
/// ['686901', '686902']
#[pyfunction]
#[pyo3(signature = (secrets, n, k, ring=None, *, preset=None, modulus=None, secret_at=None, x_offset=None, diffusion=None, byte_order=None, formatted=None))]
pub(crate) fn share<'py>(
    secrets: &Bound<'py, PyAny>,
    n: &Bound<PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    secret_at: Given<'_, 'py>,
    x_offset: Given<'_, 'py>,
    diffusion: Given<'_, 'py>,
    byte_order: Given<'_, 'py>,
    formatted: Given,
) -> PyResult<Bound<'py, PyAny>> {
    let py = secrets.py();
    let keys = keys([
        ring, preset, modulus, secret_at, x_offset, diffusion, byte_order,
    ]);
    let setup = Setup::new(py, &keys, k, Limits::default())?;
    let parties = arguments::count("n", n)?;
    let (scheme, seconds) = (
        setup.scheme.clone(),
        work::linear(setup.scheme.ring(), parties),
    );
    let planned = work::run(py, seconds, move || {
        Planned::of(&scheme, parties).or_refuse()
    })?;
    setup.share(&planned.into(), secrets, formatted)
}

/// The secrets and the liars, from shares in any order. It raises unless one answer fits.
///
/// `shares` maps each x to its values, or lists such pairs. It may also be what other software wrote:
/// a text, a list of strings or of paths, or a dict from names to strings or to the bytes of files.
/// A share that is unreadable or has the wrong length is left out, with a warning, if k + 1 others
/// remain. `reissue` lists the parties whose right shares are wanted too. `Sharing` describes the
/// other options.
///
/// By default it finds the fewest liars, past the unique radius too. There, liars who collude can
/// make another secret the nearest; a number as `radius` then raises, and `recover_all` lists both.
/// The time depends on the data.
///
/// >>> shares = hc.share([1234], n=9, k=3, ring="GF(2^127-1)")
/// >>> shares[4] = [99]
/// >>> found = hc.recover(shares, k=3, ring="GF(2^127-1)")
/// >>> found.secrets, found.liars
/// ([1234], [4])
/// >>> keys = {"Ann": "696801", "Bo": "6a6b02", "Cy": "000003", "Di": "6c6d04"}
/// >>> found = hc.recover(keys, k=2, preset="vault")
/// >>> found.secrets, found.labels
/// (b'hi', ['Cy'])
#[pyfunction]
#[pyo3(signature = (shares, k, ring=None, *, radius=None, preset=None, modulus=None, secret_at=None, x_offset=None, diffusion=None, byte_order=None, reissue=None, max_work=None, max_memory=None, progress=None))]
pub(crate) fn recover<'py>(
    shares: &Bound<'py, PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    radius: Given<'_, 'py>,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    secret_at: Given<'_, 'py>,
    x_offset: Given<'_, 'py>,
    diffusion: Given<'_, 'py>,
    byte_order: Given<'_, 'py>,
    reissue: Given<'_, 'py>,
    max_work: Given,
    max_memory: Given,
    progress: Given<'_, 'py>,
) -> PyResult<Bound<'py, PyAny>> {
    only(recover_all(
        shares, k, ring, radius, preset, modulus, secret_at, x_offset, diffusion, byte_order,
        reissue, max_work, max_memory, progress,
    )?)
}

/// Like `recover`, but lists every answer within the radius, the fewest liars first.
///
/// >>> found = hc.recover_all({1: 5, 2: 5, 3: 6, 4: 6}, k=1, ring="GF(7)", radius=2)
/// >>> [(one.secrets, one.liars) for one in found]
/// [([5], [3, 4]), ([6], [1, 2])]
#[pyfunction]
#[pyo3(signature = (shares, k, ring=None, *, radius=None, preset=None, modulus=None, secret_at=None, x_offset=None, diffusion=None, byte_order=None, reissue=None, max_work=None, max_memory=None, progress=None))]
pub(crate) fn recover_all<'py>(
    shares: &Bound<'py, PyAny>,
    k: &Bound<PyAny>,
    ring: Given<'_, 'py>,
    radius: Given<'_, 'py>,
    preset: Given<'_, 'py>,
    modulus: Given<'_, 'py>,
    secret_at: Given<'_, 'py>,
    x_offset: Given<'_, 'py>,
    diffusion: Given<'_, 'py>,
    byte_order: Given<'_, 'py>,
    reissue: Given<'_, 'py>,
    max_work: Given,
    max_memory: Given,
    progress: Given<'_, 'py>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let limits = arguments::limits(max_work, max_memory)?;
    let keys = keys([
        ring, preset, modulus, secret_at, x_offset, diffusion, byte_order,
    ]);
    let setup = Setup::for_shares(shares, &keys, k, limits)?;
    let request = Request {
        radius,
        reissue,
        progress,
    };
    setup.recover(&Recovery::of(&setup.scheme).limits(limits), shares, request)
}

/// Names the options that every call here has.
fn keys<'a, 'py>(values: [Given<'a, 'py>; 7]) -> Vec<(CodeKey, Given<'a, 'py>)> {
    let names = [CodeKey::Ring, CodeKey::Preset, CodeKey::Modulus];
    names
        .into_iter()
        .chain(CodeKey::OF_SHARES)
        .zip(values)
        .collect()
}

//! The classes `Sharing` and `Online`.

use std::sync::Arc;

use hensel::share::Share;
use hensel::{Limits, Vector};
use pyo3::types::{PyDict, PyList, PyTuple};
use pyo3::{intern, prelude::*};

use super::answers::{Request, only, records};
use super::held::{Held, parties, party};
use super::scheme::Setup;
use crate::arguments::{self, Given, optional_count};
use crate::classes::GaloisRing;
use crate::error::{OrRefuse, refuse};
use crate::{form, work};

/// Shamir's scheme for n parties, planned once. Any k shares determine the secrets.
///
/// `packed` puts that many secrets into each polynomial, at 0, -1, -2, ...; then only k - packed
/// shares are sure to reveal nothing. `secret_at` makes the secret f(secret_at). With `x_offset`,
/// party x has the point of x + x_offset. `byte_order` is "big" or "little", for values in bytes or
/// hex. `diffusion=False` goes with the preset ssss, and is its option -D.
///
/// >>> sharing = hc.Sharing("GR(2^64,4)", n=13, k=5)
/// >>> shares = sharing.share([1234, 5678])
/// >>> shares[7] = [0, 0]
/// >>> found = sharing.recover(shares)
/// >>> found.secrets, found.liars
/// ([[1234, 0, 0, 0], [5678, 0, 0, 0]], [7])
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Sharing {
    setup: Arc<Setup>,
    planned: Arc<hensel::Sharing>,
    /// The keywords that make the same scheme.
    keywords: Py<PyDict>,
}

#[pymethods]
impl Sharing {
    #[new]
    #[pyo3(signature = (ring=None, n=None, k=None, *, packed=None, preset=None, modulus=None, secret_at=None, x_offset=None, diffusion=None, byte_order=None))]
    fn new<'py>(
        py: Python<'py>,
        ring: Given<'_, 'py>,
        n: Given<'_, 'py>,
        k: Given<'_, 'py>,
        packed: Given<'_, 'py>,
        preset: Given<'_, 'py>,
        modulus: Given<'_, 'py>,
        secret_at: Given<'_, 'py>,
        x_offset: Given<'_, 'py>,
        diffusion: Given<'_, 'py>,
        byte_order: Given<'_, 'py>,
    ) -> PyResult<Self> {
        let (Some(parties), Some(k)) = (optional_count("n", n)?, k) else {
            return refuse(
                "a sharing needs n, the number of parties, and k, the shares that determine a secret",
            );
        };
        let keys = super::keys([
            ring, preset, modulus, secret_at, x_offset, diffusion, byte_order,
        ]);
        let mut setup = Setup::new(py, &keys, k, Limits::default())?;
        setup.scheme = setup
            .scheme
            .packed(optional_count("packed", packed)?.unwrap_or(1));
        let (scheme, seconds) = (
            setup.scheme.clone(),
            work::linear(setup.scheme.ring(), parties),
        );
        let planned = work::run(py, seconds, move || {
            hensel::Sharing::of(&scheme, parties).or_refuse()
        })?;
        let keywords = PyDict::new(py);
        let named = keys.iter().map(|(key, value)| (key.name(), *value));
        for (name, value) in named.chain([("n", n), ("k", Some(k)), ("packed", packed)]) {
            value
                .map(|value| keywords.set_item(name, value))
                .transpose()?;
        }
        Ok(Self {
            setup: Arc::new(setup),
            planned: Arc::new(planned),
            keywords: keywords.unbind(),
        })
    }

    /// The ring of the secrets and the shares.
    #[getter]
    fn ring(&self) -> GaloisRing {
        GaloisRing(self.planned.code().ring().clone())
    }

    /// The number of parties.
    #[getter]
    fn n(&self) -> usize {
        self.planned.parties().len()
    }

    /// The number of shares that determine the secrets.
    #[getter]
    fn k(&self) -> usize {
        self.setup.scheme.threshold()
    }

    /// The number of secrets in each polynomial.
    #[getter]
    fn packed(&self) -> usize {
        self.setup.scheme.packing()
    }

    /// The x of each party.
    #[getter]
    fn parties(&self) -> Vec<u128> {
        self.planned.parties().to_vec()
    }

    /// A dict from each party's x to its values, as `hensel_codes.share` gives it.
    ///
    /// >>> shares = hc.Sharing("GF(2^61-1)", n=7, k=4, packed=3).share([1, 2, 3, 4, 5, 6])
    /// >>> len(shares), len(shares[1])
    /// (7, 2)
    #[pyo3(signature = (secrets, *, formatted=None))]
    fn share<'py>(
        &self,
        secrets: &Bound<'py, PyAny>,
        formatted: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.setup.share(&self.planned, secrets, formatted)
    }

    /// The secrets and the liars, as `hensel_codes.recover` finds them.
    ///
    /// >>> hc.Sharing("GF(101)", n=5, k=2).recover({1: 12, 2: 17, 4: 27}).secrets
    /// [7]
    #[pyo3(signature = (shares, *, radius=None, reissue=None, progress=None))]
    fn recover<'py>(
        &self,
        shares: &Bound<'py, PyAny>,
        radius: Given<'_, 'py>,
        reissue: Given<'_, 'py>,
        progress: Given<'_, 'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        only(self.recover_all(shares, radius, reissue, progress)?)
    }

    /// Like `recover`, but lists every answer within the radius, the fewest liars first.
    ///
    /// >>> found = hc.Sharing("GF(7)", n=4, k=1).recover_all({1: 5, 2: 5, 3: 6, 4: 6}, radius=2)
    /// >>> [one.secrets for one in found]
    /// [[5], [6]]
    #[pyo3(signature = (shares, *, radius=None, reissue=None, progress=None))]
    fn recover_all<'py>(
        &self,
        shares: &Bound<'py, PyAny>,
        radius: Given<'_, 'py>,
        reissue: Given<'_, 'py>,
        progress: Given<'_, 'py>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let request = Request {
            radius,
            reissue,
            progress,
        };
        self.setup.recover(self.planned.recovery(), shares, request)
    }

    /// The right share of party `x`, from shares of which some may be wrong.
    ///
    /// >>> hc.Sharing("GF(101)", n=5, k=2).repair({1: 12, 2: 17, 3: 0, 4: 27}, 3)
    /// [22]
    fn repair<'py>(
        &self,
        shares: &Bound<'py, PyAny>,
        x: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = shares.py();
        party("x", x)?;
        let parties = PyList::new(py, [x])?.into_any();
        let reissued = self
            .recover(shares, None, Some(&parties), None)?
            .getattr(intern!(py, "shares"))?;
        match reissued.cast::<PyDict>() {
            Ok(by_name) => by_name.values().get_item(0),
            Err(_) => reissued.get_item(0),
        }
    }

    /// The coefficient of each party's share in the secret, or with `at` in the share of that party.
    ///
    /// They hold for every polynomial with no more terms than there are parties, such as a product
    /// of two sharings. For packed secrets there is a list for each secret of a polynomial.
    ///
    /// >>> hc.Sharing("GF(101)", n=5, k=3).lagrange([1, 2, 3])
    /// [3, 98, 1]
    #[pyo3(signature = (parties, *, at=None))]
    fn lagrange<'py>(&self, parties: &Bound<'py, PyAny>, at: Given) -> PyResult<Bound<'py, PyAny>> {
        let py = parties.py();
        let parties = self::parties("parties", parties)?;
        let at = at.map(|at| party("at", at)).transpose()?;
        let (count, planned) = (parties.len(), Arc::clone(&self.planned));
        let seconds = work::linear(planned.code().ring(), count.saturating_mul(self.packed()));
        let weights: Vector = work::run(py, seconds, move || {
            at.map_or_else(
                || planned.lagrange(&parties),
                |x| planned.lagrange_at(&parties, x),
            )
            .or_refuse()
        })?;
        if weights.len() == count {
            return form::list(py, &weights);
        }
        let rows = (0..weights.len())
            .step_by(count)
            .filter_map(|start| weights.slice(start..start + count));
        let rows: PyResult<Vec<_>> = rows.map(|row| form::list(py, &row.to_vector())).collect();
        Ok(PyList::new(py, rows?)?.into_any())
    }

    /// Starts to collect shares one at a time, of which at most `liars` may be wrong.
    ///
    /// >>> online = hc.Sharing("GF(101)", n=4, k=2).online(liars=1)
    /// >>> [online.add(x, y) for x, y in [(1, 12), (3, 0), (2, 17)]]
    /// [None, None, None]
    /// >>> online.add(4, 27).secrets
    /// [7]
    fn online(&self, liars: &Bound<PyAny>) -> PyResult<Online> {
        Ok(Online {
            setup: Arc::clone(&self.setup),
            collector: self
                .planned
                .online(arguments::count("liars", liars)?)
                .or_refuse()?,
            held: None,
        })
    }

    fn __getnewargs_ex__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyTuple>, Bound<'py, PyDict>)> {
        Ok((PyTuple::empty(py), self.keywords.bind(py).copy()?))
    }

    fn __eq__(&self, other: &Self) -> bool {
        let key = |sharing: &Self| (sharing.n(), sharing.setup.is_big_endian);
        self.setup.scheme == other.setup.scheme && key(self) == key(other)
    }

    fn __hash__(&self) -> usize {
        self.n().wrapping_mul(1 << 24).wrapping_add(self.k())
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let keyword =
            |(name, value): (Bound<PyAny>, Bound<PyAny>)| Ok(format!("{name}={}", value.repr()?));
        let keywords: PyResult<Vec<_>> = self.keywords.bind(py).iter().map(keyword).collect();
        Ok(format!("Sharing({})", keywords?.join(", ")))
    }
}

/// Online error correction, as `Sharing.online` starts it.
///
/// It answers once k + liars shares agree. If at most `liars` parties lie, the answer is right even
/// if they collude. The caller must make sure that a share comes from the party that it names.
#[pyclass(module = "hensel_codes")]
pub(crate) struct Online {
    setup: Arc<Setup>,
    collector: hensel::Online,
    /// How the share that completed the answer was held.
    held: Option<Held>,
}

#[pymethods]
impl Online {
    /// Takes the values `y` of party `x`, and gives the `Recovered` answer, or `None` for now.
    ///
    /// Only a party's first share counts. An unknown party, or values outside the ring, raise an
    /// `Error`, after which other shares may still be added.
    ///
    /// >>> online = hc.Sharing("GF(101)", n=3, k=1).online(liars=1)
    /// >>> online.add(1, 7), online.add(2, 7).secrets
    /// (None, [7])
    fn add<'py>(
        &mut self,
        x: &Bound<'py, PyAny>,
        y: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let py = x.py();
        let (values, held) = self.setup.values(&"y", y)?;
        let share = Share::wide(party("x", x)?, values);
        let collector = &mut self.collector;
        let Some(found) = py.detach(|| collector.add(share)).or_refuse()? else {
            return Ok(None);
        };
        Ok(records(py, found, self.held.get_or_insert(held), &[])?.pop())
    }
}

//! A code from its keys, which are those of a document.

use hensel::{GaloisRing, Limits, Points, Preset};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::arguments::{self, Given, optional_count};
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::read::Reader;
use crate::{ring, work};

/// The name of each preset, and whose codes it gives.
///
/// >>> "ccsds" in hc.presets()
/// True
#[pyfunction]
pub(crate) fn presets(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let all = PyDict::new(py);
    for preset in Preset::ALL.iter() {
        all.set_item(preset.name(), preset.description())?;
    }
    Ok(all)
}

/// The keys that choose a ring.
pub(crate) struct RingKeys<'a, 'py> {
    pub(crate) ring: Given<'a, 'py>,
    pub(crate) modulus: Given<'a, 'py>,
    pub(crate) preset: Option<Preset>,
    pub(crate) limits: Limits,
}

impl RingKeys<'_, '_> {
    /// A preset gives the modulus, unless the user does.
    pub(crate) fn ring(&self, py: Python) -> PyResult<GaloisRing> {
        let is_name = |ring: &Bound<PyAny>| ring.is_instance_of::<PyString>();
        let preset = match (self.ring, self.preset) {
            (None, None) => return refuse("give a ring, such as \"GF(2^8)\", or a preset"),
            (Some(ring), None) => return ring::resolve(ring, self.modulus, self.limits),
            (_, Some(preset)) => preset,
        };
        if let Some(ring) = self.ring.filter(|ring| !is_name(ring)) {
            let ring = ring::resolve(ring, self.modulus, self.limits)?;
            if self.modulus.is_none() && preset.ring(Some(ring.size())).or_refuse()? != ring {
                return refuse(format!(
                    "the modulus of the ring differs from that of the preset {preset}"
                ));
            }
            return Ok(ring);
        }
        let ring = preset
            .ring(self.ring.map(ring::size).transpose()?)
            .or_refuse()?;
        match self.modulus {
            None => Ok(ring),
            modulus => ring::build(py, ring.size(), modulus, self.limits),
        }
    }
}

pub(crate) struct CodeKeys<'a, 'py> {
    pub(crate) ring: RingKeys<'a, 'py>,
    pub(crate) n: Given<'a, 'py>,
    pub(crate) k: Given<'a, 'py>,
    pub(crate) parity: Given<'a, 'py>,
    pub(crate) fold: Given<'a, 'py>,
    pub(crate) gamma: Given<'a, 'py>,
    pub(crate) points: Given<'a, 'py>,
    pub(crate) multipliers: Given<'a, 'py>,
    pub(crate) systematic: Given<'a, 'py>,
    pub(crate) first_root: Given<'a, 'py>,
    pub(crate) basis: Given<'a, 'py>,
}

impl CodeKeys<'_, '_> {
    pub(crate) fn code(&self, py: Python) -> PyResult<hensel::Code> {
        let ring = self.ring.ring(py)?;
        let reader = Reader(&ring);
        let points = self.points.map(|value| points(reader, value)).transpose()?;
        let listed = match &points {
            Some(Points::Explicit(points)) => Some(points.len()),
            _ => None,
        };
        let (length, dimension) = self.sizes(listed)?;
        let mut builder = match self.ring.preset {
            Some(preset) => preset.builder(&ring, length, dimension).or_refuse()?,
            None => hensel::Code::builder(&ring, length, dimension),
        };
        if let Some(points) = points {
            builder = builder.points(points);
        }
        if let Some(fold) = optional_count("fold", self.fold)? {
            builder = builder.fold(fold);
        }
        if let Some(gamma) = self.gamma {
            builder = builder.gamma(reader.element(&"gamma", gamma)?);
        }
        if let Some(multipliers) = self.multipliers {
            builder = builder.multipliers(reader.vector(&"multipliers", multipliers)?.0);
        }
        if let Some(value) = self.systematic {
            let systematic = value.extract();
            builder = builder.systematic(
                systematic.or_else(|_| wrong_type("systematic", value, "True or False"))?,
            );
        }
        if let Some(first_root) = optional_count("first_root", self.first_root)? {
            builder = builder.first_root(first_root);
        }
        if let Some(basis) = self.basis {
            builder = builder.basis(reader.vector(&"basis", basis)?.0);
        }
        let builder = builder.limits(self.ring.limits);
        work::run(py, work::UNKNOWN, move || builder.build().or_refuse())
    }

    /// n and k. Those given come first, then the number of points, then the preset's parity and n.
    fn sizes(&self, points: Option<usize>) -> PyResult<(usize, usize)> {
        let preset = self.ring.preset;
        let n = optional_count::<usize>("n", self.n)?.or(points);
        let k = optional_count::<usize>("k", self.k)?;
        let mut parity = optional_count::<usize>("parity", self.parity)?;
        if n.is_none() || k.is_none() {
            parity = parity.or(preset.and_then(Preset::parity));
        }
        let sum = k.zip(parity).map(|(k, parity)| k.saturating_add(parity));
        match (n.or(sum).or(preset.and_then(Preset::length)), k, parity) {
            (Some(n), Some(k), Some(parity)) if sum != Some(n) => {
                refuse(format!("n is {n}, but k and parity are {k} and {parity}"))
            }
            (Some(n), Some(k), _) => Ok((n, k)),
            (Some(n), None, Some(parity)) if parity < n => Ok((n, n - parity)),
            (Some(n), None, Some(parity)) => {
                refuse(format!("parity is {parity}, but must be below n = {n}"))
            }
            _ => refuse("a code needs two of n, k and parity"),
        }
    }
}

fn points(reader: Reader, value: &Bound<PyAny>) -> PyResult<Points> {
    if !value.is_instance_of::<PyString>() {
        return Ok(Points::Explicit(reader.vector(&"points", value)?.0));
    }
    match arguments::text("points", value)?
        .to_ascii_lowercase()
        .as_str()
    {
        "powers" => Ok(Points::Powers),
        "parties" => Ok(Points::Parties),
        "subgroup" => Ok(Points::Subgroup),
        _ => refuse("points must be a list of elements, \"powers\", \"parties\" or \"subgroup\""),
    }
}

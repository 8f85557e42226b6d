//! A code from its keys, which are those of a document.

use std::fmt::Display;

use hensel::code::keys::{CodeKey, Keys, Lengths, Read, power_of_x, spelled_points};
use hensel::ring::RingSize;
use hensel::{Element, GaloisRing, Limits, Natural, Points, Preset, Vector};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::arguments::{self, Given, optional_count};
use crate::error::{Error, OrRefuse, refuse};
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

/// The keyword arguments that describe a ring or a code.
pub(crate) struct Keywords<'a, 'py> {
    pub(crate) given: &'a [(CodeKey, Given<'a, 'py>)],
    pub(crate) limits: Limits,
}

impl<'a, 'py> Keywords<'a, 'py> {
    fn get(&self, key: CodeKey) -> Given<'a, 'py> {
        self.given.iter().find(|given| given.0 == key)?.1
    }

    /// The value of a key, if that is a string.
    fn text(&self, key: CodeKey) -> Option<String> {
        Some(self.get(key)?.cast::<PyString>().ok()?.to_string())
    }

    pub(crate) fn ring(&self, py: Python) -> PyResult<GaloisRing> {
        let (object, modulus) = (self.get(CodeKey::Ring), self.get(CodeKey::Modulus));
        let Some(object) = object.filter(|_| self.text(CodeKey::Ring).is_none()) else {
            let builder = self.ring_builder()?;
            return work::run(py, work::UNKNOWN, move || builder.build().or_refuse());
        };
        // A ring object brings its own modulus.
        let ring = ring::resolve(object, modulus, self.limits)?;
        if let Some(preset) = self.preset()?
            && preset.ring(Some(ring.size())).or_refuse()? != ring
            && modulus.is_none()
        {
            return refuse(format!(
                "the modulus of the ring differs from that of the preset {preset}"
            ));
        }
        Ok(ring)
    }

    pub(crate) fn code(&self, py: Python) -> PyResult<hensel::Code> {
        let builder = self.code_builder(&self.ring(py)?, Lengths::default())?;
        work::run(py, work::UNKNOWN, move || builder.build().or_refuse())
    }
}

impl Keys for Keywords<'_, '_> {
    type Error = PyErr;

    fn refusal(cause: impl Display) -> PyErr {
        Error::new_err(cause.to_string())
    }

    fn missing(&self, key: CodeKey) -> PyErr {
        Self::refusal(match key {
            CodeKey::Ring => "give a ring, such as \"GF(2^8)\", or a preset",
            _ => "a code needs two of n, k and parity",
        })
    }

    fn limits(&self) -> Limits {
        self.limits
    }

    fn preset(&self) -> Read<Preset, Self> {
        arguments::named("preset", self.get(CodeKey::Preset))
    }

    fn ring_size(&self) -> Read<RingSize, Self> {
        let size = |ring: &Bound<PyAny>| match ring.is_instance_of::<PyString>() {
            true => ring::size(ring),
            false => Ok(ring::resolve(ring, self.get(CodeKey::Modulus), self.limits)?.size()),
        };
        self.get(CodeKey::Ring).map(size).transpose()
    }

    fn modulus(&self, size: &RingSize) -> Read<Vec<Natural>, Self> {
        let read = |value| Ok(ring::coefficients(*size, value)?.wide_coefficients());
        self.get(CodeKey::Modulus).map(read).transpose()
    }

    fn count(&self, key: CodeKey) -> Read<usize, Self> {
        optional_count(key.name(), self.get(key))
    }

    fn spelled(&self, key: CodeKey) -> Read<String, Self> {
        let read = |value: &Bound<PyAny>| Ok(value.str().or_refuse_at(key.name())?.to_string());
        self.get(key).map(read).transpose()
    }

    fn switch(&self, key: CodeKey) -> Read<bool, Self> {
        arguments::switch(key.name(), self.get(key))
    }

    fn element(&self, key: CodeKey, ring: &GaloisRing) -> Read<Element, Self> {
        let power = self.text(key).and_then(|text| power_of_x(&text, ring));
        let read = |value| power.map_or_else(|| Reader(ring).element(&key.name(), value), Ok);
        self.get(key).map(read).transpose()
    }

    fn vector(&self, key: CodeKey, ring: &GaloisRing) -> Read<Vector, Self> {
        let read = |value| Ok(Reader(ring).vector(&key.name(), value)?.0);
        self.get(key).map(read).transpose()
    }

    fn points(&self, ring: &GaloisRing, length: Option<usize>) -> Read<Points, Self> {
        let Some(text) = self.text(CodeKey::Points) else {
            return Ok(self.vector(CodeKey::Points, ring)?.map(Points::Explicit));
        };
        match spelled_points(&text, ring, length).or_refuse()? {
            None => {
                refuse("points must be a list of elements, \"powers\", \"parties\" or \"subgroup\"")
            }
            points => Ok(points),
        }
    }
}

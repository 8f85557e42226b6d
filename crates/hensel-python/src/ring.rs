//! `GaloisRing`, and the ring that a function is given by name.

use hensel::ring::RingSize;
use hensel::{Limits, Natural, Polynomial, Vector};
use num_bigint::BigUint;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::arguments::{self, Given};
use crate::classes::{Element, GaloisRing};
use crate::error::{OrRefuse, refuse};
use crate::numbers::{big, characteristic};
use crate::package::foreign;
use crate::read::{Reader, polynomial_coefficients};
use crate::work;

/// The ring that these keys describe. A ring of another library brings its own modulus.
pub(crate) fn resolve(
    name: &Bound<PyAny>,
    modulus: Given,
    limits: Limits,
) -> PyResult<hensel::GaloisRing> {
    let py = name.py();
    let known = match name.cast::<GaloisRing>() {
        Ok(ring) => ring.get().0.clone(),
        Err(_) if name.is_instance_of::<PyString>() => {
            return build(py, size(name)?, modulus, limits);
        }
        Err(_) => {
            let keys = foreign(intern!(py, "ring_keys"), (name,))?;
            let (name, own): (Bound<PyAny>, Option<Bound<PyAny>>) = keys.extract()?;
            build(py, size(&name)?, own.as_ref(), limits)?
        }
    };
    if modulus.is_some() && build(py, known.size(), modulus, limits)? != known {
        return refuse("the ring has a modulus of its own, which differs from the one given");
    }
    Ok(known)
}

/// Like [`resolve`], for a function that takes no more than a ring.
pub(crate) fn of(name: &Bound<PyAny>) -> PyResult<hensel::GaloisRing> {
    resolve(name, None, Limits::default())
}

pub(crate) fn size(name: &Bound<PyAny>) -> PyResult<RingSize> {
    RingSize::parse_wide(&arguments::text("ring", name)?).or_refuse()
}

fn build(
    py: Python,
    size: RingSize,
    modulus: Given,
    limits: Limits,
) -> PyResult<hensel::GaloisRing> {
    let mut builder = hensel::GaloisRing::builder(size).max_work(limits.work());
    if let Some(modulus) = modulus {
        builder = builder.modulus(&coefficients(size, modulus)?.wide_coefficients());
    }
    work::run(py, work::UNKNOWN, move || builder.build().or_refuse())
}

/// The coefficients of the modulus, unless it is x and so goes without saying.
pub(crate) fn own_modulus(ring: &hensel::GaloisRing) -> Option<Vec<BigUint>> {
    let modulus = ring.wide_modulus();
    (modulus != [0u64, 1].map(Natural::from)).then(|| modulus.iter().map(big).collect())
}

/// A modulus as a vector over Z/p^a.
pub(crate) fn coefficients(size: RingSize, modulus: &Bound<PyAny>) -> PyResult<Vector> {
    let base = size
        .with_degree(1)
        .and_then(|base| hensel::GaloisRing::builder(base).build());
    let base = base.or_refuse()?;
    if modulus.is_instance_of::<PyString>() {
        let polynomial = Polynomial::parse(&base, &arguments::text("modulus", modulus)?);
        return Ok(polynomial.or_refuse_at("modulus")?.coefficients().clone());
    }
    // A polynomial of galois can also pass for an integer.
    if let Some(coefficients) = polynomial_coefficients(modulus)? {
        return Ok(Reader(&base).vector(&"modulus", &coefficients)?.0);
    }
    let Ok(mut rest) = modulus.extract::<BigUint>() else {
        return Ok(Reader(&base).vector(&"modulus", modulus)?.0);
    };
    let radix = characteristic(&base);
    let mut digits = Vec::new();
    for _ in 0..=size.degree() {
        digits.push(Natural::from_le_bytes(&(&rest % &radix).to_bytes_le()).or_refuse()?);
        rest /= &radix;
    }
    if rest != BigUint::ZERO {
        return refuse(format!("the modulus has a higher degree than {size}"));
    }
    Vector::from_wide_coefficients(&base, &digits).or_refuse()
}

#[pymethods]
impl GaloisRing {
    #[new]
    #[pyo3(signature = (name, modulus=None))]
    fn new(name: &Bound<PyAny>, modulus: Given) -> PyResult<Self> {
        resolve(name, modulus, Limits::default()).map(Self)
    }

    /// p.
    #[getter]
    fn prime(&self) -> BigUint {
        big(&self.0.wide_prime())
    }

    /// a, the number of base-p digits in a coefficient.
    #[getter]
    fn precision(&self) -> u32 {
        self.0.precision()
    }

    /// l, the number of coefficients in an element.
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// p^a.
    #[getter]
    fn characteristic(&self) -> BigUint {
        characteristic(&self.0)
    }

    /// The number of elements.
    #[getter]
    fn order(&self) -> BigUint {
        characteristic(&self.0).pow(self.0.degree() as u32)
    }

    /// The coefficients of h, constant term first.
    #[getter]
    fn modulus(&self) -> Vec<BigUint> {
        self.0.wide_modulus().iter().map(big).collect()
    }

    /// Whether a is 1.
    #[getter]
    fn is_field(&self) -> bool {
        self.0.is_field()
    }

    /// This ring modulo p^precision.
    ///
    /// >>> print(hc.GaloisRing("GR(2^64,8)").quotient(1))
    /// GR(2^1,8)
    fn quotient(&self, precision: &Bound<PyAny>) -> PyResult<Self> {
        let precision = arguments::count("precision", precision)?;
        self.0.quotient(precision).map(Self).or_refuse()
    }

    fn __call__(&self, value: &Bound<PyAny>) -> PyResult<Element> {
        Reader(&self.0).element(&"value", value).map(Element)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    pub(crate) fn __repr__(&self) -> String {
        match own_modulus(&self.0) {
            None => format!("GaloisRing('{}')", self.0),
            Some(modulus) => format!("GaloisRing('{}', modulus={modulus:?})", self.0),
        }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String, Vec<BigUint>)) {
        (py.get_type::<Self>(), (self.__str__(), self.modulus()))
    }
}

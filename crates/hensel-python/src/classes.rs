//! The two classes that the conversions know. Their methods are in `ring.rs` and `element.rs`.

use pyo3::prelude::*;

/// The Galois ring GR(p^a, l) = (Z/p^a)[x]/(h). Fields and Z/p^a are ordinary cases.
///
/// `name` is such as "GR(2^64,8)", "GF(2^61-1)", "Z/2^32" or "secp256k1", or a field of galois or
/// SageMath. `modulus` is h: its coefficients from the constant term up, text, or one integer whose
/// digits in base p^a they are. The default is the Conway polynomial, where the table has one.
///
/// >>> ring = hc.GaloisRing("GF(2^8)", modulus=0x11b)
/// >>> ring(0x53) * ring(0xca) == 1
/// True
#[pyclass(module = "hensel_codes", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub(crate) struct GaloisRing(pub(crate) hensel::GaloisRing);

/// An element of a ring, from an integer or a list of coefficients.
///
/// It has `+`, `-`, `*`, `/` and `**`, also with integers of a size below p^a.
///
/// >>> x = hc.Element("GR(2^8,2)", [0, 1])
/// >>> print((x + 3) ** 2)
/// 5*x + 8
/// >>> (1 / x).coefficients
/// [255, 255]
#[pyclass(module = "hensel_codes", frozen)]
pub(crate) struct Element(pub(crate) hensel::Element);

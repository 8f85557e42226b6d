//! How the user held some elements, so that the answer comes back the same way.

use std::slice;

use hensel::linalg::Matrix;
use hensel::{GaloisRing, Vector, Word};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList};
use pyo3::{IntoPyObjectExt, intern};

use crate::classes::{Array, Element};
use crate::error::OrRefuse;
use crate::exit::guarded;
use crate::numbers::{self, Wiped, copy_number};

/// How a list holds an element. In a list that mixes them, the last of these counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spelling {
    Integer,
    Coefficients,
    Element,
}

impl Spelling {
    /// One integer where that is customary: over a field, or for degree 1.
    pub(crate) fn usual(ring: &GaloisRing) -> Self {
        match ring.is_field() || ring.degree() == 1 {
            true => Self::Integer,
            false => Self::Coefficients,
        }
    }

    pub(crate) fn items<'py>(
        self,
        py: Python<'py>,
        vector: &Vector,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        match self {
            Self::Integer => numbers::integers(py, vector, false),
            Self::Coefficients => {
                let all = numbers::integers(py, vector, true)?;
                let elements = all.chunks(vector.ring().degree());
                elements.map(|one| one.into_bound_py_any(py)).collect()
            }
            Self::Element => vector
                .iter()
                .map(|one| Element(one).into_bound_py_any(py))
                .collect(),
        }
    }
}

pub(crate) enum Form {
    List(Spelling),
    Bytes,
    ByteArray,
    /// An `Array` of this package, over this ring.
    Own(GaloisRing),
    /// An array of another library, and the `Builder` of `_foreign.py` that makes more of them.
    Array(Py<PyAny>),
}

/// A list in the usual spelling.
pub(crate) fn list<'py>(py: Python<'py>, vector: &Vector) -> PyResult<Bound<'py, PyAny>> {
    Form::List(Spelling::usual(vector.ring())).vector(py, vector)
}

/// One element in the usual spelling.
pub(crate) fn single<'py>(
    py: Python<'py>,
    element: &hensel::Element,
) -> PyResult<Bound<'py, PyAny>> {
    list(py, &alone(element))?.get_item(0)
}

pub(crate) fn alone(element: &hensel::Element) -> Vector {
    let vector = Vector::from_elements(element.ring(), slice::from_ref(element));
    vector.expect("an element is in its own ring")
}

impl Form {
    pub(crate) fn vector<'py>(
        &self,
        py: Python<'py>,
        vector: &Vector,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.row(py, vector, &[])
    }

    pub(crate) fn word<'py>(&self, py: Python<'py>, word: &Word) -> PyResult<Bound<'py, PyAny>> {
        self.row(py, word.symbols(), word.erasures())
    }

    /// Rows of one length, as a list of them or as one array.
    pub(crate) fn table<'py>(
        &self,
        py: Python<'py>,
        rows: &[Word],
        length: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        if let Self::Array(builder) = self {
            let erased = rows.iter().enumerate().flat_map(|(index, row)| {
                row.erasures()
                    .iter()
                    .map(move |position| index * length + position)
            });
            let vectors = rows.iter().map(Word::symbols);
            return array(
                builder.bind(py),
                vectors,
                &[rows.len(), length],
                &Vec::from_iter(erased),
            );
        }
        if let Self::Own(ring) = self
            && rows.iter().all(|row| row.erasures().is_empty())
        {
            let rows = Vec::from_iter(rows.iter().map(|row| row.symbols().clone()));
            let matrix = Matrix::from_rows(ring, length, &rows).or_refuse()?;
            return Array::of_matrix(matrix).into_bound_py_any(py);
        }
        let rows: PyResult<Vec<_>> = rows.iter().map(|row| self.word(py, row)).collect();
        rows?.into_bound_py_any(py)
    }

    fn row<'py>(
        &self,
        py: Python<'py>,
        vector: &Vector,
        erased: &[usize],
    ) -> PyResult<Bound<'py, PyAny>> {
        let spelling = match self {
            Self::Array(builder) => {
                return array(
                    builder.bind(py),
                    [vector].into_iter(),
                    &[vector.len()],
                    erased,
                );
            }
            Self::List(spelling) => *spelling,
            // Neither an `Array` nor bytes have a way to show an erasure.
            Self::Own(_) if !erased.is_empty() => Spelling::Element,
            _ if !erased.is_empty() => Spelling::usual(vector.ring()),
            Self::Own(_) => return Array::of_vector(vector.clone()).into_bound_py_any(py),
            Self::Bytes => return Ok(PyBytes::new(py, &Wiped(vector.to_bytes())).into_any()),
            Self::ByteArray => {
                return Ok(PyByteArray::new(py, &Wiped(vector.to_bytes())).into_any());
            }
        };
        let list = PyList::new(py, spelling.items(py, vector)?)?;
        for &position in erased {
            list.set_item(position, py.None())?;
        }
        Ok(list.into_any())
    }
}

/// Hands the builder its items as raw memory, or as a flat list if they have no fixed size.
pub(crate) fn array<'a, 'py>(
    builder: &Bound<'py, PyAny>,
    vectors: impl Iterator<Item = &'a Vector>,
    shape: &[usize],
    erased: &[usize],
) -> PyResult<Bound<'py, PyAny>> {
    let py = builder.py();
    let item_bytes = guarded(py, || builder.getattr(intern!(py, "item_bytes")));
    let item_bytes: usize = item_bytes?.extract()?;
    let as_coefficients = builder
        .getattr(intern!(py, "has_coefficients"))?
        .extract()?;
    let mut items = Vec::new();
    let mut memory = Vec::new();
    for vector in vectors {
        if item_bytes == 0 {
            items.extend(numbers::integers(py, vector, as_coefficients)?);
            continue;
        }
        let (numbers, size) = numbers::unpack(vector, as_coefficients);
        if size == item_bytes {
            memory.extend_from_slice(&numbers);
            continue;
        }
        let start = memory.len();
        memory.resize(start + numbers.len() / size * item_bytes, 0);
        let places = memory[start..].chunks_mut(item_bytes);
        places
            .zip(numbers.chunks(size))
            .for_each(|(place, number)| copy_number(place, number));
    }
    guarded(py, || match item_bytes {
        0 => builder.call1((items, shape, erased)),
        _ => builder.call1((PyByteArray::new(py, &memory), shape, erased)),
    })
}

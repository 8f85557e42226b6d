//! Elements, rows of them and tables of rows, from whatever the user holds.
//!
//! No message shows a value, which may be a secret.

use std::fmt::{self, Display};
use std::sync::Arc;

use hensel::{GaloisRing, Polynomial, Vector, Word, linalg};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyList, PyTuple};

use crate::classes::{self, Array, Element};
use crate::error::{OrRefuse, located, refuse};
use crate::form::{Form, Spelling};
use crate::numbers::{self, Integer, Packer, Wiped};
use crate::package::foreign;

/// The most rows of a table.
const MAX_ROWS: usize = 1 << 26;

/// Such as `words[3][17]`.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a, I = usize>(pub(crate) &'a dyn Display, pub(crate) I);

impl<I: Display> Display for Item<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.0, self.1)
    }
}

/// The `Elements` of `_foreign.py`.
#[derive(FromPyObject)]
struct Elements<'py> {
    /// Raw memory, or a list of rows if `item_bytes` is 0.
    items: Bound<'py, PyAny>,
    item_bytes: usize,
    is_signed: bool,
    shape: Vec<usize>,
    /// Ascending indices among all the elements.
    erased: Vec<usize>,
    builder: Py<PyAny>,
}

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub(crate) &'a GaloisRing);

impl Reader<'_> {
    pub(crate) fn element(
        self,
        place: &dyn Display,
        value: &Bound<PyAny>,
    ) -> PyResult<hensel::Element> {
        let mut packer = Packer::new(self.0, 1)?;
        self.set(&mut packer, 0, place, value)?;
        Ok(packer.finish()?.get(0).expect("there is one element"))
    }

    /// A row with no erasure.
    pub(crate) fn vector(
        self,
        place: &dyn Display,
        value: &Bound<PyAny>,
    ) -> PyResult<(Vector, Form)> {
        let (row, form) = self.word(place, value)?;
        Ok((whole(place, row)?, form))
    }

    /// A polynomial of any library, or a row of coefficients with the constant term first.
    pub(crate) fn polynomial(
        self,
        place: &dyn Display,
        value: &Bound<PyAny>,
    ) -> PyResult<Polynomial> {
        let coefficients = polynomial_coefficients(value)?;
        let (coefficients, _) = self.vector(place, coefficients.as_ref().unwrap_or(value))?;
        Ok(Polynomial::new(coefficients))
    }

    pub(crate) fn word(self, place: &dyn Display, value: &Bound<PyAny>) -> PyResult<(Word, Form)> {
        let from_bytes = |bytes: &[u8]| Vector::from_bytes(self.0, bytes).or_refuse_at(place);
        if let Ok(bytes) = value.cast::<PyBytes>() {
            return Ok((from_bytes(bytes.as_bytes())?.into(), Form::Bytes));
        }
        if let Ok(bytes) = value.cast::<PyByteArray>() {
            return Ok((from_bytes(&Wiped(bytes.to_vec()))?.into(), Form::ByteArray));
        }
        if let Some(array) = self.own_array(place, value, 1)? {
            return Ok((array.elements().clone().into(), Form::Own(self.0.clone())));
        }
        let value = self.collection(place, value, 1)?;
        if value.is_instance_of::<PyBytes>() {
            return self.word(place, &value);
        }
        if is_plain(&value) {
            let (word, spelling) = self.items(place, &value)?;
            return Ok((word, Form::List(spelling)));
        }
        let (mut rows, form) = self.array(place, value.extract()?, 1)?;
        Ok((rows.remove(0), form))
    }

    /// Rows of any lengths, in the form of the first.
    pub(crate) fn table(
        self,
        place: &dyn Display,
        value: &Bound<PyAny>,
    ) -> PyResult<(Vec<Word>, Form)> {
        if let Some(array) = self.own_array(place, value, 2)? {
            let matrix = array.to_matrix().or_refuse_at(place)?;
            let rows = (0..matrix.rows()).filter_map(|index| matrix.row(index));
            return Ok((rows.map(Word::new).collect(), Form::Own(self.0.clone())));
        }
        let value = self.collection(place, value, 2)?;
        if !is_plain(&value) {
            return self.array(place, value.extract()?, 2);
        }
        let mut rows = Vec::new();
        let mut first = None;
        let mut elements = 0;
        for (index, row) in value.try_iter()?.enumerate() {
            let (row, form) = self.word(&Item(place, index), &row?)?;
            elements += row.symbols().len();
            numbers::room(self.0, elements)?;
            value.py().check_signals()?;
            rows.push(row);
            first.get_or_insert(form);
        }
        Ok((rows, first.unwrap_or(Form::List(Spelling::usual(self.0)))))
    }

    /// The value, if it is an `Array`. That must be over this ring, and have `rank` axes.
    fn own_array(
        self,
        place: &dyn Display,
        value: &Bound<PyAny>,
        rank: usize,
    ) -> PyResult<Option<Arc<linalg::Array>>> {
        let Ok(array) = value.cast::<Array>().map(|array| array.get().inner()) else {
            return Ok(None);
        };
        if array.ring() != self.0 {
            let [theirs, ours] = [array.ring(), self.0].map(describe);
            return refuse(format!("{place} is over {theirs}, not over {ours}"));
        }
        match array.shape() {
            shape if shape.len() == rank => Ok(Some(array)),
            shape => refuse(format!(
                "{place} has shape {shape:?}, but must have {}",
                if rank == 1 { "one axis" } else { "two axes" }
            )),
        }
    }

    /// A list, a tuple, bytes for a row, or [`Elements`] with `rank` indices to an element.
    fn collection<'py>(
        self,
        place: &dyn Display,
        value: &Bound<'py, PyAny>,
        rank: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        if is_plain(value) {
            return Ok(value.clone());
        }
        let ring = classes::GaloisRing(self.0.clone());
        let found = foreign(intern!(value.py(), "collection"), (value, ring, rank));
        located(value.py(), place, found)
    }

    fn items(self, place: &dyn Display, items: &Bound<PyAny>) -> PyResult<(Word, Spelling)> {
        let length = items.len()?;
        let mut packer = Packer::new(self.0, length)?;
        let mut spelling = Spelling::usual(self.0);
        let mut erased = Vec::new();
        for index in 0..length {
            let item = items.get_item(index)?;
            if item.is_none() {
                erased.push(index);
            } else {
                spelling =
                    spelling.max(self.set(&mut packer, index, &Item(place, index), &item)?);
            }
        }
        Ok((
            Word::with_erasures(packer.finish()?, &erased).or_refuse()?,
            spelling,
        ))
    }

    fn set(
        self,
        packer: &mut Packer,
        index: usize,
        place: &dyn Display,
        value: &Bound<PyAny>,
    ) -> PyResult<Spelling> {
        let ring = self.0;
        if value.is_instance_of::<PyInt>() {
            let fits =
                packer.wide_integer(index, value) || packer.integer(index, Integer::of(value)?);
            return if fits {
                Ok(Spelling::Integer)
            } else {
                self.no_element(place)
            };
        }
        if let Ok(element) = value.cast::<Element>() {
            let element = &element.get().0;
            if element.ring() != ring {
                let [theirs, ours] = [element.ring(), ring].map(describe);
                return refuse(format!("{place} is in {theirs}, not in {ours}"));
            }
            packer.element(index, element);
            return Ok(Spelling::Element);
        }
        if !is_plain(value) {
            let arguments = (value, classes::GaloisRing(ring.clone()));
            let plain = foreign(intern!(value.py(), "element"), arguments);
            return self.set(packer, index, place, &located(value.py(), place, plain)?);
        }
        let length = value.len()?;
        if length > ring.degree() {
            let degree = ring.degree();
            return refuse(format!(
                "{place} has {length} coefficients, but {ring} has degree {degree}"
            ));
        }
        for power in 0..length {
            let place = Item(place, power);
            let mut coefficient = value.get_item(power)?;
            if !coefficient.is_instance_of::<PyInt>() {
                let arguments = (coefficient, classes::GaloisRing(ring.clone()));
                let plain = foreign(intern!(value.py(), "coefficient"), arguments);
                coefficient = located(value.py(), &place, plain)?;
            }
            if !packer.coefficient(index, power, Integer::of(&coefficient)?) {
                return self.no_coefficient(&place);
            }
        }
        Ok(Spelling::Coefficients)
    }

    fn array(
        self,
        place: &dyn Display,
        array: Elements,
        rank: usize,
    ) -> PyResult<(Vec<Word>, Form)> {
        let count = if rank == 2 { array.shape[0] } else { 1 };
        let length = array.shape[rank - 1];
        if count > MAX_ROWS {
            return refuse(format!(
                "{place} has {count} rows, but the most is {MAX_ROWS}"
            ));
        }
        numbers::room(self.0, count.saturating_mul(length))?;
        let mut erased = array.erased.iter().peekable();
        let mut rows = Vec::with_capacity(count);
        for index in 0..count {
            let in_table = Item(place, index);
            let place = if rank == 2 { &in_table } else { place };
            let mut row = match array.items.cast::<PyBytes>() {
                Ok(memory) => {
                    let memory = memory.as_bytes();
                    let size = memory.len() / count;
                    self.memory(place, &memory[index * size..][..size], &array, rank)?
                        .into()
                }
                Err(_) => self.items(place, &array.items.get_item(index)?)?.0,
            };
            let start = index * length;
            let mut positions = Vec::new();
            while let Some(at) = erased.next_if(|&&at| at < start + length) {
                positions.push(at - start);
            }
            if !positions.is_empty() {
                row = erase(row, &positions)?;
            }
            rows.push(row);
        }
        Ok((rows, Form::Array(array.builder)))
    }

    /// One row of an array of machine integers.
    fn memory(
        self,
        place: &dyn Display,
        memory: &[u8],
        array: &Elements,
        rank: usize,
    ) -> PyResult<Vector> {
        let each = array.shape.get(rank).copied();
        if !array.is_signed
            && Packer::matches(self.0, array.item_bytes, each.unwrap_or(1))
            && each.is_none_or(|each| each == self.0.degree())
            && let Ok(vector) = Vector::from_le_bytes(self.0, memory)
        {
            return Ok(vector);
        }
        let mut packer = Packer::new(self.0, array.shape[rank - 1])?;
        for (at, item) in memory.chunks_exact(array.item_bytes).enumerate() {
            let item = Integer::of_item(item, array.is_signed);
            // In an array of signed bytes, −1 more likely stands for 255 than for 1.
            let is_signed_bits = matches!(item, Integer::Other(_)) && numbers::is_binary(self.0);
            if let Some(each) = each {
                if !packer.coefficient(at / each, at % each, item) {
                    return self.no_coefficient(&Item(&Item(place, at / each), at % each));
                }
            } else if is_signed_bits || !packer.integer(at, item) {
                return self.no_element(&Item(place, at));
            }
        }
        packer.finish()
    }

    fn no_element<T>(self, place: &dyn Display) -> PyResult<T> {
        let ring = self.0;
        let digits = ring.precision() as usize * ring.degree();
        let order = power(ring, digits);
        refuse(format!(
            "{place} is out of range: the elements of {ring} are numbered below {order}"
        ))
    }

    fn no_coefficient<T>(self, place: &dyn Display) -> PyResult<T> {
        let ring = self.0;
        let base = power(ring, ring.precision() as usize);
        refuse(format!(
            "{place} is out of range: the coefficients of {ring} are below {base}"
        ))
    }
}

/// The coefficients, constant term first, if the value is a polynomial of any library.
pub(crate) fn polynomial_coefficients<'py>(
    value: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    if is_plain(value) || value.is_instance_of::<PyBytes>() || value.is_instance_of::<Array>() {
        return Ok(None);
    }
    let coefficients = foreign(intern!(value.py(), "polynomial_coefficients"), (value,))?;
    Ok((!coefficients.is_none()).then_some(coefficients))
}

/// The symbols of a row that may have no erasure.
fn whole(place: &dyn Display, row: Word) -> PyResult<Vector> {
    match row.erasures() {
        [] => Ok(row.into_symbols()),
        [first, ..] => refuse(format!(
            "{place}[{first}] is missing, but only a word has erasures"
        )),
    }
}

pub(crate) fn whole_rows(place: &dyn Display, rows: Vec<Word>) -> PyResult<Vec<Vector>> {
    let rows = rows.into_iter().enumerate();
    rows.map(|(index, row)| whole(&Item(place, index), row))
        .collect()
}

/// The word with these erasures besides its own.
pub(crate) fn erase(word: Word, positions: &[usize]) -> PyResult<Word> {
    let all = [word.erasures(), positions].concat();
    Word::with_erasures(word.into_symbols(), &all).or_refuse()
}

/// A ring's name with its modulus.
pub(crate) fn describe(ring: &GaloisRing) -> String {
    match ring.degree() {
        1 => ring.to_string(),
        _ => format!("{ring} with modulus {:?}", ring.wide_modulus()),
    }
}

fn power(ring: &GaloisRing, exponent: usize) -> String {
    match exponent {
        1 => ring.wide_prime().to_string(),
        _ => format!("{}^{exponent}", ring.wide_prime()),
    }
}

fn is_plain(value: &Bound<PyAny>) -> bool {
    value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>()
}

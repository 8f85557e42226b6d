//! `smith_form`.

use hensel::Word;
use hensel::linalg::Matrix;
use pyo3::intern;
use pyo3::prelude::*;

use crate::error::OrRefuse;
use crate::package::record;
use crate::read::{self, Reader};
use crate::{ring, work};

/// Invertible matrices with left @ matrix @ right = diagonal, each held as `matrix` is.
///
/// The diagonal has p^v for each of the `valuations`, and then zeros.
///
/// >>> hc.smith_form("Z/8", [[1, 2], [3, 2]]).diagonal
/// [[1, 0], [0, 4]]
#[pyfunction]
pub(crate) fn smith_form<'py>(
    ring: &Bound<'py, PyAny>,
    matrix: &Bound<PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = ring.py();
    let ring = ring::of(ring)?;
    let (rows, form) = Reader(&ring).table(&"matrix", matrix)?;
    let rows = read::whole_rows(&"matrix", rows)?;
    let columns = rows.first().map_or(0, |row| row.len());
    let matrix = Matrix::from_rows(&ring, columns, &rows).or_refuse()?;
    let smith = work::run(py, work::UNKNOWN, move || matrix.smith_form().or_refuse())?;
    let held = |matrix: &Matrix| {
        let rows = (0..matrix.rows()).filter_map(|index| matrix.row(index));
        form.table(py, &Vec::from_iter(rows.map(Word::new)), matrix.columns())
    };
    let fields = (
        held(smith.left())?,
        held(smith.diagonal())?,
        held(smith.right())?,
        smith.valuations(),
    );
    record(intern!(py, "SmithForm"), fields)
}

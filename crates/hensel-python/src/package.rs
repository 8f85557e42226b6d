//! The half of the package that is written in Python.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyString;

/// Builds one of the records that the package exports, such as those of `_results.py`.
pub(crate) fn record<'py>(
    class: &Bound<'py, PyString>,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    module(class.py(), &MODULE, "hensel_codes")?.call_method1(class, fields)
}

/// Calls a function of `_foreign.py`, which knows NumPy, galois and SageMath.
pub(crate) fn foreign<'py>(
    function: &Bound<'py, PyString>,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    module(function.py(), &MODULE, "hensel_codes._foreign")?.call_method1(function, arguments)
}

fn module<'py>(
    py: Python<'py>,
    cell: &'py PyOnceLock<Py<PyModule>>,
    name: &str,
) -> PyResult<&'py Bound<'py, PyModule>> {
    let module = cell.get_or_try_init(py, || py.import(name).map(Bound::unbind))?;
    Ok(module.bind(py))
}

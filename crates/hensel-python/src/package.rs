//! The half of the package that is written in Python.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyString;

use crate::exit::guarded;

/// Defines a function that calls any function of one Python module, which it imports on first use.
macro_rules! calls {
    ($(#[$doc:meta])* $name:ident, $module:literal) => {
        $(#[$doc])*
        pub(crate) fn $name<'py>(
            function: &Bound<'py, PyString>,
            arguments: impl PyCallArgs<'py>,
        ) -> PyResult<Bound<'py, PyAny>> {
            static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
            let py = function.py();
            guarded(py, || {
                let module = MODULE.get_or_try_init(py, || py.import($module).map(Bound::unbind))?;
                module.bind(py).call_method1(function, arguments)
            })
        }
    };
}

calls! {
    /// Builds one of the records that the package exports, such as those of `_results.py`.
    record, "hensel_codes"
}
calls! {
    /// Calls a function of `_foreign.py`, which knows NumPy, pandas, galois and SageMath.
    foreign, "hensel_codes._foreign"
}
calls! {
    /// Calls a function of `_arrays.py`, which converts to and from `Array`.
    arrays, "hensel_codes._arrays"
}
calls! {
    /// Calls a function of `_indexing.py`, which reads indices, shapes and axes.
    indexing, "hensel_codes._indexing"
}
calls! {
    /// Calls a function of `_soft.py`, which reads soft values.
    soft, "hensel_codes._soft"
}
calls! {
    /// Calls a function of Python's `secrets`.
    secrets, "secrets"
}
calls! {
    /// Calls a function of Python's `fractions`.
    fractions, "fractions"
}
calls! {
    /// Calls a function of `_stream.py`.
    streams, "hensel_codes._stream"
}

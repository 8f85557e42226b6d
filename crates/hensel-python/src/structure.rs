//! The matrices and syndromes of a `Code`, the codes that derive from it, and a step of FRI.

use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::classes::Array;
use crate::code::Code;
use crate::error::OrRefuse;
use crate::polynomial::Polynomial;
use crate::{form, work};

impl Code {
    /// Runs a job that may take any time.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(&hensel::Code) -> Result<T, hensel::Error> + Send + 'static,
    ) -> PyResult<T> {
        let code = self.inner.clone();
        work::run(py, work::UNKNOWN, move || job(&code).or_refuse())
    }
}

fn arity_of(arity: Given) -> PyResult<usize> {
    Ok(arguments::optional_count("arity", arity)?.unwrap_or(2))
}

#[pymethods]
impl Code {
    /// The k by n matrix G with codeword = message @ G.
    ///
    /// With a basis, both matrices act on the elements that the symbols stand for.
    ///
    /// >>> hc.Code("GF(5)", n=4, k=2).generator_matrix().tolist()
    /// [[1, 1, 1, 1], [1, 2, 4, 3]]
    fn generator_matrix(&self, py: Python) -> PyResult<Array> {
        self.run(py, hensel::Code::generator_matrix)
            .map(Array::of_matrix)
    }

    /// The n - k by n matrix H with H @ word = syndromes.
    fn parity_check_matrix(&self, py: Python) -> PyResult<Array> {
        self.run(py, hensel::Code::parity_check_matrix)
            .map(Array::of_matrix)
    }

    /// One element for each surviving symbol beyond k. All are zero exactly for a codeword.
    ///
    /// >>> code = hc.Code("GF(5)", n=4, k=2)
    /// >>> code.syndromes([1, 2, 4, 3]), code.syndromes([1, 2, 4, None])
    /// ([0, 0], [0])
    #[pyo3(signature = (word, *, erasures=None))]
    fn syndromes<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        erasures: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = word.py();
        let (word, form) = self.word(word, erasures)?;
        form.vector(
            py,
            &self.compute(py, 1, move |code| code.syndromes(&word).or_refuse())?,
        )
    }

    /// The code of dimension n - k whose generator matrix is this one's parity-check matrix.
    fn dual(&self, py: Python) -> PyResult<Self> {
        Ok(Self::of(self.run(py, hensel::Code::dual)?, self.limits))
    }

    /// The code whose words are those of this one without the symbols at these positions.
    ///
    /// A message keeps its meaning, unless the code is systematic and loses a message position. A
    /// folded code can lose only whole blocks at its end.
    ///
    /// >>> hc.Code("GF(5)", n=4, k=2).punctured([1]).encode([0, 1])
    /// [1, 4, 3]
    fn punctured(&self, positions: &Bound<PyAny>) -> PyResult<Self> {
        let removed = arguments::positions("positions", Some(positions), self.inner.length())?;
        let code = self.run(positions.py(), move |code| code.punctured(&removed))?;
        Ok(Self::of(code, self.limits))
    }

    /// The polynomial that a message stands for.
    ///
    /// Its coefficients are the message, unless the code is systematic or has a basis.
    fn polynomial(&self, message: &Bound<PyAny>) -> PyResult<Polynomial> {
        let py = message.py();
        let (message, _) = self.reader().vector(&"message", message)?;
        let coefficients =
            self.compute(py, 1, move |code| code.polynomial(&message).or_refuse())?;
        Ok(Polynomial(hensel::Polynomial::new(coefficients)))
    }

    /// The message that stands for a polynomial of at most k terms, as a list.
    fn message<'py>(&self, polynomial: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = polynomial.py();
        let polynomial = self.reader().polynomial(&"polynomial", polynomial)?;
        let job = move |code: &hensel::Code| code.message(polynomial.coefficients()).or_refuse();
        form::list(py, &self.compute(py, 1, job)?)
    }

    /// One folding step of FRI: from the values of f(X) = sum(X^j * f_j(X^arity)), those of
    /// sum(challenge^j * f_j), which are a word of `fri_code(arity)`.
    ///
    /// The points must be a subgroup, and the arity, 2 by default, must divide n. The word need not
    /// be a codeword. Symbol i of the answer comes from the positions that are i modulo n / arity,
    /// and is erased if one of them is.
    ///
    /// >>> code = hc.Code("GF(13)", n=12, k=4, points="subgroup")
    /// >>> code.fri_fold(code.encode([1, 2, 3, 0]), 5) == code.fri_code().encode([1 + 2 * 5, 3])
    /// True
    #[pyo3(signature = (word, challenge, arity=None))]
    fn fri_fold<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        challenge: &Bound<PyAny>,
        arity: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, arity) = (word.py(), arity_of(arity)?);
        let (word, form) = self.word(word, None)?;
        let challenge = self.reader().element(&"challenge", challenge)?;
        let job = move |code: &hensel::Code| code.fri_fold(&word, &challenge, arity).or_refuse();
        form.word(py, &self.compute(py, 1, job)?)
    }

    /// The code that `fri_fold` maps this one into, with n and k divided by the arity, k rounded up.
    #[pyo3(signature = (arity=None))]
    fn fri_code(&self, py: Python, arity: Given) -> PyResult<Self> {
        let arity = arity_of(arity)?;
        Ok(Self::of(
            self.run(py, move |code| code.fri_code(arity))?,
            self.limits,
        ))
    }
}

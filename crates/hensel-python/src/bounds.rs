//! The list-size bounds, the radii that they hold within, and the objects of their proofs.

use hensel::Vector;
use hensel::verify::{self, Folding, Fraction, bounds};
use pyo3::intern;
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::code::Code;
use crate::error::OrRefuse;
use crate::form::Form;
use crate::package::record;
use crate::polynomial::Polynomial;
use crate::read;
use crate::verify::{check, fraction};

type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// The least fold that decodes a share 1 - rate - gap of the blocks, with the least window for it.
///
/// Each argument is a `Fraction`, a float, which counts as it prints, or text such as "1/4".
///
/// >>> hc.least_folding("1/2", 0.1)
/// Folding(fold=76, window=7, radius=Fraction(2, 5), johnson_suffices=False)
#[pyfunction]
pub(crate) fn least_folding<'py>(rate: &Bound<'py, PyAny>, gap: &Bound<PyAny>) -> Answer<'py> {
    let py = rate.py();
    let exact = |name, value: &Bound<PyAny>| -> PyResult<Fraction> {
        let text = value.str().or_refuse_at(name)?;
        text.to_string_lossy().parse().or_refuse_at(name)
    };
    let folding = Folding::least(&exact("rate", rate)?, &exact("gap", gap)?).or_refuse()?;
    let radius = fraction(py, folding.radius())?;
    let fields = (
        folding.fold(),
        folding.window(),
        radius,
        folding.johnson_suffices(),
    );
    record(intern!(py, "Folding"), fields)
}

impl Code {
    /// Runs a function of the library on a list of messages.
    fn on_messages<T: Send + 'static>(
        &self,
        messages: &Bound<PyAny>,
        function: fn(&hensel::Code, &[Vector]) -> Result<T, hensel::Error>,
    ) -> PyResult<(T, Form)> {
        let (rows, form) = self.reader().table(&"messages", messages)?;
        let rows = read::whole_rows(&"messages", rows)?;
        Ok((
            self.run(messages.py(), move |code| function(code, &rows))?,
            form,
        ))
    }
}

#[pymethods]
impl Code {
    /// The bounds on the size of a list at a radius, for a word with `erasures` erased blocks.
    ///
    /// `rank` is that of an affine free module that is known to hold the list.
    ///
    /// >>> hc.Code("GR(2^64,8)", n=255, k=64).list_bounds(115).best
    /// 5
    #[pyo3(signature = (radius=None, *, rank=None, erasures=None))]
    fn list_bounds<'py>(
        &self,
        py: Python<'py>,
        radius: Given,
        rank: Given,
        erasures: Given,
    ) -> Answer<'py> {
        let reach = &self.reach(erasures)?;
        let radius = arguments::fixed_radius(reach, radius)?;
        let rank = arguments::optional_count("rank", rank)?;
        let fields = (
            bounds::list_bound(reach, radius),
            bounds::johnson(reach, radius),
            bounds::quadratic(reach, radius),
            bounds::folded(reach, radius),
            bounds::line(reach, radius),
            rank.and_then(|rank| bounds::module(reach, radius, rank)),
        );
        record(intern!(py, "ListBounds"), fields)
    }

    /// The largest radius that Guruswami-Sudan reaches with this multiplicity, or `None`.
    #[pyo3(signature = (multiplicity, *, erasures=None))]
    fn radius_at_multiplicity(
        &self,
        multiplicity: &Bound<PyAny>,
        erasures: Given,
    ) -> PyResult<Option<usize>> {
        let multiplicity = arguments::count("multiplicity", multiplicity)?;
        Ok(self.reach(erasures)?.radius_at_multiplicity(multiplicity))
    }

    /// The largest radius that the folded decoder reaches with this window, or `None`.
    #[pyo3(signature = (window, *, erasures=None))]
    fn radius_at_window(&self, window: &Bound<PyAny>, erasures: Given) -> PyResult<Option<usize>> {
        let window = arguments::count("window", window)?;
        Ok(self.reach(erasures)?.radius_at_window(window))
    }

    /// The radius b/(b + 1) * (N - k/(m - b + 1)) within which a list has at most b entries.
    ///
    /// It is a `Fraction`, or `None` unless the window b is from 1 to the fold m.
    #[pyo3(signature = (window, *, erasures=None))]
    fn folded_radius<'py>(
        &self,
        window: &Bound<'py, PyAny>,
        erasures: Given,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let radius =
            bounds::folded_radius(&self.reach(erasures)?, arguments::count("window", window)?);
        radius
            .map(|radius| fraction(window.py(), &radius))
            .transpose()
    }

    /// The folded Wronskian det(f_j(gamma^i X)) modulo p of the polynomials of these messages.
    ///
    /// It is zero exactly if they are dependent over the ring.
    fn wronskian(&self, messages: &Bound<PyAny>) -> PyResult<Polynomial> {
        Ok(Polynomial(self.on_messages(messages, verify::wronskian)?.0))
    }

    /// For each block, the McCoy rank of the matrix of these messages' symbols there.
    fn block_ranks(&self, messages: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        Ok(self.on_messages(messages, verify::block_ranks)?.0)
    }

    /// The `Check` that s independent messages lose a rank of at most sk/(m - s + 1) on all blocks.
    ///
    /// It is `None` unless they are independent, and s is from 1 to the fold m.
    fn rank_inequality<'py>(
        &self,
        messages: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (found, _) = self.on_messages(messages, verify::rank_inequality)?;
        found.map(|found| check(messages.py(), &found)).transpose()
    }

    /// The word that has, in each block, the value that most of these messages' codewords have.
    fn plurality_word<'py>(&self, messages: &Bound<'py, PyAny>) -> Answer<'py> {
        let (word, form) = self.on_messages(messages, verify::plurality_word)?;
        form.word(messages.py(), &word)
    }

    /// The `Check` that L + 1 distinct codewords are on average past `folded_radius(L)` from their
    /// plurality word. It is `None` unless L is from 1 to the fold.
    fn average_radius<'py>(
        &self,
        messages: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (found, _) = self.on_messages(messages, verify::average_radius)?;
        found.map(|found| check(messages.py(), &found)).transpose()
    }
}

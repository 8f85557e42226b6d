//! One folding step of FRI, on a code whose points are a subgroup.
//!
//! For an arity m that divides n, write the polynomial of a word as f(X) = Σ X^j·f_j(X^m) over j < m.
//! Folding with the challenge r gives the values of Σ r^j·f_j at the n/m powers of γ^m. Value i
//! depends only on the m symbols at the positions i, i + n/m, i + 2n/m, …, whose points have the same
//! m-th power. This has nothing to do with the blocks of a folded Reed–Solomon code.

use crate::Error;
use crate::code::Code;
use crate::limits::Limits;
use crate::options::{Options, Points, invalid};
use crate::word::Word;
use hensel_arith::{Buf, Span};
use hensel_dense::matrix_product;
use hensel_ring::internal::Wraps;
use hensel_ring::{Element, Vector};

/// Up to this arity, m products for each symbol cost less than two transforms.
const MAX_DIRECT_ARITY: usize = 8;

impl Code {
    /// The code that [`fri_fold`](Self::fri_fold) maps this one into. It has length n/`arity` and
    /// dimension ⌈k/`arity`⌉, its points are the powers of γ^`arity`, and its messages are polynomials.
    pub fn fri_code(&self, arity: usize) -> Result<Self, Error> {
        let gamma = self.subgroup_generator(arity)?.pow(arity as u128);
        let (length, dimension) = (self.length() / arity, self.dimension().div_ceil(arity));
        let options = Options {
            points: Points::Subgroup,
            gamma: Some(gamma),
            ..Options::new(self.ring(), length, dimension)
        };
        options.into_code(&Limits::NONE)
    }

    /// One folding step of FRI: from the values of f(X) = Σ X^j·f_j(X^`arity`), those of
    /// Σ `challenge`^j·f_j at the points of the [`fri_code`](Self::fri_code).
    ///
    /// The word need not be a codeword. Its multipliers and basis are removed first. Symbol i of the
    /// answer comes from the positions that are i modulo n/`arity`, and is erased if one of them is.
    /// The points must be a subgroup, and `arity` must divide n.
    ///
    /// ```
    /// use hensel_code::{Code, Points, Vector};
    ///
    /// let ring = "Z/13^2".parse()?;
    /// let code = Code::builder(&ring, 12, 6).points(Points::Subgroup).build()?;
    /// let word = code.encode(&Vector::from_u64s(&ring, &[1, 2, 3, 4, 0, 1])?)?;
    /// let folded = code.fri_fold(&word, &ring.element(&[5])?, 3)?;
    /// // 1 + 2·5 + 3·25 and 4 + 0·5 + 1·25.
    /// assert_eq!(folded, code.fri_code(3)?.encode(&Vector::from_u64s(&ring, &[86, 29])?)?);
    /// # Ok::<(), hensel_code::Error>(())
    /// ```
    pub fn fri_fold(&self, word: &Word, challenge: &Element, arity: usize) -> Result<Word, Error> {
        self.subgroup_generator(arity)?;
        self.ring().require(challenge.ring())?;
        self.surviving_blocks([word])?;
        let symbols = word.symbols().buf().span();
        let values = self.values_of(symbols);
        let values = values.as_ref().map_or(symbols, Buf::span);
        let folded = match arity <= MAX_DIRECT_ARITY {
            true => self.fold_values(values, challenge.buf(), arity),
            false => self.fold_coefficients(values, challenge.buf(), arity)?,
        };
        let erasures = Vec::from_iter(word.erasures().iter().map(|at| at % folded.len()));
        Word::with_erasures(Vector::wrap(self.ring(), folded), &erasures)
    }

    /// With ζ = γ^(n/m) and x = γ^i, x^j·f_j(x^m) is the mean of ζ^(−tj)·f(ζ^t·x) over t < m. Horner's
    /// rule in r/x joins these.
    fn fold_values(&self, values: Span<'_>, challenge: &Buf, arity: usize) -> Buf {
        let (ops, points, n) = (self.ops(), self.domain().points(), self.length());
        let length = n / arity;
        let inverse_points =
            |count, step| points.gather((0..count).map(|i| (n - i * step % n) % n));
        let share = ops.inverse(&ops.integer(arity as u128));
        let share = share.expect("the order of a subgroup is a unit");
        let ratios = ops.mul(challenge, &inverse_points(length, 1));
        let mut folded = ops.zeros(length);
        for power in (0..arity).rev() {
            if power + 1 < arity {
                folded = ops.mul(&ratios, &folded);
            }
            let weights = ops.mul(&share, &inverse_points(arity, power * length));
            ops.add_combination(folded.span_mut(), weights.span(), values);
        }
        folded
    }

    /// Interpolates f, combines each m neighbouring coefficients, and evaluates the result.
    fn fold_coefficients(
        &self,
        values: Span<'_>,
        challenge: &Buf,
        arity: usize,
    ) -> Result<Buf, Error> {
        let (ops, n) = (self.ops(), self.length());
        let length = n / arity;
        let coefficients = self.domain().interpolate(self.all_points(), values);
        let coefficients = coefficients.span().resized(n);
        let powers = ops.powers(challenge, arity);
        let folded = matrix_product(ops, coefficients.span(), powers.span(), [length, arity, 1]);
        Ok(self
            .fri_code(arity)?
            .domain()
            .evaluate(folded.span(), length))
    }

    /// The ratio of the points, if they are a subgroup that can be folded with this arity.
    fn subgroup_generator(&self, arity: usize) -> Result<Element, Error> {
        let (ring, n) = (self.ring(), self.length());
        let ratio = self
            .domain()
            .ratio()
            .map(|x| Element::wrap(ring, x.clone()));
        match ratio.filter(|ratio| ratio.pow(n as u128) == ring.one()) {
            None => invalid(
                "a step of FRI needs a code with subgroup points, in their usual order".into(),
            ),
            Some(_) if self.fold() > 1 => invalid("a step of FRI needs a code with fold 1".into()),
            Some(_) if arity == 0 || !n.is_multiple_of(arity) => invalid(format!(
                "arity is {arity}, but it must divide n, which is {n}"
            )),
            Some(ratio) => Ok(ratio),
        }
    }
}

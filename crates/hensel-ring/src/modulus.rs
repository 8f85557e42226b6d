//! The default modulus, and the test that a modulus is irreducible.

use crate::generated::conway::CONWAY;
use hensel_arith::{Arithmetic, Buf, Costs, Isa, Size};
use hensel_runtime::checkpoint;
use num_bigint::BigUint;

/// The steps between two looks for a factor. Before the first interval ends, the test looks at every step.
const LOOK_EVERY: usize = 8;
/// The steps that it takes on average to refute a polynomial, roughly.
const STEPS_TO_REFUTE: f64 = 3.0;

/// The Conway polynomial, where the table has one.
pub(crate) fn conway(prime: u64, degree: usize) -> Option<&'static [u32]> {
    let key = |&(p, coefficients): &(u32, &[u32])| (u64::from(p), coefficients.len() - 1);
    let index = CONWAY.binary_search_by_key(&(prime, degree), key).ok()?;
    Some(CONWAY[index].1)
}

/// The products that a p-th power takes.
pub(crate) fn products_in_power(size: &Size) -> f64 {
    let prime = size.big_prime();
    (prime.bits() + prime.count_ones() - 2) as f64
}

/// The work allowed is not enough. This holds a lower estimate of the seconds that are needed.
pub(crate) struct TooCostly(pub(crate) f64);

/// Finds and tests moduli of one degree over GF(p), and counts the estimated time.
pub(crate) struct Moduli {
    isa: Isa,
    field: Size,
    /// Nanoseconds for a product, a p-th power and an inverse modulo a polynomial.
    product: f64,
    power: f64,
    inverse: f64,
    spent: f64,
    allowed: f64,
}

impl Moduli {
    pub(crate) fn new(isa: Isa, size: &Size, max_seconds: f64) -> Self {
        let field = size.with_precision(1);
        let costs = Costs::new(isa, &field);
        let product = costs.call + costs.scaled;
        Self {
            isa,
            product,
            power: products_in_power(&field) * product,
            inverse: costs.inverse,
            spent: 0.0,
            allowed: max_seconds * 1e9,
            field,
        }
    }

    fn foresee(&self, nanos: f64) -> Result<(), TooCostly> {
        let total = self.spent + nanos;
        match total > self.allowed {
            true => Err(TooCostly(total / 1e9)),
            false => Ok(()),
        }
    }

    fn spend(&mut self, nanos: f64) -> Result<(), TooCostly> {
        checkpoint();
        self.foresee(nanos)?;
        self.spent += nanos;
        Ok(())
    }

    /// From this step on, p-th powers are taken by their matrix. It costs ℓ products, and one power
    /// about log p.
    fn matrix_step(&self) -> usize {
        match self.field.is_even() {
            true => usize::MAX,
            false => self.field.degree() / (self.field.bits() as usize - 1) + 1,
        }
    }

    /// Nanoseconds to find that a polynomial is irreducible.
    fn proof_nanos(&self) -> f64 {
        let steps = self.field.degree() / 2;
        let powers = self.matrix_step().min(steps);
        let matrix = if powers < steps {
            self.field.degree()
        } else {
            0
        };
        let looks = steps.min(LOOK_EVERY) + steps / LOOK_EVERY;
        powers as f64 * self.power
            + (matrix + 2 * steps) as f64 * self.product
            + looks as f64 * self.inverse
    }

    /// x for degree 1, the Conway polynomial where the table has one, and otherwise the first
    /// irreducible polynomial by largest coefficient and then as a base-p integer.
    pub(crate) fn find_default(&mut self) -> Result<Vec<BigUint>, TooCostly> {
        let widen = |monic: &[u32]| Vec::from_iter(monic.iter().map(|&c| c.into()));
        let degree = self.field.degree();
        if degree == 1 {
            return Ok(widen(&[0, 1]));
        }
        if let Some(monic) = self.field.small_prime().and_then(|p| conway(p, degree)) {
            return Ok(widen(monic));
        }
        // One polynomial in ℓ is irreducible.
        let refutation = (STEPS_TO_REFUTE * (self.power + self.inverse)).min(self.proof_nanos());
        self.foresee(degree as f64 * refutation + self.proof_nanos())?;
        let mut candidate = vec![0; degree + 1];
        candidate[degree] = 1;
        let mut largest = 1;
        while candidate[0] == 0 || !candidate.contains(&largest) || !self.test(widen(&candidate))? {
            // Count in base `largest` + 1, and start again with a larger digit after the last.
            let carry = candidate[..degree].iter().position(|&c| c < largest);
            candidate[..carry.unwrap_or(degree)].fill(0);
            match carry {
                Some(place) => candidate[place] += 1,
                None => largest += 1,
            }
        }
        Ok(widen(&candidate))
    }

    /// Whether a monic polynomial is irreducible mod p.
    pub(crate) fn is_irreducible(&mut self, monic: &[BigUint]) -> Result<bool, TooCostly> {
        if self.field.degree() == 1 {
            return Ok(true);
        }
        self.foresee(self.proof_nanos())?;
        self.test(monic.iter().map(|c| c % self.field.big_prime()).collect())
    }

    /// Ben-Or's test: h is irreducible if it is coprime to x^(p^i) − x for all i ≤ ℓ/2.
    fn test(&mut self, monic: Vec<BigUint>) -> Result<bool, TooCostly> {
        let degree = self.field.degree();
        let quotient = Arithmetic::of_polynomials(self.isa, self.field.clone(), monic);
        let prime = quotient.size().big_prime();
        let x = quotient.from_coefficients(&[0, 1]);
        self.spend(self.power)?;
        let first = quotient.pow_big(&x, prime);
        let mut power = first.clone();
        let mut matrix = None;
        let mut product = quotient.one();
        for step in 1..=degree / 2 {
            product = quotient.mul(&product, &quotient.sub(&power, &x));
            // Most polynomials have a small factor, so look early and then ever more rarely.
            if step < LOOK_EVERY || step % LOOK_EVERY == 0 || step == degree / 2 {
                self.spend(self.inverse)?;
                if quotient.inverse(&product).is_none() {
                    return Ok(false);
                }
            }
            if step == degree / 2 {
                break;
            }
            if step == self.matrix_step() {
                self.spend(degree as f64 * self.product)?;
                matrix = Some(quotient.powers(&first, degree));
            }
            self.spend(self.product + matrix.as_ref().map_or(self.power, |_| self.product))?;
            power = match &matrix {
                Some(matrix) => apply(&quotient, matrix, &power),
                None => quotient.pow_big(&power, prime),
            };
        }
        Ok(true)
    }
}

/// Σ c_i·(row i), for the coefficients c_i of `element`.
fn apply(quotient: &Arithmetic, rows: &Buf, element: &Buf) -> Buf {
    let integers = quotient.integers();
    let word = integers.width();
    let mut image = quotient.zero();
    let weights = element.span().regroup(word);
    integers.add_combination(
        image.span_mut().regroup(word),
        weights,
        rows.span().regroup(word),
    );
    image
}

//! The ways to make a ring.

use crate::error::Error;
use crate::modulus::{Moduli, TooCostly, products_in_power};
use crate::natural::{Natural, to_big};
use crate::ring::GaloisRing;
use crate::size::RingSize;
use hensel_arith::{Arithmetic, Costs, Isa, Size};
use num_bigint::BigUint;
use std::{str::FromStr, sync::Arc};

/// The options of a ring, from [`GaloisRing::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct RingBuilder {
    size: RingSize,
    modulus: Option<Vec<Natural>>,
    max_work: f64,
}

pub(crate) fn selected_isa() -> Result<Isa, Error> {
    Isa::selected().map_err(Error::InstructionSet)
}

/// The degree of a monic polynomial that is not constant.
pub(crate) fn monic_degree(modulus: &[Natural]) -> Result<usize, Error> {
    match modulus {
        [lower @ .., top] if !lower.is_empty() && top.limbs() == [1] => Ok(lower.len()),
        _ => Err(Error::InvalidModulus(
            "the modulus must have degree at least 1, and 1 as its last coefficient (monic)".into(),
        )),
    }
}

impl RingBuilder {
    /// The ℓ + 1 coefficients of h, constant term first. It must be monic, and irreducible mod p.
    pub fn modulus(mut self, coefficients: &[Natural]) -> Self {
        self.modulus = Some(coefficients.to_vec());
        self
    }

    /// The estimated seconds that finding or testing the modulus may take, and in a wide ring also
    /// one Teichmüller lift. There is no limit unless one is set, and a high degree over a large
    /// prime can take hours.
    ///
    /// The estimate comes from operation counts, never from the clock.
    pub fn max_work(mut self, seconds: f64) -> Self {
        self.max_work = seconds;
        self
    }

    /// The ring.
    pub fn build(&self) -> Result<GaloisRing, Error> {
        let isa = selected_isa()?;
        let size = self.size.expand();
        self.admit_lift(isa, &size)?;
        let mut moduli = Moduli::new(isa, &size, self.max_work);
        let modulus = match &self.modulus {
            Some(given) => self.checked(given, &mut moduli)?,
            None => moduli.find_default().map_err(|cost| {
                self.too_costly("finding the default", cost, "give a modulus, or allow more")
            })?,
        };
        Ok(GaloisRing(Arc::new(Arithmetic::new(isa, size, modulus))))
    }

    /// The default points of a code are powers of a Teichmüller lift, which in a wide ring of high
    /// degree takes minutes.
    fn admit_lift(&self, isa: Isa, size: &Size) -> Result<(), Error> {
        let costs = Costs::new(isa, size);
        let digits = size.precision() as usize - 1;
        let newton_steps = size.precision().next_power_of_two().ilog2() as usize;
        let powers = digits
            .next_multiple_of(size.degree())
            .min(newton_steps * (size.degree() + 1));
        let seconds =
            powers as f64 * products_in_power(size) * (costs.call + costs.pointwise) / 1e9;
        match size.is_wide() && seconds > self.max_work {
            false => Ok(()),
            true => Err(Error::Limit(format!(
                "one Teichmüller lift in {}, as for the default gamma, takes an estimated \
                 {seconds:.3} s, but the limit on work is {} s; allow more",
                self.size, self.max_work
            ))),
        }
    }

    fn checked(&self, given: &[Natural], moduli: &mut Moduli) -> Result<Vec<BigUint>, Error> {
        let size = &self.size;
        let degree = monic_degree(given)?;
        if degree != size.degree() {
            let message = format!("the modulus has degree {degree}, so it is none for {size}");
            return Err(Error::InvalidModulus(message));
        }
        let max = size.wide_max_coefficient();
        if let Some(index) = given.iter().position(|&c| c > max) {
            return Err(size.out_of_range(&format!("modulus[{index}]"), given[index]));
        }
        let modulus = Vec::from_iter(given.iter().map(to_big));
        match moduli.is_irreducible(&modulus) {
            Ok(true) => Ok(modulus),
            Ok(false) => Err(Error::InvalidModulus(format!(
                "the modulus is reducible modulo {}, so it gives no Galois ring",
                size.wide_prime()
            ))),
            Err(cost) => Err(self.too_costly("testing the", cost, "allow more")),
        }
    }

    fn too_costly(&self, job: &str, TooCostly(seconds): TooCostly, advice: &str) -> Error {
        Error::Limit(format!(
            "{job} modulus of {} takes an estimated {seconds:.3} s or more, but the limit on work \
             is {} s; {advice}",
            self.size, self.max_work
        ))
    }
}

impl GaloisRing {
    /// GR(prime^precision, degree) with the default modulus, if that is not a wide ring.
    ///
    /// The modulus is x for degree 1, and otherwise the Conway polynomial with its coefficients read
    /// as integers. Where [none is tabulated](RingSize::has_conway_modulus), it is the first
    /// irreducible polynomial, ordered by largest coefficient and then as base-p integers.
    pub fn new(prime: u64, precision: u32, degree: usize) -> Result<Self, Error> {
        Self::builder(RingSize::new(prime, precision, degree)?).build()
    }

    /// The ring with this monic modulus, constant term first, which must be irreducible mod p.
    /// It must not be a wide ring.
    pub fn with_modulus(prime: u64, precision: u32, modulus: &[u128]) -> Result<Self, Error> {
        let modulus = Vec::from_iter(modulus.iter().map(|&c| c.into()));
        let size = RingSize::new(prime, precision, monic_degree(&modulus)?)?;
        Self::builder(size).modulus(&modulus).build()
    }

    /// The field GF(2^ℓ) whose modulus has these bits, leading bit included, as standards and other
    /// libraries write it.
    ///
    /// ```
    /// use hensel_ring::GaloisRing;
    ///
    /// assert_eq!(GaloisRing::binary_field(0b1011)?, GaloisRing::with_modulus(2, 1, &[1, 1, 0, 1])?);
    /// # Ok::<(), hensel_ring::Error>(())
    /// ```
    pub fn binary_field(modulus: u128) -> Result<Self, Error> {
        let bits = (0..u128::BITS - modulus.leading_zeros()).map(|bit| modulus >> bit & 1);
        Self::with_modulus(2, 1, &Vec::from_iter(bits))
    }

    /// The ring of this [name](RingSize), [wide](crate#wide-rings) or not, with the default modulus.
    pub fn wide(name: &str) -> Result<Self, Error> {
        Self::builder(RingSize::parse_wide(name)?).build()
    }

    /// For a ring of any size, with a modulus of your own or a limit on the work.
    pub fn builder(size: RingSize) -> RingBuilder {
        RingBuilder {
            size,
            modulus: None,
            max_work: f64::INFINITY,
        }
    }
}

impl FromStr for GaloisRing {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::builder(name.parse()?).build()
    }
}

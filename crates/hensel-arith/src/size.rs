//! The parameters p, a and ℓ.

use num_bigint::BigUint;

/// The parameters of GR(p^a, ℓ), and what follows from them alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    precision: u32,
    degree: usize,
    small_prime: Option<u64>,
    /// p^a − 1, unless the ring is wide.
    narrow_max: Option<u128>,
    bits: u32,
    coefficient_bytes: Option<usize>,
    prime: BigUint,
    characteristic: BigUint,
}

impl Size {
    /// For a prime, with p^a ≤ 2^1024.
    pub fn new(prime: BigUint, precision: u32, degree: usize) -> Self {
        let characteristic = prime.pow(precision);
        let max = &characteristic - 1u32;
        let bits = max.bits() as u32;
        let even = !prime.bit(0);
        let narrow_max = u128::try_from(max).ok().filter(|_| even || bits <= 64);
        let coefficient_bytes = match (narrow_max, even) {
            (None, _) => Some(8 * bits.div_ceil(64)),
            (_, true) => (bits > 1).then(|| bits.div_ceil(8).next_power_of_two()),
            (_, false) => Some(if bits < 32 { 4 } else { 8 }),
        };
        Self {
            precision,
            degree,
            small_prime: u64::try_from(&prime).ok(),
            narrow_max,
            bits,
            coefficient_bytes: coefficient_bytes.map(|bytes| bytes as usize),
            prime,
            characteristic,
        }
    }

    /// With another a.
    pub fn with_precision(&self, precision: u32) -> Self {
        Self::new(self.prime.clone(), precision, self.degree)
    }

    /// With another ℓ.
    pub fn with_degree(&self, degree: usize) -> Self {
        Self {
            degree,
            ..self.clone()
        }
    }

    /// a, the number of base-p digits in a coefficient.
    #[inline]
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// ℓ, the number of coefficients in an element.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// p.
    pub fn big_prime(&self) -> &BigUint {
        &self.prime
    }

    /// p, if it is below 2^64.
    #[inline]
    pub fn small_prime(&self) -> Option<u64> {
        self.small_prime
    }

    /// p, which must be below 2^64.
    #[inline]
    pub(crate) fn prime(&self) -> u64 {
        self.small_prime.expect("the prime is below 2^64")
    }

    /// Whether p = 2.
    #[inline]
    pub fn is_even(&self) -> bool {
        self.small_prime == Some(2)
    }

    /// log₂ p, for estimates.
    pub fn log2_prime(&self) -> f64 {
        let dropped = self.prime.bits().saturating_sub(64);
        let top = (&self.prime >> dropped).iter_u64_digits().next();
        (top.unwrap_or(1) as f64).log2() + dropped as f64
    }

    /// p^a.
    pub fn characteristic(&self) -> &BigUint {
        &self.characteristic
    }

    /// The bits of p^a − 1.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// Whether a coefficient takes several limbs: p^a is above 2^128, or odd and above 2^64.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.narrow_max.is_none()
    }

    /// p^a − 1, unless the ring is wide.
    #[inline]
    pub fn narrow_max(&self) -> Option<u128> {
        self.narrow_max
    }

    /// Bytes of memory for each coefficient, or `None` for the packed bits of a binary field.
    #[inline]
    pub fn coefficient_bytes(&self) -> Option<usize> {
        self.coefficient_bytes
    }
}

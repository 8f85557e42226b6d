//! serde support. Deserialising checks everything that the constructors check.
//!
//! A wide ring has the same fields as any other, so that formats without names can hold it. Its
//! `prime` is 0, and its `modulus` is a count of 64-bit limbs, then p and each coefficient of h in so
//! many limbs. The `coefficients` of its elements are limbs too.

use crate::builder::monic_degree;
use crate::element::Element;
use crate::error::Error;
use crate::natural::Natural;
use crate::ring::GaloisRing;
use crate::size::RingSize;
use crate::vector::Vector;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cell::Cell;

/// Deserialises any `T`, and lets the rings inside it be [wide](crate#wide-rings).
///
/// ```
/// use hensel_ring::{Element, GaloisRing, Wide};
///
/// let ones = vec![GaloisRing::wide("secp256k1")?.one()];
/// let json = serde_json::to_string(&ones)?;
/// let Wide(read) = serde_json::from_str::<Wide<Vec<Element>>>(&json)?;
/// assert_eq!(read, ones);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub struct Wide<T>(pub T);

thread_local! {
    /// Whether this thread is inside a `Wide`. serde has no other way to pass an option down.
    static ADMITS_WIDE: Cell<bool> = const { Cell::new(false) };
}

/// Puts the earlier value back, also on a panic.
struct Admission(bool);

impl Drop for Admission {
    fn drop(&mut self) {
        ADMITS_WIDE.set(self.0);
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Wide<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let _admission = Admission(ADMITS_WIDE.replace(true));
        T::deserialize(deserializer).map(Self)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredRing {
    prime: u64,
    precision: u32,
    modulus: Vec<u128>,
}

fn as_limbs(numbers: &[u128]) -> Result<Vec<u64>, Error> {
    let limbs: Result<_, _> = numbers.iter().map(|&number| number.try_into()).collect();
    limbs.map_err(|_| Error::OutOfRange("a wide ring is stored in limbs below 2^64".into()))
}

impl StoredRing {
    fn of(ring: &GaloisRing) -> Self {
        let precision = ring.precision();
        if !ring.is_wide() {
            return Self {
                prime: ring.prime(),
                precision,
                modulus: ring.modulus().to_vec(),
            };
        }
        let count = ring.0.max_limbs().len();
        let mut modulus = vec![count as u128];
        for number in [ring.wide_prime()].into_iter().chain(ring.wide_modulus()) {
            let end = modulus.len() + count;
            modulus.extend(number.limbs().iter().map(|&limb| u128::from(limb)));
            modulus.resize(end, 0);
        }
        Self {
            prime: 0,
            precision,
            modulus,
        }
    }

    fn build(&self) -> Result<GaloisRing, Error> {
        if self.prime != 0 {
            return GaloisRing::with_modulus(self.prime, self.precision, &self.modulus);
        }
        let malformed = || Error::InvalidRing("0 is not a prime, and no wide ring follows".into());
        let limbs = as_limbs(&self.modulus)?;
        let (&count, limbs) = limbs.split_first().ok_or_else(malformed)?;
        let divides = |&count: &usize| count > 0 && limbs.len().is_multiple_of(count);
        let count = usize::try_from(count)
            .ok()
            .filter(divides)
            .ok_or_else(malformed)?;
        let numbers = limbs.chunks(count).map(Natural::from_limbs);
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        let (&prime, modulus) = numbers.split_first().ok_or_else(malformed)?;
        let mut size = RingSize::wide(prime, self.precision, monic_degree(modulus)?)?;
        if !ADMITS_WIDE.get() {
            size = size.narrow()?;
        }
        GaloisRing::builder(size).modulus(modulus).build()
    }
}

impl Serialize for GaloisRing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredRing::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for GaloisRing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredRing::deserialize(deserializer)?;
        stored.build().map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    ring: GaloisRing,
    coefficients: Vec<u128>,
}

macro_rules! by_coefficients {
    ($type:ty, $build:path) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let ring = self.ring().clone();
                let coefficients = match ring.is_wide() {
                    true => self.to_limbs().into_iter().map(u128::from).collect(),
                    false => self.coefficients(),
                };
                Stored { ring, coefficients }.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let Stored { ring, coefficients } = Stored::deserialize(deserializer)?;
                let built = match ring.is_wide() {
                    true => {
                        as_limbs(&coefficients).and_then(|limbs| Self::from_limbs(&ring, &limbs))
                    }
                    false => $build(&ring, &coefficients),
                };
                built.map_err(D::Error::custom)
            }
        }
    };
}
by_coefficients!(Element, GaloisRing::element);
by_coefficients!(Vector, Vector::from_coefficients);

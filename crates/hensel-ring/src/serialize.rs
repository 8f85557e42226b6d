//! serde support. Deserialising checks everything that the constructors check.

use crate::{Element, GaloisRing, Vector};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
struct StoredRing {
    prime: u64,
    precision: u32,
    modulus: Vec<u128>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    ring: GaloisRing,
    coefficients: Vec<u128>,
}

impl Serialize for GaloisRing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (prime, precision) = (self.prime(), self.precision());
        StoredRing {
            prime,
            precision,
            modulus: self.modulus().to_vec(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for GaloisRing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredRing {
            prime,
            precision,
            modulus,
        } = StoredRing::deserialize(deserializer)?;
        Self::with_modulus(prime, precision, &modulus).map_err(D::Error::custom)
    }
}

macro_rules! by_coefficients {
    ($type:ty, $build:path) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Stored {
                    ring: self.ring().clone(),
                    coefficients: self.coefficients(),
                }
                .serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let stored = Stored::deserialize(deserializer)?;
                $build(&stored.ring, &stored.coefficients).map_err(D::Error::custom)
            }
        }
    };
}
by_coefficients!(Element, GaloisRing::element);
by_coefficients!(Vector, Vector::from_coefficients);

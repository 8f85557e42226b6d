//! Rings on both sides of every change of representation.

use hensel_ring::GaloisRing;

const NARROW: &str = "GF(2) GF(2^5) GF(2^8) GF(2^9) GF(2^16) GF(2^17) GF(2^33) GF(2^64) GF(2^65) \
    GF(2^96) GF(2^128) GF(2^129) GF(2^193) GF(2^257) Z/4 Z/2^64 Z/2^128 GR(2^2,3) GR(2^8,4) GR(2^9,6) GR(2^16,9) \
    GR(2^17,5) GR(2^32,17) GR(2^33,7) GR(2^64,8) GR(2^64,16) GR(2^65,4) GR(2^128,5) GR(2^128,8) GR(2^4,65) \
    GF(3) GF(257) GF(65537) GF(2013265921) GF(2147483647) GF(2147483659) GF(3^5) GF(65537^2) \
    GF(18446744069414584321) GF(18446744073709551557^2) Z/257^3 Z/257^7 GR(3^19,3) GR(3^20,3) \
    GR(3^40,4) GR(5^3,2)";

/// One ring for each representation, and for each side of its limits.
pub fn sample_rings() -> impl Iterator<Item = GaloisRing> {
    NARROW
        .split_whitespace()
        .map(|name| name.parse().expect("the names are valid"))
}

const WIDE: &str = "Z/2^129 GR(2^192,3) GR(2^256,8) GR(2^257,2) GR(2^1024,4) GR(3^41,3) GR(3^200,2) \
    Z/257^30 Z/(2^61-1)^2 GR((2^127-1)^3,2) GF(2^64+13) GF((2^127-1)^2) GF(2^128+51) bls12-381 secp256k1 \
    GF(bn254^3) GF(2^521-1) GF(2^1024-105)";

/// Rings whose coefficients take several limbs: with p = 2, a small odd p or a wide one.
pub fn wide_rings() -> impl Iterator<Item = GaloisRing> {
    WIDE.split_whitespace()
        .map(|name| GaloisRing::wide(name).expect("the names are valid"))
}

/// The sample rings, and then the wide ones.
pub fn all_rings() -> impl Iterator<Item = GaloisRing> {
    sample_rings().chain(wide_rings())
}

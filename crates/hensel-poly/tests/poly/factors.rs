//! Factors multiply back, and cannot be split further.

use crate::roots::polynomial;
use crate::stream;
use hensel_poly::{Error, GaloisRing, Polynomial, Vector};
use hensel_ring::RandomStream;
use hensel_testing::{all_rings, seeded};
use proptest::prelude::*;

fn product<'a>(ring: &GaloisRing, factors: impl IntoIterator<Item = &'a Polynomial>) -> Polynomial {
    let one = polynomial(ring, &[1]);
    factors
        .into_iter()
        .fold(one, |all, factor| all.mul(factor).unwrap())
}

fn power(factor: &Polynomial, exponent: usize) -> Polynomial {
    product(factor.ring(), std::iter::repeat_n(factor, exponent))
}

fn residue(f: &Polynomial) -> Polynomial {
    Polynomial::new(f.coefficients().reduce(&f.ring().residue_field()).unwrap())
}

fn random_monic(ring: &GaloisRing, degree: usize, stream: &mut RandomStream) -> Polynomial {
    let mut coefficients = Vector::random(ring, degree + 1, stream);
    coefficients.set(degree, &ring.one()).unwrap();
    Polynomial::new(coefficients)
}

/// Congruent mod p to a product of powers, but seldom such a product itself.
fn with_repeated_factors(ring: &GaloisRing, parts: usize, stream: &mut RandomStream) -> Polynomial {
    let part = |_| {
        let (degree, exponent) = (1 + stream.below(5) as usize, 1 + stream.below(4) as usize);
        power(&random_monic(ring, degree, stream), exponent)
    };
    let exact = product(ring, &(0..parts).map(part).collect::<Vec<_>>());
    Polynomial::new(residue(&exact).coefficients().lift(ring).unwrap())
}

/// Checks all but irreducibility, and returns the factors mod p.
fn checked_factors(f: &Polynomial) -> Vec<(Polynomial, usize)> {
    let (factors, primaries) = (f.residue_factors().unwrap(), f.primary_factors().unwrap());
    assert_eq!(&product(f.ring(), &primaries), f);
    let powers: Vec<_> = factors
        .iter()
        .map(|(factor, times)| power(factor, *times))
        .collect();
    assert_eq!(primaries.iter().map(residue).collect::<Vec<_>>(), powers);
    let degrees = |all: &[Polynomial]| all.iter().map(Polynomial::degree).collect::<Vec<_>>();
    assert_eq!(degrees(&primaries), degrees(&powers));
    let key = |(factor, _): &(Polynomial, _)| {
        (factor.degree(), factor.coefficients().wide_coefficients())
    };
    assert!(factors.is_sorted_by(|a, b| key(a) < key(b)));
    factors
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A ring refuses a reducible modulus, by a test that shares no code with factoring.
    #[test]
    fn factors_over_prime_fields_are_irreducible(
        name in prop::sample::select(&["GF(2)", "Z/8", "Z/2^128", "Z/3^7", "Z/25", "Z/65537^2"][..]),
        parts in 0..6usize,
        degree in 0..40usize,
        seed: u64,
    ) {
        let (ring, stream): (GaloisRing, _) = (name.parse().unwrap(), &mut stream(seed));
        let f = with_repeated_factors(&ring, parts, stream).mul(&random_monic(&ring, degree, stream));
        for (factor, _) in checked_factors(&f.unwrap()) {
            let modulus = factor.coefficients().coefficients();
            prop_assert!(GaloisRing::with_modulus(ring.prime(), 1, &modulus).is_ok());
        }
    }
}

#[test]
fn factors_multiply_back_in_every_kind_of_ring() {
    for ring in all_rings() {
        for (factor, _) in checked_factors(&with_repeated_factors(&ring, 3, &mut stream(3))) {
            let is_linear = factor.degree() == Some(1);
            assert_eq!(
                factor.residue_roots().unwrap().len(),
                usize::from(is_linear),
                "{ring}"
            );
        }
    }
}

/// X^(q^d) − X is the product of the irreducibles whose degree divides d, and Gauss counted them.
#[test]
fn all_irreducibles_of_a_degree_are_told_apart() {
    let cases = [
        ("Z/2^64", 1024, &[(1, 2), (2, 1), (5, 6), (10, 99)][..]),
        ("GR(2^3,2)", 256, &[(1, 4), (2, 6), (4, 60)]),
        ("GR(3^2,2)", 729, &[(1, 9), (3, 240)]),
    ];
    for (name, size, counts) in cases {
        let ring: GaloisRing = name.parse().unwrap();
        let mut coefficients = vec![0; size + 1];
        (coefficients[1], coefficients[size]) = (ring.max_coefficient(), 1);
        let factors = checked_factors(&polynomial(&ring, &coefficients));
        let degrees = factors.iter().map(|(factor, _)| factor.degree().unwrap());
        let expected = counts
            .iter()
            .flat_map(|&(degree, count)| vec![degree; count]);
        assert!(degrees.eq(expected), "{name}");
    }
}

#[test]
fn lifting_refuses_what_the_lemma_does_not_cover() {
    let ring: GaloisRing = "Z/9".parse().unwrap();
    let linear = |constant| polynomial(&ring.residue_field(), &[constant, 1]);
    let (f, square) = (polynomial(&ring, &[2, 0, 1]), polynomial(&ring, &[1, 2, 1]));
    let lifts = [4, 5].map(|constant| polynomial(&ring, &[constant, 1]));
    assert_eq!(f.lift_factors(&[linear(1), linear(2)]).unwrap(), lifts);
    assert_eq!(f.lift_factors(&[linear(1)]), Err(Error::NotFactors));
    assert_eq!(
        square.lift_factors(&[linear(1), linear(1)]),
        Err(Error::NotCoprime)
    );
    assert!(matches!(f.lift_factors(&lifts), Err(Error::Ring(_))));
    assert_eq!(
        polynomial(&ring, &[1, 3]).primary_factors(),
        Err(Error::NotMonic)
    );
    assert_eq!(
        polynomial(&ring, &[3, 3]).residue_factors(),
        Err(Error::ZeroModuloPrime)
    );
    assert_eq!(polynomial(&ring, &[2, 3]).residue_factors(), Ok(Vec::new()));
}

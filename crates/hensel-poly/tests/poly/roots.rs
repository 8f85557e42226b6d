//! Roots in the ring, against trying every element.

use crate::stream;
use hensel_poly::{Element, Error, GaloisRing, Polynomial, Vector};
use hensel_ring::RandomStream;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_testing::{all_rings, seeded};
use proptest::prelude::*;

pub(crate) fn polynomial(ring: &GaloisRing, integers: &[u128]) -> Polynomial {
    let elements: Vec<_> = integers
        .iter()
        .map(|&c| ring.element(&[c]).unwrap())
        .collect();
    Polynomial::new(Vector::from_elements(ring, &elements).unwrap())
}

/// Random elements of at least this valuation.
fn multiples(ring: &GaloisRing, len: usize, valuation: u64, stream: &mut RandomStream) -> Vector {
    let power = Element::wrap(ring, arithmetic(ring).prime_power(1)).pow(valuation.into());
    Vector::random(ring, len, stream) * power
}

/// Roots in clusters, times a content, plus noise of high valuation. A uniform polynomial would
/// seldom have a multiple root.
fn clustered(ring: &GaloisRing, stream: &mut RandomStream) -> Polynomial {
    let digits = u64::from(ring.precision());
    let mut roots: Vec<Element> = Vec::new();
    for _ in 0..stream.below(7) {
        let offset = multiples(ring, 1, stream.below(digits + 1).saturating_sub(1), stream);
        let near = roots.last().cloned().unwrap_or(ring.zero());
        roots.push(near.add(&offset.get(0).unwrap()).unwrap());
    }
    let product = Polynomial::from_roots(&Vector::from_elements(ring, &roots).unwrap());
    let content = Polynomial::new(multiples(ring, 2, stream.below(digits) / 2, stream));
    let noise = multiples(ring, 8, 1 + stream.below(2 * digits), stream);
    product
        .mul(&content)
        .unwrap()
        .add(&Polynomial::new(noise))
        .unwrap()
}

fn all_elements(ring: &GaloisRing) -> Vector {
    let (base, degree) = (ring.max_coefficient() + 1, ring.degree() as u32);
    let digits = |number: u128| (0..degree).map(move |place| number / base.pow(place) % base);
    let coefficients: Vec<_> = (0..base.pow(degree)).flat_map(digits).collect();
    Vector::from_coefficients(ring, &coefficients).unwrap()
}

fn cosets(polynomial: &Polynomial) -> Vec<(u128, u32)> {
    let roots = polynomial.roots();
    let cosets = roots.cosets().iter();
    cosets
        .map(|coset| (coset.center().coefficients()[0], coset.precision()))
        .collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_cosets_are_the_roots_and_are_maximal(
        name in prop::sample::select(&["GF(2)", "GF(7)", "Z/4", "Z/2^9", "Z/3^5", "Z/125", "GR(2^4,2)", "GR(2^3,3)", "GR(9,2)"][..]),
        seed: u64,
    ) {
        let ring: GaloisRing = name.parse().unwrap();
        let (f, all) = (clustered(&ring, &mut stream(seed)), all_elements(&ring));
        let values = f.evaluate_many(&all).unwrap();
        let tried: Vec<_> = all.iter().zip(values.iter().map(|value| value.is_zero())).collect();
        let roots = f.roots();
        for (element, is_root) in &tried {
            let containing = roots.cosets().iter().filter(|coset| coset.contains(element));
            prop_assert_eq!(containing.count(), usize::from(*is_root));
        }
        for coset in roots.cosets() {
            let bound = u128::from(ring.prime()).pow(coset.precision());
            prop_assert!(coset.center().coefficients().iter().all(|&c| c < bound));
            let in_parent = |element: &Element| {
                element.sub(coset.center()).unwrap().valuation() + 1 >= coset.precision()
            };
            let parent_is_full = tried.iter().all(|(element, is_root)| *is_root || !in_parent(element));
            prop_assert_eq!(parent_is_full, coset.precision() == 0);
        }
        prop_assert_eq!(roots.count(), tried.iter().filter(|(_, is_root)| *is_root).count().to_string());
        prop_assert!(roots.cosets().len() <= f.degree().unwrap_or(1));
    }
}

#[test]
fn planted_roots_are_found_in_every_kind_of_ring() {
    for ring in all_rings() {
        let stream = &mut stream(2);
        let apart = Vector::random(&ring, 3, stream);
        let near = apart.add(&multiples(&ring, 3, 2, stream)).unwrap();
        let planted: Vec<_> = apart.iter().chain(near.iter().skip(1)).collect();
        let f = Polynomial::from_roots(&Vector::from_elements(&ring, &planted).unwrap());
        let roots = f.roots();
        for root in &planted {
            assert!(
                roots.cosets().iter().any(|coset| coset.contains(root)),
                "{ring}"
            );
        }
        for coset in roots.cosets() {
            let offset = multiples(&ring, 1, coset.precision().into(), stream)
                .get(0)
                .unwrap();
            assert!(
                f.evaluate(&coset.center().add(&offset).unwrap())
                    .unwrap()
                    .is_zero(),
                "{ring}"
            );
        }
    }
}

#[test]
fn hundreds_of_double_roots_are_separated() {
    let ring: GaloisRing = "Z/65537^3".parse().unwrap();
    let twice: Vec<u64> = (0..1200).map(|i| i / 2).collect();
    let f = Polynomial::from_roots(&Vector::from_u64s(&ring, &twice).unwrap());
    assert_eq!(
        cosets(&f),
        (0..600).map(|center| (center, 2)).collect::<Vec<_>>()
    );
}

#[test]
fn the_count_may_exceed_any_machine_word() {
    let ring: GaloisRing = "GR(2^128,8)".parse().unwrap();
    let power = |exponent| num_bigint::BigUint::from(2u32).pow(exponent).to_string();
    assert_eq!(polynomial(&ring, &[0, 0, 1]).roots().count(), power(512));
    assert_eq!(polynomial(&ring, &[]).roots().count(), power(1024));
    assert_eq!(polynomial(&ring, &[1 << 127]).roots().count(), "0");
}

/// Mod 2 both are squares, so the formula c + p^⌈a/2⌉·R would give each two roots.
#[test]
fn a_repeated_residue_root_may_lift_to_more_roots_or_to_none() {
    let square_roots_of_one = polynomial(&"Z/8".parse().unwrap(), &[7, 0, 1]);
    assert_eq!(cosets(&square_roots_of_one), [(1, 1)]);
    assert_eq!(square_roots_of_one.roots().count(), "4");
    assert_eq!(cosets(&polynomial(&"Z/4".parse().unwrap(), &[2, 0, 1])), []);
}

#[test]
fn unit_roots_may_outnumber_the_degree() {
    let ring: GaloisRing = "Z/27".parse().unwrap();
    let f = polynomial(&ring, &[18, 9]);
    let is_unit_root = |x: &Element| x.is_unit() && f.evaluate(x).unwrap().is_zero();
    assert_eq!(all_elements(&ring).iter().filter(is_unit_root).count(), 9);
    assert_eq!(cosets(&f), [(1, 1)]);
}

#[test]
fn a_long_polynomial_with_deep_multiple_roots() {
    // Both powers are multiples of 2^128 on all of their cosets, and the other factor is a unit there.
    let ring: GaloisRing = "Z/2^128".parse().unwrap();
    let ones = Polynomial::from_roots(&Vector::from_u64s(&ring, &[1; 50]).unwrap());
    let f = Polynomial::parse(&ring, "x^50000").unwrap() * ones;
    assert_eq!(cosets(&f), [(0, 1), (1, 3)]);
}

#[test]
fn limits_refuse_roots_by_time_or_by_memory() {
    let f: Polynomial = "x^20000 - 1 in GF(2^61-1)".parse().unwrap();
    let refusal = |seconds, bytes| match f.roots_within(seconds, bytes) {
        Err(Error::Limit(message)) => message,
        other => panic!("{other:?}"),
    };
    assert!(refusal(0.01, u64::MAX).ends_with("0.01 s (max-work)"));
    assert!(refusal(f64::INFINITY, 100_000).ends_with("100000 (max-memory)"));
    let small: Polynomial = "x^2 - 1 in Z/2^256".parse().unwrap();
    assert_eq!(small.roots_within(1.0, 1 << 24).unwrap().count(), "4");
}

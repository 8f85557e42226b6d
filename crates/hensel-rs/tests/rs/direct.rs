//! The direct algorithm: its steps, and its lists beside those of the other two.

use crate::code;
use crate::tiny_codes::random_code;
use hensel_ring::internal::arithmetic;
use hensel_rs::direct::{Bivariate, Polynomial};
use hensel_rs::*;
use hensel_testing::plant;
use hensel_testing::sample_rings;
use hensel_verify::Exhaustive;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The list, after checking that all three algorithms give it.
fn common_list(code: &Code, word: &Word, radius: usize) -> List {
    let [lift, direct] = [Algorithm::Lift, Algorithm::Direct].map(|algorithm| {
        let decoder = Decoder::builder(code).radius(radius).algorithm(algorithm);
        decoder.build().unwrap().decode(word).unwrap()
    });
    let exhaustive = Exhaustive::new(code, radius).unwrap().decode(word).unwrap();
    assert_eq!(direct, exhaustive, "{code:?}");
    assert_eq!(lift, exhaustive, "{code:?}");
    direct
}

/// A planted word of a random code, often with erasures, and mostly at the largest cheap radius.
fn planted_list(ring: &GaloisRing, seed: u64) -> List {
    let stream = &mut RandomStream::new("direct", seed, 0);
    let code = random_code(ring, stream);
    let spare = (code.length() - code.dimension()) as u64;
    let erasures = (stream.below(2) * stream.below(spare / 2 + 1)) as usize;
    let reach = Reach::new(code.length() - erasures, 1, code.dimension()).unwrap();
    let most = reach
        .radius_at_multiplicity(if ring.degree() < 20 { 3 } else { 1 })
        .unwrap();
    let radius = most - stream.below(most as u64 + 1) as usize * usize::from(stream.below(4) == 0);
    // More agreement than the radius asks for gives Q multiple roots.
    let agreement = reach.blocks() - radius + stream.below(3) as usize * stream.below(4) as usize;
    common_list(
        &code,
        &plant(&code, agreement, erasures, stream).word,
        radius,
    )
}

fn polynomial(ring: &GaloisRing, coefficients: &[u64]) -> Polynomial {
    Polynomial::new(Vector::from_u64s(ring, coefficients).unwrap())
}

fn value(q: &Bivariate, f: &Polynomial) -> Polynomial {
    let step = |sum: Polynomial, next| sum.mul(f).unwrap().add(next).unwrap();
    q.coefficients()
        .iter()
        .rev()
        .fold(polynomial(f.ring(), &[]), step)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_three_algorithms_give_equal_lists(
        name in prop::sample::select(&["GR(4,3)", "GR(2^3,4)", "GR(2^20,4)", "GR(3^4,2)", "Z/13^2", "Z/17^9"][..]),
        seed in any::<u64>().no_shrink(),
    ) {
        planted_list(&name.parse().unwrap(), seed);
    }

    #[test]
    fn the_cosets_are_the_roots(
        (name, size) in prop::sample::select(&[("GF(3)", 3u64), ("Z/4", 4), ("Z/8", 8), ("Z/9", 9)][..]),
        terms in 0..=3usize,
        seed in any::<u64>().no_shrink(),
    ) {
        let (ring, stream): (GaloisRing, _) = (name.parse().unwrap(), &mut RandomStream::new("cosets", seed, 0));
        let mut random = |len| Polynomial::new(Vector::random(&ring, 1 + stream.below(len) as usize, stream));
        let zero = polynomial(&ring, &[]);
let prime = polynomial(&ring, &[ring.prime() % size]);
        let mut q = vec![random(2)];
let mut root = zero.clone();
        for factor in 0..seed % 4 {
            let offset = if factor == 0 || seed & 4 == 0 { random(3) } else { random(3).mul(&prime).unwrap() };
            root = root.add(&offset).unwrap();
            let higher = [&zero].into_iter().chain(&q);
let lower = q.iter().chain([&zero]);
            q = higher.zip(lower).map(|(a, b)| a.sub(&b.mul(&root).unwrap()).unwrap()).collect();
        }
        if seed & 24 == 0 {
            q[0] = q[0].add(&random(3).mul(&prime).unwrap()).unwrap();
        }
        let q = Bivariate::new(&ring, q).unwrap();
        let cosets = q.y_roots(terms);
        prop_assert!(cosets.len() < q.coefficients().len().max(2));
        for number in 0..size.pow(terms as u32) {
            let digits: Vec<u64> = (0..terms as u32).map(|place| number / size.pow(place) % size).collect();
            let f = polynomial(&ring, &digits);
            let containing = cosets.iter().filter(|coset| coset.contains(f.coefficients()));
            prop_assert_eq!(containing.count(), usize::from(value(&q, &f).degree().is_none()));
        }
    }
}

#[test]
fn the_three_algorithms_agree_on_every_kind_of_ring() {
    let mut long_lists = 0;
    for ring in sample_rings() {
        let cases = (600.0 / arithmetic(&ring).costs().call).clamp(1.0, 6.0) as u64;
        let seeds =
            (0..cases).map(|case| case + 10 * ring.degree() as u64 + u64::from(ring.precision()));
        long_lists += seeds
            .filter(|&seed| planted_list(&ring, seed).len() > 1)
            .count();
    }
    assert!(long_lists > 20, "{long_lists}");
}

#[test]
fn errors_in_any_digits_and_in_any_number_are_corrected() {
    let code = code("GR(2^12,4)", 15, 3, Points::Powers);
    let stream = &mut RandomStream::new("valuations", 0, 0);
    let valuations = (0..12).step_by(3).chain([11]).map(Valuation::Exactly);
    for valuation in valuations.chain([Valuation::Layered]) {
        for errors in [0, 1, 5, 9, 10] {
            let message = Vector::random(code.ring(), 3, stream);
            let sent = code.encode(&message).unwrap();
            let word = Channel::new(errors)
                .valuation(valuation)
                .corrupt(&code, &sent, stream)
                .unwrap();
            let list = common_list(&code, &word, 9);
            assert_eq!(
                list.entries()
                    .iter()
                    .any(|entry| entry.message() == &message),
                errors <= 9
            );
        }
    }
}

/// For the zero word, Q is a multiple of Y², so every multiple of 2^32 is a root.
#[test]
fn q_may_have_exponentially_many_roots_around_one_message() {
    let code = code("GR(2^64,4)", 15, 3, Points::Powers);
    let word = Word::new(Vector::zeros(code.ring(), 15));
    let q = Bivariate::interpolate(&code, &word, 9, Limits::default()).unwrap();
    let cosets = q.y_roots(3);
    assert!(cosets.len() == 1 && cosets[0].precision() <= 32);
    let far = Polynomial::new(Vector::from_u64s(code.ring(), &[1 << 32; 12]).unwrap());
    assert!(cosets[0].contains(far.coefficients()) && value(&q, &far).degree().is_none());
    assert_eq!(common_list(&code, &word, 9).len(), 1);
}

/// Here n − k is 12, and only 49 monomials are that light. Order 4 at 15 points is 150 constraints.
#[test]
fn the_weighted_degree_of_q_is_below_rt_and_may_exceed_n_minus_k() {
    let code = code("GR(2^8,4)", 15, 3, Points::Powers);
    let planted = plant(&code, 6, 0, &mut RandomStream::new("degree", 1, 0));
    let Some(Method::GuruswamiSudan {
        multiplicity: 4, ..
    }) = Reach::new(15, 1, 3).unwrap().method(9)
    else {
        panic!("radius 9 takes multiplicity 4");
    };
    let q = Bivariate::interpolate(&code, &planted.word, 9, Limits::default()).unwrap();
    let weights = q
        .coefficients()
        .iter()
        .enumerate()
        .filter_map(|(power, entry)| Some(entry.degree()? + 2 * power));
    assert!((13..4 * 6).contains(&weights.max().unwrap()));
    assert!(
        q.coefficients()
            .iter()
            .any(|entry| entry.coefficients().valuation() == 0)
    );
    let list = common_list(&code, &planted.word, 9);
    assert!(!list.is_empty());
    for entry in list.entries() {
        assert_eq!(
            value(&q, &Polynomial::new(entry.message().clone())).degree(),
            None
        );
    }
}

#[test]
fn q_for_constant_messages_has_the_frequent_symbols_as_roots() {
    let code = code("Z/7^2", 6, 1, Points::Powers);
    let word = Word::new(Vector::from_u64s(code.ring(), &[3, 10, 5, 3, 10, 1]).unwrap());
    let cosets = Bivariate::interpolate(&code, &word, 4, Limits::default())
        .unwrap()
        .y_roots(1);
    let list = common_list(&code, &word, 4);
    assert_eq!(list.len(), 2);
    assert!(
        list.entries()
            .iter()
            .all(|entry| cosets.iter().any(|coset| coset.contains(entry.message())))
    );
}

#[test]
fn what_is_out_of_reach_or_too_costly_is_refused() {
    for (ring, n, k) in [("GR(2^64,8)", 255, 64), ("GF(2^16)", 60_000, 15_000)] {
        let code = code(ring, n, k, Points::Powers);
        let word = Word::new(Vector::zeros(code.ring(), n));
        let max = code.reach(&word).unwrap().max();
        let decoder = Decoder::builder(&code)
            .radius(max)
            .algorithm(Algorithm::Direct)
            .build()
            .unwrap();
        assert!(matches!(
            decoder.decode(&word),
            Err(Error::TooCostly { .. })
        ));
        let q = |radius| Bivariate::interpolate(&code, &word, radius, Limits::default());
        assert!(matches!(q(max), Err(Error::TooCostly { .. })));
        assert!(matches!(q(max + 1), Err(Error::RadiusTooLarge { .. })));
    }
}

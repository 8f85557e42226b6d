//! The search against trying every message, and against trying every set.

use crate::{code, stream, vector};
use hensel_code::{Element, Points};
use hensel_testing::{brute_force, plant};
use hensel_verify::{Code, Error, Exhaustive, GaloisRing, Limits, Radius, Vector, Word};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::sync::{Arc, Mutex};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn it_equals_brute_force_at_every_radius(
        name in prop::sample::select(&["GF(2^6)", "GR(4,6)", "GR(2^128,6)", "GR(3^3,4)", "Z/41^2"][..]),
        (blocks, fold) in (1..=10usize, 1..=4usize),
        seed: u64,
    ) {
        let (ring, stream): (GaloisRing, _) = (name.parse().unwrap(), &mut stream(seed));
        let mut below = |bound: usize| stream.below(bound as u64) as usize;
        let length = blocks * fold;
let erasures = below(blocks) / 2;
        let dimension = 1 + below((blocks - erasures) * fold).min(below(length));
        let radius = below(blocks - erasures - dimension.div_ceil(fold) + 1);
        let unit = |element: Element| if element.is_unit() { element } else { ring.one() };
        let units: Vec<_> = Vector::random(&ring, length, stream).iter().map(unit).collect();
        let multipliers = Vector::from_elements(&ring, &units).unwrap();
        let code = Code::builder(&ring, length, dimension).fold(fold).multipliers(multipliers).build().unwrap();
        let word = plant(&code, blocks - erasures - radius, erasures, stream).word;
        let list = Exhaustive::new(&code, radius).unwrap().decode(&word).unwrap();
        prop_assert_eq!(list, brute_force(&code, &word, radius));
    }
}

#[test]
fn it_equals_trying_every_message_when_every_residue_is_a_point() {
    let ring: GaloisRing = "Z/25".parse().unwrap();
    let points = Points::Explicit(Vector::from_u64s(&ring, &[0, 6, 2, 13, 24]).unwrap());
    let code = Code::builder(&ring, 5, 2).points(points).build().unwrap();
    for (seed, radius) in (0..20).zip((0..=3).cycle()) {
        let word = plant(&code, 5 - radius, 0, &mut stream(seed)).word;
        let measure = |message: Vector| {
            let errors = code
                .differences(&code.encode(&message).unwrap(), &word)
                .unwrap();
            (errors.len() <= radius).then(|| (errors.len(), message.coefficients(), errors))
        };
        let all = (0..625).map(|number| vector(&code, &[number % 25, number / 25]));
        let mut expected: Vec<_> = all.filter_map(measure).collect();
        expected.sort();
        let list = Exhaustive::new(&code, radius)
            .unwrap()
            .decode(&word)
            .unwrap();
        let found = list.entries().iter().map(|entry| {
            (
                entry.errors().len(),
                entry.message().coefficients(),
                entry.errors().to_vec(),
            )
        });
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn threads_share_a_search_and_report_its_end() {
    let code = code("GR(2^8,5)", 24, 4, 1);
    let word = plant(&code, 6, 0, &mut stream(1)).word;
    let most = Arc::new(Mutex::new(0.0f64));
    let seen = Arc::clone(&most);
    let decoder = Exhaustive::builder(&code)
        .radius(18)
        .progress(move |fraction| {
            let mut most = seen.lock().unwrap();
            *most = most.max(fraction);
        });
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    let list = pool.install(|| decoder.build()?.decode(&word)).unwrap();
    assert!(list.len() > 1);
    assert_eq!(list, brute_force(&code, &word, 18));
    assert!(*most.lock().unwrap() > 0.999);
}

#[test]
fn a_radius_that_leaves_fewer_than_k_symbols_is_refused() {
    let code = code("Z/13^2", 12, 5, 2);
    assert!(matches!(
        Exhaustive::new(&code, 4),
        Err(Error::RadiusTooLarge { max: 3, .. })
    ));
    assert!(Exhaustive::new(&code, usize::MAX).is_err());
    let erased =
        |positions| Word::with_erasures(Vector::zeros(code.ring(), 12), positions).unwrap();
    let words = [erased(&[]), erased(&[0]), erased(&[0, 2, 4, 6])];
    assert!(matches!(
        Exhaustive::new(&code, 3).unwrap().decode_batch(&words)[..],
        [
            Ok(_),
            Err(Error::RadiusTooLarge { max: 2, .. }),
            Err(Error::TooManyErasures { .. })
        ]
    ));
}

#[test]
fn a_search_above_the_limits_is_refused_with_the_radius_that_fits() {
    for code in [
        code("GF(2^8)", 255, 64, 1),
        code("GF(65537)", 60000, 15000, 1),
    ] {
        let word = Word::new(Vector::zeros(code.ring(), code.length()));
        let limits = Limits::default().max_work(if code.length() == 255 { 0.01 } else { 600.0 });
        let decode = |radius| {
            Exhaustive::builder(&code)
                .radius(radius)
                .limits(limits)
                .build()?
                .decode(&word)
        };
        let Err(Error::TooCostly {
            affordable: Some(radius),
            ..
        }) = decode(Radius::Max)
        else {
            panic!("the search was not refused");
        };
        assert!(decode(Radius::Errors(radius + 1)).is_err());
        if code.length() == 255 {
            assert_eq!(decode(Radius::Errors(radius)).unwrap().len(), 1);
        }
    }
}

#[test]
fn a_list_that_outgrows_the_memory_limit_is_refused() {
    let code = code("GF(31)", 30, 3, 1);
    let word = Word::new(Vector::random(code.ring(), 30, &mut stream(2)));
    let decode = |limits| {
        Exhaustive::builder(&code)
            .radius(26)
            .limits(limits)
            .build()?
            .decode(&word)
    };
    assert!(decode(Limits::default()).unwrap().len() > 200);
    let refusal = decode(Limits::default().max_memory(50_000)).unwrap_err();
    assert!(refusal.to_string().contains("outgrows"), "{refusal}");
}

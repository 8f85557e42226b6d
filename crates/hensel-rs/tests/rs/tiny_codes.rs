use hensel_ring::internal::{Wraps, arithmetic};
use hensel_rs::*;
use hensel_testing::sample_rings;
use hensel_testing::{brute_force, plant};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;

/// Any kind of points, zero among them, and sometimes multipliers.
pub(crate) fn random_code(ring: &GaloisRing, stream: &mut RandomStream) -> Code {
    let ops = arithmetic(ring);
    let units = usize::try_from(ops.group_order()).unwrap_or(usize::MAX);
    let n = (units.min(15) - stream.below(4).min(units as u64 - 1) as usize).max(1);
    let k = [1, 2, 2, 3, 3, 4, n][stream.below(7) as usize].min(n);
    let noise =
        |len, stream: &mut RandomStream| ops.mul(&ops.prime_power(1), &ops.random(len, stream));
    let (n, points) = match stream.below(3) {
        0 => (n, Points::Powers),
        1 => (n, Points::Parties),
        _ => (
            n + 1,
            Points::Explicit(Vector::wrap(
                ring,
                ops.add(&ops.from_digits(0..=n as u128), &noise(n + 1, stream)),
            )),
        ),
    };
    let builder = Code::builder(ring, n, k).points(points);
    let units = ops.add(
        &ops.from_digits((0..n).map(|i| 1 + (i % units) as u128)),
        &noise(n, stream),
    );
    if stream.below(3) == 0 {
        builder.multipliers(Vector::wrap(ring, units))
    } else {
        builder
    }
    .build()
    .unwrap()
}

#[test]
fn lists_equal_brute_force_on_every_kind_of_ring() {
    let sizes: [Cell<usize>; 4] = Default::default();
    for ring in sample_rings() {
        let cases = (3000.0 / arithmetic(&ring).costs().call).clamp(2.0, 30.0) as u32;
        let seed = RngSeed::Fixed(ring.max_coefficient() as u64 ^ ring.degree() as u64);
        let config = Config {
            cases,
            rng_seed: seed,
            failure_persistence: None,
            ..Config::default()
        };
        let run = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
            let stream = &mut RandomStream::new("tiny", seed, 0);
            let code = random_code(&ring, stream);
            let erasures = (stream.below(2)
                * stream.below((code.length() - code.dimension() + 1) as u64))
                as usize;
            let reach = Reach::new(code.length() - erasures, 1, code.dimension()).unwrap();
            let radius = match stream.below(4) {
                0 => stream.below(reach.max() as u64 + 1) as usize,
                1 if ring.degree() < 20 => reach.max(),
                _ => reach.default_radius(),
            };
            let word = plant(&code, reach.blocks() - radius, erasures, stream).word;
            let list = Decoder::new(&code, radius).unwrap().decode(&word).unwrap();
            sizes[list.len().min(3)].update(|count| count + 1);
            prop_assert_eq!(list, brute_force(&code, &word, radius), "{:?}", code);
            Ok(())
        });
        run.unwrap();
    }
    assert!(
        sizes.iter().all(|count| count.get() > 30),
        "lists of 0, 1, 2 and more: {sizes:?}"
    );
}

/// Over a tiny residue field, chance alone fills the lists and the deeper digits.
#[test]
fn lists_equal_brute_force_on_random_words() {
    for (ring, n, k) in [
        ("GR(2^2,3)", 7, 2),
        ("GR(2^3,2)", 3, 1),
        ("Z/7^2", 6, 2),
        ("GF(2^4)", 15, 3),
        ("GF(11)", 10, 3),
    ] {
        let code = crate::code(ring, n, k, Points::Powers);
        let decoder = Decoder::new(&code, Radius::Max).unwrap();
        let ops = code.ops();
        let word = |index: u64| {
            let mut symbols = ops.random(n, &mut RandomStream::new("random", 0, index));
            ops.scale(
                symbols.slice_mut(index as usize % n..),
                &ops.prime_power(code.ring().precision() - 1),
            );
            Word::new(Vector::wrap(code.ring(), symbols))
        };
        let words: Vec<_> = (0..60).map(word).collect();
        for (word, list) in words.iter().zip(decoder.decode_batch(&words)) {
            assert_eq!(
                list.unwrap(),
                brute_force(&code, word, code.reach(word).unwrap().max())
            );
        }
    }
}

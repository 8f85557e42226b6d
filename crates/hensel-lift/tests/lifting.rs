//! The lifting alone, on top of a brute-force field decoder.

use hensel_code::{Channel, RandomStream, Valuation};
use hensel_lift::*;
use hensel_testing::{brute_force, plant};
use std::sync::atomic::{AtomicUsize, Ordering};

fn by_brute_force(code: &Code, word: &Word, radius: usize) -> Result<Vec<Vector>, Error> {
    Ok(brute_force(code, word, radius)
        .entries()
        .iter()
        .map(|entry| entry.message().clone())
        .collect())
}

#[test]
fn lifted_lists_are_exact_at_every_radius_below_the_distance() {
    for (ring, n, k, fold) in [
        ("GR(2^4,4)", 12, 2, 1),
        ("Z/13^6", 11, 3, 1),
        ("GR(2^64,5)", 24, 5, 3),
        ("GR(3^3,3)", 20, 2, 2),
    ] {
        let code = Code::builder(&ring.parse().unwrap(), n, k)
            .fold(fold)
            .build()
            .unwrap();
        for seed in 0..60 {
            let erasures = seed as usize % 2;
            let radius = seed as usize / 2 % (code.distance() - erasures);
            let word = plant(
                &code,
                code.blocks() - erasures - radius,
                erasures,
                &mut RandomStream::new("lift", seed, 0),
            )
            .word;
            assert_eq!(
                decode_with(&code, &word, radius, by_brute_force).unwrap(),
                brute_force(&code, &word, radius),
                "{ring} {seed}"
            );
            let unique = decode_unique(&code, &word).unwrap();
            assert_eq!(
                unique,
                brute_force(&code, &word, unique.radius()),
                "{ring} {seed}"
            );
        }
        let word = Word::new(Vector::zeros(code.ring(), n));
        assert!(matches!(
            decode_with(&code, &word, code.distance(), by_brute_force),
            Err(Error::RadiusTooLarge { .. })
        ));
    }
}

#[test]
fn a_field_decoder_may_repeat_itself_at_every_digit() {
    let code = Code::new(&"GR(2^64,4)".parse().unwrap(), 12, 1).unwrap();
    // Two symbols for each of six valuations, so that every digit needs a list decode.
    let coefficients = Vec::from_iter((0..12).flat_map(|i| [1 << (i / 2), 0, 0, 0]));
    let word = Word::new(Vector::from_u64s(code.ring(), &coefficients).unwrap());
    let calls = AtomicUsize::new(0);
    let thrice = |code: &Code, word: &Word, radius| {
        calls.fetch_add(1, Ordering::Relaxed);
        Ok([by_brute_force(code, word, radius)?]
            .into_iter()
            .cycle()
            .take(3)
            .flatten()
            .collect())
    };
    assert_eq!(decode_with(&code, &word, 10, thrice).unwrap().len(), 6);
    assert_eq!(calls.into_inner(), 5);
}

#[test]
fn field_list_decodes_do_not_grow_with_the_precision() {
    for precision in [8, 32, 128, 1024] {
        let ring = GaloisRing::wide(&format!("GR(2^{precision},8)")).unwrap();
        let code = Code::new(&ring, 16, 2).unwrap();
        let stream = &mut RandomStream::new("calls", 0, 0);
        let sent = code
            .encode(&Vector::random(code.ring(), 2, stream))
            .unwrap();
        for (errors, valuation, wanted) in [
            (11, Valuation::Exactly(0), 1),
            (11, Valuation::Layered, 0),
            (3, Valuation::Uniform, 0),
        ] {
            let word = Channel::new(errors)
                .valuation(valuation)
                .corrupt(&code, &sent, stream)
                .unwrap();
            let calls = AtomicUsize::new(0);
            let counted = |code: &Code, word: &Word, radius| {
                calls.fetch_add(1, Ordering::Relaxed);
                assert_eq!(*code.ring(), "GF(2^8)".parse().unwrap());
                by_brute_force(code, word, radius)
            };
            assert_eq!(decode_with(&code, &word, 11, counted).unwrap().len(), 1);
            assert_eq!(calls.into_inner(), wanted, "{precision} {valuation:?}");
        }
    }
}

#[test]
fn work_above_the_limits_is_refused() {
    let code = Code::new(&"GR(2^64,12)".parse().unwrap(), 4000, 1000).unwrap();
    let word = Word::new(Vector::zeros(code.ring(), 4000));
    for limits in [
        Limits::default().max_work(1e-6),
        Limits::default().max_memory(1000),
    ] {
        let refusal = decode_with_limits(&code, &word, 1500, limits, by_brute_force);
        assert!(matches!(refusal, Err(Error::TooCostly { .. })));
    }
    // A word has 512 MiB, so no tuning brings its decode within the default 4 GiB.
    let code = Code::new(&"GF(2^256)".parse().unwrap(), 1 << 24, 16).unwrap();
    let word = Word::new(Vector::zeros(code.ring(), code.length()));
    assert!(matches!(
        decode_unique(&code, &word),
        Err(Error::TooCostly { .. })
    ));
}

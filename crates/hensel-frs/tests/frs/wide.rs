//! Every algorithm over rings whose coefficients take several limbs.

use hensel_frs::*;
use hensel_testing::{brute_force, plant, wide_rings};
use hensel_verify::{Claim, Exhaustive, verify};

#[test]
fn every_algorithm_equals_brute_force() {
    let stream = &mut RandomStream::new("wide", 0, 0);
    let mut several = 0;
    for ring in wide_rings() {
        for (n, k, fold) in [(7, 2, 1), (12, 3, 3), (3, 1, 1), (1, 1, 1)] {
            // A small residue field has too few points for the longer ones.
            let Ok(code) = Code::builder(&ring, n, k)
                .fold(fold)
                .systematic(n == 7)
                .build()
            else {
                continue;
            };
            let radius = code.reach_on(code.blocks()).unwrap().default_radius();
            let word = plant(&code, code.blocks() - radius, 0, stream).word;
            let list = brute_force(&code, &word, radius);
            let locator = (fold == 1).then_some(Algorithm::Locator);
            for algorithm in [Algorithm::Lift, Algorithm::Direct]
                .into_iter()
                .chain(locator)
            {
                let decoder = Decoder::builder(&code)
                    .algorithm(algorithm)
                    .build()
                    .unwrap();
                assert_eq!(
                    decoder.decode(&word).as_ref(),
                    Ok(&list),
                    "{code:?} {algorithm}"
                );
            }
            assert_eq!(
                Exhaustive::new(&code, radius)
                    .unwrap()
                    .decode(&word)
                    .as_ref(),
                Ok(&list)
            );
            let claims = Vec::from_iter(list.iter().map(Claim::from));
            assert!(
                verify(&code, &word, radius, &claims, Limits::default())
                    .unwrap()
                    .is_valid()
            );
            several += usize::from(list.len() > 1);
        }
    }
    assert!(several > 8, "{several}");
}

#[test]
fn long_words_and_batches_decode_with_errors_of_every_valuation() {
    let stream = &mut RandomStream::new("long wide", 0, 0);
    for (ring, n, k, fold, radius, count) in [
        ("GR(2^256,8)", 255, 64, 1, 115, 3),
        ("GR(2^1024,4)", 15, 3, 1, 9, 30),
        ("GR(3^200,4)", 80, 16, 8, 5, 3),
        ("Z/257^30", 200, 150, 1, 26, 3),
        ("bls12-381", 13, 5, 1, 4, 30),
        ("secp256k1", 120, 30, 1, 54, 2),
    ] {
        let code = Code::builder(&GaloisRing::wide(ring).unwrap(), n, k)
            .fold(fold)
            .build()
            .unwrap();
        let valuations = [
            Valuation::Uniform,
            Valuation::Layered,
            Valuation::Exactly(code.ring().precision() - 1),
        ];
        let mut draw = |index: usize| {
            let message = Vector::random(code.ring(), k, stream);
            let channel = Channel::new(radius).valuation(valuations[index % 3]);
            (
                channel
                    .corrupt(&code, &code.encode(&message).unwrap(), stream)
                    .unwrap(),
                message,
            )
        };
        let (words, messages): (Vec<_>, Vec<_>) = (0..count).map(&mut draw).unzip();
        let lists = Decoder::new(&code, radius).unwrap().decode_batch(&words);
        for (list, message) in lists.into_iter().zip(messages) {
            let is_sent =
                |entry: &Entry| *entry.message() == message && entry.errors().len() == radius;
            assert!(list.unwrap().iter().any(is_sent), "{ring}");
        }
    }
}

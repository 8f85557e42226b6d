use crate::code;
use hensel_rs::*;
use hensel_testing::plant;

#[test]
fn exactly_the_radius_is_in_and_one_more_is_out() {
    for (ring, n, k, points, radius) in [
        ("GR(2^64,8)", 255, 64, Points::Powers, 115),
        ("GR(2^128,8)", 40, 14, Points::Parties, 13),
        ("GR(2^7,9)", 300, 40, Points::Parties, 180),
        ("GR(2^8,12)", 2000, 500, Points::Powers, 750),
        // Enough layered errors for windows of syndromes. In the second, no digit's errors fit one.
        ("GR(2^32,11)", 2000, 200, Points::Powers, 900),
        ("GR(2^4,11)", 2000, 100, Points::Powers, 1100),
        ("GF(2^16)", 4096, 1024, Points::Powers, 1843),
        ("GF(2^70)", 100, 20, Points::Powers, 51),
        ("GF(65537)", 1024, 256, Points::Subgroup, 460),
        ("Z/257^7", 200, 9, Points::Powers, 153),
        ("GR(3^9,5)", 121, 30, Points::Subgroup, 55),
    ] {
        let code = code(ring, n, k, points);
        let stream = &mut RandomStream::new("long", 0, 0);
        let decoder = Decoder::new(&code, radius).unwrap();
        let last = code.ring().precision() - 1;
        let valuations = [
            Valuation::Uniform,
            Valuation::Layered,
            Valuation::Exactly(last / 2),
            Valuation::Exactly(last),
        ];
        for valuation in valuations.into_iter().take(if last == 0 { 1 } else { 4 }) {
            let message = Vector::random(code.ring(), k, stream);
            let sent = code.encode(&message).unwrap();
            for errors in [0, 3, radius, radius + 1] {
                let word = Channel::new(errors)
                    .valuation(valuation)
                    .corrupt(&code, &sent, stream)
                    .unwrap();
                let list = decoder.decode(&word).unwrap();
                let found: Vec<_> = list
                    .entries()
                    .iter()
                    .map(|entry| (entry.message(), entry.errors().to_vec()))
                    .collect();
                let wanted = Vec::from_iter(
                    (errors <= radius).then(|| (&message, code.differences(&sent, &word).unwrap())),
                );
                assert!(found == wanted, "{ring} {valuation:?} {errors}");
            }
        }
    }
}

#[test]
fn every_planted_message_within_the_radius_is_found() {
    let mut longest = 0;
    for (ring, n, k) in [
        ("GR(2^16,7)", 120, 6),
        ("GR(2^64,8)", 200, 30),
        ("Z/101^5", 100, 9),
        ("GF(2^10)", 500, 40),
    ] {
        let code = code(ring, n, k, Points::Powers);
        let decoder = Decoder::builder(&code).build().unwrap();
        for seed in 0..12 {
            let erasures = seed as usize % 3 * 7;
            let radius = Reach::new(n - erasures, 1, k).unwrap().default_radius();
            let planted = plant(
                &code,
                n - erasures - radius,
                erasures,
                &mut RandomStream::new("planted", seed, 0),
            );
            let list = decoder.decode(&planted.word).unwrap();
            let errors = |message| {
                code.differences(&code.encode(message).unwrap(), &planted.word)
                    .unwrap()
            };
            for message in &planted.messages {
                let listed = list
                    .entries()
                    .iter()
                    .any(|entry| entry.message() == message);
                assert_eq!(listed, errors(message).len() <= radius, "{ring} {seed}");
            }
            assert!(
                list.entries()
                    .iter()
                    .all(|entry| entry.errors() == errors(entry.message())
                        && entry.errors().len() <= radius)
            );
            longest = longest.max(list.len());
        }
    }
    assert!(longest >= 4);
}

#[test]
fn any_number_of_threads_gives_the_same_list() {
    let code = code("GR(2^32,12)", 3000, 500, Points::Powers);
    let stream = &mut RandomStream::new("threads", 3, 0);
    let word = plant(&code, 1450, 0, stream).word;
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| Decoder::new(&code, 1552).unwrap().decode(&word).unwrap())
    };
    let list = on(1);
    assert!(!list.is_empty() && list == on(3));
}

//! Each field decoder alone, lifted, against exhaustive search.

use hensel_code::plan::{Received, Strategy};
use hensel_lift::Lift;
use hensel_lift::field::FieldDecoder;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_rs::field::{Cheapest, FieldSearch, GuruswamiSudan, Wu};
use hensel_rs::*;
use hensel_testing::plant;
use hensel_verify::Exhaustive;

/// The most estimated nanoseconds for one word.
pub const AFFORDABLE: f64 = 3e6;

/// Every residue is a point of the first ones, so that no point is spare and zero is among them.
const SHAPES: [(&str, usize); 9] = [
    ("GF(2^4)", 16),
    ("GF(13)", 13),
    ("GF(17)", 17),
    ("GR(2^3,4)", 16),
    ("Z/19^3", 19),
    ("GR(3^2,3)", 20),
    ("GF(2^8)", 22),
    ("GR(2^64,5)", 18),
    ("GF(2305843009213693951)", 15),
];

fn random_code(ring: &GaloisRing, n: usize, stream: &mut RandomStream) -> Code {
    let ops = arithmetic(ring);
    let points = Vector::wrap(ring, ops.from_digits(0..n as u128));
    let k = 2 + stream.below(n as u64 / 2) as usize;
    let builder = Code::builder(ring, n, k).points(Points::Explicit(points));
    let units = ops.from_digits((0..n).map(|_| 1 + u128::from(stream.below(12))));
    match stream.below(2) {
        0 => builder.multipliers(Vector::wrap(ring, units)),
        _ => builder,
    }
    .build()
    .unwrap()
}

/// A mix of codewords, a codeword with the radius or one more errors, or noise.
pub fn random_word(code: &Code, radius: usize, erasures: usize, stream: &mut RandomStream) -> Word {
    let errors = match stream.below(6) {
        0 => radius,
        1 => radius + 1,
        2 => code.blocks() - erasures,
        _ => return plant(code, code.blocks() - erasures - radius, erasures, stream).word,
    };
    let message = Vector::random(code.ring(), code.dimension(), stream);
    let channel = Channel::new(errors).erasures(erasures);
    channel
        .corrupt(code, &code.encode(&message).unwrap(), stream)
        .unwrap()
}

/// The size of the list, unless the decoder has no affordable radius past the unique one.
fn compare<F: FieldDecoder>(
    decoder: fn(&Code) -> F,
    code: &Code,
    stream: &mut RandomStream,
) -> Option<usize> {
    let erasures = (stream.below(2) * stream.below(3)) as usize;
    let reach = Reach::new(code.blocks() - erasures, code.fold(), code.dimension()).unwrap();
    let beyond = reach.johnson().checked_sub(reach.unique() + 1)?;
    let radius = reach.johnson() - stream.below(beyond as u64 + 1) as usize;
    let decoder = decoder(code);
    if decoder.cost(&reach, radius).estimate.nanos > AFFORDABLE {
        return None;
    }
    let word = random_word(code, radius, erasures, stream);
    let received = Received::new(code, &word).unwrap();
    let list = Lift::new(code, decoder)
        .decode(&received, radius, &|_| {})
        .unwrap();
    let all = Exhaustive::new(code, radius)
        .unwrap()
        .decode(&word)
        .unwrap();
    assert_eq!(list, all, "{code:?} {word:?}");
    Some(list.len())
}

fn equals_exhaustive_search<F: FieldDecoder>(decoder: fn(&Code) -> F) {
    let stream = &mut RandomStream::new("field decoders", 0, 0);
    let mut sizes = [0; 3];
    for (ring, n) in SHAPES {
        let ring = ring.parse().unwrap();
        for _ in 0..16 {
            let code = random_code(&ring, n, stream);
            let lists = (0..6).filter_map(|_| compare(decoder, &code, stream));
            lists.for_each(|size| sizes[size.min(2)] += 1);
        }
    }
    assert!(sizes.iter().all(|&count| count > 20), "{sizes:?}");
}

#[test]
fn wu_equals_exhaustive_search() {
    equals_exhaustive_search(Wu::new);
}

#[test]
fn guruswami_sudan_equals_exhaustive_search() {
    equals_exhaustive_search(GuruswamiSudan::new);
}

#[test]
fn the_locator_search_equals_exhaustive_search() {
    equals_exhaustive_search(FieldSearch::new);
}

#[test]
fn wu_decodes_folded_codes_by_their_symbols() {
    let stream = &mut RandomStream::new("folded", 0, 0);
    let mut several = 0;
    for (ring, n, k, fold) in [
        ("GF(2^5)", 30, 9, 2),
        ("Z/37^2", 36, 10, 2),
        ("GF(2^6)", 54, 16, 3),
    ] {
        let code = Code::builder(&ring.parse().unwrap(), n, k)
            .fold(fold)
            .build()
            .unwrap();
        let lists = (0..60).filter_map(|_| compare(Wu::new, &code, stream));
        several += lists.filter(|&size| size > 1).count();
    }
    assert!(several > 3, "{several}");
}

#[test]
fn wu_finds_the_planted_messages_of_high_rates() {
    let stream = &mut RandomStream::new("high rates", 0, 0);
    let mut longest = 0;
    for (ring, n, k, radius) in [
        ("GF(2^8)", 255, 191, 34),
        ("GR(2^8,7)", 127, 64, 35),
        ("GF(257)", 256, 200, 29),
    ] {
        let code = crate::code(ring, n, k, Points::Powers);
        let lift = Lift::new(&code, Wu::new(&code));
        for _ in 0..8 {
            let planted = plant(&code, n - radius, 0, stream);
            let received = Received::new(&code, &planted.word).unwrap();
            let list = lift.decode(&received, radius, &|_| {}).unwrap();
            for message in &planted.messages {
                let errors = code
                    .differences(&code.encode(message).unwrap(), &planted.word)
                    .unwrap();
                let entry = list
                    .entries()
                    .iter()
                    .find(|entry| entry.message() == message);
                assert_eq!(
                    entry.map(Entry::errors),
                    (errors.len() <= radius).then_some(&errors[..])
                );
            }
            longest = longest.max(list.len());
        }
    }
    assert!(longest > 1);
}

#[test]
fn the_method_follows_the_rate() {
    let method = |n, k, radius| {
        let code = crate::code("GF(2^12)", n, k, Points::Powers);
        Cheapest::new(&code).method(&Reach::new(n, 1, k).unwrap(), radius)
    };
    assert!(matches!(
        method(255, 191, 34),
        Some(Method::Wu {
            multiplicity: 2,
            y_degree: 18
        })
    ));
    assert!(matches!(
        method(1024, 768, 135),
        Some(Method::Wu {
            multiplicity: 3,
            ..
        })
    ));
    assert!(matches!(
        method(255, 64, 115),
        Some(Method::GuruswamiSudan { .. })
    ));
    assert_eq!(method(255, 223, 17), Some(Method::Locator { dimension: 3 }));
    assert_eq!(method(255, 191, 32), Some(Method::Unique));
    assert_eq!(method(255, 191, 35), None);
}

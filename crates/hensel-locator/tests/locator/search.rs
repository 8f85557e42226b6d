//! One word: the strategy, and the field decoder.

use crate::cases::{any_code, hard_words, locator_plan, noisy, ring, stream};
use crate::oracle::list_by_erasing;
use hensel_code::plan::{Plan, Settings};
use hensel_code::{Channel, Code, Points, Radius, Vector, Word};
use hensel_lift::Lift;
use hensel_locator::FieldSearch;
use hensel_testing::{below, brute_force, for_seeds};

#[test]
fn short_codes_give_the_exhaustive_list_at_every_radius() {
    let rings = [
        "GF(2^4)",
        "GF(13)",
        "GF(3^3)",
        "GF(2^61-1)",
        "GR(2^8,4)",
        "Z/13^3",
        "GR(3^3,3)",
        "bn254",
    ];
    for ring in rings.map(ring) {
        for_seeds(40, |stream| {
            let n = 4 + below(8, stream);
            let k = 1 + below(n - 1, stream);
            let code = any_code(&ring, n, k, stream);
            let erasures = below(2, stream);
            let capacity = n - erasures - k;
            let radius = capacity - below(capacity / 2 + 2, stream).min(capacity);
            let planted = radius.saturating_sub(below(4, stream) / 3);
            let word = hard_words(&code, 1, planted, erasures, stream).remove(0);
            let list = locator_plan(&code).decode(&word, radius.into());
            assert_eq!(
                list,
                Ok(brute_force(&code, &word, radius)),
                "{code:?} {word:?}"
            );
        });
    }
}

#[test]
fn groups_lose_no_entry_of_a_longer_code() {
    let rings = [
        "GF(2^5)",
        "GF(31)",
        "GF(2^11)",
        "GF(1051)",
        "GF(7^2)",
        "GR(2^4,5)",
    ];
    for ring in rings.map(ring) {
        for_seeds(8, |stream| {
            let past = 2 + below(4, stream) / 3;
            let n = 37 - 6 * past + below(4, stream);
            let radius = 6 + below(4, stream);
            let code = any_code(&ring, n, n - (2 * radius - past), stream);
            let word = hard_words(&code, 1, radius - below(2, stream), 0, stream).remove(0);
            let list = locator_plan(&code).decode(&word, radius.into());
            assert_eq!(
                list,
                Ok(list_by_erasing(&code, &word, radius)),
                "{code:?} {word:?}"
            );
        });
    }
}

/// The locators of an even word are even or odd, so x and −x often cut out the same hyperplane.
#[test]
fn dependent_hyperplanes_lose_no_entry() {
    let ring = ring("GF(23)");
    let points = Vec::from_iter((1..=8).flat_map(|x| [x, 23 - x]));
    let points = Points::Explicit(Vector::from_u64s(&ring, &points).unwrap());
    for_seeds(24, |stream| {
        let k = 2 + below(3, stream);
        let code = Code::builder(&ring, 16, k)
            .points(points.clone())
            .build()
            .unwrap();
        let values = Vec::from_iter((0..8).flat_map(|_| [stream.below(4); 2]));
        let word = Word::new(Vector::from_u64s(&ring, &values).unwrap());
        let plan = locator_plan(&code);
        for radius in (16 - k) / 2 + 1..=10 {
            let list = plan.decode(&word, radius.into());
            assert_eq!(list, Ok(brute_force(&code, &word, radius)), "{values:?}");
        }
    });
}

#[test]
fn a_frame_with_18_errors_is_on_its_list() {
    let code = Code::new(&ring("GF(2^8)"), 255, 223).unwrap();
    let plan = locator_plan(&code);
    for errors in [17, 18] {
        let (messages, words) = noisy(&code, 1, errors, 1);
        let list = plan.decode(&words[0], 18.into()).unwrap();
        assert_eq!(
            (list[0].message(), list[0].errors().len()),
            (&messages[0], errors)
        );
    }
}

#[test]
fn the_field_decoder_lifts_to_the_exhaustive_list() {
    for ring in ["GF(2^4)", "GR(2^8,4)", "Z/17^2"].map(ring) {
        for_seeds(30, |stream| {
            let code = any_code(&ring, 15, 1 + below(4, stream), stream);
            let erasures = below(3, stream);
            let radius = code.reach_on(15 - erasures).unwrap().max();
            let word = hard_words(&code, 1, radius, erasures, stream).remove(0);
            let lift = Lift::new(&code, FieldSearch::new(&code));
            let plan = Plan::new(Settings::new(&code), Box::new(lift)).unwrap();
            assert_eq!(
                plan.decode(&word, Radius::Max),
                Ok(brute_force(&code, &word, radius))
            );
        });
    }
}

#[test]
fn few_errors_are_certified_at_a_radius_that_no_search_reaches() {
    let code = Code::new(&ring("GR(2^16,8)"), 255, 128).unwrap();
    let message = Vector::random(code.ring(), 128, &mut stream(2));
    let word = Channel::new(27).corrupt(&code, &code.encode(&message).unwrap(), &mut stream(3));
    let list = locator_plan(&code)
        .decode(&word.unwrap(), 100.into())
        .unwrap();
    assert_eq!(
        Vec::from_iter(list.iter().map(|entry| entry.message())),
        [&message]
    );
}

//! Lift, direct and exhaustive search give equal lists.

use crate::words::{below, code, decode, for_seeds};
use hensel_frs::{Code, GaloisRing, List, Method, Points, RandomStream, Vector, Word};
use hensel_testing::plant;
use hensel_testing::sample_rings;
use hensel_verify::Exhaustive;
use std::cell::{Cell, RefCell};
use std::collections::HashSet;

fn exhaustive(code: &Code, word: &Word, radius: usize) -> List {
    Exhaustive::new(code, radius).unwrap().decode(word).unwrap()
}

/// Compares the lists of one hard word, and gives the method and the size of the list.
fn compare(code: &Code, stream: &mut RandomStream) -> (Method, usize) {
    let spare = code.distance() - 1;
    let erasures = below(3, stream).saturating_sub(1) * below(spare + 1, stream);
    let reach =
        hensel_frs::Reach::new(code.blocks() - erasures, code.fold(), code.dimension()).unwrap();
    // Higher multiplicities make the direct decoder slow.
    let is_quick = |&radius: &usize| {
        !matches!(
            reach.method(radius),
            Some(Method::GuruswamiSudan {
                multiplicity: 3..,
                ..
            })
        )
    };
    let widest = (0..=reach.max()).rfind(is_quick).unwrap();
    let radius = widest.saturating_sub(below(4, stream).saturating_sub(1));
    let method = reach.method(radius).unwrap();
    let word = plant(code, reach.blocks() - radius, erasures, stream).word;
    let list = decode(code, &word, radius);
    assert_eq!(
        list,
        exhaustive(code, &word, radius),
        "{code:?} at radius {radius}"
    );
    (method, list.len())
}

fn units(ring: &GaloisRing, count: usize, stream: &mut RandomStream) -> Vector {
    let draws = (0..).map(|_| Vector::random(ring, 1, stream).get(0).unwrap());
    let units = Vec::from_iter(draws.filter(|element| element.is_unit()).take(count));
    Vector::from_elements(ring, &units).unwrap()
}

#[test]
fn every_shape_with_erasures_and_multipliers_equals_exhaustive_search() {
    let seen = RefCell::new(HashSet::new());
    for ring in ["GF(2^7)", "GF(127)", "GR(4,7)", "Z/127^4", "GR(11^2,2)"] {
        let ring: GaloisRing = ring.parse().unwrap();
        for_seeds(120, |stream| {
            let blocks = 1 + below(12, stream);
            let fold = 1 + below(10, stream);
            let longest = blocks * fold / [1, 3, 6][below(3, stream)];
            let mut builder =
                Code::builder(&ring, blocks * fold, 1 + below(longest, stream)).fold(fold);
            if below(3, stream) == 0 {
                builder = builder.multipliers(units(&ring, blocks * fold, stream));
            }
            let kind = match compare(&builder.build().unwrap(), stream) {
                (Method::Unique, 1) => "unique",
                (Method::Vote, 2..) => "vote",
                (Method::GuruswamiSudan { .. }, 2..) => "unfolded",
                (Method::Folded { .. }, 3..) => "folded",
                (_, 0) => "empty",
                _ => return,
            };
            seen.borrow_mut().insert(kind);
        });
    }
    assert_eq!(seen.borrow().len(), 5, "only {seen:?}");
}

#[test]
fn radii_that_only_the_unfolded_code_reaches_equal_exhaustive_search() {
    let code = code("GR(8,5)", 15, 2, 2);
    let reach = hensel_frs::Reach::new(15, 2, 2).unwrap();
    for_seeds(10, |stream| {
        let word = plant(&code, 4, 0, stream).word;
        assert!(matches!(
            reach.method(11),
            Some(Method::GuruswamiSudan { .. })
        ));
        assert_eq!(decode(&code, &word, 11), exhaustive(&code, &word, 11));
    });
}

#[test]
fn every_representation_equals_exhaustive_search() {
    let codes = sample_rings().filter_map(|ring| Code::builder(&ring, 30, 4).fold(5).build().ok());
    for code in codes {
        for_seeds(2, |stream| _ = compare(&code, stream));
    }
}

#[test]
fn subgroup_points_equal_exhaustive_search() {
    for ring in ["GR(2^5,6)", "Z/127^2"] {
        let builder = Code::builder(&ring.parse().unwrap(), 63, 9).fold(7);
        let code = builder.points(Points::Subgroup).build().unwrap();
        for_seeds(10, |stream| _ = compare(&code, stream));
    }
}

#[test]
fn lift_equals_direct_on_messages_long_enough_to_be_solved_by_halves() {
    let longest = Cell::new(0);
    for ring in ["GF(2^11)", "Z/2053^3", "GR(4,11)"] {
        for_seeds(4, |stream| {
            let blocks = 12 + below(12, stream);
            let fold = 24 + below(24, stream);
            let code = code(ring, blocks, fold, 40 + below(blocks * fold / 4, stream));
            let erasures = below(3, stream);
            let reach = hensel_frs::Reach::new(blocks - erasures, fold, code.dimension()).unwrap();
            let radius = reach.radius_at_window(2 + below(8, stream)).unwrap();
            let planted = plant(&code, reach.blocks() - radius, erasures, stream);
            let list = decode(&code, &planted.word, radius);
            for message in &planted.messages {
                let errors = code
                    .differences(&code.encode(message).unwrap(), &planted.word)
                    .unwrap();
                let listed = list
                    .entries()
                    .iter()
                    .any(|entry| entry.message() == message);
                assert_eq!(listed, errors.len() <= radius);
            }
            longest.set(longest.get().max(list.len()));
        });
    }
    assert!(longest.get() >= 3, "the words were too easy");
}

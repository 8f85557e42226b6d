//! Words with common errors, at a fixed radius.

use crate::cases::{
    any_code, codewords, columns, hard_words, locator_plan, messages, noisy, ring, stream,
};
use crate::oracle::{Interpolating, joint_list};
use hensel_code::plan::{Plan, Settings};
use hensel_code::{Code, JointList, Points, Vector, Word};
use hensel_locator::Joint;
use hensel_testing::{below, for_seeds};

const RINGS: [&str; 8] = [
    "GF(2^4)",
    "GF(2^8)",
    "GF(11)",
    "GF(2^61-1)",
    "GR(2^128,4)",
    "Z/11^2",
    "GR(3^3,3)",
    "GR(2^200,4)",
];

fn error_sets(list: &JointList) -> Vec<Vec<usize>> {
    let mut sets = Vec::from_iter(list.iter().map(|entry| entry.errors().to_vec()));
    sets.sort_by_key(|set| (set.len(), set.clone()));
    sets
}

fn check(plan: &Plan, code: &Code, words: &[Word], radius: usize) {
    let expected = joint_list(code, words, radius);
    let joint = Joint::new(plan);
    assert_eq!(
        joint.decode(words, radius.into()).as_ref(),
        Ok(&expected),
        "{code:?} {words:?}"
    );
    if words.iter().all(|word| word.erasures().is_empty()) {
        let columns = columns(words);
        let located = joint
            .locate(&Vec::from_iter(&columns), radius.into())
            .unwrap();
        let sets = Vec::from_iter(located.error_sets().iter().map(|set| set.to_vec()));
        assert_eq!(
            (sets, located.chance()),
            (error_sets(&expected), expected.chance())
        );
    }
}

#[test]
fn every_kind_of_liar_gets_the_exhaustive_list() {
    for ring in RINGS.map(ring) {
        for_seeds(40, |stream| {
            let n = 4 + below(6, stream);
            let k = 1 + below(n - 1, stream);
            let code = any_code(&ring, n, k, stream);
            let erasures = below(3, stream) / 2;
            let capacity = n - erasures - k;
            let radius = capacity - below(capacity / 2 + 2, stream).min(capacity);
            let count = [1, 2, 3, 9, 30][below(5, stream)];
            let words = hard_words(&code, count, radius, erasures, stream);
            // A decoder that claims to be free is used wherever it may be.
            let free = Box::new(Interpolating(code.clone(), 0.0));
            check(&locator_plan(&code), &code, &words, radius);
            check(
                &Plan::new(Settings::new(&code), free).unwrap(),
                &code,
                &words,
                radius,
            );
        });
    }
}

#[test]
fn folded_words_get_the_exhaustive_list() {
    for ring in ["GF(2^6)", "GR(2^8,6)", "Z/61^2"].map(ring) {
        for_seeds(30, |stream| {
            let fold = 2 + below(5, stream);
            let blocks = 5 + below(5, stream);
            let builder = Code::builder(&ring, blocks * fold, 1 + below(3 * fold, stream));
            let code = builder
                .fold(fold)
                .systematic(below(2, stream) == 0)
                .build()
                .unwrap();
            let erasures = below(2, stream);
            let radius = code.reach_on(blocks - erasures).unwrap().max();
            let words = hard_words(&code, [2, 20][below(2, stream)], radius, erasures, stream);
            let decoder = Box::new(Interpolating(code.clone(), 1e6));
            check(
                &Plan::new(Settings::new(&code), decoder).unwrap(),
                &code,
                &words,
                radius,
            );
        });
    }
}

#[test]
fn independent_errors_are_certified_up_to_one_below_the_parity() {
    let code = Code::builder(&ring("GR(2^16,7)"), 100, 34)
        .points(Points::Parties)
        .build()
        .unwrap();
    let (messages, words) = noisy(&code, 90, 65, 1);
    let list = Joint::new(&locator_plan(&code))
        .decode(&words, 65.into())
        .unwrap();
    assert_eq!((list.len(), list[0].messages()), (1, &messages[..]));
}

/// The first words alone would need a search that no limit allows.
#[test]
fn liars_who_repeat_one_error_until_the_last_words_are_found() {
    let code = Code::new(&ring("GF(2^8)"), 120, 60).unwrap();
    let (mut sent, mut words) = noisy(&code, 12, 50, 2);
    sent.splice(..0, vec![sent[0].clone(); 700]);
    words.splice(..0, vec![words[0].clone(); 700]);
    let list = Joint::new(&locator_plan(&code))
        .decode(&words, 50.into())
        .unwrap();
    assert_eq!((list.len(), list[0].messages()), (1, &sent[..]));
}

#[test]
fn each_liar_of_a_long_code_may_lie_in_one_word_only() {
    for (name, n, k, count) in [("GF(65537)", 1200, 500, 40), ("GF(2^8)", 40, 20, 5000)] {
        let code = Code::new(&ring(name), n, k).unwrap();
        let sent = messages(&code, count, &mut stream(3));
        let mut words = codewords(&code, &sent);
        let liars = Vec::from_iter((0..15).map(|liar| 2 * liar + 1));
        for (index, &liar) in liars.iter().enumerate() {
            let word = &mut words[count - 1 - index * (count / 15)];
            let mut error = Vector::zeros(code.ring(), n);
            error.set(liar, &code.ring().one()).unwrap();
            *word = Word::new(word.symbols().add(&error).unwrap());
        }
        let plan = locator_plan(&code);
        let list = Joint::new(&plan).decode(&words, 19.into()).unwrap();
        assert_eq!((list.len(), list[0].errors()), (1, &liars[..]));
        assert_eq!(list[0].messages(), sent);
        let located = Joint::new(&plan).locate(&Vec::from_iter(&columns(&words)), 19.into());
        assert_eq!(located.unwrap().error_sets(), [liars.into()]);
    }
}

/// At these sizes, testing all sets of positions is by far the cheapest search.
#[test]
fn lists_near_capacity_are_exhaustive() {
    for ring in ["GF(2013265921)", "GF(2^16)", "Z/257^2"].map(ring) {
        for_seeds(4, |stream| {
            let code = any_code(&ring, 14, 5, stream);
            let erasures = below(2, stream);
            let radius = 8 - erasures - below(2, stream);
            let errors = radius - below(3, stream);
            let words = hard_words(&code, 1 + below(2, stream), errors, erasures, stream);
            check(&locator_plan(&code), &code, &words, radius);
        });
    }
}

//! The entries with the fewest errors.

use crate::cases::{any_code, hard_words, locator_plan, locator_settings, noisy, plan_with, ring};
use crate::oracle::{Interpolating, joint_chance, joint_list};
use hensel_code::plan::{Plan, Settings};
use hensel_code::{Code, JointList, Limits, Radius, Word};
use hensel_locator::Joint;
use hensel_testing::{below, for_seeds};

/// The first list that is not empty, or the last one that means something.
fn by_definition(code: &Code, words: &[Word], chance: impl Fn(usize) -> f64) -> JointList {
    let reach = code
        .reach_on(code.surviving_blocks(words).unwrap().len())
        .unwrap();
    let largest = if code.fold() == 1 {
        reach.capacity()
    } else {
        reach.max()
    };
    let is_searched = |&radius: &usize| radius <= reach.unique() || chance(radius) <= 1e-6;
    let last = (0..=largest).take_while(is_searched).last().unwrap();
    let widest = joint_list(code, words, last);
    let fewest = widest.first().map(|entry| entry.errors().len());
    fewest.map_or(widest, |fewest| joint_list(code, words, fewest))
}

#[test]
fn it_follows_its_definition() {
    for ring in ["GF(2^5)", "GF(2^61-1)", "GR(2^64,5)", "Z/31^3"].map(ring) {
        for_seeds(40, |stream| {
            let n = 6 + below(5, stream);
            let k = 1 + below(4, stream);
            let code = match below(4, stream) {
                0 => Code::builder(&ring, 3 * n, k).fold(3).build().unwrap(),
                _ => any_code(&ring, n, k, stream),
            };
            let erasures = below(2, stream);
            let errors = n - erasures - k - below(n - k - 1, stream);
            let words = hard_words(
                &code,
                [1, 1, 2, 20][below(4, stream)],
                errors,
                erasures,
                stream,
            );
            let decoder = Interpolating(code.clone(), [1.0, 1e6][below(2, stream)]);
            let plan = Plan::new(Settings::new(&code), Box::new(decoder)).unwrap();
            let joint = Joint::new(&plan);
            let expected =
                by_definition(&code, &words, |radius| joint_chance(&code, &words, radius));
            assert_eq!(
                joint.decode(&words, Radius::Default).as_ref(),
                Ok(&expected)
            );
            if let [word] = &words[..] {
                let reach = code.reach(word).unwrap();
                let chance = |radius| reach.chance(code.ring(), 1, radius);
                let expected = by_definition(&code, &words, chance);
                let list = joint.nearest(word).unwrap();
                assert_eq!(
                    (list.radius(), list.chance()),
                    (expected.radius(), Some(chance(expected.radius())))
                );
                let entries = list.iter().map(|entry| (entry.message(), entry.errors()));
                assert!(
                    entries.eq(expected
                        .iter()
                        .map(|entry| (&entry.messages()[0], entry.errors())))
                );
            }
        });
    }
}

#[test]
fn it_stops_at_the_last_radius_that_the_work_allows() {
    let code = Code::new(&ring("GF(2^8)"), 255, 223).unwrap();
    let (messages, words) = noisy(&code, 1, 18, 4);
    let nearest = |limits| {
        let plan = plan_with(locator_settings(&code, limits));
        Joint::new(&plan).nearest(&words[0]).unwrap()
    };
    let cut_short = nearest(Limits::default().max_work(0.002));
    assert_eq!((cut_short.radius(), cut_short.len()), (17, 0));
    let whole = nearest(Limits::default());
    assert_eq!((whole.radius(), whole[0].message()), (18, &messages[0]));
}

#[test]
fn a_small_threshold_is_searched_from_the_agreements() {
    let code = Code::new(&ring("GF(2^61-1)"), 40, 3).unwrap();
    let (messages, words) = noisy(&code, 1, 35, 5);
    let list = Joint::new(&locator_plan(&code)).nearest(&words[0]).unwrap();
    assert_eq!((list.radius(), list[0].message()), (35, &messages[0]));
}

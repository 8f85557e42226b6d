//! Each field decoder and each way of the lifting, forced on each shape of code, against exhaustive
//! search. The estimated costs would otherwise decide which of them a test ever runs.

use crate::field_decoders::{AFFORDABLE, random_word};
use hensel_code::plan::{Plan, Settings};
use hensel_lift::field::FieldDecoder;
use hensel_lift::{Lift, Ways};
use hensel_rs::field::Cheapest;
use hensel_rs::*;
use hensel_verify::Exhaustive;

const RINGS: [&str; 7] = [
    "GF(2^4)",
    "GF(2^10)",
    "GF(17)",
    "GF(3^3)",
    "Z/17^3",
    "GR(2^8,4)",
    "GR(2^128,4)",
];

/// Enough words to be decoded side by side on each of two threads.
const WORDS: usize = 24;

fn codes(ring: &GaloisRing) -> [Code; 5] {
    [
        Code::builder(ring, 12, 4),
        Code::builder(ring, 12, 3).points(Points::Parties),
        Code::builder(ring, 14, 6).first_root(1),
        Code::builder(ring, 11, 4).systematic(true).reversed(true),
        Code::builder(ring, 14, 3).fold(2),
    ]
    .map(|builder| builder.build().unwrap())
}

/// Words of every difficulty, and a few that repeat so that the errors stay in place.
fn words(code: &Code, radius: usize, stream: &mut RandomStream) -> Vec<Word> {
    let draw = |index: usize| random_word(code, radius - index % 2 * (index % radius), 0, stream);
    let mut words = Vec::from_iter((0..WORDS - 2).map(draw));
    words.extend([words[1].clone(), words[1].clone()]);
    words
}

fn check(plan: &Plan, words: &[Word], lists: &[Result<List, Error>], context: &str) {
    let (code, radius) = (plan.code(), plan.settings().radius);
    assert_eq!(plan.decode_batch(words), lists, "{context}");
    let some = WORDS - 6..;
    let mut blocks = Vec::new();
    let (mut nearest, mut corrected) = (Vec::new(), Vec::new());
    for (word, list) in words[some.clone()].iter().zip(&lists[some]) {
        assert_eq!(plan.decode(word, radius), *list, "{context}");
        let entry = list.as_ref().unwrap().nearest();
        let codeword = (entry.as_ref()).map_or(word.clone(), |entry| entry.codeword(code).unwrap());
        blocks.extend(word.symbols().to_bytes());
        corrected.extend(codeword.symbols().to_bytes());
        nearest.push(entry.map(|entry| entry.errors().len()));
    }
    assert_eq!(
        plan.correct_batch(&mut blocks, radius),
        nearest,
        "{context}"
    );
    assert_eq!(blocks, corrected, "{context}");
}

#[test]
fn every_method_gives_the_same_lists_on_every_shape() {
    let stream = &mut RandomStream::new("forced", 0, 0);
    let (mut runs, mut several) = (Vec::new(), 0);
    for code in RINGS.iter().flat_map(|ring| codes(&ring.parse().unwrap())) {
        let reach = code.reach_on(code.blocks()).unwrap();
        let radius = reach.johnson().min(reach.unique() + 1);
        let words = words(&code, radius, stream);
        let exhaustive = Exhaustive::new(&code, radius).unwrap();
        let lists = Vec::from_iter(words.iter().map(|word| exhaustive.decode(word)));
        several += lists.iter().flatten().filter(|list| list.len() > 1).count();
        let mut settings = Settings::new(&code);
        settings.radius = radius.into();

        let run = |lift: Lift<Cheapest>, method: String| {
            let plan = Plan::new(settings.clone(), Box::new(lift)).unwrap();
            check(&plan, &words, &lists, &format!("{code}, {method}"));
        };
        for (index, decoder) in Cheapest::each_forced(&code).enumerate() {
            runs.resize(runs.len().max(index + 1), 0);
            if decoder.cost(&reach, radius).estimate.nanos <= AFFORDABLE {
                runs[index] += 1;
                run(Lift::new(&code, decoder), format!("decoder {index}"));
            }
        }
        for ways in Ways::all() {
            let lift = Lift::new(&code, Cheapest::new(&code));
            run(lift.forcing(ways), format!("{ways:?}"));
        }
    }
    assert!(runs.iter().all(|&count| count >= 14), "{runs:?}");
    assert!(several > 50, "{several}");
}

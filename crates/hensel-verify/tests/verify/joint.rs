//! Words with common errors, against the lists of the single words.

use crate::{code, named, stream};
use hensel_code::plan::{Evidence, Received, Syndromes};
use hensel_code::{Channel, RandomStream};
use hensel_testing::{below, brute_force, plant};
use hensel_verify::*;

fn sent(code: &Code, count: usize, stream: &mut RandomStream) -> (Vec<Vector>, Vec<Word>) {
    let messages =
        Vec::from_iter((0..count).map(|_| Vector::random(code.ring(), code.dimension(), stream)));
    let words = messages
        .iter()
        .map(|message| code.encode(message).unwrap())
        .collect();
    (messages, words)
}

/// The tuples of entries of the single lists whose errors together are few.
fn by_tuples(code: &Code, words: &[Word], radius: usize) -> Vec<JointEntry> {
    let erasures = Vec::from_iter(words.iter().flat_map(Word::erasures).copied());
    words.iter().fold(
        vec![JointEntry::new(Vec::new(), Vec::new())],
        |tuples, word| {
            let word = Word::with_erasures(word.symbols().clone(), &erasures).unwrap();
            let list = brute_force(code, &word, radius);
            let pairs = tuples
                .iter()
                .flat_map(|tuple| list.iter().map(move |entry| (tuple, entry)));
            let longer = pairs.map(|(tuple, entry)| {
                JointEntry::new(
                    [tuple.messages(), &[entry.message().clone()]].concat(),
                    [tuple.errors(), entry.errors()].concat(),
                )
            });
            longer
                .filter(|tuple| tuple.errors().len() <= radius)
                .collect()
        },
    )
}

#[test]
fn joint_lists_are_the_tuples_with_few_errors_in_all_and_pass_every_check() {
    let stream = &mut stream(1);
    let mut sizes = [0; 3];
    let cyclic = Code::builder(&"GR(2^3,3)".parse().unwrap(), 7, 2).first_root(1);
    for code in [
        code("GF(7)", 6, 2, 1),
        code("Z/13^2", 12, 3, 2),
        code("GR(2^64,4)", 9, 2, 1),
        cyclic.build().unwrap(),
    ] {
        let decoder = Exhaustive::new(&code, 0).unwrap();
        for _ in 0..30 {
            let erasures = below(2, stream);
            let radius = code.distance() - 1 - erasures - below(3, stream);
            let first = plant(&code, code.blocks() - erasures - radius, erasures, stream).word;
            // The others have errors in all of its places or in none, and one may have a new one.
            let mut words = sent(&code, 1 + below(3, stream), stream).1;
            for word in words.iter_mut().skip(below(2, stream)) {
                *word = word.symbols().add(first.symbols()).unwrap().into();
            }
            words[0] = Channel::new(below(2, stream))
                .corrupt(&code, &words[0], stream)
                .unwrap();
            words.push(first);

            let list = decoder.decode_joint(&words, radius).unwrap();
            let alive = code.surviving_blocks(&words).unwrap();
            let mut evidence = Evidence::new(&code);
            for word in &words {
                let word = Received::new(&code, word).unwrap();
                evidence.add(vec![Syndromes::new(&code, word.symbols(), &alive).0]);
            }
            let chance = evidence.chance(&code.reach_on(alive.len()).unwrap(), words.len(), radius);
            assert_eq!(
                list,
                JointList::new(radius, chance, by_tuples(&code, &words, radius)),
                "{code:?}"
            );
            let claims = Vec::from_iter(list.iter().map(Claim::from));
            assert!(
                verify_joint(&code, &words, radius, &claims, Limits::default())
                    .unwrap()
                    .is_valid()
            );
            sizes[list.len().min(2)] += 1;
        }
    }
    assert!(sizes.iter().all(|&count| count > 8), "{sizes:?}");
}

#[test]
fn nearest_goes_past_the_unique_radius_as_far_as_chance_and_work_allow() {
    let stream = &mut stream(2);
    let code = code("GF(2^8)", 13, 5, 1);
    let decoder = Exhaustive::new(&code, Radius::Nearest).unwrap();
    let (messages, words) = sent(&code, 6, stream);
    for errors in [0, 3, 5, 7, 8] {
        let words = Channel::new(errors)
            .corrupt_joint(&code, &words, stream)
            .unwrap();
        let list = decoder.decode_joint(&words, Radius::Default).unwrap();
        assert_eq!(list.radius(), errors.min(7));
        assert_eq!(
            list.first().map(JointEntry::messages),
            (errors < 8).then_some(&messages[..])
        );
        // For one word, noise reaches radius 5 too often.
        let single = decoder.decode_batch(&words[..1]).remove(0).unwrap();
        assert_eq!(decoder.decode(&words[0]).as_ref(), Ok(&single));
        let wrong = code
            .differences(&code.encode(&messages[0]).unwrap(), &words[0])
            .unwrap()
            .len();
        assert_eq!(
            (single.radius(), single.len()),
            (wrong.min(4), usize::from(wrong <= 4))
        );
        assert_eq!(
            single.chance(),
            Some(
                code.reach_on(13)
                    .unwrap()
                    .chance(code.ring(), 1, single.radius())
            )
        );
    }

    let code = crate::code("GF(2^64)", 24, 8, 1);
    let word = Channel::new(14)
        .corrupt(&code, &sent(&code, 1, stream).1[0], stream)
        .unwrap();
    let seconds = |radius| {
        Exhaustive::new(&code, radius)
            .unwrap()
            .estimated_seconds(&word)
            .unwrap()
    };
    let limits =
        Limits::default().max_work(seconds(8) + seconds(9) + seconds(10) + seconds(11) / 2.0);
    let list = Exhaustive::builder(&code)
        .radius(Radius::Nearest)
        .limits(limits)
        .build()
        .unwrap()
        .decode(&word)
        .unwrap();
    assert_eq!((list.radius(), list.len()), (10, 0));
}

#[test]
fn a_joint_list_fails_if_any_message_or_error_is_wrong() {
    let stream = &mut stream(3);
    let code = code("Z/13^2", 12, 3, 1);
    let (messages, mut words) = sent(&code, 3, stream);
    let clean = words[2].clone();
    words[2] = Channel::new(2).corrupt(&code, &clean, stream).unwrap();
    let errors = code.differences(&clean, &words[2]).unwrap();
    let check = |messages: &[Vector], errors: &[usize], radius| {
        verify_joint(
            &code,
            &words,
            radius,
            &[Claim::joint(messages.to_vec(), errors.to_vec())],
            Limits::default(),
        )
    };
    let fails =
        |report: Result<Report, Error>, name| !named(&report.unwrap(), name).unwrap().holds();
    assert!(check(&messages, &errors, 2).unwrap().is_valid());
    assert!(fails(check(&messages, &errors, 1), "radius"));
    assert!(fails(check(&messages, &errors[1..], 2), "errors"));
    assert!(fails(
        check(&[0, 0, 2].map(|at| messages[at].clone()), &errors, 2),
        "errors"
    ));
    assert!(matches!(
        check(&messages[..2], &errors, 2),
        Err(Error::InvalidInput(_))
    ));
    assert!(matches!(
        Exhaustive::new(&code, 2).unwrap().decode_joint(&[], 2),
        Err(Error::InvalidInput(_))
    ));
}

//! False claims, and the checks that they fail.
//!
//! `block-ranks` and `tree-threshold` hold for every list, true or not. Their failing cases are
//! unit tests, on dependent generators and on a malformed tree.

use crate::{code, named, report, vector};
use hensel_verify::{Claim, Code, Error, Limits, Vector, Word, verify};

/// Ten blocks of four symbols: four blocks of zeros, and six of ones.
fn setting() -> (Code, Word) {
    let code = code("Z/41^2", 40, 2, 4);
    let symbols: Vec<u64> = (0..40).map(|at| (at >= 16).into()).collect();
    let word = Word::new(vector(&code, &symbols));
    (code, word)
}

fn failures(radius: usize, entries: &[(&[u64], &[usize])]) -> Vec<String> {
    let (code, word) = setting();
    let claim = |(message, errors): &(&[u64], &[usize])| {
        Claim::new(vector(&code, message), errors.to_vec())
    };
    let report = report(
        &code,
        &word,
        radius,
        &entries.iter().map(claim).collect::<Vec<_>>(),
    );
    let failed = report.checks().iter().filter(|check| !check.holds());
    let names: Vec<String> = failed.map(|check| check.name().into()).collect();
    assert_eq!(report.is_valid(), names.is_empty());
    names
}

const ONE: (&[u64], &[usize]) = (&[1], &[0, 1, 2, 3]);
const ZERO: (&[u64], &[usize]) = (&[0, 0], &[4, 5, 6, 7, 8, 9]);
const ALL: &[usize] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

#[test]
fn a_true_list_passes_and_so_does_a_part_of_it() {
    for entries in [&[ONE, ZERO][..], &[ZERO], &[]] {
        assert_eq!(failures(6, entries), [""; 0]);
    }
    assert_eq!(failures(usize::MAX, &[ONE, ZERO]), [""; 0]);
}

#[test]
fn wrong_errors_fail() {
    for errors in [
        &[0, 1, 2][..],
        &[0, 1, 2, 4],
        &[1, 0, 2, 3],
        &[0, 1, 2, 3, 3],
        &[usize::MAX],
    ] {
        assert_eq!(failures(6, &[(ONE.0, errors)]), ["errors"]);
    }
}

#[test]
fn an_erased_block_is_no_error() {
    let (code, word) = setting();
    let word = Word::with_erasures(word.symbols().clone(), &[5]).unwrap();
    let passes = |errors: &[usize]| {
        report(
            &code,
            &word,
            4,
            &[Claim::new(vector(&code, &[1]), errors.to_vec())],
        )
        .is_valid()
    };
    assert!(passes(&[0, 2, 3]) && !passes(&[0, 1, 2, 3]));
}

#[test]
fn an_entry_beyond_the_radius_fails() {
    assert_eq!(failures(5, &[ONE, ZERO]), ["radius"]);
}

#[test]
fn a_repeated_entry_fails_even_if_it_is_padded_otherwise() {
    let names = [
        "distinct",
        "module",
        "average-radius",
        "weight-sum",
        "list-weight",
    ];
    assert_eq!(failures(6, &[ONE, (&[1, 0], ONE.1)]), names);
}

#[test]
fn a_list_that_is_too_long_fails_each_bound_on_its_size() {
    let names = ["radius", "johnson", "line", "module", "quadratic", "folded"];
    assert_eq!(failures(6, &[ONE, ZERO, (&[2], ALL)]), names);
}

#[test]
fn codewords_said_to_share_a_block_fail_the_weights() {
    let names = ["errors", "node-weight", "list-weight"];
    assert_eq!(failures(6, &[ONE, (ZERO.0, &[5, 6, 7, 8, 9])]), names);
}

#[test]
fn a_failed_check_names_its_entry() {
    let (code, word) = setting();
    let claims =
        [ONE, (&[2], &[])].map(|(f, errors)| Claim::new(vector(&code, f), errors.to_vec()));
    let report = report(&code, &word, 6, &claims);
    for name in ["errors", "radius"] {
        assert!(
            named(&report, name)
                .unwrap()
                .statement()
                .ends_with("entry 1")
        );
    }
}

#[test]
fn what_is_no_message_or_too_much_work_is_an_error() {
    let (code, word) = setting();
    let run = |message, limits| verify(&code, &word, 6, &[Claim::new(message, Vec::new())], limits);
    let foreign = Vector::zeros(&code.ring().residue_field(), 2);
    assert!(matches!(
        run(foreign, Limits::default()),
        Err(Error::Ring(_))
    ));
    assert!(matches!(
        run(vector(&code, &[1, 2, 3]), Limits::default()),
        Err(Error::InvalidInput(_))
    ));
    let tight = Limits::default().max_memory(100);
    assert!(matches!(
        run(vector(&code, &[1]), tight),
        Err(Error::TooCostly { .. })
    ));
}

//! Files of format versions 1 and 2, which every later version must read. Never regenerate them.

use hensel_format::{Format, ReadOptions, Subject};

use crate::{as_json, read_all, write_all};

pub const WORDS: &str = include_str!("../fixtures/v1-words.jsonl");
pub const WORDS_BINARY: &[u8] = include_bytes!("../fixtures/v1-words.bin");
const POLYNOMIALS: &str = include_str!("../fixtures/v1-polynomials.jsonl");
const POLYNOMIALS_BINARY: &[u8] = include_bytes!("../fixtures/v1-polynomials.bin");

#[test]
fn both_forms_read_as_the_same_documents() {
    for (subject, json, binary) in [
        (Subject::Word, WORDS, WORDS_BINARY),
        (Subject::Polynomial, POLYNOMIALS, POLYNOMIALS_BINARY),
    ] {
        for input in [json.as_bytes(), binary] {
            assert!(
                as_json(&read_all(input, &ReadOptions::new(subject)))
                    .lines()
                    .eq(json.lines())
            );
        }
    }
}

#[test]
fn stored_lists_still_mean_what_they_did() {
    let documents: Vec<_> = read_all(WORDS_BINARY, &ReadOptions::new(Subject::Word))
        .into_iter()
        .flatten()
        .collect();
    assert_eq!(
        documents.len(),
        WORDS
            .lines()
            .filter(|line| line.contains("\"word\""))
            .count()
    );
    for document in documents {
        let (code, word, list) = (
            document.code().unwrap(),
            document.word().unwrap(),
            document.list().unwrap(),
        );
        let (_, errors) = list
            .iter()
            .find(|(message, _)| *message == document.message().unwrap())
            .unwrap();
        let codeword = code.encode(&document.message().unwrap()).unwrap();
        for position in (0..code.length()).filter(|position| !word.erasures().contains(position)) {
            let agrees = codeword.symbols().get(position) == word.symbols().get(position);
            assert_eq!(agrees, !errors.contains(&(position / code.fold())));
        }
    }
}

#[test]
fn version_2_reads_as_the_same_documents_and_is_written_the_same() {
    let words = (
        include_str!("../fixtures/v2-words.jsonl"),
        &include_bytes!("../fixtures/v2-words.bin")[..],
    );
    let shares = (
        include_str!("../fixtures/v2-shares.jsonl"),
        &include_bytes!("../fixtures/v2-shares.bin")[..],
    );
    for (subject, (json, binary)) in [(Subject::Word, words), (Subject::Shares, shares)] {
        for input in [json.as_bytes(), binary] {
            let documents = read_all(input, &ReadOptions::new(subject).wide());
            assert!(as_json(&documents).lines().eq(json.lines()));
            assert_eq!(write_all(&documents, Format::Binary), binary);
        }
    }
}

#[test]
fn what_version_1_can_hold_is_still_written_in_it() {
    for (subject, binary) in [
        (Subject::Word, WORDS_BINARY),
        (Subject::Polynomial, POLYNOMIALS_BINARY),
    ] {
        assert_eq!(
            write_all(
                &read_all(binary, &ReadOptions::new(subject)),
                Format::Binary
            ),
            binary
        );
    }
}

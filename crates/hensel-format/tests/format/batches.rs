//! Several documents in one input.

use std::io::{self, Read};

use hensel_format::{ErrorKind, Limits, ReadOptions, Reader, Subject};

use crate::{as_json, flags, read_all};

const FIRST: &str = r#"{"code":{"ring":"GF(7)","k":1},"word":[1,2]}"#;
const BARE: &str = r#"{"word":[3,4]}"#;

/// For each document, its first symbol or the line of its error.
fn outcomes(input: &str, options: &ReadOptions) -> Vec<Result<u128, u64>> {
    let documents = read_all(input, options).into_iter();
    documents
        .map(|next| {
            next.map(|document| document.word().unwrap().symbols().coefficients()[0])
                .map_err(|error| error.line().unwrap())
        })
        .collect()
}

fn of_lines(lines: &[&str]) -> Vec<Result<u128, u64>> {
    outcomes(&lines.join("\n"), &ReadOptions::new(Subject::Word))
}

#[test]
fn a_bad_line_costs_no_other() {
    assert_eq!(
        of_lines(&[FIRST, "", "{\"code\":[1,", FIRST]),
        [Ok(1), Err(3), Ok(1)]
    );
    assert_eq!(
        of_lines(&["{\"code\":{\"ring\":", FIRST, BARE]),
        [Err(1), Ok(1), Ok(3)]
    );
    assert_eq!(of_lines(&["not JSON", FIRST]), [Err(1), Ok(1)]);
    assert_eq!(of_lines(&[FIRST, "[1,2]", FIRST]), [Ok(1), Err(2), Ok(1)]);
}

#[test]
fn a_code_is_inherited_only_from_a_document_whose_code_was_read() {
    assert_eq!(
        of_lines(&[FIRST, BARE, r#"{"word":[9,9]}"#, BARE]),
        [Ok(1), Ok(3), Err(3), Ok(3)]
    );
    assert_eq!(
        of_lines(&[FIRST, "{broken", BARE, BARE, FIRST, BARE]),
        [Ok(1), Err(2), Err(3), Err(4), Ok(1), Ok(3)]
    );
    assert_eq!(
        of_lines(&[
            FIRST,
            r#"{"code":{"ring":"GF(6)","k":1},"word":[1,2]}"#,
            BARE
        ]),
        [Ok(1), Err(2), Err(3)]
    );
    assert_eq!(
        of_lines(&[r#"{"code":{"ring":"GF(7)","n":2,"k":1},"word":[1]}"#, BARE]),
        [Err(1), Ok(3)]
    );
    // The inherited code has the length of the word that it came with.
    assert_eq!(of_lines(&[FIRST, r#"{"word":[3]}"#]), [Ok(1), Err(2)]);
}

#[test]
fn flags_still_serve_after_a_broken_line_that_named_no_code() {
    let options = flags(Subject::Word, "ring=GF(7) k=1");
    assert_eq!(
        outcomes(&[BARE, "{\"word\":[1,", BARE].join("\n"), &options),
        [Ok(3), Err(2), Ok(3)]
    );
    assert_eq!(
        outcomes(&[BARE, "{\"code\":{", BARE].join("\n"), &options),
        [Ok(3), Err(2), Err(3)]
    );
}

#[test]
fn documents_may_span_lines_or_share_one() {
    let pretty = "{\n\"code\":\n{\"ring\":\"GF(7)\",\"k\":1},\n\"id\":[\n{\"a\":\"}\"},\n{}\n],\n\"word\":[5,6]\n}";
    assert_eq!(of_lines(&[pretty, pretty, BARE]), [Ok(5), Ok(5), Ok(3)]);
    assert_eq!(
        of_lines(&[pretty, "{\n\"word\":[1,2],", pretty]),
        [Ok(5), Err(10), Ok(5)]
    );
    assert_eq!(
        of_lines(&["{\"code\":", r#"{"ring":"GF(7)","k":1}"#, ",\"word\":[2]}"]),
        [Ok(2)]
    );
    assert_eq!(
        of_lines(&[&format!("{FIRST}{BARE} {pretty}")]),
        [Ok(1)]
            .into_iter()
            .chain([Ok(3), Ok(5)])
            .collect::<Vec<_>>()
    );
}

#[test]
fn error_records_pass_through_unchanged() {
    let record = r#"{"line":41,"error":"it \u001b broke","id":7}"#;
    let documents = read_all([record, FIRST].join("\n"), &ReadOptions::new(Subject::Word));
    let error = documents[0].as_ref().unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Upstream, "line 41: it \\u001b broke")
    );
    assert_eq!(as_json(&documents).lines().next(), Some(record));
}

#[test]
fn a_line_past_the_limit_is_passed_over() {
    let options = ReadOptions::new(Subject::Word).limits(Limits::default().max_memory(1 << 20));
    let long = format!("{{\"id\":\"{}\"}}", "x".repeat(1 << 19));
    assert_eq!(
        outcomes(&[&long, FIRST, &long, FIRST].join("\r\n"), &options),
        [Err(1), Ok(1), Err(3), Ok(1)]
    );
}

#[test]
fn a_document_is_given_before_any_more_input_is_asked_for() {
    struct Unready;
    impl Read for Unready {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let line = format!("{FIRST}\n");
    let mut reader = Reader::new(
        line.as_bytes().chain(Unready),
        ReadOptions::new(Subject::Word),
    );
    assert!(reader.next().unwrap().is_ok());
    assert_eq!(reader.next().unwrap().unwrap_err().kind(), ErrorKind::Io);
    assert!(reader.next().is_none());
}

#[test]
fn inputs_that_hold_no_document_say_what_they_are() {
    let cases = [
        ("", "empty"),
        (" \n\n", "empty"),
        ("[{\"word\":[1]}]", "JSON array"),
        ("[\n  {\"word\":[1]}\n]", "JSON array"),
        ("PK\u{3}\u{4}", "CSV"),
        ("[1, 2]", "--ring"),
    ];
    for (input, part) in cases {
        crate::assert_refused(input, &ReadOptions::new(Subject::Word), &[part]);
    }
}

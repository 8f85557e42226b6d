//! Candidates and soft values, which stand in place of a word.

use hensel_format::{Document, Format, ReadOptions, SoftValues, Subject};

use crate::{as_json, assert_refused, flags, read_all, read_one, write_all};

#[test]
fn version_3_reads_as_the_same_documents_and_is_written_the_same() {
    let json = include_str!("../fixtures/v3-words.jsonl");
    let binary = &include_bytes!("../fixtures/v3-words.bin")[..];
    for input in [json.as_bytes(), binary] {
        let documents = read_all(input, &ReadOptions::new(Subject::Word));
        assert!(as_json(&documents).lines().eq(json.lines()));
        assert_eq!(write_all(&documents, Format::Binary), binary);
    }
}

#[test]
fn a_stream_that_starts_in_version_3_repeats_that_under_a_checksum() {
    let options = flags(Subject::Word, "ring=GF(7) k=1");
    let documents = read_all(r#"{"candidates": [[1, 2], []]}"#, &options);
    let mut bytes = write_all(&documents, Format::Binary);
    assert_eq!(
        (bytes[12], &bytes[24..32]),
        (3, &[4, 0, 0, 0, 3, 0, 0, 0][..])
    );
    assert_eq!(as_json(&read_all(&bytes, &options)), as_json(&documents));
    bytes.drain(16..36);
    assert!(
        read_one(bytes, &options)
            .unwrap_err()
            .cause()
            .contains("header")
    );
}

#[test]
fn the_values_are_those_that_were_set_and_imply_n() {
    let read = |json: &str, keys| read_one(json, &flags(Subject::Word, keys)).unwrap();
    let folded = read(
        r#"{"candidates": [[[1, 2], [3, 4]], null]}"#,
        "ring=GF(7) k=1 fold=2",
    );
    let mut copy = Document::new(folded.code().unwrap());
    copy.set_candidates(&folded.candidates().unwrap()).unwrap();
    assert_eq!(copy.candidates().unwrap().counts(), [2, 0]);
    assert_eq!(as_json(&[Ok(copy)]), as_json(&[Ok(folded)]));

    for llr in ["[1, -2.5, 0, 4]", "[[1, -2.5], [0, 4]]"] {
        let document = read(&format!("{{\"LLR\": {llr}}}"), "ring=GF(4) k=1");
        let values = SoftValues::Llr(vec![1.0, -2.5, 0.0, 4.0]);
        assert_eq!(document.soft_values().unwrap(), values);
        let mut copy = Document::new(document.code().unwrap());
        copy.set_soft_values(&values).unwrap();
        assert_eq!(as_json(&[Ok(copy)]), as_json(&[Ok(document)]));
    }
}

#[test]
fn a_document_with_a_word_passes_them_on_unread() {
    let json = r#"{"word":[1,2],"candidates":"Ann","weights":[0.50],"llr":{}}"#;
    let document = read_one(json, &flags(Subject::Word, "ring=GF(7) k=1")).unwrap();
    assert!(!document.has_candidates() && !document.has_soft_values());
    let documents = [Ok(document)];
    assert!(as_json(&documents).trim_end().ends_with(&json[1..]));
    assert_eq!(write_all(&documents, Format::Binary)[12], 1);
}

#[test]
fn bad_values_are_refused_with_their_place() {
    let options = flags(Subject::Word, "ring=GF(4) n=2 k=1");
    for (members, part) in [
        (
            r#""candidates": [[1], 2]"#,
            "candidates[1] is 2, but it must be an array",
        ),
        (r#""candidates": [[1], [0, 4]]"#, "candidates[1][1] is 4"),
        (r#""candidates": [[null], []]"#, "candidates[0][0] is null"),
        (
            r#""candidates": [[1], []], "llr": []"#,
            "both `candidates` and `llr`",
        ),
        (r#""llr": [1, 2, 3]"#, "llr has 3 numbers"),
        (r#""llr": [1, 2, 1e999, 4]"#, "llr[2] is 1e999"),
        (r#""llr": [1, "NaN", 3, 4]"#, "llr[1]"),
        (
            r#""scores": [[1, 2, 3, 4], [1, 2]]"#,
            "scores[1] has 2 numbers",
        ),
        (
            r#""hard": [1, 2], "reliability": [1, -1]"#,
            "reliability[1] is -1",
        ),
        (r#""reliability": [1, 1]"#, "no `hard`"),
    ] {
        assert_refused(&format!("{{{members}}}"), &options, &[part]);
    }
    for (weights, part) in [
        ("[[0.5], []]", "weights[0][0] is 0.5"),
        ("[[0], []]", "weights[0][0] is 0"),
        ("[[], [1]]", "weights[0] has length 0"),
    ] {
        let json = format!("{{\"candidates\": [[1], []], \"weights\": {weights}}}");
        let error = read_one(json, &options).unwrap().candidates().unwrap_err();
        assert!(error.cause().contains(part), "{error}");
    }
}

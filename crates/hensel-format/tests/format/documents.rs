//! Single JSON documents: elements, the code's keys, flags and limits.

use hensel_code::{Entry, List};
use hensel_format::{Document, Format, Limits, Radius, ReadOptions, Subject};
use hensel_ring::{RandomStream, Vector};

use crate::{as_json, assert_refused, body, flags, read_all, read_one, write_all};

fn words() -> ReadOptions {
    ReadOptions::new(Subject::Word)
}

/// A document whose word is `element` alone.
fn with_element(ring: &str, element: &str) -> String {
    format!(r#"{{"code":{{"ring":"{ring}","k":1}},"word":[{element}]}}"#)
}

#[test]
fn every_spelling_of_an_element_gives_its_value() {
    let max128 = u128::MAX.to_string();
    let top_bit_of_130 = format!("[{}1]", "0,".repeat(129));
    let cases = [
        ("GR(2^8,4)", "[7,0,255]", "[7,0,255,0]"),
        ("GR(2^8,4)", "[]", "[0,0,0,0]"),
        ("GR(2^8,4)", "66051", "[3,2,1,0]"),
        ("GR(2^8,4)", r#""0xFF000001""#, "[1,0,0,255]"),
        ("GR(2^8,4)", r#"[-1,-255,-0,"12"]"#, "[255,1,0,12]"),
        ("GR(2^8,4)", "-1", "[255,0,0,0]"),
        ("GR(2^8,4)", "[7.0, 7.000]", "[7,7,0,0]"),
        ("GF(2^8)", "[1,1,0,0,0,0,0,1]", "131"),
        ("GF(3^3)", "[2,0,1]", "11"),
        ("GR(3^2,2)", "80", "[8,8]"),
        ("GF(2^64)", "18446744073709551615", "18446744073709551615"),
        (
            "GF(2^130)",
            "680564733841876926926749214863536422912",
            &top_bit_of_130,
        ),
        ("Z/2^128", "[-1]", &max128),
        ("Z/2^128", &max128, &max128),
        (
            "GR(2^128,2)",
            "680564733841876926926749214863536422917",
            "[5,2]",
        ),
        ("GR(2^20,2)", "[1048575,1]", "[1048575,1]"),
    ];
    for (ring, element, expected) in cases {
        assert_eq!(
            body(with_element(ring, element), &words()),
            format!(r#""word":[{expected}]"#),
            "{ring} {element}"
        );
    }
}

#[test]
fn the_library_sees_the_coefficients_that_were_written() {
    for ring in [
        "GF(2^3)",
        "GF(2^9)",
        "GF(2^20)",
        "GF(2^70)",
        "GR(2^5,3)",
        "GR(2^9,3)",
        "GR(2^70,3)",
        "GR(3^30,3)",
        "GF(5^3)",
    ] {
        let document = read_one(with_element(ring, "[1,0,-1]"), &words()).unwrap();
        let mut expected = vec![0; document.ring().degree()];
        (expected[0], expected[2]) = (1, document.ring().max_coefficient());
        assert_eq!(
            document.word().unwrap().symbols().coefficients(),
            expected,
            "{ring}"
        );
    }
}

#[test]
fn nothing_is_reduced_or_rounded() {
    let cases: [(&str, &str, &[&str]); 14] = [
        (
            "GR(2^8,4)",
            "[0,0,256]",
            &["word[0][2] is 256", "below 256"],
        ),
        ("GR(2^8,4)", "[-256]", &["word[0][0] is -256"]),
        ("GR(2^8,4)", "4294967296", &["below 4294967296"]),
        ("GR(2^8,4)", "[1,2,3,4,0]", &["word[0] has more than the 4"]),
        ("GR(2^8,4)", "[1,null]", &["word[0][1]", "whole element"]),
        ("GR(2^8,4)", "[[1]]", &["not an integer"]),
        ("GR(2^8,4)", "true", &["not an integer"]),
        ("GR(2^8,4)", r#""x""#, &["not an integer"]),
        ("GF(2^8)", "256", &["below 256"]),
        ("GF(2^5)", "32", &["below 32"]),
        (
            "Z/2^128",
            "340282366920938463463374607431768211456",
            &["below 340282366920938463463374607431768211456"],
        ),
        ("Z/2^64", "1e3", &["rounded"]),
        ("Z/2^64", "9007199254740992.0", &["rounded"]),
        ("Z/2^64", "7.5", &["fraction"]),
    ];
    for (ring, element, parts) in cases {
        assert_refused(&with_element(ring, element), &words(), parts);
    }
}

#[test]
fn output_spells_out_the_defaults_and_keeps_other_keys_exactly() {
    let input = "{ \"ID\": 123456789012345678901234567890.10,\n \"Code\": {\"RING\": \"gr(256,2)\", \"K\": 2},\n \
        \"note\": {\"a b\": [1e400, \"\u{9b}\u{202e} é\"]},\n \"message\": [5], \"Word\": [1, null, [2, 3]] }";
    assert_eq!(
        as_json(&read_all(input, &words())),
        concat!(
            r#"{"code":{"ring":"GR(2^8,2)","n":3,"k":2,"fold":1,"modulus":[1,1,1],"gamma":[0,1]},"#,
            r#""message":[[5,0],[0,0]],"word":[[1,0],null,[2,3]],"#,
            r#""ID":123456789012345678901234567890.10,"note":{"a b":[1e400,"\u009b\u202e é"]}}"#,
            "\n"
        )
    );
}

#[test]
fn hex_output_reads_back_the_same() {
    let input = r#"{"code":{"ring":"GR(2^64,2)","k":1,"modulus":"x^2-x-1","points":[0,1]},"word":[[0,-1],255]}"#;
    let documents = read_all(input, &words());
    let hex = String::from_utf8(write_all(&documents, Format::JsonHex)).unwrap();
    assert!(
        hex.contains(r#""word":[["0x0","0xffffffffffffffff"],["0xff","0x0"]]"#),
        "{hex}"
    );
    assert!(
        hex.contains(r#""modulus":["0xffffffffffffffff","0xffffffffffffffff","0x1"]"#),
        "{hex}"
    );
    assert_eq!(as_json(&read_all(hex, &words())), as_json(&documents));
}

#[test]
fn a_bad_key_matters_only_to_whoever_asks_for_it() {
    let input = r#"{"code":{"ring":"GF(7)","k":1},"word":[1,2],"message":"hello","radius":"MAX"}"#;
    let document = read_one(input, &words()).unwrap();
    assert_eq!(document.radius().unwrap(), Some(Radius::Max));
    assert!(
        document
            .message()
            .unwrap_err()
            .to_string()
            .contains("must be an array")
    );
    assert_eq!(body(input, &words()), r#""message":"hello","radius":"MAX""#);
    assert_refused(
        input,
        &ReadOptions::new(Subject::Message),
        &["message is \"hello\""],
    );
}

#[test]
fn flags_fill_gaps_and_may_not_contradict() {
    let input = r#"{"code":{"ring":"GR(2^8,4)","k":2,"modulus":[255,255,0,0,1],"gamma":[0,1]},"word":[1,2,3,4]}"#;
    let agreeing = flags(
        Subject::Word,
        "ring=gr(256,4) n=4 fold=2 modulus=x^4-x-1 gamma=x",
    );
    assert_eq!(
        read_one(input, &agreeing).unwrap().code().unwrap().fold(),
        2
    );
    for flag in ["ring=GR(2^16,4)", "k=3", "modulus=1,1,0,0,1", "gamma=x+1"] {
        assert_refused(
            input,
            &flags(Subject::Word, flag),
            &["contradicts the document"],
        );
    }
    let aes = read_one(
        r#"{"word":[1]}"#,
        &flags(Subject::Word, "ring=GF(2^8) k=1 modulus=0x11b"),
    )
    .unwrap();
    assert_eq!(aes.ring().modulus(), [1, 1, 0, 1, 1, 0, 0, 0, 1]);
}

#[test]
fn faults_in_the_structure_are_named() {
    let cases: [(&str, &[&str]); 14] = [
        (
            r#"{"code":{"ring":"GF(7)","k":1,"modulos":[0,1]},"word":[1]}"#,
            &["`modulos`", "`modulus`"],
        ),
        (
            r#"{"code":{"ring":"GF(7)","k":1,"K":2},"word":[1]}"#,
            &["`k` is given twice"],
        ),
        (
            r#"{"code":{"ring":"GF(7)","k":1},"word":[1],"WORD":[2]}"#,
            &["twice"],
        ),
        (
            r#"{"code":{"ring":"GF(7)","k":1,"n":1},"wrod":[1]}"#,
            &["no `word`", "\"wrod\""],
        ),
        (r#"{"code":{"ring":"GF(7)"},"word":[1]}"#, &["needs `k`"]),
        (
            r#"{"code":{"ring":"GF(7)","n":3,"k":1},"word":[1]}"#,
            &["1 symbols", "n = 3"],
        ),
        (
            r#"{"code":{"ring":"GF(7)","n":-3,"k":1},"word":[1]}"#,
            &["n is -3"],
        ),
        (
            r#"{"code":{"ring":"GF(7)","k":1,"points":"party"},"word":[1]}"#,
            &["parties"],
        ),
        (r#"{"code":"GF(7)","word":[1]}"#, &["must be an object"]),
        (r#"{"word":[1]}"#, &["no `code`"]),
        (
            r#"{"ring":"GF(7)","k":1,"word":[1]}"#,
            &["go inside `code`"],
        ),
        (
            "{\"word\":\n[1,\n2,]}",
            &["at line 3", "column 3", "remove the comma"],
        ),
        (r#"{"word":[1,None]}"#, &["null"]),
        ("{\"word\":[1,\"\u{1b}[2J\"]}", &["control character"]),
    ];
    for (input, parts) in cases {
        assert_refused(input, &words(), parts);
    }
}

#[test]
fn limits_hold_at_their_exact_values() {
    let with_id =
        |id: String| format!(r#"{{"code":{{"ring":"GF(7)","k":1}},"word":[1],"id":{id}}}"#);
    let nested = |depth: usize| with_id("[".repeat(depth - 1) + &"]".repeat(depth - 1));
    assert!(read_one(nested(32), &words()).is_ok());
    assert_refused(&nested(33), &words(), &["limit of 32"]);
    assert!(read_one(with_id("9".repeat(20_000)), &words()).is_ok());
    assert_refused(&with_id("9".repeat(20_001)), &words(), &["limit of 20000"]);
    assert_refused(
        &with_element("GF(7)", &format!("\"{}\"", "0".repeat(20_001))),
        &words(),
        &["limit of 20000"],
    );
    assert_refused(
        r#"{"code":{"ring":"GF(2^30)","n":16777217,"k":1},"word":[1]}"#,
        &words(),
        &["limit of 2^24"],
    );
}

#[test]
fn short_text_cannot_claim_much_memory() {
    let options =
        ReadOptions::new(Subject::Polynomial).limits(Limits::default().max_memory(1 << 20));
    let zeros = format!(
        r#"{{"ring":"GR(2^128,64)","polynomial":[{}0]}}"#,
        "0,".repeat(2000)
    );
    assert_refused(&zeros, &options, &["2001 elements", "memory limit"]);
    assert_refused(
        r#"{"ring":"GR(2^128,64)","polynomial":"x^99999"}"#,
        &options,
        &["memory limit"],
    );
}

#[test]
fn setters_keep_a_document_consistent() {
    let mut document = read_one(with_element("GF(7)", "1,2"), &words()).unwrap();
    let other = read_one(with_element("GF(11)", "1,2"), &words()).unwrap();
    let shorter = read_one(with_element("GF(7)", "1"), &words()).unwrap();
    assert!(document.set_word(&other.word().unwrap()).is_err());
    assert!(document.set_word(&shorter.word().unwrap()).is_err());
    assert!(
        document
            .set_message(document.word().unwrap().symbols())
            .is_err()
    );
    for (key, json) in [
        ("code", "{}"),
        ("id", "1,\"word\":[]"),
        ("id", "1}"),
        ("id", ""),
    ] {
        assert!(document.insert(key, json).is_err(), "{key}: {json}");
    }
    document.insert("id", " [1,\n 2] ").unwrap();
    document.insert("word", "[3, 4]").unwrap();
    assert_eq!(document.get("ID"), Some("[1,2]"));
    assert_eq!(document.word().unwrap().symbols().coefficients(), [3, 4]);
}

#[test]
fn a_decoded_list_is_stored_like_one_that_was_read() {
    // The last three are held in wider words than they are stored in.
    for ring in ["GF(2^16)", "GR(2^128,4)", "GF(7)", "GR(2^24,3)", "GF(2^20)"] {
        let read = |k| {
            let text = format!(r#"{{"code":{{"ring":"{ring}","k":{k}}},"word":[0,0,0,0,0]}}"#);
            read_one(text, &words()).unwrap()
        };
        let decode = |document: &Document| {
            let code = document.code().unwrap();
            let mut stream = RandomStream::new("list", 0, 0);
            let message = Vector::random(code.ring(), code.dimension(), &mut stream);
            let listed = Entry::new(message.clone(), vec![1, 3]);
            (List::new(2, vec![listed]), vec![(message, vec![1, 3])])
        };
        let mut document = read(3);
        assert!(document.set_list(decode(&read(2)).0).is_err());
        let foreign = read_one(with_element("GF(11)", "1,2"), &words()).unwrap();
        assert!(document.set_list(decode(&foreign).0).is_err());
        assert!(document.list().is_err());

        let (decoded, expected) = decode(&document);
        document.set_list(decoded).unwrap();
        assert_eq!(document.list().unwrap(), expected);
        for format in [Format::Json, Format::Binary] {
            let stored = write_all(&[Ok(document.clone())], format);
            let again = read_one(&stored, &words()).unwrap();
            assert_eq!(again.list().unwrap(), expected);
            assert_eq!(write_all(&[Ok(again)], format), stored);
        }
    }
}

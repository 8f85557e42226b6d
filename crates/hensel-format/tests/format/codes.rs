//! The keys for codes from elsewhere, codewords in entries, and deep trees.

use hensel_code::{Entry, Preset};
use hensel_format::{Format, List, ReadOptions, Subject, Vector};

use crate::support::{assert_all_refused, assert_survive, values};
use crate::{as_json, flags, read_all, read_one, write_all};

fn words() -> ReadOptions {
    ReadOptions::new(Subject::Word)
}

fn zeros(count: usize) -> String {
    format!("{:?}", vec![0; count])
}

#[test]
fn every_preset_is_spelled_out_and_reads_back_as_the_same_code() {
    for preset in Preset::ALL {
        let ring = if preset.needs_ring() {
            "ring=GF(2^4)"
        } else {
            ""
        };
        let options = flags(Subject::Word, &format!("preset={preset} {ring} k=5"));
        let documents = read_all(zeros(7), &options);
        let json = as_json(&documents);
        assert!(!json.contains("preset"), "{json}");
        let again = read_one(&json, &words()).unwrap();
        assert_eq!(
            again.code(),
            documents[0].as_ref().unwrap().code(),
            "{preset}"
        );
        assert_survive(&documents, &words());
        assert_survive(&documents, &options);
        let in_document = format!(
            r#"{{"code":{{"PRESET":"{preset}","k":5}},"word":{}}}"#,
            zeros(7)
        );
        assert_eq!(
            as_json(&read_all(in_document, &flags(Subject::Word, ring))),
            json
        );
    }
    let qr = r#"{"ring":"GR(2^1,8)","n":7,"k":5,"fold":1,"modulus":[1,0,1,1,1,0,0,0,1],"gamma":2,"systematic":true,"first_root":0}"#;
    for keys in [
        "preset=QR parity=2",
        "ring=GF(256) first-root=0 k=5",
        "ring=GF(256) first_root=0 systematic=true n=7 parity=2",
    ] {
        assert_eq!(values(zeros(7), &flags(Subject::Word, keys), "code"), [qr]);
    }
}

#[test]
fn sizes_come_from_the_keys_then_the_word_then_the_preset() {
    let sizes = |subject, keys: &str, length| {
        let code = flags(subject, keys).code(length).unwrap();
        code.map(|code| (code.length(), code.dimension()))
    };
    for (keys, length, expected) in [
        ("preset=dvb", None, Some((204, 188))),
        ("preset=dvb", Some(50), Some((50, 34))),
        ("preset=dvb k=40", Some(50), Some((50, 40))),
        ("preset=dvb k=40", None, Some((56, 40))),
        ("preset=dvb n=60", None, Some((60, 44))),
        ("preset=dvb parity=4", None, Some((204, 200))),
        ("preset=dvb parity=4", Some(50), Some((50, 46))),
        ("preset=qr parity=4", None, None),
        ("preset=qr", None, None),
    ] {
        assert_eq!(
            sizes(Subject::Word, keys, length),
            expected,
            "{keys} {length:?}"
        );
    }
    assert_eq!(
        sizes(Subject::Message, "preset=dvb", Some(50)),
        Some((204, 188))
    );
    assert_eq!(
        sizes(Subject::Message, "preset=qr parity=4", Some(50)),
        Some((54, 50))
    );
    let batch = "{\"message\":[1,2]}\n{\"message\":[1,2,3]}";
    assert_eq!(
        values(batch, &flags(Subject::Message, "preset=qr parity=4"), "n"),
        ["6", "7"]
    );
}

#[test]
fn keys_beside_a_preset_overrule_it_but_a_flag_may_not_contradict_a_document() {
    let own = flags(
        Subject::Word,
        "preset=matlab ring=GF(8) modulus=13 first_root=0 k=3",
    );
    assert_eq!(values(zeros(7), &own, "modulus"), ["[1,0,1,1]"]);
    assert_eq!(values(zeros(7), &own, "first_root"), ["0"]);
    let stored = as_json(&read_all(zeros(7), &flags(Subject::Word, "preset=qr k=3")));
    for keys in [
        "preset=data-matrix",
        "preset=zfec",
        "preset=ccsds",
        "parity=2",
        "first_root=1",
        "systematic=false",
    ] {
        assert_all_refused(&[(&stored, "contradicts")], &flags(Subject::Word, keys));
    }
    let named = format!(r#"{{"code":{{"preset":"qr","k":3}},"word":{}}}"#, zeros(7));
    assert_all_refused(
        &[(&named, "contradicts")],
        &flags(Subject::Word, "first_root=1"),
    );
    assert_eq!(
        as_json(&read_all(&named, &flags(Subject::Word, "first_root=0"))),
        stored
    );
}

#[test]
fn gamma_may_be_a_power_of_x_and_points_a_range() {
    let code = |keys: &str| flags(Subject::Word, keys).code(None).map(Option::unwrap);
    assert_eq!(
        code("ring=GF(256) modulus=0x187 gamma=x^11 first_root=112 n=255 k=223").unwrap(),
        code("preset=ccsds-conventional").unwrap()
    );
    for range in ["2..5", "2..6", "2..=5", "[2..5]"] {
        let code = code(&format!("ring=GF(7) n=4 k=2 points={range}")).unwrap();
        assert_eq!(code.points().coefficients(), [2, 3, 4, 5]);
    }
    for (keys, part) in [("points=0..9", "n = 7"), ("points=1..=7", "at most 6")] {
        let options = flags(Subject::Word, &format!("ring=GF(7) k=2 {keys}"));
        assert_all_refused(&[(zeros(7), part)], &options);
    }
    assert_all_refused(
        &[("[1]", "give n, or write 0..=5")],
        &flags(Subject::Message, "ring=GF(7) k=1 points=0..5"),
    );
}

#[test]
fn a_reversed_code_is_written_with_the_keys_that_it_was_given() {
    let keys = "ring=GF(7) k=2 points=4,1,2 multipliers=1,2,3 reversed=true";
    let documents = read_all(zeros(3), &flags(Subject::Word, keys));
    let written = r#""points":[4,1,2],"multipliers":[1,2,3],"reversed":true"#;
    assert!(as_json(&documents).contains(written));
    assert_survive(&documents, &words());
}

#[test]
fn keys_that_describe_no_code_are_refused() {
    for (keys, part) in [
        ("preset=qr", "`parity`"),
        ("preset=ccsds", "7 symbols"),
        ("preset=qr ring=GF(7) k=3", "preset qr"),
        ("preset=qrcode k=3", "no preset"),
        ("ring=GF(8) k=3 systematic=maybe", "true or false"),
        ("ring=GF(8) k=3 first_root=1 systematic=false", "systematic"),
        ("ring=GF(8) k=3 first_root=1 points=parties", "points"),
        ("ring=GF(8) k=3 basis=1,2,3", "basis"),
        ("ring=GF(8) k=3 parity=5", "n = 8"),
    ] {
        assert_all_refused(&[(zeros(7), part)], &flags(Subject::Word, keys));
    }
    assert_all_refused(
        &[("[1, 2]", "exactly k = 3")],
        &flags(Subject::Message, "preset=qr n=7 k=3"),
    );
    let costly = flags(Subject::Word, "ring=GF(18446744073709551557^512) k=1");
    let limits = hensel_format::Limits::default().max_work(0.01);
    assert_all_refused(&[("[1]", "limit")], &costly.limits(limits));
}

#[test]
fn entries_keep_their_codewords_and_a_list_its_chance() {
    let mut document = read_one("[1, 2, 4]", &flags(Subject::Word, "ring=GF(7) k=2")).unwrap();
    let message = Vector::from_u64s(document.ring(), &[1, 6]).unwrap();
    let list = List::new(1, vec![Entry::new(message, vec![0])]);
    document.set_list(list.clone().with_chance(1e-7)).unwrap();
    document.add_codewords().unwrap();
    let documents = [Ok(document.clone())];
    let ending = r#""list":[{"message":[1,6],"errors":[0],"codeword":[0,5,6]}],"chance":1e-7}"#;
    assert!(
        as_json(&documents).trim_end().ends_with(ending),
        "{}",
        as_json(&documents)
    );
    assert_survive(&documents, &words());
    document.set_list(list).unwrap();
    assert_eq!(document.get("chance"), None);
    assert_eq!(write_all(&[Ok(document)], Format::Binary)[12], 1);
}

#[test]
fn a_tree_may_be_as_deep_as_a_ring_has_digits() {
    let document = |key: &str, splits: usize, end: &str| {
        let tree = format!("{{\"children\":[{end}").repeat(splits + 1) + &"]}".repeat(splits + 1);
        format!("{{\"code\":{{\"ring\":\"GF(7)\",\"k\":1}},{end}\"{key}\":{tree},\"word\":[1]}}")
    };
    for end in ["", "\n"] {
        for splits in [16, 1024] {
            assert_survive(
                &[read_one(document("tree", splits, end), &words())],
                &words(),
            );
        }
        let cases = [
            (document("tree", 1025, end), "nesting"),
            (document("id", 16, end), "limit of 32"),
        ];
        assert_all_refused(&cases, &words());
    }
}

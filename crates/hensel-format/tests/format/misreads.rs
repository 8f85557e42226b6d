//! Inputs that could be read wrongly in silence. Each gets its author's reading, a note or a refusal.

use hensel_format::{HexBytes, Input, ReadOptions, Subject};

use crate::flags;
use crate::support::{as_word, assert_all, assert_all_refused, hex, notes, values};

fn word(keys: &str) -> ReadOptions {
    flags(Subject::Word, &format!("ring=GF(2^8) k=1 {keys}"))
}

fn shares(keys: &str) -> ReadOptions {
    flags(Subject::Shares, keys)
}

#[track_caller]
fn assert_noted(input: &str, options: &ReadOptions, part: &str) {
    let notes = notes(input, options);
    assert!(notes.contains(part), "{input}\ngave: {notes}");
}

/// The bytes of a stream of hex, the masks of their unknown bits, and the notes.
type Streamed = (Vec<u8>, Vec<(usize, u8)>, String);

fn streamed(text: &str) -> Result<Streamed, String> {
    let mut hex = HexBytes::new(text.as_bytes(), &word(""));
    let (mut bytes, mut unknown) = (Vec::new(), Vec::new());
    while (hex.read_partly_known(&mut bytes, &mut unknown)).map_err(|error| error.to_string())? {}
    Ok((bytes, unknown, hex.take_notes().join("\n")))
}

#[test]
fn a_label_is_neither_data_nor_a_reason_to_drop_its_row() {
    let bytes: Vec<u8> = (0xa0..0xb0).collect();
    let (first, second) = (hex(&bytes[..8], ""), hex(&bytes[8..], ""));
    let (spaced, parity) = (hex(&bytes[..12], " "), hex(&bytes[12..], " "));
    let alike = [
        format!("pkt: {first}{second}"),
        format!("w = {}", hex(&bytes, " ")),
        format!("EC: {}", hex(&bytes, ":")),
        format!("12:00:01.5 rx: {first}\n12:00:02.5 rx: {second}"),
        format!("Block 1: {spaced}\nBlock 2: {parity}"),
    ];
    assert_all(&alike, &word(""), "word", &as_word(&bytes));
    for input in &alike {
        assert_noted(input, &word(""), "label");
        let (read, _, notes) = streamed(input).unwrap();
        assert!(read == bytes && notes.contains("label"), "{input}");
    }
    // A label on some rows may mark a checksum as well, so only the length can settle it.
    let mixed = [
        (format!("pkt: {first}\n{second}"), "line 1"),
        (format!("{spaced}\nEC: {parity}"), "line 2"),
        (format!("{spaced}\nEC:{parity}"), "line 2"),
        (format!("data: {spaced}\nparity: {parity}"), "line 2"),
    ];
    assert_all_refused(&mixed, &word(""));
    for (input, line) in &mixed {
        assert_all(&[input], &word("n=16"), "word", &as_word(&bytes));
        assert!(streamed(input).unwrap_err().contains(line), "{input}");
    }
    let summed = format!("sum: {}\n{}", hex(&bytes[..4], " "), hex(&bytes[4..], " "));
    let rest = &bytes[4..];
    assert_all(&[summed], &word("n=12"), "word", &as_word(rest));
    for title in ["ID: 12", "Date: 2024-05-01 12:30:01"] {
        let input = format!("{title}\n{}", hex(&bytes, " "));
        assert_all(&[input], &word(""), "word", &as_word(&bytes));
    }
    let titled = format!("Length: 16\n{}", hex(&bytes, " "));
    assert_all(&[&titled], &word(""), "word", &as_word(&bytes));
    assert_noted(&titled, &word(""), "line 1");
    let rows = "rx: a0 a1 a2\nrx: a3 a4 a5";
    assert_eq!(
        values(rows, &word("n=3"), "word"),
        ["[160,161,162]", "[163,164,165]"]
    );
}

#[test]
fn the_full_length_of_a_preset_settles_a_label() {
    let bytes: Vec<u8> = (0..204).map(|index| 255 - index).collect();
    let input = format!(
        "pkt: {}\n{}",
        hex(&bytes[..104], ""),
        hex(&bytes[104..], "")
    );
    assert_all(
        &[input],
        &flags(Subject::Word, "preset=dvb"),
        "word",
        &as_word(&bytes),
    );
}

#[test]
fn offsets_of_any_width_are_checked_and_are_no_data() {
    let bytes: Vec<u8> = (0xa0..0xba).collect();
    let dump = |line: &dyn Fn(usize, String) -> String| {
        let rows = bytes.chunks(8).enumerate();
        Vec::from_iter(rows.map(|(index, row)| line(8 * index, hex(row, " "))))
    };
    for mut lines in [
        dump(&|at, row| format!("{at:02x}: {row}")),
        dump(&|at, row| format!("{at}: {row}")),
        dump(&|at, row| format!("{at:02x} {row}")),
        dump(&|at, row| format!("{:#x}:\t{row}", 0x7ffe_0000 + at)),
    ] {
        let input = lines.join("\n");
        assert_all(&[&input], &word(""), "word", &as_word(&bytes));
        assert_noted(&input, &word(""), "offset");
        assert_eq!(streamed(&input).unwrap().0, bytes, "{input}");
        lines.remove(2);
        assert_all_refused(&[(lines.join("\n"), "line 3: the offset")], &word(""));
    }
    assert_noted("00000010: a0a1 a2a3", &word(""), "not 0");
    assert_all_refused(&[("0: 17\n1: 42", "--input hex")], &word(""));
    assert_noted("01 a0 a1\n02 a2 a3\n03 a4 a5", &word(""), "counts the rows");
}

#[test]
fn binary_and_octal_literals_have_their_values() {
    let inputs = [
        "[0b00000000, 0b11110010, 0b1001]",
        "0b00000000 0b11110010 0b00001001",
        "0b00000000\n0b11110010\n0b00001001",
        "bytes([0b0, 0o362, 0o11])",
        "{0000, 0362, 0011};",
        "const uint16_t w[] = {0, 0362, 011};",
        "[]byte{0, 0b11110010, 011}",
        "[000, 242, 009]",
    ];
    assert_all(&inputs, &word(""), "word", "[0,242,9]");
    assert_noted("{0, 011}", &word(""), "octal");
    assert_noted("[0, 011]", &word(""), "decimal");
    assert_noted("000 011 012", &word(""), "decimal");
    let cases = [
        ("{0, 09}", "octal"),
        ("[0b102]", "0b102"),
        ("0b0001 0b0002 0b0011", "0b0002"),
        ("0b01 0b10", "--input hex"),
    ];
    assert_all_refused(&cases, &word(""));
    assert_all(
        &["0b01 0b10"],
        &word("").input(Input::Hex),
        "word",
        "[11,1,11,16]",
    );
    assert_eq!(
        values("0b001 0b010\n0b011 0b100", &word("n=2"), "word"),
        ["[1,2]", "[3,4]"]
    );
}

#[test]
fn one_letter_does_not_turn_decimal_into_hex_in_silence() {
    assert_noted("12\n34\n5a\n78", &word(""), "one letter, on line 3");
    assert_noted("12 34 5a\n78 90 12", &word("n=3"), "one letter, on line 1");
    let long = "12\n".repeat(20) + "5a\n34";
    assert_all_refused(&[(&long, "line 21")], &word(""));
    assert!(values(&long, &word("").input(Input::Hex), "word")[0].ends_with("18,90,52]"));
    let rows = values(&("12 34 56\n".repeat(6) + "12 3a 56"), &word("n=3"), "word");
    assert!(
        rows[0] == "[12,34,56]" && rows[6].starts_with("line 7"),
        "{rows:?}"
    );
    let typo = "1 1234567890\n2 2345678901\n3 34567a9012\n4 4567890123";
    assert_all_refused(&[(typo, "line 3")], &shares("ring=GF(2^61-1) k=3"));
}

#[test]
fn whatever_is_skipped_and_could_be_data_is_noted() {
    for (input, keys, part) in [
        ("first 1 2 3\n[4, 5, 6]", "", "line 1"),
        ("a0 a1 #2 a3", "", "comment"),
        ("[1, #2,\n 3]", "", "comment"),
        ("Run 7\n1 2 3\n4 5 6", "n=3", "line 1"),
    ] {
        assert_noted(input, &word(keys), part);
    }
    let rows = values("pkt: 1 2 3\n4 5 6\n7 8 9", &word("n=3"), "word");
    assert!(rows.len() == 3 && rows[0].starts_with("line 1"), "{rows:?}");
    assert_noted("Al 1 17\n2 18", &shares("ring=GF(101) k=1"), "line 1");
}

#[test]
fn a_question_mark_beside_a_digit_is_four_unknown_bits() {
    let unknown = vec![(1, 0x0f), (2, 0xf0), (3, 0xff), (4, 0xff)];
    let expected = Ok((vec![0x7e, 0x60, 0x0c, 0, 0], unknown, String::new()));
    for input in ["7e 6? ?c ?? ?", "7e6??c????", "00000000: 7e6? ?c?? ??"] {
        assert_eq!(streamed(input), expected, "{input}");
    }
    let swapped = streamed("0000000 6?7e\n0000002").unwrap();
    assert_eq!((swapped.0, swapped.1), (vec![0x7e, 0x60], vec![(1, 0x0f)]));
    let (mut bytes, mut erased) = (Vec::new(), Vec::new());
    let mut hex = HexBytes::new(&b"7e 6?"[..], &word(""));
    while hex.read_into(&mut bytes, &mut erased).unwrap() {}
    assert_eq!((bytes, erased), (vec![0x7e, 0], vec![1]));
    assert_all(&["7e 6? ab"], &word(""), "word", "[126,null,171]");
    assert_noted("7e 6? ab", &word(""), "--input hex");
}

#[test]
fn the_columns_of_a_table_of_shares_are_read_by_their_names() {
    let inputs = [
        "id,x,y\n1,2,17\n2,5,9",
        "No.;Party;Share\n1;2;17\n2;5;9",
        "party,x,y\n0,2,17\n1,5,9",
        "x,y,row,year\n2,17,1,2024\n5,9,2,2025",
        "# id,x,y\n1,2,17\n2,5,9",
        "\"x\",\"y\"\n\"1\",2,17\n\"2\",5,9",
        "   x   y\n0  2  17\n1  5   9",
        "x,y,note\n2,17,late; by post\n5,9,ok",
        "x,y,note\n2,17,NA\n5,9,ok",
        "x,y,note\n2,17,NA\n5,9,NA",
        "x,note,y\n2,\"a, \"\"b\"\"\nc\",17\n5,(late,9",
        "holder,x,y\nsafe #1,2,17\n#2,5,9",
        "holder,x,y\n(none),2,17\nO'Neil,5,9",
        "| x | note | y |\n|---|---|---|\n| 2 | a; b #1 | 17 |\n| 5 | | 9 |",
        "x,y\n2,17\n#3,1\n5,9 # late, by post",
    ];
    let options = shares("ring=GF(101) k=2");
    assert_all(
        &inputs,
        &options,
        "shares",
        r#"[{"x":2,"y":[17]},{"x":5,"y":[9]}]"#,
    );
    assert_noted(inputs[0], &options, "column 2 was read as x");
    let cases = [
        ("id,x,y\n1,2,1,7\n2,5,9", "line 2"),
        ("name,x,y\nAl,2,1x\nBo,5,9", "line 2"),
        ("x,y\nabout 2,17\n5,9", "line 2"),
        ("id,x,y\n1,2,17\n2,5,9\nTotal,7,26", "totals"),
        ("x,a,b\nP2,17,1\nP5,9,2", "named x"),
        ("x,y,note\n2,17,\"late\n5,9,ok", "not closed"),
    ];
    assert_all_refused(&cases, &options);
    assert_noted(
        "x,y,note\n2,17,\"late\n5,9,ok\"\n6,1,ok",
        &options,
        "line 3",
    );
}

#[test]
fn vault_keys_in_every_form_that_vault_prints() {
    // Two keys of 33 bytes: 32 zeros and x = 7, and 32 times 0xff and x = 9.
    let base64 = ["A".repeat(43) + "H", "/".repeat(42) + "8J"];
    let hex = ["00".repeat(32) + "07", "ff".repeat(32) + "09"];
    let mut inputs = Vec::new();
    for [a, b] in [&base64, &hex] {
        inputs.extend([
            format!("{a}\n{b}"),
            format!("1: {a}\n2: {b}"),
            format!("1. {a}\n2. {b}"),
            format!("Share 1: {a}\nShare 2: {b}"),
            format!("Alice: {a}\nBob: {b}"),
            format!("Unseal Key 1: {a}\n{b}"),
            format!("id,name,key\n1,Al,{a}\n2,Bo,{b}"),
            format!("Key 1: {a}\nKey 2: {b}\n\nOperation nonce: 7e40b8dd-69d6-fa28-40c2\n\nKey Shares: 2"),
            format!("\x1b[0mUnseal Key 1: {a}\x1b[0m\n\x1b[1;32mUnseal Key 2: {b}\x1b[0m"),
            format!("{{\n \"unseal_keys_b64\": [\n \"{a}\",\n \"{b}\"\n ],\n \"root_token\": \"hvs.1\"\n}}"),
            format!(r#"{{"unseal_keys_b64": [], "recovery_keys_hex": ["{a}", "{b}"]}}"#),
            format!(r#"{{"keys_base64": ["{a}", "{}"]}}"#, b.replace('/', "\\/")),
        ]);
    }
    let (zeros, ones) = (as_word(&[0; 32]), as_word(&[255; 32]));
    let expected = format!(r#"[{{"x":7,"y":{zeros}}},{{"x":9,"y":{ones}}}]"#);
    let options = shares("preset=vault k=2");
    assert_all(&inputs, &options, "shares", &expected);
    assert!(!crate::as_json(&crate::read_all(&inputs[9], &options)).contains("hvs"));
    assert_all_refused(
        &[(&inputs[9], "--preset vault")],
        &shares("ring=GF(2^8) k=2"),
    );

    // With 32 bytes after it, the number is x.
    let (a, b) = ("00".repeat(32), "ff".repeat(32));
    let numbered = [format!("7: {a}\n9: {b}"), format!("x,y\n7,{a}\n9,{b}")];
    assert_all(&numbered, &options, "shares", &expected);
    let cut = format!("Key 1: {}\nKey 2: {}", hex[0], &hex[1][1..]);
    assert_all_refused(
        &[("1: 0a0b0c\n2: 0d0e0f", "`Key 1"), (&cut, "line 2: Key 2")],
        &options,
    );

    let printed = "Unseal Key 1: b':\\x07'\nUnseal Key 2: b'#\\t'";
    assert_all(
        &[printed],
        &options,
        "shares",
        r#"[{"x":7,"y":[58]},{"x":9,"y":[35]}]"#,
    );
    let stray = format!("Unseal Key 1: {}\nsecond key {}", hex[0], hex[1]);
    assert_noted(&stray, &options, "line 2");

    let single = [
        format!("Unseal Key 1: {b}"),
        format!("Unseal Key: {}8=", "/".repeat(42)),
    ];
    let whole = format!(r#"[{{"x":1,"y":{ones}}}]"#);
    assert_all(&single, &shares("preset=vault k=1"), "shares", &whole);
    assert_all(&[b + "01"], &shares("preset=vault k=1"), "shares", &whole);
}

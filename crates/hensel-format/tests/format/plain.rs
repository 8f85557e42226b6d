//! Printed lists and tables.

use hensel_format::{ReadOptions, Reader, Subject};

use crate::{assert_refused, body, flags};

fn word(keys: &str) -> ReadOptions {
    flags(Subject::Word, &format!("k=1 {keys}"))
}

#[track_caller]
fn assert_all_read_as(inputs: &[&str], options: &ReadOptions, expected: &str) {
    for input in inputs {
        assert_eq!(
            body(input, options).split_once(':').unwrap().1,
            expected,
            "{input}"
        );
    }
}

#[test]
fn lists_of_integers() {
    let inputs = [
        "[1, 15, None, 3]",
        "(1, -2, NULL, 3,)",
        "[1 -2 ? 3]",
        "(1 15 NA 3)",
        "Shares of run 7\n\n[1, 15, ?, 3]",
        "[ 1,\n  1\\\n5, # a comment\n  #N/A, 3 ]\n",
        "# shares\nword = ['0x1', \"0xF\", none, 3L];",
        "%4 = [Mod(1, 17), Mod(15, 17), ?, Mod(3, 17)]~",
        "array([ 1., 15., None,  3.], dtype=np.float64)",
        "[np.int64(1), np.int64(-2), None, np.uint8(3)]",
        "```\n[[1], [15], None, [3]]\n```",
        "［１，−２，？，３］",
    ];
    assert_all_read_as(&inputs, &word("ring=GF(17)"), "[1,15,null,3]");
}

#[test]
fn lists_of_ring_elements() {
    let inputs = [
        "[[1 0 1] [0 3] [] [255 0 2]]",
        "[(1, 0, 1), (0, 3), (0,), (-1, 0, 2)]",
        "[x^2 + 1, 3*x, 0, 2*x^2 - 1]",
        "[1+X**2, 3x, 0, 2x^2 -1]",
        "(z3^2 + 1, 3*z3, 0, 2*z3^2 + 255)",
        "[ $.1^2 + 1, 3*$.1, 0, 2*$.1^2 + 255 ]",
        "(xbar^2 + 1 3*xbar 0 2*xbar^2 + 255)",
        "[Mod(x^2 + 1, x^3 + x + 1), Mod(Mod(3, 256)*x, Mod(1, 256)*x^3 + x + 1), Mod(0, x^3 + x + 1), 2*x^2 - 1]",
    ];
    assert_all_read_as(
        &inputs,
        &word("ring=GR(2^8,3)"),
        "[[1,0,1],[0,3,0],[0,0,0],[255,0,2]]",
    );
    assert_all_read_as(
        &["[ F.1^4, F.1, 1, F.1^14 ]"],
        &word("ring=GF(2^4)"),
        "[3,2,1,9]",
    );
}

#[test]
fn bad_lists_name_the_place() {
    let cases: [(&str, &[&str]); 15] = [
        (
            "[1,\n 2,\n 256*x]",
            &["line 3", "word[2] is 256*x", "below 256"],
        ),
        ("[x^3, 1]", &["word[0]", "degree 3"]),
        ("[x + x]", &["two terms"]),
        ("[x, y]", &["`y`", "`x`"]),
        ("[1, foo]", &["word[1]", "`foo`"]),
        ("[1, 2a]", &["`a`"]),
        ("[1, , 2]", &["word[1]"]),
        ("[1, 2 3]", &["`3`"]),
        ("[1, 2", &["cut short"]),
        ("[1, 2] [3]", &["end of the input"]),
        ("[1, ..., 2]", &["abbreviated"]),
        ("[1.23457E+19]", &["rounded"]),
        ("[Mod(1, 7)]", &["characteristic is 256"]),
        ("[Mod(x, x^3 + x^2 + 1)]", &["--modulus"]),
        ("[[1, None]]", &["word[0][1]"]),
    ];
    for (input, parts) in cases {
        assert_refused(input, &word("ring=GR(2^8,3)"), parts);
    }
    assert_refused("[x^4]", &word("ring=GF(2^4)"), &["degree 4"]);
    assert_refused(
        &format!("[{}1", "int(".repeat(40)),
        &word("ring=GF(7)"),
        &["limit of 32"],
    );
    assert_refused(
        "[1, None]",
        &flags(Subject::Message, "ring=GF(7) n=3 k=2"),
        &["message[1]", "erased"],
    );
}

#[test]
fn tables_of_elements() {
    let inputs = [
        "1,2\n?\n3,0",
        "1;2;\n#N/A;#N/A;\n3;0;\n;;\n\n",
        "1\t2\nNA\t\n3\t0\n# the end",
        "  1   2 # first\n  null\n  3.0 0",
        "\"1\",\"2\"\n\"None\",\"\"\n=\"3\",'0",
        ",1, 2\n,?,\n,3, 0",
        "513\n?\n0x3",
    ];
    let expected = "[[1,2],null,[3,0]]";
    assert_all_read_as(&inputs, &word("ring=GR(2^8,2)"), expected);
    let with_skipped_rows = [
        "Run 7 of 2024\n\nc0,c1\n1,2\n\n?\n# x\n3,0",
        "sep=;\n1;x\n1;2\n?\n3;0",
        "\n1 2\n?\n3 0",
    ];
    assert_all_read_as(&with_skipped_rows, &word("ring=GR(2^8,2) n=3"), expected);
    for input in with_skipped_rows {
        assert_refused(input, &word("ring=GR(2^8,2)"), &["skipped", "give -n"]);
    }
    assert_refused(
        "value\n1\n\n3",
        &word("ring=GF(7) n=3"),
        &["2 symbols", "n = 3", "lines 1, 3"],
    );
}

#[test]
fn one_row_is_read_the_only_way_that_fits() {
    assert_all_read_as(
        &["1 2 ? 4", "1,2,#N/A,4,", "1\t2\tNA\t4\n"],
        &word("ring=GF(7)"),
        "[1,2,null,4]",
    );
    assert_refused("1,2", &word("ring=GR(2^8,2)"), &["ambiguous"]);
    assert_all_read_as(&["1,2"], &word("ring=GR(2^8,2) n=2"), "[[1,0],[2,0]]");
    assert_all_read_as(&["1,2"], &word("ring=GR(2^8,2) n=1"), "[[1,2]]");
    assert_all_read_as(&["1,256"], &word("ring=GR(2^8,2)"), "[[1,0],[0,1]]");
    assert_refused(
        "1,2",
        &flags(Subject::Message, "ring=GR(2^8,2) n=3 k=2"),
        &["ambiguous"],
    );
    assert_all_read_as(
        &["1,2"],
        &flags(Subject::Message, "ring=GR(2^8,2) n=3 k=1"),
        "[[1,2]]",
    );
    assert_refused(
        "1,2",
        &flags(Subject::Polynomial, "ring=GR(2^8,2)"),
        &["ambiguous"],
    );
}

#[test]
fn bad_tables_name_the_line() {
    let cases: [(&str, &[&str]); 16] = [
        ("c0,c1\n1,\n3,\n5,", &["line 2", "empty cell"]),
        ("1,2\n3,oops\n5,6", &["line 2", "cell 2 is oops"]),
        ("1,2\n3,4\ntotal,6", &["line 3", "total"]),
        ("1,2\n3,\n5,6", &["line 2", "empty cell"]),
        ("1,2\n,4\n5,6", &["line 2", "empty cell"]),
        ("1,2\n3,?\n5,6", &["line 2", "whole element"]),
        ("1,2\n3,4,5\n5,6", &["line 2", "3 cells", "1 or 2"]),
        ("1.23457E+19,2\n3,4\n5,6", &["line 1", "rounded"]),
        ("1;2\n1,23457E+19;4\n5;6", &["line 2", "rounded"]),
        ("1,2\n\"1,234\",4\n5,6", &["line 2", "thousands"]),
        ("1;2\n2.000;4\n5;6", &["line 2", "thousands"]),
        ("NaN\n2\n3\n4", &["line 1", "NaN"]),
        ("1\n#REF!\n3\n4", &["line 2", "#REF!"]),
        ("1,,3", &["cell 2 is empty"]),
        ("party,share\n1,9\n2,9\n3,9", &["`party`"]),
        ("a1,a0\n1,2\n3,4\n5,6", &["out of order"]),
    ];
    for (input, parts) in cases {
        assert_refused(input, &word("ring=GR(2^64,2) n=3"), parts);
    }
}

#[test]
fn numbers_cut_to_fifteen_digits_are_refused() {
    let options = word("ring=GR(2^64,2)");
    assert_refused(
        "12345678901234500000\n9876543210987650000\n11111111111111100000",
        &options,
        &["rounded"],
    );
    assert!(
        body(
            "12345678901234500000\n9876543210987650001\n11111111111111100000",
            &options
        )
        .contains("650001")
    );
    assert!(
        body(
            "10000000000000000000\n12000000000000000000\n13000000000000000000",
            &options
        )
        .contains("[13")
    );
}

#[test]
fn a_short_message_cannot_lose_a_row_silently() {
    let options = flags(Subject::Message, "ring=GF(257) n=9 k=4");
    assert_refused("12O\n2\n3", &options, &["line 1", "12O"]);
    for (input, notes) in [("about 1\n2\n3", 1), ("value\n1\n2\n3\n4", 0), ("2\n3", 0)] {
        let mut reader = Reader::new(input.as_bytes(), options.clone());
        assert!(reader.next().unwrap().is_ok());
        assert_eq!(reader.take_notes().len(), notes, "{input}");
    }
}

#[test]
fn a_polynomial_may_be_written_out() {
    let inputs = [
        "x^2 - 1",
        "-1 + X**2\n",
        "# f\nt^2 + 7",
        "[7, 0, 1]",
        "-1 0 1",
        "f\n7\n0\n1",
        r#"{"polynomial":"x^2-1"}"#,
    ];
    assert_all_read_as(&inputs, &flags(Subject::Polynomial, "ring=Z/8"), "[7,0,1]");
}

//! Tables with a word in each row, and columns that are read by name.

use std::io::{self, Read};

use hensel_format::{Input, ReadOptions, Reader, Subject};

use crate::flags;
use crate::support::{assert_all, assert_all_refused, notes, values};

fn word(keys: &str) -> ReadOptions {
    flags(Subject::Word, &format!("k=1 {keys}"))
}

#[test]
fn each_row_of_a_matrix_is_a_word() {
    let inputs = [
        "   1   2   3   4\n  15   ?   7   8\n",
        "Run 7\n\ns1,s2,s3,s4\n1,2,3,4\n# more\n\n15,NA,7,8",
        "1.0e+00;2.0e+00;3.0e+00;4.0e+00\n1.5e+01;#N/A;7.0e+00;8.0e+00",
        "c3,c2,c1,c0,note\n4,3,2,1,good\n8,7,?,15,bad",
        "[[ 1  2  3  4]\n [15  ?  7  8]]",
        "GF([[1, 2, 3, 4],\n    [15, ?, 7, 8]], order=17)",
        "[1, 2, 3, 4]\n[15, None, 7, 8]",
    ];
    for keys in ["ring=GF(17)", "ring=GF(17) n=4"] {
        for input in inputs {
            assert_eq!(
                values(input, &word(keys), "word"),
                ["[1,2,3,4]", "[15,null,7,8]"],
                "{input}"
            );
        }
    }
    let messages = flags(Subject::Message, "ring=GF(17) n=9 k=2");
    assert_eq!(values("1 2\n3 4", &messages, "message"), ["[1,2]", "[3,4]"]);
}

#[test]
fn rows_of_hex_are_a_batch_only_if_each_has_the_length() {
    let options = word("ring=GF(2^8) n=3");
    for input in ["01 02 10\n03 04 05\n0a ?? 0c", "010210\n030405\n0a??0c"] {
        assert_eq!(
            values(input, &options, "word"),
            ["[1,2,16]", "[3,4,5]", "[10,null,12]"],
            "{input}"
        );
    }
    assert_eq!(
        values("b'abc'\nb'def'", &options, "word"),
        ["[97,98,99]", "[100,101,102]"]
    );
    let decimal = "01 02 10\n03 04 05";
    assert_eq!(values(decimal, &options, "word"), ["[1,2,10]", "[3,4,5]"]);
    assert!(notes(decimal, &options).contains("--input hex"));
    assert_eq!(
        values(decimal, &options.input(Input::Hex), "word"),
        ["[1,2,16]", "[3,4,5]"]
    );
    assert_all(
        &["01 02 0a\n03 04 05"],
        &word("ring=GF(2^8)"),
        "word",
        "[1,2,10,3,4,5]",
    );
}

#[test]
fn a_bad_row_costs_no_other() {
    let found = values(
        "1 2 x\n1 2\n4 5 6\n7 8 99\ntotal\n1 1 1",
        &word("ring=GF(17) n=3"),
        "word",
    );
    let expected = [
        "line 1: cell 3 is x",
        "line 2: the word has 2",
        "[4,5,6]",
        "line 4: cell 3 is 99",
        "line 5",
        "[1,1,1]",
    ];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(found, start)| found.starts_with(start)),
        "{found:?}"
    );
}

#[test]
fn a_damaged_first_row_is_no_title() {
    let found = values("1 2 x\n4 5 6\n1 1 1", &word("ring=GF(17)"), "word");
    assert_eq!(found[1..], ["[4,5,6]", "[1,1,1]"]);
    assert!(found[0].starts_with("line 1: cell 3"), "{found:?}");
}

#[test]
fn rows_of_one_element_are_always_one_word() {
    let options = word("ring=GR(2^8,3) n=3");
    assert_all(
        &["1 2 3\n4 5 6\n7 8 9"],
        &options,
        "word",
        "[[1,2,3],[4,5,6],[7,8,9]]",
    );
    assert_all_refused(
        &[
            ("1 2 3\n4 5 6", "2 symbols"),
            ("[[1,2,3],[4,5,6],[7,8,256]]", "below 256"),
        ],
        &options,
    );
}

#[test]
fn a_batch_is_read_as_it_arrives() {
    struct Endless;
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            (&b"10 11 12 13\n"[..]).read(buffer)
        }
    }
    let reader = Reader::new(Endless, word("ring=GF(17)"));
    assert_eq!(
        reader
            .take(3)
            .flatten()
            .map(|document| document.line().unwrap())
            .sum::<u64>(),
        6
    );
}

#[test]
fn named_columns_are_read_in_any_order_among_others() {
    let inputs = [
        "c1,c0\n2,1\n?\n4,3",
        "Run 7\nid;C1;note;C0\n7;2;\"a;b\";1\n8;NA;;NA\n9;4;x, \"y\";3",
        "note,c0,c1\n#1 is good,1,2\n\"two\nlines\",?,\nsee #4,3,4 # end",
        "c0\tc1\tsize\n1\t2\t5\" disk\n?\t?\t1.5e19\n3\t4",
        ",c1,c0\n0,2,1\n1,?,?\n2,4,3",
        "   c1  c0\n0   2   1\n1   ?   ?\n2   4   3",
        "| c1 | c0 |\n|---|---|\n| 2 | 1 |\n| ? | ? |\n| 4 | 3 |",
        "# c1 c0\n2 1\n? ?\n4 3",
        "Run {7}\n1,2\n?\n3,4",
        "Values of c0 and c1\n1,2\n?\n3,4",
    ];
    let options = word("ring=GR(2^8,2) n=3");
    assert_all(&inputs, &options, "word", "[[1,2],null,[3,4]]");
    assert_all(
        &["party,c0\n1,9\n2,8"],
        &word("ring=GF(17) n=2"),
        "word",
        "[9,8]",
    );
    let cases = [
        ("id,c0,c2\n1,2,3", "no column c1"),
        ("c0,cl\n1,2\n3,4\n5,6", "no column c1"),
        ("c0,c1,c0\n1,2,3", "c0 twice"),
        (
            "id,c1,c0\na,1,\nb,2,\nc,3,",
            "line 2: the row has an empty cell under c0",
        ),
        (
            "id,c1,c0\na,1,2\nb,1,2,3\nc,1,2",
            "line 3: the row has 4 cells",
        ),
        (
            "id,c1,c0\na,1,2\nb,oops,2\nc,1,2",
            "line 3: the cell under c1 is oops",
        ),
        ("id,c1,c0\na,1,2\nb,,\nc,1,2", "2 symbols"),
    ];
    assert_all_refused(&cases, &options);
}

#[test]
fn a_first_column_that_counts_parties_is_pointed_out() {
    let shares = "1,564797566\n2,804114535\n4,1354242660";
    assert!(notes(shares, &word("ring=GR(2^64,2)")).contains("recover"));
    assert!(notes("1 5\n2 7\n3 1", &word("ring=GR(2^8,2)")).contains("recover"));
    assert_all_refused(&[(shares, "recover")], &word("ring=GF(2^61-1)"));
    for input in ["1 5\n3 7\n2 1", "564797566,1\n804114535,2", "1\n2\n3"] {
        assert_eq!(notes(input, &word("ring=GR(2^64,2)")), "", "{input}");
    }
}

//! Streams of bytes.

use std::fs;

use rayon::prelude::*;
use serde_json::json;

use crate::definitions::{Cyclic, Field};
use crate::{Run, command, hensel, pipeline, to_hex};

const BYTES: &str = "--input bytes --format bytes";
/// It corrects two errors in a word.
const SHORT: &str = "--preset qr -n 9 -k 5";

/// Encodes and decodes in place and by way of documents, against the definition.
fn check_stream(flags: &str, code: &Cyclic, dimension: usize, depth: usize, len: usize) {
    let flags = format!("{flags} --interleave {depth}");
    let context = format!("{flags}, {len} symbols");
    let symbols = code.data(len);
    let data = code.bytes(&symbols);
    let mut words = code.encode_stream(&symbols, dimension, depth);
    let clean = code.bytes(&words);
    // A burst at the start of each frame, as long as its words correct together.
    for frame in words.chunks_mut((dimension + code.parity()) * depth) {
        for symbol in &mut frame[..code.parity() / 2 * depth] {
            *symbol = code.field.sub(*symbol, 1);
        }
    }
    let damaged = code.bytes(&words);
    let output = format!("--format bytes --interleave {depth}");
    let cases = [
        (format!("encode {flags} {BYTES}"), &data, &clean),
        (format!("decode {flags} {BYTES}"), &damaged, &data),
        (
            format!("decode {flags} {BYTES} --codeword"),
            &damaged,
            &clean,
        ),
        (
            format!("encode {flags} --input bytes | corrupt --errors 0 {output}"),
            &data,
            &clean,
        ),
        (
            format!("corrupt --errors 0 {flags} --input bytes | decode {output}"),
            &damaged,
            &data,
        ),
    ];
    for (commands, input, expected) in cases {
        let run = pipeline(&commands, input).expect(0);
        assert!(run.stdout == *expected, "{commands}: {context}");
    }
}

#[test]
fn a_stream_of_any_length_and_depth_is_that_of_the_definition() {
    let shapes = [(1, [1, 4, 5, 11]), (3, [1, 3, 16, 44]), (5, [3, 7, 25, 27])];
    let shapes = shapes
        .into_par_iter()
        .flat_map_iter(|(depth, lens)| lens.map(|len| (depth, len)));
    shapes.for_each(|(depth, len)| check_stream(SHORT, &Cyclic::qr(4), 5, depth, len));
}

#[test]
fn frames_and_symbols_of_two_bytes() {
    check_stream("--preset ccsds", &Cyclic::ccsds(), 223, 5, 3000);
    let binary = Cyclic::new(Field::Binary(1033), 2, 1, 4);
    check_stream(
        "--preset matlab --ring GF(2^10) -n 9 -k 5",
        &binary,
        5,
        2,
        23,
    );
    let prime = Cyclic::new(Field::Prime(929), 3, 1, 4);
    check_stream("--preset pdf417 -n 9 -k 5", &prime, 5, 1, 23);
}

#[test]
fn a_long_stream_is_the_same_on_any_threads_and_by_either_way() {
    let code = Cyclic::qr(4);
    let data = code.bytes(&code.data(60_003));
    let words = hensel(&format!("encode {SHORT} {BYTES}"), &data)
        .expect(0)
        .stdout;
    let corrupt = format!("corrupt --errors 2 --seed 1 {SHORT} --input bytes");
    let damaged = pipeline(
        &format!("{corrupt} | corrupt --errors 0 --format bytes"),
        &words,
    )
    .expect(0);
    assert!(damaged.stdout != words);
    for threads in [1, 3] {
        let flags = format!("--format bytes --threads {threads}");
        assert!(
            hensel(&format!("{corrupt} {flags}"), &words)
                .expect(0)
                .stdout
                == damaged.stdout
        );
        let decode = format!("decode {SHORT} --input bytes {flags}");
        assert!(hensel(&decode, &damaged.stdout).expect(0).stdout == data);
    }
}

#[test]
fn a_lost_block_keeps_its_place_and_is_named() {
    let data = b"0123456789abcdefghij";
    for (code, stand_in) in [
        ("--preset qr -n 15 -k 5", None),
        ("--ring GF(2^8) -n 15 -k 5", Some([0; 5])),
    ] {
        let mut words = hensel(&format!("encode {code} {BYTES}"), data)
            .expect(0)
            .stdout;
        words[15..24].copy_from_slice(b"destroyed");
        words[31] ^= 1;
        let mut expected = data.to_vec();
        expected[5..10].copy_from_slice(&stand_in.unwrap_or(*b"destr"));
        for commands in [
            format!("decode {code} {BYTES}"),
            format!("corrupt --errors 0 {code} --input bytes | decode --format bytes"),
        ] {
            let run = pipeline(&commands, &words).expect(1);
            let run = run.saying("block 2: no codeword").saying("1 of 4");
            assert_eq!(run.stdout, expected, "{commands}");
            assert_eq!(run.stderr.matches("block ").count(), 1);
        }
    }
}

#[test]
fn a_tie_is_a_lost_block() {
    let flags = "--ring GF(2^8) --systematic -n 4 -k 1 --radius 2";
    for input in ["--input bytes", "--input bytes --joint 1"] {
        let run = hensel(
            &format!("decode {flags} {input} --format bytes"),
            b"aaabxxyy",
        )
        .expect(1);
        assert_eq!(run.saying(" 2: 2 codewords are equally near").stdout, b"ax");
    }
}

#[test]
fn a_symbol_out_of_range_costs_only_its_block() {
    let flags = format!("--preset matlab --ring GF(16) -n 6 -k 2 {BYTES}");
    let mut words = hensel(&format!("encode {flags}"), [1, 2, 3, 4, 5, 6])
        .expect(0)
        .stdout;
    words[6] = 16;
    let run = hensel(&format!("decode {flags}"), &words)
        .expect(2)
        .saying("block 2: ");
    assert_eq!(run.stdout, [1, 2, 16, 4, 5, 6]);
    hensel(&format!("decode {flags}"), &words[6..12]).assert_refused("block 1: element");
    hensel(&format!("encode {flags}"), [1, 16]).assert_refused("block 1: element");
}

#[test]
fn a_cut_stream_keeps_the_blocks_before_it_but_makes_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let words = hensel(&format!("encode {SHORT} {BYTES}"), b"0123456789")
        .expect(0)
        .stdout;
    let decode = format!("decode {SHORT} {BYTES}");
    let run = hensel(&decode, &words[..13]).expect(2).saying("4 symbols");
    assert_eq!(run.stdout, b"01234");
    hensel(&decode, &words[..3]).assert_refused("3 symbols");
    Run::of(
        command(&format!("{decode} -o out")).current_dir(&folder),
        &words[..13],
    )
    .expect(2);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    let documents = hensel(&format!("decode {SHORT} --input bytes"), &words[..13])
        .expect(2)
        .documents();
    assert!(documents[0]["list"].is_array() && documents[1]["error"].is_string());
    // What follows a gap would be taken for the bytes that are missing.
    let gap = format!("{0}\n{{oops\n{0}\n", documents[0]);
    assert_eq!(
        hensel("decode --format bytes", gap).expect(2).stdout,
        b"01234"
    );
}

#[test]
fn with_no_size_to_cut_by_the_input_is_one_frame() {
    let code = Cyclic::qr(6);
    let symbols = code.data(31);
    for depth in [1, 4] {
        let flags = format!("--preset qr --parity 6 --interleave {depth} {BYTES}");
        let words = hensel(&format!("encode {flags}"), code.bytes(&symbols))
            .expect(0)
            .stdout;
        assert_eq!(words, code.bytes(&code.encode_stream(&symbols, 31, depth)));
        assert_eq!(
            hensel(&format!("decode {flags}"), words).expect(0).stdout,
            code.bytes(&symbols)
        );
    }
    hensel(&format!("encode --preset qr --parity 6 {BYTES}"), [0; 300])
        .assert_refused("-n and -k cut it");
}

#[test]
fn hex_is_cut_like_bytes_and_may_have_erasures() {
    let words = hensel(
        &format!("encode {SHORT} --interleave 2 {BYTES}"),
        b"0123456789abc",
    )
    .expect(0)
    .stdout;
    let mut cells = Vec::from_iter(words.iter().map(|&byte| to_hex(&[byte])));
    // Four in each word of the first frame, which is twice what could be corrected.
    cells[..8].fill("??".into());
    cells[19] = "??".into();
    let dump = Vec::from_iter(cells.chunks(16).map(|line| line.join(" "))).join("\r\n");
    let decode = format!("decode {SHORT} --interleave 2 --input hex");
    assert_eq!(
        hensel(&format!("{decode} --format bytes"), &dump)
            .expect(0)
            .stdout,
        b"0123456789abc"
    );
    let documents = hensel(&decode, &dump).expect(0).documents();
    assert_eq!(
        (documents.len(), &documents[3]["word"][0]),
        (4, &json!(null))
    );
    let digits = hensel("encode --preset qr --parity 2 --input hex", "10 20").expect(0);
    assert_eq!(digits.document()["message"], json!([16, 32]));
}

#[test]
fn joint_blocks_survive_more_errors() {
    let code = Cyclic::qr(4);
    let data = code.bytes(&code.data(50));
    let flags = format!("{SHORT} {BYTES}");
    let damaged = pipeline(
        &format!("encode {flags} | corrupt --errors 3 --joint 5 --seed 1 {flags}"),
        &data,
    )
    .expect(0);
    assert_eq!(
        hensel(&format!("decode --joint 5 {flags}"), &damaged.stdout)
            .expect(0)
            .stdout,
        data
    );
    hensel(&format!("decode --radius unique {flags}"), &damaged.stdout).expect(1);
}

#[test]
fn streams_that_cannot_work_are_refused() {
    let cases = [
        ("encode --preset zfec -n 9 -k 5 --input bytes", "first root"),
        (
            "encode --ring GF(2^16) -n 9 -k 5 --input bytes",
            "inside a symbol",
        ),
        (
            "decode --preset qr -n 3 -k 1 --input bytes --radius 3 --format bytes",
            "largest",
        ),
        (
            "decode --preset qr -n 3 -k 1 --interleave 2",
            "--input bytes",
        ),
        (
            "decode --preset qr -n 3 -k 1 --interleave 0 --input bytes",
            "--interleave",
        ),
        ("corrupt --errors 0 --erasures 1 --format bytes", "erasure"),
        (
            "encode --preset dvb --random --format bytes --interleave 2",
            "needs 2 blocks",
        ),
        ("verify --format bytes", "is for encode"),
        ("decode --input bytes", "ring"),
    ];
    for (arguments, part) in cases {
        hensel(arguments, "abc").assert_refused(part);
    }
    hensel(&format!("decode {SHORT} --input bytes"), "").assert_refused("empty");
    assert_eq!(
        hensel(&format!("encode {SHORT} {BYTES}"), "")
            .expect(0)
            .stdout,
        b""
    );
}

#[test]
fn a_message_that_is_the_whole_input_gives_k() {
    let run = hensel(&format!("encode --preset qr -n 9 {BYTES}"), "hello").expect(0);
    let code = Cyclic::qr(4);
    assert_eq!(
        run.stdout,
        code.bytes(&code.encode(&b"hello".map(u32::from)))
    );
}

#[test]
fn raw_bytes_that_were_not_announced_get_a_hint() {
    hensel("decode --preset ccsds", b"1\n2\n\xfe\x10\x03\n").assert_refused("give --input bytes");
    assert!(
        !hensel("decode --preset ccsds", "1\n2\nx3\n")
            .expect(2)
            .stderr
            .contains("--input bytes")
    );
}

#[test]
fn a_radius_that_no_word_allows_is_refused_once() {
    let documents = hensel(&format!("encode {SHORT} --input bytes"), "0123456789").expect(0);
    hensel("decode --radius 4 --format bytes", documents.stdout).assert_refused("largest");
}

#[cfg(target_os = "linux")]
#[test]
fn raw_bytes_are_not_written_to_a_terminal() {
    // Opening this makes a new terminal.
    for flags in [BYTES, "--random --format bytes", "--random --format binary"] {
        hensel(&format!("encode {SHORT} {flags} -o /dev/ptmx"), "abc").assert_refused("terminal");
    }
}

#[test]
fn joint_streams_may_be_empty_and_keep_the_memory_limit() {
    let decode = format!("decode --preset qr -n 4 -k 2 --joint 12000001 {BYTES}");
    assert_eq!(hensel(&decode, "").expect(0).stdout, b"");
    let limited = format!("{decode} --max-memory 4M");
    hensel(&limited, [0; 4 * 8000]).assert_refused("max-memory");
    hensel(&limited, [0; 4 * 4000])
        .expect(0)
        .saying("all zeros");
}

#[test]
fn many_lost_blocks_are_counted_and_the_code_is_doubted_only_if_none_decodes() {
    let code = "--ring GF(2^8) -n 15 -k 5";
    let damage = format!("encode {code} {BYTES} | corrupt --errors 10 --seed 1 {code} {BYTES}");
    let mut words = pipeline(&damage, [7; 500]).expect(0).stdout;
    let decode = format!("decode {code} --radius unique {BYTES}");
    let run = hensel(&decode, &words)
        .expect(1)
        .saying("100 of 100 blocks");
    assert!(run.saying("probably another").stderr.lines().count() < 15);
    words.extend([0; 15]);
    let run = hensel(&decode, &words).expect(1).saying("--radius nearest");
    assert!(!run.stderr.contains("probably another") && !run.stderr.contains("all zeros"));
}

//! Frames on the command line. The library's own tests cover synchronisation and layouts.

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::definitions::Cyclic;
use crate::{BINARY, Run, command, hensel, parse, pipeline, to_hex};

const BYTES: &str = "--input bytes --format bytes";
const CADU: &str = "--preset cadu --interleave 2";

/// Three frames' data, and the frames.
fn pass() -> (Vec<u8>, Vec<u8>) {
    let code = Cyclic::ccsds();
    let data = code.bytes(&code.data(3 * 446));
    let frames = hensel(&format!("encode {CADU} {BYTES}"), &data).expect(0);
    (data, frames.stdout)
}

fn bits(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:08b}")).collect()
}

/// Runs a command with `--stats`, and gives that file's content too.
fn with_stats(arguments: &str, input: &[u8]) -> (Run, serde_json::Value) {
    let folder = tempfile::tempdir().unwrap();
    let run = Run::of(
        command(&format!("{arguments} --stats counts")).current_dir(&folder),
        input,
    );
    (
        run,
        parse(&fs::read_to_string(folder.path().join("counts")).unwrap()),
    )
}

#[test]
fn a_cadu_is_the_marker_and_the_masked_words() {
    let (data, frames) = pass();
    let code = Cyclic::ccsds();
    let words = code.bytes(&code.encode_stream(&code.data(3 * 446), 223, 2));
    for (frame, words) in frames.chunks(514).zip(words.chunks(510)) {
        assert_eq!(frame[..4], [0x1a, 0xcf, 0xfc, 0x1d]);
        let mask = Vec::from_iter(frame[4..].iter().zip(words).map(|(a, b)| a ^ b));
        assert_eq!(to_hex(&mask[..8]), "ff480ec09a0d70bc");
        assert_eq!(mask[..255], mask[255..]);
    }
    let by_documents =
        format!("encode {CADU} --input bytes | corrupt --errors 0 {CADU} --format bytes");
    assert!(pipeline(&by_documents, &data).expect(0).stdout == frames);
}

#[test]
fn the_counts_are_the_same_for_bytes_documents_and_joint_words() {
    let (data, mut frames) = pass();
    frames[20..26].iter_mut().for_each(|byte| *byte ^= 1);
    frames[600..900].fill(7);
    frames.splice(1028..1028, *b"gap");
    frames.extend(&data[..100]);
    let expected = json!({"frames": 3, "words": 6, "clean": 2, "corrected": 2, "lost": 2,
        "symbols_corrected": 6, "bytes_skipped": 103});
    for flags in [
        BYTES,
        "--input bytes",
        "--input bytes --joint 2 --radius unique",
    ] {
        let (run, stats) = with_stats(&format!("decode {CADU} {flags}"), &frames);
        run.expect(1).saying("skipped 3 bytes between frames");
        assert_eq!(stats, expected, "{flags}");
    }
}

#[test]
fn every_form_of_a_stream_gives_the_same_data() {
    let (data, frames) = pass();
    // Each word has unknown bits in 64 symbols, which is twice its parity.
    let hide = |(at, c): (usize, char)| if at % 31 == 9 { '?' } else { c };
    let text = String::from_iter(format!("101{}", bits(&frames)).char_indices().map(hide));
    let value = |c| match c {
        '0' => 1i8,
        '1' => -1,
        _ => 0,
    };
    let hide = |(at, c): (usize, char)| if at % 13 == 9 { '?' } else { c };
    let inputs = [
        ("bits", text.clone().into_bytes()),
        ("i8", text.chars().map(|c| value(c) as u8).collect()),
        (
            "f32",
            (text.chars().flat_map(|c| f32::from(value(c)).to_le_bytes())).collect(),
        ),
        (
            "hex",
            String::from_iter(to_hex(&frames).char_indices().map(hide)).into_bytes(),
        ),
    ];
    for (form, input) in inputs {
        let decode = format!("decode {CADU} --input {form}");
        let (run, stats) = with_stats(&format!("{decode} --format bytes"), &input);
        assert!(run.expect(0).stdout == data, "{form}");
        assert_eq!(stats["corrected"], 6, "{form}");
        let (run, stats) = with_stats(&decode, &input);
        let first = &run.expect(0).documents()[0]["list"][0];
        assert_eq!(
            (&first["cost"].as_f64(), &first["message"][1]),
            (&Some(0.0), &json!(data[2]))
        );
        assert_eq!(stats["corrected"], 6, "{form}");
    }
}

#[test]
fn invert_is_for_a_stream_without_a_marker() {
    let flags = "--preset qr -n 9 -k 5";
    let word = hensel(&format!("encode {flags} {BYTES}"), "hello").expect(0);
    let values = Vec::from_iter(
        bits(&word.stdout)
            .bytes()
            .map(|c| if c == b'1' { 99 } else { 0x80 }),
    );
    let decode = format!("decode {flags} --input i8 --format bytes --trials 100");
    assert_eq!(
        hensel(&format!("{decode} --invert"), &values)
            .expect(0)
            .stdout,
        b"hello"
    );
    hensel(&decode, &values)
        .expect(1)
        .saying("the polarity (--invert)");
    let cut = hensel(&format!("{decode} --invert"), &values.repeat(2)[..100]);
    assert_eq!(cut.expect(2).saying("cut short").stdout, b"hello");
}

#[test]
fn wrong_flags_get_advice_that_works() {
    let (data, frames) = pass();
    for depth in [1, 3] {
        hensel(
            &format!("decode --preset cadu --interleave {depth} {BYTES}"),
            frames.repeat(2),
        )
        .expect(1)
        .saying("which is --interleave 2")
        .saying("hensel identify");
    }
    let conventional = "--preset ccsds-conventional --sync 1acffc1d --mask ccsds";
    let other = hensel(
        &format!("encode {conventional} --interleave 2 {BYTES}"),
        &data,
    )
    .expect(0);
    hensel(&format!("decode {CADU} {BYTES}"), other.stdout)
        .expect(1)
        .saying(conventional);
    let unmasked = format!("decode --preset ccsds --interleave 2 --sync 1acffc1d {BYTES}");
    hensel(&unmasked, &frames)
        .expect(0)
        .saying("give --mask ccsds");
    assert_eq!(
        hensel(&format!("{unmasked} --mask none"), &frames)
            .expect(0)
            .stderr,
        ""
    );
}

#[test]
fn a_capture_without_frames_is_no_success_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (data, _) = pass();
    fs::write(folder.path().join("capture"), &data).unwrap();
    let run = |flags: &str| {
        Run::of(
            command(&format!("decode capture {CADU} {flags}")).current_dir(&folder),
            "",
        )
    };
    for flags in [BYTES, "--input bytes"] {
        run(&format!("{flags} -o capture"))
            .expect(1)
            .saying("no whole frame");
    }
    run(&format!("{BYTES} --stats capture")).assert_refused("names the input");
    run(&format!("{BYTES} --stats out -o ./out")).assert_refused("names the output");
    assert_eq!(fs::read(folder.path().join("capture")).unwrap(), data);
}

#[test]
fn flags_that_cannot_apply_are_refused() {
    let cases = [
        (
            "decode --preset dvb --mask ff --format bytes",
            "--input bytes",
        ),
        ("encode --preset dvb --sync 47", "--format bytes"),
        ("decode --preset dvb --stats counts", "--input"),
        (
            "decode --preset dvb --input bytes --layout 0:204 --interleave 2",
            "--layout",
        ),
        (
            "decode --preset qr --parity 4 --sync 47 --input bytes",
            "size of a frame",
        ),
        (
            "decode --preset dvb --input bytes --frame 16",
            "parity alone",
        ),
        (
            "decode --preset dvb --input f32 --radius 3",
            "hard decisions",
        ),
        ("decode --preset pdf417 -n 9 -k 5 --input i8", "GF(2^m)"),
        ("decode --preset rs41 --input bytes", "320 or 518"),
    ];
    for (arguments, part) in cases {
        hensel(arguments, "abc").assert_refused(part);
    }
    let run = hensel(&format!("encode {CADU} {BYTES}"), "abc").expect(0);
    assert_eq!(run.saying("443 zero bytes").stdout.len(), 514);
}

/// Each read would wait forever if a frame waited for more input.
#[test]
fn frames_are_written_while_the_input_stays_open() {
    let (data, mut frames) = pass();
    frames[514 + 4..514 + 20].fill(0);
    frames[1028 + 200..1028 + 220].fill(0);
    for threads in ["1", "2"] {
        let mut child = Command::new(BINARY)
            .args(format!("decode {CADU} {BYTES} --threads {threads}").split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        for (frame, expected) in frames.chunks(514).zip(data.chunks(446)) {
            child.stdin.as_mut().unwrap().write_all(frame).unwrap();
            let mut decoded = [0; 446];
            child
                .stdout
                .as_mut()
                .unwrap()
                .read_exact(&mut decoded)
                .unwrap();
            assert_eq!(decoded, expected);
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn identify_prints_flags_that_decode_takes_as_they_are() {
    let data = String::from_iter((1000..1669).map(|number| number.to_string()));
    let sent = "--preset cadu --interleave 3 --input bytes --format bytes";
    let frames = hensel(&format!("encode {sent}"), &data).expect(0).stdout;
    let capture = hensel(&format!("corrupt --errors 9 --seed 1 {sent}"), frames).expect(0);
    let found = hensel("identify", &capture.stdout).expect(0);
    let found: serde_json::Value = serde_json::from_slice(&found.stdout).unwrap();
    let best = &found["matches"][0];
    assert_eq!((&best["words"], &best["decoded"]), (&12.into(), &12.into()));
    let flags = best["flags"].as_array().unwrap().iter();
    let flags = Vec::from_iter(flags.map(|flag| flag.as_str().unwrap())).join(" ");
    let decoded = hensel(&format!("decode {flags} --format bytes"), &capture.stdout);
    assert_eq!(decoded.expect(0).text(), data);

    let nothing = hensel("identify --input bytes --max-work 0.02", &data).expect(1);
    assert_eq!(nothing.text(), "{\"matches\":[]}\n");
    assert!(nothing.stderr.contains("tried"), "{}", nothing.stderr);
    hensel("identify", "").expect(2);
}

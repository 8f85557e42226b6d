//! Input past a limit is refused under a cap on memory and processor time, which would kill a run
//! that started on the work.

use assert_cmd::Command;

use crate::{BINARY, Run, SMALL, hensel, pipeline};

/// Runs `script` with `hensel` held to 256 MiB of data and 20 s of processor time.
fn capped(script: &str, input: impl AsRef<[u8]>) -> Run {
    let prelude = "hensel() ( ulimit -d 262144; ulimit -t 20; exec \"$0\" \"$@\" --threads 2 );";
    Run::of(
        Command::new("sh").args(["-c", &format!("{prelude} {script}"), BINARY]),
        input,
    )
}

#[test]
fn codes_past_the_limits() {
    let cases = [
        ("'GF(2^32)' -n 16777217 -k 1", "2^24"),
        ("'GR(2^64,513)' -n 3 -k 1", "512"),
        ("'GR(2^1025,2)' -n 3 -k 1", "2^1024"),
        ("'GR(3^647,2)' -n 3 -k 1", "2^1024"),
        ("'GR(2^99999999999999999999,2)' -n 3 -k 1", "2^1024"),
        (
            "'GF(18446744073709551557^512)' -n 3 -k 1 --max-work 1",
            "limit on work",
        ),
        ("'GF(2^8)' -n 255 -k 1 --joint 4000000000", "memory"),
        ("'GR(2^128,512)' -n 16777216 -k 16777216", "memory"),
        (
            "'GR(2^64,24)' -n 1048576 -k 1000 --max-memory 64MiB",
            "memory",
        ),
    ];
    for (code, part) in cases {
        capped(&format!("hensel encode --random --ring {code}"), "").assert_refused(part);
    }
}

#[test]
fn costly_radii_are_refused_with_one_that_fits() {
    let word = pipeline(
        "encode --ring GF(2^16) -n 60000 -k 15000 --random --format binary",
        "",
    )
    .expect(0)
    .stdout;
    for arguments in [
        "--radius max",
        "--radius max --algorithm direct",
        "--algorithm exhaustive",
    ] {
        capped(&format!("hensel decode {arguments}"), &word).assert_refused("limit");
    }
    let word = pipeline(
        "encode --ring GF(2^8) -n 255 -k 64 --random | corrupt --errors 100",
        "",
    )
    .expect(0)
    .stdout;
    for limit in ["--max-work 0.05", "--max-memory 2MiB"] {
        let refusal = capped(&format!("hensel decode --radius 128 {limit}"), &word);
        refusal.assert_refused("largest");
        let fitting = refusal
            .stderr
            .rsplit(|c: char| !c.is_ascii_digit())
            .find_map(|digits| digits.parse::<usize>().ok())
            .unwrap();
        hensel(&format!("decode --radius {fitting} {limit}"), &word).expect(0);
        hensel(&format!("decode --radius {} {limit}", fitting + 1), &word)
            .assert_refused("largest");
    }
}

#[test]
fn oversized_text() {
    let start = r#"{"code":{"ring":"GR(2^128,512)","k":1,"n":3},"word":["#;
    capped(
        "hensel decode",
        format!("{start}{}]}}", "9".repeat(9 << 20)),
    )
    .assert_refused("20000");
    capped("hensel decode", format!("{start}{}", "[".repeat(9 << 20))).assert_refused("32");
    capped(
        "hensel decode",
        format!("{start}\n{}", "[\n".repeat(1 << 20)),
    )
    .assert_refused("32");
    capped(
        "hensel decode",
        format!("{start}{}0]}}", "0,".repeat(1 << 20)),
    )
    .assert_refused("n = 3");
    capped("hensel decode /dev/zero", "").assert_refused("NUL");
    capped("hensel roots --ring 'GR(2^128,512)'", "x^16000000").assert_refused("memory");
    for zeros in [
        format!("[{}]", "0,".repeat(1 << 19)),
        "0\n".repeat(1 << 19),
        "0 ".repeat(1 << 19),
    ] {
        capped("hensel roots --ring 'GR(2^128,512)'", zeros).assert_refused("limit");
    }
}

#[test]
fn a_record_s_length_is_not_trusted() {
    let mut bytes = hensel(&format!("encode {SMALL} --random --format binary"), "").stdout;
    for (length, part) in [(1u64 << 60, "limit"), (1 << 29, "cut short")] {
        bytes[16..24].copy_from_slice(&length.to_le_bytes());
        capped("hensel decode", &bytes).assert_refused(part);
    }
}

#[test]
fn a_batch_larger_than_memory_streams_through() {
    let encode =
        "hensel encode --ring 'GR(2^128,8)' -n 255 -k 1 --random --count 10000 --format binary";
    let run = capped(
        &format!("{encode} | hensel corrupt --errors 0 --format binary | wc -c"),
        "",
    )
    .expect(0);
    assert!(
        run.text().trim().parse::<u64>().unwrap() > 300 << 20 && run.stderr.is_empty(),
        "{}",
        run.stderr
    );
}

#[test]
fn costly_roots_are_refused() {
    capped("hensel roots --ring Z/2^128 --max-work 0.01", "x^1000000").assert_refused("max-work");
    let ring = "'GF(18446744073709551557^512)'";
    capped(&format!("hensel roots --ring {ring} --max-work 1"), "x")
        .assert_refused("limit on work");
}

#[test]
fn a_stream_larger_than_memory_goes_through() {
    // Little parity, so that the test is quick.
    let flags = "--preset qr -n 255 --parity 2 --input bytes --format bytes";
    let script = format!(
        "head -c 300000000 /dev/zero | hensel encode {flags} | hensel decode {flags} --radius 1 | wc -c"
    );
    let run = capped(&script, "").expect(0);
    assert_eq!(run.saying("all zeros").text().trim(), "300000000");
}

/// Each of the 300 symbols is an entry, so the codewords are 300 times the size of the word.
#[test]
fn answers_that_are_far_larger_than_their_input() {
    let numbers = Vec::from_iter(0..300);
    let code = "--ring 'GR(2^64,9)' -n 300 -k 1 --max-memory 8M";
    let decode = format!("hensel decode {code} --radius 299 --algorithm exhaustive");
    let word = format!("{numbers:?}");
    capped(&format!("{decode} --codeword"), &word).assert_refused("writing 300 codewords needs");
    capped(&decode, &word).expect(0);

    let messages = format!("{{\"messages\":{:?}}}", Vec::from_iter(numbers.chunks(1)));
    capped(&format!("hensel encode {code}"), messages).assert_refused("encoding 300 words needs");
}

#[test]
fn an_endless_stream_with_no_size_to_cut_by_is_refused() {
    let decode = "hensel decode --preset qr --parity 10 --input bytes /dev/zero";
    capped(decode, "").assert_refused("-n and -k cut it");
    let joint =
        "hensel decode --preset dvb --input bytes --joint 4000000000 --max-memory 64MiB /dev/zero";
    capped(joint, "").assert_refused("max-memory");
}

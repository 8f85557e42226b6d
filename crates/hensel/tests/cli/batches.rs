//! Batches, seeds, formats and the keys that commands pass on.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::{BINARY, Run, SMALL, command, hensel, instruction_sets, parse, pipeline};

const CLOSE: &str = r#"{"code":{"ring":"GF(7)","k":1},"word":[1,1,1,1,2],"radius":1}"#;
const FAR: &str = r#"{"word":[1,2,3,4,5],"radius":1}"#;

#[test]
fn the_status_is_the_highest_and_a_bad_line_costs_no_other() {
    hensel("decode", [CLOSE, CLOSE].join("\n")).expect(0);
    hensel("decode", [CLOSE, FAR, CLOSE].join("\n")).expect(1);
    let run = hensel(
        "decode",
        [
            "{oops",
            CLOSE,
            "",
            r#"{"word":[1,2,3,4,5],"radius":5}"#,
            FAR,
        ]
        .join("\n"),
    )
    .expect(2);
    let documents = run.documents();
    assert_eq!(
        documents
            .iter()
            .map(|document| document["line"].as_u64())
            .collect::<Vec<_>>(),
        [Some(1), None, Some(4), None]
    );
    assert_eq!(
        (&documents[1]["list"], &documents[3]["list"]),
        (&json!([{"message": [1], "errors": [4]}]), &json!([]))
    );
    assert!(
        run.stderr.contains("2 of 4 documents failed"),
        "{}",
        run.stderr
    );
}

#[test]
fn error_records_reach_files_and_later_commands() {
    let folder = tempfile::tempdir().unwrap();
    for format in ["json", "binary"] {
        let in_folder = |arguments: &str, input: &str| {
            Run::of(command(arguments).current_dir(&folder), input).expect(2)
        };
        assert!(
            in_folder(
                &format!("corrupt --errors 0 -o out --format {format}"),
                &[CLOSE, "[", CLOSE].join("\n")
            )
            .stdout
            .is_empty()
        );
        let documents = in_folder("decode out", "").documents();
        assert_eq!((documents.len(), &documents[1]["line"]), (3, &json!(2)));
        assert!(
            documents[1]["error"]
                .as_str()
                .unwrap()
                .contains("invalid JSON")
                && documents[2]["list"].is_array()
        );
    }
    let record = "{\"line\":9,\"error\":\"earlier\"}\n";
    assert_eq!(hensel("decode", record).expect(2).text(), record);
}

#[test]
fn a_seed_fixes_the_output_on_any_threads_and_instructions() {
    let run = |threads: usize, instructions: &str, format: &str| {
        let stages = [
            &format!("encode {SMALL} --random --count 600 --seed 1"),
            "corrupt --errors 5 --erasures 2 --seed 2",
            "decode",
        ];
        stages.iter().fold(Vec::new(), |input, stage| {
            let mut command = command(&format!("{stage} --threads {threads} --format {format}"));
            Run::of(command.env("HENSEL_SIMD", instructions), input)
                .expect(0)
                .stdout
        })
    };
    for format in ["json", "binary"] {
        let expected = run(1, "portable", format);
        for (instructions, threads) in instruction_sets().into_iter().zip([2, 3, 7]) {
            assert!(
                run(threads, instructions, format) == expected,
                "{format} on {threads} threads, {instructions}"
            );
        }
    }
}

#[test]
fn documents_differ_and_so_do_runs_without_a_seed() {
    let random = |more: &str| {
        hensel(&format!("encode {SMALL} --random {more}"), "")
            .expect(0)
            .documents()
    };
    let three = random("--seed 5 --count 3");
    assert!(three[0] != three[1] && three[1] != three[2]);
    assert_eq!(random("--seed 5"), three[..1]);
    assert_ne!(random(""), random(""));
    let twice = hensel(
        "corrupt --errors 9 --seed 1",
        format!("{}\n{}", three[0], three[0]),
    )
    .expect(0)
    .documents();
    assert_ne!(twice[0], twice[1]);
}

#[test]
fn every_format_carries_the_same_documents() {
    let start =
        "encode --ring GR(2^128,4) -n 13 -k 5 --points parties --random --count 40 --seed 3";
    let through = |format: &str| {
        pipeline(
            &format!(
                "{start} {format} | corrupt --errors 3 --erasures 1 --seed 4 {format} | decode"
            ),
            "",
        )
        .expect(0)
    };
    let expected = through("");
    for document in expected.documents() {
        assert_eq!(document["list"][0]["message"], document["message"]);
    }
    assert_eq!(through("--format binary").text(), expected.text());
    assert_eq!(through("--hex").text(), expected.text());
}

#[test]
fn cut_binary_input_keeps_a_batch_s_earlier_answers_only() {
    let encoded = |count: usize| {
        hensel(
            &format!("encode {SMALL} --random --count {count} --format binary"),
            "",
        )
        .expect(0)
        .stdout
    };
    let (single, batch) = (encoded(1), encoded(4));
    hensel("decode", &single[..single.len() - 24]).assert_refused("end record is missing");
    let documents = hensel("decode", &batch[..batch.len() - 30])
        .expect(2)
        .documents();
    assert_eq!(
        documents
            .iter()
            .map(|document| document["list"].is_array())
            .collect::<Vec<_>>(),
        [true, true, true, false]
    );
}

#[test]
fn keys_are_passed_on_unless_outdated() {
    let keys = |arguments: &str| {
        let input = r#"{"id":"a","code":{"ring":"GF(7)","k":1},"message":[1],"word":[1,1,1],"radius":1,"list":[],"valid":true,"checks":[],"tree":null}"#;
        hensel(arguments, input)
            .expect(0)
            .document()
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(keys("encode"), "code message word radius id");
    assert_eq!(keys("corrupt --errors 1"), "code message word radius id");
    assert_eq!(keys("decode"), "code message word radius list id");
    assert_eq!(keys("decode --brief"), "code radius list id");
    assert!(keys("params").starts_with("code message word radius list id valid checks tree radii"));
}

#[test]
fn codes_and_radii_may_change_within_a_batch() {
    let other = r#"{"code":{"ring":"GF(11)","k":1},"word":[9,9,9,9,2],"radius":0}"#;
    let input = [
        CLOSE,
        CLOSE,
        other,
        r#"{"word":[9,9,9,9,2],"radius":"max"}"#,
    ]
    .repeat(50)
    .join("\n");
    let sizes = |run: Run| {
        run.documents()
            .iter()
            .map(|document| document["list"].as_array().unwrap().len())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        sizes(hensel("decode", &input).expect(1)),
        [1, 1, 0, 2].repeat(50)
    );
    assert_eq!(
        sizes(pipeline("corrupt --errors 0 --format binary | decode", &input).expect(1)),
        [1, 1, 0, 2].repeat(50)
    );
    assert_eq!(
        sizes(hensel("decode --radius 1", &input).expect(0)),
        [1; 200]
    );
}

#[test]
fn an_answer_comes_while_the_input_is_still_open() {
    let mut child = std::process::Command::new(BINARY)
        .arg("decode")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..20 {
        writeln!(child.stdin.as_ref().unwrap(), "{CLOSE}").unwrap();
        assert_eq!(
            parse(&answers.next().unwrap().unwrap())["list"][0]["errors"],
            json!([4])
        );
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn no_answer_waits_for_a_slow_document_after_it() {
    const QUICK: usize = 3000;
    // The direct algorithm takes minutes for this word.
    let slow = "encode --ring GR(2^64,8) -n 255 -k 64 --random --seed 1 | corrupt --errors 120";
    let slow = pipeline(slow, "").expect(0);
    let slow = slow.text().replacen('{', r#"{"radius":120,"#, 1);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("batch");
    std::fs::write(&path, format!("{CLOSE}\n").repeat(QUICK) + &slow.repeat(3)).unwrap();
    for threads in ["1", "2", "5"] {
        let mut child = std::process::Command::new(BINARY)
            .args(["decode", "--algorithm", "direct", "--max-work", "1e6"])
            .args(["--threads", threads])
            .arg(&path)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let quick = lines.by_ref().take(QUICK).count();
        child.kill().unwrap();
        child.wait().unwrap();
        // Had they waited, the slow answer would have come with them.
        assert_eq!((quick, lines.count()), (QUICK, 0), "{threads} threads");
    }
}

//! `simulate`, and the plots.

use serde_json::{Value, json};

use crate::{Run, SMALL, command, hensel};

/// The rows of an experiment, without their times.
fn rows(arguments: &str) -> Vec<Value> {
    let mut document = hensel(&format!("simulate {arguments}"), "")
        .expect(0)
        .document();
    let mut rows = document["trials"].take().as_array().unwrap().clone();
    rows.iter_mut()
        .for_each(|row| assert!(row["seconds"].take().is_number()));
    rows
}

#[test]
fn recovery_is_certain_up_to_the_radius_and_impossible_past_it() {
    for model in [
        "",
        "--valuation 7",
        "--valuation layered",
        "--planted 3",
        "--planted 2 --valuation layered",
        "--algorithm direct",
    ] {
        for row in rows(&format!("{SMALL} --trials 6 --radius 8 {model}")) {
            assert_eq!(
                row["recovered"],
                if row["errors"].as_u64() <= Some(8) {
                    6
                } else {
                    0
                },
                "{model}: {row}"
            );
        }
    }
}

#[test]
fn planted_codewords_show_up_in_the_list() {
    let cases = [
        (format!("{SMALL} --errors 9 --planted 3"), "3"),
        (
            format!("{SMALL} --errors 8 --erasures 1 --planted 2 --valuation 5 --radius 8"),
            "2",
        ),
        (
            "--ring GR(2^16,8) -n 240 -k 24 --fold 12 --errors 14 --radius 14 --planted 3".into(),
            "3",
        ),
    ];
    for (arguments, size) in cases {
        let row = rows(&format!("{arguments} --trials 10 --seed 1")).remove(0);
        assert_eq!(
            (&row["list_sizes"], &row["recovered"], &row["alone"]),
            (&json!({size: 10}), &json!(10), &json!(0)),
            "{arguments}"
        );
    }
}

#[test]
fn shards_add_up_to_the_whole_on_any_thread_count() {
    // Lists vary in size over so small a field, so equal sums mean equal trials.
    let base = "--ring GF(2^4) -n 15 -k 3 --errors 8..11 --trials 41 --seed 7";
    let whole = rows(&format!("{base} --threads 1"));
    assert_eq!(rows(&format!("{base} --threads 3")), whole);
    assert_eq!(rows(&base.replace("8..11", "9")), whole[1..2]);
    assert!(whole[1]["list_sizes"].as_object().unwrap().len() > 1);
    for indices in [1..4, 0..3] {
        let shards: Vec<_> = indices
            .map(|index| rows(&format!("{base} --shard {index}/3")))
            .collect();
        for (at, row) in whole.iter().enumerate() {
            for place in [
                "/trials",
                "/recovered",
                "/alone",
                "/list_sizes/0",
                "/list_sizes/1",
                "/list_sizes/2",
            ] {
                let count = |row: &Value| row.pointer(place).and_then(Value::as_u64).unwrap_or(0);
                assert_eq!(
                    shards.iter().map(|shard| count(&shard[at])).sum::<u64>(),
                    count(row),
                    "{place}"
                );
            }
        }
    }
}

#[test]
fn experiments_that_cannot_run_are_refused() {
    let cases = [
        ("--shard 1/2", "--seed"),
        ("--shard 3/2 --seed 1", "i/N"),
        ("--errors 9..3", "range"),
        ("--errors 0..99999999999", "15 blocks"),
        ("--erasures 13", "eras"),
        ("--valuation 8", "valuation"),
        ("--radius 10", "9"),
        ("--trials 4000000000", "--max-work"),
        ("--joint 0", "needs a word"),
        ("--joint 1..99999999999", "step"),
        ("--joint 1,99999999999", "memory"),
        ("--plot picture.png", ".svg"),
    ];
    for (arguments, part) in cases {
        hensel(&format!("simulate {SMALL} {arguments}"), "").assert_refused(part);
    }
}

#[test]
fn an_id_stays_text_in_csv_and_svg() {
    let folder = tempfile::tempdir().unwrap();
    let input = r#"{"id":"=1+\"<script>&\u0001","code":{"ring":"GF(2^6)","n":60,"k":6,"fold":6}}"#;
    let run = Run::of(
        command("simulate --trials 2 --errors 1,2 --format csv --plot p.svg").current_dir(&folder),
        input,
    )
    .expect(0);
    let lines: Vec<_> = run.text().lines().collect();
    assert!(
        lines.len() == 3 && lines[1].starts_with(r#""'=1+""<script>&\u0001","GR(2^1,6)",60,6,6,"#),
        "{lines:?}"
    );
    let svg = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains('\u{1}'));
    assert!(
        ["unique 4", "Johnson 7", "folded ", "capacity 9"]
            .iter()
            .all(|mark| svg.contains(mark))
    );
}

#[test]
fn params_draws_a_curve_for_each_decoder() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, is_folded) in [
        (SMALL, false),
        ("--ring GF(2^6) -n 60 -k 6 --fold 6", true),
        ("--rate 0.25 --gap 0.1", true),
    ] {
        Run::of(
            command(&format!("params {arguments} --plot p.svg")).current_dir(&folder),
            "",
        )
        .expect(0);
        let svg = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
        assert!(
            ["unique", "Johnson", "capacity"]
                .iter()
                .all(|name| svg.contains(name))
        );
        assert_eq!(svg.contains("folded"), is_folded);
    }
}

#[test]
fn more_words_survive_more_liars() {
    let folder = tempfile::tempdir().unwrap();
    let arguments =
        "simulate --ring GR(2^64,4) -n 13 -k 5 --joint 16 --errors 4,7,8 --trials 4 --seed 1";
    let run = |more: &str| {
        Run::of(
            command(&format!("{arguments} {more}")).current_dir(&folder),
            "",
        )
        .expect(0)
    };
    let document = run("--plot p.svg").document();
    assert_eq!(
        document["experiment"]["joint"],
        json!([1, 2, 3, 4, 5, 6, 7, 8, 16])
    );
    for (row, expected) in document["trials"].as_array().unwrap().iter().zip([4, 4, 0]) {
        assert_eq!(
            (&row["words"], &row["recovered"]),
            (&json!(16), &json!(expected))
        );
        assert_eq!(row["by_words"].as_array().unwrap().len(), 9);
    }
    let svg = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
    assert!(svg.contains("words decoded jointly") && svg.contains("7 errors"));
    let csv = run("--format csv");
    let columns = |line: &str| line.replace("GR(2^64,4)", "").split(',').count();
    assert_eq!(
        Vec::from_iter(csv.text().lines().map(columns)),
        [20; 1 + 3 * 9]
    );

    // Over a small field, one word cannot tell seven errors from noise.
    let small =
        rows("--ring GF(2^8) -n 13 -k 5 --joint 1,12 --errors 7 --trials 4 --seed 1").remove(0);
    let recovered = |at: usize| &small["by_words"][at]["recovered"];
    assert_eq!((recovered(0), recovered(1)), (&json!(0), &json!(4)));
}

#[test]
fn codewords_can_be_planted_in_any_form_of_code() {
    for code in [
        "--preset ccsds -n 15 -k 3",
        "--preset isa-l -n 15 -k 3",
        "--ring GR(2^32,4) -n 15 -k 3 --joint 3,4",
    ] {
        let row = rows(&format!(
            "{code} --errors 9 --radius 9 --planted 3 --trials 4 --seed 1"
        ))
        .remove(0);
        assert_eq!(
            (&row["list_sizes"], &row["recovered"]),
            (&json!({"3": 4}), &json!(4)),
            "{code}"
        );
    }
}

//! Soft values in documents, and experiments on a noisy link.

use serde_json::{Value, json};

use crate::hensel;

const MESSAGE: &[u8] = b"sixteen bytes...";

/// A QR block as ±4, with one weak and wrong bit in each of its first eight bytes.
fn document() -> Value {
    let block = hensel(
        "encode --preset qr -n 26 -k 16 --input bytes --format bytes",
        MESSAGE,
    );
    let llr = (0..208).map(|at| {
        let sign = 1 - 2 * i32::from(block.stdout[at / 8] >> (7 - at % 8) & 1);
        if at < 64 && at % 8 == 3 {
            -sign
        } else {
            4 * sign
        }
    });
    json!({"id": "frame", "code": {"preset": "qr", "k": 16}, "llr": Vec::from_iter(llr)})
}

#[test]
fn a_soft_document_gets_its_entry_in_every_format() {
    let input = document().to_string();
    let output = hensel("decode", &input).expect(0).document();
    let entry =
        json!({"message": MESSAGE, "cost": 8, "proved": true, "errors": [0, 1, 2, 3, 4, 5, 6, 7]});
    assert_eq!(
        (&output["list"], &output["id"]),
        (&json!([entry]), &json!("frame"))
    );
    assert!(output["chance"].as_f64().unwrap() < 1e-12);
    assert_eq!(
        hensel("decode --format bytes", &input).expect(0).stdout,
        MESSAGE
    );
    let text = hensel("decode --format text", &input).expect(0);
    assert!(
        text.text().contains("cost 8.0, 8 errors"),
        "{}",
        text.text()
    );
    let stored = hensel("decode --format binary", &input).expect(0).stdout;
    assert_eq!(
        hensel("decode", stored).expect(0).document()["list"],
        output["list"]
    );
    let brief = hensel("decode --brief --codeword", &input)
        .expect(0)
        .document();
    assert!(brief["llr"].is_null() && brief["list"][0]["codeword"].is_array());
}

#[test]
fn trials_and_chance_limit_the_search() {
    let input = document().to_string();
    for flags in ["--trials 0", "--chance 1e-30"] {
        let output = hensel(&format!("decode {flags}"), &input)
            .expect(1)
            .document();
        assert_eq!(
            (&output["list"], output["chance"].as_f64()),
            (&json!([]), Some(1.0))
        );
    }
    hensel("decode --trials 1e3 --radius 3", &input)
        .expect(0)
        .saying("--radius does not apply");
    hensel("decode --chance 2", &input).assert_refused("probability");
    hensel("decode --trials -1", &input).assert_refused("whole number");
}

#[test]
fn scores_and_reliability_work_over_a_prime_field() {
    // The constant 5, with its first four symbols narrowly wrong.
    let code = json!({"ring": "GF(101)", "n": 9, "k": 2});
    let hard = [1, 2, 3, 7, 5, 5, 5, 5, 5];
    let row = |symbol: usize| {
        let mut row = vec![0.0; 101];
        (row[5], row[symbol]) = (0.999, 1.0);
        row
    };
    let reliability = hard.map(|symbol| if symbol == 5 { 1.0 } else { 0.001 });
    let documents = [
        json!({"code": code, "scores": hard.map(row)}),
        json!({"code": code, "hard": hard, "reliability": reliability}),
    ];
    let input = documents.map(|document| document.to_string()).join("\n");
    for output in hensel("decode --chance 1e-5", input).expect(0).documents() {
        assert_eq!(output["list"][0]["message"], json!([5, 0]));
        assert_eq!(output["list"][0]["errors"], json!([0, 1, 2, 3]));
    }
}

#[test]
fn a_link_gives_the_same_counts_on_any_threads_and_shards() {
    const RUN: &str = "simulate --ring GF(2^5) -n 31 -k 15 --channel bpsk --ebn0 3.9:4.1:0.1 \
                       --trials 8 --soft-trials 1000 --seed 1";
    let counts = |flags: &str| {
        let output = hensel(&format!("{RUN} {flags}"), "").expect(0).document();
        let rows = output["trials"].as_array().unwrap();
        assert_eq!(
            Vec::from_iter(rows.iter().map(|row| &row["ebn0"])),
            [3.9, 4.0, 4.1]
        );
        let total = |name: &str, key: &str| {
            rows.iter()
                .map(|row| row[name][key].as_u64().unwrap())
                .sum::<u64>()
        };
        assert_eq!(total("soft", "wrong"), 0);
        ["hard", "nearest", "soft"].map(|name| total(name, "lost"))
    };
    let [hard, nearest, soft] = counts("--threads 1");
    assert!(soft < nearest && nearest <= hard, "{hard} {nearest} {soft}");
    let parts = [counts("--shard 1/2"), counts("--shard 2/2")];
    assert_eq!(
        [0, 1, 2].map(|at| parts[0][at] + parts[1][at]),
        [hard, nearest, soft]
    );
}

#[test]
fn a_link_is_written_as_csv_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("link.svg");
    let run = "simulate --ring GF(11) -n 10 -k 2 --channel fsk --ebn0 -2,9 --trials 10 --seed 1 --format csv";
    let output = hensel(&format!("{run} --plot {}", plot.display()), "").expect(0);
    let rows = Vec::from_iter(
        output
            .text()
            .lines()
            .map(|line| line.replace("\"GR(11^1,1)\"", "")),
    );
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.split(',').count())),
        [17; 3]
    );
    assert!(rows[2].contains(",fsk,1,9,10,"), "{rows:?}");
    assert!(
        std::fs::read_to_string(plot)
            .unwrap()
            .contains("share of frames lost")
    );
}

#[test]
fn a_link_refuses_what_it_cannot_send() {
    let refused = [
        ("--channel bpsk --ebn0 3", "GF(2^m)"),
        ("--channel qam --ebn0 3", "bpsk or fsk"),
        ("--channel fsk", "--ebn0"),
        ("--channel fsk --ebn0 6:3:1", "rising range"),
        ("--channel fsk --ebn0 nan", "decibels"),
        ("--channel fsk --ebn0 3 --errors 2", "--errors"),
        ("--channel fsk --ebn0 3 --trials 4000000000", "--max-work"),
    ];
    for (flags, cause) in refused {
        hensel(&format!("simulate --ring GF(11) -n 10 -k 2 {flags}"), "").assert_refused(cause);
    }
}

//! Candidates and lines, through the commands that take them.

use serde_json::{Value, json};

use crate::{hensel, pipeline};

/// The constants 3 and 7 cost 2 and 3, and the constant 1 costs 6.
const WEIGHTED: &str = r#"{"code": {"ring": "GF(13)", "k": 1}, "id": "a",
    "candidates": [[3, 7], [], [7], [1, 3]], "weights": [[3, 2], [], [2], [1, 2]]}"#;

#[test]
fn a_list_has_costs_and_passes_verify_in_json_and_in_binary() {
    let list = json!([
        {"message": [3], "cost": 2, "errors": [2]},
        {"message": [7], "cost": 3, "errors": [3]},
    ]);
    for format in ["json", "binary"] {
        let commands = format!("decode --radius 5 --format {format} | verify");
        let output = pipeline(&commands, WEIGHTED).expect(0).document();
        assert_eq!((&output["list"], &output["valid"]), (&list, &json!(true)));
        assert_eq!(
            (&output["code"]["n"], &output["id"]),
            (&json!(4), &json!("a"))
        );
    }
    let decoded = hensel("decode --radius 5", WEIGHTED).expect(0);
    hensel("verify", decoded.text().replace("\"cost\":3", "\"cost\":4")).expect(1);
    let brief = hensel("decode --brief --codeword", WEIGHTED).document();
    assert_eq!(
        (&brief["candidates"], &brief["weights"]),
        (&Value::Null, &Value::Null)
    );
    assert_eq!(
        (&brief["radius"], &brief["list"][2]["cost"]),
        (&json!(6), &json!(6))
    );
    assert_eq!(brief["list"][0]["codeword"], json!([3, 3, 3, 3]));
    assert_eq!(
        hensel("decode --format bytes", WEIGHTED).expect(0).stdout,
        [3]
    );
    let lost = hensel("decode --radius 1 --format bytes", WEIGHTED).expect(1);
    assert_eq!(lost.saying("no codeword costs 1 or less").stdout, [0]);
}

#[test]
fn params_gives_the_radii_that_decode_takes() {
    let radii = &hensel("params", WEIGHTED).expect(0).document()["radii"];
    assert_eq!(radii, &json!({"default": 6, "max": 6}));
    hensel("decode --radius 7", WEIGHTED).assert_refused("the largest is 6");
    let uniform = hensel("params --ring GF(2^8) -n 255 -k 16 --candidates 4", "").document();
    assert_eq!(uniform["radii"]["max"], 131);
    assert_eq!(
        uniform["steps"].as_array().unwrap().last().unwrap()["radius"],
        131
    );
}

#[test]
fn what_does_not_go_with_candidates_is_refused() {
    for (arguments, part) in [
        ("decode --radius nearest", "give the highest cost"),
        ("decode --algorithm direct", "take lift or exhaustive"),
        ("corrupt --errors 1", "it has `candidates`"),
        ("line", "it has `candidates`"),
    ] {
        hensel(arguments, WEIGHTED).assert_refused(part);
    }
}

#[test]
fn a_command_that_reads_only_the_code_passes_the_keys_on() {
    let own = r#"{"code": {"ring": "GF(7)", "n": 3, "k": 1}, "scores": [9], "candidates": "Ann"}"#;
    let output = pipeline("encode --random | decode", own)
        .expect(0)
        .document();
    assert_eq!(
        (&output["scores"], &output["candidates"]),
        (&json!([9]), &json!("Ann"))
    );
}

#[test]
fn a_line_is_read_from_a_table_and_a_large_field_is_sampled() {
    let rows = "7 14 0 0 0\n7 7 0 0 0\n";
    let line = hensel("line --ring Z/49 -k 2 --radius 1", rows)
        .expect(0)
        .document();
    let cosets = json!([{"center": 5, "precision": 1}, {"center": 6, "precision": 1}]);
    assert_eq!(
        (&line["challenges"], &line["count"]),
        (&cosets, &json!("14"))
    );

    let large = "line --ring GF(2^61-1) -k 2 --radius 1";
    hensel(large, rows).assert_refused("sample");
    let sampled = hensel(&format!("{large} --sample 50 --seed 1"), rows)
        .expect(1)
        .document();
    assert_eq!(
        (&sampled["sample"]["close"], &sampled["correlated"]),
        (&json!(0), &json!(false))
    );
    let three = r#"{"code": {"ring": "GF(7)", "k": 1}, "words": [[1, 2], [1, 2], [1, 2]]}"#;
    hensel("line", three).assert_refused("a line needs two");
}

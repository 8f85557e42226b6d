//! What each command answers.

use serde_json::{Value, json};

use crate::{Run, SMALL, command, hensel, pipeline};

#[test]
fn the_headline_words_are_recovered() {
    for (code, errors) in [
        ("--ring GR(2^64,8) -n 255 -k 64", 115),
        ("--ring GR(2^64,12) -n 4032 -k 1008 --fold 64", 40),
    ] {
        let commands = format!(
            "encode {code} --random --seed 1 --format binary | corrupt --errors {errors} --seed 2 --format binary | decode --hex"
        );
        let document = pipeline(&commands, "").expect(0).document();
        assert_eq!(document["list"][0]["message"], document["message"]);
        assert_eq!(
            document["list"][0]["errors"].as_array().unwrap().len(),
            errors
        );
    }
}

#[test]
fn corrupt_plants_a_list_of_the_size_asked() {
    let encode = format!("encode {SMALL} --random --seed 1");
    for flags in ["", "--valuation 7", "--valuation layered"] {
        let corrupt = format!("corrupt --errors 9 --planted 3 --seed 2 {flags}");
        let run = pipeline(&format!("{encode} | {corrupt} | decode --radius 9"), "");
        let list = run.expect(0).document()["list"].clone();
        let errors = |entry: &Value| entry["errors"].as_array().unwrap().len();
        let errors = Vec::from_iter(list.as_array().unwrap().iter().map(errors));
        assert_eq!(errors, [9, 9, 9], "{flags}");
    }
    pipeline(&format!("{encode} | corrupt --errors 8 --planted 3"), "")
        .assert_refused("at least 9 errors");
}

#[test]
fn corrupt_changes_and_erases_whole_blocks_at_the_valuation_asked() {
    let zero = r#"{"code":{"ring":"GR(2^3,4)","n":15,"k":1,"fold":3},"message":[]}"#;
    for (valuation, expected) in [("1", [1, 1, 1, 1]), ("layered", [0, 1, 2, 0])] {
        let document = pipeline(
            &format!("encode | corrupt --errors 4 --erasures 1 --valuation {valuation}"),
            zero,
        )
        .expect(0)
        .document();
        let valuation = |element: &Value| {
            element.as_array().and_then(|coefficients| {
                coefficients
                    .iter()
                    .map(|c| c.as_u64().unwrap().trailing_zeros())
                    .min()
            })
        };
        let valuations: Vec<_> = document["word"]
            .as_array()
            .unwrap()
            .iter()
            .map(valuation)
            .collect();
        assert!(
            valuations
                .chunks(3)
                .all(|block| block.iter().all(|symbol| *symbol == block[0]))
        );
        let mut found: Vec<_> = valuations.iter().step_by(3).flatten().copied().collect();
        let mut expected = expected.to_vec();
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!(found, expected);
    }
    pipeline("encode | corrupt --errors 1 --valuation 3", zero).assert_refused("valuation");
    pipeline("encode | corrupt --errors 5 --erasures 1", zero).assert_refused("5");
}

#[test]
fn plain_files_are_read_from_a_path_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let run = |content: &str| {
        std::fs::write(folder.path().join("wörd.csv"), content).unwrap();
        Run::of(
            command("decode wörd.csv --ring GF(13) -n 5 -k 2 --points 1,2,3,4,5")
                .current_dir(&folder),
            "",
        )
    };
    assert_eq!(
        run("share\r\n3\r\n5\r\n#N/A\r\n9\r\n0\r\n")
            .expect(0)
            .document()["list"],
        json!([{"message": [1, 2], "errors": [4]}])
    );
    run("3\n5\n7\n1.2E+19\n0\n").assert_refused("wörd.csv: line 4");
    hensel("decode no-such-file", "").assert_refused("no-such-file");
    hensel("decode", "").assert_refused("empty");
}

#[test]
fn only_a_search_goes_past_the_largest_radius() {
    let word = pipeline(
        &format!("encode {SMALL} --random --seed 1 | corrupt --errors 11 --seed 1"),
        "",
    )
    .expect(0)
    .stdout;
    hensel("decode --radius 11", &word).assert_refused("9");
    for (algorithm, largest) in [
        ("lift", "largest is 6"),
        ("exhaustive", "largest is 8"),
        ("locator", "largest is 8"),
    ] {
        pipeline(
            &format!(
                "corrupt --errors 0 --erasures 4 | decode --radius 14 --algorithm {algorithm}"
            ),
            &word,
        )
        .assert_refused(largest);
    }
    let document = hensel("decode --radius 11 --algorithm exhaustive", &word)
        .expect(0)
        .document();
    assert!(
        document["list"]
            .as_array()
            .unwrap()
            .iter()
            .any(|entry| entry["message"] == document["message"])
    );
}

#[test]
fn verify_accepts_a_true_list_and_fails_a_doctored_one() {
    let decoded = hensel("demo", "").expect(0).documents().remove(0);
    let report = hensel("verify", decoded.to_string()).expect(0).document();
    assert_eq!(
        (&report["valid"], &report["tree"]["members"]),
        (&json!(true), &json!([0, 1]))
    );
    assert!(
        report["checks"]
            .as_array()
            .unwrap()
            .iter()
            .all(|check| check["holds"] == true && check["left"].is_string())
    );
    assert!(
        hensel("verify --format text", decoded.to_string())
            .expect(0)
            .text()
            .contains("complete")
    );
    let edits = [
        ("/list/0/message/0", json!(1)),
        ("/list/0/errors", json!([0])),
        ("/list/0/errors/8", json!(99)),
        ("/list/1", decoded["list"][0].clone()),
        ("/radius", json!(8)),
    ];
    for (place, value) in edits {
        let mut doctored = decoded.clone();
        *doctored.pointer_mut(place).unwrap() = value;
        assert_eq!(
            hensel("verify", doctored.to_string()).expect(1).document()["valid"],
            false,
            "{place}"
        );
    }
    pipeline("decode --brief | verify", decoded.to_string()).assert_refused("no `word`");
    pipeline("corrupt --errors 0 | verify", decoded.to_string()).assert_refused("no `list`");
}

#[test]
fn roots_are_cosets_with_an_exact_count() {
    let document = hensel("roots --ring Z/8", "x^2 - 1").expect(0).document();
    assert_eq!(
        document,
        json!({"ring": "GR(2^3,1)", "modulus": [0, 1], "polynomial": [7, 0, 1], "roots": [{"center": 1, "precision": 1}], "count": "4"})
    );
    let many = hensel("roots --ring GR(2^125,4)", "[0]")
        .expect(0)
        .document();
    assert_eq!(
        many["count"],
        (num_bigint::BigUint::from(1u8) << 500u32).to_string()
    );
    hensel("roots --ring Z/4", "[2, 0, 1]").expect(1);
}

#[test]
fn params_gives_the_radii_and_the_steps() {
    let document = hensel("params --ring GF(2^8) -n 255 -k 64", "")
        .expect(0)
        .document();
    assert_eq!(
        (
            &document["radii"]["unique"],
            &document["radii"]["max"],
            &document["distance"]
        ),
        (&json!(95), &json!(128), &json!(192))
    );
    let steps = document["steps"].as_array().unwrap();
    assert!(
        steps
            .windows(2)
            .all(|pair| pair[0]["radius"].as_u64() < pair[1]["radius"].as_u64())
    );
    assert_eq!(
        (
            &steps.last().unwrap()["radius"],
            &steps.last().unwrap()["multiplicity"]
        ),
        (&json!(128), &json!(127))
    );
    let at_four = steps.iter().find(|step| step["multiplicity"] == 4).unwrap();
    assert_eq!(at_four["radius"], document["radii"]["default"]);
    let too_large_to_encode =
        hensel("params --ring GR(2^64,32) -n 16777216 -k 4194304", "").expect(0);
    // (2^23 − 1)² is n(k − 1) + 1.
    assert_eq!(
        too_large_to_encode.document()["radii"]["max"],
        (1 << 23) + 1
    );
    hensel("params --ring GF(2^8) -k 64", "").assert_refused("-n");
}

#[test]
fn a_chosen_fold_reaches_its_gap() {
    let design = hensel("params --rate 1/4 --gap 0.15 -n 4000", "")
        .expect(0)
        .document();
    assert_eq!(
        hensel("params --rate 0.25 --gap 15% -n 4000", "")
            .expect(0)
            .document()["fold"],
        design["fold"]
    );
    let (n, fold) = (
        design["code"]["n"].as_u64().unwrap(),
        design["fold"].as_u64().unwrap(),
    );
    let radius = hensel("params", design.to_string()).expect(0).document()["radii"]["max"]
        .as_u64()
        .unwrap();
    assert!(100 * radius + 100 > 60 * (n / fold) && n >= 4000 && design["degree"] == 12);
    hensel("params --rate 0.9 --gap 0.2", "").assert_refused("gap");
}

#[test]
fn the_demo_fits_one_screen_and_shows_unique_decoding_fail() {
    for document in hensel("demo", "").expect(0).documents() {
        let (last, earlier) = document["attempts"]
            .as_array()
            .unwrap()
            .split_last()
            .unwrap();
        assert!(
            last["recovered"] == true
                && earlier.iter().all(|attempt| attempt["recovered"] == false)
        );
    }
    let screen = hensel("demo --format text", "").expect(0);
    let readable = screen.text().split("\n\n").next().unwrap().to_owned();
    for line in [
        "radius 24 finds nothing",
        "radius 28 finds exactly 2 messages",
        "\"MEET AT NOON\", if 28 of the 60 bytes are wrong",
        "\"FLEE AT ONCE\", if 28 of the 60 bytes are wrong",
    ] {
        assert!(readable.contains(line), "{readable}");
    }
    assert!(
        screen.text().lines().count() < 24 && screen.text().lines().all(|line| line.len() <= 80),
        "{}",
        screen.text()
    );
}

#[test]
fn a_user_s_text_cannot_drive_a_terminal() {
    let hostile = r#"\u001b]0;x\u0007\u009b2J\u202e"#;
    let word = r#""code":{"ring":"GF(7)","k":1},"word":[1]"#;
    let inputs = [
        format!(r#"{{"id":"{hostile}",{word}}}"#),
        format!(r#"{{"code":{{"{hostile}":1}}}}"#),
        format!(r#"{{"code":{{"ring":"{hostile}"}}}}"#),
        format!(r#"{{"line":1,"error":"{hostile}"}}"#),
        "\u{1b}[2J".into(),
    ];
    let runs = inputs
        .iter()
        .map(|input| hensel("decode --format text", input));
    for run in runs.chain(
        ["decode \u{1b}]0;x", "decode --radius \u{9b}2J"].map(|arguments| hensel(arguments, "")),
    ) {
        let shown = format!("{}{}", run.text(), run.stderr);
        assert!(
            shown.contains("\\u")
                && shown
                    .chars()
                    .all(|c| c == '\n' || !(c.is_control() || c == '\u{202e}')),
            "{shown:?}"
        );
    }
}

#[test]
fn bad_arguments_are_refused() {
    let cases = [
        ("decode --radius lots", "--radius"),
        ("decode --threads 0", "--threads"),
        ("decode --max-memory plenty", "--max-memory"),
        ("decode --max-work nan", "--max-work"),
        ("decode --format csv", "simulate"),
        ("encode --count 2", "--random"),
        ("encode --random --ring GF(7) -n 3 -k -1", "-k is"),
    ];
    for (arguments, part) in cases {
        hensel(arguments, "").assert_refused(part);
    }
    Run::of(command("demo").env("HENSEL_SIMD", "mmx"), "").assert_refused("HENSEL_SIMD");
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = hensel(&format!("completions {shell}"), "").expect(0);
        assert!(
            script.text().contains("simulate") && script.text().contains("algorithm"),
            "{shell}"
        );
    }
}

#[test]
fn params_names_the_method_of_each_step() {
    let methods = |code: &str| {
        let document = hensel(&format!("params {code}"), "").expect(0).document();
        let [steps, methods] = ["steps", "methods"].map(|key| document[key].as_array().unwrap());
        assert!(
            (steps.iter().map(|step| &step["radius"])).eq(methods.iter().map(|row| &row["radius"]))
        );
        Vec::from_iter(
            methods
                .iter()
                .map(|row| row["method"].as_str().unwrap().to_owned()),
        )
    };
    assert_eq!(methods("--preset ccsds"), ["unique", "locator"]);
    assert!(methods("--ring GF(2^10) -n 1023 -k 768").contains(&"wu".into()));
    assert!(methods("--ring GF(2^8) -n 255 -k 16").contains(&"guruswami-sudan".into()));
    let text = hensel("params --preset ccsds --format text", "").expect(0);
    assert!(text.text().contains("locator search"), "{}", text.text());
}

#[test]
fn every_command_takes_a_wide_ring() {
    for ring in ["GR(2^256,4)", "bn254", "GR(3^100,3)"] {
        let code = format!("--ring {ring} -n 13 -k 3");
        for joint in ["", "--joint 2"] {
            let encode = format!("encode {code} --random {joint} --format binary");
            let decoded = pipeline(
                &format!("{encode} | corrupt --errors 7 --hex | decode --radius 7"),
                "",
            );
            let report = hensel("verify", &decoded.expect(0).stdout)
                .expect(0)
                .document();
            let key = if joint.is_empty() {
                "message"
            } else {
                "messages"
            };
            assert!(
                report[key].is_array() && report["list"][0][key] == report[key],
                "{ring}"
            );
        }
        let simulate = format!(
            "simulate {code} --errors 7 --radius 7 --trials 2 --planted 2 --valuation layered"
        );
        assert_eq!(
            hensel(&simulate, "").expect(0).document()["trials"][0]["recovered"],
            2
        );
        let radii = hensel(&format!("params {code}"), "").expect(0).document();
        assert_eq!(radii["radii"]["unique"], 5);
        let design = hensel(
            &format!("params --rate 1/4 --gap 1/4 -n 20 --ring {ring}"),
            "",
        );
        assert!(design.expect(0).document()["code"]["ring"].is_string());
        let roots = hensel(&format!("roots --ring {ring} --format text"), "[0, 0, 1]").expect(0);
        assert!(roots.text().contains("in 1 coset"), "{}", roots.text());
    }
}

#[test]
fn a_large_binary_field_is_shown_in_hex() {
    let element = "0x0123456789abcdef0011223344556677";
    let encode = "encode --ring GF(2^128) -n 2 -k 1 --format text";
    let run = hensel(encode, format!("[{element}]")).expect(0);
    assert_eq!(run.text().matches(element).count(), 3, "{}", run.text());
}

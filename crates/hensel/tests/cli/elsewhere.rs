//! Presets, and the keys behind them.

use serde_json::json;

use crate::definitions::{Cyclic, Field};
use crate::{hensel, pipeline};

const QR_BLOCK: &str =
    "00 d2 75 47 76 17 32 06 27 26 96 c6 c6 96 70 ec bc 2a 90 13 6b af ef fd 4b e0";

#[test]
fn cyclic_codes_are_those_of_their_definitions() {
    let cases = [
        ("--preset qr --parity 10", Cyclic::qr(10), 16),
        ("--preset dvb", Cyclic::qr(16), 188),
        (
            "--preset data-matrix --parity 7",
            Cyclic::new(Field::Binary(0x12d), 2, 1, 7),
            5,
        ),
        (
            "--preset pdf417 --parity 8",
            Cyclic::new(Field::Prime(929), 3, 1, 8),
            20,
        ),
        (
            "--preset ccsds-conventional",
            Cyclic::ccsds_conventional(),
            223,
        ),
        ("--preset CCSDS", Cyclic::ccsds(), 100),
        (
            "--preset matlab --ring GF(2^10) --parity 6",
            Cyclic::new(Field::Binary(1033), 2, 1, 6),
            9,
        ),
        (
            "--ring GF(2^8) --modulus 0x11b --gamma 3 --first-root 5 --parity 4",
            Cyclic::new(Field::Binary(0x11b), 3, 5, 4),
            6,
        ),
    ];
    for (flags, code, dimension) in cases {
        let message = code.data(dimension);
        let codeword = code.encode(&message);
        let encoded = hensel(
            &format!("encode {flags} -k {dimension}"),
            format!("{message:?}"),
        )
        .expect(0);
        assert_eq!(encoded.document()["word"], json!(codeword), "{flags}");

        // One erasure, and as many errors as the rest of the parity corrects.
        let errors = Vec::from_iter(1..=(code.parity() - 1) / 2);
        let mut word = codeword
            .iter()
            .map(|&symbol| json!(symbol))
            .collect::<Vec<_>>();
        word[0] = json!(null);
        for &at in &errors {
            word[at] = json!(code.field.sub(codeword[at], 1));
        }
        let decode = format!("decode {flags} --radius unique --codeword");
        let decoded = hensel(&decode, json!(word).to_string()).expect(0);
        let entry = &decoded.document()["list"][0];
        assert_eq!(
            [&entry["message"], &entry["errors"], &entry["codeword"]],
            [&json!(message), &json!(errors), &json!(codeword)],
            "{flags}"
        );
        // The output spells the code out, so the next command needs no flags.
        hensel("verify", &decoded.stdout).expect(0);
    }
}

#[test]
fn every_algorithm_lists_the_same_for_every_form_of_code() {
    for code in [
        "--preset ccsds",
        "--preset zfec",
        "--preset isa-l",
        "--ring GR(2^8,4) --systematic",
        "--ring GF(2^4) --basis 3,2,4,8",
    ] {
        let encode =
            format!("encode {code} -n 12 -k 3 --random --seed 1 | corrupt --errors 6 --seed 2");
        let word = pipeline(&encode, "").expect(0).stdout;
        let decode = |algorithm| {
            hensel(&format!("decode --radius 6 --algorithm {algorithm}"), &word).expect(0)
        };
        let expected = decode("exhaustive").document();
        let list = expected["list"].as_array().unwrap();
        assert!(
            list.iter()
                .any(|entry| entry["message"] == expected["message"]),
            "{code}"
        );
        for algorithm in ["lift", "direct", "locator"] {
            assert_eq!(
                decode(algorithm).document(),
                expected,
                "{code} by {algorithm}"
            );
        }
    }
}

#[test]
fn a_qr_block_is_decoded_from_its_dump() {
    let run = hensel("decode --preset qr --parity 10", QR_BLOCK).expect(0);
    let entry = &run.document()["list"][0];
    assert_eq!(
        (&entry["message"][0], &entry["errors"]),
        (&json!(0x40), &json!([0]))
    );
    let text = hensel("decode --preset qr --parity 10 --format text", QR_BLOCK).expect(0);
    assert!(text.text().contains("40 d2 75 47"), "{}", text.text());
}

#[test]
fn an_empty_list_for_plain_bytes_mentions_the_presets() {
    let bare = "decode --ring GF(2^8) -k 16 --radius unique";
    hensel(bare, QR_BLOCK).expect(1).saying("--preset qr");
    hensel(&format!("{bare} --input hex"), QR_BLOCK)
        .expect(1)
        .saying("--preset qr");
    let own = "encode --ring GF(2^8) -n 26 -k 16 --random | corrupt --errors 9 | decode --radius 1";
    for run in [
        pipeline(own, ""),
        hensel(&format!("{bare} --preset data-matrix"), QR_BLOCK),
    ] {
        assert_eq!(run.expect(1).stderr, "");
    }
}

#[test]
fn rows_that_count_parties_mention_recover() {
    let rows = "1,564797566\n2,804114535\n3,135424266\n";
    hensel("decode --ring GR(2^64,2) -k 1", rows).saying("recover");
}

#[test]
fn params_shows_a_preset_with_no_sizes_and_reads_nothing() {
    let show = |flags: &str| hensel(&format!("params --preset {flags}"), "not read").expect(0);
    let qr = show("qr").document();
    assert_eq!(
        [
            &qr["code"]["modulus"],
            &qr["code"]["gamma"],
            &qr["code"]["first_root"],
            &qr["code"]["n"]
        ],
        [
            &json!([1, 0, 1, 1, 1, 0, 0, 0, 1]),
            &json!(2),
            &json!(0),
            &json!(null)
        ]
    );
    assert_eq!(
        show("zfec").document()["first_points"],
        json!([0, 1, 2, 4, 8, 16])
    );
    assert_eq!(
        show("matlab").document()["rings"].as_array().unwrap().len(),
        15
    );
    assert_eq!(
        show("matlab --ring GF(8)").document()["code"]["modulus"],
        json!([1, 1, 0, 1])
    );
    assert_eq!(
        show("qr -n 26 --first-root 3").document()["code"]["first_root"],
        3
    );
    assert_eq!(show("dvb").document()["radii"]["unique"], 8);
    assert_eq!(show("qr -n 26 -k 16").document()["radii"]["unique"], 5);
    for preset in hensel::Preset::ALL {
        let text = show(&format!("{preset} --format text"));
        assert!(text.text().contains(preset.description()) && text.text().contains("modulus"));
        assert_eq!(show(preset.name()).document()["preset"], preset.name());
    }
    hensel("params --preset qq", "").assert_refused("data-matrix");
    hensel("params --preset qr --ring GF(7)", "").assert_refused("not GF(7)");
}

//! Words with common errors, and radii past the unique one.

use serde_json::json;

use crate::definitions::Cyclic;
use crate::{hensel, pipeline};

const PARTIES: &str = "--ring GR(2^128,4) -n 13 -k 5 --points parties";

#[test]
fn thirteen_parties_survive_seven_liars_in_every_format() {
    let through = |format: &str| {
        let encode = format!("encode {PARTIES} --random --joint 100 --seed 1 {format}");
        let commands =
            format!("{encode} | corrupt --errors 7 --seed 2 {format} | decode {format} | verify");
        pipeline(&commands, "").expect(0)
    };
    let expected = through("");
    let document = expected.document();
    assert_eq!(document["messages"].as_array().unwrap().len(), 100);
    assert_eq!(document["list"][0]["messages"], document["messages"]);
    assert_eq!(
        (&document["radius"], &document["valid"]),
        (&json!(7), &json!(true))
    );
    assert!(document["chance"].as_f64().unwrap() < 1e-6);
    assert_eq!(through("--format binary").text(), expected.text());

    let mut doctored = document.clone();
    doctored["list"][0]["messages"][99][0] = json!(1);
    hensel("verify", doctored.to_string()).expect(1);
    let brief = hensel("decode --brief", expected.text())
        .expect(0)
        .document();
    assert!(brief.get("words").is_none() && brief.get("messages").is_none());
    let text = hensel("decode --format text", expected.text()).expect(0);
    for part in [
        "these are the document's messages",
        "99 more messages",
        "forge",
    ] {
        assert!(text.text().contains(part), "{}", text.text());
    }
}

#[test]
fn rows_are_grouped_into_joint_documents() {
    let code = "--ring GF(257) -n 7 -k 2 --points parties --joint 2";
    let documents = hensel(&format!("encode {code}"), "1 0\n0 1\n1 1\n2 0\n")
        .expect(0)
        .documents();
    assert_eq!(documents.len(), 2);
    assert_eq!(
        documents[0]["words"],
        json!([[1, 1, 1, 1, 1, 1, 1], [1, 2, 3, 4, 5, 6, 7]])
    );
    let rows = "9 9 9 1 1 1 1\n50 70 60 4 5 6 7\n";
    let decoded = hensel(&format!("decode {code} --radius 3 --codeword"), rows)
        .expect(0)
        .document();
    let entry = &decoded["list"][0];
    assert_eq!(
        (&entry["messages"], &entry["errors"]),
        (&json!([[1, 0], [0, 1]]), &json!([0, 1, 2]))
    );
    assert_eq!(entry["codewords"], documents[0]["words"]);
}

#[test]
fn a_folded_code_is_decoded_jointly() {
    let encode = "encode --ring GR(2^16,8) -n 240 -k 24 --fold 12 --random --joint 3 --seed 1";
    let document = pipeline(
        &format!("{encode} | corrupt --errors 12 --erasures 1 | decode | verify"),
        "",
    )
    .expect(0)
    .document();
    assert_eq!(document["list"][0]["messages"], document["messages"]);
}

#[test]
fn a_frame_is_decoded_past_the_unique_radius() {
    let code = Cyclic::ccsds();
    let message = code.data(223);
    for (errors, flags) in [
        (17, "--radius 17"),
        (17, "--radius nearest"),
        (18, "--radius 18 --algorithm locator"),
    ] {
        let mut word = code.encode(&message);
        (0..errors).for_each(|error| word[14 * error] ^= 1 + error as u32);
        let run = hensel(
            &format!("decode --preset ccsds {flags}"),
            format!("{word:?}"),
        );
        let document = run.expect(0).document();
        assert_eq!(
            (&document["radius"], &document["list"][0]["message"]),
            (&json!(errors), &json!(message))
        );
        assert_eq!(document["chance"].is_number(), flags.contains("nearest"));
    }
    let noise = format!("{:?}", code.data(255));
    hensel("decode --preset ccsds --radius 18", &noise).assert_refused("locator");
    hensel(
        "decode --preset ccsds --radius 28 --algorithm locator",
        &noise,
    )
    .assert_refused("the largest radius that fits");
}

#[test]
fn clean_words_are_no_evidence_and_the_next_radius_is_named() {
    let mut words = [[0; 14]; 30];
    words[11][2..5].copy_from_slice(&[7, 90, 200]);
    let input = json!({ "words": words }).to_string();
    let run = hensel("decode --preset zfec -k 10", &input).expect(1);
    assert_eq!(run.saying("--radius 3").document()["radius"], 2);
    let listed = hensel("decode --preset zfec -k 10 --radius 3", &input).expect(0);
    assert_eq!(listed.document()["chance"], 1.0);
}

//! Shares as people hold them: labelled, damaged, in several files, in the layouts of other tools.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::{Run, command, from_hex, hensel, pipeline, to_hex};

const SECRET: &[u8] = b"open sesame, now";

fn within(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Run::of(command(arguments).current_dir(folder), input)
}

fn rows(flags: &str) -> Vec<String> {
    let run = hensel(
        &format!("share {flags} -n 7 -k 3 --input bytes --format text"),
        SECRET,
    );
    run.expect(0).text().lines().map(String::from).collect()
}

/// The row with another hex digit, ten places from its end.
fn mistyped(row: &str) -> String {
    let (head, tail) = row.split_at(row.len() - 10);
    format!(
        "{head}{}{}",
        if tail.starts_with('0') { 1 } else { 0 },
        &tail[1..]
    )
}

#[test]
fn each_layout_names_wrong_and_short_rows_by_their_labels_and_writes_them_anew() {
    for preset in [
        "vault",
        "ssss",
        "ssss --no-diffusion",
        "secrets.js",
        "pycryptodome",
    ] {
        let right = rows(&format!("--preset {preset}"));
        let mut typed = right.clone();
        typed[0].truncate(right[0].len() - 3);
        typed[3] = mistyped(&right[3]);
        let recover = format!("recover --preset {preset} -k 3");
        let run = hensel(&recover, typed.join("\n")).expect(0);
        let entry = &run.document()["list"][0];
        assert_eq!(entry["hex"], to_hex(SECRET), "{preset}");
        let named =
            [&entry["labels"], &entry["left_out"]].map(|labels| labels.as_array().unwrap().clone());
        // A short number of PyCryptodome's has lost leading zeros, as far as a reader can tell.
        let mut named = named.concat();
        named.sort_by_key(ToString::to_string);
        assert_eq!(named, ["line 1", "line 4"], "{preset}");
        let again = hensel(
            &format!("{recover} --reissue 4,1 --format text"),
            typed.join("\n"),
        );
        assert_eq!(
            again.expect(0).text(),
            format!("{}\n{}\n", right[0], right[3])
        );
        // The output states the scheme, in every format.
        let stored = format!(
            "share --preset {preset} -n 4 -k 3 --input bytes --format binary | recover | recover --format bytes"
        );
        assert_eq!(pipeline(&stored, SECRET).expect(0).stdout, SECRET);
    }
}

#[test]
fn a_bad_share_is_refused_by_its_line_unless_k_plus_one_remain() {
    let mut keys = rows("--preset vault");
    keys[1].truncate(20);
    let recover = "recover --preset vault -k 3";
    hensel(recover, keys[..4].join("\n")).assert_refused("line 2: the share has 9 bytes");
    hensel(recover, keys[..5].join("\n"))
        .expect(0)
        .saying("line 2 has 9 bytes");
    // A last byte of 0 is no x.
    keys[1] = format!("{}00", &keys[2][..32]);
    hensel(recover, keys.join("\n"))
        .expect(0)
        .saying("left out");
    let document = r#"{"shares": [{"x":1,"y":[12]}, {"x":2,"y":[17,1]}, {"x":3,"y":[22]}, {"x":4,"y":["a"]}, {"x":5,"y":[32]}]}"#;
    let run = hensel("recover --ring GF(101) -k 2", document).expect(0);
    assert_eq!(
        run.document()["list"][0]["left_out"],
        json!(["shares[1]", "shares[3]"])
    );
}

#[test]
fn ssss_keeps_its_token_and_skips_its_prompts() {
    let text = "Generating shares using a (2,11) scheme with dynamic security level.
made 2024-05-01
my safe-01-1244dc0eace1bdf7172243
Bo: my safe-02-a3b4cea410ccf1c0eb381f
my safe-03-331b3f3d84d7ca2dbf3194
my safe-10-26cb4268b0152eaa4b7712\r\n";
    let summary = hensel("recover --preset ssss -k 2 --format text", text).expect(0);
    for part in ["text      hello world", "wrong     Bo", "--reissue 2 "] {
        assert!(summary.text().contains(part), "{}", summary.text());
    }
    let again = hensel("recover --preset ssss -k 2 --format text --reissue 2", text).expect(0);
    assert_eq!(again.text(), "my safe-02-a3b4cea410ccf1c0eb381e\n");
    hensel("share --preset ssss -n 3 -k 2 --input bytes", [1; 65]).assert_refused("1 to 64 bytes");
    hensel("recover --preset vault -k 2 --no-diffusion", "0101")
        .assert_refused("only the preset ssss");
}

#[test]
fn shares_in_several_files_go_by_the_names_of_those() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("ann", "x,y\n1,12\n"),
        ("bo", "2 99\n3 22\n"),
        ("cy", r#"{"shares": [{"x": 4, "y": [27]}]}"#),
        ("di", "5 0\n"),
        ("ed", ""),
        ("flo", "6 37\n7 42"),
    ];
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let recover = |names| {
        within(
            folder.path(),
            &format!("recover --ring GF(101) -k 2 {names}"),
            "8 47",
        )
    };
    let entry = &recover("ann bo cy di ed flo -").expect(0).document()["list"][0];
    assert_eq!(
        (&entry["secrets"], &entry["labels"]),
        (&json!([7]), &json!(["bo, line 1", "di"]))
    );
    assert_eq!(entry["left_out"], json!(["ed"]));
    recover("ann ed cy").assert_refused("ed cannot be read");
    let missing = recover("ann 918273645");
    missing.assert_refused("name number 2");
    assert!(!missing.stderr.contains("918273645"));
    // The value in the last file has no letter, and is hex all the same.
    for (name, text) in [("1", "1: 2a"), ("2", "2: 1d"), ("3", "3: 10")] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let run = recover("1 2 3").expect(0).saying("3 was read as hex");
    assert_eq!(run.document()["list"][0]["secrets"], json!([55]));
}

#[test]
fn files_of_gfshare_and_mp_spdz_are_written_read_and_never_replaced() {
    let cases = [
        (
            "gfshare",
            "",
            ["out.001", "out.002", "out.003", "out.004", "out.005"].map(String::from),
        ),
        (
            "mp-spdz",
            "--ring GF(2^127-1)",
            [0, 1, 2, 3, 4].map(|i| format!("out/Transactions-P{i}.data")),
        ),
    ];
    for (preset, ring, names) in cases {
        let folder = tempfile::tempdir().unwrap();
        let (folder, share) = (
            folder.path(),
            format!("share --preset {preset} {ring} -n 5 -k 2 --input bytes"),
        );
        let written = within(folder, &format!("{share} -o out"), SECRET).expect(0);
        assert_eq!(Vec::from_iter(written.text().lines()), names);
        within(folder, &format!("{share} -o out"), SECRET).assert_refused("exists");
        within(folder, &format!("{share} --format text"), SECRET).assert_refused("give -o");
        let right = fs::read(folder.join(&names[1])).unwrap();
        fs::write(folder.join(&names[1]), &right[..right.len() - 1]).unwrap();
        let recover = |rest| {
            within(
                folder,
                &format!("recover --preset {preset} -k 2 {} {rest}", names.join(" ")),
                "",
            )
        };
        assert_eq!(
            recover("--format bytes").expect(0).saying(&names[1]).stdout,
            SECRET
        );
        recover("--reissue 2 -o out").assert_refused("exists");
        recover("--reissue 2 -o new").expect(0);
        assert_eq!(
            fs::read(folder.join(names[1].replace("out", "new"))).unwrap(),
            right
        );
    }
}

#[test]
fn mp_spdz_values_are_in_montgomery_form_if_the_header_says_so() {
    let folder = tempfile::tempdir().unwrap();
    // Modulo 2^61 − 1, the factor 2^64 is 8. The shares are 5 + 2x.
    for (flag, factor) in [(1, 8u64), (0, 1)] {
        for player in 0..3 {
            let header = format!(
                "1b00000000000000{}00080000001fffffffffffffff0{flag}000000",
                to_hex(b"Shamir gfp")
            );
            let value = ((7 + 2 * player) * factor).to_le_bytes();
            let path = folder.path().join(format!("Transactions-P{player}.data"));
            fs::write(path, [&from_hex(&header)[..], &value].concat()).unwrap();
        }
        let recover = "recover --preset mp-spdz -k 2 Transactions-P2.data Transactions-P0.data Transactions-P1.data";
        assert_eq!(
            within(folder.path(), recover, "").expect(0).document()["list"][0]["secrets"],
            json!([5])
        );
    }
}

#[test]
fn the_secret_and_the_parties_may_lie_elsewhere() {
    let recover = |flags| {
        hensel(
            &format!("recover --ring GF(101) -k 2 {flags}"),
            "0;12\n1;17\n2;0\n3;27\n4;32\n",
        )
    };
    recover("").assert_refused("--x-offset 1");
    for (flags, secret) in [
        ("--x-offset 1", 7),
        ("--secret-at 10", 62),
        ("--secret-at 10 --x-offset 5", 37),
    ] {
        let entry = &recover(flags).expect(0).document()["list"][0];
        assert_eq!(
            (&entry["secrets"], &entry["liars"]),
            (&json!([secret]), &json!([2]))
        );
        let again = format!("share --ring GF(101) -n 12 -k 2 {flags} | recover");
        assert_eq!(
            pipeline(&again, "9").expect(0).document()["list"][0]["secrets"],
            json!([9])
        );
    }
    assert_eq!(
        recover("--x-offset 1 --reissue 2 --format text").text(),
        "2;22\n"
    );
    let entry = &recover("--x-offset 1 --reissue 2").document()["list"][0];
    assert_eq!(entry["shares"], json!([{"x": 2, "y": [22]}]));
    recover("--secret-at 10 --reissue 10").assert_refused("place of a secret");
}

#[test]
fn the_byte_order_of_scalars_is_never_taken_in_silence() {
    let scalar: Vec<u8> = (0xe1..0xff).chain([0xff, 0x01]).collect();
    let share = "share --ring ed25519 -n 4 -k 2 --input bytes --format text";
    hensel(share, &scalar).assert_refused("--byte-order little");
    let rows = hensel(&format!("{share} --byte-order little"), &scalar)
        .expect(0)
        .stdout;
    let recover = "recover --ring ed25519 -k 2";
    let run = hensel(
        &format!("{recover} --byte-order little --format bytes"),
        &rows,
    )
    .expect(0);
    assert_eq!((run.stdout, &*run.stderr), (scalar, ""));
    hensel(recover, &rows).saying("--byte-order little");
    let small = format!("1: {0}0a\n2: {0}0b\n3: {0}0c\n", "00".repeat(31));
    hensel(recover, small)
        .expect(0)
        .saying("taken as big-endian");
    assert_eq!(hensel(recover, "1 10\n2 11\n3 12").expect(0).stderr, "");
}

#[test]
fn thirty_two_bytes_of_pycryptodome_are_one_element_and_two_still_open() {
    // From PyCryptodome 4.8's Shamir.split(2, 3, bytes(range(200, 232))).
    let theirs = "\
1-c5d7798e0077dfde92b7b63b991187848f35a07cb036cfeccb2f886c84b9e1c1
2-d2f4ac4055b9eced541d1b034f5d747177012f95050bfcb9b77d37fd245de8ab
3-dfea1f059903fdfc167b7feb0299252220ed553269e0ed8a9cb35d724401ef8d";
    let secret = Vec::from_iter(200..232);
    let recover = |flags: &str, rows: &[u8]| {
        hensel(
            &format!("recover --preset pycryptodome -k 2 --format bytes {flags}"),
            rows,
        )
    };
    assert_eq!(
        recover("--ring GF(2^256)", theirs.as_bytes())
            .expect(0)
            .stdout,
        secret
    );
    let either = recover("", theirs.as_bytes());
    match either.status {
        Some(0) => assert_eq!(either.stdout, secret),
        _ => either.assert_refused("--ring 'GF(2^256)'"),
    }
    let share = |flags: &str| {
        hensel(
            &format!("share --preset pycryptodome -n 9 -k 2 --input bytes {flags}"),
            &secret,
        )
        .expect(0)
    };
    assert_eq!(share("").document()["code"]["ring"], "GR(2^1,256)");
    let halves = share("--ring GF(2^128) --format text").stdout;
    assert_eq!(
        recover("--ring GF(2^128)", &halves).expect(0).stdout,
        secret
    );
}

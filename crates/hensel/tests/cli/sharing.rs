//! `share` and `recover`.

use std::fs;

use serde_json::json;

use crate::{Run, command, hensel, pipeline, to_hex};

const FIELD: &str = "--ring GF(2^61-1)";

/// Rows of x and f(x), for f(X) = secret + 2X + X².
fn rows(parties: std::ops::RangeInclusive<u64>, secret: u64) -> String {
    let row = |x: u64| format!("{x},{}\n", secret + 2 * x + x * x);
    parties.map(row).collect()
}

#[test]
fn any_k_shares_give_the_secrets_back_and_each_run_has_its_own() {
    for ring in [
        FIELD,
        "--ring GR(2^128,4)",
        "--ring secp256k1",
        "--preset zama --ring GR(2^64,3)",
    ] {
        let share =
            |format| hensel(&format!("share {ring} -n 7 -k 3 {format}"), "[1234, 5678]").expect(0);
        let text = share("--format text");
        assert_ne!(text.text(), share("--format text").text());
        let some = Vec::from_iter(text.text().lines().rev().step_by(2).take(3)).join("\n");
        let few = hensel(&format!("recover {ring} -k 3"), some)
            .expect(0)
            .saying("nothing can be checked");
        assert!(few.text().contains("1234") && few.text().contains("5678"));
        for format in ["--format json", "--format binary"] {
            let run = hensel("recover", share(format).stdout).expect(0);
            assert_eq!(
                (&run.document()["list"], &*run.stderr),
                (&few.document()["list"], "")
            );
        }
        assert!(share("").document().get("secrets").is_none());
    }
}

#[test]
fn bytes_go_through_the_layouts_of_presets() {
    let secret = b"sixteen bytes...";
    for preset in ["vault", "pycryptodome"] {
        let share = format!("share --preset {preset} -n 5 -k 2 --input bytes --format text");
        let recover = |format| {
            pipeline(
                &format!("{share} | recover --preset {preset} -k 2 {format}"),
                secret,
            )
            .expect(0)
        };
        assert_eq!(recover("--format bytes").stdout, secret);
        assert_eq!(recover("").document()["list"][0]["hex"], to_hex(secret));
    }
}

#[test]
fn liars_are_named_and_going_past_the_unique_radius_is_said() {
    let recover = format!("recover {FIELD} -k 3");
    let near = rows(1..=7, 3) + "8,1\n9,5\n";
    let entry = &hensel(&recover, &near).expect(0).document()["list"][0];
    assert_eq!(
        (&entry["secrets"], &entry["liars"]),
        (&json!([3]), &json!([8, 9]))
    );
    assert!(
        !hensel(&format!("{recover} --format text"), near)
            .expect(0)
            .text()
            .contains("collude")
    );

    let far = rows(1..=4, 3) + "5,811\n6,17\n7,99991\n8,4\n9,123456\n";
    let text = hensel(&format!("{recover} --format text"), far).expect(0);
    for part in [
        "5 6 7 8 9",
        "2 past the unique radius of 3",
        "collude can forge",
    ] {
        assert!(text.text().contains(part), "{}", text.text());
    }
}

#[test]
fn a_secret_that_cannot_be_told_is_not_guessed() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("key"), "old").unwrap();
    let recover = format!("recover {FIELD} -k 3");
    let tie = rows(1..=4, 7_000_001) + &rows(5..=8, 7_000_002);
    let noise = "1,811\n2,17\n3,99991\n4,4\n5,123456\n";
    for (shares, entries) in [(&*tie, 2), (noise, 0)] {
        let run = hensel(&recover, shares).expect(1).saying("cannot be told");
        assert_eq!(run.document()["list"].as_array().unwrap().len(), entries);
        assert!(!run.stderr.contains("700000"));
        let mut to_file = command(&format!("{recover} --format bytes -o key"));
        Run::of(to_file.current_dir(&folder), shares).expect(1);
        assert_eq!(fs::read(folder.path().join("key")).unwrap(), b"old");
    }
}

#[test]
fn two_shares_for_one_party_are_left_out_with_a_warning() {
    let run = hensel(
        &format!("recover {FIELD} -k 3"),
        rows(1..=5, 3) + "2,1000\n",
    )
    .expect(0);
    let run = run.saying("different shares for x = 2");
    assert_eq!(run.document()["list"][0]["liars"], json!([]));
}

#[test]
fn no_secret_comes_from_an_argument_or_shows_in_a_message() {
    const SECRET: &str = "918273645";
    let share = "share --ring GF(257) -n 5 -k 3";
    let arguments = [
        SECRET,
        "- 918273645",
        "-918273645",
        "--secret 918273645",
        "--secrets=918273645",
    ];
    let runs = arguments.map(|argument| hensel(&format!("{share} {argument}"), "1"));
    runs.iter()
        .for_each(|run| run.assert_refused("never taken from arguments"));
    let inputs = [
        SECRET.into(),
        format!("{SECRET}.5"),
        format!("[1, {SECRET}z]"),
        format!("{{\"secrets\": [{SECRET}"),
    ];
    let bad_secrets = inputs.iter().map(|input| hensel(share, input));
    let bad_shares = [
        format!("1 {SECRET}\n2 3\n3 4\n"),
        format!("1 3\n2 {SECRET}!\n3 4\n"),
    ];
    let bad_shares = bad_shares
        .iter()
        .map(|input| hensel("recover --ring GF(257) -k 2", input));
    for run in runs.into_iter().chain(bad_secrets).chain(bad_shares) {
        run.assert_refused("hensel: ");
        assert!(!run.stderr.contains(SECRET), "{}", run.stderr);
    }
    hensel(&format!("{share} --seed 1"), "1").assert_refused("no --seed");
    hensel("share --ring GF(257) -k 3", "1").assert_refused("-n");
}

#[cfg(unix)]
#[test]
fn files_of_shares_and_secrets_are_for_their_owner_alone() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let public = |name| {
        let file = fs::File::create(path(name)).unwrap();
        file.set_permissions(fs::Permissions::from_mode(0o644))
            .unwrap();
        file
    };
    public("secret");
    let share = format!("share {FIELD} -n 5 -k 3 -o shares");
    for (arguments, name) in [(&*share, "shares"), ("recover shares -o secret", "secret")] {
        Run::of(command(arguments).current_dir(&folder), "1234").expect(0);
        assert_eq!(
            fs::metadata(path(name)).unwrap().permissions().mode() & 0o777,
            0o600
        );
    }
    let redirected = std::process::Command::new(crate::BINARY)
        .args(["recover", "shares"])
        .current_dir(&folder)
        .stdout(public("redirected"))
        .output();
    assert!(
        String::from_utf8(redirected.unwrap().stderr)
            .unwrap()
            .contains("other users may read")
    );
}

//! `hensel repair`. The library's own tests have the kinds of damage and the failures of the disk.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::{Run, command};

fn repair(folder: &TempDir, flags: &str) -> Run {
    let arguments = format!("repair --preset backblaze -k 2 a b p q {flags}");
    Run::of(command(&arguments).current_dir(folder), "")
}

fn encoded() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a"), "some ").unwrap();
    fs::write(folder.path().join("b"), "data.").unwrap();
    repair(&folder, "").expect(0).saying("nothing was checked");
    folder
}

#[test]
fn a_check_a_join_and_a_repair() {
    let folder = encoded();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(repair(&folder, "--check").expect(0).stderr, "");
    fs::write(folder.path().join("b"), "dada").unwrap();
    let report = repair(&folder, "--check").expect(1).document();
    let damaged = json!({"file": "b", "state": "damaged", "bytes_wrong": 2});
    assert_eq!(
        (&report["shards"][1], &report["repaired"]),
        (&damaged, &json!(false))
    );

    repair(&folder, "--join -o all --size 9").expect(0);
    assert_eq!(
        (read("all"), read("b")),
        ("some data".into(), "dada".into())
    );
    assert_eq!(repair(&folder, "").expect(0).document()["repaired"], true);
    assert_eq!(
        (read("b"), read("b.damaged")),
        ("data.".into(), "dada".into())
    );
}

#[test]
fn unsettled_offsets_are_reported() {
    let folder = encoded();
    fs::write(folder.path().join("a"), "same ").unwrap();
    fs::write(folder.path().join("b"), "dota!").unwrap();
    fs::remove_file(folder.path().join("q")).unwrap();
    let report = repair(&folder, "")
        .expect(1)
        .saying("offsets 1, 4")
        .document();
    assert_eq!(report["unsettled"], json!([[1, 2], [4, 5]]));
    assert!(!folder.path().join("q").exists());
}

#[test]
fn no_output_replaces_a_shard() {
    let folder = encoded();
    repair(&folder, "-o ./p").assert_refused("one of the shards");
    repair(&folder, "--join -o p").assert_refused("is the shard");
    repair(&folder, "--join").assert_refused("-o FILE");
    repair(&folder, "--join -o all --size 11").assert_refused("only 10 bytes");
    repair(&folder, "-n 5").assert_refused("the missing ones too");
    repair(&folder, "--check").expect(0);
}

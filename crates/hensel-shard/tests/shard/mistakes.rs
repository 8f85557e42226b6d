//! Good files that are given wrongly. None may be "repaired".

use crate::folder::Folder;
use hensel_shard::{Preset, ShardFiles};
use std::fs;

#[track_caller]
fn assert_stopped(folder: &Folder, files: ShardFiles, cause: &str) {
    let before = folder.contents();
    let message = match files.repair() {
        Ok(report) => report.obstacle.unwrap_or_default(),
        Err(error) => error.to_string(),
    };
    assert!(message.contains(cause), "wanted `{cause}` in: {message}");
    assert!(folder.contents() == before);
}

#[test]
fn files_in_the_wrong_order() {
    let folder = Folder::new(Preset::BACKBLAZE, 14, 10, 500);
    let given = |paths| ShardFiles::with_preset(Preset::BACKBLAZE, 10, paths);
    let mut as_a_shell_sorts = folder.paths.clone();
    as_a_shell_sorts.sort();
    assert_stopped(&folder, given(as_a_shell_sorts), "wrong order");
    for unlisted in [0..0, 4..5, 12..13, 2..6] {
        let mut paths = folder.paths.clone();
        paths.drain(unlisted.clone());
        paths.swap(0, usize::from(unlisted.is_empty()));
        assert_stopped(&folder, given(paths), "the missing ones too");
    }
    fs::write(&folder.paths[2], &folder.right[7]).unwrap();
    fs::write(&folder.paths[7], &folder.right[2]).unwrap();
    assert_stopped(&folder, folder.files(), "holds what shard 7");
}

#[test]
fn the_wrong_code() {
    let folder = Folder::new(Preset::ISA_L, 14, 10, 500);
    for (preset, k) in [
        (Preset::ZFEC, 10),
        (Preset::ISA_L, 9),
        (Preset::BACKBLAZE, 12),
    ] {
        let files = ShardFiles::with_preset(preset, k, &folder.paths);
        assert_stopped(&folder, files, "--preset isa-l -k 10");
    }
    // These two codes differ in one parity shard only.
    let folder = Folder::new(Preset::ZFEC, 4, 2, 500);
    let files = ShardFiles::with_preset(Preset::BACKBLAZE, 2, &folder.paths);
    assert_stopped(&folder, files, "--preset zfec -k 2");
    assert_stopped(
        &folder,
        ShardFiles::zfec(&folder.paths),
        "give their preset",
    );
}

#[test]
fn names_that_are_no_shards() {
    let folder = Folder::new(Preset::ZFEC, 4, 2, 50);
    let with_last = |last| {
        let paths = [&folder.paths[..3], &[folder.dir.path().join(last)]].concat();
        ShardFiles::new(&folder.code, paths)
    };
    assert_stopped(&folder, with_last("./data.1"), "the same file");
    assert_stopped(&folder, with_last("data.1.damaged"), "leave it out");
    assert_stopped(&folder, with_last("."), "not a regular file");
    let onto_a_shard = folder.files().join(&folder.paths[3], None).unwrap_err();
    assert!(onto_a_shard.to_string().contains("is the shard") && folder.is_right());
}

#[test]
fn a_wiped_file_is_not_taken_for_a_shard_of_zeros() {
    let mut folder = Folder::new(Preset::BACKBLAZE, 5, 3, 100);
    folder.right[2].fill(0);
    let (data, parity) = folder.right.split_at_mut(3);
    folder.code.encode_shards(data, parity).unwrap();
    folder.restore();
    folder.edit(0, |bytes| bytes.fill(0));
    assert!(folder.files().repair().unwrap().repaired && folder.is_right());
}

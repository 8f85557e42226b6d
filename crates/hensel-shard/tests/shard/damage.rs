//! Damage that can be settled, and damage that cannot.

use crate::folder::Folder;
use hensel_shard::{Preset, Radius, Report, ShardFiles, State};
use std::fs;

fn wrong_bytes(report: &Report) -> Vec<u64> {
    report
        .shards
        .iter()
        .map(|shard| shard.bytes_wrong)
        .collect()
}

#[test]
fn every_kind_of_damage_at_once_is_repaired_across_windows() {
    const LEN: usize = 300_000;
    let folder = Folder::new(Preset::BACKBLAZE, 16, 10, LEN);
    folder.remove(0);
    folder.overwrite(3);
    folder.edit(5, |bytes| bytes.truncate(LEN - 2));
    folder.edit(8, |bytes| bytes.extend(b"more"));
    folder.edit(12, |bytes| bytes[LEN - 1] ^= 1);
    folder.edit(15, |bytes| {
        (262_140..262_150).for_each(|at| bytes[at] ^= at as u8 | 1)
    });
    let before = folder.contents();

    let checked = folder.files().check().unwrap();
    let mut expected = [0; 16];
    (expected[0], expected[3], expected[5]) = (LEN as u64, LEN as u64, 2);
    (expected[8], expected[12], expected[15]) = (4, 1, 10);
    assert_eq!(
        (wrong_bytes(&checked), checked.is_intact()),
        (expected.to_vec(), false)
    );
    let joined = folder.dir.path().join("joined");
    folder
        .files()
        .join(&joined, Some(10 * LEN as u64 - 7))
        .unwrap();
    assert!(fs::read(&joined).unwrap() == folder.right[..10].concat()[..10 * LEN - 7]);
    fs::remove_file(joined).unwrap();
    assert!(folder.contents() == before);

    let report = folder.files().repair().unwrap();
    assert!(report.repaired && folder.is_right());
    assert_eq!(
        (report.shards[0].state, &report.shards[0].kept_as),
        (State::Missing, &None)
    );
    for shard in [3, 5, 8, 12, 15] {
        let kept = fs::read(report.shards[shard].kept_as.as_ref().unwrap()).unwrap();
        assert!(kept == before[&format!("data.{shard}")]);
    }
    assert_eq!(folder.contents().len(), 16 + 5);
    let again = folder.files().repair().unwrap();
    assert!(again.is_intact() && !again.repaired && again.warnings.is_empty());
}

#[test]
fn an_earlier_damaged_original_is_not_overwritten() {
    let folder = Folder::new(Preset::ISA_L, 5, 3, 100);
    for (text, name) in [("first", "data.1.damaged"), ("second", "data.1.damaged.2")] {
        fs::write(&folder.paths[1], text).unwrap();
        folder.files().repair().unwrap();
        assert_eq!(folder.contents()[name], text.as_bytes());
    }
    assert_eq!(folder.contents()["data.1.damaged"], b"first");
}

#[test]
fn one_unsettled_byte_stops_all_writing() {
    let folder = Folder::new(Preset::ZFEC, 14, 10, 2000);
    (0..3).for_each(|shard| folder.overwrite(shard));
    folder.edit(9, |bytes| bytes[1234] ^= 1);
    let before = folder.contents();
    let output = folder.dir.path().join("joined");
    for report in [folder.files().repair(), folder.files().join(output, None)] {
        let report = report.unwrap();
        assert_eq!(report.unsettled, std::slice::from_ref(&(1234..1235)));
        assert!(!report.repaired && report.obstacle.unwrap().contains("offset 1234"));
        assert!(folder.contents() == before);
    }
}

#[test]
fn the_length_must_be_beyond_doubt() {
    let folder = Folder::new(Preset::ZFEC, 6, 2, 100);
    for (cut, cause) in [(3, "as many files"), (4, "2 files are longer")] {
        (0..cut).for_each(|shard| folder.edit(shard, |bytes| bytes.truncate(40)));
        let before = folder.contents();
        assert!(
            folder
                .files()
                .repair()
                .unwrap()
                .obstacle
                .unwrap()
                .contains(cause)
        );
        assert_eq!(folder.contents(), before);
    }
    (0..5).for_each(|shard| folder.remove(shard));
    assert!(
        folder
            .files()
            .repair()
            .unwrap()
            .obstacle
            .unwrap()
            .contains("only 1")
    );
}

#[test]
fn exactly_k_files_give_the_others_with_a_warning() {
    for len in [0, 1, 100] {
        let folder = Folder::new(Preset::ISA_L_VANDERMONDE, 6, 4, len);
        [1, 5].into_iter().for_each(|shard| folder.remove(shard));
        let report = folder.files().repair().unwrap();
        assert!(folder.is_right() && report.warnings[0].contains("nothing was checked"));
        assert_eq!(report.chance, 1.0);
    }
}

#[test]
fn a_fixed_radius_bounds_the_damaged_files() {
    let folder = Folder::new(Preset::ZFEC, 14, 10, 500);
    (0..3).for_each(|shard| folder.overwrite(shard));
    assert!(
        !folder
            .files()
            .radius(Radius::Unique)
            .repair()
            .unwrap()
            .is_settled()
    );
    assert!(folder.files().radius(5).check().is_err());
    assert!(folder.files().radius(3).repair().unwrap().repaired && folder.is_right());
}

#[test]
fn zfec_files_are_placed_by_their_headers_and_get_them_back() {
    // n = 5, k = 3 and one byte of padding make the bits 00000100 010 01 and the number.
    let mut folder = Folder::new(Preset::ZFEC, 5, 3, 5000);
    let data = &folder.right[..3];
    let stripes =
        [0..4096, 4096..5000].map(|part| data.iter().flat_map(move |shard| &shard[part.clone()]));
    let mut expected = Vec::from_iter(stripes.into_iter().flatten().copied());
    expected.pop();
    for (number, (path, bytes)) in folder.paths.iter_mut().zip(&mut folder.right).enumerate() {
        path.set_file_name(format!("photo.jpg.{number}_5.fec"));
        bytes.splice(..0, [4, 0b0100_1000 | number as u8]);
    }
    folder.restore();
    folder.remove(3);
    folder.edit(1, |bytes| bytes[1] ^= 2);
    folder.edit(4, |bytes| bytes[0] = 99);
    let given = [4, 0, 2, 1].map(|shard| &folder.paths[shard]);
    let output = folder.dir.path().join("photo.jpg");
    ShardFiles::zfec(given).join(&output, None).unwrap();
    assert!(fs::read(output).unwrap() == expected);

    let report = ShardFiles::with_preset(Preset::ZFEC, 3, given)
        .repair()
        .unwrap();
    assert_eq!(wrong_bytes(&report), [0, 1, 0, 5002, 1]);
    assert!(folder.is_right());
    let other = ShardFiles::with_preset(Preset::BACKBLAZE, 3, &folder.paths).repair();
    assert!(other.unwrap_err().to_string().contains("zfec's own"));
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new(Preset::BACKBLAZE, 5, 3, 100);
    let real = folder.dir.path().join("real");
    folder.overwrite(2);
    fs::rename(&folder.paths[2], &real).unwrap();
    fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real", &folder.paths[2]).unwrap();
    folder.files().repair().unwrap();
    assert!(folder.is_right() && folder.paths[2].is_symlink());
    assert_eq!(
        fs::metadata(real).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

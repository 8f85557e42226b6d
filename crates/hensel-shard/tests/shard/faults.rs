//! A kill, a full disk and a read error at each step of a repair or a join.

use crate::folder::Folder;
use hensel_shard::{Preset, ShardFiles, State, Step};
use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

type Contents = BTreeMap<String, Vec<u8>>;

/// One shard is missing, one is overwritten, and one has a byte too many.
fn damaged(folder: &Folder) -> Contents {
    folder.restore();
    folder.remove(0);
    folder.overwrite(2);
    folder.edit(4, |bytes| bytes.push(1));
    folder.contents()
}

/// The files on a disk where a step fails if `fails` says so, given its number. Also the number of
/// steps that were tried.
fn failing(
    folder: &Folder,
    fails: impl Fn(usize, Step) -> Option<ErrorKind> + Send + Sync + 'static,
) -> (ShardFiles, Arc<AtomicUsize>) {
    let steps = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&steps);
    let files = folder.files().faults(move |step, _| {
        fails(count.fetch_add(1, Relaxed), step).map_or(Ok(()), |kind| Err(kind.into()))
    });
    (files, steps)
}

/// Each shard is as it was or right, and every original can still be found.
#[track_caller]
fn assert_no_worse(folder: &Folder, before: &Contents) {
    let after = folder.contents();
    for (shard, right) in folder.right.iter().enumerate() {
        let name = format!("data.{shard}");
        let (now, kept) = (after.get(&name), after.get(&format!("{name}.damaged")));
        assert!(now.is_none_or(|now| now == right || Some(now) == before.get(&name)));
        assert!(
            before
                .get(&name)
                .is_none_or(|old| now == Some(old) || kept == Some(old))
        );
    }
}

#[test]
fn a_failure_at_any_step_loses_nothing_and_the_next_run_finishes() {
    let folder = Folder::new(Preset::BACKBLAZE, 6, 2, 200);
    // After a kill nothing more happens, not even cleaning up. A full disk can still read and delete.
    type Fault = fn(bool, bool, Step) -> Option<ErrorKind>;
    let faults: [Fault; 3] = [
        |_, is_past, _| is_past.then_some(ErrorKind::Other),
        |_, is_past, step| {
            let needs_room = !matches!(step, Step::Open | Step::Read(_) | Step::Remove);
            (is_past && needs_room).then_some(ErrorKind::StorageFull)
        },
        |is_now, _, _| is_now.then_some(ErrorKind::Other),
    ];
    for (kind, fault) in faults.into_iter().enumerate() {
        for moment in 0.. {
            let before = damaged(&folder);
            let (files, steps) = failing(&folder, move |at, step| {
                fault(at == moment, at >= moment, step)
            });
            let is_done = files.repair().is_ok_and(|report| report.is_settled());
            assert_no_worse(&folder, &before);
            assert!(!is_done || folder.is_right());
            let has_drafts = || {
                folder
                    .contents()
                    .keys()
                    .any(|name| name.ends_with(".repairing"))
            };
            assert!(kind == 0 || !has_drafts());
            folder.files().repair().unwrap();
            assert!(folder.is_right() && !has_drafts());
            if steps.load(Relaxed) <= moment {
                assert!(is_done && moment > 25);
                break;
            }
        }
    }
}

#[test]
fn a_join_that_fails_leaves_the_old_output() {
    let folder = Folder::new(Preset::BACKBLAZE, 6, 2, 200);
    damaged(&folder);
    let output = folder.dir.path().join("joined");
    for moment in 0.. {
        fs::write(&output, "old").unwrap();
        let (files, steps) = failing(&folder, move |at, _| {
            (at >= moment).then_some(ErrorKind::Other)
        });
        let is_done = files
            .join(&output, None)
            .is_ok_and(|report| report.is_settled());
        let now = fs::read(&output).unwrap();
        assert!(now == folder.right[..2].concat() || (now == b"old" && !is_done));
        if steps.load(Relaxed) <= moment {
            return assert!(is_done);
        }
    }
}

#[test]
fn every_new_file_is_on_disk_before_any_name_changes() {
    let folder = Folder::new(Preset::BACKBLAZE, 6, 2, 200);
    damaged(&folder);
    let log = Arc::new(Mutex::new(Vec::new()));
    let steps = Arc::clone(&log);
    let record = move |_, step| {
        steps.lock().unwrap().push(step);
        None
    };
    failing(&folder, record).0.repair().unwrap();
    let log = log.lock().unwrap();
    let first = log
        .iter()
        .position(|step| matches!(step, Step::Link | Step::Rename))
        .unwrap();
    assert_eq!(
        log[first - 4..first],
        [Step::Write, Step::Sync, Step::Sync, Step::Sync]
    );
    assert!(!log[first..].contains(&Step::Write));
}

#[test]
fn bad_sectors_are_erasures() {
    // With one parity shard, wrong bytes could not be located.
    let folder = Folder::new(Preset::ISA_L, 4, 3, 20_000);
    let bad = [
        (folder.paths[0].clone(), 5000),
        (folder.paths[2].clone(), 19_999),
    ];
    let files = folder.files().faults(move |step, path| match step {
        Step::Read(range)
            if bad
                .iter()
                .any(|(file, at)| file == path && range.contains(at)) =>
        {
            Err(ErrorKind::Other.into())
        }
        _ => Ok(()),
    });
    let report = files.repair().unwrap();
    let states = Vec::from_iter(
        report
            .shards
            .iter()
            .map(|shard| (shard.state, shard.bytes_wrong)),
    );
    let good = (State::Good, 0);
    assert_eq!(
        states,
        [(State::Damaged, 4096), good, (State::Damaged, 3616), good]
    );
    assert!(report.repaired && folder.is_right());
}

#[test]
fn a_file_that_changes_meanwhile_stops_the_repair() {
    let folder = Folder::new(Preset::BACKBLAZE, 6, 2, 200);
    damaged(&folder);
    let other = folder.paths[5].clone();
    let files = folder.files().faults(move |step, _| match step {
        Step::Sync => fs::write(&other, "new data"),
        _ => Ok(()),
    });
    assert!(
        files
            .repair()
            .unwrap_err()
            .to_string()
            .contains("changed while")
    );
    assert!(!folder.paths[0].exists());
}

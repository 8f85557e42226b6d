//! Closed pipes, full disks and interrupts.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::{BINARY, Run, SMALL, command, hensel};

fn folder_with_old_file() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    folder
}

#[track_caller]
fn assert_untouched(folder: &Path) {
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.join("out")).unwrap(), "old");
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    for threads in ["1", "3"] {
        let arguments = format!(
            "encode {SMALL} --random --count {} --threads {threads}",
            u64::MAX
        );
        let mut child = Command::new(BINARY)
            .args(arguments.split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 100])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    }
}

#[test]
fn a_refusal_spares_the_old_file() {
    let folder = folder_with_old_file();
    Run::of(command("decode -o out").current_dir(&folder), "{}").assert_refused("code");
    Run::of(
        command(&format!("simulate {SMALL} -o out --plot none/p.svg")).current_dir(&folder),
        "",
    )
    .assert_refused("none/p.svg");
    assert_untouched(folder.path());
}

#[test]
fn a_write_that_fails_midway_spares_the_old_file() {
    let folder = folder_with_old_file();
    // A cap on the size of files stands in for a full disk.
    let mut capped = assert_cmd::Command::new("sh");
    capped
        .args(["-c", "trap '' XFSZ; ulimit -f 8; exec \"$@\"", "sh", BINARY])
        .current_dir(&folder);
    Run::of(
        capped.args(format!("encode {SMALL} --random --count 1000 -o out").split(' ')),
        "",
    )
    .assert_refused("cannot write out");
    assert_untouched(folder.path());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_reported() {
    hensel(&format!("encode {SMALL} --random -o /dev/full"), "")
        .assert_refused("cannot write /dev/full");
}

#[test]
fn an_interrupt_spares_the_old_file() {
    let words = hensel(&format!("encode {SMALL} --random --count 5000"), "")
        .expect(0)
        .stdout;
    let folder = folder_with_old_file();
    let mut child = Command::new(BINARY)
        .args(["decode", "-o", "out"])
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // This is far more than a pipe holds, so answers have been written by the time it is taken.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&words).unwrap();
    // A test run in the background ignores INT, and so would the child.
    let kill = format!("kill -INT {0}; sleep 1; kill -KILL {0}", child.id());
    Command::new("sh")
        .args(["-c", &kill])
        .stderr(Stdio::null())
        .status()
        .unwrap();
    assert!(!child.wait().unwrap().success());
    assert_untouched(folder.path());
}

#[test]
fn a_file_may_replace_its_own_input_and_keeps_its_links_and_mode() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(
        &file,
        hensel(&format!("encode {SMALL} --random --count 900"), "").stdout,
    )
    .unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("file", &link).unwrap();
    Run::of(command("decode link -o link").current_dir(&folder), "").expect(0);
    assert_eq!(
        fs::read_to_string(&file)
            .unwrap()
            .matches("\"list\"")
            .count(),
        900
    );
    assert!(
        link.is_symlink() && fs::metadata(&file).unwrap().permissions().mode() & 0o777 == 0o600
    );
}

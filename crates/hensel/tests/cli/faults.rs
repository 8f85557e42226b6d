//! Closed pipes, full disks and interrupts.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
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

/// The shell tells an interrupt from an exit status of 130, and leaves a loop only for the first.
#[test]
fn an_interrupt_spares_the_old_file_and_ends_the_run_as_a_signal() {
    let words = hensel(&format!("encode {SMALL} --random --count 2000"), "")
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
    let probe = Command::new("sh").args(["-c", "kill -INT $$"]).status();
    let signal = probe.unwrap().signal().unwrap_or(9);
    let kill = format!("kill -{signal} {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    // The command before it in a pipeline gets the interrupt too.
    drop(input);
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
    assert_untouched(folder.path());
}

#[test]
fn a_descriptor_keeps_what_is_written_before_and_after() {
    let folder = tempfile::tempdir().unwrap();
    let encode = format!("encode {SMALL} --random --seed 1");
    let document = hensel(&encode, "").expect(0);
    symlink("/dev/fd/5", folder.path().join("link")).unwrap();
    for (name, number) in [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("link", 5),
    ] {
        let script = format!(
            "echo old > log; {{ echo a >&{number}; \"$@\" -o {name}; echo b >&{number}; }} {number}"
        );
        for (redirection, kept) in [("> log", ""), (">> log", "old\n")] {
            let mut shell = assert_cmd::Command::new("sh");
            shell.args(["-ec", &format!("{script}{redirection}"), "sh", BINARY]);
            Run::of(shell.args(encode.split(' ')).current_dir(&folder), "").expect(0);
            assert_eq!(
                fs::read_to_string(folder.path().join("log")).unwrap(),
                format!("{kept}a\n{}b\n", document.text()),
                "{name}"
            );
        }
    }
    hensel(&format!("{encode} -o /dev/fd/987"), "").assert_refused("not open");
}

#[test]
fn a_path_that_cannot_be_a_file_is_refused_before_the_input_is_read() {
    let folder = folder_with_old_file();
    let links = [("a", "b"), ("b", "a"), ("c", "nodir/")];
    for (link, target) in links {
        symlink(target, folder.path().join(link)).unwrap();
    }
    let cases = [
        ("a", "loop"),
        ("nodir/", "no such directory"),
        ("nodir/.", "no such directory"),
        ("c", "no such directory"),
        ("out/", "ot a directory"),
        (&"n".repeat(256), "too long"),
    ];
    for (path, part) in cases {
        Run::of(
            command(&format!("decode -o {path}")).current_dir(&folder),
            "",
        )
        .assert_refused(part);
    }
    for (link, target) in links {
        let link = folder.path().join(link);
        assert_eq!(fs::read_link(&link).unwrap(), Path::new(target));
        fs::remove_file(link).unwrap();
    }
    assert_untouched(folder.path());
}

#[test]
fn a_name_may_be_as_long_as_the_system_allows() {
    let folder = tempfile::tempdir().unwrap();
    let name = "n".repeat(255);
    for count in [1, 2] {
        let arguments = format!("encode {SMALL} --random --count {count} -o {name}");
        Run::of(command(&arguments).current_dir(&folder), "").expect(0);
        let text = fs::read_to_string(folder.path().join(&name)).unwrap();
        assert_eq!(text.lines().count(), count);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_keeps_its_access_list_and_takes_none_from_its_directory() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const ACCESS: &str = "system.posix_acl_access";
    // Version 2, then a tag, rights and an id for the owner, one user, the group, the mask and the rest.
    let list = |user: u32| {
        let entries = [
            (1, 6, !0),
            (2, 4, user),
            (4, 0, !0),
            (16, 4, !0),
            (32, 0, !0),
        ];
        let words = entries.map(|(tag, rights, id): (u32, u32, u32)| [tag | rights << 16, id]);
        let words = [2].iter().chain(words.as_flattened());
        words
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    let folder = folder_with_old_file();
    let path = |name| folder.path().join(name);
    fs::write(path("plain"), "old").unwrap();
    let set = |name, key, user| setxattr(path(name), key, &list(user), XattrFlags::empty());
    if set("out", ACCESS, 1234) == Err(rustix::io::Errno::NOTSUP) {
        eprintln!("skipped: the file system has no access lists");
        return;
    }
    set(".", "system.posix_acl_default", 4321).unwrap();
    for (name, expected) in [("out", Some(list(1234))), ("plain", None)] {
        let arguments = format!("encode {SMALL} --random -o {name}");
        Run::of(command(&arguments).current_dir(&folder), "").expect(0);
        let mut value = [0; 256];
        let len = getxattr(path(name), ACCESS, &mut value[..]).ok();
        assert_eq!(len.map(|len| value[..len].to_vec()), expected, "{name}");
    }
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

#[test]
fn an_input_is_replaced_only_after_success() {
    let cases: [(&str, &[u8], i32); 3] = [
        (
            "decode --ring GF(7) -k 1",
            b"{\"word\":[1,1,1]}\n{\"word\":[1,9,1]}\n",
            2,
        ),
        (
            "decode --ring GF(2^8) -n 4 -k 1 --radius 1 --input bytes --format bytes",
            b"aaaabcde",
            1,
        ),
        (
            "recover --ring GF(257) -k 2 --radius 0",
            b"1,6\n2,11\n3,99\n",
            1,
        ),
    ];
    for (arguments, input, status) in cases {
        for source in ["file", "< file"] {
            let folder = tempfile::tempdir().unwrap();
            let file = folder.path().join("file");
            fs::write(&file, input).unwrap();
            in_shell(arguments, &format!("{source} -o ./file"), folder.path())
                .expect(status)
                .saying("left as it was");
            assert_eq!(fs::read(file).unwrap(), input, "{arguments} {source}");
        }
    }
}

#[test]
fn output_that_is_appended_to_the_input_is_refused() {
    let folder = folder_with_old_file();
    let encode = "encode --preset qr -n 9 -k 5 --input bytes --format bytes";
    for redirection in ["out >> out", "< out >> out", "out -o /dev/fd/3 3>> out"] {
        in_shell(encode, redirection, folder.path()).assert_refused("is the input file");
        assert_untouched(folder.path());
    }
    in_shell(encode, "< /dev/null > /dev/null", folder.path()).expect(0);
}

/// Runs the binary with `arguments`, followed by text that the shell reads.
fn in_shell(arguments: &str, redirection: &str, folder: &Path) -> Run {
    let mut shell = assert_cmd::Command::new("bash");
    shell.args([
        "-c",
        &format!("ulimit -f 100; \"$@\" {redirection}"),
        "-",
        BINARY,
    ]);
    Run::of(shell.args(arguments.split(' ')).current_dir(folder), "")
}

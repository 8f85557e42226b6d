//! The `hensel` binary as a whole process: starting, planning, reading and writing included.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use hensel::RandomStream;
use hensel::format::{ReadOptions, Reader, Subject};

use crate::bytes;
use crate::workload::{Sample, Trial, Workload};

const STREAM_FRAMES: usize = 100_000;
/// CCSDS words one after another, and the same words as a spacecraft sends them.
const BARE: &str = "--preset ccsds";
const CADUS: &str = "--preset cadu --interleave 4";

/// The library's workloads of these names, by their code, errors and number of words.
const THREADED: [(&str, &str, usize, usize); 4] = [
    ("long", "--ring GR(2^64,16) -n 65535 -k 16383", 29_490, 1),
    (
        "folded",
        "--ring GF(2013265921) -n 65536 -k 16384 --fold 64",
        654,
        1,
    ),
    (
        "huge",
        "--ring GF(2013265921) -n 1048576 -k 262144 --points subgroup",
        393_216,
        1,
    ),
    (
        "shares",
        "--ring GR(2^128,4) -n 13 -k 5 --points parties",
        4,
        20_000,
    ),
];

pub(crate) fn workloads() -> Vec<Workload> {
    let mut all = vec![
        Workload::new("process-frames", STREAM_FRAMES, stream),
        Workload::new("process-bare-words", STREAM_FRAMES, || capture(BARE, 16)),
        Workload::new("process-cadus", STREAM_FRAMES, || capture(CADUS, 16)),
        Workload::new("process-bare-words-clean", STREAM_FRAMES, || {
            capture(BARE, 0)
        }),
        Workload::new("process-cadus-clean", STREAM_FRAMES, || capture(CADUS, 0)),
    ];
    for (name, code, errors, count) in THREADED {
        all.extend([1, 2].map(|threads| {
            let prepare = move || decode(code, errors, count, threads);
            Workload::new(format!("process-{name}-{threads}"), count, prepare)
        }));
    }
    all
}

/// `frame-full` as a byte stream.
fn stream() -> Result<Trial> {
    let folder = tempfile::tempdir()?;
    let (sent, received) =
        bytes::frames(STREAM_FRAMES, 16, &mut RandomStream::new("stream", 0, 0))?;
    fs::write(folder.path().join("received"), received)?;
    let data = Vec::from_iter(sent.chunks(255).map(|frame| &frame[..223])).concat();
    let decode =
        "decode received --preset ccsds-conventional --input bytes --format bytes --threads 1";
    Ok(Box::new(move || {
        let (output, sample) = Sample::of(|| run(decode, folder.path()));
        ensure!(fs::read(output?)? == data, "the stream was not restored");
        Ok(sample)
    }))
}

/// A stream with `errors` errors in each word, from the capture to its data.
fn capture(framing: &str, errors: usize) -> Result<Trial> {
    let folder = tempfile::tempdir()?;
    let mut random = RandomStream::new("capture", 0, 0);
    let data = Vec::from_iter((0..223 * STREAM_FRAMES).map(|_| random.below(256) as u8));
    fs::write(folder.path().join("data"), &data)?;
    let flags = format!("{framing} --input bytes --format bytes");
    run(&format!("encode data {flags} -o sent"), folder.path())?;
    let corrupt = format!("corrupt sent {flags} --errors {errors} --seed 1 -o received");
    run(&corrupt, folder.path())?;
    let decode = format!("decode received {flags} --threads 1");
    Ok(Box::new(move || {
        let (output, sample) = Sample::of(|| run(&decode, folder.path()));
        ensure!(fs::read(output?)? == data, "the stream was not restored");
        Ok(sample)
    }))
}

fn decode(code: &str, errors: usize, count: usize, threads: usize) -> Result<Trial> {
    let folder = tempfile::tempdir()?;
    let encode = format!("encode {code} --random --count {count} --format binary -o sent");
    run(&encode, folder.path())?;
    let corrupt = format!("corrupt sent --errors {errors} --format binary -o received");
    run(&corrupt, folder.path())?;
    let decode = format!("decode received --radius {errors} --threads {threads} --format binary");
    Ok(Box::new(move || {
        let (output, sample) = Sample::of(|| run(&decode, folder.path()));
        let output = fs::read(output?)?;
        let mut answers = 0;
        for document in Reader::new(&output[..], ReadOptions::new(Subject::Word)) {
            let document = document?;
            let sent = document.message()?;
            answers += usize::from(document.list()?.iter().any(|entry| entry.0 == sent));
        }
        ensure!(answers == count, "a list lacks the message that was sent");
        Ok(sample)
    }))
}

/// Returns the file that has its output. Reading a pipe would compete with it for a core.
fn run(arguments: &str, folder: &Path) -> Result<PathBuf> {
    let output = folder.join("output");
    let status = Command::new(binary()?)
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(fs::File::create(&output)?)
        .status()?;
    ensure!(status.success(), "`hensel {arguments}` failed");
    Ok(output)
}

/// Cargo puts it beside this program, or one folder above a criterion benchmark.
fn binary() -> Result<PathBuf> {
    let name = format!("hensel{}", env::consts::EXE_SUFFIX);
    let program = env::current_exe()?;
    let mut places = program
        .ancestors()
        .skip(1)
        .take(2)
        .map(|folder| folder.join(&name));
    let found = places.find(|path| path.is_file());
    found.context("the hensel binary is not built; `cargo xtask bench` builds it")
}

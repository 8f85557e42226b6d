//! No freed block of memory holds a secret or a share, in any spelling.

use std::backtrace::Backtrace;
use std::cell::{Cell, RefCell};
use std::sync::OnceLock;

use hensel_format::batch::Piece;
use hensel_format::internal::elements_as_json;
use hensel_format::{
    Document, Format, Input, ReadOptions, Reader, ShareFiles, Subject, Vector, Writer,
};
use hensel_kernel::ScanningAllocator;
use hensel_ring::RandomStream;
use hensel_share::{Recovery, Share, Sharing};
use zeroize::Zeroizing;

use crate::flags;
use crate::support::hex;

/// This many bytes or digits of a value are looked for. Chance does not produce them.
const NEEDLE: usize = 12;
const KEY: [u8; 32] = [9; 32];

static SCAN: OnceLock<fn(&[u8])> = OnceLock::new();
#[global_allocator]
static ALLOCATOR: ScanningAllocator = ScanningAllocator(&SCAN);

thread_local! {
    /// Only the thread of a test that is watching has any. Its jobs are too small for other threads.
    static NEEDLES: Cell<&'static [Vec<u8>]> = const { Cell::new(&[]) };
    /// Where blocks that held a needle were freed.
    static LEAKS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn scan(block: &[u8]) {
    const ZEROS: &[u8] = &[0; 4096];
    if NEEDLES.get().is_empty()
        || block
            .chunks(ZEROS.len())
            .all(|part| ZEROS.starts_with(part))
    {
        return;
    }
    // Taking the needles also keeps the blocks that are freed here from being scanned.
    let needles = NEEDLES.take();
    if let Some(needle) = needles
        .iter()
        .find(|needle| memchr::memmem::find(block, needle).is_some())
    {
        let leak = format!(
            "{} in {} bytes at\n{}",
            needle.escape_ascii(),
            block.len(),
            Backtrace::force_capture()
        );
        LEAKS.with_borrow_mut(|leaks| leaks.push(leak));
    }
    NEEDLES.set(needles);
}

/// The blocks that `job` frees while they hold a part of one of `vectors`.
fn leaks(vectors: &[&Vector], job: impl FnOnce()) -> Vec<String> {
    let mut needles = Vec::new();
    for vector in vectors {
        let bytes = [vector.to_le_bytes(), vector.to_be_bytes()];
        let numbers =
            [false, true].map(|in_hex| elements_as_json(vector, 8, in_hex).join(",").into_bytes());
        let digits = bytes.each_ref().map(|bytes| hex(bytes, "").into_bytes());
        let spellings = bytes.into_iter().chain(numbers).chain(digits);
        needles.extend(spellings.filter_map(|all| Some(all.get(3..3 + NEEDLE)?.to_vec())));
    }
    // The list of an element's bits looks like any other such list.
    needles.retain(|needle| !needle.iter().all(|byte| b"01,x\"".contains(byte)));
    SCAN.get_or_init(|| scan);
    NEEDLES.set(needles.leak());
    job();
    NEEDLES.take();
    LEAKS.take()
}

fn read(input: &[u8], options: &ReadOptions) -> Document {
    Reader::new(input, options.clone()).next().unwrap().unwrap()
}

/// The document in `format`, or else the rows of its shares.
fn written(document: &Document, format: Format, as_rows: bool) -> Zeroizing<Vec<u8>> {
    let mut output = Zeroizing::new(Vec::with_capacity(1 << 16));
    let mut writer = Writer::new(&mut *output, format);
    let mut piece = Piece::new(format, Vec::new());
    match as_rows {
        true => piece.push_share_rows(document).unwrap(),
        false => piece.push(document),
    }
    writer.write_piece(&piece).unwrap();
    writer.finish().unwrap();
    output
}

/// Recovers with a wrong share in front, with and without reissuing it, and writes the result.
fn recover(mut document: Document, secrets: &Vector) {
    let mut shares = document.shares().unwrap();
    let wrong = Vector::random(
        shares[0].values().ring(),
        shares[0].values().len(),
        &mut RandomStream::new("lie", 0, 0),
    );
    shares[0] = Share::wide(shares[0].x(), wrong);
    let recovery = Recovery::of(document.sharing_scheme().unwrap());
    for recovery in [
        recovery.clone(),
        recovery.reissue(&[shares[0].x(), shares[1].x()]),
    ] {
        let found = recovery.recover(&shares).unwrap();
        document.set_recovered(&found).unwrap();
        for format in [Format::Json, Format::JsonHex, Format::Binary] {
            read(
                &written(&document, format, false),
                &flags(Subject::Shares, "").wide(),
            );
        }
        let found = found.into_only().unwrap();
        assert_eq!(
            *document.bytes_of(found.secrets()).unwrap(),
            *Zeroizing::new(secrets.to_bytes())
        );
        drop(Zeroizing::new(elements_as_json(found.secrets(), 8, false)));
    }
}

#[test]
fn sharing_writing_reading_and_recovering_leave_no_copy() {
    let cases = [
        ("preset=vault", 32),
        ("preset=ssss", 24),
        ("preset=secrets.js", 20),
        ("preset=pycryptodome", 1),
        ("preset=gfshare", 40),
        ("preset=mp-spdz ring=GF(2^127-1)", 3),
        ("ring=GF(2^61-1)", 2),
        ("ring=GF(2^256)", 1),
        ("ring=GR(2^64,4)", 1),
        ("ring=GR(2^128,4)", 70),
        ("ring=GR(3^30,3)", 2),
        ("ring=secp256k1", 1),
        ("ring=bls12-381", 70),
    ];
    let mut failures = Vec::new();
    for (keys, count) in cases {
        let options = |subject| flags(subject, &format!("{keys} n=7 k=3")).wide();
        let ring = options(Subject::Secrets).ring().unwrap();
        let secrets = Vector::random(&ring, count, &mut RandomStream::new(keys, 0, 0));
        let bytes = secrets.to_bytes();
        let deal = || {
            let mut document = read(&bytes, &options(Subject::Secrets).input(Input::Bytes));
            let sharing = Sharing::of(document.sharing_scheme().unwrap(), 7).unwrap();
            let shares = sharing.share_with_key(&secrets, &KEY).unwrap();
            document.set_shares(&shares).unwrap();
            (document, shares)
        };
        let (_, shares) = deal();
        let vectors = [&secrets, shares[1].values(), shares[6].values()];
        let leaks = leaks(&vectors, || {
            let (document, _) = deal();
            let options = options(Subject::Shares);
            for format in [Format::Json, Format::JsonHex, Format::Binary] {
                recover(
                    read(
                        &written(&document, format, false),
                        &flags(Subject::Shares, "").wide(),
                    ),
                    &secrets,
                );
            }
            let mut files = ShareFiles::new(options.clone());
            if document.has_share_files() {
                for (path, bytes) in document.share_files("part".as_ref()).unwrap() {
                    files.add(path.to_str().unwrap(), &bytes[..]).unwrap();
                }
            } else {
                let rows =
                    [Format::Json, Format::JsonHex].map(|format| written(&document, format, true));
                rows.iter()
                    .for_each(|rows| recover(read(rows, &options), &secrets));
                for (index, row) in rows[0].split_inclusive(|&byte| byte == b'\n').enumerate() {
                    files.add(&format!("file {index}"), row).unwrap();
                }
            }
            recover(files.read().unwrap(), &secrets);
        });
        failures.extend(leaks.first().map(|leak| format!("{keys}: {leak}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn other_spellings_of_a_value_and_refusals_leave_no_copy() {
    const DIGITS: &str = "31415926535897932384626433832795028841971693993751058209749445923";
    let inputs = [
        (
            "ring=secp256k1",
            format!("x,y,note\n1,\"{DIGITS}\",\"a; b\"\n2,-{DIGITS},\n"),
        ),
        ("ring=secp256k1", format!("[(1, {DIGITS}), (2, +{DIGITS})]")),
        (
            "ring=secp256k1",
            format!("1 {DIGITS}.5\n2 {DIGITS}{DIGITS}\n3 1{DIGITS}e3"),
        ),
        (
            "ring=secp256k1",
            format!(r#"{{"shares":[{{"x":1,"y":"\u0020{DIGITS}"}},{{"x":2,"y":[-{DIGITS}]}}]}}"#),
        ),
        (
            "ring=secp256k1",
            format!(
                "{{\"note\": [ \"\u{202e}\", \"{DIGITS}\u{202e}\" ], \"shares\": [[1, {DIGITS}]]}}"
            ),
        ),
        ("ring=GF(2^256)", format!("1 {DIGITS}\n2 {DIGITS}")),
        (
            "ring=GR(2^64,4)",
            format!(r#"{{"shares":[{{"x":1,"y":[{DIGITS}]}}]}}"#),
        ),
        ("ring=GF(257^30)", format!("1 {DIGITS}\n2 {DIGITS}")),
    ];
    let value = read(
        DIGITS.as_bytes(),
        &flags(Subject::Secrets, "ring=secp256k1 k=1").wide(),
    )
    .secrets()
    .unwrap();
    for (keys, input) in inputs {
        let options = flags(Subject::Shares, &format!("{keys} k=1")).wide();
        let leaks = leaks(&[&value], || {
            Reader::new(input.as_bytes(), options).for_each(drop)
        });
        assert!(
            leaks.is_empty(),
            "{input}: {} leaks, first {}",
            leaks.len(),
            leaks[0]
        );
    }
}

#[test]
fn the_scan_finds_a_copy() {
    let value = Vector::random(
        &"GF(2^8)".parse().unwrap(),
        32,
        &mut RandomStream::new("copy", 0, 0),
    );
    let copy = || drop(std::hint::black_box(value.to_bytes()));
    assert_eq!(leaks(&[&value], copy).len(), 1);
}

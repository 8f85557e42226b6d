//! Binary streams, as they are and with their checksums mended, so that payloads are reached too.

#![no_main]

use hensel_format::Subject;
use hensel_format_fuzz::{check, options};

/// The magic number and the version.
const HEADER: usize = 16;

fn mend_checksums(mut frames: &mut [u8]) -> Option<()> {
    loop {
        let length = usize::try_from(u64::from_le_bytes(*frames.first_chunk()?)).ok()?;
        let (covered, rest) = frames.split_at_mut_checked(length.checked_add(8)?)?;
        let (checksum, rest) = rest.split_first_chunk_mut()?;
        *checksum = crc32fast::hash(covered).to_le_bytes();
        frames = rest;
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut mended = input.to_vec();
    mended.get_mut(HEADER..).and_then(mend_checksums);
    check(input, &options(Subject::Word));
    for subject in [Subject::Word, Subject::Polynomial, Subject::Shares] {
        check(&mended, &options(subject));
    }
});

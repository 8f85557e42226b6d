//! JSON, lists, tables, dumps and shares. The input's length picks the subject and the flags.

#![no_main]

use hensel_format::{HexBytes, Subject};
use hensel_format_fuzz::{check, options};

const SUBJECTS: [Subject; 5] = [
    Subject::Word,
    Subject::Message,
    Subject::Polynomial,
    Subject::Secrets,
    Subject::Shares,
];

const KEYS: [&[(&str, &str)]; 7] = [
    &[],
    &[("ring", "GR(2^8,2)"), ("k", "1")],
    &[("ring", "GF(2^4)"), ("n", "3"), ("k", "2")],
    &[("ring", "GR(3^40,2)"), ("n", "2"), ("k", "2")],
    &[("ring", "GR(2^130,2)"), ("k", "1")],
    &[("preset", "qr"), ("k", "2")],
    &[("preset", "vault"), ("k", "2")],
];

/// A `*` in a dump may stand for any number of bytes.
const MOST_BYTES: usize = 1 << 20;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let subject = SUBJECTS[input.len() % SUBJECTS.len()];
    let keys = KEYS[input.len() % KEYS.len()];
    let options = keys.iter().fold(options(subject), |options, (key, value)| {
        options.code_key(key, value).unwrap()
    });
    check(input, &options);

    let mut hex = HexBytes::new(input, &options);
    let (mut bytes, mut erased) = (Vec::new(), Vec::new());
    while bytes.len() < MOST_BYTES && hex.read_into(&mut bytes, &mut erased) == Ok(true) {}
    assert!(erased.iter().all(|&at| bytes[at] == 0));
});

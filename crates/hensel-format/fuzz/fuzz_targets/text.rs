//! JSON, lists and tables. The input's length picks the subject and the flags.

#![no_main]

use hensel_format::Subject;
use hensel_format_fuzz::{check, options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let subject = [Subject::Word, Subject::Message, Subject::Polynomial][input.len() % 3];
    let keys: &[(&str, &str)] = match input.len() / 3 % 4 {
        0 => &[],
        1 => &[("ring", "GR(2^8,2)"), ("k", "1")],
        2 => &[("ring", "GF(2^4)"), ("n", "3"), ("k", "2")],
        _ => &[("ring", "GR(3^40,2)"), ("n", "2"), ("k", "2")],
    };
    check(
        input,
        &keys.iter().fold(options(subject), |options, (key, value)| {
            options.code_key(key, value).unwrap()
        }),
    );
});

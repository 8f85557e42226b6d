//! Assertions that several modules of tests share.

use hensel_format::{Document, Error, Format, ReadOptions, Reader};

use crate::{as_json, read_all, write_all};

/// The value of `key` in each document of the input as JSON without spaces, or else its error.
#[track_caller]
pub fn values(input: impl AsRef<[u8]>, options: &ReadOptions, key: &str) -> Vec<String> {
    let value = |next: Result<Document, Error>| {
        let json = as_json(&[Ok(next?)]);
        let start = json
            .find(&format!("\"{key}\":"))
            .expect("the key is written")
            + key.len()
            + 3;
        let mut rest = serde_json::Deserializer::from_str(&json[start..]).into_iter();
        let _: serde::de::IgnoredAny = rest.next().unwrap().unwrap();
        Ok(json[start..start + rest.byte_offset()].to_owned())
    };
    let shown = |value: Result<String, Error>| value.unwrap_or_else(|error| error.to_string());
    read_all(input, options)
        .into_iter()
        .map(value)
        .map(shown)
        .collect()
}

/// Asserts that each input is one document whose `key` is `expected`.
#[track_caller]
pub fn assert_all(inputs: &[impl AsRef<str>], options: &ReadOptions, key: &str, expected: &str) {
    let misread = |input: &str| {
        let found = values(input, options, key);
        (found != [expected]).then(|| format!("{input:.600}\ngave: {found:?}"))
    };
    let faults: Vec<_> = inputs
        .iter()
        .filter_map(|input| misread(input.as_ref()))
        .collect();
    assert!(
        faults.is_empty(),
        "{}\nwanted: {expected}",
        faults.join("\n\n")
    );
}

/// Asserts that each input is one error, whose message holds the text beside it.
#[track_caller]
pub fn assert_all_refused(cases: &[(impl AsRef<str>, &str)], options: &ReadOptions) {
    let fault = |input: &str, part: &str| {
        let found = read_all(input, options);
        let is_refused = matches!(&found[..], [Err(error)] if error.to_string().contains(part));
        (!is_refused).then(|| format!("{input:.600}\ngave: {}wanted: {part}", as_json(&found)))
    };
    let faults: Vec<_> = cases
        .iter()
        .filter_map(|(input, part)| fault(input.as_ref(), part))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// The remarks on an input, joined.
pub fn notes(input: &str, options: &ReadOptions) -> String {
    let mut reader = Reader::new(input.as_bytes(), options.clone());
    reader.by_ref().for_each(drop);
    reader.take_notes().join("\n")
}

/// Asserts that the documents come back the same from every format, with these options.
#[track_caller]
pub fn assert_survive(documents: &[Result<Document, Error>], options: &ReadOptions) {
    let json = as_json(documents);
    assert!(documents.iter().any(Result::is_ok), "{json}");
    for format in [Format::Json, Format::JsonHex, Format::Binary] {
        assert_eq!(
            as_json(&read_all(write_all(documents, format), options)),
            json,
            "{format:?}"
        );
    }
}

/// Bytes as the JSON of a word over GF(2^8).
pub fn as_word(bytes: &[u8]) -> String {
    format!("{bytes:?}").replace(' ', "")
}

/// Bytes as Python prints them.
pub fn python(bytes: &[u8]) -> String {
    format!("b'{}'", bytes.escape_ascii())
}

pub fn hex(bytes: &[u8], separator: &str) -> String {
    let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    pairs.join(separator)
}

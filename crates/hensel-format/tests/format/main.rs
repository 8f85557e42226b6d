//! The formats, through the public API.

mod batches;
mod binary;
mod codes;
mod compatibility;
mod documents;
mod dumps;
mod edits;
mod encodings;
mod evidence;
mod joint;
mod misreads;
mod mutations;
mod plain;
mod rows;
mod shares;
mod spellings;
mod support;
mod wide;
mod wiping;

use hensel_format::{Document, Error, Format, ReadOptions, Reader, Subject, Writer};

/// Options for `subject` with keys of the code, given as in `"ring=GF(7) k=2"`.
fn flags(subject: Subject, keys: &str) -> ReadOptions {
    keys.split_whitespace()
        .fold(ReadOptions::new(subject), |options, pair| {
            let (key, value) = pair.split_once('=').unwrap();
            options.code_key(key, value).unwrap()
        })
}

fn read_all(input: impl AsRef<[u8]>, options: &ReadOptions) -> Vec<Result<Document, Error>> {
    Reader::new(input.as_ref(), options.clone()).collect()
}

#[track_caller]
fn read_one(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Document, Error> {
    let mut all = read_all(input, options);
    assert_eq!(all.len(), 1, "{all:?}");
    all.remove(0)
}

fn write_all(documents: &[Result<Document, Error>], format: Format) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), format);
    for document in documents {
        match document {
            Ok(document) => writer.write(document).unwrap(),
            Err(error) => writer.write_error(error).unwrap(),
        }
    }
    writer.finish().unwrap()
}

fn as_json(documents: &[Result<Document, Error>]) -> String {
    String::from_utf8(write_all(documents, Format::Json)).unwrap()
}

/// The output for one good document, from the key after its code or ring.
#[track_caller]
fn body(input: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    let json = as_json(&[Ok(read_one(input, options).unwrap())]);
    let start = ["\"polynomial\"", "\"message\"", "\"word\""]
        .iter()
        .find_map(|key| json.find(key))
        .unwrap();
    json[start..json.len() - 2].to_owned()
}

/// Asserts that the input is one bad document, whose message holds each of `parts`.
#[track_caller]
fn assert_refused(input: &str, options: &ReadOptions, parts: &[&str]) {
    let Err(error) = read_one(input, options) else {
        panic!("accepted: {input}")
    };
    let message = error.to_string();
    assert!(
        parts.iter().all(|part| message.contains(part)),
        "{input:.200}\ngave: {message}\nwanted: {parts:?}"
    );
}

//! The cases in `tests/vectors`, whose lists come from exhaustive search.
//!
//! Those in `version-1.jsonl` hold what release 0.1.0 wrote, byte for byte.

use std::path::Path;

use num_bigint::BigUint;
use rayon::prelude::*;
use regex_lite::Regex;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::{Run, command, from_hex, instruction_sets, parse, to_hex};

#[derive(Deserialize)]
struct Case {
    name: String,
    args: Vec<String>,
    /// The input: a document, text, or bytes in hex.
    input: Option<Box<RawValue>>,
    text: Option<String>,
    bytes: Option<String>,
    /// Keys of the output, or all of it in hex.
    expect: Option<Box<RawValue>>,
    expect_bytes: Option<String>,
    status: Option<i32>,
    /// A pattern for the message of a refusal.
    refuse: Option<String>,
}

/// Rewrites elements as arrays of decimal strings, so that their spelling does not matter.
struct Spelling {
    base: BigUint,
    degree: u32,
}

impl Spelling {
    fn of(ring: &str) -> Self {
        let numbers: Vec<BigUint> = ring
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|digits| digits.parse().ok())
            .collect();
        let small = |index: usize| u32::try_from(&numbers[index]).unwrap();
        Self {
            base: numbers[0].pow(small(1)),
            degree: small(2),
        }
    }

    fn element(&self, value: &Value) -> Value {
        let integer = |value: &Value| {
            value
                .to_string()
                .trim_matches('"')
                .parse::<BigUint>()
                .unwrap()
        };
        match value.as_array() {
            Some(coefficients) => coefficients
                .iter()
                .map(|value| integer(value).to_string())
                .collect(),
            None => (0..self.degree)
                .map(|place| (integer(value) / self.base.pow(place) % &self.base).to_string())
                .collect(),
        }
    }

    fn value(&self, key: &str, value: &Value) -> Value {
        let items = || value.as_array().unwrap().iter();
        match key {
            "word" | "message" | "secrets" => {
                items().map(|element| self.element(element)).collect()
            }
            "words" | "messages" => items().map(|row| self.value("word", row)).collect(),
            "roots" | "challenges" => {
                let mut cosets: Vec<_> = items()
                    .map(|coset| json!([self.element(&coset["center"]), coset["precision"]]))
                    .collect();
                cosets.sort_by_key(Value::to_string);
                cosets.into()
            }
            _ => value.clone(),
        }
    }

    /// Asserts that `output` has each key of `expected`, and so in the entries of a list.
    fn compare(&self, output: &Value, expected: &Value, context: &str) {
        for (key, value) in expected.as_object().unwrap() {
            if key == "list" {
                let [ours, theirs] = [&output[key], value].map(|list| list.as_array().unwrap());
                assert_eq!(ours.len(), theirs.len(), "the list of {context}");
                for (ours, theirs) in ours.iter().zip(theirs) {
                    self.compare(ours, theirs, context);
                }
            } else {
                let [ours, theirs] = [&output[key], value].map(|value| self.value(key, value));
                assert_eq!(ours, theirs, "{key} of {context}");
            }
        }
    }
}

fn check(case: &Case, extra: &str, instructions: &str) {
    let input = match (&case.input, &case.text, &case.bytes) {
        (Some(document), ..) => document.get().into(),
        (_, Some(text), _) => text.clone().into_bytes(),
        (.., bytes) => from_hex(bytes.as_ref().unwrap()),
    };
    let extra = if case.args[0] == "decode" { extra } else { "" };
    let mut command = command("");
    command.args(&case.args).args(extra.split_whitespace());
    let run = Run::of(command.env("HENSEL_SIMD", instructions), input);
    let context = format!("{} {extra} on {instructions}: {}", case.name, run.stderr);
    if let Some(pattern) = &case.refuse {
        assert_eq!((run.status, run.text()), (Some(2), ""), "{context}");
        let pattern = Regex::new(&format!("(?i){pattern}")).unwrap();
        assert!(pattern.is_match(&run.stderr), "{context}");
    } else if let Some(bytes) = &case.expect_bytes {
        assert_eq!(
            (run.status, &to_hex(&run.stdout)),
            (Some(0), bytes),
            "{context}"
        );
    } else {
        let expected = parse(case.expect.as_ref().unwrap().get());
        let is_none = (expected.as_object().unwrap().values()).any(|value| *value == json!([]));
        assert_eq!(
            run.status,
            case.status.or(Some(is_none.into())),
            "{context}"
        );
        let output = run.document();
        let ring = output.get("code").unwrap_or(&output)["ring"].as_str();
        Spelling::of(ring.unwrap()).compare(&output, &expected, &context);
    }
}

fn check_files(files: &[&str], extra: &str, instruction_sets: &[&str]) {
    for file in files {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/vectors/{file}.jsonl"));
        let cases: Vec<Case> = std::fs::read_to_string(path)
            .unwrap()
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        assert!(!cases.is_empty());
        cases.par_iter().for_each(|case| {
            instruction_sets
                .iter()
                .for_each(|name| check(case, extra, name))
        });
    }
}

const LISTS: [&str; 3] = ["rs", "rs-pitfalls", "frs"];

fn fastest() -> Vec<&'static str> {
    instruction_sets().pop().into_iter().collect()
}

#[test]
fn encoding_options_and_refusals() {
    check_files(&["encode", "options", "refusals"], "", &instruction_sets());
}

#[test]
fn lists_by_lifting() {
    check_files(&LISTS, "", &instruction_sets());
}

#[test]
fn lists_by_the_direct_algorithms() {
    check_files(&LISTS, "--algorithm direct", &fastest());
}

#[test]
fn lists_by_exhaustive_search() {
    check_files(&LISTS, "--algorithm exhaustive", &fastest());
}

#[test]
fn roots() {
    check_files(
        &["roots", "roots-pitfalls", "typed-roots"],
        "",
        &instruction_sets(),
    );
}

#[test]
fn joint_words_locators_and_shares() {
    check_files(&["joint", "locator", "shares"], "", &instruction_sets());
}

#[test]
fn candidates_and_lines() {
    check_files(&["candidates", "lines"], "", &instruction_sets());
    check_files(&["candidates"], "--algorithm exhaustive", &fastest());
}

#[test]
fn wide_rings() {
    check_files(&["wide"], "", &instruction_sets());
    check_files(&["wide"], "--algorithm direct", &fastest());
}

#[test]
fn a_run_that_uses_nothing_new_keeps_its_bytes() {
    check_files(&["version-1"], "", &fastest());
}

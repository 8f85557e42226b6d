//! The cases in `tests/vectors`, whose lists come from exhaustive search.

use std::path::Path;

use num_bigint::BigUint;
use rayon::prelude::*;
use regex_lite::Regex;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::{Run, command, instruction_sets, parse};

#[derive(Deserialize)]
struct Case {
    name: String,
    args: Vec<String>,
    input: Box<RawValue>,
    /// Keys of the output.
    expect: Option<Box<RawValue>>,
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
        let numbers: Vec<u64> = ring
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|digits| digits.parse().ok())
            .collect();
        Self {
            base: BigUint::from(numbers[0]).pow(numbers[1] as u32),
            degree: numbers[2] as u32,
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
            "word" => items().map(|element| self.element(element)).collect(),
            "list" => items()
                .map(|entry| json!([self.value("word", &entry["message"]), entry["errors"]]))
                .collect(),
            "roots" => {
                let mut cosets: Vec<_> = items()
                    .map(|coset| json!([self.element(&coset["center"]), coset["precision"]]))
                    .collect();
                cosets.sort_by_key(Value::to_string);
                cosets.into()
            }
            _ => value.clone(),
        }
    }
}

fn check(case: &Case, extra: &str, instructions: &str) {
    let run = Run::of(
        command(&format!("{} {extra}", case.args.join(" "))).env("HENSEL_SIMD", instructions),
        case.input.get(),
    );
    let context = format!("{} {extra} on {instructions}: {}", case.name, run.stderr);
    if let Some(pattern) = &case.refuse {
        assert_eq!((run.status, run.text()), (Some(2), ""), "{context}");
        assert!(
            Regex::new(&format!("(?i){pattern}"))
                .unwrap()
                .is_match(&run.stderr),
            "{context}"
        );
        return;
    }
    let (input, expected) = (
        parse(case.input.get()),
        parse(case.expect.as_ref().unwrap().get()),
    );
    let expected = expected.as_object().unwrap();
    assert_eq!(
        run.status,
        Some(expected.values().any(|value| *value == json!([])).into()),
        "{context}"
    );
    let spelling = Spelling::of(
        input.get("code").unwrap_or(&input)["ring"]
            .as_str()
            .unwrap(),
    );
    let output = run.document();
    for (key, value) in expected {
        assert_eq!(
            spelling.value(key, &output[key]),
            spelling.value(key, value),
            "{key} of {context}"
        );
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
    check_files(&["roots", "roots-pitfalls"], "", &instruction_sets());
}

//! The exhaustive decoder, the theorems and the choice of parameters.

mod doctored;
mod exhaustive;
mod joint;
mod parameters;
mod theorems;

use hensel_code::RandomStream;
use hensel_verify::{Check, Claim, Code, Limits, List, Report, Vector, Word, verify};

fn code(ring: &str, length: usize, dimension: usize, fold: usize) -> Code {
    Code::builder(&ring.parse().unwrap(), length, dimension)
        .fold(fold)
        .build()
        .unwrap()
}

fn vector(code: &Code, coefficients: &[u64]) -> Vector {
    Vector::from_u64s(code.ring(), coefficients).unwrap()
}

fn stream(seed: u64) -> RandomStream {
    RandomStream::new("verify tests", seed, 0)
}

fn claims(list: &List) -> Vec<Claim> {
    list.entries().iter().map(Claim::from).collect()
}

fn report(code: &Code, word: &Word, radius: usize, claims: &[Claim]) -> Report {
    verify(code, word, radius, claims, Limits::default()).unwrap()
}

fn named<'a>(report: &'a Report, name: &str) -> Option<&'a Check> {
    report.checks().iter().find(|check| check.name() == name)
}

//! Jobs besides decoding that the limits apply to, for the estimates that they are held to.

use std::iter;

use anyhow::{Context, Result, ensure};
use hensel::ring::RingSize;
use hensel::{GaloisRing, Polynomial, RandomStream, Vector};

use crate::workload::{Sample, Trial, Workload};

const SMALLEST_LIMIT: f64 = 1e-5;
const LIMIT_STEP: f64 = 1.2;
const LARGEST_LIMIT: f64 = 600.0;

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("roots-field", 1, || roots("GF(2^61-1)", 500, false)),
        Workload::new("roots-ring", 1, || roots("GR(2^64,16)", 500, false)),
        Workload::new("roots-repeated", 1, || roots("Z/2^128", 10_000, true)),
        Workload::new("modulus-prime", 1, || modulus("GF((2^64-59)^32)")),
        Workload::new("modulus-binary", 1, || modulus("GF(2^500)")),
    ]
}

/// The least limit, to within a step, under which a job is not refused.
fn charged(is_admitted: impl Fn(f64) -> bool) -> Result<f64> {
    let limits = iter::successors(Some(SMALLEST_LIMIT), |limit| Some(limit * LIMIT_STEP));
    let mut limits = limits.take_while(|&limit| limit < LARGEST_LIMIT);
    limits
        .find(|&limit| is_admitted(limit))
        .context("the job is always refused")
}

/// A product of linear factors, with random roots or with one root throughout.
fn roots(ring: &str, degree: usize, is_repeated: bool) -> Result<Trial> {
    let ring: GaloisRing = ring.parse()?;
    let mut stream = RandomStream::new("roots", 0, 0);
    Ok(Box::new(move || {
        let planted = match is_repeated {
            true => Vector::zeros(&ring, degree),
            false => Vector::random(&ring, degree, &mut stream),
        };
        let polynomial = Polynomial::from_roots(&planted);
        let (found, sample) = Sample::of(|| polynomial.roots());
        let is_found = |root| found.cosets().iter().any(|coset| coset.contains(&root));
        ensure!(planted.iter().all(is_found), "a root is missing");
        let is_admitted = |limit| polynomial.roots_within(limit, u64::MAX).is_ok();
        Ok(sample.estimated(charged(is_admitted)?))
    }))
}

/// The search for the default modulus of a field that the table lacks.
fn modulus(name: &str) -> Result<Trial> {
    let size: RingSize = name.parse()?;
    let estimate = charged(|limit| GaloisRing::builder(size).max_work(limit).build().is_ok())?;
    Ok(Box::new(move || {
        let (ring, sample) = Sample::of(|| GaloisRing::builder(size).build());
        ensure!(ring?.size() == size, "a wrong ring");
        Ok(sample.estimated(estimate))
    }))
}

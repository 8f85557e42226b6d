//! Times stoffelcrypto on the `secrets` workloads, with no liars, which is its fast path.

#[path = "../../timing.rs"]
mod timing;

use std::time::Instant;

use ark_bls12_381::Fr;
use ark_poly::{EvaluationDomain, GeneralEvaluationDomain};
use ark_std::UniformRand;
use stoffelcrypto::honeybadger::robust_interpolate::robust_interpolate::batch_recover_secret;

const SECRETS: usize = 2000;

fn main() {
    let mut random = ark_std::test_rng();
    for (parties, threshold) in [(13, 5), (100, 34)] {
        let domain = GeneralEvaluationDomain::<Fr>::new(parties).expect("a small subgroup");
        let workload = format!("secrets-{parties}");
        timing::report(&workload, "stoffelcrypto", SECRETS, || {
            let draw = |_| Vec::from_iter((0..threshold).map(|_| Fr::rand(&mut random)));
            let polynomials = Vec::from_iter((0..SECRETS).map(draw));
            let words = Vec::from_iter(polynomials.iter().map(|f| domain.fft(f)));
            let share = |party: usize| (party, words.iter().map(|word| word[party]).collect());
            let shares = Vec::from_iter((0..parties).map(share));
            let start = Instant::now();
            let found = batch_recover_secret(&shares, parties, threshold - 1, threshold - 1);
            let time = start.elapsed();
            assert!(found.is_ok_and(|found| found == polynomials));
            time
        });
    }
}

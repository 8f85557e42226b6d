//! Each algorithm stops in the middle of its work.

use hensel_code::Cancel;
use hensel_code::plan::{Plan, Settings};
use hensel_frs::direct::{AffineModule, Pruner};
use hensel_frs::*;
use hensel_runtime::{Cancelled, cancellable};
use hensel_verify::Exhaustive;
use std::sync::Arc;
use std::time::Duration;

fn noise(ring: &str, n: usize, k: usize, fold: usize) -> (Code, Word) {
    let code = Code::builder(&ring.parse().unwrap(), n, k)
        .fold(fold)
        .build()
        .unwrap();
    let word = Vector::random(code.ring(), n, &mut RandomStream::new("noise", 0, 0));
    (code, word.into())
}

/// Settings whose first report of progress cancels the job.
fn impatient(code: &Code, algorithm: Algorithm) -> Settings {
    let token = Cancel::new();
    let mut settings = Settings::new(code);
    settings.algorithm = algorithm;
    settings.cancel = Some(token.clone());
    settings.progress = Some(Arc::new(move |_| token.cancel()));
    settings
}

#[test]
fn a_decode_ends_after_the_report_that_cancels_it() {
    for (ring, n, k, fold, radius, algorithm) in [
        ("GF(65537)", 2048, 512, 1, 920, Algorithm::Lift),
        ("GF(65537)", 1024, 768, 1, 135, Algorithm::Lift),
        ("GF(65537)", 8192, 2048, 64, 80, Algorithm::Lift),
        ("Z/257^2", 120, 8, 10, 9, Algorithm::Direct),
    ] {
        let (code, word) = noise(ring, n, k, fold);
        let settings = impatient(&code, algorithm);
        let plan = Plan::new(settings.clone(), strategy(&settings).unwrap()).unwrap();
        assert_eq!(
            plan.decode(&word, radius.into()),
            Err(Error::Cancelled),
            "{code:?}"
        );
    }
    let (code, word) = noise("GF(31)", 30, 4, 1);
    let decoder = || Exhaustive::from(impatient(&code, Algorithm::Exhaustive));
    assert_eq!(decoder().decode_within(&word, 24), Err(Error::Cancelled));
    assert_eq!(decoder().decode_joint(&[word], 24), Err(Error::Cancelled));
}

/// Runs a job that reports nothing and would take minutes, and cancels it from another thread.
fn interrupt<R>(job: impl FnOnce() -> R) -> Result<R, Cancelled> {
    let token = Cancel::new();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            token.cancel();
        });
        cancellable(&token, job)
    })
}

#[test]
fn pruning_and_the_direct_decoder_stop_when_another_thread_asks() {
    let (code, word) = noise("GF(65537)", 200, 12, 1);
    let unit = |at: usize| {
        Vector::from_u64s(
            code.ring(),
            &Vec::from_iter((0..12).map(|i| u64::from(i == at))),
        )
        .unwrap()
    };
    let all = AffineModule::new(unit(0), (0..12).map(unit).collect()).unwrap();
    assert!(interrupt(|| Pruner::new(&code).prune(&all, &word, 180)).is_err());

    let (code, word) = noise("GR(2^64,8)", 255, 64, 1);
    let decoder = Decoder::builder(&code)
        .radius(121)
        .algorithm(Algorithm::Direct)
        .build()
        .unwrap();
    assert!(interrupt(|| decoder.decode(&word)).is_err());
}

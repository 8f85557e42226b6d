//! The innermost loops, on data that stays in cache. The kernels' own tests check their answers.

use std::hint::black_box;

use anyhow::{Error, Result};
use hensel_arith::{Arithmetic, Buf};
use hensel_kernel::{Isa, NTT_PRIMES, Ntt, Part, Transform};
use hensel_ring::internal::arithmetic;
use hensel_ring::{GaloisRing, RandomStream};

use crate::workload::{Sample, Trial, Workload};

const REPEATS: usize = 200;
/// A 64-bit product waits so long for its operands, on Intel's and AMD's processors.
const PRODUCT_CYCLES: usize = 3;
const CHAIN: usize = 1 << 20;

/// Adds something of the last two vectors to the first.
type Kernel = fn(&Arithmetic, &mut Buf, &Buf, &Buf);

pub(crate) fn workloads() -> Vec<Workload> {
    let scaled: Kernel = |ops, sum, a, b| ops.add_scaled(sum, a.at(0), b);
    let products: Kernel = |ops, sum, a, b| ops.add_products(sum, a, b);
    vec![
        on_vectors("kernel-gf256", "GF(2^8)", 16384, scaled),
        on_vectors("kernel-ring-scaled", "GR(2^64,16)", 1024, scaled),
        on_vectors("kernel-ring-product", "GR(2^64,16)", 1024, products),
        on_vectors("kernel-128-scaled", "GR(2^128,8)", 1024, scaled),
        on_vectors("kernel-128-product", "GR(2^128,8)", 1024, products),
        Workload::new("kernel-ntt", 1, transform),
        Workload::new("kernel-cycle", PRODUCT_CYCLES * CHAIN, cycles),
    ]
}

fn on_vectors(name: &str, ring: &'static str, len: usize, kernel: Kernel) -> Workload {
    Workload::new(name, len * REPEATS, move || {
        let ring: GaloisRing = ring.parse()?;
        let mut stream = RandomStream::new("kernel", 0, 0);
        let [mut sum, a, b] = [(); 3].map(|()| arithmetic(&ring).random(len, &mut stream));
        Ok(Box::new(move || {
            let once = |_| kernel(arithmetic(&ring), black_box(&mut sum), &a, &b);
            Ok(Sample::of(|| (0..REPEATS).for_each(once)).1)
        }))
    })
}

/// 2^20 points modulo one 30-bit prime.
fn transform() -> Result<Trial> {
    let size = 1 << 20;
    let ntt = Ntt::new(Isa::selected().map_err(Error::msg)?, NTT_PRIMES[0], size);
    let mut data = Vec::from_iter(0..size as u32);
    Ok(Box::new(move || {
        Ok(Sample::of(|| ntt.forward(black_box(&mut data), size, Part::Whole)).1)
    }))
}

/// Squares that each wait for the last, which time the clock.
fn cycles() -> Result<Trial> {
    let chain = || (0..CHAIN).fold(black_box(3u64), |power, _| power.wrapping_mul(power));
    Ok(Box::new(move || Ok(Sample::of(|| black_box(chain())).1)))
}

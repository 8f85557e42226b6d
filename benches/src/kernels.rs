//! The innermost loops, on data that stays in cache. The kernels' own tests check their answers.

use crate::{Trial, Workload};
use hensel_kernel::{Isa, NTT_PRIMES, Ntt, Part, Transform};
use hensel_ring::internal::{Arithmetic, Buf, arithmetic};
use hensel_ring::{GaloisRing, RandomStream};
use std::hint::black_box;
use std::time::Instant;

const REPEATS: usize = 200;

pub(crate) fn workloads() -> [Workload; 4] {
    [
        on_vectors("kernel-gf256", "GF(2^8)", 16384, |ops, dst, a, b| {
            ops.add_scaled(dst, a.at(0), b)
        }),
        on_vectors(
            "kernel-ring-scaled",
            "GR(2^64,16)",
            1024,
            |ops, dst, a, b| ops.add_scaled(dst, a.at(0), b),
        ),
        on_vectors(
            "kernel-ring-product",
            "GR(2^64,16)",
            1024,
            |ops, dst, a, b| ops.add_products(dst, a, b),
        ),
        Workload::new("kernel-ntt", 1, transform),
    ]
}

fn on_vectors(
    name: &str,
    ring: &'static str,
    len: usize,
    kernel: fn(&Arithmetic, &mut Buf, &Buf, &Buf),
) -> Workload {
    Workload::new(name, len * REPEATS, move || {
        let ring: GaloisRing = ring.parse().expect("a valid ring");
        let mut stream = RandomStream::new("kernel", 0, 0);
        let [mut dst, a, b] = [(); 3].map(|()| arithmetic(&ring).random(len, &mut stream));
        Box::new(move || {
            let start = Instant::now();
            (0..REPEATS).for_each(|_| kernel(arithmetic(&ring), black_box(&mut dst), &a, &b));
            start.elapsed()
        })
    })
}

/// 2^20 points modulo one 30-bit prime.
fn transform() -> Trial {
    let size = 1 << 20;
    let ntt = Ntt::new(
        Isa::selected().expect("a valid HENSEL_SIMD"),
        NTT_PRIMES[0],
        size,
    );
    let mut data = Vec::from_iter(0..size as u32);
    Box::new(move || {
        let start = Instant::now();
        ntt.forward(black_box(&mut data), size, Part::Whole);
        start.elapsed()
    })
}

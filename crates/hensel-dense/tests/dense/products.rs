use crate::stream;
use hensel_arith::{Arithmetic, Buf, Isa, Span};
use hensel_dense::{Divisor, add_matrix_product, multiply, product_window, series_inverse};
use hensel_ring::GaloisRing;
use hensel_ring::internal::{arithmetic, with_isa};
use hensel_runtime::as_team;
use hensel_testing::{affordable, all_rings, length};

/// The product as a sum of shifted multiples.
fn slow_product(ops: &Arithmetic, a: Span, b: Span) -> Buf {
    let mut product = ops.zeros(a.len() + b.len());
    for (shift, term) in a.iter().enumerate() {
        ops.add_scaled(product.slice_mut(shift..shift + b.len()), term, b);
    }
    product
}

fn on_every_instruction_set() -> impl Iterator<Item = GaloisRing> {
    all_rings().flat_map(|ring| {
        Isa::available()
            .into_iter()
            .map(move |isa| with_isa(&ring, isa))
    })
}

#[test]
fn every_window_of_a_product() {
    for (ring, seed) in on_every_instruction_set().zip(0..) {
        let (ops, stream) = (arithmetic(&ring), &mut stream(seed));
        let max = affordable(ops, 4e6);
        for round in 0..14 {
            let [a, b] = [(); 2].map(|()| {
                let len = if round < 3 {
                    max >> stream.below(3)
                } else {
                    length(stream, max)
                };
                ops.random(len, stream)
            });
            let whole = slow_product(ops, a.span(), b.span());
            assert_eq!(
                multiply(ops, &a, &b).span(),
                whole.slice(..whole.len() - 1),
                "{ring}"
            );
            let [offset, len] = [(); 2].map(|()| stream.below(whole.len() as u64 + 2) as usize);
            for (offset, len) in [
                (offset, len),
                (0, len),
                (a.len() - 1, b.len().saturating_sub(a.len() - 1)),
            ] {
                let wanted = whole.span().clip(offset..).resized(len);
                assert!(
                    product_window(ops, &a, &b, offset, len) == wanted,
                    "{ring} {} {} {offset} {len}",
                    a.len(),
                    b.len()
                );
            }
        }
    }
}

#[test]
fn matrix_products_with_ragged_entries() {
    for (ring, seed) in all_rings().zip(0..) {
        let (ops, stream) = (arithmetic(&ring), &mut stream(seed));
        let max = affordable(ops, 1e6) as u64;
        for offset in [0, max as usize / 2] {
            let [a, b] = [2 * 3, 3 * 4].map(|count| {
                Vec::from_iter(
                    (0..count)
                        .map(|i| ops.random(stream.below(max) as usize * (i % 5).min(1), stream)),
                )
            });
            let mut got =
                Vec::from_iter((0..8).map(|i| ops.zeros(2 * max as usize - i * max as usize / 4)));
            let sides = [&a, &b].map(|side| side.iter().map(Buf::span).collect());
            let targets = got.iter_mut().map(Buf::span_mut).collect();
            as_team(1e9, || add_matrix_product(ops, targets, sides, 3, offset));
            for (index, got) in got.iter().enumerate() {
                let term = |j| {
                    slow_product(
                        ops,
                        Buf::span(&a[index / 4 * 3 + j]),
                        Buf::span(&b[j * 4 + index % 4]),
                    )
                };
                let terms = (0..3).map(|j| term(j).span().clip(offset..).resized(got.len()));
                assert!(
                    terms.reduce(|a, b| ops.add(&a, &b)).as_ref() == Some(got),
                    "{ring}"
                );
            }
        }
    }
}

/// With every coefficient at its largest, term e of the square is that element squared, times the
/// number of ways to write e as a sum.
fn check_largest_square(ring: &GaloisRing, len: usize) {
    let ops = arithmetic(ring);
    let largest = ops.neg(&ops.from_coefficients(&vec![1; ring.degree()]));
    let (factor, square) = (ops.repeat(&largest, len), ops.mul(&largest, &largest));
    let product = multiply(ops, &factor, &factor);
    for power in (0..product.len())
        .step_by(len / 100 + 1)
        .chain([len - 1, 2 * len - 2])
    {
        let ways = (power + 1).min(2 * len - 1 - power);
        assert_eq!(
            product.get(power),
            ops.mul(&ops.integer(ways as u128), &square),
            "{ring} {len} {power}"
        );
    }
}

#[test]
fn the_largest_sums_that_each_set_of_primes_allows() {
    for count in 1..=9 {
        // A set holds sums below half of its product; try the lengths on both sides of that.
        let bits = hensel_kernel::NTT_PRIMES[..count]
            .iter()
            .map(|&p| f64::from(p).log2())
            .sum::<f64>()
            - 1.0;
        for (degree, log_len) in [(1, 12.0), (3, 10.0)] {
            let precision = (((bits - log_len) / 2.0) as u32).min(128);
            let ring = GaloisRing::new(2, precision, degree).unwrap();
            let limit = bits.exp2() / (ring.max_coefficient() as f64).powi(2) / degree as f64;
            for share in [0.99, 0.993, 1.0, 1.01, 2.1] {
                check_largest_square(&ring, (limit * share) as usize);
            }
        }
    }
    // Reducing mod h before the inverse transform makes the sums larger, and negative.
    for (precision, modulus) in [
        (24, &[1, 1, 1][..]),
        (38, &[1, 1, 1, 1, 1]),
        (53, &[1, 1, 0, 1, 1, 0, 0, 0, 1]),
        (9, &[511, 511, 0, 0, 1]),
        (128, &[1 << 127 | 1, 1 << 127, 3, 1]),
    ] {
        let ring = GaloisRing::with_modulus(2, precision, modulus).unwrap();
        for len in
            std::iter::successors(Some(100), |len| Some(len * 9 / 8)).take_while(|&len| len < 3000)
        {
            check_largest_square(&ring, len);
        }
    }
    for name in [
        "GF(18446744073709551557)",
        "GR(3^40,2)",
        "GF(18446744069414584321^3)",
        "GF(2147483647)",
        "GF(2013265921)",
    ] {
        check_largest_square(&name.parse().unwrap(), 5000);
    }
}

#[test]
fn the_largest_sums_over_wide_rings() {
    for ring in hensel_testing::wide_rings() {
        check_largest_square(&ring, 600);
    }
    // With 40 primes the first one above 2^30 comes in. Each length here fills its primes to the brim.
    for count in [10, 18, 39, 40, 68] {
        let primes = hensel_kernel::NTT_PRIMES[..count].iter();
        let bits = primes.map(|&p| f64::from(p).log2()).sum::<f64>() - 1.0;
        let precision = ((bits - 8.0) / 2.0) as u32;
        let ring = GaloisRing::wide(&format!("Z/2^{precision}")).unwrap();
        let limit = (bits - 2.0 * f64::from(precision)).exp2();
        for share in [0.993, 1.01] {
            check_largest_square(&ring, (limit * share) as usize);
        }
    }
}

#[test]
fn products_beyond_the_longest_transform() {
    check_largest_square(&"GF(65537)".parse().unwrap(), 40_000);
    // The transform of a small binary field has 2^16 points. Past that, factors are cut or take the wide one.
    for name in ["GF(2^16)", "GF(2^11)", "GF(2^3)"] {
        let ring: GaloisRing = name.parse().unwrap();
        let (ops, stream) = (arithmetic(&ring), &mut stream(0));
        for len in [32_768, 32_769, 70_000, 300_000] {
            let [a, b] = [len, len + 1].map(|len| ops.random(len, stream));
            let product = multiply(ops, &a, &b);
            for power in [0, 77, len - 1, len, 3 * len / 2, 2 * len - 1] {
                let mut term = ops.zero();
                ops.convolve(term.span_mut(), a.span(), b.span(), power);
                assert_eq!(product.get(power), term, "{name} {len} {power}");
            }
        }
    }
    check_largest_square(&"GF(2013265921)".parse().unwrap(), (1 << 20) + 77);
}

#[test]
fn any_number_of_threads_gives_the_same_product() {
    let pools = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    });
    // Threads take a prime each, or half of the points of the only modulus.
    let rings = [
        "GR(2^64,4)",
        "GF(2^40)",
        "GF(2^96)",
        "GF(2^16)",
        "GF(2013265921)",
        "GF(65537^2)",
        "GR(2^2,3)",
        "GF(3)",
        "GF(18446744069414584321)",
        "GF(18446744069414584321^2)",
    ];
    for ring in rings.map(|name| name.parse::<GaloisRing>().unwrap()) {
        for ring in Isa::available().into_iter().map(|isa| with_isa(&ring, isa)) {
            let (ops, stream) = (arithmetic(&ring), &mut stream(0));
            let (a, b) = (ops.random(5000, stream), ops.random(11_000, stream));
            for (short, offset, len) in [
                (5000, 0, 16_000),
                (5000, 4999, 3000),
                (700, 0, 12_000),
                (700, 650, 9000),
            ] {
                // Inside a long job, even short products are shared.
                let window = || {
                    as_team(1e9, || {
                        product_window(ops, a.slice(..short), &b, offset, len)
                    })
                };
                assert!(
                    pools[0].install(window) == pools[1].install(window),
                    "{ring} {short} {offset}"
                );
            }
        }
    }
}

#[test]
fn a_series_times_its_inverse_is_one() {
    for (ring, seed) in all_rings().zip(0..) {
        let (ops, stream) = (arithmetic(&ring), &mut stream(seed));
        for _ in 0..6 {
            let [terms, degree] = [(); 2].map(|()| length(stream, affordable(ops, 4e6)));
            let mut series = ops.random(degree, stream);
            series.set(0, &ops.one());
            let one = product_window(ops, &series, &series_inverse(ops, &series, terms), 0, terms);
            assert!(one.trim() == ops.one(), "{ring}");
        }
    }
}

#[test]
fn divisors_on_both_sides_of_being_sparse_undo_a_product() {
    for (ring, seed) in all_rings().filter(|ring| ring.degree() <= 16).zip(0..) {
        let (ops, stream) = (arithmetic(&ring), &mut stream(seed));
        for (terms, gap) in [
            (0, 9),
            (1, 7),
            (1, 8),
            (3, 23),
            (3, 24),
            (32, 256),
            (33, 300),
        ] {
            let degree = 2 * terms.max(1) - 2 + gap;
            let mut divisor = ops.zeros(degree + 1);
            let unit = |stream: &mut _| loop {
                let element = ops.random(1, stream);
                if ops.inverse(&element).is_some() {
                    break element;
                }
            };
            for power in (0..terms).map(|term| 2 * term).chain([degree]) {
                divisor.set(power, &unit(stream));
            }
            let quotient = ops.random(2 * gap + 3, stream);
            let remainder = ops.random(degree, stream);
            let mut dividend = multiply(ops, &quotient, &divisor);
            ops.add_assign(dividend.slice_mut(..degree), &remainder);
            let found = Divisor::new(ops, &divisor, 20).div_rem(ops, &dividend);
            assert!(
                found == (quotient, remainder.trim()),
                "{ring} {terms} {gap}"
            );
        }
    }
}

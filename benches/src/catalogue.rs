//! The list of workloads.

use std::ops::RangeInclusive;

use hensel_frs::{Algorithm, Points, Valuation};

use crate::decoding::Decoding;
use crate::polynomials;
use crate::workload::Workload;

/// The lengths of the `long` and `long-field` workloads.
pub const LENGTHS: [usize; 5] = [256, 1024, 4096, 16384, 65535];

/// The sweeps over every length: the start of their names, their ring, lengths and batch.
pub const STEPS: [(&str, &str, RangeInclusive<usize>, usize); 2] = [
    ("steps-field", "GF(2^8)", 8..=255, 256),
    ("steps-ring", "GR(2^64,9)", 8..=300, 64),
];

// In decimal, which the first release reads.
const BABYBEAR: &str = "GF(2013265921)";
const GOLDILOCKS: &str = "GF(18446744069414584321)";

/// Every workload.
pub fn workloads() -> Vec<Workload> {
    let mut all = Vec::new();
    #[cfg(feature = "front-door")]
    {
        all.extend(crate::bytes::workloads());
        all.extend(crate::secrets::workloads());
        all.extend(wide_rings());
        all.push(crate::census::workload(14, 35));
        all.extend(crate::limits::workloads());
    }
    all.extend(single_words());
    all.extend(shares());
    all.extend(long_words());
    all.extend(sweeps());
    all.extend(polynomials::workloads());
    #[cfg(feature = "internals")]
    {
        all.extend(crate::candidates::workloads());
        all.push(crate::census::workload(15, 1379));
        all.extend(crate::shards::workloads());
        all.extend(crate::kernels::workloads());
        all.extend(crate::processes::workloads());
        all.extend(crate::soft::workloads());
    }
    all
}

fn small(ring: &str) -> Decoding {
    Decoding::new(ring, 255, 64, 115)
}

fn medium(ring: &str) -> Decoding {
    Decoding::new(ring, 4096, 1024, 1843)
}

#[cfg(feature = "front-door")]
fn wide_rings() -> Vec<Workload> {
    let wide = |name: &str| Ok(hensel::GaloisRing::wide(name)?);
    let prime = Decoding::new("bls12-381", 1024, 256, 460).points(Points::Subgroup);
    let product = move || polynomials::product(wide("bls12-381")?);
    vec![
        Workload::new("product-wide", 1, product),
        prime.read_by(wide).named("prime-wide"),
        small("GR(2^256,8)").read_by(wide).named("small-wide"),
    ]
}

fn single_words() -> Vec<Workload> {
    let parties = |ring, n, k, errors| Decoding::new(ring, n, k, errors).points(Points::Parties);
    vec![
        small("GF(2^8)").named("small"),
        small("GR(2^64,8)").named("small-ring"),
        Decoding::new("GF(2^8)", 255, 191, 34).named("high-rate"),
        Decoding::new("GF(2^10)", 544, 514, 15).named("ethernet"),
        parties("GR(2^64,8)", 100, 34, 33).named("parties-100"),
        parties("GR(2^64,10)", 1000, 334, 333).named("parties-1000"),
        medium("GF(2^16)").named("medium"),
        medium("GR(2^64,16)").named("medium-ring"),
        medium("GR(2^64,16)")
            .points(Points::Parties)
            .named("medium-parties"),
        medium(GOLDILOCKS)
            .points(Points::Subgroup)
            .named("medium-goldilocks"),
        medium("GF(2^128)").named("medium-binary128"),
        medium("GF(2013265921^4)").named("medium-quartic"),
        medium("GR(2^64,16)")
            .valuation(Valuation::Layered)
            .named("layered"),
        Decoding::new("GF(65537)", 1024, 256, 460).named("prime"),
        Decoding::new("GR(2^16,162)", 243, 81, 91)
            .cyclotomic()
            .named("proof"),
    ]
}

fn shares() -> Vec<Workload> {
    let shares = || {
        Decoding::new("GR(2^128,4)", 13, 5, 4)
            .points(Points::Parties)
            .batch(10_000)
    };
    let wide = Decoding::new("GR(2^128,8)", 40, 14, 13).points(Points::Parties);
    vec![
        shares().named("shares"),
        shares().same_positions().named("shares-fixed"),
        shares().clean().named("shares-clean"),
        shares().one_by_one().named("shares-alone"),
        wide.batch(1000).named("shares-wide"),
    ]
}

fn long_words() -> Vec<Workload> {
    let huge = |errors| Decoding::new(BABYBEAR, 1 << 20, 1 << 18, errors);
    vec![
        Decoding::new(BABYBEAR, 65536, 16384, 654)
            .fold(64)
            .named("folded"),
        Decoding::new("GR(2^64,16)", 65472, 16368, 654)
            .fold(64)
            .named("folded-ring"),
        huge(393_216).points(Points::Subgroup).named("huge"),
        huge(654 * 16).fold(64).named("huge-folded"),
    ]
}

/// Families along one parameter: the length, or the precision.
fn sweeps() -> Vec<Workload> {
    let mut all = Vec::new();
    for (name, ring) in [("long", "GR(2^64,16)"), ("long-field", "GF(2^16)")] {
        let decoding = |n| Decoding::new(ring, n, n / 4, n * 45 / 100);
        all.extend(LENGTHS.map(|n| decoding(n).named(format!("{name}-{n}"))));
    }
    all.extend([8, 32, 128].map(|a| small(&format!("GR(2^{a},8)")).named(format!("deep-{a}"))));
    for (name, algorithm) in [("lift", Algorithm::Lift), ("direct", Algorithm::Direct)] {
        let decoding = |a| Decoding::new(&format!("GR(2^{a},6)"), 63, 16, 27).algorithm(algorithm);
        all.extend([1, 8, 32, 128].map(|a| decoding(a).named(format!("{name}-{a}"))));
    }
    for (name, ring, lengths, batch) in STEPS {
        let decoding = |n| Decoding::new(ring, n, n / 3, (n - n / 3) / 2).points(Points::Parties);
        all.extend(lengths.map(|n| decoding(n).batch(batch).named(format!("{name}-{n}"))));
    }
    all
}

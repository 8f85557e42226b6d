//! The workloads by which hensel's speed is measured. `docs/benchmarks.md` has the results.

mod decoding;
mod kernels;
mod polynomials;

use decoding::Decoding;
use hensel_frs::{Algorithm, Valuation};
use std::time::Duration;

/// Draws fresh input, times one run on it, and panics if the answer is wrong.
pub type Trial = Box<dyn FnMut() -> Duration + Send>;

/// Something to time.
pub struct Workload {
    /// Its name, in criterion too.
    pub name: String,
    /// Words or operations in one trial; the time of each is reported.
    pub units: usize,
    /// Does the planning, which is not timed.
    pub prepare: Box<dyn Fn() -> Trial + Sync>,
}

impl Workload {
    fn new(
        name: impl Into<String>,
        units: usize,
        prepare: impl Fn() -> Trial + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            units,
            prepare: Box::new(prepare),
        }
    }
}

/// The lengths of the `long` and `long-field` workloads.
pub const LENGTHS: [usize; 5] = [256, 1024, 4096, 16384, 65535];

/// Every workload.
pub fn workloads() -> Vec<Workload> {
    let small = |ring: &str| Decoding::new(ring, 255, 64, 115);
    let medium = |ring| Decoding::new(ring, 4096, 1024, 1843);
    let shares = || Decoding::new("GR(2^128,4)", 13, 5, 4).parties(10_000);
    let mut all = vec![
        small("GF(2^8)").named("small"),
        small("GR(2^64,8)").named("small-ring"),
        medium("GF(2^16)").named("medium"),
        medium("GR(2^64,16)").named("medium-ring"),
        Decoding::new("GF(65537)", 1024, 256, 460).named("prime"),
        shares().named("shares"),
        Decoding {
            same_positions: true,
            ..shares()
        }
        .named("shares-fixed"),
        Decoding {
            errors: 0,
            ..shares()
        }
        .named("shares-clean"),
        Decoding {
            one_by_one: true,
            ..shares()
        }
        .named("shares-alone"),
        Decoding::new("GR(2^128,8)", 40, 14, 13)
            .parties(1000)
            .named("shares-wide"),
        Decoding {
            fold: 64,
            ..Decoding::new("GF(2013265921)", 65536, 16384, 654)
        }
        .named("folded"),
        Decoding {
            fold: 64,
            ..Decoding::new("GR(2^64,16)", 65472, 16368, 654)
        }
        .named("folded-ring"),
        Workload::new("product", 1, polynomials::product),
        Decoding {
            valuation: Valuation::Layered,
            ..medium("GR(2^64,16)")
        }
        .named("layered"),
        Decoding {
            cyclotomic: true,
            ..Decoding::new("GR(2^16,162)", 243, 81, 91)
        }
        .named("proof"),
    ];
    for (name, ring) in [("long", "GR(2^64,16)"), ("long-field", "GF(2^16)")] {
        all.extend(
            LENGTHS
                .map(|n| Decoding::new(ring, n, n / 4, n * 45 / 100).named(format!("{name}-{n}"))),
        );
    }
    all.extend([8, 32, 128].map(|a| small(&format!("GR(2^{a},8)")).named(format!("deep-{a}"))));
    all.extend([18, 20].map(|log| {
        Workload::new(format!("encode-{log}"), 1, move || {
            polynomials::encode(1 << log)
        })
    }));
    for (name, algorithm) in [("lift", Algorithm::Lift), ("direct", Algorithm::Direct)] {
        let decoding = |a| Decoding {
            algorithm,
            ..Decoding::new(&format!("GR(2^{a},6)"), 63, 16, 27)
        };
        all.extend([1, 8, 32, 128].map(|a| decoding(a).named(format!("{name}-{a}"))));
    }
    all.extend(kernels::workloads());
    all
}

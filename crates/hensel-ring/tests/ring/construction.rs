use hensel_ring::internal::arithmetic;
use hensel_ring::{Error, GaloisRing, RingSize, Vector};
use hensel_testing::{sample_rings, wide_rings};

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

#[test]
fn names() {
    for (name, canonical) in [
        ("GR(256,4)", "GR(2^8,4)"),
        (" gr( 2**64 , 16 ) ", "GR(2^64,16)"),
        (
            "GR(340282366920938463463374607431768211456,2)",
            "GR(2^128,2)",
        ),
        ("GR(9^2,3)", "GR(3^4,3)"),
        ("GF(256)", "GR(2^1,8)"),
        ("GF(257)", "GR(257^1,1)"),
        ("Z/2^32", "GR(2^32,1)"),
        ("Z/(49)Z", "GR(7^2,1)"),
        ("GF(2^61-1)", "GR(2305843009213693951^1,1)"),
        ("GF(2^64 - 2^32 + 1)", "GR(18446744069414584321^1,1)"),
        ("Goldilocks", "GR(18446744069414584321^1,1)"),
        ("GF(15*2^27+1)", "GR(2013265921^1,1)"),
        ("GF(babybear^4)", "GR(2013265921^1,4)"),
        ("koalabear", "GR(2130706433^1,1)"),
        ("Z/mersenne31^2", "GR(2147483647^2,1)"),
        ("GR(0x100,0x10)", "GR(2^8,16)"),
        ("GF(0xFFF1)", "GR(65521^1,1)"),
    ] {
        assert_eq!(name.parse::<RingSize>().unwrap().to_string(), canonical);
    }
    for name in [
        "",
        "GR(12,2)",
        "GF(1)",
        "GF(0)",
        "GR(2^0,2)",
        "GR(2,0)",
        "GR(2^6 4,2)",
        "GF(-3)",
        "Z/",
        "Q",
        "GF(2-5)",
        "GF(2^3^2)",
        "GF((7)",
        "GF(7)x",
        "GF(2^128+1)",
    ] {
        assert!(
            matches!(name.parse::<RingSize>(), Err(Error::InvalidRing(_))),
            "{name}"
        );
    }
    for name in [
        "GR(2^129,1)",
        "GR(3^41,1)",
        "GF(2^513)",
        "GR(2,99999999999999999999)",
        "GF(18446744073709551629)",
    ] {
        assert!(
            matches!(name.parse::<RingSize>(), Err(Error::Limit(_))),
            "{name}"
        );
    }
}

#[test]
fn wide_names() {
    let size = |name: &str| RingSize::parse_wide(name);
    for (name, prime) in [
        (
            "bn254",
            "21888242871839275222246405745257275088548364400416034343698204186575808495617",
        ),
        (
            "BLS12-381",
            "52435875175126190479447740508185965837690552500527637822603658699938581184513",
        ),
        (
            "secp256k1",
            "115792089237316195423570985008687907852837564279074904382605163141518161494337",
        ),
        (
            "p256",
            "115792089210356248762697446949407573529996955224135760342422259061068512044369",
        ),
        (
            "ed25519",
            "7237005577332262213973186563042994240857116359379907606001950938285454250989",
        ),
    ] {
        assert_eq!(size(name).unwrap().to_string(), format!("GR({prime}^1,1)"));
    }
    let square = RingSize::wide((u128::MAX >> 1).into(), 2, 1);
    assert_eq!(size("Z/(2^127-1)^2"), square);
    assert_eq!(size("Z/(2^254-2^128+1)"), square);
    assert_eq!(
        size(&format!("Z/0x1{}", "0".repeat(256))),
        RingSize::wide(2u64.into(), 1024, 1)
    );
    assert!(size("Z/3^646").is_ok());
    let deep = format!("GF({}7{})", "(".repeat(9999), ")".repeat(9999));
    // 3825123056546413051 passes the Miller–Rabin test to the first nine prime bases.
    for name in [
        "GF(2^128+1)",
        "GF(3825123056546413051)",
        "Z/(2^521-1)*(2^127-1)",
        &deep,
    ] {
        assert!(matches!(size(name), Err(Error::InvalidRing(_))), "{name}");
    }
    for name in [
        "Z/2^1025",
        "Z/3^647",
        "GF(2^1024+643)",
        "GF(2^4000000000+1)",
        "Z/bn254^5",
    ] {
        assert!(matches!(size(name), Err(Error::Limit(_))), "{name}");
    }
}

#[test]
fn a_ring_shows_the_name_that_people_use() {
    for name in [
        "GF(2^8)",
        "GF(7)",
        "GF(2^61-1)",
        "Z/2^32",
        "GR(2^64,4)",
        "goldilocks",
        "secp256k1",
    ] {
        assert_eq!(format!("{:#}", name.parse::<GaloisRing>().unwrap()), name);
    }
    assert_eq!(
        "GF(256)".parse::<RingSize>().unwrap().to_string(),
        "GR(2^1,8)"
    );
}

#[test]
fn only_the_wide_constructors_make_a_wide_ring() {
    for refused in [
        "GF(2^127-1)".parse(),
        "Z/2^129".parse(),
        GaloisRing::new(3, 41, 1),
        GaloisRing::with_modulus(2, 200, &[1, 1, 1]),
    ] {
        assert!(
            refused
                .unwrap_err()
                .to_string()
                .contains("GaloisRing::wide")
        );
    }
    assert!(sample_rings().all(|ring| !ring.is_wide() && !ring.size().is_wide()));
    assert!(wide_rings().all(|ring| ring.is_wide() && ring.size().is_wide()));
}

#[test]
fn a_narrow_getter_gives_the_value_or_panics() {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    let fits = GaloisRing::wide("Z/3^80").unwrap();
    assert_eq!(
        (fits.prime(), fits.max_coefficient()),
        (3, 3u128.pow(80) - 1)
    );
    assert_eq!(fits.one().neg().coefficients(), [3u128.pow(80) - 1]);
    let field = GaloisRing::wide("GF(2^128+51)").unwrap();
    let refuses = |getter: &dyn Fn() -> u128| catch_unwind(AssertUnwindSafe(getter)).is_err();
    assert!(refuses(&|| field.prime().into()));
    assert!(refuses(&|| field.max_coefficient()));
    assert!(refuses(&|| field.one().neg().coefficients()[0]));
}

#[test]
fn a_costly_modulus_is_refused_or_cancelled() {
    let size: RingSize = "GF(18446744073709551557^512)".parse().unwrap();
    let limited = GaloisRing::builder(size).max_work(0.1);
    assert!(matches!(limited.build(), Err(Error::Limit(_))));
    let given = limited.modulus(&[1u64.into(); 513]);
    assert!(matches!(given.build(), Err(Error::Limit(_))));

    let deep = GaloisRing::builder(RingSize::parse_wide("GR(2^1024,512)").unwrap());
    let refusal = deep.max_work(1.0).build().unwrap_err();
    assert!(refusal.to_string().contains("Teichmüller"));

    let cancel = hensel_runtime::Cancel::new();
    let cancelled_inside = || {
        cancel.cancel();
        GaloisRing::builder(size).build()
    };
    assert!(hensel_runtime::cancellable(&cancel, cancelled_inside).is_err());

    let tabulated = GaloisRing::builder("GF(2^16)".parse().unwrap());
    assert_eq!(tabulated.max_work(0.0).build(), Ok(ring("GF(2^16)")));
}

#[test]
fn the_conway_table_has_an_edge() {
    let has = |name: &str| RingSize::parse_wide(name).unwrap().has_conway_modulus();
    assert!(has("GF(257^2)") && has("GR(2^256,8)"));
    assert!(!has("GF(263^2)") && !has("GF(257)") && !has("GF(bn254^2)"));
}

/// Gauss counts (1/ℓ)·Σ μ(d)·p^(ℓ/d) monic irreducible polynomials.
#[test]
fn exactly_the_irreducible_moduli_are_accepted() {
    for (prime, degree, count) in [
        (2u64, 8, 30),
        (2, 9, 56),
        (3, 6, 116),
        (5, 4, 150),
        (31, 2, 465),
    ] {
        let monic = |number: u64| {
            (0..=degree)
                .map(|i| (number / prime.pow(i) % prime).into())
                .collect::<Vec<u128>>()
        };
        let candidates = (prime.pow(degree)..2 * prime.pow(degree)).map(monic);
        assert_eq!(
            candidates
                .filter(|h| GaloisRing::with_modulus(prime, 2, h).is_ok())
                .count(),
            count
        );
    }
    assert!(matches!(
        GaloisRing::with_modulus(2, 8, &[1, 1, 3]),
        Err(Error::InvalidModulus(_))
    ));
    assert!(matches!(
        GaloisRing::with_modulus(2, 8, &[257, 1, 1]),
        Err(Error::OutOfRange(_))
    ));
}

/// Past degree 16 an inverse divides at each step, and up to it only once.
#[test]
fn inverses_hold_on_both_sides_of_the_crossover() {
    for name in ["GF(3^16)", "GF(3^17)", "GF(babybear^4)", "GF(257^20)"] {
        let ring = ring(name);
        let stream = &mut hensel_ring::RandomStream::new("inverses", 0, 0);
        let x = ring.element(&[0, 1]).unwrap();
        for unit in Vector::random(&ring, 20, stream)
            .iter()
            .chain([x, -ring.one()])
        {
            assert_eq!(&unit * unit.inverse().unwrap(), ring.one(), "{ring}");
        }
    }
}

#[test]
fn default_moduli() {
    assert_eq!(ring("GR(2^64,8)").modulus(), [1, 0, 1, 1, 1, 0, 0, 0, 1]);
    assert_eq!(ring("Z/9").modulus(), [0, 1]);
    // −1 is no square mod 2^61 − 1. Mod 1009, −1, −2, −3 and −7 are squares, and −11 is none.
    assert_eq!(ring("GF(2305843009213693951^2)").modulus(), [1, 0, 1]);
    assert_eq!(ring("GF(1009^2)").modulus(), [3, 1, 1]);
    let terms: Vec<_> = (0..=512)
        .filter(|&i| ring_512().modulus()[i] == 1)
        .collect();
    assert_eq!(terms, [0, 2, 5, 8, 512]);
}

fn ring_512() -> &'static GaloisRing {
    static RING: std::sync::OnceLock<GaloisRing> = std::sync::OnceLock::new();
    RING.get_or_init(|| ring("GF(2^512)"))
}

#[test]
fn orders_and_generators() {
    let field = ring("GF(61)");
    let ops = arithmetic(&field);
    for (c, bound) in (1..61).flat_map(|c| [(c, 1), (c, 12), (c, 60), (c, 61)]) {
        let order = (1..bound).find(|&e| ops.pow(&ops.integer(c), e as u128) == ops.one());
        assert_eq!(ops.order_below(&ops.integer(c), bound), order);
    }
    assert_eq!(ops.generator(1), ops.integer(2));
    assert_eq!(ops.root_of_unity(7), None);
    for ring in sample_rings().chain(wide_rings()) {
        let ops = arithmetic(&ring);
        let size = usize::try_from(ops.group_order())
            .unwrap_or(usize::MAX)
            .min(1000);
        assert_eq!(ops.order_below(&ops.generator(size), size), None, "{ring}");
        for (order, root) in (1..32).filter_map(|order| Some((order, ops.root_of_unity(order)?))) {
            assert_eq!(ops.order_below(&root, 33), Some(order), "{ring}");
            assert_eq!(ops.pow(&root, order as u128), ops.one(), "{ring}");
        }
    }
}

#[test]
fn bad_values_and_mixed_rings_are_errors() {
    let (small, other) = (
        ring("GR(2^8,4)"),
        GaloisRing::with_modulus(2, 8, &[1, 0, 0, 1, 1]).unwrap(),
    );
    assert!(matches!(
        small.one().add(&other.one()),
        Err(Error::RingMismatch(_))
    ));
    assert!(matches!(
        small.one().reduce(&other.residue_field()),
        Err(Error::RingMismatch(_))
    ));
    assert!(matches!(
        small.one().lift(&small.residue_field()),
        Err(Error::RingMismatch(_))
    ));
    assert!(matches!(small.element(&[256]), Err(Error::OutOfRange(_))));
    assert!(matches!(small.element(&[0; 5]), Err(Error::Length(_))));
    assert!(matches!(small.quotient(9), Err(Error::OutOfRange(_))));
    assert!(matches!(
        Vector::from_u64s(&small, &[1, 2, 3]),
        Err(Error::Length(_))
    ));
    assert!(matches!(
        Vector::zeros(&small, 1).mul(&Vector::zeros(&small, 2)),
        Err(Error::Length(_))
    ));
    for (name, bytes) in [
        ("GF(2^5)", &[32][..]),
        ("GF(2^9)", &[0, 2]),
        ("Z/2^7", &[128]),
        ("GF(257)", &[1, 1]),
    ] {
        assert!(
            matches!(
                Vector::from_le_bytes(&ring(name), bytes),
                Err(Error::OutOfRange(_))
            ),
            "{name}"
        );
    }
}

#[test]
fn the_byte_layout_is_fixed() {
    let bytes = |name, coefficients: &[u128]| {
        Vector::from_coefficients(&ring(name), coefficients)
            .unwrap()
            .to_le_bytes()
    };
    assert_eq!(bytes("GR(2^17,2)", &[0x010203, 4]), [3, 2, 1, 4, 0, 0]);
    assert_eq!(bytes("GF(257)", &[256, 7]), [0, 1, 7, 0]);
    assert_eq!(
        bytes(
            "GF(2^17)",
            &[1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1]
        ),
        [3, 2, 1]
    );
}

#[cfg(feature = "serde")]
#[test]
fn serde_round_trips_and_checks() {
    let vector = Vector::from_coefficients(&ring("GR(2^128,2)"), &[u128::MAX, 1]).unwrap();
    let text = serde_json::to_string(&vector).unwrap();
    assert_eq!(serde_json::from_str::<Vector>(&text).unwrap(), vector);
    assert!(serde_json::from_str::<Vector>(&text.replace(":128", ":64")).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn serde_reads_a_wide_ring_only_when_asked() {
    use hensel_ring::{RandomStream, Wide};
    for ring in wide_rings() {
        let vector = Vector::random(&ring, 3, &mut RandomStream::new("serde", 0, 0));
        let text = serde_json::to_string(&vector).unwrap();
        assert_eq!(
            serde_json::from_str::<Wide<Vector>>(&text).unwrap().0,
            vector
        );
        let refusal = serde_json::from_str::<Vector>(&text).unwrap_err();
        assert!(refusal.to_string().contains("`Wide`"));
    }
    for modulus in ["[]", "[0]", "[1]", "[2,7]", "[1,7]", "[1,9,0,1]"] {
        let text = format!(r#"{{"prime":0,"precision":1,"modulus":{modulus}}}"#);
        assert!(serde_json::from_str::<Wide<GaloisRing>>(&text).is_err());
    }
}

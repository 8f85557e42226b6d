use hensel_ring::internal::{arithmetic, sample_rings};
use hensel_ring::{Error, GaloisRing, RingSize, Vector};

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
    for ring in sample_rings() {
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

use crate::stream;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{Domain, evaluate_at};
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;
use hensel_testing::{all_rings, length};

fn slow_value(ops: &Arithmetic, polynomial: Span, point: Span) -> Buf {
    polynomial
        .iter()
        .rev()
        .fold(ops.zero(), |value, c| ops.add(&ops.mul(&value, point), c))
}

fn check(domain: &Domain, seed: u64) {
    let (ops, stream, n) = (domain.ops(), &mut stream(seed), domain.len());
    let place = format!("{:?} at {n}", ops.size());
    for terms in [1, length(stream, n), n, 2 * n + 1] {
        let polynomial = ops.random(terms, stream);
        let values = domain.evaluate(polynomial.span(), n);
        for i in [0, stream.below(n as u64) as usize, n - 1] {
            assert_eq!(
                values.get(i),
                slow_value(ops, polynomial.span(), domain.points().at(i)),
                "{place}"
            );
            assert_eq!(
                values.get(i),
                evaluate_at(ops, &polynomial, domain.points().at(i)),
                "{place}"
            );
        }
        if terms <= n {
            // The transpose pairs with any weights as the evaluation does, at every point at once.
            let weights = ops.random(n, stream);
            let sums = domain.power_sums(weights.span(), terms);
            assert_eq!(
                ops.dot(&sums, &polynomial),
                ops.dot(&weights, &values),
                "{place}"
            );

            let mut positions = Vec::from_iter(0..n);
            (terms..n)
                .for_each(|_| _ = positions.remove(stream.below(positions.len() as u64) as usize));
            let chosen = values.span().gather(positions.iter().copied());
            assert!(
                domain.evaluate_on(polynomial.span(), &positions) == chosen,
                "{place}"
            );
            assert!(
                domain.interpolate(&domain.subset(positions).unwrap(), chosen.span()) == polynomial,
                "{place}"
            );
        }
    }
}

#[test]
fn evaluation_and_interpolation_on_every_kind_of_points() {
    for (ring, seed) in all_rings().zip(0..) {
        let ops = arithmetic(&ring);
        let units = usize::try_from(ops.group_order()).unwrap_or(usize::MAX);
        let max = units.min(((6e6 / ops.costs().pointwise).sqrt() as usize).min(3000));
        for n in [max, length(&mut stream(seed), max)] {
            check(&Domain::geometric(&ring, ops.generator(n), n), seed);
            check(&Domain::listed(&ring, ops.from_digits(0..n as u128)), seed);
        }
        if let Some((n, root)) = (1..=max)
            .rev()
            .find_map(|n| Some((n, ops.root_of_unity(n)?)))
        {
            check(&Domain::geometric(&ring, root, n), seed);
        }
    }
}

#[test]
fn subgroups_of_mixed_order() {
    for (name, n) in [
        ("GR(2^64,8)", 255),
        ("GR(2^128,6)", 63),
        ("GR(3^40,4)", 80),
        ("GF(18446744069414584321)", 96),
        ("bls12-381", 512),
        ("GF(65537)", 128),
        ("GF(2013265921)", 1 << 13),
    ] {
        let ring: GaloisRing = GaloisRing::wide(name).unwrap();
        check(
            &Domain::geometric(&ring, arithmetic(&ring).root_of_unity(n).unwrap(), n),
            0,
        );
    }
}

#[test]
fn party_points_on_both_sides_of_the_tree() {
    for (name, n) in [
        ("GR(2^64,8)", 100),
        ("GR(2^32,12)", 4000),
        ("GR(2^128,10)", 700),
    ] {
        let ring: GaloisRing = name.parse().unwrap();
        check(
            &Domain::listed(&ring, arithmetic(&ring).from_digits(1..=n)),
            1,
        );
    }
}

#[test]
fn powers_that_repeat_are_no_subgroup() {
    let ring: GaloisRing = "GF(65537)".parse().unwrap();
    let ops = arithmetic(&ring);
    let domain = Domain::geometric(&ring, ops.root_of_unity(128).unwrap(), 256);
    let all = Vec::from_iter(0..256);
    let vanishing = domain.vanishing(&all);
    assert_eq!(vanishing, hensel_dense::vanishing(ops, domain.points()));
    assert!(
        domain.evaluate(vanishing.slice(..200), 256)
            == Domain::listed(&ring, domain.points().to_buf())
                .evaluate(vanishing.slice(..200), 256)
    );
    assert!(domain.subset(all).is_none());
}

#[test]
fn evaluation_and_interpolation_on_subgroups_of_a_cyclotomic_ring() {
    let modulus = Vec::from_iter((0..=54).map(|power| u128::from(power % 27 == 0)));
    let ring = GaloisRing::with_modulus(2, 16, &modulus).unwrap();
    for n in [81, 81 * 7] {
        let root = arithmetic(&ring).root_of_unity(n).unwrap();
        check(&Domain::geometric(&ring, root, n), n as u64);
    }
}

use crate::stream;
use hensel_poly::{Error, GaloisRing, Polynomial, Vector};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_testing::{affordable, all_rings, length};

#[test]
fn division_undoes_a_product() {
    for (ring, seed) in all_rings().zip(0..) {
        let (ops, stream) = (arithmetic(&ring), &mut stream(seed));
        for _ in 0..6 {
            let [terms, degree] = [(); 2].map(|()| length(stream, affordable(ops, 4e6)));
            let mut divisor = Vector::random(&ring, degree, stream);
            let unit = std::iter::repeat_with(|| Vector::random(&ring, 1, stream).get(0).unwrap())
                .find(|c| c.is_unit());
            divisor.set(degree - 1, &unit.unwrap()).unwrap();
            let divisor = Polynomial::new(divisor);
            let [quotient, remainder] =
                [terms, degree - 1].map(|len| Polynomial::new(Vector::random(&ring, len, stream)));
            let dividend = quotient.mul(&divisor).unwrap().add(&remainder).unwrap();
            assert!(
                dividend.div_rem(&divisor) == Ok((quotient, remainder)),
                "{ring} {terms} {degree}"
            );
        }
    }
}

#[test]
fn division_by_a_zero_divisor_is_refused() {
    let ring = "Z/8".parse().unwrap();
    let polynomial =
        |coefficients: &[u64]| Polynomial::new(Vector::from_u64s(&ring, coefficients).unwrap());
    assert_eq!(
        polynomial(&[1, 1, 1]).div_rem(&polynomial(&[1, 2])),
        Err(Error::LeadingCoefficient)
    );
    assert_eq!(
        polynomial(&[1]).div_rem(&polynomial(&[0])),
        Err(Error::LeadingCoefficient)
    );
    assert_eq!(
        polynomial(&[1, 2])
            .mul(&polynomial(&[0, 4]))
            .unwrap()
            .degree(),
        Some(1)
    );
}

#[test]
fn points_equal_modulo_p_are_refused() {
    let ring = "Z/49".parse().unwrap();
    let points = Vector::from_u64s(&ring, &[1, 2, 8]).unwrap();
    assert_eq!(
        Polynomial::interpolate(&points, &points),
        Err(Error::PointsCollide)
    );
    let none = Vector::zeros(&ring, 0);
    assert_eq!(
        Polynomial::interpolate(&none, &none).unwrap().degree(),
        None
    );
}

#[test]
fn residue_roots_are_the_planted_ones() {
    for (ring, seed) in all_rings().zip(0..) {
        let (field, stream) = (ring.residue_field(), &mut stream(seed));
        let roots = Vector::random(&ring, 4, stream);
        let once = Polynomial::from_roots(&roots);
        let mut wanted: Vec<_> = roots
            .reduce(&field)
            .unwrap()
            .iter()
            .map(|root| root.wide_coefficients())
            .collect();
        wanted.sort();
        wanted.dedup();
        assert_eq!(
            once.mul(&once)
                .unwrap()
                .residue_roots()
                .unwrap()
                .wide_coefficients(),
            wanted.concat(),
            "{ring}"
        );
    }
}

#[test]
fn residue_roots_equal_a_search_of_small_fields() {
    for (name, order) in [
        ("GF(2^9)", 512),
        ("GF(3^4)", 81),
        ("GF(101)", 101),
        ("GF(2^4)", 16),
    ] {
        let field: GaloisRing = name.parse().unwrap();
        let all = Vector::wrap(&field, arithmetic(&field).from_digits(0..order));
        for seed in 0..20 {
            let polynomial = Polynomial::new(Vector::random(&field, 12, &mut stream(seed)));
            let roots = all
                .iter()
                .filter(|x| polynomial.evaluate(x).unwrap().is_zero());
            let mut wanted: Vec<_> = roots.map(|root| root.coefficients()).collect();
            wanted.sort();
            assert_eq!(
                polynomial.residue_roots().unwrap().coefficients(),
                wanted.concat()
            );
        }
    }
}

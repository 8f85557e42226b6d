//! An extension behaves as R[X]/(h), and contains R.

use hensel_extension::*;
use hensel_ring::RandomStream;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_testing::all_rings;

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

fn polynomial(ring: &GaloisRing, coefficients: &[u64]) -> Polynomial {
    Polynomial::new(Vector::from_u64s(ring, coefficients).unwrap())
}

fn assert_is_quotient_by_its_modulus(extension: &Extension, stream: &mut RandomStream) {
    let (base, degree) = (extension.base(), extension.degree());
    let [a, b] = [(); 2].map(|()| Vector::random(base, degree, stream));
    let embed = |elements: &Vector| extension.embed(elements).unwrap();
    assert_eq!(
        embed(&a.mul(&b).unwrap()),
        embed(&a).mul(&embed(&b)).unwrap()
    );
    assert_eq!(
        embed(&a.add(&b).unwrap()),
        embed(&a).add(&embed(&b)).unwrap()
    );
    assert_eq!(extension.restrict(&embed(&a)).unwrap(), a);

    let pack = |elements: &Vector| extension.pack(elements).unwrap();
    let at_root = Polynomial::new(embed(&a))
        .evaluate(extension.root())
        .unwrap();
    assert_eq!(pack(&a).get(0), Some(at_root));
    let product = extension.unpack(&pack(&a).mul(&pack(&b)).unwrap()).unwrap();
    let unreduced = Polynomial::new(a).mul(&Polynomial::new(b)).unwrap();
    assert_eq!(
        Polynomial::new(product),
        unreduced.div_rem(extension.modulus()).unwrap().1
    );
}

#[test]
fn extensions_of_every_kind_of_ring_are_quotients_of_polynomials() {
    for base in all_rings().filter(|base| base.degree() <= 33) {
        for degree in 1..=3 {
            let extension = Extension::new(&base, degree).unwrap();
            assert_eq!(extension.ring().degree(), base.degree() * degree);
            assert_is_quotient_by_its_modulus(&extension, &mut RandomStream::new("new", 0, 0));
        }
    }
}

#[test]
fn a_given_modulus_is_kept_or_refused_as_reducible() {
    let stream = &mut RandomStream::new("modulus", 0, 0);
    for base in ["Z/2^64", "GF(2^3)", "GR(2^128,2)", "GR(3^5,2)", "Z/101^2"].map(ring) {
        let mut kept = 0;
        for degree in [1, 2, 3].repeat(6) {
            let mut coefficients = Vector::random(&base, degree + 1, stream);
            coefficients.set(degree, &base.one()).unwrap();
            let modulus = Polynomial::new(coefficients);
            let is_reducible = degree > 1 && !modulus.residue_roots().unwrap().is_empty();
            match Extension::with_modulus(&modulus) {
                Ok(extension) => {
                    assert!(!is_reducible && extension.modulus() == &modulus);
                    assert_is_quotient_by_its_modulus(&extension, stream);
                    kept += usize::from(degree > 1);
                }
                Err(error) => assert!(is_reducible && error.to_string().contains("reducible")),
            }
        }
        assert!(kept > 0, "{base}");
    }
}

#[test]
fn long_vectors_go_there_and_back() {
    let extension = Extension::new(&ring("GR(2^16,2)"), 3).unwrap();
    for len in [0, 768, 2001] {
        let data = Vector::random(extension.base(), len, &mut RandomStream::new("long", 0, 0));
        assert_eq!(
            extension.unpack(&extension.pack(&data).unwrap()).unwrap(),
            data
        );
        assert_eq!(
            extension
                .restrict(&extension.embed(&data).unwrap())
                .unwrap(),
            data
        );
    }
}

#[test]
fn what_does_not_fit_is_refused() {
    let base = ring("Z/2^64");
    let extension = Extension::new(&base, 2).unwrap();
    let mixed = Vector::from_u64s(extension.ring(), &[5, 0, 5, 1 << 63]).unwrap();
    assert!(matches!(
        extension.restrict(&mixed),
        Err(Error::NotInBase { index: 1, .. })
    ));
    assert!(extension.embed(&mixed).is_err() && extension.pack(&mixed).is_err());
    assert!(extension.pack(&Vector::zeros(&base, 3)).is_err());
    assert!(extension.unpack(&Vector::zeros(&base, 2)).is_err());
    assert!(
        [0, 513, usize::MAX]
            .iter()
            .all(|&degree| Extension::new(&base, degree).is_err())
    );
    for coefficients in [&[][..], &[1], &[1, 1, 3]] {
        assert!(Extension::with_modulus(&polynomial(&base, coefficients)).is_err());
    }
    assert_eq!(
        minimal_polynomial(&extension.ring().element(&[1, 2]).unwrap()),
        Err(Error::NotGenerator)
    );
    assert!(primitive_polynomial(&ring("GF(2^65)")).is_err());
}

/// The factor of X^7 − 1 over Z/4 that generates the octacode.
#[test]
fn the_primitive_polynomial_of_degree_three_over_z4_is_the_known_one() {
    assert_eq!(
        primitive_polynomial(&ring("GR(4,3)")),
        Ok(polynomial(&ring("Z/4"), &[3, 1, 2, 1]))
    );
}

#[test]
fn the_primitive_polynomial_has_gamma_as_a_root_of_full_order() {
    for (name, order) in [
        ("GR(2^64,8)", 255),
        ("GR(3^7,4)", 80),
        ("Z/257^2", 256),
        ("GF(2)", 1),
    ] {
        let ring = ring(name);
        let ops = arithmetic(&ring);
        let primitive = primitive_polynomial(&ring).unwrap();
        let constant = |c| ring.element(&[c]).unwrap();
        let constants: Vec<_> = primitive
            .coefficients()
            .coefficients()
            .into_iter()
            .map(constant)
            .collect();
        let over_ring = Polynomial::new(Vector::from_elements(&ring, &constants).unwrap());
        assert!(
            over_ring
                .evaluate(&Element::wrap(&ring, ops.generator(1)))
                .unwrap()
                .is_zero()
        );

        let root = Extension::with_modulus(&primitive).unwrap().root().clone();
        assert_eq!(root.pow(order), root.ring().one());
        assert!((1..order).all(|power| root.pow(power).sub(&root.ring().one()).unwrap().is_unit()));
    }
}

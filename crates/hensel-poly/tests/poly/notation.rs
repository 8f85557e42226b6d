//! Operators, iteration and text.

use crate::stream;
use hensel_poly::{Error, GaloisRing, Polynomial, RingError, Vector};
use hensel_testing::all_rings;

fn read(text: &str) -> Polynomial {
    text.parse().unwrap()
}

#[test]
fn operators_take_values_and_references() {
    let [f, g] = ["x^2 + 3", "x - 1"].map(|text| read(&format!("{text} in Z/8")));
    let two = f.ring().element(&[2]).unwrap();
    assert_eq!((&f + &g).to_string(), "x^2 + x + 2");
    assert_eq!((&f - g.clone()).to_string(), "x^2 + 7*x + 4");
    assert_eq!((-&g).to_string(), "7*x + 1");
    assert_eq!((&two * (&f * &two) * &two).to_string(), "0");
    assert_eq!((&f % &g).to_string(), "4");
    let mut back = &f / &g;
    back *= &g;
    back += &f % g;
    assert_eq!(back, f);
}

#[test]
#[should_panic(expected = "not a unit")]
fn dividing_by_a_zero_divisor_panics() {
    let _ = read("x in Z/8") / read("2*x in Z/8");
}

#[test]
fn coefficients_come_one_by_one_or_as_a_slice() {
    let f = read("5*x^3 + x - 2 in GF(7)");
    assert_eq!(f.slice(1..).unwrap().to_string(), "[1, 0, 5]");
    assert!(f.slice(..5).is_none());
    assert!(f.coefficient(4).is_zero());
    let terms = Vec::from_iter((0..4).map(|power| f.coefficient(power)));
    assert_eq!(Vec::from_iter(&f), terms);
    assert_eq!(Vec::from_iter(f), terms);
}

#[test]
fn what_is_displayed_reads_back() {
    for ring in all_rings() {
        for len in [0, 1, 5] {
            let f = Polynomial::new(Vector::random(&ring, len, &mut stream(3)));
            assert_eq!(Polynomial::parse(&ring, &f.to_string()), Ok(f));
        }
    }
    let f = read(" -(1 - x) * y^2 + 3*x*y - y + x+1 in GR(8,2)");
    assert_eq!(f.to_string(), "(x + 7)*y^2 + (3*x + 7)*y + x + 1");
}

#[test]
fn malformed_text_is_refused() {
    let ring: GaloisRing = "Z/8".parse().unwrap();
    for text in [
        "", "x +", "2x", "x^", "x^-1", "x*2", "(1", "1)*x", "y", "x x", "é", "x - - 1", "*x",
    ] {
        let parsed = Polynomial::parse(&ring, text);
        assert!(
            matches!(parsed, Err(Error::Ring(RingError::Syntax(_)))),
            "{text}: {parsed:?}"
        );
    }
    let too_large = Polynomial::parse(&ring, "8*x");
    assert!(matches!(
        too_large,
        Err(Error::Ring(RingError::OutOfRange(_)))
    ));
    assert!(matches!(
        Polynomial::parse(&ring, "x^4000000000"),
        Err(Error::Limit(_))
    ));
    assert!("x + 1".parse::<Polynomial>().is_err());
}

use hensel_ring::internal::{Isa, Wraps, arithmetic, sample_rings, with_isa};
use hensel_ring::{Element, Error, GaloisRing, RandomStream, Vector};
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs `property` on a few seeded streams for each sample ring and instruction set.
fn for_all_rings(cases: u32, property: impl Fn(&GaloisRing, &mut RandomStream)) {
    for ring in sample_rings() {
        for ring in Isa::available().into_iter().map(|isa| with_isa(&ring, isa)) {
            let config = Config {
                cases,
                rng_seed: RngSeed::Fixed(1),
                failure_persistence: None,
                ..Config::default()
            };
            let run = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
                property(&ring, &mut RandomStream::new("axioms", seed, 0));
                Ok(())
            });
            run.unwrap_or_else(|fault| {
                panic!("{ring} on {}: {fault}", arithmetic(&ring).isa().name())
            });
        }
    }
}

fn draw(ring: &GaloisRing, stream: &mut RandomStream) -> Element {
    Vector::random(ring, 1, stream).get(0).unwrap()
}

/// The product from the definition, in big integers.
fn by_definition(a: &Element, b: &Element) -> Vec<u128> {
    let (ring, degree) = (a.ring(), a.ring().degree());
    let characteristic = BigUint::from(ring.max_coefficient()) + 1u32;
    let (mut product, b) = (vec![BigUint::ZERO; 2 * degree], b.coefficients());
    for (i, a) in a
        .coefficients()
        .into_iter()
        .enumerate()
        .filter(|&(_, a)| a != 0)
    {
        b.iter()
            .enumerate()
            .for_each(|(j, &b)| product[i + j] += BigUint::from(a) * b);
    }
    while product.len() > degree {
        let top = product.pop().unwrap() % &characteristic;
        let start = product.len() - degree;
        for (c, &h) in product[start..]
            .iter_mut()
            .zip(ring.modulus())
            .filter(|(_, h)| **h != 0)
        {
            *c += &top * (&characteristic - h);
        }
    }
    product
        .iter()
        .map(|c| (c % &characteristic).try_into().unwrap())
        .collect()
}

#[test]
fn ring_axioms() {
    for_all_rings(3, |ring, stream| {
        let [a, b, c] = [(); 3].map(|()| draw(ring, stream));
        let (add, mul) = (
            |a: &Element, b: &Element| a.add(b).unwrap(),
            |a: &Element, b: &Element| a.mul(b).unwrap(),
        );
        assert_eq!(mul(&a, &b).coefficients(), by_definition(&a, &b));
        assert_eq!(mul(&a, &b), mul(&b, &a));
        assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&b, &c)));
        assert_eq!(add(&add(&a, &b), &c), add(&a, &add(&c, &b)));
        assert_eq!(mul(&a, &add(&b, &c)), add(&mul(&a, &b), &mul(&a, &c)));
        assert_eq!(mul(&a, &ring.one()), add(&a, &ring.zero()));
        assert_eq!(a.sub(&b).unwrap(), add(&a, &b.neg()));
        assert_eq!(a.pow(5), mul(&a.pow(2), &a.pow(3)));
        match a.is_unit() {
            true => assert_eq!(mul(&a, &a.inverse().unwrap()), ring.one()),
            false => assert_eq!(a.inverse(), Err(Error::NotUnit)),
        }
        let largest = ring
            .element(&vec![ring.max_coefficient(); ring.degree()])
            .unwrap();
        assert_eq!(
            mul(&largest, &largest).coefficients(),
            by_definition(&largest, &largest)
        );
    });
}

#[test]
fn vectors_act_like_their_elements() {
    for_all_rings(2, |ring, stream| {
        let len = stream.below(70) as usize;
        let ([a, b], c) = (
            [(); 2].map(|()| Vector::random(ring, len, stream)),
            draw(ring, stream),
        );
        let products: Vec<_> = a
            .iter()
            .zip(b.iter())
            .map(|(a, b)| a.mul(&b).unwrap())
            .collect();
        assert_eq!(a.mul(&b), Vector::from_elements(ring, &products));
        assert_eq!(
            a.dot(&b).unwrap(),
            products
                .iter()
                .fold(ring.zero(), |sum, p| sum.add(p).unwrap())
        );
        assert!(
            a.scale(&c)
                .unwrap()
                .iter()
                .eq(a.iter().map(|a| a.mul(&c).unwrap()))
        );
        assert_eq!(
            Vector::from_coefficients(ring, &a.coefficients()).as_ref(),
            Ok(&a)
        );
        assert_eq!(
            Vector::from_le_bytes(ring, &a.to_le_bytes()).as_ref(),
            Ok(&a)
        );
        let units =
            Vector::from_elements(ring, &a.iter().filter(Element::is_unit).collect::<Vec<_>>())
                .unwrap();
        assert!(
            units
                .mul(&units.inverses().unwrap())
                .unwrap()
                .iter()
                .all(|one| one == ring.one())
        );
        let powers = Vector::wrap(ring, arithmetic(ring).powers(c.buf(), len));
        assert!(powers.iter().eq((0..len).map(|e| c.pow(e as u128))));
    });
}

#[test]
fn valuations_and_quotients() {
    for_all_rings(3, |ring, stream| {
        let (ops, power) = (
            arithmetic(ring),
            stream.below(ring.precision().into()) as u32,
        );
        let unit = std::iter::repeat_with(|| draw(ring, stream))
            .find(Element::is_unit)
            .unwrap();
        let factor = Element::wrap(ring, ops.prime_power(power));
        let multiple = unit.mul(&factor).unwrap();
        assert_eq!(
            (multiple.valuation(), ring.zero().valuation()),
            (power, ring.precision())
        );
        assert_eq!(
            multiple
                .divide_by_prime_power(power)
                .unwrap()
                .mul(&factor)
                .as_ref(),
            Ok(&multiple)
        );
        assert!(matches!(
            multiple.divide_by_prime_power(power + 1),
            Err(Error::NotDivisible(_))
        ));
        assert_eq!(
            &ops.digit(multiple.buf(), power),
            unit.reduce(&ring.residue_field()).unwrap().buf()
        );

        let (quotient, other) = (ring.quotient(power + 1).unwrap(), draw(ring, stream));
        let down = |element: &Element| element.reduce(&quotient).unwrap();
        assert_eq!(
            down(&unit.mul(&other).unwrap()),
            down(&unit).mul(&down(&other)).unwrap()
        );
        assert!(
            down(&unit)
                .lift(ring)
                .unwrap()
                .sub(&unit)
                .unwrap()
                .valuation()
                > power
        );
    });
}

#[test]
fn teichmuller_digits_are_fixed_by_frobenius_and_add_up() {
    for_all_rings(1, |ring, stream| {
        let element = draw(ring, stream);
        let (digits, prime) = (
            element.teichmuller_digits(),
            Element::wrap(ring, arithmetic(ring).prime_power(1)),
        );
        let sum = digits.iter().rev().fold(ring.zero(), |sum, digit| {
            sum.mul(&prime).unwrap().add(&digit).unwrap()
        });
        assert_eq!(sum, element);
        assert_eq!(digits.get(0).unwrap(), element.teichmuller());
        let order = arithmetic(ring).group_order() + 1u32;
        assert_eq!(
            &arithmetic(ring).pow_big(digits.buf(), &order),
            digits.buf()
        );
    });
}

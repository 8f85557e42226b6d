use hensel_arith::{Buf, Isa, Span, SpanMut};
use hensel_ring::internal::{Wraps, arithmetic, to_big, with_isa};
use hensel_ring::{Element, Error, GaloisRing, RandomStream, Vector};
use hensel_testing::{sample_rings, wide_rings};
use num_bigint::BigUint;
use std::sync::LazyLock;

/// Teichmüller digits cost a power each. This limit still reaches past two limbs.
const MAX_DIGITS: u32 = 130;

/// How far the nearest primes are below and above 2^64, 2^128, … 2^1024.
const NEAREST_PRIMES: [(u32, u32); 16] = [
    (59, 13),
    (159, 51),
    (237, 133),
    (189, 297),
    (197, 27),
    (317, 231),
    (203, 211),
    (569, 75),
    (789, 243),
    (305, 115),
    (245, 327),
    (825, 183),
    (143, 637),
    (213, 993),
    (167, 1465),
    (105, 643),
];

/// Powers of two, primes and powers of three on both sides of every limb boundary.
fn boundary_rings() -> impl Iterator<Item = GaloisRing> {
    let names = NEAREST_PRIMES
        .iter()
        .zip(1..)
        .flat_map(|((below, above), limbs)| {
            let bits = 64 * limbs;
            let threes = (f64::from(bits) / 3f64.log2()) as u32;
            let lower = [
                format!("Z/2^{bits}"),
                format!("GF(2^{bits}-{below})"),
                format!("GR(3^{threes},2)"),
            ];
            let upper = [
                format!("GR(2^{},2)", bits + 1),
                format!("GF(2^{bits}+{above})"),
                format!("Z/3^{}", threes + 1),
            ];
            lower
                .into_iter()
                .chain(upper.into_iter().filter(move |_| bits < 1024))
        });
    names.map(|name| GaloisRing::wide(&name).unwrap())
}

/// Each ring on each instruction set that has code of its own for it.
static RINGS: LazyLock<Vec<GaloisRing>> = LazyLock::new(|| {
    let on_each_set = |ring: GaloisRing| {
        let shares_code = arithmetic(&ring).size().bits() > 256;
        let sets = Isa::available()
            .into_iter()
            .take(if shares_code { 1 } else { 3 });
        sets.map(move |isa| with_isa(&ring, isa))
    };
    let rings = sample_rings().chain(wide_rings()).chain(boundary_rings());
    rings.flat_map(on_each_set).collect()
});

/// Runs `property` on a few seeded streams for each ring.
fn for_all_rings(cases: u64, property: impl Fn(&GaloisRing, &mut RandomStream)) {
    for ring in RINGS.iter() {
        // Shown if the test fails.
        println!("{ring} on {}", arithmetic(ring).isa().name());
        (0..cases).for_each(|seed| property(ring, &mut RandomStream::new("axioms", seed, 0)));
    }
}

fn numbers(element: &Element) -> Vec<BigUint> {
    element.wide_coefficients().iter().map(to_big).collect()
}

fn largest(ring: &GaloisRing, len: usize) -> Vector {
    let coefficients = vec![ring.wide_max_coefficient(); len * ring.degree()];
    Vector::from_wide_coefficients(ring, &coefficients).unwrap()
}

fn draw(ring: &GaloisRing, stream: &mut RandomStream) -> Element {
    Vector::random(ring, 1, stream).get(0).unwrap()
}

/// The product from the definition, in big integers.
fn by_definition(a: &Element, b: &Element) -> Vec<BigUint> {
    let ring = a.ring();
    let degree = ring.degree();
    let characteristic = to_big(&ring.wide_max_coefficient()) + 1u32;
    let modulus = Vec::from_iter(ring.wide_modulus().iter().map(to_big));
    let non_zero = |numbers: &[BigUint]| {
        Vec::from_iter(
            numbers
                .iter()
                .cloned()
                .enumerate()
                .filter(|(_, c)| c.bits() > 0),
        )
    };
    let mut product = vec![BigUint::ZERO; 2 * degree];
    let b = non_zero(&numbers(b));
    for (i, a) in non_zero(&numbers(a)) {
        b.iter().for_each(|(j, b)| product[i + j] += &a * b);
    }
    let modulus = non_zero(&modulus[..degree]);
    while product.len() > degree {
        let top = product.pop().unwrap() % &characteristic;
        let start = product.len() - degree;
        for (power, h) in &modulus {
            product[start + power] += &top * (&characteristic - h);
        }
    }
    product.iter().map(|c| c % &characteristic).collect()
}

#[test]
fn ring_axioms() {
    for_all_rings(3, |ring, stream| {
        let [a, b, c] = [(); 3].map(|()| draw(ring, stream));
        let (add, mul) = (
            |a: &Element, b: &Element| a.add(b).unwrap(),
            |a: &Element, b: &Element| a.mul(b).unwrap(),
        );
        assert_eq!(numbers(&mul(&a, &b)), by_definition(&a, &b));
        let characteristic = to_big(&ring.wide_max_coefficient()) + 1u32;
        let sums = numbers(&a).into_iter().zip(numbers(&b));
        assert!(
            sums.map(|(a, b)| (a + b) % &characteristic)
                .eq(numbers(&add(&a, &b)))
        );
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
        let largest = largest(ring, 1).get(0).unwrap();
        assert_eq!(
            numbers(&mul(&largest, &largest)),
            by_definition(&largest, &largest)
        );
        assert_eq!(add(&largest, &largest).sub(&largest).unwrap(), largest);
    });
}

/// A dense modulus with coefficients of full width takes another path than the default one.
#[test]
fn any_modulus_reduces_as_defined() {
    for ring in wide_rings().filter(|ring| ring.degree() > 1 && !ring.is_field()) {
        let stream = &mut RandomStream::new("modulus", 0, 0);
        let prime = Element::wrap(&ring, arithmetic(&ring).prime_power(1));
        let lower = ring
            .wide_element(&ring.wide_modulus()[..ring.degree()])
            .unwrap();
        let mut modulus = (lower + prime * draw(&ring, stream)).wide_coefficients();
        modulus.push(1u64.into());
        let ring = GaloisRing::builder(ring.size())
            .modulus(&modulus)
            .build()
            .unwrap();
        let [a, b] = [(); 2].map(|()| draw(&ring, stream));
        assert_eq!(numbers(&(&a * &b)), by_definition(&a, &b), "{ring}");
        assert_eq!(&a * a.inverse().unwrap(), ring.one(), "{ring}");
    }
}

/// The kernels that add up products before they reduce, on random and on all-maximal operands.
#[test]
fn sums_of_products_equal_their_terms_added_up() {
    for_all_rings(1, |ring, stream| {
        let ops = arithmetic(ring);
        let (terms, len) = if ring.degree() > 8 { (3, 5) } else { (9, 37) };
        let random = [2 * terms, terms * len, len].map(|len| Vector::random(ring, len, stream));
        let maximal = [2 * terms, terms * len, len].map(|len| largest(ring, len));
        for [weights, rows, start] in [&random, &maximal].map(|all| all.each_ref().map(Wraps::buf))
        {
            let by_terms = |pairs: &dyn Fn(usize, usize) -> Option<(usize, usize)>| {
                let mut sums = start.clone();
                for (i, j) in (0..len).flat_map(|i| (0..terms).map(move |j| (i, j))) {
                    if let Some((weight, entry)) = pairs(i, j) {
                        ops.add_assign(
                            sums.at_mut(i),
                            &ops.mul(weights.at(weight), rows.at(entry)),
                        );
                    }
                }
                sums
            };
            let after = |work: &dyn Fn(SpanMut<'_>)| {
                let mut sums = start.clone();
                work(sums.span_mut());
                sums
            };
            let (first, row) = (weights.slice(..terms), rows.slice(..len));
            let combined = [0, terms].map(|at| by_terms(&|i, j| Some((at + j, j * len + i))));
            assert_eq!(
                after(&|sums| ops.add_combination(sums, first, rows.span())),
                combined[0]
            );
            let mut both = [start.clone(), start.clone()];
            let sources =
                Vec::<Span<'_>>::from_iter((0..terms).map(|j| rows.slice(j * len..).slice(..len)));
            ops.add_combinations(
                &mut both.each_mut().map(Buf::span_mut),
                weights.span(),
                &sources,
            );
            assert_eq!(both, combined);
            assert_eq!(
                after(&|sums| ops.convolve(sums, first, row, 2)),
                by_terms(&|i, j| Some((j, (i + 2).checked_sub(j).filter(|&at| at < len)?)))
            );
            let multiple = by_terms(&|i, j| (j == 0).then_some((0, i)));
            assert_eq!(
                after(&|sums| ops.add_scaled(sums, first.at(0), row)),
                multiple
            );
            let mut scaled = row.to_buf();
            ops.scale(&mut scaled, first.at(0));
            assert_eq!(ops.add(&scaled, start), multiple);
        }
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
            Vector::from_wide_coefficients(ring, &a.wide_coefficients()).as_ref(),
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
        let ring = &ring.quotient(ring.precision().min(MAX_DIGITS)).unwrap();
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

#[test]
fn the_teichmuller_lift_is_congruent_and_fixed_by_frobenius() {
    for_all_rings(1, |ring, stream| {
        let ops = arithmetic(ring);
        let element = draw(ring, stream);
        let lift = element.teichmuller();
        assert_eq!(ops.residue(lift.buf()), ops.residue(element.buf()));
        assert_eq!(
            &ops.pow_big(lift.buf(), &(ops.group_order() + 1u32)),
            lift.buf()
        );
    });
}

//! Arrays, against the same arithmetic on single elements.

use hensel_linalg::{Array, Element, Error, GaloisRing, Selection, Vector};
use hensel_ring::RandomStream;
use hensel_testing::all_rings;

fn random(ring: &GaloisRing, shape: &[usize]) -> Array {
    let stream = &mut RandomStream::new(&format!("{shape:?}"), 0, 0);
    Array::random(ring, shape, stream).unwrap()
}

fn at(array: &Array, index: &[usize]) -> Element {
    let pairs = index.iter().zip(array.shape());
    let place = pairs.fold(0, |place, (index, len)| place * len + index);
    array.elements().get(place).unwrap()
}

/// The array of shape [2, 3, 5] with these elements.
fn cube(ring: &GaloisRing, element: impl Fn(usize, usize, usize) -> Element) -> Array {
    let elements = Vec::from_iter((0..30).map(|at| element(at / 15, at / 5 % 3, at % 5)));
    Array::new(&[2, 3, 5], Vector::from_elements(ring, &elements).unwrap()).unwrap()
}

#[test]
fn operators_broadcast() {
    for ring in all_rings() {
        let (a, b) = (random(&ring, &[2, 1, 5]), random(&ring, &[3, 1]));
        let pair = |i, j, k| (at(&a, &[i, 0, k]), at(&b, &[j, 0]));
        let expected = |operation: fn((Element, Element)) -> Element| {
            Ok(cube(&ring, |i, j, k| operation(pair(i, j, k))))
        };
        assert_eq!(a.add(&b), expected(|(a, b)| a + b));
        assert_eq!(b.sub(&a), expected(|(a, b)| b - a));
        assert_eq!(a.mul(&b), expected(|(a, b)| a * b));

        let (all, one) = (random(&ring, &[3, 5]), random(&ring, &[1, 1, 1]));
        let repeated = one.broadcast_to(&[1, 3, 5]).unwrap();
        assert_eq!(all.mul(&one), all.mul(&repeated));
        assert_eq!(all.pow(&[3]), all.mul(&all).unwrap().mul(&all).unwrap());
    }
}

#[test]
fn sums_and_matrix_products() {
    for ring in all_rings() {
        let (a, b) = (random(&ring, &[2, 3, 7]), random(&ring, &[7, 5]));
        let dot = |i, j, k| {
            let terms = (0..7).map(|l| at(&a, &[i, j, l]) * at(&b, &[l, k]));
            terms.fold(ring.zero(), |sum, term| sum + term)
        };
        assert_eq!(a.matmul(&b), Ok(cube(&ring, dot)));

        let all = random(&ring, &[2, 3, 7, 5]);
        let along = |i, j, k| (0..7).map(move |l| [i, j, l, k]);
        let sum = |i, j, k| along(i, j, k).fold(ring.zero(), |sum, index| sum + at(&all, &index));
        let product = |i, j, k| along(i, j, k).fold(ring.one(), |so, index| so * at(&all, &index));
        assert_eq!(all.sum(2), Ok(cube(&ring, sum)));
        assert_eq!(all.product(2), Ok(cube(&ring, product)));
    }
}

#[test]
fn digits_add_up_to_the_element() {
    for ring in all_rings().filter(|ring| ring.precision() <= 32) {
        let array = random(&ring, &[2, 3]);
        let prime = ring.wide_element(&[ring.wide_prime()]);
        let prime = prime.unwrap_or_else(|_| ring.zero());
        let powers = Vec::from_iter((0..ring.precision()).map(|power| prime.pow(power.into())));
        let powers = Array::from(Vector::from_elements(&ring, &powers).unwrap());
        let plain = array.digits().unwrap().lift(&ring).unwrap();
        assert_eq!(plain.matmul(&powers).as_ref(), Ok(&array));
        let lifts = array.teichmuller_digits().unwrap();
        assert_eq!(lifts.matmul(&powers).as_ref(), Ok(&array));
        assert_eq!(lifts.teichmuller(), lifts);
        assert_eq!(powers.valuations(), Vec::from_iter(0..ring.precision()));
    }
}

#[test]
fn selections_read_and_replace() {
    let ring = "GR(2^64,3)".parse().unwrap();
    let mut array = random(&ring, &[4, 2, 6, 5]);
    let (start, step, count) = (3, -2, 2);
    let rows = [5, 0, 2];
    let selections = [
        Selection::Range { start, step, count },
        Selection::At(1),
        Selection::List(rows.to_vec()),
    ];
    let expected = cube(&ring, |i, j, k| at(&array, &[3 - 2 * i, 1, rows[j], k]));
    assert_eq!(array.select(&selections), Ok(expected));

    let (before, row) = (array.clone(), random(&ring, &[5]));
    array.assign(&selections, &row).unwrap();
    assert_eq!(array.select(&selections), row.broadcast_to(&[2, 3, 5]));
    let changes = array.sub(&before).unwrap().valuations();
    assert_eq!(
        changes.iter().filter(|&&valuation| valuation < 64).count(),
        30
    );
}

#[test]
fn what_does_not_fit_is_refused() {
    let ring = "Z/8".parse().unwrap();
    let (a, b) = (random(&ring, &[2, 3]), random(&ring, &[2]));
    let (start, step, count) = (1, isize::MIN, usize::MAX);
    for refused in [
        a.add(&b),
        a.matmul(&b),
        a.sum(2),
        a.transpose(&[0, 0]),
        a.broadcast_to(&[3]),
        a.select(&[Selection::At(2)]),
        a.select(&[Selection::Range { start, step, count }]),
        Array::concatenate(&[&a, &b], 0),
    ] {
        assert!(matches!(refused, Err(Error::Shape(_))), "{refused:?}");
    }
    let vast = Array::zeros(&ring, &[usize::MAX, 0]);
    assert!(matches!(vast, Err(Error::Limit(_))));
    let other = random(&"Z/9".parse().unwrap(), &[1]);
    assert!(matches!(a.mul(&other), Err(Error::Ring(_))));
}

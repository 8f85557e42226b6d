use hensel_dense::unit_kernel_vector;
use hensel_linalg::{Element, Error, GaloisRing, Matrix, Vector};
use hensel_ring::RandomStream;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_testing::{all_rings, below, for_seeds};

/// A = left·diag(p^v)·right, with all that follows from that.
pub struct Planted {
    pub matrix: Matrix,
    left: Matrix,
    valuations: Vec<u32>,
    determinant: Element,
}

fn random(ring: &GaloisRing, rows: usize, columns: usize, stream: &mut RandomStream) -> Matrix {
    Matrix::new(rows, columns, Vector::random(ring, rows * columns, stream)).unwrap()
}

fn prime_power(ring: &GaloisRing, power: u32) -> Element {
    Element::wrap(ring, arithmetic(ring).prime_power(power))
}

/// A product of triangular matrices and a swap, with its determinant.
fn invertible(ring: &GaloisRing, size: usize, stream: &mut RandomStream) -> (Matrix, Element) {
    let (mut lower, mut upper) = (
        random(ring, size, size, stream),
        random(ring, size, size, stream),
    );
    let mut determinant = ring.one();
    for i in 0..size {
        for j in 0..i {
            lower.set(j, i, &ring.zero()).unwrap();
            upper.set(i, j, &ring.zero()).unwrap();
        }
        let unit = upper
            .get(i, i)
            .filter(Element::is_unit)
            .unwrap_or(ring.one());
        lower.set(i, i, &ring.one()).unwrap();
        upper.set(i, i, &unit).unwrap();
        determinant = determinant.mul(&unit).unwrap();
    }
    let product = lower.mul(&upper).unwrap();
    let mut rows: Vec<Vector> = (0..size).map(|i| product.row(i).unwrap()).collect();
    if let other @ 1.. = stream.below(size as u64) as usize {
        rows.swap(0, other);
        determinant = determinant.neg();
    }
    (Matrix::from_rows(ring, size, &rows).unwrap(), determinant)
}

pub fn plant(ring: &GaloisRing, rows: usize, columns: usize, stream: &mut RandomStream) -> Planted {
    let precision = ring.precision();
    let draw = |_| match stream.below(4) {
        0 => 0,
        1 => precision - 1,
        _ => stream.below(u64::from(precision) + 1) as u32,
    };
    let mut valuations: Vec<u32> = (0..rows.min(columns)).map(draw).collect();
    valuations.sort_unstable();
    let (left, left_determinant) = invertible(ring, rows, stream);
    let (right, right_determinant) = invertible(ring, columns, stream);
    let mut diagonal = Matrix::zeros(ring, rows, columns).unwrap();
    for (i, &valuation) in valuations.iter().enumerate() {
        diagonal.set(i, i, &prime_power(ring, valuation)).unwrap();
    }
    let unit = left_determinant.mul(&right_determinant).unwrap();
    let determinant = prime_power(ring, valuations.iter().sum())
        .mul(&unit)
        .unwrap();
    valuations.retain(|&valuation| valuation < precision);
    let matrix = left.mul(&diagonal).unwrap().mul(&right).unwrap();
    Planted {
        matrix,
        left,
        valuations,
        determinant,
    }
}

/// Runs `property` on seeded matrices over each sample ring, with sides from 0 to 6.
fn for_all(square: bool, property: impl Fn(&Planted, &mut RandomStream)) {
    for ring in all_rings() {
        for_seeds(12, |stream| {
            let rows = below(7, stream);
            let columns = if square { rows } else { below(7, stream) };
            property(&plant(&ring, rows, columns, stream), stream);
        });
    }
}

fn check_smith_form(planted: &Planted) {
    let (a, smith) = (&planted.matrix, planted.matrix.smith_form().unwrap());
    assert_eq!(smith.valuations(), planted.valuations);
    assert_eq!(
        &smith.left().mul(a).unwrap().mul(smith.right()).unwrap(),
        smith.diagonal()
    );
    assert!(smith.left().determinant().unwrap().is_unit());
    assert!(smith.right().determinant().unwrap().is_unit());
    for (i, &valuation) in planted.valuations.iter().enumerate() {
        assert_eq!(
            smith.diagonal().get(i, i).unwrap(),
            prime_power(a.ring(), valuation)
        );
    }
    let non_zero = smith
        .diagonal()
        .entries()
        .iter()
        .filter(|entry| !entry.is_zero());
    assert_eq!(non_zero.count(), planted.valuations.len());
    let units = planted
        .valuations
        .iter()
        .filter(|&&valuation| valuation == 0);
    assert_eq!(a.mccoy_rank(), units.count());
}

#[test]
fn the_smith_form_is_the_planted_one() {
    for_all(false, |planted, _| check_smith_form(planted));
}

#[test]
fn a_matrix_large_enough_for_threads_has_the_planted_form() {
    let ring = "GR(2^128,48)".parse().unwrap();
    check_smith_form(&plant(&ring, 13, 15, &mut RandomStream::new("large", 1, 0)));
}

#[test]
fn products_are_sums_of_products_of_entries() {
    for_all(false, |Planted { matrix: a, .. }, stream| {
        let b = random(a.ring(), a.columns(), stream.below(4) as usize, stream);
        let product = a.mul(&b).unwrap();
        for j in 0..b.columns() {
            let column = b.column(j).unwrap();
            assert_eq!(a.mul_vector(&column).ok(), product.column(j));
            for i in 0..a.rows() {
                let term = |at| a.get(i, at).unwrap().mul(&b.get(at, j).unwrap()).unwrap();
                let sum =
                    (0..a.columns()).fold(a.ring().zero(), |sum, at| sum.add(&term(at)).unwrap());
                assert_eq!(product.get(i, j), Some(sum));
            }
        }
        assert_eq!(
            b.transpose().mul(&a.transpose()).unwrap(),
            product.transpose()
        );
        let minus_a = a.scale(&a.ring().one().neg()).unwrap();
        assert_eq!(a.sub(&minus_a), a.add(a));
    });
}

#[test]
fn the_determinant_is_the_planted_one_and_decides_the_inverse() {
    for_all(true, |planted, _| {
        let (a, left) = (&planted.matrix, &planted.left);
        assert_eq!(a.determinant().unwrap(), planted.determinant);
        let identity = Matrix::identity(a.ring(), a.rows());
        assert_eq!(left.inverse().unwrap().mul(left), identity);
        match planted.determinant.is_unit() {
            true => assert_eq!(a.inverse().unwrap().mul(a), identity),
            false => assert_eq!(a.inverse(), Err(Error::Singular)),
        }
    });
}

#[test]
fn the_kernel_is_sent_to_zero_and_has_the_size_that_the_form_demands() {
    for_all(
        false,
        |Planted {
             matrix: a,
             valuations,
             ..
         },
         _| {
            let kernel = a.kernel().unwrap();
            assert!(
                a.mul(&kernel.generators().transpose())
                    .unwrap()
                    .entries()
                    .is_zero()
            );
            let torsion = valuations
                .iter()
                .rev()
                .filter(|&&v| v > 0)
                .map(|v| a.ring().precision() - v);
            let expected =
                Vec::from_iter((valuations.len()..a.columns()).map(|_| 0).chain(torsion));
            assert_eq!(kernel.valuations(), expected);
            assert_eq!(kernel.generators().row_span(), kernel);

            let entries = a.entries().buf().clone();
            let unit = unit_kernel_vector(arithmetic(a.ring()), entries, a.rows(), a.columns());
            assert_eq!(unit.is_some(), valuations.len() < a.columns());
            if let Some(unit) = unit.map(|unit| Vector::wrap(a.ring(), unit)) {
                assert_eq!(unit.valuation(), 0);
                assert!(a.mul_vector(&unit).unwrap().is_zero());
            }
        },
    );
}

#[test]
fn images_are_solved_and_targets_one_digit_off_are_not() {
    for_all(
        false,
        |Planted {
             matrix: a,
             left,
             valuations,
             ..
         },
         stream| {
            let x = Vector::random(a.ring(), a.columns(), stream);
            let b = a.mul_vector(&x).unwrap();
            let solutions = a.solve(&b).unwrap().unwrap();
            assert!(solutions.contains(&x).unwrap());
            assert!(
                solutions
                    .iter()
                    .take(3)
                    .all(|x| a.mul_vector(&x).unwrap() == b)
            );
            for i in 0..a.rows() {
                let valuation = valuations.get(i).copied().unwrap_or(a.ring().precision());
                let Some(below) = valuation.checked_sub(1) else {
                    continue;
                };
                let off = left
                    .column(i)
                    .unwrap()
                    .scale(&prime_power(a.ring(), below))
                    .unwrap();
                assert!(a.solve(&b.add(&off).unwrap()).unwrap().is_none());
            }
        },
    );
}

#[test]
fn the_rows_lie_in_a_free_module_with_as_few_generators() {
    for_all(
        false,
        |Planted {
             matrix: a,
             left,
             valuations,
             ..
         },
         _| {
            let (span, hull) = (a.row_span(), a.row_span().free_hull());
            assert_eq!(span.valuations(), valuations);
            assert_eq!(span.generator_count(), valuations.len());
            assert_eq!(hull.generators().mccoy_rank(), valuations.len());
            assert!(hull.is_free());
            assert_eq!(span.is_free(), span == hull);
            assert_eq!(left.mul(a).unwrap().row_span(), span);
            for row in (0..a.rows()).map(|i| a.row(i).unwrap()) {
                assert!(span.contains(&row).unwrap() && hull.contains(&row).unwrap());
            }
        },
    );
}

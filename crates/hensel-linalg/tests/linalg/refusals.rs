use hensel_linalg::{Error, GaloisRing, Matrix, Vector};

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

#[test]
fn shapes_that_do_not_fit_are_refused() {
    let ring = ring("Z/8");
    let (mut wide, five) = (Matrix::zeros(&ring, 2, 3).unwrap(), Vector::zeros(&ring, 5));
    let faults = [
        Matrix::new(2, 3, five.clone()).err(),
        Matrix::from_rows(&ring, 3, std::slice::from_ref(&five)).err(),
        wide.add(&wide.transpose()).err(),
        wide.mul(&wide).err(),
        wide.mul_vector(&five).err(),
        wide.solve(&five).err(),
        wide.row_span().contains(&five).err(),
        wide.determinant().err(),
        wide.inverse().err(),
        wide.set(0, 3, &ring.one()).err(),
    ];
    for fault in faults {
        assert!(matches!(fault, Some(Error::Shape(_))), "{fault:?}");
    }
    assert_eq!(
        (wide.get(0, 3), wide.row(2), wide.column(usize::MAX)),
        (None, None, None)
    );
}

#[test]
fn mixed_rings_are_refused() {
    let (mut a, other) = (Matrix::identity(&ring("Z/8"), 2).unwrap(), ring("Z/16"));
    let (b, vector) = (
        Matrix::identity(&other, 2).unwrap(),
        Vector::zeros(&other, 2),
    );
    let faults = [
        a.sub(&b).err(),
        a.mul(&b).err(),
        a.scale(&other.one()).err(),
        a.mul_vector(&vector).err(),
        a.solve(&vector).err(),
        a.set(0, 0, &other.one()).err(),
    ];
    for fault in faults {
        assert!(matches!(fault, Some(Error::Ring(_))), "{fault:?}");
    }
}

#[test]
fn results_beyond_the_limits_are_refused() {
    let ring = ring("Z/2^64");
    let row = Matrix::zeros(&ring, 1, 100_000).unwrap();
    let faults = [
        Matrix::zeros(&ring, usize::MAX, usize::MAX).err(),
        Matrix::zeros(&ring, usize::MAX, 0).err(),
        Matrix::identity(&ring, 100_000).err(),
        row.transpose().mul(&row).err(),
        row.kernel().err(),
        row.smith_form().err(),
    ];
    for fault in faults {
        assert!(matches!(fault, Some(Error::Limit(_))), "{fault:?}");
    }
}

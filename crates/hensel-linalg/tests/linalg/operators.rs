use hensel_linalg::{GaloisRing, Matrix, Vector};

#[test]
fn operators_take_values_and_references() {
    let ring: GaloisRing = "Z/8".parse().unwrap();
    let vector = |entries: &[u64]| Vector::from_u64s(&ring, entries).unwrap();
    let a = Matrix::new(2, 2, vector(&[1, 2, 3, 4])).unwrap();
    let three = ring.element(&[3]).unwrap();
    assert_eq!((&a * &a).to_string(), "[[7, 2], [7, 6]]");
    assert_eq!(&a * vector(&[1, 1]), vector(&[3, 7]));
    assert_eq!(&three * &a - &a, &a + &a);
    assert_eq!(-&a + a, Matrix::zeros(&ring, 2, 2).unwrap());
}

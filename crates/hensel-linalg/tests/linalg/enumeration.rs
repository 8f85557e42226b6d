use crate::planted::plant;
use hensel_linalg::{GaloisRing, Matrix, Vector};
use hensel_ring::RandomStream;
use std::collections::HashSet;

fn all_vectors(ring: &GaloisRing, len: usize) -> Vec<Vector> {
    let (base, places) = (ring.max_coefficient() + 1, (len * ring.degree()) as u32);
    let vector = |number: u128| {
        let digits = (0..places).map(|place| number / base.pow(place) % base);
        Vector::from_coefficients(ring, &Vec::from_iter(digits)).unwrap()
    };
    (0..base.pow(places)).map(vector).collect()
}

#[test]
fn solutions_and_spans_equal_enumeration() {
    for (name, size) in [
        ("Z/8", 3),
        ("Z/9", 3),
        ("GR(4,2)", 2),
        ("GF(4)", 3),
        ("Z/27", 2),
    ] {
        let ring: GaloisRing = name.parse().unwrap();
        let vectors = all_vectors(&ring, size);
        for seed in 0..20 {
            let stream = &mut RandomStream::new(name, seed, 0);
            let a = plant(&ring, size, size, stream).matrix;
            let images = Vec::from_iter(vectors.iter().map(|x| a.mul_vector(x).unwrap()));
            let span = a.transpose().row_span();
            for targets in [&vectors, &images] {
                let b = &targets[stream.below(targets.len() as u64) as usize];
                let pairs = vectors.iter().zip(&images).filter(|&(_, image)| image == b);
                let expected: HashSet<&Vector> = pairs.map(|(x, _)| x).collect();
                let found = Vec::from_iter(a.solve(b).unwrap().iter().flatten());
                assert_eq!(found.len(), expected.len(), "{a:?}·x = {b:?}");
                assert_eq!(HashSet::from_iter(&found), expected);
                assert_eq!(span.contains(b).unwrap(), !expected.is_empty());
            }
        }
    }
}

#[test]
fn modules_of_one_size_can_differ() {
    let ring: GaloisRing = "Z/4".parse().unwrap();
    let span = |row: &[u64]| {
        let entries = Vector::from_u64s(&ring, row).unwrap();
        Matrix::new(1, row.len(), entries).unwrap().row_span()
    };
    assert_eq!(span(&[1, 2]), span(&[3, 2]));
    assert_ne!(span(&[1, 2]), span(&[1, 0]));
    assert_ne!(span(&[1, 0]), span(&[1]));
}

#[test]
fn members_of_a_vast_coset_come_lazily() {
    let ring: GaloisRing = "GR(2^128,4)".parse().unwrap();
    let zero = Matrix::zeros(&ring, 1, 3).unwrap();
    let everything = zero.solve(&Vector::zeros(&ring, 1)).unwrap().unwrap();
    assert_eq!(
        everything.iter().take(100).collect::<HashSet<_>>().len(),
        100
    );
}

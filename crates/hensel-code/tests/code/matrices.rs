//! The generator and parity-check matrices against encoding and syndromes.

use hensel_code::{Code, Error, GaloisRing, Points, RandomStream, Vector, Word};

#[test]
fn the_matrices_encode_and_check() {
    let stream = &mut RandomStream::new("matrices", 0, 0);
    for name in ["GF(2^4)", "GR(2^64,4)", "GR(3^4,3)", "Z/13^5"] {
        let ring: GaloisRing = name.parse().unwrap();
        let units = Code::builder(&ring, 12, 1)
            .points(Points::Parties)
            .build()
            .unwrap()
            .points()
            .neg();
        for k in [1, 5, 12] {
            let plain = Code::builder(&ring, 12, k).fold(3);
            let generalized = Code::builder(&ring, 12, k)
                .points(Points::Parties)
                .multipliers(units.clone());
            for code in [plain, generalized].map(|builder| builder.build().unwrap()) {
                let (g, h) = (
                    code.generator_matrix().unwrap(),
                    code.parity_check_matrix().unwrap(),
                );
                assert_eq!((g.mccoy_rank(), h.mccoy_rank()), (k, 12 - k));
                assert_eq!(h.kernel().unwrap(), g.row_span());
                let (message, word) = (
                    Vector::random(&ring, k, stream),
                    Vector::random(&ring, 12, stream),
                );
                assert_eq!(
                    &g.transpose().mul_vector(&message).unwrap(),
                    code.encode(&message).unwrap().symbols()
                );
                assert_eq!(
                    h.mul_vector(&word).unwrap(),
                    code.syndromes(&Word::new(word)).unwrap()
                );
            }
        }
    }
}

/// The triangular matrix of products of differences has the rows of a generator matrix. As a
/// parity check it would reject the codeword of the message 1, even where n − k = k.
#[test]
fn the_triangular_matrix_of_differences_generates_the_code_and_does_not_check_it() {
    let code = Code::builder(&"Z/25".parse().unwrap(), 4, 2)
        .points(Points::Parties)
        .build()
        .unwrap();
    let rows = Vector::from_u64s(code.ring(), &[1, 1, 1, 1, 0, 1, 2, 3]).unwrap();
    let triangular = hensel_code::Matrix::new(2, 4, rows).unwrap();
    assert_eq!(
        triangular.row_span(),
        code.generator_matrix().unwrap().row_span()
    );
    let ones = Vector::from_u64s(code.ring(), &[1; 4]).unwrap();
    assert!(!triangular.mul_vector(&ones).unwrap().is_zero());
    assert!(
        code.parity_check_matrix()
            .unwrap()
            .mul_vector(&ones)
            .unwrap()
            .is_zero()
    );
}

#[test]
fn a_huge_matrix_is_refused() {
    let code = Code::new(&"GF(2013265921)".parse().unwrap(), 1 << 20, 1 << 19).unwrap();
    assert!(matches!(
        code.generator_matrix(),
        Err(Error::TooCostly { .. })
    ));
    assert!(matches!(
        code.parity_check_matrix(),
        Err(Error::TooCostly { .. })
    ));
}

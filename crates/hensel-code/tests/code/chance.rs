use hensel_code::plan::Evidence;
use hensel_code::{Code, GaloisRing, Reach, Vector};
use hensel_ring::internal::Wraps;

/// The formula term by term, where nothing overflows.
fn by_terms(size: f64, reach: Reach, words: i32, radius: usize) -> f64 {
    let (n, fold) = (reach.blocks(), reach.fold() as i32);
    let q = size.powi(words * fold);
    let binomial = |i: usize| {
        (0..i)
            .map(|j| (n - j) as f64 / (j + 1) as f64)
            .product::<f64>()
    };
    let ball: f64 = (0..=radius)
        .map(|i| binomial(i) * (q - 1.0).powi(i as i32))
        .sum();
    (ball / q.powf(n as f64 - reach.dimension() as f64 / f64::from(fold))).min(1.0)
}

#[test]
fn chance_is_the_volume_of_the_ball_over_the_cosets() {
    for (name, size) in [("GF(2)", 2.0), ("GF(13)", 13.0), ("GR(4,2)", 16.0)] {
        let ring: GaloisRing = name.parse().unwrap();
        for (blocks, fold, k, words) in [(12, 1, 3, 1), (12, 1, 11, 2), (10, 3, 7, 2)] {
            let reach = Reach::new(blocks, fold, k).unwrap();
            for radius in 0..=blocks {
                let expected = by_terms(size, reach, words, radius);
                let chance = reach.chance(&ring, words as usize, radius);
                assert!(
                    (chance / expected - 1.0).abs() < 1e-9,
                    "{chance} {expected}"
                );
            }
        }
    }
}

#[test]
fn a_tiny_chance_stays_a_bound() {
    let reach = Reach::new(4000, 1, 1000).unwrap();
    let ring = "GR(2^128,12)".parse().unwrap();
    assert_eq!(reach.chance(&ring, 1_000_000, 2999), f64::MIN_POSITIVE);
    assert_eq!(reach.chance(&ring, 1_000_000, 3000), 1.0);
}

#[test]
fn joint_chance_counts_evidence_and_not_words() {
    let ring: GaloisRing = "Z/11^2".parse().unwrap();
    let code = Code::new(&ring, 10, 3).unwrap();
    let reach = code.reach_on(10).unwrap();
    let check = |syndromes: &[[u64; 2]], radius, size: f64| {
        let row = |row: &[u64; 2]| Vector::from_u64s(&ring, row).unwrap().into_buf();
        let mut evidence = Evidence::new(&code);
        evidence.add(syndromes.iter().map(row).collect());
        let ratio = evidence.chance(&reach, 2, radius) / by_terms(size, reach, 1, radius);
        assert!((ratio - 1.0).abs() < 1e-9, "{syndromes:?} within {radius}");
    };
    check(&[[0, 0], [0, 0]], 2, 121f64.powi(2));
    check(&[[0, 0], [5, 1], [5, 1]], 1, 121.0);
    check(&[[5, 1], [10, 2], [15, 3]], 1, 121f64.powi(3));
    check(&[[5, 1], [10, 2], [15, 3]], 2, 121.0);
    check(&[[11, 0], [22, 0], [0, 11]], 2, 11f64.powi(3));
    check(&[[1, 0], [0, 11]], 2, 121f64.powi(2));
    check(&[[1, 0], [0, 11]], 3, 121.0 * 11.0);
}

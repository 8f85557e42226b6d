use hensel_code::{GaloisRing, Reach};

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

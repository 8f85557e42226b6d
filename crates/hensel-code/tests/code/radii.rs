use hensel_code::{Method, Radius, Reach};

/// The least multiplicity and Y-degree up to the given ones, by counting monomials one by one.
fn counted(
    n: usize,
    k: usize,
    symbols: usize,
    multiplicity: usize,
    y_degree: usize,
) -> Option<Method> {
    (1..=multiplicity).find_map(|r| {
        let mut monomials = 0;
        let y_degree = (0..=y_degree.min(r * symbols)).find(|j| {
            monomials += (r * symbols).saturating_sub(j * (k - 1));
            monomials > n * r * (r + 1) / 2
        })?;
        Some(Method::GuruswamiSudan {
            multiplicity: r,
            y_degree,
        })
    })
}

#[test]
fn multiplicities_equal_a_count_of_monomials() {
    for (n, k) in (2..48).flat_map(|n| (2..=n).map(move |k| (n, k))) {
        let reach = Reach::new(n, 1, k).unwrap();
        let johnson = (0..n).rfind(|e| (n - e) * (n - e) > n * (k - 1)).unwrap();
        assert_eq!((reach.max(), reach.method(johnson + 1)), (johnson, None));
        for radius in reach.unique() + 1..=johnson {
            assert_eq!(
                reach.method(radius),
                counted(n, k, n - radius, n * k, usize::MAX),
                "{n} {k} {radius}"
            );
        }
        let default = (0..n).rfind(|e| counted(n, k, n - e, 4, 32).is_some());
        assert_eq!(Some(reach.default_radius()), default, "{n} {k}");
    }
}

#[test]
fn known_radii() {
    let reach = Reach::new(255, 1, 64).unwrap();
    assert_eq!(
        (reach.unique(), reach.radius_at_multiplicity(2), reach.max()),
        (95, Some(115), 128)
    );
    assert!(matches!(
        reach.method(128),
        Some(Method::GuruswamiSudan {
            multiplicity: 127,
            ..
        })
    ));
    assert_eq!(reach.radius_at_multiplicity(usize::MAX), Some(128));
    assert_eq!(Reach::new(12, 1, 1).unwrap().resolve(Radius::Default), 11);
    // The Y-degree holds the default back at a very low rate.
    let low = Reach::new(10_000, 1, 2).unwrap();
    assert_eq!(
        Some(low.default_radius()),
        (0..10_000).rfind(|e| counted(10_000, 2, 10_000 - e, 4, 32).is_some())
    );

    let folded = Reach::new(1024, 64, 16384).unwrap();
    assert_eq!(
        folded.method(654),
        Some(Method::Folded {
            window: 8,
            degree: 4665
        })
    );
    assert_eq!((folded.johnson(), folded.capacity()), (512, 768));
}

#[test]
fn the_longest_codes_do_not_overflow() {
    for k in [2, 3, 1 << 22, (1 << 22) + 1, (1 << 24) - 9, 1 << 24] {
        let reach = Reach::new(1 << 24, 1, k).unwrap();
        assert!(reach.method(reach.max()).is_some());
        assert_eq!(reach.radius_at_multiplicity(usize::MAX), Some(reach.max()));
    }
    assert!(Reach::new(usize::MAX, usize::MAX, 1).is_err());
}

/// Lifting relies on this: it drops blocks and keeps the agreement.
#[test]
fn fewer_blocks_at_the_same_agreement_are_in_reach() {
    for (blocks, fold) in (1..20).flat_map(|blocks| (1..14).map(move |fold| (blocks, fold))) {
        for k in 1..=blocks * fold {
            let reach = Reach::new(blocks, fold, k).unwrap();
            assert!(
                reach.unique() <= reach.default_radius() && reach.default_radius() <= reach.max()
            );
            assert!(reach.max() <= reach.capacity() && reach.method(reach.max() + 1).is_none());
            let by_window = (1..=fold).filter_map(|window| reach.radius_at_window(window));
            assert_eq!(reach.max(), by_window.fold(reach.johnson(), usize::max));
            let agreement = blocks - reach.max();
            assert!((agreement..=blocks).all(|left| {
                Reach::new(left, fold, k)
                    .unwrap()
                    .method(left - agreement)
                    .is_some()
            }));
        }
    }
}

//! Fractions, steps and folds, against scanning every value.

use hensel_verify::{Folding, Fraction, Reach, bounds, least_degree, steps};

fn fraction(text: &str) -> Fraction {
    text.parse().unwrap()
}

fn small_codes() -> impl Iterator<Item = Reach> {
    let shapes = [1, 2, 5, 12, 23]
        .into_iter()
        .flat_map(|blocks| [1, 2, 3, 8, 13].map(|fold| (blocks, fold)));
    shapes.flat_map(|(blocks, fold)| {
        (1..=blocks * fold)
            .step_by(fold / 3 + 1)
            .map(move |k| Reach::new(blocks, fold, k).unwrap())
    })
}

#[test]
fn fractions_parse_exactly() {
    for text in [
        "1/4", "0.25", ".25", "25%", " 2 / 8 ", "2.5e-1", "+25E-2", "0.5/2",
    ] {
        assert_eq!(fraction(text).to_string(), "1/4", "{text}");
    }
    assert_eq!(fraction("-3.").to_string(), "-3");
    assert!(fraction("0.333333333333333333333333") < fraction("1/3"));
    let long = "1".repeat(201);
    for text in [
        "", ".", "1/0", "1/2/3", "0,25", "1_0", "--1", "1e", "1e9999", "nan", "½", "1.-2", &long,
    ] {
        assert!(text.parse::<Fraction>().is_err(), "{text}");
    }
}

#[test]
fn the_folded_bounds_take_the_least_window() {
    for reach in small_codes() {
        let blocks = reach.blocks();
        let fold = reach.fold();
        let k = reach.dimension();
        for radius in 0..=blocks {
            let within = |&b: &usize| {
                (radius * (b + 1)) * (fold - b + 1) + b * k <= b * blocks * (fold - b + 1)
            };
            let least = (1..=fold).find(within);
            assert_eq!(bounds::folded(&reach, radius), least);
            assert_eq!(
                bounds::quadratic(&reach, radius),
                least.map(|b| (b - 1).pow(2) + 1)
            );
            assert_eq!(
                bounds::module(&reach, radius, 3),
                (4..=fold).find(within).map(|b| 3 * b - 2)
            );
        }
    }
}

#[test]
fn steps_climb_to_the_largest_radius_with_the_least_effort() {
    for reach in small_codes() {
        let steps = steps(&reach);
        assert!(steps.is_sorted_by(|a, b| a.radius() < b.radius()));
        assert_eq!(steps.last().unwrap().radius(), reach.max(), "{reach:?}");
        for step in steps {
            let (at, effort): (fn(&Reach, usize) -> _, _) =
                match (step.window(), step.multiplicity()) {
                    (Some(window), None) => (Reach::radius_at_window, window),
                    (None, Some(multiplicity)) => {
                        (Reach::radius_at_multiplicity, multiplicity as usize)
                    }
                    _ => panic!("a step has one kind of effort"),
                };
            assert_eq!(
                (1..).find(|&less| at(&reach, less) >= Some(step.radius())),
                Some(effort)
            );
        }
    }
    let last = *steps(&Reach::new(255, 1, 64).unwrap()).last().unwrap();
    assert_eq!(
        (last.radius(), last.multiplicity(), last.list_bound()),
        (128, Some(127), Some(255))
    );
}

#[test]
fn the_least_fold_is_the_first_that_a_scan_finds() {
    for (rate, gap) in (1..20).flat_map(|rate| (1..20 - rate).map(move |gap| (rate, gap))) {
        // ρ_s ≥ 1 − R − ε, in twentieths and without denominators.
        let reaches = |&(m, s): &(i64, i64)| {
            s * (20 * (m - s + 1) - m * rate) >= (20 - rate - gap) * (s + 1) * (m - s + 1)
        };
        let expected = (1..)
            .flat_map(|m| (1..=m).map(move |s| (m, s)))
            .find(reaches);
        let [rate, gap] = [rate, gap].map(|count| fraction(&format!("{count}/20")));
        let found = Folding::least(&rate, &gap).unwrap();
        assert_eq!(
            Some((found.fold() as i64, found.window() as i64)),
            expected,
            "{rate} {gap}"
        );
        assert!(found.radius().to_f64() + rate.to_f64() + gap.to_f64() > 1.0 - 1e-12);
    }
}

#[test]
fn impossible_rates_and_gaps_are_refused() {
    let least = |rate, gap| Folding::least(&fraction(rate), &fraction(gap));
    for (rate, gap) in [
        ("0", "0.1"),
        ("1", "0.1"),
        ("0.5", "0"),
        ("0.5", "0.5"),
        ("0.5", "1e-5"),
        ("0.5", "1e-200"),
    ] {
        assert!(least(rate, gap).is_err(), "{rate} {gap}");
    }
    assert!(least("1/4", "0.26").unwrap().johnson_suffices());
    assert!(!least("1/4", "1/4").unwrap().johnson_suffices());
}

#[test]
fn the_least_degree_leaves_room_for_zero() {
    let degrees =
        [(2, 1), (2, 255), (2, 256), (257, 256), (257, 257)].map(|(p, n)| least_degree(p, n));
    assert_eq!(degrees, [1, 8, 9, 1, 2].map(Ok));
    assert!(
        [(1, 5), (6, 5), (2, 0), (2, usize::MAX)]
            .iter()
            .all(|&(p, n)| least_degree(p, n).is_err())
    );
}

//! The theorems on lists that were searched for, and at the edges of their hypotheses.

use crate::{claims, code, named, report, stream, vector};
use hensel_testing::plant;
use hensel_verify::{
    Code, Exhaustive, Polynomial, Reach, Vector, Word, average_radius, block_ranks, bounds,
    list_bound, plurality_word, rank_inequality, wronskian,
};
use std::collections::BTreeMap;

/// The polynomial that vanishes on these blocks, times a constant.
fn vanishing(code: &Code, blocks: &[usize], factor: u64) -> Vector {
    let on_blocks = |(at, _): &(usize, _)| blocks.contains(&(at / code.fold()));
    let points: Vec<_> = code
        .points()
        .iter()
        .enumerate()
        .filter(on_blocks)
        .map(|(_, x)| x)
        .collect();
    let monic = Polynomial::from_roots(&Vector::from_elements(code.ring(), &points).unwrap());
    monic
        .coefficients()
        .scale(&code.ring().element(&[factor.into()]).unwrap())
        .unwrap()
}

/// Every check holds on every list, and for each there is a list of three or more entries that
/// brings its smaller side within this share of the larger.
#[test]
fn searched_lists_come_close_to_every_bound() {
    let codes = [
        code("GR(4,3)", 7, 2, 1),
        code("Z/17^3", 15, 3, 1),
        code("GR(2^8,4)", 12, 1, 1),
        code("Z/97^2", 96, 9, 8),
        code("Z/101^3", 100, 21, 10),
        code("Z/241^2", 240, 25, 24),
        code("GR(2^4,7)", 120, 8, 10),
    ];
    let mut closest: BTreeMap<String, f64> = BTreeMap::new();
    for (code, seed) in codes
        .iter()
        .flat_map(|code| (0..120).map(move |seed| (code, seed)))
    {
        let erasures = usize::from(seed % 8 == 7);
        let reach = Reach::new(code.blocks() - erasures, code.fold(), code.dimension()).unwrap();
        let radius = reach.capacity().saturating_sub(seed as usize % 5);
        let word = plant(code, reach.blocks() - radius, erasures, &mut stream(seed)).word;
        let list = Exhaustive::new(code, radius)
            .unwrap()
            .decode(&word)
            .unwrap();
        assert!(list_bound(&reach, radius).is_none_or(|bound| list.len() <= bound));
        for check in report(code, &word, radius, &claims(&list)).checks() {
            assert!(check.holds(), "{check} for {code:?} with seed {seed}");
            let left = check.left().to_f64();
            let right = check.right().to_f64();
            let share = closest.entry(check.name().into()).or_default();
            if list.len() >= 3 {
                *share = share.max(left.min(right) / left.max(right));
            }
        }
    }
    let exact = [
        "errors",
        "radius",
        "distinct",
        "weight-sum",
        "tree-threshold",
        "johnson",
        "line",
        "folded",
    ];
    let near = [
        "node-weight",
        "list-weight",
        "average-radius",
        "block-ranks",
    ];
    assert!(
        exact.iter().all(|&name| closest[name] == 1.0),
        "{closest:?}"
    );
    assert!(near.iter().all(|&name| closest[name] >= 0.8), "{closest:?}");
    // These two exceed the bound L whenever that is 3 or more, and 3 of 5 is the most they allow.
    assert!(
        closest["quadratic"] >= 0.6 && closest["module"] >= 0.6,
        "{closest:?}"
    );
}

/// Constants 0, 1 and 2 at distance 4 = 2d/3: the closed ball holds three, and the open one none.
#[test]
fn the_bound_on_a_line_needs_the_open_ball() {
    let code = code("Z/49", 6, 1, 1);
    let word = Word::new(vector(&code, &[0, 0, 1, 1, 2, 2]));
    let list = Exhaustive::new(&code, 4).unwrap().decode(&word).unwrap();
    assert_eq!(
        named(&report(&code, &word, 4, &claims(&list)), "line")
            .unwrap()
            .to_string(),
        "line: 3 ≤ 3"
    );
    assert_eq!(bounds::line(&code.reach(&word).unwrap(), 3), Some(2));
}

/// Window 2 reaches 3 of 6 blocks, though ρ_2·N is less.
#[test]
fn a_window_may_reach_past_the_radius_of_its_list_bound() {
    let reach = Reach::new(6, 4, 5).unwrap();
    assert_eq!(reach.radius_at_window(2), Some(3));
    assert_eq!(
        bounds::folded_radius(&reach, 2).unwrap().to_string(),
        "26/9"
    );
    assert_eq!(bounds::folded(&reach, 3), None);
}

/// For three codewords of an unfolded code, Lk/(m − L + 1) would divide by zero, and for four be negative.
#[test]
fn the_tree_bounds_need_a_list_no_longer_than_the_fold_allows() {
    let code = code("Z/49", 6, 1, 1);
    let word = Word::new(vector(&code, &[0, 0, 7, 1, 8, 8]));
    let list = Exhaustive::new(&code, 5).unwrap().decode(&word).unwrap();
    let report = report(&code, &word, 5, &claims(&list));
    assert!(list.len() == 4 && report.is_valid());
    for name in ["list-weight", "tree-threshold", "average-radius"] {
        assert_eq!(named(&report, name), None);
    }
    assert_eq!(
        report
            .checks()
            .iter()
            .filter(|check| check.name() == "node-weight")
            .count(),
        3
    );
}

#[test]
fn the_tree_has_the_classes_and_weights_of_its_definition() {
    let code = code("Z/13^4", 12, 4, 3);
    let messages = [
        vector(&code, &[]),
        vanishing(&code, &[0], 169),
        vanishing(&code, &[1], 1),
    ];
    let word = plurality_word(&code, &messages).unwrap();
    assert!(word.symbols().is_zero());
    let claim = |message: &Vector| {
        let errors = code
            .differences(&code.encode(message).unwrap(), &word)
            .unwrap();
        hensel_verify::Claim::new(message.clone(), errors)
    };
    let report = report(&code, &word, 3, &messages.each_ref().map(claim));
    let drawing = [
        "mod p^0: [0, 1, 2], weight 1",
        "├─ mod p^2: [0, 1], weight 1",
        "│  ├─ entry 0",
        "│  └─ entry 1",
        "└─ entry 2",
    ];
    assert_eq!(report.tree().unwrap().to_string(), drawing.join("\n"));
    assert_eq!(report.tree().unwrap().children()[1].level(), 4);
    let shown = |name| named(&report, name).unwrap().to_string();
    assert_eq!(shown("weight-sum"), "weight-sum: 2 = 2");
    assert_eq!(shown("node-weight"), "node-weight: 1 < 4/3");
    assert_eq!(shown("tree-threshold"), "tree-threshold: 2/3 ≤ 1");
    assert_eq!(shown("list-weight"), "list-weight: 2 < 4");
    assert_eq!(shown("average-radius"), "average-radius: 2 > 4/3");
    assert_eq!(
        average_radius(&code, &messages).unwrap().as_ref(),
        named(&report, "average-radius")
    );
}

#[test]
fn the_wronskian_vanishes_exactly_for_dependent_messages() {
    let code = code("Z/13^2", 12, 4, 3);
    let of = |messages: &[&[u64]]| {
        let messages: Vec<_> = messages.iter().map(|f| vector(&code, f)).collect();
        wronskian(&code, &messages)
            .unwrap()
            .coefficients()
            .coefficients()
    };
    // With γ ≡ 2, monomials give Vandermonde determinants of 1, 2 and 4.
    assert_eq!(of(&[&[1], &[0, 1]]), [0, 1]);
    assert_eq!(of(&[&[0, 1], &[1]]), [0, 12]);
    assert_eq!(of(&[&[1], &[5, 1], &[7, 3, 1]]), [0, 0, 0, 6]);
    assert_eq!(of(&[&[1, 2], &[1, 15, 13]]), []);
    assert_eq!(of(&[&[1, 2], &[0, 0, 1], &[2, 4, 3]]), []);
}

#[test]
fn lost_rank_shows_as_roots_of_the_wronskian() {
    let code = code("Z/61^2", 60, 13, 6);
    let basis = [vanishing(&code, &[0, 1], 1), vanishing(&code, &[0, 2], 5)];
    assert_eq!(
        block_ranks(&code, &basis).unwrap(),
        [0, 1, 1, 2, 2, 2, 2, 2, 2, 2]
    );
    let check = rank_inequality(&code, &basis).unwrap().unwrap();
    assert_eq!(check.to_string(), "block-ranks: 4 ≤ 26/5");
    let factors = wronskian(&code, &basis).unwrap().residue_factors().unwrap();
    let points = code.points().reduce(&code.ring().residue_field()).unwrap();
    for (block, lost) in [(0, 2), (1, 1), (2, 1)] {
        for point in points.iter().skip(6 * block).take(5) {
            let factor = factors
                .iter()
                .find(|(factor, _)| factor.evaluate(&point).unwrap().is_zero());
            assert!(factor.unwrap().1 >= lost);
        }
    }
}

use crate::instances::{code, degenerate_module, member, mixed_word};
use hensel_prune::{AffineModule, Code, Pruned, Pruner, Vector, Word};
use hensel_testing::sample_rings;
use hensel_testing::{below, for_seeds};
use hensel_testing::{brute_force, plant};
use std::cell::Cell;
use std::collections::BTreeSet;

fn all_members(module: &AffineModule) -> impl Iterator<Item = Vector> {
    let ring = module.ring();
    let base = ring.max_coefficient() + 1;
    let places = (module.rank() * ring.degree()) as u32;
    (0..base.pow(places)).map(move |number| {
        let digits = Vec::from_iter((0..places).map(|place| number / base.pow(place) % base));
        member(module, &Vector::from_coefficients(ring, &digits).unwrap())
    })
}

fn layer_sizes(pruned: &Pruned) -> Vec<usize> {
    (1..)
        .map_while(|precision| pruned.candidates(precision))
        .map(|layer| layer.len())
        .collect()
}

#[test]
fn every_layer_equals_enumeration_at_every_radius() {
    let longest = Cell::new(0);
    for (code, rank) in [
        (code("GF(11)", 10, 1, 5), 3),
        (code("GF(16)", 7, 2, 6), 2),
        (code("GR(4,3)", 7, 1, 3), 2),
        (code("Z/343", 6, 1, 3), 1),
        (code("GR(4,4)", 5, 3, 7), 1),
        (code("Z/49", 6, 1, 2), 0),
    ] {
        for_seeds(8, |stream| {
            let module = degenerate_module(&code, rank, stream);
            let word = mixed_word(&code, &module, stream);
            let gap = |message: Vector| {
                let gap = code
                    .encode(&message)
                    .unwrap()
                    .symbols()
                    .sub(word.symbols())
                    .unwrap();
                (message, gap)
            };
            let gaps = Vec::from_iter(all_members(&module).map(gap));
            for precision in 1..=code.ring().precision() {
                let quotient = code.ring().quotient(precision).unwrap();
                let erased = |block| word.erasures().iter().any(|at| at / code.fold() == block);
                let measure = |(message, gap): &(Vector, Vector)| {
                    let gap = gap.reduce(&quotient).unwrap().coefficients();
                    let blocks = gap.chunks(code.fold() * quotient.degree()).enumerate();
                    let wrong =
                        blocks.filter(|(i, gap)| !erased(*i) && gap.iter().any(|&c| c != 0));
                    (
                        message.reduce(&quotient).unwrap().coefficients(),
                        wrong.count(),
                    )
                };
                let measured = BTreeSet::from_iter(gaps.iter().map(measure));
                for radius in 0..code.reach(&word).unwrap().distance() {
                    let pruned = Pruner::new(&code).prune(&module, &word, radius).unwrap();
                    let close = measured.iter().filter(|(_, errors)| *errors <= radius);
                    let found = pruned.candidates(precision).unwrap();
                    assert_eq!(
                        Vec::from_iter(found.iter().map(Vector::coefficients)),
                        Vec::from_iter(close.map(|(message, _)| message.clone()))
                    );
                    longest.set(longest.get().max(found.len()));
                }
            }
        });
    }
    assert!(longest.get() >= 5, "the words were too easy");
}

/// Compares with interpolation through every choice of blocks, and gives the longest list.
fn compare_with_brute_force(code: &Code, module: &AffineModule, word: &Word) -> usize {
    let widest = code.reach(word).unwrap().capacity();
    let all = brute_force(code, word, widest);
    let inside = all
        .entries()
        .iter()
        .filter(|entry| module.contains(entry.message()).unwrap());
    let inside = Vec::from_iter(inside.cloned());
    for radius in 0..=widest {
        let pruned = Pruner::new(code).prune(module, word, radius).unwrap();
        let count = inside.partition_point(|entry| entry.errors().len() <= radius);
        assert_eq!(
            pruned.list().entries(),
            &inside[..count],
            "{code:?} at {radius}"
        );
        let sizes = layer_sizes(&pruned);
        assert_eq!(
            pruned.field_calls(),
            1 + sizes.iter().rev().skip(1).sum::<usize>()
        );
    }
    inside.len()
}

#[test]
fn deep_modules_equal_brute_force() {
    let longest = Cell::new(0);
    for code in [
        code("GF(13)", 10, 1, 6),
        code("GF(2^8)", 12, 2, 8),
        code("GF(257)", 12, 3, 11),
        code("GR(8,5)", 9, 2, 7),
    ] {
        for_seeds(20, |stream| {
            let module = degenerate_module(&code, 3 + below(4, stream), stream);
            let word = mixed_word(&code, &module, stream);
            longest.set(
                longest
                    .get()
                    .max(compare_with_brute_force(&code, &module, &word)),
            );
        });
    }
    assert!(longest.get() >= 50, "the words were too easy");
}

#[test]
fn every_representation_and_multipliers_equal_brute_force() {
    for ring in sample_rings().filter(|ring| ring.degree() < 70 && ring.precision() < 70) {
        for_seeds(1, |stream| {
            let draws = (0..).map(|_| Vector::random(&ring, 1, stream).get(0).unwrap());
            let units = Vec::from_iter(draws.filter(|element| element.is_unit()).take(14));
            let multipliers = Vector::from_elements(&ring, &units).unwrap();
            // The smallest residue fields have too few points.
            if let Ok(code) = Code::builder(&ring, 14, 5)
                .fold(2)
                .multipliers(multipliers)
                .build()
            {
                let module = degenerate_module(&code, 3, stream);
                compare_with_brute_force(&code, &module, &mixed_word(&code, &module, stream));
            }
        });
    }
}

#[test]
fn field_calls_stay_within_the_bound_of_the_paper() {
    let blocks = 24;
    let fold = 20;
    let k = 41;
    let window = 4;
    let code = code("GR(2^8,9)", blocks, fold, k);
    // ρ_s·N = s/(s + 1)·(N − k/(m − s + 1)).
    let radius = window * (blocks * (fold - window + 1) - k) / ((window + 1) * (fold - window + 1));
    let most = Cell::new(0);
    for_seeds(30, |stream| {
        let planted = plant(&code, blocks - radius, 0, stream);
        let differences = planted
            .messages
            .iter()
            .map(|f| f.sub(&planted.messages[0]).unwrap());
        let rows = hensel_linalg::Matrix::from_rows(code.ring(), k, &Vec::from_iter(differences));
        let hull = rows.unwrap().row_span().free_hull().generators();
        let basis = (0..hull.rows()).map(|row| hull.row(row).unwrap()).collect();
        let module = AffineModule::new(planted.messages[0].clone(), basis).unwrap();
        let pruned = Pruner::new(&code)
            .prune(&module, &planted.word, radius)
            .unwrap();
        for message in &planted.messages {
            let errors = code
                .differences(&code.encode(message).unwrap(), &planted.word)
                .unwrap();
            let listed = pruned
                .list()
                .entries()
                .iter()
                .any(|entry| entry.message() == message);
            assert_eq!(listed, errors.len() <= radius);
        }
        assert!(pruned.field_calls() <= 1 + 7 * window);
        most.set(most.get().max(pruned.field_calls()));
    });
    assert!(
        most.get() > 7 * (window - 1),
        "the words were too easy: {most:?}"
    );
}

//! Planted codewords at radii that only folding reaches. k is no multiple of the fold.

use crate::words::{below, code, decode, for_seeds, neighbour, patchwork};
use hensel_frs::direct::{Equation, Pruner};
use hensel_frs::{Code, Limits, RandomStream, Reach, Vector, Word};
use std::collections::HashSet;

const BLOCKS: usize = 20;
const FOLD: usize = 16;
const DIMENSION: usize = 37;
/// The most blocks that two codewords share.
const OVERLAP: usize = 2;
const AGREEMENT: usize = 6;

type Parts = Vec<(Vector, Vec<usize>)>;

fn for_all_codes(property: impl Fn(&Code, Vec<usize>, &mut RandomStream)) {
    for ring in ["GF(2^9)", "GF(65537)", "GR(2^16,9)", "Z/331^4", "GR(7^3,3)"] {
        let code = code(ring, BLOCKS, FOLD, DIMENSION);
        for_seeds(2, |stream| {
            let mut order = Vec::from_iter(0..BLOCKS);
            (1..BLOCKS).for_each(|last| order.swap(last, below(last + 1, stream)));
            property(&code, order, stream);
        });
    }
}

fn random(code: &Code, stream: &mut RandomStream) -> Vector {
    Vector::random(code.ring(), DIMENSION, stream)
}

/// Decodes the patchwork, expects exactly the messages that have enough blocks, and gives the word.
fn check(code: &Code, parts: &Parts, erased: &[usize], stream: &mut RandomStream) -> Word {
    let word = patchwork(code, parts, erased, stream);
    let alive = BLOCKS - erased.len();
    let radius = alive - AGREEMENT;
    assert!(radius > Reach::new(alive, FOLD, DIMENSION).unwrap().johnson());
    let expected = parts.iter().filter_map(|(message, blocks)| {
        let errors = (0..BLOCKS).filter(|block| !blocks.contains(block) && !erased.contains(block));
        Some((message, Vec::from_iter(errors))).filter(|(_, errors)| errors.len() <= radius)
    });
    let list = decode(code, &word, radius);
    let found = list
        .entries()
        .iter()
        .map(|entry| (entry.message(), entry.errors().to_vec()));
    assert_eq!(
        HashSet::<_>::from_iter(found),
        HashSet::from_iter(expected.clone())
    );
    assert_eq!(list.len(), expected.count());
    word
}

/// Four messages that share as many blocks as they can, with these valuations of their differences.
fn sunflower(
    code: &Code,
    order: &[usize],
    valuations: [u32; 3],
    stream: &mut RandomStream,
) -> Parts {
    let ((heart, petals), mut messages) = (order.split_at(OVERLAP), vec![random(code, stream)]);
    for (index, valuation) in valuations.into_iter().enumerate() {
        messages.push(neighbour(code, &messages[index], heart, valuation, stream));
    }
    let blocks = petals
        .chunks(AGREEMENT - OVERLAP)
        .map(|petal| [heart, petal].concat());
    messages.into_iter().zip(blocks).collect()
}

#[test]
fn three_unrelated_codewords_are_all_found() {
    for_all_codes(|code, order, stream| {
        let parts = order
            .chunks_exact(AGREEMENT)
            .map(|blocks| (random(code, stream), blocks.to_vec()));
        let parts: Parts = parts.collect();
        assert_eq!(parts.len(), 3);
        check(code, &parts, &[], stream);
    });
}

#[test]
fn four_codewords_congruent_modulo_powers_of_p_are_all_found() {
    for_all_codes(|code, order, stream| {
        let precision = code.ring().precision();
        let mixed = [(); 3].map(|()| below(precision as usize, stream) as u32);
        for valuations in [[0; 3], [precision - 1; 3], mixed] {
            let word = check(
                code,
                &sunflower(code, &order, valuations, stream),
                &[],
                stream,
            );
            let radius = BLOCKS - AGREEMENT;
            let q = Equation::interpolate(code, &word, radius, Limits::default()).unwrap();
            let pruned = Pruner::new(code)
                .prune(&q.module().unwrap().unwrap(), &word, radius)
                .unwrap();
            assert_eq!(pruned.list().len(), 4);
            assert!(pruned.field_calls() <= 1 + (precision as usize - 1) * q.window());
        }
    });
}

#[test]
fn a_codeword_is_found_that_agrees_only_where_the_space_loses_rank() {
    for_all_codes(|code, order, stream| {
        // On each of its blocks another close codeword agrees too, so none of them pins it.
        let (hidden, (own, others)) = (random(code, stream), order.split_at(AGREEMENT));
        let mut parts = vec![(hidden.clone(), own.to_vec())];
        for (shared, rest) in own.chunks(OVERLAP).zip(others.chunks(AGREEMENT - OVERLAP)) {
            parts.push((
                neighbour(code, &hidden, shared, 0, stream),
                [shared, rest].concat(),
            ));
        }
        check(code, &parts, &[], stream);
    });
}

#[test]
fn one_error_too_many_drops_only_that_codeword() {
    for_all_codes(|code, order, stream| {
        let last_digit = code.ring().precision() - 1;
        let mut parts = sunflower(code, &order, [0, last_digit, 0], stream);
        let loser = &mut parts[below(4, stream)];
        // The block that it loses is still right in every digit but the last.
        let decoy = (
            neighbour(code, &loser.0, &[], last_digit, stream),
            loser.1.split_off(AGREEMENT - 1),
        );
        parts.push(decoy);
        check(code, &parts, &[], stream);
    });
}

#[test]
fn erased_blocks_count_neither_as_errors_nor_as_agreement() {
    for_all_codes(|code, order, stream| {
        let parts = sunflower(code, &order, [0, code.ring().precision() / 2, 0], stream);
        check(code, &parts, &order[BLOCKS - 2..], stream);
        check(code, &parts, &order[BLOCKS - 3..], stream);
    });
}

#[test]
fn noise_has_an_empty_list() {
    for_all_codes(|code, _, stream| drop(check(code, &Vec::new(), &[], stream)));
}

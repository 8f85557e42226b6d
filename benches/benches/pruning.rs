//! Pruning the hardest spaces that we know how to build, over GF(2^16) with fold 64 and rate 1/4.

#[path = "../../crates/hensel-prune/tests/prune/spaces.rs"]
mod spaces;

use criterion::{Criterion, SamplingMode};
use hensel_code::{Code, RandomStream};
use spaces::{Space, along_axes, corner, in_general_position, prune, space};
use std::cell::LazyCell;
use std::time::Duration;

const FOLD: usize = 64;

fn code(blocks: usize) -> Code {
    let ring = "GF(2^16)".parse().expect("a field");
    let builder = Code::builder(&ring, blocks * FOLD, blocks * FOLD / 4);
    builder.fold(FOLD).build().expect("a code")
}

/// Of several words on one space, the one whose search enters most subspaces.
fn hardest(code: &Code, words: impl Iterator<Item = Space>) -> Space {
    words
        .max_by_key(|word| prune(code, word).1)
        .expect("there are words")
}

/// Axis-parallel cuts, and words made from the corners of a cube.
fn cube(code: &Code, rank: usize, agreement: Option<usize>, stream: &mut RandomStream) -> Space {
    let directions = along_axes(code, rank, code.blocks(), stream);
    let word = |varying| {
        let mut word = space(code, directions.clone(), || {
            corner(code, rank, varying, stream)
        });
        word.goal.agreement = agreement.unwrap_or(word.goal.agreement);
        word
    };
    hardest(code, (1..=rank).map(word))
}

/// Cuts in general position, and a random point for each block.
fn general(code: &Code, rank: usize, stream: &mut RandomStream) -> Space {
    let word = |loss| {
        let directions = in_general_position(code, rank, loss, stream);
        space(code, directions, || code.ops().random(rank, stream))
    };
    hardest(code, (rank.div_ceil(4)..=2 * rank / 3).map(word))
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("pruning");
    group.sampling_mode(SamplingMode::Flat);
    let families = [
        ("general", 64),
        ("cube", 64),
        ("cube", 256),
        ("cube", 1020),
        ("distance", 64),
    ];
    for (family, blocks) in families {
        for rank in [3, 7, 11, 15] {
            let code = code(blocks);
            let name = format!("{family}/{blocks}/{rank}");
            // Building a space takes longer than pruning it, so only those that are run are built.
            let space = LazyCell::new(|| {
                let stream = &mut RandomStream::new(&name, 1, 0);
                let space = match family {
                    "general" => general(&code, rank, stream),
                    "cube" => cube(&code, rank, None, stream),
                    _ => cube(&code, rank, Some(blocks / 4), stream),
                };
                let (found, subspaces) = prune(&code, &space);
                println!(
                    "{name}: {subspaces} subspaces, {} close points",
                    found.len()
                );
                space
            });
            group.bench_function(&name, |bencher| {
                let space: &Space = &space;
                bencher.iter(|| prune(&code, space));
            });
        }
    }
    group.finish();
    criterion.final_summary();
}

//! Codes, seeds and words for the other modules.

use hensel_code::plan::Positions;
use hensel_dense::multiply;
use hensel_frs::{Algorithm, Code, Decoder, List, RandomStream, Vector, Word};
use hensel_ring::internal::Wraps;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub fn code(ring: &str, blocks: usize, fold: usize, dimension: usize) -> Code {
    let builder = Code::builder(&ring.parse().unwrap(), blocks * fold, dimension);
    builder.fold(fold).build().unwrap()
}

pub fn for_seeds(cases: u32, property: impl Fn(&mut RandomStream)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let run = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
        property(&mut RandomStream::new("folded", seed, 0));
        Ok(())
    });
    run.unwrap();
}

pub fn below(bound: usize, stream: &mut RandomStream) -> usize {
    stream.below(bound as u64) as usize
}

pub fn decoder(code: &Code, algorithm: Algorithm) -> Decoder {
    Decoder::builder(code).algorithm(algorithm).build().unwrap()
}

/// The list, on which the two algorithms must agree.
pub fn decode(code: &Code, word: &Word, radius: usize) -> List {
    let [lift, direct] = [Algorithm::Lift, Algorithm::Direct].map(|algorithm| {
        decoder(code, algorithm)
            .decode_within(word, radius)
            .unwrap()
    });
    assert_eq!(lift, direct, "{code:?} at radius {radius}");
    lift
}

/// Another message, equal to this one modulo p^valuation, and equal on these blocks.
pub fn neighbour(
    code: &Code,
    message: &Vector,
    shared: &[usize],
    valuation: u32,
    stream: &mut RandomStream,
) -> Vector {
    let ops = code.ops();
    let vanishing = code
        .domain()
        .vanishing(&Positions::from(shared.to_vec()).symbols(code.fold()));
    let mut cofactor = ops.random(code.dimension() + 1 - vanishing.len(), stream);
    cofactor.set(0, &ops.one());
    let step = ops.mul(
        &ops.prime_power(valuation),
        &multiply(ops, &vanishing, &cofactor),
    );
    message.add(&Vector::wrap(code.ring(), step)).unwrap()
}

/// The word that has the codeword of each message on its blocks, and noise on the others.
pub fn patchwork(
    code: &Code,
    parts: &[(Vector, Vec<usize>)],
    erased: &[usize],
    stream: &mut RandomStream,
) -> Word {
    let mut symbols = Vector::random(code.ring(), code.length(), stream);
    for (message, blocks) in parts {
        let codeword = code.encode(message).unwrap();
        for &position in &Positions::from(blocks.to_vec()).symbols(code.fold()) {
            symbols
                .set(position, &codeword.symbols().get(position).unwrap())
                .unwrap();
        }
    }
    let erasures = Vec::from_iter(
        erased
            .iter()
            .map(|block| block * code.fold() + below(code.fold(), stream)),
    );
    Word::with_erasures(symbols, &erasures).unwrap()
}

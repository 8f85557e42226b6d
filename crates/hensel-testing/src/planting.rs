//! Hard words, and the obvious decoder, for the tests of every decoder.

use crate::seeds::shuffle;
use hensel_arith::{Arithmetic, Buf};
use hensel_code::plan::Received;
use hensel_code::{Code, List, RandomStream, Vector, Word};
use hensel_dense::multiply;
use hensel_ring::internal::{Wraps, arithmetic};

/// A random element of exactly this valuation.
fn error(ops: &Arithmetic, valuation: u32, stream: &mut RandomStream) -> Buf {
    let mut elements = std::iter::repeat_with(|| ops.random(1, stream));
    let unit = elements.find(|element| ops.valuation(element) == 0);
    ops.mul(
        &ops.prime_power(valuation),
        &unit.expect("the draws do not end"),
    )
}

/// The symbols of some blocks, in the same order.
fn positions(code: &Code, blocks: &[usize]) -> Vec<usize> {
    let symbols = |block: &usize| block * code.fold()..(block + 1) * code.fold();
    blocks.iter().flat_map(symbols).collect()
}

/// A word, and the messages that it was made from.
pub struct Planted {
    /// The word.
    pub word: Word,
    /// Each agrees with the word on about as many blocks as were asked, or only modulo a power of p.
    pub messages: Vec<Vector>,
}

/// A word that mixes several codewords, each on `agreement` blocks, or one more or less.
///
/// Each codeword shares blocks with an earlier one, and is often congruent to it modulo a power
/// of p. Some are decoys, wrong in the last digit. The other errors have every valuation.
pub fn plant(code: &Code, agreement: usize, erasures: usize, stream: &mut RandomStream) -> Planted {
    let ring = code.ring();
    let fold = code.fold();
    let k = code.dimension();
    let ops = arithmetic(ring);
    let precision = u64::from(ring.precision());
    let encode = |polynomial: &Buf| code.domain().evaluate(polynomial.span(), code.length());
    let valuation = |stream: &mut RandomStream| match stream.below(4) {
        0 => 0,
        1 => precision as u32 - 1,
        _ => stream.below(precision) as u32,
    };
    let mut free = Vec::from_iter(0..code.blocks());
    shuffle(&mut free, stream);
    let erased = positions(code, &free.split_off(free.len() - erasures));

    let mut planted: Vec<(Buf, Vec<usize>)> = vec![(ops.random(k, stream), Vec::new())];
    let mut symbols = encode(&planted[0].0);
    let common = Some(valuation(stream)).filter(|_| stream.below(2) == 0);
    for position in positions(code, &free) {
        let valuation = common.unwrap_or_else(|| valuation(stream));
        ops.add_assign(symbols.at_mut(position), &error(ops, valuation, stream));
    }
    loop {
        let (polynomial, blocks) = planted.last_mut().expect("the first is there");
        let wanted = (agreement + [0, 0, 0, 0, 1, 2][stream.below(6) as usize])
            .saturating_sub(usize::from(stream.below(5) == 0));
        let fresh = free.split_off(
            free.len()
                .saturating_sub(wanted.saturating_sub(blocks.len())),
        );
        let mut codeword = encode(polynomial);
        if let Some(block) = fresh.first().filter(|_| stream.below(6) == 0) {
            ops.add_assign(
                codeword.at_mut(block * fold),
                &ops.prime_power(precision as u32 - 1),
            );
        }
        positions(code, &fresh)
            .into_iter()
            .for_each(|position| symbols.set(position, codeword.at(position)));
        blocks.extend(fresh);

        let (parent, mut shared) = planted[stream.below(planted.len() as u64) as usize].clone();
        let count = shared.len().min((k - 1) / fold);
        shuffle(&mut shared, stream);
        shared.truncate(count);
        if free.is_empty() || free.len() + count + 1 < agreement || stream.below(8) == 0 {
            break;
        }
        let vanishing = code.domain().vanishing(&positions(code, &shared));
        let cofactor = ops.mul(
            &ops.prime_power(valuation(stream)),
            &ops.random(k + 1 - vanishing.len(), stream),
        );
        planted.push((
            ops.add(&parent, &multiply(ops, &vanishing, &cofactor)),
            shared,
        ));
    }
    let word = Word::with_erasures(Vector::wrap(ring, code.symbols_of(symbols)), &erased)
        .expect("positions of the code");
    Planted {
        word,
        messages: planted
            .into_iter()
            .map(|(polynomial, _)| {
                code.message(&Vector::wrap(ring, polynomial))
                    .expect("k terms")
            })
            .collect(),
    }
}

/// The list of a word that fits the code, by interpolation through every choice of ⌈k/m⌉ blocks.
pub fn brute_force(code: &Code, word: &Word, radius: usize) -> List {
    let received = Received::new(code, word).expect("the word fits");
    let alive = received.alive();
    let needed = code.dimension().div_ceil(code.fold());
    // Among the first radius + needed blocks, a close codeword has `needed` right ones.
    let pool = &alive[..alive.len().min(radius + needed)];
    let extend = |choices: Vec<Vec<usize>>, _| {
        let longer = |choice: Vec<usize>| {
            let later = pool.iter().filter(|&block| Some(block) > choice.last());
            later
                .map(|&block| [&choice[..], &[block]].concat())
                .collect::<Vec<_>>()
        };
        choices.into_iter().flat_map(longer).collect()
    };
    let through = |blocks: Vec<usize>| {
        let positions = positions(code, &blocks)[..code.dimension()].to_vec();
        let values = received.symbols().gather(positions.iter().copied());
        code.domain().interpolate(
            &code.domain().subset(positions).expect("distinct points"),
            values.span(),
        )
    };
    List::within(
        code,
        &received,
        radius,
        (0..needed)
            .fold(vec![Vec::new()], extend)
            .into_iter()
            .map(through),
    )
}

//! Errors that are chosen to bring other codewords close.

use anyhow::{Context, Result};
use hensel_code::{Code, Valuation, Word};
use hensel_poly::Polynomial;
use hensel_ring::{Element, GaloisRing, RandomStream, Vector};

use crate::summary::erased_blocks;

/// Rewrites the bad blocks of `word` so that up to `decoys` other codewords agree with it as often
/// as `codeword` does. The bad blocks stay the same ones, and stay bad in every symbol.
///
/// Two codewords can share c = ⌈k/m⌉ − 1 blocks. Each decoy is the codeword plus g·Z, where Z vanishes
/// on c good blocks, so it needs only t − c bad blocks of its own to reach agreement t. Z is a unit at
/// every other point, so the errors have the valuation of the constant g.
pub fn plant(
    code: &Code,
    codeword: &Word,
    word: Word,
    decoys: usize,
    valuation: Valuation,
    stream: &mut RandomStream,
) -> Result<Word> {
    if decoys == 0 {
        return Ok(word);
    }
    let (ring, fold) = (code.ring(), code.fold());
    let (mut bad, erased) = (
        code.differences(codeword, &word)?,
        erased_blocks(code, &word),
    );
    let mut good: Vec<_> = (0..code.blocks())
        .filter(|block| bad.binary_search(block).is_err() && erased.binary_search(block).is_err())
        .collect();
    shuffle(&mut good, stream);
    shuffle(&mut bad, stream);
    let (shared, own) = good.split_at(good.len().min((code.dimension() - 1) / fold));
    let positions = |blocks: &[usize]| {
        blocks
            .iter()
            .flat_map(|block| block * fold..(block + 1) * fold)
            .collect::<Vec<_>>()
    };
    let at = |vector: &Vector, position| {
        vector
            .get(position)
            .context("a position is past the end of the word")
    };

    let roots = positions(shared)
        .into_iter()
        .map(|position| at(code.points(), position))
        .collect::<Result<Vec<_>>>()?;
    let direction = code.encode(vanishing(ring, &roots)?.coefficients())?;
    let mut symbols = word.symbols().clone();
    let mut factors: Vec<Element> = Vec::new();
    for (decoy, blocks) in bad.chunks(own.len().max(1)).take(decoys).enumerate() {
        // A tiny ring may have too few factors for all to differ.
        let mut draws = (0..64).map(|_| factor(ring, valuation, decoy, stream));
        let Some(factor) = draws
            .find(|draw| !draw.as_ref().is_ok_and(|draw| factors.contains(draw)))
            .transpose()?
        else {
            break;
        };
        for position in positions(blocks) {
            symbols.set(
                position,
                &at(codeword.symbols(), position)?
                    .add(&at(direction.symbols(), position)?.mul(&factor)?)?,
            )?;
        }
        factors.push(factor);
    }
    Ok(Word::with_erasures(symbols, word.erasures())?)
}

/// The product of X − root.
fn vanishing(ring: &GaloisRing, roots: &[Element]) -> Result<Polynomial> {
    Ok(match roots {
        [] => Polynomial::new(Vector::from_elements(ring, &[ring.one()])?),
        [root] => Polynomial::new(Vector::from_elements(ring, &[root.neg(), ring.one()])?),
        _ => {
            let (left, right) = roots.split_at(roots.len() / 2);
            vanishing(ring, left)?.mul(&vanishing(ring, right)?)?
        }
    })
}

/// A random non-zero element with the valuation asked for. Layered decoys start at valuation 1.
fn factor(
    ring: &GaloisRing,
    valuation: Valuation,
    decoy: usize,
    stream: &mut RandomStream,
) -> Result<Element> {
    let power = match valuation {
        Valuation::Exactly(power) => Some(power),
        Valuation::Layered => Some(((decoy + 1) % ring.precision() as usize) as u32),
        _ => None,
    };
    loop {
        let draw = Vector::random(ring, 1, stream)
            .get(0)
            .context("no element was drawn")?;
        match power {
            None if !draw.is_zero() => return Ok(draw),
            Some(power) if draw.is_unit() => {
                return Ok(draw.mul(&ring.element(&[u128::from(ring.prime()).pow(power)])?)?);
            }
            _ => {}
        }
    }
}

fn shuffle(items: &mut [usize], stream: &mut RandomStream) {
    for last in (1..items.len()).rev() {
        items.swap(last, stream.below(last as u64 + 1) as usize);
    }
}

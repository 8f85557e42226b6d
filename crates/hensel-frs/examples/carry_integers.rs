//! Carries a `&[u64]` through a folded code of rate 1/4 that loses 40 of its 63 blocks.
//!
//! Unique decoding stops at 23 blocks here, and Guruswami–Sudan at half of them.

use std::error::Error;

use hensel_frs::{Code, Decoder, GaloisRing, Vector, Word};

/// The integers in one symbol. The ring has room for codes of up to 2^12 − 1 symbols.
const DEGREE: usize = 12;
const FOLD: usize = 64;
const BLOCKS: usize = 63;
const DIMENSION: usize = 1008;
const DESTROYED: usize = 40;

fn main() -> Result<(), Box<dyn Error>> {
    let ring = GaloisRing::new(2, 64, DEGREE)?;
    let code = Code::builder(&ring, BLOCKS * FOLD, DIMENSION)
        .fold(FOLD)
        .build()?;

    let data: Vec<u64> = (1..=12_000).map(|i| u64::MAX / i).collect();
    let mut stored = protect(&code, &data)?;

    // Nothing tells the decoder which blocks are damaged.
    let blocks = stored.chunks_mut(FOLD * DEGREE);
    for block in blocks.skip(10).take(DESTROYED) {
        block.reverse();
    }

    let word = Word::new(Vector::from_u64s(&ring, &stored)?);
    let list = Decoder::new(&code, DESTROYED)?.decode(&word)?;
    let [entry] = list.entries() else {
        return Err(format!("{} messages fit the word", list.entries().len()).into());
    };
    assert_eq!(to_u64s(entry.message())?[..data.len()], data);
    assert_eq!(entry.errors(), Vec::from_iter(10..10 + DESTROYED));
    let count = data.len();
    println!("recovered {count} integers with {DESTROYED} of {BLOCKS} blocks destroyed");
    Ok(())
}

/// Encodes up to `DIMENSION * DEGREE` integers, padded with zeros.
fn protect(code: &Code, data: &[u64]) -> Result<Vec<u64>, Box<dyn Error>> {
    let mut padded = data.to_vec();
    padded.resize(data.len().next_multiple_of(DEGREE), 0);
    let word = code.encode(&Vector::from_u64s(code.ring(), &padded)?)?;
    to_u64s(word.symbols())
}

fn to_u64s(vector: &Vector) -> Result<Vec<u64>, Box<dyn Error>> {
    let coefficients = vector.coefficients().into_iter();
    Ok(coefficients.map(u64::try_from).collect::<Result<_, _>>()?)
}

//! Carries a `&[u64]` through a folded code of rate 1/4 that loses 40 of its 63 blocks.
//!
//! Unique decoding stops at 23 blocks here, and Guruswami–Sudan at half of them.

use hensel::{Code, Decoder, Error, GaloisRing, View};

/// The integers in one symbol. The ring has room for codes of up to 2^12 − 1 symbols.
const DEGREE: usize = 12;
const FOLD: usize = 64;
const BLOCKS: usize = 63;
const DESTROYED: usize = 40;

fn main() -> Result<(), Error> {
    let ring = GaloisRing::new(2, 64, DEGREE)?;
    let code = Code::builder(&ring, BLOCKS * FOLD, 1000)
        .fold(FOLD)
        .build()?;

    let data: Vec<u64> = (1..=12_000).map(|i| u64::MAX / i).collect();
    let word = code.encode_view(View::new(&ring, &data)?)?;
    let mut stored: Vec<u64> = word.symbols().view().as_words()?.to_vec();

    // Nothing tells the decoder which blocks are damaged.
    for block in stored.chunks_mut(FOLD * DEGREE).skip(10).take(DESTROYED) {
        block.reverse();
    }

    let list = Decoder::new(&code, DESTROYED)?.decode_view(View::new(&ring, &stored)?, &[])?;
    let entry = list.nearest()?;
    assert_eq!(entry.message().view().as_words::<u64>()?, data);
    assert_eq!(entry.errors(), Vec::from_iter(10..10 + DESTROYED));
    let count = data.len();
    println!("recovered {count} integers with {DESTROYED} of {BLOCKS} blocks destroyed");
    Ok(())
}

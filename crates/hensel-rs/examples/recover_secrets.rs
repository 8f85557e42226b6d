//! Recovers a batch of secrets that 13 parties share over GR(2^128,4), and names the 4 who lie.
//! Then does it again with a dropout besides, which is past unique decoding.
//!
//! Decoding time depends on the shares, so decode where an observer cannot time it.

use std::collections::BTreeSet;
use std::error::Error;

use hensel_rs::{Code, Decoder, GaloisRing, Points, Radius, RandomStream, Vector, Word};

/// An element of GR(2^128,4) as its four coefficients.
type Share = [u128; 4];

const PARTIES: usize = 13;
/// This many shares determine a secret.
const THRESHOLD: usize = 5;
const LIARS: [usize; 4] = [1, 4, 7, 12];
const DROPOUT: usize = 9;

fn main() -> Result<(), Box<dyn Error>> {
    let ring: GaloisRing = "GR(2^128,4)".parse()?;
    let code = Code::builder(&ring, PARTIES, THRESHOLD)
        .points(Points::Parties)
        .build()?;
    // Seeded so that the example repeats. Real shares need a secret source of randomness.
    let mut random = RandomStream::new("example", 1, 0);

    let secrets: Vec<Share> = (0..100).map(|i| [i, i << 64, u128::MAX - i, 7]).collect();
    let mut sharings = Vec::new();
    for secret in &secrets {
        let mut shares = share(&code, secret, &mut random)?;
        for liar in LIARS {
            shares[liar].copy_from_slice(&Vector::random(&ring, 1, &mut random).coefficients());
        }
        sharings.push(shares);
    }

    let decoder = Decoder::new(&code, LIARS.len())?;
    for dropouts in [&[][..], &[DROPOUT]] {
        let words = to_words(&ring, &sharings, dropouts)?;
        let (recovered, liars) = recover(&decoder, &words)?;
        assert_eq!(recovered, secrets);
        assert_eq!(liars, BTreeSet::from(LIARS));
        let count = recovered.len();
        println!("dropouts {dropouts:?}: recovered {count} secrets; parties {liars:?} lied");
    }

    // Among 12 parties, unique decoding corrects only 3 liars.
    let words = to_words(&ring, &sharings, &[DROPOUT])?;
    assert!(recover(&Decoder::new(&code, Radius::Unique)?, &words).is_err());
    println!("dropouts [{DROPOUT}]: unique decoding fails");
    Ok(())
}

/// Shamir's scheme: the values of a random polynomial whose constant term is the secret.
fn share(
    code: &Code,
    secret: &Share,
    random: &mut RandomStream,
) -> Result<Vec<Share>, Box<dyn Error>> {
    let mut polynomial = Vector::random(code.ring(), THRESHOLD, random);
    polynomial.set(0, &code.ring().element(secret)?)?;
    let coefficients = code.encode(&polynomial)?.symbols().coefficients();
    Ok(coefficients.as_chunks().0.to_vec())
}

/// One word for each secret. Whatever stands in a dropout's place is ignored.
fn to_words(
    ring: &GaloisRing,
    sharings: &[Vec<Share>],
    dropouts: &[usize],
) -> Result<Vec<Word>, Box<dyn Error>> {
    let mut words = Vec::new();
    for shares in sharings {
        let symbols = Vector::from_coefficients(ring, shares.as_flattened())?;
        words.push(Word::with_erasures(symbols, dropouts)?);
    }
    Ok(words)
}

/// The secrets, and every party whose share of one of them was wrong, counted from 0.
fn recover(
    decoder: &Decoder,
    words: &[Word],
) -> Result<(Vec<Share>, BTreeSet<usize>), Box<dyn Error>> {
    let (mut secrets, mut liars) = (Vec::new(), BTreeSet::new());
    for list in decoder.decode_batch(words) {
        let list = list?;
        // Past unique decoding, liars who collude can add an entry: see `lying_majority`.
        let [entry] = list.entries() else {
            return Err(format!("{} secrets fit the shares", list.entries().len()).into());
        };
        secrets.push(entry.message().coefficients()[..4].try_into()?);
        liars.extend(entry.errors());
    }
    Ok((secrets, liars))
}

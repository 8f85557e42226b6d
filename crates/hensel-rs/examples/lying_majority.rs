//! Recovers a secret as one of a short list when 8 of 13 parties lie.
//!
//! The liars collude on a false secret. Unique decoding takes their side; the list keeps the true
//! secret too. The shares alone cannot tell the two apart: a commitment or a MAC has to.

use std::error::Error;

use hensel_rs::{Code, Decoder, GaloisRing, List, Points, Radius, RandomStream, Vector, Word};

const PARTIES: usize = 13;
/// This many shares determine a secret. A low threshold is what leaves room for so many liars.
const THRESHOLD: usize = 2;
const LIARS: [usize; 8] = [0, 2, 3, 5, 7, 8, 10, 12];
const TRUE_SECRET: u128 = 1_000_000;
const FALSE_SECRET: u128 = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let ring: GaloisRing = "GR(2^64,4)".parse()?;
    let code = Code::builder(&ring, PARTIES, THRESHOLD)
        .points(Points::Parties)
        .build()?;

    // Seeded so that the example repeats. Real shares need a secret source of randomness.
    let mut random = RandomStream::new("example", 1, 0);
    let mut share = |secret: u128| -> Result<Vec<_>, Box<dyn Error>> {
        let mut polynomial = Vector::random(&ring, THRESHOLD, &mut random);
        polynomial.set(0, &ring.element(&[secret])?)?;
        Ok(code.encode(&polynomial)?.symbols().iter().collect())
    };
    let (mut shares, forged) = (share(TRUE_SECRET)?, share(FALSE_SECRET)?);
    for liar in LIARS {
        shares[liar] = forged[liar].clone();
    }
    let word = Word::new(Vector::from_elements(&ring, &shares)?);

    let unique = Decoder::new(&code, Radius::Unique)?.decode(&word)?;
    println!("unique decoding gives {:?}", secrets(&unique));
    assert_eq!(secrets(&unique), [FALSE_SECRET]);

    let list = Decoder::new(&code, LIARS.len())?.decode(&word)?;
    for (secret, entry) in secrets(&list).iter().zip(list.entries()) {
        println!("the secret is {secret} if parties {:?} lie", entry.errors());
    }
    // Entries come with the fewest errors first.
    assert_eq!(secrets(&list), [FALSE_SECRET, TRUE_SECRET]);
    assert_eq!(list.entries()[1].errors(), LIARS);
    Ok(())
}

/// The constant term of each entry, as an integer.
fn secrets(list: &List) -> Vec<u128> {
    let entries = list.entries().iter();
    entries
        .map(|entry| entry.message().coefficients()[0])
        .collect()
}

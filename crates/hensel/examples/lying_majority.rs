//! Recovers a secret as one of a short list when 8 of 13 parties lie.
//!
//! The liars collude on a false secret, which is then the nearest. A fixed radius keeps the true
//! secret too. The shares alone cannot tell the two apart: a commitment or a MAC has to.

use hensel::{Error, Recovery, Sharing, Vector};

/// A low threshold is what leaves room for so many liars.
const THRESHOLD: usize = 2;
const LIARS: [u128; 8] = [1, 3, 4, 6, 8, 9, 11, 13];

fn main() -> Result<(), Error> {
    let ring = "GF(2^61-1)".parse()?;
    let truth = Vector::from_u64s(&ring, &[1_000_000])?;
    let forgery = Vector::from_u64s(&ring, &[5])?;

    let sharing = Sharing::new(&ring, 13, THRESHOLD)?;
    let mut shares = sharing.share(&truth)?;
    let forged = sharing.share(&forgery)?;
    for index in LIARS.map(|x| x as usize - 1) {
        shares[index] = forged[index].clone();
    }
    assert_eq!(*sharing.recover(&shares)?.secrets(), forgery);

    let found = Recovery::new(&ring, THRESHOLD).radius(8).recover(&shares)?;
    for candidate in found.candidates() {
        let (secrets, liars) = (candidate.secrets(), candidate.liars());
        println!("the secret is {secrets} if parties {liars:?} lie");
    }
    // Candidates come with the fewest liars first.
    assert_eq!(*found.candidates()[1].secrets(), truth);
    assert_eq!(found.candidates()[1].liars(), LIARS);
    Ok(())
}

//! Recovers 100 secrets from 13 parties of whom 7 lie. Unique decoding stops at 4.

use hensel::{Error, RandomStream, Share, Sharing, Vector};

fn main() -> Result<(), Error> {
    let ring = "GR(2^128,4)".parse()?;
    let mut noise = RandomStream::new("example", 1, 0);
    let secrets = Vector::random(&ring, 100, &mut noise);

    let sharing = Sharing::new(&ring, 13, 5)?;
    let mut shares = sharing.share(&secrets)?;
    for x in [1, 2, 4, 7, 8, 11, 13] {
        shares[x as usize - 1] = Share::new(x, Vector::random(&ring, 100, &mut noise));
    }
    let found = sharing.recover(&shares)?;

    println!("parties {:?} lied", found.liars());
    assert_eq!(found.liars(), [1, 2, 4, 7, 8, 11, 13]);
    assert_eq!(*found.secrets(), secrets);
    Ok(())
}

//! Recovers a secp256k1 key from shares that the `k256` crate made, one of them wrong.
//!
//! A scalar crosses as bytes in one line each way. arkworks holds limbs, and crosses by
//! `Vector::from_limbs(&field, &scalar.into_bigint().0)` and `to_limbs`.

use hensel::{Error, GaloisRing, Recovery, Share, Vector};
use k256::Scalar;
use k256::elliptic_curve::PrimeField;

fn main() -> Result<(), Error> {
    let field = GaloisRing::wide("secp256k1")?;
    let key = -Scalar::from(1234u64);
    let slope = Scalar::from(5678u64).invert().unwrap();

    let mut shares = Vec::new();
    for x in 1..=4 {
        let y = key + slope * Scalar::from(x) + Scalar::from(u64::from(x == 3));
        shares.push(Share::new(x, Vector::from_be_bytes(&field, &y.to_bytes())?));
    }

    let found = Recovery::new(&field, 2).recover(&shares)?.into_only()?;
    let recovered = Scalar::from_repr(found.secrets().to_be_bytes().into_iter().collect());
    println!("party {} lied", found.liars()[0]);
    assert_eq!(found.liars(), [3]);
    assert_eq!(recovered.into_option(), Some(key));
    Ok(())
}

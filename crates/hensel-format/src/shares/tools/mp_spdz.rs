//! The files `Transactions-P<i>.data` of MP-SPDZ's Shamir protocols modulo a prime.
//!
//! Player i has x = i + 1. A file is a header and then the values. Each value is little-endian, in
//! the fewest t limbs of 64 bits that hold the prime, and is usually multiplied by 2^(64t).
//!
//! | bytes | header |
//! |---|---|
//! | 8 | the length of the rest of the header, little-endian |
//! | 10 | `Shamir gfp` |
//! | 1 + 4 | a zero for the sign, and the length of the prime, little-endian |
//! | that length | the prime, big-endian |
//! | 4 | 1 if the values are in Montgomery form, and otherwise 0, little-endian |

use bytes::Bytes;
use hensel_ring::{Element, GaloisRing, Natural, Vector};
use zeroize::Zeroizing;

use crate::buffer::Buffer;
use crate::quoting::Privacy;

const KIND: &[u8] = b"Shamir gfp\0";

/// A file whose header has been read.
pub(crate) struct File<'a> {
    pub prime: Natural,
    is_montgomery: bool,
    values: &'a [u8],
}

impl<'a> File<'a> {
    /// An error is worded to follow the name of the file.
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let open = || {
            let (length, rest) = bytes.split_first_chunk()?;
            let (header, values) =
                rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
            let (length, rest) = header.strip_prefix(KIND)?.split_first_chunk()?;
            let (prime, flag) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            matches!(flag, [0 | 1, 0, 0, 0]).then_some(Self {
                prime: Natural::from_be_bytes(prime).ok()?,
                is_montgomery: flag.first() == Some(&1),
                values,
            })
        };
        open().ok_or_else(|| {
            " does not have the header of a Shamir protocol of MP-SPDZ modulo a prime".into()
        })
    }

    /// The x and the packed elements of the file `name`, which must be over `field`. That must
    /// have passed [`check_field`].
    pub fn share(&self, name: &str, field: &GaloisRing) -> Result<(Natural, Bytes), String> {
        let player = name
            .rsplit_once("-P")
            .and_then(|(_, rest)| rest.strip_suffix(".data"));
        let player = player.and_then(|digits| digits.parse::<u32>().ok());
        let player =
            player.ok_or(" is not named like Transactions-P0.data, which gives the player")?;
        if self.prime != field.wide_prime() {
            return Err(format!(" is not modulo the prime {}", field.wide_prime()));
        }
        let (limbs, rest) = self.values.as_chunks();
        if !rest.is_empty() || !limbs.len().is_multiple_of(self.prime.limbs().len()) {
            return Err(" ends inside a value".into());
        }
        let limbs = Zeroizing::new(Vec::from_iter(
            limbs.iter().map(|limb| u64::from_le_bytes(*limb)),
        ));
        let stored = Vector::from_limbs(field, &limbs);
        let stored = stored.map_err(|_| " has a value that is not below the prime")?;
        let factor = match self.is_montgomery {
            true => radix(field).inverse().expect("the prime is odd"),
            false => field.one(),
        };
        let bytes = scaled(stored, &factor, Vector::to_le_bytes);
        Ok((
            (u64::from(player) + 1).into(),
            Buffer::from_vec(bytes, Privacy::Secret).freeze(),
        ))
    }
}

/// The name and the content of the file of party `x`, whose values are packed in `values`.
pub(crate) fn write(
    x: &Natural,
    values: &[u8],
    field: &GaloisRing,
) -> Result<(String, Buffer), String> {
    check_field(field)?;
    let prime = field.wide_prime();
    let player = x.to_u64().and_then(|x| x.checked_sub(1));
    let player = player.ok_or_else(|| format!("MP-SPDZ has no player with x = {x}"))?;
    let digits = prime
        .limbs()
        .iter()
        .rev()
        .flat_map(|limb| limb.to_be_bytes());
    let digits = Vec::from_iter(digits.skip_while(|&byte| byte == 0));
    let header = [
        KIND,
        &(digits.len() as u32).to_le_bytes(),
        &digits,
        &1u32.to_le_bytes(),
    ]
    .concat();
    let values = Vector::from_le_bytes(field, values).map_err(|error| error.to_string())?;
    let limbs = Zeroizing::new(scaled(values, &radix(field), Vector::to_limbs));
    let mut file = Buffer::new(Privacy::Secret);
    file.extend(&(header.len() as u64).to_le_bytes());
    file.extend(&header);
    limbs
        .iter()
        .for_each(|limb| file.extend(&limb.to_le_bytes()));
    Ok((format!("Transactions-P{player}.data"), file))
}

pub(crate) fn check_field(field: &GaloisRing) -> Result<(), String> {
    match field.is_field() && field.degree() == 1 && field.wide_prime() != 2 {
        true => Ok(()),
        false => Err(format!(
            "the preset mp-spdz needs a field of odd prime order, not {field:#}"
        )),
    }
}

/// 2^(64t) in the field.
fn radix(field: &GaloisRing) -> Element {
    (field.one() + field.one()).pow(64 * field.wide_prime().limbs().len() as u128)
}

/// Converts `values` times `factor`, and wipes both vectors.
fn scaled<T>(mut values: Vector, factor: &Element, convert: fn(&Vector) -> T) -> T {
    let mut product = values.scale(factor).expect("they are in one field");
    let converted = convert(&product);
    values.wipe();
    product.wipe();
    converted
}

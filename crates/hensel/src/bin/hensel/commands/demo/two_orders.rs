//! One damaged block that is equally near to the codewords of two readable messages.

use anyhow::Result;
use hensel::{Code, Decoder, List, Preset, Radius, Vector, Word};

const ORDERS: [&str; 2] = ["MEET AT NOON", "FLEE AT ONCE"];
const LENGTH: usize = 60;

pub struct TwoOrders {
    pub code: Code,
    pub block: Vec<u8>,
    /// The lists at the unique radius, and at the distance of the two codewords.
    pub attempts: [(&'static str, List); 2],
}

impl TwoOrders {
    pub fn new() -> Result<Self> {
        let code = Code::preset(Preset::QR, LENGTH, ORDERS[0].len())?;
        let encode = |order: &str| -> Result<Vec<u8>> {
            let message = Vector::from_bytes(code.ring(), order.as_bytes())?;
            Ok(code.encode(&message)?.symbols().to_bytes())
        };
        let (block, distance) = halfway(&encode(ORDERS[0])?, &encode(ORDERS[1])?);
        let word = Word::new(Vector::from_bytes(code.ring(), &block)?);
        let list = |radius| Decoder::new(&code, radius)?.decode(&word);
        let attempts = [
            ("unique", list(Radius::Unique)?),
            ("list", list(distance.into())?),
        ];
        Ok(Self {
            code,
            block,
            attempts,
        })
    }
}

/// A block at the same distance from both codewords, and that distance.
fn halfway(first: &[u8], second: &[u8]) -> (Vec<u8>, usize) {
    let differences = Vec::from_iter((0..first.len()).filter(|&at| first[at] != second[at]));
    let mut block = first.to_vec();
    for pair in differences.chunks(2) {
        match *pair {
            [_, at] => block[at] = second[at],
            // A position that is left over agrees with neither codeword.
            [at] => {
                block[at] = (0..=2)
                    .find(|&byte| byte != first[at] && byte != second[at])
                    .expect("three values")
            }
            _ => unreachable!("chunks of two"),
        }
    }
    (block, differences.len().div_ceil(2))
}

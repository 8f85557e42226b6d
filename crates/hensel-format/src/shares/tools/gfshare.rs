//! The files of `gfsplit`: the raw bytes of one share, under a name that ends in a dot and x.

use bytes::Bytes;
use hensel_ring::Natural;

/// The share in the file `name`. An error is worded to follow that name.
pub(crate) fn read(name: &str, bytes: &Bytes) -> Result<(Natural, Bytes), String> {
    let suffix = name.rsplit_once('.').map(|(_, suffix)| suffix);
    let digits = suffix.filter(|suffix| suffix.bytes().all(|byte| byte.is_ascii_digit()));
    match digits.and_then(|digits| digits.parse::<u8>().ok()) {
        None | Some(0) => {
            Err(" does not end in the share's x, from .001 to .255; give it its old name".into())
        }
        Some(_) if bytes.is_empty() => Err(" is empty".into()),
        Some(x) => Ok((u64::from(x).into(), bytes.clone())),
    }
}

/// What follows the stem in the name of the file of party `x`.
pub(crate) fn suffix(x: &Natural) -> String {
    format!(".{:0>3}", x.to_string())
}

//! The refusal of a radius that interpolation does not reach.

use hensel_code::{Error, Reach};

pub(crate) fn beyond_johnson(reach: &Reach, radius: usize) -> Error {
    let max = reach.johnson();
    let message = format!("radius {radius} is beyond the Johnson bound; the largest is {max}");
    Error::radius_too_large(message, max)
}

pub(crate) fn check_johnson(reach: &Reach, radius: usize) -> Result<(), Error> {
    match radius <= reach.johnson() {
        true => Ok(()),
        false => Err(beyond_johnson(reach, radius)),
    }
}

//! The algorithms of this crate, by name.

use crate::direct::Direct;
use crate::field::Cheapest;
use hensel_code::plan::{Settings, Strategy};
use hensel_code::{Algorithm, Error};
use hensel_lift::Lift;
use hensel_locator::Locator;

/// The algorithm that the settings ask for, to put in a [`Plan`](hensel_code::plan::Plan).
pub fn strategy(settings: &Settings) -> Result<Box<dyn Strategy>, Error> {
    if settings.code.fold() > 1 {
        return Err(Error::InvalidInput(
            "a folded code needs the decoder of hensel-frs".into(),
        ));
    }
    unfolded_strategy(settings)
}

/// [`strategy`] without the check of the fold, for the algorithms that `hensel-frs` does not have.
pub fn unfolded_strategy(settings: &Settings) -> Result<Box<dyn Strategy>, Error> {
    let code = &settings.code;
    match settings.algorithm {
        Algorithm::Lift => Ok(Box::new(Lift::new(code, Cheapest::new(code)))),
        Algorithm::Direct => Ok(Box::new(Direct::new(code))),
        Algorithm::Locator => Ok(Box::new(Locator::new(settings)?)),
        other => Err(Error::InvalidInput(format!(
            "this decoder has no algorithm {other}; the Decoder of the hensel crate has all"
        ))),
    }
}

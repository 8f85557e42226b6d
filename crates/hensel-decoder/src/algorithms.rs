//! Every algorithm that a [`Decoder`](crate::Decoder) can take.
//!
//! To add one, implement [`Strategy`], give it a variant of [`Algorithm`], and name it here. A new
//! list decoder over a field needs none of that: it goes into `hensel_rs::field::Cheapest`.

use hensel_code::plan::{Settings, Strategy};
use hensel_code::{Algorithm, Error};

/// The algorithm that the settings ask for, planned for their code.
pub(crate) fn strategy(settings: &Settings) -> Result<Box<dyn Strategy>, Error> {
    Ok(match settings.algorithm {
        Algorithm::Lift => hensel_frs::lift_strategy(settings),
        Algorithm::Direct => hensel_frs::direct_strategy(settings),
        Algorithm::Locator => Box::new(hensel_locator::Locator::new(settings)?),
        Algorithm::Exhaustive => hensel_verify::strategy(settings),
        other => unreachable!("algorithm {other} is missing from this list"),
    })
}

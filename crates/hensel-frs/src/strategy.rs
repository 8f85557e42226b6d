//! The algorithms of this crate, by name.

use crate::direct::strategy::Direct;
use crate::linear_algebraic::LinearAlgebraic;
use hensel_code::plan::{Settings, Strategy};
use hensel_code::{Algorithm, Error};
use hensel_lift::Lift;

/// The algorithm that the settings ask for, to put in a [`Plan`](hensel_code::plan::Plan).
pub fn strategy(settings: &Settings) -> Result<Box<dyn Strategy>, Error> {
    match settings.algorithm {
        Algorithm::Lift => Ok(lift_strategy(settings)),
        Algorithm::Direct => Ok(direct_strategy(settings)),
        _ => hensel_rs::unfolded_strategy(settings),
    }
}

/// [`Algorithm::Lift`] for a code of any fold.
pub fn lift_strategy(settings: &Settings) -> Box<dyn Strategy> {
    let Settings { code, limits, .. } = settings;
    Box::new(Lift::new(code, LinearAlgebraic::new(code, *limits)))
}

/// [`Algorithm::Direct`] for a code of any fold.
pub fn direct_strategy(settings: &Settings) -> Box<dyn Strategy> {
    Box::new(Direct::new(&settings.code, settings.limits))
}

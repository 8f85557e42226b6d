//! The public decoder.

use crate::direct::strategy::Direct;
use crate::linear_algebraic::LinearAlgebraic;
use hensel_code::internal::{Settings, Strategy};
use hensel_code::{Algorithm, Error};
use hensel_lift::internal::Lift;

hensel_code::decoder_types! {
    /// An exact list decoder for a code of any fold, 1 included.
    ///
    /// It takes the least window that reaches the radius, and decodes the unfolded code where only
    /// that reaches it.
    strategy
}

fn strategy(settings: &Settings) -> Result<Box<dyn Strategy>, Error> {
    let code = &settings.code;
    match settings.algorithm {
        Algorithm::Lift => Ok(Box::new(Lift::new(
            code,
            LinearAlgebraic::new(code, settings.limits),
        ))),
        Algorithm::Direct => Ok(Box::new(Direct::new(code, settings.limits))),
        other => Err(Error::InvalidInput(format!(
            "this decoder has no algorithm {other:?}"
        ))),
    }
}

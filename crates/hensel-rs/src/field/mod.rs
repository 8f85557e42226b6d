//! The list decoders over the residue field, which [`Lift`](hensel_lift::Lift) makes decoders over
//! the ring. They give the same lists, and [`Cheapest`] chooses among them.

mod cheapest;
mod guruswami_sudan;
mod interpolation;
mod koetter_vardy;
mod points;
mod wu;

pub use cheapest::Cheapest;
pub use guruswami_sudan::GuruswamiSudan;
pub use hensel_locator::FieldSearch;
pub use wu::Wu;

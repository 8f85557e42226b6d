//! A list of points, with what is worth remembering to evaluate and interpolate on them.

mod bluestein;
mod cyclotomic;
mod mixed_radix;
mod points;
mod subgroup;
mod subproduct_tree;
mod subset;
mod vandermonde;
mod vanishing;

pub use points::Domain;
pub use subset::Subset;
pub use vanishing::vanishing;

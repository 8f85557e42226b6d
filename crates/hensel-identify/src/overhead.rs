// Identifying a code.

/// One term of a word's spectrum, by tables of logarithms.
pub const SPECTRUM_TERM: f64 = 0.6;
/// One row of a number wall, apart from its entries.
pub const WALL_ROW: f64 = 30.0;
/// One entry of a number wall.
pub const WALL_ENTRY: f64 = 0.5;
/// Choosing and starting one trial.
pub const TRIAL: f64 = 2000.0;
/// Making a code from its flags, and a decoder for it.
pub const TRIAL_DECODER: f64 = 60_000.0;
/// One entry of that decoder's tables, which have n·(n − k) each.
pub const TRIAL_DECODER_ENTRY: f64 = 8.0;

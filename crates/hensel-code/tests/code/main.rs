//! Codes, radii and the channel.

mod chance;
mod classic;
mod encoding;
mod matrices;
mod radii;
mod short;
#[cfg(feature = "serde")]
mod stored;

//! Codes, radii and the channel.

mod chance;
mod classic;
mod derived;
mod encoding;
mod matrices;
mod radii;
#[cfg(feature = "serde")]
mod stored;

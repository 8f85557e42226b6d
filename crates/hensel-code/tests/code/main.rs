//! Codes, radii and the channel.

mod encoding;
mod matrices;
mod radii;

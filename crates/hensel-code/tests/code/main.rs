//! Codes, radii and the channel.

mod encoding;
mod radii;

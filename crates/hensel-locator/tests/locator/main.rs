//! The locator search and joint decoding, against decoders that try everything.

mod cases;
mod joint;
mod limits;
mod nearest;
mod oracle;
mod search;
mod shards;

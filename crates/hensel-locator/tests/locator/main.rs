//! The locator search and joint decoding, against decoders that try everything.

mod cases;
mod disks;
mod joint;
mod limits;
mod nearest;
mod oracle;
mod search;
mod settling;
mod shards;

//! Decoding for a caller that acts on the answer: recovering secrets, and repairing shards.
//!
//! A joint list names one set of wrong positions for all the words. That is not enough here. Words
//! may have their errors in different places, and two dead disks are no evidence about one byte of
//! a third. So a set of *suspects* is only a hypothesis, which is then examined word by word.

mod corrections;
mod damage;
mod examine;
mod marks;
mod settled;
mod shards;
mod support;
mod windows;

pub use damage::Damage;
pub use settled::Settled;
pub(crate) use settled::settle;
pub(crate) use shards::Shards;
pub(crate) use windows::inspect;

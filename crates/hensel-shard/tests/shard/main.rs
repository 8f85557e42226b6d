//! Shard files in a scratch folder, damaged in every way and on a disk that fails.

mod damage;
mod faults;
mod folder;
mod mistakes;

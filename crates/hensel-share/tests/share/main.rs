//! Sharing and recovery.

mod allocator;
mod conflicts;
mod protocols;
mod recovery;
mod tools;

use hensel_share::{GaloisRing, Natural};

fn ring(name: &str) -> GaloisRing {
    GaloisRing::wide(name).unwrap()
}

fn numbers(parties: impl IntoIterator<Item = u128>) -> Vec<Natural> {
    parties.into_iter().map(Natural::from).collect()
}

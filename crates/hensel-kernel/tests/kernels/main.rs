//! Every kernel against scalar arithmetic written here, on each instruction set of the machine.

mod blocks;
mod slices;
mod transforms;

use rand::{SeedableRng, rngs::SmallRng};

fn rng() -> SmallRng {
    SmallRng::seed_from_u64(1)
}

/// Lengths on both sides of each vector width and block size.
const LENGTHS: [usize; 20] = [
    0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 63, 64, 65, 129, 255, 258,
];

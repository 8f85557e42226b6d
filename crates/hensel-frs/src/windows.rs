//! Runs of neighbouring symbols within a block.

use hensel_code::Code;
use hensel_code::plan::Positions;
use hensel_dense::Subset;

/// The points at which a window begins and stays inside one of these blocks.
pub(crate) fn window_starts(code: &Code, blocks: &Positions, window: usize) -> Subset {
    let fold = code.fold();
    let starts = blocks
        .iter()
        .flat_map(|block| block * fold..=(block + 1) * fold - window);
    code.domain()
        .subset(starts.collect())
        .expect("points are distinct mod p")
}

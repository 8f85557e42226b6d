//! The points on which a word counts.

use hensel_dense::Subset;
use hensel_lift::field::Instance;

/// Runs a job on the points of the alive blocks. With no erasures, they are those that the code keeps.
pub(super) fn on_alive_points<R>(instance: &Instance<'_>, job: impl FnOnce(&Subset) -> R) -> R {
    let Instance { code, alive, .. } = instance;
    if alive.len() == code.blocks() {
        return job(code.all_points());
    }
    let points = code.domain().subset(alive.symbols(code.fold()).into_vec());
    job(&points.expect("distinct points"))
}

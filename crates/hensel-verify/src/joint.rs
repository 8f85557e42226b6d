//! Words with common errors.

use hensel_code::plan::Positions;
use hensel_code::{Code, Error, Reach, Word};

/// The blocks that are erased in none of the words, and the radii on them.
pub(crate) fn common_blocks(code: &Code, words: &[Word]) -> Result<(Positions, Reach), Error> {
    if words.is_empty() {
        return Err(Error::InvalidInput(
            "there are no words; give at least one".into(),
        ));
    }
    let alive = code.surviving_blocks(words)?;
    let reach = code.reach_on(alive.len())?;
    Ok((alive, reach))
}

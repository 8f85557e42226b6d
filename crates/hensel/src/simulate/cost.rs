//! What decoding a trial costs, where that depends on its errors.

use hensel_code::plan::least;
use hensel_code::{Algorithm, Error, Radius, Reach, Word};

use hensel_decoder::Decoder;

/// The seconds for words at a fixed radius.
pub(super) fn within(
    decoder: &Decoder,
    words: &[Word],
    is_joint: bool,
    radius: usize,
) -> Result<f64, Error> {
    if !is_joint {
        let planned = decoder.estimated_seconds(&words[0])?;
        if decoder.algorithm() != Algorithm::Locator {
            return Ok(planned);
        }
    }
    match decoder.estimated_joint_seconds(words, radius) {
        // Such a trial ends as soon as its words have been read.
        Err(Error::TooCostly { .. }) => decoder.estimated_joint_seconds(words, 0),
        seconds => seconds,
    }
}

/// The seconds for the nearest entries of words with `errors` errors. Each radius costs a multiple of
/// the one before, so only the last that is searched counts.
pub(super) fn nearest(
    decoder: &Decoder,
    words: &[Word],
    reach: &Reach,
    errors: usize,
) -> Result<f64, Error> {
    let allowed = decoder.limits().nearest_work();
    let seconds = |radius| decoder.estimated_joint_seconds(words, radius);
    let is_skipped = |radius| {
        reach.chance(decoder.code().ring(), words.len(), radius) > Radius::NEAREST_CHANCE
            || !seconds(radius).is_ok_and(|seconds| seconds <= allowed)
    };
    let end = errors.max(reach.unique()) + 1;
    seconds(least(reach.unique() + 1, end, is_skipped) - 1)
}

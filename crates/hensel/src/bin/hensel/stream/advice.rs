//! What to try when the words of a stream do not decode.

use hensel::frame::{Form, Part};
use hensel::{Preset, Stream};

use super::source::Ending;

/// The likely causes, each with the flags that would cure it.
pub fn advise(stream: &Stream, preset: Option<Preset>, form: Form, ending: &Ending) -> String {
    let (framing, word_bytes) = (stream.framing(), Part::Word.bytes(stream.code()));
    let depth = match ending.other_frame_size {
        Some(bytes) if bytes.is_multiple_of(word_bytes) => format!(
            "the depth (the markers leave {bytes} bytes for a frame, which is --interleave {})",
            bytes / word_bytes
        ),
        Some(bytes) => format!(
            "the size and depth (the markers leave {bytes} bytes for a frame; --frame, --interleave)"
        ),
        None => "the depth (--interleave)".to_owned(),
    };
    let mask = match framing.is_masked() {
        true => "the mask (--mask none)",
        false => "a mask (--mask ccsds)",
    };
    let basis = match preset {
        Some(Preset::CADU) => Some("ccsds-conventional --sync 1acffc1d --mask ccsds"),
        Some(Preset::CCSDS) => Some("ccsds-conventional"),
        Some(Preset::CCSDS_CONVENTIONAL) => Some("ccsds"),
        _ => None,
    };
    let mut causes = vec![depth, mask.to_owned()];
    causes.extend(basis.map(|flags| format!("the basis (--preset {flags})")));
    if framing.marker().is_none() {
        causes.push("a marker before each frame (--sync)".to_owned());
        causes.extend((form != Form::Bytes).then(|| "the polarity (--invert)".to_owned()));
    }
    format!(
        "the words do not decode; likely causes are {}. `hensel identify` finds the flags from the capture",
        causes.join(", ")
    )
}

//! What every part of one stream shares.

use std::sync::Arc;

use hensel_code::Code;

use crate::decoders::Decoders;
use crate::framing::Framing;
use crate::shape::{Part, Shape};

pub(crate) struct Setup {
    pub code: Code,
    pub framing: Framing,
    /// One for each size that a frame may have. With several, the input is one frame.
    pub shapes: Vec<Arc<Shape>>,
    pub decoders: Decoders,
    /// What decoding writes.
    pub writes: Part,
}

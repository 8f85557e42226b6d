//! The ways in which words may lie in a sample, and cutting them out.

use crate::flags::Flags;
use crate::marker::{Marking, Place};
use crate::sample::Sample;
use hensel_code::Error;
use hensel_frame::Mask;
use std::rc::Rc;

/// Where the frames begin.
#[derive(Clone)]
pub enum Starts {
    /// There are no frames: each row of a table is a word.
    Rows,
    /// Each frame follows the last, from the first byte on.
    EndToEnd,
    Marked(Rc<Marking>),
}

/// Where the words lie in a frame that is not simply interleaved.
pub struct Layout {
    /// As `--layout` spells it.
    pub text: String,
    /// The bytes in a frame.
    pub bytes: usize,
    /// The places of each word's symbols.
    pub words: Vec<Vec<usize>>,
}

impl Layout {
    /// For symbols of `width` bytes. Without `bytes`, a frame ends with its last symbol.
    pub fn new(text: &str, bytes: Option<usize>, width: usize) -> Result<Self, Error> {
        let layout: hensel_frame::Layout = text.parse()?;
        let words = layout.positions(bytes.map(|bytes| bytes / width))?;
        let needed = words
            .iter()
            .flatten()
            .max()
            .map_or(0, |last| (last + 1) * width);
        Ok(Self {
            text: text.to_owned(),
            bytes: bytes.unwrap_or(0).max(needed),
            words,
        })
    }
}

/// One way to cut a sample into words.
#[derive(Clone)]
pub struct Shape {
    pub starts: Starts,
    /// The symbols in the longest word.
    pub length: usize,
    /// The words in a frame.
    pub depth: usize,
    pub layout: Option<Rc<Layout>>,
    /// The bytes in a frame after its interleaved words.
    pub padding: usize,
    pub is_masked: bool,
    /// Its probability before any word is looked at. Those of all shapes add up to 1.
    pub prior: f64,
}

impl Shape {
    pub fn marking(&self) -> Option<&Marking> {
        match &self.starts {
            Starts::Marked(marking) => Some(marking),
            _ => None,
        }
    }

    pub fn is_stream(&self) -> bool {
        !matches!(self.starts, Starts::Rows)
    }

    /// Whether both have their first frame at the same bit.
    pub fn starts_like(&self, other: &Self) -> bool {
        let first = |shape: &Self| shape.marking().map(|marking| marking.starts[0].bit);
        self.is_stream() == other.is_stream() && first(self) == first(other)
    }
}

/// Cuts a sample into words whose symbols have `width` bytes.
pub struct Cutter<'a> {
    pub sample: &'a Sample,
    pub width: usize,
    /// The mask as `--mask` spells it, and its bytes for the longest frame.
    mask: (String, Vec<u8>),
    /// Every shape, the most plausible first.
    pub shapes: Vec<Shape>,
}

impl<'a> Cutter<'a> {
    /// Keeps those of the `shapes` that find a word in the sample. `mask` is spelled as for `--mask`.
    pub fn new(
        sample: &'a Sample,
        width: usize,
        mut shapes: Vec<Shape>,
        mask: &str,
    ) -> Result<Self, Error> {
        let mut cutter = Self {
            sample,
            width,
            mask: (mask.to_owned(), Vec::new()),
            shapes: Vec::new(),
        };
        shapes.retain(|shape| cutter.count(shape) > 0);
        shapes.sort_by(|a, b| b.prior.total_cmp(&a.prior));
        let total: f64 = shapes.iter().map(|shape| shape.prior).sum();
        shapes.iter_mut().for_each(|shape| shape.prior /= total);
        let longest_frame = shapes.iter().map(|shape| cutter.frame_bytes(shape)).max();
        cutter.mask.1.resize(longest_frame.unwrap_or(0), 0);
        mask.parse::<Mask>()?.apply(&mut cutter.mask.1);
        cutter.shapes = shapes;
        Ok(cutter)
    }

    pub fn frame_bytes(&self, shape: &Shape) -> usize {
        let interleaved = shape.length * shape.depth * self.width + shape.padding;
        (shape.layout.as_ref()).map_or(interleaved, |layout| layout.bytes)
    }

    /// The number of whole words that a shape finds in the sample.
    pub fn count(&self, shape: &Shape) -> usize {
        let (bytes, frame) = (self.sample.bytes.len(), self.frame_bytes(shape));
        let frames = match &shape.starts {
            Starts::Rows => self.sample.rows.len(),
            Starts::EndToEnd => bytes / frame,
            Starts::Marked(marking) => {
                (marking.starts).partition_point(|start| start.bit.div_ceil(8) + frame <= bytes)
            }
        };
        frames * shape.depth
    }

    /// The words of a shape. The first word of the sample comes first, and those after it are spread
    /// over the whole sample, so that a bad stretch does not hold them all.
    pub fn words(&self, shape: &Shape) -> impl ExactSizeIterator<Item = Vec<u16>> {
        (0..self.count(shape)).map(move |turn| self.word(shape, turn))
    }

    /// Number `turn` of the [`words`](Self::words).
    pub fn word(&self, shape: &Shape, turn: usize) -> Vec<u16> {
        // A prime above any count, so that each word has one turn.
        const STEP: u64 = 2_654_435_761;
        let number = (turn as u64 * STEP % self.count(shape) as u64) as usize;
        let (frame, lane) = (number / shape.depth, number % shape.depth);
        let start = match &shape.starts {
            Starts::Rows => return self.sample.rows[frame].clone(),
            Starts::Marked(marking) => marking.starts[frame],
            Starts::EndToEnd => Place {
                bit: 8 * frame * self.frame_bytes(shape),
                is_inverted: false,
            },
        };
        let byte = |at: usize| {
            let mask = if shape.is_masked { self.mask.1[at] } else { 0 };
            u16::from(start.byte(&self.sample.bytes, at) ^ mask)
        };
        let symbol = |place: usize| match self.width {
            1 => byte(place),
            _ => byte(2 * place) << 8 | byte(2 * place + 1),
        };
        match &shape.layout {
            Some(layout) => Vec::from_iter(layout.words[lane].iter().copied().map(symbol)),
            None => Vec::from_iter((0..shape.length).map(|i| symbol(i * shape.depth + lane))),
        }
    }

    /// The flags that say how a shape's words lie, and their length if they all have one.
    pub fn flags(&self, shape: &Shape) -> Flags {
        let mut flags = Flags::default();
        let rows = &self.sample.rows;
        // One row shows its own length, and rows of several lengths each show theirs.
        let is_implied = !shape.is_stream()
            && (rows.len() == 1 || rows.iter().any(|row| row.len() != shape.length));
        if let Some(layout) = &shape.layout {
            flags.set("layout", &layout.text);
            flags.set("frame", layout.bytes);
        } else if !is_implied {
            flags.set("n", shape.length);
        }
        if shape.padding > 0 {
            flags.set("frame", self.frame_bytes(shape));
        }
        if shape.depth > 1 && shape.layout.is_none() {
            flags.set("interleave", shape.depth);
        }
        if let Some(marking) = shape.marking() {
            flags.set("sync", crate::flags::hex(&marking.marker));
        }
        if shape.is_masked {
            flags.set("mask", &self.mask.0);
        }
        if let Some(form) = self.sample.detected_form.filter(|_| shape.is_stream()) {
            flags.set("input", form);
        }
        flags
    }
}

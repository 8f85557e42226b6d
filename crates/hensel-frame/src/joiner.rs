//! Joining words or messages that come one at a time into frames.

use hensel_code::{Code, Error, Limits};

use crate::framing::Framing;
use crate::layout::Words;
use crate::run::Run;
use crate::shape::{Part, Shape};

/// Collects blocks, which are words or messages, and writes each frame once it has all of its own.
/// The blocks may have different codes, as far as the layout allows their lengths.
pub struct Joiner {
    framing: Framing,
    part: Part,
    limits: Limits,
    /// Those of the frame that is not yet full.
    blocks: Vec<(Code, Vec<u8>)>,
    /// For a listed layout: the longest code of the last frame, and the shapes that it has.
    known: Option<(Code, Vec<Shape>)>,
}

impl Joiner {
    /// A joiner of blocks that are each a `part`.
    pub fn new(framing: Framing, part: Part, limits: Limits) -> Self {
        Self {
            framing,
            part,
            limits,
            blocks: Vec::new(),
            known: None,
        }
    }

    /// Takes a block of `code`, and appends its frame to `out` if that is now full.
    pub fn push(&mut self, code: &Code, block: Vec<u8>, out: &mut Vec<u8>) -> Result<(), Error> {
        let (given, wanted) = (block.len(), self.part.bytes(code));
        if given != wanted {
            let name = self.part.name();
            return refuse(format!("a {name} has {given} bytes, not {wanted}"));
        }
        self.blocks.push((code.clone(), block));
        match self.blocks.len() >= self.framing.words() {
            true => self.finish(out),
            false => Ok(()),
        }
    }

    /// Appends the frame in hand, if there is one. Only words without a message may be missing.
    pub fn finish(&mut self, out: &mut Vec<u8>) -> Result<(), Error> {
        if self.blocks.is_empty() {
            return Ok(());
        }
        let outcome = match self.framing.layout.0 {
            Words::Interleaved(depth) => self.interleave(depth, out),
            Words::Listed(_) => self.lay_out(out),
        };
        self.blocks.clear();
        outcome
    }

    fn interleave(&self, depth: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        let (first, longest) = (&self.blocks[0].0, self.blocks[0].1.len());
        let width = first.ring().element_bytes();
        let is_shortest = |code: &Code| code.first_root().is_some() && code.dimension() == 1;
        let count = self.blocks.len();
        if count > depth || (count < depth && !self.blocks.iter().all(|it| is_shortest(&it.0))) {
            return refuse(format!(
                "a depth of {depth} needs {depth} blocks for each frame, but the last has {count}"
            ));
        }
        let fits = |(code, block): &(Code, Vec<u8>)| {
            code.ring().element_bytes() == width && block.len() + width >= longest
        };
        let is_descending = self.blocks.is_sorted_by(|a, b| a.1.len() >= b.1.len());
        if !is_descending || !self.blocks.iter().all(fits) {
            return refuse(format!(
                "a depth of {depth} needs blocks of one length in each frame"
            ));
        }
        let given: usize = self.blocks.iter().map(|(_, block)| block.len()).sum();
        let needed = given + (depth - count) * (longest - width);
        let frame = match (self.part, self.framing.sizes.last()) {
            (Part::Message, _) => {
                let start = out.len();
                out.resize(start + needed, 0);
                &mut out[start..]
            }
            (Part::Word, Some(&size)) if size < needed => {
                return refuse(format!(
                    "the words take {needed} bytes, but a frame has {size}"
                ));
            }
            (Part::Word, Some(&size)) if size > Framing::max_frame_bytes(self.limits) => {
                return refuse(format!(
                    "a frame of {size} bytes is above a quarter of the limit on memory (max-memory)"
                ));
            }
            (Part::Word, size) => self.framing.append_blank(*size.unwrap_or(&needed), out),
        };
        for (start, (_, block)) in self.blocks.iter().enumerate() {
            let (step, count) = (depth, block.len() / width);
            Run { start, step, count }.scatter(width, block, frame);
        }
        if self.part == Part::Word {
            self.framing.mask.apply(frame);
        }
        Ok(())
    }

    fn lay_out(&mut self, out: &mut Vec<u8>) -> Result<(), Error> {
        let codes = || self.blocks.iter().map(|(code, _)| code);
        let longest = codes()
            .max_by_key(|code| code.length())
            .unwrap_or(&self.blocks[0].0);
        let (_, shapes) = match self.known.take_if(|known| known.0 == *longest) {
            Some(known) => self.known.insert(known),
            None => {
                // A size that needs longer words than these is not the one that is meant.
                let mut shapes = self.framing.shapes(longest, self.limits);
                if shapes.iter().any(Result::is_ok) {
                    shapes.retain(Result::is_ok);
                }
                let shapes = shapes.into_iter().collect::<Result<_, _>>()?;
                self.known.insert((longest.clone(), shapes))
            }
        };
        let fits = |shape: &&Shape| shape.each_word().map(|(_, code)| code).eq(codes());
        let Some(shape) = shapes.iter().find(fits) else {
            let lengths = shapes[0].each_word().map(|it| it.1.length().to_string());
            return refuse(format!(
                "the layout needs words of {} symbols for each frame, all with the same roots",
                Vec::from_iter(lengths).join(", ")
            ));
        };
        let mut frame = vec![0; shape.bytes];
        for (word, (code, block)) in self.blocks.iter().enumerate() {
            let mut symbols = vec![0; Part::Word.bytes(code)];
            let start = self.part.positions(code).start * shape.width;
            symbols[start..][..block.len()].copy_from_slice(block);
            shape.scatter(word, &symbols, &mut frame);
        }
        if self.part == Part::Message {
            (shape.message.iter()).for_each(|bytes| out.extend_from_slice(&frame[bytes.clone()]));
        } else {
            self.framing.write_header(shape, &mut frame);
            self.framing.mask.apply(&mut frame);
            (self.framing.append_blank(shape.bytes, out)).copy_from_slice(&frame);
        }
        Ok(())
    }
}

fn refuse(cause: String) -> Result<(), Error> {
    Err(Error::InvalidInput(cause))
}

impl std::fmt::Debug for Joiner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut joiner = f.debug_struct("Joiner");
        joiner.field("part", &self.part).finish_non_exhaustive()
    }
}

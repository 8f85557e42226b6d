//! Frames that have been cut from a stream, and what can be done with them.

use std::fmt;
use std::sync::Arc;

use hensel_code::{Code, Error};

use crate::correct::Corrector;
use crate::reader::{Reader, Spot};
use crate::report::{Cause, Report};
use crate::setup::Setup;
use crate::shape::{Part, Shape};
use crate::signal::{Form, Signal};

/// Consecutive frames of one size. Chunks can be worked on side by side, and their outputs joined
/// in order.
pub struct Chunk {
    pub(crate) setup: Arc<Setup>,
    pub(crate) shape: Arc<Shape>,
    pub(crate) part: Part,
    pub(crate) signal: Signal,
    pub(crate) spots: Vec<Spot>,
    /// The number of words before these.
    pub(crate) first_word: u64,
}

/// One message or word of a stream, without its mask.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// Its number in the stream, from 0.
    pub number: u64,
    /// Its code, which is a shortened one if the block is short.
    pub code: Code,
    /// Its symbols, or the hard decisions.
    pub bytes: Vec<u8>,
    /// The symbols that have unknown bits.
    pub erasures: Vec<usize>,
    /// The soft value of each bit, if the input says more about a word than `erasures` can.
    pub llr: Option<Vec<f32>>,
    /// Why it must not be decoded, if so.
    pub loss: Option<Cause>,
}

impl Chunk {
    /// The code of its first word.
    pub fn code(&self) -> &Code {
        self.shape.code()
    }

    /// The number of its words.
    pub fn words(&self) -> usize {
        self.spots.len() * self.shape.words()
    }

    /// The bytes that its frames take once they are encoded, without their markers.
    pub fn frame_bytes(&self) -> usize {
        self.spots.len() * self.shape.bytes
    }

    /// About the bytes of input that its frames came from, for a progress bar.
    pub fn input_bytes(&self) -> u64 {
        let bits = self.reader().bits(self.shape.bytes_of(self.part)) as u64;
        let bits = bits * self.spots.len() as u64;
        match self.signal.form() {
            Form::Bytes => bits / 8,
            Form::Bits | Form::I8 => bits,
            Form::F32 => 4 * bits,
        }
    }

    /// The memory that holds its input, to be given to [`Cutter::next`](crate::Cutter::next) again.
    pub fn into_buffer(self) -> Vec<u8> {
        self.signal.into_buffer()
    }

    /// The memory that [`decode`](Self::decode) is estimated to need.
    pub fn estimated_memory(&self) -> Result<u64, Error> {
        Corrector::new(&self.setup, self.reader())?.estimated_memory()
    }

    /// Decodes the frames, and appends their messages to `out`, or else the frames as they were sent.
    ///
    /// # Errors
    /// If the radius or the limits refuse every word. One word that fails is a loss in the report.
    pub fn decode(&self, out: &mut Vec<u8>) -> Result<Report, Error> {
        self.require(Part::Word)?;
        Corrector::new(&self.setup, self.reader())?.run(&self.spots, self.first_word, out)
    }

    /// Encodes the messages, and appends the frames to `out`.
    ///
    /// # Errors
    /// At a symbol that is unknown or out of range. The frames before it have been appended.
    pub fn encode(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        self.require(Part::Message)?;
        self.rewrite(out, |code, _, block| code.encode_in_place(block))
    }

    /// Has `change` overwrite each word, and appends the frames to `out` with marker and mask.
    /// `change` is given the word's code and its number in the stream.
    ///
    /// # Errors
    /// At an unknown symbol, or if `change` fails. The frames before it have been appended.
    pub fn rewrite(
        &self,
        out: &mut Vec<u8>,
        mut change: impl FnMut(&Code, u64, &mut [u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (reader, shape, framing) = (self.reader(), &*self.shape, &self.setup.framing);
        let mut block = Vec::new();
        let mut number = self.first_word;
        for &spot in &self.spots {
            let start = out.len();
            let frame = framing.append_blank(shape.bytes, out);
            self.read(reader, spot, frame);
            let unknown = self.unknown(reader, spot);
            let outcome = shape.each_word().try_for_each(|(word, code)| {
                number += 1;
                if !unknown.is_empty() && !reader.gaps(&unknown, word, code).erasures.is_empty() {
                    return Err(Error::InvalidInput(self.erasure_refusal().into()));
                }
                if shape.is_one_word() {
                    return change(code, number - 1, frame);
                }
                block.resize(Part::Word.bytes(code), 0);
                shape.gather(word, frame, &mut block);
                change(code, number - 1, &mut block)?;
                let changed = match (self.part, code.is_systematic(), code.is_reversed()) {
                    (Part::Message, true, false) => code.dimension()..code.length(),
                    (Part::Message, true, true) => 0..code.parity(),
                    _ => 0..code.length(),
                };
                shape.scatter_part(word, &block, changed, frame);
                Ok(())
            });
            if let Err(error) = outcome {
                out.truncate(start);
                return Err(Error::InvalidInput(format!("block {number}: {error}")));
            }
            shape.clear_empty_words(frame);
            framing.mask.apply(frame);
        }
        Ok(())
    }

    /// Each message or word, in order.
    pub fn blocks(&self) -> Vec<Block> {
        let (reader, shape) = (self.reader(), &*self.shape);
        let mut blocks = Vec::with_capacity(self.words());
        let mut frame = vec![0; shape.bytes];
        for &spot in &self.spots {
            self.read(reader, spot, &mut frame);
            let unknown = self.unknown(reader, spot);
            for (word, code) in shape.each_word() {
                let mut bytes = vec![0; Part::Word.bytes(code)];
                shape.gather(word, &frame, &mut bytes);
                let positions = self.part.positions(code);
                bytes.truncate(positions.end * shape.width);
                bytes.drain(..positions.start * shape.width);
                let mut gaps = reader.gaps(&unknown, word, code);
                gaps.erasures
                    .iter_mut()
                    .for_each(|at| *at -= positions.start);
                let is_soft = gaps.is_partial || self.signal.form() != Form::Bytes;
                blocks.push(Block {
                    number: self.first_word + blocks.len() as u64,
                    code: code.clone(),
                    bytes,
                    erasures: gaps.erasures,
                    llr: (is_soft && self.part == Part::Word).then(|| reader.llr(spot, word, code)),
                    loss: spot.has_slipped.then_some(Cause::Slipped),
                });
            }
        }
        blocks
    }

    fn reader(&self) -> Reader<'_> {
        Reader::new(&self.signal, &self.setup.framing, &self.shape)
    }

    /// Reads a frame, or puts messages at their places in one.
    #[inline]
    fn read(&self, reader: Reader<'_>, spot: Spot, frame: &mut [u8]) {
        if self.part == Part::Word {
            return reader.frame(spot, frame);
        }
        self.setup.framing.write_header(&self.shape, frame);
        let mut start = spot.start;
        for bytes in &self.shape.message {
            reader.symbols(start, false, &mut frame[bytes.clone()]);
            start += reader.bits(bytes.len());
        }
    }

    /// The unknown bits at each place of a frame. It may be empty if there are none.
    #[inline]
    fn unknown(&self, reader: Reader<'_>, spot: Spot) -> Vec<u8> {
        if !self.signal.has_unknown() {
            return Vec::new();
        }
        let given = reader.unknown(spot.start, self.shape.bytes_of(self.part));
        if self.part == Part::Word {
            return given;
        }
        let mut frame = vec![0; self.shape.bytes];
        let places = self.shape.message.iter().cloned().flatten();
        places.zip(given).for_each(|(at, mask)| frame[at] = mask);
        frame
    }

    fn erasure_refusal(&self) -> &'static str {
        match self.part {
            Part::Message => "a message cannot have erasures",
            Part::Word => "bytes cannot mark an erasure; write json or binary",
        }
    }

    fn require(&self, part: Part) -> Result<(), Error> {
        match self.part == part {
            true => Ok(()),
            false => Err(Error::InvalidInput(format!(
                "the stream was cut into {}s, but this needs {}s",
                self.part.name(),
                part.name()
            ))),
        }
    }
}

impl fmt::Debug for Chunk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut chunk = f.debug_struct("Chunk");
        chunk.field("first_word", &self.first_word);
        chunk.field("words", &self.words()).finish_non_exhaustive()
    }
}

//! Cutting an input into whole frames, in constant memory.

use std::io::{self, Read};

use hensel::format::{Error, HexBytes, ReadOptions};

use super::frame::{Frame, Lane, Part};
use crate::status::say;

/// What is read at a time from an input that is all one frame.
const WHOLE_INPUT_STEP: usize = 1 << 16;
/// A frame may take the memory limit over this, as may a document.
const MEMORY_PER_FRAME: u64 = 4;
/// The most symbols in a word.
const MAX_LENGTH: usize = 1 << 24;

pub enum Source {
    Raw(Box<dyn Read + Send>),
    Hex(Box<HexBytes<'static>>),
}

/// Frames of one shape, one after another.
pub struct Chunk {
    pub frame: Frame,
    pub part: Part,
    pub bytes: Vec<u8>,
    /// The symbols that are erased, ascending.
    erased: Vec<usize>,
    /// The number of blocks before these.
    pub first_block: u64,
}

impl Chunk {
    pub fn frames(&self) -> std::slice::ChunksExact<'_, u8> {
        self.bytes.chunks_exact(self.frame.bytes(self.part))
    }

    pub fn blocks(&self) -> usize {
        self.frames().len() * self.frame.depth()
    }

    /// The number from 0, in the stream, of a block of frame number `frame`.
    #[inline]
    pub fn index(&self, frame: usize, lane: Lane) -> u64 {
        self.first_block + (frame * lane.depth + lane.block) as u64
    }

    /// The erased positions of that block.
    #[inline]
    pub fn erasures(&self, frame: usize, lane: Lane) -> Vec<usize> {
        match self.erased.is_empty() {
            true => Vec::new(),
            false => self.find_erasures(frame, lane),
        }
    }

    #[cold]
    fn find_erasures(&self, frame: usize, lane: Lane) -> Vec<usize> {
        let symbols = self.frame.bytes(self.part) / lane.width;
        let [first, end] =
            [frame, frame + 1].map(|frame| self.erased.partition_point(|&at| at < frame * symbols));
        lane.positions(&self.erased[first..end], frame * symbols)
    }
}

pub struct Cutter {
    source: Source,
    options: ReadOptions,
    part: Part,
    depth: usize,
    max_frame_bytes: usize,
    /// None until the input is first read.
    frame: Option<Frame>,
    /// What has been read and not yet given out.
    bytes: Vec<u8>,
    /// Indices into that.
    erased: Vec<usize>,
    /// Whether the source has ended, and its error until that is given out.
    end: Option<Result<(), Error>>,
    next_block: u64,
    allows_empty: bool,
    is_all_zeros: bool,
}

impl Cutter {
    pub fn new(
        source: Source,
        options: ReadOptions,
        part: Part,
        depth: usize,
        memory: u64,
    ) -> Self {
        Self {
            source,
            options,
            part,
            depth,
            max_frame_bytes: (memory / MEMORY_PER_FRAME).try_into().unwrap_or(usize::MAX),
            frame: None,
            bytes: Vec::new(),
            erased: Vec::new(),
            end: None,
            next_block: 0,
            allows_empty: false,
            is_all_zeros: part == Part::Word,
        }
    }

    /// Takes an empty input for a stream of no blocks, where the flags give their size.
    pub fn allowing_empty(self) -> Self {
        Self {
            allows_empty: true,
            ..self
        }
    }

    /// Whether the next chunk can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        let has_frame = |frame: &Frame| self.bytes.len() >= frame.bytes(self.part);
        self.end.is_some() || self.frame.as_ref().is_some_and(has_frame)
    }

    /// At least one frame, and as many more as have arrived and fit both `blocks` and, as words, `bytes`.
    /// `spare` is memory to read on into. Nothing follows an error.
    pub fn next(
        &mut self,
        blocks: usize,
        bytes: usize,
        spare: Vec<u8>,
    ) -> Option<Result<Chunk, Error>> {
        let is_over = self.bytes.is_empty() && matches!(self.end, Some(Ok(())));
        let Some(chunk) = (!is_over)
            .then(|| self.cut(blocks, bytes, spare).transpose())
            .flatten()
        else {
            if std::mem::take(&mut self.is_all_zeros) && self.next_block > 0 {
                say(
                    "note: the stream is all zeros; zero is a codeword of every code, so that it decodes shows nothing",
                );
            }
            return None;
        };
        match &chunk {
            Ok(chunk) => {
                self.is_all_zeros = self.is_all_zeros && chunk.bytes.iter().all(|&byte| byte == 0)
            }
            Err(_) => self.stop(),
        }
        Some(chunk)
    }

    /// Gives up the rest of the input.
    pub fn stop(&mut self) {
        self.bytes.clear();
        self.end = Some(Ok(()));
    }

    fn cut(&mut self, blocks: usize, bytes: usize, spare: Vec<u8>) -> Result<Option<Chunk>, Error> {
        let frame = match self.frame.clone() {
            Some(frame) => frame,
            None => self.first_frame()?,
        };
        let size = frame.bytes(self.part);
        let wanted = size
            * (blocks / self.depth)
                .min(bytes / frame.bytes(Part::Word))
                .max(1);
        while self.bytes.len() < size && self.end.is_none() {
            self.read(wanted - self.bytes.len());
        }
        let len = self.bytes.len();
        if len >= size {
            return Ok(Some(self.split(frame, wanted.min(len - len % size), spare)));
        }
        self.end.replace(Ok(())).transpose()?;
        if len > 0 {
            let last = frame.shortened(self.part, len).map_err(Error::stream)?;
            Ok(Some(self.split(last, len, spare)))
        } else if self.next_block > 0 || self.allows_empty {
            Ok(None)
        } else {
            Err(empty())
        }
    }

    fn first_frame(&mut self) -> Result<Frame, Error> {
        let code = match self.options.code(None)? {
            Some(code) => code,
            None => self.code_of_whole_input()?,
        };
        let frame = Frame::full(code, self.depth);
        if frame.bytes(Part::Word) > self.max_frame_bytes {
            return Err(Error::stream(format_args!(
                "{} interleaved words take {} bytes, above a quarter of the limit on memory (max-memory)",
                self.depth,
                frame.bytes(Part::Word)
            )));
        }
        Ok(self.frame.insert(frame).clone())
    }

    /// With no size to cut by, the input is one frame.
    fn code_of_whole_input(&mut self) -> Result<hensel::Code, Error> {
        const ADVICE: &str = "with no size to cut by, the input is one block; -n and -k cut it";
        let row = self.options.ring()?.element_bytes() * self.depth;
        let limit = self.max_frame_bytes.min(row.saturating_mul(MAX_LENGTH));
        while self.end.is_none() {
            self.read(WHOLE_INPUT_STEP);
            if self.bytes.len() > limit {
                return Err(Error::stream(format_args!(
                    "the input is past the limit of {limit} bytes for a block ({ADVICE})"
                )));
            }
        }
        self.end.replace(Ok(())).transpose()?;
        if self.bytes.is_empty() {
            return Err(empty());
        }
        let symbols = self.bytes.len().div_ceil(row);
        let code = match self.part {
            // Had the flags given k and another size, there would have been one to cut by.
            Part::Message => (self.options.clone().code_key("k", &symbols.to_string())?).code(None),
            Part::Word => self.options.code(Some(symbols)),
        };
        let code = code.map_err(|error| Error::stream(format_args!("{error} ({ADVICE})")))?;
        code.ok_or_else(|| {
            Error::stream("the code needs its sizes: give two of -n, -k and --parity")
        })
    }

    /// Waits for more input, of about `wanted` bytes at most.
    fn read(&mut self, wanted: usize) {
        let has_more = match &mut self.source {
            Source::Hex(hex) => hex.read_into(&mut self.bytes, &mut self.erased),
            Source::Raw(input) => read_some(input, &mut self.bytes, wanted)
                .map_err(|error| Error::stream(format_args!("cannot read the input: {error}"))),
        };
        self.end = match has_more {
            Ok(true) => None,
            outcome => Some(outcome.map(drop)),
        };
    }

    /// Gives out the first `len` bytes.
    fn split(&mut self, frame: Frame, len: usize, mut spare: Vec<u8>) -> Chunk {
        spare.clear();
        spare.extend(self.bytes.drain(len..));
        let count = self.erased.partition_point(|&at| at < len);
        let mut erased = Vec::from_iter(self.erased.drain(..count).map(|at| at / frame.width()));
        erased.dedup();
        self.erased.iter_mut().for_each(|at| *at -= len);
        let chunk = Chunk {
            frame,
            part: self.part,
            bytes: std::mem::replace(&mut self.bytes, spare),
            erased,
            first_block: self.next_block,
        };
        self.next_block += chunk.blocks() as u64;
        chunk
    }
}

fn empty() -> Error {
    Error::stream("the input is empty")
}

/// Appends what one read gives, and says whether that was anything.
fn read_some(input: &mut dyn Read, bytes: &mut Vec<u8>, wanted: usize) -> io::Result<bool> {
    /// A pipe gives little at a time, and the room for a long frame must not be cleared for each.
    const MAX_READ: usize = 1 << 18;
    let start = bytes.len();
    bytes.resize(start + wanted.min(MAX_READ), 0);
    let outcome = loop {
        match input.read(&mut bytes[start..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    bytes.truncate(start + outcome.as_ref().map_or(0, |&count| count));
    outcome.map(|count| count > 0)
}

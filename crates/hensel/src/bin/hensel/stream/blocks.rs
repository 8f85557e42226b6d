//! The blocks of a stream as documents.

use std::collections::VecDeque;

use hensel::format::{Document, Error};
use hensel::{Code, Vector, Word};

use super::cutter::{Chunk, Cutter};
use super::frame::Part;

/// The bytes that are cut into blocks at a time.
const CHUNK_BYTES: usize = 64 << 10;
/// A joint document is held this many times over: as bytes, as vectors, packed and printed.
const JOINT_COPIES: usize = 8;
/// What each word of a joint document takes beside its symbols, in all its copies together.
const WORD_OVERHEAD: usize = 768;

struct Unread {
    /// From 1.
    number: u64,
    code: Code,
    bytes: Vec<u8>,
    erasures: Vec<usize>,
}

pub struct Blocks {
    cutter: Cutter,
    part: Part,
    /// The blocks in a joint document.
    joint: Option<usize>,
    memory: u64,
    queue: VecDeque<Result<Unread, Error>>,
    /// The last code, in a document that its words share.
    blank: Option<Document>,
}

impl Blocks {
    pub fn new(cutter: Cutter, part: Part, joint: Option<usize>, memory: u64) -> Self {
        Self {
            cutter,
            part,
            joint,
            memory,
            queue: VecDeque::new(),
            blank: None,
        }
    }

    /// Whether the next document can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        self.queue.len() >= self.joint.unwrap_or(1)
            || (self.joint.is_none() && self.cutter.is_ready())
    }

    /// The next document, with the bytes of input that it holds.
    pub fn next(&mut self) -> Option<(Result<Document, Error>, usize)> {
        self.fill();
        let mut blocks = match self.queue.pop_front()? {
            Ok(first) => vec![first],
            Err(error) => return Some((Err(error), 0)),
        };
        let each = blocks[0].bytes.len();
        let cost = JOINT_COPIES * Part::Word.bytes(&blocks[0].code) + WORD_OVERHEAD;
        let most = (self.memory / cost as u64).max(1);
        while blocks.len() < self.joint.unwrap_or(1) {
            self.fill();
            // A shortened block has another code, and so another document.
            let is_alike = |next: &mut Result<Unread, _>| {
                next.as_ref().is_ok_and(|next| next.code == blocks[0].code)
            };
            match self.queue.pop_front_if(is_alike) {
                Some(Ok(block)) => blocks.push(block),
                _ => break,
            }
            if blocks.len() as u64 > most {
                let cause = format!(
                    "--joint is above the limit on memory (max-memory), which allows {most} words of this code"
                );
                self.queue.clear();
                self.cutter.stop();
                return Some((Err(Error::stream(cause)), 0));
            }
        }
        Some((self.document(&blocks), blocks.len() * each))
    }

    fn fill(&mut self) {
        if self.queue.is_empty() {
            match self.cutter.next(usize::MAX, CHUNK_BYTES, Vec::new()) {
                Some(Ok(chunk)) => self.unpack(&chunk),
                Some(Err(error)) => self.queue.push_back(Err(error)),
                None => {}
            }
        }
    }

    fn unpack(&mut self, chunk: &Chunk) {
        for (at, frame) in chunk.frames().enumerate() {
            for (code, blocks) in chunk.frame.codes() {
                for lane in blocks.map(|block| chunk.frame.lane(block)) {
                    let mut bytes = vec![0; self.part.bytes(code)];
                    lane.gather(frame, &mut bytes);
                    self.queue.push_back(Ok(Unread {
                        number: chunk.index(at, lane) + 1,
                        code: code.clone(),
                        bytes,
                        erasures: chunk.erasures(at, lane),
                    }));
                }
            }
        }
    }

    fn document(&mut self, blocks: &[Unread]) -> Result<Document, Error> {
        let code = &blocks[0].code;
        self.blank.take_if(|blank| blank.code() != Ok(code));
        let blank = self.blank.get_or_insert_with(|| Document::new(code));
        let read = |block: &Unread| {
            let fail =
                |cause: &dyn std::fmt::Display| blank.clone().at_line(block.number).error(cause);
            if self.part == Part::Message && !block.erasures.is_empty() {
                return Err(fail(&"a message cannot have erasures"));
            }
            let symbols =
                Vector::from_bytes(code.ring(), &block.bytes).map_err(|error| fail(&error))?;
            Word::with_erasures(symbols, &block.erasures).map_err(|error| fail(&error))
        };
        let words = blocks.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let mut document = blank.clone().at_line(blocks[0].number);
        match (self.part, self.joint) {
            (Part::Word, None) => document.set_word(&words[0]),
            (Part::Word, Some(_)) => document.set_words(&words),
            (Part::Message, None) => document.set_message(words[0].symbols()),
            (Part::Message, Some(_)) => document.set_messages(&Vec::from_iter(
                words.iter().map(|word| word.symbols().clone()),
            )),
        }?;
        Ok(document)
    }
}

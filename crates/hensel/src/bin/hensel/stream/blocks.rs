//! The blocks of a stream as documents.

use std::collections::VecDeque;

use hensel::format::{Document, Error, SoftValues};
use hensel::frame::{Block, Part};
use hensel::{Vector, Word};

use super::source::Source;
use crate::status::Status;

/// The blocks that are taken from the source at a time.
const CHUNK_WORDS: usize = 1024;
/// A joint document is held this many times over: as bytes, as vectors, packed and printed.
const JOINT_COPIES: usize = 8;
/// What each word of a joint document takes beside its symbols, in all its copies together.
const WORD_OVERHEAD: usize = 768;

pub struct Blocks {
    source: Source,
    part: Part,
    /// The number of blocks in a joint document.
    joint: Option<usize>,
    memory: u64,
    /// Whether an empty input is refused, until that has been done.
    refuses_empty: bool,
    /// Whether a word with soft values keeps them, in place of its hard decisions.
    keeps_soft_values: bool,
    queue: VecDeque<Result<Block, Error>>,
    /// The bytes of input for each block in the queue.
    input_bytes: usize,
    /// The last code, in a document that its words share.
    blank: Option<Document>,
}

impl Blocks {
    pub fn new(source: Source, part: Part, joint: Option<usize>, memory: u64) -> Self {
        Self {
            source,
            part,
            joint,
            memory,
            refuses_empty: true,
            keeps_soft_values: false,
            queue: VecDeque::new(),
            input_bytes: 0,
            blank: None,
        }
    }

    /// Takes an empty input for a stream of no blocks, if `is_allowed`.
    pub fn allowing_empty(mut self, is_allowed: bool) -> Self {
        self.refuses_empty = !is_allowed;
        self
    }

    /// Gives a word that has soft values as a document with `llr`, if `is_wanted`.
    pub fn with_soft_values(mut self, is_wanted: bool) -> Self {
        self.keeps_soft_values = is_wanted;
        self
    }

    /// Whether the next document can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        self.queue.len() >= self.joint.unwrap_or(1)
    }

    /// The status of the stream as a whole, once it has ended.
    pub fn status(&self) -> Status {
        self.source.status()
    }

    /// The next document, with the bytes of input that it holds.
    pub fn next(&mut self) -> Option<(Result<Document, Error>, usize)> {
        self.fill();
        let mut blocks = match self.queue.pop_front()? {
            Ok(first) => vec![first],
            Err(error) => return Some((Err(error), 0)),
        };
        let cost = JOINT_COPIES * Part::Word.bytes(&blocks[0].code) + WORD_OVERHEAD;
        let most = (self.memory / cost as u64).max(1);
        while blocks.len() < self.joint.unwrap_or(1) {
            self.fill();
            // A shortened block has another code, and so another document.
            let is_alike = |next: &mut Result<Block, _>| {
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
                self.source.stop();
                return Some((Err(Error::stream(cause)), 0));
            }
        }
        Some((self.document(&blocks), blocks.len() * self.input_bytes))
    }

    fn fill(&mut self) {
        if !self.queue.is_empty() {
            return;
        }
        match self.source.next(CHUNK_WORDS, Vec::new()) {
            Ok(Some(chunk)) => {
                self.input_bytes = chunk.input_bytes() as usize / chunk.words();
                self.queue.extend(chunk.blocks().into_iter().map(Ok));
            }
            Ok(None) if self.source.is_empty() && std::mem::take(&mut self.refuses_empty) => {
                (self.queue).push_back(Err(Error::stream("the input is empty")));
            }
            Ok(None) => {}
            Err(error) => self.queue.push_back(Err(Error::stream(error))),
        }
    }

    fn document(&mut self, blocks: &[Block]) -> Result<Document, Error> {
        let code = &blocks[0].code;
        self.blank.take_if(|blank| blank.code() != Ok(code));
        let blank = self.blank.get_or_insert_with(|| Document::new(code));
        if let [block] = blocks
            && let (Some(llr), None, true) = (&block.llr, &block.loss, self.keeps_soft_values)
        {
            let mut document = blank.clone().at_line(block.number + 1);
            // Adding zero turns the −0 of an inverted unknown bit into 0.
            let llr = llr.iter().map(|&value| f64::from(value) + 0.0).collect();
            return document
                .set_soft_values(&SoftValues::Llr(llr))
                .map(|()| document);
        }
        let read = |block: &Block| {
            let fail = |cause: &dyn std::fmt::Display| {
                blank.clone().at_line(block.number + 1).error(cause)
            };
            if let Some(cause) = &block.loss {
                return Err(fail(cause));
            }
            if self.part == Part::Message && !block.erasures.is_empty() {
                return Err(fail(&"a message cannot have erasures"));
            }
            let symbols =
                Vector::from_bytes(code.ring(), &block.bytes).map_err(|error| fail(&error))?;
            Word::with_erasures(symbols, &block.erasures).map_err(|error| fail(&error))
        };
        let words = blocks.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let mut document = blank.clone().at_line(blocks[0].number + 1);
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

//! A layout applied to a code: the size of a frame, and the code and positions of each word.

use std::ops::Range;

use hensel_code::{Code, Error};

use crate::run::Run;

/// What a stream holds of each codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Only the k symbols of its message. Such a stream has no markers and no mask.
    Message,
    /// All n symbols.
    Word,
}

impl Part {
    /// The bytes of one message or word of `code`.
    pub fn bytes(self, code: &Code) -> usize {
        self.positions(code).len() * code.ring().element_bytes()
    }

    /// Where it lies in a word.
    pub(crate) fn positions(self, code: &Code) -> Range<usize> {
        match self {
            Self::Message => code.message_positions(),
            Self::Word => 0..code.length(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Message => "message",
            Self::Word => "word",
        }
    }
}

/// Consecutive words of a frame that have one code.
pub(crate) struct Group {
    pub code: Code,
    pub words: Range<usize>,
}

enum Places {
    /// In a short frame, the last of these words may have no message. They are in no group, and
    /// their symbols are a parity of zeros.
    Interleaved {
        depth: usize,
    },
    Listed(Vec<Vec<Run>>),
}

pub(crate) struct Shape {
    /// The bytes in a frame after its marker.
    pub bytes: usize,
    /// The bytes in a symbol.
    pub width: usize,
    pub groups: Vec<Group>,
    /// The bytes of a frame that hold message symbols, ascending.
    pub message: Vec<Range<usize>>,
    /// The bytes before the first symbol of any word.
    pub header_bytes: usize,
    places: Places,
}

impl Shape {
    /// `depth` interleaved words of `code`, whose `part` has `symbols` symbols in all. If that is
    /// less than full, the words are shortened, and the later ones may be one symbol shorter.
    pub fn interleaved(
        code: &Code,
        depth: usize,
        part: Part,
        symbols: usize,
    ) -> Result<Self, String> {
        let parity = depth.saturating_mul(code.parity());
        let message = match part {
            Part::Message => symbols,
            Part::Word => symbols.saturating_sub(parity),
        };
        if message < depth.saturating_mul(code.dimension()) && code.first_root().is_none() {
            return Err("but only a code with a first root can be shortened".into());
        }
        if message == 0 {
            return Err(format!("and the parity alone takes {parity}"));
        }
        let dimension = message.div_ceil(depth);
        let longer = message - (dimension - 1) * depth;
        let mut groups = Vec::new();
        for (dimension, words) in [(dimension, 0..longer), (dimension - 1, longer..depth)] {
            if dimension > 0 && !words.is_empty() {
                let code = with_length(code, dimension + code.parity());
                let code = code.map_err(|error| format!("but {error}"))?;
                groups.push(Group { code, words });
            }
        }
        let width = code.ring().element_bytes();
        let first = code.message_positions().start * depth;
        let message_bytes = first * width..(first + message) * width;
        Ok(Self {
            bytes: (message + parity) * width,
            width,
            groups,
            message: vec![message_bytes],
            header_bytes: 0,
            places: Places::Interleaved { depth },
        })
    }

    /// Words at the listed positions of a frame of `symbols`. Each has the parity of `code`.
    pub fn listed(code: &Code, words: Vec<Vec<Run>>, symbols: usize) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::InvalidInput(cause));
        let mut groups: Vec<Group> = Vec::new();
        let mut parts = vec![None; symbols];
        for (word, runs) in words.iter().enumerate() {
            let length = runs.iter().map(|run| run.count).sum();
            let earlier = groups.iter().rev().map(|group| &group.code);
            let known = earlier.take(64).find(|code| code.length() == length);
            let code = match known.cloned().map_or_else(|| with_length(code, length), Ok) {
                Ok(code) => code,
                Err(error) => {
                    return refuse(format!(
                        "word {} of the layout has {length} symbols, and n is {}: {error}",
                        word + 1,
                        code.length()
                    ));
                }
            };
            let message = code.message_positions();
            for (index, position) in runs.iter().flat_map(|run| run.positions()).enumerate() {
                match parts.get_mut(position) {
                    Some(free @ None) if message.contains(&index) => *free = Some(Part::Message),
                    Some(free @ None) => *free = Some(Part::Word),
                    Some(_) => return refuse(format!("the layout has position {position} twice")),
                    None => {
                        return refuse(format!(
                            "the layout has position {position}, but a frame has only {symbols} symbols"
                        ));
                    }
                }
            }
            match groups.last_mut() {
                Some(group) if group.code.length() == length => group.words.end += 1,
                _ => groups.push(Group {
                    code,
                    words: word..word + 1,
                }),
            }
        }
        let width = code.ring().element_bytes();
        let (mut message, mut start) = (Vec::new(), 0);
        for alike in parts.chunk_by(|a, b| a == b) {
            let end = start + alike.len() * width;
            if alike[0] == Some(Part::Message) {
                message.push(start..end);
            }
            start = end;
        }
        Ok(Self {
            bytes: symbols * width,
            width,
            groups,
            message,
            header_bytes: parts.iter().take_while(|part| part.is_none()).count() * width,
            places: Places::Listed(words),
        })
    }

    /// The code of the first word. All words have its ring and its parity.
    pub fn code(&self) -> &Code {
        &self.groups[0].code
    }

    /// The number of words in a frame.
    pub fn words(&self) -> usize {
        self.groups.last().map_or(0, |group| group.words.end)
    }

    /// The number and the code of each word.
    pub fn each_word(&self) -> impl Iterator<Item = (usize, &Code)> {
        let groups = self.groups.iter();
        groups.flat_map(|group| group.words.clone().map(|word| (word, &group.code)))
    }

    /// Whether a frame is one word and nothing else.
    #[inline]
    pub fn is_one_word(&self) -> bool {
        matches!(self.places, Places::Interleaved { depth: 1 })
            && self.bytes == Part::Word.bytes(self.code())
    }

    /// The bytes that a stream of `part` has for each frame, apart from the marker.
    pub fn bytes_of(&self, part: Part) -> usize {
        match part {
            Part::Message => self.message.iter().map(Range::len).sum(),
            Part::Word => self.bytes,
        }
    }

    /// The position in the frame of each symbol of word number `word`, which has `length` symbols.
    pub fn positions(&self, word: usize, length: usize) -> Vec<usize> {
        let mut positions = Vec::with_capacity(length);
        self.for_each_run(word, length * self.width, |run, _| {
            positions.extend(run.positions());
        });
        positions
    }

    /// Copies word number `word` from `frame` into `block`.
    #[inline]
    pub fn gather(&self, word: usize, frame: &[u8], block: &mut [u8]) {
        self.for_each_run(word, block.len(), |run, bytes| {
            run.gather(self.width, frame, &mut block[bytes]);
        });
    }

    /// Copies `block` to the places of word number `word` in `frame`.
    #[inline]
    pub fn scatter(&self, word: usize, block: &[u8], frame: &mut [u8]) {
        self.for_each_run(word, block.len(), |run, bytes| {
            run.scatter(self.width, &block[bytes], frame);
        });
    }

    /// Like [`scatter`](Self::scatter), where only the symbols at `changed` need to be copied.
    #[inline]
    pub fn scatter_part(&self, word: usize, block: &[u8], changed: Range<usize>, frame: &mut [u8]) {
        let Places::Interleaved { depth } = self.places else {
            return self.scatter(word, block, frame);
        };
        let run = Run {
            start: word + changed.start * depth,
            step: depth,
            count: changed.len(),
        };
        let bytes = changed.start * self.width..changed.end * self.width;
        run.scatter(self.width, &block[bytes], frame);
    }

    /// Undoes any damage to the words that have no message.
    pub fn clear_empty_words(&self, frame: &mut [u8]) {
        if let Places::Interleaved { depth } = self.places {
            for word in self.words()..depth {
                self.scatter(word, &vec![0; self.code().parity() * self.width], frame);
            }
        }
    }

    /// Calls `visit` with each run of a word of `bytes` bytes, and the bytes of the word that it holds.
    #[inline]
    fn for_each_run(&self, word: usize, bytes: usize, mut visit: impl FnMut(Run, Range<usize>)) {
        match &self.places {
            &Places::Interleaved { depth } => {
                let run = Run {
                    start: word,
                    step: depth,
                    count: bytes / self.width,
                };
                visit(run, 0..bytes);
            }
            Places::Listed(words) => {
                let mut start = 0;
                for &run in &words[word] {
                    let end = start + run.count * self.width;
                    visit(run, start..end);
                    start = end;
                }
            }
        }
    }
}

fn with_length(code: &Code, length: usize) -> Result<Code, Error> {
    match length == code.length() {
        true => Ok(code.clone()),
        false => code.shortened(length),
    }
}

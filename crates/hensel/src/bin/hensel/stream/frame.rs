//! Where the symbols of interleaved blocks lie.

use std::ops::Range;

use hensel::Code;

/// Symbols of one byte are moved this many at a time, so that the loop costs less than they do.
const UNROLLED: usize = 8;

/// What a stream holds of each block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Message,
    Word,
}

impl Part {
    pub fn symbols(self, code: &Code) -> usize {
        match self {
            Self::Message => code.dimension(),
            Self::Word => code.length(),
        }
    }

    pub fn bytes(self, code: &Code) -> usize {
        self.symbols(code) * code.ring().element_bytes()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Message => "message",
            Self::Word => "word",
        }
    }
}

/// `depth` blocks, of which number j mod `depth` has symbol j.
///
/// In a short last frame the later blocks may have one symbol less than the first. If that leaves them
/// no message, they have no code, and their words are a parity of zeros.
#[derive(Clone)]
pub struct Frame {
    depth: usize,
    code: Code,
    /// The blocks that have `code`.
    longer: usize,
    shorter: Option<Code>,
}

impl Frame {
    pub fn full(code: Code, depth: usize) -> Self {
        Self {
            depth,
            code,
            longer: depth,
            shorter: None,
        }
    }

    /// The frame of which `part` takes only `bytes`, or why there is none.
    pub fn shortened(&self, part: Part, bytes: usize) -> Result<Self, String> {
        let Self { depth, code, .. } = self;
        let width = self.width();
        let unit = if *depth == 1 { part.name() } else { "frame" };
        let symbols = bytes / width;
        if !bytes.is_multiple_of(width) {
            return Err(format!(
                "the input ends inside a symbol: its last {unit} has {bytes} bytes, and a symbol of {} takes {width}",
                code.ring()
            ));
        }
        let start = format!(
            "the input ends with a {unit} of {symbols} symbols, not {}",
            self.bytes(part) / width
        );
        if code.first_root().is_none() {
            return Err(format!(
                "{start}; only a code with a first root can be shortened"
            ));
        }
        let parity = depth * (part.symbols(code) - code.dimension());
        let Some(message) = symbols.checked_sub(parity).filter(|&message| message > 0) else {
            return Err(format!("{start}, and the parity alone takes {parity}"));
        };
        let dimension = message.div_ceil(*depth);
        let longer = message - (dimension - 1) * depth;
        let of_dimension = |k: usize| code.shortened(k + code.parity()).map_err(|e| e.to_string());
        let has_shorter = dimension > 1 && longer < *depth;
        Ok(Self {
            depth: *depth,
            code: of_dimension(dimension)?,
            longer,
            shorter: has_shorter
                .then(|| of_dimension(dimension - 1))
                .transpose()?,
        })
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The bytes in a symbol.
    pub fn width(&self) -> usize {
        self.code.ring().element_bytes()
    }

    pub fn bytes(&self, part: Part) -> usize {
        let missing = (self.depth - self.longer) * self.width();
        part.bytes(&self.code).saturating_mul(self.depth) - missing
    }

    /// Each code, with the blocks that have it.
    pub fn codes(&self) -> impl Iterator<Item = (&Code, Range<usize>)> {
        let shorter = self.shorter.as_ref();
        let shorter = shorter.map(|code| (code, self.longer..self.depth));
        [(&self.code, 0..self.longer)].into_iter().chain(shorter)
    }

    /// Undoes any damage to the words that have no message.
    pub fn clear_empty_words(&self, frame: &mut [u8]) {
        if self.shorter.is_none() {
            for block in self.longer..self.depth {
                let zeros = vec![0; self.code.parity() * self.width()];
                self.lane(block).scatter(&zeros, 0, frame);
            }
        }
    }

    pub fn lane(&self, block: usize) -> Lane {
        Lane {
            block,
            depth: self.depth,
            width: self.width(),
        }
    }
}

/// The places of one block in a frame.
#[derive(Clone, Copy)]
pub struct Lane {
    pub block: usize,
    pub depth: usize,
    pub width: usize,
}

impl Lane {
    /// Fills `block` from `frame`.
    #[inline]
    pub fn gather(self, frame: &[u8], block: &mut [u8]) {
        let from = &frame[self.block * self.width..];
        match (self.depth, self.width) {
            (1, _) => block.copy_from_slice(&from[..block.len()]),
            (depth, 1) => {
                let (eights, _) = block.as_chunks_mut::<UNROLLED>();
                let mut done = 0;
                for (to, rows) in eights.iter_mut().zip(from.chunks_exact(UNROLLED * depth)) {
                    *to = std::array::from_fn(|row| rows[row * depth]);
                    done += UNROLLED;
                }
                for at in done..block.len() {
                    block[at] = from[at * depth];
                }
            }
            (depth, width) => {
                for (to, row) in block.chunks_mut(width).zip(from.chunks(depth * width)) {
                    to.copy_from_slice(&row[..width]);
                }
            }
        }
    }

    /// Copies the symbols of `block`, from number `first` on, to `frame`.
    #[inline]
    pub fn scatter(self, block: &[u8], first: usize, frame: &mut [u8]) {
        let Some(from @ [_, ..]) = block.get(first * self.width..) else {
            return;
        };
        let to = &mut frame[(first * self.depth + self.block) * self.width..];
        match (self.depth, self.width) {
            (1, _) => to[..from.len()].copy_from_slice(from),
            (depth, 1) => {
                let (eights, _) = from.as_chunks::<UNROLLED>();
                let mut done = 0;
                for (symbols, rows) in eights.iter().zip(to.chunks_exact_mut(UNROLLED * depth)) {
                    (0..UNROLLED).for_each(|row| rows[row * depth] = symbols[row]);
                    done += UNROLLED;
                }
                for at in done..from.len() {
                    to[at * depth] = from[at];
                }
            }
            (depth, width) => {
                for (row, symbol) in to.chunks_mut(depth * width).zip(from.chunks(width)) {
                    row[..width].copy_from_slice(symbol);
                }
            }
        }
    }

    /// The block's own positions among these symbols of a frame that starts at symbol `start`.
    pub fn positions(self, symbols: &[usize], start: usize) -> Vec<usize> {
        let offsets = symbols.iter().map(|symbol| symbol - start);
        let own = offsets.filter(|offset| offset % self.depth == self.block);
        own.map(|offset| offset / self.depth).collect()
    }
}

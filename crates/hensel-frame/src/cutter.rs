//! Cutting a stream into whole frames as it arrives, in constant memory.

use std::fmt;
use std::sync::Arc;

use hensel_code::{Error, Radius};

use crate::chunk::Chunk;
use crate::reader::{Reader, Spot, is_binary};
use crate::report::{Stats, counted};
use crate::search::{Search, Stop};
use crate::setup::Setup;
use crate::shape::{Part, Shape};
use crate::signal::{Form, Signal};
use crate::sync::Synchroniser;

/// A chunk of several frames holds at most this many bytes once it is encoded.
const CHUNK_BYTES: usize = 256 << 10;

/// Frames of one shape, by their positions.
type Frames = (Arc<Shape>, Vec<Spot>);

#[derive(Clone, PartialEq)]
enum Input {
    Flowing,
    Paused,
    /// With the fault that ended it, until that has been given out.
    Ended(Option<Error>),
    /// Everything has been given out.
    Over,
}

/// Finds the frames of a stream. It does no input or output itself.
///
/// Append to its [`signal`](Self::signal), and call [`next`](Self::next) until that gives `None`.
/// After the last input, call [`end`](Self::end) and do the same once more.
pub struct Cutter {
    setup: Arc<Setup>,
    part: Part,
    signal: Signal,
    input: Input,
    /// For a stream with markers. In any other, the next frame starts at `position`.
    synchroniser: Option<Synchroniser>,
    /// Nothing before this position is read again.
    position: i64,
    is_holding: bool,
    stats: Stats,
    /// The bytes, of 0 and 0xff, that every byte of the frames so far has been.
    constants: Vec<u8>,
    padded_bytes: usize,
}

impl Cutter {
    pub(crate) fn new(setup: Arc<Setup>, part: Part, signal: Signal) -> Result<Self, Error> {
        if signal.form() != Form::Bytes && !is_binary(&setup.code) {
            return Err(Error::InvalidInput(format!(
                "bits and soft values need a code over GF(2^m) that is not folded, but this is {}",
                setup.code
            )));
        }
        if signal.form().has_confidence() && setup.decoders.radius != Radius::Default {
            return Err(Error::InvalidInput(
                "a radius is for hard decisions; the search on soft values takes trials and chance"
                    .into(),
            ));
        }
        let has_markers = part == Part::Word && setup.framing.marker.is_some();
        Ok(Self {
            setup,
            part,
            signal,
            input: Input::Flowing,
            synchroniser: has_markers.then(Synchroniser::default),
            position: 0,
            is_holding: false,
            stats: Stats::default(),
            constants: vec![0, 0xff],
            padded_bytes: 0,
        })
    }

    /// The signal, to append more input to.
    pub fn signal(&mut self) -> &mut Signal {
        if self.input == Input::Paused {
            self.input = Input::Flowing;
        }
        self.signal.discard_before(self.position);
        &mut self.signal
    }

    /// Whether a whole frame is held back because what follows it could show a slip or a false
    /// marker. That happens only to a frame that does not decode, or has corrections at its edge.
    pub fn is_holding(&self) -> bool {
        self.is_holding
    }

    /// Says that the input has gone quiet. Until more comes, no whole frame is held back.
    pub fn pause(&mut self) {
        if self.input == Input::Flowing {
            self.input = Input::Paused;
        }
    }

    /// Says that no more input comes. If a fault ended it, that is given after the frames before it.
    pub fn end(&mut self, outcome: Result<(), Error>) {
        if !self.has_ended() {
            self.input = Input::Ended(outcome.and_then(|()| self.signal.check_end()).err());
        }
    }

    /// Gives up the rest of the stream.
    pub fn stop(&mut self) {
        self.input = Input::Over;
    }

    /// Whether no more input is wanted.
    pub fn has_ended(&self) -> bool {
        matches!(self.input, Input::Ended(_) | Input::Over)
    }

    /// The frames that are whole, up to about `max_words` words and at least one frame. `spare` is
    /// memory to reuse. Nothing follows an error.
    pub fn next(&mut self, max_words: usize, spare: &mut Vec<u8>) -> Result<Option<Chunk>, Error> {
        if self.input == Input::Over {
            return Ok(None);
        }
        let cut = self.cut(max_words);
        if cut.is_err() || (matches!(cut, Ok(None)) && self.has_ended()) {
            self.input = Input::Over;
        }
        let Some((shape, spots)) = cut? else {
            return Ok(None);
        };
        let bits = self.reader(&shape).bits(shape.bytes_of(self.part));
        let (first, last) = spots.iter().fold((i64::MAX, 0), |(first, last), spot| {
            (spot.start.min(first), spot.start.max(last))
        });
        let bits = first..last + bits;
        (self.constants).retain(|&byte| self.signal.is_all(bits.clone(), byte));
        let chunk = Chunk {
            setup: self.setup.clone(),
            shape,
            part: self.part,
            signal: (self.signal).split_off(bits, self.position, std::mem::take(spare)),
            spots,
            first_word: self.stats.words,
        };
        self.stats.frames += chunk.spots.len() as u64;
        self.stats.words += chunk.words() as u64;
        Ok(Some(chunk))
    }

    /// The counts of frames, words and skipped bytes so far.
    pub fn stats(&self) -> Stats {
        let skipped = self.synchroniser.as_ref().map_or(0, |synchroniser| {
            let rest = self.signal.end() - synchroniser.covered();
            synchroniser.skipped_bits
                + if self.input == Input::Over {
                    rest.max(0)
                } else {
                    0
                }
        });
        Stats {
            bytes_skipped: skipped as u64 / 8,
            ..self.stats
        }
    }

    /// The bytes between the two markers that were closest together, if they are not a frame apart.
    pub fn other_frame_size(&self) -> Option<usize> {
        let between = self.synchroniser.as_ref()?.spacing? - self.setup.framing.marker()?.bits();
        let shape = &self.setup.shapes[0];
        let symbol_bits = self.reader(shape).symbol_bits as i64;
        let bytes = usize::try_from(between / symbol_bits).ok()? * shape.width;
        (between % symbol_bits == 0 && bytes != shape.bytes).then_some(bytes)
    }

    /// What the user should know about the whole stream, in sentences.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let (Part::Word, 1.., [byte, ..]) = (self.part, self.stats.frames, &self.constants[..]) {
            notes.push(match byte {
                0 => "the stream is all zeros; zero is a codeword of every code, so that it decodes shows nothing",
                _ => "every byte of the stream is 0xff; that is a codeword of many codes, so that it decodes shows nothing",
            }.to_owned());
        }
        if let Some(gap @ 1..) = self.synchroniser.as_ref().map(|it| it.gap_bits as u64 / 8) {
            let bytes = counted(gap, "byte");
            notes.push(format!(
                "skipped {bytes} between frames, so frames may be missing"
            ));
        }
        if self.padded_bytes > 0 {
            let bytes = counted(self.padded_bytes as u64, "zero byte");
            notes.push(format!(
                "the last frame is filled with {bytes}, which decoding gives back too"
            ));
        }
        notes
    }

    fn reader<'a>(&'a self, shape: &'a Shape) -> Reader<'a> {
        Reader::new(&self.signal, &self.setup.framing, shape)
    }

    fn cut(&mut self, max_words: usize) -> Result<Option<Frames>, Error> {
        let Some(shape) = self.shape()? else {
            return Ok(None);
        };
        let most = (max_words / shape.words())
            .min(CHUNK_BYTES / shape.bytes)
            .max(1);
        let spots = match self.synchroniser.is_some() {
            true => self.synchronise(&shape, most)?,
            false => self.count_off(&shape, most),
        };
        if !spots.is_empty() {
            return Ok(Some((shape, spots)));
        }
        match &self.input {
            Input::Ended(Some(fault)) => Err(fault.clone()),
            Input::Ended(None)
                if self.synchroniser.is_none() && self.position < self.signal.end() =>
            {
                let spot = Spot::new(self.position, false);
                let shape = self.last_shape(shape)?;
                self.position = self.signal.end();
                Ok(Some((shape, vec![spot])))
            }
            _ => Ok(None),
        }
    }

    /// The shape of the frames. If they have several sizes, the input is one frame, whose end tells.
    fn shape(&self) -> Result<Option<Arc<Shape>>, Error> {
        let shapes = &self.setup.shapes;
        if shapes.len() == 1 || self.signal.end() == 0 {
            return Ok(Some(shapes[0].clone()));
        }
        let bits = |shape: &Shape| self.reader(shape).bits(shape.bytes_of(self.part));
        let fitting = shapes.iter().find(|shape| bits(shape) == self.signal.end());
        match (&self.input, fitting) {
            (Input::Ended(Some(fault)), _) => return Err(fault.clone()),
            (Input::Ended(None), Some(shape)) => return Ok(Some(shape.clone())),
            (Input::Ended(None), None) => {}
            _ if shapes.iter().any(|shape| bits(shape) >= self.signal.end()) => return Ok(None),
            _ => {}
        }
        let sizes = |part| Vec::from_iter(shapes.iter().map(|it| it.bytes_of(part).to_string()));
        Err(Error::InvalidInput(format!(
            "the input must be {} of {} bytes; for several frames, give their size: --frame {}",
            if self.part == Part::Word {
                "one frame"
            } else {
                "the data of one frame"
            },
            sizes(self.part).join(" or "),
            sizes(Part::Word).join(" or --frame ")
        )))
    }

    /// Up to `most` frames that follow each other directly.
    fn count_off(&mut self, shape: &Shape, most: usize) -> Vec<Spot> {
        let bits = self.reader(shape).bits(shape.bytes_of(self.part));
        let count = ((self.signal.end() - self.position) / bits).min(most as i64);
        let starts = (0..count).map(|index| self.position + index * bits);
        let spots = Vec::from_iter(starts.map(|start| Spot::new(start, false)));
        self.position += count * bits;
        spots
    }

    /// Up to `most` frames behind markers.
    fn synchronise(&mut self, shape: &Shape, most: usize) -> Result<Vec<Spot>, Error> {
        let (framing, mut spots) = (&self.setup.framing, Vec::new());
        let (Some(synchroniser), Some(marker)) = (&mut self.synchroniser, &framing.marker) else {
            return Ok(spots);
        };
        let reader = Reader::new(&self.signal, framing, shape);
        let search = Search::new(
            reader,
            marker,
            &self.setup.decoders,
            self.input == Input::Flowing,
        );
        self.is_holding = false;
        while spots.len() < most {
            match synchroniser.next(&search) {
                Ok(spot) => spots.push(spot),
                Err(Stop::Failed(error)) => return Err(error),
                Err(stop) => {
                    self.is_holding = matches!(stop, Stop::NeedsSequel);
                    break;
                }
            }
        }
        self.position = synchroniser.first_needed(&search);
        Ok(spots)
    }

    /// The shape for what is left at the end, which is less than a frame of `full` needs.
    fn last_shape(&mut self, full: Arc<Shape>) -> Result<Arc<Shape>, Error> {
        let refuse = |cause: String| Err(Error::InvalidInput(cause));
        let (part, framing, code) = (self.part, &self.setup.framing, &self.setup.code);
        let symbol_bits = self.reader(&full).symbol_bits;
        let left = (self.signal.end() - self.position) as usize;
        let (symbols, wanted) = (left / symbol_bits, full.bytes_of(part) / full.width);
        let unit = if framing.words() == 1 {
            part.name()
        } else {
            "frame"
        };
        let is_bytes = self.signal.form() == Form::Bytes;
        if !is_bytes && (part == Part::Word || !left.is_multiple_of(symbol_bits)) {
            return refuse(format!(
                "the input is cut short: its last {unit} has {left} of {} bits",
                wanted * symbol_bits
            ));
        }
        if !left.is_multiple_of(symbol_bits) {
            return refuse(format!(
                "the input ends inside a symbol: its last {unit} has {} bytes, and a symbol of {:#} takes {}",
                left / 8,
                code.ring().size(),
                full.width
            ));
        }
        let start = format!("the input ends with a {unit} of {symbols} symbols, not {wanted}");
        match (framing.allows_short_frame(), part) {
            (true, _) => match Shape::interleaved(code, framing.words(), part, symbols) {
                Ok(shape) => Ok(Arc::new(shape)),
                Err(cause) => refuse(format!("{start}, {cause}")),
            },
            (false, Part::Word) => refuse(start),
            (false, Part::Message) => {
                self.padded_bytes = (wanted - symbols) * full.width;
                Ok(full)
            }
        }
    }
}

impl fmt::Debug for Cutter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut cutter = f.debug_struct("Cutter");
        cutter.field("stats", &self.stats()).finish_non_exhaustive()
    }
}

//! Reading the input of a stream, and giving its frames as soon as they are whole.

use std::io::Read;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use hensel::format::{HexBytes, ReadOptions};
use hensel::frame::{Chunk, Cutter, Part, Signal, Stats};
use hensel::{Code, Error, Framing, Limits, Stream};

use super::flags::StreamForm;
use crate::status::{Status, say};

/// The most bytes that are read at a time.
const READ_BYTES: usize = 128 << 10;
/// A frame that is held back for what follows it is decoded once no input has come for this long.
const PATIENCE: Duration = Duration::from_millis(100);
/// The most symbols in a word.
const MAX_LENGTH: usize = 1 << 24;

/// The input, which is either taken as it is or read as hex.
pub enum Tap {
    Raw(Box<dyn Read + Send>),
    Hex(Box<HexBytes<'static>>),
}

/// What one read gave.
struct Piece {
    bytes: Vec<u8>,
    unknown: Vec<(usize, u8)>,
    has_more: Result<bool, Error>,
}

impl Piece {
    /// Appends it to `signal`, and says whether more may follow.
    fn push(self, signal: &mut Signal) -> Result<bool, Error> {
        match self.unknown.is_empty() {
            true => signal.push(&self.bytes)?,
            false => signal.push_partly_known(&self.bytes, &self.unknown),
        }
        self.has_more
    }
}

impl Tap {
    pub fn new(form: StreamForm, input: Box<dyn Read + Send>, options: &ReadOptions) -> Self {
        match form {
            StreamForm::Hex => Self::Hex(Box::new(HexBytes::new(input, options))),
            _ => Self::Raw(input),
        }
    }

    /// Waits for more input and appends it to `signal`. Says whether more may follow.
    fn read_into(&mut self, signal: &mut Signal) -> Result<bool, Error> {
        match self {
            Self::Raw(input) => signal.read_from(input, READ_BYTES),
            Self::Hex(_) => self.read().push(signal),
        }
    }

    fn read(&mut self) -> Piece {
        let (mut bytes, mut unknown) = (Vec::new(), Vec::new());
        let has_more = match self {
            Self::Hex(hex) => {
                let has_more = hex.read_partly_known(&mut bytes, &mut unknown);
                hex.take_notes().iter().for_each(|note| say(note));
                has_more.map_err(|error| Error::InvalidInput(error.to_string()))
            }
            Self::Raw(input) => {
                let mut raw = Signal::default();
                let has_more = raw.read_from(input, READ_BYTES);
                bytes = raw.into_buffer();
                has_more
            }
        };
        Piece {
            bytes,
            unknown,
            has_more,
        }
    }

    /// The code that the flags give. If they leave a size open, the layout gives it. Failing that,
    /// the whole input is one frame, and is read into `signal`.
    pub fn find_code(
        &mut self,
        signal: &mut Signal,
        options: &ReadOptions,
        framing: &Framing,
        part: Part,
        limits: Limits,
    ) -> Result<Code> {
        const ADVICE: &str = "with no size to cut by, the input is one block; -n and -k cut it";
        if let Some(code) = options.code(None)? {
            return Ok(code);
        }
        let ring = options.ring()?;
        let sized = |key, size: usize| options.clone().code_key(key, &size.to_string())?.code(None);
        let needs_sizes = || anyhow!("the code needs its sizes: give two of -n, -k and --parity");
        if let Some(length) = framing.word_length(&ring)? {
            return sized("n", length)?.ok_or_else(needs_sizes);
        }
        if framing.marker().is_some() && part == Part::Word {
            bail!("--sync needs the size of a frame: give -n, -k or --frame");
        }
        let row_bits = (signal.form().symbol_bits(&ring) * framing.words()) as u64;
        let limit = Framing::max_frame_bytes(limits);
        while self.read_into(signal)? {
            if signal.stored_bytes() > limit || signal.bits() / row_bits > MAX_LENGTH as u64 {
                let limit = limit.min((row_bits as usize / 8).saturating_mul(MAX_LENGTH));
                bail!("the input is past the limit of {limit} bytes for a block ({ADVICE})");
            }
        }
        // A terminal would wait for a second end of the input.
        *self = Self::Raw(Box::new(std::io::empty()));
        let symbols = signal.bits().div_ceil(row_bits) as usize;
        let code = match part {
            _ if symbols == 0 => bail!("the input is empty"),
            Part::Message => sized("k", symbols),
            Part::Word => options.code(Some(symbols)),
        };
        (code.map_err(|error| anyhow!("{error} ({ADVICE})"))?).ok_or_else(needs_sizes)
    }
}

/// What is known about a stream once all of it has been read.
pub struct Ending {
    /// The counts of frames, words and skipped bytes.
    pub stats: Stats,
    pub notes: Vec<String>,
    /// The size of a frame by the distance of the markers, if it is not the expected one.
    pub other_frame_size: Option<usize>,
    is_empty: bool,
}

enum Reading {
    Here(Tap),
    /// On another thread, so that this one can notice that the input has gone quiet.
    Away(mpsc::Receiver<(Tap, Piece)>),
    Done,
}

pub struct Source {
    stream: Stream,
    cutter: Cutter,
    reading: Reading,
    ending: Arc<OnceLock<Ending>>,
    /// The bits of input that are known to have arrived.
    bits: u64,
}

impl Source {
    pub fn new(stream: &Stream, part: Part, tap: Tap, signal: Signal) -> Result<Self> {
        Ok(Self {
            stream: stream.clone(),
            bits: signal.bits(),
            cutter: stream.cutter(part, signal)?,
            reading: Reading::Here(tap),
            ending: Arc::default(),
        })
    }

    /// Where the ending will be, once the stream has been read without a fault.
    pub fn ending(&self) -> Arc<OnceLock<Ending>> {
        self.ending.clone()
    }

    /// Whether the input has ended without a single bit.
    pub fn is_empty(&self) -> bool {
        self.ending.get().is_some_and(|ending| ending.is_empty)
    }

    /// The status of the stream as a whole. It is "none" if no frame was found, which this says.
    pub fn status(&self) -> Status {
        let is_barren = |ending: &&Ending| ending.stats.frames == 0 && !ending.is_empty;
        let (Some(ending), Some(marker)) = (
            self.ending.get().filter(is_barren),
            self.stream.framing().marker(),
        ) else {
            return Status::Done;
        };
        say(&format!(
            "no whole frame follows the marker {marker} in {} bytes; check --sync, --input and \
             the size of a frame, or let `hensel identify` look for them",
            ending.stats.bytes_skipped
        ));
        Status::Nothing
    }

    /// At least one frame, and as many more as have arrived and fit `max_words`. `spare` is memory
    /// to reuse. Nothing follows an error.
    pub fn next(&mut self, max_words: usize, mut spare: Vec<u8>) -> Result<Option<Chunk>, Error> {
        loop {
            let chunk = self.cutter.next(max_words, &mut spare);
            if chunk.is_err() {
                self.reading = Reading::Done;
            }
            if !matches!(chunk, Ok(None)) || matches!(self.reading, Reading::Done) {
                return chunk;
            }
            if self.cutter.has_ended() {
                self.reading = Reading::Done;
                self.ending.get_or_init(|| Ending {
                    stats: self.cutter.stats(),
                    notes: self.cutter.notes(),
                    other_frame_size: self.cutter.other_frame_size(),
                    is_empty: self.bits == 0,
                });
            } else {
                self.read();
            }
        }
    }

    /// Gives up the rest of the input.
    pub fn stop(&mut self) {
        self.reading = Reading::Done;
        self.cutter.stop();
    }

    /// Waits for more input. While a frame is held back, it waits only for a short time.
    fn read(&mut self) {
        let (tap, has_more) = match std::mem::replace(&mut self.reading, Reading::Done) {
            Reading::Done => return,
            Reading::Here(mut tap) if self.cutter.is_holding() => {
                let (sender, receiver) = mpsc::channel();
                // If there can be no thread, the channel closes, and that is reported below.
                drop(std::thread::Builder::new().spawn(move || {
                    let piece = tap.read();
                    drop(sender.send((tap, piece)));
                }));
                self.reading = Reading::Away(receiver);
                return;
            }
            Reading::Here(mut tap) => {
                let has_more = tap.read_into(self.cutter.signal());
                (tap, has_more)
            }
            Reading::Away(receiver) => {
                let patience = if self.cutter.is_holding() {
                    PATIENCE
                } else {
                    Duration::MAX
                };
                match receiver.recv_timeout(patience) {
                    Ok((tap, piece)) => (tap, piece.push(self.cutter.signal())),
                    Err(RecvTimeoutError::Timeout) => {
                        self.reading = Reading::Away(receiver);
                        return self.cutter.pause();
                    }
                    Err(RecvTimeoutError::Disconnected) => {
                        let cause = "cannot start a thread to read the input".into();
                        (
                            Tap::Raw(Box::new(std::io::empty())),
                            Err(Error::InvalidInput(cause)),
                        )
                    }
                }
            }
        };
        self.reading = Reading::Here(tap);
        self.bits = self.cutter.signal().bits();
        if has_more != Ok(true) {
            self.cutter.end(has_more.map(drop));
        }
    }
}

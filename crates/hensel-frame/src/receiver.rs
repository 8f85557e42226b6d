//! Decoding a stream piece by piece, as it arrives.

use hensel_code::Error;
use hensel_runtime::{batch, threads};

use crate::chunk::Chunk;
use crate::cutter::Cutter;
use crate::report::{Loss, Stats};

/// Input is taken in pieces of this size, so that a large one is never copied whole.
const PIECE_BYTES: usize = 4 << 20;
/// Input with fewer bytes of frames than this is decoded on the caller's thread.
const SHARED_BYTES: usize = 64 << 10;

/// What decoding gave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The messages of the frames, or the frames as they were sent. A lost word keeps its place.
    pub data: Vec<u8>,
    /// The words in `data` that could not be decoded.
    pub losses: Vec<Loss>,
    /// The counts for the whole stream so far.
    pub stats: Stats,
    /// At the end of the stream, what the user should know about it, in sentences.
    pub notes: Vec<String>,
}

/// A live decoder. Its memory does not grow with the stream.
///
/// ```
/// use hensel_frame::{Code, Form, Framing, Preset, Signal, Stream};
///
/// let code = Code::preset(Preset::CADU, 255, 223)?;
/// let stream = Stream::builder(&code).framing(Framing::of(Preset::CADU)).build()?;
/// let frame = stream.encode(&[7; 223])?;
///
/// let mut receiver = stream.receiver(Signal::new(Form::Bytes))?;
/// assert_eq!(receiver.feed(&frame[..100])?.data, []);
/// assert_eq!(receiver.feed(&frame[100..])?.data, [7; 223]);
/// assert_eq!(receiver.finish()?.stats.clean, 1);
/// # Ok::<(), hensel_frame::Error>(())
/// ```
#[derive(Debug)]
pub struct Receiver {
    cutter: Cutter,
    /// The counts of clean, corrected and lost words.
    stats: Stats,
}

impl Receiver {
    pub(crate) fn new(cutter: Cutter) -> Self {
        let stats = Stats::default();
        Self { cutter, stats }
    }

    /// Takes more input, which may end anywhere, and decodes the frames that it completes.
    ///
    /// A frame behind a marker that does not decode, or has corrections at its edge, is held back
    /// until the next marker shows whether the stream slipped in it.
    ///
    /// # Errors
    /// At a value that the form does not allow. That ends the stream.
    pub fn feed(&mut self, input: &[u8]) -> Result<Decoded, Error> {
        let mut decoded = Decoded::default();
        self.take(input, &mut decoded)?;
        Ok(decoded)
    }

    /// Decodes any whole frame that is held back. Call it when the input has gone quiet.
    pub fn flush(&mut self) -> Result<Decoded, Error> {
        let mut decoded = Decoded::default();
        self.cutter.pause();
        self.drain(&mut decoded)?;
        Ok(decoded)
    }

    /// Ends the stream, and decodes what is left.
    ///
    /// # Errors
    /// If a stream without markers ends inside a frame that cannot be a shortened one.
    pub fn finish(self) -> Result<Decoded, Error> {
        self.finish_with(&[])
    }

    /// Like [`finish`](Self::finish), after this last input.
    pub fn finish_with(mut self, input: &[u8]) -> Result<Decoded, Error> {
        let mut decoded = Decoded::default();
        self.take(input, &mut decoded)?;
        self.cutter.end(Ok(()));
        self.drain(&mut decoded)?;
        decoded.notes = self.cutter.notes();
        Ok(decoded)
    }

    fn take(&mut self, input: &[u8], decoded: &mut Decoded) -> Result<(), Error> {
        if self.cutter.has_ended() {
            let cause = "the stream has ended with an error, so start a new one";
            return Err(Error::InvalidInput(cause.into()));
        }
        for piece in input.chunks(PIECE_BYTES) {
            if let Err(fault) = self.cutter.signal().push(piece) {
                self.cutter.end(Err(fault));
            }
            self.drain(decoded)?;
        }
        self.drain(decoded)
    }

    fn drain(&mut self, decoded: &mut Decoded) -> Result<(), Error> {
        let chunks = whole_chunks(&mut self.cutter)?;
        let bytes: usize = chunks.iter().map(Chunk::frame_bytes).sum();
        let nanos = if bytes < SHARED_BYTES {
            0.0
        } else {
            f64::INFINITY
        };
        let decode = |chunk: Chunk| {
            let mut data = Vec::with_capacity(chunk.frame_bytes());
            chunk.decode(&mut data).map(|report| (data, report))
        };
        for outcome in batch(nanos, chunks, decode) {
            let (data, report) = outcome?;
            decoded.data.extend(data);
            decoded.losses.extend(report.losses);
            self.stats += report.stats;
        }
        decoded.stats = self.cutter.stats();
        decoded.stats += self.stats;
        Ok(())
    }
}

/// Every frame that is whole, in chunks that are small enough for threads to share them evenly.
fn whole_chunks(cutter: &mut Cutter) -> Result<Vec<Chunk>, Error> {
    let words = if threads() > 1 { 128 } else { usize::MAX };
    std::iter::from_fn(|| cutter.next(words, &mut Vec::new()).transpose()).collect()
}

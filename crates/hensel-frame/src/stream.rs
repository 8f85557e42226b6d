//! The front door: a code with its framing.

use std::fmt;
use std::sync::Arc;

use hensel_code::{Algorithm, Code, Error, Limits, Radius};

use crate::cutter::Cutter;
use crate::decoders::Decoders;
use crate::framing::Framing;
use crate::receiver::{Decoded, Receiver};
use crate::setup::Setup;
use crate::shape::Part;
use crate::signal::Signal;

/// Encodes and decodes streams of frames. It is planned once, and its clones share their tables.
#[derive(Clone)]
pub struct Stream(Arc<Setup>);

/// The options of a [`Stream`].
#[must_use]
pub struct StreamBuilder(Setup);

impl StreamBuilder {
    /// Says how the words lie in the stream.
    pub fn framing(mut self, framing: Framing) -> Self {
        self.0.framing = framing;
        self
    }

    /// Has decoding give whole frames as they were sent, in place of their messages.
    pub fn codeword(mut self, is_wanted: bool) -> Self {
        self.0.writes = if is_wanted { Part::Word } else { Part::Message };
        self
    }

    /// Chooses the radius for hard decisions. With a number of errors, a word that has more stays
    /// lost even where the other words of its frame show a burst.
    pub fn radius(mut self, radius: impl Into<Radius>) -> Self {
        self.0.decoders.radius = radius.into();
        self
    }

    /// Chooses the algorithm for hard decisions.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.0.decoders.algorithm = algorithm;
        self
    }

    /// Sets the effort of the soft search, as [`hensel_soft::SoftDecoderBuilder::trials`] does.
    pub fn trials(mut self, trials: u64) -> Self {
        self.0.decoders.trials = Some(trials);
        self
    }

    /// Sets the largest probability that noise explains a codeword from the soft search, or one
    /// that was found by erasing a burst. The default is 10^−6.
    pub fn chance(mut self, chance: f64) -> Self {
        self.0.decoders.chance = Some(chance);
        self
    }

    /// Sets the limits for each word. A frame may take a quarter of the memory limit.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.0.decoders.limits = limits;
        self
    }

    /// Calls `progress`, from any thread, with the fraction of a slow word that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.0.decoders.progress = Some(Arc::new(progress));
        self
    }

    /// Makes the stream, unless the framing does not fit the code.
    pub fn build(self) -> Result<Stream, Error> {
        let mut setup = self.0;
        let shapes = setup.framing.shapes(&setup.code, setup.decoders.limits);
        let shapes = shapes.into_iter().map(|shape| shape.map(Arc::new));
        setup.shapes = shapes.collect::<Result<_, _>>()?;
        if setup.shapes.len() > 1 && setup.framing.marker.is_some() {
            let cause = "frames behind a marker must all have one size, so give that size";
            return Err(Error::InvalidInput(cause.into()));
        }
        if !(0.0..=1.0).contains(&setup.decoders.accepted_chance()) {
            return Err(Error::InvalidInput("chance must be from 0 to 1".into()));
        }
        Ok(Stream(Arc::new(setup)))
    }
}

impl Stream {
    /// Starts a stream of bare words of `code`. Where a layout or the end of the input makes a word
    /// shorter, it has the [shortened](Code::shortened) code.
    pub fn builder(code: &Code) -> StreamBuilder {
        StreamBuilder(Setup {
            code: code.clone(),
            framing: Framing::default(),
            shapes: Vec::new(),
            decoders: Decoders::new(),
            writes: Part::Message,
        })
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.0.code
    }

    /// The framing.
    pub fn framing(&self) -> &Framing {
        &self.0.framing
    }

    /// The frames for `data`. If the data ends inside a frame, bare or interleaved words are
    /// shortened. A frame with a marker, a listed layout or a given size is filled with zeros.
    pub fn encode(&self, data: &[u8]) -> Result<Vec<u8>, Error> {
        let mut cutter = self.cutter(Part::Message, Signal::default())?;
        cutter.signal().push(data)?;
        cutter.end(Ok(()));
        let mut frames = Vec::new();
        while let Some(chunk) = cutter.next(usize::MAX, &mut Vec::new())? {
            hensel_runtime::checkpoint();
            chunk.encode(&mut frames)?;
        }
        Ok(frames)
    }

    /// Decodes a whole capture of bytes. For other forms, use a [`receiver`](Self::receiver).
    ///
    /// A word that cannot be decoded is no error, so look at [`Decoded::losses`].
    pub fn decode(&self, capture: &[u8]) -> Result<Decoded, Error> {
        self.receiver(Signal::default())?.finish_with(capture)
    }

    /// A live decoder for the input that starts with `signal`, which gives its form.
    pub fn receiver(&self, signal: Signal) -> Result<Receiver, Error> {
        Ok(Receiver::new(self.cutter(Part::Word, signal)?))
    }

    /// A cutter for the messages or the words of the input that starts with `signal`.
    pub fn cutter(&self, part: Part, signal: Signal) -> Result<Cutter, Error> {
        Cutter::new(self.0.clone(), part, signal)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stream = f.debug_struct("Stream");
        stream.field("code", self.code()).finish_non_exhaustive()
    }
}

impl fmt::Debug for StreamBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut builder = f.debug_struct("StreamBuilder");
        builder.field("code", &self.0.code).finish_non_exhaustive()
    }
}

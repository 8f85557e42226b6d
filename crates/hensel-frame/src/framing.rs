//! How words lie in a stream: marker, mask, layout and frame size.

use hensel_code::{Code, Error, GaloisRing, Limits, Preset};

use crate::layout::{self, Layout, Words};
use crate::marker::Marker;
use crate::mask::Mask;
use crate::run::Run;
use crate::shape::{Part, Shape};

/// A frame may take the memory limit over this, as may a document.
const MEMORY_PER_FRAME: u64 = 4;

/// How words lie in a stream. The default is one bare word after another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Framing {
    pub(crate) marker: Option<Marker>,
    pub(crate) mask: Mask,
    pub(crate) layout: Layout,
    /// The sizes in bytes that a frame may have, ascending. With none, the words decide.
    pub(crate) sizes: Vec<usize>,
    /// What a sender puts at the start of a frame, as far as no word lies there.
    header: &'static [u8],
}

impl Framing {
    /// The framing of a preset, such as [`Preset::CADU`]. Most presets have the default one.
    pub fn of(preset: Preset) -> Self {
        const VALID: &str = "a test parses the row of every preset";
        preset.frames().map_or_else(Self::default, |frames| Self {
            marker: (!frames.sync.is_empty()).then(|| Marker::new(frames.sync).expect(VALID)),
            mask: frames.mask.unwrap_or("none").parse().expect(VALID),
            layout: (frames.layout).map_or_else(Layout::default, |text| text.parse().expect(VALID)),
            sizes: frames.sizes.to_vec(),
            header: frames.header,
        })
    }

    /// Sets the marker that comes before each frame, or removes it with `None`.
    pub fn sync(mut self, marker: impl Into<Option<Marker>>) -> Self {
        self.marker = marker.into();
        self
    }

    /// Sets the mask.
    pub fn mask(mut self, mask: Mask) -> Self {
        self.mask = mask;
        self
    }

    /// Sets where each word lies in a frame.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Sets the bytes in a frame after its marker. Bytes that no word needs are zeros. If
    /// interleaved words need more, they are shortened.
    pub fn frame(mut self, bytes: usize) -> Self {
        self.sizes = vec![bytes];
        self
    }

    /// The marker, if there is one.
    pub fn marker(&self) -> Option<&Marker> {
        self.marker.as_ref()
    }

    /// Whether there is a mask.
    pub fn is_masked(&self) -> bool {
        !self.mask.is_none()
    }

    /// The number of words in a frame.
    pub fn words(&self) -> usize {
        self.layout.words()
    }

    /// The length of the longest word, if the layout or the frame size gives it. It can stand in
    /// for n where the user gave only the parity.
    pub fn word_length(&self, ring: &GaloisRing) -> Result<Option<usize>, Error> {
        let symbols = (self.sizes.last()).map(|bytes| bytes / ring.element_bytes());
        Ok(match &self.layout.0 {
            Words::Interleaved(depth) => symbols.map(|symbols| symbols.div_ceil(*depth.max(&1))),
            Words::Listed(words) => {
                let words = layout::runs(words, symbols)?;
                let length = |runs: &Vec<Run>| runs.iter().map(|run| run.count).sum();
                words.iter().map(length).max()
            }
        })
    }

    /// The most bytes in a frame that `limits` allow.
    pub fn max_frame_bytes(limits: Limits) -> usize {
        usize::try_from(limits.memory() / MEMORY_PER_FRAME).unwrap_or(usize::MAX)
    }

    /// Whether a constant behind a marker must be a receiver's silence. A sender that masks its
    /// frames never sends one, and yet it can decode, since a mask can be a codeword.
    pub(crate) fn hides_silence(&self) -> bool {
        self.marker.is_some() && self.is_masked()
    }

    /// Whether the last frame of a stream may be short, and then holds shortened words.
    pub(crate) fn allows_short_frame(&self) -> bool {
        self.marker.is_none()
            && self.sizes.is_empty()
            && matches!(self.layout.0, Words::Interleaved(_))
    }

    /// The shape of a frame of each size.
    pub(crate) fn shapes(&self, code: &Code, limits: Limits) -> Vec<Result<Shape, Error>> {
        let shape = |bytes| self.shape(code, bytes, limits);
        match self.sizes[..] {
            [] => vec![shape(None)],
            _ => self.sizes.iter().copied().map(Some).map(shape).collect(),
        }
    }

    fn shape(&self, code: &Code, bytes: Option<usize>, limits: Limits) -> Result<Shape, Error> {
        let refuse = |cause: String| Err(Error::InvalidInput(cause));
        let width = code.ring().element_bytes();
        let given = match bytes {
            Some(bytes) if !bytes.is_multiple_of(width) => {
                return refuse(format!(
                    "a frame of {bytes} bytes ends inside a symbol, which takes {width}"
                ));
            }
            bytes => bytes.map(|bytes| bytes / width),
        };
        let within_limit = |needed: usize| {
            let symbols = given.unwrap_or(needed);
            match symbols.saturating_mul(width) {
                bytes if bytes > Self::max_frame_bytes(limits) => {
                    Err(Error::InvalidInput(format!(
                        "a frame of {} words takes {bytes} bytes, above a quarter of the limit on memory (max-memory)",
                        self.words()
                    )))
                }
                _ => Ok(symbols),
            }
        };
        match &self.layout.0 {
            Words::Interleaved(0) => refuse("the depth of interleaving must be at least 1".into()),
            &Words::Interleaved(depth) => {
                let full = code.length().saturating_mul(depth);
                let needed = within_limit(full)?;
                match Shape::interleaved(code, depth, Part::Word, needed.min(full)) {
                    Ok(mut shape) => {
                        shape.bytes = needed * width;
                        Ok(shape)
                    }
                    Err(cause) => refuse(format!(
                        "a frame has {needed} symbols in place of {full}, {cause}"
                    )),
                }
            }
            Words::Listed(words) => {
                let words = layout::runs(words, given)?;
                let end = |run: &Run| run.start + (run.count - 1) * run.step + 1;
                let needed = words.iter().flatten().map(end).max().unwrap_or(0);
                Shape::listed(code, words, within_limit(needed)?)
            }
        }
    }

    /// Appends the marker and a frame of `bytes` zeros to `out`, and returns the frame.
    #[inline]
    pub(crate) fn append_blank<'a>(&self, bytes: usize, out: &'a mut Vec<u8>) -> &'a mut [u8] {
        if let Some(marker) = &self.marker {
            out.extend_from_slice(marker.bytes());
        }
        let start = out.len();
        out.resize(start + bytes, 0);
        &mut out[start..]
    }

    /// Writes the preset's header into a frame.
    #[inline]
    pub(crate) fn write_header(&self, shape: &Shape, frame: &mut [u8]) {
        let bytes = self.header.len().min(shape.header_bytes);
        if bytes > 0 {
            frame[..bytes].copy_from_slice(&self.header[..bytes]);
        }
    }
}

//! Random data, and streams as lists of bits that a test can damage.

use hensel_code::RandomStream;
use hensel_frame::{Code, Decoded, Form, Framing, Layout, Preset, Signal, Stream, StreamBuilder};

pub const MARKER: [u8; 4] = [0x1a, 0xcf, 0xfc, 0x1d];

pub struct Dice(RandomStream);

impl Dice {
    pub fn new(label: &str) -> Self {
        Self(RandomStream::new(label, 1, 0))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u64) as usize
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }

    pub fn bits(&mut self, count: usize) -> Vec<bool> {
        (0..count).map(|_| self.below(2) == 1).collect()
    }

    /// Changes every one of these bytes.
    pub fn spoil(&mut self, bytes: &mut [u8]) {
        (bytes.iter_mut()).for_each(|byte| *byte ^= 1 + self.below(255) as u8);
    }
}

pub fn cadu(depth: usize) -> StreamBuilder {
    let framing = Framing::of(Preset::CADU).layout(Layout::interleaved(depth));
    Stream::builder(&Code::preset(Preset::CADU, 255, 223).unwrap()).framing(framing)
}

pub fn to_bits(bytes: &[u8]) -> Vec<bool> {
    let bits = |&byte: &u8| (0..8).map(move |place| byte << place >= 0x80);
    bytes.iter().flat_map(bits).collect()
}

/// The last byte is filled with zeros.
pub fn to_bytes(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| {
        (0..bits.len())
            .map(|at| u8::from(bits[at]) << (7 - at))
            .sum()
    };
    bits.chunks(8).map(byte).collect()
}

/// Decodes `input` in pieces of `size` bytes.
pub fn receive(stream: &Stream, form: Form, input: &[u8], size: usize) -> Decoded {
    let mut receiver = stream.receiver(Signal::new(form)).unwrap();
    let pieces = Vec::from_iter(
        input
            .chunks(size)
            .map(|piece| receiver.feed(piece).unwrap()),
    );
    let mut whole = receiver.finish().unwrap();
    for piece in pieces.into_iter().rev() {
        whole.data.splice(..0, piece.data);
        whole.losses.splice(..0, piece.losses);
    }
    whole
}

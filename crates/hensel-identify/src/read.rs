//! Reads a sample from a file whose code is unknown.

use crate::flags::{Flags, invalid};
use crate::sample::{MAX_BYTES, Sample};
use crate::search::Search;
use hensel_code::{Error, Word};
use hensel_format::{HexBytes, ReadOptions, Reader};
use hensel_frame::{Form, Signal, read_bits};
use std::io::Read;

/// The most symbols that are taken from a table.
const MAX_SYMBOLS: usize = 1 << 20;

/// How an input is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input<'a> {
    /// Words in any form that a [`Reader`] takes, or a stream in hex, or
    /// else raw bytes.
    Detected,
    /// The same, for text in an encoding such as `windows-1251`.
    Encoded(&'a str),
    /// A stream in hex.
    Hex,
    /// A stream of bytes, bits or soft values.
    Stream(Form),
}

impl Search {
    /// Reads the first 16 MiB of an input. `length` is that of all of it in bytes, if it is known.
    ///
    /// # Errors
    /// If reading fails, or the input is not in the form that was named.
    pub fn read(
        &self,
        input: impl Read,
        form: Input<'_>,
        length: Option<u64>,
    ) -> Result<Sample, Error> {
        let mut start = Vec::new();
        let read = input.take(MAX_BYTES as u64 + 1).read_to_end(&mut start);
        read.map_err(|error| invalid(format_args!("cannot read the input: {error}")))?;
        let is_whole = start.len() <= MAX_BYTES;
        start.truncate(MAX_BYTES);
        let length = if is_whole {
            Some(start.len() as u64)
        } else {
            length
        };
        let text = Text {
            // A line that is cut short could be misread, unless it is the only one.
            bytes: match start.iter().rposition(|&byte| byte == b'\n') {
                Some(last) if !is_whole => &start[..=last],
                _ => &start,
            },
            is_whole,
            encoding: if let Input::Encoded(label) = form {
                Some(label)
            } else {
                None
            },
        };
        match form {
            Input::Hex => text.hex(),
            Input::Stream(form) => self.signal(Signal::new(form), &start, length),
            Input::Detected | Input::Encoded(_) => {
                text.options(&Flags::default())?;
                Ok(self.detected(&text, &start, length))
            }
        }
    }

    fn detected(&self, text: &Text<'_>, raw: &[u8], total_bytes: Option<u64>) -> Sample {
        // A reader needs a code, but only its ring matters here, to say how symbols are spelled. A
        // document may bring its own.
        let stream = text.hex();
        let own = self
            .given
            .ring()
            .ok()
            .map(|ring| format!("{:#}", ring.size()));
        let rings = [
            own.as_deref(),
            Some("GF(2^8)"),
            stream.is_err().then_some("GF(2^16)"),
        ];
        let stand_in = |ring| Flags::default().with("ring", ring).with("k", 1);
        let keys = rings
            .into_iter()
            .flatten()
            .map(stand_in)
            .chain([Flags::default()]);
        let mut readings = keys.map(|keys| text.rows(&keys));
        let first = readings.next().expect("there is a ring");
        let rows = first.or_else(|error| readings.find(Result::is_ok).unwrap_or(Err(error)));
        match (rows, stream) {
            (rows, Ok(stream)) => Sample {
                rows: rows.unwrap_or_default(),
                detected_form: Some("hex"),
                ..stream
            },
            (Ok(rows), Err(_)) => Sample::of_words(rows),
            (Err(error), Err(_)) => {
                let is_text = std::str::from_utf8(text.bytes).is_ok();
                let note =
                    || format!("the text was taken as raw bytes, since it is no words: {error}");
                Sample {
                    total_bytes,
                    detected_form: Some("bytes"),
                    notes: Vec::from_iter(is_text.then(note)),
                    ..Sample::of_bytes(raw)
                }
            }
        }
    }

    /// The hard decisions of a stream.
    fn signal(
        &self,
        mut signal: Signal,
        start: &[u8],
        length: Option<u64>,
    ) -> Result<Sample, Error> {
        signal.push(start)?;
        let (form, bytes) = (signal.form(), signal.hard_decisions());
        let is_whole = length == Some(start.len() as u64);
        let total_bits = match form {
            _ if is_whole => Some(signal.bits()),
            Form::Bits => None,
            _ => length.map(|length| {
                (u128::from(length) * u128::from(signal.bits()) / start.len() as u128) as u64
            }),
        };
        let ring = self.given.ring().ok();
        let bits = ring
            .map(|ring| form.symbol_bits(&ring))
            .filter(|&bits| bits < 16 && bits != 8);
        let Some(bits) = bits else {
            return Ok(Sample {
                total_bytes: total_bits.map(|bits| bits / 8),
                ..Sample::of_bytes(&bytes)
            });
        };
        let width = bits.div_ceil(8);
        let symbol = |index: usize| {
            let mut pair = [0; 2];
            read_bits(&bytes, index * bits, &mut pair);
            (u16::from_be_bytes(pair) >> (16 - bits))
                .to_be_bytes()
                .into_iter()
                .skip(2 - width)
        };
        let symbols = Vec::from_iter((0..signal.bits() as usize / bits).flat_map(symbol));
        Ok(Sample {
            total_bytes: total_bits.map(|total| total / bits as u64 * width as u64),
            regrouped_bits: Some(bits),
            ..Sample::of_bytes(&symbols)
        })
    }
}

/// The start of an input that may be text.
struct Text<'a> {
    bytes: &'a [u8],
    is_whole: bool,
    encoding: Option<&'a str>,
}

impl Text<'_> {
    fn options(&self, keys: &Flags) -> Result<ReadOptions, Error> {
        let options = keys.options()?;
        self.encoding.map_or(Ok(options.clone()), |label| {
            options.encoding(label).map_err(invalid)
        })
    }

    fn hex(&self) -> Result<Sample, Error> {
        let options = self.options(&Flags::default().with("ring", "GF(2^8)"))?;
        let mut reader = HexBytes::new(self.bytes, &options);
        let (mut bytes, mut erased) = (Vec::new(), Vec::new());
        while reader.read_into(&mut bytes, &mut erased).map_err(invalid)? {}
        Ok(Sample {
            total_bytes: self.is_whole.then_some(bytes.len() as u64),
            ..Sample::of_bytes(&bytes)
        })
    }

    fn rows(&self, keys: &Flags) -> Result<Vec<Vec<u16>>, Error> {
        let symbols = |word: Word| {
            let (bytes, width) = (
                word.symbols().to_bytes(),
                word.symbols().ring().element_bytes(),
            );
            let symbol = |bytes: &[u8]| {
                bytes
                    .iter()
                    .fold(0, |high, &low| high << 8 | u16::from(low))
            };
            Vec::from_iter(bytes.chunks(width).map(symbol))
        };
        let (mut rows, mut count) = (Vec::new(), 0);
        for document in Reader::new(self.bytes, self.options(keys)?) {
            let document = document.map_err(invalid)?;
            let words = match document.is_joint() {
                true => document.words(),
                false => document.word().map(|word| vec![word]),
            };
            for word in words.map_err(invalid)? {
                if word.symbols().ring().element_bytes() > 2 {
                    return Err(invalid("its symbols have more than 16 bits"));
                }
                count += word.symbols().len();
                rows.push(symbols(word));
            }
            if count >= MAX_SYMBOLS {
                break;
            }
        }
        Ok(rows)
    }
}

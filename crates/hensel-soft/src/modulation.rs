//! Simulated links with white Gaussian noise, for experiments.

use crate::alphabet::Alphabet;
use crate::elementary::{exp, ln};
use crate::numbers::Numbers;
use crate::word::SoftWord;
use hensel_arith::Entropy;
use hensel_code::{Code, Error, RandomStream, Word};
use std::f64::consts::{LN_2, LN_10};
use std::fmt;
use std::str::FromStr;

/// The most tones in one word.
const MAX_TONES: usize = 1 << 24;
/// Eb/N0 lies within this many decibels of 0.
const MAX_DECIBELS: f64 = 100.0;

/// How a word is sent. The same random stream gives the same values on every machine.
///
/// ```
/// use hensel_soft::{Code, Modulation, RandomStream, SoftDecoder, Vector};
///
/// let code = Code::new(&"GF(2^6)".parse()?, 63, 12)?;
/// let mut stream = RandomStream::new("example", 1, 0);
/// let sent = code.encode(&Vector::random(code.ring(), 12, &mut stream))?;
/// let tones = Modulation::Fsk.receive(&code, &sent, 5.0, &mut stream)?;
/// let list = SoftDecoder::new(&code)?.decode(Modulation::Fsk.soft_word(&tones))?;
/// assert_eq!(list.entry().map(|entry| entry.codeword()), Some(&sent));
/// # Ok::<(), hensel_soft::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Modulation {
    /// Each bit as +1 or −1, for a code over GF(2^ℓ). The receiver has [`llr`](SoftWord::llr).
    Bpsk,
    /// Each symbol as one of q orthogonal tones of unknown phase. The receiver has their amplitudes as
    /// [`scores`](SoftWord::scores).
    Fsk,
}

impl Modulation {
    /// The number of soft values in a word. It refuses a code that cannot be sent this way.
    pub fn values(self, code: &Code) -> Result<usize, Error> {
        let (ring, n) = (code.ring(), code.length());
        let alphabet = ring.is_field().then(|| Alphabet::new(ring));
        let (each, needs) = match self {
            Self::Bpsk => (
                alphabet.and_then(|alphabet| alphabet.bits),
                "a field GF(2^m)",
            ),
            Self::Fsk => (
                (alphabet.and_then(|alphabet| alphabet.size)).filter(|&size| size <= MAX_TONES / n),
                "a field so small that a word has at most 2^24 tones",
            ),
        };
        let refusal =
            || Error::InvalidInput(format!("{self} needs {needs}, but the code is {code}"));
        Ok(n * each.ok_or_else(refusal)?)
    }

    /// What a demodulator gives for the word `sent`. `ebn0` is the energy of a message bit over the
    /// noise density, in decibels.
    pub fn receive(
        self,
        code: &Code,
        sent: &Word,
        ebn0: f64,
        stream: &mut RandomStream,
    ) -> Result<Vec<f32>, Error> {
        let count = self.values(code)?;
        code.surviving_blocks([sent])?;
        if !(-MAX_DECIBELS..=MAX_DECIBELS).contains(&ebn0) {
            return Err(Error::InvalidInput(format!(
                "Eb/N0 is {ebn0}, but it must lie between -{MAX_DECIBELS} and {MAX_DECIBELS} dB"
            )));
        }
        let (alphabet, each) = (Alphabet::new(code.ring()), count / code.length());
        let rate = code.dimension() as f64 / code.length() as f64;
        let per_bit = rate * exp(ebn0 * LN_10 / 10.0);
        let block = sent.symbols().to_bytes();
        // The signal has amplitude 1, so each real part of the noise has variance 1/(2·Es/N0).
        let deviation = |energy: f64| (0.5 / energy).sqrt();
        let mut values = Vec::with_capacity(count + 1);
        match self {
            Self::Bpsk => {
                while values.len() < count {
                    values.extend(gaussians(stream).map(|x| (deviation(per_bit) * x) as f32));
                }
                values.truncate(count);
                for (at, value) in values.iter_mut().enumerate() {
                    let (byte, mask) = alphabet.locate_bit(each, at);
                    *value += if block[byte] & mask == 0 { 1.0 } else { -1.0 };
                }
            }
            Self::Fsk => {
                let deviation = deviation(per_bit * alphabet.ln_size / LN_2);
                for symbol in block.chunks(alphabet.width) {
                    let number = alphabet.number(symbol);
                    values.extend((0..each).map(|tone| {
                        let [x, y] = gaussians(stream).map(|part| deviation * part);
                        let x = x + f64::from(u8::from(tone == number));
                        (x * x + y * y).sqrt() as f32
                    }));
                }
            }
        }
        Ok(values)
    }

    /// The values of [`receive`](Self::receive), for a [`SoftDecoder`](crate::SoftDecoder).
    pub fn soft_word<'a>(self, values: impl Into<Numbers<'a>>) -> SoftWord<'a> {
        match self {
            Self::Bpsk => SoftWord::llr(values),
            Self::Fsk => SoftWord::scores(values),
        }
    }
}

/// Two independent standard normal numbers, by Marsaglia's polar method.
fn gaussians(stream: &mut RandomStream) -> [f64; 2] {
    loop {
        let bits = stream.next_word();
        let [x, y] = [bits as i32, (bits >> 32) as i32].map(|x| f64::from(x) / 2_147_483_648.0);
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            let factor = (-2.0 * ln(square) / square).sqrt();
            return [x * factor, y * factor];
        }
    }
}

/// `bpsk` or `fsk`.
impl fmt::Display for Modulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bpsk => "bpsk",
            Self::Fsk => "fsk",
        })
    }
}

impl FromStr for Modulation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_named = |known: &Self| known.to_string().eq_ignore_ascii_case(text.trim());
        [Self::Bpsk, Self::Fsk]
            .into_iter()
            .find(is_named)
            .ok_or_else(|| {
                let shown: String = text.chars().take(40).collect();
                Error::InvalidInput(format!("the channel {shown:?} is not bpsk or fsk"))
            })
    }
}

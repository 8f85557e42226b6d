//! Finding a sync marker at any bit offset, in either polarity and with some bits wrong.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use hensel_code::Error;

use crate::hex;
use crate::signal::{Form, Signal};

const MAX_BYTES: usize = 32;
/// The search compares this many bytes of a marker at every offset, and the rest only where they fit.
const FILTER_BYTES: usize = 8;
/// The search takes hard decisions for this many bytes at a time.
const WINDOW_BYTES: usize = 256;
/// A 1 in each byte of a `u64`.
const ONES: u64 = 0x0101_0101_0101_0101;

/// The bytes that come before each frame. It parses from hex.
#[derive(Clone)]
pub struct Marker {
    bytes: Vec<u8>,
    /// Entry `[j][value]` is for input whose byte j is `value`. Its byte s counts the bits in which
    /// that input byte differs from a marker that starts s bits into byte 0.
    distances: Arc<[[u64; 256]]>,
}

/// A place where the input resembles a marker.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sighting {
    /// The position of the marker's first bit.
    pub bit: i64,
    /// Whether it is the marker's opposite that was seen.
    pub is_inverted: bool,
    /// The number of bits that differ from it.
    pub wrong_bits: usize,
    /// −log₂ of the probability that noise comes this close at one position.
    pub evidence: f64,
}

impl Marker {
    /// A marker of 1 to 32 bytes.
    pub fn new(bytes: &[u8]) -> Result<Self, Error> {
        if !(1..=MAX_BYTES).contains(&bytes.len()) {
            return Err(Error::InvalidInput(format!(
                "a marker has 1 to {MAX_BYTES} bytes, not {}",
                bytes.len()
            )));
        }
        let filter = &bytes[..bytes.len().min(FILTER_BYTES)];
        let table = |index: usize| {
            let (before, own) = (index.checked_sub(1).map(|at| filter[at]), filter.get(index));
            let expected = u16::from_be_bytes([before.unwrap_or(0), *own.unwrap_or(&0)]);
            let compared =
                u16::from_be_bytes([before.map_or(0, |_| 0xff), own.map_or(0, |_| 0xff)]);
            std::array::from_fn(|value| {
                u64::from_le_bytes(std::array::from_fn(|shift| {
                    let wrong = (value as u16 ^ expected >> shift) & compared >> shift;
                    (wrong as u8).count_ones() as u8
                }))
            })
        };
        Ok(Self {
            bytes: bytes.to_vec(),
            distances: (0..=filter.len()).map(table).collect(),
        })
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Each place in `bytes` where it occurs with at most an eighth of its bits wrong, ascending.
    pub fn find_all(&self, bytes: &[u8]) -> Vec<Sighting> {
        let mut signal = Signal::new(Form::Bytes);
        signal.push_partly_known(bytes, &[]);
        self.sightings(&signal, 0..signal.end()).collect()
    }

    pub(crate) fn bits(&self) -> i64 {
        8 * self.bytes.len() as i64
    }

    /// The sightings that start at `starts` and lie wholly in the signal, ascending.
    pub(crate) fn sightings<'a>(
        &'a self,
        signal: &'a Signal,
        mut starts: Range<i64>,
    ) -> impl Iterator<Item = Sighting> + 'a {
        std::iter::from_fn(move || {
            let found = self.find(signal, starts.clone())?;
            starts.start = found.bit + 1;
            Some(found)
        })
    }

    fn find(&self, signal: &Signal, starts: Range<i64>) -> Option<Sighting> {
        let end = starts.end.min(signal.end() - self.bits() + 1);
        let is_soft = signal.form().has_confidence() || signal.has_unknown();
        let filter_bits = 8 * (self.distances.len() as u64 - 1);
        let tolerance = self.bits() as u64 / if is_soft { 4 } else { 8 };
        // Adding these sets the top bit of a distance above the tolerance, or that of a distance
        // that is within the tolerance of the marker's opposite.
        let not_near = (127 - tolerance) * ONES;
        let opposite = (128 - filter_bits + tolerance) * ONES;
        let mut window = [0; WINDOW_BYTES + FILTER_BYTES];
        for first in (starts.start..end).step_by(8 * WINDOW_BYTES) {
            let count = ((end - first) as usize).div_ceil(8).min(WINDOW_BYTES);
            let window = &mut window[..count + self.distances.len() - 1];
            signal.read(first, false, window);
            for (bytes, bit) in window
                .windows(self.distances.len())
                .zip((first..).step_by(8))
            {
                let pairs = self.distances.iter().zip(bytes);
                let distances: u64 = pairs.map(|(table, &byte)| table[usize::from(byte)]).sum();
                let hits = (!(distances + not_near) | (distances + opposite)) & ONES << 7;
                if hits != 0 {
                    let hits = (bit..end).zip(hits.to_le_bytes());
                    let mut hits = hits.filter(|&(_, hit)| hit != 0);
                    if let Some(found) = hits.find_map(|(bit, _)| self.sighting_at(signal, bit)) {
                        return Some(found);
                    }
                }
            }
        }
        None
    }

    /// The sighting that starts at `bit`, if there is one.
    #[inline]
    pub(crate) fn sighting_at(&self, signal: &Signal, bit: i64) -> Option<Sighting> {
        let bits = self.bits() as usize;
        if !signal.has_unknown() {
            let seen = &mut [0; MAX_BYTES][..self.bytes.len()];
            signal.read(bit, false, seen);
            let pairs = seen.iter().zip(&self.bytes);
            let different: usize = pairs.map(|(a, b)| (a ^ b).count_ones() as usize).sum();
            let wrong_bits = different.min(bits - different);
            if wrong_bits <= bits / 8 {
                return Some(Sighting {
                    bit,
                    is_inverted: wrong_bits < different,
                    wrong_bits,
                    evidence: evidence(bits, wrong_bits),
                });
            }
            if !signal.form().has_confidence() {
                return None;
            }
        }
        self.weigh(signal, bit)
    }

    /// The test for soft values: the bits that go against the marker may have an eighth of the
    /// weight, and be a quarter of the known bits. Half of all bits must be known.
    fn weigh(&self, signal: &Signal, bit: i64) -> Option<Sighting> {
        // Index 0 is for the bits that agree with the marker, and index 1 for the others.
        let (mut weights, mut counts) = ([0.0; 2], [0; 2]);
        for index in 0..self.bits() as usize {
            let is_one = self.bytes[index / 8] << (index % 8) >= 0x80;
            let value = f64::from(signal.value(bit + index as i64, is_one));
            weights[usize::from(value < 0.0)] += value.abs();
            counts[usize::from(value < 0.0)] += usize::from(value != 0.0);
        }
        let is_inverted = weights[1] > weights[0];
        let against = usize::from(!is_inverted);
        let (known, wrong_bits) = (counts[0] + counts[1], counts[against]);
        let fits = 8.0 * weights[against] <= weights[0] + weights[1]
            && 4 * wrong_bits <= known
            && 2 * known >= self.bits() as usize;
        fits.then(|| Sighting {
            bit,
            is_inverted,
            wrong_bits,
            evidence: evidence(known, wrong_bits),
        })
    }
}

/// −log₂ of the probability that at most `wrong` of `bits` random bits differ from a marker or
/// from its opposite.
#[inline]
fn evidence(bits: usize, wrong: usize) -> f64 {
    let (mut sum, mut term) = (1.0, 1.0);
    for count in 0..wrong {
        term *= (bits - count) as f64 / (count + 1) as f64;
        sum += term;
    }
    (bits - 1) as f64 - if wrong == 0 { 0.0 } else { f64::log2(sum) }
}

impl FromStr for Marker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(&hex::parse("marker", text)?)
    }
}

impl PartialEq for Marker {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Marker {}

/// Its bytes in hex.
impl fmt::Display for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.bytes.iter()).try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl fmt::Debug for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Marker({self})")
    }
}

//! Deciding whether a sighting of the marker starts a frame, and how that frame is aligned.
//!
//! Evidence is counted in bits: −log₂ of the probability that noise looks as good. A frame has it
//! from its own marker, from a marker where the next frame would start, and from its words that
//! decode. Between two markers of an unbroken run of frames, nothing is decoded here.
//!
//! No decision depends on how the input was divided into pieces. One that needs later input waits
//! for it, unless the caller says that none is coming.

use std::cmp::Ordering;

use hensel_code::Error;

use crate::decoders::Decoders;
use crate::marker::{Marker, Sighting};
use crate::reader::{Reader, Spot};
use crate::slip::Readings;
use crate::trial::Trial;

/// The evidence that makes a frame. An intact marker of 32 bits has it alone.
const FRAME_EVIDENCE: f64 = 30.0;
/// The same for a marker inside a frame that decoded, which is more likely to be data.
const INNER_EVIDENCE: f64 = 40.0;
/// Words with this much evidence did not decode by chance.
const WORD_EVIDENCE: f64 = 20.0;
/// A marker with this much evidence shows a slip even if no word decodes.
const SLIP_EVIDENCE: f64 = 15.0;
/// A correction among this many bytes at either end of a frame may be the trace of a slip.
const EDGE_BYTES: usize = 2;

/// Why there is no next frame yet.
pub(crate) enum Stop {
    /// No whole frame is in the signal.
    NeedsFrame,
    /// A whole frame is there, and what follows it will decide how to read it.
    NeedsSequel,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A frame that was found.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub spot: Spot,
    /// The position of its marker.
    pub marker: i64,
    /// The position after its last bit.
    pub end: i64,
    /// Whether decoding has shown that this frame, or the run that it is in, is real.
    pub is_verified: bool,
}

/// What the decisions are made from.
pub(crate) struct Search<'a> {
    pub reader: Reader<'a>,
    pub marker: &'a Marker,
    decoders: &'a Decoders,
    /// Whether to wait for input that would help a decision.
    may_wait: bool,
    /// The bits in a marker and its frame.
    pub period: i64,
    /// The longest slip, in bits, after which some word of a frame could still decode.
    pub reach: i64,
}

impl<'a> Search<'a> {
    pub fn new(
        reader: Reader<'a>,
        marker: &'a Marker,
        decoders: &'a Decoders,
        may_wait: bool,
    ) -> Self {
        let shape = reader.shape;
        let symbols = (shape.code().parity() / 2 + 1) * shape.words();
        Self {
            reader,
            marker,
            decoders,
            may_wait,
            period: marker.bits() + reader.bits(shape.bytes),
            reach: reader.bits(symbols.min(shape.bytes / shape.width / 2) * shape.width),
        }
    }

    /// The frame behind `sighting`, or `None` if the marker is a false one.
    pub fn examine(&self, sighting: Sighting, last: Option<Found>) -> Result<Option<Found>, Stop> {
        let end = sighting.bit + self.period;
        if self.reader.signal.end() < end {
            return Err(Stop::NeedsFrame);
        }
        let previous = last.filter(|last| last.end == sighting.bit);
        let sequel = self.sequel(sighting);
        if let (Some(previous), Ok(Some(sequel))) = (previous, &sequel)
            && previous.is_verified
            && sighting.evidence + sequel.evidence >= FRAME_EVIDENCE
        {
            return Ok(Some(Found {
                spot: Spot::new(sighting.bit + self.marker.bits(), sighting.is_inverted),
                marker: sighting.bit,
                end,
                is_verified: true,
            }));
        }

        let trial = self.trial(sighting.bit, sighting.is_inverted)?;
        let is_inner =
            |last: Found| last.is_verified && sighting.bit + self.marker.bits() <= last.end;
        let needed = match previous {
            Some(_) => 0.0,
            None if last.is_some_and(is_inner) => INNER_EVIDENCE,
            None if sighting.wrong_bits == 0 && trial.failed_words == 0 => 0.0,
            None => FRAME_EVIDENCE,
        };
        let mut evidence = sighting.evidence + trial.evidence;
        if evidence >= needed && self.stands_alone(sighting, &trial) {
            return Ok(Some(self.found(sighting.bit, &trial)));
        }

        let sequel = sequel?;
        evidence += sequel.map_or(0.0, |sequel| sequel.evidence);
        if evidence < needed {
            return Ok(None);
        }
        if let Some(rival) = self.better_rival(sighting, &trial, evidence)? {
            // If most of an expected frame is there, it was cut short, and counts as lost.
            let is_cut = previous.is_some() && 2 * (rival - sighting.bit) >= self.period;
            return Ok(is_cut.then(|| self.lost(sighting.bit, &trial, rival)));
        }
        Ok(Some(self.align(sighting, &trial, sequel.is_some())?))
    }

    /// The frame that exactly fills the gap between `last` and `next`, if it decodes. Its marker
    /// was destroyed.
    pub fn frame_without_marker(
        &self,
        last: Option<Found>,
        next: Sighting,
    ) -> Result<Option<Found>, Error> {
        let fits = |last: &Found| {
            next.bit == last.end + self.period && next.is_inverted == last.spot.is_inverted
        };
        let Some(last) = last.filter(fits) else {
            return Ok(None);
        };
        let trial = self.trial(last.end, next.is_inverted)?;
        Ok((trial.evidence >= FRAME_EVIDENCE).then(|| self.found(last.end, &trial)))
    }

    /// Whether a frame decodes with no sign of a slip or a false marker, whatever may follow it.
    fn stands_alone(&self, sighting: Sighting, trial: &Trial) -> bool {
        let end = sighting.bit + self.period;
        let whole_before = end - self.marker.bits() + 1;
        let has_marker = |from: i64| self.sightings(from, whole_before).next().is_some();
        let is_head_changed = trial.all_changes().take(EDGE_BYTES).any(|changed| changed);
        let is_tail_changed = (trial.all_changes().rev().take(EDGE_BYTES)).any(|changed| changed);
        let may_end_early = || {
            let from = end - self.reach;
            has_marker(from) || (whole_before..end).any(|bit| self.starts_marker(bit, end, trial))
        };
        let is_sure = trial.evidence >= WORD_EVIDENCE
            || (trial.failed_words == 0 && !has_marker(sighting.bit + 1));
        is_sure && !is_head_changed && !(is_tail_changed && may_end_early())
    }

    /// Whether the bits from `bit` to `end` are whole symbols, and the start of a marker.
    fn starts_marker(&self, bit: i64, end: i64, trial: &Trial) -> bool {
        let agrees = |index: usize| {
            let is_one = self.marker.bytes()[index / 8] << (index % 8) >= 0x80;
            let is_inverted = trial.spot.is_inverted != is_one;
            self.reader.signal.value(bit + index as i64, is_inverted) >= 0.0
        };
        let bits = (end - bit) as usize;
        bits.is_multiple_of(self.reader.symbol_bits) && (0..bits).all(agrees)
    }

    /// The position of a marker inside this frame that starts a likelier frame.
    fn better_rival(
        &self,
        sighting: Sighting,
        trial: &Trial,
        evidence: f64,
    ) -> Result<Option<i64>, Stop> {
        let last = sighting.bit + self.period - self.reach;
        for rival in self.sightings(sighting.bit + 1, last) {
            if self.is_data(rival, trial) || !self.has_arrived(rival.bit + self.period)? {
                continue;
            }
            let (own, sequel) = (
                self.trial(rival.bit, rival.is_inverted)?,
                self.sequel(rival)?,
            );
            let support = own.evidence + sequel.map_or(0.0, |sequel| sequel.evidence);
            let is_whole = rival.wrong_bits == 0 && own.failed_words == 0;
            let is_frame =
                is_whole || (support > 0.0 && rival.evidence + support >= FRAME_EVIDENCE);
            // If this frame decodes, its errors would have to spell the rival's marker by chance.
            let coincidence = match trial.evidence >= WORD_EVIDENCE {
                true => rival.evidence,
                false => 0.0,
            };
            if is_frame && rival.evidence + support + coincidence > evidence {
                return Ok(Some(rival.bit));
            }
        }
        Ok(None)
    }

    /// Whether decoding shows that a marker is part of the frame's content: it changed at most
    /// half of the bytes under it.
    fn is_data(&self, marker: Sighting, trial: &Trial) -> bool {
        let shape = self.reader.shape;
        let symbol = |bit: i64| (bit - trial.spot.start).max(0) as usize / self.reader.symbol_bits;
        let (first, last) = (
            symbol(marker.bit),
            symbol(marker.bit + self.marker.bits() - 1),
        );
        let bytes = first * shape.width..((last + 1) * shape.width).min(shape.bytes);
        let changes = Vec::from_iter(trial.changes(bytes));
        let changed = changes.iter().filter(|&&is_changed| is_changed).count();
        trial.evidence >= WORD_EVIDENCE && !changes.is_empty() && 2 * changed <= changes.len()
    }

    /// Settles whether a frame is read from its own marker on, or back from the next one.
    fn align(&self, sighting: Sighting, early: &Trial, has_sequel: bool) -> Result<Found, Stop> {
        let end = sighting.bit + self.period;
        let as_found = self.found(sighting.bit, early);
        let last = match has_sequel {
            true if early.decoded_words == 0 => return Ok(as_found),
            true => end,
            false => end + self.reach + 1,
        };
        self.has_arrived(last - 1 + self.marker.bits())?;
        let markers = self.sightings(end - self.reach, last);
        let markers = markers.filter(|&marker| !self.is_data(marker, early));
        let Some(next) = markers.max_by(|a, b| a.evidence.total_cmp(&b.evidence)) else {
            return match has_sequel {
                true => Ok(as_found),
                false => Ok(self.align_without_sequel(sighting, early)?),
            };
        };
        let late = &self.trial(next.bit - self.period, next.is_inverted)?;
        let reader = self.reader;
        let readings = Readings {
            reader,
            early,
            late,
        };
        let ((early_cost, late_cost), shift) = (readings.costs(), readings.shift());
        let could_be_either = match early.decoded_words + late.decoded_words {
            // A search past the unique radius could still find a rotated codeword.
            0 => {
                shift < 0
                    && shift % reader.symbol_bits as i64 == 0
                    && next.evidence >= SLIP_EVIDENCE
            }
            // A gap between frames is far likelier than an insertion right behind the marker.
            _ => shift <= 0 && early.corrected != late.corrected,
        };
        Ok(match late_cost.cmp(&early_cost) {
            Ordering::Less => self.found(sighting.bit, late),
            Ordering::Equal if could_be_either => self.lost(sighting.bit, early, next.bit),
            _ => as_found,
        })
    }

    /// With no next marker to go by, tries each slip of whole symbols, and a change of polarity, if
    /// the frame starts with a run of corrections.
    fn align_without_sequel(&self, sighting: Sighting, early: &Trial) -> Result<Found, Error> {
        let mut best = (EDGE_BYTES - 1, self.found(sighting.bit, early));
        if early.all_changes().take_while(|&changed| changed).count() < EDGE_BYTES {
            return Ok(best.1);
        }
        for shift in (-self.reach..=self.reach).step_by(self.reader.symbol_bits) {
            let late = &self.trial(sighting.bit + shift, sighting.is_inverted != (shift == 0))?;
            let reader = self.reader;
            let readings = Readings {
                reader,
                early,
                late,
            };
            let (early_cost, late_cost) = readings.costs();
            if early_cost.saturating_sub(late_cost) > best.0 {
                best = (early_cost - late_cost, self.found(sighting.bit, late));
            }
        }
        Ok(best.1)
    }

    /// The marker of the same polarity right after the frame behind `sighting`.
    #[inline]
    fn sequel(&self, sighting: Sighting) -> Result<Option<Sighting>, Stop> {
        let bit = sighting.bit + self.period;
        let next = match self.has_arrived(bit + self.marker.bits())? {
            true => self.marker.sighting_at(self.reader.signal, bit),
            false => None,
        };
        Ok(next.filter(|next| next.is_inverted == sighting.is_inverted))
    }

    /// Whether the input up to position `end` is there. If it may still come, this stops to wait.
    #[inline]
    fn has_arrived(&self, end: i64) -> Result<bool, Stop> {
        match self.reader.signal.end() >= end {
            false if self.may_wait => Err(Stop::NeedsSequel),
            has_arrived => Ok(has_arrived),
        }
    }

    fn sightings(&self, from: i64, before: i64) -> impl Iterator<Item = Sighting> {
        self.marker.sightings(self.reader.signal, from..before)
    }

    /// Decodes the frame behind a marker at position `marker`.
    fn trial(&self, marker: i64, is_inverted: bool) -> Result<Trial, Error> {
        let spot = Spot::new(marker + self.marker.bits(), is_inverted);
        Trial::new(self.reader, self.decoders, spot)
    }

    fn found(&self, marker: i64, trial: &Trial) -> Found {
        Found {
            spot: trial.spot,
            marker,
            end: trial.spot.start - self.marker.bits() + self.period,
            is_verified: trial.evidence >= WORD_EVIDENCE || trial.failed_words == 0,
        }
    }

    /// A frame that must not be decoded, and that ends at the marker at position `end`.
    fn lost(&self, marker: i64, trial: &Trial, end: i64) -> Found {
        let spot = Spot {
            has_slipped: true,
            ..trial.spot
        };
        Found {
            spot,
            marker,
            end,
            is_verified: false,
        }
    }
}

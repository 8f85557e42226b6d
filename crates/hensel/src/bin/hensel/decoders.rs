//! The three algorithms behind one interface, each planned once for all the words of a code.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use anyhow::Result;
use clap::{Args, ValueEnum};
use hensel_code::{Code, Error, Limits, List, Radius, Word};
use hensel_verify::Exhaustive;

use crate::lock::lock;

/// The flags that choose a decoder.
#[derive(Args)]
pub struct Choice {
    /// The most errors, among the blocks that are not erased [default: the document's radius, or the
    /// largest that is cheap to reach]
    #[arg(long, value_name = "E|unique|max", allow_negative_numbers = true)]
    pub radius: Option<Radius>,
    /// All give the same list
    #[arg(long, default_value = "lift", ignore_case = true)]
    pub algorithm: Algorithm,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Algorithm {
    /// Decode in the residue field and lift: the fastest
    Lift,
    /// Interpolate and solve over the ring itself
    Direct,
    /// Try sets of positions: slow, but reaches past max
    Exhaustive,
}

/// A planned decoder for one code and one radius.
pub enum Decoder {
    Algebraic(hensel_frs::Decoder),
    Exhaustive(Exhaustive),
    /// The radius is beyond the code's. Erasures lower the largest one, so each word gets its own refusal.
    TooFar(hensel_frs::Decoder, Radius),
    /// The same for exhaustive search.
    PastCapacity(Code, Radius),
}

impl Decoder {
    pub fn decode(&self, word: &Word) -> Result<List, Error> {
        match self {
            Self::Algebraic(decoder) => decoder.decode(word),
            Self::Exhaustive(decoder) => decoder.decode(word),
            Self::TooFar(decoder, radius) => decoder.decode_within(word, *radius),
            Self::PastCapacity(code, radius) => {
                let reach = code.reach(word)?;
                let (radius, blocks, max) =
                    (reach.resolve(*radius), reach.blocks(), reach.capacity());
                let message = format!(
                    "radius {radius} leaves fewer than k right symbols in {blocks} blocks; the largest is {max}"
                );
                Err(Error::radius_too_large(message, max))
            }
        }
    }

    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        match self {
            Self::Algebraic(decoder) => decoder.decode_batch(words),
            _ => words.iter().map(|word| self.decode(word)).collect(),
        }
    }

    /// Seconds of one core for a word like this one, from operation counts.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        match self {
            Self::Algebraic(decoder) => decoder.estimated_seconds(word),
            Self::Exhaustive(decoder) => decoder.estimated_seconds(word),
            Self::TooFar(..) | Self::PastCapacity(..) => self.decode(word).map(|_| 0.0),
        }
    }
}

/// The decoders last used, newest first.
pub struct Decoders {
    algorithm: Algorithm,
    limits: Limits,
    recent: Mutex<VecDeque<(Code, Radius, Arc<Decoder>)>>,
}

impl Decoders {
    const KEPT: usize = 32;

    pub fn new(algorithm: Algorithm, limits: Limits) -> Self {
        Self {
            algorithm,
            limits,
            recent: Mutex::default(),
        }
    }

    /// The decoder for a code and a radius. Making one is cheap: its plans are built on first use.
    pub fn get(&self, code: &Code, radius: Radius) -> Result<Arc<Decoder>> {
        let mut recent = lock(&self.recent);
        if let Some((.., decoder)) = recent
            .iter()
            .find(|known| known.1 == radius && known.0 == *code)
        {
            return Ok(decoder.clone());
        }
        let decoder = Arc::new(self.build(code, radius, None)?);
        recent.push_front((code.clone(), radius, decoder.clone()));
        // Plans take a multiple of a word's size, so few long codes are kept.
        let mut room = self.limits.memory() / 256;
        let fits = |(code, ..): &&(Code, Radius, _)| {
            room = room.saturating_sub((code.length() * code.ring().element_bytes()) as u64);
            room > 0
        };
        let kept = recent.iter().take_while(fits).count().clamp(1, Self::KEPT);
        recent.truncate(kept);
        Ok(decoder)
    }

    /// A decoder of its own, which tells `progress` how far it has come.
    pub fn build(
        &self,
        code: &Code,
        radius: Radius,
        progress: Option<fn(f64)>,
    ) -> Result<Decoder, Error> {
        let algorithm = match self.algorithm {
            Algorithm::Lift => hensel_frs::Algorithm::Lift,
            Algorithm::Direct => hensel_frs::Algorithm::Direct,
            Algorithm::Exhaustive => {
                let builder = Exhaustive::builder(code).radius(radius).limits(self.limits);
                return match progress
                    .into_iter()
                    .fold(builder, |builder, report| builder.progress(report))
                    .build()
                {
                    Err(Error::RadiusTooLarge { .. }) => {
                        Ok(Decoder::PastCapacity(code.clone(), radius))
                    }
                    built => built.map(Decoder::Exhaustive),
                };
            }
        };
        let builder = || {
            hensel_frs::Decoder::builder(code)
                .algorithm(algorithm)
                .limits(self.limits)
        };
        match progress
            .into_iter()
            .fold(builder(), |builder, report| builder.progress(report))
            .radius(radius)
            .build()
        {
            Err(Error::RadiusTooLarge { .. }) => Ok(Decoder::TooFar(builder().build()?, radius)),
            built => built.map(Decoder::Algebraic),
        }
    }
}

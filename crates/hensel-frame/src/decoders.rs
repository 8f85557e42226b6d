//! The decoders for the codes of a stream, each planned once.

use std::sync::Arc;

use hensel_code::{Algorithm, Code, Error, Limits, Radius};
use hensel_decoder::Decoder;
use hensel_runtime::Cache;
use hensel_soft::SoftDecoder;

/// Enough for a layout with words of many lengths, at two radii each.
const KEPT: usize = 64;

pub(crate) struct Decoders {
    pub radius: Radius,
    pub algorithm: Algorithm,
    pub limits: Limits,
    pub progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    pub trials: Option<u64>,
    pub chance: Option<f64>,
    hard: Cache<(Code, Radius, Algorithm), Decoder>,
    soft: Cache<Code, SoftDecoder>,
}

impl Decoders {
    pub fn new() -> Self {
        Self {
            radius: Radius::Default,
            algorithm: Algorithm::Lift,
            limits: Limits::default(),
            progress: None,
            trials: None,
            chance: None,
            hard: Cache::new(KEPT),
            soft: Cache::new(KEPT),
        }
    }

    /// The decoder with the user's radius and algorithm.
    pub fn chosen(&self, code: &Code) -> Result<Decoder, Error> {
        self.decoder(code, self.radius, self.algorithm)
    }

    /// The quick decoder for trying things out.
    pub fn unique(&self, code: &Code) -> Result<Decoder, Error> {
        self.decoder(code, Radius::Unique, Algorithm::Lift)
    }

    /// The soft search, with the user's effort and limit on chance.
    pub fn soft(&self, code: &Code) -> Result<SoftDecoder, Error> {
        if let Some(known) = self.soft.get(code) {
            return Ok(known);
        }
        let mut builder = SoftDecoder::builder(code).limits(self.limits);
        if let Some(trials) = self.trials {
            builder = builder.trials(trials);
        }
        if let Some(chance) = self.chance {
            builder = builder.chance(chance);
        }
        Ok(self.soft.insert(code.clone(), builder.build()?))
    }

    /// The largest chance at which a codeword past the unique radius is accepted.
    pub fn accepted_chance(&self) -> f64 {
        self.chance.unwrap_or(Radius::NEAREST_CHANCE)
    }

    fn decoder(&self, code: &Code, radius: Radius, algorithm: Algorithm) -> Result<Decoder, Error> {
        let key = (code.clone(), radius, algorithm);
        if let Some(known) = self.hard.get(&key) {
            return Ok(known);
        }
        let mut builder = Decoder::builder(code).radius(radius).algorithm(algorithm);
        if let Some(progress) = self.progress.clone() {
            builder = builder.progress(move |fraction| progress(fraction));
        }
        Ok(self.hard.insert(key, builder.limits(self.limits).build()?))
    }
}

/// The probability that noise gives a codeword with at most `errors` errors beside `erasures`
/// erased symbols.
pub(crate) fn chance(code: &Code, erasures: usize, errors: usize) -> f64 {
    let reach = code.reach_on(code.blocks().saturating_sub(erasures));
    reach.map_or(1.0, |reach| reach.chance(code.ring(), 1, errors))
}

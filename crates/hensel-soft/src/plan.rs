//! What a decoder works out once for its code.

use crate::alphabet::Alphabet;
use crate::bit_checks::BitChecks;
use crate::elementary::{exp, ln};
use hensel_code::{Code, Error, Limits, Radius};
use hensel_decoder::Decoder;
use hensel_kernel::Binary8;
use hensel_runtime::cached;
use std::sync::OnceLock;

/// The default limit on `chance`. A result of hard decoding that is this convincing ends the search,
/// whatever the user's limit is.
pub(crate) const CONVINCING: f64 = 1e-6;
/// Information sets serve codes up to this rate, and the Chase search serves the others.
const MAX_SETS_RATE: f64 = 0.45;
/// A set of more symbols than this is hardly ever free of errors.
const MAX_SETS_DIMENSION: usize = 200;

/// The search on symbols that suits a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Chase,
    InformationSets,
}

pub(crate) struct Plan {
    pub(crate) code: Code,
    pub(crate) alphabet: Alphabet,
    /// Corrects errors and erasures up to the unique radius.
    pub(crate) hard: Decoder,
    pub(crate) method: Method,
    pub(crate) trials: u64,
    /// The largest `chance` that is accepted.
    pub(crate) chance: f64,
    /// The most errors that hard decoding is unlikely to find in a random word, if any number is.
    pub(crate) safe_errors: Option<usize>,
    bytes: OnceLock<Binary8>,
    bit_checks: OnceLock<BitChecks>,
}

impl Plan {
    pub(crate) fn new(
        code: &Code,
        trials: Option<u64>,
        chance: f64,
        limits: Limits,
    ) -> Result<Self, Error> {
        check_code(code)?;
        if !(chance > 0.0 && chance <= 1.0) {
            return Err(Error::InvalidInput(format!(
                "chance is {chance}, but it is a probability: above 0 and at most 1, such as 1e-6"
            )));
        }
        let (n, k) = (code.length(), code.dimension());
        let is_low_rate = k as f64 <= MAX_SETS_RATE * n as f64 && k <= MAX_SETS_DIMENSION;
        let alphabet = Alphabet::new(code.ring());
        let (method, usual) = match is_low_rate {
            true => (Method::InformationSets, 300_000),
            false => (Method::Chase, 1_000_000),
        };
        // Outside the registers a trial takes longer, and longer still in a wide field.
        let slowness = match alphabet.bits {
            Some(..=8) => 1,
            _ => 8 * alphabet.width.max(2) as u64,
        };
        let hard = Decoder::builder(code).radius(Radius::Unique).limits(limits);
        Ok(Self {
            code: code.clone(),
            alphabet,
            hard: hard.build()?,
            method,
            trials: trials.unwrap_or(usual / slowness),
            chance,
            safe_errors: safe_errors(code, alphabet.ln_size),
            bytes: OnceLock::new(),
            bit_checks: OnceLock::new(),
        })
    }

    /// The field on vector registers, if its elements are bytes of bits.
    pub(crate) fn bytes(&self) -> Option<&Binary8> {
        let build = || {
            let bits = self.code.ring().modulus().iter().rev();
            let modulus = bits.fold(0, |modulus, &bit| modulus << 1 | bit as u32);
            Binary8::new(self.code.ops().isa(), modulus)
        };
        matches!(self.alphabet.bits, Some(..=8)).then(|| cached(&self.bytes, build))
    }

    /// The parity checks on bits, for a code over GF(2^ℓ).
    pub(crate) fn bit_checks(&self) -> &BitChecks {
        cached(&self.bit_checks, || BitChecks::new(&self.code))
    }

    /// How many trials one hard decoding counts as. A search thus ends in time even if every trial
    /// asks for one.
    pub(crate) fn decoding_trials(&self) -> u64 {
        let size = self.code.length() as u64 * self.code.parity() as u64;
        match self.method {
            Method::Chase => 32 + size / 256,
            Method::InformationSets => 8 + size / 256,
        }
    }

    /// The share of trials that may ask for a hard decoding in vain.
    pub(crate) fn false_alarms(&self) -> f64 {
        0.1 / self.decoding_trials() as f64
    }

    /// 1/q.
    pub(crate) fn coincidence(&self) -> f64 {
        exp(-self.alphabet.ln_size)
    }
}

/// Refuses a code that the search does not cover.
pub(crate) fn check_code(code: &Code) -> Result<(), Error> {
    match code.ring().is_field() && code.fold() == 1 {
        true => Ok(()),
        false => Err(Error::InvalidInput(format!(
            "soft decisions need a code over a field that is not folded, not {code}; give a word or candidates instead"
        ))),
    }
}

/// The largest e within the unique radius for which C(n, e)·q^e/q^(n − k) is convincing.
fn safe_errors(code: &Code, ln_size: f64) -> Option<usize> {
    let mut ln_share = -(code.parity() as f64) * ln_size;
    let is_safe = |&errors: &usize| {
        let is_safe = ln_share <= ln(CONVINCING);
        ln_share += ln_size + ln((code.length() - errors) as f64 / (errors + 1) as f64);
        is_safe
    };
    (0..=code.parity() / 2).take_while(is_safe).last()
}

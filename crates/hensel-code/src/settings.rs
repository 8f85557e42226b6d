//! The options that all decoders have.

use crate::code::Code;
use crate::limits::Limits;
use crate::reach::Radius;
use hensel_runtime::Cancel;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// How a decoder finds its list. The list is the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Decodes in the residue field, and lifts each answer to the ring. This is the fast one.
    #[default]
    Lift,
    /// Works over the ring itself, as Yuan and Zhu do. It is a second, independent way.
    Direct,
    /// Tries sets of positions. It is slow, but reaches past [`Reach::max`](crate::Reach::max).
    Exhaustive,
    /// Searches the error locators of a code that is not folded, at any radius up to N − k. Its
    /// time is exponential in how far that is past the unique radius.
    Locator,
}

const NAMES: [(Algorithm, &str); 4] = [
    (Algorithm::Lift, "lift"),
    (Algorithm::Direct, "direct"),
    (Algorithm::Exhaustive, "exhaustive"),
    (Algorithm::Locator, "locator"),
];

/// Its name in lower case.
impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].1)
    }
}

impl FromStr for Algorithm {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let found = NAMES
            .iter()
            .find(|(_, name)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|(algorithm, _)| *algorithm).ok_or_else(|| {
            let shown: String = text.chars().take(40).collect();
            let names = NAMES.map(|(_, name)| name).join(", ");
            crate::Error::InvalidInput(format!("algorithm {shown:?} is not one of {names}"))
        })
    }
}

/// The options of a decoder.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The code.
    pub code: Code,
    /// The radius, unless a call gives another.
    pub radius: Radius,
    /// The algorithm.
    pub algorithm: Algorithm,
    /// The limits for one word.
    pub limits: Limits,
    /// The user's callback.
    pub progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    /// The user's way to stop the work.
    pub cancel: Option<Cancel>,
}

impl Settings {
    /// The defaults.
    pub fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            radius: Radius::default(),
            algorithm: Algorithm::default(),
            limits: Limits::default(),
            progress: None,
            cancel: None,
        }
    }

    /// Tells the user's callback, if there is one, the fraction of the job that is done.
    pub fn report(&self, fraction: f64) {
        if let Some(progress) = &self.progress {
            hensel_runtime::shielded(|| progress(fraction));
        }
    }

    /// Runs a job that the user's token stops.
    #[inline]
    pub fn cancellable<R>(
        &self,
        job: impl FnOnce() -> Result<R, crate::Error>,
    ) -> Result<R, crate::Error> {
        match &self.cancel {
            None => job(),
            Some(token) => {
                hensel_runtime::cancellable(token, job).unwrap_or(Err(crate::Error::Cancelled))
            }
        }
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("code", &self.code)
            .field("radius", &self.radius)
            .field("algorithm", &self.algorithm)
            .finish_non_exhaustive()
    }
}

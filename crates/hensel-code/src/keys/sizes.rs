//! Finding n and k from what is given, the input's length and the preset.

use super::{CodeKey, Keys};
use crate::options::MAX_LENGTH;

/// The lengths in a document that can stand in for a size.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Lengths {
    pub word: Option<usize>,
    pub message: Option<usize>,
}

/// n, k and n − k. If two are known, so is the third.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Sizes {
    pub n: Option<usize>,
    pub k: Option<usize>,
    parity: Option<usize>,
}

impl Sizes {
    /// The sizes that the keys give.
    pub fn given<K: Keys>(given: &K) -> Result<Self, K::Error> {
        let sizes = Self {
            n: given.count(CodeKey::N)?,
            k: given.count(CodeKey::K)?,
            parity: given.count(CodeKey::Parity)?,
        };
        sizes.completed().map_err(K::refusal)
    }

    /// Those given come first, then the length of a word, then the preset's parity and its n. The
    /// length of a message comes last, and only beside a parity.
    pub fn resolve<K: Keys>(given: &K, lengths: Lengths) -> Result<Self, K::Error> {
        let preset = given.preset()?;
        let mut sizes = Self::given(given)?;
        if let (None, Some(count), Some(parity)) = (sizes.n, lengths.word, sizes.parity) {
            check_word(count, parity).map_err(K::refusal)?;
        }
        sizes.n = sizes.n.or(lengths.word);
        sizes = sizes.completed().map_err(K::refusal)?;
        sizes.parity = sizes.parity.or(preset.and_then(|preset| preset.parity()));
        sizes = sizes.completed().map_err(K::refusal)?;
        sizes.n = sizes.n.or(preset.and_then(|preset| preset.length()));
        sizes = sizes.completed().map_err(K::refusal)?;
        sizes.k = sizes
            .k
            .or(lengths.message.filter(|_| sizes.parity.is_some()));
        sizes.completed().map_err(K::refusal)
    }

    /// n and k, or the error that names the one that is missing.
    pub(super) fn required<K: Keys>(self, given: &K) -> Result<(usize, usize), K::Error> {
        match (self.n, self.k, self.parity) {
            (Some(n), Some(k), _) => Ok((n, k)),
            (Some(_), None, _) | (None, None, None) => Err(given.missing(CodeKey::K)),
            _ => Err(given.missing(CodeKey::N)),
        }
    }

    fn completed(mut self) -> Result<Self, String> {
        match (self.n, self.k, self.parity) {
            (Some(n), Some(k), Some(parity)) if k <= n && n - k != parity => {
                return Err(format!("parity {parity} contradicts n = {n} and k = {k}"));
            }
            (Some(n), Some(k), _) => self.parity = Some(n.saturating_sub(k)),
            (Some(n), None, Some(parity)) => self.k = Some(check_word(n, parity)?),
            (None, Some(k), Some(parity)) => self.n = Some(k.saturating_add(parity)),
            _ => {}
        }
        match self.n {
            Some(n) if n > MAX_LENGTH => {
                Err(format!("n = {n} is past the limit of 2^24 = {MAX_LENGTH}"))
            }
            _ => Ok(self),
        }
    }
}

/// The k of a word of `n` symbols.
fn check_word(n: usize, parity: usize) -> Result<usize, String> {
    n.checked_sub(parity).filter(|&k| k > 0).ok_or_else(|| {
        format!("a word of {n} symbols has no room for a message beside a parity of {parity}")
    })
}

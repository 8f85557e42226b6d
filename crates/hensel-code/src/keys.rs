//! From the keys that a user gives to a ring and a code.
//!
//! Documents, flags and Python's keywords each implement [`Keys`], which only reads single values.
//! What the keys mean together is decided here, once, so the front ends cannot differ.

mod sizes;
mod spellings;

pub use sizes::{Lengths, Sizes};
pub use spellings::{power_of_x, spelled_points};

use crate::builder::CodeBuilder;
use crate::code::Code;
use crate::limits::Limits;
use crate::options::Points;
use crate::preset::Preset;
use hensel_ring::{Element, GaloisRing, Natural, RingBuilder, RingSize, Vector};
use std::fmt::Display;

/// A key of a code. To add one, name it in `ALL` and apply it in [`Keys::code_builder`].
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum CodeKey {
    Ring,
    N,
    K,
    Fold,
    Modulus,
    Gamma,
    Points,
    Multipliers,
    Systematic,
    FirstRoot,
    Parity,
    Basis,
    Preset,
    Reversed,
    SecretAt,
    XOffset,
    Diffusion,
    ByteOrder,
}

impl CodeKey {
    /// Each key with its name, in the order of the variants.
    pub const ALL: [(Self, &str); 18] = [
        (Self::Ring, "ring"),
        (Self::N, "n"),
        (Self::K, "k"),
        (Self::Fold, "fold"),
        (Self::Modulus, "modulus"),
        (Self::Gamma, "gamma"),
        (Self::Points, "points"),
        (Self::Multipliers, "multipliers"),
        (Self::Systematic, "systematic"),
        (Self::FirstRoot, "first_root"),
        (Self::Parity, "parity"),
        (Self::Basis, "basis"),
        (Self::Preset, "preset"),
        (Self::Reversed, "reversed"),
        (Self::SecretAt, "secret_at"),
        (Self::XOffset, "x_offset"),
        (Self::Diffusion, "diffusion"),
        (Self::ByteOrder, "byte_order"),
    ];

    /// The keys that only secrets and shares have.
    pub const OF_SHARES: [Self; 4] = [
        Self::SecretAt,
        Self::XOffset,
        Self::Diffusion,
        Self::ByteOrder,
    ];

    /// Its name in a document and in Python.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Its name on the command line.
    pub fn flag(self) -> String {
        let dashes = if self.name().len() == 1 { "-" } else { "--" };
        format!("{dashes}{}", self.name().replace('_', "-"))
    }
}

/// The value of a key, which is `None` if the user left it out.
pub type Read<T, K> = Result<Option<T>, <K as Keys>::Error>;

/// The keys that a user gave.
#[allow(missing_docs)]
pub trait Keys: Sized {
    type Error;

    /// The front end's error with this message.
    fn refusal(cause: impl Display) -> Self::Error;
    /// The error for a key that is needed and not given.
    fn missing(&self, key: CodeKey) -> Self::Error;
    fn limits(&self) -> Limits;
    fn preset(&self) -> Read<Preset, Self>;
    fn ring_size(&self) -> Read<RingSize, Self>;
    fn modulus(&self, size: &RingSize) -> Read<Vec<Natural>, Self>;
    fn count(&self, key: CodeKey) -> Read<usize, Self>;
    /// The value as text, without quotes.
    fn spelled(&self, key: CodeKey) -> Read<String, Self>;
    fn switch(&self, key: CodeKey) -> Read<bool, Self>;
    fn element(&self, key: CodeKey, ring: &GaloisRing) -> Read<Element, Self>;
    fn vector(&self, key: CodeKey, ring: &GaloisRing) -> Read<Vector, Self>;
    /// `length` is n, if the other keys give it.
    fn points(&self, ring: &GaloisRing, length: Option<usize>) -> Read<Points, Self>;

    /// The ring, ready to build. The preset gives the size and the modulus, unless the user does.
    fn ring_builder(&self) -> Result<RingBuilder, Self::Error> {
        self.ring_builder_of(self.ring_size()?)
    }

    /// The same with `size` in place of the key `ring`.
    fn ring_builder_of(&self, size: Option<RingSize>) -> Result<RingBuilder, Self::Error> {
        let (size, builder) = match (self.preset()?, size) {
            (Some(preset), _) => preset.ring_builder(size).map_err(Self::refusal)?,
            (None, Some(size)) => (size, GaloisRing::builder(size)),
            (None, None) => return Err(self.missing(CodeKey::Ring)),
        };
        let builder = builder.max_work(self.limits().work());
        Ok(match self.modulus(&size)? {
            Some(modulus) => builder.modulus(&modulus),
            None => builder,
        })
    }

    /// The code over `ring`, ready to build. Any key overrules the preset's choice for it.
    fn code_builder(
        &self,
        ring: &GaloisRing,
        mut lengths: Lengths,
    ) -> Result<CodeBuilder, Self::Error> {
        for key in CodeKey::OF_SHARES {
            if self.spelled(key)?.is_some() {
                let name = key.name();
                return Err(Self::refusal(format_args!(
                    "`{name}` is for secrets and shares, not for words"
                )));
            }
        }
        let points = self.points(ring, Sizes::resolve(self, lengths)?.n)?;
        if let Some(Points::Explicit(listed)) = &points {
            lengths.word = lengths.word.or(Some(listed.len()));
        }
        let (n, k) = Sizes::resolve(self, lengths)?.required(self)?;
        let mut builder = match self.preset()? {
            Some(preset) => preset.builder(ring, n, k).map_err(Self::refusal)?,
            None => Code::builder(ring, n, k),
        };
        let code = &mut builder.options;
        code.fold = self.count(CodeKey::Fold)?.unwrap_or(code.fold);
        code.gamma = self.element(CodeKey::Gamma, ring)?.or(code.gamma.take());
        code.points = points.unwrap_or(std::mem::take(&mut code.points));
        code.multipliers = (self.vector(CodeKey::Multipliers, ring)?).or(code.multipliers.take());
        code.basis = self.vector(CodeKey::Basis, ring)?.or(code.basis.take());
        code.reversed = self.switch(CodeKey::Reversed)?.unwrap_or(code.reversed);
        let first_root = self.count(CodeKey::FirstRoot)?.map(|root| root as u64);
        code.first_root = first_root.or(code.first_root);
        let systematic = self.switch(CodeKey::Systematic)?;
        code.systematic = systematic.unwrap_or(code.systematic);
        if systematic == Some(false) && code.first_root.is_some() {
            return Err(Self::refusal(
                "systematic is false, but a code with a first_root is systematic",
            ));
        }
        Ok(builder.limits(self.limits()))
    }

    /// Whether `byte_order` says big, if it is given.
    fn is_big_endian(&self) -> Read<bool, Self> {
        let Some(order) = self.spelled(CodeKey::ByteOrder)? else {
            return Ok(None);
        };
        match (order.as_str(), self.preset()?) {
            (_, Some(preset)) if preset.share_layout().is_some() => Err(Self::refusal(
                format_args!("the preset {preset} has its own byte order; remove `byte_order`"),
            )),
            ("big" | "little", _) => Ok(Some(order == "big")),
            _ => Err(Self::refusal("byte_order must be big or little")),
        }
    }

    /// The preset, which must be one for shares.
    fn share_preset(&self) -> Read<Preset, Self> {
        match self.preset()? {
            Some(preset) if !preset.is_for_shares() => Err(Self::refusal(format_args!(
                "the preset {preset} is a code for words, not for shares"
            ))),
            preset => Ok(preset),
        }
    }
}

//! The keys of a code and of its frames, as text.
//!
//! What the user knows and what the search finds are both kept in this form. A match is tested
//! through the same text that the user gets, so its flags cannot mean another code.

use hensel_code::{Code, Error, Preset};
use hensel_format::{ReadOptions, Subject};
use hensel_frame::{Framing, Layout, Marker};
use hensel_ring::GaloisRing;
use std::fmt::Display;

/// Every key, in the order in which flags are written. Those of the code come first.
const KEYS: [&str; 20] = [
    "preset",
    "ring",
    "modulus",
    "basis",
    "gamma",
    "points",
    "multipliers",
    "systematic",
    "first_root",
    "fold",
    "n",
    "k",
    "parity",
    "reversed",
    "sync",
    "mask",
    "interleave",
    "layout",
    "frame",
    "input",
];
const CODE_KEYS: usize = 14;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Flags([Option<String>; KEYS.len()]);

fn place(key: &str) -> usize {
    let place = KEYS.iter().position(|&known| known == key);
    place.expect("the crate names only its own keys")
}

pub fn hex(bytes: &[u8]) -> String {
    String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")))
}

pub fn invalid(cause: impl Display) -> Error {
    Error::InvalidInput(cause.to_string())
}

impl Flags {
    /// Sets a key whose name comes from the user.
    pub fn set_named(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let known = &KEYS[..KEYS.len() - 1];
        if !known.contains(&key) {
            let known = known.join(", ");
            return Err(invalid(format_args!(
                "there is no key {key:?}; there are {known}"
            )));
        }
        self.set(key, value.trim());
        Ok(())
    }

    pub fn set(&mut self, key: &str, value: impl Display) {
        self.0[place(key)] = Some(value.to_string());
    }

    pub fn with(mut self, key: &str, value: impl Display) -> Self {
        self.set(key, value);
        self
    }

    pub fn without(mut self, keys: &[&str]) -> Self {
        keys.iter().for_each(|key| self.0[place(key)] = None);
        self
    }

    /// Only the keys of the code, and none of its sizes.
    pub fn family(&self) -> Self {
        self.clone()
            .without(&KEYS[CODE_KEYS..])
            .without(&["n", "k", "parity"])
    }

    pub fn only_ring(&self) -> Self {
        self.clone().without(&KEYS[2..]).without(&["preset"])
    }

    /// Takes the keys that it lacks from `other`.
    pub fn or(mut self, other: &Self) -> Self {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own = own.take().or_else(|| other.clone());
        }
        self
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0[place(key)].as_deref()
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.get(key).is_some())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&'static str, &str)> {
        (KEYS.into_iter().zip(&self.0)).filter_map(|(key, value)| Some((key, value.as_deref()?)))
    }

    /// The arguments for the command line.
    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        for (key, value) in self.pairs() {
            let dashes = if key.len() == 1 { "-" } else { "--" };
            let flag = format!("{dashes}{}", key.replace('_', "-"));
            match (key, value) {
                ("reversed" | "systematic", "true") => arguments.push(flag),
                ("reversed" | "systematic", _) => arguments.push(format!("{flag}={value}")),
                _ => arguments.extend([flag, value.to_owned()]),
            }
        }
        arguments
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>, Error> {
        let parse = |text: &str| match text.parse::<u32>() {
            Ok(count @ 1..=0xff_ffff) => Ok(count as usize),
            _ => Err(invalid(format_args!(
                "{key} must be a whole number from 1 to 2^24 - 1, not {text:?}"
            ))),
        };
        self.get(key).map(parse).transpose()
    }

    /// n, if the keys give it.
    pub fn length(&self) -> Result<Option<usize>, Error> {
        let sum = self
            .count("k")?
            .zip(self.count("parity")?)
            .map(|(k, d)| k + d);
        match (self.count("n")?, sum) {
            (Some(n), Some(sum)) if n != sum => Err(invalid("n is not k plus the parity")),
            (n, sum) => Ok(n.or(sum)),
        }
    }

    /// n − k for a word of `length` symbols, if the keys give it.
    pub fn parity(&self, length: usize) -> Option<usize> {
        let count = |key| self.count(key).ok().flatten();
        count("parity").or(count("k").map(|k| length.saturating_sub(k)))
    }

    pub fn preset(&self) -> Option<Preset> {
        self.get("preset")?.parse().ok()
    }

    /// The marker, which may be the preset's.
    pub fn marker(&self) -> Result<Option<Marker>, Error> {
        Ok(self.framing()?.marker().cloned())
    }

    /// The mask, which may be the preset's.
    pub fn mask(&self) -> Option<&str> {
        self.get("mask").or_else(|| self.preset()?.frames()?.mask)
    }

    /// The layout, which may be the preset's.
    pub fn layout(&self) -> Option<&str> {
        self.get("layout")
            .or_else(|| self.preset()?.frames()?.layout)
    }

    /// Whether they say anything about frames.
    pub fn names_frames(&self) -> bool {
        self.has_any(&KEYS[CODE_KEYS..]) || self.preset().is_some_and(|p| p.frames().is_some())
    }

    pub fn options(&self) -> Result<ReadOptions, Error> {
        let mut keys = self.pairs().filter(|(key, _)| place(key) < CODE_KEYS);
        let start = ReadOptions::new(Subject::Word);
        let options = keys.try_fold(start, |options, (key, value)| options.code_key(key, value));
        options.map_err(invalid)
    }

    pub fn ring(&self) -> Result<GaloisRing, Error> {
        self.options()?.ring().map_err(invalid)
    }

    /// The code for a word of `length` symbols.
    pub fn code(&self, length: usize) -> Result<Code, Error> {
        let code = self.options()?.code(Some(length)).map_err(invalid)?;
        code.ok_or_else(|| invalid("the code needs its parity"))
    }

    pub fn framing(&self) -> Result<Framing, Error> {
        let mut framing = self.preset().map_or_else(Framing::default, Framing::of);
        match self.get("sync") {
            Some("none") => framing = framing.sync(None),
            Some(marker) => framing = framing.sync(marker.parse::<Marker>()?),
            None => {}
        }
        if let Some(mask) = self.get("mask") {
            framing = framing.mask(mask.parse()?);
        }
        if let Some(depth) = self.count("interleave")? {
            framing = framing.layout(Layout::interleaved(depth));
        }
        if let Some(layout) = self.get("layout") {
            framing = framing.layout(layout.parse()?);
        }
        Ok(match self.count("frame")? {
            Some(bytes) => framing.frame(bytes),
            None => framing,
        })
    }
}

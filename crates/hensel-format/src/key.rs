//! The names of the keys of `code`.

use crate::quoting::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CodeKey {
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
}

impl CodeKey {
    pub const ALL: [(Self, &str); 13] = [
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
    ];

    /// What other software calls some keys.
    const OTHER_NAMES: [(Self, &str); 8] = [
        (Self::N, "length"),
        (Self::K, "dimension"),
        (Self::K, "threshold"),
        (Self::Fold, "m"),
        (Self::Ring, "field"),
        (Self::FirstRoot, "fcr"),
        (Self::Parity, "nsym"),
        (Self::Parity, "nroots"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn flag(self) -> String {
        let dashes = if self.name().len() == 1 { "-" } else { "--" };
        format!("{dashes}{}", self.name().replace('_', "-"))
    }

    pub fn named(name: &str) -> Result<Self, String> {
        let shown = excerpt(name);
        let lower = shown.to_ascii_lowercase().replace('-', "_");
        let find = |names: &[(Self, &str)]| {
            let found = names.iter().find(|(_, name)| *name == lower);
            found.map(|&(key, _)| key)
        };
        find(&Self::ALL).ok_or_else(|| {
            let likeness = |name| strsim::normalized_damerau_levenshtein(&lower, name);
            let keys = Self::ALL.into_iter();
            let likeliest = keys.max_by(|(_, a), (_, b)| likeness(a).total_cmp(&likeness(b)));
            let nearest = find(&Self::OTHER_NAMES).or(likeliest.map(|(key, _)| key));
            let nearest = nearest.unwrap_or(Self::Ring).name();
            format!("unknown key `{shown}` in `code`; the nearest known key is `{nearest}`")
        })
    }
}

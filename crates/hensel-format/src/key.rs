//! Finding a key of `code` by its name.

use hensel_code::keys::CodeKey;

use crate::quoting::excerpt;

/// What other software calls some keys.
const OTHER_NAMES: [(CodeKey, &str); 8] = [
    (CodeKey::N, "length"),
    (CodeKey::K, "dimension"),
    (CodeKey::K, "threshold"),
    (CodeKey::Fold, "m"),
    (CodeKey::Ring, "field"),
    (CodeKey::FirstRoot, "fcr"),
    (CodeKey::Parity, "nsym"),
    (CodeKey::Parity, "nroots"),
];

pub(crate) fn named(name: &str) -> Result<CodeKey, String> {
    let shown = excerpt(name);
    let lower = shown.to_ascii_lowercase().replace('-', "_");
    let find = |names: &[(CodeKey, &str)]| {
        let found = names.iter().find(|(_, name)| *name == lower);
        found.map(|&(key, _)| key)
    };
    find(&CodeKey::ALL).ok_or_else(|| {
        let likeness = |name| strsim::normalized_damerau_levenshtein(&lower, name);
        let keys = CodeKey::ALL.into_iter();
        let likeliest = keys.max_by(|(_, a), (_, b)| likeness(a).total_cmp(&likeness(b)));
        let nearest = find(&OTHER_NAMES).or(likeliest.map(|(key, _)| key));
        let nearest = nearest.unwrap_or(CodeKey::Ring).name();
        format!("unknown key `{shown}` in `code`; the nearest known key is `{nearest}`")
    })
}

//! The keys that commands add to a document.

use anyhow::Result;
use hensel_format::Document;

/// Named so as not to take the place of a key of the user's own.
pub const CAVEAT_KEY: &str = "verify_caveat";

/// Removes the results that a new word or a new list outdates.
pub fn drop_results(document: &mut Document) {
    document.remove("list");
    document.remove("valid");
    document.remove("checks");
    document.remove("tree");
    document.remove(CAVEAT_KEY);
}

/// Sets a key of the output.
pub fn put(document: &mut Document, key: &str, value: &impl serde::Serialize) -> Result<()> {
    Ok(document.insert(key, &serde_json::to_string(value)?)?)
}

//! What commands take from a document, and add to it.

use anyhow::{Result, ensure};
use hensel::format::Document;
use hensel::{Code, Vector, Word};

use crate::stream::Block;
use crate::view::Answer;

pub const NO_ERASED_BYTES: &str = "bytes cannot mark an erasure; write json or binary";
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
/// The word of a document, or the words of a joint one.
pub fn words_of(document: &Document) -> Result<Vec<Word>> {
    Ok(match document.is_joint() {
        true => document.words()?,
        false => vec![document.word()?],
    })
}

/// The message of a document, or the messages of a joint one.
pub fn messages_of(document: &Document) -> Result<Vec<Vector>> {
    Ok(match document.is_joint() {
        true => document.messages()?,
        false => vec![document.message()?],
    })
}

/// Words as an answer in bytes.
pub fn words_in_bytes(code: &Code, words: &[Word]) -> Result<Answer> {
    let block = |word: &Word| {
        ensure!(word.erasures().is_empty(), NO_ERASED_BYTES);
        Ok(Block::new(code, word.symbols().to_bytes()))
    };
    let blocks = words.iter().map(block).collect::<Result<_>>()?;
    Ok(Answer::of_blocks(true, blocks))
}

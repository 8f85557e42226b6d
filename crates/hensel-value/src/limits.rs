//! The fixed limits on input.

/// The longest word, message or polynomial.
pub const MAX_LENGTH: usize = 1 << 24;

/// The most digits in a number.
pub const MAX_DIGITS: usize = 20_000;

/// The deepest nesting of brackets, counting the document itself.
pub const MAX_DEPTH: usize = 32;

/// The same inside `tree`. A congruence tree has a level for each of up to 1024 digits and one for
/// its leaves, and a level is an object that holds an array.
pub const MAX_TREE_DEPTH: usize = 1 + 2 * (1024 + 1);

/// The cause for a line, a document or an input that passes `limit` bytes.
pub fn too_long(what: &str, limit: usize) -> String {
    format!("the {what} is longer than {limit} bytes, a quarter of the memory limit (--max-memory)")
}

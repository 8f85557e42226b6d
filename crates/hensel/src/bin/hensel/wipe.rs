//! Buffers for output that may hold a secret.

use std::fmt::{self, Write};

use zeroize::{Zeroize, Zeroizing};

/// A string that leaves no copy in freed memory: it wipes its old buffer when it grows, and its last
/// one when it is dropped.
#[derive(Default)]
pub struct WipedText(Zeroizing<String>);

impl WipedText {
    pub fn push(&mut self, text: &str) {
        if self.0.capacity() - self.0.len() < text.len() {
            let mut larger = String::with_capacity(2 * (self.0.len() + text.len()));
            larger.push_str(&self.0);
            self.0 = Zeroizing::new(larger);
        }
        self.0.push_str(text);
    }

    pub fn push_formatted(&mut self, text: fmt::Arguments<'_>) {
        self.write_fmt(text).expect("a string takes any text");
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The caller takes over the duty to wipe the string.
    pub fn into_string(mut self) -> String {
        std::mem::take(&mut self.0)
    }
}

impl Write for WipedText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text);
        Ok(())
    }
}

/// Overwrites the bytes with zeros, and empties the vector.
pub fn wipe(bytes: &mut Vec<u8>) {
    bytes.as_mut_slice().zeroize();
    bytes.clear();
}

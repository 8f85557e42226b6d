//! An answer in bytes.

use hensel::Code;

use crate::wipe::wipe;

/// A message, a word or secrets.
pub struct Block {
    pub bytes: Vec<u8>,
    /// Secrets have none.
    pub code: Option<Code>,
}

impl Drop for Block {
    fn drop(&mut self) {
        if self.code.is_none() {
            wipe(&mut self.bytes);
        }
    }
}

impl Block {
    /// Secrets. The bytes are wiped when the block is dropped.
    pub fn of(bytes: Vec<u8>) -> Self {
        Self { bytes, code: None }
    }

    pub fn new(code: &Code, bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            code: Some(code.clone()),
        }
    }
}

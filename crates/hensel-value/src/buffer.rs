//! Growing bytes that leave no copy behind if they are secret.

use std::io;
use std::ops::{Deref, DerefMut};

use bytes::Bytes;
use zeroize::Zeroize;

use crate::quoting::Privacy;

/// A `Vec<u8>` that, if secret, wipes whatever it gives up: on growing, on shrinking and at the end.
pub struct Buffer {
    bytes: Vec<u8>,
    /// Whether the bytes are secret.
    pub privacy: Privacy,
}

impl Buffer {
    /// An empty buffer.
    #[inline]
    pub fn new(privacy: Privacy) -> Self {
        Self::from_vec(Vec::new(), privacy)
    }

    /// A buffer that takes over `bytes`.
    #[inline]
    pub fn from_vec(bytes: Vec<u8>, privacy: Privacy) -> Self {
        Self { bytes, privacy }
    }

    /// A buffer of `len` zeros.
    #[inline]
    pub fn zeroed(len: usize, privacy: Privacy) -> Self {
        Self::from_vec(vec![0; len], privacy)
    }

    /// The bytes, for a caller that has put in only UTF-8. Each call checks them.
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap_or_default()
    }

    /// The vector, to append at most `additional` bytes to. An open one may take any number.
    #[inline]
    pub fn with_room(&mut self, additional: usize) -> &mut Vec<u8> {
        if self.must_move(additional) {
            self.move_to(Vec::with_capacity(self.next_capacity(additional)));
        }
        &mut self.bytes
    }

    /// Makes room, or reports that the system has none.
    pub fn try_reserve(&mut self, additional: usize) -> io::Result<()> {
        if self.must_move(additional) {
            let mut larger = Vec::new();
            larger.try_reserve_exact(self.next_capacity(additional))?;
            self.move_to(larger);
        }
        Ok(self.bytes.try_reserve(additional)?)
    }

    #[inline]
    fn must_move(&self, additional: usize) -> bool {
        self.privacy == Privacy::Secret && self.bytes.capacity() - self.bytes.len() < additional
    }

    fn next_capacity(&self, additional: usize) -> usize {
        self.len().saturating_add(additional.max(self.len()))
    }

    fn move_to(&mut self, mut larger: Vec<u8>) {
        larger.extend_from_slice(&self.bytes);
        self.truncate(0);
        self.bytes = larger;
    }

    /// Appends `bytes`.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.with_room(bytes.len()).extend_from_slice(bytes);
    }

    /// Appends `count` zeros, and returns them.
    #[inline]
    pub fn grow(&mut self, count: usize) -> &mut [u8] {
        let start = self.len();
        self.with_room(count).resize(start + count, 0);
        &mut self.bytes[start..]
    }

    /// Keeps the first `len` bytes.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        // Clearing no bytes is not free: at a dangling address, a masked store takes a slow path.
        if self.privacy == Privacy::Secret
            && let Some(tail @ [_, ..]) = self.bytes.get_mut(len..)
        {
            // Whole words are wiped several times as fast as single bytes.
            let (before, words, after) = bytemuck::pod_align_to_mut::<u8, u128>(tail);
            before.zeroize();
            words.zeroize();
            after.zeroize();
        }
        self.bytes.truncate(len);
    }

    /// The emptied vector, for its capacity.
    #[inline]
    pub fn into_spare(mut self) -> Vec<u8> {
        self.truncate(0);
        std::mem::take(&mut self.bytes)
    }

    /// The bytes, to share. Secret ones are wiped when the last slice of them is dropped.
    #[inline]
    pub fn freeze(mut self) -> Bytes {
        match self.privacy {
            Privacy::Open => std::mem::take(&mut self.bytes).into(),
            Privacy::Secret => Bytes::from_owner(self),
        }
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        self.truncate(0);
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

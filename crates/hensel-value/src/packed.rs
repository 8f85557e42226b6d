//! Vectors and shares in the bytes of a [`Layout`].

use bytes::Bytes;
use hensel_ring::Natural;

use crate::buffer::Buffer;
use crate::layout::Layout;

/// Packed elements, with the positions of those that are erased in ascending order.
#[derive(Clone, Default)]
pub struct Packed {
    /// The elements. An erased one is zero.
    pub bytes: Bytes,
    /// The indices of the erased elements.
    pub erasures: Vec<usize>,
}

impl From<Bytes> for Packed {
    #[inline]
    fn from(bytes: Bytes) -> Self {
        let erasures = Vec::new();
        Self { bytes, erasures }
    }
}

impl Packed {
    /// The bytes of a vector that may not have erasures.
    #[inline]
    pub fn whole(self, key: &str) -> Result<Bytes, String> {
        match self.erasures.first() {
            Some(index) => Err(erased(format_args!("{key}[{index}]"))),
            None => Ok(self.bytes),
        }
    }

    /// The same for rows of `length` elements.
    pub fn whole_rows(self, key: &str, length: usize) -> Result<Bytes, String> {
        match self.erasures.first() {
            Some(at) => Err(erased(format_args!(
                "{key}[{}][{}]",
                at / length,
                at % length
            ))),
            None => Ok(self.bytes),
        }
    }

    /// Each run of `length` elements, with the erased positions in it.
    pub fn rows(
        &self,
        length: usize,
        layout: &Layout,
    ) -> impl Iterator<Item = (&[u8], Vec<usize>)> {
        let mut erasures = self.erasures.iter().peekable();
        let rows = self.bytes.chunks_exact(length * layout.size);
        rows.enumerate().map(move |(index, row)| {
            let start = index * length;
            let inside = std::iter::from_fn(|| erasures.next_if(|&&at| at < start + length));
            (row, inside.map(|at| at - start).collect())
        })
    }
}

fn erased(name: std::fmt::Arguments) -> String {
    format!("{name} is marked as erased, but only a word can have erasures")
}

/// A [`Packed`] in the making.
pub struct Packer {
    /// The elements so far.
    pub bytes: Buffer,
    /// The indices of the erased elements.
    pub erasures: Vec<usize>,
    /// Bytes in an element.
    size: usize,
}

impl Packer {
    /// An empty packer for the elements of `layout`.
    #[inline]
    pub fn new(layout: &Layout) -> Self {
        Self::of_size(layout.size, Buffer::new(layout.privacy))
    }

    /// A packer of elements of `size` bytes that goes on from `bytes`.
    #[inline]
    pub fn of_size(size: usize, bytes: Buffer) -> Self {
        let erasures = Vec::new();
        Self {
            bytes,
            erasures,
            size,
        }
    }

    /// The number of elements so far.
    #[inline]
    pub fn count(&self) -> usize {
        self.bytes.len() / self.size
    }

    /// Appends a zero element, to be filled in.
    #[inline]
    pub fn slot(&mut self) -> &mut [u8] {
        self.bytes.grow(self.size)
    }

    /// Appends an erased element.
    pub fn erase(&mut self) {
        self.erasures.push(self.count());
        self.slot();
    }

    /// Appends packed elements. `erasures` count from the first of them.
    pub fn append(&mut self, bytes: &[u8], erasures: &[usize]) {
        let start = self.count();
        self.erasures.extend(erasures.iter().map(|at| start + at));
        self.bytes.extend(bytes);
    }

    /// Keeps the first `count` elements.
    pub fn truncate(&mut self, count: usize) {
        self.bytes.truncate(count * self.size);
        self.erasures.retain(|&at| at < count);
    }

    /// The finished vector.
    #[inline]
    pub fn finish(self) -> Packed {
        Packed {
            bytes: self.bytes.freeze(),
            erasures: self.erasures,
        }
    }

    /// The elements that these single bytes spell: big-endian over a prime or binary field, and
    /// otherwise little-endian coefficients. An erased byte erases its element.
    pub fn into_elements(mut self, key: &str, layout: &Layout) -> Result<Packed, String> {
        layout.check_whole(key, self.bytes.len())?;
        self.erasures.iter_mut().for_each(|at| *at /= layout.size);
        self.erasures.dedup();
        for at in &self.erasures {
            self.bytes[at * layout.size..][..layout.size].fill(0);
        }
        layout.swap_order(&mut self.bytes);
        layout.check_bytes(key, &self.bytes)?;
        Ok(self.finish())
    }
}

/// Shares of equally many secrets.
#[derive(Clone)]
pub struct ShareTable {
    /// The x of each share.
    pub parties: Vec<Natural>,
    /// One party's elements after another's.
    pub values: Bytes,
}

impl ShareTable {
    /// Each party with its elements.
    pub fn iter(&self) -> impl Iterator<Item = (Natural, &[u8])> {
        let each = self.values.len().checked_div(self.parties.len());
        let values = self.values.chunks_exact(each.unwrap_or(0).max(1));
        self.parties.iter().copied().zip(values)
    }
}

/// A [`ShareTable`] in the making.
pub struct SharePacker {
    parties: Vec<Natural>,
    /// The elements of the closed shares, and then those of the open one.
    pub values: Packer,
    /// The elements in a share, and the name of the share that set that number.
    each: Option<(usize, String)>,
}

impl SharePacker {
    /// An empty table for the elements of `layout`.
    pub fn new(layout: &Layout) -> Self {
        Self {
            parties: Vec::new(),
            values: Packer::new(layout),
            each: None,
        }
    }

    /// Makes the elements that were added since the last share that of party `x`. A share with an
    /// erasure is missing. An error is worded to follow the share's `name`.
    pub fn close(&mut self, x: Natural, name: impl FnOnce() -> String) -> Result<(), String> {
        let start = self.parties.len() * self.each.as_ref().map_or(0, |(each, _)| *each);
        let count = self.values.count() - start;
        if !self.values.erasures.is_empty() {
            self.values.truncate(start);
            return Ok(());
        }
        if count == 0 {
            return Err(" has no value; leave out a missing share, or write ? for it".into());
        }
        let (each, first) = self.each.get_or_insert_with(|| (count, name()));
        if count != *each {
            let plural = if count == 1 { "" } else { "s" };
            return Err(format!(
                " has {count} element{plural}, but {first} has {each}"
            ));
        }
        self.parties.push(x);
        Ok(())
    }

    /// The table of the closed shares.
    pub fn finish(self) -> ShareTable {
        ShareTable {
            parties: self.parties,
            values: self.values.finish().bytes,
        }
    }
}

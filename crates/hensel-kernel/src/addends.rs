//! The starting values of linear combinations.

/// What is added to the combinations before they are stored.
#[derive(Clone, Copy, Debug)]
pub enum Addends<'a, W> {
    /// Nothing. The destinations are written and never read.
    Zero,
    /// What the destinations hold.
    Destinations,
    /// One row for each destination.
    Rows(&'a [&'a [W]]),
}

impl<'a, W> Addends<'a, W> {
    /// The addends for `dst`, which is the part of destination `row` that begins at `start`.
    #[inline(always)]
    pub(crate) fn words(&self, row: usize, dst: &'a [W], start: usize) -> Option<&'a [W]> {
        match self {
            Self::Zero => None,
            Self::Destinations => Some(dst),
            Self::Rows(rows) => Some(&rows[row][start..start + dst.len()]),
        }
    }
}

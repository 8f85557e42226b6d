//! The entry of a matrix with which a column is cleared.

use std::ops::Range;

/// A non-zero entry of a row-major matrix.
#[derive(Clone, Debug)]
pub struct Pivot {
    /// Elements in a row.
    pub stride: usize,
    /// Its row.
    pub row: usize,
    /// Its column.
    pub column: usize,
    /// The columns outside which all rows are zero.
    pub support: Range<usize>,
}

impl Pivot {
    /// Its row and the other rows, for elements of `width` words.
    #[inline(always)]
    pub fn split<'a, W>(
        &self,
        rows: &'a mut [W],
        width: usize,
    ) -> (&'a [W], impl Iterator<Item = &'a mut [W]> + use<'a, W>) {
        let stride = self.stride * width;
        let (above, rest) = rows.split_at_mut(self.row * stride);
        let (own, below) = rest.split_at_mut(stride);
        (
            own,
            above.chunks_mut(stride).chain(below.chunks_mut(stride)),
        )
    }
}

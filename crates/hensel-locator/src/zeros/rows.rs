//! A basis of a space of vectors over a field.

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};

/// Rows start at multiples of this many bytes where elements allow, so that the kernels work on
/// whole registers.
const ROW_ALIGNMENT: usize = 32;
/// Vectors are counted in batches of this size, which stay in the first-level cache.
const BATCH_BYTES: usize = 1 << 14;

/// Rows of equal length. They are padded with zeros, unless they are a [`cut`](Self::cut).
pub(crate) struct Rows {
    entries: Buf,
    count: usize,
    len: usize,
    stride: usize,
}

impl Rows {
    pub(crate) fn zeros(field: &Arithmetic, count: usize, len: usize) -> Self {
        let register = (ROW_ALIGNMENT / field.width()).max(1);
        let stride = len.next_multiple_of(register);
        Self {
            entries: field.zeros(count * stride + register),
            count,
            len,
            stride,
        }
    }

    /// The number of rows.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The number of columns.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn row(&self, index: usize) -> Span<'_> {
        self.entries.slice(index * self.stride..).slice(..self.len)
    }

    pub(crate) fn row_mut(&mut self, index: usize) -> SpanMut<'_> {
        let start = index * self.stride;
        self.entries.slice_mut(start..start + self.len)
    }

    fn padded_row(&self, index: usize) -> Span<'_> {
        self.entries
            .slice(index * self.stride..(index + 1) * self.stride)
    }

    fn padded_row_mut(&mut self, index: usize) -> SpanMut<'_> {
        let start = index * self.stride;
        self.entries.slice_mut(start..start + self.stride)
    }

    /// Those of the first `columns` in which all rows are zero.
    pub(crate) fn zero_columns(&self, columns: usize) -> Vec<usize> {
        let mut zeros = self.row(0).slice(..columns).zero_runs(1);
        zeros.retain(|&column| (1..self.count).all(|row| self.row(row).at(column).is_zero()));
        zeros
    }

    /// Some of the columns, followed by an identity matrix. Its columns go on to record how later
    /// rows are combined from these.
    pub(crate) fn excerpt(&self, field: &Arithmetic, columns: &[usize]) -> Self {
        let mut excerpt = Self::zeros(field, self.count, columns.len() + self.count);
        for index in 0..self.count {
            let (mut chosen, mut identity) = excerpt.row_mut(index).split_at(columns.len());
            chosen.pick(self.row(index), columns.iter().copied());
            identity.slice_mut(index..=index).copy_from(&field.one());
        }
        excerpt
    }

    /// The vectors that an [`excerpt`](Self::excerpt) of these rows has come to stand for.
    pub(crate) fn expand(&self, field: &Arithmetic, excerpt: &Self) -> Self {
        let weights = |index| excerpt.row(index).slice(excerpt.len - self.count..);
        self.combined(field, field.concat((0..excerpt.count).map(weights)).span())
    }

    /// Combinations of the rows, whose weights come one after another.
    fn combined(&self, field: &Arithmetic, weights: Span<'_>) -> Self {
        let mut combined = Self::zeros(field, weights.len() / self.count, self.len);
        let sources = Vec::from_iter((0..self.count).map(|index| self.padded_row(index)));
        let rows = combined
            .entries
            .span_mut()
            .chunks(self.stride)
            .take(combined.count);
        field.add_combinations(&mut Vec::from_iter(rows), weights, &sources);
        combined
    }

    /// The subspace that vanishes at a column which is not zero, on the columns after that one.
    pub(crate) fn cut(&self, field: &Arithmetic, column: usize) -> Self {
        let entry = |index| self.row(index).at(column);
        let pivot = (0..self.count).find(|&index| !entry(index).is_zero());
        let pivot = pivot.expect("the column is not zero");
        let negative = field.neg(entry(pivot));
        let mut cut = Self::zeros(field, self.count - 1, self.len - column - 1);
        let stride = cut.stride;
        // Running on into the next row is faster than stopping inside a register.
        let rest = |index| (self.entries.slice(index * self.stride + column + 1..)).slice(..stride);
        for (index, other) in (0..self.count).filter(|&other| other != pivot).enumerate() {
            field.add_scaled(cut.padded_row_mut(index), &negative, rest(other));
            field.add_scaled(cut.padded_row_mut(index), entry(other), rest(pivot));
        }
        cut
    }

    /// The zeros of each combination of the rows that has at least `least`. The weights of the
    /// combinations come one after another, and the rows are no cut.
    pub(crate) fn zeros_of(
        &self,
        field: &Arithmetic,
        weights: &Buf,
        least: usize,
    ) -> Vec<Vec<usize>> {
        let batch = (BATCH_BYTES / (self.stride * field.width())).max(1) * self.count;
        let padding = self.stride - self.len;
        let mut sets = Vec::new();
        for start in (0..weights.len()).step_by(batch) {
            let vectors = self.combined(field, weights.span().clip(start..start + batch));
            let counted =
                |&index: &usize| count_zeros(field, vectors.padded_row(index)) >= least + padding;
            let rich = (0..vectors.count).filter(counted);
            sets.extend(rich.map(|index| vectors.row(index).zero_runs(1)));
        }
        sets
    }
}

/// The number of entries that are zero.
pub(crate) fn count_zeros(field: &Arithmetic, vector: Span<'_>) -> usize {
    /// Sums that fit a byte let the compiler compare whole registers.
    #[inline(always)]
    fn count<const WIDTH: usize>(bytes: &[u8]) -> usize {
        let mut zeros = 0;
        for run in bytes.as_chunks::<WIDTH>().0.chunks(128) {
            let add = |sum: u8, entry| sum.wrapping_add(u8::from(entry == &[0; WIDTH]));
            zeros += usize::from(run.iter().fold(0, add));
        }
        zeros
    }
    field.isa().vectorize(
        #[inline(always)]
        || match field.width() {
            1 => count::<1>(vector.bytes()),
            2 => count::<2>(vector.bytes()),
            4 => count::<4>(vector.bytes()),
            _ => vector.iter().filter(|entry| entry.is_zero()).count(),
        },
    )
}

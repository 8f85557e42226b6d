//! A basis of a space of vectors over a field.

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};

/// Rows start at multiples of this many bytes where elements allow, so that the kernels work on
/// whole registers.
const ROW_ALIGNMENT: usize = 32;
/// `add_combination` is fastest if so many bytes follow the rows.
const SPARE_BYTES: usize = 128;

/// Rows of equal length. What pads them means nothing.
pub(crate) struct Rows {
    entries: Buf,
    count: usize,
    len: usize,
    stride: usize,
}

impl Rows {
    pub(crate) fn zeros(field: &Arithmetic, count: usize, len: usize) -> Self {
        let stride = len.next_multiple_of((ROW_ALIGNMENT / field.width()).max(1));
        Self {
            entries: field.zeros(count * stride + SPARE_BYTES.div_ceil(field.width())),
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

    fn padded_row_mut(&mut self, index: usize) -> SpanMut<'_> {
        let start = index * self.stride;
        self.entries.slice_mut(start..start + self.stride)
    }

    /// Those of the first `columns` in which all rows are zero.
    pub(crate) fn zero_columns(&self, columns: usize) -> Vec<usize> {
        let first = self.row(0).slice(..columns);
        if count_zeros(first) == 0 {
            return Vec::new();
        }
        let mut zeros = first.zero_runs(1);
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
        let mut whole = Self::zeros(field, excerpt.count, self.len);
        for index in 0..excerpt.count {
            let weights = excerpt.row(index).slice(excerpt.len - self.count..);
            field.add_combination(whole.padded_row_mut(index), weights, self.entries.span());
        }
        whole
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
    /// combinations come one after another.
    pub(crate) fn zeros_of(
        &self,
        field: &Arithmetic,
        weights: &Buf,
        least: usize,
    ) -> Vec<Vec<usize>> {
        let mut padded = field.zeros(self.stride);
        let zeros = |start: usize| {
            padded.span_mut().clear();
            let weights = weights.slice(start..start + self.count);
            field.add_combination(padded.span_mut(), weights, self.entries.span());
            let vector = padded.slice(..self.len);
            (count_zeros(vector) >= least).then(|| vector.zero_runs(1))
        };
        let starts = (0..weights.len()).step_by(self.count);
        starts.filter_map(zeros).collect()
    }
}

fn count_zeros(vector: Span<'_>) -> usize {
    /// Sums that fit a byte let the compiler compare whole registers.
    fn count<const WIDTH: usize>(bytes: &[u8]) -> usize {
        let runs = bytes.as_chunks::<WIDTH>().0.chunks(128);
        let zeros =
            |run: &[[u8; WIDTH]]| run.iter().map(|z| u8::from(*z == [0; WIDTH])).sum::<u8>();
        runs.map(|run| usize::from(zeros(run))).sum()
    }
    match vector.clip(..1).bytes().len() {
        1 => count::<1>(vector.bytes()),
        2 => count::<2>(vector.bytes()),
        4 => count::<4>(vector.bytes()),
        _ => vector.iter().filter(|entry| entry.is_zero()).count(),
    }
}

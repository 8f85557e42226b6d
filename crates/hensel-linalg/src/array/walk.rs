//! The places in memory that a slice, a transpose or a broadcast visits.

/// What each index along one axis adds to the place.
pub(super) enum Axis {
    /// Index i adds i·`stride`. The arithmetic wraps, so that a stride can be negative.
    Strided { len: usize, stride: usize },
    /// Index i adds item i.
    Listed(Vec<usize>),
}

impl Axis {
    pub(super) fn strided(len: usize, stride: usize) -> Self {
        Self::Strided { len, stride }
    }

    fn len(&self) -> usize {
        match self {
            Self::Strided { len, .. } => *len,
            Self::Listed(offsets) => offsets.len(),
        }
    }

    #[inline]
    fn offset(&self, index: usize) -> usize {
        match self {
            Self::Strided { stride, .. } => index.wrapping_mul(*stride),
            Self::Listed(offsets) => offsets[index],
        }
    }
}

/// Every combination of indices along some axes, with the last changing fastest.
pub(super) struct Walk {
    start: usize,
    axes: Vec<Axis>,
}

impl Walk {
    pub(super) fn new(start: usize, axes: Vec<Axis>) -> Self {
        Self { start, axes }
    }

    pub(super) fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(Axis::len).collect()
    }

    /// The place for each combination. The caller has checked that their number is within the limits.
    pub(super) fn places(&self) -> impl ExactSizeIterator<Item = usize> {
        const NO_AXIS: &Axis = &Axis::Strided { len: 1, stride: 0 };
        let (last, outer) = self.axes.split_last().unwrap_or((NO_AXIS, &[]));
        let row_len = last.len();
        let (mut rows_begun, mut row_start, mut column) = (0, 0, row_len);
        (0..self.shape().iter().product()).map(move |_: usize| {
            if column == row_len {
                row_start = self.start.wrapping_add(offset_of_row(outer, rows_begun));
                (rows_begun, column) = (rows_begun + 1, 0);
            }
            column += 1;
            row_start.wrapping_add(last.offset(column - 1))
        })
    }
}

/// What combination number `row` of these axes adds to the place.
fn offset_of_row(axes: &[Axis], mut row: usize) -> usize {
    let mut offset = 0usize;
    for axis in axes.iter().rev() {
        offset = offset.wrapping_add(axis.offset(row % axis.len()));
        row /= axis.len();
    }
    offset
}

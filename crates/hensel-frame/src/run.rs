//! Copying evenly spaced symbols out of a frame and back.

/// Symbols of one byte are moved this many at a time, so that the loop costs less than they do.
const UNROLLED: usize = 8;

/// `count` positions in a frame, `step` apart. Positions count symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub start: usize,
    pub step: usize,
    pub count: usize,
}

impl Run {
    pub fn positions(self) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |index| self.start + index * self.step)
    }

    /// Copies the run's symbols, of `width` bytes each, from `frame` into `symbols`.
    #[inline]
    pub fn gather(self, width: usize, frame: &[u8], symbols: &mut [u8]) {
        let from = &frame[self.start * width..];
        let done = match (self.step, width) {
            (1, _) => return symbols.copy_from_slice(&from[..symbols.len()]),
            (2, 1) => self.gather_rows(frame, symbols, |row, by| u16::from_le_bytes(row) >> by),
            (4, 1) => self.gather_rows(frame, symbols, |row, by| {
                (u32::from_le_bytes(row) >> by) as u16
            }),
            (step, 1) => {
                let (eights, _) = symbols.as_chunks_mut::<UNROLLED>();
                let mut done = 0;
                for (to, rows) in eights.iter_mut().zip(from.chunks_exact(UNROLLED * step)) {
                    *to = std::array::from_fn(|row| rows[row * step]);
                    done += UNROLLED;
                }
                done
            }
            (step, _) => {
                for (to, row) in symbols.chunks_mut(width).zip(from.chunks(step * width)) {
                    to.copy_from_slice(&row[..width]);
                }
                return;
            }
        };
        for at in done..symbols.len() {
            symbols[at] = from[at * self.step];
        }
    }

    /// Takes one byte from each whole row of `STEP` bytes, and returns how many it took. Reading a
    /// row as an integer and shifting it is a loop that the compiler vectorises.
    #[inline]
    fn gather_rows<const STEP: usize>(
        self,
        frame: &[u8],
        symbols: &mut [u8],
        shifted: impl Fn([u8; STEP], u32) -> u16,
    ) -> usize {
        let column = self.start % STEP;
        let (rows, _) = frame[self.start - column..].as_chunks::<STEP>();
        for (to, &row) in symbols.iter_mut().zip(rows) {
            *to = shifted(row, 8 * column as u32) as u8;
        }
        rows.len().min(symbols.len())
    }

    /// Copies `symbols`, of `width` bytes each, to the run's positions in `frame`.
    #[inline]
    pub fn scatter(self, width: usize, symbols: &[u8], frame: &mut [u8]) {
        if symbols.is_empty() {
            return;
        }
        let to = &mut frame[self.start * width..];
        match (self.step, width) {
            (1, _) => to[..symbols.len()].copy_from_slice(symbols),
            (step, 1) => {
                let (eights, _) = symbols.as_chunks::<UNROLLED>();
                let mut done = 0;
                for (eight, rows) in eights.iter().zip(to.chunks_exact_mut(UNROLLED * step)) {
                    (0..UNROLLED).for_each(|row| rows[row * step] = eight[row]);
                    done += UNROLLED;
                }
                for at in done..symbols.len() {
                    to[at * step] = symbols[at];
                }
            }
            (step, _) => {
                for (row, symbol) in to.chunks_mut(step * width).zip(symbols.chunks(width)) {
                    row[..width].copy_from_slice(symbol);
                }
            }
        }
    }
}

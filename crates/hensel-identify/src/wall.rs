//! Finds every stretch of a cyclic sequence that satisfies a short linear recurrence.
//!
//! The *number wall* of a sequence is a table of determinants. Its entry in row m and column j is
//! that of the Toeplitz matrix of the terms j − m to j + m, so row 0 is the sequence. Zeros come in
//! square blocks. A block of side g whose top row is m shows that 2m + g terms in a row satisfy a
//! recurrence of length m.
//!
//! Each entry follows from the two rows above it in constant time. Berlekamp–Massey from every
//! starting point would take time in proportion to m for each. Below a block of zeros the rule would
//! divide by zero, and Lunnon's frame theorems give those entries from the block's border.

use crate::field::{Field, ZERO};

/// Rows are padded to a multiple of this many entries, which the compiler makes into vectors.
const CHUNK: usize = 32;

/// Terms in a row that satisfy a recurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub first: usize,
    pub count: usize,
    /// The length of the recurrence. At least two terms more than twice this satisfy it.
    pub order: usize,
}

/// A square block of zeros.
#[derive(Clone, Copy)]
struct Block {
    top: isize,
    left: isize,
    side: isize,
}

/// The memory for a wall, which serves one sequence after another.
#[derive(Default)]
pub struct Wall {
    columns: usize,
    /// The distance from one row to the next.
    pitch: usize,
    /// Logarithms, from row −2 on. Each row has a copy of its last entry before it, and of its
    /// first entry after it.
    entries: Vec<u16>,
    sums: Vec<u16>,
    /// The blocks that still have entries to be filled in below them.
    open: Vec<Block>,
}

impl Wall {
    /// The stretches with a recurrence of length `most` or less. The sequence is given by logarithms.
    pub fn stretches(&mut self, field: &Field, sequence: &[u16], most: usize) -> Vec<Stretch> {
        self.columns = sequence.len();
        self.pitch = self.columns.next_multiple_of(CHUNK) + 2;
        let (columns, pitch) = (self.columns, self.pitch);
        self.entries.resize((most + 3) * pitch, 0);
        self.sums.resize(pitch - 2, 0);
        self.open.clear();
        self.entries[..pitch].fill(ZERO);
        self.entries[pitch..2 * pitch].fill(0);
        self.entries[2 * pitch + 1..][..self.columns].copy_from_slice(sequence);
        let mut found = Vec::new();
        field.ops().isa().vectorize(
            #[inline(always)]
            || {
                for row in 0..=most {
                    if row > 0 {
                        self.fill_row(field, row);
                        self.mend_row(field, row as isize);
                    }
                    let entries = &mut self.entries[(row + 2) * pitch..][..pitch];
                    entries[columns + 1..].fill(0);
                    (entries[0], entries[columns + 1]) = (entries[columns], entries[1]);
                    if !self.find_blocks(row, &mut found) {
                        return;
                    }
                }
            },
        );
        found
    }

    /// Applies the rule: below = (centre² + left·right) / above.
    #[inline(always)]
    fn fill_row(&mut self, field: &Field, row: usize) {
        let (pitch, order) = (self.pitch, field.order as u16);
        // Masks take the place of branches. The logarithm of zero is itself a mask of ones.
        let mask = |condition: bool| u16::from(condition).wrapping_neg();
        let sub = |a: u16, b: u16| {
            let difference = a.wrapping_sub(b);
            difference.wrapping_add(order & mask(difference.cast_signed() < 0))
        };
        let add = |a: u16, b: u16| sub(a.wrapping_add(b), order);
        let (known, new) = self.entries[row * pitch..].split_at_mut(2 * pitch);
        let chunks = |start: usize| known[start..][..pitch - 2].as_chunks::<CHUNK>().0;
        let (above, left, centre, right) = (
            chunks(1),
            chunks(pitch),
            chunks(pitch + 1),
            chunks(pitch + 2),
        );
        for (at, sums) in self.sums.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
            let (left, centre, right) = (left[at], centre[at], right[at]);
            for j in 0..CHUNK {
                let ratio = sub(add(left[j], right[j]), add(centre[j], centre[j]));
                sums[j] = ratio % field.zech.len() as u16;
            }
        }
        // The table lookup has a loop of its own, so that the other two are vectorised.
        for sum in &mut self.sums {
            *sum = field.zech[usize::from(*sum) % field.zech.len()];
        }
        let new = new[1..][..pitch - 2].as_chunks_mut::<CHUNK>().0;
        for (at, (new, &sums)) in new
            .iter_mut()
            .zip(self.sums.as_chunks::<CHUNK>().0)
            .enumerate()
        {
            let (above, left, centre, right) = (above[at], left[at], centre[at], right[at]);
            for j in 0..CHUNK {
                let no_square = mask(centre[j] == ZERO);
                let no_product = mask(left[j] == ZERO) | mask(right[j] == ZERO);
                // The logarithm of 1 + product/square.
                let factor = sums[j] & !no_product;
                let with_square = add(add(centre[j], centre[j]), factor);
                let top = (with_square & !no_square) | (add(left[j], right[j]) & no_square);
                let is_zero = (mask(factor == ZERO) & !no_square) | (no_square & no_product);
                new[j] = sub(top, above[j]) | is_zero;
            }
        }
    }

    #[inline(always)]
    fn place(&self, row: isize, column: isize) -> usize {
        let columns = self.columns as isize;
        let column = match (0..columns).contains(&column) {
            true => column,
            false => column.rem_euclid(columns),
        };
        ((row + 2) * self.pitch as isize + column + 1) as usize
    }

    /// Fills in the entries of this row that lie one or two rows below a block.
    fn mend_row(&mut self, field: &Field, row: isize) {
        let order = field.order as i32;
        for index in 0..self.open.len() {
            let Block { top, left, side } = self.open[index];
            let (bottom, right) = (top + side, left + side);
            if row < bottom || (row == bottom && side == 1) {
                continue;
            }
            for k in 1..=side {
                let at = |row, column| i32::from(self.entries[self.place(row, column)]);
                // Entry k along each side of the border, which has no zeros. Two sides are counted
                // from the top left corner, and two from the bottom right.
                let north = |k, out: isize| at(top - 1 - out, left - 1 + k);
                let west = |k, out: isize| at(top - 1 + k, left - 1 - out);
                let east = |k, out: isize| at(bottom - k, right + out);
                let south = |k| at(bottom, right - k);
                let value = if row == bottom {
                    (west(k, 0) + east(k, 0) - north(k, 0)).rem_euclid(order) as u16
                } else {
                    // Each side of the border is a geometric sequence, and these are their ratios.
                    let [p, q, r, s] = [
                        north(1, 0) - north(0, 0),
                        west(1, 0) - west(0, 0),
                        east(1, 0) - east(0, 0),
                        south(1) - south(0),
                    ];
                    let term = |ratio: i32, outer: i32, inner: i32| match outer as u16 {
                        ZERO => 0,
                        _ => {
                            field.power((south(k) - r + ratio + outer - inner + 4 * order) as usize)
                        }
                    };
                    field.logarithm(
                        term(q, north(k, 1), north(k, 0))
                            ^ term(p, west(k, 1), west(k, 0))
                            ^ term(s, east(k, 1), east(k, 0)),
                    )
                };
                let place = self.place(row, right - k);
                self.entries[place] = value;
            }
        }
        self.open.retain(|block| row <= block.top + block.side);
    }

    /// Notes the blocks that begin in this row. It returns false if the row is all zeros, as every
    /// later one then is.
    #[inline(always)]
    fn find_blocks(&mut self, row: usize, found: &mut Vec<Stretch>) -> bool {
        let (columns, pitch) = (self.columns, self.pitch);
        let (above, entries) = self.entries[(row + 1) * pitch..][..2 * pitch].split_at(pitch);
        for (index, chunk) in entries[1..].as_chunks::<CHUNK>().0.iter().enumerate() {
            // Only the logarithm of zero has its top bit set.
            if chunk.iter().fold(0, |all, &entry| all | entry) < 1 << 15 {
                continue;
            }
            let zeros = (index * CHUNK..columns)
                .zip(chunk)
                .filter(|(_, entry)| **entry == ZERO);
            for (left, _) in zeros {
                if above[left + 1] == ZERO || (left > 0 && entries[left] == ZERO) {
                    continue;
                }
                let onward = entries[1 + left..=columns].iter().chain(&entries[1..=left]);
                let side = onward.take_while(|&&entry| entry == ZERO).count();
                if side == columns {
                    return false;
                } else if entries[left] == ZERO {
                    // This is the rest of a block that begins near the end of the row.
                    continue;
                }
                self.open.push(Block {
                    top: row as isize,
                    left: left as isize,
                    side: side as isize,
                });
                if side > 1 {
                    found.push(Stretch {
                        first: (left + columns - row % columns) % columns,
                        count: 2 * row + side,
                        order: row,
                    });
                }
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use hensel_ring::{RandomStream, Vector};

    /// The logarithm of a determinant, by elimination.
    fn determinant(field: &Field, mut rows: Vec<Vec<u16>>) -> u16 {
        let log = |element| usize::from(field.logarithm(element));
        let mut product = 0;
        for column in 0..rows.len() {
            let Some(pivot) = rows.iter().position(|row| row[column] != 0) else {
                return ZERO;
            };
            let pivot = rows.swap_remove(pivot);
            product += log(pivot[column]);
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let factor = field.order + log(row[column]) - log(pivot[column]);
                for (entry, &term) in row.iter_mut().zip(&pivot).filter(|(_, term)| **term != 0) {
                    *entry ^= field.power(factor + log(term));
                }
            }
        }
        (product % field.order) as u16
    }

    #[test]
    fn every_entry_is_its_determinant_also_below_blocks_of_zeros() {
        let (mut wall, mut largest) = (Wall::default(), 0);
        for seed in 0..120 {
            let field = Field::new([0x7, 0xb, 0x11b][seed % 3], None);
            let (columns, most) = (9 + seed % 60, 4 + seed % 5);
            let mut stream = RandomStream::new("wall", seed as u64, 0);
            let bytes = Vector::random(&"GF(2^8)".parse().unwrap(), columns, &mut stream);
            // In half of the sequences nearly every second term is zero.
            let term = |byte: u8| match seed % 2 == 0 && byte > 140 {
                true => 0,
                false => field.element(byte.into()),
            };
            let terms = Vec::from_iter(bytes.to_bytes().into_iter().map(term));
            let logarithms = Vec::from_iter(terms.iter().map(|&term| field.logarithm(term)));
            for stretch in wall.stretches(&field, &logarithms, most) {
                largest = largest.max(stretch.count - 2 * stretch.order);
            }
            for (m, j) in (0..=most).flat_map(|m| (0..columns).map(move |j| (m, j))) {
                let row =
                    |r| Vec::from_iter((0..=m).map(|c| terms[(columns + j + c - r) % columns]));
                let expected = determinant(&field, Vec::from_iter((0..=m).map(row)));
                let found = wall.entries[wall.place(m as isize, j as isize)];
                assert_eq!(found, expected, "seed {seed}, row {m}, column {j}");
            }
        }
        assert!(largest >= 5);
    }
}

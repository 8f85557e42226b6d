//! From a solution of the key equation to corrections: a search for the locator's roots among the
//! points, and Forney's formula for the values of the errors.

use super::corrections::Corrections;
use super::strips::MAX_LANES;
use super::symbols::{Symbol, Symbols};
use super::tables::{MAX_PARITY, Tables};
use crate::lanes::Lanes;
use crate::masks::{MaskLanes, Masks};
use crate::sums::Sums;
use crate::words::logarithms::Lookup;

/// The number of a polynomial's values that are on the stack at a time. It holds whole strips.
const CHUNK: usize = 4 * MAX_LANES;

/// A recurrence of the syndromes S, with connection polynomial C. Any nonzero multiple of
/// C will do. The error at a root x of the locator P is Ω(x)/(u·P′(x)), where u is the weight
/// of x. Nothing is divided by x, so zero may be a point.
#[derive(Clone, Copy)]
pub(super) struct Solution<'a, W> {
    /// P: C reversed, with one term more than the length of the recurrence.
    pub(super) locator: &'a [W],
    /// Ω: the first terms of C·S reversed, as many as that length.
    pub(super) evaluator: &'a [W],
}

impl<W: Symbol> Solution<'_, W> {
    /// Writes the corrections to `found`, and returns whether they give a codeword. They do if the
    /// locator has as many roots among the points as its degree.
    #[inline(always)]
    pub(super) fn correct<L: Sums<Word = W> + MaskLanes>(
        self,
        lanes: L,
        field: Lookup<'_, W>,
        tables: &Tables<W>,
        found: &mut Corrections,
    ) -> bool {
        let (n, length) = (tables.points.len(), self.evaluator.len());
        found.changes.clear();
        for start in (0..n).step_by(CHUNK) {
            let values = evaluate(lanes, tables, self.locator, start);
            // The leading coefficient is not zero, so there are at most `length` roots, and they fit.
            for_each_zero(lanes.masks(), &values, CHUNK.min(n - start), |at| {
                found.changes.push(((start + at) as u16, 0))
            });
        }
        if found.changes.len() != length {
            return false;
        }
        // A product of two-byte symbols takes four products of bytes.
        match n.div_ceil(L::COUNT) * size_of::<W>().pow(2) <= length && L::COUNT > 1 {
            true => self.values_everywhere(lanes, field, tables, found),
            false => self.values_at_roots(field, tables, found),
        }
        true
    }

    /// Evaluates Ω and P′ at each root, which is best for few errors.
    #[inline(always)]
    fn values_at_roots(self, field: Lookup<'_, W>, tables: &Tables<W>, found: &mut Corrections) {
        for (position, change) in &mut found.changes {
            let (powers, step) = tables.powers.column((*position).into());
            let (mut value, mut slope) = (W::zeroed(), W::zeroed());
            for (power, &term) in self.evaluator.iter().enumerate() {
                let x = field.factor(powers[power * step]);
                value = value ^ field.scale(x, term);
                // In characteristic 2, only the even powers survive in P′.
                if power % 2 == 0 {
                    slope = slope ^ field.scale(x, self.locator[power + 1]);
                }
            }
            *change = error(field, tables, *position, value, slope);
        }
    }

    /// Evaluates them at all points on the vector unit, which is best for many errors.
    #[inline(always)]
    fn values_everywhere<L: Sums<Word = W>>(
        self,
        lanes: L,
        field: Lookup<'_, W>,
        tables: &Tables<W>,
        found: &mut Corrections,
    ) {
        let mut derivative = [W::zeroed(); MAX_PARITY];
        let derivative = &mut derivative[..self.evaluator.len()];
        for power in (0..derivative.len()).step_by(2) {
            derivative[power] = self.locator[power + 1];
        }
        let chunk = |position: u16| usize::from(position) / CHUNK;
        for changes in found.changes.chunk_by_mut(|a, b| chunk(a.0) == chunk(b.0)) {
            let start = chunk(changes[0].0) * CHUNK;
            let values = evaluate(lanes, tables, self.evaluator, start);
            let slopes = evaluate(lanes, tables, derivative, start);
            for (position, change) in changes {
                let at = usize::from(*position) % CHUNK;
                *change = error(field, tables, *position, values[at], slopes[at]);
            }
        }
    }
}

/// The values of a polynomial at a chunk of the points, from `start` on.
#[inline(always)]
fn evaluate<W: Symbol, L: Sums<Word = W>>(
    lanes: L,
    tables: &Tables<W>,
    polynomial: &[W],
    start: usize,
) -> [W; CHUNK] {
    let mut values = [W::zeroed(); CHUNK];
    let terms = Symbols::plain(bytemuck::cast_slice(polynomial));
    match L::COUNT {
        1 => apart(|| tables.powers.product(lanes, terms, start, &mut values)),
        _ => tables.powers.product(lanes, terms, start, &mut values),
    }
    values
}

/// Runs a scalar loop in a function of its own, where it has all the general registers.
#[inline(never)]
fn apart(work: impl FnOnce()) {
    work();
}

/// What to add to the symbol at a root, given Ω and P′ there.
#[inline(always)]
fn error<W: Symbol>(field: Lookup<'_, W>, tables: &Tables<W>, at: u16, value: W, slope: W) -> u16 {
    let error = field.divide(value, field.mul(slope, tables.weights[usize::from(at)]));
    Into::<u32>::into(tables.symbol_of(error)) as u16
}

/// Visits the zeros among the first `count` values.
#[inline(always)]
fn for_each_zero<W: Symbol>(
    masks: impl Masks,
    values: &[W; CHUNK],
    count: usize,
    mut visit: impl FnMut(usize),
) {
    const MASK_BITS: usize = u64::BITS as usize;
    let width = size_of::<W>();
    let groups = bytemuck::cast_slice::<W, u8>(values).as_chunks().0;
    for (index, group) in groups[..(count * width).div_ceil(MASK_BITS)]
        .iter()
        .enumerate()
    {
        let mut zeros = masks.equal(group, 0);
        if width == 2 {
            zeros &= zeros >> 1 & (u64::MAX / 3);
        }
        while zeros != 0 {
            let at = (index * MASK_BITS + zeros.trailing_zeros() as usize) / width;
            if at < count {
                visit(at);
            }
            zeros &= zeros - 1;
        }
    }
}

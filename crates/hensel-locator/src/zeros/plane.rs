//! The last guess and the vote in one loop, for fields with tables of logarithms.
//!
//! In a space of dimension 3 each column is a point of a plane, and a vector is a line. It vanishes
//! on the points that lie on it. A point is guessed, and the later ones vote by their slopes from it.

use super::logarithms::{Logarithms, elements, integers};
use super::rows::Rows;
use hensel_arith::{Arithmetic, Buf};
use hensel_runtime::checkpoint;
use std::cell::Cell;
use std::hint::select_unpredictable;

/// A vote with more voters is long enough to check for cancelling.
const LONG_VOTE: usize = 1024;

/// What is worth a closer look.
pub(super) struct Leads {
    /// The weights of the vectors that won a vote, one after another.
    pub(super) winners: Buf,
    /// Guesses that need the general method: their point is at infinity, or occurs twice.
    pub(super) guesses: Vec<usize>,
}

/// (x : y : 1) with a mask of ones, or (x : y : 0) with a mask of zeros.
#[derive(Clone, Copy)]
struct Point {
    x: u16,
    y: u16,
    mask: u16,
    /// x and y, if they are bytes.
    both: u16,
}

/// A counter for each slope. Each vote counts up from above all earlier ones, so that they need
/// not be cleared.
#[derive(Default)]
struct Tally {
    counts: Vec<u32>,
    /// No count is above it.
    ceiling: u32,
}

thread_local! {
    static TALLY: Cell<Tally> = Cell::default();
}

/// The votes of one plane.
struct Plane<'a> {
    field: &'a Arithmetic,
    tables: &'a Logarithms,
    points: Vec<Point>,
    /// The votes that a line needs, beside the guess.
    votes: usize,
}

/// Leads to every vector that vanishes on `needed` of the first `columns`, none of which is zero.
pub(super) fn leads(
    field: &Arithmetic,
    tables: &Logarithms,
    space: &Rows,
    columns: usize,
    needed: usize,
) -> Leads {
    let row = |index| integers(field, space.row(index).slice(..columns));
    let point = |((x, y), z)| {
        let (x, y, mask) = match z {
            0 => (x, y, 0),
            _ => (tables.div(x, z), tables.div(y, z), u16::MAX),
        };
        let both = x | y << 8;
        Point { x, y, mask, both }
    };
    let plane = Plane {
        field,
        tables,
        points: row(0).zip(row(1)).zip(row(2)).map(point).collect(),
        votes: needed - 1,
    };
    let xor = |a, b| a ^ b;
    match &tables.slopes {
        Some(slopes) => plane.scan(xor, |from, to| {
            slopes[usize::from(to.both ^ from.both & to.mask)].into()
        }),
        None if tables.is_binary() => plane.scan_by_logarithms(xor),
        None => {
            let prime = tables.order as u16 + 1;
            plane.scan_by_logarithms(move |a: u16, b| {
                let difference = a.wrapping_sub(b);
                select_unpredictable(a < b, difference.wrapping_add(prime), difference)
            })
        }
    }
}

/// The run and the rise from a finite point to any point.
#[inline]
fn offset(from: Point, to: Point, sub: impl Fn(u16, u16) -> u16) -> (u16, u16) {
    (sub(to.x, from.x & to.mask), sub(to.y, from.y & to.mask))
}

impl Plane<'_> {
    fn scan_by_logarithms(&self, sub: impl Fn(u16, u16) -> u16 + Copy) -> Leads {
        let tables = self.tables;
        self.scan(sub, move |from, to| {
            let (run, rise) = offset(from, to, sub);
            tables.slope(run, rise)
        })
    }

    /// Guesses each point in turn. `sub` is the field's subtraction.
    fn scan(
        &self,
        sub: impl Fn(u16, u16) -> u16 + Copy,
        slope: impl Fn(Point, Point) -> u32 + Copy,
    ) -> Leads {
        let mut winners = Vec::new();
        let mut guesses = Vec::new();
        let mut tally = TALLY.take();
        let no_slope = self.tables.slope(0, 0) as usize;
        for (guess, &from) in self.points[..self.points.len() - self.votes]
            .iter()
            .enumerate()
        {
            if from.mask == 0 {
                guesses.push(guess);
                continue;
            }
            let mut voters = &self.points[guess + 1..];
            if voters.len() > LONG_VOTE {
                checkpoint();
            }
            let floor = tally.open(no_slope + 1, voters.len());
            let goal = floor + self.votes as u32;
            // So a single point that has no slope stops the count.
            tally.counts[no_slope] = goal - 1;
            while let Some(last) = count(&mut tally.counts, floor, goal, voters, move |to| {
                slope(from, to)
            }) {
                let (run, rise) = offset(from, voters[last], sub);
                if run == 0 && rise == 0 {
                    guesses.push(guess);
                    break;
                }
                let constant = sub(self.tables.mul(run, from.y), self.tables.mul(rise, from.x));
                winners.extend([rise, sub(0, run), constant]);
                voters = &voters[last + 1..];
            }
        }
        TALLY.set(tally);
        let winners = elements(self.field, &winners);
        Leads { winners, guesses }
    }
}

impl Tally {
    /// Starts a vote, and returns the count that stands for zero in it.
    #[inline]
    fn open(&mut self, slopes: usize, voters: usize) -> u32 {
        if self.counts.len() < slopes || self.ceiling > u32::MAX / 2 {
            self.counts = vec![0; slopes];
            self.ceiling = 0;
        }
        let floor = self.ceiling;
        self.ceiling += voters as u32;
        floor
    }
}

/// Counts votes up to one that brings its slope to the goal.
// Most of the time of a search is here. On its own, the loop keeps to the registers.
#[inline(never)]
fn count(
    counts: &mut [u32],
    floor: u32,
    goal: u32,
    voters: &[Point],
    slope: impl Fn(Point) -> u32,
) -> Option<usize> {
    voters.iter().position(|&voter| {
        let count = &mut counts[slope(voter) as usize];
        *count = select_unpredictable(*count > floor, *count, floor) + 1;
        *count == goal
    })
}

//! The last guess and the vote in one loop, for fields with tables of logarithms.
//!
//! In a space of dimension 3 each column is a point of a plane, and a vector is a line. It vanishes
//! on the points that lie on it. A point is guessed, and the later ones vote by their slopes from it.

use super::rows::Rows;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::{Cache, checkpoint};
use std::sync::Arc;

/// The largest field that gets tables.
const MAX_ELEMENTS: usize = 1 << 16;
/// Counters of votes. Slopes of a larger field share them.
const SLOTS: usize = 1024;
/// Fields whose tables are kept.
const KEPT_FIELDS: usize = 4;

/// What is worth a closer look.
pub(super) enum Lead {
    /// The weights of a vector that won a vote.
    Line(Buf),
    /// A guess that needs the general method: its point is at infinity, or occurs twice.
    Guess(usize),
}

/// The tables of GF(2^ℓ) or GF(p), whose elements are the integers below q.
pub(super) struct Logarithms {
    /// q − 1.
    order: u32,
    is_binary: bool,
    logarithms: Box<[u16; MAX_ELEMENTS]>,
    /// Two periods.
    powers: Vec<u16>,
}

/// (x : y : 1) with a mask of ones, or (x : y : 0) with a mask of zeros.
#[derive(Clone, Copy)]
struct Point {
    x: u16,
    y: u16,
    mask: u16,
}

fn integer(element: Span<'_>) -> u16 {
    match *element.bytes() {
        [low, high, ..] => u16::from_le_bytes([low, high]),
        ref bytes => bytes[0].into(),
    }
}

fn elements(field: &Arithmetic, integers: &[u16]) -> Buf {
    let mut elements = field.zeros(integers.len());
    for (bytes, integer) in elements.bytes_mut().chunks_mut(field.width()).zip(integers) {
        for (byte, value) in bytes.iter_mut().zip(integer.to_le_bytes()) {
            *byte = value;
        }
    }
    elements
}

impl Logarithms {
    /// q, if the field is of a kind that has tables.
    pub(super) fn size(field: &Arithmetic) -> Option<usize> {
        let size = match (field.size().small_prime()?, field.size().degree()) {
            (2, degree @ ..=16) => 1 << degree,
            (prime, 1) => usize::try_from(prime).ok()?,
            _ => return None,
        };
        (size <= MAX_ELEMENTS).then_some(size)
    }

    pub(super) fn of(field: &Arithmetic) -> Option<Arc<Self>> {
        static KEPT: Cache<(usize, Vec<u128>), Arc<Logarithms>> = Cache::new(KEPT_FIELDS);
        let size = Self::size(field)?;
        let key = (size, field.modulus().to_vec());
        Some(KEPT.get_or_insert_with(key, || Arc::new(Self::new(field, size))))
    }

    fn new(field: &Arithmetic, size: usize) -> Self {
        let cycle = |base: usize| {
            let powers = field.powers(&elements(field, &[base as u16]), size - 1);
            Vec::from_iter(powers.span().iter().map(integer))
        };
        let cycle = (1..size).map(cycle).find(|cycle| !cycle[1..].contains(&1));
        let cycle = cycle.expect("a finite field has a generator");
        let mut logarithms = vec![0; MAX_ELEMENTS];
        for (exponent, &power) in cycle.iter().enumerate() {
            logarithms[usize::from(power)] = exponent as u16;
        }
        Self {
            order: cycle.len() as u32,
            is_binary: size.is_power_of_two(),
            logarithms: logarithms.try_into().expect("it has that length"),
            powers: cycle.repeat(2),
        }
    }

    #[inline]
    fn log(&self, a: u16) -> u32 {
        self.logarithms[usize::from(a)].into()
    }

    /// a times the generator to a power of at most q − 1.
    #[inline]
    fn times_power(&self, a: u16, exponent: u32) -> u16 {
        match a {
            0 => 0,
            _ => self.powers[(self.log(a) + exponent) as usize],
        }
    }

    fn mul(&self, a: u16, b: u16) -> u16 {
        match b {
            0 => 0,
            _ => self.times_power(a, self.log(b)),
        }
    }

    /// One number for all multiples of (run, rise), unless both are zero.
    #[inline]
    fn slope(&self, (run, rise): (u16, u16)) -> Option<u32> {
        if run != 0 && rise != 0 {
            let exponent = self.log(rise) + self.order - self.log(run);
            return Some(exponent.min(exponent.wrapping_sub(self.order)));
        }
        (run != rise).then_some(self.order + u32::from(run == 0))
    }

    /// Leads to every vector that vanishes on `needed` of the first `columns`, none of which is zero.
    pub(super) fn leads(
        &self,
        field: &Arithmetic,
        space: &Rows,
        columns: usize,
        needed: usize,
    ) -> Vec<Lead> {
        let rows = [0, 1, 2].map(|index| space.row(index));
        let point = |column| match rows.map(|row| integer(row.at(column))) {
            [x, y, 0] => Point { x, y, mask: 0 },
            [x, y, z] => Point {
                x: self.times_power(x, self.order - self.log(z)),
                y: self.times_power(y, self.order - self.log(z)),
                mask: u16::MAX,
            },
        };
        let points = Vec::from_iter((0..columns).map(point));
        if self.is_binary {
            return self.scan(field, &points, needed - 1, |a, b| a ^ b);
        }
        let prime = self.order as u16 + 1;
        self.scan(field, &points, needed - 1, |a, b| {
            a.wrapping_sub(b).wrapping_add(prime * u16::from(a < b))
        })
    }

    fn scan(
        &self,
        field: &Arithmetic,
        points: &[Point],
        votes: usize,
        sub: impl Fn(u16, u16) -> u16,
    ) -> Vec<Lead> {
        let mut leads = Vec::new();
        // Each vote counts up from above all earlier ones, so the counters are never cleared.
        let mut tally = [0u32; SLOTS];
        let mut floor = 0;
        for (guess, origin) in points[..points.len() - votes].iter().enumerate() {
            if origin.mask == 0 {
                leads.push(Lead::Guess(guess));
                continue;
            }
            let voters = &points[guess + 1..];
            if voters.len() > SLOTS {
                checkpoint();
            }
            let offset =
                |to: &Point| (sub(to.x, origin.x & to.mask), sub(to.y, origin.y & to.mask));
            for (index, voter) in voters.iter().enumerate() {
                let Some(slope) = self.slope(offset(voter)) else {
                    leads.push(Lead::Guess(guess));
                    break;
                };
                let count = &mut tally[slope as usize % SLOTS];
                *count = floor.max(*count) + 1;
                if *count < floor + votes as u32 {
                    continue;
                }
                let agrees = |other: &&Point| self.slope(offset(other)) == Some(slope);
                let exact = match self.order as usize + 2 <= SLOTS {
                    true => (*count - floor) as usize,
                    false => voters[..=index].iter().filter(agrees).count(),
                };
                if exact == votes {
                    let (run, rise) = offset(voter);
                    let constant = sub(self.mul(run, origin.y), self.mul(rise, origin.x));
                    leads.push(Lead::Line(elements(field, &[rise, sub(0, run), constant])));
                }
            }
            floor += voters.len() as u32;
        }
        leads
    }
}

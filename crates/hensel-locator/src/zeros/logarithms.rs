//! Tables for small fields, in which a search divides single elements.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::Cache;
use std::sync::Arc;

/// The largest field that gets tables.
const MAX_ELEMENTS: usize = 1 << 16;
/// Fields whose tables are kept.
const KEPT_FIELDS: usize = 4;

/// An entry for each `u16`.
type Table = Box<[u16; MAX_ELEMENTS]>;

/// The tables of GF(2^ℓ) or GF(p), whose elements are the integers below q.
pub(super) struct Logarithms {
    /// q − 1.
    pub(super) order: u32,
    /// For a binary field of bytes, the [`slope`](Self::slope) of each run and rise, as the low and
    /// the high byte of an index.
    pub(super) slopes: Option<Table>,
    logarithms: Table,
    /// Two periods.
    powers: Vec<u16>,
}

/// The integers that some elements are.
pub(super) fn integers<'a>(
    field: &Arithmetic,
    elements: Span<'a>,
) -> impl Iterator<Item = u16> + 'a {
    let integer = |bytes: &[u8]| u16::from_le_bytes([bytes[0], *bytes.get(1).unwrap_or(&0)]);
    elements.bytes().chunks_exact(field.width()).map(integer)
}

/// The elements that some integers are.
pub(super) fn elements(field: &Arithmetic, integers: &[u16]) -> Buf {
    let mut elements = field.zeros(integers.len());
    for (bytes, integer) in elements.bytes_mut().chunks_mut(field.width()).zip(integers) {
        for (byte, value) in bytes.iter_mut().zip(integer.to_le_bytes()) {
            *byte = value;
        }
    }
    elements
}

fn table(entries: impl Iterator<Item = (usize, u32)>) -> Table {
    let mut table = vec![0; MAX_ELEMENTS];
    entries.for_each(|(index, entry)| table[index] = entry as u16);
    table.try_into().expect("it has that length")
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
        static KEPT: Cache<(usize, Buf), Arc<Logarithms>> = Cache::new(KEPT_FIELDS);
        let size = Self::size(field)?;
        let key = (size, field.reduction());
        Some(KEPT.get_or_insert_with(key, || Arc::new(Self::new(field, size))))
    }

    fn new(field: &Arithmetic, size: usize) -> Self {
        let cycle = |base: usize| {
            let powers = field.powers(&elements(field, &[base as u16]), size - 1);
            Vec::from_iter(integers(field, powers.span()))
        };
        let cycle = (1..size).map(cycle).find(|cycle| !cycle[1..].contains(&1));
        let cycle = cycle.expect("a finite field has a generator");
        let mut tables = Self {
            order: cycle.len() as u32,
            slopes: None,
            logarithms: table(cycle.iter().copied().map(usize::from).zip(0..)),
            powers: cycle.repeat(2),
        };
        if tables.is_binary() && field.width() == 1 {
            let offsets =
                (0..size as u16).flat_map(|rise| (0..size as u16).map(move |run| (run, rise)));
            let entry = |(run, rise)| (usize::from(run | rise << 8), tables.slope(run, rise));
            tables.slopes = Some(table(offsets.map(entry)));
        }
        tables
    }

    pub(super) fn is_binary(&self) -> bool {
        (self.order + 1).is_power_of_two()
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

    #[inline]
    pub(super) fn mul(&self, a: u16, b: u16) -> u16 {
        match b {
            0 => 0,
            _ => self.times_power(a, self.log(b)),
        }
    }

    /// For a b that is not zero.
    #[inline]
    pub(super) fn div(&self, a: u16, b: u16) -> u16 {
        self.times_power(a, self.order - self.log(b))
    }

    /// One number up to q for all the multiples of (run, rise), and q + 1 for (0, 0).
    #[inline]
    pub(super) fn slope(&self, run: u16, rise: u16) -> u32 {
        if run == 0 || rise == 0 {
            std::hint::cold_path();
            return self.order + u32::from(run == 0) + u32::from(run == rise);
        }
        let exponent = self.log(rise).wrapping_sub(self.log(run));
        exponent.min(exponent.wrapping_add(self.order))
    }
}

//! Many transforms side by side, whose root of unity is a polynomial in y = x^s.
//!
//! If h is one too, an element is d = ℓ/s runs of s coefficients, and multiplying it by a polynomial
//! in y combines whole runs by a d × d matrix of integers. That takes 1/s of the usual products. The
//! runs of many elements are laid out as d long rows, so that every vector is full.
//!
//! Each prime power t in the length is one stage. The powers of its root ω fall into orbits under
//! ω → ω^p, and the polynomial that vanishes on an orbit has integer coefficients. So a stage first
//! reduces its input modulo those polynomials, which needs only integer multiples. It then evaluates
//! each short remainder on its own orbit.

use crate::domain::vanishing::vanishing;
use hensel_arith::{Arithmetic, Buf, Span, SpanMut, overhead, prime_factors};
use hensel_runtime::{cached, checkpoint};
use std::sync::OnceLock;

/// The most entries in the matrices of one stage.
const MAX_ENTRIES: usize = 1 << 22;
/// The rows that are combined at a time, so that they stay in the first-level cache.
const STRIP: usize = 27;
/// The bytes of a row that cost as much as preparing the constant that multiplies it.
const CONSTANT_BYTES: usize = 128;

/// A transform of length m. Its data is m blocks of d rows, with one run of each element in a row.
pub(super) struct Subring {
    root: Buf,
    len: usize,
    /// d.
    degree: usize,
    stages: Vec<Stage>,
}

struct Stage {
    /// t.
    len: usize,
    /// The exponents of ω in each orbit. The values come out in this order.
    orbits: Vec<Vec<usize>>,
    matrices: OnceLock<Matrices>,
}

struct Matrices {
    /// From the t terms to the coefficients of the remainders, orbit after orbit.
    remainders: Matrix,
    /// For each orbit, from the rows of its remainder to those of its values.
    values: Vec<Matrix>,
}

/// A square matrix of integers, as strips of `STRIP` columns.
struct Matrix {
    side: usize,
    strips: Vec<Buf>,
}

impl Subring {
    /// For a `root` with root^len = 1, where h is a polynomial in x^`spacing`. It is `None` if p divides
    /// the length, or if the matrices would be too large.
    pub(super) fn new(ops: &Arithmetic, root: Buf, len: usize, spacing: usize) -> Option<Self> {
        let coefficients = ops.coefficients(&root);
        let fits = |run: &usize| {
            let mut others = (0..coefficients.len()).filter(|power| power % run != 0);
            spacing.is_multiple_of(*run) && others.all(|power| coefficients[power] == 0)
        };
        let degree = coefficients.len() / (1..=spacing).rev().find(fits)?;
        let prime = ops.size().small_prime()?;
        let stage = |factor: u64| {
            let mut size = 1;
            while (len / size).is_multiple_of(factor as usize) {
                size *= factor as usize;
            }
            if factor == prime || size > MAX_ENTRIES.isqrt() {
                return None;
            }
            let stage = Stage::new(size, (prime % size as u64) as usize);
            (stage.value_entries(degree) <= MAX_ENTRIES).then_some(stage)
        };
        let stages = prime_factors(len as u64).into_iter().map(stage);
        let stages = stages.collect::<Option<_>>()?;
        Some(Self {
            root,
            len,
            degree,
            stages,
        })
    }

    /// m.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// d.
    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    /// The bytes of s coefficients.
    pub(super) fn run_bytes(&self, ops: &Arithmetic) -> usize {
        ops.width() / self.degree
    }

    /// Estimated nanoseconds for a transform of rows of `row_len` coefficients.
    pub(super) fn cost(&self, ops: &Arithmetic, row_len: usize) -> f64 {
        let integers = ops.integers();
        let row = row_len + CONSTANT_BYTES / integers.width();
        let rows = self.stages.iter().map(|stage| {
            self.len * stage.len * self.degree
                + self.len / stage.len * stage.value_entries(self.degree)
        });
        rows.sum::<usize>() as f64 * row as f64 * integers.costs().scaled * overhead::COMBINED_ROWS
    }

    /// The index of the term that each block holds before the transform. Term Σ c·m/t has the
    /// coordinate c in the stage of length t, and that of the first stage changes slowest.
    pub(super) fn terms(&self) -> Vec<usize> {
        self.stages.iter().fold(vec![0], |terms, stage| {
            let step = self.len / stage.len;
            let along = |term: usize| (0..stage.len).map(move |c| (term + c * step) % self.len);
            terms.into_iter().flat_map(along).collect()
        })
    }

    /// The block that holds each sum after the transform. Sum i has the exponent i mod t in each stage.
    pub(super) fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.len];
        for stage in &self.stages {
            let mut coordinates = vec![0; stage.len];
            for (coordinate, &exponent) in stage.orbits.iter().flatten().enumerate() {
                coordinates[exponent] = coordinate;
            }
            for (place, coordinate) in places.iter_mut().zip(coordinates.iter().cycle()) {
                *place = *place * stage.len + coordinate;
            }
        }
        places
    }

    /// Transforms the blocks of coefficients in `data` in place.
    pub(super) fn transform(&self, ops: &Arithmetic, data: &mut Buf) {
        let block = data.len() / self.len;
        // The coefficients that lie between neighbours along the coordinate of a stage.
        let mut stride = data.len();
        for stage in &self.stages {
            let root = || ops.pow(&self.root, (self.len / stage.len) as u128);
            let matrices = cached(&stage.matrices, || {
                stage.matrices(ops, &root(), self.degree)
            });
            let mut scratch = ops.integers().zeros(stage.len * block);
            stride /= stage.len;
            for part in data.span_mut().chunks(stage.len * stride) {
                let mut slabs = Vec::from_iter(part.chunks(stride).map(|slab| slab.chunks(block)));
                for _ in 0..stride / block {
                    checkpoint();
                    let blocks = slabs.iter_mut().filter_map(Iterator::next).collect();
                    matrices.apply(ops.integers(), blocks, block / self.degree, &mut scratch);
                }
            }
        }
    }
}

impl Matrices {
    /// One stage on its t `blocks`, whose rows have `row_len` coefficients. `scratch` has their size.
    fn apply(
        &self,
        integers: &Arithmetic,
        blocks: Vec<SpanMut<'_>>,
        row_len: usize,
        scratch: &mut Buf,
    ) {
        let block = scratch.len() / blocks.len();
        scratch.span_mut().clear();
        for start in (0..block).step_by(row_len) {
            let row = start..start + row_len;
            let terms = Vec::from_iter(blocks.iter().map(|one| one.span().slice(row.clone())));
            let targets = scratch.span_mut().chunks(block);
            let mut targets = Vec::from_iter(targets.map(|one| one.into_slice(row.clone())));
            self.remainders.apply(integers, &mut targets, &terms);
        }
        let mut rows = blocks.into_iter().flat_map(|one| one.chunks(row_len));
        let mut remainders = scratch.span().regroup(row_len * integers.width()).iter();
        for matrix in &self.values {
            let sources = remainders.by_ref().take(matrix.side);
            let sources = Vec::from_iter(sources.map(|row| row.regroup(integers.width())));
            let mut targets = Vec::from_iter(rows.by_ref().take(matrix.side));
            targets.iter_mut().for_each(SpanMut::clear);
            matrix.apply(integers, &mut targets, &sources);
        }
    }
}

impl Stage {
    /// For a `prime` p that is given modulo `len`.
    fn new(len: usize, prime: usize) -> Self {
        let mut is_seen = vec![false; len];
        let mut orbits = Vec::new();
        for first in 0..len {
            let mut exponent = first;
            let mut orbit = Vec::new();
            while !std::mem::replace(&mut is_seen[exponent], true) {
                orbit.push(exponent);
                exponent = exponent * prime % len;
            }
            orbits.extend((!orbit.is_empty()).then_some(orbit));
        }
        let matrices = OnceLock::new();
        Self {
            len,
            orbits,
            matrices,
        }
    }

    /// The entries of all the matrices of values, for a subring of this degree.
    fn value_entries(&self, degree: usize) -> usize {
        let entries = |orbit: &Vec<usize>| (orbit.len() * degree).saturating_pow(2);
        self.orbits
            .iter()
            .map(entries)
            .fold(0, usize::saturating_add)
    }

    fn matrices(&self, ops: &Arithmetic, root: &Buf, degree: usize) -> Matrices {
        let (integers, len) = (ops.integers(), self.len);
        let (width, run) = (ops.size().degree(), ops.size().degree() / degree);
        let powers = ops.powers(root, len);

        // Element e·d + j is ω^e·y^j.
        let y = ops.pow(&ops.from_coefficients(&[0, 1]), run as u128);
        let basis = ops.powers(&y, degree);
        let products = Vec::from_iter(powers.span().iter().map(|power| ops.mul(power, &basis)));
        let products = ops.concat(products.iter().map(Buf::span));
        let products = products.span().regroup(integers.width());

        let mut remainders = integers.zeros(len * len);
        let (mut values, mut first) = (Vec::new(), 0);
        for orbit in &self.orbits {
            let roots = powers.span().gather(orbit.iter().copied());
            let factor = vanishing(ops, roots.span());
            let factor = factor.span().regroup(integers.width());
            let factor = factor.gather((0..orbit.len()).map(|power| power * width));
            for (term, remainder) in powers_modulo(integers, factor.span()).take(len).enumerate() {
                let places = (first..first + orbit.len()).map(|row| row * len + term);
                remainders.span_mut().scatter(places, remainder.span());
            }
            first += orbit.len();

            let side = orbit.len() * degree;
            values.push(Matrix::new(side, products, |row, column| {
                let exponent = orbit[row / degree] * (column / degree) % len;
                (exponent * degree + column % degree) * width + row % degree * run
            }));
        }
        let remainders = Matrix::new(len, remainders.span(), |row, column| row * len + column);
        Matrices { remainders, values }
    }
}

impl Matrix {
    /// The entry in a row and a column is the item of `entries` at `place(row, column)`.
    fn new(side: usize, entries: Span<'_>, place: impl Fn(usize, usize) -> usize) -> Self {
        let strip = |first: usize| {
            let width = STRIP.min(side - first);
            entries.gather((0..side * width).map(|at| place(at / width, first + at % width)))
        };
        let strips = (0..side).step_by(STRIP).map(strip).collect();
        Self { side, strips }
    }

    /// Adds the product of the matrix and the rows `sources` to the rows `targets`.
    fn apply(&self, integers: &Arithmetic, targets: &mut [SpanMut<'_>], sources: &[Span<'_>]) {
        for (strip, sources) in self.strips.iter().zip(sources.chunks(STRIP)) {
            integers.add_combinations(targets, strip.span(), sources);
        }
    }
}

/// 1, X, X², … modulo the monic polynomial that has these `lower` coefficients.
fn powers_modulo<'a>(integers: &'a Arithmetic, lower: Span<'a>) -> impl Iterator<Item = Buf> + 'a {
    let degree = lower.len();
    std::iter::successors(Some(integers.one().span().resized(degree)), move |power| {
        let mut next = integers.zeros(degree);
        next.set(1, power.slice(..degree - 1));
        integers.add_scaled(&mut next, &integers.neg(power.at(degree - 1)), lower);
        Some(next)
    })
}

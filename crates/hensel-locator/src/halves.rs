//! Tries every set of τ positions, by matrix products. It suits short codes near capacity.
//!
//! There a locator Λ has to satisfy only a few equations Σ Λ_j·S\[u + j\] = 0, so the search in the
//! space of locators has to guess nearly every error. Split the positions in two halves instead, and
//! write Λ = A·B with the roots of one factor in each. An equation is then the dot product of B with
//! the syndromes that are left when A's roots are erased. So the vectors of each half's subsets are
//! listed once, and all pairs are tested together.

use crate::zeros::count_zeros;
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_code::plan::{Budget, Estimate, Positions, Progress};
use hensel_code::{Error, RandomStream};
use hensel_runtime::{checkpoint, share};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A set of positions is the bits of a `u64`.
const MAX_POSITIONS: usize = 64;
/// A block of products has this many rows, each of about `ROW_BYTES`, so that it stays in cache.
const BLOCK_ROWS: usize = 8;
const ROW_BYTES: usize = 4096;
/// The time to look at one byte of the products for zeros.
const SCAN_BYTE: f64 = 0.02;

/// C(n, k).
fn binomial(n: usize, k: usize) -> f64 {
    (0..k)
        .map(|taken| n.saturating_sub(taken) as f64 / (taken + 1) as f64)
        .product::<f64>()
        .round()
}

/// The cost of [`covers`] without that of the true covers, for `checks` syndromes.
pub(crate) fn estimate(
    field: &Arithmetic,
    positions: usize,
    checks: usize,
    radius: usize,
) -> Estimate {
    if positions > MAX_POSITIONS || radius >= checks {
        return Estimate::ENDLESS;
    }
    let (costs, width) = (field.costs(), field.width() as f64);
    let half = positions.div_ceil(2);
    let listed: f64 = (0..=radius).map(|size| binomial(half, size)).sum();
    let entries = 2.0 * listed * (radius + 2) as f64;
    let calls = (2 * half * (radius + 2) * radius) as f64;
    let field_size = (field.size().log2_prime() * field.size().degree() as f64).exp2();
    let pair = (radius / 2 + 1) as f64 * costs.scaled
        + SCAN_BYTE * width
        + overhead::LOCATOR_COVER / field_size;
    Estimate {
        nanos: binomial(positions, radius) * pair
            + entries * (costs.scaled + width)
            + calls * 2.0 * costs.call
            + overhead::JOINT_ROUND,
        bytes: entries * width + 4.0 * listed * size_of::<u64>() as f64,
    }
}

/// A vector for each subset of one size.
struct Level {
    /// The members of each subset.
    sets: Vec<u64>,
    /// Row j holds entry j of each vector.
    rows: Vec<Buf>,
}

/// What is listed for a subset.
#[derive(Clone, Copy)]
enum Listed<'a> {
    /// The coefficients of its locator.
    Locator,
    /// What is left of these syndromes when it is erased.
    Syndromes(&'a Buf),
}

/// The levels of the sizes up to `largest`, for the subsets of the points at `indices`.
fn levels(
    field: &Arithmetic,
    points: &Buf,
    indices: std::ops::Range<usize>,
    largest: usize,
    listed: Listed<'_>,
) -> Vec<Level> {
    let empty = |size: usize| {
        let len = match listed {
            Listed::Locator => size + 1,
            Listed::Syndromes(syndromes) => syndromes.len() - size,
        };
        let rows = vec![field.zeros(binomial(indices.len(), size) as usize); len];
        Level {
            sets: Vec::new(),
            rows,
        }
    };
    let mut levels = Vec::from_iter((0..=largest.min(indices.len())).map(empty));
    levels[0].sets.push(0);
    levels[0].rows = match listed {
        Listed::Locator => vec![field.one()],
        Listed::Syndromes(syndromes) => syndromes.span().iter().map(Span::to_buf).collect(),
    };
    for index in indices {
        checkpoint();
        let negated = field.neg(points.at(index));
        // Adding the point x multiplies by X − x: entry j becomes its neighbour minus x times itself.
        for size in (1..levels.len()).rev() {
            let [smaller, level] = levels
                .get_disjoint_mut([size - 1, size])
                .expect("they differ");
            let (start, count) = (level.sets.len(), smaller.sets.len());
            level
                .sets
                .extend(smaller.sets.iter().map(|set| set | 1 << index));
            for (j, row) in level.rows.iter_mut().enumerate() {
                let neighbour = match listed {
                    Listed::Locator => j.checked_sub(1),
                    Listed::Syndromes(_) => Some(j + 1),
                };
                if let Some(neighbour) = neighbour {
                    row.set(start, smaller.rows[neighbour].slice(..count));
                }
                if let Some(own) = smaller.rows.get(j).filter(|_| count > 0) {
                    field.add_scaled(
                        row.slice_mut(start..start + count),
                        &negated,
                        own.slice(..count),
                    );
                }
            }
        }
    }
    levels
}

/// The minimal covers of at most `radius` positions, perhaps with repeats. They count in `points`.
///
/// `confirm` is given a set that satisfies a random combination of the equations, and returns the
/// minimal cover in it if it satisfies them all.
pub(crate) fn covers(
    field: &Arithmetic,
    (points, syndromes): (&Buf, &[Buf]),
    radius: usize,
    confirm: &(dyn Fn(Positions) -> Option<Positions> + Sync),
    budget: &Budget,
    progress: Progress<'_>,
) -> Result<Vec<Positions>, Error> {
    let (count, checks) = (points.len(), syndromes[0].len());
    let nanos = estimate(field, count, checks, radius).nanos;
    budget.spend(Estimate::time(nanos))?;
    let (mut equation, stream) = (
        field.zeros(radius + 1),
        &mut RandomStream::new("halves", 0, 0),
    );
    for (row, start) in syndromes
        .iter()
        .flat_map(|row| (0..checks - radius).map(move |start| (row, start)))
    {
        let weight =
            std::iter::repeat_with(|| field.random(1, stream)).find(|weight| !weight.is_zero());
        field.add_scaled(
            &mut equation,
            &weight.expect("it has no end"),
            row.slice(start..=start + radius),
        );
    }
    // The smaller part of a set gives the locator, so that the dot products are short.
    let [left, right] = [0..count / 2, count / 2..count].map(|half| {
        let locators = levels(field, points, half.clone(), radius / 2, Listed::Locator);
        (
            locators,
            levels(field, points, half, radius, Listed::Syndromes(&equation)),
        )
    });
    let pairs = (0..=radius).filter_map(|size| match radius - size {
        other if size <= other => left.0.get(size).zip(right.1.get(other)),
        other => right.0.get(other).zip(left.1.get(size)),
    });
    let step = (ROW_BYTES / field.width()).max(1);
    let tasks = pairs.flat_map(|(a, b)| {
        let (short, long) = if a.sets.len() < b.sets.len() {
            (a, b)
        } else {
            (b, a)
        };
        (0..long.sets.len())
            .step_by(step)
            .map(move |start| (short, long, start..long.sets.len().min(start + step)))
    });
    let (done, total) = (AtomicU64::new(0), binomial(count, radius));
    let parts = share(nanos, tasks, |(short, long, part)| {
        let mut found = Found {
            confirm,
            budget,
            small: Vec::new(),
            covers: Vec::new(),
        };
        let columns = Vec::from_iter(long.rows.iter().map(|row| row.slice(part.clone())));
        let mut products = field.zeros(BLOCK_ROWS * part.len());
        for (sets, first) in short.sets.chunks(BLOCK_ROWS).zip((0..).step_by(BLOCK_ROWS)) {
            checkpoint();
            let mut weights = field.zeros(sets.len() * columns.len());
            let entries = (first..first + sets.len())
                .flat_map(|at| short.rows.iter().map(move |row| (row.span(), at)));
            weights.span_mut().pick_from(entries);
            let mut rows = Vec::from_iter(products.span_mut().chunks(part.len()).take(sets.len()));
            field.set_combinations(&mut rows, None, weights.span(), &columns);
            for (set, row) in sets
                .iter()
                .zip(&rows)
                .filter(|(_, row)| count_zeros(field, row.span()) > 0)
            {
                found.try_sets(
                    row.span()
                        .zero_runs(1)
                        .into_iter()
                        .map(|at| set | long.sets[part.start + at]),
                )?;
            }
        }
        let tested = (short.sets.len() * part.len()) as u64;
        progress((done.fetch_add(tested, Relaxed) + tested) as f64 / total);
        Ok(found.covers)
    });
    let parts = parts.into_iter().collect::<Result<Vec<_>, Error>>()?;
    Ok(parts.into_iter().flatten().collect())
}

/// The covers of one task.
struct Found<'a> {
    confirm: &'a (dyn Fn(Positions) -> Option<Positions> + Sync),
    budget: &'a Budget,
    /// Those below the radius. Every set that contains one passes the test, and is skipped.
    small: Vec<u64>,
    covers: Vec<Positions>,
}

impl Found<'_> {
    fn try_sets(&mut self, sets: impl ExactSizeIterator<Item = u64>) -> Result<(), Error> {
        let skipping = sets.len() * (self.small.len() + 4);
        self.budget.spend(Estimate::time(skipping as f64))?;
        for set in sets {
            if self.small.iter().any(|small| small & !set == 0) {
                continue;
            }
            let members =
                Positions::from_iter((0..MAX_POSITIONS).filter(|index| set >> index & 1 == 1));
            let cover = (self.confirm)(members);
            self.budget.spend(Estimate {
                nanos: overhead::LOCATOR_COVER,
                bytes: cover
                    .as_ref()
                    .map_or(0, |cover| size_of_val(cover) + size_of_val(&cover[..]))
                    as f64,
            })?;
            if let Some(cover) = cover {
                let bits = cover.iter().fold(0, |bits, index| bits | 1 << index);
                self.small.extend(Some(bits).filter(|&bits| bits != set));
                self.covers.push(cover);
            }
        }
        Ok(())
    }
}

//! The Chase search, for codes of high rate: change a few doubtful symbols, and decode again.
//!
//! It is Wu's fast Chase decoder in the form of Shany and Berman, which updates the solution of the key
//! equation instead of solving it anew. A *flip* replaces a hard decision by a likely alternative.
//!
//! Let the syndromes be the power sums Σ β_i·x_i^j of the weighted errors β_i. A solution is a pair
//! of polynomials with N/P = Σ β_i/(X − x_i), and all solutions are combinations of two rows. A row is
//! kept only as two values at each of the 64 likeliest flips: P(x), and N(x) − β·P′(x) for the β that
//! the flip would remove. Both vanish if that flip is an error of the solution. So one of Kötter's
//! steps for each value makes a flip, and the first step alone erases the symbol.
//!
//! Once the flips bring the word within reach, the shorter row vanishes at the remaining errors too.
//! That is a *hit*, and a full decoding confirms it.

use crate::costs::{Unit, ranked, typical};
use crate::draws::{Urn, unlikely_count};
use crate::elementary::decay;
use crate::judge::Judge;
use crate::lanes::{self, Job, LANES, LaneOps, first_lanes};
use hensel_arith::Buf;
use hensel_code::plan::Positions;
use hensel_dense::{derivative, product_window};
use hensel_lift::key_equation::one_word;
use hensel_runtime::checkpoint;

/// A flip is drawn in proportion to e^(−sharpness·cost), with the cost in units of the median.
const BIT_SHARPNESS: f64 = 12.0;
const SYMBOL_SHARPNESS: f64 = 5.0;
/// The most flips on one path. A path of erasures is twice as long.
const MAX_PATH: usize = 20;

/// One alternative to a hard decision.
#[derive(Clone, Copy)]
struct Flip {
    position: usize,
    /// The unit of that position which it changes.
    unit: usize,
    cost: f64,
}

/// Makes about `trials` flips, along random paths that each start from the hard decisions.
pub(crate) fn search(judge: &mut Judge<'_>, trials: u64) {
    let (plan, costs) = (judge.plan, judge.costs);
    let erased = Positions::from_iter((0..costs.length()).filter(|&at| costs.is_unknown(at)));
    if erased.len() + 2 > plan.code.parity() {
        return;
    }
    let syndromes = judge.syndromes(&erased);
    if syndromes.span().is_zero() {
        return;
    }
    let (flips, weights) = likeliest_flips(judge, &erased);
    let positions = Vec::from_iter(flips.iter().map(|flip| flip.position));
    let (ops, domain) = (plan.code.ops(), plan.code.domain());
    let points = domain.points().gather(positions.iter().copied());
    let at_flips = |polynomial: &Buf| {
        let terms = polynomial.span().iter().rev();
        terms.fold(ops.zeros(points.len()), |higher, term| {
            let mut sum = ops.repeat(term, points.len());
            ops.add_products(&mut sum, &higher, &points);
            sum
        })
    };

    let first = Vec::from_iter(positions.iter().flat_map(|&at| costs.symbol(at)).copied());
    let mut second = first.clone();
    for (flip, symbol) in flips.iter().zip(second.chunks_mut(costs.alphabet.width)) {
        costs.change(flip.unit, symbol);
    }
    let [first, second] = [first, second].map(|symbols| judge.values(&symbols, &positions));
    let checks = plan.code.all_points().weights.span();
    let mut errors = ops.mul(
        &checks.gather(positions.iter().copied()),
        &ops.sub(&first, &second),
    );
    if !erased.is_empty() {
        errors = ops.mul(&at_flips(&domain.vanishing(&erased)), &errors);
    }

    let (count, series) = (syndromes.len(), syndromes.span().reversed());
    let rows = one_word::basis(ops, &syndromes).map(|locator| {
        let numerator = product_window(ops, &locator, &series, count, locator.len());
        let slopes = ops.mul(&errors, &at_flips(&derivative(ops, &locator)));
        Row {
            values: [at_flips(&locator), ops.sub(&at_flips(&numerator), &slopes)],
            length: locator.len() - 1,
        }
    });
    let walk = Walk {
        judge,
        points,
        flips,
        weights,
        erased,
        errors,
        rows,
        trials,
    };
    lanes::run(plan.bytes(), ops, walk);
}

/// Up to `LANES` flips outside the `erased` positions, cheapest first, and their weights.
fn likeliest_flips(judge: &Judge<'_>, erased: &Positions) -> (Vec<Flip>, Vec<f64>) {
    let costs = judge.costs;
    let (flips, scale): (Vec<_>, _) = if let Unit::Bit(bits) = costs.unit {
        let flips = ranked(&costs.relative).map(|at| Flip {
            position: at / bits,
            unit: at % bits,
            cost: costs.relative[at],
        });
        let flips = flips.filter(|flip| !erased.contains(flip.position));
        let scale = BIT_SHARPNESS / typical(costs.relative.iter().copied());
        (flips.take(LANES).collect(), scale)
    } else {
        let doubts = costs.doubts().iter();
        let scale = SYMBOL_SHARPNESS / typical(doubts.clone().map(|&(cost, _)| cost));
        let doubts = doubts.filter(|&&(_, position)| !erased.contains(position));
        let flips = doubts.take(LANES).map(|&(cost, position)| Flip {
            position,
            unit: costs.second_choice(position),
            cost,
        });
        (flips.collect(), scale)
    };
    let weights = flips.iter().map(|flip| decay(scale * flip.cost)).collect();
    (flips, weights)
}

/// One solution of the key equation.
#[derive(Clone)]
struct Row<B> {
    /// P(x) and N(x) − β·P′(x) at each flip.
    values: [B; 2],
    /// The length of its recurrence, which for the right row is the number of errors.
    length: usize,
}

/// The search, ready to run.
struct Walk<'a, 'b> {
    judge: &'a mut Judge<'b>,
    flips: Vec<Flip>,
    weights: Vec<f64>,
    /// The positions that every path leaves out.
    erased: Positions,
    /// The x and the β of each flip.
    points: Buf,
    errors: Buf,
    /// The rows of the hard decisions, the shorter first.
    rows: [Row<Buf>; 2],
    trials: u64,
}

/// What makes a hit. Each is rare enough by accident, and one is enough.
struct Signs {
    /// Flips at which both values of the shorter row vanish.
    errors: u32,
    /// Positions at which its locator vanishes.
    roots: u32,
    /// How much shorter it is than the other row.
    lead: usize,
}

impl Job for Walk<'_, '_> {
    #[inline(always)]
    fn run(mut self, ops: impl LaneOps) {
        let (points, errors) = (ops.load(self.points.span()), ops.load(self.errors.span()));
        let start = self.rows.each_ref().map(|row| Row {
            values: row.values.each_ref().map(|values| ops.load(values.span())),
            length: row.length,
        });
        let siblings = self.siblings();
        let group = |lane: usize| siblings[lane].trailing_zeros() as usize;
        let leaders = (0..self.flips.len()).fold(0u64, |mask, lane| mask | 1 << group(lane));
        let positions = leaders.count_ones() as usize;
        let spare = self.judge.plan.code.parity() - self.erased.len();
        let signs = self.signs(positions);
        let flips = (spare / 2).clamp(2, MAX_PATH);
        // Each kind of path, with the number of steps that it takes at a position.
        let mut kinds = match self.judge.costs.unit {
            Unit::Bit(_) => vec![(2, flips)],
            Unit::Choice(_) => vec![(2, flips), (1, 2 * flips)],
            Unit::Position => vec![(1, 2 * flips)],
        }
        .into_iter()
        .map(|(steps, length)| {
            let length = length.min(spare).min((3 * positions).div_ceil(4));
            (steps, Urn::new(&self.weights, group, length))
        })
        .collect::<Vec<_>>();

        let (mut trials, mut paths) = (0, 0);
        while trials < self.trials && !self.judge.is_done() {
            if paths % 256 == 0 {
                checkpoint();
            }
            let kind = paths % kinds.len();
            let (steps, urn) = &mut kinds[kind];
            let (steps, path) = (*steps, urn.draw());
            let [mut short, mut long] = start.clone();
            let mut free = first_lanes(self.flips.len());
            for (depth, lane) in path.iter().map(|&lane| usize::from(lane)).enumerate() {
                let gaps = ops.sub(&points, &ops.spread(&points, lane));
                step::<0, _>(ops, [&mut short, &mut long], lane, [&gaps, &errors]);
                if steps == 2 {
                    step::<1, _>(ops, [&mut short, &mut long], lane, [&gaps, &errors]);
                }
                free &= !siblings[lane];
                let roots = ops.zeros(&short.values[0]) & free;
                let is_hit = (roots & ops.zeros(&short.values[1])).count_ones() >= signs.errors
                    || (roots & leaders).count_ones() >= signs.roots
                    || long.length - short.length >= signs.lead;
                if is_hit {
                    trials += self.judge.plan.decoding_trials();
                    if self.confirm(&path[..=depth], steps == 2) {
                        break;
                    }
                }
            }
            (trials, paths) = (trials + path.len() as u64, paths + 1);
        }
    }
}

/// Kötter's step: makes value `VALUE` of both rows vanish at a flip. `gaps` holds x minus that flip's x.
#[inline(always)]
fn step<const VALUE: usize, O: LaneOps>(
    ops: O,
    [short, long]: [&mut Row<O::Block>; 2],
    lane: usize,
    [gaps, errors]: [&O::Block; 2],
) {
    let (ours, theirs) = (&short.values[VALUE], &long.values[VALUE]);
    if ops.is_zero(ours, lane) {
        if !ops.is_zero(theirs, lane) {
            *long = times_gap(ops, long, gaps, errors);
        }
        return;
    }
    let ([a, b], [c, d]) = (&long.values, &short.values);
    let cleared = Row {
        values: [
            ops.sub(&ops.scale(ours, lane, a), &ops.scale(theirs, lane, c)),
            ops.sub(&ops.scale(ours, lane, b), &ops.scale(theirs, lane, d)),
        ],
        length: long.length,
    };
    let raised = times_gap(ops, short, gaps, errors);
    (*short, *long) = match raised.length < cleared.length {
        true => (raised, cleared),
        false => (cleared, raised),
    };
}

/// A row times X − x_j, by the product rule.
#[inline(always)]
fn times_gap<O: LaneOps>(
    ops: O,
    row: &Row<O::Block>,
    gaps: &O::Block,
    errors: &O::Block,
) -> Row<O::Block> {
    let [locator, mismatch] = &row.values;
    let mismatch = ops.sub(&ops.mul(mismatch, gaps), &ops.mul(locator, errors));
    Row {
        values: [ops.mul(locator, gaps), mismatch],
        length: row.length + 1,
    }
}

impl Walk<'_, '_> {
    /// For each flip, a mask of the flips at its position.
    fn siblings(&self) -> Vec<u64> {
        let mask = |flip: &Flip| {
            let others = self.flips.iter().rev();
            others.fold(0, |mask, other| {
                mask << 1 | u64::from(other.position == flip.position)
            })
        };
        self.flips.iter().map(mask).collect()
    }

    fn signs(&self, positions: usize) -> Signs {
        let (rate, one) = (
            self.judge.plan.false_alarms(),
            self.judge.plan.coincidence(),
        );
        let accidents = std::iter::successors(Some(one), |chance| Some(chance * one));
        Signs {
            errors: match self.judge.costs.unit {
                Unit::Position => u32::MAX,
                _ => unlikely_count(self.flips.len() as f64 * one * one, rate),
            },
            roots: unlikely_count(positions as f64 * one, rate),
            lead: 2 + accidents.take_while(|&chance| chance > rate).count(),
        }
    }

    /// Decodes the word with the flips of a path made, or else erased. Returns whether that gave a
    /// codeword.
    #[inline(never)]
    fn confirm(&mut self, path: &[u16], is_flipping: bool) -> bool {
        let (costs, mut erasures) = (self.judge.costs, self.erased.to_vec());
        let (mut block, width) = (costs.hard.clone(), costs.alphabet.width);
        for flip in path.iter().map(|&lane| self.flips[usize::from(lane)]) {
            match is_flipping {
                true => costs.change(flip.unit, &mut block[flip.position * width..][..width]),
                false => erasures.push(flip.position),
            }
        }
        self.judge.attempt(block, &erasures.into())
    }
}

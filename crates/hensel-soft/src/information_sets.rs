//! Information sets on symbols, for codes of low rate.
//!
//! A trial draws k − 1 positions and trusts their hard decisions. That leaves a line of codewords, on
//! which a symbol at any other position picks one point: its divided difference with the drawn
//! positions. The first two choices of every other position vote in this way. If the drawn symbols were
//! right, all the right choices vote for the same point, and a full decoding gives its codeword.
//!
//! Each position of a set has to wait for the one before it. So several sets share all but their last two.

use crate::costs::{Costs, Unit, typical};
use crate::draws::{Urn, unlikely_count};
use crate::elementary::decay;
use crate::judge::Judge;
use crate::lanes::{self, Job, LANES, LaneOps, first_lanes};
use hensel_arith::Buf;
use hensel_code::plan::Positions;
use hensel_runtime::checkpoint;

/// A score's likelihood is taken as e^(−sharpness·cost), with the cost in units of a row's mean.
const SHARPNESS: f64 = 4.3;
/// At least this many positions vote, if the code has them. The least reliable are left out.
const VOTERS: usize = 48;
/// Votes are counted only for the first choices of this many voters, the most reliable.
const PROPOSERS: usize = 6;
/// Each draw has this many positions after the shared ones, and every pair of them completes a set.
const TAIL: usize = 5;

/// Tries about `trials` sets.
pub(crate) fn search(judge: &mut Judge<'_>, trials: u64) {
    let (plan, costs) = (judge.plan, judge.costs);
    let weights = weights(costs);
    let mut positions = Vec::from_iter((0..costs.length()).filter(|&at| !costs.is_unknown(at)));
    positions.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    positions.truncate((plan.code.dimension() + VOTERS).next_multiple_of(LANES));
    if positions.len() < plan.code.dimension() {
        return;
    }
    let first = Vec::from_iter(positions.iter().flat_map(|&at| costs.symbol(at)).copied());
    let mut choices = vec![judge.values(&first, &positions)];
    if costs.unit != Unit::Position {
        let mut second = first;
        for (&at, symbol) in positions
            .iter()
            .zip(second.chunks_mut(costs.alphabet.width))
        {
            costs.change(costs.second_choice(at), symbol);
        }
        choices.push(judge.values(&second, &positions));
    }

    let (ops, count) = (plan.code.ops(), positions.len());
    let points = plan
        .code
        .domain()
        .points()
        .gather(positions.iter().copied());
    let mut gaps = ops.zeros(count * count);
    for index in 0..count {
        let row = ops.sub(&points, &ops.repeat(points.at(index), count));
        gaps.set(index * count, &row);
        gaps.set(index * count + index, &ops.one());
    }
    let weights = Vec::from_iter(positions.iter().map(|&at| weights[at]));
    let drawn = match plan.code.dimension() {
        k @ ..3 => k - 1,
        k => count.min(shared_positions(k) + TAIL),
    };
    let election = Election {
        urn: Urn::new(&weights, |lane| lane, drawn),
        inverse_gaps: ops.inverse(&gaps).expect("the points are distinct"),
        judge,
        positions,
        choices,
        trials,
    };
    lanes::run(plan.bytes(), ops, election);
}

/// How often to draw each position: a rough probability that its hard decision is right, to the
/// power 2.5. A higher power would repeat the same few sets, and a lower one would draw more errors.
fn weights(costs: &Costs) -> Vec<f64> {
    let rows = (0..costs.length()).map(|position| costs.row(position));
    let mean = |row: &[f64]| row.iter().sum::<f64>() / row.len() as f64;
    let scale = typical(rows.clone().map(mean));
    let probability = |row: &[f64]| match costs.unit {
        Unit::Choice(_) => {
            let likelihoods = row.iter().map(|cost| decay(SHARPNESS / scale * cost));
            1.0 / likelihoods.sum::<f64>()
        }
        Unit::Bit(_) => {
            let bits = row
                .iter()
                .map(|cost| 1.0 / (1.0 + decay(2.0 / scale * cost)));
            bits.product()
        }
        Unit::Position => row[0] / (row[0] + 2.0 * scale),
    };
    rows.map(probability).map(|p| p * p * p.sqrt()).collect()
}

/// The search, ready to run. Lane i stands for `positions[i]`.
struct Election<'a, 'b> {
    judge: &'a mut Judge<'b>,
    /// The most reliable first.
    positions: Vec<usize>,
    /// The first choices, and the second choices if there are any.
    choices: Vec<Buf>,
    /// 1/(x_j − x_i), in a row for each i.
    inverse_gaps: Buf,
    urn: Urn,
    trials: u64,
}

impl Job for Election<'_, '_> {
    #[inline(always)]
    fn run(self, ops: impl LaneOps) {
        // The loops are twice as fast when the compiler knows the common lengths.
        match (self.positions.len().div_ceil(LANES), self.choices.len()) {
            (1, 2) => self.run_on(ops, 1, 2),
            (blocks, choices) => self.run_on(ops, blocks, choices),
        }
    }
}

impl Election<'_, '_> {
    /// Runs with the positions in this many `blocks`, and this many `choices` at each.
    #[inline(always)]
    fn run_on<O: LaneOps>(mut self, ops: O, blocks: usize, choices: usize) {
        let count = self.positions.len();
        let load = |rows: &Buf| {
            let rows =
                (0..rows.len() / count).map(|row| rows.slice(row * count..(row + 1) * count));
            let cut = |row: hensel_arith::Span<'_>| {
                Vec::from_iter(
                    (0..blocks).map(|at| ops.load(row.clip(at * LANES..(at + 1) * LANES))),
                )
            };
            Vec::from_iter(rows.flat_map(cut))
        };
        let start = Vec::from_iter(self.choices.iter().flat_map(load));
        let inverse_gaps = load(&self.inverse_gaps);
        let everyone = Vec::from_iter((0..blocks).map(|at| first_lanes(count - at * LANES)));
        let table = Table {
            inverse_gaps: &inverse_gaps,
            blocks,
            choices,
            needed: self.needed_votes(),
        };
        let [mut trunk, mut branch, mut leaf] = [0; 3].map(|_| start.clone());
        let mut voters = everyone.clone();
        let shared = shared_positions(self.judge.plan.code.dimension());

        let (mut trials, mut draws) = (0, 0u64);
        while trials < self.trials && !self.judge.is_done() {
            if draws % 256 == 0 {
                checkpoint();
            }
            (trials, draws) = (trials + 1, draws + 1);
            let (set, tail) = self.urn.draw().split_at(shared);
            trunk[..blocks * choices].clone_from_slice(&start[..blocks * choices]);
            voters[..blocks].copy_from_slice(&everyone[..blocks]);
            for &lane in set {
                table.trust(ops, &trunk, lane, &mut branch);
                std::mem::swap(&mut trunk, &mut branch);
                table.toggle(&mut voters, lane);
            }
            if tail.is_empty() {
                let winner = table.winner(ops, &trunk, &voters);
                trials +=
                    winner.map_or(0, |last| confirm(self.judge, &self.positions, set, &[last]));
            }
            for (index, &second) in tail.iter().enumerate().skip(1) {
                table.trust(ops, &trunk, second, &mut branch);
                table.toggle(&mut voters, second);
                for &first in &tail[..index] {
                    table.trust(ops, &branch, first, &mut leaf);
                    table.toggle(&mut voters, first);
                    if let Some(last) = table.winner(ops, &leaf, &voters) {
                        trials += confirm(self.judge, &self.positions, set, &[first, second, last]);
                    }
                    table.toggle(&mut voters, first);
                }
                table.toggle(&mut voters, second);
                trials += index as u64;
            }
        }
    }

    /// The votes that a wrong set seldom gives one point, unless a right set would not reach them either.
    fn needed_votes(&self) -> u32 {
        let plan = self.judge.plan;
        let others = self.positions.len() - plan.code.dimension();
        let mean = (others * self.choices.len()) as f64 * plan.coincidence();
        let rare = unlikely_count(mean, plan.false_alarms() / PROPOSERS as f64);
        1 + rare.min(others as u32 / 3)
    }
}

/// How many of the k − 1 positions of a set are shared with the other sets of its draw.
fn shared_positions(dimension: usize) -> usize {
    dimension.checked_sub(3).unwrap_or(dimension - 1)
}

/// Decodes from the hard decisions at k lanes. Returns the number of trials that this counts as.
#[inline(never)]
fn confirm(judge: &mut Judge<'_>, positions: &[usize], shared: &[u16], own: &[u16]) -> u64 {
    let lanes = shared.iter().chain(own);
    let trusted = Positions::from_iter(lanes.map(|&lane| positions[usize::from(lane)]));
    let costs = judge.costs;
    judge.attempt(costs.hard.clone(), &trusted.complement(costs.length()));
    judge.plan.decoding_trials()
}

/// The steps of a trial. Its *votes* are the `blocks` of each of the `choices` in turn, and its
/// *voters* are a mask for each block of the lanes that are not in the set.
struct Table<'a, B> {
    inverse_gaps: &'a [B],
    blocks: usize,
    choices: usize,
    needed: u32,
}

impl<B> Table<'_, B> {
    /// The block of a lane, and its place there.
    #[inline(always)]
    fn locate(&self, lane: u16) -> (usize, usize) {
        let lane = usize::from(lane);
        (
            if self.blocks == 1 { 0 } else { lane / LANES },
            lane % LANES,
        )
    }

    #[inline(always)]
    fn toggle(&self, voters: &mut [u64], lane: u16) {
        let (block, place) = self.locate(lane);
        voters[block] ^= 1 << place;
    }

    /// Writes the divided differences of the `votes` with the first choice at `lane`.
    #[inline(always)]
    fn trust(&self, ops: impl LaneOps<Block = B>, votes: &[B], lane: u16, next: &mut [B]) {
        let (block, place) = self.locate(lane);
        let value = ops.spread(&votes[block], place);
        let inverses = &self.inverse_gaps[usize::from(lane) * self.blocks..][..self.blocks];
        for choice in 0..self.choices {
            for (block, inverse) in inverses.iter().enumerate() {
                let at = choice * self.blocks + block;
                next[at] = ops.mul(inverse, &ops.sub(&votes[at], &value));
            }
        }
    }

    /// The first proposer whose point has the needed votes.
    #[inline(always)]
    fn winner(&self, ops: impl LaneOps<Block = B>, votes: &[B], voters: &[u64]) -> Option<u16> {
        let (votes, voters) = (&votes[..self.blocks * self.choices], &voters[..self.blocks]);
        let (mut home, mut left) = (0, voters[0]);
        for _ in 0..PROPOSERS {
            while left == 0 {
                home += 1;
                left = *voters.get(home)?;
            }
            let place = left.trailing_zeros() as usize;
            left &= left - 1;
            let mut count = 0;
            for (block, voters) in voters.iter().enumerate() {
                // A position's two choices differ, so at most one of them votes for the point.
                let mut mask = 0;
                for choice in 0..self.choices {
                    mask |= ops.equal(&votes[choice * self.blocks + block], &votes[home], place);
                }
                count += (mask & voters).count_ones();
            }
            if count >= self.needed {
                return Some((home * LANES + place) as u16);
            }
        }
        None
    }
}

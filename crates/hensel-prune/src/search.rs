//! Pruning over a field: a depth-first search through intersections of the blocks' subspaces.
//!
//! The points that agree with the word on one block form an affine subspace, called that block's
//! *cut*. A close point lies in at least t cuts. The search enters one cut, finds every close point in
//! it, and then stops counting that block. A close point that has not been found lies in none of the
//! searched cuts, so a subspace is finished when fewer than t of its blocks are still counted.

use crate::anchors::Anchors;
use crate::budget::{Budget, Exceeded};
use crate::cost::{pass_bytes, reduce_nanos, substitute_nanos};
use crate::subspace::Subspace;
use crate::systems::{Substitution, Systems};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::plan::Estimate;
use std::cmp::Reverse;
use std::collections::HashSet;

/// The parameters that define a close point.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// m, the symbols in a block.
    pub fold: usize,
    /// k, the dimension of the code.
    pub dimension: usize,
    /// t, the least number of agreeing blocks. It is at least ⌈k/m⌉.
    pub agreement: usize,
}

/// Every x such that Σ x_j·`directions[j]` equals `residual` on enough blocks, in sorted order.
///
/// The directions are independent codewords, restricted to the same blocks as the residual.
pub fn prune_space(
    field: &Arithmetic,
    residual: Span<'_>,
    directions: &[Buf],
    goal: Goal,
    budget: &mut Budget,
) -> Result<Vec<Buf>, Exceeded> {
    let blocks = residual.len() / goal.fold;
    let overlap = (goal.dimension - 1) / goal.fold;
    assert!(
        goal.agreement > overlap,
        "a whole line can be close at this agreement"
    );
    if directions.is_empty() {
        let close = residual.zero_runs(goal.fold).len() >= goal.agreement;
        return Ok(Vec::from_iter(close.then(|| field.zeros(0))));
    }
    let mut search = Search {
        field,
        agreement: goal.agreement,
        anchors: Anchors::new(blocks, overlap),
        found: HashSet::new(),
        found_bytes: 0,
        budget,
    };
    let columns = directions.iter().cloned().chain([field.neg(residual)]);
    let (systems, solvable) = search.reduce(Systems::new(columns.collect(), goal.fold))?;
    let cuts = Vec::from_iter(solvable.into_iter().map(|block| vec![block]));
    let chart = Systems::identity(field, directions.len());
    search.budget.subspaces += 1;
    let mut path = vec![search.open(chart, Vec::new(), &systems, cuts)?];
    while let Some(subspace) = path.last_mut() {
        match search.next_cut(subspace) {
            Some(cut) => {
                let inner = search.enter(subspace, cut)?;
                path.extend(inner);
            }
            None => drop(path.pop()),
        }
        let held = path
            .iter()
            .map(|held| held.systems.entries() + held.chart.entries());
        search
            .budget
            .hold(held.sum::<usize>() * field.width() + search.found_bytes)?;
    }
    let mut points = Vec::from_iter(search.found);
    points.sort_by(|a, b| field.compare(a, b));
    Ok(points)
}

struct Search<'a> {
    field: &'a Arithmetic,
    agreement: usize,
    anchors: Anchors,
    found: HashSet<Buf>,
    found_bytes: usize,
    budget: &'a mut Budget,
}

impl Search<'_> {
    /// The cut to search next, or `None` if no further close point can lie in the subspace.
    fn next_cut(&self, subspace: &mut Subspace) -> Option<usize> {
        let blocks = subspace.blocks(subspace.live());
        if subspace.plan.is_empty() || !self.can_reach(&blocks) {
            return None;
        }
        // Prefer a cut outside the strongest anchor. That anchor's blocks are already left out of
        // the count, so searching one of them would not bring the end any nearer.
        let outside = self.anchors.strongest(&blocks).and_then(|(anchor, _)| {
            let mut planned = subspace.plan.iter().map(|&cut| &subspace.cuts[cut]);
            planned.position(|blocks| anchor.shared(blocks) < blocks.len())
        });
        Some(subspace.plan.remove(outside.unwrap_or(0)))
    }

    /// The cuts that have to be searched, by ascending dimension.
    ///
    /// A close point disagrees on at most some number σ of the counted blocks. Split those blocks into
    /// σ + 1 teams, and the point agrees on every block of some team. A team whose cuts have no common
    /// point, or just one, is settled here. For any other team, it is enough to search its first cut.
    fn plan(&mut self, subspace: &Subspace) -> Result<Vec<usize>, Exceeded> {
        let seats = subspace
            .live()
            .flat_map(|cut| subspace.cuts[cut].iter().map(move |_| cut));
        let seats = Vec::from_iter(seats);
        let count = (subspace.whole.len() + seats.len() + 1).saturating_sub(self.agreement);
        let team = |first: usize| seats[first..].iter().copied().step_by(count);
        let (teams, solvable) = self.reduce(subspace.systems.join((0..count).map(team)))?;
        let mut plan = Vec::new();
        let mut examined = HashSet::new();
        for (index, first) in solvable.into_iter().enumerate() {
            if teams.rows(index).len() < teams.unknowns() {
                plan.push(seats[first]);
                continue;
            }
            let point = teams.system(self.field, index);
            if examined.insert(point.clone()) {
                self.examine(subspace, point.span(), &[])?;
            }
        }
        plan.dedup();
        Ok(plan)
    }

    /// Marks a cut as searched, and returns it as a subspace if it can hold a new close point.
    fn enter(&mut self, outer: &mut Subspace, cut: usize) -> Result<Option<Subspace>, Exceeded> {
        let field = self.field;
        let unknowns = outer.systems.unknowns();
        self.budget.subspaces += 1;
        let substitution =
            Substitution::new(field, outer.systems.system(field, cut).span(), unknowns);
        let live = Vec::from_iter(outer.live());
        let restricted = self.substitute(&outer.systems, &substitution)?;
        let (_, met) = self.reduce(restricted.select(&live))?;
        let met = Vec::from_iter(met.into_iter().map(|index| live[index]));
        let mut inner = None;
        if self.can_reach(&outer.blocks(met.iter().copied())) {
            let searched = (0..outer.cuts.len()).filter(|&cut| outer.cuts[cut].is_empty());
            let chosen = Vec::from_iter(met.into_iter().chain(searched));
            let (systems, met) = self.reduce(restricted.select(&chosen))?;
            let cuts = met
                .into_iter()
                .map(|index| outer.cuts[chosen[index]].clone());
            let chart = outer.chart.substitute(field, &substitution);
            inner = Some(self.open(chart, outer.whole.clone(), &systems, cuts.collect())?);
        }
        outer.cuts[cut].clear();
        Ok(inner)
    }

    /// Whether a point that is not an anchor can agree on enough of these blocks to be close.
    fn can_reach(&self, blocks: &[usize]) -> bool {
        let excess = || {
            self.anchors
                .strongest(blocks)
                .map_or(0, |(_, excess)| excess)
        };
        blocks.len() >= self.agreement && blocks.len() - excess() >= self.agreement
    }

    /// Builds a subspace from its cuts: merges equal ones, examines those that are single points,
    /// and plans the search of the others.
    fn open(
        &mut self,
        chart: Systems,
        mut whole: Vec<usize>,
        systems: &Systems,
        cuts: Vec<Vec<usize>>,
    ) -> Result<Subspace, Exceeded> {
        let unknowns = systems.unknowns();
        let entries = systems.by_rows(self.field);
        let rows = |cut: usize| {
            let rows = systems.rows(cut);
            entries.slice(rows.start * (unknowns + 1)..rows.end * (unknowns + 1))
        };
        let mut order = Vec::from_iter(0..cuts.len());
        order.sort_by_key(|&cut| (Reverse(rows(cut).len()), rows(cut).bytes()));
        let mut points = Vec::new();
        let mut proper = Vec::new();
        for equal in order.chunk_by(|&a, &b| rows(a) == rows(b)) {
            let searched = equal.iter().any(|&cut| cuts[cut].is_empty());
            let counted = equal
                .iter()
                .filter(|_| !searched)
                .flat_map(|&cut| &cuts[cut]);
            let blocks = Vec::from_iter(counted.copied());
            match systems.rows(equal[0]).len() {
                // The whole subspace lies in a cut that has been searched, so nothing in it is new.
                // Rank 0 is sorted last, so this discards all the other cuts.
                0 if searched => (points, proper) = (Vec::new(), Vec::new()),
                0 => whole.extend(blocks),
                rank if rank < unknowns => proper.push((equal[0], blocks)),
                _ if searched => {}
                _ => points.push((equal[0], blocks)),
            }
        }
        assert!(
            whole.len() < self.agreement,
            "the directions are independent codewords"
        );
        proper.sort_by_key(|(cut, blocks)| Reverse((systems.rows(*cut).len(), blocks.len())));
        let (proper, cuts): (Vec<_>, _) = proper.into_iter().unzip();
        let mut subspace = Subspace {
            chart,
            whole,
            systems: systems.select(&proper),
            cuts,
            plan: Vec::new(),
        };
        let others = subspace.weight(subspace.live());
        for (cut, votes) in points {
            if votes.len() + others >= self.agreement {
                self.examine(&subspace, rows(cut), &votes)?;
            }
        }
        subspace.plan = self.plan(&subspace)?;
        Ok(subspace)
    }

    /// Counts the blocks on which the one solution of `rows` agrees, beside the blocks in `votes`. It
    /// records the point if it is close, and offers it as an anchor.
    fn examine(
        &mut self,
        subspace: &Subspace,
        rows: Span<'_>,
        votes: &[usize],
    ) -> Result<(), Exceeded> {
        let point = Substitution::new(self.field, rows, subspace.systems.unknowns());
        let values = self.substitute(&subspace.systems, &point)?;
        let holds = |&cut: &usize| values.constants().slice(values.rows(cut)).is_zero();
        let mut blocks = subspace.blocks(subspace.live().filter(holds));
        blocks.extend(votes);
        let close = blocks.len() >= self.agreement;
        if close || self.anchors.wants(blocks.len()) {
            let point = subspace
                .chart
                .substitute(self.field, &point)
                .constants()
                .to_buf();
            self.anchors.offer(&point, &blocks);
            let bytes = 2 * size_of::<Buf>() + point.span().bytes().len();
            if close && self.found.insert(point) {
                self.found_bytes += bytes;
            }
        }
        Ok(())
    }

    fn substitute(&mut self, systems: &Systems, by: &Substitution) -> Result<Systems, Exceeded> {
        self.pay_for_pass(systems, substitute_nanos(self.field, systems))?;
        Ok(systems.substitute(self.field, by))
    }

    fn reduce(&mut self, systems: Systems) -> Result<(Systems, Vec<usize>), Exceeded> {
        self.pay_for_pass(&systems, reduce_nanos(self.field, &systems))?;
        Ok(systems.reduce(self.field))
    }

    /// Charges the time of one pass to the budget, and checks that its memory fits.
    fn pay_for_pass(&mut self, systems: &Systems, nanos: f64) -> Result<(), Exceeded> {
        self.budget.spend(Estimate { nanos, bytes: 0.0 })?;
        self.budget
            .hold(pass_bytes(self.field, systems) + self.found_bytes)
    }
}

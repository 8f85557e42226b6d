//! Pruning over a ring, one base-p digit of the coordinates at a time (Yuan and Zhu, Algorithm 6).
//!
//! A close polynomial is close modulo every p^j, and layer j holds the members that are close modulo
//! p^j. The lifts of such a member to the next layer form an affine space over the residue field, and
//! can agree with the word only on blocks where the member does. So one search over the field, on
//! those blocks, gives exactly its close lifts.

use crate::budget::{Budget, Exceeded};
use crate::module::AffineModule;
use crate::search::{Goal, prune_space};
use hensel_arith::overhead;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::plan::{Estimate, Positions, Received};
use hensel_code::{Code, Vector};
use hensel_ring::internal::Wraps;

/// A member of the module that is close modulo some power of p.
pub(crate) struct Candidate {
    pub(crate) coordinates: Buf,
    /// The blocks on which it agrees with the word modulo that power.
    pub(crate) blocks: Positions,
}

/// Returns the close members, and the coordinates of the candidates modulo p, p², …, p^a.
pub(crate) fn layers(
    code: &Code,
    module: &AffineModule,
    word: &Received<'_>,
    radius: usize,
    budget: &mut Budget,
) -> Result<(Vec<Candidate>, Vec<Vec<Buf>>), Exceeded> {
    let lifter = Lifter::new(code, module, word, radius);
    let mut live = vec![Candidate {
        coordinates: code.ops().zeros(module.rank()),
        blocks: word.alive().clone(),
    }];
    let mut layers = Vec::new();
    for place in 0..code.ring().precision() {
        for candidate in std::mem::take(&mut live) {
            live.extend(lifter.lifts(&candidate, place, budget)?);
        }
        layers.push(
            live.iter()
                .map(|candidate| candidate.coordinates.clone())
                .collect(),
        );
    }
    Ok((live, layers))
}

/// The word and the module, evaluated at the points of the code.
struct Lifter<'a> {
    code: &'a Code,
    /// The word minus the values of the offset.
    residual: Buf,
    /// The values of each basis vector.
    directions: Vec<Buf>,
    goal: Goal,
}

impl<'a> Lifter<'a> {
    fn new(code: &'a Code, module: &AffineModule, word: &Received<'_>, radius: usize) -> Self {
        let values = |polynomial: &Vector| {
            code.domain()
                .evaluate(polynomial.buf().span(), code.length())
        };
        Self {
            code,
            residual: code.ops().sub(word.symbols().0, &values(module.offset())),
            directions: module.basis().iter().map(values).collect(),
            goal: Goal {
                fold: code.fold(),
                dimension: code.dimension(),
                agreement: word.alive().len() - radius,
            },
        }
    }

    /// Lifts a candidate that is close mod p^place, and returns the lifts that are close mod p^(place + 1).
    fn lifts(
        &self,
        candidate: &Candidate,
        place: u32,
        budget: &mut Budget,
    ) -> Result<Vec<Candidate>, Exceeded> {
        let ops = self.code.ops();
        let field = ops.field();
        let positions = candidate.blocks.symbols(self.goal.fold);
        let digits = |values: &Buf, place| {
            ops.digit(&values.span().gather(positions.iter().copied()), place)
        };
        let residual = subtract(
            ops,
            &self.residual,
            candidate.coordinates.span(),
            &self.directions,
        );
        let residual = digits(&residual, place);
        let directions = Vec::from_iter(self.directions.iter().map(|values| digits(values, 0)));
        let points = prune_space(field, residual.span(), &directions, self.goal, budget)?;
        budget.spend(self.cost(candidate, points.len()))?;

        let lift = |point: &Buf| {
            let mut coordinates = candidate.coordinates.clone();
            ops.add_scaled(
                &mut coordinates,
                &ops.prime_power(place),
                &field.convert(ops, point),
            );
            let left = subtract(field, &residual, point.span(), &directions);
            let agreeing = left.span().zero_runs(self.goal.fold).into_iter();
            Candidate {
                coordinates,
                blocks: agreeing.map(|at| candidate.blocks[at]).collect(),
            }
        };
        Ok(points.iter().map(lift).collect())
    }

    /// The cost of [`lifts`](Self::lifts) apart from the search. The memory is the change in what is
    /// held: each new lift adds its coordinates, blocks and message, and the candidate's are freed.
    fn cost(&self, candidate: &Candidate, lifts: usize) -> Estimate {
        let ops = self.code.ops();
        let rank = self.directions.len();
        let each = ops.costs().scaled
            + overhead::PRUNE_ELEMENT
            + lifts as f64 * ops.field().costs().scaled;
        let kept = size_of::<Buf>() + rank * ops.width();
        let live = kept + self.code.dimension() * ops.width() + size_of_val(&candidate.blocks[..]);
        Estimate {
            nanos: ((rank + 1) * self.code.length()) as f64 * each,
            bytes: (lifts * (kept + live)) as f64 - live as f64,
        }
    }
}

/// `values` − Σ `weights[j]`·`directions[j]`.
fn subtract(ops: &Arithmetic, values: &Buf, weights: Span<'_>, directions: &[Buf]) -> Buf {
    let mut left = values.clone();
    for (weight, direction) in ops.neg(weights).span().iter().zip(directions) {
        ops.add_scaled(&mut left, weight, direction);
    }
    left
}

//! Spaces and words that are made to keep the search going.
//!
//! A search is deep only if many blocks lose much rank and their cuts still meet. The rank that
//! blocks can lose is bounded in total, so each family spends all of it on a pool of blocks.

use hensel_arith::Buf;
use hensel_code::plan::Positions;
use hensel_code::{Code, Limits, RandomStream};
use hensel_dense::multiply;
use hensel_prune::internal::{Budget, Goal, prune_space};

/// The input of one field call.
pub struct Space {
    pub residual: Buf,
    pub directions: Vec<Buf>,
    pub goal: Goal,
}

/// The close points, and the number of subspaces that were entered.
pub fn prune(code: &Code, space: &Space) -> (Vec<Buf>, u64) {
    let field = code.ops();
    let mut budget = Budget::new(Limits::default());
    let found = prune_space(
        field,
        space.residual.span(),
        &space.directions,
        space.goal,
        &mut budget,
    );
    (found.unwrap(), budget.subspaces)
}

/// Independent codewords that each vanish on as many blocks of the pool as a codeword can. The cuts
/// are then parallel to the axes.
pub fn along_axes(code: &Code, rank: usize, pool: usize, stream: &mut RandomStream) -> Vec<Buf> {
    let ops = code.ops();
    let k = code.dimension();
    let direction = |_| {
        let mut blocks = Vec::from_iter(0..pool);
        while blocks.len() * code.fold() >= k {
            blocks.remove(stream.below(blocks.len() as u64) as usize);
        }
        let vanishing = code
            .domain()
            .vanishing(&Positions::from(blocks).symbols(code.fold()));
        let message = multiply(
            ops,
            &vanishing,
            &ops.random(k + 1 - vanishing.len(), stream),
        );
        code.domain().evaluate(message.span(), code.length())
    };
    (0..rank).map(direction).collect()
}

/// Codewords such that as many blocks as possible have a random kernel of dimension `loss`. Any few
/// cuts then meet, whatever the word.
///
/// They are the least row of Kötter's iteration, which runs on the values of `rank` polynomials.
pub fn in_general_position(
    code: &Code,
    rank: usize,
    loss: usize,
    stream: &mut RandomStream,
) -> Vec<Buf> {
    let ops = code.ops();
    let length = code.length();
    let pool = ((rank * code.dimension() - 1) / (code.fold() * loss)).min(code.blocks());
    let points = code
        .domain()
        .points()
        .gather((0..length * rank).map(|at| at / rank));
    let unit_row = |row| {
        let mut unit = ops.zeros(rank);
        unit.set(row, &ops.one());
        (
            0,
            unit.span().gather((0..length * rank).map(|at| at % rank)),
        )
    };
    let mut rows: Vec<(usize, Buf)> = (0..rank).map(unit_row).collect();
    for block in 0..pool {
        let kernel = Vec::from_iter((0..loss).map(|_| ops.random(rank, stream)));
        for at in (block * code.fold()..(block + 1) * code.fold()).map(|position| position * rank) {
            let factor = ops.sub(&points, &ops.repeat(points.at(at), points.len()));
            for vector in &kernel {
                let defect = |row: &(usize, Buf)| ops.dot(vector, row.1.slice(at..at + rank));
                let Some(first) = rows.iter().position(|row| !defect(row).is_zero()) else {
                    continue;
                };
                let pivot = rows.remove(first);
                let inverse = ops.neg(&ops.inverse(&defect(&pivot)).expect("it is not zero"));
                for row in &mut rows {
                    let multiple = ops.mul(&inverse, &defect(row));
                    ops.add_scaled(&mut row.1, &multiple, &pivot.1);
                }
                rows.push((pivot.0 + 1, ops.mul(&factor, &pivot.1)));
                rows.sort_by_key(|&(degree, _)| degree);
            }
        }
    }
    assert!(rows[0].0 < code.dimension());
    let direction = |index| {
        rows[0]
            .1
            .span()
            .gather((0..length).map(|at| at * rank + index))
    };
    (0..rank).map(direction).collect()
}

/// The word in which each block agrees with a point of its own, at the default radius.
pub fn space(code: &Code, directions: Vec<Buf>, mut point: impl FnMut() -> Buf) -> Space {
    let ops = code.ops();
    let fold = code.fold();
    let dimension = code.dimension();
    let mut residual = ops.zeros(code.length());
    for (mut block, start) in residual.span_mut().chunks(fold).zip((0..).step_by(fold)) {
        for (weight, direction) in point().span().iter().zip(&directions) {
            ops.add_scaled(
                block.slice_mut(..),
                weight,
                direction.slice(start..start + fold),
            );
        }
    }
    let reach = hensel_code::Reach::new(code.blocks(), fold, dimension).expect("a code");
    let agreement = code.blocks() - reach.default_radius();
    Space {
        residual,
        directions,
        goal: Goal {
            fold,
            dimension,
            agreement,
        },
    }
}

/// A point whose first `varying` coordinates are 0 or 1 at random, and whose others are 0.
pub fn corner(code: &Code, rank: usize, varying: usize, stream: &mut RandomStream) -> Buf {
    let bits = (0..rank).map(|index| u128::from(index < varying && stream.below(2) == 1));
    code.ops().from_digits(bits)
}

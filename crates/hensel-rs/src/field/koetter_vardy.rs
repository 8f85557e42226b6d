//! List recovery over a field: Guruswami–Sudan through several candidates at each position, with
//! multiplicities in proportion to their weights (Kötter and Vardy).
//!
//! The polynomials Q(X, Y) that vanish to these orders have a triangular basis (Lee and O'Sullivan).
//! In round t, each position takes the candidate that still needs the highest order. Let h_t
//! interpolate those candidates, and let a_t vanish to those orders. Then the basis is a_t·P_t,
//! where P_t = (Y − h_0)⋯(Y − h_(t−1)). After the last round, a_t is 1.

use crate::roth_ruckenstein::{ROOT_PRODUCTS, y_roots};
use hensel_approximant::{Lattice, basis_cost};
use hensel_arith::{Arithmetic, Buf, overhead};
use hensel_code::plan::{Choices, Estimate, Multiplicities};
use hensel_code::{CandidateReach, Code, Error};
use hensel_dense::{Divisor, add_matrix_product, multiply, product_bytes, product_cost};
use hensel_lift::field::{CandidateInstance, Cost};
use hensel_runtime::{checkpoint, share};
use std::cmp::Reverse;
use std::collections::HashMap;

/// Products that multiply one entry and reduce it modulo a_t.
const REDUCTION_PRODUCTS: f64 = 4.0;
/// The copies of the basis that are held at once: itself, its reversal, and the engine's rows.
const BASIS_COPIES: f64 = 5.0;
/// Nanoseconds, and bytes, to count one candidate in a vote.
const VOTE_COST: f64 = 50.0;

/// The cost of [`recover`].
pub(crate) fn cost(code: &Code, reach: &CandidateReach, score: usize) -> Cost {
    let (field, k) = (code.ops(), code.dimension());
    if k == 1 {
        let cost = VOTE_COST * reach.candidates() as f64;
        return Cost {
            estimate: Estimate {
                nanos: cost,
                bytes: cost,
            },
            entries: (reach.list_bound(reach.total_weight() - score))
                .map_or(reach.candidates(), |bound| bound.min(reach.candidates())),
        };
    }
    let Some(plan) = reach.multiplicities(score) else {
        return Cost::ENDLESS;
    };
    let rounds = plan.rounds.min(plan.y_degree + 1);
    let constraints = plan.constraints as usize;
    let (rows, columns) = (plan.y_degree as f64 + 1.0, rounds as f64);
    let terms = (constraints / rounds + 1).max(code.length());
    let product = overhead::LIFT_STEP + product_cost(field, terms, terms);
    let basis = rows * columns * (columns / 4.0 + REDUCTION_PRODUCTS) * product;
    let roots = ROOT_PRODUCTS * rows * product_cost(field, k, k);
    let stored = BASIS_COPIES * rows * columns * (terms * field.width()) as f64;
    let spectra = rows * rows * product_bytes(field, constraints / (4 * (plan.y_degree + 1)) + 1);
    Cost {
        estimate: Estimate {
            nanos: basis + basis_cost(field, plan.y_degree + 1, constraints) + roots,
            bytes: stored + spectra + rows * columns * product_bytes(field, terms),
        },
        entries: plan.y_degree,
    }
}

/// Polynomials among which is every one that reaches the score. The code is not folded, or k is 1.
pub(crate) fn recover(instance: &CandidateInstance<'_>) -> Result<Vec<Buf>, Error> {
    let CandidateInstance { code, choices, .. } = *instance;
    if code.dimension() == 1 {
        return Ok(vote(choices, instance.score));
    }
    // The plan that was admitted serves every later digit, but fewer candidates may allow a cheaper one.
    let own = CandidateReach::of(code, choices)?;
    let plans = [instance.reach, &own].map(|reach| reach.multiplicities(instance.score));
    let plan = (plans.into_iter().flatten()).min_by_key(|plan| plan.constraints);
    let plan = plan.expect("the radius was admitted");
    let q = interpolate(instance, &plan);
    Ok(y_roots(
        code.ops(),
        &q,
        code.dimension(),
        plan.weighted_degree,
    ))
}

/// The constants whose candidates weigh at least `score`.
fn vote(choices: &Choices, score: usize) -> Vec<Buf> {
    let (mut totals, mut found) = (HashMap::new(), Vec::new());
    for (index, slot) in choices.slots.iter().enumerate() {
        let constant = choices.value(index).at(0);
        let total = totals.entry(constant.bytes()).or_insert(0);
        if *total < score && *total + slot.weight as usize >= score {
            found.push(constant.to_buf());
        }
        *total += slot.weight as usize;
    }
    found
}

/// The coefficients of Y^0, Y^1, … in a non-zero Q that the plan describes.
fn interpolate(instance: &CandidateInstance<'_>, plan: &Multiplicities) -> Vec<Buf> {
    let (code, field) = (instance.code, instance.code.ops());
    let rounds = rounds(code, instance.choices, plan);
    let basis = reduced_basis(field, &rounds, plan.y_degree + 1);
    let terms = |power: usize| plan.weighted_degree - power * (code.dimension() - 1);
    let degrees = Vec::from_iter(rounds.iter().map(|round| round.modulus.len() - 1));
    // Row j adds a multiple of a_j to the coefficient of Y^j, and must be able to cancel later rows.
    let mut factor_lengths = vec![1; basis.len()];
    for power in (0..basis.len()).rev() {
        let own = terms(power).saturating_sub(degrees.get(power).copied().unwrap_or(0));
        factor_lengths[power] = own.max(factor_lengths.get(power + 1).copied().unwrap_or(1));
    }
    // The columns go from the highest power of Y down, since those concern the fewest rows.
    let lattice = Lattice {
        entries: Vec::from_iter(basis.iter().flat_map(|row| row.iter().rev().map(Buf::span))),
        degrees: degrees.into_iter().rev().collect(),
        factor_lengths,
        product_lengths: (0..rounds.len()).rev().map(terms).collect(),
    };
    let row = lattice.short_rows(field, 1, instance.progress).pop();
    let row = row.expect("there are more unknowns than constraints");
    let free = row.factors.into_iter().skip(rounds.len());
    row.products.into_iter().rev().chain(free).collect()
}

struct Round {
    /// h_t.
    height: Buf,
    /// a_t.
    modulus: Buf,
    divisor: Divisor,
}

/// The rounds whose a_t is not 1, as far as the degree in Y goes.
fn rounds(code: &Code, choices: &Choices, plan: &Multiplicities) -> Vec<Round> {
    let (field, domain) = (code.ops(), code.domain());
    let mut values: Vec<Buf> = Vec::new();
    // The roots of a_t/a_(t+1), with repeats.
    let mut roots: Vec<Vec<usize>> = Vec::new();
    for group in choices.groups() {
        let position = choices.slots[group.start].block;
        let orders = |index: usize| {
            (1..=plan.of(choices.slots[index].weight)).map(move |order| (Reverse(order), index))
        };
        let mut turns = Vec::from_iter(group.flat_map(orders));
        turns.sort_unstable();
        turns.truncate(plan.y_degree + 1);
        for (round, &(Reverse(order), index)) in turns.iter().enumerate() {
            if round == values.len() {
                values.push(field.zeros(code.length()));
                roots.push(Vec::new());
            }
            values[round].set(position, choices.value(index));
            let next = turns.get(round + 1).map_or(0, |&(Reverse(next), _)| next);
            roots[round].extend(std::iter::repeat_n(position, order - next));
        }
    }
    let mut moduli = vec![field.one()];
    for roots in roots.iter().rev() {
        checkpoint();
        let roots = domain.points().gather(roots.iter().copied());
        let factor = hensel_dense::vanishing(field, roots.span());
        moduli.push(multiply(field, &factor, &moduli[moduli.len() - 1]));
    }
    let nanos = values.len() as f64 * product_cost(field, code.length(), code.length());
    let rounds = Vec::from_iter(values.into_iter().zip(moduli.into_iter().rev()));
    share(nanos, rounds, |(values, modulus)| {
        let divisor = Divisor::new(field, &modulus, modulus.len());
        let height = domain.interpolate(code.all_points(), values.span());
        Round {
            height: divisor.div_rem(field, &height).1,
            modulus,
            divisor,
        }
    })
}

/// For each j below `rows`, the coefficients of Y^t for each round t in the member a_j·Y^j + … of
/// the module. Each of the lower coefficients has a degree below that of its a_t.
///
/// Let Y^j = Σ c_(j,t)·P_t. Then Σ Q_j·Y^j is a member exactly if a_t divides Σ Q_j·c_(j,t) for each t.
/// As c_(t,t) is 1, this gives each Q_t from the higher ones.
fn reduced_basis(field: &Arithmetic, rounds: &[Round], rows: usize) -> Vec<Vec<Buf>> {
    let count = rounds.len();
    let expansions = expansions(field, rounds, rows);
    let mut basis = vec![vec![field.zeros(0); count]; rows];
    for (t, round) in rounds.iter().enumerate().rev() {
        checkpoint();
        let (own, higher) = basis[t..].split_first_mut().expect("a row for each round");
        own[t] = round.modulus.clone();
        let len = 2 * round.modulus.len();
        let mut sums = Vec::from_iter((t + 1..rows).map(|j| match j < count {
            true => field.zeros(len),
            false => expansions[t][j].span().resized(len),
        }));
        if t + 1 < count {
            let known = higher.iter().flat_map(|row| &row[t + 1..]);
            let sides = [
                known.map(Buf::span).collect(),
                expansions[t][t + 1..count].iter().map(Buf::span).collect(),
            ];
            let targets = sums.iter_mut().map(Buf::span_mut).collect();
            add_matrix_product(field, targets, sides, count - t - 1, 0);
        }
        let nanos = sums.len() as f64 * product_cost(field, len, len);
        let reduce = |sum: Buf| field.neg(&round.divisor.div_rem(field, &sum.trim()).1);
        for (row, entry) in higher.iter_mut().zip(share(nanos, sums, reduce)) {
            row[t] = entry;
        }
    }
    basis
}

/// c_(j,t) mod a_t, indexed by t and then j. It follows from Y·P_t = P_(t+1) + h_t·P_t.
fn expansions(field: &Arithmetic, rounds: &[Round], rows: usize) -> Vec<Vec<Buf>> {
    let mut columns: Vec<Vec<Buf>> = Vec::new();
    for (t, round) in rounds.iter().enumerate() {
        let mut column = vec![field.zeros(0); t];
        column.push(field.one());
        for j in t..rows - 1 {
            let mut next = multiply(field, &round.height, &column[j]);
            if let Some(lower) = columns.last().map(|lower| &lower[j]) {
                next = next.span().resized(next.len().max(lower.len()));
                field.add_assign(next.slice_mut(..lower.len()), lower);
            }
            column.push(round.divisor.div_rem(field, &next).1);
        }
        columns.push(column);
    }
    columns
}

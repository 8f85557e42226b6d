//! Holding a claimed list against the word, and against the theorems.

use crate::check::{Check, Relation};
use crate::fraction::exact;
use crate::free_module::padded;
use crate::tree::{self, Leaves};
use crate::{Node, average_radius, bounds, rank_inequality};
use hensel_code::internal::{Estimate, Received};
use hensel_code::{Code, Entry, Error, Limits, Reach, Vector, Word};
use hensel_linalg::Matrix;
use hensel_linalg::internal::elimination_nanos;
use hensel_poly::internal::product_cost;
use hensel_ring::internal::{Buf, Wraps, arithmetic};
use std::collections::HashSet;

/// An entry of a list from any source, which is not trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    message: Vector,
    errors: Vec<usize>,
}

impl Claim {
    /// That the codeword of `message` differs from the word in exactly these blocks, ascending.
    pub fn new(message: Vector, errors: Vec<usize>) -> Self {
        Self { message, errors }
    }
}

impl From<&Entry> for Claim {
    fn from(entry: &Entry) -> Self {
        Self::new(entry.message().clone(), entry.errors().to_vec())
    }
}

/// What [`verify`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    checks: Vec<Check>,
    tree: Option<Node>,
}

impl Report {
    /// What no report can tell.
    pub const CAVEAT: &str = "These checks cannot show that the list is complete: a list with entries left out passes them.";

    /// Whether every check holds.
    pub fn is_valid(&self) -> bool {
        self.checks.iter().all(Check::holds)
    }

    /// The checks whose hypotheses are met.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The congruence tree, unless the list is empty.
    pub fn tree(&self) -> Option<&Node> {
        self.tree.as_ref()
    }
}

/// Checks a list without decoding. It cannot show that the list is complete.
///
/// | check | compares | when |
/// |---|---|---|
/// | `errors` | the entries whose errors are as claimed, with all | always |
/// | `radius` | the largest true distance, with the radius | always |
/// | `distinct` | the different messages, with all | always |
/// | `johnson` | the size, with [`bounds::johnson`] | within the Johnson radius |
/// | `line` | the size, with [`bounds::line`] | the list lies on a line |
/// | `module` | the size, with [`bounds::module`] | radius ≤ ρ_b·N for some b above its rank |
/// | `quadratic` | the size, with [`bounds::quadratic`] | radius ≤ ρ_b·N for some b |
/// | `folded` | the size, with [`bounds::folded`] | likewise |
/// | `block-ranks` | [`rank_inequality`] of a least free module around the list | its rank is 1 to m |
/// | `average-radius` | [`average_radius`] | 2 to m + 1 entries |
/// | `weight-sum` | W = Σ W(C) | there are entries |
/// | `node-weight` | W(C) < (c − 1)k/(m − c + 2) | for each node with 2 to m + 1 children |
/// | `tree-threshold` | Σ (c − 1)/(m − c + 2) ≤ L/(m − L + 1) | L + 1 entries, 1 ≤ L ≤ m |
/// | `list-weight` | W < Lk/(m − L + 1) | likewise |
///
/// The first three re-encode each message. The theorems take the claimed radius and errors at
/// their word, so one that fails shows by itself that the claims cannot all be true.
pub fn verify(
    code: &Code,
    word: &Word,
    radius: usize,
    claims: &[Claim],
    limits: Limits,
) -> Result<Report, Error> {
    let Received { alive, reach, .. } = Received::new(code, word)?;
    limits.admit("verifying the list", cost(code, claims.len()))?;
    let messages = claims.iter().map(|claim| padded(code, &claim.message));
    let messages = messages.collect::<Result<Vec<Buf>, _>>()?;
    let basis = free_hull(code, &messages)?;

    let mut checks = re_encode(code, word, radius, claims)?;
    let different = messages.iter().collect::<HashSet<_>>().len();
    checks.push(Check::new(
        "distinct",
        (exact(different), Relation::Equal, exact(claims.len())),
        "the different messages, and all entries",
    ));
    checks.extend(list_sizes(&reach, radius, claims.len(), basis.len()));
    checks.extend(rank_inequality(code, &basis)?);
    let vectors: Vec<Vector> = claims.iter().map(|claim| claim.message.clone()).collect();
    checks.extend(average_radius(code, &vectors)?);

    let agreement = |claim: &Claim| {
        let mut agrees = vec![true; code.blocks()];
        let errors = claim.errors.iter().filter(|&&block| block < code.blocks());
        errors.for_each(|&block| agrees[block] = false);
        alive
            .iter()
            .copied()
            .filter(|&block| agrees[block])
            .collect()
    };
    let leaves = Leaves {
        ops: arithmetic(code.ring()),
        messages: &messages,
        agreements: &claims.iter().map(agreement).collect::<Vec<_>>(),
    };
    let tree = (!claims.is_empty()).then(|| leaves.tree());
    checks.extend(
        tree.iter()
            .flat_map(|root| tree::checks(&reach, root, leaves.weight())),
    );
    Ok(Report { checks, tree })
}

fn re_encode(
    code: &Code,
    word: &Word,
    radius: usize,
    claims: &[Claim],
) -> Result<Vec<Check>, Error> {
    let (mut wrong, mut farthest) = (Vec::new(), (0, None));
    for (index, claim) in claims.iter().enumerate() {
        let errors = code.differences(&code.encode(&claim.message)?, word)?;
        farthest = farthest.max((errors.len(), Some(index)));
        wrong.extend((errors != claim.errors).then_some(index));
    }
    let culprit =
        |index: Option<usize>| index.map_or(String::new(), |at| format!("; see entry {at}"));
    let right = claims.len() - wrong.len();
    Ok(vec![
        Check::new(
            "errors",
            (exact(right), Relation::Equal, exact(claims.len())),
            format!(
                "the entries whose errors are as listed, and all entries{}",
                culprit(wrong.first().copied())
            ),
        ),
        Check::new(
            "radius",
            (exact(farthest.0), Relation::AtMost, exact(radius)),
            format!(
                "the largest distance, and the radius{}",
                culprit(farthest.1.filter(|_| farthest.0 > radius))
            ),
        ),
    ])
}

fn list_sizes(
    reach: &Reach,
    radius: usize,
    size: usize,
    rank: usize,
) -> impl Iterator<Item = Check> {
    let line = bounds::line(reach, radius).filter(|_| rank <= 1);
    let in_module = format!("(b − 1)s + 1 for a free module of rank s = {rank}");
    let bounds = [
        (
            "johnson",
            bounds::johnson(reach, radius),
            "the Johnson bound".into(),
        ),
        ("line", line, "the bound on a line".into()),
        ("module", bounds::module(reach, radius, rank), in_module),
        (
            "quadratic",
            bounds::quadratic(reach, radius),
            "(b − 1)² + 1".into(),
        ),
        (
            "folded",
            bounds::folded(reach, radius),
            "the least L with radius ≤ ρ_L·N".into(),
        ),
    ];
    bounds.into_iter().filter_map(move |(name, bound, right)| {
        let sides = (exact(size), Relation::AtMost, exact(bound?));
        Some(Check::new(
            name,
            sides,
            format!("the size of the list, and {right}"),
        ))
    })
}

/// A basis of a least free module that contains the differences of the messages.
fn free_hull(code: &Code, messages: &[Buf]) -> Result<Vec<Vector>, Error> {
    let (ring, ops) = (code.ring(), arithmetic(code.ring()));
    let difference = |message| Vector::wrap(ring, ops.sub(message, &messages[0]));
    let differences: Vec<Vector> = messages.iter().skip(1).map(difference).collect();
    let matrix = Matrix::from_rows(ring, code.dimension(), &differences)
        .map_err(|error| Error::too_costly(error.to_string(), None))?;
    let basis = matrix.row_span().free_hull().generators();
    Ok((0..basis.rows()).filter_map(|row| basis.row(row)).collect())
}

fn cost(code: &Code, entries: usize) -> Estimate {
    let (ops, size) = (arithmetic(code.ring()), entries as f64);
    let [n, k, fold, blocks] =
        [code.length(), code.dimension(), code.fold(), code.blocks()].map(|count| count as f64);
    let held = if size <= fold + 1.0 {
        size
    } else {
        k.min(fold)
    };
    let levels = if code.gamma().is_some() {
        1.0
    } else {
        n.log2() + 1.0
    };
    let encoding = levels * product_cost(ops, code.dimension(), code.length());
    let depth = size.min(ops.size().precision().into());
    Estimate {
        nanos: (size + 2.0 * held) * encoding
            + 20.0 * size * depth * blocks
            + elimination_nanos(ops, size, k)
            + blocks * elimination_nanos(ops.field(), held, fold),
        bytes: (5.0 * size * k + (held + 4.0) * n) * ops.width() as f64 + 24.0 * size * blocks,
    }
}

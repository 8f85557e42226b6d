//! Checking a claimed list against its word, and against the list-size theorems.

use crate::bounds;
use crate::check::{Check, Relation};
use crate::claim::Claim;
use crate::fraction::exact;
use crate::free_module::{polynomial, rank_inequality};
use crate::joint::common_blocks;
use crate::plurality::average_radius;
use crate::tree::{self, Leaves, Node};
use hensel_arith::{Buf, overhead};
use hensel_code::plan::{Estimate, Positions};
use hensel_code::{Code, Error, Limits, Reach, Vector, Word};
use hensel_dense::{elimination_nanos, product_cost};
use hensel_linalg::Matrix;
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;
use std::collections::HashSet;

/// The bytes for one block of one entry, on one level of the tree.
const BLOCK_BYTES: f64 = 24.0;
/// Copies of the messages, and of a word, that are held at once.
const MESSAGE_COPIES: f64 = 5.0;
const WORD_COPIES: f64 = 4.0;

/// What [`verify`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(crate) checks: Vec<Check>,
    pub(crate) tree: Option<Node>,
}

impl Report {
    /// The warning to show beside a report.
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
/// The first three re-encode each message. The theorems are evaluated on the claimed radius
/// and errors, so a theorem that fails shows by itself that the claims cannot all be true.
pub fn verify(
    code: &Code,
    word: &Word,
    radius: usize,
    claims: &[Claim],
    limits: Limits,
) -> Result<Report, Error> {
    verify_joint(code, std::slice::from_ref(word), radius, claims, limits)
}

/// [`verify`] for words with common errors, and claims that have a message for each.
///
/// Together the words are one word over an extension of the ring, so the same theorems apply. For
/// more than one word, `block-ranks` and `average-radius` are left out.
pub fn verify_joint(
    code: &Code,
    words: &[Word],
    radius: usize,
    claims: &[Claim],
    limits: Limits,
) -> Result<Report, Error> {
    let (alive, reach) = common_blocks(code, words)?;
    limits.admit("verifying the list", cost(code, words.len(), claims.len()))?;
    let tuples = claims
        .iter()
        .enumerate()
        .map(|(index, claim)| polynomials(code, words.len(), index, claim));
    let tuples = tuples.collect::<Result<Vec<Buf>, _>>()?;
    let basis = free_hull(code, &tuples)?;

    let mut checks = re_encode(code, words, &alive, radius, claims)?;
    checks.push(distinct(&tuples));
    checks.extend(list_sizes(&reach, radius, claims.len(), basis.len()));
    if words.len() == 1 {
        let basis = basis.iter().map(|polynomial| code.message(polynomial));
        checks.extend(rank_inequality(
            code,
            &basis.collect::<Result<Vec<_>, _>>()?,
        )?);
        let messages = Vec::from_iter(claims.iter().map(|claim| claim.messages[0].clone()));
        checks.extend(average_radius(code, &messages)?);
    }

    let agreement = |claim: &Claim| alive.difference(&claim.errors.clone().into());
    let leaves = Leaves {
        ops: code.ops(),
        messages: &tuples,
        agreements: &Vec::from_iter(claims.iter().map(agreement)),
    };
    let tree = (!claims.is_empty()).then(|| leaves.tree());
    checks.extend(
        tree.iter()
            .flat_map(|root| tree::checks(&reach, root, leaves.weight())),
    );
    Ok(Report { checks, tree })
}

/// The polynomials of the messages of claim number `index`, one after another.
pub(crate) fn polynomials(
    code: &Code,
    words: usize,
    index: usize,
    claim: &Claim,
) -> Result<Buf, Error> {
    let given = claim.messages.len();
    if given != words {
        return Err(Error::InvalidInput(format!(
            "entry {index} of the list needs one message for each word: it has {given}, for {words}"
        )));
    }
    let polynomials = claim
        .messages
        .iter()
        .map(|message| polynomial(code, message));
    let polynomials = polynomials.collect::<Result<Vec<_>, _>>()?;
    Ok(code.ops().concat(polynomials.iter().map(Buf::span)))
}

/// The checks `errors` and `radius`, from the codewords of the claims.
fn re_encode(
    code: &Code,
    words: &[Word],
    alive: &Positions,
    radius: usize,
    claims: &[Claim],
) -> Result<Vec<Check>, Error> {
    let mut verdicts = Verdicts::default();
    for (index, claim) in claims.iter().enumerate() {
        let mut agreeing = alive.clone();
        for (message, word) in claim.messages.iter().zip(words) {
            checkpoint();
            agreeing = agreeing.difference(&code.differences(&code.encode(message)?, word)?.into());
        }
        let errors = alive.difference(&agreeing);
        verdicts.record(index, *errors == claim.errors, errors.len());
    }
    Ok(verdicts.checks("distance", claims.len(), radius))
}

/// What encoding the claimed messages again has shown.
#[derive(Default)]
pub(crate) struct Verdicts {
    /// The indices of the entries whose errors are not as claimed.
    wrong: Vec<usize>,
    /// The largest true distance or cost, and the index of its entry.
    farthest: (usize, Option<usize>),
}

impl Verdicts {
    pub(crate) fn record(&mut self, index: usize, has_claimed_errors: bool, distance: usize) {
        self.farthest = self.farthest.max((distance, Some(index)));
        self.wrong.extend((!has_claimed_errors).then_some(index));
    }

    /// The checks `errors` and `radius`. `measure` names what the radius bounds.
    pub(crate) fn checks(&self, measure: &str, entries: usize, radius: usize) -> Vec<Check> {
        let Self { wrong, farthest } = self;
        let culprit =
            |index: Option<usize>| index.map_or(String::new(), |at| format!("; see entry {at}"));
        vec![
            Check::new(
                "errors",
                (
                    exact(entries - wrong.len()),
                    Relation::Equal,
                    exact(entries),
                ),
                format!(
                    "the entries whose errors are as listed, and all entries{}",
                    culprit(wrong.first().copied())
                ),
            ),
            Check::new(
                "radius",
                (exact(farthest.0), Relation::AtMost, exact(radius)),
                format!(
                    "the largest {measure}, and the radius{}",
                    culprit(farthest.1.filter(|_| farthest.0 > radius))
                ),
            ),
        ]
    }
}

/// The check that no two entries have the same polynomials.
pub(crate) fn distinct(entries: &[Buf]) -> Check {
    let different = entries.iter().collect::<HashSet<_>>().len();
    Check::new(
        "distinct",
        (exact(different), Relation::Equal, exact(entries.len())),
        "the different messages, and all entries",
    )
}

/// The checks of a list of `size` entries, in a free module of this rank, against each bound that applies.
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

/// A basis of a smallest free module that contains the differences of the tuples.
fn free_hull(code: &Code, tuples: &[Buf]) -> Result<Vec<Vector>, Error> {
    let [first, others @ ..] = tuples else {
        return Ok(Vec::new());
    };
    let difference = |tuple| Vector::wrap(code.ring(), code.ops().sub(tuple, first));
    let matrix = Matrix::from_rows(
        code.ring(),
        first.len(),
        &Vec::from_iter(others.iter().map(difference)),
    )
    .map_err(|error| Error::too_costly(error.to_string(), None))?;
    let basis = matrix.row_span().free_hull().generators();
    Ok((0..basis.rows()).filter_map(|row| basis.row(row)).collect())
}

/// The cost of verifying `entries` claims, each with a message for each of `words` words.
pub(crate) fn cost(code: &Code, words: usize, entries: usize) -> Estimate {
    let ops = code.ops();
    let [n, k, fold, blocks] =
        [code.length(), code.dimension(), code.fold(), code.blocks()].map(|count| count as f64);
    let size = entries as f64;
    let messages = size * words as f64;
    // The codewords that the checks on ranks and on the plurality word hold.
    let held = if size <= fold + 1.0 {
        size
    } else {
        k.min(fold)
    };
    let levels = code.gamma().map_or(n.log2() + 1.0, |_| 1.0);
    // A systematic message is interpolated twice before it is encoded.
    let transforms = if code.is_systematic() { 3.0 } else { 1.0 };
    let encoding = transforms * levels * product_cost(ops, code.dimension(), code.length());
    let depth = size.min(ops.size().precision().into());
    Estimate {
        nanos: (messages + 2.0 * held) * encoding
            + overhead::TREE_BLOCK * (size * depth + messages) * blocks
            + elimination_nanos(ops, size, words as f64 * k)
            + blocks * elimination_nanos(ops.field(), held, fold),
        bytes: (MESSAGE_COPIES * messages * k + (held + WORD_COPIES) * n) * ops.width() as f64
            + BLOCK_BYTES * size * blocks,
    }
}

//! Estimated times, which choose between ways and enforce the limits. They never affect a list.

use crate::field::{Cost, FieldDecoder};
use hensel_approximant::basis_cost;
use hensel_arith::overhead;
use hensel_code::plan::Estimate;
use hensel_code::{CandidateReach, Code, Reach};
use hensel_dense::{product_bytes, product_cost};

/// The time to look over one explicitly listed point before each use, in kernel calls.
const LISTED_CALLS: f64 = 2.5;
/// Berlekamp–Massey's products for each syndrome and error: one for the discrepancy, and two for the update.
const RECURRENCE_PRODUCTS: f64 = 3.0;
/// Products for each element of a batched inversion.
const INVERSION_PRODUCTS: f64 = 3.0;
/// No larger table of inverses is built for Newton's scheme.
const MAX_TABLE_BYTES: usize = 16 << 20;
/// The work on one level of a product tree, as a share of one long product.
const LEVEL_SHARE: f64 = 1.0 / 3.0;
/// Copies of the word that are held at once, apart from a tree.
const WORD_COPIES: f64 = 8.0;
/// Bytes of positions that are held for each symbol.
const INDEX_BYTES: f64 = 100.0;
/// The last word's errors are tried only if a hit takes at most this share of the usual time.
const MAX_REPEAT_SHARE: f64 = 0.7;

/// One word, which is charged for one list decode over the field, and a fit for each entry.
pub(crate) fn lift_estimate(
    code: &Code,
    field_decoder: &dyn FieldDecoder,
    reach: &Reach,
    radius: usize,
) -> Estimate {
    let ops = code.ops();
    let n = code.length();
    let k = code.dimension();
    let Cost { estimate, entries } = match radius > reach.unique() {
        true => field_decoder.cost(reach, radius),
        false => Cost {
            estimate: Estimate::default(),
            entries: 1,
        },
    };
    let locating = locating_nanos(code, (2 * radius * reach.fold()).min(n - k));
    // Points that are not powers of γ keep a tree, with a copy on each level.
    let levels = code.domain().ratio().map_or(n.ilog2(), |_| 0);
    let words = n as f64 * ((WORD_COPIES + f64::from(levels)) * ops.width() as f64 + INDEX_BYTES);
    let answers = entries as f64 * (k * ops.width() + size_of::<usize>() * radius) as f64;
    estimate
        + Estimate {
            nanos: locating + entries as f64 * planned_fit_nanos(code),
            bytes: words + answers + product_bytes(ops, k),
        }
}

/// List recovery, which is charged for one interpolation over the field, and for each entry a fit
/// and a pass over all candidates.
pub(crate) fn recovery_estimate(
    code: &Code,
    field_decoder: &dyn FieldDecoder,
    reach: &CandidateReach,
    score: usize,
) -> Estimate {
    let Cost { estimate, entries } = field_decoder.recovery_cost(reach, score);
    let (ops, entries) = (code.ops(), entries as f64);
    let symbols = reach.candidates() as f64 * code.fold() as f64;
    let answer = code.dimension() * ops.width() + size_of::<usize>() * code.blocks();
    estimate
        + lift_estimate(code, field_decoder, reach.of_blocks(), 0)
        + Estimate {
            nanos: entries * (planned_fit_nanos(code) + symbols * overhead::LIFT_STEP),
            bytes: symbols * (WORD_COPIES * ops.width() as f64 + INDEX_BYTES)
                + entries * answer as f64,
        }
}

/// The shortcuts that pay on a code.
#[derive(Clone, Copy)]
pub(crate) struct Payoffs {
    /// Decoding a group of words side by side.
    pub(crate) side_by_side: bool,
    /// Trying the last word's errors on a single word, and on those of a group.
    pub(crate) repeats: bool,
    pub(crate) repeats_in_groups: bool,
}

impl Payoffs {
    pub(crate) fn new(code: &Code) -> Self {
        let newton = newton_fit_nanos(code);
        let fit = newton
            .min(compared_fit_nanos(code))
            .min(planned_fit_nanos(code));
        let single = locating_nanos(code, code.parity()) + fit;
        let grouped = side_by_side_locating_nanos(code) + newton;
        let repeated = interpolation_nanos(code) + comparison_nanos(code);
        Self {
            side_by_side: grouped < single,
            repeats: repeated < MAX_REPEAT_SHARE * single,
            repeats_in_groups: repeated < MAX_REPEAT_SHARE * single.min(grouped),
        }
    }
}

/// What Newton's table is good for.
#[derive(Clone, Copy)]
pub(crate) struct TablePayoff {
    /// The number of fits after which the table has repaid its cost.
    pub(crate) break_even: usize,
    /// Whether its scheme should go on past k points, in place of an evaluation.
    pub(crate) compares: bool,
}

impl TablePayoff {
    pub(crate) fn new(code: &Code) -> Option<Self> {
        let ops = code.ops();
        let entries = code.length().saturating_pow(2);
        if code.fold() > 1 || entries.saturating_mul(ops.width()) > MAX_TABLE_BYTES {
            return None;
        }
        let (whole, compared) = (newton_fit_nanos(code), compared_fit_nanos(code));
        let saving = planned_fit_nanos(code) - whole.min(compared);
        let table = INVERSION_PRODUCTS * entries as f64 * ops.costs().pointwise;
        (saving > 0.0).then(|| Self {
            break_even: (table / saving) as usize,
            compares: whole <= compared,
        })
    }
}

/// A fit that first makes its plan. Over a field it is known to agree, and is not compared.
fn planned_fit_nanos(code: &Code) -> f64 {
    let ops = code.ops();
    let costs = ops.costs();
    let k = code.dimension();
    let by_roots = k as f64 * (costs.call + costs.scaled * k as f64 / 2.0);
    let by_tree = LEVEL_SHARE * f64::from(k.ilog2() + 1) * product_cost(ops, k, k);
    let points = k as f64 * (overhead::LIFT_STEP + INVERSION_PRODUCTS * costs.pointwise);
    let plan = overhead::LIFT_STAGE
        + points
        + by_roots.min(by_tree)
        + evaluation_nanos(code, code.dimension())
        + costs.inverse;
    let comparison = if code.ring().is_field() {
        0.0
    } else {
        comparison_nanos(code)
    };
    plan + interpolation_nanos(code) + comparison
}

/// A fit from Newton's table, of a word that has as many errors as unique decoding allows.
fn newton_fit_nanos(code: &Code) -> f64 {
    let compared = match code.ring().is_field() {
        true => code.dimension(),
        false => code.length() - code.parity() / 2,
    };
    code.dimension() as f64 * compared as f64 * newton_product_nanos(code)
}

/// A fit over a ring whose polynomial comes from the table, and is then evaluated.
fn compared_fit_nanos(code: &Code) -> f64 {
    if code.ring().is_field() {
        return f64::INFINITY;
    }
    let (costs, k) = (code.ops().costs(), code.dimension() as f64);
    let each = newton_product_nanos(code) + costs.scaled;
    k * (costs.call + each * k / 2.0) + comparison_nanos(code)
}

fn newton_product_nanos(code: &Code) -> f64 {
    let ops = code.ops();
    ops.costs().pointwise + overhead::NEWTON_ELEMENT + overhead::NEWTON_BYTE * ops.width() as f64
}

/// The time to go from k terms to the values at `points` points, or back.
fn evaluation_nanos(code: &Code, points: usize) -> f64 {
    let domain = code.domain();
    let calls = domain.ratio().map_or(LISTED_CALLS, |_| 0.0);
    domain.evaluation_nanos(code.dimension(), points)
        + points as f64 * calls * code.ops().costs().call
}

fn interpolation_nanos(code: &Code) -> f64 {
    let k = code.dimension();
    overhead::LIFT_STAGE + evaluation_nanos(code, code.dimension()) + product_cost(code.ops(), k, k)
}

fn comparison_nanos(code: &Code) -> f64 {
    overhead::LIFT_STAGE + evaluation_nanos(code, code.length())
}

/// Unique decoding of one word mod p: its syndromes, a recurrence of the first `syndromes`, and its roots.
fn locating_nanos(code: &Code, syndromes: usize) -> f64 {
    let field = code.ops().field();
    let domain = code.residue_code().domain();
    let steps = syndromes as f64 * (overhead::LIFT_STEP + field.costs().inverse);
    overhead::LIFT_STAGE
        + domain.evaluation_nanos(code.parity(), code.length())
        + steps
        + basis_cost(field, 2, syndromes)
        + domain.evaluation_nanos(syndromes / 2 + 1, code.length())
}

/// The same for one word of a group.
fn side_by_side_locating_nanos(code: &Code) -> f64 {
    let costs = code.ops().field().costs();
    let syndromes = code.parity() as f64;
    let errors = syndromes / 2.0;
    let sums = (syndromes + errors) * code.length() as f64 * costs.scaled;
    sums + RECURRENCE_PRODUCTS * syndromes * errors * (costs.pointwise + overhead::LANE_PRODUCT)
}

//! Finding the challenges of a line, one base-p digit at a time.
//!
//! Subtract codewords from u and v, so that both vanish at k symbols of the blocks S that are still
//! in question, and let p^j be the greatest power that divides both on S. If u + r·v is close to a
//! codeword on S, p^j divides that codeword too. So digit j of u + r·v is close over the residue
//! field, and it depends only on the lowest digit r₀ of r. Each member of its list leaves a set S′,
//! on which the search goes on with the line (u + r₀·v) + r′·(p·v). Each step shrinks S or raises the
//! valuation of v.

use crate::decoder::Decoder;
use hensel_arith::{Buf, Span, overhead};
use hensel_code::plan::{Estimate, Positions, Received, Settings};
use hensel_code::{Code, Error, List, Vector, Word};
use hensel_dense::product_cost;
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;

/// The digits r₀ whose words are decoded as one batch.
const BATCH: usize = 256;
/// Products as long as the word that it takes to subtract two codewords from u and v.
const REDUCTION_PRODUCTS: f64 = 12.0;
/// The memory of a pending branch or of a coset, apart from its elements and positions.
const RECORD_BYTES: usize = 128;

/// A decoder with the same algorithm and limits that does not report its progress.
pub(super) fn quiet_decoder(
    settings: &Settings,
    code: &Code,
    radius: usize,
) -> Result<Decoder, Error> {
    let builder = Decoder::builder(code).algorithm(settings.algorithm);
    builder.limits(settings.limits).radius(radius).build()
}

/// The word that has these symbols on `blocks`, and erasures elsewhere.
pub(super) fn word_on(code: &Code, symbols: Buf, blocks: &Positions) -> Result<Word, Error> {
    let erased = blocks.complement(code.blocks()).symbols(code.fold());
    Word::with_erasures(Vector::wrap(code.ring(), symbols), &erased)
}

/// The challenges `center` + p^`digits`·R, which may be close only through these blocks.
struct Branch {
    center: Buf,
    digits: u32,
    blocks: Positions,
}

pub(super) struct Search<'a> {
    settings: &'a Settings,
    /// For the code mod p.
    field_decoder: Decoder,
    /// q, the size of the residue field.
    order: usize,
    /// The least number of blocks on which a close word agrees with its codeword.
    agreement: usize,
    /// The estimated cost of the work so far.
    spent: Estimate,
    pending: Vec<Branch>,
    cosets: Vec<(Buf, u32)>,
}

impl<'a> Search<'a> {
    /// Refuses a residue field that the limits do not let it run through once.
    pub(super) fn new(
        settings: &'a Settings,
        alive: &Positions,
        radius: usize,
    ) -> Result<Self, Error> {
        let code = settings.code.residue_code();
        let search = Self {
            settings,
            field_decoder: quiet_decoder(settings, code, radius)?,
            order: usize::try_from(code.ops().group_order() + 1u8).unwrap_or(usize::MAX),
            agreement: alive.len() - radius,
            spent: Estimate::default(),
            pending: Vec::new(),
            cosets: Vec::new(),
        };
        let mut sweep = search.decode_cost(alive)?;
        let size = code.ops().size();
        sweep.nanos *= (size.log2_prime() * size.degree() as f64).exp2();
        let job = format!(
            "trying every element of the residue field {:#}",
            code.ring()
        );
        settings
            .limits
            .admit(&job, sweep)
            .map_err(advise_sampling)?;
        Ok(search)
    }

    /// Cosets, as centers with their precision, whose union is the set of the close challenges.
    pub(super) fn challenges(
        mut self,
        u: &Word,
        v: &Word,
        alive: &Positions,
    ) -> Result<Vec<(Buf, u32)>, Error> {
        let (code, ops) = (&self.settings.code, self.settings.code.ops());
        let (u, v) = (Received::new(code, u)?, Received::new(code, v)?);
        self.pending.push(Branch {
            center: ops.zero(),
            digits: 0,
            blocks: alive.clone(),
        });
        let mut most_pending = 1;
        while let Some(branch) = self.pending.pop() {
            self.spend(REDUCTION_PRODUCTS * product_cost(ops, code.length(), code.length()))?;
            let mut offset = u.symbols().to_buf();
            ops.add_scaled(&mut offset, &branch.center, v.symbols().0);
            let slope = ops.mul(&ops.prime_power(branch.digits), v.symbols().0);
            let [offset, slope] = without_codewords(code, [offset, slope], &branch.blocks);
            self.step(&offset, &slope, branch)?;
            most_pending = self.pending.len().max(most_pending);
            (self.settings)
                .report(1.0 - (self.pending.len() + 1) as f64 / (most_pending + 1) as f64);
        }
        Ok(self.cosets)
    }

    /// Settles a branch or splits it. Its words are `offset` + r′·`slope`, for all r′ of the ring.
    fn step(&mut self, offset: &Buf, slope: &Buf, branch: Branch) -> Result<(), Error> {
        let ops = self.settings.code.ops();
        let slope_place = ops.valuation(slope);
        let place = ops.valuation(offset).min(slope_place);
        if place == ops.size().precision() {
            self.cosets.push((branch.center, branch.digits));
            return Ok(());
        }
        if branch.blocks.len() == self.agreement {
            self.solve(offset, slope, branch);
            return Ok(());
        }
        let (field, code) = (ops.field(), self.settings.code.residue_code());
        let (offset, slope) = (ops.digit(offset, place), ops.digit(slope, place));
        // If the slope has no such digit, all r′ give one word, and no digit of r′ is chosen yet.
        let is_chosen = place == slope_place;
        let count = if is_chosen { self.order } else { 1 };
        self.spend(count as f64 * self.decode_cost(&branch.blocks)?.nanos)?;
        for start in (0..count).step_by(BATCH) {
            let digits = field.from_digits(start as u128..count.min(start + BATCH) as u128);
            let word = |digit: Span<'_>| {
                let mut symbols = offset.clone();
                field.add_scaled(&mut symbols, digit, &slope);
                word_on(code, symbols, &branch.blocks)
            };
            let words = digits
                .span()
                .iter()
                .map(word)
                .collect::<Result<Vec<_>, _>>()?;
            let radius = branch.blocks.len() - self.agreement;
            let lists = (self.field_decoder.plan()).decode_batch_within(&words, radius.into());
            for (digit, list) in digits.span().iter().zip(lists) {
                self.branch_on(&branch, is_chosen.then_some(digit), &list?);
            }
            self.spend(0.0)?;
        }
        Ok(())
    }

    /// Adds a branch for each entry of the list that a next digit of the challenge gives.
    fn branch_on(&mut self, branch: &Branch, digit: Option<Span<'_>>, list: &List) {
        let ops = self.settings.code.ops();
        for entry in list {
            let mut center = branch.center.clone();
            if let Some(digit) = digit {
                let lifted = ops.field().convert(ops, digit);
                ops.add_scaled(&mut center, &ops.prime_power(branch.digits), &lifted);
            }
            self.pending.push(Branch {
                center,
                digits: branch.digits + u32::from(digit.is_some()),
                blocks: branch.blocks.difference(&entry.errors().to_vec().into()),
            });
        }
    }

    /// Settles a branch that has no block to spare, where `offset` + r′·`slope` must be zero.
    fn solve(&mut self, offset: &Buf, slope: &Buf, mut branch: Branch) {
        let ops = self.settings.code.ops();
        let place = ops.valuation(slope);
        if ops.valuation(offset) < place {
            return;
        }
        let pivot = ops.digit(slope, place).span().leading_zeros();
        let unit = ops.inverse(&ops.shift_down(slope.at(pivot), place));
        let quotient = ops.shift_down(offset.at(pivot), place);
        let root = ops.neg(&ops.mul(&unit.expect("its lowest digit is not zero"), &quotient));
        if ops.add(offset, &ops.mul(&root, slope)).is_zero() {
            ops.add_scaled(&mut branch.center, &ops.prime_power(branch.digits), &root);
            let digits = branch.digits + ops.size().precision() - place;
            self.cosets.push((branch.center, digits));
        }
    }

    /// The cost of forming and decoding one word over the field.
    fn decode_cost(&self, blocks: &Positions) -> Result<Estimate, Error> {
        let (plan, radius) = (self.field_decoder.plan(), blocks.len() - self.agreement);
        let mut cost = plan
            .admit(&plan.code().reach_on(blocks.len())?, radius.into())?
            .estimate;
        cost.nanos += overhead::LIFT_STAGE;
        Ok(cost)
    }

    /// Counts work before it is done, and refuses once that or the memory passes the limits.
    fn spend(&mut self, nanos: f64) -> Result<(), Error> {
        checkpoint();
        let code = &self.settings.code;
        let record = RECORD_BYTES + code.ops().width();
        let branch = record + code.blocks() * size_of::<usize>();
        self.spent.nanos += nanos;
        self.spent.bytes = (self.pending.len() * branch + 2 * self.cosets.len() * record) as f64;
        let admitted = (self.settings.limits).admit("the search of this line so far", self.spent);
        admitted.map_err(advise_sampling)
    }
}

fn advise_sampling(error: Error) -> Error {
    let advice = "a sample of the challenges (sample) estimates the share of the close ones";
    Error::too_costly(format!("{error}; {advice}"), None)
}

/// Each word minus the codeword through its first k symbols on `blocks`, with zeros elsewhere.
fn without_codewords(code: &Code, words: [Buf; 2], blocks: &Positions) -> [Buf; 2] {
    let (ops, domain) = (code.ops(), code.domain());
    let positions = blocks.symbols(code.fold());
    let (first, others) = positions.split_at(code.dimension());
    let points = domain
        .subset(first.to_vec())
        .expect("points are distinct mod p");
    words.map(|word| {
        let at = |positions: &[usize]| word.span().gather(positions.iter().copied());
        let polynomial = domain.interpolate(&points, at(first).span());
        let gaps = ops.sub(&at(others), &domain.evaluate_on(polynomial.span(), others));
        let mut reduced = ops.zeros(code.length());
        reduced
            .span_mut()
            .scatter(others.iter().copied(), gaps.span());
        reduced
    })
}

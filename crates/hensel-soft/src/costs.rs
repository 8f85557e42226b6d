//! The cost of each symbol at each position, whichever form the soft values had.

use crate::alphabet::Alphabet;
use crate::word::{Form, SoftWord};
use hensel_code::{Code, Error};
use std::cell::OnceCell;

/// The low bits that are cleared in a relative cost, which leaves it the precision of an `f32`.
/// They have room for an index, so that one integer sort ranks the costs.
const SPARE_BITS: u32 = 29;
/// No positive relative cost is less, so that squares and quotients of costs stay in range.
const LEAST_COST: f64 = 1e-120;

/// What one entry of a table of costs is the cost of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// Flipping one bit. A position has this many bits.
    Bit(usize),
    /// Choosing one symbol. A position has this many symbols.
    Choice(usize),
    /// Changing a position to any other symbol.
    Position,
}

/// One word, checked against its code.
pub(crate) struct Costs {
    pub(crate) alphabet: Alphabet,
    pub(crate) unit: Unit,
    /// The hard decisions, as a block of bytes.
    pub(crate) hard: Vec<u8>,
    /// In the user's units.
    exact: Vec<f64>,
    /// Divided by the largest and rounded, so that they do not depend on the user's scale. Every
    /// decision of the search reads these.
    pub(crate) relative: Vec<f64>,
    doubts: OnceCell<Vec<(f64, usize)>>,
}

impl Costs {
    pub(crate) fn new(code: &Code, alphabet: Alphabet, word: SoftWord<'_>) -> Result<Self, Error> {
        let unit = check(code, alphabet, word)?;
        let mut exact = word.values.to_vec();
        let mut hard = vec![0; code.length() * alphabet.width];
        match (word.form, unit) {
            (Form::Reliability(given), _) => {
                if let Some(at) = exact.iter().position(|&value| value < 0.0) {
                    return Err(Error::InvalidInput(format!(
                        "value {at} of reliability is {}, but none may be negative; write 0 for a symbol that is unknown",
                        exact[at]
                    )));
                }
                hard = given.symbols().to_bytes();
                given.erasures().iter().for_each(|&at| exact[at] = 0.0);
            }
            (_, Unit::Bit(bits)) => {
                (word.values).decide(code.ops().isa(), alphabet, bits, &mut hard)
            }
            _ => {
                let rows = exact.chunks_mut(unit.per_position());
                for (row, symbol) in rows.zip(hard.chunks_mut(alphabet.width)) {
                    let best = largest(row);
                    alphabet.write(row.iter().take_while(|&&s| s < best).count(), symbol);
                    row.iter_mut().for_each(|score| *score = best - *score);
                }
            }
        }
        exact.iter_mut().for_each(|cost| *cost = cost.abs());
        let top = largest(&exact).max(f64::from_bits(1));
        if !top.is_finite() {
            return Err(too_large());
        }
        let relative = exact.iter().map(|&cost| {
            let bits = (cost / top).max(LEAST_COST).to_bits() + (1 << (SPARE_BITS - 1));
            let rounded = f64::from_bits(bits >> SPARE_BITS << SPARE_BITS);
            if cost == 0.0 { 0.0 } else { rounded }
        });
        Ok(Self {
            alphabet,
            unit,
            hard,
            relative: relative.collect(),
            exact,
            doubts: OnceCell::new(),
        })
    }

    /// n.
    pub(crate) fn length(&self) -> usize {
        self.hard.len() / self.alphabet.width
    }

    /// The hard decision at a position.
    pub(crate) fn symbol(&self, position: usize) -> &[u8] {
        &self.hard[position * self.alphabet.width..][..self.alphabet.width]
    }

    /// The relative costs of a position's units.
    pub(crate) fn row(&self, position: usize) -> &[f64] {
        self.row_in(&self.relative, position)
    }

    fn row_in<'a>(&self, table: &'a [f64], position: usize) -> &'a [f64] {
        let count = self.unit.per_position();
        &table[position * count..][..count]
    }

    /// The positions at which a block differs from the hard decisions.
    pub(crate) fn errors(&self, block: &[u8]) -> Vec<usize> {
        let mut errors = Vec::new();
        for (at, (ours, theirs)) in self.hard.iter().zip(block).enumerate() {
            if ours != theirs && errors.last() != Some(&(at / self.alphabet.width)) {
                errors.push(at / self.alphabet.width);
            }
        }
        errors
    }

    /// The relative cost of a block.
    pub(crate) fn of(&self, block: &[u8]) -> f64 {
        self.total_in(&self.relative, block)
    }

    /// The cost of a block in the user's units.
    pub(crate) fn exactly(&self, block: &[u8]) -> Result<f64, Error> {
        let cost = self.total_in(&self.exact, block);
        cost.is_finite().then_some(cost).ok_or_else(too_large)
    }

    fn total_in(&self, table: &[f64], block: &[u8]) -> f64 {
        let width = self.alphabet.width;
        let cost = |position: usize| {
            let (row, symbol) = (self.row_in(table, position), &block[position * width..]);
            match self.unit {
                Unit::Position => row[0],
                Unit::Choice(_) => row[self.alphabet.number(&symbol[..width])],
                Unit::Bit(bits) => (8 * width - bits..).zip(row).fold(0.0, |sum, (at, cost)| {
                    let changes = symbol[at / 8] ^ self.hard[position * width + at / 8];
                    sum + cost * f64::from(changes << (at % 8) >> 7)
                }),
            }
        };
        let errors = self.errors(block).into_iter();
        errors.fold(0.0, |sum, position| sum + cost(position))
    }

    /// The unit that gives a position its second choice, and its cost.
    fn second_in(&self, table: &[f64], position: usize) -> (usize, f64) {
        let first = match self.unit {
            Unit::Choice(_) => self.alphabet.number(self.symbol(position)),
            _ => usize::MAX,
        };
        let mut second = (0, f64::INFINITY);
        for (index, &cost) in self.row_in(table, position).iter().enumerate() {
            if cost < second.1 && index != first {
                second = (index, cost);
            }
        }
        second
    }

    /// The unit of a position that gives it its second choice.
    pub(crate) fn second_choice(&self, position: usize) -> usize {
        self.second_in(&self.relative, position).0
    }

    /// Applies unit `index` of a position to its `symbol`: flips that bit, or makes that choice.
    pub(crate) fn change(&self, index: usize, symbol: &mut [u8]) {
        match self.unit {
            Unit::Bit(bits) => {
                let (byte, mask) = self.alphabet.locate_bit(bits, index);
                symbol[byte] ^= mask;
            }
            Unit::Choice(_) => self.alphabet.write(index, symbol),
            Unit::Position => {}
        }
    }

    /// Every position after the relative cost of its second choice, the most doubtful first.
    pub(crate) fn doubts(&self) -> &[(f64, usize)] {
        self.doubts.get_or_init(|| {
            let second = |position| self.second_in(&self.relative, position).1;
            let seconds = Vec::from_iter((0..self.length()).map(second));
            ranked(&seconds).map(|at| (seconds[at], at)).collect()
        })
    }

    /// Whether every symbol costs nothing at this position.
    pub(crate) fn is_unknown(&self, position: usize) -> bool {
        self.row(position).iter().all(|&cost| cost == 0.0)
    }

    /// Whether no other codeword can cost less than this one. Any other differs from it at
    /// `distance` positions, and pays at least for the second choice wherever this one pays nothing.
    pub(crate) fn is_proved(&self, codeword: &[u8], distance: usize) -> bool {
        let errors = self.errors(codeword);
        let others = (self.doubts().iter()).filter(|(_, at)| errors.binary_search(at).is_err());
        let cheapest = others.take(distance.saturating_sub(errors.len()));
        let bound: f64 = (cheapest.map(|&(_, at)| self.second_in(&self.exact, at).1)).sum();
        // Sums that are equal on paper may differ by their rounding.
        self.total_in(&self.exact, codeword) <= bound * (1.0 + 1e-14)
    }
}

impl Unit {
    fn per_position(self) -> usize {
        match self {
            Self::Bit(count) | Self::Choice(count) => count,
            Self::Position => 1,
        }
    }
}

/// The indices of relative costs, cheapest first. Equal costs keep their order.
pub(crate) fn ranked(costs: &[f64]) -> impl ExactSizeIterator<Item = usize> + use<> {
    let mut keys = Vec::from_iter(costs.iter().zip(0..).map(|(cost, at)| cost.to_bits() | at));
    keys.sort_unstable();
    (keys.into_iter()).map(|key| (key & ((1 << SPARE_BITS) - 1)) as usize)
}

/// The median of the positive costs, or 1 if there are none. Unlike a mean, it is not moved by a few
/// huge values, such as those that mark known bits.
pub(crate) fn typical(costs: impl Iterator<Item = f64>) -> f64 {
    let mut keys = Vec::from_iter(costs.filter(|&cost| cost > 0.0).map(f64::to_bits));
    match keys.len() {
        0 => 1.0,
        count => f64::from_bits(*keys.select_nth_unstable(count / 2).1),
    }
}

fn largest(values: &[f64]) -> f64 {
    let larger = |top: f64, &value: &f64| if value > top { value } else { top };
    let (eights, rest) = values.as_chunks::<8>();
    let tops = eights.iter().fold([f64::MIN; 8], |tops, eight| {
        std::array::from_fn(|lane| larger(tops[lane], &eight[lane]))
    });
    tops.iter().chain(rest).fold(f64::MIN, larger)
}

fn too_large() -> Error {
    Error::InvalidInput(
        "the soft values are so large that their cost overflows; divide them all by one constant"
            .into(),
    )
}

/// Refuses values that are not finite or do not fit the code, and says what each is the cost of.
#[inline]
pub(crate) fn check(code: &Code, alphabet: Alphabet, word: SoftWord<'_>) -> Result<Unit, Error> {
    let (ring, n, given) = (code.ring(), code.length(), word.values.len());
    let invalid = |message: String| Err(Error::InvalidInput(message));
    let (name, unit) = match (word.form, alphabet.bits, alphabet.size) {
        (Form::Llr, Some(bits), _) => ("llr", Unit::Bit(bits)),
        (Form::Llr, None, _) => {
            return invalid(format!(
                "llr needs a field GF(2^m), not {ring}; give scores or reliability instead"
            ));
        }
        (Form::Scores, _, Some(size)) => ("scores", Unit::Choice(size)),
        (Form::Scores, _, None) => {
            return invalid(format!(
                "{ring} has too many elements for a row of scores; give reliability instead"
            ));
        }
        (Form::Reliability(hard), ..) => {
            code.surviving_blocks([hard])?;
            ("reliability", Unit::Position)
        }
    };
    let each = unit.per_position();
    if n.checked_mul(each) != Some(given) {
        let wanted = n as u128 * each as u128;
        return invalid(format!(
            "{name} has {given} values, but this code needs {wanted}: {each} for each of its {n} symbols"
        ));
    }
    if given >> SPARE_BITS > 0 {
        return invalid(format!(
            "{name} has {given} values, but one word may have fewer than 2^{SPARE_BITS}; give reliability instead"
        ));
    }
    word.values.check_finite(code.ops().isa(), name)?;
    Ok(unit)
}

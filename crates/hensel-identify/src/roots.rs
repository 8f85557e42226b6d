//! The roots of a cyclic code, and counting a word's errors without planning a decoder.

use crate::field::Field;
use crate::work::Work;
use hensel_arith::Buf;
use hensel_arith::overhead;
use hensel_dense::matrix_product;
use hensel_lift::key_equation::lanes::recurrences;

/// The most syndromes that the side-by-side Berlekamp–Massey takes.
const MAX_SYNDROMES: usize = 254;

/// The `count` powers of γ = g^stride from γ^first on.
#[derive(Clone, Copy)]
pub struct Roots<'a> {
    pub field: &'a Field,
    pub stride: usize,
    pub first: usize,
    pub count: usize,
}

impl Roots<'_> {
    /// The order of γ, which is the greatest length of a word.
    pub fn period(&self) -> usize {
        self.field.order_of(self.stride)
    }

    /// The number of errors in each word, if that is within the unique radius. No word is longer
    /// than the period. Roots past [`MAX_SYNDROMES`] are not used.
    pub fn errors(&self, words: &[Vec<u16>], work: &Work<'_>) -> Vec<Option<usize>> {
        let field = self.field;
        let lengths = Vec::from_iter(words.iter().map(Vec::len));
        let Some(&longest) = lengths.iter().max() else {
            return Vec::new();
        };
        // Row p has the coefficient of X^p of each word.
        let mut coefficients = vec![0; longest * words.len()];
        for (lane, word) in words.iter().enumerate() {
            let column = coefficients[lane..].iter_mut().step_by(words.len());
            for (coefficient, &symbol) in column.zip(word.iter().rev()) {
                *coefficient = field.element(symbol);
            }
        }
        let count = self.count.min(MAX_SYNDROMES);
        let roots = (self.first..self.first + count).map(|power| power * self.stride);
        let (checks, shape) = (
            field.power_rows(roots, longest),
            [count, longest, words.len()],
        );
        let syndromes = matrix_product(
            field.ops(),
            checks.span(),
            field.pack(&coefficients).span(),
            shape,
        );
        let entries = (checks.len() + coefficients.len()) as f64;
        let products = count as f64 * field.ops().costs().scaled;
        work.spend(entries * (6.0 * overhead::SPECTRUM_TERM + products));
        Self::errors_from_syndromes(field, self.stride, &syndromes, &lengths, work)
    }

    /// The same for words of these `lengths`. `syndromes` has a row for each root, and a column for
    /// each word. Only γ = g^stride matters here, and not the first root.
    pub fn errors_from_syndromes(
        field: &Field,
        stride: usize,
        syndromes: &Buf,
        lengths: &[usize],
        work: &Work<'_>,
    ) -> Vec<Option<usize>> {
        let (ops, words) = (field.ops(), lengths.len());
        let count = (syndromes.len() / words).min(MAX_SYNDROMES);
        let (most, longest) = (count / 2, lengths.iter().copied().max().unwrap_or(0));
        work.spend(Self::solving_nanos(field, count, words, longest));
        let (connections, orders) = recurrences(ops, syndromes.slice(..count * words), words, most);
        // An error in the coefficient of X^p makes γ^−p a root of the connection polynomial.
        let steps = (0..=most).map(|power| power * (field.order - stride));
        let powers = field.power_rows(steps, longest);
        let mut values = ops.zeros(longest);
        let errors = |(word, order): (usize, u8)| {
            let order = Some(usize::from(order)).filter(|&order| order <= most)?;
            let terms = (0..order + 1).map(|power| power * words + word);
            let connection = connections.span().gather(terms);
            values.span_mut().clear();
            let rows = powers.slice(..(order + 1) * longest);
            ops.add_combination(values.span_mut(), connection.span(), rows);
            let bytes = values.slice(..lengths[word]).bytes();
            let zeros = match ops.width() {
                1 => zeros::<1>(bytes),
                _ => zeros::<2>(bytes),
            };
            (zeros == order).then_some(order)
        };
        Vec::from_iter(orders.into_iter().enumerate().map(errors))
    }

    /// The time to solve for the errors of `words` words of `length` symbols, from `count` syndromes each.
    pub fn solving_nanos(field: &Field, count: usize, words: usize, length: usize) -> f64 {
        let (costs, terms) = (field.ops().costs(), (count / 2 + 1) as f64);
        let row = costs.call + words as f64 * costs.pointwise;
        let root_search = 5.0 * costs.call + length as f64 * (terms + 8.0) * costs.scaled;
        let powers = terms * length as f64 * overhead::SPECTRUM_TERM;
        count as f64 * (2.5 * terms + 10.0) * row + words as f64 * root_search + powers
    }
}

/// The number of zeros among elements of `WIDTH` bytes.
fn zeros<const WIDTH: usize>(bytes: &[u8]) -> usize {
    let elements = bytes.as_chunks::<WIDTH>().0.iter();
    let count: u16 = elements
        .map(|&element| u16::from(element == [0; WIDTH]))
        .sum();
    count.into()
}

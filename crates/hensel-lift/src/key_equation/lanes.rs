//! Locating the errors of many short words at once, with one word in each lane.
//!
//! Everything is stored in rows that have one element for each word. The iteration takes no inverse
//! and no branch, so all words go through the same row operations.

use super::mask::Mask;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Code;

/// For each word, its wrong positions if there are at most `most`. That is below half the
/// distance. `symbols` has a row for each `alive` position of a code over a field.
pub fn locate(code: &Code, symbols: Span<'_>, alive: &[usize], most: usize) -> Vec<Option<Mask>> {
    let domain = code.domain();
    let field = code.ops();
    let words = symbols.len() / alive.len();
    let points = domain.points().gather(alive.iter().copied());
    let mut weights = match alive.len() == code.length() {
        true => code.all_points().weights.clone(),
        false => {
            domain
                .subset(alive.to_vec())
                .expect("distinct points")
                .weights
        }
    };
    let mut syndromes = field.zeros((alive.len() - code.dimension()) * words);
    for row in syndromes.span_mut().chunks(words) {
        field.add_combination(row, weights.span(), symbols);
        weights = field.mul(&points, &weights);
    }
    if syndromes.is_zero() {
        return vec![Some(Mask::default()); words];
    }

    let (connections, lengths) = recurrences(field, syndromes.span(), words, most);
    let mut roots = vec![Mask::default(); words];
    let mut values = field.zeros(words);
    for (point, position) in points.span().iter().zip(alive) {
        // The locator is the connection polynomial reversed at its own length. Reversed at `most`, it
        // has the same roots apart from zero.
        if point.is_zero() {
            let last = |word: usize| usize::from(lengths[word]).min(most) * words + word;
            values
                .span_mut()
                .pick(connections.span(), (0..words).map(last));
        } else {
            let powers = field.powers(point, most + 1).span().reversed();
            values.span_mut().clear();
            field.add_combination(values.span_mut(), powers.span(), connections.span());
        }
        values
            .span()
            .for_each_zero(|word, is_zero| roots[word].insert_if(*position, is_zero));
    }
    // With as many distinct roots as its degree, the syndromes are those of errors at the roots.
    let accept = |(roots, length): (Mask, u8)| {
        (usize::from(length) <= most && roots.len() == length.into()).then_some(roots)
    };
    roots.into_iter().zip(lengths).map(accept).collect()
}

/// For each word, a multiple of the connection polynomial of its shortest recurrence, and the length
/// of that. If the length is above `most`, neither is exact.
pub fn recurrences(
    field: &Arithmetic,
    syndromes: Span<'_>,
    words: usize,
    most: usize,
) -> (Buf, Vec<u8>) {
    let row = |index: usize| index * words..(index + 1) * words;
    // The discrepancy and the polynomial from before the length last grew.
    let mut scale = field.repeat(&field.one(), words);
    let mut earlier = scale.span().resized((most + 1) * words);
    let mut current = earlier.clone();
    let mut lengths = vec![0u8; words];
    let mut grows = vec![0u8; words * field.width()];
    for step in 0..syndromes.len() / words {
        let mut discrepancy = field.zeros(words);
        for power in 0..=most.min(step) {
            field.add_products(
                &mut discrepancy,
                current.slice(row(power)),
                syndromes.slice(row(step - power)),
            );
        }
        discrepancy.span().for_each_zero(|word, is_zero| {
            let length = &mut lengths[word];
            let width = field.width();
            let longer = !is_zero & (2 * usize::from(*length) <= step);
            *length = std::hint::select_unpredictable(
                longer,
                (step as u8 + 1).wrapping_sub(*length),
                *length,
            );
            match &mut grows[word * width..][..width] {
                [byte] => *byte = u8::from(longer).wrapping_neg(),
                bytes => bytes.fill(u8::from(longer).wrapping_neg()),
            }
        });
        earlier.span_mut().shift_up(words);
        let negative = field.neg(&discrepancy);
        let mut next = field.zeros(current.len());
        for power in (0..=most.min(step + 1)).map(row) {
            field.add_products(
                next.slice_mut(power.clone()),
                &scale,
                current.slice(power.clone()),
            );
            field.add_products(
                next.slice_mut(power.clone()),
                &negative,
                earlier.slice(power),
            );
        }
        blend(field, &mut earlier, &current, &grows);
        blend(field, &mut scale, &discrepancy, &grows);
        current = next;
    }
    (current, lengths)
}

/// In each row, takes the bytes of `source` where the mask is set.
fn blend(field: &Arithmetic, rows: &mut Buf, source: &Buf, mask: &[u8]) {
    let rows = rows.bytes_mut().chunks_mut(mask.len());
    field.isa().vectorize(
        #[inline(always)]
        || {
            for (row, source) in rows.zip(source.span().bytes().chunks(mask.len())) {
                for ((byte, source), mask) in row.iter_mut().zip(source).zip(mask) {
                    *byte ^= (*byte ^ source) & mask;
                }
            }
        },
    );
}

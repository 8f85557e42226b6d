//! Decoders that try every choice of positions.

use hensel_arith::{Buf, Span};
use hensel_code::plan::{
    Coefficients, Estimate, Evidence, Positions, Progress, Received, Strategy, Syndromes,
};
use hensel_code::{Code, Entry, Error, JointEntry, JointList, List, Reach, Word};

/// Every set of `count` of the members.
pub fn choices(members: &[usize], count: usize) -> Vec<Positions> {
    let Some(fewer) = count.checked_sub(1) else {
        return vec![Positions::default()];
    };
    let ending_at = |last: usize| {
        let end = Positions::from(vec![members[last]]);
        let starts = choices(&members[..last], fewer).into_iter();
        starts.map(move |start| start.union(&end))
    };
    (fewer..members.len()).flat_map(ending_at).collect()
}

/// The polynomials through each choice of enough blocks, if they are within the radius together.
fn close_tuples(
    code: &Code,
    values: &[Span<'_>],
    alive: &Positions,
    radius: usize,
) -> Vec<(Vec<Buf>, Positions)> {
    let domain = code.domain();
    let needed = code.dimension().div_ceil(code.fold());
    let through = |blocks: Positions| {
        let base = blocks.symbols(code.fold()).first(code.dimension());
        let subset = domain.subset(base.to_vec()).unwrap();
        let mut errors = Positions::default();
        let fit = |word: &Span<'_>| {
            let polynomial = domain.interpolate(&subset, word.gather(base.iter().copied()).span());
            let codeword = domain.evaluate(polynomial.span(), code.length());
            errors = errors.union(&alive.difference(&code.agreeing_blocks(codeword.span(), *word)));
            (errors.len() <= radius).then_some(polynomial)
        };
        Some((values.iter().map(fit).collect::<Option<_>>()?, errors))
    };
    let pool = alive.first(radius + needed);
    choices(&pool, needed)
        .into_iter()
        .filter_map(through)
        .collect()
}

/// The joint list, by interpolation through every choice of ⌈k/m⌉ blocks.
pub fn joint_list(code: &Code, words: &[Word], radius: usize) -> JointList {
    let alive = code.surviving_blocks(words).unwrap();
    let received = Vec::from_iter(words.iter().map(|word| Received::new(code, word).unwrap()));
    let values = Vec::from_iter(received.iter().map(|word| word.symbols().0));
    let entry = |(polynomials, errors): (Vec<Buf>, Positions)| {
        let message = |polynomial| {
            code.entry(Coefficients(polynomial), errors.clone())
                .into_message()
        };
        JointEntry::new(polynomials.into_iter().map(message).collect(), errors)
    };
    let entries = close_tuples(code, &values, &alive, radius)
        .into_iter()
        .map(entry);
    JointList::new(radius, joint_chance(code, words, radius), entries.collect())
}

/// The chance, from the syndromes of every word, taken one at a time.
pub fn joint_chance(code: &Code, words: &[Word], radius: usize) -> f64 {
    let alive = code.surviving_blocks(words).unwrap();
    let mut evidence = Evidence::new(code);
    for word in words {
        let word = Received::new(code, word).unwrap();
        evidence.add(vec![Syndromes::new(code, word.symbols(), &alive).0]);
    }
    evidence.chance(&code.reach_on(alive.len()).unwrap(), words.len(), radius)
}

/// The same as a decoder of one word, with the nanoseconds that it claims to take.
pub struct Interpolating(pub Code, pub f64);

impl Strategy for Interpolating {
    fn estimate(&self, _: &Reach, _: usize) -> Estimate {
        Estimate {
            nanos: self.1,
            bytes: 0.0,
        }
    }

    fn decode(&self, word: &Received<'_>, radius: usize, _: Progress<'_>) -> Result<List, Error> {
        assert!(radius <= word.reach().max());
        let tuples = close_tuples(&self.0, &[word.symbols().0], word.alive(), radius).into_iter();
        let entry = |(mut tuple, errors): (Vec<Buf>, _)| {
            self.0.entry(Coefficients(tuple.remove(0)), errors)
        };
        Ok(List::new(radius, tuples.map(entry).collect()))
    }
}

/// The list of a word a little past the unique radius. Erasing enough of an entry's errors, or all
/// of them, brings it within the unique radius of what is left.
pub fn list_by_erasing(code: &Code, word: &Word, radius: usize) -> List {
    let alive = code.surviving_blocks([word]).unwrap();
    let erased = 2 * radius - (alive.len() - code.dimension());
    let decode = |chosen: Positions| {
        let erasures = [word.erasures(), &chosen].concat();
        let shorter = Word::with_erasures(word.symbols().clone(), &erasures).unwrap();
        let entry = hensel_lift::decode_unique(code, &shorter)
            .unwrap()
            .into_iter()
            .next()?;
        let errors = code
            .differences(&entry.codeword(code).unwrap(), word)
            .unwrap();
        (errors.len() <= radius).then(|| Entry::new(entry.into_message(), errors))
    };
    List::new(
        radius,
        choices(&alive, erased)
            .into_iter()
            .filter_map(decode)
            .collect(),
    )
}

//! Codes of every kind, and words with common errors of every kind.

use hensel_code::plan::{Plan, Positions, Settings};
use hensel_code::{
    Algorithm, Channel, Code, GaloisRing, Limits, Points, RandomStream, Vector, Word,
};
use hensel_locator::Locator;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_testing::{below, plant, shuffle};

pub fn ring(name: &str) -> GaloisRing {
    GaloisRing::wide(name).unwrap()
}

pub fn stream(seed: u64) -> RandomStream {
    RandomStream::new("locator", seed, 0)
}

pub fn locator_settings(code: &Code, limits: Limits) -> Settings {
    let mut settings = Settings::new(code);
    settings.algorithm = Algorithm::Locator;
    settings.limits = limits;
    settings
}

pub fn plan_with(settings: Settings) -> Plan {
    let strategy = Locator::new(&settings).unwrap();
    Plan::new(settings, Box::new(strategy)).unwrap()
}

pub fn locator_plan(code: &Code) -> Plan {
    plan_with(locator_settings(code, Limits::default()))
}

/// A code that may have zero as a point, multipliers, a basis and the systematic form.
pub fn any_code(ring: &GaloisRing, n: usize, k: usize, stream: &mut RandomStream) -> Code {
    let ops = arithmetic(ring);
    let mut builder = Code::builder(ring, n, k).systematic(below(2, stream) == 0);
    let has_points = below(2, stream) == 0;
    if has_points {
        let mut digits = Vec::from_iter(0..n as u128);
        shuffle(&mut digits, stream);
        builder = builder.points(Points::Explicit(Vector::wrap(
            ring,
            ops.from_digits(digits.into_iter()),
        )));
    }
    match below(4, stream) {
        0 => {
            let digits = (0..n).map(|_| 1 + below(n - 1, stream) as u128);
            builder = builder.multipliers(Vector::wrap(ring, ops.from_digits(digits)));
        }
        1 if !has_points => builder = builder.first_root(below(5, stream) as u64),
        _ => {}
    }
    if ops.coefficient_bytes().is_none() && below(3, stream) == 0 {
        let elements = (0..ring.degree()).map(|bit| (2 << bit) - 1);
        builder = builder.basis(Vector::wrap(ring, ops.from_digits(elements)));
    }
    builder.build().unwrap()
}

pub fn messages(code: &Code, count: usize, stream: &mut RandomStream) -> Vec<Vector> {
    Vec::from_iter((0..count).map(|_| Vector::random(code.ring(), code.dimension(), stream)))
}

pub fn codewords(code: &Code, messages: &[Vector]) -> Vec<Word> {
    Vec::from_iter(messages.iter().map(|message| code.encode(message).unwrap()))
}

/// Random messages, and their words with independent errors in the same blocks.
pub fn noisy(code: &Code, count: usize, errors: usize, seed: u64) -> (Vec<Vector>, Vec<Word>) {
    let mut stream = stream(seed);
    let messages = messages(code, count, &mut stream);
    let words = Channel::new(errors).corrupt_joint(code, &codewords(code, &messages), &mut stream);
    (messages, words.unwrap())
}

/// The symbols of the words, position by position.
pub fn columns(words: &[Word]) -> Vec<Vector> {
    let first = words[0].symbols();
    let column = |position| {
        let symbols = words.iter().map(|word| word.symbols().buf().at(position));
        Vector::wrap(first.ring(), arithmetic(first.ring()).concat(symbols))
    };
    (0..first.len()).map(column).collect()
}

/// Words whose liars collude, repeat one error, lie in one word only, lie late, or lie in high digits.
///
/// Most start as multiples of one word that is close to several codewords. Then some blocks, mostly
/// among that word's errors, get errors of their own.
pub fn hard_words(
    code: &Code,
    count: usize,
    radius: usize,
    erasures: usize,
    stream: &mut RandomStream,
) -> Vec<Word> {
    let ring = code.ring();
    let ops = arithmetic(ring);
    let planted = plant(code, code.blocks() - erasures - radius, erasures, stream);
    let sent = code.encode(&planted.messages[0]).unwrap();
    let mut liars = code.differences(&sent, &planted.word).unwrap();
    shuffle(&mut liars, stream);
    liars.truncate([0, 1, below(radius + 1, stream), radius][below(4, stream)]);
    if below(5, stream) == 0 {
        liars.push(below(code.blocks(), stream));
    }
    let deep = |stream: &mut RandomStream| {
        let valuations = [
            0,
            0,
            ring.precision() - 1,
            stream.below(ring.precision().into()) as u32,
        ];
        ops.mul(
            &ops.prime_power(valuations[below(4, stream)]),
            &ops.random(1, stream),
        )
    };
    let elements = |word: &Word| {
        let symbols = word.symbols().buf();
        code.elements_of(symbols.span())
            .unwrap_or_else(|| symbols.clone())
    };
    let first_multiple = [0, 0, count - 1, count][below(4, stream)];
    let mut words = Vec::from_iter(
        codewords(code, &messages(code, count, stream))
            .iter()
            .map(elements),
    );
    for word in &mut words[first_multiple..] {
        let factor = if count == 1 { ops.one() } else { deep(stream) };
        ops.add_scaled(word, &factor, &elements(&planted.word));
    }
    let style = below(3, stream);
    for position in Positions::from(liars).symbols(code.fold()).iter().copied() {
        let one = below(count, stream);
        for word in &mut words[[0..count, one..one + 1, count - 1..count][style].clone()] {
            ops.add_assign(word.at_mut(position), &deep(stream));
        }
    }
    let erased_in = below(count, stream);
    let word = |(elements, index)| {
        let erased = if index == erased_in {
            planted.word.erasures()
        } else {
            &[]
        };
        Word::with_erasures(Vector::wrap(ring, code.in_basis(elements)), erased).unwrap()
    };
    words.into_iter().zip(0..).map(word).collect()
}

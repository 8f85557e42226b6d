//! Decoding fresh random words with a planned decoder.

use anyhow::{Result, ensure};
use hensel_frs::{
    Algorithm, Channel, Code, Decoder, GaloisRing, Points, RandomStream, Valuation, Vector, Word,
};

use crate::workload::{Sample, Trial, Workload};

type RingReader = fn(&str) -> Result<GaloisRing>;

#[derive(Clone, Default)]
pub(crate) struct Decoding {
    ring: String,
    ring_reader: Option<RingReader>,
    length: usize,
    dimension: usize,
    fold: usize,
    points: Points,
    is_cyclotomic: bool,
    radius: usize,
    errors: usize,
    valuation: Valuation,
    has_same_positions: bool,
    batch: usize,
    is_one_by_one: bool,
    algorithm: Algorithm,
}

impl Decoding {
    /// One word with as many uniform errors as the radius.
    pub(crate) fn new(ring: &str, length: usize, dimension: usize, errors: usize) -> Self {
        Self {
            ring: ring.into(),
            length,
            dimension,
            fold: 1,
            radius: errors,
            errors,
            batch: 1,
            ..Self::default()
        }
    }

    /// For a ring that `parse` does not read.
    pub(crate) fn read_by(mut self, reader: RingReader) -> Self {
        self.ring_reader = Some(reader);
        self
    }

    pub(crate) fn points(self, points: Points) -> Self {
        Self { points, ..self }
    }

    pub(crate) fn fold(self, fold: usize) -> Self {
        Self { fold, ..self }
    }

    pub(crate) fn batch(self, batch: usize) -> Self {
        Self { batch, ..self }
    }

    pub(crate) fn valuation(self, valuation: Valuation) -> Self {
        Self { valuation, ..self }
    }

    pub(crate) fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Keeps the radius, and makes no errors.
    pub(crate) fn clean(self) -> Self {
        Self { errors: 0, ..self }
    }

    /// Takes h = x^ℓ + x^(ℓ/2) + 1 and γ = x.
    pub(crate) fn cyclotomic(mut self) -> Self {
        self.is_cyclotomic = true;
        self
    }

    /// Puts the errors of every word at the same positions.
    pub(crate) fn same_positions(mut self) -> Self {
        self.has_same_positions = true;
        self
    }

    /// Makes a call for each word of the batch.
    pub(crate) fn one_by_one(mut self) -> Self {
        self.is_one_by_one = true;
        self
    }

    pub(crate) fn named(self, name: impl Into<String>) -> Workload {
        Workload::new(name, self.batch, move || self.clone().prepare())
    }

    fn code(&self) -> Result<Code> {
        let ring = self.ring_reader.unwrap_or(|name| Ok(name.parse()?))(&self.ring)?;
        let builder = |ring| Code::builder(ring, self.length, self.dimension).fold(self.fold);
        if !self.is_cyclotomic {
            return Ok(builder(&ring).points(self.points.clone()).build()?);
        }
        let degree = ring.degree();
        let modulus = Vec::from_iter((0..=degree).map(|i| u128::from(2 * i % degree == 0)));
        let ring = GaloisRing::with_modulus(ring.prime(), ring.precision(), &modulus)?;
        Ok(builder(&ring).gamma(ring.element(&[0, 1])?).build()?)
    }

    /// A message, and its codeword with errors.
    fn draw(&self, code: &Code, stream: &mut RandomStream) -> Result<(Vector, Word)> {
        let channel = Channel::new(self.errors).valuation(self.valuation);
        let message = Vector::random(code.ring(), code.dimension(), stream);
        let sent = code.encode(&message)?;
        if !self.has_same_positions {
            return Ok((message, channel.corrupt(code, &sent, stream)?));
        }
        // Units, so that their random multiples are uniform.
        let units = channel.valuation(Valuation::Exactly(0));
        let zero = Word::new(Vector::zeros(code.ring(), code.length()));
        let pattern = units.corrupt(code, &zero, &mut RandomStream::new("positions", 0, 0))?;
        let factors = Vector::random(code.ring(), code.length(), stream);
        let errors = Vector::mul(pattern.symbols(), &factors)?;
        Ok((message, Vector::add(sent.symbols(), &errors)?.into()))
    }

    fn prepare(self) -> Result<Trial> {
        let code = self.code()?;
        let builder = Decoder::builder(&code).radius(self.radius);
        let decoder = builder.algorithm(self.algorithm).build()?;
        let mut stream = RandomStream::new("workload", 0, 0);
        Ok(Box::new(move || {
            let draws = (0..self.batch).map(|_| self.draw(&code, &mut stream));
            let (messages, words): (Vec<_>, Vec<_>) = draws.collect::<Result<_>>()?;
            let (lists, sample) = Sample::of(|| match self.is_one_by_one {
                true => words.iter().map(|word| decoder.decode(word)).collect(),
                false => decoder.decode_batch(&words),
            });
            for (message, list) in messages.iter().zip(lists) {
                let is_found = list?
                    .entries()
                    .iter()
                    .any(|entry| entry.message() == message);
                ensure!(is_found, "the list lacks the message that was sent");
            }
            Ok(sample.estimated(decoder.estimated_seconds(&words[0])?))
        }))
    }
}

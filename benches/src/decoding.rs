//! Decoding fresh random words with a planned decoder.

use crate::{Trial, Workload};
use hensel_frs::{
    Algorithm, Channel, Code, Decoder, GaloisRing, Points, RandomStream, Valuation, Vector, Word,
};
use std::time::Instant;

pub(crate) struct Decoding {
    pub(crate) ring: String,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    pub(crate) fold: usize,
    pub(crate) points: Points,
    /// Takes h = x^ℓ + x^(ℓ/2) + 1 and γ = x.
    pub(crate) cyclotomic: bool,
    pub(crate) radius: usize,
    pub(crate) errors: usize,
    pub(crate) valuation: Valuation,
    pub(crate) same_positions: bool,
    pub(crate) batch: usize,
    /// Makes a call for each word of the batch.
    pub(crate) one_by_one: bool,
    pub(crate) algorithm: Algorithm,
}

impl Decoding {
    /// One word with as many uniform errors as the radius.
    pub(crate) fn new(ring: &str, length: usize, dimension: usize, errors: usize) -> Self {
        let (points, valuation, algorithm) = Default::default();
        let (cyclotomic, same_positions) = (false, false);
        Self {
            ring: ring.into(),
            length,
            dimension,
            fold: 1,
            points,
            cyclotomic,
            radius: errors,
            errors,
            valuation,
            same_positions,
            batch: 1,
            one_by_one: false,
            algorithm,
        }
    }

    pub(crate) fn parties(self, batch: usize) -> Self {
        Self {
            points: Points::Parties,
            batch,
            ..self
        }
    }

    pub(crate) fn named(self, name: impl Into<String>) -> Workload {
        Workload::new(name, self.batch, move || {
            self.prepare().expect("the workload is valid")
        })
    }

    fn code(&self) -> anyhow::Result<Code> {
        let mut ring: GaloisRing = self.ring.parse()?;
        if self.cyclotomic {
            let modulus =
                Vec::from_iter((0..=ring.degree()).map(|i| u128::from(2 * i % ring.degree() == 0)));
            ring = GaloisRing::with_modulus(ring.prime(), ring.precision(), &modulus)?;
        }
        let builder = Code::builder(&ring, self.length, self.dimension)
            .fold(self.fold)
            .points(self.points.clone());
        Ok(if self.cyclotomic {
            builder.gamma(ring.element(&[0, 1])?)
        } else {
            builder
        }
        .build()?)
    }

    fn prepare(&self) -> anyhow::Result<Trial> {
        let (code, batch, same_positions) = (self.code()?, self.batch, self.same_positions);
        let one_by_one = self.one_by_one;
        let decoder = Decoder::builder(&code)
            .radius(self.radius)
            .algorithm(self.algorithm)
            .build()?;
        let channel = Channel::new(self.errors).valuation(self.valuation);
        let mut stream = RandomStream::new("workload", 0, 0);
        let zero = Word::new(Vector::zeros(
            code.ring(),
            if same_positions { code.length() } else { 0 },
        ));
        let mut draw = move || -> anyhow::Result<(Vector, Word)> {
            let message = Vector::random(code.ring(), code.dimension(), &mut stream);
            let sent = code.encode(&message)?;
            if !same_positions {
                return Ok((message, channel.corrupt(&code, &sent, &mut stream)?));
            }
            // Units, so that their random multiples are uniform.
            let units = channel.valuation(Valuation::Exactly(0));
            let pattern = units.corrupt(&code, &zero, &mut RandomStream::new("positions", 0, 0))?;
            let errors =
                pattern
                    .symbols()
                    .mul(&Vector::random(code.ring(), code.length(), &mut stream))?;
            Ok((message, sent.symbols().add(&errors)?.into()))
        };
        Ok(Box::new(move || {
            let (messages, words): (Vec<_>, Vec<_>) =
                (0..batch).map(|_| draw().expect("the word fits")).unzip();
            let start = Instant::now();
            let lists = match one_by_one {
                true => words.iter().map(|word| decoder.decode(word)).collect(),
                false => decoder.decode_batch(&words),
            };
            let time = start.elapsed();
            for (message, list) in messages.iter().zip(lists) {
                assert!(
                    list.expect("the word decodes")
                        .entries()
                        .iter()
                        .any(|entry| entry.message() == message)
                );
            }
            time
        }))
    }
}

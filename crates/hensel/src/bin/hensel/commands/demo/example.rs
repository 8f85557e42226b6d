//! Messages, what became of their codewords, and what decoders make of that.

use anyhow::Result;
use hensel::format::Document;
use hensel::simulate::{Experiment, Trial};
use hensel::{Code, Decoder, JointList, Points, Radius};
use serde_json::json;

use crate::results::put;

const SEED: u64 = 1;

pub struct Example {
    pub code: Code,
    pub trial: Trial,
    /// The blocks that are wrong.
    pub bad: Vec<usize>,
    pub attempts: Vec<(&'static str, JointList)>,
}

impl Example {
    /// A short word over a ring, planted near two codewords.
    pub fn over_a_ring() -> Result<Self> {
        let code = Code::new(&"GR(2^8,4)".parse()?, 15, 3)?;
        let radii = [("unique", Radius::Unique), ("list", 9.into())];
        Self::new(code, 9, |experiment| experiment.planted(2), &radii)
    }

    /// A word that is too far for any unfolded code.
    pub fn folded() -> Result<Self> {
        let code = Code::builder(&"GR(2^64,12)".parse()?, 4032, 1008);
        let code = code.fold(64).build()?;
        let johnson = code.reach_on(code.blocks())?.johnson();
        let radii = [
            ("unique", Radius::Unique),
            ("Johnson", johnson.into()),
            ("folded", 40.into()),
        ];
        Self::new(code, 40, |experiment| experiment, &radii)
    }

    /// Secrets shared among thirteen parties, most of whom lie.
    pub fn liars() -> Result<Self> {
        let code = Code::builder(&"GR(2^128,4)".parse()?, 13, 5);
        let code = code.points(Points::Parties).build()?;
        let radii = [("unique", Radius::Unique), ("joint", Radius::Nearest)];
        Self::new(code, 7, |experiment| experiment.joint(100), &radii)
    }

    fn new(
        code: Code,
        errors: usize,
        shape: fn(Experiment<'_>) -> Experiment<'_>,
        radii: &[(&'static str, Radius)],
    ) -> Result<Self> {
        let decoder = Decoder::new(&code, Radius::Unique)?;
        let trial = shape(Experiment::new(&decoder, SEED)).draw(errors, 0)?;
        let attempt = |&(name, radius): &(&'static str, Radius)| {
            Ok((
                name,
                Decoder::new(&code, radius)?.decode_joint(trial.words())?,
            ))
        };
        let attempts = radii.iter().map(attempt).collect::<Result<_>>()?;
        let codeword = code.encode(&trial.messages()[0])?;
        Ok(Self {
            bad: code.differences(&codeword, &trial.words()[0])?,
            code,
            trial,
            attempts,
        })
    }

    pub fn is_recovered(&self, list: &JointList) -> bool {
        (list.iter()).any(|entry| entry.messages() == self.trial.messages())
    }

    /// What the last and furthest attempt found.
    pub fn list(&self) -> &JointList {
        &self.attempts[self.attempts.len() - 1].1
    }

    /// The example as a document. Only a short one carries its vectors, ready for `hensel verify`.
    pub fn document(&self, with_vectors: bool) -> Result<Document> {
        let mut document = Document::new(&self.code);
        if with_vectors {
            let word = &self.trial.words()[0];
            document.set_message(&self.trial.messages()[0])?;
            document.set_word(word)?;
            document.set_list(Decoder::new(&self.code, self.list().radius())?.decode(word)?)?;
        }
        let attempts = self.attempts.iter().map(|(name, list)| {
            json!({"decoder": name, "radius": list.radius(), "list_size": list.len(), "recovered": self.is_recovered(list)})
        });
        put(&mut document, "errors", &self.bad.len())?;
        put(&mut document, "attempts", &Vec::from_iter(attempts))?;
        Ok(document)
    }
}

//! What a search has found.

use crate::flags::Flags;
use hensel_code::Code;
use hensel_frame::{Framing, Stream, StreamBuilder};

/// A code that fits a sample, with the way in which its words lie there.
#[derive(Clone, Debug)]
pub struct Match {
    pub(crate) flags: Flags,
    pub(crate) code: Code,
    pub(crate) framing: Framing,
    pub(crate) words: usize,
    pub(crate) decoded: usize,
    pub(crate) chance: f64,
}

impl Match {
    /// The arguments that make `hensel decode` read the sample. They have `--input` only if the form
    /// of the input was detected, and `decode` needs to be told of it.
    pub fn flags(&self) -> Vec<String> {
        self.flags.arguments()
    }

    /// The same as names and values, such as `("first_root", "112")`.
    pub fn keys(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.flags.pairs()
    }

    /// The code of the longest word.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Starts a stream with this code and its frames.
    pub fn stream(&self) -> StreamBuilder {
        Stream::builder(&self.code).framing(self.framing.clone())
    }

    /// The number of words that were counted: all whole ones, up to about 1 MiB.
    pub fn words(&self) -> usize {
        self.words
    }

    /// How many of them are within the unique radius of a codeword.
    pub fn decoded(&self) -> usize {
        self.decoded
    }

    /// A bound on the probability that noise fits any of the codes that were tried so well.
    pub fn chance(&self) -> f64 {
        self.chance
    }
}

/// The outcome of a [`Search`](crate::Search).
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) matches: Vec<Match>,
    pub(crate) notes: Vec<String>,
}

impl Report {
    /// The codes that fit, best first. Several are given only if the words cannot tell them apart.
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// Sentences for the user: how the matches differ, or what was tried if there is none.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Says how matches that fit equally well differ.
pub fn differences(matches: &[Match]) -> Vec<String> {
    type Answer = fn(&Match) -> Option<String>;
    let questions: [(Answer, &str); 3] = [
        (
            |found| Some(found.code.is_reversed().to_string()),
            "which end of a word holds the message",
        ),
        (
            |found| found.flags.mask().map(String::from),
            "whether there is a mask, since the mask is itself a codeword here",
        ),
        (
            |found| found.framing.marker().map(ToString::to_string),
            "whether the bits are inverted, since a frame of ones is itself a codeword here",
        ),
    ];
    let varies = |answer: Answer| {
        matches
            .iter()
            .any(|found| answer(found) != answer(&matches[0]))
    };
    let open = questions.into_iter().filter(|&(answer, _)| varies(answer));
    Vec::from_iter(open.map(|(_, question)| {
        format!(
            "the words cannot show {question}; both ways are listed, so look at the decoded data"
        )
    }))
}

/// Warns if the roots are certain but few words decode, as when only the first is cut out rightly.
pub fn doubt(best: &Match) -> Option<String> {
    (2 * best.decoded < best.words).then(|| {
        format!(
            "only {} of {} words decode; unless the damage is that heavy, the length, the depth or \
             the marker is not quite right",
            best.decoded, best.words
        )
    })
}

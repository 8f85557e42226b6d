//! The answer of a decoder.

use crate::code::domain;
use crate::word::{Received, difference};
use crate::{Code, Vector};
use hensel_ring::internal::{Buf, Wraps, arithmetic};

/// Exactly the messages within a radius of a word.
///
/// They are ordered by their number of errors, and then by their lists of coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    radius: usize,
    entries: Vec<Entry>,
}

/// One message of a [`List`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    message: Vector,
    errors: Vec<usize>,
}

impl List {
    /// The radius that was used, in blocks.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The messages, nearest first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The number of messages.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether no message is within the radius.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}

impl Entry {
    /// Its k coefficients, constant term first.
    pub fn message(&self) -> &Vector {
        &self.message
    }

    /// The surviving blocks in which its codeword differs from the word, from 0 and ascending.
    pub fn errors(&self) -> &[usize] {
        &self.errors
    }
}

/// The entry of a message of at most k coefficients.
#[inline]
pub fn entry(code: &Code, message: Buf, errors: Vec<usize>) -> Entry {
    let k = code.dimension();
    let message = if message.len() == k {
        message
    } else {
        message.span().resized(k)
    };
    Entry {
        message: Vector::wrap(code.ring(), message),
        errors,
    }
}

/// Sorts the entries and drops repeats.
pub fn list(radius: usize, mut entries: Vec<Entry>) -> List {
    entries.sort_by(|a, b| {
        let by_message = || arithmetic(a.message.ring()).compare(a.message.buf(), b.message.buf());
        a.errors.len().cmp(&b.errors.len()).then_with(by_message)
    });
    entries.dedup();
    List { radius, entries }
}

/// The list of those candidates that are within the radius.
pub fn list_within(
    code: &Code,
    word: &Received<'_>,
    radius: usize,
    candidates: impl IntoIterator<Item = Buf>,
) -> List {
    let domain = domain(code);
    let measure = |message: Buf| {
        let mut gap = domain.evaluate(message.span(), code.length());
        domain.ops().sub_assign(&mut gap, word.symbols());
        let errors = difference(&word.alive, &gap.span().zero_runs(code.fold()));
        (errors.len() <= radius).then(|| entry(code, message, errors))
    };
    list(radius, candidates.into_iter().filter_map(measure).collect())
}

//! The answer of a decoder.

use crate::Error;
use crate::code::Code;
use crate::positions::Positions;
use crate::received::Received;
use crate::roles::Coefficients;
use crate::word::Word;
use hensel_arith::Buf;
use hensel_ring::Vector;
use hensel_ring::internal::{Wraps, arithmetic};
use std::cmp::Ordering;

/// Exactly the messages within a radius of a word.
///
/// They are ordered by their number of errors, and then by their lists of coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List(Found<Entry>);

/// One message of a [`List`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub(crate) message: Vector,
    pub(crate) errors: Positions,
}

/// Exactly the tuples of messages that are within a radius of several words at once.
///
/// The radius bounds the blocks in which any word is wrong. The order is that of a [`List`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JointList(Found<JointEntry>);

/// One tuple of a [`JointList`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JointEntry {
    messages: Vec<Vector>,
    errors: Positions,
}

/// What both kinds of list hold.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Found<E> {
    radius: usize,
    /// The bits of an `f64`, so that lists stay `Eq`.
    chance: Option<u64>,
    next_radius: Advice,
    entries: Vec<E>,
}

/// A radius to try next. It is no part of the answer, so it does not count when lists are compared.
#[derive(Clone, Copy, Debug, Eq)]
struct Advice(Option<u32>);

impl Advice {
    fn new(radius: Option<usize>) -> Self {
        Self(radius.and_then(|radius| radius.try_into().ok()))
    }

    fn radius(self) -> Option<usize> {
        self.0.map(|radius| radius as usize)
    }
}

impl PartialEq for Advice {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<E: PartialEq> Found<E> {
    #[inline]
    fn new(radius: usize, mut entries: Vec<E>, key: impl Fn(&E) -> (usize, &[Vector])) -> Self {
        entries.sort_by(|a, b| {
            let ((ours, our_messages), (theirs, their_messages)) = (key(a), key(b));
            ours.cmp(&theirs)
                .then_with(|| compare(our_messages, their_messages))
        });
        entries.dedup();
        Self {
            radius,
            chance: None,
            next_radius: Advice(None),
            entries,
        }
    }
}

fn compare(first: &[Vector], second: &[Vector]) -> Ordering {
    match first.iter().zip(second).find(|(a, b)| a != b) {
        Some((a, b)) if a.ring() == b.ring() => arithmetic(a.ring()).compare(a.buf(), b.buf()),
        _ => first.len().cmp(&second.len()),
    }
}

impl List {
    /// The list of these entries, sorted and without repeats.
    pub fn new(radius: usize, entries: Vec<Entry>) -> Self {
        Self(Found::new(radius, entries, |entry| {
            (entry.errors.len(), std::slice::from_ref(&entry.message))
        }))
    }

    /// The list of those polynomials that are within the radius.
    #[doc(hidden)]
    pub fn within(
        code: &Code,
        word: &Received<'_>,
        radius: usize,
        polynomials: impl IntoIterator<Item = Buf>,
    ) -> Self {
        let measure = |polynomial: Buf| {
            let values = code.domain().evaluate(polynomial.span(), code.length());
            let agreeing = code.agreeing_blocks(values.span(), word.symbols().0);
            let errors = word.alive().difference(&agreeing);
            (errors.len() <= radius).then(|| code.entry(Coefficients(polynomial), errors))
        };
        Self::new(
            radius,
            polynomials.into_iter().filter_map(measure).collect(),
        )
    }

    /// The same list, with a [`chance`](Self::chance).
    #[must_use]
    pub fn with_chance(mut self, chance: f64) -> Self {
        self.0.chance = Some(chance.to_bits());
        self
    }

    /// The radius that was used, in blocks. For [`Radius::Nearest`](crate::Radius::Nearest) it is
    /// the entries' number of errors, or the last radius searched if there are none.
    pub fn radius(&self) -> usize {
        self.0.radius
    }

    /// For [`Radius::Nearest`](crate::Radius::Nearest), the [`Reach::chance`](crate::Reach::chance)
    /// of the radius.
    pub fn chance(&self) -> Option<f64> {
        self.0.chance.map(f64::from_bits)
    }

    /// The radius to ask for next, if [`Radius::Nearest`](crate::Radius::Nearest) found nothing and
    /// stopped only because noise alone could give an entry there.
    pub fn next_radius(&self) -> Option<usize> {
        self.0.next_radius.radius()
    }

    /// The same list, with a [`next_radius`](Self::next_radius).
    #[doc(hidden)]
    #[must_use]
    pub fn with_next_radius(mut self, radius: Option<usize>) -> Self {
        self.0.next_radius = Advice::new(radius);
        self
    }

    /// The messages, nearest first.
    pub fn entries(&self) -> &[Entry] {
        &self.0.entries
    }

    /// The entry with the fewest errors, or [`Error::Undecodable`] if there is none or two tie.
    pub fn nearest(&self) -> Result<&Entry, Error> {
        nearest(&self.0, Entry::errors)
    }

    /// The number of messages.
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether no message is within the radius.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }
}

fn nearest<E>(found: &Found<E>, errors: fn(&E) -> &[usize]) -> Result<&E, Error> {
    let mut ties = found
        .entries
        .chunk_by(|a, b| errors(a).len() == errors(b).len());
    match ties.next().unwrap_or_default() {
        [only] => Ok(only),
        ties => Err(Error::undecodable(found.radius, ties.len())),
    }
}

impl Entry {
    /// An entry for a message as the code's users write it. See [`Code::message`].
    pub fn new(message: Vector, errors: impl Into<Positions>) -> Self {
        let errors = errors.into();
        Self { message, errors }
    }

    /// Its k elements: coefficients with the constant term first, or, if the code is systematic, the
    /// symbols of the codeword at the [`Code::message_positions`].
    pub fn message(&self) -> &Vector {
        &self.message
    }

    /// The surviving blocks in which its codeword differs from the word, from 0 and ascending.
    pub fn errors(&self) -> &[usize] {
        &self.errors
    }

    /// The corrected word, given the code that was decoded.
    pub fn codeword(&self, code: &Code) -> Result<Word, Error> {
        code.encode(&self.message)
    }

    /// The message.
    pub fn into_message(self) -> Vector {
        self.message
    }
}

impl Code {
    /// The entry of a polynomial of at most k coefficients.
    #[doc(hidden)]
    #[inline]
    pub fn entry(&self, polynomial: Coefficients, errors: Positions) -> Entry {
        let message = Vector::wrap(self.ring(), self.message_of(polynomial.0));
        Entry { message, errors }
    }
}

impl JointList {
    /// The list of these entries, sorted and without repeats, with the chance of its radius.
    pub fn new(radius: usize, chance: f64, entries: Vec<JointEntry>) -> Self {
        let found = Found::new(radius, entries, |entry| {
            (entry.errors.len(), &entry.messages)
        });
        let chance = Some(chance.to_bits());
        Self(Found { chance, ..found })
    }

    /// The radius that was used, in blocks. For [`Radius::Nearest`](crate::Radius::Nearest) it is
    /// the entries' number of errors, or the last radius searched if there are none.
    pub fn radius(&self) -> usize {
        self.0.radius
    }

    /// As [`List::next_radius`].
    pub fn next_radius(&self) -> Option<usize> {
        self.0.next_radius.radius()
    }

    /// The same list, with a [`next_radius`](Self::next_radius).
    #[doc(hidden)]
    #[must_use]
    pub fn with_next_radius(mut self, radius: Option<usize>) -> Self {
        self.0.next_radius = Advice::new(radius);
        self
    }

    /// A bound on the probability that noise alone gives an entry within the radius e.
    ///
    /// It is the formula of [`Reach::chance`](crate::Reach::chance), with a Q that counts only what
    /// the syndromes show. If they span a module of rank below e, Q is the size of that module.
    /// Otherwise Q is the larger of that size and |I|^c, where I is the smallest ideal that holds
    /// them, and c counts the different ones that are not zero. For a folded code it is |I|^(cm).
    /// If all syndromes are zero, every word counts in full.
    pub fn chance(&self) -> f64 {
        self.0.chance.map_or(1.0, f64::from_bits)
    }

    /// The tuples, nearest first.
    pub fn entries(&self) -> &[JointEntry] {
        &self.0.entries
    }

    /// The entry with the fewest errors, or [`Error::Undecodable`] if there is none or two tie.
    pub fn nearest(&self) -> Result<&JointEntry, Error> {
        nearest(&self.0, JointEntry::errors)
    }

    /// The number of tuples.
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether no tuple is within the radius.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }
}

impl JointEntry {
    /// An entry for messages as the code's users write them. See [`Code::message`].
    pub fn new(messages: Vec<Vector>, errors: impl Into<Positions>) -> Self {
        let errors = errors.into();
        Self { messages, errors }
    }

    /// One message for each word.
    pub fn messages(&self) -> &[Vector] {
        &self.messages
    }

    /// The surviving blocks in which any word differs from its codeword, from 0 and ascending.
    pub fn errors(&self) -> &[usize] {
        &self.errors
    }

    /// The corrected words, given the code that was decoded.
    pub fn codewords(&self, code: &Code) -> Result<Vec<Word>, Error> {
        let encode = |message| code.encode(message);
        self.messages.iter().map(encode).collect()
    }

    /// The messages.
    pub fn into_messages(self) -> Vec<Vector> {
        self.messages
    }
}

macro_rules! impl_iteration {
    ($($list:ty: $entry:ty),*) => {$(
        impl IntoIterator for $list {
            type Item = $entry;
            type IntoIter = std::vec::IntoIter<$entry>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.entries.into_iter()
            }
        }

        impl<'a> IntoIterator for &'a $list {
            type Item = &'a $entry;
            type IntoIter = std::slice::Iter<'a, $entry>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.entries.iter()
            }
        }

        impl std::ops::Deref for $list {
            type Target = [$entry];

            fn deref(&self) -> &[$entry] {
                &self.0.entries
            }
        }
    )*};
}
impl_iteration!(List: Entry, JointList: JointEntry);

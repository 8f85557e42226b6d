//! serde support. Deserialising checks everything that the constructors check.

use crate::code::Code;
use crate::limits::Limits;
use crate::list::{Entry, JointEntry, JointList, List};
use crate::options::{Options, Points};
use crate::word::Word;
use hensel_ring::Vector;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;

/// Stores a type as another, given the ways there and back.
macro_rules! stored_as {
    ($type:ty, $stored:ty, |$value:ident| $store:expr, |$data:ident| $restore:expr) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                $store.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let $data = <$stored>::deserialize(deserializer)?;
                let restored: Result<Self, crate::Error> = $restore;
                restored.map_err(D::Error::custom)
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
struct StoredWord<'a> {
    symbols: Cow<'a, Vector>,
    erasures: Cow<'a, [usize]>,
}

#[derive(Serialize, Deserialize)]
struct StoredEntry<'a> {
    message: Cow<'a, Vector>,
    errors: Cow<'a, [usize]>,
}

#[derive(Serialize, Deserialize)]
struct StoredJointEntry<'a> {
    messages: Cow<'a, [Vector]>,
    errors: Cow<'a, [usize]>,
}

#[derive(Serialize, Deserialize)]
struct StoredList<'a, E: Clone, Chance> {
    radius: usize,
    chance: Chance,
    entries: Cow<'a, [E]>,
}

/// [`Points`], with one more variant for a reversed code. A new field would make the codes that
/// are already stored unreadable in formats without field names, such as bincode.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Points", rename_all = "lowercase")]
enum StoredPoints {
    Powers,
    Subgroup,
    Parties,
    Explicit(Vector),
    Reversed(Points),
}

impl<P> Options<P> {
    fn map_points<Q>(self, convert: impl FnOnce(P, bool) -> (Q, bool)) -> Options<Q> {
        let (points, reversed) = convert(self.points, self.reversed);
        Options {
            length: self.length,
            dimension: self.dimension,
            fold: self.fold,
            ring: self.ring,
            points,
            gamma: self.gamma,
            multipliers: self.multipliers,
            systematic: self.systematic,
            first_root: self.first_root,
            basis: self.basis,
            reversed,
        }
    }
}

fn store_points(points: Points, reversed: bool) -> (StoredPoints, bool) {
    let stored = match points {
        points if reversed => StoredPoints::Reversed(points),
        Points::Powers => StoredPoints::Powers,
        Points::Subgroup => StoredPoints::Subgroup,
        Points::Parties => StoredPoints::Parties,
        Points::Explicit(points) => StoredPoints::Explicit(points),
    };
    (stored, reversed)
}

fn restore_points(stored: StoredPoints, _: bool) -> (Points, bool) {
    match stored {
        StoredPoints::Powers => (Points::Powers, false),
        StoredPoints::Subgroup => (Points::Subgroup, false),
        StoredPoints::Parties => (Points::Parties, false),
        StoredPoints::Explicit(points) => (Points::Explicit(points), false),
        StoredPoints::Reversed(points) => (points, true),
    }
}

stored_as!(
    Code,
    Options<StoredPoints>,
    |code| code.options().clone().map_points(store_points),
    |options| (options.map_points(restore_points)).into_code(&Limits::default())
);
stored_as!(
    Word,
    StoredWord<'_>,
    |word| StoredWord {
        symbols: Cow::Borrowed(word.symbols()),
        erasures: word.erasures().into(),
    },
    |word| Word::with_erasures(word.symbols.into_owned(), &word.erasures)
);
stored_as!(
    Entry,
    StoredEntry<'_>,
    |entry| StoredEntry {
        message: Cow::Borrowed(entry.message()),
        errors: entry.errors().into(),
    },
    |entry| Ok(Entry::new(
        entry.message.into_owned(),
        entry.errors.into_owned()
    ))
);
stored_as!(
    JointEntry,
    StoredJointEntry<'_>,
    |entry| StoredJointEntry {
        messages: entry.messages().into(),
        errors: entry.errors().into(),
    },
    |entry| Ok(JointEntry::new(
        entry.messages.into_owned(),
        entry.errors.into_owned()
    ))
);
stored_as!(
    List,
    StoredList<'_, Entry, Option<f64>>,
    |list| StoredList {
        radius: list.radius(),
        chance: list.chance(),
        entries: list.entries().into(),
    },
    |list| {
        let sorted = List::new(list.radius, list.entries.into_owned());
        Ok(list.chance.into_iter().fold(sorted, List::with_chance))
    }
);
stored_as!(
    JointList,
    StoredList<'_, JointEntry, f64>,
    |list| StoredList {
        radius: list.radius(),
        chance: list.chance(),
        entries: list.entries().into(),
    },
    |list| Ok(JointList::new(
        list.radius,
        list.chance,
        list.entries.into_owned()
    ))
);

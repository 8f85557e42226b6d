//! Trying the last word's error positions first, since the same parties tend to lie again.
//!
//! The next word is fitted through blocks on which the last one was right. That fit is its list
//! only if it is [alone](super::alone) among all the alive blocks, which proves it however the
//! blocks were chosen. So the words that came before change the time, and never the answer.

use super::alone::decisive_misses;
use hensel_code::plan::Positions;
use hensel_code::{Code, List};
use hensel_runtime::Cache;
use std::sync::Arc;

/// What a decoder remembers of the last word.
pub(crate) struct Repeats(Cache<(), Arc<Last>>);

struct Last {
    /// Just enough blocks to interpolate through, on which it was right.
    trusted: Positions,
    /// Whether those of the word before would have served it. If not, errors are moving about, and
    /// a try would most likely be wasted.
    is_promising: bool,
}

impl Repeats {
    pub(crate) fn new() -> Self {
        Self(Cache::new(1))
    }

    /// The blocks to fit the next word through, if a try is worth making.
    pub(crate) fn trusted(&self, alive: &Positions) -> Option<Positions> {
        let last = self.0.find(|(), last| last.is_promising)?;
        last.trusted
            .difference(alive)
            .is_empty()
            .then(|| last.trusted.clone())
    }

    /// Notes the list of a word that was decoded in full.
    pub(crate) fn remember(&self, code: &Code, alive: &Positions, list: &List) {
        let before = self.0.get(&());
        let most = decisive_misses(code, alive.len() - list.radius());
        let last = match list.entries() {
            [entry] if entry.errors().len() <= most => {
                let right = alive.difference(&entry.errors().to_vec().into());
                Last {
                    is_promising: before
                        .is_none_or(|before| before.trusted.difference(&right).is_empty()),
                    trusted: right.first(code.dimension().div_ceil(code.fold())),
                }
            }
            _ if let Some(before) = before.filter(|before| before.is_promising) => Last {
                trusted: before.trusted.clone(),
                is_promising: false,
            },
            _ => return,
        };
        self.0.insert((), Arc::new(last));
    }
}

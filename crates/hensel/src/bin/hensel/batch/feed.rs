//! The records of an input, cut into groups.

use anyhow::{Result, bail};
use hensel::format::batch::{Record, Records};
use hensel::format::{Error, ErrorKind};
use hensel::frame::Joiner;

use crate::origin::Origin;
use crate::pipeline::{GROUP_WEIGHT, Group};
use crate::progress;
use crate::status::{Status, say};
use crate::stream::Blocks;

/// Consecutive records.
pub struct Run {
    pub first_index: u64,
    pub records: Vec<Record>,
}

enum Supply {
    Records(Box<Records<'static>>),
    Blocks(Box<Blocks>),
    /// There is only the record in hand.
    Nothing,
}

/// A record that waits for its group.
struct Held {
    record: Record,
    /// How many more times to give it.
    copies: u64,
    input_size: usize,
    weight: usize,
}

pub struct Feed {
    supply: Supply,
    origin: Origin,
    current: Option<Held>,
    copies: u64,
    /// The words that a job makes of each record.
    growth: usize,
    next_index: u64,
    /// Why the system could read no further.
    failure: Option<Error>,
    /// What makes frames of the answers, if they are written as bytes.
    joiner: Option<Joiner>,
}

impl Feed {
    fn new(supply: Supply, origin: Origin) -> Self {
        Self {
            supply,
            origin,
            current: None,
            copies: 1,
            growth: 1,
            next_index: 0,
            failure: None,
            joiner: None,
        }
    }

    pub fn of_records(records: Records<'static>, origin: Origin) -> Self {
        Self::new(Supply::Records(Box::new(records)), origin)
    }

    pub fn of_blocks(blocks: Blocks, origin: Origin) -> Self {
        Self::new(Supply::Blocks(Box::new(blocks)), origin)
    }

    /// A feed of one record.
    pub fn of(record: Record) -> Self {
        let mut feed = Self::new(Supply::Nothing, Origin::default());
        feed.hold(record, 0);
        feed
    }

    /// Adds advice to the message for an input that holds nothing.
    pub fn advising(mut self, advice: &'static str) -> Self {
        self.origin.advice = Some(advice);
        self
    }

    /// Gives each good record `copies` times, to a job that makes `words` words of each.
    pub fn repeated(mut self, copies: u64, words: usize) -> Self {
        self.copies = copies;
        self.growth = words;
        if let Some(held) = self.current.take() {
            self.hold(held.record, held.input_size);
        }
        if copies > 1 {
            let is_known = matches!(self.supply, Supply::Nothing);
            progress::set_total(if is_known { copies } else { 0 });
        }
        self
    }

    pub fn joined_by(mut self, joiner: Joiner) -> Self {
        self.joiner = Some(joiner);
        self
    }

    pub(super) fn take_joiner(&mut self) -> Option<Joiner> {
        self.joiner.take()
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    fn hold(&mut self, record: Record, input_size: usize) {
        let copies = match record.error() {
            Some(error) if error.kind() == ErrorKind::Io => {
                self.failure = Some(error.clone());
                return;
            }
            Some(_) => 1,
            None => self.copies,
        };
        self.current = Some(Held {
            weight: record.weight().saturating_mul(self.growth).max(input_size),
            record,
            copies,
            input_size,
        });
    }

    /// Whether another record follows. This may wait for input.
    pub(super) fn has_more(&mut self) -> bool {
        if self.current.is_some() {
            return true;
        }
        match &mut self.supply {
            Supply::Records(records) => {
                let record = records.next();
                for note in records.take_notes() {
                    say(&self.origin.named(&note));
                }
                if let Some(record) = record {
                    let input_size = record.input_size();
                    self.hold(record, input_size);
                }
            }
            Supply::Blocks(blocks) => {
                if let Some((document, input_size)) = blocks.next() {
                    self.hold(Record::of(document), input_size);
                }
            }
            Supply::Nothing => {}
        }
        self.current.is_some()
    }

    fn is_ready(&self) -> bool {
        self.current.is_some()
            || match &self.supply {
                Supply::Records(records) => records.is_ready(),
                Supply::Blocks(blocks) => blocks.is_ready(),
                Supply::Nothing => false,
            }
    }

    /// Up to `size` records. It waits for the first only, so that answers never wait for later input.
    /// The very first record is a group by itself, since it may be the only one. So is a heavy one.
    pub(super) fn next_group(&mut self, size: usize) -> Option<Group<Run>> {
        let first_index = self.next_index;
        let size = if first_index == 0 { 1 } else { size };
        let mut records = Vec::with_capacity(size.min(256));
        let mut weight = 0usize;
        let mut share = 0;
        while self.has_more()
            && let Some(mut held) = self.current.take_if(|held| {
                records.is_empty() || weight.saturating_add(held.weight) <= GROUP_WEIGHT
            })
        {
            weight += held.weight;
            share += held.input_size.max(1) as u64;
            held.copies -= 1;
            if held.copies > 0 {
                records.push(held.record.clone());
                self.current = Some(held);
            } else {
                records.push(held.record);
            }
            if records.len() == size || weight >= GROUP_WEIGHT || !self.is_ready() {
                break;
            }
        }
        self.next_index += records.len() as u64;
        (!records.is_empty()).then(|| Group {
            items: records.len(),
            content: Run {
                first_index,
                records,
            },
            weight,
            share,
        })
    }

    /// The status of the input as a whole. Fails if it could not be read to its end.
    pub(super) fn finish(self) -> Result<Status> {
        match (self.failure, self.supply) {
            (Some(error), _) => bail!(self.origin.describe(&error)),
            (None, Supply::Blocks(blocks)) => Ok(blocks.status()),
            (None, _) => Ok(Status::Done),
        }
    }
}

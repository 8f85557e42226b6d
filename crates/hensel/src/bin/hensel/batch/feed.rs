//! The records of an input, cut into groups.

use anyhow::{Result, bail};
use hensel_format::internal::{Record, Records};
use hensel_format::{Error, ErrorKind};

use crate::pipeline::{GROUP_WEIGHT, Group};
use crate::progress;
use crate::status::say;

/// What messages say about the input.
#[derive(Clone, Default)]
pub struct Origin {
    /// The name of the file.
    name: Option<String>,
    /// For an input that holds nothing.
    advice: Option<&'static str>,
}

impl Origin {
    /// The error with the name of its file.
    pub fn describe(&self, error: &Error) -> String {
        match (error.kind(), self.advice) {
            (ErrorKind::Upstream, _) => format!("from an earlier command: {error}"),
            (ErrorKind::Stream, Some(advice)) if error.line().is_none() => {
                self.named(&format!("{error}; {advice}"))
            }
            _ => self.named(&error.to_string()),
        }
    }

    fn named(&self, message: &str) -> String {
        self.name
            .as_ref()
            .map_or_else(|| message.to_owned(), |name| format!("{name}: {message}"))
    }
}

/// Consecutive records.
pub struct Run {
    pub first_index: u64,
    pub records: Vec<Record>,
}

pub struct Feed {
    records: Option<Records<'static>>,
    origin: Origin,
    /// The record in hand, and how many more times to give it.
    current: Option<(Record, u64)>,
    copies: u64,
    next_index: u64,
    /// Why the system could read no further.
    failure: Option<Error>,
}

impl Feed {
    pub fn new(records: Records<'static>, name: Option<String>) -> Self {
        Self {
            records: Some(records),
            origin: Origin { name, advice: None },
            current: None,
            copies: 1,
            next_index: 0,
            failure: None,
        }
    }

    /// A feed of one record.
    pub fn of(record: Record) -> Self {
        Self {
            records: None,
            origin: Origin::default(),
            current: Some((record, 1)),
            copies: 1,
            next_index: 0,
            failure: None,
        }
    }

    /// Adds advice to the message for an input that holds nothing.
    pub fn advising(mut self, advice: &'static str) -> Self {
        self.origin.advice = Some(advice);
        self
    }

    /// Gives each good record `copies` times.
    pub fn repeated(mut self, copies: u64) -> Self {
        self.copies = copies;
        if let Some((record, _)) = self.current.take() {
            self.hold(record);
        }
        if copies > 1 {
            progress::set_total(if self.records.is_none() { copies } else { 0 });
        }
        self
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    fn hold(&mut self, record: Record) {
        match record.error() {
            Some(error) if error.kind() == ErrorKind::Io => self.failure = Some(error.clone()),
            Some(_) => self.current = Some((record, 1)),
            None => self.current = Some((record, self.copies)),
        }
    }

    /// Whether another record follows. This may wait for input.
    pub(super) fn has_more(&mut self) -> bool {
        if self.current.is_none()
            && let Some(records) = &mut self.records
        {
            let record = records.next();
            for note in records.take_notes() {
                say(&self.origin.named(&note));
            }
            record.into_iter().for_each(|record| self.hold(record));
        }
        self.current.is_some()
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
            && let Some((record, copies)) = self.current.take_if(|(record, _)| {
                records.is_empty() || weight.saturating_add(record.weight()) <= GROUP_WEIGHT
            })
        {
            if copies > 1 {
                self.current = Some((record.clone(), copies - 1));
            }
            weight += record.weight();
            share += record.input_size().max(1) as u64;
            records.push(record);
            let is_ready =
                self.current.is_some() || self.records.as_ref().is_some_and(Records::is_ready);
            if records.len() == size || weight >= GROUP_WEIGHT || !is_ready {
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

    /// Fails if the input could not be read to its end.
    pub(super) fn finish(self) -> Result<()> {
        match self.failure {
            Some(error) => bail!(self.origin.describe(&error)),
            None => Ok(()),
        }
    }
}

//! The records of an input, cut into groups.

use anyhow::{Result, bail};
use hensel_format::internal::{Record, Records};
use hensel_format::{Error, ErrorKind};

use super::{GROUP_WEIGHT, Group};
use crate::{progress, say};

pub struct Feed {
    records: Option<Records<'static>>,
    /// The name of the file, for messages.
    name: Option<String>,
    advice: Option<&'static str>,
    /// The record in hand, and how many more times to give it.
    current: Option<(Record, u64)>,
    copies: u64,
    next_index: u64,
}

impl Feed {
    pub fn new(records: Records<'static>, name: Option<String>) -> Self {
        Self {
            records: Some(records),
            name,
            advice: None,
            current: None,
            copies: 1,
            next_index: 0,
        }
    }

    /// A feed of one record.
    pub fn of(record: Record) -> Self {
        Self {
            records: None,
            name: None,
            advice: None,
            current: Some((record, 1)),
            copies: 1,
            next_index: 0,
        }
    }

    /// Adds advice to the message for an input that holds nothing.
    pub fn advising(self, advice: &'static str) -> Self {
        Self {
            advice: Some(advice),
            ..self
        }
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

    fn hold(&mut self, record: Record) {
        let copies = if record.error().is_some() {
            1
        } else {
            self.copies
        };
        self.current = Some((record, copies));
    }

    /// Whether another record follows. This may wait for input.
    pub(super) fn has_more(&mut self) -> bool {
        if self.current.is_none()
            && let Some(records) = &mut self.records
        {
            let record = records.next();
            records
                .take_notes()
                .iter()
                .for_each(|note| say(&self.named(note)));
            record.into_iter().for_each(|record| self.hold(record));
        }
        self.current.is_some()
    }

    /// Up to `size` records. It waits for the first only, so that answers never wait for later input.
    /// The very first record is a group by itself, since it may be the only one.
    pub(super) fn next_group(&mut self, size: usize) -> Result<Option<Group>> {
        let size = if self.next_index == 0 { 1 } else { size };
        let mut group = Group {
            first_index: self.next_index,
            records: Vec::with_capacity(size.min(256)),

            ..Group::default()
        };
        while self.has_more()
            && let Some((record, copies)) = self.current.take()
        {
            if let Some(error) = record.error().filter(|error| error.kind() == ErrorKind::Io) {
                bail!(self.describe(error));
            }
            if copies > 1 {
                self.current = Some((record.clone(), copies - 1));
            }
            group.weight += record.weight();
            group.share += record.input_size().max(1) as u64;
            group.records.push(record);
            let is_ready =
                self.current.is_some() || self.records.as_ref().is_some_and(Records::is_ready);
            if group.records.len() == size || group.weight >= GROUP_WEIGHT || !is_ready {
                break;
            }
        }
        self.next_index += group.records.len() as u64;
        Ok((!group.records.is_empty()).then_some(group))
    }

    /// The error with the name of its file.
    pub(super) fn describe(&self, error: &Error) -> String {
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

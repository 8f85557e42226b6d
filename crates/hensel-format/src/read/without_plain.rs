//! Stands in for `plain.rs` if the feature `plain` is off, and refuses every plain input.

use super::record::Record;
use crate::error::Error;
use crate::input::lines::Lines;
use crate::input::source::Source;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::printed::NEEDS_PLAIN;

/// No value of this type is ever made.
pub(super) struct PlainRecords<'a>(std::convert::Infallible, Lines<'a>);

impl<'a> PlainRecords<'a> {
    pub fn of_text(_: Lines<'a>, _: &ReadOptions, _: &mut Notes) -> Result<Self, Error> {
        Err(Error::stream(NEEDS_PLAIN))
    }

    pub fn of_bytes(_: Source, _: &ReadOptions, _: &mut Notes) -> Result<Self, Error> {
        Err(Error::stream(
            "raw bytes need the feature `plain` of hensel-format",
        ))
    }

    pub fn is_ready(&self) -> bool {
        match self.0 {}
    }

    pub fn next(&mut self, _: &ReadOptions) -> Result<Option<Record>, Error> {
        match self.0 {}
    }
}

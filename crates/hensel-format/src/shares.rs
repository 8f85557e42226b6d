//! Shares as people hold them: labelled, in several files, some unreadable, in the layout of a tool.
//!
//! The readers of text and the [`tools`] find each share, good or not. [`found`] decides which to
//! use, and [`rows`] writes shares the way they were read.

pub(crate) mod found;
pub(crate) mod objects;
pub(crate) mod rows;
pub(crate) mod style;
pub(crate) mod text;
pub(crate) mod tools;

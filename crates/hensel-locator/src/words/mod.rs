//! The ways to read many words of one code: all at once by a matrix, or one by one by transforms.

mod columns;
mod matrix;
mod newton;
mod reader;
mod residuals;
mod transform;

pub(crate) use columns::{Column, Columns, Part};
pub(crate) use matrix::ByMatrix;
pub(crate) use reader::{Reader, WordReader, admit_entries};
pub(crate) use residuals::{Residuals, split, tiles};
pub(crate) use transform::{ByTransform, Interpolation, message_on};

//! The ways to read many words of one code: all at once by a matrix, or one by one by transforms.

mod bands;
mod columns;
mod matrix;
mod newton;
mod reader;
mod transform;

pub(crate) use bands::Band;
pub(crate) use columns::{Column, Columns};
pub(crate) use matrix::ByMatrix;
pub(crate) use reader::{Reader, WordReader};
pub(crate) use transform::{ByTransform, Interpolation, message_on};

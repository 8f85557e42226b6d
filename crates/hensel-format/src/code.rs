//! From the keys of `code`, in a document or as flags, to the setting that documents share.

mod build;
pub(crate) mod given;
pub(crate) mod setting;
pub(crate) mod settings;

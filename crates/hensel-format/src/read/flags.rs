//! The code that the flags give, with no input.

use std::sync::Arc;

use hensel_code::Code;
use hensel_code::keys::{Lengths, Sizes};
use hensel_ring::GaloisRing;

use super::record::Record;
use crate::code::given::Given;
use crate::document::content::Document;
use crate::error::Error;
use crate::options::ReadOptions;
use crate::subject::Subject;

impl ReadOptions {
    /// The ring that the given keys name, with its modulus.
    ///
    /// # Errors
    /// If they name none, or building it would pass the limits.
    pub fn ring(&self) -> Result<GaloisRing, Error> {
        Given::of_flags(self).ring().map_err(Error::unplaced)
    }

    /// The code that the given keys name, or `None` if they leave a size open and there is no
    /// `length`. That is the length of the input's one message, or else of its one word.
    ///
    /// # Errors
    /// If the keys describe no code, or the subject has none.
    pub fn code(&self, length: Option<usize>) -> Result<Option<Code>, Error> {
        let given = Given::of_flags(self);
        let build = || {
            let lengths = lengths(self.subject, length);
            let sizes = Sizes::resolve(&given, lengths)?;
            if length.is_none() && sizes.n.zip(sizes.k).is_none() {
                return Ok(None);
            }
            given
                .setting(&given.ring()?, lengths)?
                .code()
                .cloned()
                .map(Some)
        };
        build().map_err(|cause: String| Error::unplaced(cause))
    }

    /// The remarks on the given keys that [`Reader::take_notes`](crate::Reader::take_notes) would make.
    pub fn notes(&self) -> Vec<String> {
        Given::of_flags(self).remark().into_iter().collect()
    }
}

impl Record {
    /// The document that holds just the code that the options give.
    pub fn from_options(options: &ReadOptions) -> Self {
        let given = Given::of_flags(options);
        let setting = given
            .ring()
            .and_then(|ring| given.setting(&ring, Lengths::default()));
        let document = setting.map(|setting| Document::empty(Arc::new(setting), None));
        Self::of(document.map_err(Error::unplaced))
    }
}

/// The lengths of an input whose `subject` has `length` elements.
pub(super) fn lengths(subject: Subject, length: Option<usize>) -> Lengths {
    Lengths {
        word: length.filter(|_| matches!(subject, Subject::Word | Subject::Code)),
        message: length.filter(|_| subject == Subject::Message),
    }
}

//! The memory that a document needs on its way out, which can be far more than its decoding took.

use hensel_code::Limits;
use hensel_code::plan::Estimate;

use super::content::Document;
use super::listing::Listing;
use crate::error::Error;

/// The characters of JSON for one byte of a number, and for the punctuation around a number.
const DIGITS_PER_BYTE: f64 = 2.5;
const PUNCTUATION: f64 = 1.5;

impl Document {
    /// Refuses a list that would pass the `limits` while it is held and written, before
    /// [`add_codewords`](Self::add_codewords) if `with_codewords`. A codeword has n symbols, where an
    /// entry's message has only k.
    ///
    /// # Errors
    /// If the estimate is above a limit, or the document has no code.
    pub fn admit_list(&self, limits: Limits, with_codewords: bool) -> Result<(), Error> {
        let (mut message_bytes, mut positions) = (0, 0);
        for entry in self.list.iter().flat_map(Listing::entries) {
            message_bytes += entry.message.len();
            positions += entry.errors.len();
        }
        let (code, size) = (self.code()?, self.setting.layout.size);
        let messages = message_bytes / (code.dimension() * size);
        if messages <= 1 {
            // One message and its codeword are within the estimate for decoding the word.
            return Ok(());
        }
        let position_bytes = size_of::<usize>() + code.length().ilog10() as usize + 2;
        let list = Estimate {
            nanos: 0.0,
            bytes: self.symbol_bytes() * (message_bytes / size) as f64
                + position_bytes as f64 * positions as f64,
        };
        match with_codewords {
            true => {
                let cost = list + self.words_cost(messages)?;
                limits.admit(&format!("writing {messages} codewords"), cost)
            }
            false => limits.admit("writing the list", list),
        }
        .map_err(|error| self.error(error))
    }

    /// Refuses to encode `count` messages of this document, if their words would pass the `limits`.
    ///
    /// # Errors
    /// If the estimate is above a limit, or the document has no code.
    pub fn admit_words(&self, limits: Limits, count: usize) -> Result<(), Error> {
        if count <= 1 {
            // The code was admitted with the cost of one word.
            return Ok(());
        }
        let verdict = limits.admit(&format!("encoding {count} words"), self.words_cost(count)?);
        verdict.map_err(|error| self.error(error))
    }

    fn words_cost(&self, count: usize) -> Result<Estimate, Error> {
        let code = self.code()?;
        let each = (code.domain()).evaluation_nanos(code.dimension(), code.length());
        Ok(Estimate {
            nanos: count as f64 * each,
            bytes: count as f64 * code.length() as f64 * self.symbol_bytes(),
        })
    }

    /// The bytes for one symbol: packed in the document, and printed as JSON.
    fn symbol_bytes(&self) -> f64 {
        let layout = &self.setting.layout;
        let numbers = if layout.is_one_number() {
            1
        } else {
            layout.degree
        };
        (1.0 + DIGITS_PER_BYTE) * layout.size as f64 + PUNCTUATION * numbers as f64
    }
}

//! The message, the word, the polynomial and the list of a document.

use bytes::Bytes;
use hensel_code::{List, Radius, Word};
use hensel_ring::Vector;

use super::content::Document;
use super::listing::{Listed, Listing};
use crate::error::Error;
use crate::json::values;
use crate::value::packed::Packed;

impl Document {
    /// The message, padded to k elements.
    ///
    /// # Errors
    /// If it is missing or bad.
    pub fn message(&self) -> Result<Vector, Error> {
        let message = self.message.as_ref().filter(|_| !self.is_joint);
        self.unpack(message.ok_or_else(|| self.lacks("message"))?)
    }

    /// The word, with its erasures.
    ///
    /// # Errors
    /// If it is missing or bad.
    pub fn word(&self) -> Result<Word, Error> {
        let word = self.word.as_ref().filter(|_| !self.is_joint);
        let word = word.ok_or_else(|| self.lacks("word"))?;
        self.unpack_word(&word.bytes, &word.erasures)
    }

    /// The coefficients of the polynomial, constant term first.
    ///
    /// # Errors
    /// If the document was not read as a polynomial.
    pub fn polynomial(&self) -> Result<Vector, Error> {
        self.unpack(
            self.polynomial
                .as_ref()
                .ok_or_else(|| self.lacks("polynomial"))?,
        )
    }

    /// The radius, if the document has one.
    ///
    /// # Errors
    /// If it is neither a count nor the name of a radius.
    pub fn radius(&self) -> Result<Option<Radius>, Error> {
        match (self.radius, self.get("radius")) {
            (Some(errors), _) => Ok(Some(Radius::Errors(errors))),
            (None, None | Some("null")) => Ok(None),
            (None, Some(json)) => values::radius(json)
                .map(Some)
                .map_err(|cause| self.error(cause)),
        }
    }

    /// Each message of the list with the positions of its errors, as stated: nothing is verified.
    ///
    /// # Errors
    /// If the list is missing or bad, or the document is joint.
    pub fn list(&self) -> Result<Vec<(Vector, Vec<usize>)>, Error> {
        if self.is_joint {
            return Err(self.error("the list is that of several words"));
        }
        let list = self.list.as_ref().ok_or_else(|| self.lacks("list"))?;
        list.entries()
            .map(|entry| Ok((self.unpack(&entry.message)?, entry.errors.to_vec())))
            .collect()
    }

    /// Sets the message. A joint document loses its words, messages and list.
    ///
    /// # Errors
    /// If it is over another ring, or has more than k elements, or fewer in a systematic code.
    pub fn set_message(&mut self, message: &Vector) -> Result<(), Error> {
        let padded = self
            .setting
            .padded_message("message", self.pack(message)?.into());
        let bytes = padded.map_err(|cause| self.error(cause))?;
        self.set_joint(false);
        self.remove("message");
        self.message = Some(bytes);
        Ok(())
    }

    /// Sets the word, in place of any candidates or soft values. A joint document loses its words, messages and list.
    ///
    /// # Errors
    /// If it is over another ring, or does not have n symbols.
    pub fn set_word(&mut self, word: &Word) -> Result<(), Error> {
        let packed = self.pack_word(word)?;
        self.set_joint(false);
        self.remove_input();
        self.word = Some(packed);
        Ok(())
    }

    /// Sets `list` and `radius` from a decoder's answer, and `chance` if that has one.
    ///
    /// # Errors
    /// If the messages are not those of this code.
    pub fn set_list(&mut self, list: List) -> Result<(), Error> {
        list.entries()
            .iter()
            .try_for_each(|entry| self.check_listed(entry.message()))?;
        self.set_joint(false);
        self.set_outcome(list.radius(), list.chance());
        self.list = Some(Listing::Decoded(list));
        Ok(())
    }

    /// Gives each entry of the list its `codeword`, or in a joint document its `codewords`.
    ///
    /// # Errors
    /// If the list is missing or bad.
    pub fn add_codewords(&mut self) -> Result<(), Error> {
        let code = self.code()?;
        let list = self.list.as_ref().ok_or_else(|| self.lacks("list"))?;
        let mut entries = Vec::new();
        for entry in list.entries() {
            let mut codeword = Vec::new();
            for message in entry
                .message
                .chunks_exact(code.dimension() * self.setting.layout.size)
            {
                let word = code
                    .encode(&self.unpack(message)?)
                    .map_err(|error| self.error(error))?;
                codeword.extend(word.symbols().to_le_bytes());
            }
            entries.push(Listed {
                message: entry.message.into_owned().into(),
                errors: entry.errors.to_vec(),
                codeword: Some(codeword.into()),
                cost: entry.cost,
            });
        }
        self.list = Some(Listing::Stated(entries));
        Ok(())
    }

    #[inline]
    pub(super) fn pack_word(&self, word: &Word) -> Result<Packed, Error> {
        let fits = self.setting.check_word_length(word.symbols().len());
        fits.map_err(|cause| self.error(cause))?;
        Ok(Packed {
            bytes: self.pack(word.symbols())?,
            erasures: word.erasures().to_vec(),
        })
    }

    fn pack(&self, vector: &Vector) -> Result<Bytes, Error> {
        self.check_ring(vector)?;
        Ok(vector.to_le_bytes().into())
    }
}

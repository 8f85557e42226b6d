//! Documents with several words of one code, whose errors are at the same positions.

use bytes::Bytes;
use hensel_code::{JointList, Word};
use hensel_ring::Vector;
use hensel_ring::internal::le_bytes;

use super::content::Document;
use super::listing::{Listed, Listing};
use crate::error::Error;
use crate::value::packed::Packer;

impl Document {
    /// The words of a joint document, each with its own erasures.
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn words(&self) -> Result<Vec<Word>, Error> {
        let words = self.word.as_ref().filter(|_| self.is_joint);
        let packed = words.ok_or_else(|| self.lacks("words"))?;
        let mut words = Vec::with_capacity(packed.bytes.len() / self.setting.word_size());
        for (bytes, erasures) in packed.rows(self.code()?.length(), &self.setting.layout) {
            words.push(self.unpack_word(bytes, &erasures)?);
        }
        Ok(words)
    }

    /// The messages of a joint document, each padded to k elements.
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn messages(&self) -> Result<Vec<Vector>, Error> {
        let messages = self.message.as_ref().filter(|_| self.is_joint);
        self.unpack_messages(messages.ok_or_else(|| self.lacks("messages"))?)
    }

    /// The messages of each entry of a joint list with the positions of its errors, as stated.
    ///
    /// # Errors
    /// If the list is missing or bad, or the document is not joint.
    #[expect(
        clippy::type_complexity,
        reason = "it is the plural of what `list` returns"
    )]
    pub fn joint_list(&self) -> Result<Vec<(Vec<Vector>, Vec<usize>)>, Error> {
        if !self.is_joint {
            return Err(self.lacks("words"));
        }
        let list = self.list.as_ref().ok_or_else(|| self.lacks("list"))?;
        let entries = list.entries();
        entries
            .map(|entry| Ok((self.unpack_messages(&entry.message)?, entry.errors.to_vec())))
            .collect()
    }

    /// Sets the words. A document that was not joint loses its word, message and list.
    ///
    /// # Errors
    /// If there are none, or one is over another ring or does not have n symbols.
    pub fn set_words(&mut self, words: &[Word]) -> Result<(), Error> {
        let mut packer = self.packer("words", words.len(), self.code()?.length())?;
        for word in words {
            self.check_ring(word.symbols())?;
            let fits = self.setting.check_word_length(word.symbols().len());
            fits.map_err(|cause| self.error(cause))?;
            packer.append(&le_bytes(word.symbols()), word.erasures());
        }
        self.set_joint(true);
        self.remove("words");
        self.word = Some(packer.finish());
        Ok(())
    }

    /// Sets the messages. A document that was not joint loses its word, message and list.
    ///
    /// # Errors
    /// If there are none, or one is not a message of this code.
    pub fn set_messages(&mut self, messages: &[Vector]) -> Result<(), Error> {
        let bytes = self.pack_messages(messages)?;
        self.set_joint(true);
        self.remove("messages");
        self.message = Some(bytes);
        Ok(())
    }

    /// Sets `list`, `radius` and `chance` from a joint decoder's answer.
    ///
    /// # Errors
    /// If the messages are not those of this code.
    pub fn set_joint_list(&mut self, list: &JointList) -> Result<(), Error> {
        let mut entries = Vec::new();
        for entry in list.entries() {
            entry
                .messages()
                .iter()
                .try_for_each(|message| self.check_listed(message))?;
            entries.push(Listed {
                message: self.pack_messages(entry.messages())?,
                errors: entry.errors().to_vec(),
                codeword: None,
                cost: None,
            });
        }
        self.set_joint(true);
        self.set_outcome(list.radius(), Some(list.chance()));
        self.list = Some(Listing::Stated(entries));
        Ok(())
    }

    fn packer(&self, key: &str, count: usize, length: usize) -> Result<Packer, Error> {
        if count == 0 {
            return Err(self.error(format_args!("{key} is empty")));
        }
        let mut packer = Packer::new(&self.setting.layout);
        packer
            .bytes
            .with_room(count * length * self.setting.layout.size);
        Ok(packer)
    }

    fn pack_messages(&self, messages: &[Vector]) -> Result<Bytes, Error> {
        let k = self.code()?.dimension();
        let mut packer = self.packer("messages", messages.len(), k)?;
        for message in messages {
            self.check_ring(message)?;
            let fits = self
                .setting
                .check_message_length("a message", message.len());
            fits.map_err(|cause| self.error(cause))?;
            packer.append(&le_bytes(message), &[]);
            packer
                .bytes
                .grow((k - message.len()) * self.setting.layout.size);
        }
        Ok(packer.finish().bytes)
    }

    fn unpack_messages(&self, bytes: &[u8]) -> Result<Vec<Vector>, Error> {
        let size = self.code()?.dimension() * self.setting.layout.size;
        bytes
            .chunks_exact(size)
            .map(|message| self.unpack(message))
            .collect()
    }
}

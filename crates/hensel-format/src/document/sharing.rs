//! Documents with secrets or shares.

use std::borrow::Cow;

use hensel_ring::Vector;
use hensel_ring::internal::le_bytes;
use hensel_share::{Recovered, Share};

use super::content::{Document, Sharing};
use super::listing::Candidate;
use crate::buffer::Buffer;
use crate::code::setting::Scheme;
use crate::error::Error;
use crate::quoting::Privacy;
use crate::value::packed::{Packer, SharePacker, ShareTable};

impl Document {
    /// k, the number of shares that determine the secrets.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares.
    pub fn threshold(&self) -> Result<usize, Error> {
        Ok(self.scheme()?.k)
    }

    /// n, the number of parties.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares, or its code has no n.
    pub fn parties(&self) -> Result<usize, Error> {
        let missing = "the code needs `n`, the number of parties: give it inside the document's \
            `code` or as -n";
        self.scheme()?.n.ok_or_else(|| self.error(missing))
    }

    /// A copy of the secrets, for the caller to [`wipe`](Vector::wipe).
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn secrets(&self) -> Result<Vector, Error> {
        let secrets = self
            .sharing
            .as_ref()
            .and_then(|sharing| sharing.secrets.as_ref());
        self.unpack(secrets.ok_or_else(|| self.lacks("secrets"))?)
    }

    /// The shares, in the order in which they were written.
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn shares(&self) -> Result<Vec<Share>, Error> {
        let shares = self.share_table()?.iter();
        shares
            .map(|(x, values)| Ok(Share::wide(x, self.unpack(values)?)))
            .collect()
    }

    /// Sets the shares in place of the secrets, and drops any list.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares, or the shares are over another ring or
    /// differ in length.
    pub fn set_shares(&mut self, shares: &[Share]) -> Result<(), Error> {
        self.scheme()?;
        let layout = &self.setting.layout;
        let mut table = SharePacker::new(layout);
        let count: usize = shares.iter().map(|share| share.values().len()).sum();
        table.values.bytes.with_room(count * layout.size);
        for (index, share) in shares.iter().enumerate() {
            self.append_secret(share.values(), &mut table.values)?;
            let name = || format!("shares[{index}]");
            let closed = table.close(share.x(), name);
            closed.map_err(|cause| self.error(format_args!("{}{cause}", name())))?;
        }
        ["secrets", "shares", "list"]
            .iter()
            .for_each(|key| self.remove(key));
        self.sharing_mut().shares = Some(table.finish());
        Ok(())
    }

    /// Sets `list`, `radius` and `chance` from what the shares gave.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares, or the secrets are over another ring.
    pub fn set_recovered(&mut self, recovered: &Recovered) -> Result<(), Error> {
        self.scheme()?;
        let mut list = Vec::new();
        for candidate in recovered.candidates() {
            let mut secrets = Packer::new(&self.setting.layout);
            self.append_secret(candidate.secrets(), &mut secrets)?;
            list.push(Candidate {
                secrets: secrets.finish().bytes,
                liars: candidate.liars().to_vec(),
            });
        }
        self.set_outcome(recovered.radius(), Some(recovered.chance()));
        self.sharing_mut().list = Some(list);
        Ok(())
    }

    pub(crate) fn scheme(&self) -> Result<&Scheme, Error> {
        self.setting.scheme().map_err(|cause| self.error(cause))
    }

    pub(crate) fn share_table(&self) -> Result<&ShareTable, Error> {
        let shares = self
            .sharing
            .as_ref()
            .and_then(|sharing| sharing.shares.as_ref());
        shares.ok_or_else(|| self.lacks("shares"))
    }

    pub(crate) fn sharing_mut(&mut self) -> &mut Sharing {
        self.sharing.get_or_insert_default()
    }

    fn append_secret(&self, vector: &Vector, out: &mut Packer) -> Result<(), Error> {
        self.check_ring(vector)?;
        match le_bytes(vector) {
            Cow::Borrowed(bytes) => out.append(bytes, &[]),
            Cow::Owned(copy) => out.append(&Buffer::from_vec(copy, Privacy::Secret), &[]),
        }
        Ok(())
    }
}

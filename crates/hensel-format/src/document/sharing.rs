//! Documents with secrets or shares.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytes::Bytes;
use hensel_code::ShareLayout;
use hensel_ring::internal::le_bytes;
use hensel_ring::{GaloisRing, Vector};
use hensel_share::{LeftOut, Recovered, Share};
use zeroize::Zeroizing;

use super::content::{Document, Sharing};
use super::recovered::{Candidate, Details};
use crate::buffer::Buffer;
use crate::code::setting::{Kind, Scheme, Setting};
use crate::error::Error;
use crate::quoting::Privacy;
use crate::shares::found::{Findings, Found, Provenance};
use crate::shares::style::{Spelling, Style};
use crate::shares::tools::{gfshare, mp_spdz};
use crate::value::packed::{Packer, SharePacker, ShareTable};

/// The path of a file that holds one share, and its content, which is wiped when dropped.
pub type ShareFile = (PathBuf, Zeroizing<Vec<u8>>);

impl Document {
    /// k, the number of shares that determine the secrets.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares.
    pub fn threshold(&self) -> Result<usize, Error> {
        Ok(self.scheme()?.rules.threshold())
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

    /// The scheme that the keys of the code describe, to share or to recover with.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares.
    pub fn sharing_scheme(&self) -> Result<&hensel_share::Scheme, Error> {
        Ok(&self.scheme()?.rules)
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

    /// The shares, in the order in which they were written. Each has the label that the input gave
    /// it, or else its place there.
    ///
    /// # Errors
    /// If they are missing or bad.
    pub fn shares(&self) -> Result<Vec<Share>, Error> {
        let shares = self.share_table()?.iter().enumerate();
        let share = |(index, (x, values))| {
            Ok(Share::wide(x, self.unpack(values)?).labelled(self.label(index)))
        };
        shares.map(share).collect()
    }

    /// The shares of the input that could not be read, or had another length than most. They are
    /// left out only if k + 1 others remain.
    pub fn left_out(&self) -> &[LeftOut] {
        self.provenance().map_or(&[], |known| &known.left_out)
    }

    /// Sets the shares in place of the secrets, and drops any list.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares, or the shares are over another ring or
    /// differ in length. A preset that chooses its field by their length takes any of its fields.
    pub fn set_shares(&mut self, shares: &[Share]) -> Result<(), Error> {
        self.scheme()?;
        let ring = shares.first().map(|share| share.values().ring());
        let mut settled = self.over(ring.unwrap_or(self.ring()))?;
        let table = settled.table_of(shares)?;
        ["secrets", "shares", "list"]
            .iter()
            .for_each(|key| settled.remove(key));
        settled.sharing_mut().shares = Some(table);
        *self = settled;
        Ok(())
    }

    /// Sets `list`, `radius` and `chance` from what the shares gave.
    ///
    /// # Errors
    /// If the document was not read for secrets or shares, or the secrets are over another ring. A
    /// preset that chooses its field by their length takes any of its fields.
    pub fn set_recovered(&mut self, recovered: &Recovered) -> Result<(), Error> {
        *self = self.over(recovered.ring())?;
        let left_out = self.left_out().iter().chain(recovered.left_out());
        let left_out = Vec::from_iter(left_out.map(|share| share.label().to_owned()));
        let mut list = Vec::new();
        for candidate in recovered.candidates() {
            let reissued = Some(candidate.shares()).filter(|shares| !shares.is_empty());
            list.push(Candidate {
                secrets: self.packed(candidate.secrets())?.freeze(),
                liars: candidate.liars().to_vec(),
                details: Details {
                    labels: Some(candidate.labels().to_vec()),
                    left_out: Some(left_out.clone()),
                    is_separate: recovered.is_separate(),
                    shares: reissued.map(|shares| self.table_of(shares)).transpose()?,
                },
            });
        }
        self.set_outcome(recovered.radius(), Some(recovered.chance()));
        self.sharing_mut().list = Some(list);
        Ok(())
    }

    /// The bytes of secrets or values over the document's ring, in its `byte_order`.
    ///
    /// # Errors
    /// If they are over another ring.
    pub fn bytes_of(&self, vector: &Vector) -> Result<Zeroizing<Vec<u8>>, Error> {
        let mut bytes = self.packed(vector)?;
        self.setting.layout.swap_order(&mut bytes);
        Ok(Zeroizing::new(bytes.to_vec()))
    }

    /// Whether its shares were given as strings of bytes, in hex, base64 or raw, and not as numbers.
    pub fn has_byte_shares(&self) -> bool {
        let layout = self.scheme().ok().and_then(|scheme| scheme.layout);
        layout.is_some_and(|layout| layout != ShareLayout::MpSpdz)
            || self
                .provenance()
                .is_some_and(|known| known.style.is_bytes())
    }

    /// What to tell someone who gives or gets its values as bytes, if software differs on their order
    /// in this field and the code has no `byte_order`.
    pub fn byte_order_advice(&self) -> Option<&'static str> {
        self.setting.byte_order_advice()
    }

    /// Whether its preset keeps each share in a file of its own, as `gfshare` and `mp-spdz` do.
    pub fn has_share_files(&self) -> bool {
        let layout = self.scheme().ok().and_then(|scheme| scheme.layout);
        layout.is_some_and(ShareLayout::is_file)
    }

    /// The file of each share under such a preset. For `gfshare` its path is `base`, a dot and x.
    /// For `mp-spdz`, `base` is its directory.
    ///
    /// # Errors
    /// If the document has no shares, or its preset has no such files or no room for an x.
    pub fn share_files(&self, base: &Path) -> Result<Vec<ShareFile>, Error> {
        let layout = self.scheme()?.layout;
        let file = |(x, values): (_, &[u8])| match layout {
            Some(ShareLayout::Gfshare) => {
                let mut path = base.as_os_str().to_owned();
                path.push(gfshare::suffix(&x));
                Ok((path.into(), Zeroizing::new(values.to_vec())))
            }
            Some(ShareLayout::MpSpdz) => {
                let (name, bytes) = mp_spdz::write(&x, values, self.ring())?;
                Ok((base.join(name), Zeroizing::new(bytes.to_vec())))
            }
            _ => Err("only the presets gfshare and mp-spdz have a file for each share".to_owned()),
        };
        let files: Result<_, String> = self.share_table()?.iter().map(file).collect();
        files.map_err(|cause| self.error(cause))
    }

    /// Sets the shares that an input holds. With `is_partial` it is one of several files, and they
    /// are only kept for [`take_findings`](Self::take_findings).
    pub(crate) fn set_findings(
        &mut self,
        findings: Findings,
        is_partial: bool,
    ) -> Result<(), Error> {
        let (table, provenance) = match is_partial {
            true => {
                let (parties, values) = Default::default();
                let (pending, style) = (findings.all, findings.style);
                (
                    ShareTable { parties, values },
                    Provenance {
                        pending,
                        style,
                        ..Provenance::default()
                    },
                )
            }
            false => {
                let advice = self
                    .byte_order_advice()
                    .filter(|_| findings.style.is_bytes());
                let settled = findings.settle(&self.setting.layout, self.threshold()?);
                settled.map_err(|error| advice.into_iter().fold(error, Error::advising))?
            }
        };
        let sharing = self.sharing_mut();
        (sharing.shares, sharing.provenance) = (Some(table), provenance);
        Ok(())
    }

    /// Every share of the input, to be joined with those of other files.
    pub(crate) fn take_findings(&mut self) -> Findings {
        let tabled = self.share_table().into_iter().flat_map(|table| {
            table.iter().enumerate().map(|(index, (x, values))| Found {
                label: self.label(index),
                line: None,
                content: Ok((x, table.values.slice_ref(values))),
            })
        });
        let mut all = Vec::from_iter(tabled);
        let Provenance {
            pending,
            left_out,
            style,
            ..
        } = std::mem::take(&mut self.sharing_mut().provenance);
        all.extend(pending);
        all.extend(left_out.iter().map(|share| Found {
            label: share.label().into(),
            line: None,
            content: Err(format!(" is unusable: {}", share.cause())),
        }));
        Findings { all, style }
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

    pub(crate) fn provenance(&self) -> Option<&Provenance> {
        Some(&self.sharing.as_ref()?.provenance)
    }

    /// How to spell rows of shares: as those of the input were, or else as `byte_order` suggests.
    pub(crate) fn style(&self) -> Style {
        /// Shorter hex may have no letter, and would then be read back as decimal.
        const MIN_HEX_BYTES: usize = 16;
        let mut style = self
            .provenance()
            .map(|known| known.style.clone())
            .unwrap_or_default();
        let has_order = self
            .scheme()
            .is_ok_and(|scheme| scheme.is_big_endian.is_some());
        if has_order && style.after_x.is_none() && self.setting.layout.size >= MIN_HEX_BYTES {
            style.spelling = Spelling::Hex;
        }
        style
    }

    fn label(&self, index: usize) -> String {
        let label = self.provenance().and_then(|known| known.labels.get(index));
        label.cloned().unwrap_or_else(|| format!("shares[{index}]"))
    }

    /// The document once its preset has chosen `ring`, with the same bytes as elements of that. If
    /// the preset has no choice, it is the same document.
    fn over(&self, ring: &GaloisRing) -> Result<Self, Error> {
        let (scheme, mut settled) = (self.scheme()?, self.clone());
        let Some(rules) = scheme.rules.chosen(ring) else {
            return Ok(settled);
        };
        let kind = Kind::Sharing(Scheme {
            rules,
            ..scheme.clone()
        });
        let (old, new) = (&self.setting.layout, Arc::new(Setting::new(ring, kind)));
        let regrouped = |bytes: &Bytes| {
            let mut copy = Buffer::new(Privacy::Secret);
            copy.extend(bytes);
            old.swap_order(&mut copy);
            let packed = Packer::of_size(1, copy).into_elements("a secret or share", &new.layout);
            Ok::<_, Error>(packed.map_err(|cause| self.error(cause))?.bytes)
        };
        let sharing = settled.sharing_mut();
        sharing.list = None;
        // Secrets that were read beside the shares may have another length.
        sharing.secrets = sharing
            .secrets
            .as_ref()
            .and_then(|bytes| regrouped(bytes).ok());
        if let Some(table) = &mut sharing.shares {
            table.values = regrouped(&table.values)?;
        }
        settled.setting = new;
        Ok(settled)
    }

    fn table_of(&self, shares: &[Share]) -> Result<ShareTable, Error> {
        let layout = &self.setting.layout;
        let mut table = SharePacker::new(layout);
        let count: usize = shares.iter().map(|share| share.values().len()).sum();
        table.values.bytes.with_room(count * layout.size);
        for (index, share) in shares.iter().enumerate() {
            self.append_secret(share.values(), &mut table.values.bytes)?;
            let name = || format!("shares[{index}]");
            let closed = table.close(share.x(), name);
            closed.map_err(|cause| self.error(format_args!("{}{cause}", name())))?;
        }
        Ok(table.finish())
    }

    fn packed(&self, vector: &Vector) -> Result<Buffer, Error> {
        let mut bytes = Buffer::new(Privacy::Secret);
        self.append_secret(vector, &mut bytes).map(|()| bytes)
    }

    fn append_secret(&self, vector: &Vector, out: &mut Buffer) -> Result<(), Error> {
        self.check_ring(vector)?;
        match le_bytes(vector) {
            Cow::Borrowed(bytes) => out.extend(bytes),
            Cow::Owned(copy) => out.extend(&Buffer::from_vec(copy, Privacy::Secret)),
        }
        Ok(())
    }
}

//! A scheme from its keywords, and dealing under it.

use std::sync::Arc;

use hensel::code::keys::{CodeKey, Keys};
use hensel::format::batch::Record;
use hensel::format::{Document, ReadOptions, Subject};
use hensel::share::internal::scheme_of;
use hensel::share::{Scheme, Sharing};
use hensel::{GaloisRing, Limits, Preset};
use pyo3::prelude::*;

use super::held::{Held, is_written};
use crate::arguments::{self, Given};
use crate::error::{OrRefuse, refuse};
use crate::keys::Keywords;
use crate::{numbers, work};

/// What the keywords of a call say.
pub(super) struct Setup {
    pub scheme: Scheme,
    pub preset: Option<Preset>,
    /// What `byte_order` says, if it is given.
    pub is_big_endian: Option<bool>,
    pub limits: Limits,
    /// Whether the ring is the user's, and not left to the preset.
    has_ring: bool,
    /// The other keys that were given, as a document spells them.
    spelled: Vec<(CodeKey, String)>,
}

impl Setup {
    pub fn new<'py>(
        py: Python<'py>,
        given: &[(CodeKey, Given<'_, 'py>)],
        k: &Bound<PyAny>,
        limits: Limits,
    ) -> PyResult<Self> {
        let keys = Keywords { given, limits };
        keys.share_preset()?;
        let ring = keys.ring(py)?;
        Self::over(
            &ring,
            &keys,
            k,
            scheme_of(&keys, &ring, arguments::count("k", k)?)?,
        )
    }

    /// The same, but the files of MP-SPDZ need no ring, since their headers give it.
    pub fn for_shares<'py>(
        shares: &Bound<'py, PyAny>,
        given: &[(CodeKey, Given<'_, 'py>)],
        k: &Bound<PyAny>,
        limits: Limits,
    ) -> PyResult<Self> {
        let keys = Keywords { given, limits };
        if keys.preset()? != Some(Preset::MP_SPDZ)
            || keys.ring_size()?.is_some()
            || !is_written(shares)?
        {
            return Self::new(shares.py(), given, k, limits);
        }
        // The document that is read from the files has the scheme that counts.
        let stand_in = "GF(3)".parse().or_refuse()?;
        Self::over(
            &stand_in,
            &keys,
            k,
            Scheme::new(&stand_in, arguments::count("k", k)?),
        )
    }

    fn over(
        ring: &GaloisRing,
        keys: &Keywords,
        k: &Bound<PyAny>,
        scheme: Scheme,
    ) -> PyResult<Self> {
        let preset = keys.preset()?;
        let mut spelled = vec![(CodeKey::K, arguments::count::<usize>("k", k)?.to_string())];
        spelled.extend(preset.map(|preset| (CodeKey::Preset, preset.name().into())));
        for key in CodeKey::OF_SHARES {
            spelled.extend(keys.spelled(key)?.map(|text| (key, text)));
        }
        Ok(Self {
            scheme,
            preset,
            is_big_endian: keys.is_big_endian()?,
            limits: keys.limits,
            has_ring: keys.ring_size()?.is_some() || keys.modulus(&ring.size())?.is_some(),
            spelled,
        })
    }

    /// The options that read shares from text and files under this scheme.
    pub fn read_options(&self) -> PyResult<ReadOptions> {
        let ring = self.scheme.ring();
        let own = [
            (CodeKey::Ring, ring.to_string()),
            (CodeKey::Modulus, format!("{:?}", ring.wide_modulus())),
        ];
        let mut keys = self
            .spelled
            .iter()
            .chain(own.iter().filter(|_| self.has_ring));
        let options = ReadOptions::new(Subject::Shares).wide().limits(self.limits);
        keys.try_fold(options, |options, (key, text)| {
            options.code_key(key.name(), text).or_refuse()
        })
    }

    /// The shares of `secrets`, held as those are, or `formatted` for the preset's software.
    pub fn share<'py>(
        &self,
        sharing: &Arc<Sharing>,
        secrets: &Bound<'py, PyAny>,
        formatted: Given,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, parties) = (secrets.py(), sharing.parties().len());
        let is_formatted = arguments::switch("formatted", formatted)?.unwrap_or(false);
        if is_formatted && self.scheme.packing() > 1 {
            return refuse("packed secrets have no formatted shares");
        }
        let (mut secrets, mut held) = self.values(&"secrets", secrets)?;
        let elements = parties.saturating_mul(secrets.len());
        numbers::room(secrets.ring(), elements)?;
        // The first call also builds a table, which costs as much as a few dozen secrets.
        let products = (elements + 64 * parties).saturating_mul(self.scheme.threshold());
        let seconds = work::products(secrets.ring(), products);
        let sharing = Arc::clone(sharing);
        let shares = work::run(py, seconds, move || {
            let shares = sharing.share(&secrets);
            secrets.wipe();
            shares.or_refuse()
        })?;
        if is_formatted {
            held = Held::Written(Box::new(self.blank_document(parties)?), "share".into());
        }
        held.shares(py, &shares)
    }

    fn blank_document(&self, parties: usize) -> PyResult<Document> {
        let options = self.read_options()?.code_key("n", &parties.to_string());
        Record::from_options(&options.or_refuse()?)
            .parse()
            .or_refuse()
    }
}

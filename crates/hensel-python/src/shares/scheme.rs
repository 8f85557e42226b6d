//! A scheme from its keywords.

use hensel::code::keys::{CodeKey, Keys};
use hensel::format::{ReadOptions, Subject};
use hensel::share::Scheme;
use hensel::share::internal::scheme_of;
use hensel::{GaloisRing, Limits, Preset};
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::error::OrRefuse;
use crate::keys::Keywords;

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

    pub fn over(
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
}

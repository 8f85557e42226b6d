//! Making a ring, a code or a sharing scheme from the given keys.

use hensel_code::keys::{CodeKey, Keys, Lengths, Sizes};
use hensel_code::{Code, Limits, Points};
use hensel_ring::GaloisRing;
use hensel_share::internal::scheme_of;

use super::given::{Given, cause};
use super::setting::{Kind, Scheme, Setting};
use crate::subject::Subject;

impl Given<'_> {
    pub fn ring(&self) -> Result<GaloisRing, String> {
        self.ring_builder()?.build().map_err(cause)
    }

    /// The note for a default modulus that other software does not share.
    pub fn remark(&self) -> Option<String> {
        let size = self.ring_size().ok()??;
        let is_default = !self.has(CodeKey::Modulus) && !self.has(CodeKey::Preset);
        (is_default && size.degree() > 1 && !size.has_conway_modulus()).then(|| {
            format!(
                "{size} is outside the table of Conway polynomials, so its default modulus may \
                 differ from that of SageMath, GAP or Magma; give --modulus for their elements"
            )
        })
    }

    /// The setting over `ring`, which is what [`Self::ring`] gave.
    pub fn setting(&self, ring: &GaloisRing, lengths: Lengths) -> Result<Setting, String> {
        let own = self.on_side_of_preset();
        let expected = own
            .map(|own| own.setting(&own.ring()?, lengths))
            .transpose()?;
        let kind = match self.options.subject {
            Subject::Polynomial => Ok(Kind::Ring),
            Subject::Secrets | Subject::Shares => self.scheme(ring).map(Kind::Sharing),
            _ => self.code(ring, lengths).map(Kind::Code),
        };
        let setting = kind.map(|kind| Setting::new(ring, kind));
        let (Some(expected), Some(preset)) = (expected, self.preset()?) else {
            return setting;
        };
        let contradiction =
            format!("a flag contradicts the document: they differ on the preset {preset}");
        match setting {
            Ok(setting) if setting.json(false) == expected.json(false) => Ok(setting),
            Ok(_) => Err(format!(
                "{contradiction}, which `hensel params --preset {preset}` spells out"
            )),
            Err(cause) => Err(format!("{contradiction} ({cause})")),
        }
    }

    fn code(&self, ring: &GaloisRing, lengths: Lengths) -> Result<Code, String> {
        let mut builder = self.code_builder(ring, lengths)?;
        // Powers of gamma take no memory until they are used.
        let with_tables = [CodeKey::FirstRoot, CodeKey::Preset, CodeKey::Reversed];
        if !self.options.will_encode
            && !with_tables.iter().any(|&key| self.has(key))
            && let Ok(None | Some(Points::Powers | Points::Subgroup)) = self.points(ring, None)
        {
            builder = builder.limits(Limits::default().max_memory(u64::MAX).max_work(f64::MAX));
        }
        builder.build().map_err(cause)
    }

    fn scheme(&self, ring: &GaloisRing) -> Result<Scheme, String> {
        let preset = self.share_preset()?;
        let others = [
            (
                CodeKey::Fold,
                self.count(CodeKey::Fold)?.is_some_and(|fold| fold != 1),
            ),
            (
                CodeKey::Points,
                self.points(ring, None)?
                    .is_some_and(|points| points != Points::Parties),
            ),
            (
                CodeKey::Systematic,
                self.switch(CodeKey::Systematic)? == Some(true),
            ),
            (
                CodeKey::Reversed,
                self.switch(CodeKey::Reversed)? == Some(true),
            ),
        ];
        let absent = [
            CodeKey::Gamma,
            CodeKey::Multipliers,
            CodeKey::FirstRoot,
            CodeKey::Basis,
        ];
        let mut others = others
            .into_iter()
            .chain(absent.map(|key| (key, self.has(key))));
        if let Some((key, _)) = others.find(|&(_, is_given)| is_given) {
            return Err(format!(
                "`{}` does not go with shares, where party x holds the value at x; remove it",
                key.name()
            ));
        }
        let sizes = Sizes::given(self)?;
        let k = sizes.k.ok_or_else(|| self.missing(CodeKey::K))?;
        match sizes.n {
            _ if k == 0 => Err("k is 0, but at least one share must be needed".into()),
            Some(n) if n < k => Err(format!(
                "k is {k}, but it must be from 1 to n, which is {n}"
            )),
            n => Ok(Scheme {
                n,
                rules: scheme_of(self, ring, k)?,
                layout: preset.and_then(|preset| preset.share_layout()),
                is_big_endian: self.is_big_endian()?,
            }),
        }
    }
}

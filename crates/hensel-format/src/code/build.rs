//! Making a ring, a code or a sharing scheme from the given keys.

use hensel_code::{Code, CodeBuilder, Limits, Points};
use hensel_ring::GaloisRing;

use super::given::{Given, cause};
use super::setting::{Kind, Scheme, Setting};
use super::sizes::{Lengths, Sizes};
use crate::key::CodeKey;
use crate::subject::Subject;

impl Given<'_> {
    pub fn ring(&self) -> Result<GaloisRing, String> {
        let given = self.ring_size()?;
        let of_preset = self.preset()?.map(|preset| preset.ring(given));
        let of_preset = of_preset.transpose().map_err(cause)?;
        let size = given.or(of_preset.as_ref().map(GaloisRing::size));
        let size = size.ok_or_else(|| self.missing(CodeKey::Ring))?;
        let builder = GaloisRing::builder(size).max_work(self.options.limits.work());
        match (self.modulus(&size)?, of_preset) {
            (Some(modulus), _) => builder.modulus(&modulus).build().map_err(cause),
            (None, Some(ring)) => Ok(ring),
            (None, None) => builder.build().map_err(cause),
        }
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
        let sizes = Sizes::resolve(self, lengths)?;
        let is_k_missing = sizes.k.is_none() && (sizes.n.is_some() || !self.has(CodeKey::Parity));
        let (Some(n), Some(k)) = (sizes.n, sizes.k) else {
            return Err(self.missing(if is_k_missing { CodeKey::K } else { CodeKey::N }));
        };
        let builder = match self.preset()? {
            Some(preset) => preset.builder(ring, n, k).map_err(cause)?,
            None => Code::builder(ring, n, k),
        };
        let code = self.apply(builder, ring)?.build().map_err(cause)?;
        if self.systematic()? == Some(false) && code.is_systematic() {
            return Err("systematic is false, but a code with a first_root is systematic".into());
        }
        Ok(code)
    }

    fn apply(&self, builder: CodeBuilder, ring: &GaloisRing) -> Result<CodeBuilder, String> {
        let mut builder = builder.limits(self.options.limits);
        if let Some(fold) = self.count(CodeKey::Fold)? {
            builder = builder.fold(fold);
        }
        if let Some(gamma) = self
            .element(CodeKey::Gamma, ring)?
            .and_then(|gamma| gamma.get(0))
        {
            builder = builder.gamma(gamma);
        }
        let points = self.points(ring)?;
        // Powers of gamma take no memory until they are used.
        let are_powers = matches!(points, None | Some(Points::Powers | Points::Subgroup));
        let has_tables = self.has(CodeKey::FirstRoot) || self.has(CodeKey::Preset);
        if !self.options.will_encode && are_powers && !has_tables {
            builder = builder.limits(Limits::default().max_memory(u64::MAX).max_work(f64::MAX));
        }
        if let Some(points) = points {
            builder = builder.points(points);
        }
        if let Some(multipliers) = self.vector(CodeKey::Multipliers, ring)? {
            builder = builder.multipliers(multipliers);
        }
        if let Some(systematic) = self.systematic()? {
            builder = builder.systematic(systematic);
        }
        if let Some(first_root) = self.count(CodeKey::FirstRoot)? {
            builder = builder.first_root(first_root as u64);
        }
        if let Some(basis) = self.vector(CodeKey::Basis, ring)? {
            builder = builder.basis(basis);
        }
        Ok(builder)
    }

    fn scheme(&self, ring: &GaloisRing) -> Result<Scheme, String> {
        let preset = self.preset()?;
        if let Some(preset) = preset.filter(|preset| !preset.is_for_shares()) {
            return Err(format!(
                "the preset {preset} is a code for words, not for shares"
            ));
        }
        let others = [
            (
                CodeKey::Fold,
                self.count(CodeKey::Fold)?.is_some_and(|fold| fold != 1),
            ),
            (
                CodeKey::Points,
                self.points(ring)?
                    .is_some_and(|points| points != Points::Parties),
            ),
            (CodeKey::Systematic, self.systematic()? == Some(true)),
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
                k,
                layout: preset.and_then(|preset| preset.share_layout()),
            }),
        }
    }
}

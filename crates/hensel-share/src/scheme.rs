//! What the dealer and the parties must agree on.

use crate::tools::{Tool, is_byte_field};
use hensel_code::{Error, Preset};
use hensel_ring::{GaloisRing, Natural};

/// A ring, the number k of shares that determine a polynomial, and where the secrets and the
/// parties lie on it. By default the secret is f(0), and party x holds f(x).
///
/// ```
/// use hensel_share::{Scheme, Sharing, Vector};
///
/// let ring = "GF(2^61-1)".parse()?;
/// let sharing = Sharing::of(&Scheme::new(&ring, 6).packed(3), 10)?;
/// let secrets = Vector::from_u64s(&ring, &[7, 8, 9])?;
/// let shares = sharing.share(&secrets)?;
/// assert_eq!(shares[0].values().len(), 1);
/// assert_eq!(*sharing.recover(&shares[2..])?.secrets(), secrets);
/// # Ok::<(), hensel_share::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Scheme {
    ring: GaloisRing,
    threshold: usize,
    pub(crate) secret_at: Natural,
    pub(crate) x_offset: i64,
    pub(crate) packed: usize,
    preset: Option<Preset>,
    diffusion: bool,
    /// Whether the preset chooses the field by the length of a secret or a share.
    is_open: bool,
}

impl Scheme {
    /// Shamir's scheme over `ring`, in which any `threshold` shares determine the secrets.
    pub fn new(ring: &GaloisRing, threshold: usize) -> Self {
        Self {
            ring: ring.clone(),
            threshold,
            secret_at: Natural::default(),
            x_offset: 0,
            packed: 1,
            preset: None,
            diffusion: true,
            is_open: false,
        }
    }

    /// The scheme of other software, over its own ring.
    ///
    /// ssss and PyCryptodome choose their field by the length of the secret. Secrets and shares are
    /// then taken as their [bytes](hensel_ring::Vector::to_bytes), and results are over that field.
    pub fn of_preset(preset: Preset, threshold: usize) -> Result<Self, Error> {
        Ok(Self {
            is_open: preset.ring_size_for_shares(16)?.is_some(),
            ..Self::new(&preset.ring(None)?, threshold).preset(preset)
        })
    }

    /// Follows other software over the ring that was given. ssss diffuses the secret and adds x^k to
    /// each share, and secrets.js pads the secret. The other presets change nothing here.
    pub fn preset(self, preset: Preset) -> Self {
        let preset = Some(preset);
        Self { preset, ..self }
    }

    /// Whether ssss diffuses the secret, as it does without its option `-D`.
    pub fn diffusion(self, diffusion: bool) -> Self {
        Self { diffusion, ..self }
    }

    /// Makes the secret f(x), so that a party may have the number 0.
    pub fn secret_at(self, x: impl Into<Natural>) -> Self {
        let secret_at = x.into();
        Self { secret_at, ..self }
    }

    /// Gives party x the point of the number x + `x_offset`. With 1, the parties count from 0.
    pub fn x_offset(self, x_offset: i64) -> Self {
        Self { x_offset, ..self }
    }

    /// Puts `packed` consecutive secrets into each polynomial. Any k shares still determine them,
    /// but only k − `packed` are sure to reveal nothing.
    ///
    /// They lie at the numbers 0, q − 1, q − 2, …, where the residue field has q elements. In a prime
    /// field that is 0, −1, −2, …. With [`secret_at`](Self::secret_at) they count down from there.
    pub fn packed(self, packed: usize) -> Self {
        Self { packed, ..self }
    }

    /// The ring in which secrets and shares are given.
    pub fn ring(&self) -> &GaloisRing {
        &self.ring
    }

    /// k.
    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// The number of secrets in each polynomial.
    pub fn packing(&self) -> usize {
        self.packed
    }

    pub(crate) fn tool(&self) -> Tool {
        Tool::of(self.preset, self.diffusion)
    }

    /// Whether the secrets are the polynomials' values, and the shares too.
    pub(crate) fn is_linear(&self) -> bool {
        self.tool() == Tool::Plain
    }

    /// The preset, if it is still to choose the field.
    pub(crate) fn open_preset(&self) -> Option<Preset> {
        self.preset.filter(|_| self.is_open)
    }

    /// The scheme over `ring`, if the preset is still to choose its field and may choose that one.
    #[doc(hidden)]
    pub fn chosen(&self, ring: &GaloisRing) -> Option<Self> {
        let own = self.open_preset()?.ring(Some(ring.size())).ok()?;
        (own == *ring).then(|| self.over(ring))
    }

    /// The same scheme over a ring that is settled.
    pub(crate) fn over(&self, ring: &GaloisRing) -> Self {
        Self {
            ring: ring.clone(),
            is_open: false,
            ..self.clone()
        }
    }

    /// The scheme for secrets or shares of `bytes` bytes.
    pub(crate) fn fitted(&self, bytes: usize) -> Result<Self, Error> {
        Ok(match self.open_preset() {
            Some(preset) => self.over(&preset.ring(preset.ring_size_for_shares(bytes)?)?),
            None => self.clone(),
        })
    }

    /// Refuses secrets or shares over a ring that the scheme does not take.
    pub(crate) fn admit(&self, ring: &GaloisRing) -> Result<(), Error> {
        match self.is_open && is_byte_field(ring) {
            true => Ok(()),
            false => Ok(self.ring.require(ring)?),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (k, packed) = (self.threshold, self.packed);
        let fault = match (self.tool(), self.preset) {
            _ if k == 0 => "k is 0, but it must be at least 1".into(),
            _ if !(1..=k).contains(&packed) => {
                format!("packed is {packed}, but it must be from 1 to k, which is {k}")
            }
            (Tool::Plain | Tool::SecretsJs, _) if !self.diffusion => {
                "only the preset ssss has a diffusion to turn off".into()
            }
            (_, Some(preset)) if !preset.is_for_shares() => {
                format!("the preset {preset} is a code for words, not for shares")
            }
            (Tool::Plain, _) | (_, None) => return Ok(()),
            (_, Some(preset)) if packed > 1 => format!("the preset {preset} packs no secrets"),
            (_, Some(preset)) => return preset.ring(Some(self.ring.size())).map(drop),
        };
        Err(Error::InvalidCode(fault))
    }
}

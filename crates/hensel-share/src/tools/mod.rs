//! What other software does to a secret before it shares it, or to a share afterwards.

pub(crate) mod pycryptodome;
mod secrets_js;
mod ssss;

use crate::secret::Secret;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Preset;
use hensel_ring::{GaloisRing, Vector};

/// The ways in which a scheme can differ from Shamir's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    Plain,
    Ssss { diffusion: bool },
    SecretsJs,
}

/// Secrets as their owner gave them, with a remark if they cannot be shown exactly.
pub(crate) type Opened = (Secret, Option<&'static str>);

impl Tool {
    pub(crate) fn of(preset: Option<Preset>, diffusion: bool) -> Self {
        match preset {
            Some(preset) if preset == Preset::SSSS => Self::Ssss { diffusion },
            Some(preset) if preset == Preset::SECRETS_JS => Self::SecretsJs,
            _ => Self::Plain,
        }
    }

    /// The keys that a document needs to name it. The other presets are spelled out by their ring.
    pub(crate) fn json_members(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Ssss { diffusion: true } => r#","preset":"ssss","diffusion":true"#,
            Self::Ssss { diffusion: false } => r#","preset":"ssss","diffusion":false"#,
            Self::SecretsJs => r#","preset":"secrets.js""#,
        }
    }

    /// The values that the polynomials hide, unless those are the secrets themselves.
    pub(crate) fn prepare(self, secrets: &Vector) -> Option<Secret> {
        match self {
            Self::Ssss { diffusion: true } => Some(ssss::diffused(secrets)),
            Self::SecretsJs => Some(secrets_js::padded(secrets)),
            _ => None,
        }
    }

    /// Undoes [`prepare`](Self::prepare). It gives `None` if no secret leads to these values.
    pub(crate) fn open(self, hidden: Secret) -> Option<Opened> {
        match self {
            Self::Ssss { diffusion: true } => Some((ssss::undiffused(hidden), None)),
            Self::SecretsJs => secrets_js::unpadded(&hidden),
            _ => Some((hidden, None)),
        }
    }

    /// What is added to each value of the party at each point, if anything. ssss adds x^k.
    pub(crate) fn offsets(self, ops: &Arithmetic, points: Span<'_>, k: usize) -> Option<Buf> {
        matches!(self, Self::Ssss { .. }).then(|| {
            let powers = Vec::from_iter(points.iter().map(|x| ops.pow(x, k as u128)));
            ops.concat(powers.iter().map(Buf::span))
        })
    }
}

/// Adds `offset` to each value. Only binary fields have offsets, so this also takes one away.
pub(crate) fn add_offset(values: &mut Secret, offset: Span<'_>) {
    for value in values.span_mut().chunks(1) {
        let pairs = value.into_bytes().iter_mut().zip(offset.bytes());
        pairs.for_each(|(byte, offset)| *byte ^= offset);
    }
}

/// Whether the elements of `ring` are all the strings of some number of bytes.
pub(crate) fn is_byte_field(ring: &GaloisRing) -> bool {
    ring.is_field() && ring.wide_prime() == 2 && ring.degree().is_multiple_of(8)
}

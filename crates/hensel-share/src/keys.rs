//! From the keys that a user gives to a scheme, for every front end.

use crate::scheme::Scheme;
use hensel_code::keys::{CodeKey, Keys};
use hensel_ring::{GaloisRing, Natural};

/// The scheme that `keys` describe. `ring` is what they gave for the ring, or the preset did.
pub fn scheme_of<K: Keys>(keys: &K, ring: &GaloisRing, k: usize) -> Result<Scheme, K::Error> {
    let has_ring = keys.ring_size()?.is_some() || keys.modulus(&ring.size())?.is_some();
    let mut scheme = match keys.share_preset()? {
        Some(preset) if has_ring => Scheme::new(ring, k).preset(preset),
        Some(preset) => Scheme::of_preset(preset, k).map_err(K::refusal)?,
        None => Scheme::new(ring, k),
    };
    if let Some(text) = keys.spelled(CodeKey::SecretAt)? {
        let fault = |_| K::refusal("secret_at must be an integer that is not negative");
        scheme = scheme.secret_at(text.trim().parse::<Natural>().map_err(fault)?);
    }
    if let Some(text) = keys.spelled(CodeKey::XOffset)? {
        let fault = |_| K::refusal("x_offset must be an integer between -2^63 and 2^63");
        scheme = scheme.x_offset(text.trim().parse().map_err(fault)?);
    }
    scheme = scheme.diffusion(keys.switch(CodeKey::Diffusion)?.unwrap_or(true));
    scheme.check().map_err(K::refusal)?;
    Ok(scheme)
}

/// Whether a document must leave out the ring of `scheme`, which its preset is still to choose.
pub fn hides_ring(scheme: &Scheme) -> bool {
    scheme.open_preset().is_some() && !scheme.is_linear()
}

/// The members of a JSON object that state `scheme` beside its ring and k, each after a comma.
pub fn json_members(scheme: &Scheme) -> String {
    let mut json = scheme.tool().json_members().to_owned();
    if scheme.secret_at != 0 {
        let quote = if scheme.secret_at.bits() > f64::MANTISSA_DIGITS {
            "\""
        } else {
            ""
        };
        json += &format!(",\"secret_at\":{quote}{}{quote}", scheme.secret_at);
    }
    if scheme.x_offset != 0 {
        json += &format!(",\"x_offset\":{}", scheme.x_offset);
    }
    json
}

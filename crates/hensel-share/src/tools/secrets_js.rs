//! The padding of secrets.js: zeros, a 1 bit, and then the secret, in a multiple of 128 bits.

use super::Opened;
use crate::secret::Secret;
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;

const BLOCK_BYTES: usize = 16;

pub(super) fn padded(secrets: &Vector) -> Secret {
    let len = (secrets.len() + 1).next_multiple_of(BLOCK_BYTES);
    let mut padded = Secret::zeros(secrets.ring(), len);
    let (padding, rest) = padded.span_mut().split_at(len - secrets.len());
    padding.into_bytes()[len - secrets.len() - 1] = 1;
    rest.into_bytes()
        .copy_from_slice(secrets.buf().span().bytes());
    padded
}

/// A secret of secrets.js is a string of hex digits, so its 1 bit is the last bit of a digit.
pub(super) fn unpadded(padded: &Secret) -> Option<Opened> {
    let ring = padded.vector().ring();
    let rest = padded.span().slice(padded.span().leading_zeros()..);
    match rest.bytes() {
        [0x01, _, ..] => Some((Secret::copy_of(ring, rest.slice(1..)), None)),
        [0x10..=0x1f, ..] => {
            let mut secret = Secret::copy_of(ring, rest);
            secret.span_mut().into_bytes()[0] &= 0x0f;
            let remark =
                "the secret has an odd number of hex digits; its first 0 was added to make bytes";
            Some((secret, Some(remark)))
        }
        _ => None,
    }
}

//! Making the shares of secrets.
//!
//! A polynomial of k terms is fixed by its secrets and by the shares of the first few parties. Those
//! shares are drawn at random, which makes the polynomial uniform, and the others follow from them.

use crate::scheme::Scheme;
use crate::secret::Secret;
use crate::tools::add_offset;
use crate::transfer::Transfer;
use hensel_arith::{Arithmetic, Buf, Entropy, Span, SpanMut};
use hensel_code::Error;
use hensel_ring::internal::arithmetic;
use hensel_ring::{GaloisRing, RandomStream};
use hensel_runtime::{checkpoint, share};
use zeroize::Zeroizing;

/// The bytes of each share that are dealt at a time, so that they stay in cache.
const TILE_BYTES: usize = 1 << 13;

pub(crate) struct Dealer {
    ring: GaloisRing,
    packed: usize,
    /// The number of parties whose shares are drawn.
    drawn: usize,
    /// From the secrets and the drawn shares to the other shares.
    transfer: Transfer,
    offsets: Option<Buf>,
    /// When p = 2, the element that has every bit set.
    mask: Option<Buf>,
}

impl Dealer {
    /// For the parties at `points`.
    pub(crate) fn new(scheme: &Scheme, points: Span<'_>) -> Result<Self, Error> {
        let (ring, k) = (scheme.ring(), scheme.threshold());
        let ops = arithmetic(ring);
        let drawn = k - scheme.packed;
        let sources = ops.concat([scheme.secret_points()?.span(), points.slice(..drawn)]);
        let largest = ops.size().characteristic() - 1u8;
        let all_ones = || ops.from_big_coefficients(&vec![largest; ring.degree()]);
        Ok(Self {
            ring: ring.clone(),
            packed: scheme.packed,
            drawn,
            transfer: Transfer::new(ring, sources.span(), points.slice(drawn..), points.len()),
            offsets: scheme.tool().offsets(ops, points, k),
            mask: ops.size().is_even().then(all_ones),
        })
    }

    /// The values of each party. The result depends on `key`, and not on the number of threads.
    pub(crate) fn deal(&self, secrets: Span<'_>, key: &[u8; 32]) -> Vec<Secret> {
        let ops = arithmetic(&self.ring);
        let count = secrets.len() / self.packed;
        let parties = self.drawn + self.transfer.target_count();
        let mut columns = Vec::from_iter((0..parties).map(|_| Secret::zeros(&self.ring, count)));
        let stream = &mut RandomStream::from_key(*key);
        let tile = TILE_BYTES.div_ceil(ops.width());
        if count <= tile || !self.transfer.is_kept() {
            let columns = columns.iter_mut().map(Secret::span_mut);
            self.deal_tile(secrets, columns.collect(), stream);
        } else {
            // Each tile has a key of its own, which is drawn from the caller's.
            let mut keys = Zeroizing::new(vec![[0; 32]; count.div_ceil(tile)]);
            fill(keys.as_flattened_mut(), stream);
            let mut pieces =
                Vec::from_iter(columns.iter_mut().map(|all| all.span_mut().chunks(tile)));
            let next_tile = |_| Vec::from_iter(pieces.iter_mut().filter_map(Iterator::next));
            let tiles = Vec::from_iter((0..keys.len()).map(next_tile));
            let products = (self.packed + self.drawn) * parties;
            let nanos = products as f64 * count as f64 * ops.costs().scaled;
            share(nanos, tiles.into_iter().enumerate(), |(index, columns)| {
                checkpoint();
                let secrets =
                    secrets.clip(index * tile * self.packed..(index + 1) * tile * self.packed);
                self.deal_tile(secrets, columns, &mut RandomStream::from_key(keys[index]));
            });
        }
        if let Some(offsets) = &self.offsets {
            let pairs = columns.iter_mut().zip(offsets.span().iter());
            pairs.for_each(|(column, offset)| add_offset(column, offset));
        }
        columns
    }

    fn deal_tile(&self, secrets: Span, mut columns: Vec<SpanMut>, stream: &mut RandomStream) {
        let ops = arithmetic(&self.ring);
        let count = secrets.len() / self.packed;
        let (drawn, others) = columns.split_at_mut(self.drawn);
        for column in drawn.iter_mut() {
            self.draw(ops, column.slice_mut(..), stream);
        }
        // The first secret of each polynomial, then the second of each, and so on.
        let by_place = (self.packed > 1).then(|| {
            let mut sorted = Secret::zeros(&self.ring, secrets.len());
            let order = (0..secrets.len()).map(|at| at % count * self.packed + at / count);
            sorted.span_mut().pick(secrets, order);
            sorted
        });
        let secrets = by_place.as_ref().map_or(secrets, Secret::span);
        let places =
            (0..self.packed).map(|place| secrets.slice(place * count..(place + 1) * count));
        let sources = Vec::from_iter(places.chain(drawn.iter().map(SpanMut::span)));
        self.transfer.add(others, &sources);
    }

    /// Overwrites `column` with uniform elements.
    fn draw(&self, ops: &Arithmetic, mut column: SpanMut<'_>, stream: &mut RandomStream) {
        let Some(mask) = &self.mask else {
            let mut elements = ops.random(column.len(), stream);
            column.copy_from(&elements);
            return elements.wipe();
        };
        let (bytes, mask) = (column.into_bytes(), mask.span().bytes());
        fill(bytes, stream);
        if mask.iter().any(|&byte| byte != u8::MAX) {
            let pairs = bytes.iter_mut().zip(mask.iter().cycle());
            pairs.for_each(|(byte, mask)| *byte &= mask);
        }
    }
}

fn fill(bytes: &mut [u8], stream: &mut RandomStream) {
    let (words, rest) = bytes.as_chunks_mut();
    words.fill_with(|| stream.next_word().to_le_bytes());
    if !rest.is_empty() {
        rest.copy_from_slice(&stream.next_word().to_le_bytes()[..rest.len()]);
    }
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) fn fresh_key() -> Result<Zeroizing<[u8; 32]>, Error> {
    let mut key = Zeroizing::new([0; 32]);
    getrandom::fill(&mut *key).map_err(|error| Error::NoRandomness(error.to_string()))?;
    Ok(key)
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) fn fresh_key() -> Result<Zeroizing<[u8; 32]>, Error> {
    Err(Error::NoRandomness(
        "there is none; call share_with_key".into(),
    ))
}

//! Elements of GF(2^ℓ) for ℓ ≤ 16 as words of the transform over GF(2^16).

use super::encoding::Encoding;
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Span, SpanMut};
use hensel_kernel::{Isa, TowerFft};
use std::sync::Arc;

static TABLES: Tables<(Isa, u32), TowerFft> = Tables::new();

/// The planes of a factor, if the ring is such a field and has room for a transform of this size.
pub(super) fn planes(ops: &Arithmetic, size: usize) -> Option<usize> {
    let fits = ops.coefficient_bytes().is_none() && size <= TowerFft::CAPACITY;
    let pays = |&planes: &usize| planes <= ops.costs().kernels.tower_planes;
    TowerFft::planes(ops.size().degree()).filter(|planes| fits && pays(planes))
}

pub(super) struct Tower {
    transform: [Arc<TowerFft>; 1],
    planes: usize,
    /// Whether elements are single bytes.
    narrow: bool,
}

impl Tower {
    pub(super) fn new(ops: &Arithmetic, size: usize) -> Option<Self> {
        let planes = planes(ops, size)?;
        let bits = ops.modulus().iter().rev();
        let modulus = bits.fold(0, |high, &bit| high << 1 | bit as u32);
        let build = || TowerFft::new(ops.isa(), modulus);
        Some(Self {
            transform: [TABLES.get((ops.isa(), modulus), size, build)],
            planes,
            narrow: ops.width() == 1,
        })
    }
}

impl Encoding for Tower {
    type Transform = TowerFft;

    fn transforms(&self) -> &[Arc<TowerFft>] {
        &self.transform
    }

    fn planes(&self) -> usize {
        self.planes
    }

    fn split(&self, elements: Span<'_>, limbs: &mut [&mut [u16]]) {
        let widened: Vec<u16>;
        let elements = if self.narrow {
            widened = elements.bytes().iter().map(|&byte| byte.into()).collect();
            &widened
        } else {
            cast_slice(elements.bytes())
        };
        for (plane, words) in limbs.iter_mut().enumerate() {
            self.transform[0].split(plane, words, elements);
        }
    }

    fn join(&self, dst: SpanMut<'_>, planes: &[&mut [u16]], from: usize) {
        let len = dst.len();
        let dst = dst.into_bytes();
        let add = |elements: &mut [u16]| {
            for (plane, words) in planes.iter().enumerate() {
                self.transform[0].join(plane, elements, &words[from..from + len]);
            }
        };
        if !self.narrow {
            return add(cast_slice_mut(dst));
        }
        let mut sums = vec![0; len];
        add(&mut sums);
        dst.iter_mut()
            .zip(sums)
            .for_each(|(byte, sum)| *byte ^= sum as u8);
    }
}

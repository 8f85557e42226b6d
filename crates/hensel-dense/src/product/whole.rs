//! Elements of GF(2^64), GF(2^96) and GF(2^128) as words of a transform in that very field.

use super::encoding::{Encoding, Word};
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Span, SpanMut};
use hensel_kernel::{Binary64, BinaryLimbs, FieldFft, Isa, Kernels, Transform};
use std::sync::Arc;

/// The instruction set, and the limbs of the modulus with its leading bit.
type Field = (Isa, [u64; 3]);

static SINGLE: Tables<Field, FieldFft<Binary64>> = Tables::new();
static DOUBLE: Tables<Field, FieldFft<BinaryLimbs<2>>> = Tables::new();

/// The 64-bit limbs of an element, if the ring is such a field.
pub(super) fn limbs(ops: &Arithmetic) -> Option<usize> {
    let degree = ops.size().degree();
    (ops.coefficient_bytes().is_none() && matches!(degree, 64 | 96 | 128))
        .then(|| degree.div_ceil(64))
}

pub(super) struct Whole<'a, K: Kernels> {
    ops: &'a Arithmetic,
    transform: [Arc<FieldFft<K>>; 1],
}

impl<'a> Whole<'a, Binary64> {
    pub(super) fn single(ops: &'a Arithmetic, size: usize) -> Self {
        Self::new(ops, size, &SINGLE, Binary64::new)
    }
}

impl<'a> Whole<'a, BinaryLimbs<2>> {
    pub(super) fn double(ops: &'a Arithmetic, size: usize) -> Self {
        Self::new(ops, size, &DOUBLE, BinaryLimbs::new)
    }
}

impl<'a, K: Kernels> Whole<'a, K>
where
    FieldFft<K>: Transform,
{
    fn new(
        ops: &'a Arithmetic,
        size: usize,
        tables: &Tables<Field, FieldFft<K>>,
        field: fn(Isa, &[u64]) -> K,
    ) -> Self {
        let degree = ops.size().degree();
        let mut modulus = [0; 3];
        cast_slice_mut(&mut modulus)[..ops.width()].copy_from_slice(ops.reduction().span().bytes());
        modulus[degree / 64] |= 1 << (degree % 64);
        let build = || {
            FieldFft::new(
                field(ops.isa(), &modulus[..=degree / 64]),
                degree as u32,
                size,
            )
        };
        Self {
            ops,
            transform: [tables.get((ops.isa(), modulus), size, build)],
        }
    }
}

impl<K: Kernels> Encoding for Whole<'_, K>
where
    FieldFft<K>: Transform,
{
    type Transform = FieldFft<K>;

    fn transforms(&self) -> &[Arc<FieldFft<K>>] {
        &self.transform
    }

    fn planes(&self) -> usize {
        1
    }

    fn split(&self, elements: Span<'_>, planes: &mut [&mut [Word<Self>]]) {
        cast_slice_mut(planes[0]).copy_from_slice(elements.bytes());
    }

    fn join(&self, dst: SpanMut<'_>, planes: &[&mut [Word<Self>]], from: usize) {
        let words = cast_slice(&planes[0][from..][..dst.len()]);
        self.ops.add_assign(dst, Span::new(words, self.ops.width()));
    }
}

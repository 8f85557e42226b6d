//! Elements of GF(2^ℓ) as 32-bit limbs in GF(2^64), where their products need no reduction.

use super::encoding::Encoding;
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::with_coefficient;
use hensel_arith::{Arithmetic, Buf, Coefficient, Span, SpanMut};
use hensel_kernel::{AdditiveFft, Isa};
use std::sync::Arc;

static TABLES: Tables<Isa, AdditiveFft> = Tables::new();

/// Limbs in an element.
pub(super) fn count(ops: &Arithmetic) -> usize {
    ops.size().degree().div_ceil(32)
}

pub(super) struct Limbs<'a> {
    ops: &'a Arithmetic,
    transform: [Arc<AdditiveFft>; 1],
    /// x^ℓ mod h.
    reduction: Buf,
}

impl<'a> Limbs<'a> {
    pub(super) fn new(ops: &'a Arithmetic, size: usize) -> Self {
        let transform = [TABLES.get(ops.isa(), size, || AdditiveFft::new(ops.isa(), size))];
        Self {
            ops,
            transform,
            reduction: ops.reduction(),
        }
    }
}

impl Encoding for Limbs<'_> {
    type Transform = AdditiveFft;

    fn transforms(&self) -> &[Arc<AdditiveFft>] {
        &self.transform
    }

    fn planes(&self) -> usize {
        count(self.ops)
    }

    fn split(&self, elements: Span<'_>, planes: &mut [&mut [u64]]) {
        if let [plane] = planes {
            return with_coefficient!(self.ops.width(), |W| widen::<W>(
                plane,
                cast_slice(elements.bytes())
            ));
        }
        for (i, element) in elements.iter().enumerate() {
            let limbs = cast_slice::<_, u32>(element.bytes());
            planes
                .iter_mut()
                .zip(limbs)
                .for_each(|(plane, &limb)| plane[i] = limb.into());
        }
    }

    /// A product is low + x^ℓ·high, where both have at most ℓ bits.
    fn join(&self, mut dst: SpanMut<'_>, planes: &[&mut [u64]], from: usize) {
        let ops = self.ops;
        let degree = self.ops.size().degree();
        let (mut low, mut high) = (ops.zeros(dst.len()), ops.zeros(dst.len()));
        if let [plane] = planes {
            with_coefficient!(ops.width(), |W| {
                halve::<W>(
                    cast_slice_mut(low.bytes_mut()),
                    cast_slice_mut(high.bytes_mut()),
                    &plane[from..],
                    degree,
                )
            });
        } else {
            for i in 0..dst.len() {
                let mut product = [0u32; 34];
                for (at, plane) in planes.iter().enumerate() {
                    product[at] ^= plane[from + i] as u32;
                    product[at + 1] ^= (plane[from + i] >> 32) as u32;
                }
                copy_bits(
                    cast_slice_mut(low.at_mut(i).into_bytes()),
                    &product,
                    0,
                    degree,
                );
                copy_bits(
                    cast_slice_mut(high.at_mut(i).into_bytes()),
                    &product,
                    degree,
                    degree,
                );
            }
        }
        ops.add_scaled(&mut low, &self.reduction, &high);
        ops.add_assign(dst.slice_mut(..), &low);
    }
}

fn widen<W: Coefficient>(plane: &mut [u64], elements: &[W]) {
    plane
        .iter_mut()
        .zip(elements)
        .for_each(|(word, &element)| *word = element.into() as u64);
}

fn halve<W: Coefficient>(low: &mut [W], high: &mut [W], products: &[u64], degree: usize) {
    for ((low, high), &product) in low.iter_mut().zip(high).zip(products) {
        *low = W::wrap((product & ((1 << degree) - 1)).into());
        *high = W::wrap((product >> degree).into());
    }
}

fn copy_bits(target: &mut [u32], source: &[u32], from: usize, bits: usize) {
    for (limb, at) in target.iter_mut().zip((0..bits).step_by(32)) {
        let index = (from + at) / 32;
        let window = (u64::from(source[index]) | u64::from(source[index + 1]) << 32) >> (from % 32);
        *limb = (window & ((1 << (bits - at).min(32)) - 1)) as u32;
    }
}

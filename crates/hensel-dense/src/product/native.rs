//! Elements of the Goldilocks field and its extensions, as words of that field's own transform.

use super::coefficients::{add_planes, deal};
use super::encoding::{Encoding, LimbPlanes};
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Span, SpanMut};
use hensel_kernel::{Goldilocks, GoldilocksNtt, Isa, Kernels};
use std::sync::Arc;

static TABLES: Tables<Isa, GoldilocksNtt> = Tables::new();

/// Whether the ring is such a field.
pub(super) fn serves(ops: &Arithmetic) -> bool {
    ops.size().small_prime() == Some(Goldilocks::PRIME) && ops.size().precision() == 1
}

pub(super) struct Native<'a> {
    ops: &'a Arithmetic,
    transform: [Arc<GoldilocksNtt>; 1],
    /// The inverse of the transform's length.
    scale: u64,
}

impl<'a> Native<'a> {
    pub(super) fn new(ops: &'a Arithmetic, size: usize) -> Self {
        let table = TABLES.get(ops.isa(), size, || GoldilocksNtt::new(ops.isa(), size));
        Self {
            ops,
            transform: [table],
            scale: Goldilocks::PRIME - (Goldilocks::PRIME - 1) / size as u64,
        }
    }
}

impl Encoding for Native<'_> {
    type Transform = GoldilocksNtt;

    fn transforms(&self) -> &[Arc<GoldilocksNtt>] {
        &self.transform
    }

    fn planes(&self) -> usize {
        self.ops.size().degree()
    }

    fn as_words<'a>(&self, elements: Span<'a>) -> Option<&'a [u64]> {
        (self.planes() == 1).then(|| match elements.is_empty() {
            true => &[],
            false => cast_slice(elements.bytes()),
        })
    }

    fn split(&self, elements: Span<'_>, planes: &mut [&mut [u64]]) {
        deal::<u64, _>(cast_slice(elements.bytes()), planes);
    }

    fn reduce(
        &self,
        _modulus: usize,
        residues: &mut [u64],
        limbs: LimbPlanes<'_, u64>,
        scaled: bool,
    ) {
        residues.copy_from_slice(&limbs.words[..residues.len()]);
        if scaled {
            self.transform[0].field().scale(residues, self.scale);
        }
    }

    fn join(&self, dst: SpanMut<'_>, planes: &[&mut [u64]], from: usize) {
        let len = dst.len();
        if let [plane] = planes {
            let field = self.transform[0].field();
            return field.add_assign(cast_slice_mut(dst.into_bytes()), &plane[from..][..len]);
        }
        let runs = planes
            .iter()
            .map(|plane| Span::new(cast_slice(&plane[from..][..len]), size_of::<u64>()));
        add_planes(self.ops, dst, self.ops.integers().concat(runs));
    }
}

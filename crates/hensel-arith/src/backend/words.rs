//! Rings whose elements are single words of the kernels.

use super::operations::{Backend, tiles};
use bytemuck::{cast_slice, cast_slice_mut, from_bytes, from_bytes_mut};
use hensel_kernel::{Addends, Iteration, Kernels};

pub(super) struct Words<K>(pub(super) K);

impl<K: Kernels> Words<K> {
    /// `Kernels::combine`, on one tile of the sources at a time.
    fn combine(
        &self,
        dsts: &mut [&mut [u8]],
        addends: Addends<'_, u8>,
        weights: &[u8],
        sources: &[&[u8]],
    ) {
        for tile in tiles(self.width(), sources) {
            let dsts = dsts.iter_mut().map(|dst| &mut dst[tile.clone()]);
            let mut dsts = Vec::from_iter(dsts.map(cast_slice_mut));
            let sources = Vec::from_iter(sources.iter().map(|row| cast_slice(&row[tile.clone()])));
            let mut parts = Vec::new();
            let addends = match addends {
                Addends::Zero => Addends::Zero,
                Addends::Destinations => Addends::Destinations,
                Addends::Rows(rows) => {
                    parts.extend(rows.iter().map(|row| cast_slice(&row[tile.clone()])));
                    Addends::Rows(&parts)
                }
            };
            (self.0).combine(&mut dsts, addends, cast_slice(weights), &sources);
        }
    }
}

impl<K: Kernels> Backend for Words<K> {
    fn width(&self) -> usize {
        size_of::<K::Word>()
    }

    fn add_assign(&self, dst: &mut [u8], src: &[u8]) {
        match (cast_slice_mut(dst), cast_slice(src)) {
            ([dst], [src]) => *dst = self.0.add(*dst, *src),
            (dst, src) => self.0.add_assign(dst, src),
        }
    }

    fn sub_assign(&self, dst: &mut [u8], src: &[u8]) {
        match (cast_slice_mut(dst), cast_slice(src)) {
            ([dst], [src]) => *dst = self.0.sub(*dst, *src),
            (dst, src) => self.0.sub_assign(dst, src),
        }
    }

    fn scale(&self, dst: &mut [u8], c: &[u8]) {
        match cast_slice_mut(dst) {
            [dst] => *dst = self.0.mul(*dst, *from_bytes(c)),
            dst => self.0.scale(dst, *from_bytes(c)),
        }
    }

    fn add_scaled(&self, dst: &mut [u8], c: &[u8], src: &[u8]) {
        match (cast_slice_mut(dst), cast_slice(src)) {
            ([dst], [src]) => *dst = self.0.add(*dst, self.0.mul(*from_bytes(c), *src)),
            (dst, src) => self.0.add_scaled(dst, *from_bytes(c), src),
        }
    }

    fn add_products(&self, dst: &mut [u8], a: &[u8], b: &[u8]) {
        self.0
            .add_products(cast_slice_mut(dst), cast_slice(a), cast_slice(b));
    }

    fn convolve(&self, dst: &mut [u8], a: &[u8], b: &[u8], offset: usize) {
        self.0
            .convolve(cast_slice_mut(dst), cast_slice(a), cast_slice(b), offset);
    }

    fn add_combination(&self, dst: &mut [u8], weights: &[u8], rows: &[u8]) {
        let (dst, weights, rows): (_, &[K::Word], &[K::Word]) =
            (cast_slice_mut(dst), cast_slice(weights), cast_slice(rows));
        let shape = [1, weights.len(), dst.len()];
        // Short rows are summed in registers, if the kernel may read past the last.
        if size_of_val(dst) <= 256 && size_of_val(&rows[weights.len() * dst.len()..]) >= 128 {
            return self.0.add_matrix_product(dst, weights, rows, shape);
        }
        for (&weight, row) in weights.iter().zip(rows.chunks(dst.len())) {
            self.0.add_scaled(dst, weight, row);
        }
    }

    fn add_combinations(&self, dsts: &mut [&mut [u8]], weights: &[u8], sources: &[&[u8]]) {
        self.combine(dsts, Addends::Destinations, weights, sources);
    }

    fn set_combinations(
        &self,
        dsts: &mut [&mut [u8]],
        addends: Option<&[&[u8]]>,
        weights: &[u8],
        sources: &[&[u8]],
    ) {
        let addends = addends.map_or(Addends::Zero, Addends::Rows);
        self.combine(dsts, addends, weights, sources);
    }

    fn invert(&self, element: &mut [u8]) -> bool {
        let element = from_bytes_mut(element);
        self.0
            .inverse(*element)
            .map(|inverse| *element = inverse)
            .is_some()
    }

    fn iterate(&self, rows: &mut [u8], state: &mut Iteration) {
        self.0.iterate(cast_slice_mut(rows), state);
    }
}

//! Integer coefficients as residues modulo NTT primes, and back by the Chinese remainder theorem.

use super::coefficients::{add_planes, deal};
use super::encoding::{Encoding, LimbPlanes, by_powers};
use super::primes::{Basis, own_prime, prime_count};
use super::tables::Tables;
use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Span, SpanMut};
use hensel_kernel::{Isa, Kernels, Modulus, NTT_PRIMES, Ntt, prefetch};
use std::sync::Arc;

static TABLES: Tables<(Isa, u32), Ntt> = Tables::new();

/// The most planes that are filled faster word by word than by transposing registers.
const MAX_SCALAR_PLANES: usize = 3;
/// Up to this degree, a sum of several products is best reduced once for each power of x.
const MAX_SUMMED_DEGREE: usize = 4;

/// The transform of at least this size modulo a prime.
pub(crate) fn ntt(isa: Isa, prime: u32, size: usize) -> Arc<Ntt> {
    TABLES.get((isa, prime), size, || Ntt::new(isa, prime, size))
}

pub(super) struct Residues<'a> {
    ops: &'a Arithmetic,
    transforms: Vec<Arc<Ntt>>,
    /// `None` if the only prime is the characteristic.
    basis: Option<Arc<Basis>>,
    /// For each prime: its inverse in the basis, times the transform's correction.
    scales: Vec<u32>,
    /// h modulo each prime, if products are reduced while they are still spectra.
    folds: Vec<Modulus<u32>>,
}

impl<'a> Residues<'a> {
    pub(super) fn new(ops: &'a Arithmetic, size: usize, terms: usize) -> Self {
        let (count, has_room) = prime_count(ops, size, terms);
        let own = own_prime(ops, size);
        let basis = own.is_none().then(|| Basis::get(ops, count));
        let table = |&fixed: &u32| ntt(ops.isa(), own.unwrap_or(fixed), size);
        let transforms = Vec::from_iter(NTT_PRIMES[..count].iter().map(table));
        let inverses = basis.as_ref().map_or(&[1][..], |basis| &basis.inverses);
        let scale =
            |(ntt, &inverse): (&Arc<Ntt>, _)| ntt.field().mul(inverse, ntt.correction(size));
        let scales = transforms.iter().zip(inverses).map(scale).collect();
        let folds = match has_room && ops.size().degree() > 1 {
            true => folds(ops, &transforms),
            false => Vec::new(),
        };
        Self {
            ops,
            transforms,
            basis,
            scales,
            folds,
        }
    }
}

/// h modulo each prime. Its coefficients are the integers nearest to zero.
fn folds(ops: &Arithmetic, transforms: &[Arc<Ntt>]) -> Vec<Modulus<u32>> {
    let terms = Vec::from_iter(ops.reduction_terms());
    let modulus = |ntt: &Arc<Ntt>| {
        let mut dense = vec![0; ops.size().degree()];
        for &(power, coefficient) in &terms {
            dense[power] = coefficient.rem_euclid(ntt.prime().into()) as u32;
        }
        Modulus::new(ntt.field(), dense, 1)
    };
    transforms.iter().map(modulus).collect()
}

impl Encoding for Residues<'_> {
    type Transform = Ntt;
    const STREAMS: bool = true;

    fn transforms(&self) -> &[Arc<Ntt>] {
        &self.transforms
    }

    fn planes(&self) -> usize {
        self.ops.size().degree()
    }

    fn product_planes(&self) -> usize {
        if self.folds.is_empty() {
            2 * self.planes() - 1
        } else {
            self.planes()
        }
    }

    fn multiply(&self, modulus: usize, product: &mut [&mut [u32]], pairs: &[[&[&[u32]]; 2]]) {
        let ntt = &*self.transforms[modulus];
        let degree = self.planes();
        if degree > MAX_SUMMED_DEGREE || pairs.len() == 1 {
            return ntt.plane_products(product, pairs, self.folds.get(modulus));
        }
        if self.folds.is_empty() {
            return by_powers(ntt, product, pairs);
        }
        let len = product[0].len();
        let mut upper = vec![0; (degree - 1) * len];
        let lower = product.iter_mut().map(|plane| &mut **plane);
        let mut planes = Vec::from_iter(lower.chain(upper.chunks_mut(len)));
        by_powers(ntt, &mut planes, pairs);
        while planes.len() > degree
            && let Some(top) = planes.pop()
        {
            let shift = planes.len() - degree;
            for (power, coefficient) in self.ops.reduction_terms() {
                let factor = coefficient.rem_euclid(ntt.prime().into()) as u32;
                ntt.field().add_scaled(planes[shift + power], factor, top);
            }
        }
    }

    fn limbs(&self) -> usize {
        self.ops.integers().width().div_ceil(4)
    }

    fn as_words<'a>(&self, elements: Span<'a>) -> Option<&'a [u32]> {
        (self.planes() == 1 && self.ops.width() == 4).then(|| match elements.is_empty() {
            true => &[],
            false => cast_slice(elements.bytes()),
        })
    }

    fn split(&self, elements: Span<'_>, limbs: &mut [&mut [u32]]) {
        match self.ops.integers().width() {
            1 => deal::<u8, _>(elements.bytes(), limbs),
            2 => deal::<u16, _>(cast_slice(elements.bytes()), limbs),
            _ if limbs.len() > MAX_SCALAR_PLANES => {
                self.transforms[0].deal(cast_slice(elements.bytes()), limbs)
            }
            _ => deal::<u32, _>(cast_slice(elements.bytes()), limbs),
        }
    }

    fn reduce(
        &self,
        modulus: usize,
        residues: &mut [u32],
        limbs: LimbPlanes<'_, u32>,
        scaled: bool,
    ) {
        let ntt = &self.transforms[modulus];
        let largest = self.ops.size().narrow_max();
        if !scaled && largest.is_some_and(|max| max < ntt.prime().into()) {
            return residues.copy_from_slice(&limbs.words[..residues.len()]);
        }
        let scale = if scaled { self.scales[modulus] } else { 1 };
        ntt.reduce(residues, limbs.words, [self.limbs(), limbs.stride], scale);
    }

    fn join(&self, dst: SpanMut<'_>, planes: &[&mut [u32]], from: usize) {
        let integers = self.ops.integers();
        let len = dst.len();
        if self.basis.is_none() && self.planes() == 1 {
            let field = self.transforms[0].field();
            let dst = cast_slice_mut(dst.into_bytes());
            return field.add_assign(dst, &planes[0][from..][..len]);
        }
        let wide = self.product_planes();
        let residues = |power: usize| {
            let own = planes[power..].iter().step_by(wide);
            own.map(|plane| &plane[from..][..len])
        };
        let mut sums = integers.zeros(wide * len);
        for (power, sum) in sums.span_mut().chunks(len).enumerate() {
            if power + 1 < wide {
                residues(power + 1).for_each(prefetch);
            }
            let residues = Vec::from_iter(residues(power));
            match &self.basis {
                Some(basis) => {
                    basis
                        .remainders
                        .combine(sum.into_bytes(), integers.width(), &residues)
                }
                None => sum.into_bytes().copy_from_slice(cast_slice(residues[0])),
            }
        }
        add_planes(self.ops, dst, sums);
    }
}

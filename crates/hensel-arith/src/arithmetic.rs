//! Unchecked arithmetic on spans.
//!
//! Spans must come from this ring, and those that are paired up must have equal lengths. A
//! parameter that is one element is a span of length one. Each call dispatches once, so prefer one
//! call on a long span to many on single elements.

use crate::backend::{self, Backend};
use crate::buffer::Buf;
use crate::costs::Costs;
use crate::costs::threshold;
use crate::reduction;
use crate::size::Size;
use crate::span::{Span, SpanMut};
use hensel_kernel::{Isa, Iteration};
use hensel_runtime::{is_worth_sharing, share};
use num_bigint::BigUint;
use std::ops::Range;
use std::sync::Arc;

/// The arithmetic of one ring.
// Aligned, so that the reference counts beside it do not share a cache line with what threads read.
#[repr(align(128))]
pub struct Arithmetic {
    size: Size,
    modulus: Vec<BigUint>,
    /// The modulus again, if every coefficient fits.
    narrow_modulus: Option<Vec<u128>>,
    /// p^a − 1.
    max_limbs: Vec<u64>,
    /// `None` if the ring is a field.
    residue: Option<Arc<Arithmetic>>,
    /// Z/p^a, or `None` if that is the ring or the ring is a binary field.
    integers: Option<Box<Arithmetic>>,
    isa: Isa,
    width: usize,
    costs: Costs,
    growth: f64,
    /// Elements in one thread's share of a long operation.
    grain: usize,
    pub(crate) backend: Box<dyn Backend>,
}

impl Arithmetic {
    /// For a monic modulus with reduced coefficients that is irreducible mod p.
    pub fn new(isa: Isa, size: Size, modulus: Vec<BigUint>) -> Self {
        let residue = (size.precision() > 1).then(|| {
            let reduced = modulus.iter().map(|c| c % size.big_prime()).collect();
            Arc::new(Self::new(isa, size.with_precision(1), reduced))
        });
        Self::build(isa, size, modulus, residue, true)
    }

    /// GF(p)\[x\]/(h) for a monic h that may be reducible.
    pub fn of_polynomials(isa: Isa, size: Size, modulus: Vec<BigUint>) -> Self {
        Self::build(isa, size, modulus, None, false)
    }

    /// This ring modulo p^precision, for a precision from 2 to a.
    pub fn quotient(&self, precision: u32) -> Self {
        let size = self.size.with_precision(precision);
        let modulus = self.modulus.iter().map(|c| c % size.characteristic());
        let modulus = modulus.collect();
        Self::build(self.isa, size, modulus, self.residue.clone(), true)
    }

    fn build(
        isa: Isa,
        size: Size,
        modulus: Vec<BigUint>,
        residue: Option<Arc<Self>>,
        irreducible: bool,
    ) -> Self {
        let backend = backend::select(isa, &size, &modulus, irreducible);
        let extension = size.degree() > 1 && size.coefficient_bytes().is_some();
        let integers = extension.then(|| {
            let x = vec![0u8.into(), 1u8.into()];
            Box::new(Self::new(isa, size.with_degree(1), x))
        });
        let costs = Costs::new(isa, &size);
        let grain = (threshold::THREAD_GRAIN / costs.pointwise) as usize;
        Self {
            narrow_modulus: modulus.iter().map(|c| c.try_into().ok()).collect(),
            max_limbs: (size.characteristic() - 1u8).to_u64_digits(),
            growth: reduction::growth(&size, &modulus),
            width: backend.width(),
            grain: grain.max(1).next_multiple_of(64),
            size,
            modulus,
            residue,
            integers,
            isa,
            costs,
            backend,
        }
    }

    /// p, a and ℓ.
    #[inline]
    pub fn size(&self) -> &Size {
        &self.size
    }

    /// The ℓ + 1 coefficients of h.
    pub fn big_modulus(&self) -> &[BigUint] {
        &self.modulus
    }

    /// The ℓ + 1 coefficients of h, which must be below 2^128.
    #[track_caller]
    pub fn modulus(&self) -> &[u128] {
        let modulus = self.narrow_modulus.as_deref();
        modulus.expect("the modulus does not fit in 128 bits; call `wide_modulus`")
    }

    /// The limbs of p^a − 1.
    #[inline]
    pub fn max_limbs(&self) -> &[u64] {
        &self.max_limbs
    }

    /// The non-zero terms of x^ℓ mod h, as exponents and the integers nearest to zero. They fit if
    /// `reduction_growth` is finite.
    pub fn reduction_terms(&self) -> impl Iterator<Item = (usize, i128)> {
        let terms = reduction::terms(&self.size, &self.modulus);
        terms.expect("the terms of the modulus fit").into_iter()
    }

    /// A bound on the size of a coefficient of a·b mod h, in squares of the largest coefficient,
    /// if it is reduced over the integers by `reduction_terms`.
    pub fn reduction_growth(&self) -> f64 {
        self.growth
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }

    /// Bytes of memory for each element.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// Bytes of memory for each coefficient, or `None` for the packed bits of a binary field.
    #[inline]
    pub fn coefficient_bytes(&self) -> Option<usize> {
        self.size.coefficient_bytes()
    }

    /// Rough times of the operations.
    #[inline]
    pub fn costs(&self) -> &Costs {
        &self.costs
    }

    /// The residue field.
    #[inline]
    pub fn field(&self) -> &Arithmetic {
        self.residue.as_deref().unwrap_or(self)
    }

    /// The residue field, unless that is this ring.
    pub fn shared_field(&self) -> Option<&Arc<Arithmetic>> {
        self.residue.as_ref()
    }

    /// The ring of the coefficients, whose elements have the same bytes. Not for binary fields.
    pub fn integers(&self) -> &Arithmetic {
        self.integers.as_deref().unwrap_or(self)
    }

    /// `len` zeros.
    #[inline]
    pub fn zeros(&self, len: usize) -> Buf {
        Buf::zeros(self.width, len)
    }

    /// One element, zero.
    #[inline]
    pub fn zero(&self) -> Buf {
        self.zeros(1)
    }

    /// One element, one.
    #[inline]
    pub fn one(&self) -> Buf {
        let mut one = self.zero();
        one.bytes_mut()[0] = 1;
        one
    }

    /// `len` copies of one element.
    pub fn repeat<'a>(&self, element: impl Into<Span<'a>>, len: usize) -> Buf {
        element.into().gather(std::iter::repeat_n(0, len))
    }

    /// The elements of `parts`, one after another.
    pub fn concat<'a>(&self, parts: impl IntoIterator<Item = Span<'a>, IntoIter: Clone>) -> Buf {
        let parts = parts.into_iter();
        let (mut whole, mut at) = (self.zeros(parts.clone().map(Span::len).sum()), 0);
        for part in parts {
            whole.set(at, part);
            at += part.len();
        }
        whole
    }

    /// `dst[i] += src[i]`.
    #[inline]
    pub fn add_assign<'a, 'b>(&self, dst: impl Into<SpanMut<'a>>, src: impl Into<Span<'b>>) {
        self.backend
            .add_assign(dst.into().into_bytes(), src.into().bytes());
    }

    /// `dst[i] −= src[i]`.
    #[inline]
    pub fn sub_assign<'a, 'b>(&self, dst: impl Into<SpanMut<'a>>, src: impl Into<Span<'b>>) {
        self.backend
            .sub_assign(dst.into().into_bytes(), src.into().bytes());
    }

    /// `dst[i] *= c`.
    #[inline]
    pub fn scale<'a, 'b>(&self, dst: impl Into<SpanMut<'a>>, c: impl Into<Span<'b>>) {
        let (dst, c) = (dst.into(), c.into().bytes());
        match self.is_long(dst.len()) {
            true => self.in_parallel(dst, &|dst, _| self.backend.scale(dst, c)),
            false => self.backend.scale(dst.into_bytes(), c),
        }
    }

    /// `dst[i] += c·src[i]`.
    #[inline]
    pub fn add_scaled<'a, 'b, 'c>(
        &self,
        dst: impl Into<SpanMut<'a>>,
        c: impl Into<Span<'b>>,
        src: impl Into<Span<'c>>,
    ) {
        self.backend.add_scaled(
            dst.into().into_bytes(),
            c.into().bytes(),
            src.into().bytes(),
        );
    }

    /// `dst[i] += a[i]·b[i]`.
    #[inline]
    pub fn add_products<'a, 'b, 'c>(
        &self,
        dst: impl Into<SpanMut<'a>>,
        a: impl Into<Span<'b>>,
        b: impl Into<Span<'c>>,
    ) {
        let (dst, a, b) = (dst.into(), a.into().bytes(), b.into().bytes());
        match self.is_long(dst.len()) {
            true => self.in_parallel(dst, &|dst, at| {
                self.backend.add_products(dst, &a[at.clone()], &b[at])
            }),
            false => self.backend.add_products(dst.into_bytes(), a, b),
        }
    }

    #[inline]
    fn is_long(&self, len: usize) -> bool {
        len >= 2 * self.grain && is_worth_sharing(len as f64 * self.costs.pointwise)
    }

    /// Runs `work` on pieces of `dst`, with the range of their bytes.
    fn in_parallel(&self, dst: SpanMut<'_>, work: &(dyn Fn(&mut [u8], Range<usize>) + Sync)) {
        let (nanos, bytes) = (
            dst.len() as f64 * self.costs.pointwise,
            self.grain * self.width,
        );
        let pieces = dst.into_bytes().chunks_mut(bytes).enumerate();
        share(nanos, pieces, |(i, piece)| {
            work(piece, i * bytes..i * bytes + piece.len())
        });
    }

    /// `dst[i] += Σ a[j]·b[i + offset − j]`, by the schoolbook method; `a` should be the shorter.
    #[inline]
    pub fn convolve(&self, dst: SpanMut<'_>, a: Span<'_>, b: Span<'_>, offset: usize) {
        self.backend
            .convolve(dst.into_bytes(), a.bytes(), b.bytes(), offset);
    }

    /// `dst += Σ weights[j]·(row j)`, for rows as long as `dst`, stored one after another.
    /// It is fastest if 128 more bytes follow them.
    pub fn add_combination(&self, dst: SpanMut<'_>, weights: Span<'_>, rows: Span<'_>) {
        if !dst.is_empty() && !weights.is_empty() {
            self.backend
                .add_combination(dst.into_bytes(), weights.bytes(), rows.bytes());
        }
    }

    /// `dsts[r] += Σ weights[r][j]·sources[j]`, for a row-major matrix of weights and runs of one
    /// length. No copy of a source is left in memory.
    pub fn add_combinations(
        &self,
        dsts: &mut [SpanMut<'_>],
        weights: Span<'_>,
        sources: &[Span<'_>],
    ) {
        assert_eq!(weights.len(), dsts.len() * sources.len());
        if !weights.is_empty() && !sources[0].is_empty() {
            let mut dsts = Vec::from_iter(dsts.iter_mut().map(|dst| &mut *dst.bytes));
            let sources = Vec::from_iter(sources.iter().map(|source| source.bytes()));
            self.backend
                .add_combinations(&mut dsts, weights.bytes(), &sources);
        }
    }

    /// `dsts[r] = addends[r] + Σ weights[r][j]·sources[j]`, where missing addends are zero. It is
    /// [`add_combinations`](Self::add_combinations) without a pass that fills the destinations first.
    pub fn set_combinations(
        &self,
        dsts: &mut [SpanMut<'_>],
        addends: Option<&[Span<'_>]>,
        weights: Span<'_>,
        sources: &[Span<'_>],
    ) {
        assert_eq!(weights.len(), dsts.len() * sources.len());
        if !dsts.is_empty() && !sources[0].is_empty() {
            let mut dsts = Vec::from_iter(dsts.iter_mut().map(|dst| &mut *dst.bytes));
            let addends = addends.map(|rows| Vec::from_iter(rows.iter().map(|row| row.bytes())));
            let sources = Vec::from_iter(sources.iter().map(|source| source.bytes()));
            (self.backend).set_combinations(
                &mut dsts,
                addends.as_deref(),
                weights.bytes(),
                &sources,
            );
        }
    }

    /// `Iteration::advance` on these rows, over a field.
    #[inline]
    pub fn iterate(&self, rows: SpanMut<'_>, state: &mut Iteration) {
        self.backend.iterate(rows.into_bytes(), state);
    }

    /// `a[i] + b[i]`.
    #[inline]
    pub fn add<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
        let mut sum = a.into().to_buf();
        self.add_assign(&mut sum, b);
        sum
    }

    /// `a[i] − b[i]`.
    #[inline]
    pub fn sub<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
        let mut difference = a.into().to_buf();
        self.sub_assign(&mut difference, b);
        difference
    }

    /// `−a[i]`.
    #[inline]
    pub fn neg<'a>(&self, a: impl Into<Span<'a>>) -> Buf {
        let a = a.into();
        let mut negative = self.zeros(a.len());
        self.sub_assign(&mut negative, a);
        negative
    }

    /// `a[i]·b[i]`, or `a·b[i]` if `a` is one element.
    #[inline]
    pub fn mul<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
        let (a, b) = (a.into(), b.into());
        let mut product = self.zeros(b.len());
        match a.len() {
            1 => self.add_scaled(&mut product, a, b),
            _ => self.add_products(&mut product, a, b),
        }
        product
    }

    /// `Σ a[i]·b[i]`.
    pub fn dot<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
        let (a, b) = (a.into(), b.into());
        let mut sum = self.zero();
        match a.len() == b.len() && self.backend.add_dot(sum.bytes_mut(), a.bytes(), b.bytes()) {
            true => sum,
            false => self.sum(self.mul(a, b)),
        }
    }

    /// `Σ terms[i]`.
    pub fn sum(&self, mut terms: Buf) -> Buf {
        while terms.len() > 1 {
            let kept = terms.len().div_ceil(2);
            let (low, high) = terms.span_mut().split_at(kept);
            self.add_assign(low.into_slice(..high.len()), high.span());
            terms.truncate(kept);
        }
        terms.span().resized(1)
    }
}

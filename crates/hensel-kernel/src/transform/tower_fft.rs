//! The additive FFT over GF(2^16), for binary fields of up to 16 bits.

#[cfg(target_arch = "x86_64")]
use super::basis_blocks;
use super::butterflies::{self, Butterflies, Pair};
use super::{Part, Transform, novel_basis};
use crate::isa::{Isa, Level};
use crate::lanes::{Lanes, inline_methods};
use crate::loops::{add_assign, update};
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512};
use crate::words::logarithms::slow_product;
use crate::words::tower::{self, BytePairs, LinearMap, Single, Tower};

/// Products of polynomials that have at most N terms, with a quarter of the memory of
/// [`AdditiveFft`](super::AdditiveFft).
///
/// A field of 16 bits is mapped onto the transform's own. A smaller one is cut into bytes, and each is read as
/// a polynomial in an element of degree 16, so that their products need no reduction.
pub struct TowerFft {
    isa: Isa,
    /// The matrices of the points, which are numbered as in `AdditiveFft`.
    twiddles: [Vec<u16>; 2],
    /// To each plane of a factor, and from each plane of a product.
    inward: Vec<LinearMap>,
    outward: Vec<LinearMap>,
}

impl TowerFft {
    /// The longest length.
    pub const CAPACITY: usize = 1 << 16;

    /// The planes of a factor over GF(2^degree), if that is small enough.
    pub fn planes(degree: usize) -> Option<usize> {
        match degree {
            16 => Some(1),
            ..16 => Some(degree.div_ceil(8)),
            _ => None,
        }
    }

    /// For the field of an irreducible `modulus`, with its leading bit.
    pub fn new(isa: Isa, modulus: u32) -> Self {
        let (field, degree) = (Tower(Single::new()), modulus.ilog2() as usize);
        let powers = |base: u16| std::iter::successors(Some(1), move |&p| Some(field.mul(p, base)));
        // The Cantor basis, last first. It starts at an element of trace 1, which has degree 16.
        let chain =
            |top: u16| std::iter::successors(Some(top), move |&b| Some(field.mul(b, b) ^ b));
        let top = (0..=u16::MAX)
            .rev()
            .find(|&top| chain(top).nth(15) == Some(1));
        let cantor = Vec::from_iter(chain(top.expect("half have trace 1")).take(15));
        let mut twiddles = [vec![0], vec![0]];
        for &basis in cantor.iter().rev() {
            for (table, entry) in twiddles.iter_mut().zip(tower::matrix(basis)) {
                let known = table.len();
                table.extend_from_within(..);
                table[known..].iter_mut().for_each(|point| *point ^= entry);
            }
        }

        let is_root = |&x: &u16| {
            (0..=16)
                .rev()
                .fold(0, |sum, i| field.mul(sum, x) ^ (modulus >> i & 1) as u16)
                == 0
        };
        let generator = match degree {
            16 => (0..=u16::MAX)
                .find(is_root)
                .expect("the fields are isomorphic"),
            _ => cantor[0],
        };
        let basis = Vec::from_iter(powers(generator).take(16));
        let (planes, bits) = (
            Self::planes(degree).expect("a small field"),
            if degree == 16 { 16 } else { 8 },
        );
        let inward = (0..planes).map(|plane| {
            let own = plane * bits..(plane + 1) * bits;
            LinearMap::new(std::array::from_fn(|i| {
                if own.contains(&i) {
                    basis[i - own.start]
                } else {
                    0
                }
            }))
        });
        let outward = (0..2 * planes - 1).map(|plane| {
            let remainder = |i: usize| slow_product(1, 1 << (plane * bits + i), modulus) as u16;
            interpolate(std::array::from_fn(|i| [basis[i], remainder(i)]))
        });
        Self {
            isa,
            twiddles,
            inward: inward.collect(),
            outward: outward.collect(),
        }
    }

    /// Writes one plane of some elements.
    pub fn split(&self, plane: usize, words: &mut [u16], elements: &[u16]) {
        words.fill(0);
        self.add_images(&self.inward[plane], words, elements);
    }

    /// Adds what one plane of a product stands for to some elements.
    pub fn join(&self, plane: usize, elements: &mut [u16], words: &[u16]) {
        self.add_images(&self.outward[plane], elements, words);
    }

    fn add_images(&self, map: &LinearMap, dst: &mut [u16], src: &[u16]) {
        dispatch!(self, |lanes| update(
            lanes,
            dst,
            src,
            src,
            #[inline(always)]
            |d, s, _| lanes.add(d, lanes.0.image(map, s))
        ));
    }

    /// To the basis of the transform, or back.
    fn convert<const FORWARD: bool>(&self, data: &mut [u16]) {
        match self.isa.0 {
            Level::Portable => novel_basis::convert::<_, FORWARD>(self.portable(), data),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => self.convert_by_blocks::<FORWARD>(simd, data),
            // AVX-512 shuffles words across the whole register, which is slower here than AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => self.convert_by_blocks::<FORWARD>(simd.narrow(), data),
        }
    }

    #[cfg(target_arch = "x86_64")]
    fn convert_by_blocks<const FORWARD: bool>(&self, simd: Avx2, data: &mut [u16]) {
        if !FORWARD {
            basis_blocks::convert::<false>(simd, data);
        }
        let whole = &mut *data;
        dispatch!(self, |lanes| {
            for division in novel_basis::divisions::<FORWARD>(whole.len()) {
                if division.half >= basis_blocks::BLOCK {
                    division.run::<_, FORWARD>(lanes, whole);
                }
            }
        });
        if FORWARD {
            basis_blocks::convert::<true>(simd, data);
        }
    }

    #[inline(always)]
    fn network<B>(&self, lanes: Tower<B>) -> Network<'_, B> {
        Network {
            lanes,
            twiddles: [&self.twiddles[0], &self.twiddles[1]],
        }
    }

    fn isa(&self) -> Isa {
        self.isa
    }

    fn portable(&self) -> Tower<Single> {
        Tower(Single::new())
    }

    #[cfg(target_arch = "x86_64")]
    fn avx2(&self, simd: Avx2) -> Tower<Avx2> {
        Tower(simd)
    }

    #[cfg(target_arch = "x86_64")]
    fn avx512(&self, simd: Avx512) -> Tower<Avx512> {
        Tower(simd)
    }
}

/// The linear map through the pairs of a basis element and its image.
fn interpolate(mut pairs: [[u16; 2]; 16]) -> LinearMap {
    for bit in 0..16 {
        let found = (bit..16).find(|&i| pairs[i][0] >> bit & 1 == 1);
        pairs.swap(bit, found.expect("a basis"));
        let pivot = pairs[bit];
        for (i, pair) in pairs.iter_mut().enumerate() {
            if i != bit && pair[0] >> bit & 1 == 1 {
                *pair = [pair[0] ^ pivot[0], pair[1] ^ pivot[1]];
            }
        }
    }
    LinearMap::new(pairs.map(|[_, image]| image))
}

impl Transform for TowerFft {
    type Word = u16;

    fn capacity(&self) -> usize {
        Self::CAPACITY
    }

    fn prepare(&self, data: &mut [u16], used: usize) {
        data[used..].fill(0);
        self.convert::<true>(data);
    }

    fn wrap(&self, lower: &mut [u16], upper: &[u16], half: Part) {
        if half == Part::High {
            dispatch!(self, |lanes| add_assign(lanes, lower, upper));
        }
    }

    fn forward(&self, data: &mut [u16], used: usize, part: Part) {
        dispatch!(self, |lanes| butterflies::forward(
            self.network(lanes),
            data,
            used,
            part
        ));
    }

    fn sum_of_products(&self, out: &mut [u16], pairs: &[[&[u16]; 2]]) {
        dispatch!(self, |lanes| sum_of_products(lanes, out, pairs));
    }

    fn backward(&self, data: &mut [u16], part: Part) {
        let spectrum = &mut *data;
        dispatch!(self, |lanes| butterflies::backward(
            self.network(lanes),
            spectrum,
            part
        ));
        if part == Part::Whole {
            self.convert::<false>(data);
        }
    }

    fn unite(&self, data: &mut [u16]) {
        let (low, high) = data.split_at_mut(data.len() / 2);
        self.wrap(high, low, Part::High);
        self.convert::<false>(data);
    }
}

#[inline(always)]
fn sum_of_products<B: BytePairs>(lanes: Tower<B>, out: &mut [u16], pairs: &[[&[u16]; 2]]) {
    let step = 2 * B::COUNT;
    for (index, out) in out.chunks_exact_mut(step).enumerate() {
        let mut sums = [[lanes.zero(); 2]; 2];
        for [a, b] in pairs {
            let (a, b) = (&a[index * step..][..step], &b[index * step..][..step]);
            for (i, sum) in sums.iter_mut().enumerate() {
                let wide = lanes.wide(
                    lanes.load(&a[i * B::COUNT..]),
                    lanes.load(&b[i * B::COUNT..]),
                );
                *sum = [lanes.add(sum[0], wide[0]), lanes.add(sum[1], wide[1])];
            }
        }
        lanes.store(out, lanes.narrow(sums[0]));
        lanes.store(&mut out[B::COUNT..], lanes.narrow(sums[1]));
    }
}

#[derive(Clone, Copy)]
struct Network<'a, B> {
    lanes: Tower<B>,
    twiddles: [&'a [u16]; 2],
}

impl<B: BytePairs> Butterflies for Network<'_, B> {
    type Lanes = Tower<B>;
    type Twiddle = [B::Vector; 2];

    inline_methods! {
        fn lanes(self) -> Tower<B> = self.lanes;
        fn twiddles(self, first: usize, count: usize) -> [B::Vector; 2] = {
            let [diagonal, others] = self.twiddles;
            [self.lanes.0.repeating(&diagonal[first..][..count]), self.lanes.0.repeating(&others[first..][..count])]
        };
        fn split(self, pair: Pair<Self>, twiddle: [B::Vector; 2]) -> Pair<Self> =
            novel_basis::split(self.lanes, pair, twiddle);
        fn merge(self, pair: Pair<Self>, twiddle: [B::Vector; 2]) -> Pair<Self> =
            novel_basis::merge(self.lanes, pair, twiddle);
        fn first(self, pair: Pair<Self>) -> Pair<Self> = novel_basis::by_zero(self.lanes, pair);
    }
}

use crate::{LENGTHS, rng};
use bytemuck::Zeroable;
use hensel_kernel::*;
use rand::RngExt;
use rand::rngs::SmallRng;

/// A ring as the test knows it.
struct Model<'a, W> {
    draw: &'a dyn Fn(&mut SmallRng) -> W,
    add: &'a dyn Fn(W, W) -> W,
    mul: &'a dyn Fn(W, W) -> W,
    one: W,
}

impl<W: Word> Model<'_, W> {
    fn vector(&self, rng: &mut SmallRng, length: usize) -> Vec<W> {
        (0..length).map(|_| (self.draw)(rng)).collect()
    }

    fn sum(&self, start: W, terms: impl Iterator<Item = (W, W)>) -> W {
        terms.fold(start, |sum, (a, b)| (self.add)(sum, (self.mul)(a, b)))
    }
}

/// One step. Short rows may be cleared without an inverse, and long ones with it.
fn check_iteration<K: Kernels>(ring: &K, model: &Model<K::Word>) {
    let (rng, zero) = (&mut rng(), K::Word::zeroed());
    let minus_one = ring.sub(zero, model.one);
    let (polynomials, lead) = (2 * Iteration::run(1), 2 * Iteration::run(1) - 1);
    for (width, terms) in [(2, 3), (3, 9), (4, 2), (7, 5), (6, 250)] {
        let reach = polynomials + width * terms;
        let stride = (reach + width).next_multiple_of(Iteration::run(1));
        let mut rows = vec![zero; width * stride];
        for (index, row) in rows.chunks_mut(stride).enumerate() {
            row[lead..reach].copy_from_slice(&model.vector(rng, reach - lead));
            // This column shows the unit that each row is multiplied by.
            row[polynomials] = if index == 0 { zero } else { model.one };
            row[polynomials + 1..][..3].fill(minus_one);
        }
        while ring.inverse(rows[lead]).is_none() {
            rows[lead] = (model.draw)(rng);
        }
        let before = rows.clone();
        let live = (0..width).map(|index| LiveRow { index, degree: 0 });
        let mut state = Iteration {
            stride,
            width,
            lead,
            ends: Vec::new(),
            polynomials,
            reach,
            live: live.collect(),
            bound: 1,
        };
        ring.iterate(&mut rows, &mut state);
        assert!(state.is_done() && state.live[width - 1].index == 0);
        let pivot = &before[..stride];
        let mut shifted = vec![zero; polynomials + width];
        shifted.extend(&pivot[polynomials..stride - width]);
        assert_eq!(rows[..stride], shifted);
        for (old, new) in before.chunks(stride).zip(rows.chunks(stride)).skip(1) {
            let (unit, mul) = (new[polynomials], &model.mul);
            assert!(ring.inverse(unit).is_some());
            for i in 0..stride {
                let cross = ring.sub(mul(old[i], pivot[lead]), mul(pivot[i], old[lead]));
                assert_eq!(mul(new[i], pivot[lead]), mul(unit, cross));
            }
        }
    }
}

/// Sums of `long` terms, and the smallest square matrices, on random and on maximal words.
fn check_sums<K: Kernels>(ring: &K, model: &Model<K::Word>, long: usize) {
    let rng = &mut rng();
    let minus_one = ring.sub(K::Word::zeroed(), model.one);
    for shape @ [rows, depth, width] in [[1, long, 13], [19, 2, 2], [9, 4, 4]] {
        let sizes = [rows * width, rows * depth, depth * width + 128];
        let random = sizes.map(|len| model.vector(rng, len));
        for [before, a, b] in [random, sizes.map(|len| vec![minus_one; len])] {
            let mut dst = before.clone();
            ring.add_matrix_product(&mut dst, &a, &b, shape);
            for i in (0..dst.len()).step_by(depth.min(12).div_ceil(4)) {
                let terms =
                    (0..depth).map(|j| (a[i / width * depth + j], b[j * width + i % width]));
                assert_eq!(dst[i], model.sum(before[i], terms));
            }
        }
    }
}

/// Each count of rows that share a source, on whole blocks of vectors and on a tail.
fn check_combinations<K: Kernels>(ring: &K, model: &Model<K::Word>) {
    let rng = &mut rng();
    for (rows, depth, len) in [
        (1, 21, 300),
        (2, 1, 129),
        (3, 2, 131),
        (5, 3, 193),
        (4, 2, 7),
        (6, 2, 2101),
    ] {
        let sizes = [rows * len, rows * depth, depth * len];
        let [before, weights, sources] = sizes.map(|len| model.vector(rng, len));
        let rows_before = Vec::from_iter(before.chunks(len));
        let (noise, zeros) = (model.vector(rng, before.len()), Zeroable::zeroed());
        for (addends, mut dst) in [
            (hensel_kernel::Addends::Destinations, before.clone()),
            (hensel_kernel::Addends::Rows(&rows_before), noise.clone()),
            (hensel_kernel::Addends::Zero, noise),
        ] {
            let mut dsts = Vec::from_iter(dst.chunks_mut(len));
            ring.combine(
                &mut dsts,
                addends,
                &weights,
                &Vec::from_iter(sources.chunks(len)),
            );
            for i in 0..dst.len() {
                let terms =
                    (0..depth).map(|j| (weights[i / len * depth + j], sources[j * len + i % len]));
                let addend = match addends {
                    hensel_kernel::Addends::Zero => zeros,
                    _ => before[i],
                };
                assert_eq!(dst[i], model.sum(addend, terms));
            }
        }
    }
}

fn check<K: Kernels>(ring: &K, model: &Model<K::Word>) {
    check_iteration(ring, model);
    check_sums(ring, model, 5);
    check_combinations(ring, model);
    let rng = &mut rng();
    for n in LENGTHS {
        let [d, a, b] = [(); 3].map(|()| model.vector(rng, n));
        let c = (model.draw)(rng);
        let expect = |got: &dyn Fn(&mut [K::Word]), term: &dyn Fn(usize) -> (K::Word, K::Word)| {
            let mut dst = d.clone();
            got(&mut dst);
            let wanted: Vec<_> = (0..n)
                .map(|i| model.sum(d[i], [term(i)].into_iter()))
                .collect();
            assert_eq!(dst, wanted, "{} at length {n}", ring.isa().name());
            dst
        };
        let mut sum = expect(&|d| ring.add_assign(d, &a), &|i| (model.one, a[i]));
        ring.sub_assign(&mut sum, &a);
        assert_eq!(sum, d);
        expect(&|d| ring.add_scaled(d, c, &a), &|i| (c, a[i]));
        expect(&|d| ring.add_products(d, &a, &b), &|i| (a[i], b[i]));
        expect(&|d| ring.scale(d, ring.add(c, model.one)), &|i| (c, d[i]));

        let short = model.vector(rng, 1 + n % 7);
        for offset in [0, 3, n] {
            let mut dst = d.clone();
            ring.convolve(&mut dst, &short, &b, offset);
            for i in 0..n {
                let at = |j: usize| Some((short[j], *b.get((i + offset).checked_sub(j)?)?));
                assert_eq!(dst[i], model.sum(d[i], (0..short.len()).filter_map(at)));
            }
        }

        let (rows, depth, n) = (
            1 + n % 6,
            if (4..=16).contains(&n) { n } else { 2 },
            n.max(1),
        );
        let [mut dst, left, right] =
            [rows * n, rows * depth, depth * n + 128].map(|n| model.vector(rng, n));
        let before = dst.clone();
        ring.add_matrix_product(&mut dst, &left, &right, [rows, depth, n]);
        for i in 0..rows * n {
            let terms = (0..depth).map(|j| (left[i / n * depth + j], right[j * n + i % n]));
            assert_eq!(dst[i], model.sum(before[i], terms));
        }

        assert_eq!(ring.inverse(K::Word::zeroed()), None);
        assert_eq!(ring.inverse(model.one), Some(model.one));
        for (&a, &b) in a.iter().zip(&b).take(4) {
            assert_eq!(ring.mul(a, b), (model.mul)(a, b));
            assert_eq!(ring.sub((model.add)(a, b), b), a);
            assert!(
                ring.inverse(a)
                    .is_none_or(|inverse| (model.mul)(a, inverse) == model.one)
            );
        }
    }
}

fn check_extension<K: CoefficientKernels>(ring: &K, model: &Model<K::Word>) {
    check(ring, model);
    // So long that some lanes must settle their sums on the way.
    check_sums(ring, model, 1500);
    let rng = &mut rng();
    for (degree, count) in [
        (2, 67),
        (3, 1),
        (4, 1),
        (5, 21),
        (4, 3),
        (4, 18),
        (8, 9),
        (8, 15),
        (16, 2),
        (67, 2),
    ] {
        let (mut dense, minus_one) = (
            model.vector(rng, degree),
            ring.sub(K::Word::zeroed(), model.one),
        );
        dense[1] = minus_one;
        let modulus = Modulus::new(ring, dense, model.one);
        let [before, a, b] = [(); 3].map(|()| model.vector(rng, degree * count));
        let mut dst = before.clone();
        ring.add_extension_products(&modulus, &mut dst, &a, &b);
        let [mut shared, mut repeated] = [before.clone(), before.clone()];
        ring.add_extension_products(&modulus, &mut shared, &a[..degree], &b);
        ring.add_extension_products(&modulus, &mut repeated, &a[..degree].repeat(count), &b);
        assert_eq!(shared, repeated);
        for at in (0..count).map(|i| i * degree..(i + 1) * degree) {
            let mut matrix = vec![K::Word::zeroed(); degree * degree];
            ring.multiplication_matrix(&modulus, &mut matrix, &a[at.clone()]);
            let (mut row, mut sum) = (a[at.clone()].to_vec(), before[at.clone()].to_vec());
            for (got, &b) in matrix.chunks(degree).zip(&b[at.clone()]) {
                assert_eq!(got, row);
                sum.iter_mut()
                    .zip(&row)
                    .for_each(|(s, &r)| *s = (model.add)(*s, (model.mul)(r, b)));
                let top = row.pop().unwrap();
                row.insert(0, K::Word::zeroed());
                for (r, &h) in row.iter_mut().zip(modulus.dense()) {
                    *r = (model.add)(*r, (model.mul)(top, h));
                }
            }
            assert_eq!(dst[at], sum);
        }
    }
}

/// Uniform up to `max`, but often at the ends, where carries go wrong.
fn edgy(rng: &mut SmallRng, max: u128) -> u128 {
    match rng.random_range(0..8) {
        0 => max,
        1 => 0,
        2 => max.min(1 << rng.random_range(0..=max.max(1).ilog2())),
        _ => rng.random_range(0..=max),
    }
}

#[test]
fn wrapping_words() {
    macro_rules! widths {
        ($($word:ty),*) => {$(
            for (isa, bits) in Isa::available().into_iter().flat_map(|isa| [(isa, <$word>::BITS), (isa, <$word>::BITS / 2 + 1)]) {
                let mask = <$word>::MAX >> (<$word>::BITS - bits);
                let model = Model {
                    draw: &|rng| edgy(rng, mask.into()) as $word,
                    add: &|a, b| a.wrapping_add(b) & mask,
                    mul: &|a, b| a.wrapping_mul(b) & mask,
                    one: 1,
                };
                check_extension(&Wrapping::<$word>::new(isa, bits), &model);
            }
        )*};
    }
    widths!(u8, u16, u32, u64, u128);
}

#[test]
fn odd_moduli() {
    macro_rules! moduli {
        ($new:expr, $word:ty, $moduli:expr) => {
            for (isa, m) in Isa::available()
                .into_iter()
                .flat_map(|isa| $moduli.map(|m: u128| (isa, m)))
            {
                let model = Model {
                    draw: &|rng| edgy(rng, m - 1) as $word,
                    add: &|a, b| ((u128::from(a) + u128::from(b)) % m) as $word,
                    mul: &|a, b| (u128::from(a) * u128::from(b) % m) as $word,
                    one: 1,
                };
                check_extension(&$new(isa, m as $word), &model);
            }
        };
    }
    moduli!(
        Modular32::new,
        u32,
        [3, 65537, 3u128.pow(19), (1 << 31) - 1]
    );
    moduli!(
        Modular64::new,
        u64,
        [(1 << 31) + 11, (1 << 61) - 1, 3u128.pow(40), (1 << 64) - 59]
    );
    moduli!(
        |isa, _| Goldilocks::new(isa),
        u64,
        [Goldilocks::PRIME.into()]
    );
}

/// GF(2)[x]/(h) for h with these exponents, highest first, bit by bit.
fn binary<K: Kernels>(exponents: &[usize], build: impl Fn(Isa, &[u64]) -> K) {
    let degree = exponents[0];
    let mut modulus = [0u64; 9];
    exponents
        .iter()
        .for_each(|e| modulus[e / 64] |= 1 << (e % 64));
    let width = size_of::<K::Word>();
    let pack = |limbs: [u64; 9]| bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&limbs)[..width]);
    let unpack = |word: K::Word| {
        let mut limbs = [0u64; 9];
        bytemuck::bytes_of_mut(&mut limbs)[..width].copy_from_slice(bytemuck::bytes_of(&word));
        limbs
    };
    let bit = |limbs: [u64; 9], i: usize| limbs[i / 64] >> (i % 64) & 1;
    let add_if = |a: [u64; 9], on: u64, b: [u64; 9]| std::array::from_fn(|i| a[i] ^ (b[i] * on));
    let mul = |a, b| {
        let (a, b) = (unpack(a), unpack(b));
        pack((0..degree).rev().fold([0; 9], |sum: [u64; 9], i| {
            let doubled =
                std::array::from_fn(|i| sum[i] << 1 | if i > 0 { sum[i - 1] >> 63 } else { 0 });
            add_if(add_if(doubled, bit(doubled, degree), modulus), bit(b, i), a)
        }))
    };
    let draw = |rng: &mut SmallRng| {
        let limb = |i: usize| edgy(rng, (1 << degree.saturating_sub(64 * i).min(64)) - 1) as u64;
        pack(std::array::from_fn(limb))
    };
    let add = |a, b| pack(add_if(unpack(a), 1, unpack(b)));
    let one = pack([1, 0, 0, 0, 0, 0, 0, 0, 0]);
    for isa in Isa::available() {
        check(
            &build(isa, &modulus),
            &Model {
                draw: &draw,
                add: &add,
                mul: &mul,
                one,
            },
        );
    }
}

#[test]
fn small_binary_fields() {
    // x is no generator for the third and the last of these.
    for exponents in [&[1][..], &[3, 1, 0], &[8, 4, 3, 1, 0], &[8, 4, 3, 2, 0]] {
        binary(exponents, |isa, h| Binary8::new(isa, h[0] as u32));
    }
    for exponents in [&[9, 4, 0][..], &[16, 5, 3, 2, 0], &[16, 5, 3, 1, 0]] {
        binary(exponents, |isa, h| Binary16::new(isa, h[0] as u32));
    }
}

#[test]
fn large_binary_fields() {
    for exponents in [&[17, 3, 0][..], &[63, 62, 0], &[64, 4, 3, 1, 0]] {
        binary(exponents, Binary64::new);
    }
    binary(&[65, 47, 0], BinaryLimbs::<2>::new);
    binary(&[127, 1, 0], BinaryLimbs::<2>::new);
    binary(&[128, 127, 126, 121, 0], BinaryLimbs::<2>::new);
    binary(&[128, 7, 2, 1, 0], BinaryLimbs::<2>::new);
    binary(&[162, 81, 0], BinaryLimbs::<3>::new);
    binary(&[193, 15, 0], BinaryLimbs::<4>::new);
    binary(&[257, 12, 0], BinaryLimbs::<8>::new);
}

#[test]
fn the_largest_binary_field() {
    binary(&[512, 8, 5, 2, 0], BinaryLimbs::<8>::new);
}

#[test]
fn every_unit_of_sixteen_bits_has_its_inverse() {
    for modulus in [0x1002b, 0x1002d, 0x1100b] {
        let field = Binary16::new(Isa::portable(), modulus);
        assert!((1..=u16::MAX).all(|a| field.mul(a, field.inverse(a).unwrap()) == 1));
    }
}

#[test]
fn exactly_the_units_of_an_odd_modulus_have_inverses() {
    let (rng, isa) = (&mut rng(), Isa::portable());
    for (prime, exponent) in [
        (3, 1),
        (3, 40),
        (5, 3),
        (Goldilocks::PRIME, 1),
        (u64::MAX - 58, 1),
    ] {
        let modulus = u64::pow(prime, exponent);
        let ring = Modular64::new(isa, modulus);
        let powers = (0..64).flat_map(|bit| [1 << bit, modulus.saturating_sub(1 << bit)]);
        for a in powers
            .chain((0..500).map(|_| rng.random()))
            .map(|a| a % modulus)
        {
            let product = |b| {
                (
                    u128::from(a) * u128::from(b) % u128::from(modulus),
                    b < modulus,
                )
            };
            let wanted = (a % prime != 0).then_some((1, true));
            assert_eq!(ring.inverse(a).map(product), wanted, "{a} mod {modulus}");
        }
    }
}

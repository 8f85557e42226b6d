use crate::rng;
use bytemuck::Zeroable;
use hensel_kernel::*;
use num_bigint::BigUint;
use rand::RngExt;

/// `copies` times the product of a and b, through a transform of length `size`. By halves it must be
/// the same.
fn product<T: Transform>(
    t: &T,
    a: &[T::Word],
    b: &[T::Word],
    size: usize,
    copies: usize,
) -> Vec<T::Word> {
    let part = |part, len: usize| {
        let [a, b] = [a, b].map(|factor| {
            let mut data = factor.to_vec();
            // What follows the coefficients must not count.
            data.resize(size, factor[0]);
            let prepared = factor.len().next_power_of_two().max(MIN_TRANSFORM);
            t.prepare(&mut data[..prepared], factor.len());
            let (lower, upper) = data.split_at_mut(len);
            let excess = factor.len().saturating_sub(len);
            t.wrap(&mut lower[..excess], &upper[..excess], part);
            t.forward(lower, factor.len().min(len), part);
            lower.to_vec()
        });
        let mut out = vec![T::Word::zeroed(); len];
        t.sum_of_products(&mut out, &vec![[&a[..], &b[..]]; copies]);
        t.backward(&mut out, part);
        out
    };
    let whole = part(Part::Whole, size);
    if size > MIN_TRANSFORM {
        let mut halves = [Part::Low, Part::High]
            .map(|half| part(half, size / 2))
            .concat();
        t.unite(&mut halves);
        assert!(halves == whole, "halves of {size}");
    }
    whole
}

#[test]
fn planes_multiply_like_polynomials() {
    let rng = &mut rng();
    for (isa, prime) in Isa::available()
        .into_iter()
        .flat_map(|isa| [65537, NTT_PRIMES[0], 1073741441, 2013265921].map(|prime| (isa, prime)))
    {
        let ntt = Ntt::new(isa, prime, MIN_TRANSFORM);
        // The degrees lie on both sides of the number of products that a sum has room for.
        for degree in [2, 4, 5, 16, 17, 37] {
            let mut draw = |i| {
                if i < 2 * degree {
                    prime - 1
                } else {
                    rng.random_range(0..prime)
                }
            };
            let words = Vec::from_iter((0..2 * degree * MIN_TRANSFORM).map(&mut draw));
            let mut planes = vec![vec![0; MIN_TRANSFORM]; 2 * degree];
            ntt.deal(
                &words,
                &mut Vec::from_iter(planes.iter_mut().map(Vec::as_mut_slice)),
            );
            assert!(
                (0..words.len()).all(|i| planes[i % (2 * degree)][i / (2 * degree)] == words[i])
            );

            let planes = Vec::from_iter(planes.iter().map(Vec::as_slice));
            let (a, b) = planes.split_at(degree);
            let mut got = vec![vec![1; MIN_TRANSFORM]; 2 * degree - 1];
            ntt.plane_products(
                &mut Vec::from_iter(got.iter_mut().map(Vec::as_mut_slice)),
                &[[a, b], [b, b]],
                None,
            );
            for (power, got) in got.iter().enumerate() {
                let pairs = (0..degree).filter_map(|i| Some((i, *b.get(power.checked_sub(i)?)?)));
                let pairs =
                    Vec::from_iter(pairs.flat_map(|(i, other)| [[a[i], other], [b[i], other]]));
                let mut wanted = vec![0; MIN_TRANSFORM];
                ntt.sum_of_products(&mut wanted, &pairs);
                assert_eq!(*got, wanted, "{} mod {prime}, degree {degree}", isa.name());
            }
        }
    }
}

#[test]
fn limbs_are_reduced() {
    const LEN: usize = 64;
    let rng = &mut rng();
    for isa in Isa::available() {
        for prime in [NTT_PRIMES[0], 2130706433] {
            let ntt = Ntt::new(isa, prime, MIN_TRANSFORM);
            for count in [1, 2, 4, 6, 32] {
                let mut limbs = Vec::from_iter((0..count * LEN).map(|_| rng.random::<u32>()));
                limbs
                    .iter_mut()
                    .step_by(LEN)
                    .for_each(|limb| *limb = u32::MAX);
                let integer =
                    |at: usize| BigUint::new(limbs[at..].iter().step_by(LEN).copied().collect());
                let mut residues = [7; 37];
                ntt.reduce(&mut residues, &limbs, [count, LEN], 12345);
                let wanted = std::array::from_fn(|at| integer(at) * 12345u32 % prime);
                assert_eq!(
                    residues.map(BigUint::from),
                    wanted,
                    "{} {count}",
                    isa.name()
                );
            }
        }
    }
}

/// Checks integers of both signs, from zero to the largest that is promised.
fn check_remainders(primes: &[u32], modulus: &BigUint) {
    let product: BigUint = primes.iter().product();
    let sizes = (0..18).map(|step| &product * 4999u32 / 10_000u32 * (step as u32).pow(2) / 289u32);
    let sizes = Vec::from_iter(sizes.chain([1u32.into(), modulus % &product / 3u32]));
    let plane = |&prime: &u32| {
        let inverse = (&product / prime).modinv(&prime.into()).unwrap();
        let residues = sizes
            .iter()
            .map(|size| u32::try_from(size * &inverse % prime).unwrap());
        Vec::from_iter(residues.flat_map(|residue| [residue, (prime - residue) % prime]))
    };
    let planes = Vec::from_iter(primes.iter().map(plane));
    let planes = Vec::from_iter(planes.iter().map(Vec::as_slice));
    let signed = |size: &BigUint| [size % modulus, (modulus - size % modulus) % modulus];
    let wanted = Vec::from_iter(sizes.iter().flat_map(signed));
    let width = match (modulus - 1u32).bits().div_ceil(8) as usize {
        bytes @ ..8 => bytes.next_power_of_two(),
        bytes => bytes.next_multiple_of(8),
    };
    for isa in Isa::available() {
        let mut bytes = vec![0xa5; wanted.len() * width];
        let remainders = Remainders::new(isa, primes, modulus);
        remainders.combine(&mut bytes, width, &planes);
        let found = Vec::from_iter(bytes.chunks(width).map(BigUint::from_bytes_le));
        assert_eq!(found, wanted, "{} {modulus} {}", isa.name(), primes.len());
        let mut few = vec![0; 5 * width];
        let heads = Vec::from_iter(planes.iter().map(|plane| &plane[..5]));
        remainders.combine(&mut few, width, &heads);
        assert_eq!(few, bytes[..5 * width]);
    }
}

#[test]
fn remainders_combine_modulo_any_number() {
    for bits in [
        2, 8, 9, 16, 29, 30, 31, 32, 33, 60, 63, 64, 65, 128, 129, 255, 256, 833, 1024,
    ] {
        let power = BigUint::from(2u32).pow(bits);
        for count in [1, 3, 4, 5, 13, 14, 38, NTT_PRIMES.len()] {
            for modulus in [&power - 1u32, &power / 2u32 + 1u32, power.clone()] {
                check_remainders(&NTT_PRIMES[..count], &modulus);
            }
        }
    }
}

#[test]
fn the_ntt_multiplies_cyclically() {
    let rng = &mut rng();
    for isa in Isa::available() {
        for prime in [65537, 2013265921, NTT_PRIMES[0]] {
            let ntt = Ntt::new(isa, prime, 1 << 14);
            let field = Modular32::new(Isa::portable(), prime);
            for size in (6..=14).map(|log| 1 << log) {
                let [a, b] =
                    [19, size].map(|n| Vec::from_iter((0..n).map(|_| rng.random_range(0..prime))));
                let mut wanted = vec![0; size];
                field.convolve(&mut wanted, &a, &b, 0);
                field.convolve(&mut wanted, &a, &b, size);
                field.scale(&mut wanted, 11);
                let mut got = product(&ntt, &a, &b, size, 11);
                field.scale(&mut got, ntt.correction(size));
                assert_eq!(got, wanted, "{} mod {prime} at {size}", isa.name());
            }
        }
    }
}

#[test]
fn the_goldilocks_transform_multiplies_cyclically() {
    let rng = &mut rng();
    let field = Modular64::new(Isa::portable(), Goldilocks::PRIME);
    for isa in Isa::available() {
        let ntt = GoldilocksNtt::new(isa, 1 << 13);
        for size in (6..=13).map(|log| 1 << log) {
            let short = [
                Goldilocks::PRIME - 1,
                1 << 32,
                u32::MAX.into(),
                rng.random::<u64>() / 2,
            ];
            let long = Vec::from_iter((0..size).map(|_| rng.random_range(0..Goldilocks::PRIME)));
            let mut wanted = vec![0; size];
            for offset in [0, size] {
                field.convolve(&mut wanted, &short, &long, offset);
            }
            field.scale(&mut wanted, 3 * size as u64);
            assert_eq!(
                product(&ntt, &short, &long, size, 3),
                wanted,
                "{} at {size}",
                isa.name()
            );
        }
    }
}

#[test]
fn the_additive_fft_multiplies() {
    let rng = &mut rng();
    for isa in Isa::available() {
        let fft = AdditiveFft::new(isa, 1 << 17);
        let field = Binary64::new(isa, &[0b11011, 1]);
        for size in (6..=13).chain([17]).map(|log| 1 << log) {
            let [a, b] = [5, size - 4].map(|n| Vec::from_iter((0..n).map(|_| rng.random::<u64>())));
            let mut wanted = vec![0; size];
            field.convolve(&mut wanted, &a, &b, 0);
            assert_eq!(
                product(&fft, &a, &b, size, 3),
                wanted,
                "{} at {size}",
                isa.name()
            );
        }
    }
}

#[test]
fn the_tower_fft_multiplies_in_every_small_field() {
    let rng = &mut rng();
    let moduli = [
        0b10, 0b11, 0b111, 0b10_0101, 0x11b, 0x11d, 0x211, 0x1053, 0x8003, 0x1002d, 0x1100b,
    ];
    for (isa, modulus) in Isa::available()
        .into_iter()
        .flat_map(|isa| moduli.map(|modulus: u32| (isa, modulus)))
    {
        let (fft, degree) = (TowerFft::new(isa, modulus), modulus.ilog2());
        let field = Binary64::new(Isa::available().pop().unwrap(), &[modulus.into()]);
        let planes = TowerFft::planes(degree as usize).unwrap();
        for size in (6..=if degree == 16 { 16 } else { 9 }).map(|log| 1 << log) {
            let [a, b] = [5, size - 4]
                .map(|n| Vec::from_iter((0..n).map(|_| rng.random::<u16>() >> (16 - degree))));
            let widen = |words: &[u16]| Vec::from_iter(words.iter().map(|&word| u64::from(word)));
            let mut wanted = vec![0; size];
            field.convolve(&mut wanted, &widen(&a), &widen(&b), 0);
            let split = |plane, elements: &[u16]| {
                let mut words = vec![1; elements.len()];
                fft.split(plane, &mut words, elements);
                words
            };
            let mut got = vec![0; size];
            for (i, j) in (0..planes * planes).map(|pair| (pair / planes, pair % planes)) {
                fft.join(
                    i + j,
                    &mut got,
                    &product(&fft, &split(i, &a), &split(j, &b), size, 3),
                );
            }
            assert!(
                widen(&got) == wanted,
                "{} mod {modulus:#x} at {size}",
                isa.name()
            );
        }
    }
}

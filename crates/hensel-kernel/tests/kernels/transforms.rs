use crate::rng;
use bytemuck::Zeroable;
use hensel_kernel::*;
use rand::RngExt;

/// `copies` times the product of a and b, through a transform of length `size`.
fn product<T: Transform>(
    t: &T,
    a: &[T::Word],
    b: &[T::Word],
    size: usize,
    copies: usize,
) -> Vec<T::Word> {
    let [a, b] = [a, b].map(|factor| {
        let mut data = factor.to_vec();
        data.resize(size, T::Word::zeroed());
        t.forward(&mut data, factor.len());
        data
    });
    let mut out = vec![T::Word::zeroed(); size];
    t.sum_of_products(&mut out, &vec![[&a[..], &b[..]]; copies]);
    t.backward(&mut out);
    out
}

#[test]
fn the_ntt_multiplies_cyclically() {
    let rng = &mut rng();
    for isa in Isa::available() {
        for prime in [65537, 2013265921, NTT_PRIMES[0]] {
            let ntt = Ntt::new(isa, prime, 1 << 14);
            let field = Modular32::new(Isa::portable(), prime);
            for size in (5..=14).map(|log| 1 << log) {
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
fn the_additive_fft_multiplies() {
    let rng = &mut rng();
    for isa in Isa::available() {
        let fft = AdditiveFft::new(isa, 1 << 17);
        let field = Binary64::new(isa, &[0b11011, 1]);
        for size in (5..=13).chain([17]).map(|log| 1 << log) {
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

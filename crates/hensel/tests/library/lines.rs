//! Lines, against decoding the word of every challenge by exhaustive search.

use hensel::verify::Exhaustive;
use hensel::{
    Algorithm, Code, Decoder, Element, Error, GaloisRing, Preset, Radius, RandomStream, Vector,
    Word,
};
use hensel_testing::{below, for_seeds, shuffle};

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

fn elements(ring: &GaloisRing) -> Vec<Element> {
    let base = u128::from(ring.prime()).pow(ring.precision());
    let element = |mut number: u128| {
        let digits = (0..ring.degree()).map(|_| (number % base, number /= base).0);
        let vector = Vector::from_coefficients(ring, &Vec::from_iter(digits));
        vector.unwrap().get(0).unwrap()
    };
    (0..base.pow(ring.degree() as u32)).map(element).collect()
}

/// Two codewords with errors of random valuations in the same `errors` blocks, or in some of them.
fn words(code: &Code, errors: usize, stream: &mut RandomStream) -> [Word; 2] {
    let ring = code.ring();
    let mut blocks = Vec::from_iter(0..code.blocks());
    shuffle(&mut blocks, stream);
    let prime = (0..ring.prime()).fold(ring.zero(), |sum, _| sum.add(&ring.one()).unwrap());
    [(); 2].map(|()| {
        let codeword = code.encode(&Vector::random(ring, code.dimension(), stream));
        let mut symbols = codeword.unwrap().into_symbols();
        let lowest = below(ring.precision() as usize, stream);
        for block in &blocks[..errors] {
            let place = lowest + below(2, stream) * below(ring.precision() as usize, stream);
            let at = block * code.fold() + below(code.fold(), stream);
            let noise = Vector::random(ring, 1, stream).get(0).unwrap();
            let error = noise.mul(&prime.pow(place as u128)).unwrap();
            symbols
                .set(at, &symbols.get(at).unwrap().add(&error).unwrap())
                .unwrap();
        }
        let erased = Vec::from_iter((below(6, stream) == 0).then(|| below(code.length(), stream)));
        Word::with_erasures(symbols, &erased).unwrap()
    })
}

fn point(u: &Word, v: &Word, challenge: &Element) -> Word {
    let pairs = u.symbols().iter().zip(v.symbols().iter());
    let symbols = Vec::from_iter(pairs.map(|(u, v)| u.add(&v.mul(challenge).unwrap()).unwrap()));
    let symbols = Vector::from_elements(challenge.ring(), &symbols).unwrap();
    Word::with_erasures(symbols, &[u.erasures(), v.erasures()].concat()).unwrap()
}

#[test]
fn the_challenges_are_exactly_those_whose_word_is_close() {
    let codes = [
        Code::builder(&ring("Z/7^3"), 6, 2).build(),
        Code::builder(&ring("GR(2^3,3)"), 7, 1).build(),
        Code::builder(&ring("GR(3^2,2)"), 8, 2)
            .first_root(1)
            .build(),
        Code::builder(&ring("Z/13^2"), 12, 3).fold(2).build(),
        Code::builder(&ring("GF(2^4)"), 12, 3)
            .reversed(true)
            .build(),
    ];
    for code in codes.map(Result::unwrap) {
        let (all, stream) = (elements(code.ring()), &mut RandomStream::new("lines", 0, 0));
        let order = code.ring().prime().pow(code.ring().degree() as u32) as usize;
        let mut partial = 0;
        for _ in 0..12 {
            let radius = below(code.distance() - 2, stream);
            let [u, v] = words(&code, radius + 1 + below(3, stream), stream);
            let is_in_reach = radius + 2 <= code.reach_on(code.blocks()).unwrap().max();
            let algorithm = match is_in_reach {
                true => Algorithm::Lift,
                false => Algorithm::Exhaustive,
            };
            let decoder = Decoder::builder(&code).radius(radius).algorithm(algorithm);
            let line = decoder.build().unwrap().line(&u, &v).unwrap();
            let exhaustive = Exhaustive::new(&code, radius).unwrap();
            let is_close = |r: &&Element| !exhaustive.decode(&point(&u, &v, r)).unwrap().is_empty();
            let close = Vec::from_iter(all.iter().filter(is_close));
            assert_eq!(
                Vec::from_iter(all.iter().filter(|r| line.contains(r))),
                close,
                "{code}"
            );
            assert_eq!(line.count(), close.len().to_string());
            assert!((line.share() - close.len() as f64 / all.len() as f64).abs() < 1e-12);
            for coset in line
                .challenges()
                .iter()
                .filter(|coset| coset.precision() > 0)
            {
                let gap = |r: &&&Element| r.sub(coset.center()).unwrap().valuation();
                let in_parent = close.iter().filter(|r| gap(r) + 1 >= coset.precision());
                assert!(in_parent.count() < all.len() / order.pow(coset.precision() - 1));
            }
            let joint = exhaustive.decode_joint(&[u, v], radius).unwrap();
            assert_eq!(line.is_correlated(), !joint.is_empty());
            partial += usize::from(!close.is_empty() && close.len() < all.len());
        }
        assert!(
            partial > 0,
            "{code} had no line with only some close points"
        );
    }
}

#[test]
fn one_planted_challenge_is_found_among_2_to_the_256() {
    let code = Code::new(&ring("GR(2^64,4)"), 15, 3).unwrap();
    for_seeds(3, |stream| {
        let [near, _] = words(&code, 4, stream);
        let v = Word::new(Vector::random(code.ring(), 15, stream));
        let r = Vector::random(code.ring(), 1, stream).get(0).unwrap();
        let u = point(&near, &v, &code.ring().zero().sub(&r).unwrap());
        let line = Decoder::new(&code, 6).unwrap().line(&u, &v).unwrap();
        assert_eq!(
            (line.count(), line.challenges()[0].center()),
            ("1".into(), &r)
        );
    });
}

#[test]
fn a_sample_brackets_the_exact_share() {
    let code = Code::preset(Preset::CCSDS, 50, 18).unwrap();
    let stream = &mut RandomStream::new("sample", 0, 0);
    let [u, v] = words(&code, 17, stream).map(|word| Word::new(word.into_symbols()));
    let decoder = Decoder::new(&code, Radius::Unique).unwrap();
    let (line, sample) = (
        decoder.line(&u, &v),
        decoder.sample_line(&u, &v, 2000, stream),
    );
    let (share, (low, high)) = (line.unwrap().share(), sample.unwrap().interval());
    assert!(
        0.0 < low && low < share && share < high && high < low + 0.04,
        "{low} {share} {high}"
    );
}

#[test]
fn a_large_residue_field_is_refused_and_can_be_sampled() {
    let code = Code::new(&ring("GF(2^61-1)"), 10, 3).unwrap();
    let stream = &mut RandomStream::new("large", 0, 0);
    let [u, v] = [(); 2].map(|()| Word::new(Vector::random(code.ring(), 10, stream)));
    let decoder = Decoder::new(&code, 3).unwrap();
    let refusal = decoder.line(&u, &v).unwrap_err();
    assert!(matches!(refusal, Error::TooCostly { .. }) && refusal.to_string().contains("sample"));
    // With no hit among n, the upper end is 1 − 0.025^(1/n).
    let (low, high) = decoder.sample_line(&u, &v, 100, stream).unwrap().interval();
    assert!(low == 0.0 && (high - (1.0 - 0.025f64.powf(0.01))).abs() < 1e-12);
}

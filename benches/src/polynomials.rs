//! Long products and encodings, checked at one point.

use crate::Trial;
use hensel_frs::{Code, GaloisRing, RandomStream, Vector};
use hensel_poly::Polynomial;
use std::time::Instant;

pub(crate) fn product() -> Trial {
    let ring = GaloisRing::new(2, 64, 16).expect("a valid ring");
    let mut stream = RandomStream::new("product", 0, 0);
    Box::new(move || {
        let [a, b] = [(); 2].map(|()| Polynomial::new(Vector::random(&ring, 16384, &mut stream)));
        let start = Instant::now();
        let product = a.mul(&b).expect("one ring");
        let time = start.elapsed();
        let point = Vector::random(&ring, 1, &mut stream)
            .get(0)
            .expect("one element");
        let [a, b, product] =
            [a, b, product].map(|polynomial| polynomial.evaluate(&point).expect("one ring"));
        assert_eq!(a.mul(&b), Ok(product));
        time
    })
}

pub(crate) fn encode(length: usize) -> Trial {
    let ring = GaloisRing::new(2, 64, 24).expect("a valid ring");
    let code = Code::new(&ring, length, length / 4).expect("a valid code");
    let mut stream = RandomStream::new("encode", 0, 0);
    Box::new(move || {
        let message = Vector::random(&ring, length / 4, &mut stream);
        let start = Instant::now();
        let word = code.encode(&message).expect("k elements");
        let time = start.elapsed();
        let position = stream.below(length as u64);
        let point = code
            .gamma()
            .expect("the default points")
            .pow(position.into());
        assert_eq!(
            word.symbols().get(position as usize),
            Polynomial::new(message).evaluate(&point).ok()
        );
        time
    })
}

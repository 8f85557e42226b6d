//! Long products and encodings, checked at one point.

use anyhow::{Context, Result, ensure};
use hensel_frs::{Code, GaloisRing, RandomStream, Vector};
use hensel_poly::Polynomial;

use crate::workload::{Sample, Trial, Workload};

const TERMS: usize = 16384;

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("product", 1, || product("GR(2^64,16)".parse()?)),
        Workload::new("encode-18", 1, || encode(1 << 18)),
        Workload::new("encode-20", 1, || encode(1 << 20)),
    ]
}

pub(crate) fn product(ring: GaloisRing) -> Result<Trial> {
    let mut stream = RandomStream::new("product", 0, 0);
    Ok(Box::new(move || {
        let [a, b] = [(); 2].map(|()| Polynomial::new(Vector::random(&ring, TERMS, &mut stream)));
        let (product, sample) = Sample::of(|| a.mul(&b));
        let point = Vector::random(&ring, 1, &mut stream);
        let point = point.get(0).context("there is one element")?;
        let expected = a.evaluate(&point)?.mul(&b.evaluate(&point)?)?;
        ensure!(product?.evaluate(&point)? == expected, "a wrong product");
        Ok(sample)
    }))
}

fn encode(length: usize) -> Result<Trial> {
    let ring: GaloisRing = "GR(2^64,24)".parse()?;
    let code = Code::new(&ring, length, length / 4)?;
    let mut stream = RandomStream::new("encode", 0, 0);
    Ok(Box::new(move || {
        let message = Vector::random(&ring, length / 4, &mut stream);
        let (word, sample) = Sample::of(|| code.encode(&message));
        let position = stream.below(length as u64);
        let point = code
            .gamma()
            .context("the points are powers")?
            .pow(position.into());
        let expected = Polynomial::new(message).evaluate(&point)?;
        ensure!(
            word?.symbols().get(position as usize) == Some(expected),
            "a wrong symbol"
        );
        Ok(sample)
    }))
}

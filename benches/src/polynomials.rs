//! Long products and encodings, checked at one point.

use anyhow::{Context, Result, ensure};
use hensel_frs::{Code, GaloisRing, Points, RandomStream, Vector};
use hensel_poly::Polynomial;

use crate::workload::{Sample, Trial, Workload};

const TERMS: usize = 16384;
/// `benches/peers/python_frames.py` has the same number.
const ARRAY_ELEMENTS: usize = 1 << 16;

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("product", 1, || product("GR(2^64,16)".parse()?)),
        Workload::new("encode-18", 1, || encode(long_code(1 << 18)?)),
        Workload::new("encode-20", 1, || encode(long_code(1 << 20)?)),
        Workload::new("proof-encode", 1, || encode(proof_code(162, 4617, 2187)?)),
        Workload::new("proof-encode-long", 1, || {
            encode(proof_code(162, 124_173, 59_049)?)
        }),
        Workload::new("proof-encode-243", 1, || encode(proof_code(162, 243, 81)?)),
        Workload::new("proof-encode-54", 1, || {
            encode(proof_code(54, 10_773, 6561)?)
        }),
        Workload::new("array-product", 1, array_product),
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

fn long_code(length: usize) -> Result<Code> {
    Ok(Code::new(&"GR(2^64,24)".parse()?, length, length / 4)?)
}

/// A code on a subgroup of GR(2^16, `degree`), whose modulus is x^degree + x^(degree/2) + 1.
fn proof_code(degree: usize, length: usize, dimension: usize) -> Result<Code> {
    let modulus = Vec::from_iter((0..=degree).map(|power| u128::from(2 * power % degree == 0)));
    let builder = Code::builder(
        &GaloisRing::with_modulus(2, 16, &modulus)?,
        length,
        dimension,
    );
    Ok(builder.points(Points::Subgroup).build()?)
}

/// The products of the corresponding elements of two vectors, as the Python package's arrays make them.
fn array_product() -> Result<Trial> {
    let ring: GaloisRing = "GR(2^64,8)".parse()?;
    let mut stream = RandomStream::new("array", 0, 0);
    Ok(Box::new(move || {
        let [a, b] = [(); 2].map(|()| Vector::random(&ring, ARRAY_ELEMENTS, &mut stream));
        let (product, sample) = Sample::of(|| a.mul(&b));
        let at = stream.below(ARRAY_ELEMENTS as u64) as usize;
        let expected = a.get(at).zip(b.get(at)).map(|(a, b)| a * b);
        ensure!(product?.get(at) == expected, "a wrong product");
        Ok(sample)
    }))
}

fn encode(code: Code) -> Result<Trial> {
    let (ring, length) = (code.ring().clone(), code.length());
    let mut stream = RandomStream::new("encode", 0, 0);
    Ok(Box::new(move || {
        let message = Vector::random(&ring, code.dimension(), &mut stream);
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

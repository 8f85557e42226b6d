//! The soft search against brute force, against the formula for `chance`, and on simulated links.

mod links;
mod noise;
mod oracle;
mod refusals;
mod unknown_bits;

use hensel_soft::{Code, Preset, RandomStream, SoftDecoder, SoftList, Vector, Word};

fn code(ring: &str, length: usize, dimension: usize) -> Code {
    Code::new(&ring.parse().unwrap(), length, dimension).unwrap()
}

fn preset(preset: Preset, length: usize, dimension: usize) -> Code {
    Code::preset(preset, length, dimension).unwrap()
}

fn decoder(code: &Code, trials: u64) -> SoftDecoder {
    SoftDecoder::builder(code).trials(trials).build().unwrap()
}

fn codeword(code: &Code, stream: &mut RandomStream) -> Word {
    let message = Vector::random(code.ring(), code.dimension(), stream);
    code.encode(&message).unwrap()
}

/// +1 for each 0 bit of a word over GF(2^ℓ), and −1 for each 1 bit, in the order of `llr`.
fn signs(word: &Word) -> Vec<f64> {
    let bits = word
        .symbols()
        .iter()
        .flat_map(|symbol| symbol.coefficients().into_iter().rev());
    bits.map(|bit| 1.0 - 2.0 * bit as f64).collect()
}

/// The column of each symbol in a row of `scores`.
fn columns(word: &Word) -> Vec<usize> {
    let prime = word.symbols().ring().prime() as usize;
    let number =
        |digits: Vec<u128>| (digits.iter().rev()).fold(0, |sum, &d| sum * prime + d as usize);
    (word
        .symbols()
        .iter()
        .map(|symbol| number(symbol.coefficients())))
    .collect()
}

fn size(code: &Code) -> usize {
    (code.ring().prime() as usize).pow(code.ring().degree() as u32)
}

fn found(list: &SoftList) -> Option<&Word> {
    list.entry().map(|entry| entry.codeword())
}

/// Codes over GF(2^ℓ) with every key that changes how a word is written, and symbols of every width.
fn binary_codes(stream: &mut RandomStream) -> Vec<Code> {
    let ring = "GF(2^5)".parse().unwrap();
    let units = (0..).map(|_| Vector::random(&ring, 1, stream).get(0).unwrap());
    let units = Vec::from_iter(units.filter(|unit| unit.is_unit()).take(32));
    let bytes = Vec::from_iter(0..32);
    let generalized = Code::builder(&ring, 32, 16)
        .points(hensel_code::Points::Explicit(
            Vector::from_bytes(&ring, &bytes).unwrap(),
        ))
        .multipliers(Vector::from_elements(&ring, &units).unwrap());
    vec![
        generalized.clone().build().unwrap(),
        generalized.reversed(true).systematic(true).build().unwrap(),
        preset(Preset::CCSDS, 255, 239).shortened(60).unwrap(),
        preset(Preset::QR, 26, 15),
        preset(Preset::JT65, 63, 12),
        code("GF(2^7)", 100, 20),
        code("GF(2^10)", 40, 28),
        code("GF(2^20)", 24, 8),
        code("GF(2^64)", 16, 10),
    ]
}

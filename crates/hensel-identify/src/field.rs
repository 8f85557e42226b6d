//! A small binary field in which elements are kept as logarithms.

use hensel_arith::overhead;
use hensel_arith::{Arithmetic, Buf};
use hensel_ring::GaloisRing;
use std::cell::OnceCell;

/// The greatest m for which GF(2^m) is searched.
pub const MAX_DEGREE: u32 = 12;
/// Up to this order, a spectrum is one product with a table of powers.
const MAX_TABLED_ORDER: usize = 255;
/// Stands for the logarithm of zero.
pub const ZERO: u16 = u16::MAX;

/// GF(2^m) with one modulus, and one way to read a symbol as an element.
///
/// Logarithms are to the base of the least generator g, which is x if the modulus is primitive.
pub struct Field {
    /// Its bits, with the leading one.
    pub modulus: u32,
    /// The elements that the bits of a symbol stand for, unless those are the powers of x.
    pub basis: Option<Vec<u16>>,
    /// 2^m − 1, the order of g.
    pub order: usize,
    /// Zech's logarithms: entry i is the logarithm of 1 + g^i.
    pub zech: Box<[u16; 1 << MAX_DEGREE]>,
    logarithms: Vec<u16>,
    /// g^i for i < 2·order.
    powers: Vec<u16>,
    /// The element for each symbol.
    elements: Vec<u16>,
    ring: OnceCell<GaloisRing>,
    /// g^(i·j) in row i and column j.
    table: OnceCell<Buf>,
}

/// The irreducible polynomials of this degree, ascending.
pub fn moduli(degree: u32) -> impl Iterator<Item = u32> {
    let remainder = |mut value: u32, divisor: u32| {
        while value != 0 && value.ilog2() >= divisor.ilog2() {
            value ^= divisor << (value.ilog2() - divisor.ilog2());
        }
        value
    };
    let divisors = 2..2 << (degree / 2);
    (1 << degree..2 << degree).filter(move |&m| divisors.clone().all(|d| remainder(m, d) != 0))
}

/// The powers of `base`, up to the last before 1 comes again.
fn cycle(base: u32, modulus: u32) -> Vec<u16> {
    let times_base = |mut term: u32| {
        let mut product = 0;
        for bit in 0..=base.ilog2() {
            product ^= term * (base >> bit & 1);
            term = (term << 1).min(term << 1 ^ modulus);
        }
        product
    };
    let next = |&power: &u32| Some(times_base(power)).filter(|&next| next != 1);
    Vec::from_iter(std::iter::successors(Some(1), next).map(|power| power as u16))
}

impl Field {
    /// For an irreducible `modulus` of degree 2 to [`MAX_DEGREE`].
    pub fn new(modulus: u32, basis: Option<Vec<u16>>) -> Self {
        let order = (1 << modulus.ilog2()) - 1;
        let mut cycles = (2..).map(|base| cycle(base, modulus));
        let powers = cycles.find(|powers| powers.len() == order);
        let powers = powers.expect("a field has a generator").repeat(2);
        let mut logarithms = vec![ZERO; order + 1];
        for exponent in 0..order {
            logarithms[usize::from(powers[exponent])] = exponent as u16;
        }
        let mut zech = Box::new([ZERO; 1 << MAX_DEGREE]);
        for exponent in 0..order {
            zech[exponent] = logarithms[usize::from(powers[exponent] ^ 1)];
        }
        let mut elements = vec![0];
        for bit in 0..modulus.ilog2() as usize {
            let added = basis.as_ref().map_or(1 << bit, |basis| basis[bit]);
            elements.extend(elements.clone().into_iter().map(|low: u16| low ^ added));
        }
        Self {
            modulus,
            basis,
            order,
            zech,
            logarithms,
            powers,
            elements,
            ring: OnceCell::new(),
            table: OnceCell::new(),
        }
    }

    /// Whether x generates the field.
    pub fn is_primitive(&self) -> bool {
        self.powers[1] == 2
    }

    /// The element that a symbol stands for. Bits above the m-th are damage, and are dropped.
    #[inline]
    pub fn element(&self, symbol: u16) -> u16 {
        self.elements[usize::from(symbol) & self.order]
    }

    #[inline]
    pub fn logarithm(&self, element: u16) -> u16 {
        self.logarithms[usize::from(element)]
    }

    /// g^exponent.
    #[inline]
    pub fn power(&self, exponent: usize) -> u16 {
        self.powers[exponent % self.order]
    }

    /// The order of g^stride.
    pub fn order_of(&self, stride: usize) -> usize {
        let (mut a, mut b) = (self.order, stride);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        self.order / a
    }

    /// The logarithm of each γ whose order is at least `length`. Of γ and 1/γ, which give the same
    /// codes, it has only one.
    pub fn strides(&self, length: usize) -> impl Iterator<Item = usize> {
        (1..=self.order / 2).filter(move |&stride| self.order_of(stride) >= length)
    }

    /// The endless sequence 0, step, 2·step, …, modulo the order.
    #[inline]
    pub fn multiples(&self, step: usize) -> impl Iterator<Item = usize> {
        let (order, step) = (self.order, step % self.order);
        let mut next = 0;
        std::iter::repeat_with(move || {
            let current: usize = next;
            next = (current + step).min((current + step).wrapping_sub(order));
            current
        })
    }

    /// A matrix whose row for each of `steps` has the first `columns` powers of g^step.
    pub fn power_rows(&self, steps: impl Iterator<Item = usize>, columns: usize) -> Buf {
        let mut entries = Vec::new();
        for step in steps {
            entries.extend(self.multiples(step).take(columns).map(|e| self.powers[e]));
        }
        self.pack(&entries)
    }

    /// The library's arithmetic for this field.
    pub fn ops(&self) -> &Arithmetic {
        hensel_ring::internal::arithmetic(self.ring.get_or_init(|| {
            let bits = (0..=self.modulus.ilog2()).map(|bit| u128::from(self.modulus >> bit & 1));
            GaloisRing::with_modulus(2, 1, &Vec::from_iter(bits)).expect("it is irreducible")
        }))
    }

    /// Elements in the form that [`ops`](Self::ops) takes.
    pub fn pack(&self, elements: &[u16]) -> Buf {
        let mut packed = self.ops().zeros(elements.len());
        if self.ops().width() == 1 {
            let bytes = packed.bytes_mut().iter_mut();
            bytes.zip(elements).for_each(|(to, &from)| *to = from as u8);
        } else {
            let pairs = packed.bytes_mut().as_chunks_mut().0.iter_mut();
            pairs
                .zip(elements)
                .for_each(|(to, from)| *to = from.to_le_bytes());
        }
        packed
    }

    /// The order as a product of two factors that are as close as possible, the lesser first.
    fn factors(&self) -> (usize, usize) {
        let lesser = (1..=self.order.isqrt()).rfind(|&factor| self.order.is_multiple_of(factor));
        lesser.map_or((1, self.order), |lesser| (lesser, self.order / lesser))
    }

    /// The logarithms of a word's values at g^0, g^1, …, when its first symbol is the highest
    /// coefficient. This is a Fourier transform.
    pub fn spectrum(&self, word: &[u16]) -> Vec<u16> {
        if self.order > MAX_TABLED_ORDER {
            return self.spectrum_in_two_steps(word);
        }
        let table = self
            .table
            .get_or_init(|| self.power_rows(0..self.order + 1, self.order));
        let terms = Vec::from_iter(word.iter().rev().map(|&symbol| self.element(symbol)));
        let mut values = self.ops().zeros(self.order);
        self.ops()
            .add_combination(values.span_mut(), self.pack(&terms).span(), table.span());
        Vec::from_iter(
            values
                .span()
                .bytes()
                .iter()
                .map(|&value| self.logarithm(value.into())),
        )
    }

    /// The same by one Cooley–Tukey step, which needs no table.
    fn spectrum_in_two_steps(&self, word: &[u16]) -> Vec<u16> {
        let (parts, part_length) = self.factors();
        let mut values = vec![0; self.order];
        let mut part_values = vec![0; part_length];
        // Part number `part` has the terms whose power of X is `part` modulo `parts`.
        for part in 0..parts.min(word.len()) {
            part_values.fill(0);
            let symbols = word.iter().rev().skip(part).step_by(parts);
            for (index, &symbol) in symbols.enumerate() {
                let coefficient = self.logarithm(self.element(symbol));
                if coefficient != ZERO {
                    let powers = &self.powers[usize::from(coefficient)..];
                    for (value, e) in part_values.iter_mut().zip(self.multiples(parts * index)) {
                        *value ^= powers[e];
                    }
                }
            }
            for (residue, &part_value) in part_values.iter().enumerate() {
                if part_value != 0 {
                    let first = usize::from(self.logarithm(part_value)) + residue * part;
                    let powers = &self.powers[first % self.order..];
                    let values = values[residue..].iter_mut().step_by(part_length);
                    for (value, e) in values.zip(self.multiples(part_length * part)) {
                        *value ^= powers[e];
                    }
                }
            }
        }
        Vec::from_iter(values.into_iter().map(|value| self.logarithm(value)))
    }

    /// The time of [`spectrum`](Self::spectrum) for a word of `length` symbols.
    pub fn spectrum_nanos(&self, length: usize) -> f64 {
        if self.order <= MAX_TABLED_ORDER {
            let products = (length * self.order) as f64 * self.ops().costs().scaled;
            return products + (2 * (length + self.order)) as f64 * overhead::SPECTRUM_TERM;
        }
        let (parts, part_length) = self.factors();
        (length * part_length + parts.min(length) * self.order) as f64 * overhead::SPECTRUM_TERM
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moduli_are_as_many_as_gauss_counts() {
        let counts = Vec::from_iter((3..=12).map(|degree| moduli(degree).count()));
        assert_eq!(counts, [2, 3, 6, 9, 18, 30, 56, 99, 186, 335]);
    }

    #[test]
    fn the_spectrum_has_the_values_of_the_word() {
        for (modulus, length) in [(0xb, 7), (0x43, 40), (0x11b, 255), (0x187, 9), (0x409, 300)] {
            let field = Field::new(modulus, None);
            let word = Vec::from_iter((0..length).map(|i| (i * i % 1021) as u16));
            for (exponent, &found) in field.spectrum(&word).iter().enumerate() {
                let horner = word.iter().fold(0, |sum, &symbol| {
                    let shifted = match field.logarithm(sum) {
                        ZERO => 0,
                        sum => field.power(usize::from(sum) + exponent),
                    };
                    shifted ^ field.element(symbol)
                });
                assert_eq!(found, field.logarithm(horner), "{modulus:#x}");
            }
        }
    }
}

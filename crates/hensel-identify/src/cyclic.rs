//! The flags that describe a cyclic code. One set of roots has several such descriptions.

use crate::flags::Flags;
use crate::roots::Roots;
use hensel_code::Code;

/// The keys of a cyclic code over a binary field, apart from its length. Elements are packed bits.
#[derive(Clone, PartialEq, Eq)]
pub struct Cyclic {
    pub modulus: u32,
    pub basis: Option<Vec<u16>>,
    pub gamma: u16,
    pub first_root: usize,
    pub parity: usize,
    pub is_reversed: bool,
}

impl Cyclic {
    /// The keys of a code over a binary field of at most 16 bits, if it is cyclic.
    pub fn of_code(code: &Code) -> Option<Self> {
        let packed = |bits: &[u128]| bits.iter().rfold(0, |high, &low| high << 1 | low as u32);
        let element = |element: &hensel_ring::Element| packed(&element.coefficients()) as u16;
        Some(Self {
            modulus: packed(code.ring().modulus()),
            basis: (code.basis()).map(|basis| Vec::from_iter(basis.iter().map(|e| element(&e)))),
            gamma: element(code.gamma()?),
            first_root: code.first_root()? as usize,
            parity: code.parity(),
            is_reversed: code.is_reversed(),
        })
    }

    pub fn of_roots(roots: Roots<'_>) -> Self {
        Self {
            modulus: roots.field.modulus,
            basis: roots.field.basis.clone(),
            gamma: roots.field.power(roots.stride),
            first_root: roots.first % roots.period(),
            parity: roots.count,
            is_reversed: false,
        }
    }

    /// The two descriptions of the code with these roots, in one order of the symbols, the more
    /// usual first. The roots can be counted from either end, and reversing a word inverts them.
    pub fn spellings(roots: Roots<'_>, is_reversed: bool) -> [Self; 2] {
        let period = roots.period();
        let from_the_end = period - (roots.first + roots.count - 1) % period;
        let inverse = roots.field.order - roots.stride;
        let firsts = match is_reversed {
            false => [roots.first, from_the_end],
            true => [from_the_end, roots.first],
        };
        let mut both =
            [(roots.stride, firsts[0]), (inverse, firsts[1])].map(|(stride, first)| Self {
                is_reversed,
                ..Self::of_roots(Roots {
                    stride,
                    first,
                    ..roots
                })
            });
        both.sort_by_key(|keys| (keys.gamma != 2, keys.first_root > 1, keys.gamma));
        both
    }

    pub fn flags(&self) -> Flags {
        let mut flags = Flags::default();
        flags.set("ring", format_args!("GF(2^{})", self.modulus.ilog2()));
        flags.set("modulus", format_args!("{:#x}", self.modulus));
        if let Some(basis) = &self.basis {
            flags.set(
                "basis",
                Vec::from_iter(basis.iter().map(u16::to_string)).join(","),
            );
        }
        flags.set("gamma", self.gamma);
        flags.set("first_root", self.first_root);
        flags.set("parity", self.parity);
        if self.is_reversed {
            flags.set("reversed", true);
        }
        flags
    }
}

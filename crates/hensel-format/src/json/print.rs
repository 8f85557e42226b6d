//! Printing integers, elements and vectors as JSON.

use std::borrow::Cow;

use hensel_ring::internal::le_bytes;
use hensel_ring::{Natural, Vector};
use zeroize::Zeroize;

use crate::quoting::Privacy;
use crate::value::layout::Layout;
use crate::value::limbs::{HEX_DIGITS, Limbs};

/// Appends the elements of one ring to a buffer.
pub(crate) struct Printer<'a> {
    out: &'a mut Vec<u8>,
    layout: &'a Layout,
    hex: bool,
}

impl<'a> Printer<'a> {
    /// With `hex`, the integers of elements are `0x` strings.
    #[inline]
    pub fn new(out: &'a mut Vec<u8>, layout: &'a Layout, hex: bool) -> Self {
        Self { out, layout, hex }
    }

    /// No way to print `bytes` of packed elements takes more bytes than this.
    pub fn bound(layout: &Layout, bytes: usize) -> usize {
        // Three digits for a byte, and `"0x",` around each coefficient. The same again as hex.
        let is_one_number = layout.is_bare && layout.is_field();
        let numbers = if is_one_number { 1 } else { layout.degree };
        let each = 5 * layout.size + 6 * numbers + 4;
        (bytes / layout.size).saturating_mul(each)
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    #[inline]
    pub fn decimal(&mut self, value: impl itoa::Integer) {
        self.text(itoa::Buffer::new().format(value));
    }

    /// Appends a finite number in the fewest digits that read back as it, and 1.0 as `1`.
    pub fn real(&mut self, value: f64) {
        serde_json::to_writer(&mut *self.out, &value).expect("a Vec takes every write");
        if self.out.ends_with(b".0") {
            self.out.truncate(self.out.len() - 2);
        }
    }

    #[inline]
    fn integer(&mut self, value: u128) {
        if self.hex {
            let digits = (value | 1).ilog2() / 4 + 1;
            let digit = |index: u32| HEX_DIGITS[(value >> (4 * index)) as usize & 15];
            self.text("\"0x");
            self.out.extend((0..digits).rev().map(digit));
            self.out.push(b'"');
        } else if let Ok(narrow) = u64::try_from(value) {
            self.decimal(narrow);
        } else {
            self.decimal(value);
        }
    }

    fn wide_integer(&mut self, value: Limbs) {
        if self.hex {
            self.text("\"0x");
            value.write_hex(self.out);
            self.out.push(b'"');
        } else {
            value.write_decimal(self.out);
        }
    }

    pub fn natural(&mut self, value: &Natural) {
        let bytes: Vec<_> = value
            .limbs()
            .iter()
            .flat_map(|limb| limb.to_le_bytes())
            .collect();
        self.wide_integer(Limbs::from_le_bytes(&bytes));
    }

    /// Appends a party's x, as a string only if tools would round it and `hex` is asked for.
    pub fn party(&mut self, x: &Natural) {
        match x.to_u64().filter(|x| x >> f64::MANTISSA_DIGITS == 0) {
            Some(small) => self.decimal(small),
            None => self.natural(x),
        }
    }

    #[inline]
    pub fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T),
    ) {
        self.out.push(b'[');
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            print(self, item);
        }
        self.out.push(b']');
    }

    #[inline]
    pub fn element(&mut self, element: &[u8]) {
        let layout = self.layout;
        if layout.is_wide() {
            self.wide_element(element);
        } else if layout.is_bare {
            self.integer(layout.get_bare(element));
        } else {
            self.array(0..layout.degree, |printer, index| {
                printer.integer(layout.get(element, index))
            });
        }
    }

    fn wide_element(&mut self, element: &[u8]) {
        let layout = self.layout;
        let print =
            |printer: &mut Self, index| printer.wide_integer(layout.get_wide(element, index));
        if layout.is_bare {
            print(self, 0);
        } else {
            self.array(0..layout.degree, print);
        }
    }

    /// Appends `key`, which is text such as `,"word":`, and an array of elements.
    pub fn vector(&mut self, key: &str, bytes: &[u8], erasures: &[usize]) {
        self.text(key);
        let mut erasures = erasures.iter().peekable();
        self.array(
            bytes.chunks_exact(self.layout.size).enumerate(),
            |printer, (index, element)| match erasures.next_if_eq(&&index) {
                Some(_) => printer.text("null"),
                None => printer.element(element),
            },
        );
    }

    /// Appends an element as the cells of a table of shares: over a field one integer or a bracket,
    /// and otherwise its coefficients with `between` between them.
    pub fn cell(&mut self, element: &[u8], between: &str) {
        let layout = self.layout;
        if layout.is_one_number() && (self.hex || !layout.is_bare) {
            self.text("0x");
            return self.hex_digits(element, element.len());
        }
        let hex = std::mem::take(&mut self.hex);
        if layout.is_field() {
            self.element(element);
        }
        for index in (0..layout.degree).filter(|_| !layout.is_field()) {
            self.text(if index == 0 { "" } else { between });
            match (hex, layout.is_wide()) {
                (false, false) => self.integer(layout.get(element, index)),
                (false, true) => self.wide_integer(layout.get_wide(element, index)),
                (true, _) => {
                    self.text("0x");
                    layout.get_wide(element, index).write_hex(self.out);
                }
            }
        }
        self.hex = hex;
    }

    /// Appends the bytes that a stream would hold for these elements, in hex.
    pub fn hex_string(&mut self, bytes: &[u8]) {
        self.hex_digits(bytes, self.layout.swapped);
    }

    /// Appends the digits of `bytes`, with each run of `swapped` bytes in reverse.
    fn hex_digits(&mut self, bytes: &[u8], swapped: usize) {
        let start = self.out.len();
        self.out.resize(start + 2 * bytes.len(), 0);
        let (pairs, _) = self.out[start..].as_chunks_mut();
        for (pair, byte) in pairs.iter_mut().zip(bytes) {
            *pair = [byte >> 4, byte & 15].map(|digit| HEX_DIGITS[usize::from(digit)]);
        }
        if swapped > 1 {
            pairs.chunks_exact_mut(swapped).for_each(<[_]>::reverse);
        }
    }
}

/// Each of the first `count` elements of `vector` as the JSON that a document would hold.
pub fn elements_as_json(vector: &Vector, count: usize, hex: bool) -> Vec<String> {
    let layout = Layout::new(vector.ring(), Privacy::Open);
    let print = |element| {
        // They may be secrets, and a buffer that grows leaves a copy behind.
        let mut out = Vec::with_capacity(Printer::bound(&layout, layout.size));
        Printer::new(&mut out, &layout, hex).element(element);
        String::from_utf8(out).expect("JSON is printed as ASCII")
    };
    let bytes = le_bytes(vector);
    let elements = bytes
        .chunks_exact(layout.size)
        .take(count)
        .map(print)
        .collect();
    if let Cow::Owned(mut copy) = bytes {
        copy.zeroize();
    }
    elements
}

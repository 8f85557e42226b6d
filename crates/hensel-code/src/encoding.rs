//! From a message to its polynomial to its codeword, and back.
//!
//! Decoders know only polynomials and their values. Multipliers, a basis and the systematic form
//! are ways to write those down, and they are applied and removed here.

use crate::Error;
use crate::code::Code;
use crate::word::Word;
use hensel_arith::{Buf, Span};
use hensel_kernel::ByteOrder;
use hensel_ring::internal::{Wraps, span};
use hensel_ring::{Vector, View};

impl Code {
    /// The codeword of a message: at most k coefficients, constant term first, or exactly k symbols
    /// if the code is systematic.
    ///
    /// Costs O(n log n) for powers of γ, and O(n log² n) for other points.
    pub fn encode(&self, message: &Vector) -> Result<Word, Error> {
        self.encode_view(message.view())
    }

    /// The same for a message in the caller's own memory.
    pub fn encode_view(&self, message: View<'_>) -> Result<Word, Error> {
        self.check_message(message)?;
        let symbols = self.codeword_of(span(message));
        Ok(Word::new(Vector::wrap(self.ring(), symbols)))
    }

    /// Overwrites a block of n symbols, which has a message at the
    /// [`message_positions`](Self::message_positions), with its codeword. For a systematic code this
    /// fills in the parity. The bytes are those of [`Vector::from_bytes`].
    ///
    /// ```
    /// use hensel_code::{Code, Preset};
    ///
    /// let mut block = *b"hello\0\0\0\0";
    /// Code::preset(Preset::QR, 9, 5)?.encode_in_place(&mut block)?;
    /// assert!(block.starts_with(b"hello") && block[5..] != [0; 4]);
    /// # Ok::<(), hensel_code::Error>(())
    /// ```
    pub fn encode_in_place(&self, block: &mut [u8]) -> Result<(), Error> {
        self.check_block(block)?;
        if self.fills_parity(block, ByteOrder::Big) {
            return Ok(());
        }
        let (positions, width) = (self.message_positions(), self.ring().element_bytes());
        let message = &block[positions.start * width..positions.end * width];
        let codeword = self.encode(&Vector::from_bytes(self.ring(), message)?)?;
        block.copy_from_slice(&codeword.symbols().to_bytes());
        Ok(())
    }

    /// Encodes in place by the tables of a short systematic code, if it has them.
    #[inline]
    fn fills_parity(&self, block: &mut [u8], order: ByteOrder) -> bool {
        let tables = self
            .is_systematic()
            .then(|| self.unreversed().short_tables());
        let Some(Some(short)) = tables else {
            return false;
        };
        if !self.is_reversed() {
            return short.encode(block, order);
        }
        // Reversing the bytes reverses the symbols, and also the bytes within each.
        let order = match order {
            ByteOrder::Big => ByteOrder::Little,
            ByteOrder::Little => ByteOrder::Big,
        };
        block.reverse();
        let is_filled = short.encode(block, order);
        block.reverse();
        is_filled
    }

    /// The bytes of a word in the user's memory.
    #[inline]
    pub(crate) fn block_bytes(&self) -> usize {
        self.length() * self.ring().element_bytes()
    }

    #[inline]
    pub(crate) fn check_block(&self, block: &[u8]) -> Result<(), Error> {
        let (given, wanted) = (block.len(), self.block_bytes());
        match given == wanted {
            true => Ok(()),
            false => Err(Error::InvalidInput(format!(
                "the block has {given} bytes, but a word of this code has {wanted}"
            ))),
        }
    }

    /// The k coefficients of the polynomial that a message stands for. They are the message itself,
    /// unless the code is systematic or has a basis.
    pub fn polynomial(&self, message: &Vector) -> Result<Vector, Error> {
        self.check_message(message.view())?;
        let polynomial = self.polynomial_of(message.buf().span());
        Ok(Vector::wrap(self.ring(), polynomial))
    }

    /// The message that stands for a polynomial of at most k coefficients.
    pub fn message(&self, polynomial: &Vector) -> Result<Vector, Error> {
        self.check_terms("polynomial", polynomial.view())?;
        let message = self.message_of(polynomial.buf().clone());
        Ok(Vector::wrap(self.ring(), message))
    }

    fn check_terms(&self, name: &str, elements: View<'_>) -> Result<(), Error> {
        self.ring().require(elements.ring())?;
        let (given, k) = (elements.len(), self.dimension());
        match given <= k {
            true => Ok(()),
            false => Err(Error::InvalidInput(format!(
                "the {name} has {given} elements, but k is {k}"
            ))),
        }
    }

    fn check_message(&self, message: View<'_>) -> Result<(), Error> {
        self.check_terms("message", message)?;
        let (given, k) = (message.len(), self.dimension());
        match given == k || !self.is_systematic() {
            true => Ok(()),
            false => Err(Error::InvalidInput(format!(
                "the message has {given} elements, but a systematic code needs exactly k, which is {k}"
            ))),
        }
    }

    pub(crate) fn codeword_of(&self, message: Span<'_>) -> Buf {
        if self.is_systematic() && self.unreversed().short_tables().is_some() {
            let mut codeword = self.ops().zeros(self.length());
            codeword.set(self.message_positions().start, message);
            self.fills_parity(codeword.bytes_mut(), ByteOrder::Little);
            return codeword;
        }
        let values = match self.is_systematic() || self.basis().is_some() {
            true => (self.domain()).evaluate(self.polynomial_of(message).span(), self.length()),
            false => self.domain().evaluate(message, self.length()),
        };
        self.symbols_of(values)
    }

    fn polynomial_of(&self, message: Span<'_>) -> Buf {
        if self.is_systematic() {
            return self.polynomial_through(message);
        }
        let elements = self.elements_of(message);
        let elements = elements.as_ref().map_or(message, Buf::span);
        elements.resized(self.dimension())
    }

    /// The message of the codeword that has these k symbols at the message positions.
    #[doc(hidden)]
    #[inline]
    pub fn message_through(&self, symbols: Buf) -> Vector {
        let message = match self.is_systematic() {
            true => symbols,
            false => self.message_of(self.polynomial_through(symbols.span())),
        };
        Vector::wrap(self.ring(), message)
    }

    /// The polynomial of the codeword that has these k symbols at the message positions.
    fn polynomial_through(&self, symbols: Span<'_>) -> Buf {
        let start = self.message_positions().start;
        let values = self.values_from(start, symbols);
        let values = values.as_ref().map_or(symbols, Buf::span);
        let by_table = (start == 0).then(|| self.short_interpolation(values));
        (by_table.flatten())
            .unwrap_or_else(|| self.domain().interpolate(self.message_points(), values))
    }

    /// The message of a polynomial of at most k coefficients.
    #[inline]
    pub(crate) fn message_of(&self, polynomial: Buf) -> Buf {
        let k = self.dimension();
        match self.basis_maps() {
            _ if self.is_systematic() => {
                let positions = self.message_positions();
                let values = self.domain().evaluate(polynomial.span(), positions.end);
                match self.symbols_of(values) {
                    symbols if positions.start == 0 => symbols,
                    symbols => symbols.slice(positions).to_buf(),
                }
            }
            Some(basis) => basis.to_symbols.apply(polynomial.span().resized(k).span()),
            None if polynomial.len() == k => polynomial,
            None => polynomial.span().resized(k),
        }
    }

    /// The symbols that hold a polynomial's values at the first points.
    #[doc(hidden)]
    pub fn symbols_of(&self, mut values: Buf) -> Buf {
        if let Some(multipliers) = self.multipliers() {
            let multipliers = multipliers.buf().slice(..values.len());
            values = self.ops().mul(multipliers, &values);
        }
        self.in_basis(values)
    }

    /// The values that the first symbols of a word hold, or `None` if they are the symbols.
    #[doc(hidden)]
    #[inline]
    pub fn values_of(&self, symbols: Span<'_>) -> Option<Buf> {
        self.values_from(0, symbols)
    }

    /// The same for the symbols from position `start` on.
    #[inline]
    fn values_from(&self, start: usize, symbols: Span<'_>) -> Option<Buf> {
        let elements = self.elements_of(symbols);
        let Some(inverses) = self.inverse_multipliers() else {
            return elements;
        };
        let elements = elements.as_ref().map_or(symbols, Buf::span);
        Some(
            self.ops()
                .mul(inverses.slice(start..start + symbols.len()), elements),
        )
    }

    /// The elements that symbols at any positions stand for, or `None` if the code has no basis.
    #[doc(hidden)]
    #[inline]
    pub fn elements_of(&self, symbols: Span<'_>) -> Option<Buf> {
        Some(self.basis_maps()?.to_elements.apply(symbols))
    }

    /// The symbols that stand for these elements.
    #[doc(hidden)]
    pub fn in_basis(&self, elements: Buf) -> Buf {
        match self.basis_maps() {
            Some(basis) => basis.to_symbols.apply(elements.span()),
            None => elements,
        }
    }
}

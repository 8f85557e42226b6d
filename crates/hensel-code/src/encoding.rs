//! From a message to its polynomial to its codeword, and back.
//!
//! Decoders know only polynomials and their values. Multipliers, a basis and the systematic form
//! are ways to write those down, and they are applied and removed here.

use crate::Error;
use crate::code::Code;
use crate::word::Word;
use hensel_ring::Vector;
use hensel_ring::internal::{Buf, Span, Wraps};

impl Code {
    /// The codeword of a message: at most k coefficients, constant term first, or exactly k symbols
    /// if the code is systematic.
    ///
    /// Costs O(n log n) for powers of γ, and O(n log² n) for other points.
    pub fn encode(&self, message: &Vector) -> Result<Word, Error> {
        self.check_message(message)?;
        let symbols = self.codeword_of(message.buf().span());
        Ok(Word::new(Vector::wrap(self.ring(), symbols)))
    }

    /// The k coefficients of the polynomial that a message stands for. They are the message itself,
    /// unless the code is systematic or has a basis.
    pub fn polynomial(&self, message: &Vector) -> Result<Vector, Error> {
        self.check_message(message)?;
        let polynomial = self.polynomial_of(message.buf().span());
        Ok(Vector::wrap(self.ring(), polynomial))
    }

    /// The message that stands for a polynomial of at most k coefficients.
    pub fn message(&self, polynomial: &Vector) -> Result<Vector, Error> {
        self.check_terms("polynomial", polynomial)?;
        let message = self.message_of(polynomial.buf().clone());
        Ok(Vector::wrap(self.ring(), message))
    }

    fn check_terms(&self, name: &str, elements: &Vector) -> Result<(), Error> {
        self.ring().require(elements.ring())?;
        let (given, k) = (elements.len(), self.dimension());
        match given <= k {
            true => Ok(()),
            false => Err(Error::InvalidInput(format!(
                "the {name} has {given} elements, but k is {k}"
            ))),
        }
    }

    fn check_message(&self, message: &Vector) -> Result<(), Error> {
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
        let values = match self.is_systematic() || self.basis().is_some() {
            true => (self.domain()).evaluate(self.polynomial_of(message).span(), self.length()),
            false => self.domain().evaluate(message, self.length()),
        };
        self.symbols_of(values)
    }

    fn polynomial_of(&self, message: Span<'_>) -> Buf {
        if self.is_systematic() {
            let values = self.values_of(message);
            let values = values.as_ref().map_or(message, Buf::span);
            return self.domain().interpolate(self.message_points(), values);
        }
        let elements = self.elements_of(message);
        let elements = elements.as_ref().map_or(message, Buf::span);
        elements.resized(self.dimension())
    }

    /// The message of a polynomial of at most k coefficients.
    #[inline]
    pub(crate) fn message_of(&self, polynomial: Buf) -> Buf {
        let k = self.dimension();
        match self.basis_maps() {
            _ if self.is_systematic() => {
                self.symbols_of(self.domain().evaluate(polynomial.span(), k))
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
        let elements = self.elements_of(symbols);
        let Some(inverses) = self.inverse_multipliers() else {
            return elements;
        };
        let elements = elements.as_ref().map_or(symbols, Buf::span);
        Some(self.ops().mul(inverses.slice(..symbols.len()), elements))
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

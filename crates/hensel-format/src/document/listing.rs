//! The `list` of a document.

use std::borrow::Cow;

use bytes::Bytes;
use hensel_code::List;
use hensel_ring::internal::le_bytes;

use crate::binary::payload::Cost;

#[derive(Clone)]
pub(crate) enum Listing {
    Stated(Vec<Listed>),
    /// As a decoder gave it. Copying it costs a good part of decoding a short word.
    Decoded(List),
}

/// An entry. In a joint document it has one message, and one codeword, after another.
#[derive(Clone)]
pub(crate) struct Listed {
    pub message: Bytes,
    pub errors: Vec<usize>,
    pub codeword: Option<Bytes>,
    pub cost: Option<Cost>,
}

impl Listed {
    pub fn with_cost(entry: &hensel_code::Entry, cost: Cost) -> Self {
        Self {
            message: entry.message().to_le_bytes().into(),
            errors: entry.errors().to_vec(),
            codeword: None,
            cost: Some(cost),
        }
    }
}

/// An entry of either kind of [`Listing`], in packed bytes.
pub(crate) struct Entry<'a> {
    pub message: Cow<'a, [u8]>,
    pub errors: &'a [usize],
    pub codeword: Option<&'a [u8]>,
    pub cost: Option<Cost>,
}

impl Listing {
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let len = match self {
            Self::Stated(entries) => entries.len(),
            Self::Decoded(list) => list.len(),
        };
        (0..len).map(move |index| match self {
            Self::Stated(entries) => Entry {
                message: entries[index].message[..].into(),
                errors: &entries[index].errors,
                codeword: entries[index].codeword.as_deref(),
                cost: entries[index].cost,
            },
            Self::Decoded(list) => Entry {
                message: le_bytes(list.entries()[index].message()),
                errors: list.entries()[index].errors(),
                codeword: None,
                cost: None,
            },
        })
    }

    #[inline]
    pub fn has_costs(&self) -> bool {
        matches!(self, Self::Stated(entries) if entries.iter().any(|entry| entry.cost.is_some()))
    }

    #[inline]
    pub fn has_codewords(&self) -> bool {
        matches!(self, Self::Stated(entries) if entries.iter().any(|entry| entry.codeword.is_some()))
    }
}

//! What the flags say about an input before it is read.

use hensel_value::fault::word_length_mismatch;
use hensel_value::layout::Layout;
use hensel_value::packed::Packed;

/// What an input stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Content {
    Word,
    Message,
    Polynomial,
    Secrets,
    Shares,
}

/// What an input should hold.
#[derive(Clone, Copy, Debug)]
pub struct Wanted<'a> {
    /// What it stands for.
    pub content: Content,
    /// How its elements are packed.
    pub layout: &'a Layout,
    /// The memory limit in bytes.
    pub memory: u64,
    /// n for a word, and k for a message or shares, if the flags give it.
    pub length: Option<usize>,
    /// The n of the preset. A word may be shorter, but one of this length has lost no symbol.
    pub full_length: Option<usize>,
    /// Whether the user has said that the digits are hex.
    pub is_hex: bool,
    /// Whether the cells of each row were picked by the names of their columns.
    pub is_by_name: bool,
}

impl<'a> Wanted<'a> {
    /// An input of any length, in any form.
    pub fn new(content: Content, layout: &'a Layout, memory: u64) -> Self {
        Self {
            content,
            layout,
            memory,
            length: None,
            full_length: None,
            is_hex: false,
            is_by_name: false,
        }
    }

    /// What messages call the content.
    pub(crate) fn key(&self) -> &'static str {
        match self.content {
            Content::Word => "word",
            Content::Message => "message",
            Content::Polynomial => "polynomial",
            Content::Secrets => "secrets",
            Content::Shares => "shares",
        }
    }

    /// Whether the input may hold several vectors.
    pub(crate) fn may_be_batch(&self) -> bool {
        matches!(self.content, Content::Word | Content::Message)
    }

    /// Whether a row of `width` cells can be one element.
    pub(crate) fn is_element_width(&self, width: usize) -> bool {
        width == 1 || width == self.layout.degree
    }

    /// The number of elements in `packed`.
    pub fn count(&self, packed: &Packed) -> usize {
        packed.bytes.len() / self.layout.size
    }

    /// The cause for a word or a message that has `count` elements in place of `length`.
    pub(crate) fn mismatch(&self, count: usize, length: usize) -> String {
        match self.content {
            Content::Word => word_length_mismatch(count, length),
            _ => format!("the message has {count} elements, but k = {length}"),
        }
    }
}

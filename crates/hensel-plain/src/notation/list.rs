//! Lists as Python, SageMath, Magma, PARI, GAP, NTL, galois and C print them.

use super::element;
use super::parser::Parser;
use super::wrapper::Wrapper;
use hensel_value::fault::Fault;
use hensel_value::layout::Layout;
use hensel_value::packed::{Packed, Packer};

/// The bytes that a list may take before it is known to be within the limits.
const UNCOUNTED_BYTES: u64 = 1 << 24;

/// Whether `text` starts with a list, or with the call or declaration around one.
pub(crate) fn starts_list(text: &str, layout: &Layout) -> bool {
    Wrapper::open(&mut Parser::new(text, layout)).is_some()
}

/// Reads the value of a flag that is a list, which may leave out its brackets.
pub fn of_flag(key: &str, text: &str, layout: &Layout, memory: u64) -> Result<Packed, String> {
    let text = bracketed(text, layout);
    let mut parser = Parser::new(&text, layout);
    let read = wrapped(&mut parser, None, memory)
        .and_then(|packed| parser.expect_end("the end of the input").map(|()| packed));
    read.map_err(|fault| fault.of(key).cause)
}

/// Reads the value of a flag that is one element. Its coefficients may leave out their brackets.
pub fn element_of_flag(
    key: &str,
    text: &str,
    layout: &Layout,
    slot: &mut [u8],
) -> Result<(), String> {
    let read = match text.contains(',') && !text.contains('(') {
        true => element::read(&bracketed(text, layout), layout, slot),
        false => element::read(text, layout, slot),
    };
    read.map_err(|fault| fault.of(key).cause)
}

fn bracketed(text: &str, layout: &Layout) -> String {
    match starts_list(text, layout) {
        true => text.to_owned(),
        false => format!("[{text}]"),
    }
}

/// Reads a list with the call or declaration around it. Several items of an array of bytes make one
/// wider element, unless there are exactly `length` items.
pub(crate) fn wrapped(
    parser: &mut Parser,
    length: Option<usize>,
    memory: u64,
) -> Result<Packed, Fault> {
    let layout = parser.layout;
    let wrapper = Wrapper::open(parser).ok_or_else(|| parser.expected("`[`"))?;
    let start = parser.at;
    if wrapper.is_bytes() {
        let of_bytes = Layout::of_bytes(layout.privacy);
        let mut inner = Parser::new(parser.text, &of_bytes).starting_at(start);
        inner.is_c = parser.is_c;
        if let Ok(bytes) = elements(&mut inner, memory)
            && (layout.size == 1 || length != Some(bytes.count()))
        {
            (parser.at, parser.has_leading_zero) = (inner.at, inner.has_leading_zero);
            wrapper.close(parser, bytes.count())?;
            return bytes
                .into_elements("", layout)
                .map_err(|cause| Fault::new(start, cause));
        }
    }
    let elements = elements(parser, memory)?;
    wrapper.close(parser, elements.count())?;
    Ok(elements.finish())
}

/// Reads a bracketed list of elements and erasure marks.
pub(crate) fn elements(parser: &mut Parser, memory: u64) -> Result<Packer, Fault> {
    let layout = parser.layout;
    let mut packer = Packer::new(layout);
    let start = parser.at;
    // A few bytes of text can stand for a large element, so a long list is counted before it is kept.
    let uncounted = UNCOUNTED_BYTES.min(memory / 2) as usize;
    let may_not_fit = (parser.rest().len() / 2).saturating_mul(layout.size) as u64 > memory / 2;
    let mut is_kept = true;
    let count = parser.items(|parser, index| {
        if may_not_fit && packer.bytes.len() > uncounted {
            is_kept = false;
            packer.truncate(0);
        }
        counted_item(parser, index, memory, &mut packer)
    })?;
    if !is_kept {
        packer.truncate(0);
        packer.bytes.with_room(count * layout.size);
        parser.at = start;
        parser.items(|parser, index| counted_item(parser, index, memory, &mut packer))?;
    }
    Ok(packer)
}

#[inline]
fn counted_item(
    parser: &mut Parser,
    index: usize,
    memory: u64,
    out: &mut Packer,
) -> Result<(), Fault> {
    let fits = parser.layout.check_count("", index + 1, memory);
    fits.map_err(|cause| Fault::new(parser.at, cause))?;
    element::item(parser, out).map_err(|fault| fault.of(format_args!("[{index}]")))
}

//! Lists as Python, SageMath, Magma, PARI, GAP, NTL, galois and C print them.

use super::element;
use super::parser::Parser;
use super::row::start_after_titles;
use super::wanted::{Reading, Wanted, placed};
use super::wrapper::Wrapper;
use crate::error::Fault;
use crate::notes::Notes;
use crate::value::layout::Layout;
use crate::value::packed::{Packed, Packer};

/// The bytes that a list may take before it is known to be within the limits.
const UNCOUNTED_BYTES: u64 = 1 << 24;

/// The form of an input that is a list, a list a line, or a matrix with a vector in each row.
pub(super) fn read(text: &str, wanted: &Wanted, _: &mut Notes) -> Option<Reading> {
    let start = start_after_titles(text, |rest| starts_list(rest, wanted.layout))?;
    let parser = Parser::new(text, wanted.layout).starting_at(start);
    let read = lists(parser.clone(), wanted).or_else(|fault| matrix(parser, wanted).ok_or(fault));
    let read = read.map(|vectors| placed(text, vectors));
    Some(read.map_err(|fault| fault.of(wanted.key()).locate(text, 1)))
}

pub(super) fn starts_list(text: &str, layout: &Layout) -> bool {
    Wrapper::open(&mut Parser::new(text, layout)).is_some()
}

/// Reads the value of a flag that is a list, which may leave out its brackets.
pub(crate) fn of_flag(
    key: &str,
    text: &str,
    layout: &Layout,
    memory: u64,
) -> Result<Packed, String> {
    let text = bracketed(text, layout);
    let mut parser = Parser::new(&text, layout);
    let read = wrapped(&mut parser, None, memory)
        .and_then(|packed| parser.expect_end("the end of the input").map(|()| packed));
    read.map_err(|fault| fault.of(key).cause)
}

/// Reads the value of a flag that is one element. Its coefficients may leave out their brackets.
pub(crate) fn element_of_flag(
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

/// Reads one list, or several that each start a line.
fn lists(mut parser: Parser, wanted: &Wanted) -> Result<Vec<(usize, Packed)>, Fault> {
    let mut found = Vec::new();
    loop {
        let at = parser.skip();
        let packed = wrapped(&mut parser, wanted.length, wanted.memory)?;
        let is_vector = is_vector_length(wanted.count(&packed), wanted);
        found.push((at, packed));
        let end = parser.at;
        let starts_line = parser.text[end..parser.skip()].contains('\n');
        if !(is_vector && starts_line && starts_list(parser.rest(), wanted.layout)) {
            return parser.expect_end("the end of the input").map(|()| found);
        }
        check_total(&found, at, wanted)?;
    }
}

/// Whether a row of so many items is a word or a message, and cannot be an element or a share.
fn is_vector_length(count: usize, wanted: &Wanted) -> bool {
    let degree = wanted.layout.degree;
    wanted.subject.is_repeatable()
        && match wanted.length {
            Some(length) if wanted.layout.is_field() => count == length && count != degree,
            Some(length) => count == length && count > degree,
            None => count > degree.max(2),
        }
}

fn check_total(found: &[(usize, Packed)], at: usize, wanted: &Wanted) -> Result<(), Fault> {
    let each = found.last().map_or(0, |(_, last)| wanted.count(last));
    let total = found.len().saturating_mul(each);
    let fits = wanted.layout.check_memory("", total, wanted.memory);
    fits.map_err(|cause| Fault::new(at, cause))
}

/// Reads a list of equally long lists as a batch, if it is one.
fn matrix(mut parser: Parser, wanted: &Wanted) -> Option<Vec<(usize, Packed)>> {
    let wrapper = Wrapper::open(&mut parser)?;
    let mut found = Vec::new();
    let row = |parser: &mut Parser, _| {
        let at = parser.skip();
        let packed = elements(parser, wanted.memory)?.finish();
        found.push((at, packed));
        check_total(&found, at, wanted)
    };
    let rows = parser.items(row).ok()?;
    wrapper.close(&mut parser, rows).ok()?;
    let count = wanted.count(&found.first()?.1);
    // galois never brackets an element.
    let is_batch = is_vector_length(count, wanted)
        || (wrapper == Wrapper::Galois && wanted.subject.is_repeatable());
    let is_even = found.iter().all(|(_, row)| wanted.count(row) == count);
    (is_batch && is_even && parser.peek().is_none()).then_some(found)
}

/// Reads a list in its wrapper. An array of bytes spells wider elements, unless it has `length` items.
fn wrapped(parser: &mut Parser, length: Option<usize>, memory: u64) -> Result<Packed, Fault> {
    let layout = parser.layout;
    let wrapper = Wrapper::open(parser).ok_or_else(|| parser.expected("`[`"))?;
    let start = parser.at;
    if wrapper.is_bytes() {
        let of_bytes = Layout::of_bytes(layout.privacy);
        let mut inner = Parser::new(parser.text, &of_bytes).starting_at(start);
        if let Ok(bytes) = elements(&mut inner, memory)
            && (layout.size == 1 || length != Some(bytes.count()))
        {
            parser.at = inner.at;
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
fn elements(parser: &mut Parser, memory: u64) -> Result<Packer, Fault> {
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

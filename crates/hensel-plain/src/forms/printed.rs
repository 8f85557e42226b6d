//! What programs print: lists, Python's bytes and polynomials.

use hensel_value::buffer::Buffer;
use hensel_value::fault::Fault;
use hensel_value::packed::{Packed, Packer};

use super::account::{Account, Found, Reading, Text, single};
use crate::notation::expression::looks_like_polynomial;
use crate::notation::list::{elements, starts_list, wrapped};
use crate::notation::parser::Parser;
use crate::notation::wrapper::Wrapper;
use crate::notation::{self, bytes::starts_bytes};
use crate::numbers::LEADING_ZEROS;
use crate::text::line_counter;
use crate::titles::start_after_titles;
use crate::tokens::start_of_content;
use crate::wanted::{Content, Wanted};

/// Vectors, each with the offset at which it starts.
type Placed = Vec<(usize, Packed)>;

/// A list, a list on each line, or a matrix with a vector in each row.
pub(super) fn list(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let text = text.joined;
    // Under `--input hex`, `[10, 20]` is hex. Only a declaration can give its items another size.
    if wanted.is_hex && !(text.contains('=') && text.contains("0x")) {
        return None;
    }
    let start = start_after_titles(text, |rest| starts_list(rest, wanted.layout))?;
    let mut parser = Parser::new(text, wanted.layout).starting_at(start);
    let read = lists(&mut parser, wanted).or_else(|fault| {
        parser = Parser::new(text, wanted.layout).starting_at(start);
        matrix(&mut parser, wanted).ok_or(fault)
    });
    if parser.has_leading_zero {
        let octal = "the numbers with a leading zero were read as octal, as C reads them";
        (account.notes).push(if parser.is_c { octal } else { LEADING_ZEROS }.into());
    }
    let reading = located(text, start, read, wanted, account);
    // A polynomial may start with a parenthesis too.
    account.is_evident = reading.is_ok() || wanted.content != Content::Polynomial;
    Some(reading)
}

/// Python's bytes, or a batch with them on each line.
pub(super) fn bytes(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let (text, layout) = (text.joined, wanted.layout);
    let start = start_after_titles(text, |rest| starts_bytes(rest, layout))?;
    let mut parser = Parser::new(text, layout).starting_at(start);
    let read = one_a_line(&mut parser, |parser| {
        let at = parser.at;
        parser.assignment();
        let mut packer = Packer::of_size(1, Buffer::new(layout.privacy));
        notation::bytes::read(parser, &mut packer.bytes)?;
        let packed = packer.into_elements("", layout);
        let goes_on = wanted.may_be_batch() && starts_bytes(parser.rest(), layout);
        Ok((packed.map_err(|cause| Fault::new(at, cause))?, goes_on))
    });
    account.is_evident = true;
    Some(located(text, start, read, wanted, account))
}

/// A polynomial that is written out, such as `x^2 - 1`.
pub(super) fn polynomial(text: Text, wanted: &Wanted, _: &mut Account) -> Option<Reading> {
    let text = Some(text.joined).filter(|_| wanted.content == Content::Polynomial)?;
    let content = &text[start_of_content(text)..];
    let is_list = content.contains('[') || (content.contains(',') && !content.contains("Mod"));
    (!is_list && !wanted.is_hex && looks_like_polynomial(content)).then(|| {
        let read = notation::polynomial::read(text, wanted.layout, wanted.memory);
        read.map(|bytes| single(bytes.into()))
            .map_err(|fault| fault.locate(text, 1))
    })
}

/// Turns the offsets of a form that began at `start` into lines.
fn located(
    text: &str,
    start: usize,
    read: Result<Placed, Fault>,
    wanted: &Wanted,
    account: &mut Account,
) -> Reading {
    let mut line_at = line_counter(text);
    account.titles = line_at(start) as usize - 1;
    let found = |(at, packed)| {
        let line = line_at(at);
        Found { line, packed }
    };
    match read {
        Ok(vectors) => Ok(vectors.into_iter().map(found).collect()),
        Err(fault) => Err(fault.of(wanted.key()).locate(text, 1)),
    }
}

/// Reads vectors that each start a line, up to the end of the input. `vector` reads one, and says
/// whether another may follow.
fn one_a_line(
    parser: &mut Parser,
    mut vector: impl FnMut(&mut Parser) -> Result<(Packed, bool), Fault>,
) -> Result<Placed, Fault> {
    let mut found = Vec::new();
    loop {
        let at = parser.skip();
        let (packed, goes_on) = vector(parser)?;
        found.push((at, packed));
        let end = parser.at;
        if !(parser.text[end..parser.skip()].contains('\n') && goes_on) {
            return parser.expect_end("the end of the input").map(|()| found);
        }
    }
}

fn lists(parser: &mut Parser, wanted: &Wanted) -> Result<Placed, Fault> {
    let mut total = 0;
    one_a_line(parser, |parser| {
        let packed = wrapped(parser, wanted.length, wanted.memory)?;
        let count = wanted.count(&packed);
        total += count;
        check_total(total, parser, wanted)?;
        let goes_on = is_vector_length(count, wanted) && starts_list(parser.rest(), wanted.layout);
        Ok((packed, goes_on))
    })
}

/// Reads a list of equally long lists as a batch, if it is one.
fn matrix(parser: &mut Parser, wanted: &Wanted) -> Option<Placed> {
    let wrapper = Wrapper::open(parser)?;
    let (mut found, mut total) = (Vec::new(), 0);
    let row = |parser: &mut Parser, _| {
        let at = parser.skip();
        let row = elements(parser, wanted.memory)?;
        total += row.count();
        check_total(total, parser, wanted)?;
        found.push((at, row.finish()));
        Ok(())
    };
    let rows = parser.items(row).ok()?;
    wrapper.close(parser, rows).ok()?;
    let count = wanted.count(&found.first()?.1);
    // galois never puts an element in brackets.
    let is_batch =
        is_vector_length(count, wanted) || (wrapper == Wrapper::Galois && wanted.may_be_batch());
    let is_even = found.iter().all(|(_, row)| wanted.count(row) == count);
    (is_batch && is_even && parser.peek().is_none()).then_some(found)
}

/// Whether a list of `count` items is a word or a message, and cannot be an element or a share.
fn is_vector_length(count: usize, wanted: &Wanted) -> bool {
    let degree = wanted.layout.degree;
    wanted.may_be_batch()
        && match wanted.length {
            Some(length) if wanted.layout.is_field() => count == length && count != degree,
            Some(length) => count == length && count > degree,
            None => count > degree.max(2),
        }
}

/// Refuses a batch whose `total` elements pass the memory limit.
fn check_total(total: usize, parser: &Parser, wanted: &Wanted) -> Result<(), Fault> {
    let fits = wanted.layout.check_memory("", total, wanted.memory);
    fits.map_err(|cause| Fault::new(parser.at, cause))
}

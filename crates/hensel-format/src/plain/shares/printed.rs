//! Shares in a printed list or dictionary.

use super::written::{Values, Written, bare, inside, party, share};
use crate::error::Fault;
use crate::plain::cells::{Cells, Grouping, find};
use crate::plain::parser::Parser;
use crate::plain::row::start_after_titles;
use crate::value::layout::Layout;

/// The offset of the bracket that opens the shares, if they are printed rather than in rows.
pub(super) fn start(text: &str, layout: &Layout) -> Option<usize> {
    let opening = |rest: &str| {
        let mut parser = Parser::new(rest, layout);
        parser.assignment();
        parser.eat_call(|name| name == "array");
        matches!(parser.peek(), Some('[' | '(' | '{')).then_some(parser.at)
    };
    if text.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let start = start_after_titles(text, |rest| opening(rest).is_some())?;
    // A row of units, such as `(-),(mod p)`, may stand under a header.
    let is_units =
        |line: &str| !line.contains(|c: char| c.is_ascii_digit()) && line.ends_with([')', ']']);
    let at = start + opening(&text[start..])?;
    (start == 0 || !is_units(text[at..].lines().next()?.trim_end())).then_some(at)
}

/// Reads a list or a dictionary of shares, or one bracketed share after another.
pub(super) fn find_all<'a>(
    text: &'a str,
    start: usize,
    layout: &Layout,
) -> Result<Vec<Written<'a>>, Fault> {
    let mut parser = Parser::new(text, layout).starting_at(start);
    let mut groups = Vec::new();
    while matches!(parser.peek(), Some('[' | '(' | '{')) {
        let rest = &text[parser.at..];
        let close =
            b"])}"[usize::from(rest.starts_with('(')) + 2 * usize::from(rest.starts_with('{'))];
        let end = find(&rest[1..], close, Grouping::Brackets)
            .ok_or_else(|| Fault::new(parser.at, "a bracket of the shares is not closed"))?;
        groups.push(&rest[..end + 2]);
        parser.at += end + 2;
        parser.eat_any(&[",", ";", ")"]);
    }
    parser
        .expect_end("the end of the input")
        .map_err(|fault| fault.of("the list of shares"))?;
    let mut shares = Vec::new();
    for group in groups {
        let inner = &group[1..group.len() - 1];
        let items = Cells::of(inner, Grouping::Brackets).filter(|item| !item.is_empty());
        let is_dictionary = group.starts_with('{');
        let is_one_share = items
            .clone()
            .next()
            .is_some_and(|first| party(first, layout).is_some());
        if is_dictionary {
            let entries =
                Cells::new(inner, b',', Grouping::Brackets).filter(|item| !item.is_empty());
            shares.extend(entries.map(|entry| dictionary_entry(entry, layout)));
        } else if is_one_share {
            shares.push(share(inner, layout));
        } else {
            shares.extend(
                items.map(|item| share(inside(item).unwrap_or_else(|| bare(item)), layout)),
            );
        }
    }
    shares.iter_mut().for_each(|share| share.is_printed = true);
    Ok(shares)
}

fn dictionary_entry<'a>(text: &'a str, layout: &Layout) -> Written<'a> {
    let colon = find(text, b':', Grouping::Brackets);
    let value = colon.map_or(text, |colon| text[colon + 1..].trim());
    Written {
        text,
        x: colon.and_then(|colon| party(text[..colon].trim(), layout)),
        values: Values::Picked(vec![value]),
        is_printed: true,
    }
}

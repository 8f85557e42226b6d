//! Shares in a printed list or dictionary.

use hensel_value::buffer::Buffer;
use hensel_value::fault::{Fault, Problem};
use hensel_value::layout::Layout;

use super::written::{Written, as_label, bare, inside, party, split_bracket};
use crate::notation::parser::Parser;
use crate::text::{line_counter, numbered};
use crate::titles::{self, start_after_titles};
use crate::tokens::{Split, Tokens, find, offset, without_comment};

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
    let at = start + opening(&text[start..])?;
    // Below a header, a bracket may start a row of units such as `(-),(mod p)`, or a cell of text.
    let line = text[at..].lines().next()?.trim_end();
    let (inner, after) = split_bracket(line).unwrap_or(("0", ""));
    let is_cell = !inner.contains(|c: char| c.is_ascii_digit()) && !after.is_empty();
    (start == 0 || !is_cell).then_some(at)
}

/// Finds the shares in a list or a dictionary, or in one bracket after another. They borrow from
/// `copy`, which gets the text without its comments.
pub(super) fn find_all<'a>(
    text: &str,
    start: usize,
    layout: &'a Layout,
    copy: &'a mut Buffer,
    notes: &mut Vec<String>,
) -> Result<Vec<Written<'a>>, Problem> {
    let titles = line_counter(text)(start) - 1;
    notes.extend(titles::note(numbered(text).take(titles as usize)));
    for (number, line) in numbered(&text[start..]) {
        notes.extend(titles::comment_note(titles + number, line));
        copy.extend(without_comment(line).as_bytes());
        copy.extend(b"\n");
    }
    let text = copy.text();
    let mut line_at = line_counter(text);
    let mut line_of = |part: &str| titles + line_at(offset(text, part));
    let mut parser = Parser::new(text, layout);
    let mut shares = Vec::new();
    while let Some(open @ ('[' | '(' | '{')) = parser.peek() {
        let Some((inner, after)) = split_bracket(parser.rest()) else {
            let cause = "a bracket of the shares is not closed";
            return Err(Problem::on_line(line_of(parser.rest()), cause));
        };
        let split = if open == '{' {
            Split::At(b',')
        } else {
            Split::of(inner)
        };
        let items = Tokens::new(inner, split).filter(|item| !item.is_empty());
        let starts_with_x = items.clone().take(1).any(|x| party(x, layout).is_some());
        if open == '{' {
            shares.extend(items.map(|entry| dictionary_entry(line_of(entry), entry, layout)));
        } else if starts_with_x {
            shares.push(Written::of(line_of(inner), inner, layout));
        } else {
            let share =
                |item| Written::of(line_of(item), inside(item).unwrap_or(bare(item)), layout);
            shares.extend(items.map(share));
        }
        parser.at = offset(text, after);
        parser.eat_any(&[",", ";", ")"]);
    }
    let locate = |fault: Fault| {
        fault
            .of("the list of shares")
            .locate::<Problem>(text, titles + 1)
    };
    parser.expect_end("the end of the input").map_err(locate)?;
    shares.iter_mut().for_each(|share| share.is_printed = true);
    Ok(shares)
}

fn dictionary_entry<'a>(line: u64, entry: &'a str, layout: &Layout) -> Written<'a> {
    let (key, value) = find(entry, b':').map_or(("", entry), |at| (&entry[..at], &entry[at + 1..]));
    let x = party(key.trim(), layout);
    Written {
        x,
        label: as_label(key).filter(|_| x.is_none()),
        ..Written::new(line, Tokens::one(value))
    }
}

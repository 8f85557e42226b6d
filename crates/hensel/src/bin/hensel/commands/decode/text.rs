//! A list, for people.

use anyhow::Result;
use hensel::format::Document;
use hensel::{Code, Reach, Vector, Word};

use super::found::Found;
use crate::results::messages_of;
use crate::stream::Part;
use crate::summary::{MAX_ENTRIES, Summary, counted, erased_in_any, unit};
use crate::view::View;

pub fn summarize(
    document: &Document,
    words: &[Word],
    found: &Found,
    part: Part,
    view: View,
) -> Result<String> {
    let code = document.code()?;
    let mut summary = Summary::of(document, view.hex);
    let noun = if document.is_joint() {
        summary.line(
            "words",
            format_args!("{}, with errors in common", words.len()),
        );
        "candidate"
    } else {
        "message"
    };
    let erased = erased_in_any(code, words).len();
    let reach = Reach::new(code.blocks() - erased, code.fold(), code.dimension())?;
    let erasures = match erased {
        0 => String::new(),
        _ => format!(" ({erased} more erased)"),
    };
    summary.line(
        "radius",
        format_args!(
            "{} of {}{erasures}; unique decoding reaches {}",
            found.radius(),
            counted(reach.blocks(), unit(code)),
            reach.unique()
        ),
    );
    match found.len() {
        0 => {
            summary.line(
                "list",
                emptiness(document.is_joint(), &reach, found.radius()),
            );
            // Only a search for the nearest entries reports a chance for one word.
            if found.chance().is_none() {
                summary.line(
                    "",
                    "--radius nearest searches for as long as an answer is not noise",
                );
            }
        }
        size => summary.line("list", counted(size, noun)),
    }
    if let Some(chance) = found.chance().filter(|_| found.len() > 0) {
        summary.chance(chance);
    }

    let sent = messages_of(document).ok();
    for index in 0..found.len().min(MAX_ENTRIES) {
        let (messages, errors) = found.entry(index);
        let remark = match sent.as_deref() {
            Some([message]) if messages == std::slice::from_ref(message) => {
                "; this is the document's message"
            }
            Some(sent) if messages == sent => "; these are the document's messages",
            _ => "",
        };
        summary.plain("");
        summary.line(
            &format!("list[{index}]"),
            format_args!("{}{remark}", counted(errors.len(), "error")),
        );
        show_messages(&mut summary, code, messages, part)?;
        summary.positions("errors", errors);
    }
    summary.more_entries(found.len());
    if sent.is_some_and(|sent| (0..found.len()).all(|index| found.entry(index).0 != sent)) {
        summary.plain(match document.is_joint() {
            true => "\nThe document's messages are not in the list.",
            false => "\nThe document's message is not in the list.",
        });
    }
    if found.chance().is_some() && found.len() > 0 && found.radius() > reach.unique() {
        summary
            .plain("\nPast the unique radius, errors that were chosen can forge a nearer entry.");
    }
    Ok(summary.finish())
}

/// That the list is empty, and how much further one could look.
fn emptiness(is_joint: bool, reach: &Reach, radius: usize) -> String {
    let largest = match is_joint && reach.fold() == 1 {
        true => reach.capacity(),
        false => reach.max(),
    };
    let advice = match radius < largest {
        true => format!("; --radius goes up to {largest}"),
        false => String::new(),
    };
    format!("empty: no message is that close{advice}")
}

pub fn show_messages(
    summary: &mut Summary,
    code: &Code,
    messages: &[Vector],
    part: Part,
) -> Result<()> {
    summary.vectors("message", messages.len(), |index| {
        Ok(Word::new(messages[index].clone()))
    })?;
    if let ([message], true) = (messages, code.is_systematic()) {
        summary.bytes(message);
    }
    if part == Part::Word {
        summary.vectors("codeword", messages.len(), |index| {
            Ok(code.encode(&messages[index])?)
        })?;
        if let ([message], true) = (messages, code.is_systematic()) {
            summary.hex(code.encode(message)?.symbols());
        }
    }
    Ok(())
}

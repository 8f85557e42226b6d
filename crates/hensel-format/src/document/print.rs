//! Printing documents as JSON.

use super::content::{Document, Sharing};
use super::listing::Entry;
use super::recovered::print_shares;
use crate::error::Error;
use crate::json::print::Printer;
use crate::json::scan::quote;
use crate::value::packed::Packed;

/// The most bytes in a row of a share besides its elements: an x, its mark and the line end.
const ROW_OVERHEAD: usize = 384;

/// Appends a document and a line end.
pub(crate) fn document(out: &mut Vec<u8>, document: &Document, hex: bool) {
    let opening = document.setting.json(hex);
    out.extend_from_slice(&opening[..opening.len() - 1]);
    let printer = &mut Printer::new(out, &document.setting.layout, hex);
    if let Some(polynomial) = &document.polynomial {
        printer.vector(",\"polynomial\":", polynomial, &[]);
    }
    if document.is_joint {
        joint_vectors(printer, document);
    } else {
        if let Some(message) = &document.message {
            printer.vector(",\"message\":", message, &[]);
        }
        if let Some(word) = &document.word {
            printer.vector(",\"word\":", &word.bytes, &word.erasures);
        }
    }
    if let Some(evidence) = &document.evidence {
        evidence.print(printer, &document.setting);
    }
    if let Some(sharing) = &document.sharing {
        secrets_and_shares(printer, sharing);
    }
    if let Some(radius) = document.radius {
        printer.text(",\"radius\":");
        printer.decimal(radius);
    }
    if let Some(list) = &document.list {
        printer.text(",\"list\":");
        printer.array(list.entries(), |printer, listed| {
            entry(printer, &listed, document)
        });
    }
    if let Some(sharing) = &document.sharing {
        candidates(printer, sharing, document.setting.layout.is_one_number());
    }
    for other in &document.others {
        for part in [",", &other.key, ":", &other.json] {
            printer.text(part);
        }
    }
    printer.text("}\n");
}

/// n and k.
fn lengths(document: &Document) -> (usize, usize) {
    let code = document.setting.code();
    code.map_or((1, 1), |code| (code.length(), code.dimension()))
}

fn rows(printer: &mut Printer, key: &str, bytes: &[u8], length: usize, document: &Document) {
    printer.text(key);
    let rows = bytes.chunks_exact(length * document.setting.layout.size);
    printer.array(rows, |printer, row| printer.vector("", row, &[]));
}

fn joint_vectors(printer: &mut Printer, document: &Document) {
    let (n, k) = lengths(document);
    if let Some(messages) = &document.message {
        rows(printer, ",\"messages\":", messages, k, document);
    }
    if let Some(words) = &document.word {
        printer.text(",\"words\":");
        let words = Packed::rows(words, n, &document.setting.layout);
        printer.array(words, |printer, (word, erasures)| {
            printer.vector("", word, &erasures)
        });
    }
}

#[inline]
fn entry(printer: &mut Printer, entry: &Entry, document: &Document) {
    match document.is_joint {
        true => rows(
            printer,
            "{\"messages\":",
            &entry.message,
            lengths(document).1,
            document,
        ),
        false => printer.vector("{\"message\":", &entry.message, &[]),
    }
    if let Some(cost) = entry.cost {
        cost.print(printer);
    }
    printer.text(",\"errors\":");
    printer.array(entry.errors, |printer, &position| printer.decimal(position));
    match entry.codeword {
        Some(codewords) if document.is_joint => {
            rows(
                printer,
                ",\"codewords\":",
                codewords,
                lengths(document).0,
                document,
            );
        }
        Some(codeword) => printer.vector(",\"codeword\":", codeword, &[]),
        None => {}
    }
    printer.text("}");
}

fn secrets_and_shares(printer: &mut Printer, sharing: &Sharing) {
    if let Some(secrets) = &sharing.secrets {
        printer.vector(",\"secrets\":", secrets, &[]);
    }
    if let Some(shares) = &sharing.shares {
        printer.text(",\"shares\":");
        print_shares(printer, shares);
    }
}

fn candidates(printer: &mut Printer, sharing: &Sharing, has_hex: bool) {
    let Some(list) = &sharing.list else {
        return;
    };
    printer.text(",\"list\":");
    printer.array(list, |printer, candidate| candidate.print(printer, has_hex));
}

/// The most bytes that a document with secrets or shares takes. Any other gives 0. `share_bytes`
/// gives the most that the values of shares take, from their packed size.
#[inline]
pub(crate) fn secret_bound(document: &Document, share_bytes: impl Fn(usize) -> usize) -> usize {
    let Some(sharing) = &document.sharing else {
        return 0;
    };
    let vector = |bytes: usize, parties: usize| {
        Printer::bound(&document.setting.layout, bytes) + (parties + 1) * ROW_OVERHEAD
    };
    let secrets = sharing
        .secrets
        .iter()
        .map(|secrets| vector(secrets.len(), 0));
    let shares = sharing
        .shares
        .iter()
        .map(|table| share_bytes(table.values.len()) + vector(0, table.parties.len()));
    let list = sharing.list.iter().flatten();
    let list = list.map(|candidate| {
        vector(candidate.secrets.len(), candidate.liars.len())
            + candidate.details.bound(&document.setting.layout)
    });
    let others = document
        .others
        .iter()
        .map(|other| other.key.len() + other.json.len() + 2);
    let setting = document
        .setting
        .json(false)
        .len()
        .max(document.setting.json(true).len());
    secrets
        .chain(shares)
        .chain(list)
        .chain(others)
        .sum::<usize>()
        + setting
        + ROW_OVERHEAD
}

/// The record that stands in a batch for a document that failed.
pub(crate) fn error_record(error: &Error) -> String {
    match error.upstream_record() {
        Some(record) => record.to_owned(),
        None => format!(
            "{{\"line\":{},\"error\":{}}}",
            error.line().unwrap_or(0),
            quote(error.cause())
        ),
    }
}

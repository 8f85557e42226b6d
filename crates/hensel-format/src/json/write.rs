//! Printing documents as JSON.

use hensel_code::Points;
use hensel_ring::Vector;

use super::scan::quote;
use crate::document::Document;
use crate::error::Error;
use crate::layout::Layout;
use crate::setting::Setting;

/// Appends the elements of one ring to a buffer.
struct Printer<'a> {
    out: &'a mut Vec<u8>,
    layout: &'a Layout,
    hex: bool,
}

impl Printer<'_> {
    #[inline]
    fn text(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    #[inline]
    fn decimal(&mut self, value: impl itoa::Integer) {
        self.text(itoa::Buffer::new().format(value));
    }

    #[inline]
    fn integer(&mut self, value: u128) {
        if self.hex {
            let digits = (value | 1).ilog2() / 4 + 1;
            self.text("\"0x");
            self.out.extend(
                (0..digits)
                    .rev()
                    .map(|digit| b"0123456789abcdef"[(value >> (4 * digit)) as usize & 15]),
            );
            self.out.push(b'"');
        } else if let Ok(narrow) = u64::try_from(value) {
            self.decimal(narrow);
        } else {
            self.decimal(value);
        }
    }

    #[inline]
    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T),
    ) {
        self.out.push(b'[');
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            print(self, item);
        }
        self.out.push(b']');
    }

    #[inline]
    fn element(&mut self, element: &[u8]) {
        let layout = self.layout;
        if layout.is_bare {
            self.integer(layout.get_bare(element));
        } else {
            self.array(0..layout.degree, |printer, index| {
                printer.integer(layout.get(element, index))
            });
        }
    }

    fn vector(&mut self, key: &str, bytes: &[u8], erasures: &[usize]) {
        self.text(key);
        let mut erasures = erasures.iter().peekable();
        self.array(
            bytes.chunks_exact(self.layout.size).enumerate(),
            |printer, (index, element)| match erasures.next_if_eq(&&index) {
                Some(_) => printer.text("null"),
                None => printer.element(element),
            },
        );
    }
}

/// Each of the first `count` elements of `vector` as the JSON that a document would hold.
pub fn elements_as_json(vector: &Vector, count: usize, hex: bool) -> Vec<String> {
    let layout = Layout::new(vector.ring());
    let print = |element| {
        let mut out = Vec::new();
        Printer {
            out: &mut out,
            layout: &layout,
            hex,
        }
        .element(element);
        String::from_utf8_lossy(&out).into_owned()
    };
    vector
        .to_le_bytes()
        .chunks_exact(layout.size)
        .take(count)
        .map(print)
        .collect()
}

/// The object `{"code":…}`, or `{"ring":…,"modulus":…}`, with every default spelled out.
pub(crate) fn setting(setting: &Setting, hex: bool) -> Vec<u8> {
    let mut out = Vec::new();
    let mut printer = Printer {
        out: &mut out,
        layout: &setting.layout,
        hex,
    };
    printer.text(if setting.code.is_some() {
        "{\"code\":{"
    } else {
        "{"
    });
    printer.text(&format!("\"ring\":\"{}\"", setting.ring));
    if let Some(code) = &setting.code {
        printer.text(&format!(
            ",\"n\":{},\"k\":{},\"fold\":{}",
            code.length(),
            code.dimension(),
            code.fold()
        ));
    }
    printer.text(",\"modulus\":");
    printer.array(setting.ring.modulus(), |printer, &coefficient| {
        printer.integer(coefficient)
    });
    if let Some(code) = &setting.code {
        if let Some(gamma) = code.gamma() {
            let mut element = vec![0; setting.layout.size];
            for (index, coefficient) in gamma.coefficients().into_iter().enumerate() {
                setting.layout.put(&mut element, index, coefficient);
            }
            printer.text(",\"gamma\":");
            printer.element(&element);
        }
        match code.point_kind() {
            Points::Powers => {}
            Points::Subgroup => printer.text(",\"points\":\"subgroup\""),
            Points::Parties => printer.text(",\"points\":\"parties\""),
            _ => printer.vector(",\"points\":", &code.points().to_le_bytes(), &[]),
        }
        if let Some(multipliers) = code.multipliers() {
            printer.vector(",\"multipliers\":", &multipliers.to_le_bytes(), &[]);
        }
        printer.text("}");
    }
    printer.text("}");
    out
}

/// Appends a document and a line end.
pub(crate) fn document(out: &mut Vec<u8>, document: &Document, hex: bool) {
    let opening = document.setting.json(hex);
    out.extend_from_slice(&opening[..opening.len() - 1]);
    let mut printer = Printer {
        out,
        layout: &document.setting.layout,
        hex,
    };
    if let Some(polynomial) = &document.polynomial {
        printer.vector(",\"polynomial\":", polynomial, &[]);
    }
    if let Some(message) = &document.message {
        printer.vector(",\"message\":", message, &[]);
    }
    if let Some(word) = &document.word {
        printer.vector(",\"word\":", &word.bytes, &word.erasures);
    }
    if let Some(radius) = document.radius {
        printer.text(",\"radius\":");
        printer.decimal(radius);
    }
    if let Some(list) = &document.list {
        printer.text(",\"list\":");
        printer.array(list.entries(), |printer, (message, errors)| {
            printer.vector("{\"message\":", &message, &[]);
            printer.text(",\"errors\":");
            printer.array(errors, |printer, &position| printer.decimal(position));
            printer.text("}");
        });
    }
    for other in &document.others {
        for part in [",", &other.key, ":", &other.json] {
            printer.text(part);
        }
    }
    printer.text("}\n");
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

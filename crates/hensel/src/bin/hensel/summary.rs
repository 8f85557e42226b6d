//! The parts of the readable output that commands share.

use std::fmt::Display;

use anyhow::Result;
use console::{Alignment, measure_text_width, pad_str, style};
use hensel::format::Document;
use hensel::format::internal::{elements_as_json, printable};
use hensel::{Code, Points, Vector, Word};
use zeroize::Zeroizing;

use crate::wipe::WipedText;

const WIDTH: usize = 80;
const LABEL_WIDTH: usize = 10;
/// Lines given to one vector. The JSON output has the rest.
const MAX_LINES: usize = 8;
/// Entries of a list that are shown.
pub const MAX_ENTRIES: usize = 20;
/// Lines after which no further word of a joint document is begun.
const VECTORS_LINES: usize = 4;

pub fn heading(index: u64) -> String {
    style(format!("document {}", index + 1))
        .underlined()
        .to_string()
}

/// `count` and `noun`, in the plural unless the count is 1.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What distance is counted in.
pub fn unit(code: &Code) -> &'static str {
    if code.fold() == 1 { "symbol" } else { "block" }
}

pub fn code_name(code: &Code) -> String {
    let fold = if code.fold() == 1 {
        String::new()
    } else {
        format!(
            ", fold {} ({})",
            code.fold(),
            counted(code.blocks(), "block")
        )
    };
    let mut name = format!(
        "{:#}, n = {}, k = {}{fold}",
        code.ring(),
        code.length(),
        code.dimension()
    );
    if let Some(root) = code.first_root() {
        name += &format!(", cyclic, first root {root}");
    } else {
        name += match code.point_kind() {
            Points::Powers => "",
            Points::Subgroup => ", subgroup points",
            Points::Parties => ", party points",
            _ => ", listed points",
        };
        name.extend(code.multipliers().map(|_| ", multipliers"));
        name.extend(code.is_systematic().then_some(", systematic"));
    }
    name.extend(code.basis().map(|_| ", own basis"));
    name
}

/// The user's `id` as text that is safe to show.
pub fn id(document: &Document) -> Option<String> {
    let json = document.get("id")?;
    Some(printable(
        &serde_json::from_str::<String>(json).unwrap_or_else(|_| json.to_owned()),
    ))
}

/// The blocks that the erasures of any of the words touch.
pub fn erased_in_any(code: &Code, words: &[Word]) -> Vec<usize> {
    let positions = words.iter().flat_map(Word::erasures);
    let mut blocks = Vec::from_iter(positions.map(|position| position / code.fold()));
    blocks.sort_unstable();
    blocks.dedup();
    blocks
}

/// Lines of the form `label  value`. They may show secrets, so every copy made on the way is wiped.
pub struct Summary {
    text: WipedText,
    hex: bool,
}

impl Summary {
    /// Starts with the document's `id`, and its code or ring.
    pub fn of(document: &Document, hex: bool) -> Self {
        let mut summary = Self::blank(hex);
        if let Some(id) = id(document) {
            summary.line("id", id);
        }
        match document.code() {
            Ok(code) => summary.line("code", code_name(code)),
            Err(_) => summary.line("ring", format_args!("{:#}", document.ring())),
        }
        summary
    }

    pub fn blank(hex: bool) -> Self {
        Self {
            text: WipedText::default(),
            hex,
        }
    }

    pub fn line(&mut self, label: &str, value: impl Display) {
        let gap = LABEL_WIDTH.saturating_sub(label.chars().count()).max(1);
        let label = if label.is_empty() {
            String::new()
        } else {
            style(label).bold().to_string()
        };
        self.text
            .push_formatted(format_args!("{label}{:gap$}{value}\n", ""));
    }

    /// Adds a line with no label.
    pub fn plain(&mut self, text: impl Display) {
        self.text.push_formatted(format_args!("{text}\n"));
    }

    /// Wraps `items` after a label, and says how many of `count` did not fit.
    pub fn wrapped(
        &mut self,
        mut label: &str,
        count: usize,
        items: impl IntoIterator<Item = String>,
    ) {
        let mut line = WipedText::default();
        let (mut shown, mut rows) = (0, 0);
        for item in items.into_iter().map(Zeroizing::new) {
            let used = line.as_str().len();
            if used > 0 && LABEL_WIDTH + used + 1 + item.len() > WIDTH {
                rows += used.div_ceil(WIDTH);
                if rows >= MAX_LINES {
                    break;
                }
                self.line(
                    std::mem::take(&mut label),
                    std::mem::take(&mut line).as_str(),
                );
            } else if used > 0 {
                line.push(" ");
            }
            line.push(&item);
            shown += 1;
        }
        self.line(label, if count == 0 { "none" } else { line.as_str() });
        if shown < count {
            self.line("", more(&format!("{} more", count - shown)));
        }
    }

    pub fn positions(&mut self, label: &str, positions: &[usize]) {
        self.wrapped(
            label,
            positions.len(),
            positions.iter().map(usize::to_string),
        );
    }

    /// Shows the start of a vector, with `?` at `erasures`.
    pub fn vector(&mut self, label: &str, vector: &Vector, erasures: &[usize]) {
        let shown = vector.len().min(MAX_LINES * WIDTH / 2);
        let elements = Zeroizing::new(elements(vector, shown, self.hex));
        let elements = elements.iter().enumerate();
        self.wrapped(
            label,
            vector.len(),
            elements.map(|(at, text)| {
                if erasures.contains(&at) {
                    "?".into()
                } else {
                    text.clone()
                }
            }),
        );
    }

    /// Shows the first few of `count` words, or messages, which `get` gives.
    pub fn vectors(
        &mut self,
        label: &str,
        count: usize,
        get: impl Fn(usize) -> Result<Word>,
    ) -> Result<()> {
        let start = self.text.as_str().len();
        for index in 0..count {
            if self.text.as_str()[start..].lines().count() >= VECTORS_LINES {
                let rest = counted(count - index, &format!("more {label}"));
                self.line("", more(&rest));
                break;
            }
            let word = get(index)?;
            self.vector(label, word.symbols(), word.erasures());
        }
        Ok(())
    }

    /// Shows a vector over GF(2^8) again, as a hex dump.
    pub fn hex(&mut self, vector: &Vector) {
        if is_bytes(vector) && !self.hex {
            let bytes = Zeroizing::new(vector.to_bytes());
            self.wrapped(
                "hex",
                vector.len(),
                bytes.iter().map(|byte| format!("{byte:02x}")),
            );
        }
    }

    /// Likewise, and as text if the bytes are a line of that.
    pub fn bytes(&mut self, vector: &Vector) {
        self.hex(vector);
        if !is_bytes(vector) {
            return;
        }
        self.text_line(&Zeroizing::new(vector.to_bytes()));
    }

    /// Shows a secret as one string of hex digits, to be copied, and as text if it is a line of that.
    pub fn byte_string(&mut self, label: &str, bytes: &[u8]) {
        let shown = &bytes[..bytes.len().min(MAX_LINES * WIDTH / 2)];
        let mut digits = WipedText::default();
        shown
            .iter()
            .for_each(|byte| digits.push_formatted(format_args!("{byte:02x}")));
        self.line(label, digits.as_str());
        if shown.len() < bytes.len() {
            self.line(
                "",
                more(&format!("{} more bytes", bytes.len() - shown.len())),
            );
        }
        // ssss fills a short text up with zeros in front.
        self.text_line(&bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..]);
    }

    fn text_line(&mut self, bytes: &[u8]) {
        let text = str::from_utf8(bytes).unwrap_or_default();
        let line = text.trim_end_matches(['\r', '\n']);
        if (1..=MAX_LINES * WIDTH).contains(&line.len()) && line.chars().all(is_printable) {
            self.line("text", line);
        }
    }

    /// Says how likely noise alone is to give an entry.
    pub fn chance(&mut self, chance: f64) {
        match chance {
            1.0.. => self.line("chance", "noise alone may well give an entry this close"),
            // It may have been too small for a float.
            _ => self.line(
                "chance",
                format_args!(
                    "at most {:.1e} that noise alone gives an entry this close",
                    chance.max(f64::MIN_POSITIVE)
                ),
            ),
        }
    }

    /// Ends a list of `count` entries, of which [`MAX_ENTRIES`] have been shown.
    pub fn more_entries(&mut self, count: usize) {
        if count > MAX_ENTRIES {
            self.plain(format_args!(
                "\n{}",
                more(&format!("{} more", count - MAX_ENTRIES))
            ));
        }
    }

    /// Adds a table, whose first row is its header. The first `left` columns are aligned left.
    pub fn table(&mut self, rows: &[Vec<String>], left: usize) {
        let width = |column: usize| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .map(|cell| measure_text_width(cell))
                .max()
        };
        let widths: Vec<_> = (0..).map_while(width).collect();
        for (index, row) in rows.iter().enumerate() {
            let cells = row
                .iter()
                .zip(&widths)
                .enumerate()
                .map(|(column, (cell, &width))| {
                    pad_str(
                        cell,
                        width,
                        if column < left {
                            Alignment::Left
                        } else {
                            Alignment::Right
                        },
                        None,
                    )
                });
            let line = cells.collect::<Vec<_>>().join("  ");
            self.plain(if index == 0 {
                style(line.trim_end()).bold()
            } else {
                style(line.trim_end())
            });
        }
    }

    pub fn finish(self) -> String {
        self.text.into_string()
    }
}

fn is_printable(character: char) -> bool {
    let mut buffer = [0; 4];
    let text = &*character.encode_utf8(&mut buffer);
    *Zeroizing::new(printable(text)) == text
}

fn is_bytes(vector: &Vector) -> bool {
    (vector.ring().element_bytes(), vector.ring().degree()) == (1, 8)
}

fn more(what: &str) -> String {
    let text = format!("... and {what}; --format json gives all");
    style(text).dim().to_string()
}

/// The first `count` elements of a vector, as a document writes them but without quotes. Those of a
/// large binary field, which there are lists of bits, are one number in hex.
pub fn elements(vector: &Vector, count: usize, hex: bool) -> Vec<String> {
    let ring = vector.ring();
    if ring.is_field() && ring.wide_prime() == 2 && ring.degree() > u64::BITS as usize {
        let bytes = Zeroizing::new(vector.to_bytes());
        let number = |element: &[u8]| {
            let mut text = WipedText::default();
            text.push("0x");
            for byte in element {
                text.push_formatted(format_args!("{byte:02x}"));
            }
            text.into_string()
        };
        return bytes
            .chunks(ring.element_bytes())
            .take(count)
            .map(number)
            .collect();
    }
    let unquoted = |json: String| {
        let json = Zeroizing::new(json);
        let mut text = WipedText::default();
        json.split('"').for_each(|part| text.push(part));
        text.into_string()
    };
    elements_as_json(vector, count, hex)
        .into_iter()
        .map(unquoted)
        .collect()
}

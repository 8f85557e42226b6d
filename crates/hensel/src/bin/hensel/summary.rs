//! The parts of the readable output that commands share.

use std::fmt::Display;

use console::{Alignment, measure_text_width, pad_str, style};
use hensel_code::{Code, Points, Word};
use hensel_format::Document;
use hensel_format::internal::{elements_as_json, printable};
use hensel_ring::Vector;

const WIDTH: usize = 80;
const LABEL_WIDTH: usize = 10;
/// Lines given to one vector. The JSON output has the rest.
const MAX_LINES: usize = 8;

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
    let points = match code.point_kind() {
        Points::Powers => "",
        Points::Subgroup => ", subgroup points",
        Points::Parties => ", party points",
        _ => ", listed points",
    };
    let multipliers = if code.multipliers().is_some() {
        ", multipliers"
    } else {
        ""
    };
    format!(
        "{}, n = {}, k = {}{fold}{points}{multipliers}",
        code.ring(),
        code.length(),
        code.dimension()
    )
}

/// The user's `id` as text that is safe to show.
pub fn id(document: &Document) -> Option<String> {
    let json = document.get("id")?;
    Some(printable(
        &serde_json::from_str::<String>(json).unwrap_or_else(|_| json.to_owned()),
    ))
}

/// The blocks that a word's erasures touch.
pub fn erased_blocks(code: &Code, word: &Word) -> Vec<usize> {
    let mut blocks: Vec<_> = word
        .erasures()
        .iter()
        .map(|position| position / code.fold())
        .collect();

    blocks.dedup();
    blocks
}

/// Lines of the form `label  value`.
pub struct Summary {
    text: String,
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
            Err(_) => summary.line("ring", document.ring()),
        }
        summary
    }

    pub fn blank(hex: bool) -> Self {
        Self {
            text: String::new(),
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
        self.text += &format!("{label}{:gap$}{value}\n", "");
    }

    /// Adds a line with no label.
    pub fn plain(&mut self, text: impl Display) {
        self.text += &format!("{text}\n");
    }

    /// Wraps `items` after a label, and says how many of `count` did not fit.
    pub fn wrapped(
        &mut self,
        mut label: &str,
        count: usize,
        items: impl IntoIterator<Item = String>,
    ) {
        let mut lines = vec![String::new()];
        let mut shown = 0;
        for item in items {
            let used = lines.last().map_or(0, String::len);
            if used > 0 && LABEL_WIDTH + used + 1 + item.len() > WIDTH {
                if lines
                    .iter()
                    .map(|line| line.len().div_ceil(WIDTH))
                    .sum::<usize>()
                    >= MAX_LINES
                {
                    break;
                }
                lines.push(item);
            } else if let Some(line) = lines.last_mut() {
                line.extend([if used > 0 { " " } else { "" }, &item]);
            }
            shown += 1;
        }
        if shown < count {
            lines.push(
                style(format!(
                    "... and {} more; --format json gives all",
                    count - shown
                ))
                .dim()
                .to_string(),
            );
        }
        for line in lines {
            self.line(
                std::mem::take(&mut label),
                if count == 0 { "none" } else { &line },
            );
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
        let elements = elements(vector, shown, self.hex).into_iter().enumerate();
        self.wrapped(
            label,
            vector.len(),
            elements.map(|(at, text)| {
                if erasures.contains(&at) {
                    "?".into()
                } else {
                    text
                }
            }),
        );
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
        self.text
    }
}

/// The first `count` elements of a vector, as a document writes them but without quotes.
pub fn elements(vector: &Vector, count: usize, hex: bool) -> Vec<String> {
    elements_as_json(vector, count, hex)
        .into_iter()
        .map(|json| json.replace('"', ""))
        .collect()
}

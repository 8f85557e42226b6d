//! The entries of the `list` that shares give, to and from JSON.

use bytes::Bytes;
use hensel_ring::Natural;

use crate::json::print::Printer;
use crate::json::scan::{Value, quote};
use crate::json::values::{self, Item};
use crate::shares::rows::ROW_OVERHEAD;
use crate::value::layout::Layout;
use crate::value::packed::ShareTable;

#[derive(Clone)]
pub(crate) struct Candidate {
    pub secrets: Bytes,
    pub liars: Vec<Natural>,
    pub details: Details,
}

/// The members of an entry that older documents lack.
#[derive(Clone, Default)]
pub(crate) struct Details {
    pub labels: Option<Vec<String>>,
    pub left_out: Option<Vec<String>>,
    pub is_separate: bool,
    pub shares: Option<ShareTable>,
}

impl Candidate {
    pub fn print(&self, printer: &mut Printer, has_hex: bool) {
        printer.vector("{\"secrets\":", &self.secrets, &[]);
        self.details.print(printer, ",");
        printer.text(",\"liars\":");
        printer.array(&self.liars, Printer::party);
        if has_hex {
            printer.text(",\"hex\":\"");
            printer.hex_string(&self.secrets);
            printer.text("\"");
        }
        printer.text("}");
    }

    pub fn read_all(list: Value, layout: &Layout, memory: u64) -> Result<Vec<Self>, String> {
        let mut held = 0;
        values::objects("list", list, "secrets and liars", layout.privacy, |item| {
            let (name, secrets) = item.require("secrets")?;
            held += secrets.items.unwrap_or(0);
            layout.check_memory("list", held, memory)?;
            Ok(Self {
                secrets: values::vector(&name, secrets, layout, memory)?.whole(&name)?,
                liars: item.numbers("liars", values::party)?,
                details: Details::read(&item, layout, memory)?,
            })
        })
    }
}

impl Details {
    pub fn is_empty(&self) -> bool {
        self.labels.is_none()
            && self.left_out.is_none()
            && !self.is_separate
            && self.shares.is_none()
    }

    /// Prints `first` before the first member, and a comma before each other.
    pub fn print(&self, printer: &mut Printer, first: &str) {
        let mut mark = first;
        let mut key = |printer: &mut Printer, key: &str| {
            printer.text(std::mem::replace(&mut mark, ","));
            printer.text(key);
        };
        if let Some(shares) = &self.shares {
            key(printer, "\"shares\":");
            print_shares(printer, shares);
        }
        if self.is_separate {
            key(printer, "\"separately\":true");
        }
        for (name, labels) in [
            ("\"left_out\":", &self.left_out),
            ("\"labels\":", &self.labels),
        ] {
            if let Some(labels) = labels {
                key(printer, name);
                printer.array(labels, |printer, label| printer.text(&quote(label)));
            }
        }
    }

    /// The most bytes that they take when they are printed.
    pub fn bound(&self, layout: &Layout) -> usize {
        let labels = self.labels.iter().chain(&self.left_out).flatten();
        let shares = self.shares.iter().map(|table| {
            Printer::bound(layout, table.values.len()) + table.parties.len() * ROW_OVERHEAD
        });
        labels
            .map(|label| quote(label).len() + 1)
            .chain(shares)
            .sum::<usize>()
            + ROW_OVERHEAD
    }

    pub fn read(item: &Item, layout: &Layout, memory: u64) -> Result<Self, String> {
        let labels = |key| {
            let read = |(name, value): (String, Value)| {
                serde_json::from_str(value.json)
                    .map_err(|_| format!("{name} must be a list of strings"))
            };
            item.get(key)?.map(read).transpose()
        };
        let shares = item.get("shares")?;
        Ok(Self {
            labels: labels("labels")?,
            left_out: labels("left_out")?,
            is_separate: item
                .get("separately")?
                .is_some_and(|(_, value)| value.json == "true"),
            shares: (shares.map(|(_, value)| values::shares(value, layout, memory))).transpose()?,
        })
    }
}

pub(super) fn print_shares(printer: &mut Printer, shares: &ShareTable) {
    printer.array(shares.iter(), |printer, (x, values)| {
        printer.text("{\"x\":");
        printer.party(&x);
        printer.vector(",\"y\":", values, &[]);
        printer.text("}");
    });
}

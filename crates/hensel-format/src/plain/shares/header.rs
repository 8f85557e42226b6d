//! What the header of a table of shares says about its columns.

use super::written::{Values, Written, is_value, party};
use crate::notes::Notes;
use crate::plain::cells::{Cells, Grouping, separator, unquoted};
use crate::plain::columns::{column_number, named_positions};
use crate::value::layout::Layout;

/// What a header may call the column of x, alone or before one of [`NUMBERS`].
const PARTIES: [&str; 9] = [
    "x",
    "i",
    "party",
    "point",
    "holder",
    "player",
    "participant",
    "node",
    "server",
];
/// The words that make any name that of a column of x, as in `share_id`.
const NUMBERS: [&str; 5] = ["id", "index", "idx", "no", "number"];
/// An x of so many digits is as likely as a value.
const SHORT: usize = 3;

/// The columns that hold a share, where those are not simply all of them in order.
pub(super) struct Header {
    /// The position of x, and then those of the values.
    order: Vec<usize>,
    width: usize,
    separator: u8,
}

impl Header {
    /// The header among `titles`, if it asks for other columns of `rows` or another order.
    pub fn find(titles: &[&str], rows: &[&str], notes: &mut Notes) -> Result<Option<Self>, String> {
        let Some(first) = rows.first() else {
            return Ok(None);
        };
        let split = |text, mark| {
            Cells::new(text, mark, Grouping::Brackets)
                .map(unquoted)
                .collect::<Vec<_>>()
        };
        let fitting = titles.iter().filter_map(|title| {
            let mark = separator(title, Grouping::Brackets);
            let names = split(title, mark);
            let cells = split(first, mark);
            let filled = cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0) + 1;
            let is_as_wide = filled == names.len() || (mark != b' ' && filled < names.len());
            (is_as_wide && cells.len() > 1).then_some((mark, names))
        });
        // Rows of groups or of units may stand above and below the names.
        let best = fitting
            .max_by_key(|(_, names)| names.iter().any(|name| names_x(name) || *name == "c0"));
        let Some((separator, names)) = best else {
            return Ok(None);
        };
        let columns = Column::survey(&names, rows, separator);
        let order = order(&names, &columns, notes)?;
        let used = columns
            .iter()
            .rposition(|column| column.longest > 0)
            .map_or(0, |last| last + 1);
        Ok((!order.iter().copied().eq(0..used)).then_some(Self {
            order,
            width: names.len(),
            separator,
        }))
    }

    /// The share in a row, unless that has more cells than the header.
    pub fn pick<'a>(&self, text: &'a str, layout: &Layout) -> Option<Written<'a>> {
        let cells: Vec<_> = Cells::new(text, self.separator, Grouping::Brackets).collect();
        let is_within = cells
            .iter()
            .skip(self.width)
            .all(|cell| unquoted(cell).is_empty());
        let mut picked = self
            .order
            .iter()
            .map(|&at| cells.get(at).copied().unwrap_or_default());
        let x = match self.order.len() {
            1 => None,
            _ => party(picked.next()?, layout),
        };
        is_within.then(|| Written {
            text,
            x,
            values: Values::Picked(picked.collect()),
            is_printed: false,
        })
    }
}

/// What the rows have in one column.
#[derive(Clone, Copy, Default)]
struct Column {
    has_value: bool,
    longest: usize,
}

impl Column {
    fn survey(names: &[&str], rows: &[&str], separator: u8) -> Vec<Self> {
        let mut columns = vec![Self::default(); names.len()];
        for row in rows {
            for (column, cell) in
                columns
                    .iter_mut()
                    .zip(Cells::new(row, separator, Grouping::Brackets))
            {
                column.has_value = column.has_value || is_value(cell);
                column.longest = column.longest.max(unquoted(cell).len());
            }
        }
        columns
    }
}

fn names_x(name: &str) -> bool {
    let is_among =
        |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    let name = name.trim_end_matches(['#', '.', ' ']);
    is_among(name, &PARTIES)
        || name
            .rsplit([' ', '_', '-'])
            .take(1)
            .any(|last| is_among(last, &NUMBERS))
}

/// The positions of x and then of the values.
fn order(names: &[&str], columns: &[Column], notes: &mut Notes) -> Result<Vec<usize>, String> {
    let filled = || (0..names.len()).filter(|&at| columns[at].has_value);
    let named = named_positions(names).transpose()?;
    let others = || filled().filter(|&at| named.is_none() || column_number(names[at]).is_none());
    let Some(first) = others().next() else {
        return Ok(filled().collect());
    };
    // In `who,x,y` the first column may be x all the same, and `x` the name of a secret.
    let is_x = |&at: &usize| {
        names_x(names[at]) && columns[at].longest <= columns[first].longest.max(SHORT)
    };
    let x = others().find(is_x).unwrap_or(first);
    if let Some(named) = named {
        return Ok([x].into_iter().chain(named).collect());
    }
    // A column with no name before x holds the labels of pandas or R.
    let mut values: Vec<_> = filled()
        .filter(|&at| at > x || (at < x && !names[at].is_empty()))
        .collect();
    let skipped = (0..names.len()).filter(|&at| !columns[at].has_value && !names[at].is_empty());
    for at in skipped.take(1) {
        notes.push(format!(
            "column {} holds no numbers, so it was skipped, like any other such",
            at + 1
        ));
    }
    if values.first().is_some_and(|&at| at < x) && !sort_by_name(&mut values, names) {
        notes.push("x is not the first column; the values were taken from left to right".into());
    }
    Ok([x].into_iter().chain(values).collect())
}

/// Sorts columns whose names are in a sequence, such as `a`, `b` or `y1`, `y2`. Says whether they are.
fn sort_by_name(positions: &mut [usize], names: &[&str]) -> bool {
    let key = |at: &usize| {
        let stem = names[*at].trim_end_matches(|c: char| c.is_ascii_digit());
        (
            stem.to_ascii_lowercase(),
            names[*at][stem.len()..].parse::<u64>().ok(),
        )
    };
    let stem = key(&positions[0]).0;
    let is_sequence = positions.iter().all(|at| key(at).0.len() == 1)
        || positions.iter().all(|at| key(at).0 == stem);
    if is_sequence {
        positions.sort_by_cached_key(key);
    }
    is_sequence
}

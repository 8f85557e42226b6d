//! What the header of a table of shares says about its columns.

use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::layout::Layout;

use super::written::{Written, as_label, is_value, party};
use crate::csv::{self, Table};
use crate::numbers::is_missing;
use crate::titles::{column_number, comment_note};
use crate::tokens::{CELL, Split, Tokens, is_among, unquoted, without_comment};

/// What a header may call the column of x, from the surest name to the least sure. A name counts by
/// its last word, as `share_id` does.
const X_NAMES: [&[&str]; 3] = [
    &["x"],
    &[
        "party",
        "point",
        "holder",
        "player",
        "participant",
        "node",
        "server",
    ],
    &["i", "index", "idx", "id", "no", "nr", "number"],
];
/// Names of columns that may hold numbers, but neither x nor a value.
const OTHER_NAMES: [&str; 18] = [
    "",
    "row",
    "line",
    "seq",
    "date",
    "time",
    "timestamp",
    "year",
    "phone",
    "version",
    "k",
    "n",
    "threshold",
    "note",
    "notes",
    "comment",
    "comments",
    "remarks",
];
/// Names of columns of text that say whose share it is.
const LABEL_NAMES: [&str; 7] = [
    "name",
    "label",
    "holder",
    "owner",
    "who",
    "party",
    "custodian",
];

/// The row of [`X_NAMES`] that has `name`.
fn x_rank(name: &str) -> Option<usize> {
    let name = name.trim_end_matches(['#', '.', ' ']);
    let last = name.rsplit([' ', '_', '-']).next().unwrap_or(name);
    let rank = X_NAMES.iter().position(|names| is_among(last, names))?;
    // `party_id` is as sure as `party`, and surer than `id`.
    Some(if last == name { rank } else { rank.min(1) })
}

/// The position of the surest name for x.
pub(super) fn x_column(names: &[&str]) -> Option<usize> {
    let ranked = (0..names.len()).filter_map(|at| Some((x_rank(names[at])?, at)));
    ranked.min().map(|(_, at)| at)
}

/// The names of a table's columns.
pub(super) struct Header<'a> {
    pub line: u64,
    split: Split,
    names: Vec<&'a str>,
}

/// What the rows have in one column.
#[derive(Clone, Copy, Default)]
struct Column {
    /// The number of cells that are values, and of those that are text or empty.
    values: usize,
    others: usize,
    /// The length of the longest cell.
    longest: usize,
}

impl<'a> Header<'a> {
    /// The title that names the columns of `rows`, if there is one.
    pub fn find(
        titles: &[(u64, &'a str)],
        rows: &[(u64, &str)],
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let first = rows.first()?.1;
        let fitting = |&(line, title): &(u64, &'a str)| {
            let (split, mut names) = csv::names(title);
            let x = x_column(&names);
            let is_comment = without_comment(title).is_empty();
            if is_comment && x.is_none_or(|at| x_rank(names[at]) != Some(0)) {
                return None;
            }
            let width = |row| Tokens::new(row, split).filled_width();
            // pandas and R give the column of row labels no name. One indents, the other quotes.
            let is_set_off =
                title.starts_with(' ') || (first.starts_with('"') && !first.ends_with('"'));
            if x.is_some() && is_set_off && width(first) == names.len() + 1 {
                names.insert(0, "");
            }
            // With a separator, a row may lack its last cells. And a header that puts x in a later
            // column is never ignored.
            let fits = |width: usize| {
                let is_loose = split != Split::Spaces && (width < names.len() || x > Some(0));
                width > 1 && (width == names.len() || is_loose)
            };
            let first_rows = rows.iter().take(3);
            let mut texts = first_rows.flat_map(|&(_, row)| [row, without_comment(row)]);
            if texts.any(|row| fits(width(row))) {
                return Some(Self { line, split, names });
            } else if x.is_some() && names.len() > 1 && width(first) == names.len() + 1 {
                notes.push(format!(
                    "the rows have one cell more than line {line} has names; the first was read as x"
                ));
            }
            None
        };
        // Rows of groups or of units may stand above and below the names.
        let has_known_name =
            |header: &Self| x_column(&header.names).is_some() || header.names.contains(&"c0");
        titles.iter().filter_map(fitting).max_by_key(has_known_name)
    }

    /// Whether every name starts as a name does, so that the line is no share with a typo.
    pub fn has_only_names(&self) -> bool {
        let is_value = |name: &&str| name.len() > 8 && is_value(name);
        !self
            .names
            .iter()
            .any(|name| name.starts_with(|c: char| c.is_ascii_digit()) || is_value(name))
    }

    /// The shares in `lines`, which borrow from `copy`. Gives `None` if the header changes nothing.
    pub fn pick<'c>(
        &self,
        lines: &[(u64, &str)],
        layout: &Layout,
        is_x_optional: bool,
        copy: &'c mut Buffer,
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<Written<'c>>>, Problem> {
        let width = self.names.len();
        let rows = self.split_rows(lines, layout, notes)?;
        let mut columns = vec![Column::default(); width];
        for (_, row) in &rows {
            let cells = Tokens::one(row.text()).chain(std::iter::repeat(""));
            for (column, cell) in columns.iter_mut().zip(cells) {
                let (is_value, is_missing) = (is_value(cell), is_missing(unquoted(cell)));
                column.values += usize::from(is_value && !is_missing);
                column.others += usize::from(!is_value);
                column.longest = column.longest.max(unquoted(cell).len());
            }
        }
        let order = self.order(&columns, notes);
        let order = order.map_err(|cause| Problem::on_line(self.line, cause))?;
        let is_all = order.len() < 2 || order.iter().copied().eq(0..width);
        if order.is_empty() || (is_all && !is_x_optional) {
            return Ok(None);
        }
        let is_label = |at: &usize| is_among(self.names[*at], &LABEL_NAMES) && !order.contains(at);
        let label = (0..width).find(is_label).unwrap_or(usize::MAX);
        let mut found = Vec::new();
        for (line, row) in &rows {
            let cells = csv::cells(row.text(), &order);
            let start = copy.len();
            for &at in [label].iter().chain(&order) {
                copy.extend(&[CELL]);
                copy.extend(cells.get(at).unwrap_or(&"").as_bytes());
            }
            let is_total = |cell: &&str| {
                is_among(
                    unquoted(cell).trim_end_matches(':'),
                    &["total", "totals", "sum"],
                )
            };
            let fault = match cells.len() > width {
                true => Some(" has more cells than the header"),
                false => cells
                    .iter()
                    .any(is_total)
                    .then_some(" is a row of totals; remove it"),
            };
            found.extend((!cells.is_empty()).then_some((*line, start..copy.len(), fault)));
        }
        let text = copy.text();
        let share = |(line, range, fault)| {
            let mut values = Tokens::one(&text[range]);
            let label = values.next().and_then(as_label);
            let x = (order.len() > 1).then(|| party(values.next()?, layout));
            let lost_x = (x == Some(None)).then_some(" has no party's number in the column of x");
            Written {
                label,
                x: x.flatten(),
                is_x_named: x_rank(self.names[order[0]]) == Some(0),
                fault: Option::or(fault, lost_x),
                ..Written::new(line, values)
            }
        };
        Ok(Some(found.into_iter().map(share).collect()))
    }

    /// The rows that are not empty, each with its first line.
    fn split_rows(
        &self,
        lines: &[(u64, &str)],
        layout: &Layout,
        notes: &mut Vec<String>,
    ) -> Result<Vec<(u64, Buffer)>, Problem> {
        let mut table = Table::new(self.split, self.names.len(), layout.privacy);
        let (mut rows, mut lines) = (Vec::new(), lines.iter());
        while let Some(&(number, line)) = lines.next() {
            let row = table.row(line, |text| {
                let Some(&(next, line)) = lines.next() else {
                    return false;
                };
                // A stray quote would take the next shares for text.
                if Tokens::new(line, self.split)
                    .filter(|cell| is_value(cell))
                    .count()
                    > 1
                {
                    notes.push(format!("line {next} was read as the rest of a quoted cell"));
                }
                text.extend(line.as_bytes());
                true
            });
            let row = row.map_err(|cause| Problem::on_line(number, cause))?;
            match Tokens::one(row.text()).filled_width() {
                0 => notes.extend(comment_note(number, line)),
                _ => rows.push((number, row)),
            }
        }
        Ok(rows)
    }

    /// The position of x, and then those of the values.
    fn order(&self, columns: &[Column], notes: &mut Vec<String>) -> Result<Vec<usize>, String> {
        let names = &self.names;
        let has_values = |&at: &usize| columns[at].values >= columns[at].others.max(1);
        let filled: Vec<_> = (0..names.len()).filter(has_values).collect();
        let named = csv::coefficient_columns(names).transpose()?;
        let is_free = |&at: &usize| named.is_none() || column_number(names[at]).is_none();
        let free: Vec<_> = filled.iter().copied().filter(is_free).collect();
        let Some(&first) = free.first() else {
            return Ok(filled);
        };
        let named_x = x_column(names).filter(|&at| x_rank(names[at]) == Some(0));
        if let Some(at) = named_x.filter(|at| !free.contains(at) && filled.len() > 1) {
            return Err(format!(
                "column {} is named x, but most of its cells are no numbers",
                at + 1
            ));
        }
        // In `party,x,y` with long numbers under both x and y, those are the names of two secrets.
        let longest = filled
            .iter()
            .map(|&at| columns[at].longest)
            .max()
            .unwrap_or(0);
        let is_other = |at: usize| is_among(names[at].trim_end_matches('#'), &OTHER_NAMES);
        let counts_rows = x_rank(names[first]) == Some(2) || is_other(first);
        let is_like_value = |at: usize| {
            let length = columns[at].longest;
            length > columns[first].longest.max(3) && length + 2 > longest
        };
        let ranked = free.iter().filter_map(|&at| Some((x_rank(names[at])?, at)));
        let can_be_x =
            |&(rank, at): &(usize, usize)| !is_like_value(at) || (rank == 0 && counts_rows);
        let x = ranked
            .clone()
            .filter(can_be_x)
            .min()
            .map_or(first, |(_, at)| at);
        let is_extra = |at: usize| {
            // After x, single letters name values, even `i` and `k`.
            let is_value_name = at > x && names[at].len() <= 1;
            !is_value_name && (is_other(at) || (x_rank(names[at]).is_some() && !is_like_value(at)))
        };
        let mut values = named.unwrap_or_else(|| {
            let mut values: Vec<_> = filled.iter().copied().filter(|&at| at != x).collect();
            if !values.iter().all(|&at| is_extra(at)) {
                values.retain(|&at| !is_extra(at));
            }
            values
        });
        let is_sequence = is_sequence(&values, names);
        if is_sequence && values.first().is_some_and(|&at| at < x) {
            values.sort_by_cached_key(|&at| name_parts(names[at]));
        }
        let needs_no_note =
            |at: &usize| *at == x || names[*at].is_empty() || columns[*at].longest == 0;
        let others = (0..names.len()).filter(|at| !needs_no_note(at)).count();
        let has_skipped = others > values.iter().filter(|at| !needs_no_note(at)).count();
        let is_sure = is_sequence && ranked.min().is_none_or(|(_, at)| at == x);
        if !is_sure || has_skipped {
            let listed: Vec<_> = values
                .iter()
                .take(8)
                .map(|at| (at + 1).to_string())
                .collect();
            let more = if values.len() > 8 { ", ..." } else { "" };
            notes.push(match values.len() {
                0 => format!("only column {} was read", x + 1),
                _ => format!(
                    "column {} was read as x, and only these as values: {}{more}",
                    x + 1,
                    listed.join(", ")
                ),
            });
        }
        Ok([x].into_iter().chain(values).collect())
    }
}

/// A name without the number at its end, and that number.
fn name_parts(name: &str) -> (String, Option<u64>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.to_ascii_lowercase(), name[stem.len()..].parse().ok())
}

/// Whether the names of these columns have an order, as `a`, `b` or `y1`, `y2` do.
fn is_sequence(positions: &[usize], names: &[&str]) -> bool {
    let stems: Vec<_> = positions
        .iter()
        .map(|&at| name_parts(names[at]).0)
        .collect();
    stems.iter().all(|stem| stem.len() == 1) || stems.iter().all(|stem| *stem == stems[0])
}

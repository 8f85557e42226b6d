//! The results of an experiment as JSON, as a table and as CSV.

use hensel::code::Valuation;
use hensel::format::Document;
use hensel::simulate::Tally;
use hensel::{Code, Reach};
use serde_json::{Value, json};

use super::setup::Setup;
use crate::summary::{self, Summary, counted};

/// The trials at one error count and one number of words.
pub struct Row {
    pub errors: usize,
    pub words: usize,
    pub tally: Tally,
}

impl Row {
    /// `total` over the number of trials, or 0 if there were none.
    pub fn mean(&self, total: u64) -> f64 {
        total as f64 / self.tally.trials().max(1) as f64
    }

    /// None if the shard has no trial here.
    fn recovery_rate(&self) -> Option<f64> {
        (self.tally.trials() > 0).then(|| self.mean(self.tally.recovered()))
    }

    /// Entries in all the lists together.
    pub fn listed(&self) -> u64 {
        let sizes = self.tally.list_sizes().iter();
        sizes.map(|(&size, trials)| size as u64 * trials).sum()
    }

    fn largest_list(&self) -> usize {
        self.tally.list_sizes().keys().max().copied().unwrap_or(0)
    }

    fn json(&self, is_joint: bool) -> Value {
        let tally = &self.tally;
        let mut row = json!({
            "errors": self.errors,
            "trials": tally.trials(),
            "recovered": tally.recovered(),
            "alone": tally.alone(),
            "recovery_rate": self.recovery_rate(),
            "list_sizes": tally.list_sizes(),
            "seconds": tally.seconds(),
        });
        if is_joint {
            row["words"] = self.words.into();
        }
        if is_joint || tally.refused() > 0 {
            row["refused"] = tally.refused().into();
        }
        row
    }
}

/// Of the table: its heading, whether it is shown, and its cell for a row.
type Column<'a> = (&'a str, bool, &'a dyn Fn(&Row) -> String);

pub fn csv_header(setup: &Setup) -> String {
    let joint = if setup.is_joint() {
        "words,refused,"
    } else {
        ""
    };
    format!(
        "id,ring,n,k,fold,radius,erasures,valuation,planted,seed,{joint}errors,trials,recovered,alone,\
         recovery_rate,listed,largest_list,seconds\n"
    )
}

pub struct Report<'a> {
    pub document: &'a Document,
    pub code: &'a Code,
    pub setup: &'a Setup,
    pub seed: u64,
    /// None for the nearest entries.
    pub radius: Option<usize>,
    pub reach: Reach,
    /// By errors, and then by words.
    pub rows: Vec<Row>,
}

impl Report<'_> {
    fn radius_name(&self) -> String {
        (self.radius).map_or("nearest".into(), |radius| radius.to_string())
    }

    /// The rows of each error count.
    pub fn by_errors(&self) -> impl Iterator<Item = &[Row]> {
        self.rows.chunk_by(|a, b| a.errors == b.errors)
    }

    /// What is needed to run the experiment again.
    pub fn settings(&self) -> Value {
        let setup = self.setup;
        let mut settings = json!({
            "radius": self.radius.map_or(json!("nearest"), Value::from),
            "erasures": setup.erasures,
            "valuation": setup.valuation_name(),
            "planted": setup.planted,
            "seed": self.seed,
            "trials": setup.trials,
            "shard": setup.shard_name(),
        });
        if let Some(rows) = self.by_errors().next().filter(|_| setup.is_joint()) {
            settings["joint"] = rows.iter().map(|row| row.words).collect();
        }
        settings
    }

    /// A row for each error count. A joint one is that of the most words, and holds them all.
    pub fn json(&self) -> Value {
        let is_joint = self.setup.is_joint();
        let outer = |rows: &[Row]| {
            let mut outer = rows[rows.len() - 1].json(is_joint);
            if is_joint {
                outer["by_words"] = rows.iter().map(|row| row.json(true)).collect();
            }
            outer
        };
        self.by_errors().map(outer).collect()
    }

    pub fn conditions(&self) -> String {
        let setup = self.setup;
        let mut parts = vec![format!("radius {}", self.radius_name())];
        parts.push(match setup.valuation {
            Valuation::Exactly(power) => format!("errors of valuation {power}"),
            _ => format!("{} errors", setup.valuation_name()),
        });
        parts.extend(
            (setup.planted > 1).then(|| format!("up to {} planted codewords", setup.planted)),
        );
        parts.extend((setup.erasures > 0).then(|| counted(setup.erasures, "erasure")));
        let trials = counted(setup.trials as usize, "trial");
        parts.push(format!("{trials} a count, seed {}", self.seed));
        parts.extend(setup.shard_name().map(|shard| format!("shard {shard}")));
        parts.join(", ")
    }

    /// The radii that there are to compare with.
    pub fn radii(&self) -> Vec<(&'static str, usize)> {
        let reach = &self.reach;
        let mut radii = vec![("unique", reach.unique()), ("Johnson", reach.johnson())];
        radii.extend((self.code.fold() > 1).then(|| ("folded", reach.max())));
        radii.push(("capacity", reach.capacity()));
        radii
    }

    pub fn text(&self) -> String {
        let mut summary = Summary::of(self.document, false);
        summary.line("trials", self.conditions());
        let radii = self.radii().into_iter();
        let radii = Vec::from_iter(radii.map(|(name, radius)| format!("{name} {radius}")));
        summary.line("radii", radii.join(", "));
        summary.plain("");
        let percent = |row: &Row, count: u64| format!("{:.1}%", 100.0 * row.mean(count));
        let has_refusals = self.rows.iter().any(|row| row.tally.refused() > 0);
        let columns: [Column<'_>; _] = [
            ("errors", true, &|row| row.errors.to_string()),
            ("words", self.setup.is_joint(), &|row| row.words.to_string()),
            ("trials", true, &|row| row.tally.trials().to_string()),
            ("recovered", true, &|row| {
                percent(row, row.tally.recovered())
            }),
            ("alone", true, &|row| percent(row, row.tally.alone())),
            ("refused", has_refusals, &|row| {
                percent(row, row.tally.refused())
            }),
            ("mean list", true, &|row| {
                format!("{:.2}", row.mean(row.listed()))
            }),
            ("largest", true, &|row| row.largest_list().to_string()),
            ("median ms", true, &|row| {
                format!("{:.3}", 1e3 * row.tally.median_seconds())
            }),
        ];
        let shown = || columns.iter().filter(|(_, is_shown, _)| *is_shown);
        let mut table = vec![Vec::from_iter(shown().map(|(name, ..)| name.to_string()))];
        for row in self.rows.iter().filter(|row| row.tally.trials() > 0) {
            table.push(shown().map(|(.., cell)| cell(row)).collect());
        }
        summary.table(&table, 0);
        summary.finish()
    }

    pub fn csv(&self) -> String {
        let Self { code, setup, .. } = self;
        let id = summary::id(self.document).map_or(String::new(), |id| csv_text(&id));
        let start = format!(
            "{id},{},{},{},{},{},{},{},{},{}",
            csv_text(&code.ring().to_string()),
            code.length(),
            code.dimension(),
            code.fold(),
            self.radius_name(),
            setup.erasures,
            setup.valuation_name(),
            setup.planted,
            self.seed
        );
        let line = |row: &Row| {
            let tally = &row.tally;
            let joint = match setup.is_joint() {
                true => format!("{},{},", row.words, tally.refused()),
                false => String::new(),
            };
            format!(
                "{start},{joint}{},{},{},{},{},{},{},{:.6}\n",
                row.errors,
                tally.trials(),
                tally.recovered(),
                tally.alone(),
                (row.recovery_rate()).map_or(String::new(), |rate| rate.to_string()),
                row.listed(),
                row.largest_list(),
                tally.seconds()
            )
        };
        self.rows.iter().map(line).collect()
    }
}

/// A quoted cell that no spreadsheet takes for a formula.
pub fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

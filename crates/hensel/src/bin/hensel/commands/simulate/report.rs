//! The results of an experiment as a table, as CSV and as a figure.

use hensel_code::{Code, Reach, Valuation};
use hensel_format::Document;
use serde_json::{Value, json};

use super::Arguments;
use super::trials::Row;
use crate::plot::{self, Figure, Line, Mark, Panel};
use crate::summary::{self, Summary, code_name, counted, unit};

pub const CSV_HEADER: &str = "id,ring,n,k,fold,radius,erasures,valuation,planted,seed,errors,trials,recovered,alone,\
    recovery_rate,listed,largest_list,seconds\n";

pub struct Report<'a> {
    pub document: &'a Document,
    pub code: &'a Code,
    pub arguments: &'a Arguments,
    pub seed: u64,
    pub radius: usize,
    pub reach: Reach,
    pub rows: Vec<Row>,
}

impl Report<'_> {
    fn valuation(&self) -> String {
        match self.arguments.valuation {
            Valuation::Exactly(power) => power.to_string(),
            Valuation::Layered => "layered".into(),
            _ => "uniform".into(),
        }
    }

    /// What is needed to run the experiment again.
    pub fn settings(&self) -> Value {
        let arguments = self.arguments;
        json!({
            "radius": self.radius,
            "erasures": arguments.erasures,
            "valuation": self.valuation(),
            "planted": arguments.planted,
            "seed": self.seed,
            "trials": arguments.trials,
            "shard": arguments.shard.map(|shard| format!("{}/{}", shard.index, shard.count)),
        })
    }

    fn conditions(&self) -> String {
        let arguments = self.arguments;
        let mut parts = vec![format!("radius {}", self.radius)];
        parts.push(match arguments.valuation {
            Valuation::Exactly(power) => format!("errors of valuation {power}"),
            _ => format!("{} errors", self.valuation()),
        });
        parts.extend(
            (arguments.planted > 1)
                .then(|| format!("up to {} planted codewords", arguments.planted)),
        );
        parts.extend((arguments.erasures > 0).then(|| counted(arguments.erasures, "erasure")));
        parts.push(format!(
            "{} a count, seed {}",
            counted(arguments.trials as usize, "trial"),
            self.seed
        ));
        parts.extend(
            arguments
                .shard
                .map(|shard| format!("shard {}/{}", shard.index, shard.count)),
        );
        parts.join(", ")
    }

    fn marks(&self) -> Vec<Mark> {
        let mark = |name, radius: usize, colour| Mark {
            x: radius as f64,
            label: format!("{name} {radius}"),
            colour,
        };
        let mut marks = vec![
            mark("unique", self.reach.unique(), plot::UNIQUE),
            mark("Johnson", self.reach.johnson(), plot::JOHNSON),
        ];
        marks
            .extend((self.code.fold() > 1).then(|| mark("folded", self.reach.max(), plot::FOLDED)));
        marks.push(mark("capacity", self.reach.capacity(), plot::CAPACITY));
        marks
    }

    pub fn text(&self) -> String {
        let mut summary = Summary::of(self.document, false);
        summary.line("trials", self.conditions());
        summary.line(
            "radii",
            self.marks()
                .into_iter()
                .map(|mark| mark.label)
                .collect::<Vec<_>>()
                .join(", "),
        );
        summary.plain("");
        let header = [
            "errors",
            "trials",
            "recovered",
            "alone",
            "mean list",
            "largest",
            "median ms",
        ];
        let rows = self.rows.iter().filter(|row| row.trials > 0).map(|row| {
            vec![
                row.errors.to_string(),
                row.trials.to_string(),
                format!("{:.1}%", 100.0 * row.mean(row.recovered as f64)),
                format!("{:.1}%", 100.0 * row.mean(row.alone as f64)),
                format!("{:.2}", row.mean(row.listed() as f64)),
                row.largest_list().to_string(),
                format!("{:.3}", 1e3 * row.median_seconds()),
            ]
        });
        summary.table(
            &[header.map(String::from).to_vec()]
                .into_iter()
                .chain(rows)
                .collect::<Vec<_>>(),
            0,
        );
        summary.finish()
    }

    pub fn csv(&self) -> String {
        let (code, arguments) = (self.code, self.arguments);
        let id = summary::id(self.document).map_or(String::new(), |id| csv_text(&id));
        let start = format!(
            "{id},{},{},{},{},{},{},{},{},{}",
            csv_text(&code.ring().to_string()),
            code.length(),
            code.dimension(),
            code.fold(),
            self.radius,
            arguments.erasures,
            self.valuation(),
            arguments.planted,
            self.seed
        );
        let line = |row: &Row| {
            let Row {
                errors,
                trials,
                recovered,
                alone,
                seconds,
                ..
            } = row;
            let rate = row
                .recovery_rate
                .map_or(String::new(), |rate| rate.to_string());
            format!(
                "{start},{errors},{trials},{recovered},{alone},{rate},{},{},{seconds:.6}\n",
                row.listed(),
                row.largest_list()
            )
        };
        self.rows.iter().map(line).collect()
    }

    pub fn figure(&self) -> Figure {
        let rows = || self.rows.iter().filter(|row| row.trials > 0);
        let line = |name: &str, colour, value: &dyn Fn(&Row) -> f64| Line {
            name: name.into(),
            colour,
            points: rows().map(|row| (row.errors as f64, value(row))).collect(),
        };
        let panel = |y_label, height, least: f64, lines: Vec<Line>| {
            let highest = lines
                .iter()
                .flat_map(|line| &line.points)
                .map(|point| point.1)
                .fold(least, f64::max);
            Panel {
                y_label,
                height,
                y_max: 1.08 * highest,

                lines,
            }
        };
        let recovery = vec![
            line("the list holds nothing else", plot::SECONDARY, &|row| {
                100.0 * row.mean(row.alone as f64)
            }),
            line("the list holds the message", plot::MEASURED, &|row| {
                100.0 * row.mean(row.recovered as f64)
            }),
        ];
        let marks = self.marks();
        let xs = || {
            rows()
                .map(|row| row.errors as f64)
                .chain(marks.iter().map(|mark| mark.x))
        };
        let (low, high) = (xs().fold(f64::MAX, f64::min), xs().fold(0.0, f64::max));
        let margin = ((high - low) / 40.0).max(0.5);
        let id = summary::id(self.document).map_or(String::new(), |id| format!("{id}: "));
        Figure {
            title: id + &code_name(self.code),
            subtitle: self.conditions(),
            x_label: format!("{}s in error", unit(self.code)),
            x_range: (low - margin).max(0.0)..high + margin,
            is_discrete: true,
            panels: vec![
                panel("% of trials", 210, 100.0, recovery),
                panel(
                    "mean list size",
                    140,
                    1.0,
                    vec![line("", plot::MEASURED, &|row| {
                        row.mean(row.listed() as f64)
                    })],
                ),
                panel(
                    "median ms",
                    140,
                    1e-4,
                    vec![line("", plot::MEASURED, &|row| 1e3 * row.median_seconds())],
                ),
            ],
            marks,
        }
    }
}

/// A quoted cell that no spreadsheet takes for a formula.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

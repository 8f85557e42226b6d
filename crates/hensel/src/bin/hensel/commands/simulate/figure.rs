//! The results of an experiment as a figure.

use super::report::{Report, Row};
use crate::plot::{self, Axis, Figure, Line, Mark, Panel};
use crate::summary::{self, code_name, counted, unit};

const RATE_HEIGHT: u32 = 210;
const OTHER_HEIGHT: u32 = 140;
/// The least top of the axis of milliseconds.
const LEAST_MILLISECONDS: f64 = 1e-4;
/// A panel's axis ends this far above its highest point.
const HEADROOM: f64 = 1.08;

pub fn draw(report: &Report<'_>) -> Figure {
    let id = summary::id(report.document).map_or(String::new(), |id| format!("{id}: "));
    let title = id + &code_name(report.code);
    match report.setup.is_joint() {
        true => against_words(report, title),
        false => against_errors(report, title),
    }
}

fn recovered(row: &Row) -> f64 {
    100.0 * row.mean(row.tally.recovered())
}

fn milliseconds(row: &Row) -> f64 {
    1e3 * row.tally.median_seconds()
}

fn panel(y_label: &'static str, height: u32, least: f64, lines: Vec<Line>) -> Panel {
    let points = lines.iter().flat_map(|line| &line.points);
    let highest = points.map(|point| point.1).fold(least, f64::max);
    Panel {
        y_label,
        height,
        y_max: HEADROOM * highest,
        is_logarithmic: false,
        lines,
    }
}

fn against_errors(report: &Report<'_>, title: String) -> Figure {
    let rows = || report.rows.iter().filter(|row| row.tally.trials() > 0);
    let line = |name: &str, colour, value: fn(&Row) -> f64| Line {
        name: name.into(),
        colour,
        points: rows().map(|row| (row.errors as f64, value(row))).collect(),
    };
    let mark = |(name, radius): (&str, usize)| Mark {
        x: radius as f64,
        label: format!("{name} {radius}"),
        colour: match name {
            "unique" => plot::UNIQUE,
            "Johnson" => plot::JOHNSON,
            "folded" => plot::FOLDED,
            _ => plot::CAPACITY,
        },
    };
    let marks = Vec::from_iter(report.radii().into_iter().map(mark));
    let xs = || (rows().map(|row| row.errors as f64)).chain(marks.iter().map(|mark| mark.x));
    let low = xs().fold(f64::MAX, f64::min);
    let high = xs().fold(0.0, f64::max);
    let margin = ((high - low) / 40.0).max(0.5);
    let rates = vec![
        line("the list holds nothing else", plot::SECONDARY, |row| {
            100.0 * row.mean(row.tally.alone())
        }),
        line("the list holds the message", plot::MEASURED, recovered),
    ];
    let sizes = line("", plot::MEASURED, |row| row.mean(row.listed()));
    let times = line("", plot::MEASURED, milliseconds);
    Figure {
        title,
        subtitle: report.conditions(),
        x_label: format!("{}s in error", unit(report.code)),
        x_range: (low - margin).max(0.0)..high + margin,
        axis: Axis::Counts,
        panels: vec![
            panel("% of trials", RATE_HEIGHT, 100.0, rates),
            panel("mean list size", OTHER_HEIGHT, 1.0, vec![sizes]),
            panel("median ms", OTHER_HEIGHT, LEAST_MILLISECONDS, vec![times]),
        ],
        marks,
    }
}

/// A line for each error count, or for as many of them, evenly spread, as there are colours.
fn against_words(report: &Report<'_>, title: String) -> Figure {
    /// Lines that coincide are drawn this far apart, in steps of the axis, so that all can be seen.
    const NUDGE: f64 = 0.035;
    let all = Vec::from_iter(report.by_errors());
    let count = all.len().min(plot::SERIES.len());
    let lines = |is_named: bool, value: fn(&Row) -> f64| {
        Vec::from_iter((0..count).map(|index| {
            let rows = all[index * (all.len() - 1) / (count - 1).max(1)];
            let nudge = NUDGE * (index as f64 - (count - 1) as f64 / 2.0);
            let tried = (0..).zip(rows).filter(|(_, row)| row.tally.trials() > 0);
            Line {
                name: match is_named {
                    true => counted(rows[0].errors, "error"),
                    false => String::new(),
                },
                colour: plot::SERIES[index],
                points: Vec::from_iter(tried.map(|(at, row)| (f64::from(at) + nudge, value(row)))),
            }
        }))
    };
    let words = Vec::from_iter(all[0].iter().map(|row| row.words));
    Figure {
        title,
        subtitle: report.conditions(),
        x_label: format!(
            "words decoded jointly (unique decoding reaches {})",
            counted(report.reach.unique(), "error")
        ),
        x_range: -0.5..words.len() as f64 - 0.5,
        axis: Axis::Listed(words),
        panels: vec![
            panel(
                "% recovered",
                RATE_HEIGHT + OTHER_HEIGHT,
                100.0,
                lines(true, recovered),
            ),
            panel(
                "median ms",
                OTHER_HEIGHT,
                LEAST_MILLISECONDS,
                lines(false, milliseconds),
            ),
        ],
        marks: Vec::new(),
    }
}

//! `hensel simulate --channel`: frames lost and wrong against Eb/N0.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, ensure};
use clap::Args;
use hensel::Limits;
use hensel::format::Document;
use hensel::simulate::{Link, LinkTally, Losses};
use hensel::soft::Modulation;
use serde_json::{Value, json};

use super::report::csv_text;
use super::setup::Setup;
use crate::arguments::OutputFormat;
use crate::plot::{self, Axis, Figure, Line, Panel};
use crate::plot_file::Plot;
use crate::progress;
use crate::results::put;
use crate::soft_search::{SoftSearch, parse_chance, parse_trials};
use crate::summary::{self, Summary, code_name, counted};
use crate::view::{Answer, View};

/// The most signal levels in one range.
const MAX_LEVELS: f64 = 1000.0;
/// A decoder's name, and its part of a tally.
type Column = (&'static str, fn(&LinkTally) -> Losses);
const DECODERS: [Column; 3] = [
    ("hard", LinkTally::hard),
    ("nearest", LinkTally::nearest),
    ("soft", LinkTally::soft),
];
pub const CSV_HEADER: &str = "id,ring,n,k,channel,seed,ebn0,trials,hard_lost,hard_wrong,hard_seconds,\
    nearest_lost,nearest_wrong,nearest_seconds,soft_lost,soft_wrong,soft_seconds\n";

#[derive(Args)]
pub struct LinkSetup {
    /// Send frames through Gaussian noise, and compare hard decoding, nearest and the soft search.
    /// bpsk sends bits, and fsk sends each symbol as a tone of unknown phase
    #[arg(
        long, value_name = "bpsk|fsk", requires = "ebn0",
        conflicts_with_all = ["errors", "joint", "erasures", "valuation", "planted", "radius", "algorithm"]
    )]
    pub channel: Option<Modulation>,
    /// The channel's Eb/N0 in dB: 5.2, FIRST:LAST:STEP such as 3:6:0.5, or several with commas
    #[arg(
        long, value_name = "DB", requires = "channel", value_delimiter = ',',
        allow_hyphen_values = true, value_parser = Levels::parse
    )]
    ebn0: Vec<Levels>,
    /// The effort of the soft search, as --trials sets it for decode
    #[arg(long, value_name = "T", requires = "channel", value_parser = parse_trials)]
    soft_trials: Option<u64>,
    /// The largest chance that the soft search accepts [default: 1e-6]
    #[arg(long, value_name = "P", requires = "channel", value_parser = parse_chance)]
    chance: Option<f64>,
}

/// Signal levels in decibels.
#[derive(Clone)]
struct Levels(Vec<f64>);

impl Levels {
    fn parse(text: &str) -> Result<Self, &'static str> {
        const ADVICE: &str = "give decibels from -100 to 100, such as 5.2, or a rising range of at \
                              most 1000 levels as FIRST:LAST:STEP, such as 3:6:0.5";
        let number = |text: &str| (text.trim().parse::<f64>().ok()).filter(|db| db.abs() <= 100.0);
        let ranged = text.replacen("..", ":", 1);
        let numbers: Option<Vec<f64>> = ranged.split(':').map(number).collect();
        let (first, last, step) = match numbers.as_deref() {
            Some(&[only]) => (only, only, 1.0),
            Some(&[first, last]) => (first, last, 1.0),
            Some(&[first, last, step]) if step > 0.0 => (first, last, step),
            _ => return Err(ADVICE),
        };
        // The margin and the rounding undo what binary fractions do to steps such as 0.1.
        let steps = (last - first) / step + 1e-9;
        let level = |index| ((first + f64::from(index) * step) * 1e9).round() / 1e9 + 0.0;
        let is_valid = (0.0..MAX_LEVELS).contains(&steps);
        let levels = is_valid.then(|| Self((0..=steps as u32).map(level).collect()));
        levels.ok_or(ADVICE)
    }
}

/// The experiment for one document.
pub struct LinkRun<'a> {
    pub modulation: Modulation,
    pub link: &'a LinkSetup,
    pub setup: &'a Setup,
    pub seed: u64,
    pub limits: Limits,
    pub plot: &'a Plot,
}

/// A signal level, and what became of its frames.
type Row = (f64, LinkTally);

impl LinkRun<'_> {
    pub fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let search = SoftSearch {
            trials: self.link.soft_trials,
            chance: self.link.chance,
        };
        let soft = search.decoder(document.code()?, self.limits)?;
        let link = Link::new(&soft, self.modulation, self.limits, self.seed)?;
        let rows = self.send(&link.series(index))?;
        let title = code_name(soft.code());
        self.plot.draw(|| self.figure(title, &rows))?;
        let answer = view.answer(true, || match view.format {
            OutputFormat::Csv => self.csv(document, &rows),
            _ => Ok(self.text(document, &rows)),
        })?;
        let settings = json!({
            "channel": self.modulation.to_string(),
            "soft_trials": soft.trials(),
            "chance": soft.chance(),
            "seed": self.seed,
            "trials": self.setup.trials,
            "shard": self.setup.shard_name(),
        });
        put(document, "experiment", &settings)?;
        put(document, "trials", &Vec::from_iter(rows.iter().map(json)))?;
        Ok(answer)
    }

    fn send(&self, link: &Link) -> Result<Vec<Row>> {
        let mut levels = Vec::from_iter(self.link.ebn0.iter().flat_map(|range| range.0.clone()));
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let frames = || self.setup.trials_at(0);
        let (total, limit) = (frames().len() * levels.len(), self.limits.work());
        let mut seconds = 0.0;
        for &ebn0 in &levels {
            seconds += link.estimated_seconds(ebn0)? * frames().len() as f64;
            ensure!(
                seconds <= limit,
                "{total} frames are estimated at {seconds:.0} s of one core or more, above the limit of {limit} s; \
                 lower --trials, narrow --ebn0, split the run with --shard or raise --max-work"
            );
        }
        let done = AtomicU64::new(0);
        let advance =
            || progress::set_fraction((done.fetch_add(1, Relaxed) + 1) as f64 / total as f64);
        let row = |ebn0| Ok((ebn0, link.run_with(ebn0, frames(), advance)?));
        levels.into_iter().map(row).collect()
    }

    fn conditions(&self) -> String {
        let frames = counted(self.setup.trials as usize, "frame");
        let shard =
            (self.setup.shard_name()).map_or(String::new(), |name| format!(", shard {name}"));
        let channel = self.modulation.to_string().to_uppercase();
        format!("{channel}, {frames} a level, seed {}{shard}", self.seed)
    }

    fn text(&self, document: &Document, rows: &[Row]) -> String {
        let mut summary = Summary::of(document, false);
        summary.line("trials", self.conditions());
        summary.plain("");
        let mut table = vec![vec!["Eb/N0".to_owned(), "frames".to_owned()]];
        for (name, _) in DECODERS {
            table[0].extend([format!("{name} lost"), "wrong".to_owned()]);
        }
        for (ebn0, tally) in rows {
            let mut cells = vec![format!("{ebn0:?}"), tally.frames().to_string()];
            for losses in DECODERS.map(|(_, of)| of(tally)) {
                cells.extend([losses.lost(), losses.wrong()].map(|count| count.to_string()));
            }
            table.push(cells);
        }
        summary.table(&table, 0);
        summary.finish()
    }

    fn csv(&self, document: &Document, rows: &[Row]) -> Result<String> {
        let code = document.code()?;
        let id = summary::id(document).map_or(String::new(), |id| csv_text(&id));
        let ring = csv_text(&code.ring().to_string());
        let (n, k, channel, seed) = (code.length(), code.dimension(), self.modulation, self.seed);
        let line = |(ebn0, tally): &Row| {
            let cells = DECODERS.map(|(_, of)| {
                let losses = of(tally);
                format!(
                    "{},{},{:.6}",
                    losses.lost(),
                    losses.wrong(),
                    losses.seconds()
                )
            });
            let (frames, cells) = (tally.frames(), cells.join(","));
            format!("{id},{ring},{n},{k},{channel},{seed},{ebn0},{frames},{cells}\n")
        };
        Ok(rows.iter().map(line).collect())
    }

    fn figure(&self, title: String, rows: &[Row]) -> Figure {
        let frames = rows[0].1.frames().max(1) as f64;
        let decades = frames.log10().ceil().max(1.0);
        let lines = |is_named: bool, height: &dyn Fn(Losses) -> Option<f64>| {
            let names = ["hard decoding", "nearest", "soft search"];
            let colours = [plot::UNIQUE, plot::JOHNSON, plot::MEASURED];
            Vec::from_iter((0..DECODERS.len()).map(|at| {
                let point = |(ebn0, tally): &Row| Some((*ebn0, height(DECODERS[at].1(tally))?));
                Line {
                    name: if is_named { names[at] } else { "" }.into(),
                    colour: colours[at],
                    points: rows.iter().filter_map(point).collect(),
                }
            }))
        };
        // A level with no frame lost has no place on a logarithmic axis.
        let lost = lines(true, &|losses| {
            (losses.lost() > 0).then(|| decades + (losses.lost() as f64 / frames).log10())
        });
        let wrong = lines(false, &|losses| Some(losses.wrong() as f64));
        let most_wrong = wrong.iter().flat_map(|line| &line.points);
        let most_wrong = most_wrong.map(|point| point.1).fold(3.0, f64::max);
        let (low, high) = (rows[0].0, rows[rows.len() - 1].0);
        let margin = ((high - low) / 40.0).max(0.05);
        Figure {
            title,
            subtitle: self.conditions(),
            x_label: "Eb/N0 in dB".into(),
            x_range: low - margin..high + margin,
            axis: Axis::Levels,
            marks: Vec::new(),
            panels: vec![
                Panel {
                    y_label: "share of frames lost",
                    height: 340,
                    y_max: decades + 0.1,
                    is_logarithmic: true,
                    lines: lost,
                },
                Panel {
                    y_label: "frames wrong",
                    height: 130,
                    y_max: 1.08 * most_wrong,
                    is_logarithmic: false,
                    lines: wrong,
                },
            ],
        }
    }
}

fn json((ebn0, tally): &Row) -> Value {
    let mut row = json!({"ebn0": ebn0, "trials": tally.frames()});
    for (name, of) in DECODERS {
        let losses = of(tally);
        row[name] = json!({
            "lost": losses.lost(),
            "wrong": losses.wrong(),
            "seconds": losses.seconds(),
        });
    }
    row
}

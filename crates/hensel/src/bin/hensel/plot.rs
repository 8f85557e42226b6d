//! Line charts as SVG: panels stacked over one horizontal axis.

use std::ops::Range;

use anyhow::Result;
use hensel::format::internal::printable;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Colours of the Okabe–Ito palette, which stay apart under colour blindness.
pub const UNIQUE: RGBColor = RGBColor(213, 94, 0);
pub const JOHNSON: RGBColor = RGBColor(0, 158, 115);
pub const FOLDED: RGBColor = RGBColor(204, 121, 167);
pub const CAPACITY: RGBColor = RGBColor(90, 90, 90);
pub const MEASURED: RGBColor = RGBColor(0, 114, 178);
pub const SECONDARY: RGBColor = RGBColor(230, 159, 0);
pub const SERIES: [RGBColor; 6] = [MEASURED, JOHNSON, SECONDARY, UNIQUE, FOLDED, CAPACITY];

const WIDTH: u32 = 860;
const X_LABELS: usize = 10;
const MAX_LISTED_LABELS: usize = 20;
const FONT: &str = "sans-serif";

pub struct Figure {
    pub title: String,
    pub subtitle: String,
    pub x_label: String,
    pub x_range: Range<f64>,
    pub axis: Axis,
    pub marks: Vec<Mark>,
    pub panels: Vec<Panel>,
}

/// What the horizontal axis holds. On all but the first, each point gets a dot.
pub enum Axis {
    Continuous,
    /// Any numbers, at which something was measured.
    Levels,
    Counts,
    /// Place i stands for number i of these.
    Listed(Vec<usize>),
}

impl Axis {
    fn label(&self, x: f64) -> String {
        match self {
            Self::Continuous | Self::Levels => number(x),
            _ if x.fract() != 0.0 => String::new(),
            Self::Counts => number(x),
            Self::Listed(counts) => counts
                .get(x as usize)
                .map_or(String::new(), usize::to_string),
        }
    }
}

/// A vertical line through every panel.
pub struct Mark {
    pub x: f64,
    pub label: String,
    pub colour: RGBColor,
}

pub struct Panel {
    pub y_label: &'static str,
    pub height: u32,
    pub y_max: f64,
    /// Whether a height counts decades, of which the last whole one stands for 1.
    pub is_logarithmic: bool,
    pub lines: Vec<Line>,
}

impl Panel {
    fn label(&self, y: f64) -> String {
        match (self.is_logarithmic, y - self.y_max.floor()) {
            (false, _) => number(y),
            (true, power) if power.fract() != 0.0 => String::new(),
            (true, 0.0) => "1".into(),
            (true, power) => format!("1e{power}"),
        }
    }

    fn label_count(&self) -> usize {
        match self.is_logarithmic {
            true => self.y_max as usize + 1,
            false => self.height as usize / 30,
        }
    }
}

pub struct Line {
    /// Its entry in the legend, or empty for none.
    pub name: String,
    pub colour: RGBColor,
    pub points: Vec<(f64, f64)>,
}

impl Figure {
    pub fn to_svg(&self) -> Result<String> {
        const HEAD: u32 = 84;
        const FOOT: u32 = 26;
        const MARK_ROW: u32 = 16;
        let rows = self.mark_rows();
        let head = HEAD + MARK_ROW * rows.iter().max().map_or(0, |last| last + 1);
        let height = head + self.panels.iter().map(|panel| panel.height).sum::<u32>() + FOOT;
        let mut svg = String::new();
        let root = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        root.fill(&WHITE)?;
        let centred = |size: u32, colour: RGBColor| {
            (FONT, size)
                .into_font()
                .color(&colour)
                .pos(Pos::new(HPos::Center, VPos::Center))
        };
        let middle = WIDTH as i32 / 2;
        root.draw_text(&xml_safe(&self.title), &centred(22, BLACK), (middle, 20))?;
        root.draw_text(
            &xml_safe(&self.subtitle),
            &centred(17, CAPACITY),
            (middle, 43),
        )?;
        root.draw_text(
            &self.x_label,
            &centred(18, BLACK),
            (middle, height as i32 - 15),
        )?;

        let mut rest = root.margin(head, 0, 0, 0);
        for (index, panel) in self.panels.iter().enumerate() {
            let (area, below) = rest.split_vertically(panel.height);
            rest = below;
            let mut chart = ChartBuilder::on(&area)
                .margin_top(6)
                .margin_left(10)
                .margin_right(44)
                .x_label_area_size(26)
                .y_label_area_size(66)
                .build_cartesian_2d(self.x_range.clone(), 0.0..panel.y_max)?;
            let x_text = |&x: &f64| self.axis.label(x);
            let x_labels = match &self.axis {
                Axis::Listed(counts) => (counts.len() + 1).min(MAX_LISTED_LABELS),
                _ => X_LABELS,
            };
            chart
                .configure_mesh()
                .max_light_lines(0)
                .bold_line_style(RGBColor(232, 232, 232))
                .label_style((FONT, 16))
                .axis_desc_style((FONT, 17))
                .x_labels(x_labels)
                .x_label_formatter(&x_text)
                .y_label_formatter(&|&y| panel.label(y))
                .y_labels(panel.label_count())
                .y_desc(panel.y_label)
                .draw()?;
            for (mark, row) in self.marks.iter().zip(&rows) {
                let ends = [(mark.x, 0.0), (mark.x, panel.y_max)];
                chart.draw_series(DashedLineSeries::new(
                    ends,
                    6,
                    4,
                    mark.colour.stroke_width(2),
                ))?;
                if index == 0 {
                    let (x, top) = chart.backend_coord(&ends[1]);
                    root.draw_text(
                        &mark.label,
                        &centred(16, mark.colour),
                        (x, top - 10 - (row * MARK_ROW) as i32),
                    )?;
                }
            }
            for line in &panel.lines {
                let stroke = line.colour.filled().stroke_width(2);
                let dot = if !matches!(self.axis, Axis::Continuous) && line.points.len() <= 80 {
                    3
                } else {
                    0
                };
                chart.draw_series(
                    LineSeries::new(line.points.iter().copied(), stroke).point_size(dot),
                )?;
            }
        }
        // The legend is a row above the panels, where it can hide no line.
        let named = || {
            self.panels
                .iter()
                .flat_map(|panel| &panel.lines)
                .filter(|line| !line.name.is_empty())
        };
        let room = |line: &Line| 50 + 7 * line.name.len() as i32;
        let mut left = middle + 10 - named().map(room).sum::<i32>() / 2;
        for line in named() {
            root.draw(&PathElement::new(
                [(left, 67), (left + 20, 67)],
                line.colour.stroke_width(3),
            ))?;
            root.draw_text(
                &line.name,
                &centred(16, BLACK).pos(Pos::new(HPos::Left, VPos::Center)),
                (left + 26, 67),
            )?;
            left += room(line);
        }
        root.present()?;
        drop((rest, root));
        Ok(svg)
    }

    /// For each mark, the lowest row above the chart where its label meets no other.
    fn mark_rows(&self) -> Vec<u32> {
        let room = (self.x_range.end - self.x_range.start) / 7.0;
        let mut rows: Vec<u32> = Vec::new();
        for mark in &self.marks {
            let is_taken = |row: u32| {
                self.marks
                    .iter()
                    .zip(&rows)
                    .any(|(other, &at)| at == row && (other.x - mark.x).abs() < room)
            };
            rows.push((0..).find(|&row| !is_taken(row)).unwrap_or(0));
        }
        rows
    }
}

/// A tick's value without trailing zeros.
fn number(value: f64) -> String {
    format!("{value:.6}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// The start of `text`, without the characters that XML forbids. The backend escapes the markup.
fn xml_safe(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .chars()
        .take(110)
        .collect()
}

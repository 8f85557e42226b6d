//! Time against length, on logarithmic axes.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use hensel_benches::{LENGTHS, STEPS};
use plotters::prelude::*;

use crate::steps;
use crate::table::time;
use crate::times::{HENSEL, Times};

type Curve = Vec<(usize, f64)>;

const COLOURS: [RGBColor; 3] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(150, 150, 150),
];

pub fn lengths(path: &Path, times: &Times) -> Result<()> {
    let curve = |name: &str| {
        let point = |n| Some((n, times.seconds(&format!("{name}-{n}"), HENSEL)?));
        let points: Option<Curve> = LENGTHS.into_iter().map(point).collect();
        points.context("the plot needs every `long` workload")
    };
    let field = curve("long-field")?;
    let (shortest, seconds) = field[0];
    let linear = LENGTHS.map(|n| (n, seconds * n as f64 / shortest as f64));
    let curves = [
        ("GR(2^64,16)", curve("long")?),
        ("GF(2^16)", field),
        ("linear growth", linear.into()),
    ];
    let caption = "List decoding at rate 1/4 with 45% errors, one thread";
    draw(path, caption, &LENGTHS, &curves)
}

pub fn steps(path: &Path, times: &Times) -> Result<()> {
    let curves = [1, 0].map(|sweep| (STEPS[sweep].1, steps::curve(sweep, times)));
    let is_whole = curves.iter().all(|curve| !curve.1.is_empty());
    ensure!(is_whole, "the plot needs the `steps` workloads");
    let caption = "A word of a batch at rate 1/3 and the unique radius";
    draw(path, caption, &[8, 16, 32, 64, 128, 300], &curves)
}

fn draw(path: &Path, caption: &str, ticks: &[usize], curves: &[(&str, Curve)]) -> Result<()> {
    let seconds = curves
        .iter()
        .flat_map(|curve| &curve.1)
        .map(|point| point.1);
    let least = seconds.clone().fold(f64::INFINITY, f64::min);
    let most = seconds.fold(0.0, f64::max);
    let ticks = Vec::from_iter(ticks.iter().map(|&n| n as f64));
    let lengths = (ticks[0] / 1.3..ticks[ticks.len() - 1] * 1.3).log_scale();

    let area = SVGBackend::new(path, (640, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(caption, ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(64)
        .build_cartesian_2d(
            lengths.with_key_points(ticks),
            (least / 2.0..most * 2.0).log_scale(),
        )?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("length n")
        .label_style(("sans-serif", 15))
        .light_line_style(TRANSPARENT);
    mesh.x_label_formatter(&|n| format!("{n:.0}"))
        .y_label_formatter(&|&seconds| time(seconds * 1.0001))
        .draw()?;
    for ((label, points), colour) in curves.iter().zip(COLOURS) {
        let style = colour.stroke_width(2);
        let points = points.iter().map(|&(n, seconds)| (n as f64, seconds));
        chart
            .draw_series(LineSeries::new(points, style))?
            .label(*label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}

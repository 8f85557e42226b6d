//! Time against length, on logarithmic axes.

use crate::table::{Row, time};
use anyhow::{Context, Result};
use hensel_benches::LENGTHS;
use plotters::prelude::*;
use std::path::Path;

pub fn draw(path: &Path, rows: &[Row]) -> Result<()> {
    let curve = |name: &str| -> Result<Vec<(f64, f64)>> {
        let point = |n: usize| {
            Some((
                n as f64,
                rows.iter()
                    .find(|row| row.name == format!("{name}-{n}"))?
                    .main
                    .seconds,
            ))
        };
        LENGTHS
            .map(point)
            .into_iter()
            .collect::<Option<_>>()
            .context("the plot needs every `long` workload")
    };
    let (ring, field) = (curve("long")?, curve("long-field")?);
    let (first, last) = (field[0], ring[ring.len() - 1]);
    let linear = vec![first, (last.0, first.1 * last.0 / first.0)];

    let area = SVGBackend::new(path, (640, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let lengths = (first.0 / 1.3..last.0 * 1.3)
        .log_scale()
        .with_key_points(LENGTHS.map(|n| n as f64).to_vec());
    let mut chart = ChartBuilder::on(&area)
        .caption(
            "List decoding at rate 1/4 with 45% errors, one thread",
            ("sans-serif", 20),
        )
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(64)
        .build_cartesian_2d(lengths, (first.1 / 2.0..last.1 * 2.0).log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("length n")
        .label_style(("sans-serif", 15))
        .light_line_style(TRANSPARENT);
    mesh.x_label_formatter(&|n| format!("{n:.0}"))
        .y_label_formatter(&|&seconds| time(seconds * 1.0001))
        .draw()?;
    for (label, points, colour, dot) in [
        ("GR(2^64,16)", ring, RGBColor(0, 114, 178), 3),
        ("GF(2^16)", field, RGBColor(213, 94, 0), 3),
        ("linear growth", linear, RGBColor(150, 150, 150), 0),
    ] {
        let style = colour.filled().stroke_width(2);
        let series = chart.draw_series(LineSeries::new(points, style).point_size(dot))?;
        series
            .label(label)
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

//! Radius against rate.

use hensel::code::Reach;

use crate::plot::{self, Axis, Figure, Line, Mark, Panel};

/// Rates at which a curve is sampled.
const SAMPLES: usize = 200;

/// The exact radii of the codes with this length and fold. `window` is the one to draw beside the best.
pub fn radii(title: String, code: &Reach, window: Option<usize>) -> Figure {
    let (blocks, fold) = (code.blocks(), code.fold());
    let n = blocks * fold;
    let mut dimensions: Vec<_> = (0..=SAMPLES)
        .map(|sample| (n * sample / SAMPLES).max(1))
        .chain([code.dimension()])
        .collect();
    dimensions.sort_unstable();
    dimensions.dedup();
    let curve = |name: &str, colour, radius: &dyn Fn(&Reach) -> Option<usize>| {
        let point = |&k: &usize| {
            Some((
                k as f64 / n as f64,
                radius(&Reach::new(blocks, fold, k).ok()?)? as f64 / blocks as f64,
            ))
        };
        Line {
            name: name.into(),
            colour,
            points: dimensions.iter().filter_map(point).collect(),
        }
    };
    let mut lines = vec![curve("capacity", plot::CAPACITY, &|reach| {
        Some(reach.capacity())
    })];
    lines
        .extend((fold > 1).then(|| curve("folded, max", plot::FOLDED, &|reach| Some(reach.max()))));
    lines.push(match window {
        Some(window) => curve(
            &format!("folded, window {window}"),
            plot::MEASURED,
            &|reach| reach.radius_at_window(window),
        ),
        None => curve("default", plot::MEASURED, &|reach| {
            Some(reach.default_radius())
        }),
    });
    lines.push(curve("Johnson", plot::JOHNSON, &|reach| {
        Some(reach.johnson())
    }));
    lines.push(curve("unique", plot::UNIQUE, &|reach| Some(reach.unique())));
    figure(
        title,
        format!("every k at n = {n}"),
        code.dimension() as f64 / n as f64,
        lines,
    )
}

/// The radii of long codes with this fold and window.
pub fn limit(fold: usize, window: usize, rate: f64) -> Figure {
    let curve = |name: &str, colour, radius: &dyn Fn(f64) -> f64| {
        let points = (0..=SAMPLES)
            .map(|sample| sample as f64 / SAMPLES as f64)
            .map(|rate| (rate, radius(rate)));
        Line {
            name: name.into(),
            colour,
            points: points.filter(|point| point.1 >= 0.0).collect(),
        }
    };
    let (m, s) = (fold as f64, window as f64);
    let lines = vec![
        curve("capacity", plot::CAPACITY, &|rate| 1.0 - rate),
        curve(&format!("folded, window {window}"), plot::FOLDED, &|rate| {
            s / (s + 1.0) * (1.0 - m * rate / (m - s + 1.0))
        }),
        curve("Johnson", plot::JOHNSON, &|rate| 1.0 - rate.sqrt()),
        curve("unique", plot::UNIQUE, &|rate| (1.0 - rate) / 2.0),
    ];
    figure(
        format!("fold {fold}"),
        "in the limit of long codes".into(),
        rate,
        lines,
    )
}

fn figure(title: String, subtitle: String, rate: f64, lines: Vec<Line>) -> Figure {
    Figure {
        title,
        subtitle,
        x_label: "rate k/n".into(),
        x_range: 0.0..1.0,
        axis: Axis::Continuous,
        marks: vec![Mark {
            x: rate,
            label: format!("rate {rate:.3}"),
            colour: plot::CAPACITY,
        }],
        panels: vec![Panel {
            y_label: "radius, as a share of the blocks",
            height: 440,
            y_max: 1.0,
            is_logarithmic: false,

            lines,
        }],
    }
}

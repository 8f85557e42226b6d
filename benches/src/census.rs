//! Counting the codewords near one word of RS(32,16), one or two errors short of capacity.
//!
//! The word and its counts are from the Proximity Prize work in GitHub's `lalalune/ArkLib`.

use anyhow::{Result, ensure};
use hensel::{Algorithm, Code, Decoder, Points, Vector};

use crate::workload::{Sample, Trial, Workload};

/// The list at `radius`, which must have `entries` entries.
pub(crate) fn workload(radius: usize, entries: usize) -> Workload {
    let name = format!("census-{radius}");
    Workload::new(&name, 1, move || census(radius, entries))
}

fn census(radius: usize, entries: usize) -> Result<Trial> {
    let ring = "GF(2013265921)".parse()?;
    let code = |k| Code::builder(&ring, 32, k).points(Points::Subgroup).build();
    let mut polynomial = [0; 19];
    (polynomial[16], polynomial[18]) = (284_861_408, 1);
    let word = code(19)?.encode(&Vector::from_u64s(&ring, &polynomial)?)?;
    let builder = Decoder::builder(&code(16)?).algorithm(Algorithm::Locator);
    let decoder = builder.radius(radius).build()?;
    Ok(Box::new(move || {
        let (list, sample) = Sample::of(|| decoder.decode(&word));
        ensure!(list?.len() == entries, "the list has another length");
        Ok(sample)
    }))
}

//! Sets of ring elements in the output, as the cosets that `roots` and `line` find.

use anyhow::Result;
use hensel::Vector;
use hensel::format::Document;
use hensel::format::internal::elements_as_json;
use hensel::poly::Coset;

use crate::summary::{self, Summary, counted};

fn centers(document: &Document, cosets: &[Coset]) -> Result<Vector> {
    let centers = Vec::from_iter(cosets.iter().map(|coset| coset.center().clone()));
    Ok(Vector::from_elements(document.ring(), &centers)?)
}

/// Sets `key` to the center and the precision of each coset.
pub fn put(document: &mut Document, key: &str, cosets: &[Coset], hex: bool) -> Result<()> {
    let centers = elements_as_json(&centers(document, cosets)?, cosets.len(), hex);
    let entries = centers.iter().zip(cosets).map(|(center, coset)| {
        format!(
            "{{\"center\":{center},\"precision\":{}}}",
            coset.precision()
        )
    });
    Ok(document.insert(key, &format!("[{}]", Vec::from_iter(entries).join(",")))?)
}

/// Shows the `count` of the elements after `label`, and then the first `shown` cosets.
pub fn show(
    summary: &mut Summary,
    document: &Document,
    (label, count): (&str, &str),
    cosets: &[Coset],
    shown: usize,
    hex: bool,
) -> Result<()> {
    match cosets.len() {
        0 => summary.line(label, "none"),
        len => summary.line(label, format_args!("{count}, in {}", counted(len, "coset"))),
    }
    let ring = document.ring();
    let centers = summary::elements(&centers(document, cosets)?, shown, hex);
    for (center, coset) in centers.into_iter().zip(cosets) {
        match coset.precision() {
            0 => summary.line("", "every element"),
            exact if exact == ring.precision() => summary.line("", center),
            precision => summary.line(
                "",
                format_args!("{center} + {}^{precision} R", ring.wide_prime()),
            ),
        }
    }
    Ok(())
}

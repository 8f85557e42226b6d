//! Shares as a JSON array of objects, `[{"x": 1, "y": [17, 4]}, …]`, of which some may be bad.

use super::found::{Findings, Found, Provenance};
use crate::json::scan::Value;
use crate::json::values::{self, Item};
use crate::value::layout::Layout;
use crate::value::packed::{Packer, ShareTable};

/// The shares to use. If bad ones cannot be left out, the error is that of the first.
pub(crate) fn read(
    value: Value,
    layout: &Layout,
    k: usize,
    memory: u64,
) -> Result<(ShareTable, Provenance), String> {
    let first_fault = match values::shares(value, layout, memory) {
        Ok(table) => return Ok((table, Provenance::default())),
        Err(fault) => fault,
    };
    let mut held = 0;
    let one_by_one = values::objects("shares", value, "x and y", layout.privacy, |item| {
        let count = item.get("y").ok().flatten().and_then(|(_, y)| y.items);
        held += count.unwrap_or(1);
        layout.check_memory("shares", held, memory)?;
        Ok(found(&item, layout))
    });
    let all = one_by_one.map_err(|_| first_fault.clone())?;
    let findings = Findings {
        all: all.into_iter().flatten().collect(),
        ..Findings::default()
    };
    findings.settle(layout, k).map_err(|_| first_fault)
}

/// `None` for a share that is marked as erased.
fn found(item: &Item, layout: &Layout) -> Option<Found> {
    let mut values = Packer::new(layout);
    let x = values::share(item, layout, &mut values);
    let after_name = |cause: String| cause.strip_prefix(&item.name).unwrap_or(&cause).to_owned();
    (x.is_err() || values.erasures.is_empty()).then(|| Found {
        label: item.name.clone(),
        line: None,
        content: x.map(|x| (x, values.finish().bytes)).map_err(after_name),
    })
}

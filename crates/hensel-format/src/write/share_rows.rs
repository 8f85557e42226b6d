//! Shares as rows that are read back the same.

use hensel_code::ShareLayout;

use crate::json::print::Printer;
use crate::value::layout::Layout;
use crate::value::packed::ShareTable;

/// Appends a row for each share, in the layout of a preset or else as x and its elements.
pub(crate) fn rows(
    out: &mut Vec<u8>,
    table: &ShareTable,
    layout: &Layout,
    preset: Option<ShareLayout>,
    hex: bool,
) -> Result<(), String> {
    let mut printer = Printer::new(out, layout, hex);
    for (x, values) in table.iter() {
        match preset {
            Some(ShareLayout::TrailingByte) => {
                let byte = x.to_u64().and_then(|x| u8::try_from(x).ok());
                let x = byte.ok_or_else(|| format!("x = {x} is more than one byte"))?;
                printer.hex_string(values);
                printer.text(&hex::encode([x]));
            }
            Some(_) => {
                printer.text(&x.to_string());
                printer.text("-");
                printer.hex_string(values);
            }
            None => {
                printer.text(&x.to_string());
                for element in values.chunks_exact(layout.size) {
                    printer.text(" ");
                    printer.cell(element);
                }
            }
        }
        printer.text("\n");
    }
    Ok(())
}

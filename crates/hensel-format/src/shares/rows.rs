//! Shares as rows that are read back the same.

use hensel_code::ShareLayout;

use super::style::{Spelling, Style};
use super::tools::{secrets_js, ssss, vault};
use crate::code::setting::Scheme;
use crate::json::print::Printer;
use crate::value::layout::Layout;
use crate::value::packed::ShareTable;

/// The most bytes in a row besides its elements: a token, an x, its mark and the line end.
pub(crate) const ROW_OVERHEAD: usize = 384 + ssss::MAX_TOKEN;

/// Appends a row for each share: in the layout of the preset, or else as x and its elements.
pub(crate) fn write(
    out: &mut Vec<u8>,
    table: &ShareTable,
    (scheme, layout): (&Scheme, &Layout),
    style: &Style,
    hex: bool,
) -> Result<(), String> {
    let printer = &mut Printer::new(out, layout, hex || style.spelling == Spelling::Prefixed);
    let x_digits = style
        .x_digits
        .max(scheme.n.map_or(0, |n| n.to_string().len()));
    let (after_x, between) = style.separators();
    for (x, values) in table.iter() {
        let byte = || {
            let byte = x.to_u64().and_then(|x| u8::try_from(x).ok());
            byte.ok_or_else(|| format!("x = {x} is more than one byte"))
        };
        match scheme.layout {
            Some(ShareLayout::TrailingByte) => {
                vault::write(printer, byte()?, values, scheme, style)
            }
            Some(ShareLayout::SecretsJs) => secrets_js::write(printer, byte()?, values),
            Some(ShareLayout::Ssss) => ssss::write(printer, &x, x_digits, values, style),
            Some(ShareLayout::IndexAndHex) => {
                printer.text(&format!("{x}-"));
                printer.hex_string(values);
            }
            Some(_) => return Err("this preset has a file for each share, and no rows".into()),
            None if style.is_bytes() => {
                printer.text(&format!("{x}{after_x}"));
                printer.hex_string(values);
            }
            None => {
                printer.text(&x.to_string());
                for (index, element) in values.chunks_exact(layout.size).enumerate() {
                    printer.text(if index == 0 { after_x } else { between });
                    printer.cell(element, between);
                }
            }
        }
        printer.text("\n");
    }
    Ok(())
}

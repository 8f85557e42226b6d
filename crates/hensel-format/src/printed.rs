//! Values that a JSON document or a flag holds as printed text, such as `"x^4 - x - 1"`.

use bytes::Bytes;
use hensel_plain::notation;
pub(crate) use hensel_plain::notation::list::{element_of_flag as element, of_flag as list};

use crate::value::layout::Layout;

pub(crate) fn polynomial(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, String> {
    notation::polynomial::read(text, layout, memory).map_err(|fault| fault.cause)
}

//! Values that a JSON document or a flag holds as printed text, such as `"x^4 - x - 1"`.

#[cfg(feature = "plain")]
pub(crate) use with_plain::*;
#[cfg(not(feature = "plain"))]
pub(crate) use without_plain::*;

use crate::code::setting::Setting;
use crate::shares::found::Findings;
use crate::value::layout::Layout;

#[cfg(feature = "plain")]
mod with_plain {
    use bytes::Bytes;
    use hensel_plain::notation;
    pub(crate) use hensel_plain::notation::list::{element_of_flag as element, of_flag as list};

    use super::{Findings, Layout, Setting};

    pub(crate) fn polynomial(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, String> {
        notation::polynomial::read(text, layout, memory).map_err(|fault| fault.cause)
    }

    /// Reads shares that are pairs or a dictionary.
    pub(crate) fn shares(text: &str, setting: &Setting, memory: u64) -> Result<Findings, String> {
        let read = crate::shares::text::read(text, setting, (false, memory), &mut Vec::new());
        read.map_err(|error| error.cause().into())
    }
}

/// Without the plain readers, such text must itself be JSON: a number or an array.
#[cfg(not(feature = "plain"))]
mod without_plain {
    use bytes::Bytes;

    use super::{Findings, Layout, Setting};
    use crate::json::scan::Scanner;
    use crate::json::values;
    use crate::value::packed::Packed;

    /// The cause for any other text.
    pub(crate) const NEEDS_PLAIN: &str =
        "text that is not JSON needs the feature `plain` of hensel-format";

    pub(crate) fn element(
        key: &str,
        text: &str,
        layout: &Layout,
        slot: &mut [u8],
    ) -> Result<(), String> {
        let json = match text.starts_with('[') {
            true => text.to_owned(),
            false => serde_json::Value::from(text).to_string(),
        };
        let mut scanner = Scanner::new(&json);
        let read = values::element(&mut scanner, layout, slot).ok();
        let read = read.and_then(|()| scanner.end().ok());
        read.ok_or_else(|| format!("{key} is no element of the ring; {NEEDS_PLAIN}"))
    }

    pub(crate) fn list(
        key: &str,
        text: &str,
        layout: &Layout,
        memory: u64,
    ) -> Result<Packed, String> {
        let mut scanner = Scanner::new(text);
        let value = scanner.token().ok().filter(|_| scanner.end().is_ok());
        values::vector(key, value.ok_or(NEEDS_PLAIN)?, layout, memory)
    }

    pub(crate) fn polynomial(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, String> {
        list("polynomial", text, layout, memory)?.whole("polynomial")
    }

    pub(crate) fn shares(_: &str, _: &Setting, _: u64) -> Result<Findings, String> {
        Err("shares as pairs or a dictionary need the feature `plain` of hensel-format".into())
    }
}

//! Writing the keys of HashiCorp Vault: the values and then x as one byte, in hex or base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::buffer::Buffer;
use crate::code::setting::Scheme;
use crate::json::print::Printer;
use crate::quoting::Privacy;
use crate::shares::style::{Spelling, Style};

/// The length of Vault's own keys.
const KEY_BYTES: usize = 32;

pub(crate) fn write(printer: &mut Printer, x: u8, values: &[u8], scheme: &Scheme, style: &Style) {
    let mut key = Buffer::new(Privacy::Secret);
    key.extend(values);
    // Vault does not split a key for a single holder, so that key has no x.
    if scheme.n != Some(1) || values.len() != KEY_BYTES {
        key.extend(&[x]);
    }
    if style.spelling != Spelling::Base64 {
        return printer.hex_string(&key);
    }
    let mut text = Buffer::zeroed(key.len().div_ceil(3) * 4, Privacy::Secret);
    let written = STANDARD.encode_slice(&*key, &mut text);
    written.expect("three bytes take four characters");
    printer.text(text.text());
}

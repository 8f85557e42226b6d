//! The document for shares that come without one: plain text, a bare JSON array, or Vault's JSON.

use std::sync::Arc;

use hensel_code::ShareLayout;
use hensel_plain::notation::start_of_content;

use crate::buffer::Buffer;
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::error::Error;
use crate::json::scan::{Object, Scanner, unquote_secret};
use crate::notes::Notes;
use crate::options::{Input, ReadOptions};
use crate::shares::found::Provenance;
use crate::shares::{objects, text};
use crate::value::packed::ShareTable;

/// The members in which Vault's command line and its HTTP API list keys, with what Vault's text
/// output calls such a key.
const VAULT_LISTS: [(&str, &str); 8] = [
    ("unseal_keys_b64", "Unseal Key"),
    ("unseal_keys_hex", "Unseal Key"),
    ("recovery_keys_b64", "Recovery Key"),
    ("recovery_keys_hex", "Recovery Key"),
    ("keys_base64", "Key"),
    ("keys", "Key"),
    ("recovery_keys_base64", "Recovery Key"),
    ("recovery_keys", "Recovery Key"),
];

/// Reads all of `text` as the shares of one document.
pub(super) fn of_text(
    text: &str,
    setting: Arc<Setting>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Document, Error> {
    let mut document = Document::empty(setting.clone(), None);
    document.is_plain = true;
    if let Some(read) = json_array(text, &setting, options.memory()) {
        let (table, provenance) = read?;
        let sharing = document.sharing_mut();
        (sharing.shares, sharing.provenance) = (Some(table), provenance);
        return Ok(document);
    }
    let how = (options.input == Some(Input::Hex), options.memory());
    let findings = notes.taking(|notes| text::read(text, &setting, how, notes))?;
    document.set_findings(findings, options.is_partial)?;
    Ok(document)
}

/// Reads `[{"x": 1, "y": [17]}, …]`, the `shares` of a document alone, if the text is that.
fn json_array(
    text: &str,
    setting: &Setting,
    memory: u64,
) -> Option<Result<(ShareTable, Provenance), Error>> {
    let start = start_of_content(text);
    let inside = text[start..].strip_prefix('[')?.trim_start();
    inside.starts_with('{').then(|| {
        let mut scanner = Scanner::with_privacy(text, setting.layout.privacy);
        scanner.at = start;
        let value = scanner
            .token()
            .and_then(|value| scanner.end().map(|()| value));
        let value = value.map_err(|fault| fault.locate::<Error>(text, 1))?;
        let k = setting.scheme().map_err(Error::unplaced)?.rules.threshold();
        objects::read(value, &setting.layout, k, memory).map_err(Error::unplaced)
    })
}

/// The keys in Vault's JSON as the lines `Unseal Key 1: …`, if the object is such JSON and the preset
/// is Vault's. Its other members are dropped, so that its root token is not passed on.
pub(super) fn vault_keys(object: Object, setting: &Setting) -> Option<Result<Buffer, String>> {
    let scheme = setting
        .scheme()
        .ok()
        .filter(|_| !object.has_any(&["shares"]))?;
    let (name, label, list) = VAULT_LISTS.iter().find_map(|&(name, label)| {
        let list = object.first(name).filter(|list| list.items > Some(0))?;
        Some((name, label, list))
    })?;
    if scheme.layout != Some(ShareLayout::TrailingByte) {
        let cause =
            format!("the document has no `shares`; for Vault's `{name}`, give --preset vault");
        return Some(Err(cause));
    }
    let mut text = Buffer::new(setting.layout.privacy);
    let mut scanner = Scanner::with_privacy(list.json, setting.layout.privacy);
    scanner.eat(b'[');
    for number in 1..=list.items? {
        scanner.next_item();
        let key = unquote_secret(scanner.token().ok()?.json);
        text.extend(format!("{label} {number}: ").as_bytes());
        key.split_whitespace()
            .for_each(|part| text.extend(part.as_bytes()));
        text.extend(b"\n");
    }
    Some(Ok(text))
}

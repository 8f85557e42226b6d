//! Stores the newer members of a recovered entry in the binary format.

use super::content::{Document, Other};
use super::recovered::Details;
use crate::buffer::Buffer;
use crate::json::print::Printer;
use crate::json::scan::{Scanner, quote};
use crate::json::values::{self, Item};
use crate::quoting::Privacy;

/// The binary format has fields only for an entry's secrets and liars. The other members are stored
/// as JSON under this key, beside the user's own keys.
const DETAILS_KEY: &str = "list_details";

impl Document {
    /// The document as the binary format stores it, if an entry has details.
    pub(super) fn with_details_as_a_key(&self) -> Option<Self> {
        let list = self.sharing.as_ref()?.list.as_ref()?;
        list.iter().find(|entry| !entry.details.is_empty())?;
        let (mut json, layout) = (Buffer::new(Privacy::Secret), &self.setting.layout);
        let room = list.iter().map(|entry| entry.details.bound(layout)).sum();
        let printer = &mut Printer::new(json.with_room(room), layout, false);
        printer.array(list, |printer, entry| {
            printer.text("{");
            entry.details.print(printer, "");
            printer.text("}");
        });
        let mut stored = self.clone();
        stored.remove(DETAILS_KEY);
        stored.others.push(Other {
            key: quote(DETAILS_KEY),
            json: json.text().to_owned().into(),
            fault: None,
        });
        Some(stored)
    }

    /// Undoes [`with_details_as_a_key`](Self::with_details_as_a_key).
    pub(super) fn take_details_from_their_key(&mut self, memory: u64) -> Result<(), String> {
        let Some(json) = self.get(DETAILS_KEY).filter(|_| self.sharing.is_some()) else {
            return Ok(());
        };
        let layout = &self.setting.layout;
        let value = Scanner::with_privacy(json, layout.privacy)
            .token()
            .map_err(|fault| fault.cause)?;
        let read = |item: Item| Details::read(&item, layout, memory);
        let all = values::objects(DETAILS_KEY, value, "labels", layout.privacy, read)?;
        let entries = self.sharing_mut().list.iter_mut().flatten();
        entries
            .zip(all)
            .for_each(|(entry, details)| entry.details = details);
        self.remove(DETAILS_KEY);
        Ok(())
    }
}

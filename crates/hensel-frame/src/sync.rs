//! Frame synchronisation: walking through a signal from one frame to the next.

use crate::marker::Sighting;
use crate::reader::Spot;
use crate::search::{Found, Search, Stop};

/// The state between frames.
#[derive(Default)]
pub(crate) struct Synchroniser {
    /// The search goes on from this position.
    cursor: i64,
    last: Option<Found>,
    /// Whether the position right after the last frame is still to be tried, before any search.
    is_expecting: bool,
    /// The bits before the last frame's end that lie in no frame, and those between two frames.
    pub skipped_bits: i64,
    pub gap_bits: i64,
    /// The least distance in bits from one frame's marker to the next.
    pub spacing: Option<i64>,
}

impl Synchroniser {
    /// The position after the last frame.
    pub fn covered(&self) -> i64 {
        self.last.map_or(0, |last| last.end)
    }

    /// The first position that may be read again.
    pub fn first_needed(&self, search: &Search<'_>) -> i64 {
        self.cursor - search.period - search.reach
    }

    pub fn next(&mut self, search: &Search<'_>) -> Result<Spot, Stop> {
        loop {
            let sighting = self.next_sighting(search)?;
            let found = match search.frame_without_marker(self.last, sighting)? {
                None => search.examine(sighting, self.last)?,
                found => found,
            };
            match found {
                Some(found) => return Ok(self.accept(search, found)),
                None if std::mem::take(&mut self.is_expecting) => {}
                None => self.cursor = sighting.bit + 1,
            }
        }
    }

    fn next_sighting(&mut self, search: &Search<'_>) -> Result<Sighting, Stop> {
        let (signal, marker) = (search.reader.signal, search.marker);
        if self.is_expecting {
            if signal.end() < self.covered() + marker.bits() {
                return Err(Stop::NeedsFrame);
            }
            match marker.sighting_at(signal, self.covered()) {
                Some(sighting) => return Ok(sighting),
                None => self.is_expecting = false,
            }
        }
        let found = marker.sightings(signal, self.cursor..i64::MAX).next();
        let unsearched = signal.end() - marker.bits() + 1;
        self.cursor = found.map_or(unsearched.max(self.cursor), |sighting| sighting.bit);
        found.ok_or(Stop::NeedsFrame)
    }

    fn accept(&mut self, search: &Search<'_>, found: Found) -> Spot {
        let gap = found.marker - self.covered();
        self.skipped_bits += gap.max(0);
        if let Some(last) = self.last {
            self.gap_bits += gap.max(0);
            let distance = found.marker - last.marker;
            self.spacing = Some(self.spacing.map_or(distance, |least| least.min(distance)));
        }
        // After a deletion, the next marker starts before this frame's end. And a frame that did
        // not decode may be none, so all of it is searched, unless it overlaps the last one too.
        self.cursor = match found.is_verified || gap < 0 {
            true => (found.end - search.reach).max(found.marker + 1),
            false => found.marker + 1,
        };
        self.is_expecting = true;
        self.last = Some(found);
        found.spot
    }
}

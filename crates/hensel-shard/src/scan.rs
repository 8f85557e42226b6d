//! One pass over the shard files, a window at a time.

use crate::disk::Disk;
use crate::error::Error;
use crate::mix_ups::{Twins, better_reading};
use crate::set::Set;
use crate::zfec::STRIPE;
use hensel_code::Radius;
use hensel_decoder::{Damage, Decoder};
use std::ops::Range;

/// The windows of all the shards together take about this many bytes, so that they stay in cache.
const WINDOW_BYTES: usize = 4 << 20;
/// The bounds on the window of one shard.
const MIN_WINDOW: usize = 32 << 10;
const MAX_WINDOW: usize = 512 << 10;
/// The bytes on each side of a window that are read with it. They show which shards are dead there.
const MARGIN: usize = 320;
/// With this many unsettled bytes or ranges, the rest of the files is not checked.
const MAX_UNSETTLED_BYTES: u64 = 1 << 18;
const MAX_UNSETTLED_RANGES: usize = 1000;

/// What a pass has found. Offsets count from the first symbol of a shard.
pub(crate) struct Findings {
    /// For each shard, the symbols that are wrong.
    pub(crate) wrong: Vec<u64>,
    /// For each shard, the symbols that are unreadable or lie past the end of its file.
    pub(crate) absent: Vec<u64>,
    pub(crate) chance: f64,
    pub(crate) unsettled: Vec<Range<u64>>,
    /// The offset from which nothing was checked.
    pub(crate) stopped_at: Option<u64>,
    /// A radius that was skipped only for its chance.
    pub(crate) next_radius: Option<usize>,
    /// Whether a fixed radius allows several repairs.
    pub(crate) has_rivals: bool,
    /// A reading of the files that fits them better than the one that was given.
    pub(crate) mix_up: Option<String>,
    pub(crate) twins: Twins,
}

impl Findings {
    fn add_unsettled(&mut self, range: Range<u64>) {
        match self.unsettled.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.unsettled.push(range),
        }
    }

    fn is_hopeless(&self) -> bool {
        let bytes: u64 = self
            .unsettled
            .iter()
            .map(|range| range.end - range.start)
            .sum();
        self.mix_up.is_some()
            || bytes > MAX_UNSETTLED_BYTES
            || self.unsettled.len() > MAX_UNSETTLED_RANGES
    }
}

/// Is given the offset of a window and its right bytes in each shard, for as long as everything is
/// settled, with what has been found up to its end.
pub(crate) type Visitor<'a> = &'a mut dyn FnMut(u64, &[&[u8]], &Findings) -> Result<(), Error>;

/// The means for a pass.
pub(crate) struct Scanner<'a> {
    pub(crate) disk: &'a Disk,
    pub(crate) set: &'a Set,
    pub(crate) decoder: Decoder,
    pub(crate) shard_len: u64,
}

/// Some bytes of every shard.
struct Window {
    /// The offset of the buffers in the shards.
    offset: u64,
    buffers: Vec<Vec<u8>>,
    /// The part of the buffers between the margins.
    own: Range<usize>,
    /// For each shard, the parts of `own` that could not be read.
    holes: Vec<Vec<Range<usize>>>,
}

impl Window {
    fn parts(&self, range: Range<usize>) -> Vec<&[u8]> {
        self.buffers
            .iter()
            .map(|buffer| &buffer[range.clone()])
            .collect()
    }

    /// Cuts `own` at the ends of the holes, and gives the shards that are missing in each piece.
    fn pieces(&self) -> Vec<(Range<usize>, Vec<usize>)> {
        let ends = self
            .holes
            .iter()
            .flatten()
            .flat_map(|hole| [hole.start, hole.end]);
        let mut cuts = Vec::from_iter(ends.chain([self.own.start, self.own.end]));
        cuts.sort_unstable();
        cuts.dedup();
        let piece = |cut: &[usize]| {
            let has_hole =
                |&shard: &usize| self.holes[shard].iter().any(|hole| hole.contains(&cut[0]));
            (
                cut[0]..cut[1],
                (0..self.holes.len()).filter(has_hole).collect(),
            )
        };
        cuts.windows(2).map(piece).collect()
    }
}

impl Scanner<'_> {
    /// Reads and decodes all the shards. `progress` is told the fraction that is done.
    pub(crate) fn scan(
        &self,
        progress: &dyn Fn(f64),
        visit: Visitor<'_>,
    ) -> Result<Findings, Error> {
        let n = self.set.members.len();
        let step = (WINDOW_BYTES / n).clamp(MIN_WINDOW, MAX_WINDOW) / STRIPE * STRIPE;
        let mut found = Findings {
            wrong: vec![0; n],
            absent: vec![0; n],
            chance: f64::MIN_POSITIVE,
            unsettled: Vec::new(),
            stopped_at: None,
            next_radius: None,
            has_rivals: false,
            mix_up: None,
            twins: Twins::new(self.set, self.shard_len),
        };
        let mut window = Window {
            offset: 0,
            buffers: vec![Vec::new(); n],
            own: 0..0,
            holes: Vec::new(),
        };
        for start in (0..self.shard_len).step_by(step) {
            if found.is_hopeless() {
                found.stopped_at = Some(start);
                found.add_unsettled(start..self.shard_len);
                break;
            }
            let end = self.shard_len.min(start + step as u64);
            self.read(start..end, &mut window);
            if self.settle(&mut window, &mut found)? {
                visit(start, &window.parts(window.own.clone()), &found)?;
            }
            progress(end as f64 / self.shard_len as f64);
        }
        Ok(found)
    }

    fn read(&self, range: Range<u64>, window: &mut Window) {
        window.offset = range.start.saturating_sub(MARGIN as u64);
        let len = (self.shard_len.min(range.end + MARGIN as u64) - window.offset) as usize;
        let own = (range.start - window.offset) as usize..(range.end - window.offset) as usize;
        let read = |(member, buffer): (&crate::set::Member, &mut Vec<u8>)| {
            buffer.resize(len, 0);
            let holes = member.read(self.disk, self.set.header_len() + window.offset, buffer);
            let clipped = holes
                .iter()
                .map(|hole| hole.start.max(own.start)..hole.end.min(own.end));
            clipped.filter(|hole| !hole.is_empty()).collect()
        };
        window.holes = self
            .set
            .members
            .iter()
            .zip(&mut window.buffers)
            .map(read)
            .collect();
        window.own = own;
    }

    /// Decodes a window. If everything so far is settled, it corrects the buffers and returns true.
    fn settle(&self, window: &mut Window, found: &mut Findings) -> Result<bool, Error> {
        let was_clean = found.unsettled.is_empty() && found.wrong.iter().all(|&count| count == 0);
        let (all, pieces) = (window.parts(0..window.buffers[0].len()), window.pieces());
        let at = |index: usize| window.offset + index as u64;
        let mut damages: Vec<Damage> = Vec::new();
        for (piece, missing) in &pieces {
            missing
                .iter()
                .for_each(|&shard| found.absent[shard] += piece.len() as u64);
            let spare = self.set.code.parity().checked_sub(missing.len());
            let Some(spare) = spare else {
                found.add_unsettled(at(piece.start)..at(piece.end));
                continue;
            };
            let radius = match self.decoder.radius() {
                Radius::Errors(errors) => Radius::Errors(errors.min(spare)),
                named => named,
            };
            let damage =
                (self.decoder.joint()).check_words(&all, missing, piece.clone(), radius)?;
            for range in damage.unsettled() {
                found.add_unsettled(at(range.start)..at(range.end));
            }
            (found.wrong.iter_mut().zip(damage.wrong_symbols()))
                .for_each(|(sum, &more)| *sum += more as u64);
            found.chance = found.chance.max(damage.chance());
            found.next_radius = found.next_radius.max(damage.next_radius());
            found.has_rivals |= damage.has_rivals();
            damages.push(damage);
        }
        let is_clean = found.unsettled.is_empty() && found.wrong.iter().all(|&count| count == 0);
        if was_clean && !is_clean {
            let (piece, missing) = &pieces[0];
            found.mix_up = better_reading(self.set, &window.parts(piece.clone()), missing);
        }
        if !found.unsettled.is_empty() || found.mix_up.is_some() {
            return Ok(false);
        }

        let original = |file: usize| {
            let differs = damages
                .iter()
                .any(|damage| damage.wrong_symbols()[file] > 0);
            (differs && found.twins.is_open(file)).then(|| all[file][window.own.clone()].to_vec())
        };
        let held = Vec::from_iter((0..all.len()).map(original));
        let mut shards = Vec::from_iter(window.buffers.iter_mut().map(Vec::as_mut_slice));
        damages
            .iter()
            .try_for_each(|damage| damage.repair(&mut shards))?;
        found.twins.update(&window.parts(window.own.clone()), &held);
        Ok(true)
    }
}

//! Turns the findings of a pass into a report, with its obstacle and its warnings.

use crate::disk::Disk;
use crate::error::Error;
use crate::report::{Report, ShardReport, State};
use crate::scan::Findings;
use crate::set::{Member, Set};
use hensel_code::Radius;
use std::ops::Range;

/// The unsettled ranges that a message names.
const NAMED_RANGES: usize = 4;

/// What is known about the files before a pass.
pub(crate) struct Verdict<'a> {
    set: &'a Set,
    shard_len: u64,
    /// The most files that may have wrong bytes, if the radius is fixed.
    most_damaged: Option<usize>,
    /// For each file, the wrong bytes of its header and those past the right length.
    outer_bytes: Vec<u64>,
}

impl<'a> Verdict<'a> {
    /// It refuses a radius that the files which exist do not allow.
    pub(crate) fn new(
        disk: &Disk,
        set: &'a Set,
        shard_len: u64,
        radius: Radius,
    ) -> Result<Self, Error> {
        let reach = set.code.reach_on(set.present())?;
        let most_damaged = match radius {
            Radius::Nearest | Radius::Default => None,
            radius => Some(reach.resolve(radius)),
        };
        reach.check_capacity(most_damaged.unwrap_or(0))?;
        let outer_bytes = |member: &Member| {
            let mut header = vec![0; member.header.len()];
            let holes = member.read(disk, 0, &mut header);
            let is_wrong = |at: &usize| {
                header[*at] != member.header[*at] || holes.iter().any(|hole| hole.contains(at))
            };
            let excess = member.size().saturating_sub(set.header_len() + shard_len);
            (0..header.len()).filter(is_wrong).count() as u64 + excess
        };
        Ok(Self {
            set,
            shard_len,
            most_damaged,
            outer_bytes: set.members.iter().map(outer_bytes).collect(),
        })
    }

    /// The report for files that cannot be decoded at all.
    pub(crate) fn without_length(set: &Set, obstacle: String) -> Report {
        let shard = |member: &Member| ShardReport {
            file: member.path.clone(),
            state: if member.file.is_some() {
                State::Good
            } else {
                State::Missing
            },
            bytes_wrong: 0,
            kept_as: None,
        };
        let longest = set.members.iter().map(Member::size).max().unwrap_or(0);
        Report {
            shards: set.members.iter().map(shard).collect(),
            data_shards: set.code.dimension(),
            chance: 1.0,
            repaired: false,
            unsettled: Vec::from_iter((longest > 0).then_some(0..longest)),
            obstacle: Some(obstacle),
            warnings: set.warnings.clone(),
        }
    }

    /// The state of one file, as far as the pass has come.
    pub(crate) fn shard(&self, file: usize, found: &Findings) -> ShardReport {
        let member = &self.set.members[file];
        let bytes_wrong = self.outer_bytes[file] + found.wrong[file] + found.absent[file];
        let is_short = member.size() < self.set.header_len() + self.shard_len;
        let state = match member.file {
            None => State::Missing,
            Some(_) if bytes_wrong > 0 || is_short => State::Damaged,
            Some(_) => State::Good,
        };
        ShardReport {
            file: member.path.clone(),
            state,
            bytes_wrong,
            kept_as: None,
        }
    }

    pub(crate) fn report(&self, found: &Findings) -> Report {
        let (set, header) = (self.set, self.set.header_len());
        let in_file = |range: &Range<u64>| header + range.start..header + range.end;
        let unsettled = Vec::from_iter(found.unsettled.iter().map(in_file));
        let obstacle = self.obstacle(found, &unsettled);
        let is_checked = set.present() > set.code.dimension();
        let mut warnings = set.warnings.clone();
        match found.chance {
            _ if obstacle.is_some() => {}
            _ if !is_checked => warnings.push(format!(
                "with exactly k = {} files nothing was checked; a wrong byte in them goes into everything that is written",
                set.present()
            )),
            1.0.. => warnings.push("at some offsets no shard was left to check the others; verify the data by other means".into()),
            chance if chance > Radius::NEAREST_CHANCE => warnings.push(format!(
                "some bytes rest on little evidence: worse damage would look the same with a chance of up to {chance:.1e}; verify the data if you can"
            )),
            _ => {}
        }
        Report {
            shards: (0..set.members.len())
                .map(|file| self.shard(file, found))
                .collect(),
            data_shards: set.code.dimension(),
            chance: if is_checked { found.chance } else { 1.0 },
            repaired: false,
            unsettled,
            obstacle,
            warnings,
        }
    }

    fn obstacle(&self, found: &Findings, unsettled: &[Range<u64>]) -> Option<String> {
        if found.mix_up.is_some() {
            return found.mix_up.clone();
        }
        if !unsettled.is_empty() {
            return Some(self.unsettled(found, unsettled));
        }
        let damaged = found.wrong.iter().filter(|&&count| count > 0).count();
        match self.most_damaged {
            Some(most) if damaged > most => Some(format!(
                "{damaged} files have wrong bytes, but the radius allows {most}; --radius nearest allows any number"
            )),
            Some(most) if found.has_rivals => Some(format!(
                "several repairs fit with at most {most} damaged files; lower the radius, or move away a file that you know to be wrong"
            )),
            _ => found
                .twins
                .complaint(self.set, |file| found.wrong[file] > 0),
        }
    }

    fn unsettled(&self, found: &Findings, ranges: &[Range<u64>]) -> String {
        let name = |range: &Range<u64>| match range.end - range.start {
            1 => range.start.to_string(),
            _ => format!("{} to {}", range.start, range.end - 1),
        };
        let mut offsets = Vec::from_iter(ranges.iter().take(NAMED_RANGES).map(name)).join(", ");
        if ranges.len() > NAMED_RANGES {
            offsets += &format!(" and {} more ranges", ranges.len() - NAMED_RANGES);
        }
        let bytes: u64 = ranges.iter().map(|range| range.end - range.start).sum();
        let plural = if bytes > 1 { "s" } else { "" };
        let mut message = format!("the bytes at offset{plural} {offsets} cannot be settled");
        if let Some(offset) = found.stopped_at {
            message += &format!(" (checking stopped at {})", self.set.header_len() + offset);
        }
        message += match self.most_damaged {
            Some(_) => ": the radius allows too few damaged files; try --radius nearest",
            None if bytes > self.shard_len / 2 => {
                ": too many files are damaged, they are in the wrong order, or the preset or k is \
                 wrong. Move away a file that you know to be wrong, since a missing one costs less"
            }
            None => {
                ": too many files are damaged there. Move away a file that you know to be wrong, \
                 since a missing one costs less"
            }
        };
        if let Some(radius) = found
            .next_radius
            .filter(|&radius| radius < self.set.present() - self.set.code.dimension())
        {
            message += &format!(
                ". --radius {radius} searches further, where noise alone could give an answer"
            );
        }
        message
    }
}

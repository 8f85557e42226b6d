//! Tells damage from a mistake: files in the wrong order, or the wrong code.
//!
//! To a decoder both look like damage, and it may be able to "repair" it. That would overwrite good
//! files, so it must be noticed first.

use crate::names;
use crate::set::Set;
use hensel_code::{Code, Limits, Preset, Radius};
use hensel_decoder::Decoder;
use std::ops::Range;

const PRESETS: [Preset; 4] = [
    Preset::BACKBLAZE,
    Preset::ZFEC,
    Preset::ISA_L,
    Preset::ISA_L_VANDERMONDE,
];
/// The columns on which other readings are tried, and the estimated seconds that each may take.
const SAMPLE: usize = 256;
const SECONDS: f64 = 0.02;
/// No code over bytes is longer.
const MAX_SHARDS: usize = 256;

/// For each file, the other shards whose right contents it has equalled so far.
pub(crate) struct Twins {
    candidates: Vec<Vec<usize>>,
    /// The files that have held nothing but zeros.
    is_blank: Vec<bool>,
}

impl Twins {
    pub(crate) fn new(set: &Set, shard_len: u64) -> Self {
        let n = set.members.len();
        let is_whole = |file: usize| set.members[file].size() == set.header_len() + shard_len;
        let others = |file| {
            (0..n)
                .filter(|&other| other != file && is_whole(file))
                .collect()
        };
        Self {
            candidates: (0..n).map(others).collect(),
            is_blank: vec![true; n],
        }
    }

    /// Whether this file may still turn out to be another shard.
    pub(crate) fn is_open(&self, file: usize) -> bool {
        !self.candidates[file].is_empty()
    }

    /// Takes in the `right` bytes of a window, and what each open file held if that was different.
    pub(crate) fn update(&mut self, right: &[&[u8]], held: &[Option<Vec<u8>>]) {
        if self.candidates.iter().all(Vec::is_empty) {
            return;
        }
        // Each shard is compared with one of each kind only, since all are equal in sparse data.
        let mut kinds: Vec<&[u8]> = Vec::new();
        let mut kind_of = |shard| {
            kinds
                .iter()
                .position(|&kind| kind == shard)
                .unwrap_or_else(|| {
                    kinds.push(shard);
                    kinds.len() - 1
                })
        };
        let shards = Vec::from_iter(right.iter().map(|&shard| kind_of(shard)));
        for (file, candidates) in self.candidates.iter_mut().enumerate() {
            let bytes = held[file].as_deref().unwrap_or(right[file]);
            let kind = held[file].as_deref().map_or(shards[file], &mut kind_of);
            candidates.retain(|&other| shards[other] == kind);
            self.is_blank[file] =
                self.is_blank[file] && bytes.iter().fold(0, |bits, byte| bits | byte) == 0;
        }
    }

    /// The complaint, if a damaged file holds exactly what another shard should.
    pub(crate) fn complaint(
        &self,
        set: &Set,
        is_damaged: impl Fn(usize) -> bool,
    ) -> Option<String> {
        // A file that was wiped says nothing about the order, even if some shard is all zeros.
        let mut files =
            (0..self.candidates.len()).filter(|&file| is_damaged(file) && !self.is_blank[file]);
        let (file, other) = files.find_map(|file| Some((file, *self.candidates[file].first()?)))?;
        Some(format!(
            "{} holds what shard {other} ({}) should, so the files are in the wrong order; put them \
             in order, or move it away if it is a stray copy",
            set.members[file].name(),
            set.members[other].name()
        ))
    }
}

/// Another way to read the files that needs less damage to explain this window, in words.
///
/// `missing` are the shards that have a hole in it. Only if nothing fits are other values of k tried.
pub(crate) fn better_reading(set: &Set, window: &[&[u8]], missing: &[usize]) -> Option<String> {
    // Zeros fit every code.
    let is_zero = |&column: &usize| window.iter().all(|shard| shard[column] == 0);
    let start = (0..window[0].len()).find(|column| !is_zero(column))?;
    let columns: Range<usize> = start..window[0].len().min(start + SAMPLE);
    let shards = Vec::from_iter(window.iter().map(|shard| &shard[columns.clone()]));
    let given = damaged(&set.code, &shards, missing, Radius::Nearest, 1.0);
    if given == Some(0) || set.zfec_padding.is_some() {
        return None;
    }
    let is_better = |code: &Code, shards: &[&[u8]], missing: &[usize]| {
        let count = damaged(
            code,
            shards,
            missing,
            Radius::Nearest,
            Radius::NEAREST_CHANCE,
        );
        count.is_some_and(|count| given.is_none_or(|given| count < given))
    };
    let (n, k) = (set.code.length(), set.code.dimension());
    let preset_of = |code: &Code| {
        PRESETS
            .into_iter()
            .find(|&preset| Code::preset(preset, n, k).as_ref() == Ok(code))
    };

    let paths: Option<Vec<_>> = set
        .members
        .iter()
        .map(|member| member.path.clone())
        .collect();
    let numbers = names::numbers(&paths?).filter(|numbers| !names::are_consecutive(numbers));
    if let (Some(numbers), Some(preset)) = (numbers, preset_of(&set.code)) {
        let (least, most) = (*numbers.iter().min()?, *numbers.iter().max()?);
        for first in (0..=least.min(1)).filter(|first| most - first < MAX_SHARDS) {
            let file = |number| numbers.iter().position(|&other| other == number);
            let files = Vec::from_iter(
                (first..=most).map(|number| file(number).filter(|file| !missing.contains(file))),
            );
            let sorted = Vec::from_iter(files.iter().map(|file| shards[file.unwrap_or(0)]));
            let gaps = Vec::from_iter((0..files.len()).filter(|&index| files[index].is_none()));
            if Code::preset(preset, files.len(), k)
                .is_ok_and(|code| is_better(&code, &sorted, &gaps))
            {
                return Some(format!(
                    "the files are in the wrong order, or some are not listed: they fit by the numbers \
                     in their names; give all from {first} on in that order, and name the missing ones too"
                ));
            }
        }
    }
    // A code contains those of smaller k on the same points, so the least k that fits is the one.
    // There are many to try, so they must fit without any damage, which takes no search.
    let other_dimensions = (1..n).filter(|&other| other != k && given.is_none());
    for dimension in [k].into_iter().chain(other_dimensions) {
        for preset in PRESETS {
            let code = Code::preset(preset, n, dimension)
                .ok()
                .filter(|code| *code != set.code);
            let is_clean = |code: &Code| {
                damaged(code, &shards, missing, 0.into(), Radius::NEAREST_CHANCE) == Some(0)
            };
            let fits = |code: Code| match dimension == k {
                true => is_better(&code, &shards, missing),
                false => is_clean(&code),
            };
            if code.is_some_and(fits) {
                return Some(format!(
                    "the files were made with another code: they fit --preset {preset} -k {dimension}"
                ));
            }
        }
    }
    None
}

/// The number of damaged shards, if a joint decode finds them quickly with at most this `chance`.
fn damaged(
    code: &Code,
    shards: &[&[u8]],
    missing: &[usize],
    radius: Radius,
    chance: f64,
) -> Option<usize> {
    let builder = Decoder::builder(code)
        .radius(radius)
        .limits(Limits::default().max_work(SECONDS));
    let damage = builder.build().ok()?.check_shards(shards, missing).ok()?;
    (damage.unsettled().is_empty() && damage.chance() <= chance).then(|| damage.damaged().len())
}

//! Chooses the flags for a match: those that agree with what the user gave, and are the shortest.

use crate::cyclic::Cyclic;
use crate::flags::Flags;
use crate::roots::Roots;
use hensel_code::Preset;

/// The flags for a cyclic code with these roots, for each order of the symbols that `given` allows.
/// `frames` are the flags of its shape, and `length` that of its longest word.
pub fn name(roots: Roots<'_>, frames: &Flags, length: usize, given: &Flags) -> Vec<Flags> {
    let in_order = |is_reversed| {
        // If the user's keys rule out the code, one with some of its roots may still agree with them.
        let mut counts = (2..=roots.count).rev();
        let agreeing = |count| agreeing(roots, count, is_reversed, length, given);
        let spellings =
            counts.find_map(|count| Some(agreeing(count)).filter(|all| !all.is_empty()))?;
        let presets = given
            .preset()
            .map_or(Preset::ALL.to_vec(), |preset| vec![preset]);
        let by_preset = presets.into_iter().filter_map(|preset| {
            let mut flags = with_preset(preset, &spellings[0], given);
            let mut keys = Cyclic::of_code(&flags.code(length).ok()?)?;
            if is_reversed && !keys.is_reversed {
                flags.set("reversed", true);
                keys.is_reversed = true;
            }
            spellings
                .contains(&keys)
                .then(|| shortened(flags.or(frames)))?
        });
        let shortest = by_preset.min_by_key(|flags| flags.pairs().count());
        Some(shortest.unwrap_or_else(|| spellings[0].flags().or(frames)))
    };
    Vec::from_iter([false, true].into_iter().filter_map(in_order))
}

/// The descriptions of `count` consecutive ones of the roots that agree with the user's keys.
fn agreeing(
    roots: Roots<'_>,
    count: usize,
    is_reversed: bool,
    length: usize,
    given: &Flags,
) -> Vec<Cyclic> {
    if given.parity(length).is_some_and(|parity| parity != count) {
        return Vec::new();
    }
    let mut spellings = Vec::from_iter((0..=roots.count - count).flat_map(|skipped| {
        let first = roots.first + skipped;
        Cyclic::spellings(
            Roots {
                first,
                count,
                ..roots
            },
            is_reversed,
        )
    }));
    let fixes = |key| given.has_any(&[key, "preset"]);
    let own = match given.has_any(&["preset"]) {
        true => given
            .family()
            .with("parity", count)
            .or(&spellings[0].flags().only_ring()),
        false => given.family().or(&spellings[0].flags()),
    };
    let Some(own) = own
        .code(length)
        .ok()
        .and_then(|code| Cyclic::of_code(&code))
    else {
        return Vec::new();
    };
    spellings.retain(|keys| {
        (!fixes("gamma") || keys.gamma == own.gamma)
            && (!fixes("first_root") || keys.first_root == own.first_root % roots.period())
            && (is_reversed == own.is_reversed || (is_reversed && !given.has_any(&["reversed"])))
    });
    spellings
}

/// The flags of a preset with the field and the parity of `keys`.
fn with_preset(preset: Preset, keys: &Cyclic, given: &Flags) -> Flags {
    let mut flags = Flags::default()
        .with("preset", preset)
        .with("parity", keys.parity);
    if preset.needs_ring() {
        flags = flags.or(&keys.flags().only_ring());
    }
    if given.preset() == Some(preset) {
        flags = flags.or(&given.family());
    }
    flags
}

/// Drops the flags that the preset implies. It gives `None` if the preset has frames of another kind.
pub fn shortened(mut flags: Flags) -> Option<Flags> {
    let Some(preset) = flags.preset() else {
        return Some(flags);
    };
    let frames = preset.frames();
    let marker = frames
        .map(|frames| crate::flags::hex(frames.sync))
        .filter(|m| !m.is_empty());
    let implied = [
        ("sync", marker),
        (
            "mask",
            frames.and_then(|frames| frames.mask).map(String::from),
        ),
        (
            "layout",
            frames.and_then(|frames| frames.layout).map(String::from),
        ),
        ("n", preset.length().map(|length| length.to_string())),
        ("parity", preset.parity().map(|parity| parity.to_string())),
    ];
    for (key, value) in implied {
        match value {
            Some(value) if flags.get(key) == Some(&value) => flags = flags.without(&[key]),
            Some(_) if !matches!(key, "n" | "parity") => return None,
            _ => {}
        }
    }
    Some(flags)
}

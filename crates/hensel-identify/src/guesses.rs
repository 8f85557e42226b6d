//! Lists the shapes that a sample may have, and says how plausible each is.
//!
//! The weights only order the search, and share out the allowance for false matches. Each shape
//! has some weight, so a search that is long enough comes to all of them.

use crate::flags::Flags;
use crate::marker::{self, Marking};
use crate::sample::Sample;
use crate::shape::{Layout, Shape, Starts};
use hensel_code::{Error, Preset};
use hensel_frame::Framing;
use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// The greatest depth of interleaving that is tried, unless the user gives another.
pub const MAX_DEPTH: usize = 16;
const MIN_LENGTH: usize = 4;
/// A length that nothing in the sample points to is tried only up to this.
const MAX_BLIND_LENGTH: usize = 4095;
/// The number of markings behind which every length is tried.
const MAX_BLIND_MARKINGS: usize = 12;

/// What the bytes of a sample show of its frames, whatever the field is.
pub struct Clues {
    /// The most plausible first.
    pub markings: Vec<Rc<Marking>>,
    /// Distances in bytes at which something repeats.
    periods: Vec<usize>,
    /// The distance at which bytes that look like parity come again.
    parity_period: Option<usize>,
}

impl Clues {
    pub fn new(sample: &Sample, given: &Flags) -> Result<Self, Error> {
        let stream = &sample.bytes[..];
        // The unused bits of wide symbols repeat, which would pass for a marker or a period.
        let is_padded = sample.greatest_pair().is_some();
        let mut markings = Vec::new();
        let mut periods = Vec::from_iter(sample.rows.first().map(Vec::len));
        if let Some(marker) = given.marker()? {
            markings.extend(Marking::of_known(stream, &marker, 20.0));
        } else if sample.regrouped_bits.is_none() && given.get("sync").is_none() {
            let known = Preset::ALL.iter().map(|&preset| Framing::of(preset));
            markings
                .extend(known.filter_map(|known| Marking::of_known(stream, known.marker()?, 20.0)));
            let known = markings.len();
            let patterns = (!is_padded).then(|| marker::patterns(stream));
            for pattern in patterns.into_iter().flatten() {
                periods.extend(pattern.gap.is_multiple_of(8).then_some(pattern.gap / 8));
                let mut new = pattern.markings(stream);
                new.retain(|new| !markings[..known].iter().any(|known| known.starts_at(new)));
                markings.extend(new);
            }
        }
        markings.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let markings = Vec::from_iter(markings.into_iter().map(Rc::new));
        Ok(Self {
            markings,
            periods,
            parity_period: crate::period::of_rare_bytes(stream).filter(|_| !is_padded),
        })
    }
}

/// The shapes for a field of `order` elements, whose symbols have `width` bytes.
pub fn shapes(
    sample: &Sample,
    clues: &Clues,
    given: &Flags,
    width: usize,
    order: usize,
) -> Result<Vec<Shape>, Error> {
    let longest = order - 1;
    let mut guesses = Guesses {
        width,
        longest,
        lengths: match given.length()? {
            Some(length) => length..=length.min(order),
            None => MIN_LENGTH..=longest.min(sample.bytes.len() / width),
        },
        depths: (given.count("interleave")?).map_or(1..=MAX_DEPTH, |depth| depth..=depth),
        is_mask_given: given.mask().is_some(),
        layouts: layouts(given, width)?,
        is_layout_given: given.layout().is_some(),
        frame: given.count("frame")?,
        shapes: Vec::new(),
    };
    let row = sample.rows.iter().map(Vec::len).max().unwrap_or(0);
    let fits = given.length()?.is_none_or(|length| length == row);
    if fits && (MIN_LENGTH..=order).contains(&row) && !given.names_frames() {
        guesses.shapes.push(Shape {
            starts: Starts::Rows,
            length: row,
            depth: 1,
            layout: None,
            padding: 0,
            is_masked: false,
            prior: 4.0,
        });
    }
    if given.marker()?.is_none() {
        let whole = sample.total_bytes;
        let divides = |frame: usize| whole.is_some_and(|whole| whole.is_multiple_of(frame as u64));
        guesses.add(&Starts::EndToEnd, 1.0, divides);
        guesses.add(&Starts::EndToEnd, 0.5, |frame| {
            clues.periods.contains(&frame)
        });
        // The period of the parity is nearly certain, unless a marker takes part of it.
        let may_be_marked = (clues.markings.iter()).any(|marking| {
            marking.room.map(|room| room + marking.marker.len()) == clues.parity_period
        });
        guesses.add(
            &Starts::EndToEnd,
            if may_be_marked { 4.0 } else { 40.0 },
            |frame| clues.parity_period == Some(frame),
        );
        guesses.add_blind(&Starts::EndToEnd, 0.8, None);
    }
    let total: f64 = clues.markings.iter().map(|marking| marking.weight).sum();
    for (rank, marking) in clues.markings.iter().enumerate() {
        let (starts, weight) = (
            Starts::Marked(marking.clone()),
            marking.weight / total.max(2.0),
        );
        guesses.add(&starts, 40.0 * weight, |frame| Some(frame) == marking.room);
        if rank < MAX_BLIND_MARKINGS {
            guesses.add_blind(&starts, 6.0 * weight, marking.room);
        }
    }
    Ok(merged(guesses.shapes))
}

/// The user's layout, or else those of the presets, for each size that their frames may have.
fn layouts(given: &Flags, width: usize) -> Result<Vec<Rc<Layout>>, Error> {
    let presets = Preset::ALL.iter().filter_map(|preset| preset.frames());
    let sized = presets.filter_map(|frames| Some((frames.layout?, frames.sizes)));
    let size = given.count("frame")?;
    let mut layouts = Vec::new();
    for (text, sizes) in sized.filter(|(text, _)| given.layout().is_none_or(|own| own == *text)) {
        for &bytes in sizes
            .iter()
            .filter(|&&bytes| size.is_none_or(|own| own == bytes))
        {
            layouts.extend(Layout::new(text, Some(bytes), width).ok().map(Rc::new));
        }
    }
    if let (Some(text), []) = (given.layout(), &layouts[..]) {
        layouts.push(Rc::new(Layout::new(text, size, width)?));
    }
    Ok(layouts)
}

struct Guesses {
    width: usize,
    longest: usize,
    lengths: RangeInclusive<usize>,
    depths: RangeInclusive<usize>,
    is_mask_given: bool,
    layouts: Vec<Rc<Layout>>,
    is_layout_given: bool,
    frame: Option<usize>,
    shapes: Vec<Shape>,
}

impl Guesses {
    /// Shares out `weight` among the shapes whose frames have a number of bytes that `fits`.
    fn add(&mut self, starts: &Starts, weight: f64, fits: impl Fn(usize) -> bool) {
        self.add_weighted(starts, weight, |frame, _| f64::from(fits(frame)));
    }

    /// The same for every frame that fits the `room` between two markers, and most for one that
    /// nearly fills it. A length that is nearly right leads to the right one, so every third length
    /// is tried long before the others.
    fn add_blind(&mut self, starts: &Starts, weight: f64, room: Option<usize>) {
        let longest = self.longest;
        self.add_weighted(starts, weight, |frame, length| {
            let by_room = match room.map(|room| room.checked_sub(frame)) {
                None => 1.0,
                Some(None) => 0.0,
                Some(Some(spare)) => ((spare + 16) as f64).powf(-1.5),
            };
            match length {
                _ if length > MAX_BLIND_LENGTH && length < longest => 0.0,
                _ if length.is_multiple_of(3) => by_room,
                _ => 0.2 * by_room,
            }
        });
    }

    /// `bias` takes the bytes in a frame and the symbols in a word.
    fn add_weighted(&mut self, starts: &Starts, weight: f64, bias: impl Fn(usize, usize) -> f64) {
        let shape = |length, depth, layout, prior| Shape {
            starts: starts.clone(),
            length,
            depth,
            layout,
            padding: 0,
            is_masked: false,
            prior,
        };
        let mut shapes = Vec::new();
        for layout in &self.layouts {
            let length = layout.words.iter().map(Vec::len).max().unwrap_or(0);
            let prior = 2.0 * bias(layout.bytes, length) * f64::from(length <= self.longest);
            shapes.push(shape(
                length,
                layout.words.len(),
                Some(layout.clone()),
                prior,
            ));
        }
        for length in self.lengths.clone().filter(|_| !self.is_layout_given) {
            let is_usual = |preset: &Preset| preset.length() == Some(length);
            let by_length = match length {
                _ if length == self.longest => 16.0,
                _ if Preset::ALL.iter().any(is_usual) => 4.0,
                _ => 1.0,
            };
            for depth in self.depths.clone() {
                let by_depth = if depth == 1 { 1.0 } else { 0.5 / depth as f64 };
                let needed = length * depth * self.width;
                let frame = self.frame.unwrap_or(needed);
                let by_padding = match needed.cmp(&frame) {
                    Ordering::Less => 0.01,
                    Ordering::Equal => 1.0,
                    Ordering::Greater => 0.0,
                };
                let prior = by_length * by_depth * by_padding * bias(frame, length);
                let shape = || Shape {
                    padding: frame - needed,
                    ..shape(length, depth, None, prior)
                };
                shapes.extend((prior > 0.0).then(shape));
            }
        }
        let total: f64 = shapes.iter().map(|shape| shape.prior).sum();
        let masked = match starts {
            _ if self.is_mask_given => 1.0,
            // The CCSDS mask is for symbols of whole bytes.
            _ if self.longest != 255 => 0.0,
            Starts::Marked(_) => 0.5,
            _ => 0.15,
        };
        for shape in shapes {
            for (is_masked, share) in [(false, 1.0 - masked), (true, masked)] {
                let prior = shape.prior / total * weight * share;
                self.shapes.extend((prior > 0.0).then(|| Shape {
                    is_masked,
                    prior,
                    ..shape.clone()
                }));
            }
        }
    }
}

/// Makes one of the shapes that several clues point to.
fn merged(shapes: Vec<Shape>) -> Vec<Shape> {
    let mut places = std::collections::HashMap::new();
    let mut merged: Vec<Shape> = Vec::new();
    for shape in shapes {
        let key = (
            (shape.is_stream(), shape.marking().map(std::ptr::from_ref)),
            shape.layout.as_ref().map(Rc::as_ptr),
            (shape.length, shape.depth, shape.is_masked),
        );
        let place = *places.entry(key).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(same) => same.prior += shape.prior,
            None => merged.push(shape),
        }
    }
    merged
}

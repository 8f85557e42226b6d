//! Looks for a marker: a pattern of bits that comes again at the distance of a frame.

use hensel_frame::Marker;

/// The bytes in each part of a stream that is searched for an unknown marker.
const WINDOW: usize = 1 << 16;
/// The most occurrences of a marker that are kept.
const MAX_OCCURRENCES: usize = 256;
/// The least and the most bits from one marker to the next.
const GAPS: std::ops::RangeInclusive<usize> = 64..=1 << 17;
/// The most repeating patterns that are taken from one window.
const MAX_PATTERNS: usize = 5;

/// A place in a stream, counted in bits.
#[derive(Clone, Copy)]
pub struct Place {
    pub bit: usize,
    pub is_inverted: bool,
}

impl Place {
    /// Byte number `index` from here on, which must be in the stream.
    #[inline]
    pub fn byte(self, stream: &[u8], index: usize) -> u8 {
        let pair = [self.bit / 8, self.bit.div_ceil(8)].map(|start| stream[start + index]);
        let byte = (u16::from_be_bytes(pair) << (self.bit % 8) >> 8) as u8;
        if self.is_inverted { !byte } else { byte }
    }

    fn bit_at(self, stream: &[u8], offset: isize) -> Option<bool> {
        let bit = self.bit.checked_add_signed(offset)?;
        Some((stream.get(bit / 8)? << (bit % 8) >= 0x80) != self.is_inverted)
    }
}

/// One way in which a marker may start the frames of a stream.
#[derive(Clone)]
pub struct Marking {
    pub marker: Vec<u8>,
    /// The first bit after each occurrence.
    pub starts: Vec<Place>,
    /// The usual number of bytes from there to the next marker, if there are two.
    pub room: Option<usize>,
    /// How plausible it is, compared with the others of the same stream.
    pub weight: f64,
}

/// The distance between neighbours that a quarter of them do not exceed. A missed marker makes a
/// distance longer, and so does noise between frames.
fn usual_gap(places: &[Place]) -> Option<usize> {
    let mut gaps = Vec::from_iter(places.windows(2).map(|pair| pair[1].bit - pair[0].bit));
    gaps.sort_unstable();
    gaps.get(gaps.len() / 4).copied()
}

impl Marking {
    /// The undamaged occurrences of a known marker, if there are any.
    pub fn of_known(stream: &[u8], marker: &Marker, weight: f64) -> Option<Self> {
        let whole = marker
            .find_all(stream)
            .into_iter()
            .filter(|seen| seen.wrong_bits == 0);
        let marker = marker.bytes();
        let starts = Vec::from_iter(whole.take(MAX_OCCURRENCES).map(|seen| Place {
            bit: seen.bit as usize + 8 * marker.len(),
            is_inverted: seen.is_inverted,
        }));
        (!starts.is_empty()).then(|| Self {
            marker: marker.to_vec(),
            room: usual_gap(&starts).map(|gap| (gap / 8).saturating_sub(marker.len())),
            starts,
            weight,
        })
    }

    /// Whether `other` has its first frame where this has one.
    pub fn starts_at(&self, other: &Self) -> bool {
        let is_shared = |place: &Place| place.bit == other.starts[0].bit;
        self.starts.iter().any(is_shared)
    }
}

/// A run of bits that is the same at many places.
pub struct Pattern {
    /// Its first bit at each place.
    places: Vec<Place>,
    bits: usize,
    /// The usual distance between its places, in bits.
    pub gap: usize,
    /// The share of its window that lies between places at about that distance, less if they are few.
    pub coverage: f64,
}

/// The patterns that repeat most regularly at the start of a stream, and in its middle.
pub fn patterns(stream: &[u8]) -> Vec<Pattern> {
    let mut found: Vec<Pattern> = Vec::new();
    let middle = Some(stream.len() / 2).filter(|&middle| middle > WINDOW);
    for start in [0].into_iter().chain(middle) {
        let window = &stream[start..stream.len().min(start + WINDOW)];
        let mut repeats = Vec::from_iter(
            [32, 24, 16]
                .into_iter()
                .flat_map(|width| repeats(window, width)),
        );
        repeats.sort_by(|a, b| b.coverage.total_cmp(&a.coverage));
        let before = found.len();
        for mut pattern in repeats {
            if found.len() == before + MAX_PATTERNS {
                break;
            }
            pattern
                .places
                .iter_mut()
                .for_each(|place| place.bit += 8 * start);
            if !found.iter().any(|known| known.holds(&pattern)) {
                pattern.extend(stream);
                found.push(pattern);
            }
        }
    }
    found
}

/// The patterns of exactly `width` bits whose repeats cover a good part of the window, in the order
/// in which they first occur. A pattern and its inverse count as one.
fn repeats(window: &[u8], width: usize) -> Vec<Pattern> {
    let mut keys = Vec::with_capacity(8 * window.len());
    let (mut recent, all) = (0u64, (1 << width) - 1);
    for end in 1..=8 * window.len() {
        recent = (recent << 1 | u64::from(window[(end - 1) / 8] >> (7 - (end - 1) % 8) & 1)) & all;
        if let Some(start) = end.checked_sub(width) {
            let is_inverted = recent >> (width - 1);
            keys.push((recent ^ (is_inverted * all)) << 32 | (start as u64) << 1 | is_inverted);
        }
    }
    keys.sort_unstable();
    let groups = keys.chunk_by(|a, b| a >> 32 == b >> 32);
    let pattern = |group: &[u64]| {
        // The polarity of most occurrences is taken for the true one.
        let usual = 2 * group.iter().filter(|&&key| key & 1 == 1).count() > group.len();
        let mut places = Vec::from_iter(group.iter().map(|&key| Place {
            bit: (key as u32 >> 1) as usize,
            is_inverted: (key & 1 == 1) != usual,
        }));
        let gap = usual_gap(&places).filter(|gap| GAPS.contains(gap))?;
        let distances = || places.windows(2).map(|pair| pair[1].bit - pair[0].bit);
        let is_regular = |distance: &usize| distance.abs_diff(gap) <= gap / 2;
        let regular = distances().filter(is_regular).count();
        let exact = distances().filter(|&distance| distance == gap).count();
        let is_marked =
            2 * regular >= places.len() && stands_out(width, window.len(), places.len(), exact);
        // Text repeats by chance too, but seldom often, and seldom at exactly one distance.
        let covered =
            (4 * distances().filter(is_regular).sum::<usize>() + exact * gap) as f64 / 5.0;
        let coverage = covered / (8 * window.len()) as f64 * regular as f64 / (regular + 4) as f64;
        places.truncate(MAX_OCCURRENCES);
        (is_marked && coverage > 0.02).then_some(Pattern {
            places,
            bits: width,
            gap,
            coverage,
        })
    };
    let mut found = Vec::from_iter(groups.filter(|group| group.len() > 2).filter_map(pattern));
    found.sort_by_key(|pattern| pattern.places[0].bit);
    found
}

/// Whether noise of `bytes` bytes is unlikely to have any pattern of `width` bits at `count` places,
/// or else with `exact` equal distances between them.
fn stands_out(width: usize, bytes: usize, count: usize, exact: usize) -> bool {
    const SURPRISE_BITS: f64 = 8.0;
    let (pattern_bits, place_bits) = ((width - 1) as f64, (8.0 * bytes as f64).log2());
    let mean_bits = place_bits - pattern_bits;
    // One pattern occurs `count` times or more with a probability of at most mean^count / count!.
    let by_count: f64 = (1..=count).map(|i| (i as f64).log2() - mean_bits).sum();
    let by_distance = exact as f64 * pattern_bits - 2.0 * place_bits;
    (by_count - pattern_bits).max(by_distance) > SURPRISE_BITS
}

impl Pattern {
    /// Whether most places of `other` lie inside this pattern.
    fn holds(&self, other: &Self) -> bool {
        let is_inside = |place: &&Place| {
            let after = (self.places).partition_point(|own| own.bit < place.bit + other.bits);
            after > 0 && place.bit < self.places[after - 1].bit + self.bits
        };
        2 * other.places.iter().filter(is_inside).count() > other.places.len()
    }

    /// The bit that nearly all places have at this offset, if there is one.
    fn common_bit(&self, stream: &[u8], offset: isize) -> Option<bool> {
        let bits = self
            .places
            .iter()
            .filter_map(|place| place.bit_at(stream, offset));
        let (ones, all) = bits.fold((0, 0), |(ones, all), bit| {
            (ones + usize::from(bit), all + 1)
        });
        (all > 1 && 5 * ones.min(all - ones) < all).then_some(2 * ones > all)
    }

    /// Takes in the bits on both sides that are the same at nearly all places.
    fn extend(&mut self, stream: &[u8]) {
        let is_common = |offset: &isize| self.common_bit(stream, *offset).is_some();
        let (bits, gap) = (self.bits as isize, self.gap as isize);
        let before = (1..gap - bits)
            .map(|back| -back)
            .take_while(is_common)
            .count();
        let after = (bits..gap - before as isize).take_while(is_common).count();
        self.places.retain(|place| place.bit >= before);
        self.places.iter_mut().for_each(|place| place.bit -= before);
        self.bits += before + after;
    }

    /// The ways to cut it into a marker and the start of a frame. Its first bits may agree by
    /// chance, and its last may be the same in every message, so neither end is certain.
    pub fn markings(&self, stream: &[u8]) -> Vec<Marking> {
        let is_aligned = |end: usize| {
            let aligned = (self.places.iter()).filter(|place| (place.bit + end).is_multiple_of(8));
            10 * aligned.count() > 9 * self.places.len()
        };
        let near_an_end = |&end: &usize| end <= 80 || end + 48 >= self.bits;
        let mut markings = Vec::new();
        for end in (16..=self.bits).filter(near_an_end) {
            let length = if end / 8 <= 8 { end / 8 } else { 4 };
            let bit =
                |offset: usize| u8::from(self.common_bit(stream, offset as isize) == Some(true));
            let byte = |start: usize| (start..start + 8).fold(0, |byte, at| byte << 1 | bit(at));
            let marker = Vec::from_iter((end - 8 * length..end).step_by(8).map(byte));
            // Zeros at the start of a word change no syndrome, so a marker must not swallow them.
            if marker[length - 1] == 0 {
                continue;
            }
            let from_the_start =
                0.15f64.powi((end % 8) as i32) * if length == 4 { 1.0 } else { 0.3 };
            let from_the_end = 0.25f64.powi((self.bits - end).min(20) as i32);
            let weight = self.coverage
                * (from_the_start + from_the_end)
                * if is_aligned(end) { 2.0 } else { 1.0 };
            for (is_flipped, share) in [(false, 1.0), (true, 0.1)] {
                let start = |place: &Place| Place {
                    bit: place.bit + end,
                    is_inverted: place.is_inverted != is_flipped,
                };
                let flipped = |&byte: &u8| if is_flipped { !byte } else { byte };
                markings.push(Marking {
                    marker: Vec::from_iter(marker.iter().map(flipped)),
                    starts: Vec::from_iter(self.places.iter().map(start)),
                    room: Some((self.gap / 8).saturating_sub(length)),
                    weight: weight * share,
                });
            }
        }
        markings
    }
}

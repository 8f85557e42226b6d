//! The numbers that an experiment runs through, as flags give them.

/// Every number of words up to this is tried on the way to a larger one, and then the powers of two.
const DENSE_WORDS: usize = 8;

/// An inclusive range with a step.
#[derive(Clone, Copy)]
pub struct Counts {
    first: usize,
    pub last: usize,
    step: usize,
}

impl Counts {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const ADVICE: &str =
            "give a count such as 40, or a rising range such as 30..45 or 0..100:5";
        let number = |text: &str| text.trim().parse::<usize>().map_err(|_| ADVICE);
        let (range, step) = text.split_once(':').unwrap_or((text, "1"));
        let ends = ["..=", "..", "-"]
            .iter()
            .find_map(|mark| range.split_once(mark));
        let (first, last) = match ends {
            Some(ends) => ends,
            None if text.contains(':') => return Err(ADVICE),
            None => (range, range),
        };
        let counts = Self {
            first: number(first)?,
            last: number(last)?,
            step: number(step)?,
        };
        let is_rising = counts.first <= counts.last && counts.step > 0;
        is_rising.then_some(counts).ok_or(ADVICE)
    }

    pub fn len(self) -> usize {
        ((self.last - self.first) / self.step).saturating_add(1)
    }
}

/// The members of the ranges, ascending.
pub fn members(ranges: &[Counts]) -> Vec<usize> {
    let each = |range: &Counts| (range.first..=range.last).step_by(range.step);
    let mut counts = Vec::from_iter(ranges.iter().flat_map(each));
    counts.sort_unstable();
    counts.dedup();
    counts
}

/// The numbers of words, ascending. One number alone stands for a sweep up to it.
pub fn word_counts(ranges: &[Counts]) -> Vec<usize> {
    let mut counts = members(ranges);
    if let [most] = counts[..] {
        let next = |&words: &usize| match words < DENSE_WORDS {
            true => Some(words + 1),
            false => words.checked_mul(2),
        };
        let fewer = std::iter::successors(Some(1), next).take_while(|&words| words < most);
        counts.splice(..0, fewer);
    }
    counts
}

/// One of several shares of the trials.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        shard
            .filter(|shard| shard.count > 0 && shard.index <= shard.count)
            .ok_or("give i/N with i at most N, such as 3/8")
    }

    /// Its trials at one error count. Shards take turns, starting one later at each count, so that
    /// they stay even when there are more shards than trials.
    pub fn trials(self, errors: usize, trials: u32) -> impl ExactSizeIterator<Item = u32> + Send {
        let first = (u64::from(self.index) + errors as u64) % u64::from(self.count);
        (first as u32..trials).step_by(self.count as usize)
    }
}

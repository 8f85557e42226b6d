//! Where the symbols of each word lie in a frame, as the user gives it.

use std::str::FromStr;

use hensel_code::Error;

use crate::run::Run;

/// The most positions that [`Layout::positions`] lists.
const MAX_LISTED: usize = 1 << 24;

/// Where the symbols of each word lie in a frame. The default is one word that fills it.
///
/// It parses from text such as `0:24,48:312:2;24:48,49:312:2`. Words are separated by `;`, and each
/// is a list of positions and of slices `start:end[:step]`. Positions count symbols from 0. A slice
/// does not include its end, and one without an end runs to the end of the frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout(pub(crate) Words);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Words {
    Interleaved(usize),
    Listed(Vec<Vec<Slice>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    start: usize,
    end: Option<usize>,
    step: usize,
}

impl Default for Layout {
    fn default() -> Self {
        Self::interleaved(1)
    }
}

impl Layout {
    /// `depth` words, where symbol j of the frame belongs to word j mod `depth`.
    pub fn interleaved(depth: usize) -> Self {
        Self(Words::Interleaved(depth))
    }

    /// The number of words in a frame.
    pub fn words(&self) -> usize {
        match &self.0 {
            Words::Interleaved(depth) => *depth,
            Words::Listed(words) => words.len(),
        }
    }

    /// The positions of each word's symbols in a frame of `frame_symbols`.
    ///
    /// # Errors
    /// If the layout needs the size of the frame and there is none, or it does not fit that size.
    pub fn positions(&self, frame_symbols: Option<usize>) -> Result<Vec<Vec<usize>>, Error> {
        let every = |start, step| {
            vec![Slice {
                start,
                end: None,
                step,
            }]
        };
        let slices = match &self.0 {
            &Words::Interleaved(depth) => Vec::from_iter((0..depth).map(|word| every(word, depth))),
            Words::Listed(words) => words.clone(),
        };
        let words = runs(&slices, frame_symbols)?;
        if words.iter().flatten().map(|run| run.count).sum::<usize>() > MAX_LISTED {
            return Err(Error::InvalidInput(
                "the layout has more than 2^24 positions".into(),
            ));
        }
        let places = |&Run { start, step, count }: &Run| (start..).step_by(step).take(count);
        Ok(Vec::from_iter(
            words
                .iter()
                .map(|runs| runs.iter().flat_map(places).collect()),
        ))
    }
}

/// The positions of each word in a frame of `frame_symbols`, which only open slices need.
pub(crate) fn runs(
    words: &[Vec<Slice>],
    frame_symbols: Option<usize>,
) -> Result<Vec<Vec<Run>>, Error> {
    let run = |&Slice { start, end, step }: &Slice| match end.or(frame_symbols) {
        Some(end) if start < end => {
            let count = (end - start).div_ceil(step);
            let step = if count == 1 { 1 } else { step };
            Ok(Run { start, step, count })
        }
        Some(end) => Err(Error::InvalidInput(format!(
            "the layout has a slice from {start}, but the frame has only {end} symbols"
        ))),
        None => Err(Error::InvalidInput(
            "the layout has a slice without an end, so give the size of a frame".into(),
        )),
    };
    (words.iter().map(|word| word.iter().map(run).collect())).collect()
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let words = text.strip_suffix(';').unwrap_or(text).split(';');
        let words = words.zip(1..).map(|(word, number): (&str, usize)| {
            let slice = |item: &str| {
                parse_slice(item).map_err(|cause| {
                    let shown: String = item.trim().chars().take(40).collect();
                    Error::InvalidInput(format!(
                        "word {number} of the layout has {shown:?}, which {cause}; \
                         write positions and slices start:end[:step], such as 0:24,48:312:2"
                    ))
                })
            };
            word.split(',').map(slice).collect()
        });
        Ok(Self(Words::Listed(words.collect::<Result<_, _>>()?)))
    }
}

fn parse_slice(item: &str) -> Result<Slice, &'static str> {
    let number = |field: &str| match field.trim() {
        "" => Ok(None),
        digits => match digits.parse::<u32>() {
            Ok(number) if number < 1 << 31 => Ok(Some(number as usize)),
            _ => Err("is not made of numbers from 0 to 2^31"),
        },
    };
    let fields = item.split(':').map(number).collect::<Result<Vec<_>, _>>()?;
    let (start, end, step) = match fields[..] {
        [Some(position)] => (Some(position), Some(position + 1), None),
        [start, end] => (start, end, None),
        [start, end, step] => (start, end, step),
        [None] => return Err("is empty"),
        _ => return Err("has more than three parts"),
    };
    match (start.unwrap_or(0), step.unwrap_or(1)) {
        (_, 0) => Err("has a step of 0"),
        (start, _) if end.is_some_and(|end| end <= start) => Err("holds no position"),
        (start, step) => Ok(Slice { start, end, step }),
    }
}

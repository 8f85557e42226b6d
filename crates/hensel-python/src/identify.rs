//! The search behind `identify`. `_identify.py` spells its keys, and makes records of its answer.

use hensel::identify::{Input, Match, Sample, Search};
use pyo3::prelude::*;

use crate::arguments::{self, Given};
use crate::error::OrRefuse;
use crate::stream::form_named;
use crate::work::{self, Progress};

/// The flags, the keys, the length of a word, the words, those that decoded, and the chance.
type Found = (
    Vec<String>,
    Vec<(&'static str, String)>,
    usize,
    usize,
    usize,
    f64,
);

fn found(found: &Match) -> Found {
    let keys = Vec::from_iter(found.keys().map(|(key, value)| (key, value.to_owned())));
    let (words, decoded) = (found.words(), found.decoded());
    (
        found.flags(),
        keys,
        found.code().length(),
        words,
        decoded,
        found.chance(),
    )
}

/// Searches `words` if there are any, and otherwise `data`, which is text if it has no `input`.
#[pyfunction]
#[pyo3(signature = (data, words, input, invert, keys, max_work, progress))]
pub(crate) fn search_code<'py>(
    py: Python<'py>,
    data: &[u8],
    words: Vec<Vec<u16>>,
    input: Option<&str>,
    invert: Given<'_, 'py>,
    keys: Vec<(String, String)>,
    max_work: Given<'_, 'py>,
    progress: Given<'_, 'py>,
) -> PyResult<(Vec<Found>, Vec<String>)> {
    let mut search = Search::new();
    for (key, value) in keys {
        search = search.key(&key, &value).or_refuse()?;
    }
    if max_work.is_some() {
        search = search.max_work(arguments::limits(max_work, None)?.work());
    }
    let progress = Progress::of(progress)?;
    if let Some(progress) = &progress {
        search = search.progress(progress.callback());
    }
    let form = input.map(form_named).transpose()?;
    let form = form.map_or(Input::Detected, |(_, form)| Input::Stream(form));
    let mut sample = match words.is_empty() {
        true => search
            .read(data, form, Some(data.len() as u64))
            .or_refuse()?,
        false => Sample::of_words(words),
    };
    if arguments::switch("invert", invert)? == Some(true) {
        sample = sample.inverted();
    }
    let job = move || search.run(&sample).or_refuse();
    let report = work::run_with(py, work::UNKNOWN, progress.as_ref(), job)?;
    Ok((
        report.matches().iter().map(found).collect(),
        report.notes().to_vec(),
    ))
}

//! Many words in one call. The strategy gets them in groups, which it may decode side by side.

use super::{Block, Corrected, Plan};
use crate::Error;
use crate::list::List;
use crate::reach::Radius;
use crate::word::Word;
use hensel_arith::threshold;
use hensel_runtime::{batch, threads};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The blocks that `correct_batch` takes between two reports of progress.
const BLOCKS_PER_REPORT: usize = 1024;

impl Plan {
    /// [`correct`](Self::correct) for each block, end to end and without erasures, on this thread.
    pub fn correct_batch(&self, blocks: &mut [u8], radius: Radius) -> Vec<Result<usize, Error>> {
        let (code, length) = (self.code(), self.code().block_bytes());
        let (whole, rest) = blocks.split_at_mut(blocks.len() / length * length);
        let count = whole.len() / length;
        let job = (code.reach_without(&[])).and_then(|reach| self.job(reach, radius, &|_| {}));
        // A block keeps this result unless its turn comes.
        let unreached = job.as_ref().err().cloned().unwrap_or(Error::Cancelled);
        let mut results = Vec::from_iter((0..count).map(|_| Err(unreached.clone())));
        if let Ok(job) = job {
            let runs = whole.chunks_mut(length.saturating_mul(BLOCKS_PER_REPORT));
            let mut done = 0;
            for (run, results) in runs.zip(results.chunks_mut(BLOCKS_PER_REPORT)) {
                let correct = || {
                    self.strategy.correct_blocks(&job, run, results);
                    Ok(())
                };
                if self.settings.cancellable(correct).is_err() {
                    break;
                }
                if self.stages(radius).1.is_some() {
                    self.search_open_blocks(run, results, radius);
                }
                done += results.len();
                self.settings.report(done as f64 / count as f64);
            }
        }
        if !rest.is_empty() {
            results.push(self.correct(rest, &[], radius));
        }
        results
    }

    /// Searches past the unique radius for the blocks that have no codeword within it.
    fn search_open_blocks(&self, blocks: &mut [u8], results: &mut [Corrected], radius: Radius) {
        for (bytes, result) in blocks.chunks_mut(self.code().block_bytes()).zip(results) {
            if let Err(Error::Undecodable { .. }) = result {
                let search =
                    |word: &Word| self.settings.cancellable(|| self.decode_step(word, radius));
                *result = Block::whole(bytes).correct_by(self.code(), search);
            }
        }
    }

    /// Decodes words on the current thread pool, and reports the fraction of them that is done.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        self.decode_batch_within(words, self.settings.radius)
    }

    /// The same at another radius.
    pub fn decode_batch_within(&self, words: &[Word], radius: Radius) -> Vec<Result<List, Error>> {
        let (radius, search) = self.stages(radius);
        let done = AtomicUsize::new(0);
        let size = self.group_size(radius).min(words.len().div_ceil(threads()));
        let group = |group: &[Word]| {
            let lists = self
                .settings
                .cancellable(|| Ok(self.run_group(group, radius)));
            let done = done.fetch_add(group.len(), Ordering::Relaxed) + group.len();
            self.settings.report(done as f64 / words.len() as f64);
            lists.unwrap_or_else(|error| vec![Err(error); group.len()])
        };
        let groups = batch(f64::INFINITY, words.chunks(size.max(1)), group);
        let mut lists = Vec::with_capacity(words.len());
        groups.into_iter().for_each(|group| lists.extend(group));
        let Some(search) = search else {
            return lists;
        };
        // A search may take long, so the threads share these word by word.
        let is_open = |list: &Result<List, Error>| list.as_ref().is_ok_and(List::is_empty);
        let nanos = if lists.iter().any(is_open) {
            f64::INFINITY
        } else {
            0.0
        };
        batch(nanos, lists.into_iter().zip(words), |(list, word)| {
            (self.settings).cancellable(|| self.nearest_from(word.view(), list?, search, &|_| {}))
        })
    }

    /// Words that may each take long are not grouped, so that threads share them evenly.
    fn group_size(&self, radius: Radius) -> usize {
        let reach = self.code().reach_on(self.code().blocks());
        let admitted = reach.and_then(|reach| self.admit(&reach, radius));
        let affordable = admitted.map_or(1, |cost| {
            (threshold::BATCH_GROUP / cost.estimate.nanos) as usize
        });
        self.strategy.group_size().min(affordable)
    }

    fn run_group(&self, words: &[Word], radius: Radius) -> Vec<Result<List, Error>> {
        let mut lists = Vec::with_capacity(words.len());
        for alike in words.chunk_by(Word::is_like) {
            self.run_alike(alike, radius, &mut lists);
        }
        lists
    }

    /// Appends the answers for words that have the same ring, length and erasures.
    fn run_alike(&self, words: &[Word], radius: Radius, lists: &mut Vec<Result<List, Error>>) {
        let alone = |word| self.decode_step(word, radius);
        if words.len() > 1
            && let Ok(reach) = self.code().reach(&words[0])
            && let Ok(job) = self.job(reach, radius, &|_| {})
        {
            let answers = self.strategy.decode_words(&job, words);
            let answers = answers.into_iter().zip(words);
            lists.extend(answers.map(|(list, word)| list.map_or_else(|| alone(word), Ok)));
        } else {
            lists.extend(words.iter().map(alone));
        }
    }
}

//! A word that is near several given codewords.

use crate::Error;
use crate::code::Code;
use crate::word::Word;
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;
use std::cmp::Reverse;
use std::collections::HashMap;

/// The codewords, by their indices, that have the same symbols in one block.
type Class = Vec<usize>;

impl Code {
    /// A word that is made of blocks of these codewords, and is as near to the farthest of them as a
    /// greedy choice can make it. With a `radius`, it is refused unless all are within that.
    ///
    /// The choice is the best possible for two codewords, and for any number that share no block.
    /// [`Channel::planted`](crate::Channel::planted) chooses the other codewords too, and so needs
    /// fewer errors.
    ///
    /// ```
    /// use hensel_code::{Code, Vector};
    ///
    /// let code = Code::new(&"Z/13^2".parse()?, 12, 2)?;
    /// let encode = |constant| code.encode(&Vector::from_u64s(code.ring(), &[constant, 1])?);
    /// let codewords = [encode(0)?, encode(13)?, encode(5)?];
    /// let word = code.plant(&codewords, None)?;
    /// assert_eq!(code.differences(&word, &codewords[2])?.len(), 8);
    /// # Ok::<(), hensel_code::Error>(())
    /// ```
    pub fn plant(&self, codewords: &[Word], radius: Option<usize>) -> Result<Word, Error> {
        let refuse = |message| Err(Error::InvalidInput(message));
        if codewords.is_empty() {
            return refuse("planting needs at least one codeword".into());
        }
        for (index, word) in codewords.iter().enumerate() {
            if !word.erasures().is_empty() || !self.syndromes(word)?.is_zero() {
                return refuse(format!(
                    "item {index} is not a codeword; encode each message first"
                ));
            }
        }
        let mut blocks =
            Vec::from_iter((0..self.blocks()).map(|at| (at, self.classes(codewords, at))));
        // A block that serves several codewords at once is given out first.
        blocks.sort_by_key(|(_, classes)| Reverse(classes.iter().map(Vec::len).max()));
        let choose = |radius| choose_sources(&blocks, codewords.len(), blocks.len() - radius);
        let least = crate::reach::least(0, blocks.len(), |radius| choose(radius).is_some());
        if let Some(radius) = radius.filter(|&radius| radius < least) {
            return refuse(format!(
                "no word within {radius} of all {} codewords was found; the least radius found is {least}",
                codewords.len()
            ));
        }
        let sources = choose(least).expect("the search ends on a radius that works");
        let mut symbols = self.ops().zeros(self.length());
        for ((block, _), source) in blocks.iter().zip(sources) {
            let start = block * self.fold();
            let source = codewords[source].symbols().buf();
            symbols.set(start, source.slice(start..start + self.fold()));
        }
        Ok(Word::new(Vector::wrap(self.ring(), symbols)))
    }

    /// The classes of the codewords in one block, in the order of their first members.
    fn classes(&self, codewords: &[Word], block: usize) -> Vec<Class> {
        checkpoint();
        let range = block * self.fold()..(block + 1) * self.fold();
        let mut by_symbols: HashMap<_, Class> = HashMap::new();
        for (index, word) in codewords.iter().enumerate() {
            let symbols = word.symbols().buf().slice(range.clone()).bytes();
            by_symbols.entry(symbols).or_default().push(index);
        }
        let mut classes = Vec::from_iter(by_symbols.into_values());
        classes.sort_unstable();
        classes
    }
}

/// For each block, the codeword to copy it from, so that each of `count` codewords gets `agreement`
/// blocks. A block goes to the class with the most members that still need one, and then to the
/// class that needs the most.
fn choose_sources(
    blocks: &[(usize, Vec<Class>)],
    count: usize,
    agreement: usize,
) -> Option<Vec<usize>> {
    checkpoint();
    let mut needs = vec![agreement; count];
    let mut sources = Vec::with_capacity(blocks.len());
    for (_, classes) in blocks {
        let urgency = |class: &&Class| {
            let needs = class.iter().map(|&member| needs[member]);
            let needy = needs.clone().filter(|&need| need > 0).count();
            (needy, needs.sum::<usize>())
        };
        let class = classes.iter().rev().max_by_key(urgency)?;
        for &member in class {
            needs[member] = needs[member].saturating_sub(1);
        }
        sources.push(class[0]);
    }
    needs.iter().all(|&need| need == 0).then_some(sources)
}

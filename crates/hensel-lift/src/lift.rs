//! The lifting itself.

use crate::field::{Candidate, FieldDecoder, Instance};
use crate::fit::{Fit, Fitter};
use crate::group;
use crate::unique::{Verdict, judge};
use hensel_code::internal::{
    Estimate, Progress, Received, Strategy, difference, domain, drop_positions, entry,
    first_syndromes, list, residue_code, syndromes,
};
use hensel_code::{Code, Error, List, Reach};
use hensel_linalg::internal::basis_cost;
use hensel_poly::internal::{product_bytes, product_cost};
use hensel_ring::internal::{Arithmetic, Buf, Span};

/// Syndromes beyond one for each error, which a guess needs to locate the last digit's.
const SPARE_SYNDROMES: usize = 16;
/// Syndromes on which a guess takes several digits at a time.
const WINDOW: usize = 384;

/// A field decoder made a ring decoder.
pub struct Lift<F> {
    code: Code,
    field_decoder: F,
    fitter: Fitter,
}

/// A message, and the blocks where it agrees with the word.
struct Found {
    message: Buf,
    blocks: Vec<usize>,
}

/// One word's way through the lifting.
struct Search<'a, F> {
    lift: &'a Lift<F>,
    ops: &'a Arithmetic,
    field_code: &'a Code,
    agreement: usize,
    progress: Progress<'a>,
}

impl<F: FieldDecoder> Lift<F> {
    /// For a decoder of the code mod p.
    pub fn new(code: &Code, field_decoder: F) -> Self {
        Self {
            code: code.clone(),
            field_decoder,
            fitter: Fitter::new(code),
        }
    }
}

impl<F: FieldDecoder> Strategy for Lift<F> {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        let (ops, n, k) = (
            domain(&self.code).ops(),
            self.code.length(),
            self.code.dimension(),
        );
        let (list_decoding, entries) = match radius > reach.unique() {
            true => {
                let cost = self.field_decoder.cost(reach, radius);
                (cost.estimate, cost.entries)
            }
            false => (Estimate::default(), 1),
        };
        // A product tree has about a third of a long product's work on each level.
        let levels = f64::from(n.ilog2());
        let tree = |ops, len| levels / 3.0 * product_cost(ops, len, len);
        let listed = if domain(&self.code).ratio().is_some() {
            0.0
        } else {
            3.0
        };
        let fit = tree(ops, k)
            + 3.0 * product_cost(ops, k, n)
            + listed * tree(ops, n)
            + (8 * n) as f64 * ops.costs().pointwise;
        let unique = basis_cost(ops.field(), 2, (2 * radius * reach.fold()).min(n - k))
            + (2.0 + listed) * tree(ops.field(), n);
        let words = (8.0 + listed * levels / 3.0) * (n * ops.width()) as f64 + 100.0 * n as f64;
        let answers = entries as f64 * (k * ops.width() + 8 * radius) as f64;
        list_decoding
            + Estimate {
                nanos: unique + entries as f64 * fit,
                bytes: words + answers + product_bytes(ops, k),
            }
    }

    fn group_size(&self) -> usize {
        self.fitter.short().map_or(1, |_| group::size(&self.code))
    }

    fn decode_group(&self, words: &[Received<'_>], radius: usize) -> Vec<Option<List>> {
        match self
            .fitter
            .short()
            .filter(|_| words.len() >= group::MIN_WORDS)
        {
            Some(newton) => group::lists(&self.code, newton, words, radius),
            None => vec![None; words.len()],
        }
    }

    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let (ops, field_code) = (domain(&self.code).ops(), residue_code(&self.code));
        let search = Search {
            lift: self,
            ops,
            field_code,
            agreement: word.alive.len() - radius,
            progress,
        };
        let found = search
            .close_messages(word.symbols(), &word.alive, 0)?
            .into_iter();
        Ok(list(
            radius,
            found
                .map(|found| {
                    entry(
                        &self.code,
                        found.message,
                        difference(&word.alive, &found.blocks),
                    )
                })
                .collect(),
        ))
    }
}

impl<F: FieldDecoder> Search<'_, F> {
    /// Every message that agrees on enough `alive` blocks, where p^place divides the word.
    fn close_messages(
        &self,
        word: Span<'_>,
        alive: &[usize],
        place: u32,
    ) -> Result<Vec<Found>, Error> {
        let (digits, is_field) = (
            self.ops.digit(word, place),
            self.ops.size().precision() == 1,
        );
        let syndromes = syndromes(self.field_code, digits.span(), alive);
        match judge(self.field_code, syndromes.span(), alive, self.agreement) {
            Verdict::Empty => Ok(Vec::new()),
            Verdict::Only(errors) if is_field => {
                let blocks = difference(alive, &errors);
                Ok(vec![Found {
                    message: self.lift.fitter.message(word, &blocks),
                    blocks,
                }])
            }
            Verdict::Only(errors) => self.lift_class(word, difference(alive, &errors)),
            Verdict::Undecided if is_field => {
                self.field_list(digits.span(), syndromes.span(), alive, place)
            }
            Verdict::Undecided => {
                let mut found = Vec::new();
                for class in self.field_list(digits.span(), syndromes.span(), alive, place)? {
                    found.extend(self.lift_class(word, class.blocks)?);
                }
                Ok(found)
            }
        }
    }

    /// The list over the residue field.
    fn field_list(
        &self,
        symbols: Span<'_>,
        syndromes: Span<'_>,
        alive: &[usize],
        place: u32,
    ) -> Result<Vec<Found>, Error> {
        let (code, domain) = (self.field_code, domain(self.field_code));
        let reach = Reach::new(alive.len(), code.fold(), code.dimension())?;
        let first_digit = |fraction: f64| {
            if place == 0 {
                (self.progress)(0.9 * fraction);
            }
        };
        let instance = Instance {
            code,
            symbols,
            alive,
            syndromes,
            reach,
            radius: alive.len() - self.agreement,
            progress: &first_digit,
        };
        let check = |candidate: Candidate| {
            let message = match candidate {
                Candidate::Message(message) => message,
                Candidate::Errors(errors) => {
                    let blocks = difference(alive, &errors);
                    let message = match self.lift.code.ring().is_field() {
                        true => self.lift.fitter.message(symbols, &blocks),
                        false => domain.ops().zeros(0),
                    };
                    return Some(Found { message, blocks });
                }
            };
            let gap = domain
                .ops()
                .sub(&domain.evaluate(message.span(), code.length()), symbols);
            let blocks = difference(
                alive,
                &difference(alive, &gap.span().zero_runs(code.fold())),
            );
            (blocks.len() >= self.agreement).then_some(Found { message, blocks })
        };
        let candidates = self.lift.field_decoder.candidates(&instance)?;
        let mut list: Vec<_> = candidates.into_iter().filter_map(check).collect();
        // The blocks hold k symbols, so they tell repeats apart.
        list.sort_by(|a, b| a.blocks.cmp(&b.blocks));
        list.dedup_by(|a, b| a.blocks == b.blocks);
        Ok(list)
    }

    /// The close messages above one of the field list, which agrees on exactly these blocks.
    fn lift_class(&self, word: Span<'_>, mut blocks: Vec<usize>) -> Result<Vec<Found>, Error> {
        let fitter = &self.lift.fitter;
        let fit = match fitter.likely_fit(word, &blocks) {
            Some(fit) if fitter.is_cheap() || fit.is_alone(&self.lift.code, self.agreement) => fit,
            _ if let Some(guess) = self.guess(word, &blocks) => guess,
            first => {
                let Some(peeled) = self.peel(syndromes(&self.lift.code, word, &blocks), &blocks)
                else {
                    return Ok(Vec::new());
                };
                let first = first.filter(|_| peeled.len() == blocks.len());
                blocks = peeled;
                first.unwrap_or_else(|| fitter.fit(word, &blocks))
            }
        };
        if fit.is_alone(&self.lift.code, self.agreement) {
            if !fit.misses.is_empty() {
                blocks = difference(
                    &blocks,
                    &Vec::from_iter(fit.misses.iter().map(|miss| miss.0)),
                );
            }
            let close = blocks.len() >= self.agreement;
            return Ok(close
                .then_some(Found {
                    message: fit.message,
                    blocks,
                })
                .into_iter()
                .collect());
        }
        // Any close message differs from this one by a multiple of p^place, as the word does.
        let place = fit
            .misses
            .iter()
            .map(|miss| miss.1)
            .min()
            .expect("an exact fit is alone");
        let gap = fitter
            .gap(word, &fit.message, &blocks)
            .span()
            .resized(word.len());
        let mut found = self.close_messages(gap.span(), &blocks, place)?;
        found
            .iter_mut()
            .for_each(|found| self.ops.add_assign(&mut found.message, &fit.message));
        Ok(found)
    }

    /// A fit that is alone, if one is found with just enough syndromes for a close message's errors.
    /// Peeling so few proves nothing, but `is_alone` does.
    fn guess(&self, word: Span<'_>, blocks: &[usize]) -> Option<Fit> {
        let code = &self.lift.code;
        let errors = (blocks.len() - self.agreement) * code.fold();
        let count = errors + errors / 16 + SPARE_SYNDROMES;
        if 4 * count > 3 * (blocks.len() * code.fold() - code.dimension()) {
            return None;
        }
        let (mut syndromes, mut left) =
            (first_syndromes(code, word, blocks, count), blocks.to_vec());
        while syndromes.len() > 2 * WINDOW {
            let errors = self.errors_in_window(syndromes.slice(..WINDOW).to_buf(), &left);
            if errors.is_empty() {
                break;
            }
            syndromes = drop_positions(code, &syndromes, &errors);
            left = difference(&left, &errors);
        }
        let trusted = self.peel(syndromes, &left)?;
        Some(self.lift.fitter.fit_through(word, blocks, &trusted))
            .filter(|fit| fit.is_alone(&self.lift.code, self.agreement))
    }

    /// The blocks that a few syndromes show to be wrong, digit by digit. Cancelling them all at once
    /// from a long list is cheaper than doing so for each digit.
    fn errors_in_window(&self, mut window: Buf, blocks: &[usize]) -> Vec<usize> {
        let mut left = blocks.to_vec();
        // Very few syndromes would fit some errors by chance.
        while window.len() > 2 * SPARE_SYNDROMES
            && let Some(Verdict::Only(errors)) = self.judge_lowest_digit(&window, &left)
        {
            window = drop_positions(&self.lift.code, &window, &errors);
            left = difference(&left, &errors);
        }
        difference(blocks, &left)
    }

    /// The verdict on the lowest digit of the syndromes that is not zero, if there is one.
    fn judge_lowest_digit(&self, syndromes: &Buf, blocks: &[usize]) -> Option<Verdict> {
        let place = self.ops.valuation(syndromes);
        (place < self.ops.size().precision()).then(|| {
            let digits = self.ops.digit(syndromes, place);
            judge(self.field_code, digits.span(), blocks, self.agreement)
        })
    }

    /// Drops wrong blocks, digit by digit, for as long as unique decoding is sure of them. Working
    /// on the syndromes saves an interpolation for each digit. `None` if no message is close.
    fn peel(&self, mut syndromes: Buf, blocks: &[usize]) -> Option<Vec<usize>> {
        let mut blocks = blocks.to_vec();
        loop {
            match self.judge_lowest_digit(&syndromes, &blocks) {
                Some(Verdict::Empty) => return None,
                None | Some(Verdict::Undecided) => return Some(blocks),
                Some(Verdict::Only(errors)) => {
                    syndromes = drop_positions(&self.lift.code, &syndromes, &errors);
                    blocks = difference(&blocks, &errors);
                }
            }
        }
    }
}

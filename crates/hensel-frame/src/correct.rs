//! Decoding frames whose positions are known.

use hensel_code::plan::least;
use hensel_code::{Code, Error, Radius, Vector, Word};
use hensel_decoder::Decoder;

use crate::burst::{Burst, Outcome};
use crate::decoders::chance;
use crate::reader::{Reader, Spot};
use crate::report::{Cause, Loss, Report};
use crate::setup::Setup;
use crate::shape::{Group, Part};

/// Frames are decoded in batches of about this many bytes, which stay in the processor's cache.
const BATCH_BYTES: usize = 32 << 10;

/// Consecutive words of each frame that have one code, ready to be decoded.
struct Prepared<'a> {
    group: &'a Group,
    decoder: Decoder,
    /// A hard decision with more errors than this is left to the soft search.
    trusted_errors: usize,
    /// These words of a silent frame, end to end. It is empty if silence is taken for data.
    silence: Vec<u8>,
}

/// One word of one frame.
#[derive(Clone, Copy)]
struct Place<'a> {
    spot: Spot,
    word: usize,
    code: &'a Code,
    /// The unknown bits of the frame.
    unknown: &'a [u8],
}

pub(crate) struct Corrector<'a> {
    setup: &'a Setup,
    reader: Reader<'a>,
    groups: Vec<Prepared<'a>>,
    /// Whether each word is replaced by its message at once, which spares encoding it again.
    skips_codeword: bool,
}

impl<'a> Corrector<'a> {
    /// Refuses what the decoder would refuse for every word.
    pub fn new(setup: &'a Setup, reader: Reader<'a>) -> Result<Self, Error> {
        let is_soft = reader.signal.form().has_confidence();
        let rejects_silence = is_soft || setup.framing.hides_silence();
        let silent_frame = rejects_silence.then(|| reader.silence());
        let prepare = |group: &'a Group| {
            let code = &group.code;
            let decoder = match is_soft {
                true => setup.decoders.unique(code)?,
                false => setup.decoders.chosen(code)?,
            };
            decoder.estimated_seconds(&blank_word(code))?;
            let is_noise = |errors| chance(code, 0, errors) > Radius::NEAREST_CHANCE;
            let trusted_errors = match is_soft {
                true => least(1, code.parity() / 2 + 1, is_noise) - 1,
                false => usize::MAX,
            };
            let mut silence = Vec::new();
            if let Some(frame) = &silent_frame {
                gather(reader, group, frame, &mut silence);
            }
            Ok(Prepared {
                group,
                decoder,
                trusted_errors,
                silence,
            })
        };
        let groups = reader.shape.groups.iter().map(prepare);
        Ok(Self {
            setup,
            reader,
            groups: groups.collect::<Result<_, Error>>()?,
            skips_codeword: setup.writes == Part::Message
                && !setup.code.is_systematic()
                && reader.shape.is_one_word()
                && !rejects_silence
                && !reader.signal.has_unknown(),
        })
    }

    /// The memory that decoding one word is estimated to need.
    pub fn estimated_memory(&self) -> Result<u64, Error> {
        let decoder = &self.groups[0].decoder;
        let word = decoder.estimated_memory(&blank_word(decoder.code()))?;
        Ok(word.saturating_add(2 * self.reader.shape.bytes as u64))
    }

    /// Decodes the frames at `spots`, whose first word has the number `first_word`, and appends
    /// their output to `out`.
    pub fn run(&self, spots: &[Spot], first_word: u64, out: &mut Vec<u8>) -> Result<Report, Error> {
        let shape = self.reader.shape;
        let (mut frames, mut blocks, mut outcomes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut report, mut number) = (Report::default(), first_word);
        for spots in spots.chunks((BATCH_BYTES / shape.bytes).max(1)) {
            hensel_runtime::checkpoint();
            frames.resize(spots.len() * shape.bytes, 0);
            for (&spot, frame) in spots.iter().zip(frames.chunks_exact_mut(shape.bytes)) {
                self.reader.frame(spot, frame);
            }
            outcomes.resize(spots.len() * shape.words(), Ok(0));
            for prepared in &self.groups {
                if shape.is_one_word() {
                    self.correct_words(prepared, spots, &mut frames, &mut outcomes)?;
                    continue;
                }
                gather(self.reader, prepared.group, &frames, &mut blocks);
                self.correct_words(prepared, spots, &mut blocks, &mut outcomes)?;
                self.scatter_corrected(prepared.group, &blocks, &outcomes, &mut frames);
            }
            let frames = frames.chunks_exact_mut(shape.bytes);
            let outcomes = outcomes.chunks_exact_mut(shape.words());
            for ((&spot, frame), outcomes) in spots.iter().zip(frames).zip(outcomes) {
                if outcomes.iter().any(Result::is_err) {
                    self.recover_burst(spot, frame, outcomes)?;
                }
                self.write(frame, outcomes, out)?;
                for outcome in outcomes {
                    report.stats.count_word(outcome.as_ref().ok().copied());
                    if let Err(cause) = outcome {
                        let (word, cause) = (number, cause.clone());
                        report.losses.push(Loss { word, cause });
                    }
                    number += 1;
                }
            }
        }
        Ok(report)
    }

    /// Corrects `blocks`, which are the group's words of each frame, and sets their `outcomes`.
    /// A word that is lost is left as it was received.
    fn correct_words(
        &self,
        prepared: &Prepared<'_>,
        spots: &[Spot],
        blocks: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), Error> {
        let Prepared { group, decoder, .. } = prepared;
        let (shape, size) = (self.reader.shape, Part::Word.bytes(&group.code));
        let is_plain = !self.skips_codeword && !self.reader.signal.has_unknown();
        let batch = is_plain.then(|| decoder.correct_batch(blocks));
        let mut batch = batch.unwrap_or_default().into_iter();
        let mut blocks = blocks.chunks_exact_mut(size);
        for (&spot, outcomes) in spots.iter().zip(outcomes.chunks_exact_mut(shape.words())) {
            let unknown = self.reader.unknown(spot.start, shape.bytes);
            for (index, (word, block)) in group.words.clone().zip(&mut blocks).enumerate() {
                let silence = prepared.silence.get(index * size..(index + 1) * size);
                let is_silent =
                    |block: &[u8]| silence.is_some_and(|it| self.reader.is_constant(block, it));
                let place = Place {
                    spot,
                    word,
                    code: &group.code,
                    unknown: &unknown,
                };
                outcomes[word] = match batch.next() {
                    Some(Ok(errors))
                        if errors <= prepared.trusted_errors
                            && !spot.has_slipped
                            && !is_silent(block) =>
                    {
                        Ok(errors)
                    }
                    hard => self.correct_with_care(decoder, place, hard, &is_silent, block)?,
                };
            }
        }
        Ok(())
    }

    /// The outcome for a word that the batch did not settle beyond doubt. `hard` is what the batch
    /// gave for it, if it was in one.
    #[inline(never)]
    fn correct_with_care(
        &self,
        decoder: &Decoder,
        place: Place<'_>,
        hard: Option<Result<usize, Error>>,
        is_silent: &dyn Fn(&[u8]) -> bool,
        block: &mut [u8],
    ) -> Result<Outcome, Error> {
        let gaps = self.reader.gaps(place.unknown, place.word, place.code);
        let is_soft = gaps.is_partial || self.reader.signal.form().has_confidence();
        let outcome = match hard {
            _ if place.spot.has_slipped => Err(Cause::Slipped),
            _ if is_soft => self.search(place, &gaps.erasures, block)?,
            // A decoder that fails leaves the block as it was.
            Some(Err(error)) => return Ok(Err(error.into())),
            Some(Ok(errors)) => Ok(errors),
            None if self.skips_codeword => replace_by_message(decoder, block).map_err(Cause::from),
            None => (decoder.correct_with_erasures(block, &gaps.erasures))
                .map(|errors| errors + gaps.erasures.len())
                .map_err(Cause::from),
        };
        let outcome = match outcome {
            Ok(_) if self.setup.framing.hides_silence() && is_silent(block) => Err(Cause::Silent),
            outcome => outcome,
        };
        if outcome.is_err() {
            self.reader.word(place.spot, place.word, block);
        }
        Ok(outcome)
    }

    /// Overwrites `block` with the codeword that the soft search finds.
    fn search(
        &self,
        place: Place<'_>,
        erasures: &[usize],
        block: &mut [u8],
    ) -> Result<Outcome, Error> {
        let Place {
            spot, word, code, ..
        } = place;
        let llr = self.reader.llr(spot, word, code);
        let known_bits = llr.iter().filter(|&&value| value != 0.0).count();
        if known_bits < code.dimension() * code.ring().degree() {
            return Ok(Err(Cause::Silent));
        }
        match self.setup.decoders.soft(code)?.correct(&llr[..], block) {
            Ok(_) => {}
            Err(Error::Undecodable { .. }) => return Ok(Err(Cause::NotFound)),
            Err(error) => return Ok(Err(error.into())),
        }
        let mut received = vec![0; block.len()];
        self.reader.word(spot, word, &mut received);
        let width = self.reader.shape.width;
        let symbols = block.chunks(width).zip(received.chunks(width)).enumerate();
        let changed =
            symbols.filter(|(at, (new, old))| new != old || erasures.binary_search(at).is_ok());
        Ok(Ok(changed.count()))
    }

    fn scatter_corrected(
        &self,
        group: &Group,
        blocks: &[u8],
        outcomes: &[Outcome],
        frames: &mut [u8],
    ) {
        let shape = self.reader.shape;
        let mut blocks = blocks.chunks_exact(Part::Word.bytes(&group.code));
        let frames = frames.chunks_exact_mut(shape.bytes);
        for (frame, outcomes) in frames.zip(outcomes.chunks_exact(shape.words())) {
            for (word, block) in group.words.clone().zip(&mut blocks) {
                if matches!(outcomes[word], Ok(1..)) {
                    shape.scatter(word, block, frame);
                }
            }
        }
    }

    /// Retries the lost words of a frame with erasures, unless the user gave a number of errors.
    #[cold]
    fn recover_burst(
        &self,
        spot: Spot,
        frame: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), Error> {
        let (shape, decoders) = (self.reader.shape, &self.setup.decoders);
        let is_wanted = !matches!(decoders.radius, Radius::Errors(_)) && shape.code().fold() == 1;
        if !is_wanted || outcomes.iter().all(Result::is_err) {
            return Ok(());
        }
        let unknown = self.reader.unknown(spot.start, shape.bytes);
        let mut received = vec![0; shape.bytes];
        self.reader.frame(spot, &mut received);
        let mut burst = Burst {
            shape,
            decoders,
            received: &received,
            frame,
            outcomes,
        };
        burst.recover(|word, code| self.reader.gaps(&unknown, word, code).erasures)
    }

    /// Appends the messages of a corrected frame, or the frame as it was sent.
    #[inline]
    fn write(
        &self,
        frame: &mut [u8],
        outcomes: &[Outcome],
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (shape, framing) = (self.reader.shape, &self.setup.framing);
        if self.setup.writes == Part::Word {
            shape.clear_empty_words(frame);
            framing.write_header(shape, frame);
            framing.mask.apply(frame);
            (framing.append_blank(shape.bytes, out)).copy_from_slice(frame);
            return Ok(());
        }
        if !self.setup.code.is_systematic() {
            self.replace_by_messages(frame, outcomes)?;
        }
        for bytes in &shape.message {
            out.extend_from_slice(&frame[bytes.clone()]);
        }
        Ok(())
    }

    /// For a code that is not systematic, puts the message of each word at its message positions.
    fn replace_by_messages(&self, frame: &mut [u8], outcomes: &[Outcome]) -> Result<(), Error> {
        let shape = self.reader.shape;
        for (word, code) in shape.each_word() {
            let mut block = vec![0; Part::Word.bytes(code)];
            if outcomes[word].is_ok() {
                if self.skips_codeword {
                    continue;
                }
                shape.gather(word, frame, &mut block);
                replace_by_message(&self.setup.decoders.unique(code)?, &mut block)?;
            }
            shape.scatter(word, &block, frame);
        }
        Ok(())
    }
}

/// Overwrites `blocks` with the group's words of each of `frames`, end to end.
fn gather(reader: Reader<'_>, group: &Group, frames: &[u8], blocks: &mut Vec<u8>) {
    let (shape, size) = (reader.shape, Part::Word.bytes(&group.code));
    blocks.resize(frames.len() / shape.bytes * group.words.len() * size, 0);
    let mut blocks = blocks.chunks_exact_mut(size);
    for frame in frames.chunks_exact(shape.bytes) {
        for (word, block) in group.words.clone().zip(&mut blocks) {
            shape.gather(word, frame, block);
        }
    }
}

/// Overwrites the start of a word with its nearest message, and returns the number of errors.
fn replace_by_message(decoder: &Decoder, block: &mut [u8]) -> Result<usize, Error> {
    let word = Word::new(Vector::from_bytes(decoder.code().ring(), block)?);
    let list = decoder.decode(&word)?;
    let entry = list.nearest()?;
    let message = entry.message().to_bytes();
    block[..message.len()].copy_from_slice(&message);
    Ok(entry.errors().len())
}

fn blank_word(code: &Code) -> Word {
    Word::new(Vector::zeros(code.ring(), code.length()))
}

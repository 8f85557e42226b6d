//! Soft decisions on a noisy link. A trial counts the frames that are lost, and fails on a wrong one.

use anyhow::{Result, ensure};
use hensel::soft::Modulation;
use hensel::{Code, Decoder, Error, Preset, Radius, RandomStream, SoftDecoder, Vector};

use crate::workload::{Losses, Sample, Trial, Workload};

/// Enough frames that a trial's mean time includes the rare ones that take the whole search.
const FRAMES: usize = 2000;
const TONE_FRAMES: usize = 300;
/// Few enough that the soft values stay in the cache, as they do behind a demodulator.
const EASY_FRAMES: usize = 200;
const EASY_DECIBELS: f64 = 7.0;
/// A bit without noise, as a signed byte.
const AMPLITUDE: f32 = 32.0;

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("soft-frame", FRAMES, frames),
        Workload::new("soft-tones", TONE_FRAMES, tones),
        Workload::new("soft-easy", EASY_FRAMES, || easy(true)),
        Workload::new("soft-easy-hard", EASY_FRAMES, || easy(false)),
    ]
}

/// One row for each frame.
type Rows<T> = Vec<Vec<T>>;

/// Random frames of one code at one signal level.
struct Source {
    code: Code,
    modulation: Modulation,
    ebn0: f64,
    stream: RandomStream,
}

impl Source {
    fn new(code: Code, modulation: Modulation, ebn0: f64) -> Self {
        Self {
            code,
            modulation,
            ebn0,
            stream: RandomStream::new("soft", 0, 0),
        }
    }

    fn of_frames(ebn0: f64) -> Result<Self> {
        let code = Code::preset(Preset::CCSDS_CONVENTIONAL, 255, 223)?;
        Ok(Self::new(code, Modulation::Bpsk, ebn0))
    }

    /// The codewords as bytes, and their soft values.
    fn draw(&mut self, count: usize) -> Result<(Rows<u8>, Rows<f32>)> {
        let (code, stream) = (&self.code, &mut self.stream);
        let frame = |_| {
            let sent = code.encode(&Vector::random(code.ring(), code.dimension(), stream))?;
            let values = self.modulation.receive(code, &sent, self.ebn0, stream)?;
            Ok((sent.symbols().to_bytes(), values))
        };
        (0..count).map(frame).collect()
    }
}

/// Times `decode`, which writes a frame's codeword to the block that it is given.
fn time(
    sent: &[Vec<u8>],
    mut decode: impl FnMut(usize, &mut [u8]) -> Result<usize, Error>,
) -> Result<Sample> {
    let mut blocks = vec![vec![1; sent[0].len()]; sent.len()];
    let mut outcomes = Vec::with_capacity(sent.len());
    let ((), sample) = Sample::of(|| {
        let numbered = blocks.iter_mut().enumerate();
        outcomes.extend(numbered.map(|(index, block)| decode(index, block).is_ok()));
    });
    let given = (0..sent.len()).filter(|&index| outcomes[index]);
    let wrong = given.clone().filter(|&at| blocks[at] != sent[at]).count();
    ensure!(wrong == 0, "{wrong} of {} frames are wrong", sent.len());
    Ok(sample.losing(Losses {
        frames: sent.len(),
        lost: sent.len() - given.count(),
        wrong,
    }))
}

fn frames() -> Result<Trial> {
    let mut source = Source::of_frames(5.2)?;
    let decoder = SoftDecoder::new(&source.code)?;
    Ok(Box::new(move || {
        let (sent, llr) = source.draw(FRAMES)?;
        time(&sent, |index, block| decoder.correct(&llr[index], block))
    }))
}

fn tones() -> Result<Trial> {
    let mut source = Source::new(Code::preset(Preset::JT65, 63, 12)?, Modulation::Fsk, 4.0);
    let decoder = SoftDecoder::new(&source.code)?;
    Ok(Box::new(move || {
        let (sent, tones) = source.draw(TONE_FRAMES)?;
        time(&sent, |index, block| {
            let list = decoder.decode(Modulation::Fsk.soft_word(&tones[index]))?;
            let entry = list.entry().ok_or(Error::undecodable(0, 0))?;
            block.copy_from_slice(&entry.codeword().symbols().to_bytes());
            Ok(entry.errors().len())
        })
    }))
}

/// Signed bytes from a good link, or else their hard decisions, made beforehand.
fn easy(is_soft: bool) -> Result<Trial> {
    let mut source = Source::of_frames(EASY_DECIBELS)?;
    let soft = SoftDecoder::new(&source.code)?;
    let hard = Decoder::new(&source.code, Radius::Unique)?;
    Ok(Box::new(move || {
        let (sent, values) = source.draw(EASY_FRAMES)?;
        let (n, values) = (sent[0].len(), values.iter().flatten());
        let llr = Vec::from_iter(values.map(|value| (value * AMPLITUDE).round() as i8));
        let mut bytes = vec![0; llr.len() / 8];
        hensel::soft::hard_bits(&llr, &mut bytes);
        time(&sent, |index, block| {
            if is_soft {
                return soft.correct(&llr[8 * n * index..][..8 * n], block);
            }
            block.copy_from_slice(&bytes[n * index..][..n]);
            hard.correct(block)
        })
    }))
}

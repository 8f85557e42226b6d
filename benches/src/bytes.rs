//! Bytes that are encoded and corrected in place: CCSDS frames, and shards.

use anyhow::{Result, ensure};
use hensel::{Algorithm, Channel, Code, Decoder, Preset, Radius, RandomStream, Vector, Word};

use crate::workload::{Sample, Trial, Workload};

const FRAMES: usize = 500;
const BATCH: usize = 2000;
const SHARD_BYTES: usize = 1 << 20;
const BAD_SHARDS: usize = 3;

pub(crate) fn workloads() -> Vec<Workload> {
    let frames = |name: &str, count, errors, radius, algorithm| {
        Workload::new(name, count, move || {
            correct(count, errors, radius, algorithm)
        })
    };
    vec![
        frames("frame-clean", FRAMES, 0, 16, Algorithm::Lift),
        frames("frame-few", FRAMES, 2, 16, Algorithm::Lift),
        frames("frame-full", FRAMES, 16, 16, Algorithm::Lift),
        Workload::new("frame-encode", FRAMES, encode),
        frames("frame-17", 20, 17, 17, Algorithm::Lift),
        frames("frame-18", 1, 18, 18, Algorithm::Locator),
        Workload::new("frame-batch", BATCH, batch),
        #[cfg(feature = "internals")]
        Workload::new("frames-batch", BATCH, correct_batch),
        Workload::new("shards", 1, shards),
    ]
}

fn frame_code() -> Result<Code> {
    Ok(Code::preset(Preset::CCSDS_CONVENTIONAL, 255, 223)?)
}

/// Random frames end to end, as they were sent and with `errors` errors each.
pub(crate) fn frames(
    count: usize,
    errors: usize,
    stream: &mut RandomStream,
) -> Result<(Vec<u8>, Vec<u8>)> {
    let code = frame_code()?;
    let mut sent = Vec::new();
    let mut received = Vec::new();
    for _ in 0..count {
        let word = code.encode(&Vector::random(code.ring(), code.dimension(), stream))?;
        sent.extend(word.symbols().to_bytes());
        received.extend(
            Channel::new(errors)
                .corrupt(&code, &word, stream)?
                .symbols()
                .to_bytes(),
        );
    }
    Ok((sent, received))
}

fn correct(count: usize, errors: usize, radius: usize, algorithm: Algorithm) -> Result<Trial> {
    let code = frame_code()?;
    let decoder = Decoder::builder(&code)
        .radius(radius)
        .algorithm(algorithm)
        .build()?;
    let mut stream = RandomStream::new("frames", 0, 0);
    Ok(Box::new(move || {
        let (sent, mut received) = frames(count, errors, &mut stream)?;
        let first = Vector::from_bytes(code.ring(), &received[..code.length()])?;
        let mut blocks = received.chunks_mut(code.length());
        let (outcome, sample) =
            Sample::of(|| blocks.try_for_each(|block| decoder.correct(block).map(drop)));
        outcome?;
        ensure!(received == sent, "a frame was not restored");
        Ok(sample.estimated(decoder.estimated_seconds(&first.into())?))
    }))
}

fn encode() -> Result<Trial> {
    let code = frame_code()?;
    let mut stream = RandomStream::new("frames", 0, 0);
    Ok(Box::new(move || {
        let (sent, mut blocks) = frames(FRAMES, 0, &mut stream)?;
        blocks
            .chunks_mut(code.length())
            .for_each(|block| block[code.dimension()..].fill(0));
        let mut each = blocks.chunks_mut(code.length());
        let (outcome, sample) =
            Sample::of(|| each.try_for_each(|block| code.encode_in_place(block)));
        outcome?;
        let last = Vector::from_bytes(code.ring(), &blocks[blocks.len() - code.length()..])?;
        ensure!(
            blocks == sent && code.syndromes(&last.into())?.is_zero(),
            "wrong parity"
        );
        Ok(sample)
    }))
}

/// `frame-full` for many frames in one call, as a stream has them.
#[cfg(feature = "internals")]
fn correct_batch() -> Result<Trial> {
    let decoder = Decoder::new(&frame_code()?, Radius::Unique)?;
    let mut stream = RandomStream::new("frames", 0, 0);
    Ok(Box::new(move || {
        let (sent, mut received) = frames(BATCH, 16, &mut stream)?;
        let (results, sample) = Sample::of(|| decoder.correct_batch(&mut received));
        ensure!(
            received == sent && results.iter().all(|errors| *errors == Ok(16)),
            "a frame was not restored"
        );
        Ok(sample)
    }))
}

/// `frame-full` from one block of memory to lists, as a NumPy array goes through Python.
fn batch() -> Result<Trial> {
    let code = frame_code()?;
    let decoder = Decoder::builder(&code).build()?;
    let mut stream = RandomStream::new("frames", 0, 0);
    Ok(Box::new(move || {
        let (sent, received) = frames(BATCH, 16, &mut stream)?;
        let (lists, sample) = Sample::of(|| -> Result<_> {
            let rows = received.chunks(code.length());
            let words = rows.map(|row| Vector::from_bytes(code.ring(), row).map(Word::new));
            Ok(decoder.decode_batch(&words.collect::<Result<Vec<_>, _>>()?))
        });
        for (list, frame) in lists?.into_iter().zip(sent.chunks(code.length())) {
            let message = list?.nearest()?.message().to_bytes();
            ensure!(message == frame[..code.dimension()], "a wrong message");
        }
        Ok(sample)
    }))
}

/// Nothing says which shards are bad, and each of them is wrong throughout.
fn shards() -> Result<Trial> {
    let code = Code::preset(Preset::ISA_L, 14, 10)?;
    let decoder = Decoder::new(&code, Radius::Nearest)?;
    let mut stream = RandomStream::new("shards", 0, 0);
    let mut shards = vec![vec![0; SHARD_BYTES]; code.length()];
    Ok(Box::new(move || {
        let mut order = Vec::from_iter(0..code.length());
        let mut draw = || order.swap_remove(stream.below(order.len() as u64) as usize);
        let mut bad = [(); BAD_SHARDS].map(|()| draw());
        bad.sort_unstable();
        let mut fill = |shard: &mut [u8]| {
            // Quickly, as for ISA-L, so that both find their shards equally far out of the cache.
            let words = shard.as_chunks_mut().0;
            words.fill_with(|| stream.below(u64::MAX).to_le_bytes());
        };
        let mut slices = Vec::from_iter(shards.iter_mut().map(Vec::as_mut_slice));
        slices[..code.dimension()]
            .iter_mut()
            .for_each(|shard| fill(shard));
        decoder.repair(
            &mut slices,
            &Vec::from_iter(code.dimension()..code.length()),
        )?;
        let lost = bad.map(|index| slices[index].to_vec());
        bad.iter().for_each(|&index| fill(slices[index]));

        let (found, sample) = Sample::of(|| decoder.repair(&mut slices, &[]));
        let is_restored = bad
            .iter()
            .zip(&lost)
            .all(|(&index, shard)| slices[index] == shard);
        ensure!(found? == bad && is_restored, "the shards were not restored");
        Ok(sample)
    }))
}

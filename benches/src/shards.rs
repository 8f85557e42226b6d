//! Encoding and checking 10 + 4 shards. Their repair is in `bytes`, which older releases can run too.

use anyhow::{Result, ensure};
use hensel::{Code, Decoder, Preset, Radius, RandomStream, Vector};

use crate::workload::{Sample, Trial, Workload};

const SHARD_BYTES: usize = 1 << 20;

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("shards-encode", 1, || shards(false)),
        Workload::new("shards-check", 1, || shards(true)),
    ]
}

/// Encodes fresh data and checks the result, and times one of the two.
fn shards(times_check: bool) -> Result<Trial> {
    let code = Code::preset(Preset::ISA_L, 14, 10)?;
    let decoder = Decoder::new(&code, Radius::Nearest)?;
    let mut stream = RandomStream::new("shards", 0, 0);
    let mut shards = vec![vec![0; SHARD_BYTES]; code.length()];
    Ok(Box::new(move || {
        let (data, parity) = shards.split_at_mut(code.dimension());
        for shard in &mut *data {
            let words = shard.as_chunks_mut().0;
            words.fill_with(|| stream.below(u64::MAX).to_le_bytes());
        }
        let (encoded, encoding) = Sample::of(|| code.encode_shards(data, parity));
        let (damage, checking) = Sample::of(|| decoder.check_shards(&shards, &[]));
        let damage = encoded.and(damage)?;
        let at = stream.below(SHARD_BYTES as u64) as usize;
        let column = Vec::from_iter(shards.iter().map(|shard| shard[at]));
        let syndromes = code.syndromes(&Vector::from_bytes(code.ring(), &column)?.into())?;
        ensure!(
            syndromes.is_zero() && damage.damaged().is_empty() && damage.unsettled().is_empty(),
            "wrong parity"
        );
        Ok(if times_check { checking } else { encoding })
    }))
}

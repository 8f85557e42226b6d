//! List recovery and lines.

use anyhow::{Result, ensure};
use hensel::{Candidates, Channel, Code, Decoder, RandomStream, Valuation, Vector};

use crate::workload::{Sample, Trial, Workload};

pub(crate) fn workloads() -> Vec<Workload> {
    let unfolded = |ring: &'static str| move || recovery(Code::new(&ring.parse()?, 255, 16)?, 110);
    let folded = || {
        let code = Code::builder(&"GR(2^64,12)".parse()?, 4032, 504).fold(64);
        recovery(code.build()?, 25)
    };
    vec![
        Workload::new("candidates", 1, unfolded("GR(2^64,8)")),
        Workload::new("candidates-field", 1, unfolded("GF(2^8)")),
        Workload::new("candidates-folded", 1, folded),
        Workload::new("line", 1, line),
    ]
}

/// Four candidates in each block, among which the codeword is missing in `radius` blocks.
fn recovery(code: Code, radius: usize) -> Result<Trial> {
    const COUNT: usize = 4;
    let decoder = Decoder::new(&code, radius)?;
    let mut stream = RandomStream::new("candidates", 0, 0);
    Ok(Box::new(move || {
        let (ring, fold) = (code.ring(), code.fold());
        let message = Vector::random(ring, code.dimension(), &mut stream);
        let word = Channel::new(radius).corrupt(&code, &code.encode(&message)?, &mut stream)?;
        let mut lists = Vec::new();
        for block in Vec::from_iter(word.symbols().iter()).chunks(fold) {
            let mut list = vec![block.to_vec()];
            while list.len() < COUNT {
                let other = Vec::from_iter(Vector::random(ring, fold, &mut stream).iter());
                if !list.contains(&other) {
                    list.insert(stream.below(list.len() as u64 + 1) as usize, other);
                }
            }
            lists.push(Vector::from_elements(ring, &list.concat())?);
        }
        let candidates = Candidates::new(&code, &lists)?;
        let (list, sample) = Sample::of(|| decoder.recover_list(&candidates));
        ensure!(
            list?.iter().any(|entry| *entry.message() == message),
            "the message is missing"
        );
        let estimate = decoder.estimate_recovery(&code.candidate_reach(&candidates)?)?;
        Ok(sample.estimated(estimate.nanos / 1e9))
    }))
}

/// Two words with one error more than the radius, in the top digit of the same positions.
fn line() -> Result<Trial> {
    let code = Code::new(&"GR(2^64,6)".parse()?, 63, 16)?;
    let (decoder, channel) = (Decoder::new(&code, 23)?, Channel::new(24));
    let channel = channel.valuation(Valuation::Exactly(63));
    let mut stream = RandomStream::new("line", 0, 0);
    Ok(Box::new(move || {
        let mut codeword = || code.encode(&Vector::random(code.ring(), 16, &mut stream));
        let sent = [codeword()?, codeword()?];
        let words = channel.corrupt_joint(&code, &sent, &mut stream)?;
        let (line, sample) = Sample::of(|| decoder.line(&words[0], &words[1]));
        let cosets = line?.challenges().len();
        ensure!((1..=24).contains(&cosets), "{cosets} cosets are close");
        Ok(sample)
    }))
}

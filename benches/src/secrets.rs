//! Many secrets with the same liars.

use anyhow::{Result, ensure};
use hensel::share::{Recovery, Share, Sharing};
use hensel::{Channel, Code, Decoder, GaloisRing, Points, Radius, RandomStream, Vector};

use crate::workload::{Sample, Trial, Workload};

const SECRETS: usize = 2000;
const JOINT_WORDS: usize = 10_000;
const CROWD: usize = 10_000;
const CROWD_RING: &str = "GF(2^61-1)";

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        Workload::new("secrets-13", SECRETS, || recover(13, 5, 4)),
        Workload::new("secrets-100", SECRETS, || recover(100, 34, 33)),
        Workload::new("shares-joint", JOINT_WORDS, || joint(7)),
        Workload::new("share-13", SECRETS, || share("bls12-381", 13, 5, SECRETS)),
        Workload::new("share-10000", 1, || share(CROWD_RING, CROWD, CROWD / 3, 1)),
        Workload::new("recover-10000", 1, || crowd(true)),
        Workload::new("decode-10000", 1, || crowd(false)),
    ]
}

fn recover(parties: usize, threshold: usize, liars: usize) -> Result<Trial> {
    let ring = GaloisRing::wide("bls12-381")?;
    let sharing = Sharing::new(&ring, parties, threshold)?;
    let recovery = Recovery::new(&ring, threshold);
    let mut stream = RandomStream::new("secrets", 0, 0);
    Ok(Box::new(move || {
        let secrets = Vector::random(&ring, SECRETS, &mut stream);
        let mut shares = sharing.share(&secrets)?;
        let mut honest = Vec::from_iter(0..parties);
        for _ in 0..liars {
            let liar = &mut shares[honest.swap_remove(stream.below(honest.len() as u64) as usize)];
            *liar = Share::wide(liar.x(), Vector::random(&ring, SECRETS, &mut stream));
        }
        let (found, sample) = Sample::of(|| recovery.recover(&shares));
        let found = found?;
        let is_right = matches!(found.candidates(), [one] if *one.secrets() == secrets && one.liars().len() == liars);
        ensure!(is_right, "the secrets were not recovered");
        Ok(sample)
    }))
}

fn share(ring: &str, parties: usize, threshold: usize, count: usize) -> Result<Trial> {
    let ring = GaloisRing::wide(ring)?;
    let sharing = Sharing::new(&ring, parties, threshold)?;
    let mut stream = RandomStream::new("share", 0, 0);
    Ok(Box::new(move || {
        let secrets = Vector::random(&ring, count, &mut stream);
        let (shares, sample) = Sample::of(|| sharing.share(&secrets));
        let found = sharing.recover(&shares?[parties - threshold..])?;
        ensure!(*found.secrets() == secrets, "the shares are wrong");
        Ok(sample)
    }))
}

/// One secret among many parties, of whom a third lie: recovered from shares, or decoded as a word.
fn crowd(as_shares: bool) -> Result<Trial> {
    let sharing = Sharing::new(&CROWD_RING.parse()?, CROWD, CROWD / 3)?;
    let code = sharing.code().clone();
    let decoder = Decoder::new(&code, Radius::Unique)?;
    let mut stream = RandomStream::new("crowd", 0, 0);
    Ok(Box::new(move || {
        let message = Vector::random(code.ring(), code.dimension(), &mut stream);
        let word = Channel::new(CROWD / 3).corrupt(&code, &code.encode(&message)?, &mut stream)?;
        let share = |(x, y)| Ok(Share::new(x, Vector::from_elements(code.ring(), &[y])?));
        let shares: Vec<_> = (1..)
            .zip(word.symbols().iter())
            .map(share)
            .collect::<Result<_>>()?;
        let (secret, sample) = Sample::of(|| match as_shares {
            true => anyhow::Ok(sharing.recover(&shares)?.secrets().get(0)),
            false => Ok(decoder.decode(&word)?.nearest()?.message().get(0)),
        });
        ensure!(secret? == message.get(0), "the secret was not recovered");
        Ok(sample)
    }))
}

fn joint(liars: usize) -> Result<Trial> {
    let builder = Code::builder(&"GR(2^128,4)".parse()?, 13, 5);
    let code = builder.points(Points::Parties).build()?;
    let decoder = Decoder::new(&code, Radius::Nearest)?;
    let mut stream = RandomStream::new("joint", 0, 0);
    Ok(Box::new(move || {
        let draw = |_| Vector::random(code.ring(), code.dimension(), &mut stream);
        let messages = Vec::from_iter((0..JOINT_WORDS).map(draw));
        let sent: Result<Vec<_>, _> = messages.iter().map(|one| code.encode(one)).collect();
        let words = Channel::new(liars).corrupt_joint(&code, &sent?, &mut stream)?;
        let (list, sample) = Sample::of(|| decoder.decode_joint(&words));
        ensure!(list?.nearest()?.messages() == messages, "wrong messages");
        Ok(sample)
    }))
}

//! Finds which of 10 + 4 shards went bad, with no checksums, and repairs them in place.

use hensel::{Code, Decoder, Error, Preset, Radius, RandomStream, Vector};

const SHARD_BYTES: usize = 4096;

fn main() -> Result<(), Error> {
    let code = Code::preset(Preset::BACKBLAZE, 14, 10)?;
    let decoder = Decoder::new(&code, Radius::Nearest)?;
    let mut stream = RandomStream::new("example", 1, 0);
    let mut noise = || Vector::random(code.ring(), SHARD_BYTES, &mut stream).to_bytes();

    let mut stored: Vec<Vec<u8>> = (0..14).map(|_| noise()).collect();
    let (data, parity) = stored.split_at_mut(10);
    code.encode_shards(data, parity)?;

    let mut damaged = stored.clone();
    damaged[2] = noise();
    damaged[7][100] ^= 1;
    damaged[12].fill(0);
    let bad = decoder.repair(&mut slices(&mut damaged), &[])?;
    println!("shards {bad:?} were bad");
    assert_eq!(bad, [2, 7, 12]);
    assert_eq!(damaged, stored);
    Ok(())
}

fn slices(shards: &mut [Vec<u8>]) -> Vec<&mut [u8]> {
    shards.iter_mut().map(Vec::as_mut_slice).collect()
}

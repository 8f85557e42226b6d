//! Repairing bytes in place.

use crate::cases::{any_code, codewords, columns, locator_plan, messages, ring, stream};
use crate::oracle::Interpolating;
use hensel_code::plan::{Plan, Settings};
use hensel_code::{Channel, Code, Error, Radius, Vector, Word};
use hensel_locator::Joint;
use hensel_testing::{below, for_seeds};

fn shards_of(words: &[Word]) -> Vec<Vec<u8>> {
    columns(words).iter().map(Vector::to_bytes).collect()
}

fn repair(plan: &Plan, shards: &mut [Vec<u8>], missing: &[usize]) -> Result<Vec<usize>, Error> {
    let mut slices = Vec::from_iter(shards.iter_mut().map(Vec::as_mut_slice));
    Joint::new(plan).repair(&mut slices, missing, Radius::Default)
}

#[test]
fn wrong_and_missing_shards_are_rewritten() {
    for ring in ["GF(2^8)", "GF(2^5)", "GF(2^16)", "GF(929)", "GR(2^8,5)"].map(ring) {
        for_seeds(8, |stream| {
            let code = match below(4, stream) {
                0 => Code::builder(&ring, 28, 7).fold(2).build().unwrap(),
                _ => any_code(&ring, 14, 4 + below(7, stream), stream),
            };
            let reach = code.reach_on(13).unwrap();
            let errors = if code.fold() == 1 {
                reach.capacity() - 1
            } else {
                reach.max()
            };
            let sent = codewords(&code, &messages(&code, 60 + below(100, stream), stream));
            let channel = Channel::new(errors).erasures(1);
            let received = channel.corrupt_joint(&code, &sent, stream).unwrap();
            let missing = received[0].erasures();
            let mut shards = shards_of(&received);
            shards[missing[0]].fill(0xff);
            let decoder = Box::new(Interpolating(code.clone(), 1e6));
            let plan = Plan::new(Settings::new(&code), decoder).unwrap();
            let wrong = code.differences(&sent[0], &received[0]);
            assert_eq!(repair(&plan, &mut shards, missing), wrong);
            assert_eq!(shards, shards_of(&sent));
        });
    }
}

#[test]
fn single_bytes_far_apart_are_found() {
    let code = Code::new(&ring("GF(2^8)"), 14, 10).unwrap();
    let mut sent = shards_of(&codewords(&code, &messages(&code, 101, &mut stream(1))));
    sent.iter_mut()
        .for_each(|shard| *shard = shard.repeat(3000));
    let mut shards = sent.clone();
    for (shard, byte) in [(12, 302_999), (3, 150_001), (7, 9)] {
        shards[shard][byte] ^= 0x40;
    }
    assert_eq!(
        repair(&locator_plan(&code), &mut shards, &[]),
        Ok(vec![3, 7, 12])
    );
    assert_eq!(shards, sent);
}

#[test]
fn nothing_is_written_unless_one_entry_is_nearest() {
    let code = Code::builder(&ring("GF(2^32)"), 6, 3).systematic(true);
    let code = code.build().unwrap();
    let mut shards = shards_of(&codewords(&code, &messages(&code, 50, &mut stream(2))));
    // A codeword of weight 4 is half-way to being added.
    let lightest =
        code.encode(&Vector::from_bytes(code.ring(), &u128::to_be_bytes(1)[4..]).unwrap());
    let lightest = lightest.unwrap().symbols().to_bytes();
    (8..16).for_each(|byte| shards[byte / 4][byte % 4] ^= lightest[byte]);
    let before = shards.clone();
    let refusal = repair(&locator_plan(&code), &mut shards, &[]);
    assert_eq!((refusal, shards), (Err(Error::undecodable(2, 2)), before));
}

#[test]
fn scattered_errors_are_repaired_and_parity_is_encoded_in_every_kind_of_code() {
    for ring in ["GF(2^8)", "GF(2^5)", "GF(2^16)", "GF(929)", "GR(2^8,5)"].map(ring) {
        for_seeds(6, |stream| {
            let code = any_code(&ring, 12, 4 + below(4, stream), stream);
            let sent = codewords(&code, &messages(&code, 40, stream));
            let spoil = |word| Channel::new(below(3, stream)).corrupt(&code, word, stream);
            let received = Vec::from_iter(sent.iter().map(spoil).map(Result::unwrap));
            let (mut shards, sent) = (shards_of(&received), shards_of(&sent));
            shards[3].fill(0xff);
            repair(&locator_plan(&code), &mut shards, &[3]).unwrap();
            assert_eq!(shards, sent);

            let (data, parity) = shards.split_at_mut(code.dimension());
            parity.iter_mut().for_each(|shard| shard.fill(0xff));
            code.encode_shards(data, parity).unwrap();
            assert_eq!(shards, sent);
        });
    }
}

#[test]
fn shards_that_do_not_fit_are_refused() {
    let plan = locator_plan(&Code::new(&ring("GF(929)"), 3, 2).unwrap());
    let refusal = |shards: &[&[u8]], missing: &[usize]| {
        let mut shards = Vec::from_iter(shards.iter().map(|shard| shard.to_vec()));
        repair(&plan, &mut shards, missing).unwrap_err().to_string()
    };
    let zeros: &[u8] = &[0; 4];
    assert!(refusal(&[zeros; 2], &[]).contains("2 shards, but n is 3"));
    assert!(refusal(&[zeros, &[], zeros], &[1]).contains("shard 1 has 0 bytes"));
    assert!(refusal(&[&zeros[1..]; 3], &[]).contains("no multiple"));
    assert!(refusal(&[zeros; 3], &[3]).contains("shard 3 is missing"));
    assert!(refusal(&[zeros; 3], &[0, 2]).contains("too many erasures"));
    assert!(refusal(&[zeros, zeros, &[0, 0, 4, 0]], &[]).contains("symbol 1 of shard 2"));
    assert_eq!(
        repair(&plan, &mut vec![Vec::new(); 3], &[1]),
        Ok(Vec::new())
    );
}

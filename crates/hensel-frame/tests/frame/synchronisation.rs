//! Finding frames in a stream with noise, slips and false markers.

use hensel_frame::{Cause, Code, Form, Framing, Marker, Preset, Signal, Stream};

use crate::link::{Dice, MARKER, cadu, receive, to_bits, to_bytes};

/// Frames of depth 2, whose words are whole cyclic codewords, and whose mask is one too.
struct Pass {
    stream: Stream,
    data: Vec<u8>,
    bits: Vec<bool>,
}

const DATA: usize = 446;
const PERIOD: usize = 8 * 514;

impl Pass {
    fn new(data: Vec<u8>) -> Self {
        let stream = cadu(2).build().unwrap();
        let bits = to_bits(&stream.encode(&data).unwrap());
        Self { stream, data, bits }
    }

    fn random(frames: usize, dice: &mut Dice) -> Self {
        Self::new(dice.bytes(frames * DATA))
    }

    fn add_noise(&mut self, flips: usize, dice: &mut Dice) {
        for _ in 0..flips {
            let at = dice.below(self.bits.len());
            self.bits[at] ^= true;
        }
    }

    /// The number of each frame that comes out, or `None` for one that is reported as lost. It
    /// asserts that no frame is wrong, and that the size of the pieces makes no difference.
    #[track_caller]
    fn frames(&self, dice: &mut Dice) -> Vec<Option<usize>> {
        let capture = to_bytes(&self.bits);
        let decoded = self.stream.decode(&capture).unwrap();
        let size = 40 + dice.below(600);
        assert!(receive(&self.stream, Form::Bytes, &capture, size) == decoded);
        let number = |(index, frame): (usize, &[u8])| {
            let is_lost = (decoded.losses.iter()).any(|loss| loss.word / 2 == index as u64);
            let sent = self.data.chunks(DATA).position(|sent| sent == frame);
            (!is_lost).then(|| sent.expect("a wrong frame was given as good"))
        };
        decoded.data.chunks(DATA).enumerate().map(number).collect()
    }

    #[track_caller]
    fn assert_gives(&self, numbers: impl IntoIterator<Item = usize>, dice: &mut Dice) {
        assert_eq!(
            self.frames(dice),
            Vec::from_iter(numbers.into_iter().map(Some))
        );
    }
}

#[test]
fn any_offset_polarity_and_gap_with_cut_frames_at_both_ends() {
    let mut dice = Dice::new("offsets");
    for round in 0..16 {
        let mut pass = Pass::random(6, &mut dice);
        pass.bits.truncate(5 * PERIOD + dice.below(PERIOD - 8));
        for frame in [4, 2] {
            let gap = [1, 8, 24, 200, 9000][dice.below(5)];
            pass.bits
                .splice(frame * PERIOD..frame * PERIOD, dice.bits(gap));
            pass.bits[frame * PERIOD..]
                .iter_mut()
                .for_each(|bit| *bit ^= round % 3 == 0);
        }
        pass.bits.drain(..32 + dice.below(PERIOD - 32));
        pass.bits.iter_mut().for_each(|bit| *bit ^= round % 2 == 0);
        pass.add_noise(50, &mut dice);
        pass.assert_gives(1..5, &mut dice);
    }
}

#[test]
fn markers_may_be_damaged_and_one_between_two_frames_destroyed() {
    let mut dice = Dice::new("damage");
    let mut pass = Pass::random(5, &mut dice);
    for (frame, wrong) in [4, 4, 13, 4, 3].into_iter().enumerate() {
        (0..wrong).for_each(|at| pass.bits[frame * PERIOD + 2 * at] ^= true);
    }
    pass.assert_gives(0..5, &mut dice);
}

#[test]
fn a_destroyed_frame_keeps_its_place() {
    let mut dice = Dice::new("destroyed");
    for frame in 0..3 {
        let mut pass = Pass::random(3, &mut dice);
        let start = frame * PERIOD;
        pass.bits
            .splice(start + 32..start + PERIOD, dice.bits(PERIOD - 32));
        pass.bits[start] ^= true;
        let expected = Vec::from_iter((0..3).map(|number| (number != frame).then_some(number)));
        assert_eq!(pass.frames(&mut dice), expected);
    }
}

/// Near either end of a frame, a slip of whole bytes turns it into another codeword.
#[test]
fn a_slip_costs_at_most_its_own_frame() {
    let mut dice = Dice::new("slips");
    let (mut kept, mut lost) = (0, 0);
    for round in 0..150 {
        let mut pass = Pass::random(3, &mut dice);
        let frame = round % 2;
        let into = match dice.below(3) {
            0 => 8 * dice.below(40),
            1 => PERIOD - 32 - 8 * (10 + dice.below(40)),
            _ => dice.below(PERIOD - 120),
        };
        let (at, size) = (frame * PERIOD + 33 + into, [1, 3, 8, 16, 72][dice.below(5)]);
        match dice.below(5) {
            0 => pass.bits[at + 8..].iter_mut().for_each(|bit| *bit ^= true),
            1 | 2 => drop(pass.bits.drain(at..at + size)),
            _ => drop(pass.bits.splice(at..at, dice.bits(size))),
        }
        pass.add_noise(6, &mut dice);
        // A damaged marker before a frame that does not decode is too little to start from.
        pass.bits.splice(..32, to_bits(&MARKER));
        let mut frames = pass.frames(&mut dice);
        match frames[frame].replace(frame) {
            Some(number) => kept += usize::from(number == frame),
            None => lost += 1,
        }
        assert_eq!(frames, [Some(0), Some(1), Some(2)], "round {round}");
    }
    assert!(
        kept + lost == 150 && kept > 60 && lost > 20,
        "{kept} and {lost}"
    );
}

#[test]
fn an_early_slip_in_the_last_frame_does_not_rotate_it() {
    let mut dice = Dice::new("last");
    for is_insertion in [false, true] {
        let mut pass = Pass::random(2, &mut dice);
        let at = PERIOD + 32 + 8 * 10;
        match is_insertion {
            true => drop(pass.bits.splice(at..at, dice.bits(16))),
            false => drop(pass.bits.drain(at..at + 16)),
        }
        pass.bits.extend(dice.bits(2000));
        pass.assert_gives(0..2, &mut dice);
    }
}

#[test]
fn a_false_marker_does_not_cost_the_frame_behind_it() {
    let mut dice = Dice::new("false");
    for distance in [0, 1, 8, 16, 80, 203, 1000, 1600] {
        for frame in 0..3 {
            let mut pass = Pass::random(3, &mut dice);
            pass.add_noise(10, &mut dice);
            let junk = to_bits(&MARKER).into_iter().chain(dice.bits(distance));
            pass.bits.splice(frame * PERIOD..frame * PERIOD, junk);
            pass.assert_gives(0..3, &mut dice);
        }
    }
}

#[test]
fn data_may_hold_the_marker_at_the_same_place_in_every_frame() {
    let mut dice = Dice::new("inside");
    let mut mask = [0; DATA];
    hensel_frame::Mask::ccsds().apply(&mut mask);
    for place in [1, 2, 10, 200, DATA - 4] {
        let mut data = dice.bytes(4 * DATA);
        for frame in data.chunks_mut(DATA) {
            (0..4).for_each(|at| frame[place + at] = MARKER[at] ^ mask[place + at]);
        }
        let mut pass = Pass::new(data);
        pass.add_noise(20, &mut dice);
        pass.assert_gives(0..4, &mut dice);
        // Now the first marker is a false one.
        pass.bits.drain(..16);
        let good = Vec::from_iter(pass.frames(&mut dice).into_iter().flatten());
        assert!(good.ends_with(&[1, 2, 3]), "{place}: {good:?}");
    }
}

#[test]
fn noise_and_silence_hold_no_frames() {
    let mut dice = Dice::new("nothing");
    let stream = cadu(2).build().unwrap();
    for capture in [dice.bytes(100_000), vec![0; 5000], vec![0xff; 5000]] {
        let stats = stream.decode(&capture).unwrap().stats;
        assert_eq!(
            (stats.frames, stats.bytes_skipped),
            (0, capture.len() as u64)
        );
    }
}

/// Zeros without the mask are the mask, which is a codeword.
#[test]
fn a_dropout_behind_a_marker_is_a_lost_frame() {
    let mut dice = Dice::new("dropout");
    for level in [false, true] {
        let mut pass = Pass::random(3, &mut dice);
        pass.bits[PERIOD + 100..2 * PERIOD].fill(level);
        assert_eq!(pass.frames(&mut dice), [Some(0), None, Some(2)]);
        let losses = pass.stream.decode(&to_bytes(&pass.bits)).unwrap().losses;
        assert_eq!(losses[0].cause, Cause::Silent);
    }
}

#[test]
fn a_marker_of_one_byte_is_enough_beside_the_code() {
    let mut dice = Dice::new("short");
    let code = Code::preset(Preset::DVB, 60, 44).unwrap();
    let framing = Framing::default().sync(Marker::new(&[0x47]).unwrap());
    let stream = Stream::builder(&code).framing(framing).build().unwrap();
    let data = dice.bytes(20 * 44);
    let mut capture = dice.bytes(500);
    for frame in stream.encode(&data).unwrap().chunks_mut(61) {
        let start = 1 + dice.below(56);
        dice.spoil(&mut frame[start..start + 4]);
        capture.extend_from_slice(frame);
    }
    assert_eq!(stream.decode(&capture).unwrap().data, data);
}

#[test]
fn a_frame_comes_out_as_soon_as_it_is_whole() {
    let mut dice = Dice::new("live");
    let stream = cadu(2).build().unwrap();
    let mut receiver = stream.receiver(Signal::default()).unwrap();
    for start in [100, 300, 4] {
        let data = dice.bytes(DATA);
        let mut frame = stream.encode(&data).unwrap();
        dice.spoil(&mut frame[start..start + 30]);
        assert_eq!(receiver.feed(&frame[..513]).unwrap().data, []);
        let mut decoded = receiver.feed(&frame[513..]).unwrap().data;
        // Corrections at the very start could be a slip, which the next marker would show.
        if start == 4 {
            assert_eq!(decoded, []);
            decoded = receiver.flush().unwrap().data;
        }
        assert_eq!(decoded, data);
    }
}

#[test]
fn memory_does_not_grow_with_the_stream() {
    let mut dice = Dice::new("memory");
    let stream = cadu(2).build().unwrap();
    let piece = [
        stream.encode(&dice.bytes(2 * DATA)).unwrap(),
        dice.bytes(700),
    ]
    .concat();
    let mut cutter = (stream.cutter(hensel_frame::Part::Word, Signal::default())).unwrap();
    for round in 0..120 {
        let signal = cutter.signal();
        signal
            .push(&piece[if round < 60 { 0 } else { 1028 }..])
            .unwrap();
        assert!(signal.stored_bytes() < 4000);
        while cutter.next(usize::MAX, &mut Vec::new()).unwrap().is_some() {}
    }
    assert_eq!(cutter.stats().frames, 120);
}

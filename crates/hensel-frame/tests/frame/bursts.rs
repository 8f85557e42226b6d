//! Erasures from the words that decode.

use hensel_frame::{Code, Framing, Layout, Preset, Stream};

use crate::link::{Dice, cadu};

#[test]
fn one_word_that_decodes_shows_the_burst_to_the_others() {
    let mut dice = Dice::new("bursts");
    let (stream, strict) = (
        cadu(4).build().unwrap(),
        cadu(4).radius(16).build().unwrap(),
    );
    for _ in 0..20 {
        let data = dice.bytes(892);
        let mut frame = stream.encode(&data).unwrap();
        // The burst leaves 16 errors in each word. Three words get three more, elsewhere.
        let start = 4 + 4 * dice.below(150);
        dice.spoil(&mut frame[start..start + 64]);
        for row in [200, 220, 240] {
            dice.spoil(&mut frame[4 + 4 * row..][..3]);
        }
        let decoded = stream.decode(&frame).unwrap();
        assert_eq!(decoded.data, data);
        assert_eq!(decoded.stats.symbols_corrected, 73);
        assert_eq!(strict.decode(&frame).unwrap().stats.lost, 3);
    }
}

/// With 8 parity symbols, erasing four leaves too little to tell a codeword from noise.
#[test]
fn a_word_of_noise_is_never_recovered() {
    let mut dice = Dice::new("noise");
    let code = Code::preset(Preset::QR, 20, 12).unwrap();
    let framing = Framing::default().layout(Layout::interleaved(2));
    let stream = Stream::builder(&code).framing(framing).build().unwrap();
    let mut frames = stream.encode(&dice.bytes(24 * 1000)).unwrap();
    for frame in frames.chunks_mut(40) {
        frame
            .chunks_mut(2)
            .for_each(|row| dice.spoil(&mut row[1..]));
        (frame.chunks_mut(2).skip(dice.below(16)).take(4))
            .for_each(|row| dice.spoil(&mut row[..1]));
    }
    let stats = stream.decode(&frames).unwrap().stats;
    assert_eq!((stats.corrected, stats.lost), (1000, 1000));
}

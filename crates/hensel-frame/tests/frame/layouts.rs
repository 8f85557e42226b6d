//! Frames of any layout, against their definition.

use hensel_code::Limits;
use hensel_frame::{Code, Form, Framing, Joiner, Layout, Mask, Part, Preset, Signal, Stream};

use crate::link::{Dice, MARKER, receive};

/// Words of unequal lengths, scattered over a frame that has unused bytes too.
#[test]
fn random_layouts_follow_the_definition() {
    let mut dice = Dice::new("layouts");
    for round in 0..24 {
        let (ring, width) = [("GF(2^8)", 1), ("GF(2^16)", 2)][round % 2];
        let builder = Code::builder(&ring.parse().unwrap(), 20, 16).first_root(1);
        let code = builder.reversed(round % 4 < 2).build().unwrap();
        let mut free = Vec::from_iter(0..70);
        let mut word = || {
            let length = 5 + dice.below(16);
            Vec::from_iter((0..length).map(|_| free.swap_remove(dice.below(free.len()))))
        };
        let words = [word(), word(), word()];
        let spell = |word: &Vec<usize>| Vec::from_iter(word.iter().map(usize::to_string)).join(",");
        let layout: Layout = words.each_ref().map(spell).join(";").parse().unwrap();
        let mask = dice.bytes(7);

        let (mut frame, mut message, mut blocks) = (vec![0; 70 * width], Vec::new(), Vec::new());
        for positions in &words {
            let code = code.shortened(positions.len()).unwrap();
            let mut block = dice.bytes(positions.len() * width);
            code.encode_in_place(&mut block).unwrap();
            for (&position, symbol) in positions.iter().zip(block.chunks(width)) {
                frame[position * width..][..width].copy_from_slice(symbol);
            }
            message.extend(&positions[code.message_positions()]);
            blocks.push((code, block));
        }
        message.sort_unstable();
        let symbol = |&position: &usize| frame[position * width..][..width].to_vec();
        let data = Vec::from_iter(message.iter().flat_map(symbol)).repeat(3);
        let masked = frame.iter().zip(mask.iter().cycle()).map(|(a, b)| a ^ b);
        let sent = Vec::from_iter(MARKER.into_iter().chain(masked));

        let framing = Framing::of(Preset::CADU).mask(Mask::new(&mask));
        let framing = framing.layout(layout).frame(70 * width);
        let builder = || Stream::builder(&code).framing(framing.clone());
        let stream = builder().build().unwrap();
        assert_eq!(stream.encode(&data).unwrap(), sent.repeat(3));
        let mut joiner = Joiner::new(framing.clone(), Part::Word, Limits::default());
        let mut joined = Vec::new();
        for (code, block) in blocks {
            joiner.push(&code, block, &mut joined).unwrap();
        }
        assert_eq!(joined, sent);

        let mut damaged = sent.clone();
        for &position in words.iter().flat_map(|positions| &positions[..2]) {
            damaged[4 + position * width] ^= 0x55;
        }
        let decoded = receive(&stream, Form::Bytes, &damaged.repeat(3), 1 + dice.below(99));
        assert_eq!(decoded.data, data);
        assert_eq!(
            (decoded.stats.corrected, decoded.stats.symbols_corrected),
            (9, 18)
        );
        let whole = builder().codeword(true).build().unwrap();
        assert_eq!(whole.decode(&damaged).unwrap().data, sent);
    }
}

#[test]
fn interleaving_is_one_case_of_a_layout() {
    let mut dice = Dice::new("interleaving");
    let systematic = Code::preset(Preset::QR, 41, 33).unwrap();
    let plain = Code::new(systematic.ring(), 41, 33).unwrap();
    for (code, depth) in (1..=9)
        .map(|depth| (&systematic, depth))
        .chain([(&plain, 3)])
    {
        let slices = (0..depth).map(|word| format!("{word}:{}:{depth}", 41 * depth));
        let listed = Vec::from_iter(slices).join(";").parse().unwrap();
        let [listed, interleaved] = [listed, Layout::interleaved(depth)].map(|layout| {
            let framing = Framing::default().layout(layout);
            Stream::builder(code).framing(framing).build().unwrap()
        });
        let data = dice.bytes(2 * 33 * depth);
        let mut frames = listed.encode(&data).unwrap();
        assert_eq!(frames, interleaved.encode(&data).unwrap());
        dice.spoil(&mut frames[5..5 + 4 * depth]);
        for stream in [listed, interleaved] {
            assert_eq!(stream.decode(&frames).unwrap().data, data);
        }
    }
}

#[test]
fn a_layout_that_cannot_work_is_refused() {
    let code = Code::preset(Preset::QR, 10, 6).unwrap();
    let cases = [
        ("0:10;9:19", None, "position 9 twice"),
        ("0:10", Some(8), "only 8 symbols"),
        ("0:4", None, "word 1 of the layout has 4 symbols"),
        ("0:10;10:21", None, "word 2 of the layout has 11 symbols"),
        ("0::2", None, "without an end"),
        ("0:10:0", None, "step of 0"),
        ("0:10;;10:20", None, "is empty"),
        ("5:3", None, "no position"),
        ("-1:9", None, "numbers"),
        ("0:9,2000000000", None, "max-memory"),
    ];
    for (text, size, part) in cases {
        let stream = text.parse().and_then(|layout| {
            let framing = Framing::default().layout(layout);
            let framing = size.map_or(framing.clone(), |size| framing.frame(size));
            Stream::builder(&code).framing(framing).build()
        });
        let error = stream.unwrap_err().to_string();
        assert!(error.contains(part), "{text}: {error}");
    }
}

#[test]
fn the_framing_of_every_preset_parses() {
    let framed = Preset::ALL
        .iter()
        .filter(|&&it| Framing::of(it) != Framing::default());
    assert_eq!(Vec::from_iter(framed), [&Preset::CADU, &Preset::RS41]);
}

/// By the definition: parity at 8 and 32, every second byte from 56 and 57, lowest coefficient first.
#[test]
fn a_radiosonde_frame_has_either_size() {
    let mut dice = Dice::new("radiosonde");
    let code = Code::preset(Preset::RS41, 255, 231).unwrap();
    let builder = || Stream::builder(&code).framing(Framing::of(Preset::RS41));
    let stream = builder().build().unwrap();
    for size in [320, 518] {
        let data = dice.bytes(size - 56);
        let sent = stream.encode(&data).unwrap();
        assert_eq!(sent[..8], [0x86, 0x35, 0xf4, 0x40, 0x93, 0xdf, 0x1a, 0x60]);
        assert_eq!(sent[56..], data);
        for word in 0..2 {
            let parity = sent[8 + 24 * word..][..24].iter();
            let symbols = parity.chain(sent[56 + word..].iter().step_by(2));
            let symbols = Vec::from_iter(symbols.copied());
            let mut block = Vec::from_iter(symbols.iter().rev().copied());
            let qr = Code::preset(Preset::QR, block.len(), block.len() - 24).unwrap();
            qr.encode_in_place(&mut block).unwrap();
            assert!(block.iter().rev().eq(&symbols));
        }
        let mut damaged = sent.clone();
        dice.spoil(&mut damaged[..20]);
        assert_eq!(receive(&stream, Form::Bytes, &damaged, 40).data, data);
        let whole = builder().codeword(true).build().unwrap();
        assert_eq!(whole.decode(&damaged).unwrap().data, sent);
    }
    let error = stream.decode(&[1; 640]).unwrap_err().to_string();
    assert!(error.contains("--frame 320"), "{error}");
}

#[test]
fn a_cut_frame_without_a_marker_is_an_error() {
    let framing = Framing::default().frame(12);
    let code = Code::preset(Preset::QR, 10, 6).unwrap();
    let stream = Stream::builder(&code).framing(framing).build().unwrap();
    let frames = stream.encode(b"seven..").unwrap();
    assert_eq!(stream.decode(&frames).unwrap().data, b"seven..\0\0\0\0\0");
    let mut receiver = stream.receiver(Signal::default()).unwrap();
    assert_eq!(receiver.feed(&frames[..23]).unwrap().data, b"seven.");
    assert!(
        receiver
            .finish()
            .unwrap_err()
            .to_string()
            .contains("11 symbols, not 12")
    );
}

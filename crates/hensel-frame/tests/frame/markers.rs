//! The marker search and the mask, against their definitions.

use hensel_frame::{Code, Framing, Layout, Marker, Mask, Preset, Stream};

use crate::link::{Dice, to_bits, to_bytes};

#[test]
fn the_search_finds_what_comparing_at_every_bit_finds() {
    let mut dice = Dice::new("markers");
    for length in [1, 2, 3, 4, 8, 9, 32] {
        let marker = dice.bytes(length);
        let pattern = to_bits(&marker);
        let mut bits = dice.bits(4800);
        for start in (0..4500).step_by(321) {
            let is_inverted = dice.below(2) == 1;
            (0..pattern.len()).for_each(|at| bits[start + at] = pattern[at] != is_inverted);
            (0..dice.below(length + 2)).for_each(|_| bits[start + dice.below(8 * length)] ^= true);
        }
        let compare = |(start, window): (usize, &[bool])| {
            let different = window.iter().zip(&pattern).filter(|(a, b)| a != b).count();
            let wrong = different.min(pattern.len() - different);
            (wrong <= length).then_some((start as i64, wrong < different, wrong))
        };
        let expected = Vec::from_iter(bits.windows(pattern.len()).enumerate().filter_map(compare));
        let found = Marker::new(&marker).unwrap().find_all(&to_bytes(&bits));
        let found = Vec::from_iter(
            found
                .iter()
                .map(|it| (it.bit, it.is_inverted, it.wrong_bits)),
        );
        assert!(expected.len() >= 8);
        assert_eq!(found, expected, "{length} bytes");
    }
}

#[test]
fn the_ccsds_mask_is_the_sequence_of_the_standard() {
    let mut bytes = [0; 1500];
    Mask::ccsds().apply(&mut bytes);
    assert_eq!(bytes[..5], [0xff, 0x48, 0x0e, 0xc0, 0x9a]);
    // x^8 + x^7 + x^5 + x^3 + 1
    assert!((to_bits(&bytes).windows(9)).all(|b| !(b[8] ^ b[7] ^ b[5] ^ b[3] ^ b[0])));
}

#[test]
fn the_ccsds_mask_is_a_codeword_at_some_depths() {
    let code = Code::preset(Preset::CCSDS, 255, 223).unwrap();
    let is_codeword = |&depth: &usize| {
        let mut frame = vec![0; 255 * depth];
        Mask::ccsds().apply(&mut frame);
        let framing = Framing::default().layout(Layout::interleaved(depth));
        let stream = Stream::builder(&code).framing(framing).build().unwrap();
        stream.decode(&frame).unwrap().stats.clean == depth as u64
    };
    assert_eq!(Vec::from_iter((1..=8).filter(is_codeword)), [1, 2, 4, 8]);
}

#[test]
fn hex_may_be_written_in_the_usual_ways() {
    for text in [
        "1ACFFC1D",
        "0x1acffc1d",
        "1a cf fc 1d",
        "0x1a,0xcf,0xfc,0x1d",
    ] {
        assert_eq!(text.parse::<Marker>().unwrap().to_string(), "1acffc1d");
    }
    for text in ["", "1acffc1", "1g", "1 a", &"00".repeat(33)] {
        assert!(text.parse::<Marker>().is_err(), "{text}");
    }
}

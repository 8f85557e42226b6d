//! Bytes, encoded and corrected in place.

use hensel::{Channel, Code, Decoder, Error, GaloisRing, Preset, Radius, RandomStream, Vector};

#[test]
fn a_block_is_corrected_in_place_over_every_kind_of_ring() {
    let mut stream = RandomStream::new("bytes", 1, 0);
    for name in [
        "GF(2^8)",
        "GF(2^10)",
        "GF(929)",
        "GF(2^128)",
        "GR(2^64,6)",
        "bn254",
    ] {
        for systematic in [false, true] {
            let ring = GaloisRing::wide(name).unwrap();
            let code = Code::builder(&ring, 40, 10)
                .systematic(systematic)
                .build()
                .unwrap();
            let message = Vector::random(&ring, 10, &mut stream);
            let sent = code.encode(&message).unwrap();
            let mut block = message.to_bytes();
            block.resize(40 * ring.element_bytes(), 0xff);
            code.encode_in_place(&mut block).unwrap();
            assert_eq!(block, sent.symbols().to_bytes());

            for (errors, radius) in [
                (14, Radius::Unique),
                (17, Radius::Default),
                (16, Radius::Nearest),
            ] {
                let channel = Channel::new(errors).erasures(2);
                let word = channel.corrupt(&code, &sent, &mut stream).unwrap();
                let mut damaged = word.symbols().to_bytes();
                let decoder = Decoder::new(&code, radius).unwrap();
                assert_eq!(
                    decoder.correct_with_erasures(&mut damaged, word.erasures()),
                    Ok(errors)
                );
                assert_eq!(damaged, block);
            }
        }
    }
}

#[test]
fn a_block_with_no_codeword_or_a_tie_stays_as_it_was() {
    let code = Code::preset(Preset::QR, 8, 1).unwrap();
    let [first, second] = [1, 2].map(|byte| {
        let mut block = [byte; 8];
        code.encode_in_place(&mut block).unwrap();
        block
    });
    let halves = [&first[..4], &second[4..]].concat();
    for (radius, ties) in [(3, 0), (4, 2)] {
        let mut block = halves.clone();
        let outcome = Decoder::new(&code, radius).unwrap().correct(&mut block);
        assert_eq!(outcome, Err(Error::undecodable(radius, ties)));
        assert_eq!(block, halves);
    }
    let decoder = Decoder::new(&code, Radius::Unique).unwrap();
    assert!(matches!(
        decoder.correct(&mut [0; 7]),
        Err(Error::InvalidInput(_))
    ));
    let all = Vec::from_iter(0..8);
    let erased = decoder.correct_with_erasures(&mut [0; 8], &all);
    assert!(matches!(erased, Err(Error::TooManyErasures { .. })));
}

#[test]
fn a_frame_is_encoded_and_corrected_without_allocating() {
    let code = Code::preset(Preset::CCSDS, 255, 223).unwrap();
    let decoder = Decoder::new(&code, Radius::Nearest).unwrap();
    let round = |errors: usize| {
        let mut frame = [9; 255];
        code.encode_in_place(&mut frame).unwrap();
        frame[..errors].fill(0);
        assert_eq!(decoder.correct(&mut frame), Ok(errors));
    };
    round(0);
    let allocations = allocation_counter::measure(|| (0..=16).for_each(round));
    assert_eq!(allocations.count_total, 0);
}

//! Words that hold no signal, or too little, give nothing.

use crate::{code, codeword, decoder, found, preset, signs};
use hensel_soft::{Error, Modulation, Preset, SoftWord, Vector, Word};
use hensel_testing::for_seeds;

#[test]
fn noise_and_signals_far_below_the_threshold_give_nothing() {
    let codes = [
        preset(Preset::CCSDS, 255, 223),
        preset(Preset::JT65, 63, 12),
        code("GF(2^5)", 31, 11),
    ];
    for code in codes {
        let decoder = decoder(&code, 1000);
        for modulation in [Modulation::Bpsk, Modulation::Fsk] {
            for ebn0 in [-100.0, -3.0] {
                for_seeds(1, |stream| {
                    let sent = codeword(&code, stream);
                    let values = modulation.receive(&code, &sent, ebn0, stream).unwrap();
                    let word = modulation.soft_word(&values);
                    let hard = word.hard_decisions(&code).unwrap();
                    let sureness = Vec::from_iter(values[..code.length()].iter().map(|x| x.abs()));
                    for word in [word, SoftWord::reliability(&hard, &sureness)] {
                        let list = decoder.decode(word).unwrap();
                        assert_eq!((found(&list), list.chance()), (None, 1.0), "{code}");
                    }
                });
            }
        }
    }
}

#[test]
fn chance_bounds_how_often_noise_passes() {
    let code = code("GF(2^4)", 15, 3);
    let decoder = hensel_soft::SoftDecoder::builder(&code)
        .chance(0.1)
        .trials(100);
    let (decoder, passed) = (decoder.build().unwrap(), std::cell::Cell::new(0));
    for_seeds(100, |stream| {
        let llr = Modulation::Bpsk.receive(&code, &codeword(&code, stream), -100.0, stream);
        let list = decoder.decode(SoftWord::llr(&llr.unwrap())).unwrap();
        passed.set(passed.get() + usize::from(list.chance() <= 0.1));
    });
    assert!(passed.get() <= 10, "{passed:?}");
}

#[test]
fn silence_is_not_the_zero_codeword() {
    let code = preset(Preset::JT65, 63, 12);
    let (decoder, zeros) = (
        decoder(&code, 1000),
        Word::new(Vector::zeros(code.ring(), 63)),
    );
    let silence = vec![0i8; 63 * 64];
    let words = [
        SoftWord::llr(&silence[..63 * 6]),
        SoftWord::llr(&[-0.0f32; 63 * 6][..]),
        SoftWord::scores(&silence),
        SoftWord::reliability(&zeros, &silence[..63]),
    ];
    for list in decoder.decode_batch(&words) {
        assert_eq!(found(&list.unwrap()), None);
    }
    // With 40 silent symbols, the hard decisions on noise are within the unique radius of zero.
    for_seeds(3, |stream| {
        let sent = codeword(&code, stream);
        let mut llr = Modulation::Bpsk
            .receive(&code, &sent, -100.0, stream)
            .unwrap();
        llr[..40 * 6].fill(0.0);
        let mut block = [1; 63];
        let outcome = decoder.correct(&llr, &mut block);
        assert!(
            matches!(outcome, Err(Error::Undecodable { .. })),
            "{outcome:?}"
        );
        let hard = SoftWord::llr(&llr).hard_decisions(&code).unwrap();
        assert_eq!(block[..], hard.symbols().to_bytes());

        let mut llr = signs(&sent);
        llr[..40 * 6].fill(0.0);
        assert_eq!(
            found(&decoder.decode(SoftWord::llr(&llr)).unwrap()),
            Some(&sent)
        );
    });
}

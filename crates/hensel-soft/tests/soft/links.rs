//! Words that hard decoding loses, each made so that one particular method has to find it.

use crate::{binary_codes, code, codeword, columns, decoder, found, preset, signs, size};
use hensel_kernel::Isa;
use hensel_ring::internal::with_isa;
use hensel_soft::{Code, Error, Modulation, Preset, RandomStream, SoftWord, Vector, Word};
use hensel_testing::{below, for_seeds, shuffle};

fn shuffled(count: usize, stream: &mut RandomStream) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..count);
    shuffle(&mut positions, stream);
    positions
}

/// A number between 1 and 2, so that no two costs tie.
fn spread(stream: &mut RandomStream) -> f64 {
    1.0 + below(1000, stream) as f64 / 1000.0
}

#[test]
fn every_code_key_and_symbol_width_corrects_weak_bits_in_most_symbols() {
    for_seeds(2, |stream| {
        for code in binary_codes(stream) {
            let (sent, bits) = (codeword(&code, stream), code.ring().degree());
            let mut llr = Vec::from_iter(signs(&sent).iter().map(|sign| sign * spread(stream)));
            let positions = shuffled(code.length(), stream);
            for &position in &positions[2..code.parity() + 3] {
                llr[position * bits + below(bits, stream)] *= -0.01;
            }
            // Two confident errors, which have to be guessed.
            (positions[..2].iter()).for_each(|position| llr[position * bits] *= -0.9);
            let decoder = decoder(&code, 50_000);
            let list = decoder.decode(SoftWord::llr(&llr)).unwrap();
            assert_eq!(found(&list), Some(&sent), "{code}");
            let mut block = sent.symbols().to_bytes();
            block.fill(0xff);
            assert_eq!(decoder.correct(&llr, &mut block), Ok(code.parity() + 3));
            assert_eq!(block, sent.symbols().to_bytes());
        }
    });
}

/// Scores with `lost` symbols that are confidently wrong, and `near` that lose narrowly. As many right
/// symbols win even more narrowly, so that erasing in order does not help.
fn scores(
    code: &Code,
    sent: &Word,
    [lost, near]: [usize; 2],
    stream: &mut RandomStream,
) -> Vec<f64> {
    let (q, right) = (size(code), columns(sent));
    let mut scores = vec![0.0; code.length() * q];
    for (rank, position) in shuffled(code.length(), stream).into_iter().enumerate() {
        let (row, right) = (&mut scores[position * q..][..q], right[position]);
        let wrong = (right + 1 + below(q - 1, stream)) % q;
        (row[right], row[wrong]) = match rank.checked_sub(lost).map(|rank| rank / near.max(1)) {
            None => (0.0, spread(stream)),
            Some(0) if near > 0 => (1.0, 1.011),
            Some(1) if near > 0 => (1.01, 1.0),
            _ => (spread(stream), 0.0),
        };
    }
    scores
}

#[test]
fn the_chase_search_flips_second_choices_over_any_field() {
    for_seeds(2, |stream| {
        let mut codes = vec![
            code("GF(67)", 60, 36),
            code("GF(3^4)", 50, 28),
            code("GF(2^9)", 40, 24),
        ];
        codes.extend(binary_codes(stream).into_iter().take(3));
        for code in codes {
            let sent = codeword(&code, stream);
            let lost = code.parity() / 2 - 5;
            let mut scores = scores(&code, &sent, [lost, 8], stream);
            // Two erasures, which change the weight of every check.
            let q = size(&code);
            let clear = |row: &&mut [f64]| row.iter().filter(|&&score| score > 0.0).count() == 1;
            (scores.chunks_mut(q).filter(clear).take(2)).for_each(|row| row.fill(0.0));
            // The smallest of these codes has too little parity for the default limit.
            let decoder = hensel_soft::SoftDecoder::builder(&code)
                .chance(1e-3)
                .trials(20_000);
            let list = decoder
                .build()
                .unwrap()
                .decode(SoftWord::scores(&scores))
                .unwrap();
            assert_eq!(found(&list), Some(&sent), "{code}");
        }
    });
}

#[test]
fn the_chase_search_flips_bits_beside_a_burst_of_confident_errors() {
    let code = preset(Preset::CCSDS, 255, 223);
    for_seeds(2, |stream| {
        let sent = codeword(&code, stream);
        let mut llr = Vec::from_iter(signs(&sent).iter().map(|sign| sign * spread(stream)));
        let positions = shuffled(255, stream);
        for (rank, &position) in positions[..40].iter().enumerate() {
            llr[8 * position + below(8, stream)] *= match rank {
                ..12 => -0.9,
                12..20 => -0.02,
                _ => 0.01,
            };
        }
        let list = decoder(&code, 400_000).decode(SoftWord::llr(&llr)).unwrap();
        assert_eq!(found(&list), Some(&sent));
    });
}

#[test]
fn information_sets_pass_the_unique_radius_over_any_field() {
    let shapes = [
        ("GF(61)", 60, 4),
        ("GF(5^2)", 24, 2),
        ("GF(2^5)", 31, 1),
        ("GF(2^8)", 200, 20),
    ];
    for_seeds(2, |stream| {
        let codes = shapes.map(|(ring, n, k)| code(ring, n, k));
        for code in codes.into_iter().chain([preset(Preset::JT65, 63, 12)]) {
            let sent = codeword(&code, stream);
            let scores = scores(&code, &sent, [code.parity() / 2 - 4, 6], stream);
            let mut scores = Vec::from_iter(scores.into_iter().map(|score| score.min(1.3)));
            if code.dimension() == 20 {
                // So long a set needs the receiver's help.
                let right = columns(&sent).into_iter().enumerate().step_by(2);
                right.for_each(|(position, symbol)| scores[256 * position + symbol] *= 3.0);
            }
            let list = decoder(&code, 20_000)
                .decode(SoftWord::scores(&scores))
                .unwrap();
            assert_eq!(found(&list), Some(&sent), "{code}");
        }
    });
}

#[test]
fn reliabilities_erase_a_fade_over_any_field() {
    for ring in ["GF(2^8)", "GF(2^16)", "GF(65537)", "GF(7^3)", "GF(2^61-1)"] {
        let code = code(ring, 40, 20);
        for_seeds(2, |stream| {
            let sent = codeword(&code, stream);
            let (mut hard, mut sureness) = (sent.symbols().clone(), vec![1.0; 40]);
            for (rank, at) in shuffled(40, stream).into_iter().take(13).enumerate() {
                hard.set(at, &hard.get(at).unwrap().add(&code.ring().one()).unwrap())
                    .unwrap();
                sureness[at] = if rank == 0 {
                    1.0
                } else {
                    0.01 * spread(stream)
                };
            }
            let hard = Word::new(hard);
            let list = decoder(&code, 500).decode(SoftWord::reliability(&hard, &sureness));
            assert_eq!(found(&list.unwrap()), Some(&sent), "{code}");
        });
    }
}

#[test]
fn a_cheaper_codeword_overrules_hard_decoding() {
    let code = preset(Preset::QR, 26, 16);
    let mut message = [0; 16];
    message[15] = 1;
    // This codeword has the least weight, 11. The hard decisions have 6 of its symbols, and then zeros.
    let near = code
        .encode(&Vector::from_bytes(code.ring(), &message).unwrap())
        .unwrap();
    let mut llr = signs(&near);
    llr[8 * 15..8 * 21]
        .iter_mut()
        .for_each(|value| *value = if *value < 0.0 { -0.01 } else { 1.0 });
    llr[8 * 21..].fill(1.0);
    let mut block = [1; 26];
    assert_eq!(decoder(&code, 1000).correct(&llr, &mut block), Ok(6));
    assert_eq!(block, [0; 26]);
}

#[test]
fn neither_the_instruction_set_nor_the_scale_nor_the_type_changes_an_answer() {
    let links = [
        ("GF(2^8)", 60, 44, Modulation::Bpsk, 3.6),
        ("GF(2^6)", 63, 12, Modulation::Fsk, 4.6),
        ("GF(2^5)", 31, 17, Modulation::Fsk, 2.6),
    ];
    for (ring, n, k, modulation, ebn0) in links {
        let (code, stream) = (code(ring, n, k), &mut RandomStream::new("same", 1, 0));
        let frames = Vec::from_iter((0..8).map(|_| {
            let values = modulation.receive(&code, &codeword(&code, stream), ebn0, stream);
            Vec::from_iter(values.unwrap().iter().map(|value| (value * 24.0) as i8))
        }));
        let summary = |list: Result<hensel_soft::SoftList, Error>| {
            let list = list.unwrap();
            let entry = list
                .entry()
                .map(|entry| (entry.errors().to_vec(), entry.is_proved()));
            (entry, list.chance())
        };
        let words = Vec::from_iter(frames.iter().map(|frame| modulation.soft_word(frame)));
        let expected = decoder(&code, 1000)
            .decode_batch(&words)
            .into_iter()
            .map(summary);
        let expected = Vec::from_iter(expected);
        let is_searched = |entry: &(Vec<usize>, bool)| 2 * entry.0.len() > code.parity();
        assert!(
            expected
                .iter()
                .any(|(entry, _)| entry.as_ref().is_some_and(is_searched)),
            "{code}"
        );
        for (isa, scale) in Isa::available().into_iter().zip([1e-290, 0.37, 1e290]) {
            let decoder = decoder(&Code::new(&with_isa(code.ring(), isa), n, k).unwrap(), 1000);
            for (frame, expected) in frames.iter().zip(&expected) {
                let scaled = Vec::from_iter(frame.iter().map(|&value| scale * f64::from(value)));
                assert_eq!(
                    &summary(decoder.decode(modulation.soft_word(&scaled))),
                    expected
                );
            }
        }
    }
}

#[test]
fn a_link_at_the_target_level_loses_no_frame() {
    let code = preset(Preset::CCSDS, 255, 223);
    let (decoder, stream) = (
        decoder(&code, 100_000),
        &mut RandomStream::new("link", 1, 0),
    );
    let mut past_hard = 0;
    for _ in 0..40 {
        let sent = codeword(&code, stream);
        let llr = Modulation::Bpsk.receive(&code, &sent, 5.2, stream).unwrap();
        let mut block = [0; 255];
        past_hard += usize::from(decoder.correct(&llr, &mut block).unwrap() > 16);
        assert_eq!(block[..], sent.symbols().to_bytes());
    }
    // Hard decoding loses 42%, which also checks the level of the noise.
    assert!((9..=25).contains(&past_hard), "{past_hard}");
}

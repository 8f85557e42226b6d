//! Unknown bits and tied scores, where the answer is exact.

use crate::{binary_codes, code, codeword, columns, decoder, found, signs};
use hensel_soft::{SoftWord, Word};
use hensel_testing::{below, for_seeds, shuffle};

#[test]
fn unknown_bits_are_solved_for_in_more_symbols_than_the_parity() {
    for_seeds(2, |stream| {
        for code in binary_codes(stream) {
            let (sent, rank) = (
                codeword(&code, stream),
                code.parity() * code.ring().degree(),
            );
            let mut llr = signs(&sent);
            let mut order = Vec::from_iter(0..llr.len());
            shuffle(&mut order, stream);
            // With 18 equations to spare the solution is almost surely unique, but its chance is above 10^−6.
            order[..rank - 18].iter().for_each(|&at| llr[at] = 0.0);
            let list = decoder(&code, 0).decode(SoftWord::llr(&llr)).unwrap();
            assert_eq!(found(&list), Some(&sent), "{code}");
            assert!((list.chance().log2() + 18.0).abs() < 1e-6);
            order[..=rank].iter().for_each(|&at| llr[at] = 0.0);
            assert_eq!(
                found(&decoder(&code, 100).decode(SoftWord::llr(&llr)).unwrap()),
                None
            );
        }
    });
}

#[test]
fn unknown_bits_that_hide_the_difference_of_two_codewords_give_nothing() {
    let code = code("GF(2^8)", 20, 8);
    for_seeds(5, |stream| {
        let [first, second] = [0; 2].map(|_| signs(&codeword(&code, stream)));
        let llr = Vec::from_iter(first.iter().zip(second).map(|(a, b)| a + b));
        assert_eq!(
            found(&decoder(&code, 100).decode(SoftWord::llr(&llr)).unwrap()),
            None
        );
    });
}

#[test]
fn tied_scores_give_the_only_codeword_that_fits_them() {
    let code = code("GF(13)", 12, 6);
    for_seeds(5, |stream| {
        let [sent, other] = [0; 2].map(|_| codeword(&code, stream));
        let mut scores = vec![0i8; 12 * 13];
        for (position, (row, symbol)) in scores.chunks_mut(13).zip(columns(&sent)).enumerate() {
            (
                row[symbol],
                row[if position < 8 {
                    below(13, stream)
                } else {
                    symbol
                }],
            ) = (1, 1);
        }
        let decoder = decoder(&code, 0);
        assert_eq!(
            found(&decoder.decode(SoftWord::scores(&scores)).unwrap()),
            Some(&sent)
        );
        (scores.chunks_mut(13).zip(columns(&other))).for_each(|(row, symbol)| row[symbol] = 1);
        assert_eq!(
            found(&decoder.decode(SoftWord::scores(&scores)).unwrap()),
            None
        );
    });
}

#[test]
fn erased_hard_decisions_cost_nothing_and_are_no_errors() {
    let code = code("GF(13)", 12, 6);
    for_seeds(3, |stream| {
        let sent = codeword(&code, stream);
        let hard = Word::with_erasures(sent.symbols().clone(), &[0, 2, 4, 6, 8, 10]).unwrap();
        let list = decoder(&code, 0)
            .decode(SoftWord::reliability(&hard, &[1i8; 12][..]))
            .unwrap();
        let entry = list.entry().unwrap();
        assert_eq!(
            (entry.codeword(), entry.errors(), entry.cost()),
            (&sent, &[][..], 0.0)
        );
    });
}

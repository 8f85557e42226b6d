//! Tiny codes, whose codewords can all be weighed.

use crate::{code, codeword, columns, size};
use hensel_soft::{Code, Modulation, SoftDecoder, SoftWord, Vector, Word};
use hensel_testing::{below, for_seeds};

fn all_codewords(code: &Code) -> Vec<Vec<usize>> {
    let (prime, digits) = (code.ring().prime(), code.dimension() * code.ring().degree());
    let encode = |number: u64| {
        let digits = Vec::from_iter((0..digits as u32).map(|at| number / prime.pow(at) % prime));
        let message = Vector::from_u64s(code.ring(), &digits).unwrap();
        columns(&code.encode(&message).unwrap())
    };
    (0..prime.pow(digits as u32)).map(encode).collect()
}

/// The formula, on a fine grid of θ.
fn chance(code: &Code, rows: &[Vec<f64>], cost: f64) -> f64 {
    let bound = |theta: f64| {
        let sum = |row: &Vec<f64>| {
            row.iter()
                .map(|cost| (-theta * cost).exp())
                .sum::<f64>()
                .ln()
        };
        theta * cost + rows.iter().map(sum).sum::<f64>()
            - code.parity() as f64 * (size(code) as f64).ln()
    };
    let thetas = (-500..1200).map(|step| (f64::from(step) / 100.0).exp());
    thetas.map(bound).fold(0.0, f64::min).exp()
}

/// Checks an answer against the cost of each symbol at each position.
fn check(code: &Code, codewords: &[Vec<usize>], word: SoftWord<'_>, rows: &[Vec<f64>]) -> bool {
    let cost = |word: &[usize]| word.iter().zip(rows).map(|(&y, row)| row[y]).sum::<f64>();
    let least = codewords
        .iter()
        .map(|word| cost(word))
        .fold(f64::MAX, f64::min);
    let hard: Word = word.hard_decisions(code).unwrap();
    assert_eq!(cost(&columns(&hard)), 0.0);
    let mut is_cheapest = false;
    for limit in [1e-6, 1e-2, 1.0] {
        let decoder = SoftDecoder::builder(code).chance(limit).trials(3000);
        let list = decoder.build().unwrap().decode(word).unwrap();
        let Some(entry) = list.entry() else {
            assert_eq!(list.chance(), 1.0);
            assert!(limit < 1.0);
            continue;
        };
        assert_eq!(&code.encode(entry.message()).unwrap(), entry.codeword());
        assert_eq!(
            entry.errors(),
            code.differences(entry.codeword(), &hard).unwrap()
        );
        assert!((entry.cost() - cost(&columns(entry.codeword()))).abs() < 1e-9);
        assert!((list.chance() / chance(code, rows, entry.cost()) - 1.0).abs() < 1e-3);
        assert!(list.chance() <= limit || 2 * entry.errors().len() <= code.parity());
        is_cheapest = entry.cost() < least + 1e-9;
        assert!(is_cheapest || !entry.is_proved());
    }
    is_cheapest
}

#[test]
fn bits_give_the_cheapest_codeword_with_its_cost_and_chance() {
    let code = code("GF(2^3)", 7, 3);
    let codewords = all_codewords(&code);
    for_seeds(25, |stream| {
        let (sent, ebn0) = (codeword(&code, stream), below(7, stream) as f64);
        let llr = Modulation::Bpsk
            .receive(&code, &sent, ebn0, stream)
            .unwrap();
        let row = |bits: &[f32]| {
            let against = |y: usize, at: usize| (y >> (2 - at) & 1 == 1) != (bits[at] < 0.0);
            let cost = |y| {
                (0..3)
                    .filter(|&at| against(y, at))
                    .map(|at| f64::from(bits[at].abs()))
                    .sum()
            };
            Vec::from_iter((0..8).map(cost))
        };
        let rows = Vec::from_iter(llr.chunks(3).map(row));
        assert!(check(&code, &codewords, SoftWord::llr(&llr), &rows));
    });
}

#[test]
fn so_do_scores_and_reliabilities_over_any_field() {
    for code in [
        code("GF(2^3)", 7, 2),
        code("GF(7)", 6, 3),
        code("GF(3^2)", 8, 1),
    ] {
        let (codewords, q) = (all_codewords(&code), size(&code));
        for_seeds(6, |stream| {
            let sent = codeword(&code, stream);
            let tones = Modulation::Fsk.receive(&code, &sent, 5.0, stream).unwrap();
            let row = |tones: &[f32]| {
                let top = f64::from(tones.iter().copied().fold(0.0, f32::max));
                Vec::from_iter(tones.iter().map(|&tone| top - f64::from(tone)))
            };
            let rows = Vec::from_iter(tones.chunks(q).map(row));
            let scores = SoftWord::scores(&tones);
            assert!(check(&code, &codewords, scores, &rows));

            let gap = |row: &Vec<f64>| row.iter().copied().filter(|&c| c > 0.0).fold(9.0, f64::min);
            let gaps = Vec::from_iter(rows.iter().map(gap));
            let flatten =
                |row: &Vec<f64>| Vec::from_iter(row.iter().map(|cost| cost.min(gap(row))));
            let rows = Vec::from_iter(rows.iter().map(flatten));
            let hard = scores.hard_decisions(&code).unwrap();
            assert!(check(
                &code,
                &codewords,
                SoftWord::reliability(&hard, &gaps),
                &rows
            ));
        });
    }
}

#[test]
fn a_word_without_errors_is_proved() {
    let code = code("GF(2^4)", 15, 11);
    for_seeds(3, |stream| {
        let llr = crate::signs(&codeword(&code, stream));
        let list = SoftDecoder::new(&code)
            .unwrap()
            .decode(SoftWord::llr(&llr))
            .unwrap();
        assert!(
            list.entry()
                .is_some_and(|entry| entry.is_proved() && entry.cost() == 0.0)
        );
        assert!((list.chance() * 65536.0 - 1.0).abs() < 1e-9);
    });
}

//! Bad input gets an error that says what is wrong, and extreme input an answer.

use crate::{code, codeword, decoder, found, signs, size};
use hensel_soft::{Code, Error, SoftDecoder, SoftWord, Vector, Word};
use hensel_testing::{below, for_seeds};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, part: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}

#[test]
fn values_that_are_not_finite_are_named() {
    let code = code("GF(2^4)", 15, 7);
    let (decoder, hard) = (
        decoder(&code, 10),
        Word::new(Vector::zeros(code.ring(), 15)),
    );
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let mut values = [1.0; 240];
        values[9] = bad;
        let cause = |name| format!("value 9 of {name} is {bad}");
        assert_refused(decoder.correct(&values[..60], &mut [0; 15]), &cause("llr"));
        assert_refused(decoder.decode(SoftWord::llr(&values[..60])), &cause("llr"));
        assert_refused(
            decoder.decode(SoftWord::scores(&values[..])),
            &cause("scores"),
        );
        let word = SoftWord::reliability(&hard, &values[..15]);
        assert_refused(decoder.decode(word), &cause("reliability"));
    }
    let mut scores = [f64::MAX; 240];
    scores[0] = f64::MIN;
    assert_refused(decoder.decode(SoftWord::scores(&scores[..])), "overflows");
}

#[test]
fn values_and_options_must_fit_the_code() {
    let (binary, prime) = (code("GF(2^4)", 15, 7), code("GF(2^61-1)", 15, 7));
    let (hard, ones) = (Word::new(Vector::zeros(binary.ring(), 15)), [1i8; 60]);
    let decode = |code, word| decoder(code, 10).decode(word);
    assert_refused(decode(&binary, SoftWord::llr(&ones[..59])), "needs 60");
    assert_refused(decode(&binary, SoftWord::scores(&ones[..])), "needs 240");
    assert_refused(
        decode(&binary, SoftWord::reliability(&hard, &[-1i8; 15][..])),
        "negative",
    );
    assert_refused(decode(&prime, SoftWord::llr(&ones[..])), "GF(2^m)");
    assert_refused(
        decode(&prime, SoftWord::scores(&ones[..])),
        "scores has 60 values",
    );
    assert!(decode(&prime, SoftWord::reliability(&hard, &ones[..15])).is_err());
    assert_refused(
        decoder(&binary, 10).correct(&ones[..], &mut [0; 14]),
        "14 bytes",
    );
    for chance in [0.0, -1.0, 1.5, f64::NAN] {
        assert_refused(
            SoftDecoder::builder(&binary).chance(chance).build(),
            "probability",
        );
    }
    assert_refused(SoftDecoder::new(&code("GR(2^8,4)", 15, 7)), "field");
    let folded = Code::builder(binary.ring(), 15, 6).fold(3).build().unwrap();
    assert_refused(SoftDecoder::new(&folded), "folded");
}

#[test]
fn every_small_shape_takes_values_of_any_size() {
    const VALUES: [f64; 9] = [0.0, 0.0, 1.0, 1.0, -1.0, 0.3, 5e-324, -1e-200, 1e300];
    for_seeds(300, |stream| {
        let (ring, most) = [
            ("GF(2^2)", 3),
            ("GF(2^3)", 7),
            ("GF(2^4)", 15),
            ("GF(5)", 4),
        ][below(4, stream)];
        let n = 1 + below(most, stream);
        let code = code(ring, n, 1 + below(n, stream));
        let decoder = SoftDecoder::builder(&code)
            .trials(30)
            .chance([1e-6, 1.0][below(2, stream)]);
        let (decoder, kinds) = (decoder.build().unwrap(), 1 + below(9, stream));
        let values = Vec::from_iter((0..n * size(&code)).map(|_| VALUES[below(kinds, stream)]));
        let sureness = Vec::from_iter(values[..n].iter().map(|value| value.abs()));
        let hard = Word::new(Vector::random(code.ring(), n, stream));
        let mut words = vec![
            SoftWord::scores(&values),
            SoftWord::reliability(&hard, &sureness),
        ];
        let llr = &values[..n * code.ring().degree()];
        words.extend((ring != "GF(5)").then(|| SoftWord::llr(llr)));
        for word in words {
            let list = decoder.decode(word).unwrap();
            assert!((0.0..=1.0).contains(&list.chance()));
            assert!(found(&list).is_none_or(|word| code.syndromes(word).unwrap().is_zero()));
        }
    });
}

#[test]
fn a_few_huge_values_do_not_hide_the_others() {
    let code = code("GF(2^8)", 40, 28);
    for_seeds(2, |stream| {
        let sent = codeword(&code, stream);
        let mut llr = signs(&sent);
        llr[..16].iter_mut().for_each(|value| *value *= 1e30);
        (2..16).for_each(|position| llr[8 * position] *= -0.1);
        let list = decoder(&code, 1000).decode(SoftWord::llr(&llr)).unwrap();
        assert_eq!(found(&list), Some(&sent));
    });
}

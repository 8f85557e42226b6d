//! Dual and punctured codes, steps of FRI, and planted words.

use hensel_code::{
    Channel, Code, GaloisRing, Points, Preset, RandomStream, Valuation, Vector, Word,
};

/// A code of length 12 and dimension 5 in each form, over a ring with 15 or 12 points.
fn forms(name: &str) -> Vec<Code> {
    let ring: GaloisRing = name.parse().unwrap();
    let builder = || Code::builder(&ring, 12, 5);
    let units = Code::new(&ring, 12, 1).unwrap().points().neg();
    let builders = [
        builder(),
        builder().fold(3),
        builder().points(Points::Parties).systematic(true),
        builder().points(Points::Parties).reversed(true),
        builder().multipliers(units).reversed(true).systematic(true),
        builder().first_root(2),
        builder().first_root(1).reversed(true),
    ];
    builders.map(|one| one.build().unwrap()).into()
}

fn codeword(code: &Code, stream: &mut RandomStream) -> Word {
    let message = Vector::random(code.ring(), code.dimension(), stream);
    code.encode(&message).unwrap()
}

#[test]
fn the_dual_is_generated_by_the_parity_checks() {
    for code in ["GR(2^64,4)", "Z/13^3"].into_iter().flat_map(forms) {
        let dual = code.dual().unwrap();
        let generator = code.generator_matrix().unwrap();
        assert_eq!(dual.generator_matrix(), code.parity_check_matrix());
        let again = dual.dual().unwrap().generator_matrix().unwrap();
        assert_eq!(again.row_span(), generator.row_span(), "{code}");
        assert_eq!(dual.fold(), code.fold());
    }
    assert!(
        Code::new(&"GF(7)".parse().unwrap(), 4, 4)
            .unwrap()
            .dual()
            .is_err()
    );
}

#[test]
fn a_punctured_codeword_is_the_codeword_without_those_symbols() {
    let stream = &mut RandomStream::new("punctured", 0, 0);
    let mut codes = forms("GR(2^64,4)");
    codes.push(Code::preset(Preset::CCSDS, 37, 5).unwrap());
    for code in codes {
        let n = code.length();
        let message = Vector::random(code.ring(), 5, stream);
        let symbols = code.encode(&message).unwrap().into_symbols();
        for removed in [vec![n - 3, n - 1, n - 2], vec![6, 5], vec![0], vec![]] {
            let Ok(punctured) = code.punctured(&removed) else {
                assert!(code.fold() > 1 && matches!(removed.len(), 1 | 2));
                continue;
            };
            let kept = (0..n).filter(|at| !removed.contains(at));
            let kept = Vec::from_iter(kept.filter_map(|at| symbols.get(at)));
            let word = Word::new(Vector::from_elements(code.ring(), &kept).unwrap());
            assert!(punctured.syndromes(&word).unwrap().is_zero(), "{code}");
            let loses_message = removed
                .iter()
                .any(|at| code.message_positions().contains(at));
            if !(code.is_systematic() && loses_message) {
                assert_eq!(punctured.encode(&message), Ok(word), "{code}");
            }
        }
        assert!(code.punctured(&[n]).is_err());
        assert!(code.punctured(&Vec::from_iter(4..n)).is_err());
    }
}

#[test]
fn a_step_of_fri_combines_the_coefficients_for_every_arity() {
    let stream = &mut RandomStream::new("fri", 0, 0);
    for (name, n) in [("GR(2^64,6)", 63), ("Z/97^2", 96), ("GF(2^4)", 15)] {
        let ring: GaloisRing = name.parse().unwrap();
        // With k = n, every word is a codeword.
        let builder = Code::builder(&ring, n, n).points(Points::Subgroup);
        let units = Code::new(&ring, n, 1).unwrap().points().clone();
        for code in [builder.clone(), builder.multipliers(units)] {
            let code = code.build().unwrap();
            let message = Vector::random(&ring, n, stream);
            let word = code.encode(&message).unwrap();
            let challenge = Vector::random(&ring, 1, stream).get(0).unwrap();
            for arity in (1..=n).filter(|arity| n % arity == 0) {
                let combined = (0..n).step_by(arity).map(|start| {
                    let terms = message.slice(start..start + arity).unwrap().iter();
                    terms
                        .rev()
                        .fold(ring.zero(), |sum, term| sum * &challenge + term)
                });
                let combined = Vector::from_elements(&ring, &Vec::from_iter(combined)).unwrap();
                let expected = code.fri_code(arity).unwrap().encode(&combined).unwrap();
                let fold = |word: &Word| code.fri_fold(word, &challenge, arity).unwrap();
                assert_eq!(fold(&word), expected, "{name} {arity}");

                let erase = |word: &Word, at| Word::with_erasures(word.symbols().clone(), &[at]);
                let erased = fold(&erase(&word, n - 1).unwrap());
                assert_eq!(Ok(erased), erase(&expected, n / arity - 1));
            }
            assert!(code.fri_code(0).is_err() && code.fri_code(n - 1).is_err());
        }
        assert!(Code::new(&ring, n - 3, 2).unwrap().fri_code(3).is_err());
    }
}

#[test]
fn a_planted_word_is_as_near_as_it_can_be() {
    let ring: GaloisRing = "GR(2^64,4)".parse().unwrap();
    let code = Code::new(&ring, 15, 4).unwrap();
    let stream = &mut RandomStream::new("plant", 0, 0);
    let farthest = |codewords: &[Word]| {
        let word = code.plant(codewords, None).unwrap();
        let distances = codewords.iter().map(|one| code.differences(&word, one));
        distances.map(|blocks| blocks.unwrap().len()).max().unwrap()
    };
    let random = Vec::from_iter((0..4).map(|_| codeword(&code, stream)));
    assert_eq!(
        [1, 2, 3, 4].map(|count| farthest(&random[..count])),
        [0, 8, 10, 12]
    );

    // A codeword that is zero in three places is 12 away from the zero word.
    let systematic = Code::builder(&ring, 15, 4)
        .systematic(true)
        .build()
        .unwrap();
    let mut message = Vector::zeros(&ring, 4);
    let zero = systematic.encode(&message).unwrap();
    message.set(3, &ring.one()).unwrap();
    let pair = [zero, systematic.encode(&message).unwrap()];
    assert_eq!(farthest(&pair), 6);
    assert!(code.plant(&pair, Some(6)).is_ok());
    assert!(
        code.plant(&pair, Some(5))
            .unwrap_err()
            .to_string()
            .ends_with("found is 6")
    );
    assert!(
        code.plant(&[Word::new(Vector::random(&ring, 15, stream))], None)
            .is_err()
    );
}

#[test]
fn the_channel_refuses_what_it_cannot_plant() {
    let code = Code::new(&"GR(2^8,4)".parse().unwrap(), 15, 3).unwrap();
    let stream = &mut RandomStream::new("decoys", 0, 0);
    let sent = codeword(&code, stream);
    let mut refusal = |channel: Channel, code: &Code, word: &Word| {
        let outcome = channel.corrupt(code, word, stream);
        outcome
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    };
    assert!(refusal(Channel::new(8).planted(3), &code, &sent).ends_with("at least 9 errors"));
    assert_eq!(refusal(Channel::new(9).planted(3), &code, &sent), "");
    assert_eq!(
        refusal(Channel::new(8).planted_at_most(3), &code, &sent),
        ""
    );
    assert!(refusal(Channel::new(9).planted(0), &code, &sent).contains("at least 1"));
    let damaged = Word::new(code.points().inverses().unwrap());
    assert!(refusal(Channel::new(9).planted(2), &code, &damaged).contains("needs a codeword"));

    // Z/25 has only four elements of valuation 1.
    let code = Code::builder(&"Z/25".parse().unwrap(), 5, 1);
    let points = Vector::from_u64s(&"Z/25".parse().unwrap(), &[0, 1, 2, 3, 4]).unwrap();
    let code = code.points(Points::Explicit(points)).build().unwrap();
    let zero = Word::new(Vector::zeros(code.ring(), 5));
    let channel = Channel::new(5).valuation(Valuation::Exactly(1)).planted(6);
    assert!(refusal(channel, &code, &zero).contains("too few"));
}

//! Systematic, cyclic and basis codes and the presets, against their definitions.

use hensel_code::{Code, Element, Error, GaloisRing, Points, Preset, RandomStream, Vector};
use hensel_testing::{below, for_seeds};

const RINGS: [&str; 8] = [
    "GF(2^8)",
    "GF(2^10)",
    "GF(2^32)",
    "GF(929)",
    "GF(3^4)",
    "GR(2^64,6)",
    "GR(5^3,3)",
    "Z/101^2",
];

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

/// The element whose coefficients are the bits of a number.
fn bits(ring: &GaloisRing, number: usize) -> Element {
    let bits = (0..ring.degree()).map(|bit| (number >> bit & 1) as u128);
    ring.element(&bits.collect::<Vec<_>>()).unwrap()
}

/// The message, then minus the remainder of message·X^parity by ∏(X − γ^e), highest term first.
fn by_division(message: &Vector, gamma: &Element, first_root: u64, parity: usize) -> Vector {
    let ring = message.ring();
    let mut generator = vec![ring.one()];
    for exponent in 0..parity as u128 {
        let root = gamma.pow(u128::from(first_root) + exponent);
        generator.push(ring.zero());
        for at in (1..generator.len()).rev() {
            generator[at] = &generator[at] - &root * &generator[at - 1];
        }
    }
    let mut rest: Vec<_> = message.iter().chain(vec![ring.zero(); parity]).collect();
    for at in 0..message.len() {
        let quotient = rest[at].clone();
        for (term, factor) in rest[at..].iter_mut().zip(&generator) {
            *term = &*term - &quotient * factor;
        }
    }
    let parity = rest[message.len()..].iter().map(Element::neg);
    Vector::from_elements(ring, &message.iter().chain(parity).collect::<Vec<_>>()).unwrap()
}

#[test]
fn a_cyclic_code_is_division_by_its_generator() {
    let rings = RINGS.map(ring);
    for_seeds(80, |stream| {
        let ring = &rings[below(rings.len(), stream)];
        let n = 1 + below(60, stream);
        let k = 1 + below(n, stream);
        let root = [0, 1, 112, u64::MAX][below(4, stream)];
        let code = Code::builder(ring, n, k).first_root(root).build().unwrap();
        let message = Vector::random(ring, k, stream);
        let word = code.encode(&message).unwrap();
        let gamma = code.gamma().unwrap();
        assert_eq!(*word.symbols(), by_division(&message, gamma, root, n - k));
        assert!(code.syndromes(&word).unwrap().is_zero());
        let polynomial = code.polynomial(&message).unwrap();
        assert_eq!(code.message(&polynomial).unwrap(), message);
    });
}

#[test]
fn a_systematic_code_has_the_same_words_and_starts_with_the_message() {
    let rings = RINGS.map(ring);
    for_seeds(60, |stream| {
        let ring = &rings[below(rings.len(), stream)];
        let fold = 1 + below(2, stream);
        let n = fold * (1 + below(25, stream));
        let k = 1 + below(n, stream);
        let units = Code::new(ring, n, 1).unwrap().points().clone();
        let mut builder = Code::builder(ring, n, k).fold(fold).multipliers(units);
        if fold == 1 && below(2, stream) == 0 {
            builder = builder.points(Points::Parties);
        }
        let plain = builder.clone().build().unwrap();
        let code = builder.systematic(true).build().unwrap();
        let word = plain.encode(&Vector::random(ring, k, stream)).unwrap();
        let message = word.symbols().slice(..k).unwrap().to_vector();
        assert_eq!(code.encode(&message).unwrap(), word);
        let columns = code.generator_matrix().unwrap().transpose();
        assert_eq!(columns.mul_vector(&message).unwrap(), *word.symbols());
    });
}

#[test]
fn a_reversed_code_has_the_words_of_the_usual_one_back_to_front() {
    let rings = RINGS.map(ring);
    let turned = |vector: &Vector| {
        let mut elements = Vec::from_iter(vector);
        elements.reverse();
        Vector::from_elements(vector.ring(), &elements).unwrap()
    };
    for_seeds(120, |stream| {
        let ring = &rings[below(rings.len(), stream)];
        let n = 1 + below(40, stream);
        let k = 1 + below(n, stream);
        let units = Code::new(ring, n, 1).unwrap().points().clone();
        let builder = Code::builder(ring, n, k);
        let builder = match below(4, stream) {
            0 => builder,
            1 => builder
                .multipliers(units)
                .points(Points::Parties)
                .systematic(true),
            _ => builder.first_root(below(200, stream) as u64),
        };
        let usual = builder.clone().build().unwrap();
        let code = builder.reversed(true).build().unwrap();
        let message = Vector::random(ring, k, stream);
        let word = code.encode(&message).unwrap();
        let twin = if code.is_systematic() {
            turned(&message)
        } else {
            message.clone()
        };
        assert_eq!(
            turned(word.symbols()),
            *usual.encode(&twin).unwrap().symbols()
        );
        assert!(code.syndromes(&word).unwrap().is_zero());
        assert_eq!(
            code.message(&code.polynomial(&message).unwrap()).unwrap(),
            message
        );
        let mut block = vec![0; code.message_positions().start * ring.element_bytes()];
        block.extend(message.to_bytes());
        block.resize(n * ring.element_bytes(), 0);
        code.encode_in_place(&mut block).unwrap();
        assert_eq!(block, word.symbols().to_bytes());
    });
}

#[test]
fn both_ccsds_codes_have_a_generator_that_is_its_own_mirror_image() {
    for (parity, first_root) in [(32, 112), (16, 120)] {
        let code = Code::preset(Preset::CCSDS_CONVENTIONAL, parity + 1, 1).unwrap();
        let one = Vector::from_bytes(code.ring(), &[1]).unwrap();
        let generator = code.encode(&one).unwrap().symbols().to_bytes();
        assert!(generator.iter().eq(generator.iter().rev()));
        let dual = Code::preset(Preset::CCSDS, 255, 255 - parity).unwrap();
        assert_eq!(dual.first_root(), Some(first_root));
    }
}

#[test]
fn the_advice_for_subgroup_points_can_be_followed() {
    let build = |name, n| {
        Code::builder(&ring(name), n, 2)
            .points(Points::Subgroup)
            .build()
    };
    for (name, n, advice, followed) in [
        (
            "GF(2^8)",
            4096,
            "a prime that is 1 modulo 4096",
            "GF(12289)",
        ),
        (
            "GF(2^16)",
            4096,
            "a prime that is 1 modulo 4096",
            "GF(12289)",
        ),
        ("GF(2^8)", 4095, "a ring of degree 12", "GF(2^12)"),
    ] {
        let message = build(name, n).unwrap_err().to_string();
        assert!(message.contains(advice), "{message}");
        build(followed, n).unwrap();
    }
}

#[test]
fn a_basis_renames_the_symbols_of_words_and_messages() {
    for (name, systematic) in [("GF(2^4)", true), ("GF(2^11)", false), ("GF(2^70)", true)] {
        let (ring, mut stream) = (ring(name), RandomStream::new("basis", 1, 0));
        let builder = Code::builder(&ring, 12, 5).systematic(systematic);
        let code = std::iter::repeat_with(|| Vector::random(&ring, ring.degree(), &mut stream))
            .find_map(|basis| builder.clone().basis(basis).build().ok())
            .unwrap();
        let meaning = |symbols: &Vector| {
            let element = |symbol: Element| {
                let terms = symbol.coefficients().into_iter().zip(code.basis().unwrap());
                let terms = terms.filter(|(bit, _)| *bit == 1);
                terms.fold(ring.zero(), |sum, (_, element)| sum + element)
            };
            Vector::from_elements(&ring, &symbols.iter().map(element).collect::<Vec<_>>()).unwrap()
        };
        let message = Vector::random(&ring, 5, &mut stream);
        let plain = builder.build().unwrap().encode(&meaning(&message)).unwrap();
        let word = code.encode(&message).unwrap();
        assert_eq!(meaning(word.symbols()), *plain.symbols());
        assert_eq!(
            code.message(&code.polynomial(&message).unwrap()),
            Ok(message)
        );
    }
}

#[test]
fn the_ccsds_basis_is_dual_to_the_powers_of_x_117() {
    let code = Code::preset(Preset::CCSDS, 255, 223).unwrap();
    let ring = code.ring();
    let x = bits(ring, 2);
    assert_eq!(code.gamma(), Some(&x.pow(11)));
    let trace = |z: Element| (0..8).fold(ring.zero(), |sum, i| sum + z.pow(1 << i));
    for (bit, element) in code.basis().unwrap().iter().enumerate() {
        for j in 0..8 {
            let expected = bits(ring, usize::from(bit == 7 - j));
            assert_eq!(trace(&element * x.pow(117 * j as u128)), expected);
        }
    }
}

#[test]
fn the_parity_of_isa_l_is_a_cauchy_matrix() {
    let code = Code::preset(Preset::ISA_L, 14, 10).unwrap();
    let matrix = code.generator_matrix().unwrap();
    for (row, column) in (0..10).flat_map(|row| (10..14).map(move |column| (row, column))) {
        let expected = bits(code.ring(), row ^ column).inverse().unwrap();
        assert_eq!(matrix.get(row, column), Some(expected));
    }
}

#[test]
fn every_preset_makes_a_code_and_parses_from_its_name() {
    for &preset in Preset::ALL {
        let size = preset.needs_ring().then(|| "GF(2^5)".parse().unwrap());
        let ring = preset.ring(size).unwrap();
        let code = preset.builder(&ring, 11, 9).unwrap().build().unwrap();
        assert_eq!(code.is_systematic(), !preset.is_for_shares(), "{preset}");
        assert_eq!(preset.name().to_uppercase().parse(), Ok(preset));
    }
    for degree in 2..=16 {
        let size = format!("GF(2^{degree})").parse().unwrap();
        let ring = Preset::MATLAB.ring(Some(size)).unwrap();
        let n = (1 << degree) - 1;
        let builder = Preset::MATLAB.builder(&ring, n, n - 2).unwrap();
        assert!(builder.build().is_ok(), "x is primitive in degree {degree}");
    }
}

#[test]
fn isa_l_vandermonde_has_the_powers_of_powers_of_two_as_its_parity_matrix() {
    for (n, k) in [
        (3, 3),
        (5, 1),
        (7, 6),
        (4, 2),
        (9, 2),
        (12, 10),
        (256, 2),
        (256, 254),
    ] {
        let code = Code::preset(Preset::ISA_L_VANDERMONDE, n, k).unwrap();
        let two = Vector::from_bytes(code.ring(), &[2])
            .unwrap()
            .get(0)
            .unwrap();
        for data in [0, k / 2, k - 1] {
            let mut block = vec![0; n];
            block[data] = 1;
            code.encode_in_place(&mut block).unwrap();
            let powers = Vec::from_iter((0..n - k).map(|row| two.pow((row * data) as u128)));
            let powers = Vector::from_elements(code.ring(), &powers).unwrap();
            assert_eq!(block[k..], powers.to_bytes(), "n = {n}, k = {k}");
        }
    }
    assert!(Code::preset(Preset::ISA_L_VANDERMONDE, 6, 3).is_err());
}

#[test]
fn a_shortened_word_is_one_that_started_with_zeros() {
    let code = Code::preset(Preset::CCSDS, 255, 223).unwrap();
    let (mut whole, mut short) = ([0; 255], [0; 37]);
    whole[218..223].copy_from_slice(b"short");
    short[..5].copy_from_slice(b"short");
    code.encode_in_place(&mut whole).unwrap();
    code.shortened(37)
        .unwrap()
        .encode_in_place(&mut short)
        .unwrap();
    assert_eq!(whole[218..], short);
}

#[test]
fn refusals_name_their_cause() {
    let field = ring("GF(2^4)");
    let builder = || Code::builder(&field, 6, 3);
    let qr = Code::preset(Preset::QR, 9, 5).unwrap();
    let same = Vector::from_elements(&field, &vec![field.one(); 4]).unwrap();
    let prime = ring("GF(7)");
    let cases: [(Result<_, Error>, &str); 11] = [
        (builder().first_root(0).fold(2).build(), "a fold above 1"),
        (
            builder().first_root(0).points(Points::Parties).build(),
            "with points",
        ),
        (builder().basis(same).build(), "linearly dependent"),
        (builder().basis(Vector::zeros(&field, 3)).build(), "needs 4"),
        (
            Code::builder(&prime, 6, 3)
                .basis(Vector::zeros(&prime, 1))
                .build(),
            "GF(2^m)",
        ),
        (builder().build().unwrap().shortened(5), "cyclic"),
        (qr.shortened(4), "4 of parity"),
        (Code::preset(Preset::MATLAB, 7, 3), "needs a ring GF(2^m)"),
        (Code::preset(Preset::ZFEC, 257, 3), "at most 256"),
        (Code::preset(Preset::ISA_L, 5, 9), "k is 9"),
        (
            Preset::QR.builder(&field, 6, 3).and_then(|b| b.build()),
            "is over",
        ),
    ];
    for (result, cause) in cases {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let short = qr.encode(&Vector::zeros(qr.ring(), 4)).unwrap_err();
    assert!(short.to_string().contains("exactly k"));
    assert!(qr.encode_in_place(&mut [0; 8]).is_err());
    assert!(
        "qrr"
            .parse::<Preset>()
            .unwrap_err()
            .to_string()
            .contains("qr, dvb")
    );
}

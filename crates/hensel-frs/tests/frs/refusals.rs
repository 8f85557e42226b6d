//! Jobs that are out of reach, above the limits or malformed.

use crate::words::{code, decoder};
use hensel_frs::direct::{Equation, Polynomial};
use hensel_frs::{Algorithm, Code, Decoder, Error, Limits, Points, Vector, Word};

fn zeros(code: &Code) -> Word {
    Word::new(Vector::zeros(code.ring(), code.length()))
}

#[test]
fn a_radius_beyond_every_window_is_refused_with_the_largest() {
    let code = code("GF(331)", 20, 16, 37);
    let word = zeros(&code);
    let limits = Limits::default();
    let faults = [
        decoder(&code, Algorithm::Lift)
            .decode_within(&word, 15)
            .err(),
        decoder(&code, Algorithm::Direct)
            .decode_within(&word, 15)
            .err(),
        Equation::interpolate(&code, &word, 15, limits).err(),
        Equation::interpolate(&code, &word, usize::MAX, limits).err(),
    ];
    for fault in faults {
        assert!(
            matches!(fault, Some(Error::RadiusTooLarge { max: 14, .. })),
            "{fault:?}"
        );
    }
}

#[test]
fn the_direct_decoder_names_the_largest_radius_within_the_limits() {
    let code = code("GF(65537)", 64, 16, 40);
    let word = zeros(&code);
    let limits = Limits::default().max_memory(1 << 20);
    let decoder = Decoder::builder(&code)
        .algorithm(Algorithm::Direct)
        .limits(limits)
        .build()
        .unwrap();
    let Err(Error::TooCostly {
        affordable: Some(radius),
        ..
    }) = decoder.decode(&word)
    else {
        panic!("the default radius needs more than 1 MiB");
    };
    assert_eq!(decoder.decode_within(&word, radius).unwrap().len(), 1);
    for larger in radius + 1..=code.reach(&word).unwrap().max() {
        assert!(matches!(
            decoder.decode_within(&word, larger),
            Err(Error::TooCostly { .. })
        ));
    }
}

#[test]
fn each_step_on_a_long_code_is_refused_before_it_starts() {
    let code = code("GF(2013265921)", 4096, 64, 65536);
    let word = zeros(&code);
    let limits = Limits::default().max_work(0.1);
    let one = Polynomial::new(Vector::from_u64s(code.ring(), &[1]).unwrap());
    let q = Equation::new(&code, vec![one; 3], limits).unwrap();
    let faults = [
        decoder(&code, Algorithm::Direct).decode(&word).err(),
        Equation::interpolate(&code, &word, 2000, limits).err(),
        q.module().err(),
        q.solutions().err(),
    ];
    for fault in faults {
        assert!(matches!(fault, Some(Error::TooCostly { .. })), "{fault:?}");
    }
}

#[test]
fn malformed_equations_are_refused() {
    let own = code("GF(17)", 4, 2, 3);
    let other = code("GF(19)", 4, 2, 3);
    let parties = Code::builder(own.ring(), 8, 3)
        .points(Points::Parties)
        .build()
        .unwrap();
    let one = Polynomial::new(Vector::from_u64s(own.ring(), &[1]).unwrap());
    let limits = Limits::default();
    let new = |code, count| Equation::new(code, vec![one.clone(); count], limits).unwrap_err();
    assert!(matches!(new(&own, 1), Error::InvalidInput(_)));
    assert!(matches!(new(&parties, 2), Error::InvalidInput(_)));
    assert!(matches!(new(&other, 2), Error::Ring(_)));
    let interpolated = Equation::interpolate(&parties, &zeros(&parties), 1, limits);
    assert!(matches!(interpolated, Err(Error::InvalidInput(_))));
}

use crate::code;
use hensel_rs::*;
use std::sync::{Arc, Mutex};

#[test]
fn a_radius_out_of_reach_names_the_largest() {
    let code = code("GR(2^8,4)", 15, 3, Points::Powers);
    assert!(matches!(
        Decoder::new(&code, 10),
        Err(Error::RadiusTooLarge { max: 9, .. })
    ));
    let erased = |count: usize| {
        Word::with_erasures(Vector::zeros(code.ring(), 15), &Vec::from_iter(0..count)).unwrap()
    };
    let decoder = Decoder::new(&code, 9).unwrap();
    assert!(matches!(
        decoder.decode(&erased(4)),
        Err(Error::RadiusTooLarge { max: 6, .. })
    ));
    assert!(matches!(
        decoder.decode(&erased(13)),
        Err(Error::TooManyErasures { surviving: 2, .. })
    ));
    assert_eq!(
        decoder
            .decode_within(&erased(12), Radius::Max)
            .unwrap()
            .len(),
        1
    );
    assert!(matches!(
        decoder.decode(&Vector::zeros(code.ring(), 14).into()),
        Err(Error::InvalidInput(_))
    ));
    assert!(matches!(
        decoder.decode(&Vector::zeros(&code.ring().residue_field(), 15).into()),
        Err(Error::Ring(_))
    ));
}

#[test]
fn costly_radii_are_refused_with_one_that_fits() {
    for (ring, n, k) in [
        ("GF(2^16)", 60_000, 15_000),
        ("GF(2^8)", 255, 64),
        ("GF(2013265921)", 1 << 20, 2),
    ] {
        let code = code(ring, n, k, Points::Powers);
        let word = Word::new(Vector::zeros(code.ring(), n));
        let decoder = |radius: Radius| {
            Decoder::builder(&code)
                .radius(radius)
                .limits(Limits::default().max_work(60.0))
                .build()
                .unwrap()
        };
        let Err(Error::TooCostly {
            affordable: Some(radius),
            ..
        }) = decoder(Radius::Max).decode(&word)
        else {
            panic!("{ring} was not refused");
        };
        assert!(decoder(radius.into()).estimated_seconds(&word).unwrap() <= 60.0);
        assert!(
            decoder((radius + 1).into())
                .estimated_seconds(&word)
                .is_err()
        );
    }
}

#[test]
fn progress_rises_to_one() {
    let code = code("GF(65537)", 2048, 512, Points::Powers);
    let stream = &mut RandomStream::new("progress", 0, 0);
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let decoder = Decoder::builder(&code)
        .radius(920)
        .progress(move |done| log.lock().unwrap().push(done))
        .build()
        .unwrap();
    decoder
        .decode(&Vector::random(code.ring(), 2048, stream).into())
        .unwrap();
    let seen = seen.lock().unwrap();
    assert!(
        seen.len() > 2 && seen.is_sorted() && seen.last() == Some(&1.0),
        "{seen:?}"
    );
}

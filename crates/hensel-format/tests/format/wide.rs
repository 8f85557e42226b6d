//! Rings whose coefficients pass 128 bits, or 64 bits for an odd prime.

use hensel_format::{GaloisRing, ReadOptions, Subject, Vector};
use hensel_ring::RandomStream;
use num_bigint::BigUint;

use crate::support::{assert_all, assert_all_refused, assert_survive, hex};
use crate::{flags, read_all, read_one};

const RINGS: [&str; 7] = [
    "GF(2^127-1)",
    "Z/2^129",
    "GR(2^136,2)",
    "bls12-381",
    "GR(3^100,2)",
    "GF(2^521-1)",
    "GR(2^1024,3)",
];

fn options(ring: &str) -> ReadOptions {
    flags(Subject::Polynomial, &format!("ring={ring}")).wide()
}

#[test]
fn a_reader_refuses_wide_rings_unless_it_is_told_to_take_them() {
    for ring in RINGS {
        let input = format!(r#"{{"ring":"{ring}","polynomial":[1]}}"#);
        assert_all_refused(
            &[(&input, "ReadOptions::wide")],
            &ReadOptions::new(Subject::Polynomial),
        );
    }
    assert_all_refused(&[("[1]", "1024")], &options("Z/2^1025"));
}

#[test]
fn the_largest_coefficient_is_read_in_every_spelling_and_the_next_is_refused() {
    for ring in RINGS {
        let degree = GaloisRing::wide(ring).unwrap().degree();
        let max: BigUint = GaloisRing::wide(ring)
            .unwrap()
            .wide_max_coefficient()
            .to_string()
            .parse()
            .unwrap();
        let base = &max + 1u8;
        let expected = match degree {
            1 => format!("[{max}]"),
            _ => format!("[[{max}{}]]", ",0".repeat(degree - 1)),
        };
        let inputs = [
            format!("{max}"),
            format!("0x{max:X}"),
            format!("[{max}]"),
            "[[-1]]".to_owned(),
            format!("[Mod({max}, {base})]"),
            "-1*x^0".to_owned(),
            format!(r#"{{"polynomial":[{max}]}}"#),
            format!(r#"{{"polynomial":[["0x{max:x}"]]}}"#),
        ];
        assert_all(&inputs, &options(ring), "polynomial", &expected);
        let cases = [
            format!("[[{base}]]"),
            format!("[-{base}]"),
            format!(r#"{{"polynomial":[[{base}]]}}"#),
        ];
        assert_all_refused(
            &cases.map(|input| (input, "but coefficients")),
            &options(ring),
        );
        if degree > 1 {
            let next = expected.replacen(&format!("{max},0"), "0,1", 1);
            assert_all(
                &[format!("{base}"), format!(r#"{{"polynomial":[{base}]}}"#)],
                &options(ring),
                "polynomial",
                &next,
            );
        }
    }
}

#[test]
fn the_library_sees_the_elements_that_were_written_in_any_format() {
    for name in RINGS {
        let ring = GaloisRing::wide(name).unwrap();
        let vector = Vector::random(&ring, 9, &mut RandomStream::new("wide", 1, 0));
        let coefficients = vector.wide_coefficients();
        let listed = format!(
            "{:?}",
            coefficients.chunks(ring.degree()).collect::<Vec<_>>()
        );
        for input in [listed, hex(&vector.to_bytes(), "")] {
            assert_eq!(
                read_one(&input, &options(name))
                    .unwrap()
                    .polynomial()
                    .unwrap(),
                vector,
                "{name}"
            );
            assert_survive(&read_all(&input, &options(name)), &options(name));
        }
    }
    let keys = flags(
        Subject::Word,
        "ring=GR(2^200,2) k=1 modulus=x^2-x-1 multipliers=-1,x-2",
    )
    .wide();
    assert_survive(
        &read_all("[-5, None]", &keys),
        &ReadOptions::new(Subject::Word).wide(),
    );
}

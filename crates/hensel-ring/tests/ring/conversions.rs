use hensel_ring::{Element, Error, GaloisRing, Natural, RandomStream, Vector, View};
use hensel_testing::{sample_rings, wide_rings};
use num_bigint::BigUint;

fn ring(name: &str) -> GaloisRing {
    GaloisRing::wide(name).unwrap()
}

#[test]
fn every_form_comes_back() {
    for ring in sample_rings().chain(wide_rings()) {
        let vector = Vector::random(&ring, 5, &mut RandomStream::new("forms", 0, 0));
        let element = vector.get(4).unwrap();
        for read in [
            Vector::from_bytes(&ring, &vector.to_bytes()),
            Vector::from_be_bytes(&ring, &vector.to_be_bytes()),
            Vector::from_limbs(&ring, &vector.to_limbs()),
            ring.parse_vector(&vector.to_string()),
        ] {
            assert_eq!(read.as_ref(), Ok(&vector), "{ring}");
        }
        for read in [
            Element::from_bytes(&ring, &element.to_bytes()),
            Element::from_le_bytes(&ring, &element.to_le_bytes()),
            Element::from_limbs(&ring, &element.to_limbs()),
            ring.wide_element(&element.wide_coefficients()),
            ring.parse_element(&format!("{element:#x}")),
        ] {
            assert_eq!(read.as_ref(), Ok(&element), "{ring}");
        }
        assert_eq!(element.to_bytes().len(), ring.element_bytes());
    }
}

#[test]
fn only_prime_and_binary_fields_are_big_endian() {
    let bytes = |text: &str| text.parse::<Vector>().unwrap().to_bytes();
    assert_eq!(bytes("[256, 7] in GF(257)"), [1, 0, 0, 7]);
    assert_eq!(bytes("[0x10203] in GF(2^17)"), [1, 2, 3]);
    assert_eq!(bytes("[0x10203] in Z/2^17"), [3, 2, 1]);
    assert_eq!(bytes("[7*x + 256] in GF(257^2)"), [0, 1, 7, 0]);
    assert_eq!(
        bytes("[0x10000000000000002] in GF(2^64+13)"),
        [1, 0, 0, 0, 0, 0, 0, 0, 2]
    );
}

#[test]
fn a_number_out_of_range_is_named_but_not_shown() {
    for (name, limbs) in [
        ("GF(2^8)", &[0, 256][..]),
        ("GF(2^257)", &[0, 0, 0, 0, 0, 0, 0, 0, 0, 2]),
        ("GF(257)", &[256, 1 << 32]),
        ("GF(2^64+13)", &[12, 1, 13, 1]),
        ("Z/2^129", &[0, 0, 1, 0, 0, 2]),
    ] {
        let message = format!("element 1 is too large for {}", ring(name));
        assert_eq!(
            Vector::from_limbs(&ring(name), limbs),
            Err(Error::OutOfRange(message))
        );
    }
    let field = ring("secp256k1");
    assert!(matches!(
        Element::from_be_bytes(&field, &[255; 32]),
        Err(Error::OutOfRange(_))
    ));
    assert!(matches!(
        Element::from_be_bytes(&field, &[0; 64]),
        Err(Error::Length(_))
    ));
    assert!(matches!(
        field.wide_element(&[field.wide_prime()]),
        Err(Error::OutOfRange(_))
    ));
}

#[test]
fn naturals_agree_with_big_integers() {
    let one = BigUint::from(1u8);
    for big in
        (0..16usize).flat_map(|limbs| [&one << (64 * limbs), (&one << (64 * limbs + 64)) - 1u8])
    {
        let natural: Natural = big.to_string().parse().unwrap();
        assert_eq!(natural.limbs(), big.to_u64_digits());
        assert_eq!(u64::from(natural.bits()), big.bits());
        assert_eq!(format!("{natural} {natural:#x}"), format!("{big} {big:#x}"));
        assert_eq!(format!("{big:#X}").parse(), Ok(natural));
        assert_eq!(Natural::from_be_bytes(&big.to_bytes_be()), Ok(natural));
        assert_eq!(Natural::from_le_bytes(&big.to_bytes_le()), Ok(natural));
        assert_eq!(natural.to_u128(), u128::try_from(&big).ok());
        assert!(natural > Natural::default());
    }
    assert!(Natural::from(1u128 << 64) > Natural::from(u64::MAX));
    assert_eq!(Natural::from(0x0102u64).to_be_bytes(), Some([0, 1, 2]));
    assert_eq!(Natural::from(0x0102u64).to_be_bytes::<1>(), None);
    assert!(matches!(
        (one << 1024u32).to_string().parse::<Natural>(),
        Err(Error::OutOfRange(_))
    ));
    for text in ["", "0x", "-1", "1 2", "1e3", "٣"] {
        assert!(
            matches!(text.parse::<Natural>(), Err(Error::Syntax(_))),
            "{text}"
        );
    }
}

#[test]
fn text_is_read_exactly_or_refused() {
    let ring = ring("GF(7^3)");
    assert_eq!(
        ring.parse_element("-x^2 + 3 * x - 0x2"),
        ring.element(&[5, 3, 6])
    );
    assert_eq!(ring.parse_element("342"), ring.element(&[6, 6, 6]));
    assert_eq!("0 in GF(7^3)".parse(), Ok(ring.zero()));
    assert_eq!(ring.parse_vector("[ ]"), Ok(Vector::zeros(&ring, 0)));
    for text in ["343", "7*x", "x^3"] {
        assert!(
            matches!(ring.parse_element(text), Err(Error::OutOfRange(_))),
            "{text}"
        );
    }
    for text in ["", "x +", "y", "2x", "x^", "x*2", "1 - - 1", "x^-1"] {
        assert!(
            matches!(ring.parse_element(text), Err(Error::Syntax(_))),
            "{text}"
        );
    }
    let refusal = ring.parse_vector("[1, , 2]").unwrap_err();
    assert!(refusal.to_string().starts_with("element 1: "));
}

#[test]
fn a_view_borrows_the_words_that_its_ring_computes_in() {
    let [bytes, words, wide] = ["GF(2^5)", "GR(2^128,2)", "GF(2^127-1)"].map(ring);
    let data = [1u8, 31, 2];
    let view = View::new(&bytes, &data).unwrap();
    assert!(std::ptr::eq(view.as_words::<u8>().unwrap(), &data[..]));
    assert_eq!(view.to_vector().to_bytes(), data);
    assert_eq!(
        View::new(&words, &[3u128, 1]).unwrap().to_string(),
        "[x + 3]"
    );
    assert_eq!(
        View::new(&wide, &[5u64, 1]),
        View::new(&wide, &[5u128 + (1 << 64)])
    );
    assert!(View::new::<u64>(&wide, &[]).unwrap().is_empty());

    assert!(matches!(
        View::new(&bytes, &[32u8]),
        Err(Error::OutOfRange(_))
    ));
    assert!(matches!(
        View::new(&wide, &[u128::MAX >> 1]),
        Err(Error::OutOfRange(_))
    ));
    assert!(matches!(View::new(&bytes, &[1u64]), Err(Error::Length(_))));
    assert!(matches!(
        View::new(&words, &[0u64; 4]),
        Err(Error::Length(_))
    ));
    assert!(matches!(
        View::new(&words, &[0u128; 3]),
        Err(Error::Length(_))
    ));
}

#[test]
fn wiping_leaves_zeros() {
    for len in [1, 1000] {
        let mut vector = Vector::random(&ring("bn254"), len, &mut RandomStream::from_key([1; 32]));
        assert!(!vector.is_zero());
        vector.wipe();
        assert_eq!(vector, Vector::zeros(vector.ring(), len));
    }
}

#[test]
fn a_keyed_stream_is_chacha20_and_shows_nothing() {
    let mut stream = RandomStream::from_key([0; 32]);
    assert_eq!(format!("{stream:?}"), "RandomStream(..)");
    // The start of the key stream for a key and a nonce of zeros.
    let first = Vector::random(&ring("Z/2^64"), 1, &mut stream).to_le_bytes();
    assert_eq!(first, [0x76, 0xb8, 0xe0, 0xad, 0xa0, 0xf1, 0x3d, 0x90]);
}

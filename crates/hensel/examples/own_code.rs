//! Builds a code from the parameters that other libraries take, and shows which bytes it corrects.

use hensel::{Code, Decoder, Error, GaloisRing, Radius};

fn main() -> Result<(), Error> {
    // In libfec's terms: gfpoly 0x187, fcr 112, prim 11, and 32 roots.
    let field = GaloisRing::binary_field(0x187)?;
    let gamma = field.element(&[0, 1])?.pow(11);
    let code = Code::builder(&field, 255, 223).gamma(gamma).first_root(112);
    let code = code.build()?;

    let mut sent = [0; 255];
    sent[..5].copy_from_slice(b"hello");
    code.encode_in_place(&mut sent)?;

    // Byte 0 is known to be lost. Nothing says that bytes 3 and 200 are wrong.
    let mut frame = sent;
    for position in [0, 3, 200] {
        frame[position] ^= 0xff;
    }
    let decoder = Decoder::new(&code, Radius::Unique)?;
    let mut errors = Vec::new();
    decoder.correct_with_positions(&mut frame, &[0], &mut errors)?;
    println!("corrected the bytes at {errors:?}");
    assert_eq!((frame, errors), (sent, vec![3, 200]));

    frame[..40].fill(1);
    let outcome = decoder.correct(&mut frame);
    assert!(matches!(outcome, Err(Error::Undecodable { .. })));
    Ok(())
}

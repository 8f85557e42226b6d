//! Corrects a CCSDS frame in place, with up to 18 errors where a unique decoder stops at 16.

use hensel::{Algorithm, Code, Decoder, Error, Preset};

fn main() -> Result<(), Error> {
    let code = Code::preset(Preset::CCSDS, 255, 223)?;
    let mut sent: [u8; 255] = std::array::from_fn(|i| (i * i) as u8);
    code.encode_in_place(&mut sent)?;

    // Each error past 16 costs far more than the one before, and only such frames pay.
    let decoder = Decoder::builder(&code).radius(18);
    let decoder = decoder.algorithm(Algorithm::Locator).build()?;
    for errors in [0, 16, 17, 18] {
        let mut frame = sent;
        for byte in frame.iter_mut().step_by(13).take(errors) {
            *byte ^= 0x5a;
        }
        assert_eq!(decoder.correct(&mut frame)?, errors);
        assert_eq!(frame, sent);
        println!("corrected {errors} errors");
    }
    Ok(())
}

//! Times the `fec` crate on the `frame` workloads: RS(255,223) as CCSDS has it.

#[path = "../../timing.rs"]
mod timing;

use std::time::Instant;

use fec::reed_solomon::{Decoder, Encoder};

const FRAMES: usize = 500;

fn messages() -> Vec<[u8; 223]> {
    let draw = |_| std::array::from_fn(|_| fastrand::u8(..));
    (0..FRAMES).map(draw).collect()
}

fn encode(encoder: &mut Encoder, messages: &[[u8; 223]], frames: &mut [[u8; 255]]) {
    for (message, frame) in messages.iter().zip(frames) {
        encoder.encode(message, frame).expect("223 bytes fit");
    }
}

fn main() {
    let mut encoder = Encoder::new_ccsds();
    let mut decoder = Decoder::new_ccsds();
    let mut frames = vec![[0; 255]; FRAMES];
    timing::report("frame-encode", "fec", FRAMES, || {
        let messages = messages();
        let start = Instant::now();
        encode(&mut encoder, &messages, &mut frames);
        let time = start.elapsed();
        assert_eq!(decoder.decode(&frames[0], &mut [0; 223]).ok(), Some(0));
        time
    });
    for (workload, errors) in [("frame-clean", 0), ("frame-few", 2), ("frame-full", 16)] {
        timing::report(workload, "fec", FRAMES, || {
            let messages = messages();
            encode(&mut encoder, &messages, &mut frames);
            for frame in &mut frames {
                for position in fastrand::choose_multiple(0..255, errors) {
                    frame[position] ^= fastrand::u8(1..);
                }
            }
            let mut decoded = vec![[1; 223]; FRAMES];
            let start = Instant::now();
            for (frame, message) in frames.iter().zip(&mut decoded) {
                decoder.decode(frame, message).expect("at most 16 errors");
            }
            let time = start.elapsed();
            assert!(decoded == messages);
            time
        });
    }
}

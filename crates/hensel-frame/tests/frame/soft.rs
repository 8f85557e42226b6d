//! Streams of soft values and of bits.

use hensel_frame::{Cause, Code, Form, Framing, Layout, Mask, Preset, Signal, Stream};

use crate::link::{Dice, cadu, receive, to_bits, to_bytes};

/// A confident value for each bit, and a doubtful wrong one in `wrong` bytes of each 255.
fn modulate(frames: &[u8], wrong: usize, dice: &mut Dice) -> Vec<i8> {
    let value = |bit| (30 + dice.below(40) as i8) * if bit { -1 } else { 1 };
    let mut values = Vec::from_iter(to_bits(frames).into_iter().map(value));
    for byte in (0..frames.len()).filter(|byte| byte % 255 % 11 == 5 && byte % 255 < 11 * wrong) {
        values[8 * byte + dice.below(8)] /= -15;
    }
    values
}

fn spell(values: &[i8], form: Form) -> Vec<u8> {
    let spell = |&value: &i8| match form {
        Form::I8 => vec![value as u8],
        _ => (f32::from(value) / 64.0).to_le_bytes().to_vec(),
    };
    values.iter().flat_map(spell).collect()
}

#[test]
fn soft_values_recover_frames_that_hard_decisions_lose() {
    let mut dice = Dice::new("soft");
    let stream = cadu(2).build().unwrap();
    let data = dice.bytes(3 * 446);
    let mut values = modulate(&stream.encode(&data).unwrap(), 19, &mut dice);
    // Seven bits of the second marker are wrong, but doubtful.
    (0..7).for_each(|bit| values[8 * 514 + 4 * bit] /= -15);
    values.splice(..0, (0..777).map(|_| dice.below(99) as i8 - 49));
    let hard = to_bytes(&Vec::from_iter(values.iter().map(|&value| value < 0)));
    assert_eq!(stream.decode(&hard).unwrap().stats.corrected, 0);
    for form in [Form::I8, Form::F32] {
        values.iter_mut().for_each(|value| *value = -*value);
        let decoded = receive(&stream, form, &spell(&values, form), 1001);
        assert_eq!(decoded.data, data);
        assert_eq!(
            (decoded.stats.corrected, decoded.stats.bytes_skipped),
            (6, 97)
        );
    }
}

#[test]
fn symbols_of_six_and_ten_bits_take_that_many_values() {
    let mut dice = Dice::new("narrow");
    let ten = Code::builder(&"GF(2^10)".parse().unwrap(), 40, 20).first_root(1);
    let six = Code::preset(Preset::JT65, 63, 12).unwrap();
    for (code, bits) in [(six, 6usize), (ten.build().unwrap(), 10)] {
        let width = bits.div_ceil(8);
        let framing = Framing::default().mask(Mask::new(&[0x93, 0x1c, 0x05]));
        let framing = framing.layout(Layout::interleaved(2));
        let stream = Stream::builder(&code).framing(framing).build().unwrap();
        let mut data = dice.bytes(4 * code.dimension() * width);
        (data.iter_mut().step_by(width)).for_each(|byte| *byte &= 0xff >> (8 * width - bits));
        let padded = to_bits(&stream.encode(&data).unwrap());
        let sent = padded
            .chunks(8 * width)
            .flat_map(|symbol| &symbol[8 * width - bits..]);
        // Positive means 1. Over half of the symbols have a wrong bit, which is doubtful.
        let value = |(at, &bit): (usize, &bool)| match (at % (2 * bits - 1) == 0, bit) {
            (true, bit) => {
                if bit {
                    -1
                } else {
                    1
                }
            }
            (false, bit) => {
                if bit {
                    50
                } else {
                    -50
                }
            }
        };
        let values = Vec::from_iter(sent.enumerate().map(value));
        let receiver = stream
            .receiver(Signal::new(Form::I8).inverted(true))
            .unwrap();
        assert_eq!(
            receiver
                .finish_with(&spell(&values, Form::I8))
                .unwrap()
                .data,
            data
        );
    }
}

#[test]
fn unknown_bits_may_lie_in_more_symbols_than_the_parity_has() {
    let mut dice = Dice::new("unknown");
    let stream = cadu(1).build().unwrap();
    let data = dice.bytes(2 * 223);
    let mut text = b"1 0 1\n".to_vec();
    for (at, bit) in to_bits(&stream.encode(&data).unwrap())
        .into_iter()
        .enumerate()
    {
        text.push(if at % 23 == 0 {
            b'?'
        } else {
            b'0' + u8::from(bit)
        });
        text.extend((at % 70 == 0).then_some(b'\n'));
    }
    assert_eq!(receive(&stream, Form::Bits, &text, 333).data, data);
}

#[test]
fn noise_and_silence_are_lost_words() {
    let mut dice = Dice::new("silence");
    let code = Code::preset(Preset::CCSDS, 255, 223).unwrap();
    let stream = Stream::builder(&code).trials(2000).build().unwrap();
    let values = [dice.bytes(2040), vec![0; 2040]].concat();
    let losses = receive(&stream, Form::I8, &values, 4080).losses;
    let causes = Vec::from_iter(losses.into_iter().map(|loss| loss.cause));
    assert_eq!(causes, [Cause::NotFound, Cause::Silent]);
}

#[test]
fn bad_values_and_a_cut_stream_are_errors() {
    let code = Code::preset(Preset::QR, 3, 1).unwrap();
    let stream = Stream::builder(&code).build().unwrap();
    let with = |value: f32| [[1.0; 30].as_slice(), &[value]].concat();
    let floats = |value| Vec::from_iter(with(value).iter().flat_map(|value| value.to_le_bytes()));
    let cases = [
        (Form::F32, floats(f32::NAN), "byte 120 is NaN"),
        (Form::F32, floats(f32::NEG_INFINITY), "byte 120 is -inf"),
        (Form::F32, floats(1.0), "has 7 of 24 bits"),
        (Form::F32, floats(1.0)[..98].to_vec(), "2 of the 4 bytes"),
        (Form::I8, vec![1; 40], "has 16 of 24 bits"),
        (Form::Bits, b"01\n012".to_vec(), "line 2: `2` at byte 5"),
        (Form::Bits, vec![0, 1, 1], "tr '"),
    ];
    for (form, input, part) in cases {
        let receiver = stream.receiver(Signal::new(form)).unwrap();
        let error = receiver.finish_with(&input).unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}

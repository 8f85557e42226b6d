//! Codes that are drawn at random must be found from damaged words, and regular data must give no match.

use hensel_frame::{Code, Framing, Layout, Marker, Mask, Preset, Stream};
use hensel_identify::{Input, Match, Sample, Search};
use hensel_ring::{GaloisRing, RandomStream, Vector};

struct Dice(RandomStream);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(RandomStream::new("identify", seed, 0))
    }

    fn bytes(&mut self, count: usize) -> Vec<u8> {
        Vector::random(&"GF(2^8)".parse().unwrap(), count, &mut self.0).to_bytes()
    }

    fn below(&mut self, bound: usize) -> usize {
        u32::from_le_bytes(self.bytes(4).try_into().unwrap()) as usize % bound
    }

    /// A cyclic code with any modulus, generator and first root.
    fn code(&mut self, degree: usize, length: usize, parity: usize) -> Code {
        loop {
            let mut modulus = Vec::from_iter((0..degree).map(|_| self.below(2) as u128));
            modulus.push(1);
            let Ok(ring) = GaloisRing::with_modulus(2, 1, &modulus) else {
                continue;
            };
            let gamma = Vector::random(&ring, 1, &mut self.0).iter().next().unwrap();
            let builder = Code::builder(&ring, length, length - parity).gamma(gamma);
            if let Ok(code) = builder.first_root(self.below(1 << degree) as u64).build() {
                return code;
            }
        }
    }

    fn data(&mut self, code: &Code, words: usize) -> Vec<u8> {
        Vector::random(code.ring(), words * code.dimension(), &mut self.0).to_bytes()
    }

    /// Changes exactly `errors` symbols of each word in one frame.
    fn damage(&mut self, frame: &mut [u8], code: &Code, depth: usize, errors: usize) {
        let width = code.ring().element_bytes();
        for lane in 0..depth {
            let mut places = Vec::from_iter(0..frame.len() / width / depth);
            for _ in 0..errors {
                let place = places.swap_remove(self.below(places.len()));
                frame[(place * depth + lane + 1) * width - 1] ^= 1 + self.below(7) as u8;
            }
        }
    }

    /// Frames one after another, and their data.
    fn stream(
        &mut self,
        code: &Code,
        depth: usize,
        frames: usize,
        errors: usize,
    ) -> (Vec<u8>, Vec<u8>) {
        let data = self.data(code, frames * depth);
        let mut bytes = encode(
            code,
            Framing::default().layout(Layout::interleaved(depth)),
            &data,
        );
        let frame = bytes.len() / frames;
        bytes
            .chunks_mut(frame)
            .for_each(|frame| self.damage(frame, code, depth, errors));
        (bytes, data)
    }
}

fn encode(code: &Code, framing: Framing, data: &[u8]) -> Vec<u8> {
    Stream::builder(code)
        .framing(framing)
        .build()
        .unwrap()
        .encode(data)
        .unwrap()
}

fn search(keys: &[(&str, &str)]) -> Search {
    keys.iter().fold(Search::new(), |search, (name, value)| {
        search.key(name, value).unwrap()
    })
}

fn matches(bytes: &[u8], keys: &[(&str, &str)]) -> Vec<Match> {
    let report = search(keys).run(&Sample::of_bytes(bytes)).unwrap();
    assert!(!report.matches().is_empty(), "{:?}", report.notes());
    report.matches().to_vec()
}

fn line(found: &Match) -> String {
    found.flags().join(" ")
}

#[track_caller]
fn assert_recovers(found: &Match, bytes: &[u8], data: &[u8]) {
    let decoded = found.stream().build().unwrap().decode(bytes).unwrap();
    assert!(decoded.data == data, "{} gives other data", line(found));
    assert!(
        found.chance() <= 1e-6 && found.decoded() == found.words(),
        "{found:?}"
    );
}

#[test]
fn random_codes_on_bytes_are_found_though_every_word_is_damaged() {
    for seed in 0..6 {
        let mut dice = Dice::new(seed);
        let parity = 6 + dice.below(27);
        let length = [255, parity + 10 + dice.below(200)][dice.below(2)];
        let code = dice.code(8, length, parity);
        let (depth, errors) = (1 + dice.below(4), dice.below(parity.min(12) / 2));
        let (bytes, data) = dice.stream(&code, depth, 7, errors);
        assert_recovers(&matches(&bytes, &[])[0], &bytes, &data);
    }
}

#[test]
fn words_with_as_many_errors_as_the_code_corrects_are_found() {
    for (seed, length, parity) in [(1, 255, 16), (2, 60, 10), (3, 40, 5)] {
        let mut dice = Dice::new(seed);
        let code = dice.code(8, length, parity);
        let (bytes, data) = dice.stream(&code, 1, 31, parity / 2);
        let keys = [("n", &length.to_string()[..]), ("interleave", "1")];
        assert_recovers(&matches(&bytes, &keys)[0], &bytes, &data);
    }
}

#[test]
fn other_fields_are_found_from_their_largest_symbol() {
    for (degree, length, parity, errors) in
        [(3, 7, 4, 1), (4, 15, 6, 2), (6, 50, 12, 4), (9, 300, 12, 2)]
    {
        let mut dice = Dice::new(degree as u64);
        let code = dice.code(degree, length, parity);
        let (bytes, data) = dice.stream(&code, 1, 101, errors);
        assert_recovers(&matches(&bytes, &[])[0], &bytes, &data);
    }
}

#[test]
fn the_most_specific_code_is_given() {
    // Two short words in a row are a word, and so are interleaved ones. With γ² = x, every second
    // root makes a code whose generator is x.
    let ring: GaloisRing = "GF(2^8)".parse().unwrap();
    let x = Vector::from_bytes(&ring, &[2])
        .unwrap()
        .iter()
        .next()
        .unwrap();
    for (power, depth) in [(1, 1), (1, 2), (2, 2), (128, 1), (3, 3), (4, 4)] {
        let builder = Code::builder(&ring, 30, 18)
            .gamma(x.pow(power))
            .first_root(5);
        let (bytes, data) = Dice::new(4).stream(&builder.build().unwrap(), depth, 12, 0);
        assert_recovers(&matches(&bytes, &[])[0], &bytes, &data);
    }
}

#[test]
fn a_stream_that_ends_in_a_short_frame_is_found() {
    let mut dice = Dice::new(5);
    let code = dice.code(8, 173, 20);
    let data = dice.bytes(153 * 2 * 9 + 77);
    let mut bytes = encode(
        &code,
        Framing::default().layout(Layout::interleaved(2)),
        &data,
    );
    bytes
        .chunks_exact_mut(346)
        .for_each(|frame| dice.damage(frame, &code, 2, 2));
    assert_recovers(&matches(&bytes, &[])[0], &bytes, &data);
}

#[test]
fn text_shows_the_length_of_its_frames() {
    let mut dice = Dice::new(11);
    let code = dice.code(8, 149, 8);
    let data = &include_bytes!("../LICENSE-APACHE")[..9000];
    let mut bytes = encode(
        &code,
        Framing::default().layout(Layout::interleaved(7)),
        data,
    );
    (bytes.chunks_exact_mut(149 * 7)).for_each(|frame| dice.damage(frame, &code, 7, 4));
    assert_recovers(&matches(&bytes, &[])[0], &bytes, data);
}

/// The same bits, after `shift` ones.
fn shifted(bytes: &[u8], shift: u32) -> Vec<u8> {
    let padded = [&[0xff], bytes, &[0]].concat();
    Vec::from_iter(
        padded
            .windows(2)
            .map(|pair| (u16::from_be_bytes([pair[0], pair[1]]) >> shift) as u8),
    )
}

#[test]
fn an_unknown_marker_is_found_at_any_bit_offset_and_with_noise_between_frames() {
    for (seed, marker, most_noise) in [
        (1, "9b3e51c7", 0),
        (2, "eb90", 0),
        (3, "faf320", 25),
        (4, "d391d391", 9),
    ] {
        let mut dice = Dice::new(seed);
        let (code, depth) = (dice.code(8, 200, 16), 1 + seed as usize % 2);
        let marker: Marker = marker.parse().unwrap();
        let mask = if seed % 2 == 0 {
            Mask::ccsds()
        } else {
            Mask::default()
        };
        let framing = Framing::default()
            .sync(marker.clone())
            .mask(mask)
            .layout(Layout::interleaved(depth));
        let text = String::from_iter((0..9000).map(|number| format!("{} ", number * number)));
        let data = &text.as_bytes()[..184 * depth * 30];
        let mut bytes = dice.bytes(300);
        for frame in encode(&code, framing, data).chunks_mut(marker.bytes().len() + 200 * depth) {
            dice.damage(&mut frame[marker.bytes().len()..], &code, depth, 3);
            bytes.extend_from_slice(frame);
            let noise = dice.below(most_noise + 1);
            bytes.extend(dice.bytes(noise));
        }
        let bytes = shifted(&bytes, seed as u32);
        let found = &matches(&bytes, &[])[0];
        assert!(
            line(found).contains(&format!("--sync {marker}")),
            "{found:?}"
        );
        assert_recovers(found, &bytes, data);
    }
}

#[test]
fn every_preset_for_words_is_named() {
    for &preset in Preset::ALL.iter().filter(|preset| !preset.is_for_shares()) {
        let size = preset.needs_ring().then(|| "GF(2^5)".parse().unwrap());
        let (length, parity) = (preset.length().unwrap_or(23), preset.parity().unwrap_or(8));
        let builder = preset.builder(&preset.ring(size).unwrap(), length, length - parity);
        // A preset that allows only a few sizes is then another preset's code, or too weak to tell.
        let Ok(code) = builder.and_then(|builder| builder.build()) else {
            continue;
        };
        let (framing, data) = match preset.frames().and_then(|frames| frames.sizes.first()) {
            Some(&bytes) => (
                Framing::of(preset).frame(bytes),
                Dice::new(6).bytes(264 * 11),
            ),
            None => (Framing::of(preset), Dice::new(6).data(&code, 11)),
        };
        let mut bytes = encode(&code, framing, &data);
        bytes
            .iter_mut()
            .skip(11)
            .step_by(26)
            .for_each(|byte| *byte &= !1);
        let found = matches(&bytes, &[]);
        assert_eq!(
            found[0].flags()[..2],
            ["--preset", preset.name()],
            "{found:?}"
        );
        assert_recovers(&found[0], &bytes, &data);
    }
}

#[test]
fn what_the_words_cannot_show_is_listed_both_ways() {
    let code = Code::preset(Preset::CADU, 255, 223).unwrap();
    let lines = |depth: usize| {
        let framing = Framing::of(Preset::CADU).layout(Layout::interleaved(depth));
        let bytes = encode(&code, framing, &Dice::new(7).data(&code, 6 * depth));
        let report = Search::new().run(&Sample::of_bytes(&bytes)).unwrap();
        (
            Vec::from_iter(report.matches().iter().map(line)),
            report.notes().join("\n"),
        )
    };
    let (found, notes) = lines(4);
    assert_eq!(found[0], "--preset cadu --interleave 4");
    assert_eq!(found[1], "--preset ccsds --sync 1acffc1d --interleave 4");
    assert_eq!(found[2], "--preset cadu --reversed --interleave 4");
    assert!(
        notes.contains("which end") && notes.contains("mask"),
        "{notes}"
    );
    let (found, notes) = lines(5);
    assert_eq!(found.len(), 2, "{found:?}");
    assert!(!notes.contains("mask"), "{notes}");
}

#[test]
fn keys_narrow_the_search() {
    let code = Code::preset(Preset::QR, 40, 28).unwrap();
    let (bytes, _) = Dice::new(8).stream(&code, 1, 11, 2);
    let best = |keys: &[(&str, &str)]| line(&matches(&bytes, keys)[0]);
    assert_eq!(best(&[]), "--preset qr -n 40 --parity 12");
    assert_eq!(best(&[("parity", "8")]), "--preset qr -n 40 --parity 8");
    assert_eq!(
        best(&[("first_root", "1")]),
        "--preset matlab --ring GF(2^8) -n 40 --parity 11"
    );
    assert_eq!(
        best(&[("gamma", "x"), ("k", "28")]),
        "--preset qr -n 40 --parity 12"
    );
    assert!(best(&[("reversed", "true")]).ends_with("--parity 12 --reversed"));
    let misled = search(&[("n", "41")])
        .run(&Sample::of_bytes(&bytes))
        .unwrap();
    assert!(misled.notes()[1].starts_with("only 1 of 10"), "{misled:?}");
    for keys in [
        ("preset", "data-matrix"),
        ("modulus", "0x187"),
        ("sync", "1acffc1d"),
    ] {
        let report = search(&[keys])
            .max_work(0.02)
            .run(&Sample::of_bytes(&bytes))
            .unwrap();
        assert!(report.matches().is_empty(), "{keys:?}: {report:?}");
    }
    for keys in [
        ("preset", "q"),
        ("ring", "GR(2^64,4)"),
        ("n", "-1"),
        ("gamma", "0"),
        ("mask", "z"),
    ] {
        assert!(
            search(&[keys]).run(&Sample::of_bytes(&bytes)).is_err(),
            "{keys:?}"
        );
    }
}

#[test]
fn a_table_and_a_dump_give_flags_for_their_form() {
    let code = Code::preset(Preset::DATA_MATRIX, 24, 12).unwrap();
    let best = |text: String| {
        let search = Search::new();
        let sample = search.read(text.as_bytes(), Input::Detected, None).unwrap();
        line(&search.run(&sample).unwrap().matches()[0])
    };
    let (bytes, _) = Dice::new(9).stream(&code, 1, 5, 3);
    let table = String::from_iter(
        bytes
            .chunks(24)
            .map(|row| format!("{row:?}\n").replace(['[', ']'], "")),
    );
    assert_eq!(best(table), "--preset data-matrix -n 24 --parity 12");
    assert_eq!(
        best(format!("{:?}", &bytes[..24])),
        "--preset data-matrix --parity 12"
    );
    let (bytes, _) = Dice::new(9).stream(&code, 2, 5, 3);
    let dump = String::from_iter(
        bytes
            .chunks(16)
            .map(|row| format!("{row:02x?}\n").replace(['[', ']', ','], "")),
    );
    assert_eq!(
        best(dump),
        "--preset data-matrix -n 24 --parity 12 --interleave 2 --input hex"
    );
}

#[test]
fn noise_and_regular_data_give_no_match() {
    let mut dice = Dice::new(10);
    let mut masked = vec![0; 255 * 60];
    Mask::ccsds().apply(&mut masked);
    let mut sparse = vec![b' '; 255 * 60];
    (0..400).for_each(|_| sparse[dice.below(255 * 60)] = dice.below(256) as u8);
    let mut checksummed = dice.bytes(16 * 500);
    for record in checksummed.chunks_mut(16) {
        record[15] = record[..15].iter().fold(0, |sum, byte| sum ^ byte);
    }
    let samples = [
        ("noise", dice.bytes(255 * 60)),
        ("zeros", vec![0; 255 * 60]),
        ("ones", vec![0xff; 255 * 60]),
        ("a period of 17", dice.bytes(17).repeat(900)),
        ("a period of 85", dice.bytes(85).repeat(180)),
        ("one block again and again", dice.bytes(40).repeat(300)),
        ("counting", Vec::from_iter((0..=255).cycle().take(4096))),
        ("a shift register", masked),
        ("mostly spaces", sparse),
        ("records with a checksum", checksummed),
        (
            "numbers",
            String::from_iter((1000..4060).map(|n| format!("{n}\n"))).into_bytes(),
        ),
        (
            "bits",
            Vec::from_iter(dice.bytes(6300).iter().map(|byte| b'0' + byte % 2)),
        ),
        ("prose", include_bytes!("../LICENSE-APACHE").to_vec()),
    ];
    for (name, bytes) in samples {
        let report = Search::new()
            .max_work(0.05)
            .run(&Sample::of_bytes(&bytes))
            .unwrap();
        assert!(report.matches().is_empty(), "{name}: {report:?}");
        assert!(
            report.notes()[0].contains("tried cyclic codes"),
            "{name}: {report:?}"
        );
    }
}

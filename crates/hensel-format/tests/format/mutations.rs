//! Seeded damage to good inputs: nothing panics, and whatever is accepted survives every format.

use hensel_format::{Format, HexBytes, Input, Limits, Subject};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{as_json, flags, read_all, write_all};

const SAMPLES: [&str; 5] = [
    "{\"code\":{\"k\":1,\"points\":[0,1,[0,1]]},\"word\":[[1,-2],null,\"0x1f\"],\"id\":\"é\\n\"}\n{\"word\":[1,2,3.0]}",
    "{\n\"word\": [1, 2],\n\"radius\": 1,\n\"list\": [\n{\"message\": [1], \"errors\": [1]}\n],\n\"polynomial\": \"x-1\"}",
    "w = [x + 1, Mod(3*x, x^2 + x + 1), # é\n None]",
    "((1 2) (np.int64(3) -4) ?)",
    "é\nc0;c1\n\"1\";2\n#N/A\n3;0x4 # note\n",
];

const FORMS: [&str; 14] = [
    "00000000: 00d2 7547 2a23  ..uG*#\n*\n0000000c: ??0a  ..",
    "0000000 d200 4775\n*\n0000010 00e0\n0000011",
    "title é\nab cd ?? 01  |....|\nef",
    "w = bytearray(b'\\x01a\\'' b\"é\")",
    "uint8_t a[2] = {0xab, /* é */ 1u};\nunsigned int a_len = 2;",
    "GF([[α + 1, 2],\n [Z(2^2)^2, 1.0e0]], order=2^8)",
    "[(a + 1)*2 + O(2^8), 1\\\n 2]",
    "y^2 + (x + 1)*y + 2^3*x",
    "|id|c1|c0|\n|-|-|-|\n|\"é\nb\"|1|2|",
    "1 2 3\n4 ? 6\n0a 0b 0c",
    "name;y;x\n\"é #\";[1, 2];1\nb;(3 4);2",
    "{1: b'\\x01é', 2: '0a0b', 3: [x, Mod(1, 2)]}",
    "Unseal Key 1: abcdSA==\nIndex #2: 0a0b",
    "{\"words\":[[1,2],[null,3]],\"shares\":[{\"x\":1,\"y\":[2]}],\"list\":[{\"messages\":[[1]],\"errors\":[]}]}",
];

fn mutated(samples: &'static [&str]) -> impl Strategy<Value = String> {
    let piece = prop::sample::select(vec![
        "", "[", "]", "{", "}", "(", ",", "\"", "\\", "\n", "-", "^", "#", "0", "9999", ".", "e",
        " ", "é", "x", ")", "'", "?", "*", ":", "|", "\t", "b",
    ]);
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, piece), 0..4);
    (prop::sample::select(samples), edits).prop_map(|(sample, edits)| {
        let mut text: Vec<char> = sample.chars().collect();
        for (place, removed, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..text.len().min(start + removed), piece.chars());
        }
        text.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn accepted_input_survives_every_format(text in mutated(&SAMPLES), is_word: bool) {
        let subject = if is_word { Subject::Word } else { Subject::Polynomial };
        let options = flags(subject, "ring=GR(2^8,2) k=1").limits(Limits::default().max_memory(1 << 24));
        let documents = read_all(&text, &options);
        let json = as_json(&documents);
        for line in json.lines() {
            prop_assert!(serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok(), "{}", line);
        }
        for format in [Format::Json, Format::JsonHex, Format::Binary] {
            prop_assert_eq!(&as_json(&read_all(write_all(&documents, format), &options)), &json);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn so_does_every_other_form_for_every_subject(text in mutated(&FORMS), variant in 0..3usize, is_hex: bool) {
        let keys = ["ring=GR(2^8,2) k=1", "ring=GF(2^8) k=1", "preset=vault k=1"][variant];
        for subject in [Subject::Word, Subject::Polynomial, Subject::Secrets, Subject::Shares] {
            let options = flags(subject, keys).limits(Limits::default().max_memory(1 << 20));
            let options = if is_hex { options.input(Input::Hex) } else { options };
            let documents = read_all(&text, &options);
            let stored = write_all(&documents, Format::Binary);
            prop_assert_eq!(as_json(&read_all(stored, &options)), as_json(&documents));
        }
        let (mut bytes, mut erased) = (Vec::new(), Vec::new());
        let _ = HexBytes::new(text.as_bytes(), &flags(Subject::Word, "")).read_into(&mut bytes, &mut erased);
        prop_assert!(erased.iter().all(|&at| bytes[at] == 0));
    }
}

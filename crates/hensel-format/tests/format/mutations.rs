//! Seeded damage to good inputs: nothing panics, and whatever is accepted survives every format.

use hensel_format::{Format, Limits, Subject};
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

fn mutated() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(vec![
        "", "[", "]", "{", "}", "(", ",", "\"", "\\", "\n", "-", "^", "#", "0", "9999", ".", "e",
        " ", "é", "x",
    ]);
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, piece), 0..4);
    (prop::sample::select(&SAMPLES[..]), edits).prop_map(|(sample, edits)| {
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
    fn accepted_input_survives_every_format(text in mutated(), is_word: bool) {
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

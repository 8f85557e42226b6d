use hensel_code::{Code, Entry, JointEntry, JointList, List, Preset, Vector, Word};
use serde::{Serialize, de::DeserializeOwned};

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: &T) -> String {
    let text = serde_json::to_string(value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), *value);
    text
}

#[test]
fn codes_words_and_lists_come_back_equal_and_checked() {
    let code = Code::preset(Preset::CCSDS, 40, 8).unwrap();
    let message = Vector::from_bytes(code.ring(), b"hensel!!").unwrap();
    let word = Word::with_erasures(code.encode(&message).unwrap().into_symbols(), &[3]).unwrap();
    round_trip(&Code::preset(Preset::ISA_L, 6, 4).unwrap());
    round_trip(&Code::preset(Preset::JT65, 63, 12).unwrap());
    assert!(!round_trip(&code).contains("reversed"));
    round_trip(&List::new(2, vec![Entry::new(message.clone(), vec![1, 5])]).with_chance(0.25));
    round_trip(&JointList::new(
        1,
        0.5,
        vec![JointEntry::new(vec![message], vec![0])],
    ));
    let longer = round_trip(&code).replace("\"length\":40", "\"length\":400");
    assert!(serde_json::from_str::<Code>(&longer).is_err());
    let outside = round_trip(&word).replace("[3]", "[40]");
    assert!(serde_json::from_str::<Word>(&outside).is_err());
}

//! Documents with several words whose errors are at the same positions.

use hensel_code::JointEntry;
use hensel_format::batch::Piece;
use hensel_format::{Format, JointList, Limits, ReadOptions, Subject, Writer};

use crate::support::{assert_all_refused, assert_survive, values};
use crate::{as_json, flags, read_all, read_one, write_all};

const JOINT: &str =
    r#"{"code":{"ring":"GF(7)","k":2},"messages":[[1],[2,3]],"words":[[1,1,null],[5,null,0]]}"#;

fn words() -> ReadOptions {
    ReadOptions::new(Subject::Word)
}

#[test]
fn a_joint_document_gives_and_takes_its_vectors() {
    let mut document = read_one(JOINT, &words()).unwrap();
    let received = document.words().unwrap();
    let messages = document.messages().unwrap();
    assert!(document.is_joint() && document.word().is_err() && document.message().is_err());
    assert_eq!([received[0].erasures(), received[1].erasures()], [[2], [1]]);
    assert_eq!(messages[0].coefficients(), [1, 0]);

    let before = as_json(&[Ok(document.clone())]);
    document.set_words(&received).unwrap();
    document.set_messages(&messages).unwrap();
    assert_eq!(as_json(&[Ok(document.clone())]), before);
    assert!(document.set_words(&[]).is_err());

    let list = JointList::new(1, 0.5, vec![JointEntry::new(messages.clone(), vec![1])]);
    document.set_joint_list(&list).unwrap();
    assert_eq!(document.joint_list().unwrap(), [(messages, vec![1])]);
    assert!(document.list().is_err());
    assert_survive(&[Ok(document.clone())], &words());
    document.add_codewords().unwrap();
    assert_survive(&[Ok(document.clone())], &words());
    document.remove("words");
    document.remove("messages");
    let ending = concat!(
        r#"3},"radius":1,"list":[{"messages":[[1,0],[2,3]],"errors":[1],"#,
        r#""codewords":[[1,1,1],[5,4,1]]}],"chance":0.5}"#,
        "\n"
    );
    let json = as_json(&[Ok(document)]);
    assert!(json.ends_with(ending), "{json}");
}

#[test]
fn a_document_with_one_word_passes_words_on_unread() {
    let input = r#"{"code":{"ring":"GF(7)","k":1},"words":[[ -1]],"word":[1],"messages":"hi"}"#;
    let documents = read_all(input, &words());
    assert!(as_json(&documents).ends_with("\"word\":[1],\"words\":[[-1]],\"messages\":\"hi\"}\n"));
    assert_eq!(write_all(&documents, Format::Binary)[12], 1);
    let unread = read_all(JOINT, &flags(Subject::Code, "n=3"));
    let again = read_one(write_all(&unread, Format::Binary), &words()).unwrap();
    assert_eq!(again.words(), read_one(JOINT, &words()).unwrap().words());
}

#[test]
fn bad_words_name_the_place() {
    let with =
        |words: &str| format!(r#"{{"code":{{"ring":"GF(7)","n":2,"k":1}},"words":{words}}}"#);
    let cases = [
        (with("[[1,2],[3,7]]"), "words[1][1] is 7"),
        (with("[[1,2],[3]]"), "words[1]: the word has 1 symbols"),
        (
            with("[[1,2],[3,4,[5]]]"),
            "words[1]: the word has 3 symbols",
        ),
        (with("[[1,2],3]"), "words[1] must be an array"),
        (with("[]"), "words is empty"),
        (with(&format!("{:?}", vec![[0, 0]; 10_000])), "memory limit"),
    ];
    assert_all_refused(
        &cases,
        &words().limits(Limits::default().max_memory(1 << 20)),
    );
    let erased = r#"{"code":{"ring":"GF(7)","n":2,"k":2},"messages":[[1],[2,null]]}"#;
    assert_all_refused(
        &[(erased, "messages[1][1]")],
        &ReadOptions::new(Subject::Message),
    );
}

#[test]
fn plain_rows_are_joined_in_groups() {
    let options = flags(Subject::Word, "ring=GF(7) k=1").joint(2);
    for input in ["1 2 3\n4 ? 6\n\n0 0 0", "[[1,2,3],[4,None,6],[0,0,0]]"] {
        assert_eq!(
            values(input, &options, "words"),
            ["[[1,2,3],[4,null,6]]", "[[0,0,0]]"]
        );
    }
    let found = values("1 2 3\n4 5 9\n1 1 1\n2 2 2", &options, "words");
    assert!(
        found[0].starts_with("line 2") && found[1] == "[[1,1,1],[2,2,2]]",
        "{found:?}"
    );
    let messages = flags(Subject::Message, "ring=GF(7) n=5 k=2").joint(9);
    assert_eq!(values("1 2\n3 4", &messages, "messages"), ["[[1,2],[3,4]]"]);
    assert_eq!(values("[1]", &messages, "messages"), ["[[1,0]]"]);
}

#[test]
fn a_stream_goes_on_to_version_2_wherever_its_pieces_are_cut() {
    let old = r#"{"code":{"ring":"GF(7)","k":2},"word":[1,2,3]}"#;
    let cyclic = r#"{"code":{"ring":"GF(7)","k":2,"first_root":1},"word":[1,2,3]}"#;
    for lines in [
        [old, JOINT, cyclic, old],
        ["{bad", cyclic, old, JOINT],
        [JOINT, old, "{bad", cyclic],
    ] {
        let documents = read_all(lines.join("\n"), &words());
        assert_survive(&documents, &words());
        let whole = write_all(&documents, Format::Binary);
        assert_eq!(whole[12], if lines[0] == JOINT { 2 } else { 1 });
        for size in 2..=4 {
            let mut writer = Writer::new(Vec::new(), Format::Binary);
            for run in documents.chunks(size) {
                let mut piece = Piece::new(Format::Binary, Vec::new());
                for next in run {
                    match next {
                        Ok(document) => piece.push(document),
                        Err(error) => piece.push_error(error),
                    }
                }
                writer.write_piece(&piece).unwrap();
            }
            assert_eq!(writer.finish().unwrap(), whole);
        }
    }
}

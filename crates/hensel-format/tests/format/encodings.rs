//! The same text, saved other ways.

use std::io::{self, Read};

use hensel_format::{ReadOptions, Reader, Subject};

use crate::{as_json, flags, read_all, read_one};

/// Gives one byte a read, so that every boundary falls between two reads.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let end = buffer.len().min(1);
        self.0.read(&mut buffer[..end])
    }
}

fn saved_ways(text: &str) -> Vec<Vec<u8>> {
    let mut ways = Vec::new();
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', end));
            ways.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            ways.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            ways.push(text.into_bytes());
        }
    }
    ways
}

#[test]
fn unicode_encodings_and_line_ends_change_nothing() {
    let options = flags(Subject::Word, "ring=GR(2^8,2) k=1");
    let samples = [
        "{\"id\":\"Zoë 语 👩\",\"word\":[1,2]}\n\n{bad}\n{\"word\":[3,null]}\n",
        "{\n\"word\":\n[1,2]}",
        "1,2\n?\n3,4\n",
        "[1,\nx]",
    ];
    for text in samples {
        let expected = as_json(&read_all(text, &options));
        assert!(expected.contains("\"word\""));
        for bytes in saved_ways(text) {
            assert_eq!(as_json(&read_all(&bytes, &options)), expected, "{bytes:?}");
            assert_eq!(
                as_json(&Reader::new(Trickle(&bytes), options.clone()).collect::<Vec<_>>()),
                expected,
                "{bytes:?}"
            );
        }
    }
}

#[test]
fn a_code_page_is_detected_with_a_note_or_named() {
    let options = flags(Subject::Word, "ring=GF(7) k=1");
    // The second byte of 表 in Shift_JIS is a backslash.
    for (label, id) in [
        ("windows-1252", "résumé façade"),
        ("windows-1251", "Привет, участник"),
        ("shift_jis", "これは参加者の表"),
    ] {
        let text = format!("{{\"id\":\"{id}\",\"word\":[1]}}");
        let bytes = encoding_rs::Encoding::for_label(label.as_bytes())
            .unwrap()
            .encode(&text)
            .0;
        for (options, notes) in [
            (options.clone(), 1),
            (options.clone().encoding(label).unwrap(), 0),
        ] {
            let mut reader = Reader::new(&bytes[..], options);
            assert_eq!(
                reader.next().unwrap().unwrap().get("id"),
                Some(format!("\"{id}\"").as_str())
            );
            assert_eq!(reader.take_notes().len(), notes);
        }
    }
    assert!(ReadOptions::new(Subject::Word).encoding("klingon").is_err());
    let stray = ["{\"id\":\"é à ü ".as_bytes(), b"\xe9\",\"word\":[1]}"].concat();
    assert!(
        read_one(stray, &options)
            .unwrap_err()
            .cause()
            .contains("stray bytes")
    );
    let declared = options.encoding("utf-8").unwrap();
    assert!(
        read_one(b"{\"id\":\"\xe9\",\"word\":[1]}", &declared)
            .unwrap_err()
            .to_string()
            .contains("not valid UTF-8")
    );
}

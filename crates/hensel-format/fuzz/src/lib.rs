//! The property that both fuzz targets check.

use hensel_format::{Format, Limits, ReadOptions, Reader, Subject, Writer};

/// Options with tight limits, so that the fuzzer spends its time in the readers.
pub fn options(subject: Subject) -> ReadOptions {
    let limits = Limits::default().max_memory(1 << 20).max_work(0.01);
    ReadOptions::new(subject).limits(limits).wide()
}

/// Reads `input` and writes it as `format`, asking each document for all that it holds.
pub fn convert(input: &[u8], options: &ReadOptions, format: Format) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), format);
    for next in Reader::new(input, options.clone()) {
        match next {
            Ok(document) => {
                let _ = (
                    document.word(),
                    document.message(),
                    document.polynomial(),
                    document.list(),
                    document.radius(),
                    document.words(),
                    document.messages(),
                    document.joint_list(),
                    document.secrets(),
                    document.shares(),
                );
                writer.write(&document).unwrap();
            }
            Err(error) => {
                assert!(!error.to_string().chars().any(char::is_control));
                writer.write_error(&error).unwrap();
            }
        }
    }
    writer.finish().unwrap()
}

/// Whatever is read comes back the same from the binary format and from JSON.
pub fn check(input: &[u8], options: &ReadOptions) {
    let json = convert(input, options, Format::Json);
    for format in [Format::Binary, Format::Json] {
        let stored = convert(input, options, format);
        if !stored.is_empty() {
            assert_eq!(
                String::from_utf8(convert(&stored, options, Format::Json)),
                String::from_utf8(json.clone())
            );
        }
    }
}

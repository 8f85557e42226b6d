//! Bytes as hex dumps, hex strings, Python's bytes and C arrays.

use hensel_format::{HexBytes, Input, ReadOptions, Subject, Vector};
use hensel_ring::RandomStream;

use crate::flags;
use crate::support::{as_word, assert_all, assert_all_refused, hex, notes, python, values};

fn options() -> ReadOptions {
    flags(Subject::Word, "preset=qr parity=1")
}

fn gutter(bytes: &[u8]) -> String {
    let shown = |&byte: &u8| {
        if (32..127).contains(&byte) {
            byte.into()
        } else {
            '.'
        }
    };
    bytes.iter().map(shown).collect()
}

/// A line for each 16 bytes. With `squeeze`, a line like the one before is left to a `*`.
fn dump(bytes: &[u8], squeeze: bool, line: impl Fn(usize, &[u8]) -> String) -> String {
    let rows: Vec<_> = bytes.chunks(16).collect();
    let mut lines: Vec<String> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        if !squeeze || index == 0 || rows[index - 1] != *row {
            lines.push(line(16 * index, row));
        } else if lines.last().unwrap() != "*" {
            lines.push("*".into());
        }
    }
    lines.join("\n") + "\n"
}

fn words(row: &[u8], size: usize, is_swapped: bool) -> String {
    let word = |bytes: &[u8]| {
        let mut bytes = bytes.to_vec();
        if is_swapped {
            bytes.resize(size, 0);
            bytes.reverse();
        }
        hex(&bytes, "")
    };
    row.chunks(size).map(word).collect::<Vec<_>>().join(" ")
}

/// The bytes as the usual tools dump them with offsets.
fn with_offsets(bytes: &[u8]) -> Vec<String> {
    let end = bytes.len();
    let halves = |row: &[u8]| {
        row.chunks(8)
            .map(|half| hex(half, " "))
            .collect::<Vec<_>>()
            .join("  ")
    };
    vec![
        dump(bytes, false, |at, row| {
            format!("{at:08x}: {:39}  {}", words(row, 2, false), gutter(row))
        }),
        dump(bytes, false, |at, row| {
            format!(
                "{at:08X}: {:47}  {}",
                hex(row, " ").to_uppercase(),
                gutter(row)
            )
        }),
        dump(bytes, false, |at, row| {
            format!("{at:08x}: {:35}  {}", words(row, 4, false), gutter(row))
        }),
        dump(bytes, true, |at, row| {
            format!("{at:08x}  {:48}  |{}|", halves(row), gutter(row))
        }) + &format!("{end:08x}\n"),
        dump(bytes, true, |at, row| format!("{at:07o} {}", hex(row, " ")))
            + &format!("{end:07o}\n"),
        dump(bytes, true, |at, row| {
            format!("{at:06x} {:47}  >{}<", hex(row, " "), gutter(row))
        }) + &format!("{end:06x}\n"),
        dump(bytes, false, |at, row| {
            format!("{at:07x} {}", words(row, 2, true))
        }) + &format!("{end:07x}\n"),
        dump(bytes, false, |at, row| {
            format!("{at:07o} {}", words(row, 2, true))
        }) + &format!("{end:07o}\n"),
        dump(bytes, false, |at, row| {
            format!("{at:04x}   {:47}   {}", hex(row, " "), gutter(row))
        }),
    ]
}

fn without_offsets(bytes: &[u8]) -> Vec<String> {
    vec![
        hex(bytes, " "),
        hex(bytes, ""),
        hex(bytes, ":").to_uppercase(),
        hex(bytes, "-"),
        hex(bytes, ", "),
        format!("\"{}\"\n", hex(bytes, "")),
        format!("\\x{}", hex(bytes, "\\x")),
        dump(bytes, false, |_, row| format!(" {}", hex(row, " "))),
        dump(bytes, false, |_, row| hex(row, "")),
        dump(bytes, false, |_, row| words(row, 2, false)),
        dump(bytes, false, |_, row| {
            format!("{:47}  |{}|", hex(row, " "), gutter(row))
        }),
        dump(bytes, false, |_, row| {
            format!("{:39}  {}", words(row, 2, false), gutter(row))
        }),
        format!("# a block\n\n{} # the end\n", hex(bytes, " ")),
        format!(
            "unsigned char block[] = {{\n  0x{}\n}};\nunsigned int block_len = {};\n",
            hex(bytes, ", 0x"),
            bytes.len()
        ),
    ]
}

/// Bytes of every length around a line's end: random, text that looks like hex, and runs of zeros.
fn samples() -> impl Iterator<Item = Vec<u8>> {
    let field = "GF(2^8)".parse().unwrap();
    (4..52).chain([100, 161]).flat_map(move |length| {
        let mut stream = RandomStream::new("dumps", 1, length as u64);
        let random = Vector::random(&field, length, &mut stream).to_le_bytes();
        let letters = b"cafe 12 ab  #|\\>*<[b',;?";
        let text = random
            .iter()
            .map(|&byte| letters[usize::from(byte) % letters.len()]);
        let mut samples = [text.collect(), vec![0; length], random];
        samples
            .iter_mut()
            .for_each(|sample| sample[length - 1] = b'j');
        samples
    })
}

fn streamed(text: impl AsRef<[u8]>) -> Result<(Vec<u8>, Vec<usize>), String> {
    let mut hex = HexBytes::new(text.as_ref(), &options());
    let mut read = (Vec::new(), Vec::new());
    while hex
        .read_into(&mut read.0, &mut read.1)
        .map_err(|error| error.to_string())?
    {}
    Ok(read)
}

#[test]
fn every_dump_gives_its_bytes_whole_and_as_a_stream() {
    for bytes in samples() {
        let dumps = [with_offsets(&bytes), without_offsets(&bytes)].concat();
        assert_all(&dumps, &options(), "word", &as_word(&bytes));
        assert_all(
            &dumps,
            &options().input(Input::Hex),
            "word",
            &as_word(&bytes),
        );
        for dump in dumps {
            assert_eq!(streamed(&dump), Ok((bytes.clone(), vec![])), "{dump}");
        }
    }
}

#[test]
fn bytes_as_programs_print_them() {
    for bytes in samples() {
        let (head, tail) = bytes.split_at(2);
        let rows: Vec<_> = bytes
            .chunks(12)
            .map(|row| format!("  0x{}", hex(row, ", 0x")))
            .collect();
        let inputs = [
            python(&bytes),
            format!("block = bytearray({})\n", python(&bytes)),
            format!("({}\n {})", python(head), python(tail)),
            format!("bytes.fromhex('{}')", hex(&bytes, " ")),
            format!("bytes({bytes:?})"),
            format!("{{0x{}}};", hex(&bytes, ", 0x")),
            format!("{{\n  0x{},\n}}", hex(&bytes, ",\n  0x")),
            format!(
                "/* one */\nconst uint8_t b[{}] =\n{{ 0x{} // two\n}};",
                bytes.len(),
                hex(&bytes, "u, 0x")
            ),
            format!("[]byte{{0x{}}}", hex(&bytes, ", 0x")),
            format!("Block of 2024-05-01\n2024-05-01\n{}", hex(&bytes, " ")),
            format!("0x{}", hex(&bytes, "")),
            rows.join(",\n"),
        ];
        assert_all(&inputs, &options(), "word", &as_word(&bytes));
        assert_eq!(
            values(&bytes, &options().input(Input::Bytes), "word"),
            [as_word(&bytes)]
        );
    }
    assert_all(
        &["byte[] b = {-85, 1};", r"B'\253\1'"],
        &options(),
        "word",
        "[171,1]",
    );
}

#[test]
fn wide_symbols_take_several_bytes() {
    let inputs = [
        "01 a2 00 03",
        "01a20003",
        r"b'\x01\xa2\x00\x03'",
        "{0x01, 0xa2, 0x00, 0x03}",
    ];
    for (ring, word) in [
        ("GF(2^16)", "[418,3]"),
        ("GF(929)", "[418,3]"),
        ("GR(2^8,2)", "[[1,162],[0,3]]"),
        ("Z/257^1", "word[0] is out of range for GR(257^1,1)"),
    ] {
        let options = flags(Subject::Word, &format!("ring={ring} k=1"));
        for input in inputs {
            assert!(
                values(input, &options, "word")[0].contains(word),
                "{ring} {input}"
            );
        }
    }
    let options = flags(Subject::Word, "ring=GF(2^16) k=1");
    assert_all(
        &[
            "uint16_t w[] = {0x01, 0xa2};",
            "{1, 162}",
            "{0x0001, 0x00a2}",
        ],
        &options,
        "word",
        "[1,162]",
    );
    assert_all(
        &["01 ?? 00 0a", "?? 01 00 0a", "???? 000a", "? 000a"],
        &options,
        "word",
        "[null,10]",
    );
    assert_all_refused(&[("01 a2 00", "3 bytes")], &options);
}

#[test]
fn a_dump_without_a_letter_is_decimal_unless_it_is_said_to_be_hex() {
    let inputs = ["00 12 34 56 78", "00 12 34 56\n78", "00\n12\n34\n56\n78"];
    assert_all(&inputs, &options(), "word", "[0,12,34,56,78]");
    assert_all(
        &inputs,
        &options().input(Input::Hex),
        "word",
        "[0,18,52,86,120]",
    );
    for input in inputs {
        assert!(notes(input, &options()).contains("--input hex"), "{input}");
    }
    for input in ["10 12 34", "0 12 34", "00 1a 34"] {
        assert_eq!(notes(input, &options()), "", "{input}");
    }
}

#[test]
fn a_header_is_no_hex() {
    let options = flags(Subject::Word, "ring=GR(2^8,2) k=1 n=2");
    assert_all(
        &["c0 c1\n12 34\n56 78", "ab,cd\n12,34\n56,78"],
        &options,
        "word",
        "[[12,34],[56,78]]",
    );
    assert_all(
        &["c0 c1 12 34", "c0 c1 12\n34"],
        &options,
        "word",
        "[[192,193],[18,52]]",
    );
    assert_all_refused(&[("c0 c1\nab cd", "not an integer")], &options);
}

#[test]
fn a_damaged_dump_is_refused() {
    let bytes: Vec<u8> = (160..210).collect();
    let dumps = with_offsets(&bytes);
    let without_line = |dump: &String| {
        let lines = dump.lines().enumerate().filter(|&(index, _)| index != 1);
        (
            lines
                .map(|(_, line)| format!("{line}\n"))
                .collect::<String>(),
            "offset",
        )
    };
    assert_all_refused(
        &dumps.iter().map(without_line).collect::<Vec<_>>(),
        &options(),
    );
    let cases = [
        ("a0 a1 a2 a3 g4 a5", "g4"),
        ("a0 a1 a2 a3\na4 a5 a6 a7\na8 a9 a  b1", "odd number"),
        ("a0,a1,,a3", "empty"),
        ("a0 a1 a2 a3\nthe end", "line 2: group 1"),
        ("a0a1a2a3a4a5a6a7a8a", "odd number"),
        ("2024\na0 a1 a2 a3", "grouped differently"),
        ("00000000: 64636261 68676665  abcdefgh", "little-endian"),
        ("0000000 120640 121642\n0000004", "not in hex"),
        ("00000000  a0 a1\n*", "ends with"),
        (
            "0000000 a1a0 a1a0\n*\n0000020 a3a2\n0000022",
            "octal or hex",
        ),
        ("00000000  a0 a1\n*\nffffffffff0", "limit"),
        ("a0\n\na1\na2", "give -n"),
        (r"b'\xa0\x1'", "escape"),
        (r"b'\xa0", "not closed"),
        ("uint8_t a[3] = {0x01, 0x02};", "declared with 3"),
    ];
    assert_all_refused(&cases, &options());
    let decimal = "0000000  48  49  50  51\n0000004";
    assert_all_refused(&[(decimal, "")], &options());
}

#[test]
fn a_stream_takes_any_encoding_long_lines_and_erasures() {
    let bytes: Vec<u8> = (0..100_000u64)
        .map(|index| (index * index / 7) as u8)
        .collect();
    for separator in ["", " ", "\\x", ", 0x"] {
        for lead in ["", " ", "\u{feff}"] {
            let text = format!("{lead}{}\r\n", hex(&bytes, separator));
            assert!(
                streamed(&text) == Ok((bytes.clone(), vec![])),
                "{separator:?} {lead:?}"
            );
        }
    }
    let wide: Vec<_> = "\u{feff}a0 ??\r\n01"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert_eq!(streamed(wide), Ok((vec![0xa0, 0, 1], vec![1])));
    assert_eq!(streamed(b"# caf\xe9\n10"), Ok((vec![16], vec![])));
    assert_eq!(
        streamed("a0\r\n\r\na1 zz").unwrap_err(),
        "line 3: group 2 is zz, which is not hex"
    );
}

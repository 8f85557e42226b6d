//! A valid input of any form gets a label, a prefix, a comment, a column or one typo. The result is
//! the same word, that word with one symbol changed, or a refusal: never a shifted or shorter word.

use hensel_format::{ReadOptions, Reader, Subject};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::flags;
use crate::support::{hex, python};

const LENGTH: usize = 26;

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(show)).join(separator)
}

/// A line for each `width` bytes, from their offset and the bytes.
fn rows(bytes: &[u8], width: usize, line: impl Fn(usize, &[u8]) -> String) -> String {
    let rows = bytes.chunks(width).enumerate();
    Vec::from_iter(rows.map(|(index, row)| line(index * width, row))).join("\n")
}

fn word_forms(bytes: &[u8]) -> Vec<String> {
    let decimal = |separator| joined(bytes, separator, u8::to_string);
    let text = |row: &[u8]| {
        joined(row, "", |&byte| match byte {
            32..127 => char::from(byte).into(),
            _ => ".".into(),
        })
    };
    let pairs = |row: &[u8]| rows(row, 2, |_, pair| hex(pair, "")).replace('\n', " ");
    vec![
        decimal(" "),
        decimal(","),
        decimal("\n"),
        format!("[{}]", decimal(", ")),
        format!(
            "uint8_t w[] = {{{}}};",
            joined(bytes, ", ", |byte| format!("0{byte:o}"))
        ),
        format!("{{{}}}", joined(bytes, ", ", |byte| format!("{byte:#04x}"))),
        joined(bytes, " ", |byte| format!("{byte:#010b}")),
        format!("b'\\x{}'", hex(bytes, "\\x")),
        hex(bytes, ""),
        hex(bytes, " "),
        hex(bytes, ":"),
        hex(bytes, "\n"),
        rows(bytes, 8, |_, row| hex(row, "")),
        rows(bytes, 8, |_, row| hex(row, " ")),
        rows(bytes, 8, |_, row| pairs(row)),
        rows(bytes, 8, |at, row| format!("{at:02x}: {}", hex(row, " "))),
        rows(bytes, 8, |at, row| {
            format!("{at:08x}: {:19}  {}", pairs(row), text(row))
        }),
        rows(bytes, 8, |at, row| format!("{at:07o} {}", hex(row, " "))) + "\n0000032",
    ]
}

fn share_forms(bytes: &[u8]) -> Vec<String> {
    let table =
        |line: &dyn Fn(usize, &[u8]) -> String| rows(&bytes[..24], 4, |at, y| line(at / 2 + 3, y));
    let cells = |y: &[u8], separator| joined(y, separator, u8::to_string);
    vec![
        table(&|x, y| format!("{x} {}", cells(y, " "))),
        format!(
            "x,a,b,c,d\n{}",
            table(&|x, y| format!("{x},{}", cells(y, ",")))
        ),
        format!(
            "name;x;y\n{}",
            table(&|x, y| format!("Al;{x};{}", hex(y, "")))
        ),
        table(&|x, y| format!("{x}-{}", hex(y, ""))),
        table(&|x, y| format!("Index #{x}: {}", hex(y, ""))),
        format!(
            "[{}]",
            table(&|x, y| format!("({x}, [{}]),", cells(y, ", ")))
        ),
        format!("{{{}}}", table(&|x, y| format!("{x}: {},", python(y)))),
    ]
}

#[derive(Clone, Debug)]
enum Edit {
    /// Text before one line, before every line, after one line, or on a line of its own.
    Before(Index, &'static str),
    BeforeAll(&'static str),
    After(Index, &'static str),
    Line(Index, &'static str),
    /// A first column that counts the rows, with the name `id` in a header.
    Column,
    /// One letter or digit becomes another character.
    Typo(Index, char),
}

fn edit() -> impl Strategy<Value = Edit> {
    let label = || select(&["pkt: ", "EC: ", "data = ", "12:00:01 rx: ", "> ", "note "][..]);
    let comment = select(&[" # late", " # 12 34", " // late", " late"][..]);
    let line = select(&["", "# 12 34", "Run 7", "2024-05-01", "Length: 26", "```"][..]);
    let typo = select(Vec::from_iter("0179abefgOlx?.-:#/!".chars()));
    prop_oneof![
        2 => (any::<Index>(), label()).prop_map(|(at, label)| Edit::Before(at, label)),
        1 => label().prop_map(Edit::BeforeAll),
        1 => (any::<Index>(), comment).prop_map(|(at, text)| Edit::After(at, text)),
        1 => (any::<Index>(), line).prop_map(|(at, text)| Edit::Line(at, text)),
        1 => Just(Edit::Column),
        6 => (any::<Index>(), typo).prop_map(|(at, typo)| Edit::Typo(at, typo)),
    ]
}

fn apply(edit: &Edit, text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let count = lines.len();
    match *edit {
        Edit::Before(at, label) => lines[at.index(count)].insert_str(0, label),
        Edit::BeforeAll(label) => lines.iter_mut().for_each(|line| line.insert_str(0, label)),
        Edit::After(at, comment) => lines[at.index(count)].push_str(comment),
        Edit::Line(at, line) => lines.insert(at.index(count + 1), line.into()),
        // In a single row, or in shares without a header, nothing tells a further number from data.
        Edit::Column if count == 1 || (count == 6 && !text.starts_with('[')) => {}
        Edit::Column => {
            let separator = [';', ','].into_iter().find(|&mark| lines[0].contains(mark));
            let has_header = text.starts_with(['x', 'n']);
            for (index, line) in lines.iter_mut().enumerate() {
                let cell = if has_header && index == 0 {
                    "id".into()
                } else {
                    format!("{:02}", index + 1)
                };
                line.insert_str(0, &format!("{cell}{}", separator.unwrap_or(' ')));
            }
        }
        Edit::Typo(at, typo) => {
            // After a backslash, another letter would be another valid escape.
            let places = text.match_indices(char::is_alphanumeric);
            let places = Vec::from_iter(places.filter(|(at, _)| !text[..*at].ends_with('\\')));
            let (at, _) = places[at.index(places.len())];
            return format!("{}{typo}{}", &text[..at], &text[at + 1..]);
        }
    }
    lines.join("\n")
}

/// The symbols of the word, or each share's x and values, and whether there was a note. It is `None`
/// if anything was refused.
fn read(text: &str, options: &ReadOptions) -> Option<(Vec<Vec<u128>>, bool)> {
    let mut reader = Reader::new(text.as_bytes(), options.clone());
    let (mut items, mut has_left_out) = (Vec::new(), false);
    for document in reader.by_ref() {
        let document = document.ok()?;
        has_left_out |= !document.left_out().is_empty();
        if let Ok(word) = document.word() {
            items.extend(
                word.symbols()
                    .to_bytes()
                    .iter()
                    .map(|&byte| vec![byte.into()]),
            );
        }
        for share in document.shares().into_iter().flatten() {
            let values = share.values().to_bytes().into_iter().map(u128::from);
            items.push(values.chain(share.x().to_u128()).collect());
        }
    }
    Some((items, has_left_out || !reader.take_notes().is_empty()))
}

/// Checks an edit of a text. Only a note that names it can excuse a greater change, and only for
/// the edits that leave another valid input: a counting column, or a typo that is punctuation.
fn check(
    text: &str,
    edit: &Edit,
    options: &ReadOptions,
    is_shares: bool,
) -> Result<(), TestCaseError> {
    let edited = apply(edit, text);
    // A typo that makes a long string start with `0x` leaves another valid input.
    if edited.starts_with("0x") {
        return Ok(());
    }
    let Some((before, _)) = read(text, options) else {
        return Err(TestCaseError::fail(format!("refused:\n{text}")));
    };
    let Some((after, is_noted)) = read(&edited, options) else {
        return Ok(());
    };
    let changed = before.iter().zip(&after).filter(|(a, b)| a != b).count();
    let allowed = usize::from(matches!(edit, Edit::Typo(..)));
    let is_same = before.len() == after.len() && changed <= allowed;
    // The order of shares means nothing, so one may be left out with a note.
    let is_left_out = is_shares && after.iter().all(|share| before.contains(share));
    let is_valid = matches!(edit, Edit::Column | Edit::Typo(_, '#' | ':' | '/' | '-'));
    // A `#` at the start of a row comments it out, as it is meant to.
    let is_noted = is_noted || (is_left_out && matches!(edit, Edit::Typo(_, '#')));
    prop_assert!(
        is_same || (is_noted && (is_valid || is_left_out)),
        "{edited}\ngave {after:?}\nfor {before:?}"
    );
    Ok(())
}

/// Bytes with enough hex letters to show that they are hex.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), LENGTH).prop_map(|mut bytes| {
        (bytes[5], bytes[14]) = (0xab, 0xdc);
        bytes
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn an_edit_never_shifts_a_word_in_silence(bytes in bytes(), form: Index, edit in edit(), has_n: bool) {
        let keys = if has_n { "ring=GF(2^8) k=2 n=26" } else { "ring=GF(2^8) k=2" };
        check(form.get::<String>(&word_forms(&bytes)), &edit, &flags(Subject::Word, keys), false)?;
    }

    #[test]
    fn an_edit_never_changes_other_shares_in_silence(bytes in bytes(), form: Index, edit in edit()) {
        check(form.get::<String>(&share_forms(&bytes)), &edit, &flags(Subject::Shares, "ring=GF(2^8) k=2"), true)?;
    }
}

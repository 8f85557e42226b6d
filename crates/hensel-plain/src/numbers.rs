//! The number in a token, and signs that a set of numbers is not what it seems.

use hensel_value::fault::Problem;
use hensel_value::integer::{Integer, NOT_A_NUMBER, Reason};
use hensel_value::limits::MAX_DIGITS;
use num_bigint::BigInt;

use crate::tokens::{is_among, is_erasure_mark, starts_comment};

pub(crate) const LEADING_ZEROS: &str = "the numbers have leading zeros but no hex letter, so they \
    were read as decimal; if they are hex, give --input hex, and if octal, write them as 0o17";

/// Reads a decimal, `0x`, `0o` or `0b` integer, or a float that is exactly an integer.
pub(crate) fn parse(token: &str) -> Result<Integer, Reason> {
    let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
    let integer = match unsigned.split_at_checked(2) {
        Some(("0b" | "0B", digits)) => in_radix(digits, 2),
        Some(("0o", digits)) => in_radix(digits, 8),
        _ => return Integer::parse_printed(token),
    };
    let signed = |integer: Integer| match token.starts_with('-') {
        true => integer.negated(),
        false => integer,
    };
    integer.map(signed).ok_or(NOT_A_NUMBER)
}

pub(crate) fn in_radix(digits: &str, radix: u32) -> Option<Integer> {
    let is_valid = digits.len() <= MAX_DIGITS && digits.chars().all(|c| c.is_digit(radix));
    is_valid.then(|| BigInt::parse_bytes(digits.as_bytes(), radix).map(Integer::from))?
}

/// Reads a cell of a table. An error is worded to follow "the cell is TOKEN, ".
pub(crate) fn parse_cell(cell: &str) -> Result<Integer, String> {
    // `1.000` is one in some countries, and a thousand in others.
    let is_grouped = |(whole, fraction): (&str, &str)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && !fraction.contains(['e', 'E'])
    };
    let parts = cell.trim_start_matches('-').split_once('.');
    Err(String::from(match parse(cell) {
        _ if parts.is_some_and(is_grouped) => {
            "which has a fraction or a thousands separator; write a plain integer"
        }
        Ok(integer) => return Ok(integer),
        Err(_) if cell.is_empty() => "but needs an integer, or ? for an erased symbol",
        Err(_) if is_erasure_mark(cell) => "but only a whole element can be erased",
        Err(reason) => reason,
    }))
}

/// Whether a cell says that it has no number: an erasure mark, `NaN` or a spreadsheet's `#REF!`.
pub(crate) fn is_missing(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-']);
    is_erasure_mark(cell)
        || is_among(unsigned, &["nan", "inf", "infinity", "n/a"])
        || (cell.starts_with('#') && !starts_comment(cell) && cell.len() > 1)
}

/// Whether a cell holds words. A number that went wrong, such as `1.2E+19` or `NaN`, does not.
pub(crate) fn is_text(cell: &str) -> bool {
    !cell.bytes().all(|byte| byte.is_ascii_digit())
        && parse(cell) == Err(NOT_A_NUMBER)
        && !is_missing(cell)
}

/// Whether a token is digits with a needless zero in front.
#[inline]
pub(crate) fn is_padded(token: &str) -> bool {
    matches!(token.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// Whether most of the first tokens are binary literals. Those are valid hex too, but hardly meant so.
pub(crate) fn are_binary<'a>(tokens: impl Iterator<Item = &'a str>) -> bool {
    let (mut binary, mut all) = (0, 0);
    for token in tokens.take(64) {
        let bits = token.strip_prefix("0b").or(token.strip_prefix("0B"));
        let is_bits = |bits: &str| bits.len() > 2 && bits.chars().all(|c| c.is_digit(2));
        binary += usize::from(bits.is_some_and(is_bits));
        all += 1;
    }
    binary > 1 && 2 * binary > all
}

/// Watches cells that are read as decimal for leading zeros, and for a spreadsheet's rounding.
#[derive(Default)]
pub(crate) struct Decimals {
    pub has_leading_zero: bool,
    /// Whether some number has more significant digits than a spreadsheet keeps.
    is_exact: bool,
    /// The zeros that follow the kept digits in all the long numbers, and the first line with any.
    zeros: usize,
    first_line: Option<u64>,
}

impl Decimals {
    /// The significant digits that a spreadsheet keeps.
    const KEPT: usize = 15;

    #[inline]
    pub fn add(&mut self, line: u64, cell: &str) {
        self.has_leading_zero |= is_padded(cell);
        if self.is_exact || cell.len() <= Self::KEPT {
            return;
        }
        let digits = cell.trim_start_matches(['-', '0']);
        let significant = digits.trim_end_matches('0').len();
        if digits.len() > Self::KEPT {
            self.is_exact = significant > Self::KEPT || digits.starts_with(char::is_alphabetic);
            if significant + 1 >= Self::KEPT {
                self.zeros += digits.len() - Self::KEPT;
                self.first_line.get_or_insert(line);
            }
        }
    }

    /// Refuses numbers that have been rounded. Twelve zeros come by chance once in 10^12 tables.
    pub fn check(&self) -> Result<(), Problem> {
        let cause = "this and every other long number has only zeros after 15 digits, so a \
            spreadsheet has rounded them; keep such cells as text, or give exact values as a \
            bracketed list";
        let is_rounded = !self.is_exact && self.zeros >= 12;
        let line = self.first_line.filter(|_| is_rounded);
        line.map_or(Ok(()), |line| Err(Problem::on_line(line, cause)))
    }
}

/// A quick test that is false for most tables of decimal numbers, and true for any text with a letter.
pub(crate) fn may_have_letter(text: &str) -> bool {
    let has_letter = |part: &[u8]| part.iter().fold(false, |any, &byte| any | (byte >= b'A'));
    text.as_bytes().chunks(4096).any(has_letter)
}

/// Counts the letters among digits that are valid hex. One letter alone may be a typo in decimal
/// numbers, and reading them as hex would then change them all.
#[derive(Default)]
pub(crate) struct Letters {
    pub count: usize,
    /// The line of the last letter.
    pub line: u64,
    /// The digits, without leading zeros.
    digits: usize,
    has_leading_zero: bool,
}

impl Letters {
    pub fn add(&mut self, line: u64, token: &str) {
        let count = token.bytes().filter(u8::is_ascii_alphabetic).count();
        self.line = if count > 0 { line } else { self.line };
        self.count += count;
        self.digits += token.trim_start_matches('0').len();
        self.has_leading_zero |= token.starts_with('0');
    }

    /// Whether further digits can change nothing.
    pub fn is_settled(&self) -> bool {
        self.count > 1
    }

    /// Whether the letter is a typo. In 32 random hex digits, there is only one once in 170,000 times.
    pub fn is_typo(&self) -> bool {
        self.count == 1 && self.digits >= 32
    }

    /// The note for digits that are read as hex on the strength of one letter.
    pub fn note(&self) -> Option<String> {
        let line = self.line;
        (self.count == 1 && (self.digits > 4 || !self.has_leading_zero)).then(|| {
            format!(
                "all the numbers were read as hex because of one letter, on line {line}; correct \
                 it if they are decimal, or give --input hex"
            )
        })
    }
}

/// Whether `numbers` are at least two, and count up in steps of one from 0 or 1.
pub(crate) fn is_count(numbers: &[u64]) -> bool {
    let follows = |pair: &[u64]| pair[0] + 1 == pair[1];
    matches!(numbers, [0, _, _, ..] | [1, _, ..]) && numbers.windows(2).all(follows)
}

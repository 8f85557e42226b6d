//! How the shares of an input were written, so that new ones can be written alike.

/// How the values of a share are spelled.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Spelling {
    #[default]
    Decimal,
    /// Integers after `0x`.
    Prefixed,
    /// One string of bytes, in hex.
    Hex,
    Base64,
}

/// It holds nothing of a share's values.
#[derive(Clone, Default)]
pub(crate) struct Style {
    pub spelling: Spelling,
    /// What stands between x and the values, if that is known.
    pub after_x: Option<String>,
    /// For ssss: the token before each share, and the least number of digits in x.
    pub token: Option<String>,
    pub x_digits: usize,
}

impl Style {
    /// The style of rows like `row`. With `is_bytes`, their values were read as strings of bytes.
    pub fn of_row(row: &str, is_bytes: bool) -> Self {
        let row = row.trim();
        let rest = row.trim_start_matches(|c: char| c.is_ascii_digit());
        let marks = rest.len()
            - rest
                .trim_start_matches([' ', '\t', ',', ';', ':', '=', '-'])
                .len();
        // A hyphen after another mark is the sign of a value.
        let after_x = match &rest[..marks] {
            marks if is_bytes => marks,
            marks => marks.trim_end_matches('-'),
        };
        Self {
            spelling: match is_bytes {
                true => Spelling::Hex,
                false if row.contains("0x") => Spelling::Prefixed,
                false => Spelling::Decimal,
            },
            after_x: (rest.len() < row.len() && !after_x.is_empty()).then(|| after_x.into()),
            ..Self::default()
        }
    }

    pub fn is_bytes(&self) -> bool {
        matches!(self.spelling, Spelling::Hex | Spelling::Base64)
    }

    /// What stands between x and the first value, and between two values.
    pub fn separators(&self) -> (&str, &str) {
        match self.after_x.as_deref() {
            Some(mark) if mark.contains([',', ';', '\t']) => (mark, mark),
            Some(mark) => (mark, " "),
            None if self.is_bytes() => (": ", " "),
            None => (" ", " "),
        }
    }
}

//! JSON syntax: checking a text and finding its parts, without building a tree.

use std::borrow::Cow;
use std::ops::Range;

use zeroize::{Zeroize, Zeroizing};

use crate::error::Fault;
use crate::limits::{MAX_DEPTH, MAX_DIGITS, MAX_TREE_DEPTH};
use crate::quoting::{Privacy, push_printable};
use crate::value::integer::count_digits;

/// Where one member of an object lies in the text.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// The key, with its quotes.
    pub key: Range<usize>,
    pub value: Range<usize>,
    /// The number of items, if the value is an array.
    pub items: Option<usize>,
}

/// A checked object: its text, and where its members lie.
#[derive(Clone, Copy)]
pub(crate) struct Object<'a> {
    pub text: &'a str,
    pub members: &'a [Span],
}

/// The text of a checked value.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub json: &'a str,
    /// The number of items, if it is an array.
    pub items: Option<usize>,
}

impl<'a> Object<'a> {
    /// Each key, with its quotes, and its value.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        self.members.iter().map(move |span| {
            let json = &self.text[span.value.clone()];
            let items = span.items;
            (&self.text[span.key.clone()], Value { json, items })
        })
    }

    /// The values whose key is `name` in any letter case.
    #[inline]
    fn named(self, name: &str) -> impl Iterator<Item = Value<'a>> {
        self.iter()
            .filter(move |(key, _)| unquote(key).eq_ignore_ascii_case(name))
            .map(|(_, value)| value)
    }

    /// The first value whose key is `name`.
    #[inline]
    pub fn first(self, name: &str) -> Option<Value<'a>> {
        self.named(name).next()
    }

    pub fn has_any(self, names: &[&str]) -> bool {
        names.iter().any(|name| self.first(name).is_some())
    }

    /// The value of a key that may appear once. An error is worded to follow the object's name.
    #[inline]
    pub fn get(self, name: &str) -> Result<Option<Value<'a>>, String> {
        let mut found = self.named(name);
        match (found.next(), found.next()) {
            (first, None) => Ok(first),
            _ => Err(format!(" has `{name}` twice")),
        }
    }
}

pub(crate) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    max_depth: usize,
    privacy: Privacy,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::with_privacy(text, Privacy::Open)
    }

    pub fn with_privacy(text: &'a str, privacy: Privacy) -> Self {
        Self {
            text,
            at: 0,
            max_depth: MAX_DEPTH,
            privacy,
        }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte that is not white space.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// In an array already known to be valid, moves to the next item, or past the end if there is none.
    #[inline]
    pub fn next_item(&mut self) -> bool {
        self.eat(b',');
        !self.eat(b']') && self.peek().is_some()
    }

    /// The next value.
    pub fn token(&mut self) -> Result<Value<'a>, Fault> {
        self.peek();
        let start = self.at;
        let items = self.value(1)?;
        let json = &self.text[start..self.at];
        Ok(Value { json, items })
    }

    /// Checks an object, and returns its members.
    pub fn members(&mut self) -> Result<Vec<Span>, Fault> {
        if self.peek() != Some(b'{') {
            return Err(self.expected("`{`, the start of a document"));
        }
        let mut members = Vec::new();
        self.object(1, &mut |span| members.push(span))?;
        Ok(members)
    }

    /// Checks that the text is one object, and returns its members.
    pub fn only_members(mut self) -> Result<Vec<Span>, Fault> {
        let members = self.members()?;
        self.end().map(|()| members)
    }

    pub fn end(&mut self) -> Result<(), Fault> {
        self.peek()
            .map_or(Ok(()), |_| Err(self.expected("the end of the document")))
    }

    /// Checks a value inside `depth` containers. For an array, returns the number of items.
    #[inline]
    fn value(&mut self, depth: usize) -> Result<Option<usize>, Fault> {
        match self.peek() {
            Some(b'-' | b'0'..=b'9') => self.number()?,
            Some(b'"') => self.string()?,
            Some(b'[' | b'{') if depth >= self.max_depth => {
                let limit = self.max_depth;
                return Err(self.fault(format!("nesting is past the limit of {limit} levels")));
            }
            Some(b'[') => return self.array(depth + 1).map(Some),
            Some(b'{') => self.object(depth + 1, &mut drop)?,
            _ => {
                let word = ["null", "true", "false"]
                    .into_iter()
                    .find(|word| self.rest().starts_with(word.as_bytes()));
                self.at += word.ok_or_else(|| self.expected("a value"))?.len();
            }
        }
        Ok(None)
    }

    fn array(&mut self, depth: usize) -> Result<usize, Fault> {
        self.at += 1;
        let mut items = 0;
        while !self.eat(b']') {
            if items > 0 && !self.eat(b',') {
                return Err(self.expected("`,` or `]`"));
            }
            self.value(depth)?;
            items += 1;
        }
        Ok(items)
    }

    fn object(&mut self, depth: usize, visit: &mut dyn FnMut(Span)) -> Result<(), Fault> {
        /// Each member costs more memory than its text, so their number needs a bound of its own.
        const MAX_KEYS: usize = 1 << 16;
        self.at += 1;
        let mut keys = 0;
        while !self.eat(b'}') {
            if keys > 0 && !self.eat(b',') {
                return Err(self.expected("`,` or `}`"));
            }
            if self.peek() != Some(b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            keys += 1;
            if depth == 1 && keys > MAX_KEYS {
                return Err(
                    self.fault(format!("the document is past the limit of {MAX_KEYS} keys"))
                );
            }
            let start = self.at;
            self.string()?;
            let key = start..self.at;
            if !self.eat(b':') {
                return Err(self.expected("`:`"));
            }
            let is_object = self.peek() == Some(b'{');
            if depth == 1 {
                let is_tree = is_object && self.text[key.clone()].eq_ignore_ascii_case("\"tree\"");
                self.max_depth = if is_tree { MAX_TREE_DEPTH } else { MAX_DEPTH };
            }
            let start = self.at;
            let items = self.value(depth)?;
            visit(Span {
                key,
                value: start..self.at,
                items,
            });
        }
        Ok(())
    }

    fn string(&mut self) -> Result<(), Fault> {
        self.at += 1;
        loop {
            self.at += match self.rest() {
                [b'"', ..] => break,
                [
                    b'\\',
                    b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                    ..,
                ] => 2,
                [b'\\', b'u', hex @ ..]
                    if hex
                        .get(..4)
                        .is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit)) =>
                {
                    6
                }
                [b'\\', ..] => {
                    return Err(self.fault(
                        "invalid JSON: a bad escape in a string; write `\\` as `\\\\`".into(),
                    ));
                }
                [] | [b'\n', ..] => {
                    return Err(self.fault("invalid JSON: a string is not closed".into()));
                }
                [0..0x20, ..] => {
                    return Err(self.fault("invalid JSON: a control character in a string".into()));
                }
                _ => 1,
            };
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn number(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += usize::from(self.rest().starts_with(b"-"));
        let leading_zero = self.rest().starts_with(b"0");
        let mut digits = self.digits()?;
        if leading_zero && digits > 1 {
            return Err(Fault {
                at: start,
                cause: "invalid JSON: a number starts with 0".into(),
            });
        }
        if let [b'.', ..] = self.rest() {
            self.at += 1;
            digits += self.digits()?;
        }
        if let [b'e' | b'E', after @ ..] = self.rest() {
            self.at += 1 + usize::from(matches!(after, [b'+' | b'-', ..]));
            digits += self.digits()?;
        }
        if digits > MAX_DIGITS {
            let cause =
                format!("a number has {digits} digits, which is past the limit of {MAX_DIGITS}");
            return Err(Fault { at: start, cause });
        }
        Ok(())
    }

    #[inline]
    fn digits(&mut self) -> Result<usize, Fault> {
        let count = count_digits(self.rest());
        self.at += count;
        if count == 0 {
            Err(self.expected("a digit"))
        } else {
            Ok(count)
        }
    }

    fn fault(&self, cause: String) -> Fault {
        Fault { at: self.at, cause }
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault {
        let rest = self.text.get(self.at..).unwrap_or_default();
        let Some(first) = rest.chars().next() else {
            return self.fault(format!(
                "invalid JSON: the document is cut short where {what} should follow"
            ));
        };
        let word = rest
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or_default();
        let hint = match first {
            ']' | '}' if self.text[..self.at].trim_end().ends_with(',') => {
                "; remove the comma before it"
            }
            '/' | '#' => "; JSON has no comments",
            '`' => "; remove the Markdown code fence",
            '\'' | '“' | '”' => "; JSON strings take straight double quotes",
            '?' => "; JSON marks an erasure with null",
            'x' | 'X' if self.text[..self.at].ends_with('0') => "; put a 0x number in quotes",
            _ if word == "None" || word == "NA" => "; JSON marks an erasure with null",
            _ if first.is_whitespace() => "; replace this special space with a plain one",
            _ => "",
        };
        let found = if word.is_empty() {
            first.to_string()
        } else {
            self.privacy.excerpt(word)
        };
        self.fault(format!(
            "invalid JSON: expected {what}, found `{found}`{hint}"
        ))
    }
}

/// The content of a valid JSON string, or any other token as it is.
pub(crate) fn unquote(token: &str) -> Cow<'_, str> {
    let inner = token
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    match inner {
        // A lone surrogate has no decoded form, and matches no name or number anyway.
        Some(inner) if inner.contains('\\') => unescaped(inner).map_or(inner.into(), Cow::Owned),
        inner => inner.unwrap_or(token).into(),
    }
}

/// The text of a token that may hold a secret. If it had to be copied, the copy is wiped.
pub(crate) struct Unquoted<'a>(Cow<'a, str>);

#[inline]
pub(crate) fn unquote_secret(token: &str) -> Unquoted<'_> {
    Unquoted(unquote(token))
}

impl std::ops::Deref for Unquoted<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Drop for Unquoted<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Cow::Owned(copy) = &mut self.0 {
            copy.zeroize();
        }
    }
}

/// Decodes the inside of a JSON string into one buffer that never moves, unlike `serde_json`.
fn unescaped(mut rest: &str) -> Option<String> {
    let mut text = Zeroizing::new(String::with_capacity(rest.len()));
    while let Some(at) = rest.find('\\') {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        // `\n`, `\u00e9`, or the two escapes of a surrogate pair.
        let decoded = |length: usize| {
            let escape = format!("\"{}\"", rest.get(..length)?);
            Some((serde_json::from_str::<char>(&escape).ok()?, length))
        };
        let (character, length) = [2, 6, 12].into_iter().find_map(decoded)?;
        text.push(character);
        rest = &rest[length..];
    }
    text.push_str(rest);
    Some(std::mem::take(&mut text))
}

/// Valid JSON on one line, with the characters that a terminal would act on escaped.
pub(crate) fn compact(json: &str) -> String {
    if json.bytes().all(|byte| byte.is_ascii_graphic()) {
        return json.to_owned();
    }
    // An escape is at most six times as long as its character. Growing would leave a copy behind.
    let special = json.bytes().filter(|&byte| byte >= 0x7f).count();
    let mut out = String::with_capacity(json.len() + 5 * special);
    let (mut quoted, mut escaped) = (false, false);
    for c in json.chars() {
        quoted ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        if quoted || !c.is_ascii_whitespace() {
            push_printable(&mut out, c);
        }
    }
    out
}

/// `text` as a JSON string.
pub(crate) fn quote(text: &str) -> String {
    compact(&serde_json::Value::from(text).to_string())
}

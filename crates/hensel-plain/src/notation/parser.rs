//! A cursor in printed text, for the recursive-descent parsers of this module.

use hensel_ring::Element;

use crate::tokens::{leading_name, start_of_content};
use hensel_value::fault::Fault;
use hensel_value::layout::Layout;
use hensel_value::limits::MAX_DEPTH;

/// A cursor in the printed elements of one ring. The cause of a fault is worded to follow the name
/// of what was being read, as in "word[3]" and " is cut short".
#[derive(Clone)]
pub(crate) struct Parser<'a> {
    pub text: &'a str,
    pub at: usize,
    pub layout: &'a Layout,
    /// The name of the ring's variable, once one has been seen: a file has only one.
    pub variable: Option<&'a str>,
    /// GAP's `Z(q)` for the whole field, once it has been needed.
    pub primitive: Option<Element>,
    /// Whether the text is C, Java or Go, where a leading zero means octal.
    pub is_c: bool,
    /// Whether some number has had a leading zero.
    pub has_leading_zero: bool,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, layout: &'a Layout) -> Self {
        Self {
            text,
            at: 0,
            layout,
            variable: None,
            primitive: None,
            is_c: false,
            has_leading_zero: false,
            depth: 0,
        }
    }

    pub fn starting_at(self, at: usize) -> Self {
        Self { at, ..self }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips white space, comments and code fences, and returns the offset reached.
    #[inline]
    pub fn skip(&mut self) -> usize {
        self.at += start_of_content(self.rest());
        self.at
    }

    pub fn peek(&mut self) -> Option<char> {
        self.skip();
        self.rest().chars().next()
    }

    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        self.skip();
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Skips the first of `tokens` that comes next. If none does, the cursor stays where it is.
    pub fn eat_any(&mut self, tokens: &[&str]) -> bool {
        let start = self.at;
        let found = tokens.iter().any(|token| self.eat(token));
        if !found {
            self.at = start;
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    pub fn expect_end(&mut self, what: &str) -> Result<(), Fault> {
        self.peek().map_or(Ok(()), |_| Err(self.expected(what)))
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        let cause = match self.peek() {
            None => format!(" is cut short where {what} should follow"),
            Some(_) if self.rest().starts_with("...") => {
                " is abbreviated with `...`; print it in full".into()
            }
            Some(first) => {
                let found = match self.word() {
                    "" => &self.rest()[..first.len_utf8()],
                    word => word,
                };
                format!(" has `{}` where {what} should be", self.excerpt(found))
            }
        };
        Fault::new(self.at, cause)
    }

    pub fn excerpt(&self, text: &str) -> String {
        self.layout.privacy.excerpt(text)
    }

    /// The fault for the text from `at` up to here. `name` says which part of the value that is.
    pub fn bad_value(&self, at: usize, name: &str, reason: impl std::fmt::Display) -> Fault {
        let token = &self.text[at..self.at];
        Fault::new(at, self.layout.privacy.bad_value(name, token, reason))
    }

    /// Runs `inner` inside one more pair of brackets. Their depth is limited, to protect the stack.
    pub fn nested<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            let cause = format!(" is nested past the limit of {MAX_DEPTH} levels");
            return Err(Fault::new(self.at, cause));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// The name or mark that comes next, such as `x`, `np.int64`, `$.1` or `#N/A`.
    pub fn word(&self) -> &'a str {
        leading_name(self.rest())
    }

    /// Skips `name(` if it comes next and `is_name` accepts the name, in lower case and without `np.`.
    pub fn eat_call(&mut self, is_name: impl Fn(&str) -> bool) -> bool {
        self.skip();
        let word = self.word();
        let found = self.rest()[word.len()..].starts_with('(')
            && is_name(&word.rsplit('.').next().unwrap_or(word).to_ascii_lowercase());
        self.at += if found { word.len() + 1 } else { 0 };
        found
    }

    /// Skips `word =`, `%1 =`, `w :=` or `f(x) =`, if one comes next.
    pub fn assignment(&mut self) {
        let start = self.skip();
        self.eat("%");
        self.at += self.word().len();
        if self.at > start && self.rest().starts_with('(') {
            self.at += 1;
            self.at += self.word().len();
            self.eat(")");
        }
        if !self.eat_any(&["=", ":=", "<-"]) {
            self.at = start;
        }
    }

    /// Reads a bracketed list by calling `item` with each index, and returns the number of items.
    /// They are all separated by commas, or all by white space.
    pub fn items(
        &mut self,
        mut item: impl FnMut(&mut Self, usize) -> Result<(), Fault>,
    ) -> Result<usize, Fault> {
        let close = match self.peek() {
            Some('(') => ")",
            Some('{') => "}",
            Some('[') => "]",
            _ => return Err(self.expected("`[`")),
        };
        self.at += 1;
        let mut uses_commas = None;
        let mut count = 0;
        while !self.eat(close) {
            item(self, count)?;
            count += 1;
            let end = self.at;
            if self.eat(close) {
                break;
            }
            let is_spaced = self.at > end && self.at < self.text.len();
            let has_comma = self.eat(",");
            match (*uses_commas.get_or_insert(has_comma), has_comma) {
                (true, true) => {}
                (false, false) if is_spaced => {}
                (false, true) => {
                    let cause = " has some items split by commas and some by spaces";
                    return Err(Fault::new(end, cause));
                }
                _ => return Err(self.expected(&format!("`,` or `{close}`"))),
            }
        }
        Ok(count)
    }

    /// Reads a value that may stand in quotes, as Python prints `hex(c)`.
    pub fn quoted<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote));
        let value = inner(self)?;
        quote.map_or(Ok(()), |quote| self.expect(quote))?;
        Ok(value)
    }
}

//! The forms of a word, a message, a polynomial or a list of secrets, and the choice between them.
//!
//! A form is one function in one file, and one row of `FORMS`. It declines an input that is not
//! its own. Otherwise it reads every token or refuses, and gives an `Account` of what it skipped.

mod account;
mod dump;
mod hex;
mod printed;
mod table;

use hensel_value::fault::Problem;

pub use account::Found;
use account::{Account, Reading, Text};

use crate::text::{joined, numbered, refuse_json};
use crate::titles;
use crate::wanted::{Content, Wanted};

type Form = fn(Text, &Wanted, &mut Account) -> Option<Reading>;

/// The forms, with the names that messages give them. If all refuse, the first refusal is shown.
const FORMS: [(&str, Form); 7] = [
    ("a dump", dump::read),
    ("Python's bytes", printed::bytes),
    ("a polynomial", printed::polynomial),
    ("a list", printed::list),
    ("hex", hex::read),
    ("hex with labels", hex::read_labelled),
    ("a table of numbers", table::read),
];

/// What one form made of the input.
struct Attempt {
    name: &'static str,
    vectors: Vec<Found>,
    account: Account,
}

/// Reads the vectors of `text`, of which there is at least one.
///
/// # Errors
/// If no form fits, or two fit and give different vectors.
pub fn read(text: &str, wanted: &Wanted, notes: &mut Vec<String>) -> Result<Vec<Found>, Problem> {
    refuse_json(text)?;
    let joined = joined(text, wanted.layout.privacy);
    let text = Text {
        raw: text,
        joined: joined.as_ref().map_or(text, |joined| joined.text()),
    };
    let (mut fitting, mut refusal) = (Vec::new(), None);
    for (name, form) in FORMS {
        let mut account = Account::default();
        let Some(reading) = form(text, wanted, &mut account) else {
            continue;
        };
        let is_evident = account.is_evident;
        if is_evident {
            (fitting, refusal) = (Vec::new(), None);
        }
        match reading {
            Ok(vectors) => fitting.push(Attempt {
                name,
                vectors,
                account,
            }),
            Err(problem) => refusal = refusal.or(Some(problem)),
        }
        if is_evident {
            break;
        }
    }
    if fitting.is_empty() {
        return Err(refusal.unwrap_or_else(|| Problem::new("the input holds no data")));
    }
    let mut chosen = decide(fitting, wanted)?;
    notes.append(&mut chosen.account.notes);
    // Nothing that was skipped can have been data if the vector has the length that the user gave.
    if chosen.vectors.len() > 1 || !chosen.has_length(wanted.length, wanted) {
        let mut lines = numbered(text.joined);
        let above = lines.clone().take(chosen.account.titles);
        notes.extend(chosen.account.skipped.or_else(|| titles::note(above)));
        let has_comments = memchr::memchr(b'#', text.joined.as_bytes()).is_some();
        if has_comments && !chosen.account.has_gutter {
            notes.extend(lines.find_map(|(number, line)| titles::comment_note(number, line)));
        }
    }
    Ok(chosen.vectors)
}

/// Chooses among readings, of which there is at least one.
///
/// 1. If some have the length that the flags or the preset give, only those stay.
/// 2. Otherwise, those with a doubt drop out.
/// 3. Those that skip the fewest lines stay.
/// 4. They must all give the same vectors.
fn decide(mut fitting: Vec<Attempt>, wanted: &Wanted) -> Result<Attempt, Problem> {
    let is_confirmed = |one: &Attempt| one.has_length(wanted.length.or(wanted.full_length), wanted);
    if fitting.iter().any(is_confirmed) {
        fitting.retain(is_confirmed);
    }
    fitting.sort_by_key(|one| one.account.titles);
    let is_sound = |one: &Attempt| one.account.doubt.is_none() || is_confirmed(one);
    let Some(best) = fitting.iter().position(is_sound) else {
        return Err(fitting.remove(0).into_refusal(wanted));
    };
    let best = fitting.remove(best);
    let is_rival = |other: &&Attempt| {
        is_sound(other)
            && other.account.titles == best.account.titles
            && other.vectors != best.vectors
    };
    match fitting.iter().find(is_rival) {
        None => Ok(best),
        Some(rival) => Err(Problem::on_line(
            best.account.titles as u64 + 1,
            format_args!(
                "the input can be read as {} and as {}; give --input hex for hex, or write the \
                 numbers as a list in brackets",
                best.name, rival.name
            ),
        )),
    }
}

impl Attempt {
    fn has_length(&self, length: Option<usize>, wanted: &Wanted) -> bool {
        (self.vectors.iter()).all(|found| Some(wanted.count(&found.packed)) == length)
    }

    /// The reading's doubt, with what would settle it.
    fn into_refusal(self, wanted: &Wanted) -> Problem {
        let count = wanted.count(&self.vectors[0].packed);
        let doubt = self
            .account
            .doubt
            .unwrap_or_else(|| Problem::new(self.name));
        match (wanted.content, wanted.length) {
            (Content::Word, Some(n)) => doubt.advising(wanted.mismatch(count, n)),
            (Content::Word, None) => doubt.advising(format_args!(
                "give -n to confirm the length ({count} symbols were read)"
            )),
            _ => doubt,
        }
    }
}

//! Telling JSON Lines, JSON that spans lines and plain text apart.

use crate::error::{Error, ErrorKind, Place};
use crate::input::lines::{Line, Lines};
use crate::json::split::Outline;
use crate::options::ReadOptions;
use crate::subject::Subject;

pub(super) enum Detected {
    /// With the first document, if that has been taken from the lines.
    JsonLines(Option<Outline>),
    Spanning,
    Plain,
}

/// The characters of an opening that tell the formats apart.
const TELLING: usize = 6;

/// Reads as few lines as will tell, and gives them back.
pub(super) fn detect(lines: &mut Lines, options: &ReadOptions) -> Result<Detected, Error> {
    let first = match lines.next_filled() {
        None => return Err(Error::stream("the input is empty")),
        Some(Err(error)) if error.kind() != ErrorKind::Document => return Err(error),
        Some(first) => first,
    };
    // With the code in the flags, a brace before a number opens a C array or a dictionary of shares.
    let opens_list = |opening: &str| {
        let inside = opening.strip_prefix('{').unwrap_or_default();
        let inside = match options.subject {
            Subject::Shares => inside.trim_start_matches(['"', '\'']),
            _ => inside,
        };
        let starts_number = |c: char| c.is_ascii_digit() || "-{".contains(c);
        options.names_ring() && (inside.starts_with(starts_number) || inside.starts_with("np."))
    };
    let start = opening(&first);
    if let Some(outline) = first.as_ref().ok().and_then(Outline::of)
        && (!opens_list(&start) || outline.is_top_level())
    {
        return Ok(Detected::JsonLines(Some(outline)));
    }
    let mut seen = vec![first];
    seen.extend(lines.next_filled());
    let second = seen.get(1).map(opening).unwrap_or_default();
    let outline = seen
        .get(1)
        .and_then(|line| Outline::of(line.as_ref().ok()?));
    let is_lines = outline.is_some_and(|outline| outline.is_top_level());
    if second == "{" {
        seen.extend(lines.next_filled());
    }
    let from = |index: usize| seen[index..].iter().map(opening).collect::<String>();
    let all = from(0);
    let is_shares = ["[{\"x\"", "[{\"y\""]
        .iter()
        .any(|key| all.to_ascii_lowercase().starts_with(key));
    let detected = if is_shares && options.subject == Subject::Shares {
        Detected::Plain
    } else if all.starts_with("[{") && (!is_lines || start == "[") {
        let cause = "the input is a JSON array of documents; give one document a line, as \
            `jq -c '.[]'` does";
        let place = seen[0].as_ref().ok().map(|line| Place::Line(line.number));
        return Err(Error::new(ErrorKind::Stream, place, cause));
    } else if is_lines {
        Detected::JsonLines(None)
    } else if all.starts_with('{') {
        if opens_list(&all) {
            Detected::Plain
        } else {
            Detected::Spanning
        }
    } else if seen[0].is_ok() && second.starts_with('{') && !opens_list(&from(1)) {
        Detected::Spanning
    } else {
        Detected::Plain
    };
    seen.into_iter()
        .rev()
        .for_each(|line| lines.give_back(line));
    Ok(detected)
}

/// The first characters of a line that are not white space.
fn opening(line: &Result<Line, Error>) -> String {
    let text = line.as_ref().map_or("", Line::text);
    text.chars()
        .filter(|c| !c.is_whitespace())
        .take(TELLING)
        .collect()
}

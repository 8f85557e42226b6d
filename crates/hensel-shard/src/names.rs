//! What the names of shard files say about them.

use crate::error::{Error, invalid};
use std::path::PathBuf;

/// The number in each name, if the names are equal but for one number that is different in each.
pub(crate) fn numbers(paths: &[PathBuf]) -> Option<Vec<usize>> {
    let names = Vec::from_iter(paths.iter().map(|path| path.as_os_str().as_encoded_bytes()));
    let first = names.first().filter(|_| names.len() > 1)?;
    let start = (0..first.len()).find(|&at| names.iter().any(|name| name.get(at) != first.get(at)));
    let before = &first[..start.unwrap_or(first.len())];
    let start = before.len()
        - before
            .iter()
            .rev()
            .take_while(|c| c.is_ascii_digit())
            .count();
    let split = |name: &[u8]| {
        start
            + name[start..]
                .iter()
                .take_while(|c| c.is_ascii_digit())
                .count()
    };
    let number = |name: &&[u8]| {
        let (digits, rest) = (&name[start..split(name)], &name[split(name)..]);
        let number = std::str::from_utf8(digits).ok()?.parse().ok();
        number.filter(|_| rest == &first[split(first)..])
    };
    let numbers: Vec<usize> = names.iter().map(number).collect::<Option<_>>()?;
    let is_new = |(index, number)| !numbers[..index].contains(number);
    numbers.iter().enumerate().all(is_new).then_some(numbers)
}

/// Whether each number is one more than the one before it.
pub(crate) fn are_consecutive(numbers: &[usize]) -> bool {
    (numbers.windows(2)).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
}

/// Refuses the original that an earlier repair kept, which a pattern such as `data.*` also matches.
pub(crate) fn refuse_kept_originals(paths: &[PathBuf]) -> Result<(), Error> {
    for path in paths {
        let name = path.to_string_lossy();
        let original = name.rsplit_once(".damaged").map(|(original, _)| original);
        if original.is_some_and(|original| paths.iter().any(|other| other.as_os_str() == original))
        {
            return invalid(format!(
                "{name} is a damaged original that an earlier repair kept; leave it out"
            ));
        }
    }
    Ok(())
}

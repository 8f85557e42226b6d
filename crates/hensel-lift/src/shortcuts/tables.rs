//! The entries of a short binary code from its tables.
//!
//! Over a field each class is an entry. The tables fill in its wrong symbols as erasures, which
//! gives the same codeword as an interpolation through the others, and needs no plan for them.

use crate::residue_list::{list_decoded, residue_list};
use crate::task::{Class, Layer, Task};
use hensel_code::{Entry, Error};

/// The list of a whole word, if the code has tables.
pub(crate) fn entries(
    task: &Task<'_>,
    word: &Layer<'_>,
    is_past_tables: bool,
) -> Option<Result<Vec<Entry>, Error>> {
    let tables = task.code.shortcut()?;
    let entry = |class: Class| {
        let errors = word.alive.difference(&class.blocks);
        match class.residue {
            Some(polynomial) => task.code.entry(polynomial, errors),
            None => Entry::new(tables.message_on(word.values, &class.blocks), errors),
        }
    };
    let classes = match is_past_tables {
        true => list_decoded(task, word, word.values, None),
        false => residue_list(task, word),
    };
    Some(classes.map(|classes| classes.into_iter().map(entry).collect()))
}

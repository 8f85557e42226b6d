//! Remarks on an input that is read all the same.

/// The remarks that are still to be taken. None is made twice.
#[derive(Default)]
pub(crate) struct Notes {
    made: Vec<String>,
    taken: usize,
}

impl Notes {
    /// The remarks must not grow with the input.
    const MOST: usize = 16;

    pub fn push(&mut self, note: String) {
        if self.made.len() < Self::MOST && !self.made.contains(&note) {
            self.made.push(note);
        }
    }

    /// Runs `read`, and keeps the remarks that it makes, even if it fails.
    pub fn taking<T>(&mut self, read: impl FnOnce(&mut Vec<String>) -> T) -> T {
        let mut notes = Vec::new();
        let outcome = read(&mut notes);
        notes.into_iter().for_each(|note| self.push(note));
        outcome
    }

    #[inline]
    pub fn take(&mut self) -> Vec<String> {
        let start = std::mem::replace(&mut self.taken, self.made.len());
        self.made[start..].to_vec()
    }
}

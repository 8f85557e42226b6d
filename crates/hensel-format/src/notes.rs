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

    #[inline]
    pub fn take(&mut self) -> Vec<String> {
        let start = std::mem::replace(&mut self.taken, self.made.len());
        self.made[start..].to_vec()
    }
}

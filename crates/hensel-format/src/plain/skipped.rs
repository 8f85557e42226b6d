//! Naming the rows that a table reader passed over.

/// The lines before the last element that held none.
#[derive(Default)]
pub(super) struct Skipped {
    first: Vec<u64>,
    count: u64,
}

impl Skipped {
    const NAMED: usize = 10;

    pub fn add(&mut self, lines: std::ops::Range<u64>) {
        self.count += lines.end - lines.start;
        self.first
            .extend(lines.take(Self::NAMED - self.first.len()));
    }

    pub fn describe(&self) -> Option<String> {
        let named = self
            .first
            .iter()
            .map(u64::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        match self.count {
            0 => None,
            1 => Some(format!("the row on line {named} was skipped")),
            count if count <= Self::NAMED as u64 => {
                Some(format!("the rows on lines {named} were skipped"))
            }
            count => Some(format!(
                "the rows on lines {named} and {} more were skipped",
                count - Self::NAMED as u64
            )),
        }
    }
}

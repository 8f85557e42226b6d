//! The choices that the lifting makes by estimated time, for tests to force.

/// One combination of the choices. Every combination gives the same lists.
#[derive(Clone, Copy, Debug)]
pub struct Ways {
    /// Locates errors with the tables of a short binary code.
    pub tables: bool,
    /// Interpolates from Newton's table, and not by a plan for the positions.
    pub newton: bool,
    /// Also compares the other positions with that table, and not by an evaluation.
    pub newton_compares: bool,
    /// Decodes the words of a batch side by side. This needs `newton`.
    pub side_by_side: bool,
    /// Tries the errors of the last word first.
    pub repeats: bool,
}

impl Ways {
    /// Every combination that differs in effect.
    pub fn all() -> impl Iterator<Item = Self> {
        let ways = (0..1 << 5).map(|bits: u32| Self {
            tables: bits & 1 != 0,
            newton: bits & 2 != 0,
            newton_compares: bits & 4 != 0,
            side_by_side: bits & 8 != 0,
            repeats: bits & 16 != 0,
        });
        ways.filter(|ways| ways.newton || !(ways.newton_compares || ways.side_by_side))
    }
}

//! What is asked of a basis, and its rows.

use hensel_arith::{Buf, Span};

/// One column of F, and the order to which the combination must vanish.
#[derive(Clone)]
pub struct Column<'a> {
    /// One series for each row. Missing terms are zero.
    pub series: Vec<Span<'a>>,
    /// The order.
    pub order: usize,
}

/// A row of a basis.
pub struct Row {
    /// Its polynomials, without trailing zeros.
    pub entries: Vec<Buf>,
    /// Its shifted degree.
    pub degree: usize,
}

/// Which rows of the basis are needed.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The largest degree. Rows beyond it are dropped early, since they never change a lower one.
    pub degree: usize,
    /// The number of rows to return, those of least degree first.
    pub rows: usize,
    /// Is told the number of constraints in each finished batch.
    pub progress: &'a dyn Fn(usize),
}

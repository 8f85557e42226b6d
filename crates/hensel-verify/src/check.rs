//! One inequality, with both of its sides.

use crate::Fraction;
use num_rational::BigRational;
use std::fmt;

/// An equation or inequality that was evaluated exactly. It displays as `name: left ≤ right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    name: &'static str,
    statement: String,
    left: Fraction,
    relation: Relation,
    right: Fraction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    AtMost,
    Below,
    Above,
}

impl Check {
    pub(crate) fn new(
        name: &'static str,
        (left, relation, right): (BigRational, Relation, BigRational),
        statement: impl Into<String>,
    ) -> Self {
        Self {
            name,
            statement: statement.into(),
            left: Fraction(left),
            relation,
            right: Fraction(right),
        }
    }

    /// A fixed identifier. [`verify`](crate::verify) lists them.
    pub fn name(&self) -> &str {
        self.name
    }

    /// A readable description of the two sides. The wording may change.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// Whether the two sides are in the relation.
    pub fn holds(&self) -> bool {
        match self.relation {
            Relation::Equal => self.left == self.right,
            Relation::AtMost => self.left <= self.right,
            Relation::Below => self.left < self.right,
            Relation::Above => self.left > self.right,
        }
    }

    /// The left side, which was measured on the list.
    pub fn left(&self) -> &Fraction {
        &self.left
    }

    /// `=`, `≤`, `<` or `>`.
    pub fn relation(&self) -> &str {
        match self.relation {
            Relation::Equal => "=",
            Relation::AtMost => "≤",
            Relation::Below => "<",
            Relation::Above => ">",
        }
    }

    /// The right side: the bound or the expected value.
    pub fn right(&self) -> &Fraction {
        &self.right
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            name, left, right, ..
        } = self;
        write!(f, "{name}: {left} {} {right}", self.relation())
    }
}

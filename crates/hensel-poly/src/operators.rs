//! `+`, `-`, `*`, `/` and `%` on polynomials. They panic where their methods return an error.

use crate::polynomial::Polynomial;
use hensel_arith::{checked_operator, negation};
use hensel_ring::Element;

checked_operator!(
    Add::add,
    AddAssign::add_assign,
    Polynomial,
    Polynomial,
    Polynomial::add
);
checked_operator!(
    Sub::sub,
    SubAssign::sub_assign,
    Polynomial,
    Polynomial,
    Polynomial::sub
);
checked_operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Polynomial,
    Polynomial,
    Polynomial::mul
);
checked_operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Polynomial,
    Element,
    Polynomial::scale
);
checked_operator!(
    Mul::mul,
    Element,
    Polynomial,
    Polynomial,
    |factor, polynomial| { Polynomial::scale(polynomial, factor) }
);
checked_operator!(
    Div::div,
    DivAssign::div_assign,
    Polynomial,
    Polynomial,
    |a, b| { Polynomial::div_rem(a, b).map(|(quotient, _)| quotient) }
);
checked_operator!(
    Rem::rem,
    RemAssign::rem_assign,
    Polynomial,
    Polynomial,
    |a, b| { Polynomial::div_rem(a, b).map(|(_, remainder)| remainder) }
);
negation!(Polynomial);

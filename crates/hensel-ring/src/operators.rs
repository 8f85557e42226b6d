//! `+`, `-` and `*` on elements and vectors. They panic where their methods return an error.

use crate::element::Element;
use crate::vector::Vector;
use hensel_arith::{checked_operator, negation};

checked_operator!(
    Add::add,
    AddAssign::add_assign,
    Element,
    Element,
    Element::add
);
checked_operator!(
    Sub::sub,
    SubAssign::sub_assign,
    Element,
    Element,
    Element::sub
);
checked_operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Element,
    Element,
    Element::mul
);
negation!(Element);

checked_operator!(Add::add, AddAssign::add_assign, Vector, Vector, Vector::add);
checked_operator!(Sub::sub, SubAssign::sub_assign, Vector, Vector, Vector::sub);
checked_operator!(Mul::mul, MulAssign::mul_assign, Vector, Vector, Vector::mul);
checked_operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Vector,
    Element,
    Vector::scale
);
checked_operator!(Mul::mul, Element, Vector, Vector, |factor, vector| {
    Vector::scale(vector, factor)
});
negation!(Vector);

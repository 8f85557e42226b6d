//! `+`, `-` and `*` on matrices. They panic where their methods return an error.

use crate::matrix::Matrix;
use hensel_arith::{checked_operator, negation};
use hensel_ring::{Element, Vector};

checked_operator!(Add::add, AddAssign::add_assign, Matrix, Matrix, Matrix::add);
checked_operator!(Sub::sub, SubAssign::sub_assign, Matrix, Matrix, Matrix::sub);
checked_operator!(Mul::mul, MulAssign::mul_assign, Matrix, Matrix, Matrix::mul);
checked_operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Matrix,
    Element,
    Matrix::scale
);
checked_operator!(Mul::mul, Element, Matrix, Matrix, |factor, matrix| {
    Matrix::scale(matrix, factor)
});
checked_operator!(Mul::mul, Matrix, Vector, Vector, Matrix::mul_vector);
negation!(Matrix);

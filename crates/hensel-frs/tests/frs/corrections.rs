//! Counterexamples to Algorithms 4 and 5 as Yuan and Zhu print them.

use crate::equations::{apply, vanishes};
use crate::words::code;
use hensel_frs::direct::{Equation, Polynomial};
use hensel_frs::{Code, Error, Limits, Vector};
use std::collections::BTreeSet;

/// Q over Z/25, from its integer coefficients.
fn equation(code: &Code, q: &[&[i64]]) -> Equation {
    let polynomial = |terms: &&[i64]| {
        let reduced = Vec::from_iter(terms.iter().map(|term| term.rem_euclid(25) as u64));
        Polynomial::new(Vector::from_u64s(code.ring(), &reduced).unwrap())
    };
    Equation::new(code, q.iter().map(polynomial).collect(), Limits::default()).unwrap()
}

fn solutions(q: &Equation) -> Vec<Vec<u128>> {
    let sorted: BTreeSet<_> = q.solutions().unwrap().map(|f| f.coefficients()).collect();
    sorted.into_iter().collect()
}

#[test]
fn a_q_that_p_divides_says_nothing_about_the_word() {
    let code = code("Z/25", 2, 2, 1);
    let word = code
        .encode(&Vector::from_u64s(code.ring(), &[1]).unwrap())
        .unwrap();
    let q = Equation::interpolate(&code, &word, 0, Limits::default()).unwrap();
    assert!(
        q.coefficients()[1..]
            .iter()
            .any(|a| a.coefficients().valuation() == 0)
    );

    let five = code.ring().element(&[5]).unwrap();
    let scale = |a: &Polynomial| Polynomial::new(a.coefficients().scale(&five).unwrap());
    let multiple = Vec::from_iter(q.coefficients().iter().map(scale));
    assert!(vanishes(&code, &multiple, &word) && multiple[1].degree().is_some());
    assert_eq!(word.symbols().valuation(), 0);
    assert!(matches!(
        Equation::new(&code, multiple, Limits::default()),
        Err(Error::InvalidInput(_))
    ));
}

#[test]
fn a_unit_in_a_0_alone_leaves_no_solution() {
    let q = equation(&code("Z/25", 2, 2, 2), &[&[1], &[5], &[0, 10]]);
    assert!(q.module().unwrap().is_none());
    assert!(solutions(&q).is_empty());
}

#[test]
fn the_solutions_lie_in_a_free_module_but_need_not_form_one() {
    // (1 + 5X)·f − f = 5X·f.
    let q = equation(&code("Z/25", 2, 2, 1), &[&[], &[1, 5], &[-1]]);
    assert_eq!(solutions(&q), [[0], [5], [10], [15], [20]]);
    assert_eq!(q.module().unwrap().unwrap().rank(), 1);
}

#[test]
fn the_system_is_triangular_only_modulo_p() {
    // (5 + X)·f = 5 + 6X + X². Its coefficient of X is f_0 + 5·f_1 = 6, and without the entry above
    // the diagonal that would give f_0 = 6.
    let code = code("Z/25", 2, 2, 2);
    let q = equation(&code, &[&[-5, -6, -1], &[5, 1]]);
    let module = q.module().unwrap().unwrap();
    assert_eq!(
        (module.rank(), module.offset().coefficients()),
        (0, vec![1, 1])
    );
    assert_eq!(solutions(&q), [[1, 1]]);
    let triangular = Vector::from_u64s(code.ring(), &[6, 1]).unwrap();
    assert!(
        apply(&code, q.coefficients(), &triangular)
            .degree()
            .is_some()
    );
}

#[test]
fn a_coefficient_that_its_own_power_leaves_free_is_fixed_by_a_later_one() {
    // Q = −7X + (1 + X)·Y_1 − Y_2 is zero at X = 0 and Y_1 = Y_2, whatever f_0 is.
    let q = equation(&code("Z/25", 2, 2, 1), &[&[0, -7], &[1, 1], &[-1]]);
    assert_eq!(solutions(&q), [[7]]);
}

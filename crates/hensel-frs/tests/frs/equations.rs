//! Q, its solutions and its module.

use crate::words::{below, code, for_seeds};
use hensel_frs::direct::{Equation, Polynomial};
use hensel_frs::{Code, Element, Limits, RandomStream, Vector, Word};
use hensel_testing::{brute_force, plant};
use std::cell::RefCell;
use std::collections::HashSet;

/// A_0 + Σ A_(i+1)(X)·f(γ^i·X).
pub fn apply(code: &Code, q: &[Polynomial], message: &Vector) -> Polynomial {
    let gamma = code.gamma().unwrap();
    q[1..]
        .iter()
        .zip(0..)
        .fold(q[0].clone(), |sum, (factor, i)| {
            let twisted = message
                .iter()
                .zip(0..)
                .map(|(f, j)| f.mul(&gamma.pow(i * j)).unwrap());
            let twisted = Vector::from_elements(code.ring(), &Vec::from_iter(twisted)).unwrap();
            sum.add(&factor.mul(&Polynomial::new(twisted)).unwrap())
                .unwrap()
        })
}

/// Whether Q is zero on every window of a word without erasures or multipliers.
pub fn vanishes(code: &Code, q: &[Polynomial], word: &Word) -> bool {
    let starts =
        (0..code.length()).filter(|start| start % code.fold() + q.len() - 1 <= code.fold());
    starts.into_iter().all(|start| {
        let values = q
            .iter()
            .map(|a| a.evaluate(&code.points().get(start).unwrap()).unwrap());
        let symbols = [code.ring().one()]
            .into_iter()
            .chain(word.symbols().iter().skip(start));
        let add = |sum: Element, (a, y): (Element, Element)| sum.add(&a.mul(&y).unwrap()).unwrap();
        values.zip(symbols).fold(code.ring().zero(), add).is_zero()
    })
}

#[test]
fn q_vanishes_on_every_window_and_has_every_close_message_as_a_solution() {
    for code in [
        code("GR(2^4,6)", 9, 7, 6),
        code("Z/67^3", 8, 8, 11),
        code("GF(64)", 7, 9, 1),
    ] {
        for_seeds(12, |stream| {
            let reach =
                hensel_frs::Reach::new(code.blocks(), code.fold(), code.dimension()).unwrap();
            let radius = reach.radius_at_window(1 + below(5, stream)).unwrap();
            let word = plant(&code, code.blocks() - radius, 0, stream).word;
            let q = Equation::interpolate(&code, &word, radius, Limits::default()).unwrap();
            assert!(vanishes(&code, q.coefficients(), &word));
            assert!(reach.radius_at_window(q.window() - 1) < Some(radius));
            let module = q.module().unwrap().unwrap();
            assert!(module.rank() < q.window());
            for entry in brute_force(&code, &word, radius).entries() {
                assert_eq!(
                    apply(&code, q.coefficients(), entry.message()).degree(),
                    None
                );
                assert!(module.contains(entry.message()).unwrap());
            }
        });
    }
}

/// A Q with zero divisors, whose constant terms often annihilate some X^j, and which often has a
/// solution.
fn draw(code: &Code, stream: &mut RandomStream) -> Vec<Polynomial> {
    let ring = code.ring();
    let prime = ring
        .element(&[u128::from(ring.prime()) % (ring.max_coefficient() + 1)])
        .unwrap();
    let noise = |terms, power, stream: &mut RandomStream| {
        Polynomial::new(
            Vector::random(ring, terms, stream)
                .scale(&prime.pow(power))
                .unwrap(),
        )
    };
    let roots = Vec::from_iter(
        code.points()
            .iter()
            .take(3)
            .filter(|_| below(3, stream) > 0),
    );
    let b = Polynomial::from_roots(&Vector::from_elements(ring, &roots).unwrap());
    let common = noise(1 + below(3, stream), 0, stream);
    let power = below(4, stream) as u128;
    let mut q = vec![noise(0, 0, stream)];
    for weight in b.coefficients().iter() {
        let factor = Polynomial::new(common.coefficients().scale(&weight).unwrap());
        q.push(factor.add(&noise(3, power, stream)).unwrap());
    }
    let solution = Vector::random(ring, code.dimension(), stream);
    q[0] = noise(below(3, stream).saturating_sub(1) * 5, 1, stream)
        .sub(&apply(code, &q, &solution))
        .unwrap();
    q
}

#[test]
fn the_solutions_equal_enumeration_and_lie_in_the_module() {
    let counts = RefCell::new(HashSet::new());
    for code in [
        code("GF(5)", 2, 2, 4),
        code("Z/25", 2, 2, 2),
        code("GR(4,2)", 1, 3, 2),
        code("Z/27", 1, 2, 2),
    ] {
        let ring = code.ring();
        let base = ring.max_coefficient() + 1;
        let places = (code.dimension() * ring.degree()) as u32;
        let message = |number: u128| {
            let digits = Vec::from_iter((0..places).map(|place| number / base.pow(place) % base));
            Vector::from_coefficients(ring, &digits).unwrap()
        };
        let messages = Vec::from_iter((0..base.pow(places)).map(message));
        for_seeds(30, |stream| {
            let Ok(q) = Equation::new(&code, draw(&code, stream), Limits::default()) else {
                return;
            };
            let solves =
                |message: &&Vector| apply(&code, q.coefficients(), message).degree().is_none();
            let expected: HashSet<&Vector> = messages.iter().filter(solves).collect();
            let found = Vec::from_iter(q.solutions().unwrap());
            assert_eq!(
                (found.len(), HashSet::from_iter(&found)),
                (expected.len(), expected)
            );
            let module = q.module().unwrap();
            assert!(module.iter().all(|module| module.rank() < q.window()));
            assert!(
                found
                    .iter()
                    .all(|f| module.as_ref().unwrap().contains(f).unwrap())
            );
            counts.borrow_mut().insert(found.len());
        });
    }
    assert!(counts.borrow().len() >= 8, "only {counts:?} solutions");
}

#[test]
fn a_vast_set_of_solutions_comes_lazily() {
    // f(X) = f(γX) holds for all 2^512 constants.
    let code = code("GR(2^64,8)", 4, 4, 9);
    let constant = |c: u64| {
        Polynomial::new(Vector::from_u64s(code.ring(), &[c, 0, 0, 0, 0, 0, 0, 0]).unwrap())
    };
    let q = Equation::new(
        &code,
        [0, 1, u64::MAX].map(constant).into(),
        Limits::default(),
    )
    .unwrap();
    let some: HashSet<Vector> = q.solutions().unwrap().take(50).collect();
    assert_eq!(some.len(), 50);
    assert!(
        some.into_iter()
            .all(|f| Polynomial::new(f).degree() < Some(1))
    );
}

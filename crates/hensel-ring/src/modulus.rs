//! The default modulus, and the test that a modulus is irreducible.

use crate::RingSize;
use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::generated::conway::CONWAY;
use hensel_kernel::Isa;

/// x for degree 1, the Conway polynomial where the table has one, and otherwise the first
/// irreducible polynomial by largest coefficient and then as a base-p integer.
pub(crate) fn default_modulus(isa: Isa, size: RingSize) -> Vec<u128> {
    let (prime, degree) = (size.prime(), size.degree());
    if degree == 1 {
        return vec![0, 1];
    }
    let key = |&(p, coefficients): &(u32, &[u32])| (u64::from(p), coefficients.len() - 1);
    if let Ok(index) = CONWAY.binary_search_by_key(&(prime, degree), key) {
        return CONWAY[index].1.iter().map(|&c| c.into()).collect();
    }
    let mut candidate = vec![0; degree + 1];
    candidate[degree] = 1;
    let mut largest = 1;
    while candidate[0] == 0
        || !candidate.contains(&largest)
        || !is_irreducible(isa, size, &candidate)
    {
        // Count in base `largest` + 1, and start again with a larger digit after the last.
        let carry = candidate[..degree].iter().position(|&c| c < largest);
        candidate[..carry.unwrap_or(degree)].fill(0);
        match carry {
            Some(place) => candidate[place] += 1,
            None => largest += 1,
        }
    }
    candidate
}

/// Ben-Or's test: h is irreducible if it is coprime to x^(p^i) − x for all i ≤ ℓ/2.
pub(crate) fn is_irreducible(isa: Isa, size: RingSize, monic: &[u128]) -> bool {
    let (prime, degree) = (u128::from(size.prime()), size.degree());
    if degree == 1 {
        return true;
    }
    let reduced = monic.iter().map(|c| c % prime).collect();
    let quotient = Arithmetic::new(isa, size.with_precision(1), reduced, false);
    let x = quotient.from_coefficients(&[0, 1]);
    let first = quotient.pow(&x, prime);
    // The p-th power is linear. Its matrix costs ℓ products, and one power about log p.
    let (mut power, mut matrix) = (first.clone(), None);
    let mut product = quotient.one();
    for step in 1..=degree / 2 {
        product = quotient.mul(&product, &quotient.sub(&power, &x));
        // Most polynomials have a small factor, so look early and then ever more rarely.
        let look = step < 8 || step % 8 == 0 || step == degree / 2;
        if look && quotient.inverse(&product).is_none() {
            return false;
        }
        if prime > 2 && matrix.is_none() && step * prime.ilog2() as usize > degree {
            matrix = Some(quotient.powers(&first, degree));
        }
        power = match &matrix {
            Some(matrix) => apply(&quotient, matrix, &power),
            None => quotient.pow(&power, prime),
        };
    }
    true
}

/// Σ c_i·(row i), for the coefficients c_i of `element`.
fn apply(quotient: &Arithmetic, rows: &Buf, element: &Buf) -> Buf {
    let (integers, mut image) = (quotient.integers(), quotient.zero());
    let word = integers.width();
    let (weights, rows) = (element.span().regroup(word), rows.span().regroup(word));
    integers.add_combination(image.span_mut().regroup(word), weights, rows);
    image
}

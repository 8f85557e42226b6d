//! A free module of messages: its folded Wronskian, and its rank on each block.
//!
//! Polynomials are independent over the ring exactly if they are mod p, so all of this happens in the
//! residue field. Messages count as independent if their polynomials are.

use crate::bounds::shifts;
use crate::check::{Check, Relation};
use crate::fraction::exact;
use hensel_arith::{Arithmetic, Buf};
use hensel_code::{Code, Error, Reach, Vector};
use hensel_dense::Elimination;
use hensel_dense::{add_product, div_rem};
use hensel_poly::Polynomial;
use hensel_ring::internal::{Wraps, arithmetic};

/// The folded Wronskian det(f_j(γ^i·X)) of the polynomials of s messages, mod p. It is zero exactly
/// if they are dependent over the ring. The points of the code must be powers of γ; with a first
/// root, γ stands here for the inverse of the code's.
///
/// Costs O(s³) products of polynomials of degree up to sk.
pub fn wronskian(code: &Code, messages: &[Vector]) -> Result<Polynomial, Error> {
    let ring = code.ring().residue_field();
    let first = residues(code, messages)?;
    let gamma = code.residue_code().domain().ratio().ok_or_else(|| {
        Error::InvalidInput("a folded Wronskian needs a code whose points are powers of γ".into())
    })?;
    let field = arithmetic(&ring);
    if messages.len() > code.dimension() {
        return Ok(Polynomial::wrap(&ring, field.zeros(0)));
    }
    let powers = field.powers(gamma, code.dimension());
    let next = |row: &Vec<Buf>| Some(row.iter().map(|f| field.mul(&powers, f)).collect());
    let rows = std::iter::successors(Some(first), next).take(messages.len());
    Ok(Polynomial::wrap(&ring, determinant(field, rows.collect())))
}

/// For each block, the McCoy rank r_i of the m × s matrix of the messages' symbols there.
pub fn block_ranks(code: &Code, messages: &[Vector]) -> Result<Vec<usize>, Error> {
    let domain = code.residue_code().domain();
    let fold = code.fold();
    let encode = |message: &Buf| domain.evaluate(message.span(), code.length());
    let codewords: Vec<Buf> = residues(code, messages)?.iter().map(encode).collect();
    let rank = |start: usize| {
        let block = domain
            .ops()
            .concat(codewords.iter().map(|all| all.slice(start..start + fold)));
        Elimination::new(domain.ops(), block, messages.len(), fold).mccoy_rank()
    };
    Ok((0..code.length()).step_by(fold).map(rank).collect())
}

/// Checks that Σ (s − r_i) ≤ sk/(m − s + 1), for the [`block_ranks`] of a basis of a free module of rank s.
/// It is `None` unless the messages are independent and 1 ≤ s ≤ m.
pub fn rank_inequality(code: &Code, basis: &[Vector]) -> Result<Option<Check>, Error> {
    let field = code.ops().field();
    let rank = basis.len();
    let rows = field.concat(residues(code, basis)?.iter().map(Buf::span));
    let applies = (1..=code.fold()).contains(&rank)
        && Elimination::new(field, rows, rank, code.dimension()).mccoy_rank() == rank;
    applies.then(|| lost_rank(code, basis)).transpose()
}

/// The check of [`rank_inequality`], whether or not its hypotheses hold.
fn lost_rank(code: &Code, basis: &[Vector]) -> Result<Check, Error> {
    let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
    let rank = basis.len();
    let lost: usize = block_ranks(code, basis)?.iter().map(|own| rank - own).sum();
    let bound = exact(rank) * exact(code.dimension()) / shifts(&reach, rank);
    Ok(Check::new(
        "block-ranks",
        (exact(lost), Relation::AtMost, bound),
        format!(
            "the rank that a free module loses on all blocks, and sk/(m − s + 1) for s = {rank}"
        ),
    ))
}

/// The k coefficients of the polynomial of a message.
pub(crate) fn polynomial(code: &Code, message: &Vector) -> Result<Buf, Error> {
    code.ring().require(message.ring())?;
    match (message.len(), code.dimension()) {
        (given, k) if given <= k => Ok(code.polynomial(message)?.into_buf()),
        (given, k) => Err(Error::InvalidInput(format!(
            "a message of the list has {given} elements, but k is {k}"
        ))),
    }
}

/// The polynomials of the messages mod p.
fn residues(code: &Code, messages: &[Vector]) -> Result<Vec<Buf>, Error> {
    let residue = |message| Ok(code.ops().residue(&polynomial(code, message)?));
    messages.iter().map(residue).collect()
}

/// The determinant, by Bareiss's elimination over F\[X\]. Every entry is a minor, so each division is exact.
fn determinant(field: &Arithmetic, mut rows: Vec<Vec<Buf>>) -> Buf {
    let mut previous = field.one();
    let mut negated = false;
    while !rows.is_empty() {
        let Some(index) = rows.iter().position(|row| !row[0].is_zero()) else {
            return field.zeros(0);
        };
        let pivot = rows.remove(index);
        negated ^= index % 2 == 1;
        for row in &mut rows {
            let lead = field.neg(&row.remove(0));
            for (entry, above) in row.iter_mut().zip(&pivot[1..]) {
                let mut minor =
                    field.zeros((pivot[0].len() + entry.len()).max(lead.len() + above.len()));
                add_product(field, minor.span_mut(), pivot[0].span(), entry.span(), 0);
                add_product(field, minor.span_mut(), lead.span(), above.span(), 0);
                *entry = div_rem(field, &minor.trim(), &previous).0;
            }
        }
        previous = pivot[0].clone().trim();
    }
    if negated {
        field.neg(&previous)
    } else {
        previous
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inequality_fails_for_generators_that_are_dependent_modulo_p() {
        let code = Code::builder(&"Z/13^2".parse().unwrap(), 12, 2)
            .fold(3)
            .build()
            .unwrap();
        let generators = [[1, 0], [1, 13]].map(|f| Vector::from_u64s(code.ring(), &f).unwrap());
        let check = lost_rank(&code, &generators).unwrap();
        assert_eq!(
            (check.to_string(), check.holds()),
            ("block-ranks: 4 ≤ 2".into(), false)
        );
        assert_eq!(rank_inequality(&code, &generators), Ok(None));
    }
}

//! ISA-L's `gf_gen_rs_matrix`, in which parity shard i is Σ_j 2^(ij)·(data shard j).
//!
//! It is a generalized Reed–Solomon code exactly if k ≤ 2 or n − k ≤ 2: the entries' inverses must
//! form a matrix of rank at most 2. For other sizes it need not even survive n − k erasures.

use crate::Error;
use crate::options::invalid;
use hensel_arith::{Arithmetic, Buf};

/// The points and the multipliers of the code, over GF(2^8).
pub(super) fn points_and_multipliers(
    ops: &Arithmetic,
    n: usize,
    k: usize,
) -> Result<(Buf, Buf), Error> {
    let parity = n - k;
    if k == 1 || parity <= 1 {
        // Either all the shards are equal, or they add up to zero.
        let (points, ones) = (ops.from_digits(0..n as u128), ops.repeat(&ops.one(), n));
        let multipliers = if k == 1 {
            ones
        } else {
            dual(ops, &points, ones)
        };
        return Ok((points, multipliers));
    }
    if k > 2 && parity > 2 {
        return invalid(format!(
            "the preset isa-l-vandermonde is a Reed-Solomon code only if k or n - k is at most 2, \
             but they are {k} and {parity}; shards from ISA-L's Cauchy matrix take the preset isa-l"
        ));
    }
    // The generator matrix for k = 2, and otherwise the parity-check matrix, has two rows. Its columns
    // are (1, X) for X = 0, ∞ and the powers of 2. The map t = 1/(X − z), for a z that is none of
    // them, moves ∞ to 0, and a + b·X is X − z times a polynomial of degree 1 in t.
    let two = ops.from_digits(2..3);
    let z = ops.inverse(&two).expect("2 is not zero");
    let gaps = ops.sub(&ops.powers(&two, n - 2), &ops.repeat(&z, n - 2));
    let units = ops.concat([ops.neg(&z).span(), ops.one().span()]);
    let (factors, infinity) = match k {
        2 => (ops.concat([units.span(), gaps.span()]), 1),
        _ => (ops.concat([gaps.span(), units.span()]), n - 1),
    };
    let mut points = ops
        .inverse(&factors)
        .expect("z is none of the first 254 powers");
    points.set(infinity, &ops.zero());
    let multipliers = if k == 2 {
        factors
    } else {
        dual(ops, &points, factors)
    };
    Ok((points, multipliers))
}

/// The multipliers of the dual code: each 1/(v_i·∏(x_i − x_j)), over all j but i.
fn dual(ops: &Arithmetic, points: &Buf, multipliers: Buf) -> Buf {
    ops.mul(
        &inverse_gap_products(ops, points, points.len()),
        &ops.inverse(&multipliers).expect("they are units"),
    )
}

/// Each 1/∏(x_i − x_j), over j < `count` apart from i.
pub(super) fn inverse_gap_products(ops: &Arithmetic, points: &Buf, count: usize) -> Buf {
    let mut products = ops.repeat(&ops.one(), points.len());
    for index in 0..count {
        let mut factors = ops.sub(points, &ops.repeat(points.at(index), points.len()));
        factors.set(index, &ops.one());
        products = ops.mul(&products, &factors);
    }
    ops.inverse(&products).expect("the points are distinct")
}

//! Interpolation and syndromes on some of the points of a domain.

use super::points::{Domain, reach};
use super::subproduct_tree::polynomial_part;
use crate::derivative::derivative;
use hensel_arith::{Buf, Span};

/// Some of the points of a domain, ready for interpolation.
pub struct Subset {
    /// Indices of the points, ascending.
    pub positions: Vec<usize>,
    /// M = ∏ (X − x_i).
    pub vanishing: Buf,
    /// Each 1/M′(x_i).
    pub weights: Buf,
    /// Listed points cost by their number, so a proper subset of them is a domain of its own.
    own: Option<Box<Domain>>,
}

impl Domain {
    /// The points at ascending positions, unless two of them are equal mod p.
    pub fn subset(&self, positions: Vec<usize>) -> Option<Subset> {
        let ops = self.ops();
        let len = positions.len();
        let own = (self.is_listed() && len < self.len()).then(|| Box::new(self.part(&positions)));
        let vanishing = match own.as_deref().unwrap_or(self).tree_for(len) {
            Some(tree) => tree.vanishing().clone(),
            None => self.vanishing(&positions),
        };
        let slope = derivative(ops, &vanishing);
        let slopes = match &own {
            Some(own) => own.evaluate(slope.span(), len),
            None => self.evaluate_on(slope.span(), &positions),
        };
        Some(Subset {
            positions,
            vanishing,
            weights: ops.inverse(&slopes)?,
            own,
        })
    }

    /// The first `count` coefficients of (Σ values\[i\]·weights\[i\]/(X − x_i)) in powers of 1/X.
    /// They vanish up to n − k exactly if the values lie on a polynomial of degree below k.
    pub fn syndromes(&self, subset: &Subset, values: Span<'_>, count: usize) -> Buf {
        let ops = self.ops();
        let positions = &subset.positions;
        let weighted = ops.mul(&subset.weights, values);
        if let Some(own) = subset.own.as_ref().filter(|own| count <= own.len()) {
            return own.power_sums(weighted.span(), count);
        }
        if reach(positions) == positions.len() {
            return self.power_sums(weighted.span(), count);
        }
        let mut spread = ops.zeros(reach(positions));
        spread
            .span_mut()
            .scatter(positions.iter().copied(), weighted.span());
        self.power_sums(spread.span(), count)
    }

    /// The polynomial with one value at each point of the subset, and as many coefficients.
    pub fn interpolate(&self, subset: &Subset, values: Span<'_>) -> Buf {
        let ops = self.ops();
        let own = subset.own.as_deref().unwrap_or(self);
        if let Some(tree) = own.tree_for(values.len()) {
            let weighted = ops.mul(&subset.weights, values);
            return tree.numerator(ops, weighted.span(), own.points());
        }
        let series = self.syndromes(subset, values, values.len());
        polynomial_part(ops, subset.vanishing.span(), series.span())
    }
}

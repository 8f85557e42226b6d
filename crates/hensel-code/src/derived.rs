//! The dual and the punctured codes of a code.

use crate::Error;
use crate::code::Code;
use crate::limits::Limits;
use crate::options::{Options, Points, invalid};
use crate::positions::Positions;
use hensel_arith::Span;
use hensel_ring::internal::Wraps;
use hensel_ring::{Element, Vector};

impl Code {
    /// The code of dimension n − k whose words are orthogonal to all of this one's. Its generator
    /// matrix is this code's [`parity_check_matrix`](Self::parity_check_matrix).
    ///
    /// It has the same points and fold. It is not systematic and has no basis: as for the matrices,
    /// orthogonality is that of the elements that symbols stand for.
    pub fn dual(&self) -> Result<Self, Error> {
        if self.parity() == 0 {
            return invalid("the code has k = n, so its dual holds only the zero word".into());
        }
        let options = Options {
            dimension: self.parity(),
            multipliers: Some(Vector::wrap(self.ring(), self.check_weights())),
            ..self.on_first_points(self.length())
        };
        options.into_code(&Limits::NONE)
    }

    /// The code whose words are those of this one without the symbols at these positions.
    ///
    /// A message keeps its meaning, unless the code is systematic and loses a message position. The
    /// message is then the k symbols that stand in those places afterwards. A folded code can lose
    /// only whole blocks at its end, because its points must stay consecutive powers of γ.
    pub fn punctured(&self, positions: &[usize]) -> Result<Self, Error> {
        let (n, k) = (self.length(), self.dimension());
        let removed = Positions::from(positions.to_vec());
        if let Some(last) = removed.last().filter(|&&last| last >= n) {
            return invalid(format!("position {last} is punctured, but n is {n}"));
        }
        let mut kept = removed.complement(n).into_vec();
        let length = kept.len();
        if length < k {
            return invalid(format!(
                "puncturing leaves {length} symbols, but the code needs k = {k}"
            ));
        }
        let is_prefix = kept[length - 1] == length - 1;
        if self.fold() > 1 && !(is_prefix && length.is_multiple_of(self.fold())) {
            return invalid(
                "a folded code can be punctured only by whole blocks at its end; erase other blocks instead"
                    .into(),
            );
        }
        // The options of a reversed code list its points and multipliers back to front.
        if self.is_reversed() {
            kept.reverse();
        }
        let keep = |all: Span<'_>| Vector::wrap(self.ring(), all.gather(kept.iter().copied()));
        let points = match is_prefix && !self.is_reversed() {
            true => self.on_first_points(length),
            false => Options {
                points: Points::Explicit(keep(self.domain().points())),
                ..Options::new(self.ring(), length, k)
            },
        };
        let options = Options {
            multipliers: self.multipliers().map(|all| keep(all.buf().span())),
            systematic: self.is_systematic(),
            reversed: self.is_reversed(),
            basis: self.basis().cloned(),
            ..points
        };
        options.into_code(&Limits::NONE)
    }

    /// The options of a plain code of this dimension and fold on the first `length` points.
    fn on_first_points(&self, length: usize) -> Options {
        let (ring, domain) = (self.ring(), self.domain());
        let points = match (self.point_kind(), domain.ratio()) {
            (Points::Subgroup, Some(_)) if length == self.length() => Points::Subgroup,
            (_, Some(_)) => Points::Powers,
            (Points::Parties, None) if !self.is_reversed() => Points::Parties,
            _ => Points::Explicit(Vector::wrap(ring, domain.points().slice(..length).to_buf())),
        };
        Options {
            fold: self.fold(),
            gamma: domain.ratio().map(|x| Element::wrap(ring, x.clone())),
            points,
            ..Options::new(ring, length, self.dimension())
        }
    }
}

//! Chooses how to multiply, by estimated time. Every crossover of a product follows from this model.

use super::{limbs, native, primes, tower, whole};
use hensel_arith::{Arithmetic, TransformCosts, overhead, threshold};
use hensel_kernel::{MIN_TRANSFORM, TowerFft};

/// The longest transform, which the fixed primes allow.
pub(super) const MAX_TRANSFORM: usize = 1 << 21;
/// The largest spectrum, in bytes. Factors that need more are cut, if they are long enough to cut.
const MAX_SPECTRUM_BYTES: usize = 5 << 26;

/// A sum of products, by the numbers that decide its cost.
pub(super) struct Shape {
    /// The longest entry of the short side and of the long side.
    pub(super) lengths: [usize; 2],
    pub(super) entries: [usize; 2],
    pub(super) outputs: usize,
    /// Products of entries, in all outputs together.
    pub(super) terms: usize,
    /// The window of coefficients that is wanted.
    pub(super) offset: usize,
    pub(super) len: usize,
    /// The size at which the short side is already transformed.
    pub(super) kept: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    Schoolbook,
    /// Even the short side is too long for a fast transform.
    Halve,
    OverlapAdd,
    /// Lets the unwanted ends of a cyclic product overlap.
    OverlapSave,
}

pub(super) struct Plan {
    pub(super) strategy: Strategy,
    /// The length of the transforms.
    pub(super) size: usize,
    pub(super) pieces: usize,
    /// Coefficients from one piece to the next.
    pub(super) step: usize,
    pub(super) nanos: f64,
}

/// The transforms that one polynomial takes, and their speed.
struct Model {
    moduli: f64,
    planes: f64,
    product_planes: f64,
    word_bytes: f64,
    times: TransformCosts,
}

impl Model {
    fn new(ops: &Arithmetic, size: usize, terms: usize) -> Self {
        let kernels = ops.costs().kernels;
        if let Some(planes) = tower::planes(ops, size) {
            return Self {
                moduli: 1.0,
                planes: planes as f64,
                product_planes: (2 * planes - 1) as f64,
                word_bytes: 2.0,
                times: kernels.tower,
            };
        }
        if let Some(limbs) = whole::limbs(ops).map(|limbs| limbs as f64) {
            return Self {
                moduli: 1.0,
                planes: 1.0,
                product_planes: 1.0,
                word_bytes: 8.0 * limbs,
                times: TransformCosts {
                    butterfly: kernels.whole_field.butterfly * limbs,
                    pointwise: kernels.whole_field.pointwise * limbs * limbs,
                    conversion: kernels.whole_field.conversion * limbs,
                },
            };
        }
        if native::serves(ops) {
            let degree = ops.size().degree() as f64;
            return Self {
                moduli: 1.0,
                planes: degree,
                product_planes: 2.0 * degree - 1.0,
                word_bytes: 8.0,
                times: kernels.goldilocks_ntt,
            };
        }
        match ops.coefficient_bytes() {
            None => Self {
                moduli: 1.0,
                planes: limbs::count(ops) as f64,
                product_planes: (2 * limbs::count(ops) - 1) as f64,
                word_bytes: 8.0,
                times: kernels.limb_fft,
            },
            Some(bytes) => {
                let ((primes, folds), degree) = (
                    primes::prime_count(ops, size, terms),
                    ops.size().degree() as f64,
                );
                Self {
                    moduli: primes as f64,
                    planes: degree,
                    product_planes: if folds { degree } else { 2.0 * degree - 1.0 },
                    word_bytes: 4.0,
                    times: TransformCosts {
                        conversion: overhead::NTT_WORD + bytes as f64 * kernels.ntt.conversion,
                        ..kernels.ntt
                    },
                }
            }
        }
    }

    fn transform_nanos(&self, size: usize) -> f64 {
        size as f64 * (f64::from(size.ilog2()) * self.times.butterfly + self.times.conversion)
            + overhead::TRANSFORM
    }

    fn spectrum_bytes(&self, size: usize) -> f64 {
        self.moduli * self.planes * self.word_bytes * size as f64
    }
}

fn max_size(ops: &Arithmetic) -> usize {
    let fitting =
        MAX_SPECTRUM_BYTES as f64 / Model::new(ops, MAX_TRANSFORM, MAX_TRANSFORM).spectrum_bytes(1);
    (1 << (fitting as usize).ilog2()).min(MAX_TRANSFORM)
}

/// Estimated nanoseconds for one plane of one modulus to pass a transform.
pub(crate) fn transform_cost(ops: &Arithmetic, size: usize) -> f64 {
    Model::new(ops, size, 1).transform_nanos(size)
}

/// The limbs and the spectra of two factors, and their product, which may have twice the planes.
pub(super) fn scratch_bytes(ops: &Arithmetic, len: usize) -> f64 {
    let size = (4 * len).next_power_of_two().min(max_size(ops));
    let model = Model::new(ops, size, len);
    // With many planes and moduli, only one modulus of the long factor is held at a time.
    let copies = match model.moduli > 1.0 && model.planes > 1.0 {
        true => 2.0 + model.product_planes / model.planes,
        false => 6.0,
    };
    copies * model.spectrum_bytes(size)
}

/// Products of coefficients below the anti-diagonal `end`.
fn triangle(lengths: [usize; 2], end: usize) -> f64 {
    let corner = |cut: usize| {
        end.checked_sub(cut)
            .map_or(0.0, |side| side as f64 * (side + 1) as f64 / 2.0)
    };
    corner(0) - corner(lengths[0]) - corner(lengths[1]) + corner(lengths[0] + lengths[1])
}

impl Plan {
    #[inline]
    pub(super) fn is_plainly_schoolbook(ops: &Arithmetic, short: usize, len: usize) -> bool {
        short <= 2
            || short as f64 * (len as f64 * ops.costs().scaled + Self::row_nanos(ops))
                < threshold::SCHOOLBOOK
    }

    /// The fixed cost of each term of the short factor in a schoolbook product.
    #[inline]
    fn row_nanos(ops: &Arithmetic) -> f64 {
        let extension = ops.coefficient_bytes().is_some() && ops.size().degree() > 1;
        if extension { ops.costs().call } else { 1.0 }
    }

    pub(super) fn best(ops: &Arithmetic, shape: &Shape) -> Self {
        let Shape {
            lengths: [short, long],
            offset,
            len,
            ..
        } = *shape;
        let schoolbook = |products: f64| {
            shape.terms as f64
                * (products * ops.costs().scaled
                    + short as f64 * Self::row_nanos(ops)
                    + overhead::SCHOOLBOOK_PRODUCT)
        };
        let nanos =
            schoolbook(triangle(shape.lengths, offset + len) - triangle(shape.lengths, offset));
        let mut best = Self {
            strategy: Strategy::Schoolbook,
            size: 0,
            pieces: 0,
            step: 0,
            nanos,
        };
        if nanos < threshold::SCHOOLBOOK {
            return best;
        }
        let limit = max_size(ops);
        // A small field's own transform is so much faster that it may be worth several products.
        let outgrown =
            short > TowerFft::CAPACITY / 2 && tower::planes(ops, MIN_TRANSFORM).is_some();
        if short > limit / 2 || outgrown {
            let half = Shape {
                lengths: [short.div_ceil(2), long],
                offset: 0,
                len: long,
                kept: None,
                ..*shape
            };
            let nanos = 2.0 * Self::best(ops, &half).nanos;
            if nanos < best.nanos {
                (best.strategy, best.nanos) = (Strategy::Halve, nanos);
            }
            if short > limit / 2 {
                return best;
            }
        }
        let smallest = (short + 1).next_power_of_two().max(MIN_TRANSFORM);
        let largest = (short + long).next_power_of_two().clamp(smallest, limit);
        for size in (smallest.ilog2()..=largest.ilog2()).map(|log| 1usize << log) {
            let model = Model::new(ops, size, short * shape.terms.div_ceil(shape.outputs));
            let words = model.moduli * size as f64;
            let plane = model.moduli * model.transform_nanos(size);
            let forward = |entries: usize| {
                entries as f64 * (model.planes * plane + overhead::TRANSFORM_FACTOR)
            };
            let piece = forward(shape.entries[1])
                + shape.outputs as f64
                    * (model.product_planes * plane + overhead::TRANSFORM_OUTPUT)
                + shape.terms as f64 * model.planes * model.planes * words * model.times.pointwise;

            let fixed = if shape.kept == Some(size) {
                0.0
            } else {
                forward(shape.entries[0])
            };
            let step = size - short + 1;
            let mut options = vec![(Strategy::OverlapAdd, long, step)];
            if ops.coefficient_bytes().is_some() {
                options.push((Strategy::OverlapSave, len, step));
                if size >= (offset + len).max(short + long - 1 - offset) {
                    options.push((Strategy::OverlapSave, len, len));
                }
            }
            for (strategy, total, step) in options {
                let whole = total / step;
                let rest = total % step;
                let leftover = if rest == 0 {
                    0.0
                } else {
                    schoolbook(rest as f64 * short as f64)
                };
                let pieces = whole + usize::from(whole == 0 || leftover > piece);
                let leftover = if pieces > whole { 0.0 } else { leftover };
                let nanos = overhead::TRANSFORM_PRODUCT + fixed + pieces as f64 * piece + leftover;
                if nanos < best.nanos {
                    best = Self {
                        strategy,
                        size,
                        pieces,
                        step,
                        nanos,
                    };
                }
            }
        }
        best
    }
}

//! The code itself.

use crate::basis::Basis;
use crate::options::{Options, Points};
use hensel_arith::{Arithmetic, Buf};
use hensel_dense::{Domain, Subset};
use hensel_kernel::ShortCode;
use hensel_ring::internal::Wraps;
use hensel_ring::{Element, GaloisRing, Vector};
use hensel_runtime::cached;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Polynomials of k coefficients, evaluated at n points that are distinct mod p, in blocks of m symbols.
///
/// With m = 1 it is a Reed–Solomon code, and otherwise a folded one. Distance counts blocks.
/// A message is its polynomial's coefficients or, if the code is systematic, k symbols of its
/// codeword. Clones share the tables that encoding and decoding build up.
#[derive(Clone)]
pub struct Code(Arc<Shared>);

struct Shared {
    options: Options,
    domain: Domain,
    basis: Option<Basis>,
    tables: Tables,
}

/// What is worked out on first use.
#[derive(Default)]
struct Tables {
    points: OnceLock<Vector>,
    multipliers: OnceLock<Vector>,
    inverse_multipliers: OnceLock<Buf>,
    all_points: OnceLock<Subset>,
    message_points: OnceLock<Subset>,
    parity_matrix: OnceLock<Buf>,
    residue: OnceLock<Code>,
    unreversed: OnceLock<Code>,
    short: OnceLock<Option<ShortCode>>,
}

impl Code {
    pub(crate) fn assemble(options: Options, domain: Domain, basis: Option<Basis>) -> Self {
        Self(Arc::new(Shared {
            options,
            domain,
            basis,
            tables: Tables::default(),
        }))
    }

    /// The ring of the symbols.
    #[inline]
    pub fn ring(&self) -> &GaloisRing {
        &self.0.options.ring
    }

    /// n, the symbols in a word.
    #[inline]
    pub fn length(&self) -> usize {
        self.0.options.length
    }

    /// k, the elements in a message.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.0.options.dimension
    }

    /// n − k, the symbols that encoding adds.
    #[inline]
    pub fn parity(&self) -> usize {
        self.length() - self.dimension()
    }

    /// m, the symbols in a block.
    #[inline]
    pub fn fold(&self) -> usize {
        self.0.options.fold
    }

    /// n/m.
    #[inline]
    pub fn blocks(&self) -> usize {
        self.length() / self.fold()
    }

    /// The least number of blocks in which two codewords differ.
    pub fn distance(&self) -> usize {
        self.blocks() - self.dimension().div_ceil(self.fold()) + 1
    }

    /// How the points were chosen.
    pub fn point_kind(&self) -> &Points {
        &self.0.options.points
    }

    /// The point of each position. With a [first root](Self::first_root) they are the powers of
    /// 1/γ, or of γ if the code is reversed.
    pub fn points(&self) -> &Vector {
        cached(&self.0.tables.points, || {
            Vector::wrap(self.ring(), self.domain().points().to_buf())
        })
    }

    /// γ, unless the points are listed or those of parties.
    pub fn gamma(&self) -> Option<&Element> {
        self.0.options.gamma.as_ref()
    }

    /// The multiplier of each position in a generalized code: those given, or those that a first
    /// root implies.
    pub fn multipliers(&self) -> Option<&Vector> {
        let table = &self.0.tables.multipliers;
        let Some(root) = self.first_root() else {
            let given = self.0.options.multipliers.as_ref()?;
            return Some(match self.is_reversed() {
                true => cached(table, || {
                    Vector::wrap(self.ring(), given.buf().span().reversed())
                }),
                false => given,
            });
        };
        // A word vanishes at the n − k roots if Σ c_i·x_i^(b + e) = 0 for e < n − k. That says
        // that c_i·x_i^b is a polynomial's value times the weight of x_i.
        let ratio = self.domain().ratio()?;
        Some(cached(table, || {
            let ops = self.ops();
            let inverse = ops.inverse(ratio).expect("gamma is a unit");
            let step = Element::wrap(self.ring(), inverse).pow(root.into());
            let powers = ops.powers(step.buf(), self.length());
            Vector::wrap(self.ring(), ops.mul(&self.all_points().weights, &powers))
        }))
    }

    /// Whether a message is the symbols of its codeword at the
    /// [`message_positions`](Self::message_positions).
    #[inline]
    pub fn is_systematic(&self) -> bool {
        self.0.options.systematic
    }

    /// Whether its words are [turned back to front](crate::CodeBuilder::reversed).
    #[inline]
    pub fn is_reversed(&self) -> bool {
        self.0.options.reversed
    }

    /// Where a block holds its message: the last k positions if the code is systematic and
    /// reversed, and otherwise the first k.
    #[inline]
    pub fn message_positions(&self) -> Range<usize> {
        match self.is_reversed() && self.is_systematic() {
            true => self.parity()..self.length(),
            false => 0..self.dimension(),
        }
    }

    /// The same code with its words the usual way round. Its points and multipliers are the ones
    /// that this code was built from.
    #[doc(hidden)]
    pub fn unreversed(&self) -> &Code {
        if !self.is_reversed() {
            return self;
        }
        cached(&self.0.tables.unreversed, || {
            let options = Options {
                reversed: false,
                ..self.options().clone()
            };
            let code = options.into_code(&crate::Limits::NONE);
            code.expect("the options were checked")
        })
    }

    /// b, if the code is the cyclic one whose words vanish at γ^b, …, γ^(b + n − k − 1).
    pub fn first_root(&self) -> Option<u64> {
        self.0.options.first_root
    }

    /// The elements that the bits of a symbol stand for, if they are not the powers of x.
    pub fn basis(&self) -> Option<&Vector> {
        self.0.options.basis.as_ref()
    }

    /// The code mod p on the same points, with no multipliers or basis, and with polynomials as
    /// its messages. This is the code that a decoder over the residue field works in.
    #[inline]
    pub fn residue_code(&self) -> &Code {
        if self.ring().is_field() && self.options().is_plain() {
            return self;
        }
        cached(&self.0.tables.residue, || {
            let field = self.ring().residue_field();
            let domain = self.domain().residue();
            let points = match self.point_kind() {
                Points::Parties if !self.is_reversed() => Points::Parties,
                kind if domain.ratio().is_some() => kind.clone(),
                _ => Points::Explicit(Vector::wrap(&field, domain.points().to_buf())),
            };
            let options = Options {
                fold: self.fold(),
                gamma: domain.ratio().map(|x| Element::wrap(&field, x.clone())),
                points,
                ..Options::new(&field, self.length(), self.dimension())
            };
            Self::assemble(options, domain, None)
        })
    }

    /// The points, to evaluate and interpolate on. This ignores the multipliers.
    #[doc(hidden)]
    #[inline]
    pub fn domain(&self) -> &Domain {
        &self.0.domain
    }

    /// The unchecked arithmetic of the ring.
    #[doc(hidden)]
    #[inline]
    pub fn ops(&self) -> &Arithmetic {
        self.0.domain.ops()
    }

    /// All the points, ready for interpolation.
    #[doc(hidden)]
    pub fn all_points(&self) -> &Subset {
        cached(&self.0.tables.all_points, || {
            self.points_at(0..self.length())
        })
    }

    /// The points at the message positions, ready for interpolation.
    pub(crate) fn message_points(&self) -> &Subset {
        cached(&self.0.tables.message_points, || {
            self.points_at(self.message_positions())
        })
    }

    fn points_at(&self, positions: Range<usize>) -> Subset {
        let subset = self.domain().subset(positions.collect());
        subset.expect("points are distinct mod p")
    }

    /// The inverse of each multiplier.
    #[doc(hidden)]
    pub fn inverse_multipliers(&self) -> Option<&Buf> {
        let multipliers = self.multipliers()?.buf();
        Some(cached(&self.0.tables.inverse_multipliers, || {
            let inverses = self.ops().inverse(multipliers);
            inverses.expect("multipliers are units")
        }))
    }

    pub(crate) fn parity_matrix_cell(&self) -> &OnceLock<Buf> {
        &self.0.tables.parity_matrix
    }

    pub(crate) fn short_cell(&self) -> &OnceLock<Option<ShortCode>> {
        &self.0.tables.short
    }

    pub(crate) fn options(&self) -> &Options {
        &self.0.options
    }

    pub(crate) fn basis_maps(&self) -> Option<&Basis> {
        self.0.basis.as_ref()
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.options() == other.options()
    }
}

impl Eq for Code {}

/// Only the sizes count, since the points can be long.
impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.length(), self.dimension(), self.fold()).hash(state);
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut code = f.debug_struct("Code");
        code.field("ring", self.ring())
            .field("n", &self.length())
            .field("k", &self.dimension());
        code.field("fold", &self.fold()).finish_non_exhaustive()
    }
}

/// Such as `cyclic RS(255, 223) over GR(2^1,8)`.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = match self.first_root() {
            Some(_) => "cyclic ",
            None if self.is_systematic() => "systematic ",
            None => "",
        };
        let order = if self.is_reversed() { "reversed " } else { "" };
        write!(
            f,
            "{order}{form}RS({}, {})",
            self.length(),
            self.dimension()
        )?;
        if self.fold() > 1 {
            write!(f, " in blocks of {}", self.fold())?;
        }
        write!(f, " over {}", self.ring())
    }
}

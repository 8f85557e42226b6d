//! The code itself.

use crate::word::{Received, difference};
use crate::{CodeBuilder, Element, Error, GaloisRing, Points, Reach, Vector, Word, syndromes};
use hensel_poly::internal::{Domain, Subset, cached};
use hensel_ring::internal::{Buf, Wraps};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// Messages of k coefficients, evaluated at n points that are distinct mod p, in blocks of m symbols.
///
/// With m = 1 it is a Reed–Solomon code, and otherwise a folded one. Distance counts blocks.
/// Clones share the tables that encoding and decoding build up.
#[derive(Clone)]
pub struct Code(Arc<Shared>);

struct Shared {
    options: CodeBuilder,
    domain: Domain,
    points: OnceLock<Vector>,
    inverse_multipliers: OnceLock<Buf>,
    all_points: OnceLock<Subset>,
    residue: OnceLock<Code>,
}

impl Code {
    /// The Reed–Solomon code of this length and dimension on the default points.
    pub fn new(ring: &GaloisRing, length: usize, dimension: usize) -> Result<Self, Error> {
        Self::builder(ring, length, dimension).build()
    }

    /// Starts a code with other points, a fold or multipliers.
    pub fn builder(ring: &GaloisRing, length: usize, dimension: usize) -> CodeBuilder {
        CodeBuilder::new(ring, length, dimension)
    }

    pub(crate) fn assemble(options: CodeBuilder, domain: Domain) -> Self {
        let (points, inverse_multipliers, all_points, residue) = Default::default();
        Self(Arc::new(Shared {
            options,
            domain,
            points,
            inverse_multipliers,
            all_points,
            residue,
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

    /// k, the coefficients in a message.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.0.options.dimension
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

    /// The n points.
    pub fn points(&self) -> &Vector {
        cached(&self.0.points, || {
            Vector::wrap(self.ring(), self.0.domain.points().to_buf())
        })
    }

    /// γ, if the points are its powers.
    pub fn gamma(&self) -> Option<&Element> {
        self.0.options.gamma.as_ref()
    }

    /// The multipliers of a generalized code.
    pub fn multipliers(&self) -> Option<&Vector> {
        self.0.options.multipliers.as_ref()
    }

    /// The codeword of a message of at most k coefficients, constant term first.
    ///
    /// Costs O(n log n) for powers of γ, and O(n log² n) for other points.
    pub fn encode(&self, message: &Vector) -> Result<Word, Error> {
        self.ring().require(message.ring())?;
        if message.len() > self.dimension() {
            let (given, k) = (message.len(), self.dimension());
            return Err(Error::InvalidInput(format!(
                "the message has {given} elements, but k is {k}"
            )));
        }
        let mut symbols = self.0.domain.evaluate(message.buf().span(), self.length());
        if let Some(multipliers) = self.multipliers() {
            symbols = self.0.domain.ops().mul(multipliers.buf(), &symbols);
        }
        Ok(Word::new(Vector::wrap(self.ring(), symbols)))
    }

    /// The blocks in which two words differ, ascending, apart from those erased in either.
    pub fn differences(&self, first: &Word, second: &Word) -> Result<Vec<usize>, Error> {
        let alive = difference(&first.alive_blocks(self)?, &second.erased_blocks(self)?);
        let gap = self
            .0
            .domain
            .ops()
            .sub(first.symbols().buf(), second.symbols().buf());
        Ok(difference(&alive, &gap.span().zero_runs(self.fold())))
    }

    /// The radii on the surviving blocks of a word.
    pub fn reach(&self, word: &Word) -> Result<Reach, Error> {
        self.reach_on(word.alive_blocks(self)?.len())
    }

    pub(crate) fn reach_on(&self, blocks: usize) -> Result<Reach, Error> {
        let (surviving, needed) = (blocks * self.fold(), self.dimension());
        match surviving < needed {
            true => Err(Error::TooManyErasures { surviving, needed }),
            false => Reach::new(blocks, self.fold(), needed),
        }
    }

    /// One element for each surviving symbol beyond k. All are zero exactly for a codeword.
    ///
    /// Entry e is Σ y_i·x_i^e/(v_i·∏(x_i − x_j)), with both i and j ≠ i over the surviving symbols.
    pub fn syndromes(&self, word: &Word) -> Result<Vector, Error> {
        let received = Received::new(self, word)?;
        Ok(Vector::wrap(
            self.ring(),
            syndromes::syndromes(self, received.symbols(), &received.alive),
        ))
    }

    pub(crate) fn inverse_multipliers(&self) -> Option<&Buf> {
        let multipliers = self.multipliers()?.buf();
        let invert = || {
            self.0
                .domain
                .ops()
                .inverse(multipliers)
                .expect("multipliers are units")
        };
        Some(cached(&self.0.inverse_multipliers, invert))
    }
}

/// The points of a code. Evaluating there ignores the multipliers.
#[inline]
pub fn domain(code: &Code) -> &Domain {
    &code.0.domain
}

/// All the points, ready for interpolation.
pub fn all_points(code: &Code) -> &Subset {
    let build = || {
        code.0
            .domain
            .subset((0..code.length()).collect())
            .expect("points are distinct mod p")
    };
    cached(&code.0.all_points, build)
}

/// The code mod p, without multipliers.
#[inline]
pub fn residue_code(code: &Code) -> &Code {
    if code.ring().is_field() && code.multipliers().is_none() {
        return code;
    }
    cached(&code.0.residue, || {
        let (field, domain) = (code.ring().residue_field(), code.0.domain.residue());
        let mut options =
            CodeBuilder::new(&field, code.length(), code.dimension()).fold(code.fold());
        options.gamma = domain
            .ratio()
            .map(|ratio| Element::wrap(&field, ratio.clone()));
        options.points = match code.point_kind() {
            Points::Explicit(_) => Points::Explicit(Vector::wrap(&field, domain.points().to_buf())),
            kind => kind.clone(),
        };
        Code::assemble(options, domain)
    })
}

/// The positions of the symbols in these blocks.
pub fn positions(code: &Code, blocks: &[usize]) -> Vec<usize> {
    match code.fold() {
        1 => blocks.to_vec(),
        fold => blocks
            .iter()
            .flat_map(|block| block * fold..(block + 1) * fold)
            .collect(),
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        fn key(code: &Code) -> impl PartialEq {
            let shape = (code.length(), code.dimension(), code.fold());
            (
                shape,
                code.ring(),
                code.point_kind(),
                code.gamma(),
                code.multipliers(),
            )
        }
        Arc::ptr_eq(&self.0, &other.0) || key(self) == key(other)
    }
}

impl Eq for Code {}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut code = f.debug_struct("Code");
        code.field("ring", self.ring())
            .field("n", &self.length())
            .field("k", &self.dimension());
        code.field("fold", &self.fold()).finish_non_exhaustive()
    }
}

//! The public API of pruning: it checks the input, applies the limits, and builds the answer.

use crate::budget::{Budget, Exceeded};
use crate::layers::{Candidate, layers};
use crate::module::AffineModule;
use hensel_arith::Buf;
use hensel_code::plan::{Coefficients, Estimate, Received};
use hensel_code::{Code, Error, Limits, List, Vector, Word};
use hensel_dense::product_cost;
use hensel_ring::internal::{Wraps, arithmetic};

/// Copies of the word that are held beside the values of the module's vectors.
const WORD_COPIES: f64 = 2.0;

/// Prunes affine modules of the messages of one code.
#[derive(Clone, Debug)]
pub struct Pruner {
    code: Code,
    limits: Limits,
}

/// The close members of a module, with the candidates modulo each power of p that led to them.
#[derive(Clone, Debug)]
pub struct Pruned {
    list: List,
    code: Code,
    polynomials: AffineModule,
    /// The coordinates of the candidates modulo p, p², …, p^a.
    layers: Vec<Vec<Buf>>,
    subspaces: u64,
}

impl Pruner {
    /// Makes a pruner with the default limits.
    pub fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            limits: Limits::default(),
        }
    }

    /// Sets the limits for one call.
    ///
    /// The cost depends on the word, and near the distance a list can be exponentially long. So
    /// operations are counted during the search, which ends with [`Error::TooCostly`] at a limit.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Exactly the members of `module` whose codewords differ from `word` in at most `radius` of its
    /// surviving blocks. The radius must be below the distance on those blocks.
    ///
    /// The members are messages as the code's users write them. Under a basis, the search is through
    /// the larger module of [`AffineModule::polynomials`].
    pub fn prune(
        &self,
        module: &AffineModule,
        word: &Word,
        radius: usize,
    ) -> Result<Pruned, Error> {
        let word = Received::new(&self.code, word)?;
        self.admit(module, &word, radius)?;
        let mut pruned = self.prune_polynomials(module.polynomials(&self.code)?, &word, radius)?;
        if self.code.basis().is_some() {
            pruned.keep_members(module);
        }
        Ok(pruned)
    }

    /// [`prune`](Self::prune) for the author of a decoder, whose module holds polynomials. The list
    /// holds their messages.
    pub fn prune_polynomials(
        &self,
        polynomials: AffineModule,
        word: &Received<'_>,
        radius: usize,
    ) -> Result<Pruned, Error> {
        let code = &self.code;
        let setup = self.admit(&polynomials, word, radius)?;
        let mut budget = Budget::new(self.limits);
        let (close, layers) = budget
            .spend(setup)
            .and_then(|()| layers(code, &polynomials, word, radius, &mut budget))
            .map_err(|limit| refusal(limit, polynomials.rank(), radius))?;
        let entry = |close: &Candidate| {
            let polynomial = polynomials.member(close.coordinates.span());
            code.entry(
                Coefficients(polynomial),
                word.alive().difference(&close.blocks),
            )
        };
        Ok(Pruned {
            list: List::new(radius, close.iter().map(entry).collect()),
            code: code.clone(),
            polynomials,
            layers,
            subspaces: budget.subspaces,
        })
    }

    /// Checks the module and the radius, and returns the cost of evaluating the module.
    fn admit(
        &self,
        module: &AffineModule,
        word: &Received<'_>,
        radius: usize,
    ) -> Result<Estimate, Error> {
        let code = &self.code;
        module.check_fits(code)?;
        let max = word.reach().capacity();
        if radius > max {
            let message = format!(
                "radius {radius} is not below the distance on {} surviving blocks, so a whole \
                 line of messages can be close; the largest is {max}",
                word.alive().len()
            );
            return Err(Error::radius_too_large(message, max));
        }
        let codewords = (module.rank() + 1) as f64;
        let setup = Estimate {
            nanos: codewords * product_cost(code.ops(), code.dimension(), code.length()),
            bytes: (codewords + WORD_COPIES) * (code.length() * code.ops().width()) as f64,
        };
        self.limits
            .admit(&format!("a module of rank {}", module.rank()), setup)?;
        Ok(setup)
    }
}

pub(crate) fn refusal(limit: Exceeded, rank: usize, radius: usize) -> Error {
    let limit = match limit {
        Exceeded::Work => "work (max-work)",
        Exceeded::Memory => "memory (max-memory)",
    };
    let message = format!(
        "pruning a module of rank {rank} at radius {radius} reached the limit on {limit}; \
         a smaller radius needs less"
    );
    Error::too_costly(message, None)
}

impl Pruned {
    /// The close members of the module.
    pub fn list(&self) -> &List {
        &self.list
    }

    /// The close members of the module.
    pub fn into_list(self) -> List {
        self.list
    }

    /// The members that are close modulo p^precision, over that quotient of the ring, in the order
    /// of their coefficients. `None` unless the precision is from 1 to a.
    pub fn candidates(&self, precision: u32) -> Option<Vec<Vector>> {
        let layer = self.layers.get((precision as usize).checked_sub(1)?)?;
        let quotient = self.code.ring().quotient(precision).ok()?;
        let target = arithmetic(&quotient);
        let reduce = |coordinates| {
            self.code
                .ops()
                .convert(target, self.message(coordinates).buf())
        };
        let mut messages = Vec::from_iter(layer.iter().map(reduce));
        messages.sort_by(|a, b| target.compare(a, b));
        let wrap = |message| Vector::wrap(&quotient, message);
        Some(messages.into_iter().map(wrap).collect())
    }

    /// The number of affine spaces over the residue field that were pruned: one, and one more for each
    /// candidate in each layer but the last.
    pub fn field_calls(&self) -> usize {
        1 + self
            .layers
            .iter()
            .rev()
            .skip(1)
            .map(Vec::len)
            .sum::<usize>()
    }

    /// The number of subspaces that those searches entered. Their time is about proportional to it.
    pub fn subspaces(&self) -> u64 {
        self.subspaces
    }

    fn message(&self, coordinates: &Buf) -> Vector {
        let polynomial = Vector::wrap(
            self.code.ring(),
            self.polynomials.member(coordinates.span()),
        );
        self.code
            .message(&polynomial)
            .expect("the module fits the code")
    }

    /// Drops the messages that are not in `module`. Only a field has a basis, so there is one layer.
    fn keep_members(&mut self, module: &AffineModule) {
        let is_member = |message: &Vector| module.contains(message) == Ok(true);
        let mut layer = std::mem::take(&mut self.layers[0]);
        layer.retain(|coordinates| is_member(&self.message(coordinates)));
        self.layers[0] = layer;
        let members = self.list.iter().filter(|entry| is_member(entry.message()));
        self.list = List::new(self.list.radius(), members.cloned().collect());
    }
}

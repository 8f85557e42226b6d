//! Pruning over a ring, one base-p digit of the coordinates at a time (Yuan and Zhu, Algorithm 6).
//!
//! A close message is close modulo every p^j. The lifts of a candidate to the next layer form an
//! affine space over the residue field, and can agree only on blocks where the candidate does. So
//! one field call on those blocks gives exactly its close lifts.

use crate::AffineModule;
use crate::search::{Budget, Goal, prune_within};
use hensel_code::internal::{Estimate, Received, difference, domain, entry, list, positions};
use hensel_code::{Code, Error, Limits, List, Vector, Word};
use hensel_poly::internal::product_cost;
use hensel_ring::internal::{Arithmetic, Buf, Span, Wraps, arithmetic};

/// Prunes affine modules of the messages of one code.
#[derive(Clone, Debug)]
pub struct Pruner {
    code: Code,
    limits: Limits,
}

/// The close members of a module, and the way to them.
#[derive(Clone, Debug)]
pub struct Pruned {
    list: List,
    module: AffineModule,
    /// The coordinates of the candidates modulo p, p², …, p^a.
    layers: Vec<Vec<Buf>>,
    field_calls: usize,
}

/// A member of the module that is close modulo some power of p.
struct Candidate {
    coordinates: Buf,
    /// The blocks on which it agrees that far.
    blocks: Vec<usize>,
}

impl Pruner {
    /// With the default limits.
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
    pub fn prune(
        &self,
        module: &AffineModule,
        word: &Word,
        radius: usize,
    ) -> Result<Pruned, Error> {
        self.prune_received(module, &Received::new(&self.code, word)?, radius)
    }

    /// Like `prune`, for the other hensel crates, which have checked the word already.
    #[doc(hidden)]
    pub fn prune_received(
        &self,
        module: &AffineModule,
        received: &Received<'_>,
        radius: usize,
    ) -> Result<Pruned, Error> {
        let (code, setup) = (&self.code, self.admit(module, received, radius)?);
        let encode = |message: &Vector| domain(code).evaluate(message.buf().span(), code.length());
        let ops = arithmetic(code.ring());
        let mut lifter = Lifter {
            code,
            ops,
            residual: ops.sub(received.symbols(), &encode(module.offset())),
            directions: module.basis().iter().map(encode).collect(),
            agreement: received.alive.len() - radius,
            budget: Budget {
                nanos: self.limits.work() * 1e9 - setup.nanos,
                bytes: self.limits.memory() as f64 - setup.bytes,
                subspaces: 0,
            },
        };

        let coordinates = ops.zeros(module.rank());
        let mut live = vec![Candidate {
            coordinates,
            blocks: received.alive.to_vec(),
        }];
        let (mut layers, mut field_calls) = (Vec::new(), 0);
        for place in 0..code.ring().precision() {
            field_calls += live.len();
            let lifts = live.iter().map(|candidate| lifter.lifts(candidate, place));
            let lifts: Option<Vec<_>> = lifts.collect();
            let lifts = lifts.ok_or_else(|| exhausted(&lifter.budget, module, radius))?;
            live = lifts.into_iter().flatten().collect();
            layers.push(
                live.iter()
                    .map(|candidate| candidate.coordinates.clone())
                    .collect(),
            );
        }

        let entries = live.iter().map(
            |Candidate {
                 coordinates,
                 blocks,
             }| {
                entry(
                    code,
                    module.member(coordinates.span()),
                    difference(&received.alive, blocks),
                )
            },
        );
        let list = list(radius, entries.collect());
        Ok(Pruned {
            list,
            module: module.clone(),
            layers,
            field_calls,
        })
    }

    /// Checks a job, and gives the cost of the work before the search.
    fn admit(
        &self,
        module: &AffineModule,
        word: &Received<'_>,
        radius: usize,
    ) -> Result<Estimate, Error> {
        let (code, max) = (&self.code, word.reach.capacity());
        code.ring().require(module.ring())?;
        let (given, k) = (module.offset().len(), code.dimension());
        if given > k {
            let message = format!("the messages of the module have {given} elements, but k is {k}");
            return Err(Error::InvalidInput(message));
        }
        if radius > max {
            let message = format!(
                "radius {radius} is not below the distance on {} surviving blocks, so a whole \
                 line of messages can be close; the largest is {max}",
                word.alive.len()
            );
            return Err(Error::radius_too_large(message, max));
        }
        let (ops, codewords) = (arithmetic(code.ring()), (module.rank() + 1) as f64);
        let setup = Estimate {
            nanos: codewords * product_cost(ops, k, code.length()),
            bytes: (codewords + 2.0) * (code.length() * ops.width()) as f64,
        };
        self.limits
            .admit(&format!("a module of rank {}", module.rank()), setup)?;
        Ok(setup)
    }
}

fn exhausted(budget: &Budget, module: &AffineModule, radius: usize) -> Error {
    let limit = if budget.nanos < 0.0 {
        "work (max-work)"
    } else {
        "memory (max-memory)"
    };
    let message = format!(
        "pruning a module of rank {} at radius {radius} reached the limit on {limit}; \
         a smaller radius needs less",
        module.rank()
    );
    Error::too_costly(message, None)
}

/// One word and one module, as symbols without multipliers.
struct Lifter<'a> {
    code: &'a Code,
    ops: &'a Arithmetic,
    /// The word minus the codeword of the offset.
    residual: Buf,
    directions: Vec<Buf>,
    agreement: usize,
    budget: Budget,
}

impl Lifter<'_> {
    /// The close lifts of a candidate mod p^place, from one field call. `None` if over budget.
    fn lifts(&mut self, candidate: &Candidate, place: u32) -> Option<Vec<Candidate>> {
        let (ops, field, fold) = (self.ops, self.ops.field(), self.code.fold());
        let positions = positions(self.code, &candidate.blocks);
        let digits = |symbols: &Buf, place| {
            ops.digit(&symbols.span().gather(positions.iter().copied()), place)
        };
        let residual = digits(&self.residual_of(candidate.coordinates.span()), place);
        let directions = Vec::from_iter(self.directions.iter().map(|codeword| digits(codeword, 0)));
        let goal = Goal {
            fold,
            dimension: self.code.dimension(),
            agreement: self.agreement,
        };
        let points = prune_within(field, residual.span(), &directions, goal, &mut self.budget)?;
        self.charge(candidate, points.len())?;

        let lift = |point: &Buf| {
            let mut coordinates = candidate.coordinates.clone();
            ops.add_scaled(
                &mut coordinates,
                &ops.prime_power(place),
                &field.convert(ops, point),
            );
            let left = subtract(field, &residual, point.span(), &directions);
            let agreeing = left.span().zero_runs(fold).into_iter();
            Candidate {
                coordinates,
                blocks: agreeing.map(|at| candidate.blocks[at]).collect(),
            }
        };
        Some(points.iter().map(lift).collect())
    }

    fn residual_of(&self, coordinates: Span<'_>) -> Buf {
        subtract(self.ops, &self.residual, coordinates, &self.directions)
    }

    /// Pays for the work around a field call. Each layer keeps its coordinates, and a candidate
    /// without lifts frees its blocks and the room for its message.
    fn charge(&mut self, candidate: &Candidate, lifts: usize) -> Option<()> {
        let (width, rank) = (self.ops.width(), self.directions.len());
        let each = self.ops.costs().scaled + 1.0 + lifts as f64 * self.ops.field().costs().scaled;
        self.budget.nanos -= ((rank + 1) * self.code.length()) as f64 * each;
        let kept = size_of::<Buf>() + rank * width;
        let live = kept + self.code.dimension() * width + size_of_val(&candidate.blocks[..]);
        self.budget.bytes -= (lifts * (kept + live)) as f64 - live as f64;
        (self.budget.nanos >= 0.0 && self.budget.bytes >= 0.0).then_some(())
    }
}

/// `symbols` − Σ `weights[j]`·`directions[j]`.
fn subtract(ops: &Arithmetic, symbols: &Buf, weights: Span<'_>, directions: &[Buf]) -> Buf {
    let mut left = symbols.clone();
    for (weight, direction) in ops.neg(weights).span().iter().zip(directions) {
        ops.add_scaled(&mut left, weight, direction);
    }
    left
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
        let quotient = self.module.ring().quotient(precision).ok()?;
        let (ops, target) = (arithmetic(self.module.ring()), arithmetic(&quotient));
        let reduce =
            |coordinates: &Buf| ops.convert(target, &self.module.member(coordinates.span()));
        let mut messages = Vec::from_iter(layer.iter().map(reduce));
        messages.sort_by(|a, b| target.compare(a, b));
        Some(
            messages
                .into_iter()
                .map(|message| Vector::wrap(&quotient, message))
                .collect(),
        )
    }

    /// How many affine spaces over the residue field were pruned: one, and one more for each
    /// candidate in each layer but the last.
    pub fn field_calls(&self) -> usize {
        self.field_calls
    }
}

//! The sets of positions that cover the errors of some words over a field.

use crate::halves;
use crate::zeros::{Model, Rows, Shape, common_zeros};
use hensel_arith::{Arithmetic, Buf, threshold};
use hensel_code::plan::{Budget, Estimate, Positions, Progress};
use hensel_code::{Code, Error, Reach};
use hensel_dense::product_window;
use hensel_lift::key_equation::LocatorSpace;

/// What a search runs through.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    /// The zeros of a locator, by guesses.
    Errors,
    /// The zeros of one word minus a codeword. This is cheaper when k is small.
    Agreements,
    /// All sets of positions, by matrix products. This is cheaper for a short code near capacity.
    Halves,
}

impl Side {
    /// The cheapest side, for a space of locators of this dimension on an unfolded code. Each set
    /// that is found takes `set_nanos` more.
    pub(crate) fn cheaper(
        field: &Arithmetic,
        reach: &Reach,
        dimension: usize,
        radius: usize,
        set_nanos: f64,
    ) -> (Self, Estimate) {
        let columns = reach.blocks();
        let model = Model::new(field, columns);
        let estimate = |dimension, zeros| {
            let shape = Shape {
                columns,
                dimension,
                zeros,
            };
            model.estimate(shape, set_nanos)
        };
        let errors = estimate(dimension, radius);
        if errors.nanos < threshold::CHEAP_SEARCH && reach.dimension() > dimension {
            return (Self::Errors, errors);
        }
        let agreements = estimate(reach.dimension() + 1, columns - radius);
        let guessing = match agreements.nanos < errors.nanos {
            true => (Self::Agreements, agreements),
            false => (Self::Errors, errors),
        };
        let shape = Shape {
            columns,
            dimension,
            zeros: radius,
        };
        let testing = halves::estimate(field, columns, reach.capacity(), radius)
            + model.sets(shape, set_nanos);
        match testing.nanos < guessing.1.nanos {
            true => (Self::Halves, testing),
            false => guessing,
        }
    }
}

/// Words over a field, by their syndromes.
pub(crate) struct FieldWords<'a> {
    /// The code mod p.
    pub(crate) code: &'a Code,
    pub(crate) alive: &'a Positions,
    /// At least one, and none is zero.
    pub(crate) syndromes: &'a [Buf],
    pub(crate) space: &'a LocatorSpace,
}

impl FieldWords<'_> {
    /// The symbols at which the whole space of this degree vanishes. Every cover holds them.
    pub(crate) fn forced(&self, degree: usize) -> Positions {
        let mut forced = self.alive.symbols(self.code.fold());
        for generator in self.space.generators(degree) {
            if !forced.is_empty() {
                let roots = self.values(&generator.polynomial).span().zero_runs(1);
                forced = forced.intersection(&roots.into());
            }
        }
        forced
    }

    /// The minimal covers within the radius: of all words from the side of the errors, and of the
    /// first from that of the agreements. The code is not folded.
    pub(crate) fn search(
        &self,
        side: Side,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Vec<Positions>, Error> {
        let field = self.code.ops();
        let of_columns = |columns: &[usize]| {
            Positions::from_iter(columns.iter().map(|&column| self.alive[column]))
        };
        let zeros = |basis: Rows, zeros| {
            let found = common_zeros(field, &basis, zeros, budget, progress)?;
            Ok::<_, Error>(found.into_iter().map(|columns| of_columns(&columns)))
        };
        let mut covers: Vec<_> = match side {
            Side::Errors => zeros(self.locators(radius), radius)?
                .map(|roots| self.minimal(roots))
                .collect(),
            Side::Agreements => {
                let agreements = zeros(self.extended_code(), self.alive.len() - radius)?;
                agreements
                    .map(|agreeing| self.alive.difference(&agreeing))
                    .collect()
            }
            Side::Halves => {
                let points = self
                    .code
                    .domain()
                    .points()
                    .gather(self.alive.iter().copied());
                let confirm = |columns: Positions| {
                    let cover =
                        self.minimal(Some(of_columns(&columns)).filter(|set| self.is_cover(set))?);
                    Some(
                        columns
                            .iter()
                            .copied()
                            .filter(|&column| cover.contains(self.alive[column]))
                            .collect(),
                    )
                };
                let found = halves::covers(
                    field,
                    (&points, self.syndromes),
                    radius,
                    &confirm,
                    budget,
                    progress,
                )?;
                found.iter().map(|columns| of_columns(columns)).collect()
            }
        };
        covers.sort_unstable();
        covers.dedup();
        Ok(covers)
    }

    /// Whether the locator of a set annihilates all the syndromes.
    fn is_cover(&self, set: &Positions) -> bool {
        let locator = self.code.domain().vanishing(set).span().reversed();
        let left = |row: &Buf| {
            product_window(
                self.code.ops(),
                &locator,
                row,
                set.len(),
                row.len() - set.len(),
            )
        };
        self.syndromes.iter().all(|row| left(row).is_zero())
    }

    fn values(&self, polynomial: &Buf) -> Buf {
        let domain = self.code.domain();
        domain.evaluate(polynomial.span(), self.code.length())
    }

    /// The values of a basis of the space on the alive positions.
    fn locators(&self, radius: usize) -> Rows {
        let multiples = self.space.generators(radius).map(|generator| {
            let values = self.values(&generator.polynomial);
            (values, radius + 1 - generator.least_radius)
        });
        self.times_powers(multiples.collect())
    }

    /// The code, together with a word that has the first syndromes.
    fn extended_code(&self) -> Rows {
        let field = self.code.ops();
        let ones = field.repeat(&field.one(), self.code.length());
        let word = word_with(self.code, self.alive, &self.syndromes[0]);
        self.times_powers(vec![(ones, self.code.dimension()), (word, 1)])
    }

    /// Each vector times the first powers of the points, as many as are paired with it, on the
    /// alive positions.
    fn times_powers(&self, vectors: Vec<(Buf, usize)>) -> Rows {
        let field = self.code.ops();
        let alive = || self.alive.iter().copied();
        let points = self.code.domain().points().gather(alive());
        let count = vectors.iter().map(|vector| vector.1).sum();
        let mut rows = Rows::zeros(field, count, self.alive.len());
        let multiples = vectors.iter().flat_map(|(vector, powers)| {
            let first = vector.span().gather(alive());
            std::iter::successors(Some(first), |row| Some(field.mul(row, &points))).take(*powers)
        });
        for (index, row) in multiples.enumerate() {
            rows.row_mut(index).copy_from(&row);
        }
        rows
    }

    /// A cover without the positions at which, by Forney's formula, no word has an error.
    fn minimal(&self, cover: Positions) -> Positions {
        if cover.len() == self.space.least_degree() {
            return cover;
        }
        let locator = self.code.domain().vanishing(&cover);
        let mut needless = cover.clone();
        for syndromes in self.syndromes {
            if !needless.is_empty() {
                let evaluator = numerator(self.code.ops(), &locator, syndromes);
                needless =
                    needless.intersection(&self.values(&evaluator).span().zero_runs(1).into());
            }
        }
        cover.difference(&needless)
    }
}

/// The polynomial part of a monic polynomial times Σ syndromes\[u\]/X^(u+1).
fn numerator(ops: &Arithmetic, monic: &Buf, syndromes: &Buf) -> Buf {
    let degree = monic.len() - 1;
    let series = syndromes.span().resized(degree).span().reversed();
    product_window(ops, monic, &series, degree, degree)
}

/// The n values of a word that has these syndromes on the alive blocks. It tells nothing of the
/// message of the word that they came from.
pub(crate) fn word_with(code: &Code, alive: &Positions, syndromes: &Buf) -> Buf {
    let vanishing = match alive.len() == code.blocks() {
        true => code.all_points().vanishing.clone(),
        false => code.domain().vanishing(&alive.symbols(code.fold())),
    };
    let polynomial = numerator(code.ops(), &vanishing, syndromes);
    code.domain().evaluate(polynomial.span(), code.length())
}

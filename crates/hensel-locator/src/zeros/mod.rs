//! The vectors of a space that have many zeros.
//!
//! Each column cuts the space in a hyperplane, and a vector with z zeros lies in z of them. In
//! dimension 2 the columns vote, and each further dimension guesses one zero. Guesses and votes
//! stay inside one group of columns for as long as its hyperplanes are independent.

mod cost;
mod logarithms;
mod plane;
mod rows;
mod votes;

pub(crate) use cost::{Model, Shape};
pub(crate) use rows::{Rows, count_zeros};

use hensel_arith::{Arithmetic, Buf, threshold};
use hensel_code::Error;
use hensel_code::plan::{Budget, Estimate, Progress};
use hensel_runtime::{checkpoint, share};
use logarithms::Logarithms;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Sets of columns, each ascending.
type Sets = Vec<Vec<usize>>;

/// The common zeros of some subspaces, which between them hold every vector with `zeros` zeros.
///
/// A subspace of dimension w has at least `zeros` − w + 1 common zeros. If w > 1, their hyperplanes
/// are dependent. The basis has at most `zeros` + 1 rows.
pub(crate) fn common_zeros(
    field: &Arithmetic,
    basis: &Rows,
    zeros: usize,
    budget: &Budget,
    progress: Progress<'_>,
) -> Result<Sets, Error> {
    let search = Search {
        field,
        logarithms: (basis.count() > 2).then(|| Logarithms::of(field)).flatten(),
        model: Model::new(field, basis.len()),
        zeros,
        budget,
    };
    let mut sets = search.in_groups(basis, (0..basis.len()).collect(), progress)?;
    sets.sort_unstable();
    sets.dedup();
    Ok(sets)
}

struct Search<'a> {
    field: &'a Arithmetic,
    logarithms: Option<Arc<Logarithms>>,
    model: Model<'a>,
    zeros: usize,
    budget: &'a Budget,
}

/// The search inside one group. Its spaces are excerpts of the basis, on the columns of the group
/// that follow the last guess.
struct Group<'a> {
    search: &'a Search<'a>,
    basis: &'a Rows,
    /// The columns that may be zeros.
    pool: &'a [usize],
    /// The group's part of the pool.
    members: Range<usize>,
    /// Is told the estimated time of each part that is done.
    advance: &'a (dyn Fn(f64) + Sync),
}

impl Search<'_> {
    /// Finds the vectors whose zeros are all in the pool, or common to the whole space.
    fn in_groups(
        &self,
        basis: &Rows,
        mut pool: Vec<usize>,
        progress: Progress<'_>,
    ) -> Result<Sets, Error> {
        let common = basis.zero_columns(basis.len());
        if !common.is_empty() && common.len() + basis.count() > self.zeros {
            self.budget.spend(self.model.set(self.zeros))?;
            return Ok(vec![common]);
        }
        pool.retain(|column| common.binary_search(column).is_err());
        let shape = Shape {
            columns: pool.len(),
            dimension: basis.count(),
            zeros: self.zeros - common.len(),
        };
        if shape.dimension == 1 || shape.columns < shape.zeros {
            return Ok(Vec::new());
        }
        let (groups, nanos) = self.model.best_groups(shape);
        self.budget.spend(Estimate::time(nanos))?;

        let done = AtomicU64::new(0);
        let advance = |part: f64| {
            let done = done.fetch_add(part as u64, Relaxed) as f64 + part;
            progress((done / nanos).min(1.0));
        };
        let possible = groups.iter().filter(|(part, quota)| part.len() >= *quota);
        joined(share(nanos, possible, |(members, quota)| {
            let space = basis.excerpt(self.field, &pool[members.clone()]);
            let group = Group {
                search: self,
                basis,
                pool: &pool,
                members,
                advance: &advance,
            };
            group.in_tasks(&space, quota)
        }))
    }
}

impl Group<'_> {
    /// The columns of a space that may still be guessed or vote.
    fn open(&self, space: &Rows) -> usize {
        space.len() - self.basis.count()
    }

    /// [`descend`](Self::descend), with the first guesses shared between threads.
    fn in_tasks(&self, space: &Rows, quota: usize) -> Result<Sets, Error> {
        let Search { field, model, .. } = self.search;
        let open = self.open(space);
        let nanos = model.nanos(Shape {
            columns: open,
            dimension: space.count(),
            zeros: quota,
        });
        self.search.budget.admit(Estimate::time(0.0))?;
        if nanos > threshold::SEARCH_SPLIT
            && space.count() > 3
            && space.zero_columns(open).is_empty()
        {
            let guess = |column| self.in_tasks(&space.cut(field, column), quota - 1);
            return joined(share(nanos, 0..=open - quota, guess));
        }
        let mut found = Vec::new();
        self.descend(space, quota, &mut found)?;
        (self.advance)(nanos);
        Ok(found)
    }

    /// Finds the vectors of the space with `quota` zeros among its open columns.
    fn descend(&self, space: &Rows, quota: usize, found: &mut Sets) -> Result<(), Error> {
        let field = self.search.field;
        let open = self.open(space);
        checkpoint();
        if !space.zero_columns(open).is_empty() {
            return self.widen(space, found);
        }
        if space.count() == 2 {
            return self.check(space, &votes::winners(field, space, open, quota), found);
        }
        let guess = |column| self.descend(&space.cut(field, column), quota - 1, found);
        match &self.search.logarithms {
            Some(logarithms) if space.count() == 3 => {
                let leads = plane::leads(field, logarithms, space, open, quota);
                leads.guesses.into_iter().try_for_each(guess)?;
                self.check(space, &leads.winners, found)
            }
            _ => (0..=open - quota).try_for_each(guess),
        }
    }

    /// A hyperplane depends on the guessed ones, so it meets the quota without cutting the space,
    /// and the group may hold too few zeros to single out a vector. The search starts anew in this
    /// smaller space, on all columns but those that the guesses have passed over.
    fn widen(&self, space: &Rows, found: &mut Sets) -> Result<(), Error> {
        let earlier = &self.pool[..self.members.start];
        let later = &self.pool[self.members.end - self.open(space)..];
        let whole = self.basis.expand(self.search.field, space);
        let pool = [earlier, later].concat();
        found.extend(self.search.in_groups(&whole, pool, &|_| {})?);
        Ok(())
    }

    /// Counts the zeros of the winners of votes, on all columns.
    fn check(&self, space: &Rows, winners: &Buf, found: &mut Sets) -> Result<(), Error> {
        let search = self.search;
        if winners.is_empty() {
            return Ok(());
        }
        let whole = self.basis.expand(search.field, space);
        for zeros in whole.zeros_of(search.field, winners, search.zeros) {
            search.budget.spend(search.model.set(zeros.len()))?;
            found.push(zeros);
        }
        Ok(())
    }
}

fn joined(parts: Vec<Result<Sets, Error>>) -> Result<Sets, Error> {
    let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(parts.into_iter().flatten().collect())
}

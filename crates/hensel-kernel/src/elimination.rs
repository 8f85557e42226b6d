//! Clearing one column of a matrix over a field, on a support of whole vectors.

use crate::lanes::{Lanes, inline_methods};
use crate::{Kernels, Pivot};
use bytemuck::Zeroable;

type Word<M> = <<M as Multiples>::Lanes as Lanes>::Word;
type Vector<M> = <<M as Multiples>::Lanes as Lanes>::Vector;

/// How a few multiples of one vector are added to others.
pub(crate) trait Multiples: Copy {
    type Lanes: Lanes;
    type Factor: Copy;
    type Source: Copy;

    fn lanes(self) -> Self::Lanes;
    fn factor(self, word: Word<Self>) -> Self::Factor;
    fn source(self, vector: Vector<Self>) -> Self::Source;
    fn add(self, sum: Vector<Self>, factor: Self::Factor, source: Self::Source) -> Vector<Self>;
}

/// The usual way.
#[derive(Clone, Copy)]
pub(crate) struct Scaling<L>(pub(crate) L);

impl<L: Lanes> Multiples for Scaling<L> {
    type Lanes = L;
    type Factor = L::Factor;
    type Source = L::Vector;

    inline_methods! {
        fn lanes(self) -> L = self.0;
        fn factor(self, word: L::Word) -> L::Factor = self.0.factor(word);
        fn source(self, vector: L::Vector) -> L::Vector = vector;
        fn add(self, sum: L::Vector, factor: L::Factor, source: L::Vector) -> L::Vector =
            self.0.add(sum, self.0.scale(factor, source));
    }
}

/// Adds a multiple of the pivot's row to each other row. Up to four share each load of it.
#[inline(always)]
pub(crate) fn by_inverse<M: Multiples>(
    multiples: M,
    field: &impl Kernels<Word = Word<M>>,
    rows: &mut [Word<M>],
    pivot: &Pivot,
) {
    let ((own, mut others), zero) = (pivot.split(rows, 1), Word::<M>::zeroed());
    let inverse = field.inverse(own[pivot.column]).expect("a pivot is a unit");
    let (factor, own) = (field.sub(zero, inverse), &own[pivot.support.clone()]);
    macro_rules! next_or {
        ($($waiting:ident)*) => {
            match others.find(|row| row[pivot.column] != zero) {
                Some(row) => (field.mul(factor, row[pivot.column]), &mut row[pivot.support.clone()]),
                None => return add_multiples(multiples, [$($waiting),*], own),
            }
        };
    }
    loop {
        let a = next_or!();
        let b = next_or!(a);
        let c = next_or!(a b);
        let d = next_or!(a b c);
        add_multiples(multiples, [a, b, c, d], own);
    }
}

#[inline(always)]
fn add_multiples<M: Multiples, const N: usize>(
    multiples: M,
    rows: [(Word<M>, &mut [Word<M>]); N],
    source: &[Word<M>],
) {
    let (lanes, count) = (multiples.lanes(), M::Lanes::COUNT);
    let Some(&(first, _)) = rows.first() else {
        return;
    };
    let mut factors = [multiples.factor(first); N];
    for i in 1..N {
        factors[i] = multiples.factor(rows[i].0);
    }
    assert!(rows.iter().all(|(_, row)| row.len() == source.len()));
    let mut end = count;
    while end <= source.len() {
        let source = multiples.source(lanes.load(&source[end - count..end]));
        for i in 0..N {
            let words = &mut rows[i].1[end - count..end];
            lanes.store(words, multiples.add(lanes.load(words), factors[i], source));
        }
        end += count;
    }
}

/// Takes two products for each entry and no inverse. `combine([a, b], [x, y])` is a·x + b·y times a
/// fixed unit.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn fraction_free<L: Lanes>(
    lanes: L,
    field: &impl Kernels<Word = L::Word>,
    rows: &mut [L::Word],
    pivot: &Pivot,
    combine: impl Fn([L::Word; 2], [L::Vector; 2]) -> L::Vector,
) {
    let ((own, others), zero) = (pivot.split(rows, 1), L::Word::zeroed());
    let (negative, own) = (
        field.sub(zero, own[pivot.column]),
        &own[pivot.support.clone()],
    );
    for row in others {
        let weights = [negative, row[pivot.column]];
        if weights[1] != zero {
            let entries = row[pivot.support.clone()].chunks_exact_mut(L::COUNT);
            for (words, own) in entries.zip(own.chunks_exact(L::COUNT)) {
                let vectors = [lanes.load(words), lanes.load(own)];
                lanes.store(words, combine(weights, vectors));
            }
        }
    }
}

//! The slice loops, written once for all lanes.

use crate::lanes::Lanes;

/// Replaces each vector `d` of `dst` by `combine(d, a, b)`.
#[inline(always)]
pub(crate) fn update<L: Lanes>(
    lanes: L,
    dst: &mut [L::Word],
    a: &[L::Word],
    b: &[L::Word],
    combine: impl Fn(L::Vector, L::Vector, L::Vector) -> L::Vector,
) {
    assert!(a.len() == dst.len() && b.len() == dst.len());
    let whole = dst.len() - dst.len() % L::COUNT;
    let (body, tail) = dst.split_at_mut(whole);
    let operands = a.chunks_exact(L::COUNT).zip(b.chunks_exact(L::COUNT));
    for (d, (a, b)) in body.chunks_exact_mut(L::COUNT).zip(operands) {
        lanes.store(d, combine(lanes.load(d), lanes.load(a), lanes.load(b)));
    }
    if !tail.is_empty() {
        let (a, b) = (lanes.load(&a[whole..]), lanes.load(&b[whole..]));
        lanes.store(tail, combine(lanes.load(tail), a, b));
    }
}

#[inline(always)]
pub(crate) fn add_assign<L: Lanes>(lanes: L, dst: &mut [L::Word], src: &[L::Word]) {
    update(
        lanes,
        dst,
        src,
        src,
        #[inline(always)]
        |d, s, _| lanes.add(d, s),
    );
}

#[inline(always)]
pub(crate) fn add_scaled<L: Lanes>(lanes: L, dst: &mut [L::Word], c: L::Word, src: &[L::Word]) {
    let factor = lanes.factor(c);
    update(
        lanes,
        dst,
        src,
        src,
        #[inline(always)]
        |d, s, _| lanes.add(d, lanes.scale(factor, s)),
    );
}

#[inline(always)]
pub(crate) fn scale<L: Lanes>(lanes: L, dst: &mut [L::Word], c: L::Word) {
    let factor = lanes.factor(c);
    let mut vectors = dst.chunks_exact_mut(L::COUNT);
    for d in &mut vectors {
        lanes.store(d, lanes.scale(factor, lanes.load(d)));
    }
    let tail = vectors.into_remainder();
    lanes.store(tail, lanes.scale(factor, lanes.load(tail)));
}

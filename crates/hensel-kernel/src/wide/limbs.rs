//! Unsigned integers as slices of limbs. Where the lengths are constants, the loops unroll.

/// The limbs of the widest coefficient.
pub const MAX_LIMBS: usize = 16;
/// The most limbs that have loops of their own.
pub const TUNED_LIMBS: usize = 4;
/// Limbs of scratch memory that need no allocation.
const STACK_LIMBS: usize = 64;

/// Runs `work` on `len` zeros. What it writes may be secret, and does not stay on the heap.
#[inline(always)]
pub(super) fn with_scratch(len: usize, work: impl FnOnce(&mut [u64])) {
    let mut on_stack = [0; STACK_LIMBS];
    let mut on_heap = Vec::new();
    work(on_stack.get_mut(..len).unwrap_or_else(|| {
        on_heap.resize(len, 0);
        &mut on_heap
    }));
    if !on_heap.is_empty() {
        on_heap.fill(0);
        std::hint::black_box(&on_heap);
    }
}

#[inline(always)]
pub(super) fn add_with_carry(dst: &mut u64, term: u64, carry: bool) -> bool {
    #[cfg(target_arch = "x86_64")]
    return std::arch::x86_64::_addcarry_u64(carry.into(), *dst, term, dst) != 0;
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (sum, carry) = dst.carrying_add(term, carry);
        *dst = sum;
        carry
    }
}

#[inline(always)]
fn sub_with_borrow(dst: &mut u64, term: u64, borrow: bool) -> bool {
    #[cfg(target_arch = "x86_64")]
    return std::arch::x86_64::_subborrow_u64(borrow.into(), *dst, term, dst) != 0;
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (difference, borrow) = dst.borrowing_sub(term, borrow);
        *dst = difference;
        borrow
    }
}

/// `dst += src`, with the carry. `src` is cut or padded with zeros to the length of `dst`.
#[inline(always)]
pub(super) fn add(dst: &mut [u64], src: &[u64]) -> bool {
    let mut carry = false;
    for (i, limb) in dst.iter_mut().enumerate() {
        carry = add_with_carry(limb, src.get(i).copied().unwrap_or(0), carry);
    }
    carry
}

/// `dst −= src`, with the borrow. `src` is cut or padded with zeros to the length of `dst`.
#[inline(always)]
pub(super) fn sub(dst: &mut [u64], src: &[u64]) -> bool {
    let mut borrow = false;
    for (i, limb) in dst.iter_mut().enumerate() {
        borrow = sub_with_borrow(limb, src.get(i).copied().unwrap_or(0), borrow);
    }
    borrow
}

/// `dst += factor·src` modulo the length of `dst`, for coefficients of at most `N` limbs.
#[inline(always)]
pub(super) fn add_multiple<const N: usize>(dst: &mut [u64], factor: u64, src: &[u64]) {
    if const { N > TUNED_LIMBS } {
        return add_long_multiple(dst, factor, src);
    }
    // The row and then the sum are one chain of carries each, which the flag alone can hold.
    let len = src.len().min(dst.len());
    let mut row = [0; TUNED_LIMBS + 2];
    let mut carry = false;
    for i in 0..len {
        let (low, high) = factor.carrying_mul(src[i], 0);
        carry = add_with_carry(&mut row[i], low, carry);
        row[i + 1] = high;
    }
    add_with_carry(&mut row[len], 0, carry);
    add(dst, &row[..=len]);
}

#[inline(never)]
fn add_long_multiple(dst: &mut [u64], factor: u64, src: &[u64]) {
    let mut carry = 0;
    for (limb, &term) in dst.iter_mut().zip(src) {
        (*limb, carry) = factor.carrying_mul_add(term, *limb, carry);
    }
    for limb in dst.iter_mut().skip(src.len()) {
        let (sum, overflowed) = limb.overflowing_add(carry);
        (*limb, carry) = (sum, overflowed.into());
    }
}

/// Runs `row` on each index below `count`, which is at most N + 1. The compiler would not unroll so
/// long a body itself.
#[inline(always)]
pub(super) fn for_rows<const N: usize>(count: usize, mut row: impl FnMut(usize)) {
    if const { N > TUNED_LIMBS } {
        return (0..count).for_each(row);
    }
    macro_rules! unrolled {
        ($($index:literal)*) => {$(
            if const { $index < N + 1 } && $index < count {
                row($index);
            }
        )*};
    }
    unrolled!(0 1 2 3 4);
}

/// The limbs in use among `N`: all of them, unless this is the copy that wide coefficients share.
#[inline(always)]
pub(super) fn count<const N: usize>(given: usize) -> usize {
    match N {
        MAX_LIMBS => given.clamp(TUNED_LIMBS + 1, MAX_LIMBS),
        _ => N,
    }
}

//! Asking the system for huge pages.

/// A huge page on x86-64, and a multiple of the ordinary page everywhere.
#[cfg(target_os = "linux")]
const HUGE_PAGE: usize = 2 << 20;

/// Hints that all of a block is about to be written. Faulting it in by huge pages is several times
/// faster, and many Linux systems give them only on request. Elsewhere this does nothing.
#[allow(unsafe_code)]
pub fn prefer_huge_pages<T>(block: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        let start = block.as_mut_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let bytes = size_of_val(block).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            // SAFETY: the range lies inside the block, and this advice changes neither its contents
            // nor its protection. A refusal does no harm.
            unsafe { libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = block;
}

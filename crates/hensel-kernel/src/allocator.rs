//! Global allocators that act on each block before it is freed. A library never installs one.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// An allocator that overwrites every block with zeros before it frees it, once
/// [`start`](Self::start) has been called. Until then it only passes calls on to `A`.
#[derive(Debug)]
pub struct WipingAllocator<A = System> {
    inner: A,
    is_wiping: AtomicBool,
}

impl<A> WipingAllocator<A> {
    /// Wraps `inner`, and does not wipe yet.
    pub const fn new(inner: A) -> Self {
        let is_wiping = AtomicBool::new(false);
        Self { inner, is_wiping }
    }

    /// Wipes every block that any thread frees from now on.
    pub fn start(&self) {
        self.is_wiping.store(true, SeqCst);
    }
}

// SAFETY: every block comes from `inner`, and goes back to it with the same layout.
unsafe impl<A: GlobalAlloc> GlobalAlloc for WipingAllocator<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.inner.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.inner.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if self.is_wiping.load(SeqCst) {
            // SAFETY: the caller gives up a block of `layout.size()` writable bytes.
            unsafe { block.write_bytes(0, layout.size()) };
            // Without this, the compiler may drop writes to memory that is about to be freed.
            std::hint::black_box(block);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { self.inner.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !self.is_wiping.load(SeqCst) {
            // SAFETY: the caller keeps the same contract.
            return unsafe { self.inner.realloc(block, layout, size) };
        }
        // SAFETY: the caller promises that `size` is not zero and is valid with this alignment. The
        // new block cannot overlap the old one, and the copy is no longer than either.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

/// For tests only: an allocator that shows each block to a function before it frees it.
///
/// New blocks are zeroed and a block that grows always moves, so the function sees every copy that
/// a program leaves behind, and nothing that an earlier owner of the memory wrote.
#[derive(Debug)]
pub struct ScanningAllocator(pub &'static OnceLock<fn(&[u8])>);

// SAFETY: every block comes from `System`, and goes back to it with the same layout.
unsafe impl GlobalAlloc for ScanningAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some(scan) = self.0.get() {
            // SAFETY: the caller gives up a block of `layout.size()` bytes, all of which were zeroed
            // at first. Padding may have been written since, which is why this is only for tests;
            // `black_box` keeps the compiler from knowing where.
            scan(unsafe { std::slice::from_raw_parts(std::hint::black_box(block), layout.size()) });
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

//! The allocator that wipes every block before it is freed.

use hensel_kernel::ScanningAllocator;
use hensel_share::WipingAllocator;
use std::hint::black_box;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

const SECRET: &[u8] = b"correct horse battery staple";

static SCAN: OnceLock<fn(&[u8])> = OnceLock::new();
static COPIES: AtomicUsize = AtomicUsize::new(0);
#[global_allocator]
static ALLOCATOR: WipingAllocator<ScanningAllocator> =
    WipingAllocator::new(ScanningAllocator(&SCAN));

#[test]
fn a_block_that_grows_or_is_dropped_leaves_no_copy_once_wiping_has_started() {
    SCAN.get_or_init(|| |block| _ = COPIES.fetch_add(block.starts_with(SECRET).into(), SeqCst));
    let copies_left = || {
        let mut bytes = black_box(SECRET.to_vec());
        bytes.reserve(1000);
        assert_eq!(black_box(bytes), SECRET);
        COPIES.swap(0, SeqCst)
    };
    assert_eq!(copies_left(), 2);
    ALLOCATOR.start();
    assert_eq!(copies_left(), 0);
}

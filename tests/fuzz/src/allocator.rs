//! A memory cap. An allocation whose size comes from the input and is not checked aborts under
//! it, which the fuzzer reports; a checked one becomes an ordinary error.

use std::alloc::{GlobalAlloc, Layout, System};

/// Above the size from which the core checks its allocations, and small enough to keep runs quick.
const LARGEST_ALLOCATION: usize = 8 << 20;

struct Capped;

// SAFETY: every request is refused with a null pointer, or passed unchanged to `System`.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST_ALLOCATION {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Capped = Capped;

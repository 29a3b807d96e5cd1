//! Allocates with mimalloc, which is fastest, unless the address space is limited: it reserves a gigabyte at a time.

#![expect(unsafe_code, reason = "an allocator cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned, mi_zalloc_aligned};

use crate::script::room;

/// Settled by the first allocation, so that each block goes back where it came from.
static IS_FRUGAL: LazyLock<bool> = LazyLock::new(|| {
    let is_limited = room::is_scarce();
    // Or glibc would reserve 64 MiB for each thread, while it could, and leave V8 none.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if is_limited {
        // SAFETY: it sets a number under the allocator's own lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    is_limited
});

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every call goes to the same one of two sound allocators, and mimalloc aligns any block for a word.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match *IS_FRUGAL {
            true => unsafe { System.alloc(layout) },
            false if layout.align() <= size_of::<usize>() => unsafe { mi_malloc(layout.size()).cast() },
            false => unsafe { mi_malloc_aligned(layout.size(), layout.align()).cast() },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match *IS_FRUGAL {
            true => unsafe { System.alloc_zeroed(layout) },
            false => unsafe { mi_zalloc_aligned(layout.size(), layout.align()).cast() },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match *IS_FRUGAL {
            true => unsafe { System.realloc(block, layout, size) },
            false => unsafe { mi_realloc_aligned(block.cast(), size, layout.align()).cast() },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match *IS_FRUGAL {
            true => unsafe { System.dealloc(block, layout) },
            false => unsafe { mi_free(block.cast()) },
        }
    }
}

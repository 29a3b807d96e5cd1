//! Allocates with mimalloc, which is fastest, unless the address space is limited: it reserves a gigabyte at a time.

#![expect(unsafe_code, reason = "an allocator cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use mimalloc::MiMalloc;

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

macro_rules! pass_on {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(#[inline] unsafe fn $name(&self, $($argument: $type),*) $(-> $result)? {
            unsafe { if *IS_FRUGAL { System.$name($($argument),*) } else { MiMalloc.$name($($argument),*) } }
        })*
    };
}

// SAFETY: every call goes to the same one of two sound allocators.
unsafe impl GlobalAlloc for Allocator {
    pass_on! {
        fn alloc(layout: Layout) -> *mut u8;
        fn alloc_zeroed(layout: Layout) -> *mut u8;
        fn realloc(block: *mut u8, layout: Layout, size: usize) -> *mut u8;
        fn dealloc(block: *mut u8, layout: Layout);
    }
}

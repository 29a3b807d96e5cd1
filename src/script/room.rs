//! Finds room for deep and large code in a process whose address space is limited, as by `ulimit -v`.

use std::cell::Cell;
use std::hint::black_box;
use std::sync::LazyLock;

use crate::model::Error;

/// Enough to parse, visit and drop the deepest tree that the parser's guard lets through. Untouched stack costs no memory.
pub(super) const FULL_STACK: usize = 256 << 20;
/// Enough for nearly every file that people write.
pub(super) const SMALL_STACK: usize = 8 << 20;
/// What is left to the host and to other threads, since a failed allocation ends the process.
const SPARE_BYTES: usize = 32 << 20;

thread_local! {
    static STACK: Cell<usize> = const { Cell::new(FULL_STACK) };
    static WAS_TOO_SMALL: Cell<bool> = const { Cell::new(false) };
}

/// Whether reserving memory costs this process as much as using it. It allocates nothing, and never changes its answer.
#[inline]
pub fn is_scarce() -> bool {
    static IS_SCARCE: LazyLock<bool> = LazyLock::new(has_limit);
    *IS_SCARCE
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "std cannot read a limit")]
fn has_limit() -> bool {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().any(|resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit(resource, &raw mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY }
    })
}

#[cfg(not(unix))]
fn has_limit() -> bool {
    false
}

/// The size of the stack that this thread is on.
pub(super) fn stack_size() -> usize {
    STACK.get()
}

pub(super) fn set_stack_size(bytes: usize) {
    STACK.set(bytes);
}

/// Tells [`with_enough_stack`] that some code was refused which a larger stack might hold.
pub(super) fn ask_for_more_stack() {
    WAS_TOO_SMALL.set(true);
}

/// Whether `bytes` more could be had, with some to spare.
pub(super) fn has_room_for(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let fits = trial.try_reserve_exact(bytes + SPARE_BYTES).is_ok();
    black_box(trial);
    fits
}

/// Runs `work`, which parses a file and drops its tree, and runs it again on a larger stack while the file needs one.
/// If none is to be had, the last answer stands, with the parser's diagnostic in it.
pub fn with_enough_stack<T>(mut work: impl FnMut() -> T) -> T {
    let own = STACK.get();
    if own == FULL_STACK {
        return work();
    }
    // Rayon may run this in the middle of another file's turn.
    let interrupted = WAS_TOO_SMALL.replace(false);
    let mut answer = work();
    let mut size = own;
    while WAS_TOO_SMALL.replace(false) && size < FULL_STACK && has_room_for(2 * size) {
        size *= 2;
        STACK.set(size);
        // It panics if another thread has taken the room since.
        answer = Error::contain(|| stacker::grow(size, &mut work)).unwrap_or(answer);
        STACK.set(own);
    }
    WAS_TOO_SMALL.set(interrupted);
    answer
}

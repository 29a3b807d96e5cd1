//! The threads that all parsing runs on.

use std::num::NonZero;
use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::room::{self, FULL_STACK, SMALL_STACK};
use crate::model::Error;

/// The most threads that a process with little address space is asked to hold.
const FEW_THREADS: usize = 4;
/// As rayon reads it: one for each core, unless RAYON_NUM_THREADS is set.
const USUAL_THREADS: usize = 0;

static POOL: LazyLock<Result<ThreadPool, ThreadPoolBuildError>> = LazyLock::new(|| {
    let frugal = || {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        start(cores.min(FEW_THREADS), SMALL_STACK).or_else(|_| start(1, SMALL_STACK))
    };
    if room::is_scarce() { frugal() } else { start(USUAL_THREADS, FULL_STACK).or_else(|_| frugal()) }
});

fn start(threads: usize, stack: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(stack)
        .start_handler(move |_| room::set_stack_size(stack))
        .thread_name(|index| format!("deptree-{index}"))
        .build()
}

/// Runs `work` where it may parse, and contains a panic in it.
pub fn on_pool<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let pool = POOL.as_ref().map_err(|error| Error::new("internal", format!("Cannot start threads: {error}")))?;
    pool.install(|| Error::contain(work)?)
}

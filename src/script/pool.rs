//! The threads that all parsing runs on.

use std::num::NonZero;
use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::room::{self, FULL_STACK, SMALL_STACK};
use crate::model::Error;

/// The most threads that a process with little address space is asked to hold.
const FEW_THREADS: usize = 4;

static POOL: LazyLock<Result<ThreadPool, ThreadPoolBuildError>> = LazyLock::new(|| {
    // Left to itself, rayon would read the system's limits twice.
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let threads = asked.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let frugal = || start(threads.min(FEW_THREADS), SMALL_STACK).or_else(|_| start(1, SMALL_STACK));
    if room::is_scarce() { frugal() } else { start(threads, FULL_STACK).or_else(|_| frugal()) }
});

fn start(threads: usize, stack: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(stack)
        .start_handler(move |_| room::set_stack_size(stack))
        .thread_name(|index| format!("deptree-{index}"))
        .build()
}

/// Starts the threads in the background, for a caller that will soon need them.
pub fn start_early() {
    // If this fails, the first work starts them.
    drop(std::thread::Builder::new().spawn(|| LazyLock::force(&POOL)));
}

/// Runs `work` where it may parse, and contains a panic in it.
pub fn on_pool<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let pool = POOL.as_ref().map_err(|error| Error::new("internal", format!("Cannot start threads: {error}")))?;
    pool.install(|| Error::contain(work)?)
}

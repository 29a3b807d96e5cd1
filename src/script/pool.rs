//! The threads that all parsing runs on.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::model::Error;

/// Enough to parse, visit and drop the deepest tree that the parser's guard lets through. Untouched stack costs no memory.
const STACK_BYTES: usize = 256 << 20;

static POOL: LazyLock<Result<ThreadPool, ThreadPoolBuildError>> = LazyLock::new(|| {
    ThreadPoolBuilder::new().stack_size(STACK_BYTES).thread_name(|index| format!("deptree-{index}")).build()
});

/// Runs `work` where it may parse, and contains a panic in it.
pub fn on_pool<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let pool = POOL.as_ref().map_err(|error| Error::new("internal", format!("Cannot start threads: {error}")))?;
    pool.install(|| Error::contain(work)?)
}

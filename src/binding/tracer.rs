//! Runs a trace, on the calling thread or in the background.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use napi::bindgen_prelude::{AsyncTask, ClassInstance, Either};
use napi::{Env, Task};
use napi_derive::napi;

use super::disk::Disk;
use super::held::{Footprint, Held};
use super::snapshot::Snapshot;
use super::{Result, from_json, guarded, to_json};
use crate::formats;
use crate::model::Error;
use crate::script::on_pool;
use crate::walk::{self, Outcome, Progress};

struct Work {
    tracer: walk::Tracer,
    outcome: Option<std::result::Result<Outcome, Error>>,
}

/// One step of a trace, shared with the thread that takes it.
#[derive(Clone)]
pub struct Step(Arc<Mutex<Work>>);

impl Step {
    fn work(&self) -> MutexGuard<'_, Work> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) {
        let Work { tracer, outcome } = &mut *self.work();
        *outcome = Some(on_pool(|| tracer.advance()));
    }
}

impl Task for Step {
    type Output = ();
    type JsValue = ();

    fn compute(&mut self) -> napi::Result<()> {
        self.take();
        Ok(())
    }

    fn resolve(&mut self, _: Env, (): ()) -> napi::Result<()> {
        Ok(())
    }
}

impl Footprint for Step {
    /// Its snapshot, which shares the modules, accounts for them.
    fn footprint(&self) -> usize {
        0
    }
}

/// A trace that can be brought up to date. lib/trace/tracer.js takes its steps.
#[napi]
pub struct Tracer {
    step: Held<Step>,
    progress: Arc<Progress>,
}

/// A tracer of `entries`, with options as JSON. `disk` spares it listing again what the caller has listed.
#[napi]
pub fn create_tracer<'env>(
    env: &'env Env,
    entries: Vec<String>,
    options: String,
    disk: Option<&Disk>,
) -> Result<ClassInstance<'env, Tracer>> {
    guarded(|| {
        let progress = Arc::<Progress>::default();
        let tracer = walk::Tracer::new(
            entries,
            from_json(&options)?,
            &formats::All,
            disk.map(Disk::view).unwrap_or_default(),
            progress.clone(),
        )
        .surveying(crate::project::survey);
        Held::instance(env, Step(Arc::new(Mutex::new(Work { tracer, outcome: None }))), |step| Tracer {
            step,
            progress,
        })
    })
}

#[napi]
impl Tracer {
    /// Walks as far as it can, in the background.
    #[napi]
    pub fn advance(&self) -> Result<AsyncTask<Step>> {
        guarded(|| Ok(AsyncTask::new(self.step.get().clone())))
    }

    /// Walks as far as it can.
    #[napi]
    pub fn advance_sync(&self) -> Result<()> {
        guarded(|| {
            self.step.get().take();
            Ok(())
        })
    }

    /// Where the last step stopped: at questions, as JSON, or at the end.
    #[napi]
    pub fn outcome<'env>(&self, env: &'env Env) -> Result<Either<String, ClassInstance<'env, Snapshot>>> {
        guarded(|| {
            let outcome = self.step.get().work().outcome.take();
            match outcome.unwrap_or_else(|| Err(Error::new("internal", "The trace has taken no step")))? {
                Outcome::Ask(questions) => to_json(&questions).map(Either::A),
                Outcome::Done(found) => Snapshot::instance(env, *found).map(Either::B),
            }
        })
    }

    /// Takes each callback's answer to each question.
    #[napi]
    pub fn answer(&self, answers: Vec<Vec<bool>>) -> Result<()> {
        guarded(|| {
            self.step.get().work().tracer.answer(answers);
            Ok(())
        })
    }

    /// Forgets what changes at `paths` may have outdated, and gives their real paths.
    #[napi]
    pub fn invalidate(&self, paths: Vec<String>) -> Result<Vec<String>> {
        guarded(|| Ok(self.step.get().work().tracer.invalidate(&paths).iter().map(ToString::to_string).collect()))
    }

    /// How many files have been analysed, and how many found.
    #[napi]
    pub fn progress(&self) -> Vec<u32> {
        // Read in this order, so that the first is never the larger.
        [&self.progress.done, &self.progress.found].map(|count| count.load(Relaxed)).into()
    }

    /// Makes a running step give up.
    #[napi]
    pub fn abort(&self) {
        self.progress.aborted.store(true, Relaxed);
    }
}

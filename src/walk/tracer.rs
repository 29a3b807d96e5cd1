//! Drives a trace, and keeps what it learned so that an update can start from there.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::crawl::{Analysed, Crawl, Lead, Progress};
use super::entries::Entries;
use super::selection::{Question, Selection};
use super::wiring::Wiring;
use super::{Analyser, Arrangement, Snapshot, Surveyor, Walked};
use crate::analysis::{Context, Formats, Options};
use crate::model::{Error, FilePath, Module, paths};
use crate::source::Disk;

/// From this many entries on, it pays to look them up in parallel.
const MANY_ENTRIES: usize = 256;

/// Where [`Tracer::advance`] stopped.
pub enum Outcome {
    /// The trace is complete.
    Done(Box<Snapshot>),
    /// JS functions must be asked these first. Pausing for them serves blocking and background traces alike.
    Ask(Vec<Question>),
}

/// A trace of some entries that can be brought up to date.
pub struct Tracer {
    patterns: Vec<String>,
    options: Options,
    formats: &'static dyn Formats,
    surveyor: Option<Surveyor>,
    /// The view of the disk that the next walk starts with.
    disk: Disk,
    progress: Arc<Progress>,
    /// Whether an entry may have vanished, as it may after the first trace.
    lenient: bool,
    walk: Option<Walk>,
}

/// All that stays valid while only the text of traced files changes.
struct Walk {
    analyser: Arc<Analyser>,
    entries: Vec<FilePath>,
    selection: Selection,
    analysed: Analysed,
    wiring: Wiring,
    /// The last snapshot, and those of its modules that have been forgotten since.
    last: Option<(Snapshot, Vec<Arc<Module>>)>,
    leads: Vec<Lead>,
    asked: Vec<Question>,
}

impl Tracer {
    /// A tracer whose first walk knows what `disk` has seen already.
    pub fn new(
        patterns: Vec<String>,
        options: Options,
        formats: &'static dyn Formats,
        disk: Disk,
        progress: Arc<Progress>,
    ) -> Self {
        Self { patterns, options, formats, surveyor: None, disk, progress, lenient: false, walk: None }
    }

    /// Lets `surveyor` find more entries, and revise what the formats find.
    #[must_use]
    pub fn surveying(self, surveyor: Surveyor) -> Self {
        Self { surveyor: Some(surveyor), ..self }
    }

    /// Walks as far as it can. It must run [`crate::script::on_pool`].
    pub fn advance(&mut self) -> Result<Outcome, Error> {
        // Taken out, so that a failure leaves nothing half done for the next update.
        let mut walk = self.walk.take().map_or_else(|| self.start(), Ok)?;
        let leads = std::mem::take(&mut walk.leads);
        let Walk { analyser, selection, analysed, .. } = &walk;
        let crawl = Crawl { analyser, selection, analysed, progress: &self.progress, parked: Default::default() };
        (walk.leads, walk.asked) = crawl.run(leads).into_iter().unzip();
        if self.progress.aborted.load(Relaxed) {
            return Err(Error::new("aborted", "The trace was aborted"));
        }
        walk.asked.sort_unstable();
        walk.asked.dedup();
        let outcome = if walk.asked.is_empty() {
            Outcome::Done(Box::new(walk.snapshot()))
        } else {
            Outcome::Ask(walk.asked.clone())
        };
        self.walk = Some(walk);
        Ok(outcome)
    }

    /// Takes each callback's answer to each of the last questions.
    pub fn answer(&mut self, answers: Vec<Vec<bool>>) {
        if let Some(walk) = &mut self.walk {
            walk.selection.learn(walk.asked.drain(..).zip(answers));
        }
    }

    /// Forgets what changes at `changed` may have outdated, and gives their real paths.
    ///
    /// An edit to a traced file affects only that file, and a file that comes or goes only those that looked for it.
    /// After a change to a setting, or to anything that was looked up for all files, the trace starts afresh.
    pub fn invalidate(&mut self, changed: &[String]) -> Vec<FilePath> {
        self.lenient = true;
        let now = Disk::default();
        let changed: Vec<_> = changed.iter().map(|path| paths::join(&self.options.cwd, path)).collect();
        let real_paths: Vec<_> = changed.iter().filter_map(|path| now.file(path)).collect();
        self.walk = self.walk.take().and_then(|mut walk| {
            let survey = walk.analyser.survey.as_ref();
            if survey.is_some_and(|survey| changed.iter().any(|path| survey.is_outdated_by(path, &now))) {
                return None;
            }
            let askers = walk.analyser.context.disk.learn(&changed, &now)?;
            if real_paths.iter().any(|path| walk.analyser.is_outdated_by(path)) {
                return None;
            }
            askers.iter().chain(&real_paths).for_each(|path| walk.forget(path));
            Some(walk)
        });
        real_paths
    }

    fn start(&mut self) -> Result<Walk, Error> {
        let mut context = Context::on_disk(self.options.clone(), std::mem::take(&mut self.disk))?;
        if self.patterns.len() >= MANY_ENTRIES {
            // The disk remembers, so the look-ups can be shared out before they are taken in order.
            self.patterns.par_iter().for_each(|pattern| drop(context.disk.find(&paths::join(&*context.cwd, pattern))));
        }
        let expanded = Entries::expand(&self.patterns, &context.cwd, &context.disk, self.formats);
        if !self.lenient {
            expanded.check(&context.cwd)?;
        }
        let mut entries: Vec<_> = expanded.all.iter().cloned().collect();
        let survey = self.surveyor.map_or(Ok(None), |survey| survey(&context, &entries, self.formats))?;
        if let Some(survey) = &survey {
            let Context { mut options, disk, .. } = context;
            options.resolve.checkout = Some(survey.checkout());
            context = Context::on_disk(options, disk)?;
            entries = survey.entries();
        }
        let analyser = Arc::new(Analyser::new(context, &mut entries, self.formats)?.with(survey));
        let was_given = |entry: &FilePath| analyser.survey.is_none() || expanded.all.contains(entry);
        let named = entries.iter().filter(|&it| was_given(it) && !expanded.found.contains(it)).cloned().collect();
        let sources = analyser.survey.iter().flat_map(|survey| survey.sources());
        Ok(Walk {
            selection: Selection::new(&analyser.context, &entries, named),
            leads: entries.iter().chain(sources).map(|path| Lead { path: path.clone(), opaque: false }).collect(),
            analyser,
            entries,
            analysed: Analysed::default(),
            wiring: Wiring::default(),
            last: None,
            asked: Vec::new(),
        })
    }
}

impl Walk {
    fn forget(&mut self, path: &FilePath) {
        let Some((_, Some(module))) = self.analysed.remove(path) else { return };
        self.wiring.forget(path);
        if let Some((_, outdated)) = &mut self.last {
            outdated.push(module);
        }
        self.leads.push(Lead { path: path.clone(), opaque: false });
    }

    fn snapshot(&mut self) -> Snapshot {
        // Any edit may make a file a root of its project.
        let revised = self.last.take().filter(|_| self.analyser.survey.is_none()).and_then(|(last, outdated)| {
            outdated.iter().try_fold(last, |last, old| last.revised(old, self.analysed.get(&old.path)?.clone()?))
        });
        let snapshot = revised.unwrap_or_else(|| self.link());
        self.last = Some((snapshot.clone(), Vec::new()));
        snapshot
    }

    fn link(&mut self) -> Snapshot {
        let (context, survey) = (&self.analyser.context, self.analyser.survey.as_ref());
        let belongs = |path: &FilePath| self.selection.judge(path, context) == Ok(true);
        let module_at = |path: &FilePath| self.analysed.get(path)?.clone();
        let Arrangement { entries, others, facts } = match survey {
            Some(survey) => {
                survey.arrange(&Walked { entries: &self.entries, module_at: &module_at, belongs: &belongs })
            }
            None => Arrangement {
                entries: self.entries.iter().filter(|&entry| belongs(entry)).cloned().collect(),
                ..Arrangement::default()
            },
        };
        let mut modules = self.wiring.gather(&[&entries[..], &others].concat(), module_at, |when, path| {
            self.analyser.follows(when) && belongs(path)
        });
        if survey.is_some() {
            modules.set_entry_count(entries.len());
        }
        // A file that dropped out is no longer watched, so what is known of it could go stale.
        if self.analysed.len() > self.wiring.code_count() {
            let is_kept = |path: &FilePath, module: &Arc<_>| {
                modules.get(path).is_some_and(|it| Arc::ptr_eq(it, module))
                    || survey.is_some_and(|survey| survey.sources().binary_search(path).is_ok())
            };
            self.analysed.retain(|path, module| module.as_ref().is_some_and(|module| is_kept(path, module)));
        }
        self.analyser.finish(&mut modules);
        let graph = self.wiring.link(&modules);
        let mut snapshot = Snapshot::new(modules, graph, self.analyser.clone());
        snapshot.facts = facts;
        if !context.options.types {
            snapshot.leave_types_out();
        }
        snapshot
    }
}

//! Notes who asked each question of the disk, so that a new answer need outdate only them.

use std::cell::RefCell;
use std::sync::{Mutex, PoisonError};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::folder::Round;
use crate::model::FilePath;

/// The hash of one name in one folder, or of the folder's whole listing. A collision only outdates too much.
pub(super) type Question = u32;

/// The question that any new answer outdates.
pub(super) const ANYTHING: Question = 0;

/// So many, which one new file answers, are quicker to search for one by one than to hash.
const FEW_QUESTIONS: usize = 8;

/// The questions that some work asked, and when.
pub struct Asked {
    pub(super) questions: Vec<Question>,
    pub(super) round: Round,
}

/// The questions of the file that this thread is analysing, while it asks for that file alone.
#[derive(Default)]
struct Asking {
    is_for_file: bool,
    questions: Vec<Question>,
}

thread_local! {
    static ASKING: RefCell<Asking> = const { RefCell::new(Asking { is_for_file: false, questions: Vec::new() }) };
}

/// Puts back whom the thread was asking for, even after a panic.
struct Turn {
    was_for_file: bool,
    start: usize,
}

impl Turn {
    fn take(is_for_file: bool) -> Self {
        ASKING.with_borrow_mut(|asking| Self {
            was_for_file: std::mem::replace(&mut asking.is_for_file, is_for_file),
            start: asking.questions.len(),
        })
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        ASKING.with_borrow_mut(|asking| {
            asking.is_for_file = self.was_for_file;
            asking.questions.truncate(self.start);
        });
    }
}

/// Who asked what.
#[derive(Default)]
pub(super) struct Interest {
    of_files: DashMap<FilePath, Vec<Question>, FxBuildHasher>,
    of_all: Mutex<FxHashSet<Question>>,
}

impl Interest {
    pub fn note(&self, question: Question) {
        if !ASKING.with_borrow_mut(|asking| asking.is_for_file.then(|| asking.questions.push(question)).is_some()) {
            self.note_for_all(question);
        }
    }

    pub fn note_for_all(&self, question: Question) {
        self.of_all.lock().unwrap_or_else(PoisonError::into_inner).insert(question);
    }

    /// Runs `work`, and gives the questions that it asked, which are noted for no one.
    pub fn gather<T>(work: impl FnOnce() -> T) -> (T, Vec<Question>) {
        let turn = Turn::take(true);
        (work(), ASKING.with_borrow(|asking| asking.questions[turn.start..].to_vec()))
    }

    pub fn for_file<T>(&self, file: &FilePath, work: impl FnOnce() -> T) -> T {
        let (result, asked) = Self::gather(work);
        if !asked.is_empty() {
            // A quick and a thorough analysis may both be in use.
            match self.of_files.entry(file.clone()) {
                dashmap::Entry::Vacant(first) => drop(first.insert(asked)),
                dashmap::Entry::Occupied(mut earlier) => {
                    let all = earlier.get_mut();
                    all.extend(asked);
                    all.sort_unstable();
                    all.dedup();
                }
            }
        }
        result
    }

    pub fn for_all<T>(work: impl FnOnce() -> T) -> T {
        let _turn = Turn::take(false);
        work()
    }

    /// The files that asked any of these questions, which are then forgotten. Nothing, if one was asked for all.
    pub fn take_askers(&self, questions: &FxHashSet<Question>) -> Option<Vec<FilePath>> {
        let mut askers = Vec::new();
        if !questions.is_empty() {
            self.of_all.lock().unwrap_or_else(PoisonError::into_inner).is_disjoint(questions).then_some(())?;
            let few = (questions.len() <= FEW_QUESTIONS).then(|| Vec::from_iter(questions.iter().copied()));
            self.of_files.retain(|file, asked| {
                let is_outdated = match &few {
                    Some(few) => few.iter().any(|question| asked.contains(question)),
                    None => asked.iter().any(|question| questions.contains(question)),
                };
                askers.extend(is_outdated.then(|| file.clone()));
                !is_outdated
            });
        }
        Some(askers)
    }
}

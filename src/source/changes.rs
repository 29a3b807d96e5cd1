//! Works out which answers a change on disk has outdated.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashSet;

use super::Disk;
use super::interest::{ANYTHING, Question};
use crate::model::{FilePath, paths};

impl Disk {
    /// Takes in what is `now` at the paths where something has changed, and gives the files for which a question
    /// was asked that has another answer. It gives nothing if this view is of no more use.
    pub fn learn(&self, changed: &[String], now: &Self) -> Option<Vec<FilePath>> {
        self.0.round.fetch_add(1, Relaxed);
        let mut outdated = FxHashSet::default();
        for path in changed {
            // Links give one file many paths.
            let place = paths::join(now.would_be_real(paths::parent(path)), paths::file_name(path));
            let mut spellings = vec![path.clone(), place, now.would_be_real(path)];
            spellings.dedup();
            spellings.iter().try_for_each(|path| self.learn_path(path, now, &mut outdated))?;
        }
        self.0.interest.take_askers(&outdated)
    }

    /// A new file may have brought folders with it, so the change is at the first segment that differs.
    fn learn_path(&self, path: &str, now: &Self, outdated: &mut FxHashSet<Question>) -> Option<()> {
        if self.is_setting(path) {
            return None;
        }
        let upward: Vec<_> = Path::new(path).ancestors().filter_map(Path::to_str).collect();
        for &step in upward.iter().rev().skip(1) {
            let Some(folder) = self.0.folders.get(paths::parent(step)).map(|it| it.clone()) else { break };
            let (name, found) = (paths::file_name(step), now.find(step));
            let place = folder.path_of(name);
            // A link may have been made or led elsewhere, and yet give the same answer for now.
            let is_plain = step != path || found.as_ref().is_some_and(|(real, _)| *real == place);
            let is_same = is_plain && folder.agreed(name).as_ref() == Some(&found);
            // Anything in a folder may have changed with it.
            if self.0.folders.contains_key(step) && (!is_same || step == path) {
                return None;
            }
            if !is_same {
                outdated.extend([name, ""].map(|name| folder.hash(name) as Question));
                outdated.extend(folder.stem_questions(name).chain([ANYTHING]));
                folder.revise(name, found.clone());
                self.note_way(&place, &found);
                break;
            }
        }
        Some(())
    }
}

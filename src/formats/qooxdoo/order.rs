//! The order in which the compiler loads classes.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::model::FileId;

/// Why one class needs another, from the weakest reason to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Its methods use it.
    Runtime,
    /// Its constructor uses it.
    Construct,
    /// Its `defer` uses it.
    Defer,
    /// It cannot load without it.
    Load,
}

/// Each class's needs in the order of its record, by file number.
pub type Needs = [Vec<(FileId, Need)>];

enum Step {
    Visit(FileId),
    /// Go through a class's needs, from the one at this index.
    Resume(FileId, usize),
    /// Visit a class that the `defer` of `user` uses, and all that could run with it.
    VisitWithCompanions {
        user: FileId,
        used: FileId,
    },
}

/// An order that grows root by root.
pub struct Order<'a> {
    needs: &'a Needs,
    excluded: FxHashSet<FileId>,
    /// Whether a class is placed, about to be, or never to be.
    taken: Vec<bool>,
    /// The marks of the search for companions; all clear between searches.
    swept: Vec<bool>,
    /// The classes so far.
    pub classes: Vec<FileId>,
    /// Each class whose `defer` brings another in by way of an excluded one, with that other.
    pub bypasses: Vec<(FileId, FileId)>,
}

impl<'a> Order<'a> {
    /// An empty order that `excluded` will never join.
    pub fn new(needs: &'a Needs, excluded: FxHashSet<FileId>) -> Self {
        let mut taken = vec![false; needs.len()];
        excluded.iter().for_each(|&class| taken[class as usize] = true);
        Self { needs, excluded, taken, swept: vec![false; needs.len()], classes: Vec::new(), bypasses: Vec::new() }
    }

    /// Adds a class after what it needs to load and before what its `defer` needs; then all that those need later.
    pub fn add(&mut self, root: FileId) {
        let mut queue = VecDeque::from([root]);
        let mut steps = Vec::new();
        while let Some(step) = steps.pop().or_else(|| queue.pop_front().map(Step::Visit)) {
            match step {
                Step::Visit(class) if std::mem::replace(&mut self.taken[class as usize], true) => {}
                Step::Visit(class) => steps.push(Step::Resume(class, 0)),
                Step::VisitWithCompanions { user, used } => {
                    steps.extend(self.companions(user, used).into_iter().rev().map(Step::Visit))
                }
                Step::Resume(class, index) => {
                    let needs = &self.needs[class as usize];
                    let Some(&(needed, need)) = needs.get(index) else {
                        self.classes.push(class);
                        let deferred = needs.iter().rev().filter(|(_, need)| *need == Need::Defer);
                        steps.extend(deferred.map(|&(used, _)| Step::VisitWithCompanions { user: class, used }));
                        continue;
                    };
                    steps.push(Step::Resume(class, index + 1));
                    match need {
                        Need::Load => steps.push(Step::Visit(needed)),
                        Need::Defer => {}
                        Need::Construct | Need::Runtime => queue.push_back(needed),
                    }
                }
            }
        }
    }

    /// A class and all that it leads to by anything but a method, in depth-first pre-order.
    fn companions(&mut self, user: FileId, used: FileId) -> Vec<FileId> {
        let mut found = Vec::new();
        let mut stack = vec![used];
        while let Some(class) = stack.pop() {
            if !std::mem::replace(&mut self.swept[class as usize], true) {
                found.push(class);
                let early = self.needs[class as usize].iter().rev().filter(|(_, need)| *need > Need::Runtime);
                if self.excluded.contains(&class) {
                    let stranded = early.clone().filter(|(needed, _)| !self.taken[*needed as usize]);
                    self.bypasses.extend(stranded.map(|&(needed, _)| (user, needed)));
                }
                stack.extend(early.map(|&(needed, _)| needed));
            }
        }
        found.iter().for_each(|&class| self.swept[class as usize] = false);
        found
    }
}

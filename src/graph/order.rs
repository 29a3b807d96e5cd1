//! Orders of files: topological, and as a loader would take them.

use super::{DOWN, FileId, Graph, Link, UP};
use crate::model::When;

/// What a depth-first walk meets.
pub(super) enum Step {
    /// A file whose links have all been walked.
    Finished(FileId),
    /// A link from a parent to a child that is still being walked.
    Back(FileId, FileId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Unseen,
    Open,
    Finished,
}

/// A depth-first walk that can be continued from further roots.
pub(super) struct DepthFirst {
    progress: Vec<Progress>,
    /// Each open file, and how many waiting children belong to the files above it.
    open: Vec<(FileId, usize)>,
    waiting: Vec<(FileId, Link)>,
}

impl DepthFirst {
    pub fn new(graph: &Graph) -> Self {
        Self { progress: vec![Progress::Unseen; graph.id_count()], open: Vec::new(), waiting: Vec::new() }
    }

    /// Walks from `root` over the links that `follow` accepts, taking each file's links by rank.
    pub fn walk(
        &mut self,
        graph: &Graph,
        root: FileId,
        follow: impl Fn(FileId, FileId, Link) -> bool,
        mut meet: impl FnMut(Step),
    ) {
        let mut entering = (self.progress[root as usize] == Progress::Unseen).then_some(root);
        loop {
            if let Some(file) = entering.take() {
                let floor = self.waiting.len();
                self.progress[file as usize] = Progress::Open;
                self.open.push((file, floor));
                self.waiting.extend(graph.newest_first(file, DOWN).filter(|&(child, link)| follow(file, child, link)));
                self.waiting[floor..].sort_by_key(|(_, link)| std::cmp::Reverse(link.rank));
            }
            let Some(&(file, floor)) = self.open.last() else { return };
            if self.waiting.len() == floor {
                self.open.pop();
                self.progress[file as usize] = Progress::Finished;
                meet(Step::Finished(file));
            } else if let Some((child, _)) = self.waiting.pop() {
                match self.progress[child as usize] {
                    Progress::Unseen => entering = Some(child),
                    Progress::Open => meet(Step::Back(file, child)),
                    Progress::Finished => {}
                }
            }
        }
    }
}

impl Graph {
    /// Kahn's order over load links, dependencies first. Files on or above a cycle are left out.
    pub fn topological(&self) -> Vec<FileId> {
        let mut outstanding = vec![0_u32; self.id_count()];
        for (parent, _, link) in self.links() {
            outstanding[parent as usize] += u32::from(link.is_load());
        }
        let mut order = Vec::with_capacity(self.id_count());
        order.extend(self.files().filter(|&file| outstanding[file as usize] == 0));
        let mut taken = 0;
        while let Some(&file) = order.get(taken) {
            taken += 1;
            let freed_from = order.len();
            for (parent, _) in self.newest_first(file, UP).filter(|(_, link)| link.is_load()) {
                outstanding[parent as usize] -= 1;
                if outstanding[parent as usize] == 0 {
                    order.push(parent);
                }
            }
            order[freed_from..].reverse();
        }
        order
    }

    /// The order in which `entries` load their files; then, if `lazy`, the files that they may load later.
    ///
    /// `dictated` is the order that a loader with rules of its own gives to its files. It decides where their cycles break.
    pub fn load_order(&self, entries: &[FileId], dictated: &[FileId], lazy: bool) -> Vec<FileId> {
        let mut place = vec![None; self.id_count()];
        for (index, &file) in dictated.iter().enumerate() {
            place[file as usize] = Some(index);
        }
        let follow = |parent: FileId, child: FileId, link: Link| match (place[parent as usize], place[child as usize]) {
            (Some(parent), Some(child)) if child > parent => link.by_hand,
            _ => link.is_load(),
        };
        let mut search = DepthFirst::new(self);
        let mut order = Vec::new();
        let mut load = |root, order: &mut Vec<FileId>| {
            search.walk(self, root, follow, |step| {
                if let Step::Finished(file) = step {
                    order.push(file);
                }
            });
        };
        for &root in dictated.iter().chain(entries) {
            load(root, &mut order);
        }
        let mut loaded = 0;
        while let Some(&file) = order.get(loaded).filter(|_| lazy) {
            loaded += 1;
            for (child, link) in self.neighbours(file, DOWN) {
                if link.when() == Some(When::Lazy) {
                    load(child, &mut order);
                }
            }
        }
        let weakest = if lazy { When::Lazy } else { When::Load };
        let needed = self.reached(entries, DOWN, |link| link.when() <= Some(weakest));
        order.retain(|&file| needed[file as usize]);
        order
    }
}

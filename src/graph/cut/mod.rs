//! Few links whose removal ends a group's cycles. Finding the fewest is NP-hard, so the group is reduced and then searched.

mod arrange;
mod need;
mod reduce;
mod spare;

use self::need::{LINK_COST, Need};
use super::{DOWN, FileId, Graph, Link};

impl Graph {
    /// Links, as parent and child, whose removal leaves no cycle among `files` over those that `follow` accepts. None is spare.
    ///
    /// `files` ascend. Between cuts of equally many links, the one that takes less `effort` in all wins.
    pub fn cut(
        &self,
        files: &[FileId],
        follow: impl Fn(Link) -> bool,
        effort: impl Fn(FileId, FileId) -> u8,
    ) -> Vec<(FileId, FileId)> {
        let mut needs = Vec::new();
        for (from, &parent) in files.iter().enumerate() {
            for (child, _) in self.neighbours(parent, DOWN).into_iter().filter(|&(_, link)| follow(link)) {
                let cost = LINK_COST + i64::from(effort(parent, child));
                needs.extend(files.binary_search(&child).map(|to| Need { from, to, cost }));
            }
        }
        let kernel = reduce::reduce(files.len(), &needs);
        let ranks = arrange::arrange(kernel.file_count, &kernel.needs);
        let mut cut = kernel.forced;
        cut.extend(spare::needed_cut(&ranks, &kernel.needs).into_iter().flat_map(|need| &kernel.links[need]));
        cut.sort_unstable();
        cut.into_iter().map(|link| (files[needs[link].from], files[needs[link].to])).collect()
    }
}

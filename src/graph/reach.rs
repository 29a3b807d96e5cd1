//! What can be reached from where.

use std::collections::VecDeque;
use std::mem::replace;

use rustc_hash::FxHashMap;

use super::{DOWN, Direction, FileId, Graph, Link};

impl Graph {
    /// For each file number, whether it is a root or can be reached from one over links that `follow` accepts.
    pub fn reached(&self, roots: &[FileId], direction: Direction, follow: impl Fn(Link) -> bool) -> Vec<bool> {
        let mut reached = vec![false; self.id_count()];
        let mut stack: Vec<_> =
            roots.iter().copied().filter(|&root| !replace(&mut reached[root as usize], true)).collect();
        while let Some(file) = stack.pop() {
            for (next, link) in self.newest_first(file, direction) {
                if follow(link) && !replace(&mut reached[next as usize], true) {
                    stack.push(next);
                }
            }
        }
        reached
    }

    /// All that lies beyond `start`, depth first and in pre-order. `start` is listed only if a cycle leads back to it.
    pub fn descendants(&self, start: FileId, direction: Direction) -> Vec<FileId> {
        let mut listed = vec![false; self.id_count()];
        let mut order = Vec::new();
        let mut stack: Vec<_> = self.newest_first(start, direction).map(|(next, _)| next).collect();
        while let Some(file) = stack.pop() {
            if !replace(&mut listed[file as usize], true) {
                order.push(file);
                stack.extend(
                    self.newest_first(file, direction).map(|(next, _)| next).filter(|&next| !listed[next as usize]),
                );
            }
        }
        order
    }

    /// A shortest chain from one of `roots` to `goal`, over the steps that `follow` accepts; empty if there is none.
    pub fn shortest_chain(&self, roots: &[FileId], goal: FileId, follow: impl Fn(FileId, Link) -> bool) -> Vec<FileId> {
        let mut came_from: FxHashMap<FileId, Option<FileId>> = roots.iter().map(|&root| (root, None)).collect();
        let mut queue: VecDeque<_> = roots.iter().copied().collect();
        while !came_from.contains_key(&goal) {
            let Some(file) = queue.pop_front() else { return Vec::new() };
            for (next, link) in self.neighbours(file, DOWN) {
                if follow(next, link) && !came_from.contains_key(&next) {
                    came_from.insert(next, Some(file));
                    queue.push_back(next);
                }
            }
        }
        let mut chain: Vec<_> = std::iter::successors(Some(goal), |file| came_from[file]).collect();
        chain.reverse();
        chain
    }
}

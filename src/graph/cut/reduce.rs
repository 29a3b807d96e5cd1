//! Shrinks a group by steps that cannot make its cheapest cut dearer.

use std::collections::BTreeMap;
use std::mem::{swap, take};

use super::need::Need;

/// Links that are cut together or not at all.
#[derive(Default)]
struct Bundle {
    cost: i64,
    links: Vec<usize>,
}

/// What is left to decide. Links go by their place in the list that was reduced.
pub struct Kernel {
    /// The links that a cheapest cut is sure to hold.
    pub forced: Vec<usize>,
    pub file_count: usize,
    pub needs: Vec<Need>,
    /// The links that each of `needs` stands for.
    pub links: Vec<Vec<usize>>,
}

const OUT: usize = 0;
const IN: usize = 1;

struct Reducer {
    /// For each file and side, the bundle that joins it to each neighbour.
    sides: Vec<[BTreeMap<usize, usize>; 2]>,
    bundles: Vec<Bundle>,
    forced: Vec<usize>,
    waiting: Vec<usize>,
}

pub fn reduce(file_count: usize, needs: &[Need]) -> Kernel {
    let mut reducer = Reducer {
        sides: vec![Default::default(); file_count],
        bundles: needs.iter().enumerate().map(|(link, need)| Bundle { cost: need.cost, links: vec![link] }).collect(),
        forced: Vec::new(),
        waiting: (0..file_count).collect(),
    };
    for (bundle, need) in needs.iter().enumerate() {
        reducer.join(need.from, OUT, need.to, bundle);
    }
    while let Some(file) = reducer.waiting.pop() {
        reducer.simplify(file, OUT, IN);
        reducer.simplify(file, IN, OUT);
    }
    reducer.into_kernel()
}

impl Reducer {
    fn join(&mut self, file: usize, side: usize, other: usize, bundle: usize) {
        if file == other {
            self.forced.append(&mut self.bundles[bundle].links);
        } else if let Some(&parallel) = self.sides[file][side].get(&other) {
            let (mut added, kept) = (take(&mut self.bundles[bundle]), &mut self.bundles[parallel]);
            if added.links.len() > kept.links.len() {
                swap(&mut added.links, &mut kept.links);
            }
            kept.links.append(&mut added.links);
            kept.cost += added.cost;
        } else {
            self.sides[file][side].insert(other, bundle);
            self.sides[other][1 - side].insert(file, bundle);
        }
    }

    /// Takes a file out, and gives the bundles of each side.
    fn remove(&mut self, file: usize) -> [BTreeMap<usize, usize>; 2] {
        let sides = take(&mut self.sides[file]);
        for side in [OUT, IN] {
            for &other in sides[side].keys() {
                self.sides[other][1 - side].remove(&file);
                self.waiting.push(other);
            }
        }
        sides
    }

    /// Takes a file out if it has at most one neighbour on the `narrow` side, and its part in a cheapest cut is plain.
    fn simplify(&mut self, file: usize, narrow: usize, wide: usize) {
        let sides = &self.sides[file];
        let Some((&only, &gate)) = sides[narrow].first_key_value() else {
            self.remove(file);
            return;
        };
        if sides[narrow].len() > 1 {
            return;
        }
        let cost = |bundle: &usize| self.bundles[*bundle].cost;
        let leaves_some = |left: i64, bundle| Some(left - cost(bundle)).filter(|&left| left >= 0);
        if sides[wide].get(&only).is_some_and(|back| cost(back) >= cost(&gate)) {
            // One of the two must go, and the gate ends every other cycle through this file too.
            self.forced.append(&mut self.bundles[gate].links);
            self.remove(file);
        } else if sides[wide].values().try_fold(cost(&gate), leaves_some).is_some() {
            // Cutting the whole other side is no dearer than cutting the gate, so the two files may as well be one.
            for (other, bundle) in take(&mut self.remove(file)[wide]) {
                self.join(only, wide, other, bundle);
            }
        }
    }

    fn into_kernel(mut self) -> Kernel {
        let left: Vec<_> = (0..self.sides.len()).filter(|&file| !self.sides[file][OUT].is_empty()).collect();
        let (mut needs, mut links) = (Vec::new(), Vec::new());
        for (from, &file) in left.iter().enumerate() {
            for (&other, &bundle) in &self.sides[file][OUT] {
                let bundle = take(&mut self.bundles[bundle]);
                needs.push(Need { from, to: left.partition_point(|&file| file < other), cost: bundle.cost });
                links.push(bundle.links);
            }
        }
        Kernel { forced: self.forced, file_count: left.len(), needs, links }
    }
}

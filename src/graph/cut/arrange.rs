//! Lines files up so that few needs point backwards, since those are a cut.
//!
//! Each file in turn moves to the gap among its neighbours that suits it best. Noise that fades from sweep to sweep lets it
//! take a worse one at first (simulated annealing). All is integers and a fixed seed, so every machine finds the same line.

use super::need::{LINK_COST, Need};

/// How many needs all sweeps together may visit, which bounds the time for a large group.
const WORK: usize = 250_000;
const FEWEST_SWEEPS: usize = 4;
const SWEEPS_PER_FILE: usize = 8;
const FIRST_NOISE: i64 = LINK_COST / 3;

struct Line {
    /// For each file, its neighbours, and how its cost changes when it moves past one.
    neighbours: Vec<Vec<(usize, i64)>>,
    /// Spaced widely, so that a file can move without the others doing so.
    places: Vec<u64>,
    passed: Vec<(u64, i64)>,
    random: u64,
}

/// Each file's place in the line, from zero.
pub fn arrange(file_count: usize, needs: &[Need]) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); file_count];
    for &Need { from, to, cost } in needs {
        neighbours[from].push((to, cost));
        neighbours[to].push((from, -cost));
    }
    let mut line = Line { neighbours, places: Vec::new(), passed: Vec::new(), random: 0x9e37_79b9_7f4a_7c15 };
    let sweeps = (WORK / needs.len().max(1)).min(file_count * SWEEPS_PER_FILE).max(FEWEST_SWEEPS) as i64;
    let mut best = (i64::MAX, Vec::new());
    // The first start suits a dense tangle. The second suits long chains, which single moves cannot turn round.
    for (start, sweeps) in [(line.by_balance(), sweeps), (line.as_loaded(), sweeps / 4)] {
        line.places = start;
        line.respace();
        for left in (0..sweeps).rev() {
            // The last quarter has no noise, and settles the choices between equally many links.
            let noise = FIRST_NOISE * (left - sweeps / 4).max(0) / sweeps;
            for file in 0..file_count {
                line.shift(file, noise);
            }
            let ranks = line.respace();
            let cost = needs.iter().filter(|need| ranks[need.from] > ranks[need.to]).map(|need| need.cost).sum();
            if cost < best.0 {
                best = (cost, ranks);
            }
        }
    }
    best.1
}

impl Line {
    /// First the files that need most and are needed least.
    fn by_balance(&self) -> Vec<u64> {
        let place = |around: &Vec<(usize, i64)>| {
            (around.iter().filter(|&&(_, change)| change < 0).count() << 16) as u64 / around.len().max(1) as u64
        };
        self.neighbours.iter().map(place).collect()
    }

    /// Last the files that a depth-first walk finishes first.
    fn as_loaded(&self) -> Vec<u64> {
        let mut unvisited: Vec<_> = self.neighbours.iter().map(|around| Some(around.iter())).collect();
        let mut places = vec![0; unvisited.len()];
        let mut place = u64::MAX;
        for root in 0..places.len() {
            let mut open = Vec::from_iter(unvisited[root].take().map(|around| (root, around)));
            while let Some((file, around)) = open.last_mut() {
                if let Some(&(next, _)) = around.find(|&&(_, change)| change > 0) {
                    open.extend(unvisited[next].take().map(|around| (next, around)));
                } else {
                    places[*file] = place;
                    place -= 1;
                    open.pop();
                }
            }
        }
        places
    }

    /// Marsaglia's xorshift.
    fn random(&mut self) -> u64 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        self.random
    }

    fn shift(&mut self, file: usize, noise: i64) {
        self.passed.clear();
        self.passed.extend(self.neighbours[file].iter().map(|&(other, change)| (self.places[other], change)));
        self.passed.sort_unstable_by_key(|&(place, _)| place);
        self.passed.push((u64::MAX, 0));
        let (mut start, mut cost, mut best) = (0, 0, None);
        for at in 0..self.passed.len() {
            let (end, change) = self.passed[at];
            if end - start > 1 {
                let luck = self.random();
                let offer = (cost - noise * i64::from(luck.leading_zeros()), luck, start, end);
                best = Some(best.map_or(offer, |best| offer.min(best)));
            }
            (start, cost) = (end, cost + change);
        }
        if let Some((.., start, end)) = best {
            self.places[file] = start + 1 + self.random() % (end - start - 1);
        }
    }

    /// Spaces the files evenly again, and gives their ranks.
    fn respace(&mut self) -> Vec<usize> {
        let mut files: Vec<_> = self.places.iter().copied().zip(0..).collect();
        files.sort_unstable();
        let step = u64::MAX / (files.len() as u64 + 1);
        let mut ranks = vec![0; files.len()];
        for (rank, (_, file)) in files.into_iter().enumerate() {
            ranks[file] = rank;
            self.places[file] = step * (rank as u64 + 1);
        }
        ranks
    }
}

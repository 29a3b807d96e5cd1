//! Turns a line of files into a cut from which nothing can be spared.
//!
//! A search for each need would cross most of a dense group, so one pass down the line answers for a whole batch of needs.

use std::array::from_fn;
use std::cmp::Reverse;

use super::need::Need;

const WORDS: usize = 8;
const BATCH: usize = WORDS * 64;

/// Some needs of a batch, a bit for each.
#[derive(Clone, Copy, Default, PartialEq)]
struct Bits([u64; WORDS]);

impl Bits {
    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    fn merge(&mut self, other: Self) {
        self.0 = from_fn(|word| self.0[word] | other.0[word]);
    }
}

/// Which of `needs` to cut: those that point backwards in the line, less each that closes no cycle when it is put back.
pub fn needed_cut(ranks: &[usize], needs: &[Need]) -> Vec<usize> {
    let ends = |need: usize| (ranks[needs[need].from], ranks[needs[need].to]);
    let ends_of = |batch: &[usize]| Vec::from_iter(batch.iter().map(|&need| ends(need)));
    let mut kept = Kept::new(ranks.len());
    let mut backward = Vec::new();
    for need in 0..needs.len() {
        match ends(need) {
            (from, to) if from < to => kept.onward[from].push(to),
            _ => backward.push(need),
        }
    }

    // Most close a cycle with the forward needs alone. Batches that start close together cross less of the line.
    backward.sort_by_key(|&need| ends(need).1);
    let (mut cut, mut doubtful) = (Vec::new(), Vec::new());
    for batch in backward.chunks(BATCH) {
        for (bit, leading) in kept.leading_to(&ends_of(batch)).iter().enumerate() {
            if leading.has(bit) { &mut cut } else { &mut doubtful }.push(batch[bit]);
        }
    }

    doubtful.sort_unstable_by_key(|&need| (Reverse(needs[need].cost), need));
    for batch in doubtful.chunks(BATCH) {
        let mut leading = kept.leading_to(&ends_of(batch));
        for (bit, &need) in batch.iter().enumerate() {
            let before = leading[bit];
            if before.has(bit) {
                cut.push(need);
                continue;
            }
            let (from, to) = ends(need);
            kept.onward[from].push(to);
            // What led to this need now leads wherever it does.
            for later in leading[bit + 1..].iter_mut().filter(|later| later.has(bit)) {
                later.merge(before);
            }
        }
        kept.line_up();
    }
    cut
}

/// The needs that stay, which hold no cycle.
struct Kept {
    onward: Vec<Vec<usize>>,
    /// Each file comes before all that it needs.
    line: Vec<usize>,
    reached: Vec<Bits>,
}

impl Kept {
    fn new(file_count: usize) -> Self {
        Self {
            onward: vec![Vec::new(); file_count],
            line: (0..file_count).collect(),
            reached: vec![Bits::default(); file_count],
        }
    }

    /// For each need of a batch, given by its ends, the needs whose target leads to its source.
    fn leading_to(&mut self, batch: &[(usize, usize)]) -> Vec<Bits> {
        self.reached.fill(Bits::default());
        for (bit, &(_, to)) in batch.iter().enumerate() {
            self.reached[to].insert(bit);
        }
        for &file in &self.line {
            let bits = self.reached[file];
            if bits != Bits::default() {
                for &target in &self.onward[file] {
                    self.reached[target].merge(bits);
                }
            }
        }
        batch.iter().map(|&(from, _)| self.reached[from]).collect()
    }

    /// Mends the line after needs were put back (Kahn's algorithm).
    fn line_up(&mut self) {
        let mut needed_by = vec![0_u32; self.onward.len()];
        for &target in self.onward.iter().flatten() {
            needed_by[target] += 1;
        }
        self.line = (0..needed_by.len()).filter(|&file| needed_by[file] == 0).collect();
        for at in 0..needed_by.len() {
            for &target in &self.onward[self.line[at]] {
                needed_by[target] -= 1;
                if needed_by[target] == 0 {
                    self.line.push(target);
                }
            }
        }
    }
}

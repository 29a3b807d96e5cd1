//! Turns a line of files into a cut from which nothing can be spared.

use std::cmp::Reverse;
use std::mem::replace;

use super::need::Need;

/// Which of `needs` to cut: those that point backwards in the line, less each that closes no cycle when it is put back.
pub fn needed_cut(ranks: &[usize], needs: &[Need]) -> Vec<usize> {
    let ends = |need: usize| (ranks[needs[need].from], ranks[needs[need].to]);
    let mut onward = vec![Vec::new(); ranks.len()];
    let mut backward = Vec::new();
    for need in 0..needs.len() {
        match ends(need) {
            (from, to) if from < to => onward[from].push(to),
            _ => backward.push(need),
        }
    }

    let (mut cut, mut doubtful) = (Vec::new(), Vec::new());
    for batch in backward.chunks(u128::BITS as usize) {
        // One pass down the line follows a whole batch: a file's bit says that the need's target leads to it.
        let mut reached = vec![0_u128; ranks.len()];
        for (bit, &need) in batch.iter().enumerate() {
            reached[ends(need).1] |= 1 << bit;
        }
        for (file, targets) in onward.iter().enumerate() {
            for &target in targets {
                reached[target] |= reached[file];
            }
        }
        for (bit, &need) in batch.iter().enumerate() {
            if reached[ends(need).0] >> bit & 1 == 1 { &mut cut } else { &mut doubtful }.push(need);
        }
    }

    doubtful.sort_by_key(|&need| Reverse(needs[need].cost));
    for need in doubtful {
        match ends(need) {
            (from, to) if leads(&onward, to, from) => cut.push(need),
            (from, to) => onward[from].push(to),
        }
    }
    cut
}

fn leads(onward: &[Vec<usize>], start: usize, goal: usize) -> bool {
    let mut seen = vec![false; onward.len()];
    let mut stack = vec![start];
    while let Some(file) = stack.pop() {
        if file == goal {
            return true;
        }
        stack.extend(onward[file].iter().filter(|&&next| !replace(&mut seen[next], true)));
    }
    false
}

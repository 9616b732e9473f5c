//! The optimum of a tiny model, by dynamic programming over subsets (Bellman 1962; Held and Karp 1962).

use crate::problem::NONE;
use crate::problem::model::Model;
use crate::strategy::tuning::MAX_UNITS;

/// The shortest tour, which uses a forbidden edge only if every tour does.
/// The model has at most [`MAX_UNITS`] chains and single nodes.
pub fn solve(model: &Model) -> Vec<u32> {
    let exit = |node: usize| if model.mate[node] == NONE { node } else { model.mate[node] as usize };
    let heads: Vec<usize> = (0..model.len())
        .filter(|&node| if model.directed() { !model.leaves(node as u32) } else { node <= exit(node) })
        .collect();
    assert!(heads.len() <= MAX_UNITS);
    // The tour leaves the first unit, and enters each other unit by one of its nodes.
    let mut entries: Vec<(usize, usize)> = Vec::new();
    for (unit, &head) in heads[1..].iter().enumerate() {
        entries.push((head, 1 << unit));
        entries.extend((exit(head) != head && !model.directed()).then_some((exit(head), 1 << unit)));
    }
    let leg = |from: usize, to: usize| model.weight(exit(from) as u32, to as u32);
    let width = entries.len();
    let legs: Vec<f64> =
        entries.iter().flat_map(|&(to, _)| entries.iter().map(move |&(from, _)| leg(from, to))).collect();
    // The length of each way to `last` through the units of `before`, by its last but one entry.
    let ways = |best: &[f64], before: usize, last: usize, visit: &mut dyn FnMut(f64, usize)| {
        let row = best[before * width..][..width].iter().zip(&legs[last * width..]);
        row.enumerate().for_each(|(previous, (so_far, leg))| visit(so_far + leg, previous));
    };

    let all = (1 << (heads.len() - 1)) - 1;
    let mut best = vec![f64::INFINITY; (all + 1) * width];
    for set in 1..=all {
        for (last, &(node, bit)) in entries.iter().enumerate().filter(|(_, entry)| set & entry.1 != 0) {
            let mut least = if set == bit { leg(heads[0], node) } else { f64::INFINITY };
            ways(&best, set ^ bit, last, &mut |length, _| least = if length < least { length } else { least });
            best[set * width + last] = least;
        }
    }

    let total = |last: usize| best[all * width + last] + leg(entries[last].0, heads[0]);
    let Some(mut last) =
        (0..width).min_by(|&a, &b| total(a).total_cmp(&total(b))).filter(|&last| total(last).is_finite())
    else {
        return model.plain_tour();
    };
    let (mut backwards, mut set) = (Vec::new(), all);
    while set != 0 {
        let (node, bit) = entries[last];
        backwards.push(node);
        let length = best[set * width + last];
        set ^= bit;
        ways(&best, set, last, &mut |way, previous| last = if way == length { previous } else { last });
    }
    let units = [heads[0]].into_iter().chain(backwards.into_iter().rev());
    units.flat_map(|node| [node as u32, model.mate[node]]).filter(|&node| node != NONE).collect()
}

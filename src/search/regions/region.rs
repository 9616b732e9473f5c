//! A part of a large tour as a small problem of its own.
//!
//! A region is a set of the tour's edges that may change. Its nodes are their ends, and each path
//! that the tour takes between two of them is a fixed edge.

use fastrand::Rng;

use crate::eax::MAX_NODES;
use crate::graph::{AnyGraph, MIN_NODES, with_graph};
use crate::pool::{NEVER, Pool};
use crate::problem::NONE;
use crate::problem::model::{Model, edges};
use crate::search::budget::Budget;
use crate::search::population::engine::{Engine, graph};
use crate::search::population::workers::Workers;
use crate::spatial::order::arrange;
use crate::strategy::{Purpose, Rung, Taken};
use crate::tour::Tour;

/// What to do with a region. Times are on the budget's clock.
#[derive(Clone, Copy)]
pub enum Work {
    /// One descent.
    Descend,
    /// Kicks until a time.
    Kick(f64),
    /// A population, whose seconds include the set-up.
    Evolve(Rung),
}

/// Edges to take out of a tour, and as many to put in.
#[derive(Default)]
pub struct Change {
    /// The edges to take out.
    pub removed: Vec<[u32; 2]>,
    /// The edges to put in.
    pub added: Vec<[u32; 2]>,
    /// What the population took that found them.
    pub taken: Option<Taken>,
}

/// Improves the edges that follow the ascending `positions` of a tour. None of them may be fixed.
pub fn improve(
    whole: &Model,
    order: &[u32],
    positions: &[u32],
    work: Work,
    rng: Rng,
    budget: &Budget,
    pool: &Pool,
) -> Change {
    let start = budget.now();
    let (mut model, nodes, before) = extract(whole, order, within_limit(positions));
    if model.len() < MIN_NODES {
        return Change::default();
    }
    let old_number = arrange(&mut model, pool, NEVER);
    let new_number = Tour::new(&old_number);
    let before = Tour::new(&before.iter().map(|&old| new_number.position(old) as u32).collect::<Vec<_>>());

    let halt = &|| budget.halted();
    let purpose = if matches!(work, Work::Descend) { Purpose::Descent } else { Purpose::Search };
    let Some(graph) = graph(&model, purpose, None, pool, halt) else {
        return Change::default();
    };
    let mut taken = None;
    let after = Tour::new(&with_graph!(&graph, graph => {
        let mut engine = Engine::new(Workers::new(graph, pool, halt, rng), budget, None, before.order().to_vec());
        match work {
            Work::Descend => engine.descend(),
            Work::Kick(until) => engine.kick(until),
            Work::Evolve(rung) => taken = Some(engine.evolve(rung.after(budget.now() - start))),
        }
        engine.best
    }));
    let only_in = |own: &Tour, other: &Tour| {
        let lacking = edges(own.order()).filter(|&(a, b)| other.next(a) != b && other.prev(a) != b);
        lacking.map(|(a, b)| [a, b].map(|node| nodes[old_number[node as usize] as usize])).collect()
    };
    Change { removed: only_in(&before, &after), added: only_in(&after, &before), taken }
}

/// As many of the positions as a population can take. Each brings a node, and each run of them one more.
fn within_limit(positions: &[u32]) -> &[u32] {
    let mut nodes = 2;
    let fits = |pair: &&[u32]| {
        nodes += if pair[0] + 1 == pair[1] { 1 } else { 2 };
        nodes <= MAX_NODES
    };
    &positions[..positions.len().min(1 + positions.windows(2).take_while(fits).count())]
}

/// The region's model, each of its nodes' number in the whole, and its tour.
fn extract<'a>(whole: &Model<'a>, order: &[u32], positions: &[u32]) -> (Model<'a>, Vec<u32>, Vec<u32>) {
    let after = |position: u32| if position as usize + 1 == order.len() { 0 } else { position + 1 };
    let (mut nodes, mut mate) = (Vec::new(), Vec::new());
    for (previous, position) in edges(positions) {
        if after(previous) == position {
            mate.push(NONE);
        } else {
            mate.extend([nodes.len() as u32 + 1, nodes.len() as u32]);
            nodes.push(order[after(previous) as usize]);
        }
        nodes.push(order[position as usize]);
    }
    let city = nodes.iter().map(|&node| whole.city[node as usize]).collect();
    let departs = nodes.iter().filter_map(|&node| whole.departs.get(node as usize).copied()).collect();
    let mut model = Model { problem: whole.problem, city, mate, departs, points: Vec::new() };
    let mut tour: Vec<u32> = (0..nodes.len() as u32).collect();
    if nodes.iter().any(|node| whole.free_nodes().contains(node)) {
        // The free end must be last.
        tour.sort_by_key(|&node| whole.free_nodes().contains(&nodes[node as usize]));
        model.renumber(&tour);
        nodes = tour.iter().map(|&old| nodes[old as usize]).collect();
        tour = Tour::new(&tour).positions().to_vec();
    }
    model.points = nodes.iter().filter_map(|&node| whole.points.get(node as usize).copied()).collect();
    (model, nodes, tour)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_has_no_more_nodes_than_can_be_crossed() {
        let (run, scattered) = (Vec::from_iter(0..100_000), Vec::from_iter((0..100_000).step_by(2)));
        assert_eq!([&run[..], &scattered, &run[..9], &[]].map(|own| within_limit(own).len()), [65_534, 32_767, 9, 0]);
    }
}

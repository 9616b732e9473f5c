//! `auto` on a problem that is searched in one piece.

mod branch;
pub mod engine;
pub mod generation;
mod mean;
mod pace;
mod schedule;
pub mod workers;

use fastrand::Rng;

use crate::bound::gap::Lengths;
use crate::graph::{AnyGraph, with_graph};
use crate::pool::Pool;
use crate::problem::model::Model;
use crate::search::budget::Budget;
use crate::search::progress::StoppedBy;
use crate::strategy::{Populations, Purpose};
use crate::weights::scale::excess;
use engine::{Engine, graph};
use schedule::Schedule;
use workers::Workers;

/// A tour whose excess over the potentials is this fraction of its length has none but for rounding.
const ROUNDING: f64 = 1e-15;
/// Scaling again is worth a new search only if it lowers the ceiling by more than this factor.
const MIN_NARROWING: f64 = 2.0;

/// Improves `tour` until the budget ends or the search converges. `mend` improves its longest edges.
pub fn run(
    model: &Model,
    mut tour: Vec<u32>,
    populations: Populations,
    mend: &dyn Fn(&mut Vec<u32>, Rng),
    mut rng: Rng,
    budget: &Budget,
    pool: &Pool,
) -> Vec<u32> {
    let halt = &|| budget.halted();
    let report = &|tour: &[u32]| {
        if budget.wants_length() {
            budget.offer(model.length(tour))
        }
    };
    let mut scaled_for = f64::INFINITY;
    while let Some(graph) = graph(model, Purpose::Search, Some(&tour), pool, halt) {
        if let AnyGraph::Indexed(graph) = &graph
            && populations.tries_mean
            && mean::run(graph, &mut tour, &mut rng, budget, pool).is_break()
        {
            break;
        }
        let (at_floor, facts) = with_graph!(&graph, graph => {
            let mut engine = Engine::new(Workers::new(graph, pool, halt, rng.fork()), budget, Some(report), tour);
            Schedule { budget, until: budget.limits.time, converge: budget.is_open(), threads: pool.threads(), populations, mend }.search(&mut engine);
            tour = engine.best;
            (engine.length < graph.facts.floor, &graph.facts)
        });
        if !at_floor {
            break;
        }
        // The tour is far below the ceiling. A lower one leaves more bits for the edges that count.
        let excess = excess(model, &facts.potentials.of_node, &tour);
        let (lengths, length) = (Lengths::new(model.problem, 0.0), model.length(&tour));
        let slack = if lengths.are_whole() { 0.0 } else { ROUNDING * length.abs() };
        let greatest = facts.potentials.of_node.iter().fold(0.0, |most, own| own.abs().max(most));
        if excess <= slack && !lengths.is_blurred(length.abs() + greatest) {
            budget.stop(StoppedBy::Optimal);
        }
        if budget.halted() || MIN_NARROWING * excess >= scaled_for {
            break;
        }
        scaled_for = excess;
    }
    tour
}

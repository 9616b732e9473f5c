//! `auto` on a problem that is searched in one piece: how it spends its time.

use fastrand::Rng;

use super::budget::Budget;
use super::engine::{Engine, MIN_MEMBERS, graph};
use super::population::Crew;
use crate::graph::store::Store;
use crate::pool::Pool;
use crate::problem::model::{Model, exact_sum};
use crate::solution::StoppedBy;
use crate::with_graph;

/// The first population. It gives a good tour early, and shows what a member costs.
const PILOT: usize = 8;
/// The populations of a run without a time limit.
const STANDARD: usize = 100;
/// A population grows to an eighth of the nodes, within these bounds. Past that, starting again
/// finds more than growing does.
const SMALLEST_CAP: usize = 36;
const LARGEST: usize = 250;
/// A run without any limit starts no population after this many members times nodes: a few seconds.
const OPEN_WORK: usize = 300_000;
/// The most members times nodes, which bounds a population to about 400 MB.
const MAX_WORK: usize = 30_000_000;

/// Improves `tour` until the budget ends or the search converges.
pub fn run(model: &Model, mut tour: Vec<u32>, mut rng: Rng, budget: &Budget, pool: &Pool) -> Vec<u32> {
    let halt = &|| budget.halted();
    let mut ceiling = f64::INFINITY;
    while let Some(graph) = graph(model, ceiling, pool, halt) {
        let (at_floor, facts) = with_graph!(&graph, graph => {
            let mut engine = Engine::new(Crew::new(graph, pool, halt, rng.fork()), budget, true, tour);
            match budget.limits.time {
                Some(limit) => timed(&mut engine, budget, limit, pool.threads()),
                None => untimed(&mut engine, budget),
            }
            tour = engine.best;
            (engine.length < graph.facts.floor, &graph.facts)
        });
        if !at_floor {
            break;
        }
        // The tour is far below the widest weight. Weights above it can all count as one, which
        // leaves more bits for the rest.
        let potential = |node: u32| facts.potential.get(node as usize).copied().unwrap_or(0.0);
        let excess = exact_sum(model.chosen(&tour).map(|(a, b)| model.weight(a, b) - (potential(a) + potential(b))));
        if excess <= 1e-15 * model.length(&tour).abs() {
            budget.stop(StoppedBy::Optimal);
        }
        if budget.halted() || 4.0 * excess >= ceiling {
            break;
        }
        ceiling = 2.0 * excess;
    }
    tour
}

/// Populations of one size, whatever the clock says. Without a limit, until one finds nothing new.
fn untimed<D: Store>(engine: &mut Engine<D>, budget: &Budget) {
    let model = engine.graph().model;
    engine.descend();
    engine.evolve(PILOT, f64::INFINITY);
    let mut work = 0;
    while !engine.is_done() {
        let before = engine.length;
        work += model.len().max(100) * engine.evolve(STANDARD, f64::INFINITY);
        let settled = engine.length == before && model.length(&engine.best).is_finite();
        if budget.is_open() && (settled || work >= OPEN_WORK) {
            return;
        }
    }
}

/// The largest population that fits in the time, then smaller ones in what is left, then kicks.
fn timed<D: Store>(engine: &mut Engine<D>, budget: &Budget, limit: f64, threads: usize) {
    let n = engine.graph().nodes();
    let start = budget.now();
    engine.descend();
    // Seconds for each member of a population: a guess at first, and then as measured.
    let guess = (budget.now() - start).min(n as f64 * 5e-6) * 1.6;
    let (mut cost, mut measured_on) = (guess / threads.min(4) as f64, 0);
    let largest = (n / 8).clamp(SMALLEST_CAP, LARGEST).min(MAX_WORK / n);
    while !engine.is_done() {
        let began = budget.now();
        let fits = (limit - began) / cost;
        // A larger population needs more generations.
        let growth = (fits / measured_on.max(PILOT) as f64).max(1.0).powf(0.12);
        let size = match (0.9 * fits / growth) as usize {
            size if size < MIN_MEMBERS => return engine.kick(limit),
            size if measured_on == 0 && size.min(largest) >= 8 * PILOT => PILOT,
            size => size.min(largest),
        };
        measured_on = engine.evolve(size, limit).max(1);
        cost = (budget.now() - began) / measured_on as f64;
    }
}

//! `auto` on a problem that is searched in one piece: how it spends its time.

pub mod engine;
pub mod generation;
pub mod workers;

use fastrand::Rng;

use super::budget::Budget;
use crate::graph::store::Store;
use crate::graph::{AnyGraph, with_graph};
use crate::pool::Pool;
use crate::problem::model::{Model, exact_sum};
use crate::solution::StoppedBy;
use engine::{Engine, MIN_MEMBERS, graph};
use workers::Workers;

/// The first population. It gives a good tour early, and shows what a member costs.
const PILOT: usize = 8;
/// The populations of a run without a time limit.
const STANDARD: usize = 100;
/// The pilot is skipped unless this many members fit in the time: it would take too much of it.
const MIN_AFTER_PILOT: usize = 8 * PILOT;
/// A population grows to one member for this many nodes, within the two bounds below. Past that,
/// starting again finds more than growing does.
const NODES_PER_MEMBER: usize = 8;
const SMALLEST_CAP: usize = 36;
const LARGEST: usize = 250;
/// A run without any limit starts no population after this many members times nodes: a few seconds.
const OPEN_WORK: usize = 300_000;
/// The most members times nodes, which bounds a population to about 400 MB.
const MAX_WORK: usize = 30_000_000;
/// A member of a smaller problem counts as this many nodes of work, for the generations it goes through.
const MIN_NODES_OF_WORK: usize = 100;
/// Before any population has run, a member is taken to cost this many first descents...
const DESCENTS_PER_MEMBER: f64 = 1.6;
/// ...each of at most this many seconds for a node. A slower one was held up by the machine.
const MAX_DESCENT_PER_NODE: f64 = 5e-6;
/// A first population is too small to keep more threads than this busy.
const MAX_BUSY_THREADS: usize = 4;
/// A larger population needs more generations: a member's cost grows with this power of the size.
const GROWTH: f64 = 0.12;
/// A population is planned for this share of the time left, since one that is cut short loses more
/// than one that ends early.
const PLANNED_SHARE: f64 = 0.9;
/// A tour whose excess over the potentials is this share of its length has none but for rounding.
const ROUNDING: f64 = 1e-15;
/// A new ceiling is this many times the tour's excess, so that no edge of a shorter tour reaches it.
const HEADROOM: f64 = 2.0;
/// Scaling again is worth a new search only if it lowers the ceiling by more than this factor.
const MIN_NARROWING: f64 = 2.0;

/// Improves `tour` until the budget ends or the search converges.
pub fn run(model: &Model, mut tour: Vec<u32>, mut rng: Rng, budget: &Budget, pool: &Pool) -> Vec<u32> {
    let halt = &|| budget.halted();
    let mut ceiling = f64::INFINITY;
    while let Some(graph) = graph(model, ceiling, pool, halt) {
        let (at_floor, facts) = with_graph!(&graph, graph => {
            let mut engine = Engine::new(Workers::new(graph, pool, halt, rng.fork()), budget, true, tour);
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
        if excess <= ROUNDING * model.length(&tour).abs() {
            budget.stop(StoppedBy::Optimal);
        }
        if budget.halted() || MIN_NARROWING * HEADROOM * excess >= ceiling {
            break;
        }
        ceiling = HEADROOM * excess;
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
        work += model.len().max(MIN_NODES_OF_WORK) * engine.evolve(STANDARD, f64::INFINITY);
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
    let guess = (budget.now() - start).min(n as f64 * MAX_DESCENT_PER_NODE) * DESCENTS_PER_MEMBER;
    let (mut cost, mut measured_on) = (guess / threads.min(MAX_BUSY_THREADS) as f64, 0);
    let largest = (n / NODES_PER_MEMBER).clamp(SMALLEST_CAP, LARGEST).min(MAX_WORK / n);
    while !engine.is_done() {
        let began = budget.now();
        let fits = (limit - began) / cost;
        let growth = (fits / measured_on.max(PILOT) as f64).max(1.0).powf(GROWTH);
        let size = match (PLANNED_SHARE * fits / growth) as usize {
            size if size < MIN_MEMBERS => return engine.kick(limit),
            size if measured_on == 0 && size.min(largest) >= MIN_AFTER_PILOT => PILOT,
            size => size.min(largest),
        };
        measured_on = engine.evolve(size, limit).max(1);
        cost = (budget.now() - began) / measured_on as f64;
    }
}

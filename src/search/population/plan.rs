//! How `auto` spends its time on one graph.

use super::engine::{Engine, MIN_MEMBERS};
use crate::graph::store::Store;
use crate::search::budget::Budget;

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
/// Branching may take this share of the time or, without a limit, this many steps for each node.
const BRANCHING_SHARE: f64 = 0.4;
const BRANCHING_STEPS: usize = 2_000;
/// With a limit, a few seconds of it find all that it will.
const MAX_BRANCHING_STEPS: usize = 10_000;

/// Searches until a time on the budget's clock or, without one, until the budget ends. If
/// `converge`, that is also when a population finds nothing new.
pub fn search<D: Store>(engine: &mut Engine<D>, budget: &Budget, until: Option<f64>, converge: bool, threads: usize) {
    match until {
        Some(until) => timed(engine, budget, until, threads),
        None => untimed(engine, converge),
    }
}

/// Populations of one size, whatever the clock says.
fn untimed<D: Store>(engine: &mut Engine<D>, converge: bool) {
    let model = engine.graph().model;
    engine.descend();
    engine.evolve(PILOT, f64::INFINITY);
    engine.branch(BRANCHING_STEPS * model.len(), f64::INFINITY);
    let mut work = 0;
    while !engine.is_done() {
        let before = engine.length;
        work += model.len().max(MIN_NODES_OF_WORK) * engine.evolve(STANDARD, f64::INFINITY);
        let settled = engine.length == before && model.length(&engine.best).is_finite();
        if converge && (settled || work >= OPEN_WORK) {
            return;
        }
    }
}

/// The largest population that fits in the time, then smaller ones in what is left, then kicks.
fn timed<D: Store>(engine: &mut Engine<D>, budget: &Budget, limit: f64, threads: usize) {
    let (n, directed) = (engine.graph().nodes(), engine.graph().model.directed());
    let start = budget.now();
    engine.descend();
    // Seconds for each member of a population: a guess at first, and then as measured.
    let guess = (budget.now() - start).min(n as f64 * MAX_DESCENT_PER_NODE) * DESCENTS_PER_MEMBER;
    let (mut cost, mut measured_on) = (guess / threads.min(MAX_BUSY_THREADS) as f64, 0);
    engine.branch(MAX_BRANCHING_STEPS * n, start + BRANCHING_SHARE * (limit - start));
    let largest = (n / NODES_PER_MEMBER).clamp(SMALLEST_CAP, LARGEST).min(MAX_WORK / n);
    while !engine.is_done() {
        let began = budget.now();
        let fits = (limit - began) / cost;
        let growth = (fits / measured_on.max(PILOT) as f64).max(1.0).powf(GROWTH);
        let size = match (PLANNED_SHARE * fits / growth) as usize {
            size if size < MIN_MEMBERS => return engine.kick(usize::MAX, limit),
            // A directed pilot runs at another rate, and would show another cost.
            size if measured_on == 0 && size.min(largest) >= MIN_AFTER_PILOT && !directed => PILOT,
            size => size.min(largest),
        };
        measured_on = engine.evolve(size, limit).max(1);
        cost = (budget.now() - began) / measured_on as f64;
    }
}

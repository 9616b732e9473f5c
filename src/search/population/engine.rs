//! What `auto` can do to one graph, whole or region: descend, branch, kick and evolve.

use fastrand::Rng;

use super::branch;
use super::generation::{DEPTH, Population};
use super::workers::{Worker, Workers};
use crate::construct::patched;
use crate::graph::neighbors::Choice;
use crate::graph::scale::Scaling;
use crate::graph::store::Store;
use crate::graph::{AnyGraph, Graph};
use crate::pool::{Halt, Pool};
use crate::problem::model::Model;
use crate::recombine::Member;
use crate::search::budget::Budget;

/// The candidates of a node. A directed city is two nodes, and so has more.
const WIDTH: usize = 12;
const DIRECTED_WIDTH: usize = 8;
/// The exchanges in a move after a kick to a directed tour: four swaps, as two seldom mend it.
const DIRECTED_KICK_DEPTH: usize = 8;
/// Below this many members, kicks use the time better.
pub const MIN_MEMBERS: usize = 2;
/// Up to this many members have too little to trade without the best tour, so it joins at once. In a
/// larger population it would take over before the others had improved.
const MAX_SEEDED_MEMBERS: usize = 3;
/// The share of the cycles tried that a generation accepts.
const RATE: f64 = 0.15;
/// Which way round each part is toured shows only once the details are right, so a directed
/// population must keep its variety for longer. Its rate falls with its size, from this over the
/// size down to about one child for each pair.
const DIRECTED_RATE: f64 = 2.4;
const MIN_RATE: f64 = 0.03;
/// A population has converged after this many generations that changed at most one member in five.
const STALL: usize = 2;
/// A population that was planned too large stops growing at this share of its time...
const MAX_STARTING_SHARE: f64 = 0.65;
const MAX_DIRECTED_STARTING_SHARE: f64 = 0.25;

/// ...and accepts children faster after this one.
const RUSH_AFTER: f64 = 0.8;
const RUSH: f64 = 3.0;

/// A directed population goes on to blocks when it stalls, or after this share of its time.
const BLOCKS_AFTER: f64 = 0.85;

/// The graph that `auto` works on. `None` if halted.
pub fn graph<'a>(model: &'a Model<'a>, known: Option<&[u32]>, pool: &Pool, halt: Halt) -> Option<AnyGraph<'a>> {
    let choice = Choice { width: if model.directed() { DIRECTED_WIDTH } else { WIDTH }, per_quadrant: 2 };
    AnyGraph::new(model, choice, Scaling { potentials: true, known }, pool, halt)
}

/// Is told of a tour.
pub type Report<'a> = &'a dyn Fn(&[u32]);

/// A search that holds the best tour it has seen.
pub struct Engine<'g, D: Store> {
    workers: Workers<'g, D>,
    budget: &'g Budget<'g>,
    /// On the whole problem, this hears of each better tour, and the budget of each iteration.
    report: Option<Report<'g>>,
    /// The best tour.
    pub best: Vec<u32>,
    /// Its length in the graph.
    pub length: i64,
}

impl<'g, D: Store> Engine<'g, D> {
    /// An engine that starts from `tour`.
    pub fn new(workers: Workers<'g, D>, budget: &'g Budget<'g>, report: Option<Report<'g>>, tour: Vec<u32>) -> Self {
        Self { length: workers.graph.length(&tour), workers, budget, report, best: tour }
    }

    /// The graph.
    pub fn graph(&self) -> &'g Graph<'g, D> {
        self.workers.graph
    }

    /// Whether there is nothing more to do on this graph.
    pub fn is_done(&self) -> bool {
        self.length < self.graph().facts.floor || self.budget.halted()
    }

    fn keep(&mut self, length: i64, tour: impl FnOnce(&Self) -> Vec<u32>) {
        if length < self.length {
            (self.best, self.length) = (tour(self), length);
            self.report.iter().for_each(|report| report(&self.best));
        }
    }

    fn keep_worked(&mut self) {
        let length = self.graph().length(self.workers.all[0].tour.order());
        self.keep(length, |this| this.workers.all[0].tour.order().to_vec());
    }

    fn step(&self) {
        if self.report.is_some() {
            self.budget.step();
        }
    }

    /// Takes the shortest of the greedy tour, the patched tour and the one held to a local optimum.
    pub fn descend(&mut self) {
        let (graph, halt) = (self.workers.graph, self.workers.halt);
        let Worker { builder, tour, .. } = &mut self.workers.all[0];
        builder.greedy(graph, 0.0, 1.0, &mut self.workers.rng, tour);
        self.keep_worked();
        if let Some(tour) = patched(graph, &graph.facts.potentials.assignment) {
            self.keep(graph.length(&tour), |_| tour);
        }
        let Worker { search, tour, .. } = &mut self.workers.all[0];
        tour.set(&self.best);
        search.run(tour, 0..graph.nodes() as u32, DEPTH, halt);
        self.keep_worked();
        self.step();
    }

    /// Branches on a directed graph's assignment, for some steps or until a time on the budget's clock.
    pub fn branch(&mut self, steps: usize, until: f64) {
        let (graph, budget) = (self.graph(), self.budget);
        if let Some(tour) = branch::run(graph, self.length, steps, &|| budget.halted() || budget.now() >= until) {
            self.keep(graph.length(&tour), |_| tour);
        }
    }

    /// Kicks the best tour, so many times for each node or until a time on the budget's clock.
    pub fn kick(&mut self, per_node: usize, until: f64) {
        self.workers.all[0].tour.set(&self.best);
        let mut rng: Rng = self.workers.rng.fork();
        let depth = if self.graph().model.directed() { DIRECTED_KICK_DEPTH } else { DEPTH };
        let batch = (self.graph().nodes() / 8).max(32);
        let mut batches = 0..per_node.saturating_mul(self.graph().nodes()).div_ceil(batch);
        while self.budget.now() < until && !self.is_done() && batches.next().is_some() {
            let Worker { search, tour, .. } = &mut self.workers.all[0];
            for _ in (0..batch).take_while(|kick| kick % 4 != 0 || (self.budget.now() < until && !self.budget.halted()))
            {
                search.kick(tour, depth, &mut rng);
            }
            self.keep_worked();
            self.step();
        }
    }

    /// Evolves a new population, until it converges or `until` on the budget's clock is near. The
    /// best tour joins late, unless there are too few without it. Returns how many members it had.
    pub fn evolve(&mut self, size: usize, until: f64) -> usize {
        let (budget, graph) = (self.budget, self.graph());
        let start = budget.now();
        let used = || (budget.now() - start) / (until - start);
        let directed = graph.model.directed();
        let share = if directed { MAX_DIRECTED_STARTING_SHARE } else { MAX_STARTING_SHARE };
        let mut population = Population::new(&mut self.workers, size, &|| used() > share);
        let (size, mut blocks) = (population.size(), false);
        let rate = if directed { (DIRECTED_RATE / size as f64).clamp(MIN_RATE, RATE) } else { RATE };
        let (mut newcomer, mut idle, mut shortest, mut lap) = (Some(self.best.clone()), 0, i64::MAX, 0.0);
        while let Some(best) = population.best() {
            self.keep(best.length, |_| best.order());
            if best.length < shortest {
                (shortest, idle) = (best.length, 0);
            }
            if directed && !blocks && (idle >= STALL || used() > BLOCKS_AFTER) {
                (blocks, idle) = (true, 0);
            }
            // Merging takes as long as a generation or two.
            let late = budget.now() + 2.0 * lap >= until;
            if self.is_done() || (idle >= STALL && newcomer.is_none()) {
                break;
            }
            if let Some(tour) = newcomer.take_if(|_| late || idle >= STALL || size <= MAX_SEEDED_MEMBERS) {
                population.admit(Member::new(graph, &tour));
                idle = 0;
            }
            if late {
                break;
            }
            let began = budget.now();
            let accepted =
                population.generation(&mut self.workers, if used() > RUSH_AFTER { RUSH * rate } else { rate }, blocks);
            lap = budget.now() - began;
            idle = if 5 * accepted <= size { idle + 1 } else { 0 };
            self.step();
        }
        if !self.is_done()
            && let Some(best) = population.merge(&mut self.workers)
        {
            self.keep(best.length, |_| best.order());
        }
        size
    }
}

//! The three things that `auto` can do to one graph, whole or region: descend, kick and evolve.

use fastrand::Rng;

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

/// Below this many members, kicks use the time better.
pub const MIN_MEMBERS: usize = 2;
/// Up to this many members have too little to trade without the best tour, so it joins at once. In a
/// larger population it would take over before the others had improved.
const MAX_SEEDED_MEMBERS: usize = 3;
/// The share of the cycles tried that a generation accepts.
const RATE: f64 = 0.15;
/// A population has converged after this many generations that changed at most one member in five.
const STALL: usize = 2;
/// A population that was planned too large stops growing at this share of its time...
const MAX_STARTING_SHARE: f64 = 0.65;
/// ...and accepts children faster after this one.
const RUSH_AFTER: f64 = 0.8;

/// The graph that `auto` works on. `None` if halted.
pub fn graph<'a>(model: &'a Model<'a>, ceiling: f64, pool: &Pool, halt: Halt) -> Option<AnyGraph<'a>> {
    let choice = Choice { width: 12, per_quadrant: 2 };
    AnyGraph::new(model, choice, Scaling { potentials: true, ceiling }, pool, halt)
}

/// A search that holds the best tour it has seen.
pub struct Engine<'g, D: Store> {
    workers: Workers<'g, D>,
    budget: &'g Budget<'g>,
    /// Whether this is the whole problem, whose tours and iterations the budget must hear of.
    is_whole: bool,
    /// The best tour.
    pub best: Vec<u32>,
    /// Its length in the graph.
    pub length: i64,
}

impl<'g, D: Store> Engine<'g, D> {
    /// An engine that starts from `tour`.
    pub fn new(workers: Workers<'g, D>, budget: &'g Budget<'g>, is_whole: bool, tour: Vec<u32>) -> Self {
        Self { length: workers.graph.length(&tour), workers, budget, is_whole, best: tour }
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
            if self.is_whole {
                self.budget.offer(self.graph().model.length(&self.best));
            }
        }
    }

    fn keep_worked(&mut self) {
        let length = self.graph().length(self.workers.all[0].tour.order());
        self.keep(length, |this| this.workers.all[0].tour.order().to_vec());
    }

    fn step(&self) {
        if self.is_whole {
            self.budget.step();
        }
    }

    /// Takes the shortest of the greedy tour, the patched tour and the one held to a local optimum.
    pub fn descend(&mut self) {
        let (graph, halt) = (self.workers.graph, self.workers.halt);
        let Worker { builder, tour, .. } = &mut self.workers.all[0];
        builder.greedy(graph, 0.0, 1.0, &mut self.workers.rng, tour);
        self.keep_worked();
        if let Some(tour) = patched(graph, halt) {
            self.keep(graph.length(&tour), |_| tour);
        }
        let Worker { search, tour, .. } = &mut self.workers.all[0];
        tour.set(&self.best);
        search.run(tour, 0..graph.nodes() as u32, DEPTH, halt);
        self.keep_worked();
        self.step();
    }

    /// Kicks the best tour until a time on the budget's clock.
    pub fn kick(&mut self, until: f64) {
        self.workers.all[0].tour.set(&self.best);
        let mut rng: Rng = self.workers.rng.fork();
        let batch = (self.graph().nodes() / 8).max(32);
        while self.budget.now() < until && !self.is_done() {
            let Worker { search, tour, .. } = &mut self.workers.all[0];
            for _ in (0..batch).take_while(|kick| kick % 4 != 0 || (self.budget.now() < until && !self.budget.halted()))
            {
                search.kick(tour, DEPTH, &mut rng);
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
        let mut population = Population::new(&mut self.workers, size, &|| used() > MAX_STARTING_SHARE);
        let size = population.size();
        let (mut newcomer, mut idle, mut shortest, mut lap) = (Some(self.best.clone()), 0, i64::MAX, 0.0);
        while let Some(best) = population.best() {
            self.keep(best.length, |_| best.order());
            if best.length < shortest {
                (shortest, idle) = (best.length, 0);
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
                population.generation(&mut self.workers, if used() > RUSH_AFTER { 3.0 * RATE } else { RATE });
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

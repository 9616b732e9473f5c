//! What `auto` can do to one graph, whole or region: descend, branch, kick and evolve.

use std::fmt;

use fastrand::Rng;

use super::branch;
use super::generation::Population;
use super::pace::Pace;
use super::workers::{Worker, Workers};
use crate::candidates::neighbors::Choice;
use crate::construct::patched;
use crate::eax::Member;
use crate::graph::{AnyGraph, Graph};
use crate::pool::{Halt, Pool};
use crate::problem::model::Model;
use crate::search::budget::Budget;
use crate::strategy::tuning::{
    DEPTH, E_SETS_AFTER, LAST_DEPTH, MAX_SEEDED_MEMBERS, NODES_PER_LOOK, NODES_PER_SEEDED, STALL,
};
use crate::strategy::{Evolution, Purpose, Traits};
use crate::weights::scale::Scaling;
use crate::weights::store::Store;

/// The graph that `auto` works on. `None` if halted.
pub fn graph<'a>(
    model: &'a Model<'a>,
    purpose: Purpose,
    known: Option<&[u32]>,
    pool: &Pool,
    halt: Halt,
) -> Option<AnyGraph<'a>> {
    let choice = Choice { width: Evolution::new(Traits::of(model), purpose).candidates, per_quadrant: 2 };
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

    /// Logs the end of a phase on the whole problem.
    fn log(&self, phase: fmt::Arguments) {
        if self.report.is_some() && self.budget.is_logged() {
            self.budget.log_length(phase, self.graph().model.length(&self.best));
        }
    }

    /// Takes the shortest of the greedy tour, the patched tour and the one held to a local optimum.
    pub fn descend(&mut self) {
        let graph = self.graph();
        let Worker { builder, tour, .. } = &mut self.workers.all[0];
        builder.greedy(graph, 0.0, 1.0, &mut self.workers.rng, tour);
        self.keep_worked();
        if let Some(tour) = patched(graph, &graph.facts.potentials.assignment) {
            self.keep(graph.length(&tour), |_| tour);
        }
        self.polish(DEPTH);
        // A first tour that nothing improves has not been told of yet.
        self.report.iter().for_each(|report| report(&self.best));
        self.step();
        self.log(format_args!("greedy tour and Lin-Kernighan"));
    }

    /// Takes the best tour to a local optimum of moves with up to `depth` exchanges.
    fn polish(&mut self, depth: usize) {
        let Workers { graph, halt, all, .. } = &mut self.workers;
        let Worker { search, tour, .. } = &mut all[0];
        tour.set(&self.best);
        search.run(tour, 0..graph.nodes() as u32, depth, *halt);
        self.keep_worked();
    }

    /// Lets another search change the best tour.
    pub fn lend(&mut self, search: impl FnOnce(&mut Vec<u32>, Rng)) {
        let mut tour = self.best.clone();
        search(&mut tour, self.workers.rng.fork());
        self.keep(self.graph().length(&tour), |_| tour);
    }

    /// Branches on a directed graph's assignment, for some steps or until a time on the budget's clock.
    pub fn branch(&mut self, steps: usize, until: f64) {
        let (graph, budget) = (self.graph(), self.budget);
        if let Some(tour) = branch::run(graph, self.length, steps, &|| budget.halted() || budget.now() >= until) {
            self.keep(graph.length(&tour), |_| tour);
            self.log(format_args!("branching on subtours"));
        }
    }

    /// Kicks the best tour, so many times for each node or until a time on the budget's clock.
    pub fn kick(&mut self, per_node: usize, until: f64) {
        self.workers.all[0].tour.set(&self.best);
        let mut rng: Rng = self.workers.rng.fork();
        let batch = (self.graph().nodes() / 8).max(32);
        let mut batches = 0..per_node.saturating_mul(self.graph().nodes()).div_ceil(batch);
        while self.budget.now() < until && !self.is_done() && batches.next().is_some() {
            let Worker { search, tour, .. } = &mut self.workers.all[0];
            for _ in (0..batch).take_while(|kick| kick % 4 != 0 || (self.budget.now() < until && !self.budget.halted()))
            {
                search.kick(tour, DEPTH, &mut rng);
            }
            self.keep_worked();
            self.step();
        }
        self.log(format_args!("double-bridge kicks"));
    }

    /// Evolves a new population of up to `size`, until it converges or `until` on the budget's clock
    /// is near. Returns how many members it had.
    pub fn evolve(&mut self, size: usize, until: f64) -> usize {
        let (budget, graph, start) = (self.budget, self.graph(), self.budget.now());
        let evolution = self.workers.evolution;
        let used = || (budget.now() - start) / (until - start);
        let fraction = evolution.starting_fraction(size);
        let mut population = Population::new(&mut self.workers, size, &|| used() > fraction);
        let (size, mut e_sets) = (population.size(), false);
        let usual = evolution.rate(size, population.is_hasty());
        let mut pace = Pace::new(usual, used() > fraction, until);
        let (mut newcomer, mut idle, mut shortest) = (Some(self.best.clone()), 0, i64::MAX);
        while let Some(best) = population.best() {
            if best.length < shortest {
                (shortest, idle) = (best.length, 0);
            }
            self.keep(best.length, |_| best.order());
            if evolution.e_sets && !e_sets && (idle >= STALL || used() > E_SETS_AFTER) {
                (e_sets, idle) = (true, 0);
            }
            let late = pace.is_late(budget.now());
            if self.is_done() || (idle >= STALL && newcomer.is_none()) {
                break;
            }
            if let Some(tour) = newcomer
                .take_if(|_| late || idle >= STALL || size <= MAX_SEEDED_MEMBERS.max(graph.nodes() / NODES_PER_SEEDED))
            {
                population.admit(Member::new(graph, &tour));
                idle = 0;
            }
            if late {
                break;
            }
            let rate = pace.rate(budget.now(), population.entropy());
            let accepted = population.generation(&mut self.workers, rate, e_sets);
            budget.spend(size * graph.nodes() / NODES_PER_LOOK);
            idle = if 5 * accepted <= size { idle + 1 } else { 0 };
            self.step();
        }
        if !self.is_done()
            && let Some(best) = population.merge(&mut self.workers, &|| budget.now() > until)
        {
            self.keep(best.length, |_| best.order());
            self.polish(LAST_DEPTH);
        }
        self.log(format_args!("EAX on {size} members"));
        size
    }
}

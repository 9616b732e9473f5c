//! How `auto` spends its time on one graph.

use fastrand::Rng;

use super::engine::{Engine, MIN_MEMBERS};
use crate::search::budget::Budget;
use crate::weights::store::Store;

/// A small first population gives a good tour early.
const PILOT: usize = 8;
/// With a time limit it runs only if this many members fit, so that it costs next to nothing.
const MIN_AFTER_PILOT: usize = 500;
/// A timed population grows to one member for this many nodes, within the two bounds below. Past that,
/// starting again finds more than growing does.
const NODES_PER_MEMBER: usize = 8;
const SMALLEST_CAP: usize = 36;
const LARGEST: usize = 250;
/// The most members times nodes, which bounds a population to about 400 MB.
const MAX_WORK: usize = 30_000_000;
/// Without a time limit, points get one member for so many nodes and a few more, within these bounds...
const NODES_PER_SMALL_MEMBER: usize = 5;
const EXTRA_MEMBERS: usize = 4;
const SMALL_MEMBERS: [usize; 2] = [14, 64];
/// ...or one for this many nodes, if that is more. They have converged when that population has.
const NODES_PER_UNTIMED_MEMBER: usize = 18;
/// The most members without a time limit. A matrix has no geometry that fewer make do with. It has
/// converged once a population finds nothing new...
const MAX_UNTIMED: usize = 100;
/// ...and starts no population after this many members times nodes: a few seconds.
const OPEN_WORK: usize = 300_000;
/// A member of a smaller problem counts as this many nodes of work, for the generations it goes through.
const MIN_NODES_OF_WORK: usize = 100;
/// Before any population has run, a member is taken to cost this many first descents...
const DESCENTS_PER_MEMBER: f64 = 1.6;
/// ...each of at most this many seconds for a node. A slower one was held up by the machine.
const MAX_DESCENT_PER_NODE: f64 = 5e-6;
/// A population may grow to this many times the members that seem to fit: the clock decides.
const HEADROOM: usize = 2;
/// One that is smaller than the last by this factor adds less than kicks do.
const MAX_SHRINKING: usize = 3;
/// The fraction of the time left that a population gets. The rest is for the longest edges, and kicks.
const PLANNED_FRACTION: f64 = 0.95;
/// Branching may take this fraction of the time or, without a limit, this many steps for each node.
const BRANCHING_FRACTION: f64 = 0.4;
const BRANCHING_STEPS: usize = 2_000;
/// With a limit, a few seconds of it find all that it will.
const MAX_BRANCHING_STEPS: usize = 10_000;

/// What a search of one graph may do.
pub struct Schedule<'a> {
    pub budget: &'a Budget<'a>,
    /// The end on the budget's clock. Without one, the search runs until the budget ends...
    pub until: Option<f64>,
    /// ...or, if this is set, until populations find nothing new.
    pub converge: bool,
    pub threads: usize,
    /// Improves a tour's longest edges, which crossing seldom does.
    pub mend: &'a dyn Fn(&mut Vec<u32>, Rng),
}

impl Schedule<'_> {
    pub fn search<D: Store>(&self, engine: &mut Engine<D>) {
        match self.until {
            Some(until) => self.timed(engine, until),
            None => self.untimed(engine),
        }
    }

    /// Populations of one size, whatever the clock says.
    fn untimed<D: Store>(&self, engine: &mut Engine<D>) {
        let (model, [least, most]) = (engine.graph().model, SMALL_MEMBERS);
        let (n, is_matrix) = (model.len(), model.points.is_empty());
        let small = (n / NODES_PER_SMALL_MEMBER + EXTRA_MEMBERS).clamp(least, most);
        let size = if is_matrix { MAX_UNTIMED } else { small.max(n / NODES_PER_UNTIMED_MEMBER).min(MAX_UNTIMED) };
        engine.descend();
        engine.lend(self.mend);
        if size == MAX_UNTIMED {
            engine.evolve(PILOT, f64::INFINITY);
        }
        engine.branch(BRANCHING_STEPS * n, f64::INFINITY);
        let mut work = 0;
        while !engine.is_done() {
            let before = engine.length;
            work += n.max(MIN_NODES_OF_WORK) * engine.evolve(size, f64::INFINITY);
            engine.lend(self.mend);
            let is_settled = (engine.length == before || !is_matrix) && model.length(&engine.best).is_finite();
            if self.converge && (is_settled || work >= OPEN_WORK) {
                return;
            }
        }
    }

    /// The largest population that fits in the time, then others in what is left, then kicks.
    fn timed<D: Store>(&self, engine: &mut Engine<D>, limit: f64) {
        let (budget, n) = (self.budget, engine.graph().nodes());
        let start = budget.now();
        engine.descend();
        // Seconds for each member of a population: a guess at first, and then as measured.
        let guess = (budget.now() - start).min(n as f64 * MAX_DESCENT_PER_NODE) * DESCENTS_PER_MEMBER;
        let (mut cost, mut last) = (guess / self.threads as f64, 0);
        engine.branch(MAX_BRANCHING_STEPS * n, start + BRANCHING_FRACTION * (limit - start));
        engine.lend(self.mend);
        let largest = (n / NODES_PER_MEMBER).clamp(SMALLEST_CAP, LARGEST).min(MAX_WORK / n);
        while !engine.is_done() {
            let began = budget.now();
            let fits = ((limit - began) / cost) as usize;
            if fits < MIN_MEMBERS.max(last / MAX_SHRINKING) {
                engine.lend(self.mend);
                return engine.kick(usize::MAX, limit);
            }
            let size =
                if last == 0 && fits >= MIN_AFTER_PILOT { PILOT } else { HEADROOM.saturating_mul(fits).min(largest) };
            last = engine.evolve(size, began + PLANNED_FRACTION * (limit - began)).max(1);
            cost = (budget.now() - began) / last as f64;
        }
    }
}

//! How `auto` spends its time on one graph.

use fastrand::Rng;

use super::engine::Engine;
use crate::search::budget::Budget;
use crate::strategy::Populations;
use crate::strategy::tuning::{
    BRANCHING_FRACTION, BRANCHING_STEPS, DESCENTS_PER_MEMBER, HEADROOM, MAX_BRANCHING_STEPS, MAX_DESCENT_PER_NODE,
    MAX_SHRINKING, MIN_AFTER_PILOT, MIN_MEMBERS, MIN_NODES_OF_WORK, OPEN_WORK, PILOT, PLANNED_FRACTION,
};
use crate::weights::store::Store;

/// What a search of one graph may do.
pub struct Schedule<'a> {
    pub budget: &'a Budget<'a>,
    /// The end on the budget's clock. Without one, the search runs until the budget ends...
    pub until: Option<f64>,
    /// ...or, if this is set, until populations find nothing new.
    pub converge: bool,
    pub threads: usize,
    pub populations: Populations,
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
        let (model, Populations { members, pilot, repeats, .. }) = (engine.graph().model, self.populations);
        let n = model.len();
        engine.descend();
        engine.lend(self.mend);
        if pilot {
            engine.evolve(PILOT, f64::INFINITY);
        }
        engine.branch(BRANCHING_STEPS * n, f64::INFINITY);
        let mut work = 0;
        while !engine.is_done() {
            let before = engine.length;
            work += n.max(MIN_NODES_OF_WORK) * engine.evolve(members, f64::INFINITY);
            engine.lend(self.mend);
            let is_settled = (engine.length == before || !repeats) && model.length(&engine.best).is_finite();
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
        let Populations { members: largest, pilot, .. } = self.populations;
        while !engine.is_done() {
            let began = budget.now();
            let fits = ((limit - began) / cost) as usize;
            if fits < MIN_MEMBERS.max(last / MAX_SHRINKING) {
                engine.lend(self.mend);
                return engine.kick(usize::MAX, limit);
            }
            let size = if pilot && last == 0 && fits >= MIN_AFTER_PILOT {
                PILOT
            } else {
                HEADROOM.saturating_mul(fits).min(largest)
            };
            last = engine.evolve(size, began + PLANNED_FRACTION * (limit - began)).max(1);
            cost = (budget.now() - began) / last as f64;
        }
    }
}

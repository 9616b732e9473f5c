//! Steers one population through its stages, so that it converges just as its time ends.
//!
//! A slower population ends on a shorter tour, and one that is cut short on a far longer one. While
//! single AB-cycles last, the entropy of its edge counts falls about evenly. So the rate at which it
//! accepts children follows the ratio of how fast that must fall to how fast it does.

use crate::eax::Stage;
use crate::strategy::Rung;
use crate::strategy::tuning::{
    E_SETS_PER_RESIDUE, FASTEST_RATE, LAPS_TO_MERGE, LAST_OF_ENTROPY, MAX_RATE_CHANGE, MAX_RESIDUE,
    MIN_E_SETS_FRACTION, NODES_PER_THOROUGH, RATE_TIMES_MEMBERS, RATES, SLOWEST_RATE, STAGE_ENDS, STALL,
};

/// A population at some time on the budget's clock.
#[derive(Clone, Copy)]
pub struct Moment {
    pub now: f64,
    pub entropy: f64,
}

/// The stage and the rate of one population.
pub struct Course {
    pub stage: Stage,
    /// The fraction of the cycles tried to accept.
    pub rate: f64,
    /// The fraction of its entropy that it had left before E-sets; until then, a guess.
    pub residue: f64,
    usual: f64,
    slowest: f64,
    members: usize,
    nodes: usize,
    first: Moment,
    last: Moment,
    until: f64,
    /// The seconds of the last generation.
    lap: f64,
    /// The generations in a row that found little.
    idle: usize,
    /// The generations so far, and the sum of the fourth roots of their rates over the usual one.
    strain: (usize, f64),
}

impl Course {
    /// The course of a population that is complete at the `first` moment.
    pub fn new(rung: Rung, members: usize, nodes: usize, first: Moment, until: f64) -> Self {
        let usual = (RATE_TIMES_MEMBERS / members as f64).clamp(RATES[0], RATES[1]);
        Self {
            stage: if nodes > NODES_PER_THOROUGH * members { Stage::Hasty } else { Stage::Thorough },
            rate: usual,
            residue: rung.residue,
            usual,
            slowest: if rung.fills { SLOWEST_RATE * usual } else { usual },
            members,
            nodes,
            first,
            last: first,
            until,
            lap: 0.0,
            idle: 0,
            strain: (0, 0.0),
        }
    }

    /// Whether there is only time left to merge.
    pub fn is_late(&self, now: f64) -> bool {
        now + LAPS_TO_MERGE * self.lap >= self.until
    }

    /// Whether the last stage has ended.
    pub fn is_over(&self) -> bool {
        self.idle >= STALL
    }

    /// Notes something new in the population, which may spread.
    pub fn refresh(&mut self) {
        self.idle = 0;
    }

    /// About how many times as long the crossing would have taken at the usual rate.
    pub fn haste(&self) -> f64 {
        (1.0 + self.strain.1) / (1 + self.strain.0) as f64
    }

    /// Notes a generation that `found` so many shorter children.
    pub fn follow(&mut self, found: usize, moment: Moment) {
        let before = std::mem::replace(&mut self.last, moment);
        self.lap = moment.now - before.now;
        self.strain = (self.strain.0 + 1, self.strain.1 + (self.rate / self.usual).sqrt().sqrt());
        let [least, per_node] = STAGE_ENDS[self.stage as usize];
        let is_idle = found as f64 <= least.max(per_node * self.nodes as f64) * self.members as f64;
        let singles = 1.0 - (E_SETS_PER_RESIDUE * self.residue).max(MIN_E_SETS_FRACTION);
        let after = |fraction: f64| self.first.now + fraction * (self.until - self.first.now);
        match self.stage {
            Stage::ESets => self.idle = if is_idle { self.idle + 1 } else { 0 },
            _ if moment.now > after(singles.midpoint(1.0)) => self.stage = Stage::ESets,
            _ if !is_idle => {}
            Stage::Hasty => self.stage = Stage::Thorough,
            Stage::Thorough => {
                (self.stage, self.residue) =
                    (Stage::ESets, (moment.entropy / self.first.entropy.max(1.0)).clamp(0.0, MAX_RESIDUE));
            }
        }
        if self.until.is_finite() {
            let left = (moment.entropy - self.residue * self.first.entropy).max(LAST_OF_ENTROPY * moment.entropy);
            let needed = left * self.lap / (after(singles) - moment.now).max(self.lap).max(1e-9);
            let change = needed / (before.entropy - moment.entropy).max(1e-9);
            let rate = self.rate * change.clamp(1.0 / MAX_RATE_CHANGE, MAX_RATE_CHANGE);
            self.rate = rate.clamp(self.slowest, FASTEST_RATE);
        }
    }
}

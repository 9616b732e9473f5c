//! `auto` on a problem too large to search in one piece: rounds of regions with shifting borders.

use std::sync::Mutex;

use fastrand::Rng;

use super::budget::Budget;
use super::cut::{Cells, Region, overview, stretches};
use super::engine::MIN_MEMBERS;
use super::region::{Change, Work, improve};
use super::stitch::stitch;
use crate::pool::Pool;
use crate::problem::model::Model;

/// Touching regions that change at once often leave subtours, so a round takes them in turns.
const PHASES: usize = 4;
/// The populations of successive rounds without a time limit; the last repeats.
const SCHEDULE: [usize; 4] = [6, 12, 24, 48];
/// With a time limit, the population of the first round if there is time for a second. It doubles after.
const FIRST_ROUND: f64 = 20.0;
/// A run without any limit ends before it passes this many members times nodes: about a minute.
const OPEN_WORK: usize = 20_000_000;

/// How a round's regions learn what they may spend.
enum Plan {
    /// The same work for each.
    Fixed(Work),
    /// A fair share of the time up to a deadline.
    Until(f64),
}

struct Rounds<'a> {
    model: &'a Model<'a>,
    budget: &'a Budget<'a>,
    pool: &'a Pool,
    rng: Rng,
    order: Vec<u32>,
    length: f64,
    pace: Mutex<Pace>,
}

#[derive(Default)]
struct Pace {
    /// Edges of this round that no region has started on.
    waiting: usize,
    /// Seconds of one thread for each member and node, as last measured.
    cost: f64,
    /// Members that rounding has kept from earlier regions.
    owed: f64,
}

/// Improves `order` until the budget ends or the schedule does. The first iteration is a descent
/// and each later one a round. `size` is the number of nodes in a region.
pub fn run(model: &Model, order: Vec<u32>, size: usize, rng: Rng, budget: &Budget, pool: &Pool) -> Vec<u32> {
    let n = model.len();
    let mut rounds = Rounds { model, budget, pool, rng, order, length: f64::INFINITY, pace: Mutex::default() };
    let start = budget.now();
    rounds.phase(stretches(model, &rounds.order, size.next_power_of_two()), &Plan::Fixed(Work::Descend));
    let threads = pool.threads() as f64;
    rounds.pace().cost = (budget.now() - start) * threads / n as f64;
    rounds.finish(size);

    let mut work = 0;
    for round in 0.. {
        let members = SCHEDULE[round.min(SCHEDULE.len() - 1)];
        work += n * members;
        if budget.halted() || (budget.is_open() && round > 0 && (round > SCHEDULE.len() || work > OPEN_WORK)) {
            break;
        }
        let plan = match budget.limits.time {
            None => Plan::Fixed(Work::Evolve(members, f64::INFINITY)),
            Some(limit) => {
                // A round's borders stay as they were, so time for many members goes to several rounds.
                let left = limit - budget.now();
                let fits = left * threads / n as f64 / rounds.pace().cost;
                let wanted = FIRST_ROUND * f64::from(1 << round.min(3));
                Plan::Until(if fits < 2.0 * wanted { limit } else { limit - left * (1.0 - wanted / fits) })
            }
        };
        let cells = Cells::new(model, n.div_ceil(size), &mut rounds.rng);
        rounds.pace().waiting = n;
        for phase in (0..PHASES).take_while(|_| !budget.halted()) {
            rounds.phase(cells.regions(model, &rounds.order, phase, PHASES), &plan);
        }
        rounds.finish(size);
    }
    rounds.order
}

impl Rounds<'_> {
    fn pace(&self) -> std::sync::MutexGuard<'_, Pace> {
        self.pace.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// Ends an iteration with a look at the longest edges.
    fn finish(&mut self, size: usize) {
        if self.budget.halted() {
            return;
        }
        let region = overview(self.model, &self.order, size.min(self.order.len() / 16).max(64));
        self.phase(vec![region], &Plan::Fixed(Work::Evolve(SCHEDULE[1], f64::INFINITY)));
        if !self.budget.halted() {
            self.length = self.model.length(&self.order);
            self.budget.offer(self.length);
            self.budget.step();
        }
    }

    /// Improves regions that share no node, and takes their changes into the tour.
    fn phase(&mut self, regions: Vec<Region>, plan: &Plan) {
        let mut jobs: Vec<(Region, Rng)> = regions.into_iter().map(|region| (region, self.rng.fork())).collect();
        let mut changes: Vec<Change> = jobs.iter().map(|_| Change::default()).collect();
        // With regions enough, each has a thread. The few left over share all threads in turn.
        let threads = self.pool.threads();
        let alone =
            if matches!(plan, Plan::Fixed(Work::Descend)) { jobs.len() } else { jobs.len() - jobs.len() % threads };
        let mut items = jobs.iter_mut().zip(&mut changes);
        let serial = Pool::default();
        self.pool.for_each(items.by_ref().take(alone), |((region, rng), change)| {
            *change = self.work_on(region, rng, plan, &serial)
        });
        items.for_each(|((region, rng), change)| *change = self.work_on(region, rng, plan, self.pool));

        self.length -= stitch(self.model, &mut self.order, &changes);
        self.budget.offer(self.length);
    }

    fn work_on(&self, region: &Region, rng: &mut Rng, plan: &Plan, pool: &Pool) -> Change {
        if self.budget.halted() {
            return Change::default();
        }
        let (began, size) = (self.budget.now(), region.len() as f64);
        let work = match *plan {
            Plan::Fixed(work) => work,
            Plan::Until(deadline) => {
                let mut pace = self.pace();
                let share =
                    (deadline - began) * self.pool.threads() as f64 * size / pace.waiting.max(region.len()) as f64;
                pace.waiting = pace.waiting.saturating_sub(region.len());
                let members = share / size / pace.cost + std::mem::take(&mut pace.owed);
                if members < MIN_MEMBERS as f64 {
                    Work::Kick(deadline.min(began + share))
                } else {
                    pace.owed = members.fract();
                    let limit = self.budget.limits.time.unwrap_or(deadline);
                    Work::Evolve((members as usize).min(1000), limit.min(began + 2.0 * share / pool.threads() as f64))
                }
            }
        };
        let change = improve(self.model, &self.order, region, work, rng.fork(), self.budget, pool);
        if let (Plan::Until(_), Work::Evolve(members, _)) = (plan, work) {
            let cost = (self.budget.now() - began) * pool.threads() as f64 / size / members as f64;
            let mut pace = self.pace();
            pace.cost += (cost.min(4.0 * pace.cost) - pace.cost) / 4.0;
        }
        change
    }
}

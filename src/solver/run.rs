//! Options in, a checked solution out.

use std::borrow::Cow;
use std::time::Instant;

use super::Solver;
use crate::error::{Error, Nth};
use crate::paper::options::{Method, Paper};
use crate::pool::Pool;
use crate::problem::Problem;
use crate::problem::limits::reserve;
use crate::problem::measure::PIECE;
use crate::search::budget::{Budget, Limits, Observer};
use crate::search::clock::Clock;
use crate::search::whole;
use crate::search::whole::Outcome;
use crate::solution::{Solution, StoppedBy};
use crate::strategy::Settings;

/// Seconds for each city that a time limit keeps back to finish, check and measure the tour.
const FINISH_PER_CITY: f64 = 200e-9;
const FINISH_PER_STROKE: f64 = 700e-9;
/// The most candidates of all cities together: 16 GB of lists.
const MAX_LISTED: usize = 1 << 30;

const RUSHED: &str = "the time ran out before the first local search ended, so this is the quickest tour, not a short one: give more --time";
const UNPROVEN: &str = "the gap that was asked for is not proven: give --time to go on for longer, or a larger --gap";
const NOISE: &str = "the two directions of the weights differ only by rounding, which still makes them one-way: an edge was fixed or forbidden in the given direction alone";

impl Solver {
    pub(super) fn bound(&self, problem: &Problem, observer: Observer) -> Result<f64, Error> {
        self.check_options(problem)?;
        self.settings.initial.iter().try_for_each(|tour| problem.length(tour).map(drop))?;
        let time = self.limits.time.map(|time| time - FINISH_PER_CITY * problem.cities() as f64);
        let budget = self.budget(Limits { time, ..Limits::default() }, observer);
        whole::bound(problem, &self.settings, &budget)
    }

    pub(super) fn run(&self, problem: &Problem, observer: Observer) -> Result<Solution, Error> {
        let budget = self.budget(self.limits_for(problem), observer);
        self.check(problem)?;
        let initial =
            self.settings.initial.as_ref().map(|tour| problem.length(tour).map(|length| (tour, length))).transpose()?;
        let mut notes = Vec::from_iter(problem.is_directed_by_noise.then(|| NOISE.to_owned()));
        let settings = self.settings_within(problem, budget.limits.time, &mut notes)?;
        let Outcome { found: (tour, means), bound, verdict, stand_in } = whole::solve(problem, &settings, &budget)?;
        // A search that planned its own end by the clock has not yet noted why it ended.
        budget.halted();
        let (tour, length) = self.measured(problem, tour, initial)?;

        let (iterations, stopped_by) = (budget.iterations(), budget.stop(StoppedBy::Converged));
        let stopped_by = verdict.filter(|_| stopped_by != StoppedBy::Interrupted).unwrap_or(stopped_by);
        notes.extend((self.limits.gap.is_some() && stopped_by == StoppedBy::Converged).then(|| UNPROVEN.to_owned()));
        notes.extend((budget.was_rushed() && initial.is_none()).then(|| RUSHED.to_owned()));
        notes.extend(stand_in.and_then(|size| huge_legs(problem, &tour, size)));
        Ok(Solution {
            notes,
            reversed: if problem.strokes { problem.directions(&tour) } else { Vec::new() },
            walk: problem.walk(&tour),
            tour,
            length,
            elapsed: budget.elapsed(),
            iterations,
            stopped_by,
            means: self.is_paper().then(|| means.unwrap_or([length; 2])),
            lower_bound: bound.map(|bound| bound.min(length)),
        })
    }

    fn budget<'a>(&self, limits: Limits, observer: Observer<'a>) -> Budget<'a> {
        let wall = || Clock::Wall(self.start.unwrap_or_else(Instant::now));
        Budget::new(if self.counts_work { Clock::Work(Default::default()) } else { wall() }, limits, self.log, observer)
    }

    fn is_paper(&self) -> bool {
        self.settings.paper.method != Method::Auto
    }

    /// The limits of the search itself.
    fn limits_for(&self, problem: &Problem) -> Limits {
        let finish = if problem.strokes { FINISH_PER_STROKE } else { FINISH_PER_CITY } * problem.cities() as f64;
        let cycles = (self.is_paper() && self.limits.time.is_none()).then_some(Paper::CYCLES);
        Limits {
            time: self.limits.time.map(|time| time - finish),
            iterations: self.limits.iterations.or(cycles),
            ..self.limits
        }
    }

    /// The settings, with no more neighbours than there are time and memory for.
    fn settings_within(
        &self,
        problem: &Problem,
        time: Option<f64>,
        notes: &mut Vec<String>,
    ) -> Result<Cow<'_, Settings>, Error> {
        let (mut settings, n) = (Cow::Borrowed(&self.settings), problem.cities());
        if !self.is_paper() {
            return Ok(settings);
        }
        if let Some(fewer) = time.and_then(|time| settings.paper.neighbors_within(n, time)) {
            settings.to_mut().paper.neighbors = fewer;
            notes.push(format!("so many neighbours cannot be listed in the time, so {fewer} were: lower --neighbors, or give more --time"));
        }
        reserve::<[u64; 4]>(settings.paper.neighbors.min(n) * n, "so many neighbours: lower --neighbors")?;
        Ok(settings)
    }

    /// The shorter of the tour that was found and the one that was given, from its start, with its length.
    fn measured(
        &self,
        problem: &Problem,
        tour: Vec<usize>,
        initial: Option<(&Vec<usize>, f64)>,
    ) -> Result<(Vec<usize>, f64), Error> {
        let pool = Pool::new(self.settings.threads.min(tour.len() / PIECE + 1));
        let length = match problem.length_on(&tour, &pool) {
            Ok(length) => length,
            Err(_) if problem.check(&tour).is_ok() => f64::INFINITY,
            Err(fault) => return Err(fault),
        };
        // The search compares rounded weights, and the promise is about the real ones.
        let (mut tour, length) =
            initial.filter(|given| given.1 < length).map_or((tour, length), |given| (given.0.clone(), given.1));
        problem.turn_to_start(&mut tour);
        if length.is_finite() { Ok((tour, length)) } else { Err(Error::NoTour) }
    }

    fn check_options(&self, problem: &Problem) -> Result<(), Error> {
        let Paper { alpha, q, neighbors, .. } = self.settings.paper;
        let listed = neighbors.min(problem.cities()).saturating_mul(problem.cities());
        let rules = [
            (alpha > 0.0 && alpha <= 1.0, "alpha must be above 0 and at most 1"),
            ((0.0..=1.0).contains(&q), "q must be from 0 to 1"),
            (
                neighbors > 0 && listed <= MAX_LISTED,
                "neighbors must be at least 1, and at most 2^30 for all cities together",
            ),
            (self.limits.iterations != Some(0), "iterations must be at least 1"),
            (!self.limits.target.is_some_and(f64::is_nan), "the target must be a number"),
            (
                self.limits.gap.is_none_or(|gap| gap >= 0.0 && gap.is_finite()),
                "the gap must be a percentage of at least 0",
            ),
        ];
        rules.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err(Error::InvalidOption((*rule).into())))
    }

    pub(crate) fn check(&self, problem: &Problem) -> Result<(), Error> {
        self.check_options(problem)?;
        if self.is_paper() && (problem.directed || problem.has_gaps()) {
            let kind = if problem.directed { "an asymmetric problem" } else { "missing or forbidden edges" };
            return Err(Error::Unsupported(format!("the paper's methods cannot serve {kind}: use the method auto")));
        }
        Ok(())
    }
}

/// A note on the edges of a tour that are not fixed and weigh at least `size`.
fn huge_legs(problem: &Problem, tour: &[usize], size: f64) -> Option<String> {
    let mut huge =
        problem.legs(tour).filter(|&(from, to)| problem.weight(from, to) >= size && !problem.fixes(from, to));
    let (from, to) = huge.next()?;
    let (weight, [from, to]) = (problem.weight(from, to), [from, to].map(|city| Nth(city as usize)));
    let more = match huge.count() {
        0 => String::new(),
        count => format!(", and {count} more like it"),
    };
    Some(format!(
        "the tour uses the huge weight {weight:e} from the {from} city to the {to}{more}: if that stands for a missing edge, this is no true tour"
    ))
}

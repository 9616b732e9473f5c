//! A search that also bounds the optimum from below, and shares its time between the two.

mod ascend;
mod bounds;

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use super::budget::{Budget, Limits};
use super::cities::Found;
use super::{plain, strokes};
use crate::bound::gap::{Lengths, percent};
use crate::error::Error;
use crate::paper::options::Method;
use crate::pool::Pool;
use crate::problem::Problem;
use crate::problem::limits::reserve;
use crate::solution::{Progress, StoppedBy};
use crate::strategy::Settings;
use crate::strategy::tuning::{
    ASCENT_BYTES_PER_NODE, ASCENT_FRACTION, ASCENT_RATIO, CERTIFICATE_FRACTION, FIRST_SEARCH_PER_CITY, MAX_UNITS,
    PROOF_RATIO, SEARCH_WORK_PER_CITY, TURN_GROWTH, TURNS,
};
use ascend::Slice;
use bounds::Bounds;

/// A tour with its bound.
pub struct Certified {
    /// What a plain search returns.
    pub found: Found,
    /// No tour is shorter.
    pub bound: f64,
    /// What the bound proves of the tour, if that is a reason to stop.
    pub verdict: Option<StoppedBy>,
}

struct Run<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    budget: &'a Budget<'a>,
    lengths: Lengths,
    bounds: Bounds<'a>,
    /// The gap that is enough, in percent.
    gap: f64,
    best: Found,
    length: f64,
}

/// Searches for a tour and a bound.
pub fn solve(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<Certified, Error> {
    with_run(problem, settings, budget, |mut run| {
        let (Limits { iterations, gap, .. }, is_auto) = (budget.limits, settings.paper.method == Method::Auto);
        // Whatever stops the ascent, there is a decent tour.
        let descended = is_auto && run.search(run.time_left(), Some(1), 0, false)? == StoppedBy::Iterations;
        let fraction = |fraction: f64| run.time_left().map_or(f64::INFINITY, |left| budget.now() + fraction * left);
        let (slice, latest) =
            (Slice::until(fraction(ASCENT_FRACTION[usize::from(gap.is_some())])), fraction(CERTIFICATE_FRACTION));
        run.bounds.start(run.limit(), slice, latest)?;
        run.log_bound("Held-Karp ascent");
        if !is_auto || (!run.is_over() && (gap.is_none() || iterations.is_some())) {
            budget.stop(run.search(run.time_left(), iterations, 0, true)?);
        } else {
            run.take_turns(true)?;
        }
        if descended {
            budget.count_descent();
        }
        Ok(Certified { bound: run.bounds.value(), verdict: run.verdict(), found: run.best })
    })
}

/// Finds a bound alone. With a time limit it goes on to a proof where one may succeed.
pub fn bound(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<f64, Error> {
    with_run(problem, settings, budget, |mut run| {
        if problem.cities() <= MAX_UNITS && settings.sizes.exact {
            run.search(run.time_left(), None, 0, false)?;
        }
        let until = budget.limits.time.unwrap_or(f64::INFINITY);
        run.bounds.start(run.limit(), Slice::until(until), until)?;
        run.log_bound("Held-Karp ascent");
        if until.is_finite() {
            run.take_turns(false)?;
        }
        Ok(run.bounds.value())
    })
}

fn with_run<T>(
    problem: &Problem,
    settings: &Settings,
    budget: &Budget,
    job: impl FnOnce(Run) -> Result<T, Error>,
) -> Result<T, Error> {
    reserve::<[u8; ASCENT_BYTES_PER_NODE]>(
        problem.cities() << u8::from(problem.strokes),
        "a lower bound on so many cities",
    )?;
    let (forms, less) = if problem.strokes { strokes::forms(problem, settings.sizes)? } else { (Vec::new(), 0.0) };
    let forms = if problem.strokes { &forms[..] } else { std::slice::from_ref(problem) };
    let (lengths, pool) = (Lengths::new(problem, less), Pool::new(ascend::threads(problem, settings.threads)));
    let bounds = Bounds::new(forms, less, lengths, budget, &pool);
    let (gap, best) = (budget.limits.gap.unwrap_or(0.0), (Vec::new(), None));
    let mut run = Run { problem, settings, budget, lengths, bounds, gap, best, length: f64::INFINITY };
    settings.initial.iter().for_each(|tour| run.keep(tour.clone()));
    job(run)
}

impl Run<'_> {
    fn time_left(&self) -> Option<f64> {
        self.budget.limits.time.map(|time| time - self.budget.now())
    }

    fn log_bound(&self, phase: &str) {
        self.budget.log(format_args!("{phase}, bound {}", self.budget.true_bound(self.bounds.value())));
    }

    fn limit(&self) -> f64 {
        self.lengths.limit(self.length, self.gap)
    }

    fn verdict(&self) -> Option<StoppedBy> {
        let bound = self.bounds.value();
        // Only a proof reaches a gap of 0: huge lengths that differ can round to the same number.
        let own = || percent(self.budget.true_length(self.length), self.budget.true_bound(bound));
        let is_close = self.budget.limits.gap.is_some_and(|gap| gap > 0.0 && self.length.is_finite() && own() <= gap);
        if self.lengths.meets(self.length, bound) {
            Some(StoppedBy::Optimal)
        } else {
            is_close.then_some(StoppedBy::Gap)
        }
    }

    fn is_over(&self) -> bool {
        self.verdict().is_some() || self.budget.halted()
    }

    /// Takes a tour if it is the best. One that breaks a rule of the problem counts as infinite.
    fn keep(&mut self, tour: Vec<usize>) {
        let length = self.problem.length(&tour).unwrap_or(f64::INFINITY);
        if length <= self.length {
            (self.best.0, self.length) = (tour, length);
            self.budget.offer(length);
        }
    }

    /// Runs a plain search with limits of its own, and returns why it stopped. Its iterations are the
    /// run's if it is `counted`.
    fn search(
        &mut self,
        time: Option<f64>,
        iterations: Option<u64>,
        turn: u64,
        counted: bool,
    ) -> Result<StoppedBy, Error> {
        let (budget, seen) = (self.budget, AtomicU64::new(0));
        let observer = |progress: &Progress| {
            progress.best_length.into_iter().for_each(|length| budget.offer(length));
            if seen.swap(progress.iterations, Ordering::Relaxed) < progress.iterations && counted {
                budget.step();
            }
            if budget.halted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let close = self.lengths.target(self.bounds.value(), self.gap);
        let limits = Limits {
            time,
            iterations,
            target: Some(budget.own_target().map_or(close, |own| own.max(close))),
            gap: None,
        };
        let own = budget.part(limits, &observer);
        if budget.halted() {
            own.stop(StoppedBy::Time);
        }
        // Without a time limit, the first search is the one that a run without a bound makes.
        let mut settings = Cow::Borrowed(self.settings);
        if (turn > 0 || time.is_some()) && self.length.is_finite() {
            settings.to_mut().initial = Some(self.best.0.clone());
        }
        if turn > 0 {
            settings.to_mut().seed = self.settings.seed.wrapping_add(turn.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        }
        let (tour, means) = plain::run(self.problem, &settings, &own)?;
        self.best.1 = means;
        self.keep(tour);
        own.halted();
        Ok(match own.stop(StoppedBy::Converged) {
            StoppedBy::Optimal => {
                self.bounds.settle(self.length)?;
                StoppedBy::Optimal
            }
            // A target that was asked for has stopped the whole run by now. Ours has a verdict of its own.
            StoppedBy::Target => StoppedBy::Converged,
            reason => reason,
        })
    }

    /// Lets search and bound take ever longer turns until the gap is reached. If no tour is `wanted`,
    /// the search only serves a proof.
    fn take_turns(&mut self, wanted: bool) -> Result<(), Error> {
        let cities = self.problem.cities();
        let mut seconds = FIRST_SEARCH_PER_CITY * cities as f64;
        let mut before = f64::NEG_INFINITY;
        for turn in 0.. {
            let (may_prove, may_rise) = (self.bounds.may_prove(), self.bounds.may_rise());
            if self.is_over() || !(wanted || may_rise) {
                break;
            }
            let ratio = if may_prove {
                PROOF_RATIO[usize::from(self.length == before)]
            } else {
                ASCENT_RATIO * f64::from(may_rise)
            };
            before = self.length;
            let is_last = self.time_left().is_some_and(|left| left < TURN_GROWTH * (1.0 + ratio) * seconds);
            let slice = match (self.time_left(), TURNS.get(turn)) {
                (Some(left), _) => {
                    seconds = seconds.min(left / (1.0 + ratio)).max(if is_last { left / (1.0 + ratio) } else { 0.0 });
                    if wanted || may_prove {
                        self.search(Some(seconds), None, turn as u64, wanted)?;
                    }
                    let rest = self.time_left().unwrap_or(0.0);
                    Slice::until(
                        self.budget.now()
                            + if is_last || !(wanted || may_prove) { rest } else { rest.min(ratio * seconds) },
                    )
                }
                (None, Some(&work)) => {
                    if turn == 0 || cities.saturating_mul(SEARCH_WORK_PER_CITY) <= work {
                        self.search(None, None, turn as u64, true)?;
                    }
                    Slice { until: f64::INFINITY, work }
                }
                (None, None) => break,
            };
            self.tighten(slice)?;
            self.log_bound(if may_prove { "branch and cut" } else { "Held-Karp ascent" });
            if is_last && wanted {
                self.budget.stop(StoppedBy::Time);
            }
            seconds *= TURN_GROWTH;
        }
        Ok(())
    }

    /// Raises the bound, and takes the shorter tours that a proof comes across.
    fn tighten(&mut self, mut slice: Slice) -> Result<(), Error> {
        while !self.is_over()
            && let Some(tour) = self.bounds.tighten(self.limit(), &mut slice)?
        {
            self.keep(if self.problem.strokes { strokes::order(self.problem, tour) } else { tour });
        }
        Ok(())
    }
}

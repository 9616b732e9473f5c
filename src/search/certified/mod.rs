//! A search that also bounds the optimum from below, and shares its time between the two.

mod ascend;
mod bounds;
mod run;
mod turns;

use super::budget::{Budget, Limits};
use super::cities::Found;
use super::progress::StoppedBy;
use crate::error::Error;
use crate::paper::options::Method;
use crate::problem::Problem;
use crate::strategy::Settings;
use crate::strategy::tuning::{ASCENT_FRACTION, CERTIFICATE_FRACTION, MAX_UNITS};
use ascend::Slice;
use run::{Goal, with_run};

/// A tour with its bound.
pub struct Certified {
    /// What a plain search returns.
    pub found: Found,
    /// No tour is shorter.
    pub bound: f64,
    /// What the bound proves of the tour, if that is a reason to stop.
    pub verdict: Option<StoppedBy>,
}

/// Searches for a tour and a bound.
pub fn solve(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<Certified, Error> {
    with_run(problem, settings, budget, |mut run| {
        let (Limits { iterations, gap, .. }, is_auto) = (budget.limits, settings.paper.method == Method::Auto);
        // Whatever stops the ascent, there is a decent tour.
        let descended = is_auto && run.search(run.time_left(), Some(1), 0, Goal::Bound)? == StoppedBy::Iterations;
        let fraction = |fraction: f64| run.time_left().map_or(f64::INFINITY, |left| budget.now() + fraction * left);
        let (slice, latest) =
            (Slice::until(fraction(ASCENT_FRACTION[usize::from(gap.is_some())])), fraction(CERTIFICATE_FRACTION));
        run.ascend(slice, latest)?;
        if !is_auto || (!run.is_over() && (gap.is_none() || iterations.is_some())) {
            budget.stop(run.search(run.time_left(), iterations, 0, Goal::Tour)?);
        } else if let Some(limit) = budget.limits.time {
            turns::timed(&mut run, Goal::Tour, limit)?;
        } else {
            turns::untimed(&mut run)?;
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
            run.search(run.time_left(), None, 0, Goal::Bound)?;
        }
        let until = budget.limits.time.unwrap_or(f64::INFINITY);
        run.ascend(Slice::until(until), until)?;
        if until.is_finite() {
            turns::timed(&mut run, Goal::Bound, until)?;
        }
        Ok(run.bounds.value())
    })
}

//! Policy: which kernel runs when, and for how long.

pub mod budget;
mod cities;
mod exact;
pub mod options;
pub mod paper;
pub mod population;
mod regions;
mod strokes;

use crate::error::Error;
use crate::problem::Problem;

/// Searches a problem of any kind.
pub fn run(problem: &Problem, settings: &options::Settings, budget: &budget::Budget) -> Result<cities::Found, Error> {
    if problem.strokes { strokes::run(problem, settings, budget) } else { cities::run(problem, settings, 0.0, budget) }
}

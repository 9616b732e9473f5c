//! A search for a tour alone.

use super::budget::Budget;
use super::cities::{self, Found};
use super::strokes;
use crate::error::Error;
use crate::problem::Problem;
use crate::strategy::Settings;

/// Searches a problem of any kind.
pub fn run(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<Found, Error> {
    if problem.strokes { strokes::run(problem, settings, budget) } else { cities::run(problem, settings, 0.0, budget) }
}

//! Searches for a tour alone.

use super::budget::Budget;
use super::cities::{Found, Prepared};
use super::strokes;
use crate::error::Error;
use crate::problem::Problem;
use crate::strategy::Settings;

/// A problem of any kind, which is set up once however often it is searched.
pub struct Plain<'a> {
    problem: &'a Problem,
    /// `None` before the first search, and for strokes, whose form each search chooses.
    pub prepared: Option<Prepared<'a>>,
}

impl<'a> Plain<'a> {
    /// Before any search.
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, prepared: None }
    }

    /// Searches within a `budget`. The set-up outlasts that, so only the end of the `whole` run cuts it short.
    pub fn search(&mut self, settings: &Settings, budget: &Budget, whole: &Budget) -> Result<Found, Error> {
        if self.problem.strokes {
            return strokes::run(self.problem, settings, budget);
        }
        let prepared = self.prepared.take().map_or_else(|| Prepared::new(self.problem, settings, whole), Ok)?;
        Ok(self.prepared.insert(prepared).search(settings, 0.0, budget))
    }
}

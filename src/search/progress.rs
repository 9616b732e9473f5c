//! What a search reports: its state, and why it ended.

use std::fmt;
use std::time::Duration;

use crate::bound::gap::percent;

/// Why a run ended. It displays as the `stopped_by` value of the JSON output.
///
/// ```
/// assert_eq!(toursift::StoppedBy::Time.to_string(), "time");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StoppedBy {
    /// No shorter tour exists.
    Optimal,
    /// The search had no limit, and ran its course.
    Converged,
    /// The time limit.
    Time,
    /// The limit on iterations.
    Iterations,
    /// A tour reached the target length.
    Target,
    /// The observer asked to stop.
    Interrupted,
    /// The tour is proven to be within the gap that was asked for.
    Gap,
}

impl fmt::Display for StoppedBy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Converged => "converged",
            Self::Time => "time",
            Self::Iterations => "iterations",
            Self::Target => "target",
            Self::Interrupted => "interrupted",
            Self::Gap => "gap",
        })
    }
}

/// The state of a run, as its observer sees it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The iterations finished.
    pub iterations: u64,
    /// The time since the run began.
    pub elapsed: Duration,
    /// The length of the best tour so far, once one has been measured.
    pub best_length: Option<f64>,
    /// The best lower bound so far, in a run that looks for one.
    pub lower_bound: Option<f64>,
}

impl Progress {
    /// As [`Solution::gap`](crate::Solution::gap), once there are both a length and a bound.
    pub fn gap(&self) -> Option<f64> {
        self.best_length.zip(self.lower_bound).map(|(length, bound)| percent(length, bound))
    }
}
